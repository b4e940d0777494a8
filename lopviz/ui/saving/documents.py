"""The window's side of saved files."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings
from PySide6.QtGui import QAction

if TYPE_CHECKING:
    from lopviz.ui.window import Window


class Documents:
    """Keeps track of what each page has saved."""

    def __init__(self, window: "Window", settings: QSettings) -> None:
        self.actions: list[QAction] = []

    def open_path(self, path: str) -> bool:
        """Open a file if it is a saved one, and tell whether it is."""
        return False

    def may_close(self) -> bool:
        """Tell whether the window may close now."""
        return True
