"""Messages that name an obstacle and offer the ways round it."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtWidgets import QMessageBox, QWidget

from lopviz.problems.partition import OverweightError
from lopviz.ui.widgets.text import message_box
from lopviz.words import number


def offer_choices(
    parent: QWidget, heading: str, message: str, ways: Mapping[str, Callable[[], object]]
) -> None:
    """Show a button for each way, the first as the default, without blocking the event loop."""
    box = message_box(parent, QMessageBox.Icon.Question, heading, message)
    for text, way in ways.items():
        button = box.addButton(text, QMessageBox.ButtonRole.AcceptRole)
        button.clicked.connect(lambda _=False, way=way: way())
        if not box.defaultButton():
            box.setDefaultButton(button)
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.open()


def offer_least_block_size(
    parent: QWidget, error: OverweightError, use: Callable[[float], object]
) -> None:
    """Name the vertex that fits in no block, and offer the least size that works."""
    least = error.least_block_size
    ways = {f"Use block size {number(least)}": partial(use, least)}
    offer_choices(parent, "A task fits in no block.", f"The {error.message}.", ways)
