"""The layout of a page: titled panes, the splitters between them, and the area that holds all."""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from operator import mul
from typing import TypeVar

from PySide6.QtCore import QSettings, Qt, Signal
from PySide6.QtGui import QAction, QPalette, QRegion
from PySide6.QtWidgets import (
    QApplication,
    QHBoxLayout,
    QSizePolicy,
    QSplitter,
    QWidget,
)

from lopviz.ui.widgets.layouts import stack
from lopviz.ui.widgets.pane_header import PaneHeader
from lopviz.ui.widgets.sidebar import Sidebar

NOWHERE = QRegion(-1, -1, 1, 1)
"""A mask that keeps a widget out of a picture, and in its layout."""

_Widget = TypeVar("_Widget", bound=QWidget)


class Pane(QWidget):
    """The frame of a view: its title, a button for each enabled action, and any `legend`."""

    enlarge_asked = Signal(QWidget)

    def __init__(
        self, key: str, title: str, tip: str, view: QWidget, actions: Sequence[QAction] = ()
    ) -> None:
        super().__init__(autoFillBackground=True)
        self.key = key
        """The name by which lessons, saved files and `lopviz render` ask for the view."""
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.view = view
        view.setAccessibleName(title)
        self.header = heading = PaneHeader(title, tip, actions)
        self.title = heading.title
        heading.enlarge.clicked.connect(lambda: self.enlarge_asked.emit(self))
        self._column = stack(self, heading, view, growing=[view])
        if hasattr(view, "legend"):
            self._column.addWidget(view.legend)

    def add_bar(self, bar: QWidget) -> None:
        """Put controls between the title and the view."""
        self._column.insertWidget(1, bar)


def in_use(widgets: Sequence[_Widget]) -> list[_Widget]:
    """List those under the pointer, and then those that hold the focus."""
    focus = QApplication.focusWidget()
    pointed = [one for one in widgets if one.underMouse()]
    return pointed + [one for one in widgets if focus is not None and one.isAncestorOf(focus)]


_EXPLICIT = Qt.WidgetAttribute.WA_WState_ExplicitShowHide
_AMPLE = 4


class Splitter(QSplitter):
    """A splitter that remembers its sizes. Each part has a default size in pixels at 1280×720."""

    def __init__(self, name: str, *parts: tuple[QWidget, int], stacked: bool = False) -> None:
        orientation = Qt.Orientation.Vertical if stacked else Qt.Orientation.Horizontal
        super().__init__(orientation, childrenCollapsible=False, handleWidth=5)
        self.key = name
        self.kept: dict[str, list[int]] = {}
        """The sizes of each arrangement, as the user left them."""
        self.splitterMoved.connect(self.keep)
        self.arrange(name, *parts)

    def arrange(self, name: str, *parts: tuple[QWidget, int]) -> None:
        """Put widgets in, or move them here. Sizes are remembered under `name`."""
        self.setObjectName(name)
        self._defaults = [size for _, size in parts]
        for index, (widget, size) in enumerate(parts):
            self.insertWidget(index, widget)
            self.setStretchFactor(index, 0 if _is_fixed(widget) else 1)
            widget.resize(size, size)
        self.apply()

    def keep(self) -> None:
        """Note the present sizes as the user's."""
        if all(self.sizes()):
            self.kept[self.objectName()] = self.sizes()

    def usual_sizes(self) -> list[int]:
        """Give the user's sizes, or the default ones."""
        kept = self.kept.get(self.objectName(), [])
        return kept if len(kept) == len(self._defaults) else self._defaults

    def apply(self) -> None:
        """Take the usual sizes. Only the parts that stretch grow or shrink to fill the room."""
        sizes, fixed = self.usual_sizes(), [_is_fixed(part) for part in _parts_of(self)]
        if any(fixed) and self.isVisible() and self.orientation() == Qt.Orientation.Horizontal:
            taken = sum(map(mul, sizes, fixed))
            share = max(sum(self.sizes()) - taken, 1) / max(sum(sizes) - taken, 1)
            sizes = [
                size if keeps else round(share * size)
                for size, keeps in zip(sizes, fixed, strict=True)
            ]
        self.setSizes(sizes)

    def reset(self) -> None:
        """Go back to the default sizes."""
        self.kept.clear()
        self.apply()


def _is_fixed(widget: QWidget) -> bool:
    """Tell whether a part keeps its width as the window's changes."""
    return widget.sizePolicy().horizontalPolicy() == QSizePolicy.Policy.Maximum


def _panes_within(widget: QWidget) -> Iterator[Pane]:
    """Give the panes within a widget in reading order."""
    if isinstance(widget, Pane):
        yield widget
        return
    for part in _parts_of(widget):
        yield from _panes_within(part)


def _parts_of(widget: QWidget) -> list[QWidget]:
    """List the children of a widget, a splitter's without its handles."""
    if isinstance(widget, Splitter):
        return [part for index in range(widget.count()) if (part := widget.widget(index))]
    return [*widget.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)]


def _is_off(widget: QWidget) -> bool:
    """Tell whether a widget was hidden, and is not merely waiting for its parent to be shown."""
    return widget.isHidden() and widget.testAttribute(_EXPLICIT)


def _filled(widget: QWidget, way: Qt.Orientation) -> float:
    """Give the share of a widget's usual width or height that the panes on show take."""
    if _is_off(widget):
        return 0.0
    if isinstance(widget, Pane | Sidebar):
        return 1.0
    shares = [_filled(part, way) for part in _parts_of(widget)]
    if isinstance(widget, Splitter) and widget.orientation() == way:
        sizes = widget.usual_sizes()
        return sum(map(mul, sizes, shares)) / max(sum(sizes), 1)
    return max(shares, default=1.0)


def _share_out(split: Splitter, lead: Pane | None) -> None:
    """Let all that is on show gain alike from what is put away, and give `lead` at least half."""
    parts = _parts_of(split)
    shares = [_filled(part, split.orientation()) for part in parts]
    sizes = list(map(mul, split.usual_sizes(), shares))
    for index, part in enumerate(parts):
        if lead is not None and part.isAncestorOf(lead):
            sizes[index] = max(sizes[index], sum(sizes) - sizes[index])
    # Sizes below a part's minimum would be raised to it before they are scaled to the room.
    split.setSizes([round(_AMPLE * size) or 1 for size in sizes])


class PaneArea(QWidget):
    """The area of a tab that holds its splitters, and can give one or some panes all the room."""

    def __init__(self, root: Splitter) -> None:
        super().__init__()
        self.enlarged: Pane | None = None
        self.sidebar_shown, self._numbered, self._sharing = True, False, False
        self._chosen: list[Pane] = []
        self._left_out: list[Pane] = []
        self._put_away: list[QWidget] = []
        row = QHBoxLayout(self)
        row.setContentsMargins(5, 2, 5, 0)
        row.addWidget(root)
        for pane in self.findChildren(Pane):
            pane.enlarge_asked.connect(self.toggle)

    def panes(self) -> dict[str, Pane]:
        """Give the panes of the present layout in reading order, whichever is enlarged."""
        return {pane.key: pane for pane in _panes_within(self) if self._is_laid_out(pane)}

    def numbered_panes(self) -> list[Pane]:
        """List the panes in the order of their keys. Those that are left out come last."""
        return sorted(self.panes().values(), key=lambda pane: pane in self._left_out)

    def number_panes(self, wanted: bool) -> None:
        """Show on each pane the key that enlarges it, or take the numbers away."""
        self._numbered = wanted
        for number, pane in enumerate(self.numbered_panes(), 1):
            pane.header.set_number(str(number) if wanted else "")

    def _is_laid_out(self, widget: QWidget | None) -> bool:
        while widget is not None and widget is not self:
            if _is_off(widget) and widget not in self._put_away:
                return False
            widget = widget.parentWidget()
        return True

    def toggle(self, pane: Pane) -> None:
        """Let a pane fill the area, or bring the others back."""
        self.enlarge(None if pane is self.enlarged else pane)

    def toggle_focused(self) -> None:
        """Toggle the enlarged pane, or else the one under the pointer or with the focus."""
        shown = [pane for pane in self.findChildren(Pane) if pane.isVisible()]
        self.toggle(self.enlarged or (in_use(shown) or shown)[0])

    def enlarge(self, pane: Pane | None) -> None:
        """Hide everything but one pane; with None, show the others again."""
        if self.enlarged is not None:
            self.enlarged.header.set_enlarged(False)
        self.enlarged = pane
        self._put_others_away()
        if pane is not None:
            pane.header.set_enlarged(True)
            pane.view.setFocus()

    def narrow_to(self, panes: Sequence[Pane]) -> None:
        """Show only some of the panes, the first of them large, or with none all of them."""
        self._chosen = list(panes)
        self._put_others_away()

    def leave_out(self, panes: Sequence[Pane]) -> None:
        """Put some panes away. Each still shows where it is enlarged or narrowed to."""
        self._left_out = list(panes)
        self._put_others_away()

    def show_sidebar(self, shown: bool) -> None:
        """Show the controls beside the panes, or put them away."""
        self.sidebar_shown = shown
        self._put_others_away()

    def _put_others_away(self) -> None:
        for widget in self._put_away:
            widget.show()
        self._put_away = []
        usual = [pane for pane in self.panes().values() if pane not in self._left_out]
        kept: list[QWidget] = [*(self._chosen or usual)]
        kept += self.findChildren(Sidebar) if self.sidebar_shown else []
        kept = [self.enlarged] if self.enlarged else kept
        for split in self.findChildren(Splitter):
            if any(map(split.isAncestorOf, kept)):
                self._put_away += [
                    part
                    for part in _parts_of(split)
                    if not part.isHidden() and not any(map(part.isAncestorOf, kept))
                ]
        for widget in self._put_away:
            widget.hide()
        self._resize()
        self.number_panes(self._numbered)

    def _resize(self) -> None:
        """Share the room out while views or controls are put away, and undo that afterwards."""
        sharing = bool(self._chosen) or not self.sidebar_shown
        for split in self.findChildren(Splitter):
            if sharing:
                _share_out(split, self._chosen[0] if self._chosen else None)
            elif self._sharing:
                split.apply()
        self._sharing = sharing

    def reset(self) -> None:
        """Go back to the default layout."""
        self._chosen = []
        self.enlarge(None)
        for split in self.findChildren(Splitter):
            split.reset()

    def save_sizes(self, settings: QSettings) -> None:
        """Save the sizes."""
        for split in self.findChildren(Splitter):
            settings.setValue(f"layout/{split.key}", json.dumps(split.kept))

    def restore_sizes(self, settings: QSettings) -> None:
        """Restore the saved sizes."""
        for split in self.findChildren(Splitter):
            # Settings that were damaged or edited leave the default layout.
            with suppress(ValueError, TypeError, AttributeError, OverflowError):
                stored = json.loads(str(settings.value(f"layout/{split.key}")))
                split.kept = {
                    name: [min(abs(int(size)), 10**5) for size in sizes]
                    for name, sizes in stored.items()
                }
                split.apply()
