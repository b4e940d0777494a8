"""Widgets one above another, with no margins."""

from collections.abc import Collection

from PySide6.QtCore import QCoreApplication, QEvent
from PySide6.QtWidgets import QLayout, QVBoxLayout, QWidget


def stack(
    parent: QWidget, *parts: QWidget | QLayout, spacing: int = 0, growing: Collection[QWidget] = ()
) -> QVBoxLayout:
    """Lay parts out in a widget. Spare height goes to the `growing` ones, if there are any."""
    column = QVBoxLayout(parent)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(spacing)
    for part in parts:
        if isinstance(part, QLayout):
            column.addLayout(part)
        else:
            column.addWidget(part, int(part in growing))
    return column


def column_of(*parts: QWidget, growing: QWidget | None = None) -> QWidget:
    """Make one widget of several."""
    whole = QWidget()
    stack(whole, *parts, growing=[] if growing is None else [growing])
    return whole


def flush_layouts() -> None:
    """Let layouts catch up, without a turn of the event loop."""
    for _ in range(4):  # A request moves up one parent at a time.
        QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
