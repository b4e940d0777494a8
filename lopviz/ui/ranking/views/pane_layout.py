"""Where the Ranking page's panes stand."""

from collections.abc import Iterable

from PySide6.QtWidgets import QWidget

from lopviz.ui.widgets.layouts import column_of
from lopviz.ui.widgets.panes import Pane, PaneArea, Splitter
from lopviz.ui.widgets.sidebar import Sidebar

_SECOND_VIEWS = ("matrix", "slope", "stability")


def _either(shown: QWidget, *hidden: QWidget) -> QWidget:
    """Make one place for several widgets, of which one is visible at a time."""
    place = column_of(shown, *hidden)
    for widget in hidden:
        widget.hide()
    return place


class PaneLayout:
    """The splitters of the page.

    The digraph and the heatmap move aside for a search tree, and the timeline takes the place of
    the panes that follow a solver.
    """

    def __init__(self, panes: Iterable[Pane], sidebar: Sidebar, pager: QWidget) -> None:
        self._panes = pane = {one.key: one for one in panes}
        self._pager = pager
        self._second = _either(*(pane[key] for key in _SECOND_VIEWS))
        self._pictures = Splitter("ranking/pictures", (pane["digraph"], 362), (self._second, 392))
        self._side = Splitter("ranking/side", (pane["table"], 1), (pane["levels"], 1), stacked=True)
        pane["levels"].hide()
        top = Splitter("ranking/top", (sidebar, 226), (_either(self._pictures, pane["tree"]), 759))
        self._steps = Splitter("ranking/bottom", (pane["trace"], 385), (pane["step"], 600))
        self._top, self._bottom = top, _either(self._steps, pane["timeline"])
        self._main = main = Splitter("ranking/main", (top, 432), (self._bottom, 196), stacked=True)
        self.area = PaneArea(Splitter("ranking/root", (main, 975), (self._side, 290)))
        self.with_tree = self._with_timeline = False

    def show_second(self, key: str) -> None:
        """Choose the view that stands beside the digraph."""
        self.area.narrow_to(())
        if self.area.enlarged is not None and self.area.enlarged.key in _SECOND_VIEWS:
            self.area.enlarge(self._panes[key])
        for one in sorted(_SECOND_VIEWS, key=key.__eq__):
            self._panes[one].setVisible(one == key)
        self.area.narrow_to(())

    def make_room_for_timeline(self, wanted: bool) -> None:
        """Show the timeline in place of the trace and the step, or those again."""
        if wanted == self._with_timeline:
            return
        self._with_timeline = wanted
        self.make_room_for_tree(False)
        self.area.narrow_to(())
        self.area.enlarge(None)
        self._steps.setVisible(not wanted)
        self._panes["timeline"].setVisible(wanted)
        self._pager.setVisible(not wanted)
        name, top, bottom = (
            ("ranking/main-of-timeline", 306, 322) if wanted else ("ranking/main", 432, 196)
        )
        self._main.arrange(name, (self._top, top), (self._bottom, bottom))
        self.area.narrow_to(())

    def make_room_for_tree(self, wanted: bool) -> None:
        """Switch between the two layouts."""
        wanted = wanted and not self._with_timeline
        if wanted == self.with_tree:
            return
        self.with_tree = wanted
        self.area.narrow_to(())
        self.area.enlarge(None)
        self._pictures.setVisible(not wanted)
        self._pager.setVisible(not wanted)
        pane = self._panes
        table, digraph, levels = pane["table"], pane["digraph"], pane["levels"]
        pane["tree"].setVisible(wanted)
        levels.setVisible(wanted)
        if wanted:
            self._side.arrange("ranking/beside-tree", (digraph, 285), (levels, 160), (table, 180))
            below = (self._second, 215), (pane["trace"], 250), (pane["step"], 520)
            self._steps.arrange("ranking/below-tree", *below)
        else:
            self._pictures.arrange("ranking/pictures", (digraph, 362), (self._second, 392))
            self._side.arrange("ranking/side", (table, 1), (levels, 1))
            self._steps.arrange("ranking/bottom", (pane["trace"], 385), (pane["step"], 600))
        self.area.narrow_to(())
