"""What the Classroom's pages need to offer a right-click menu."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from PySide6.QtCore import QPoint, QPointF
from PySide6.QtWidgets import QMenu, QWidget

from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.text import menu_text


class MenuEntry(NamedTuple):
    """Something to do with an item. Both texts are plain, and may hold a name from a file."""

    text: str
    tip: str
    slot: Callable[[], object]
    enabled: bool = True


def point_within(view: QWidget, pane: QWidget, point: QPoint) -> QPointF | None:
    """Give a point of a pane in a view's coordinates, if it lies on that view."""
    if not (pane.isAncestorOf(view) and view.isVisible()):
        return None
    inside = view.mapFrom(pane, point)
    return QPointF(inside) if view.rect().contains(inside) else None


def add_entries(menu: QMenu, entries: Iterable[MenuEntry]) -> None:
    """Add a group of entries to a menu."""
    for text, tip, slot, enabled in entries:
        menu.addAction(made := action(menu, menu_text(text), tip, "", slot))
        made.setEnabled(enabled)
    menu.addSeparator()
