"""The Export menu."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QAction

if TYPE_CHECKING:
    from lopviz.ui.window import Window


class Exporter:
    """Offers what suits the page in front."""

    def __init__(self, window: "Window") -> None:
        self.actions: list[QAction] = []
