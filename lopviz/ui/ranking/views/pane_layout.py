"""What the Ranking page's panes are called, and where they stand."""

from collections.abc import Callable, Iterable

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from lopviz.ui.widgets.layouts import column_of
from lopviz.ui.widgets.panes import Pane, PaneArea, Splitter
from lopviz.ui.widgets.sidebar import Sidebar

_TITLES = {
    "digraph": "Who beat whom",
    "matrix": "Results in rank order",
    "slope": "Beside a familiar ranking",
    "table": "Ranking",
    "tree": "Search tree",
    "levels": "Levels",
    "step": "This step",
    "timeline": "Places over time",
    "stability": "How firm? An estimate",
}
_TIPS = {
    "digraph": "An arrow runs from each winner to the loser. Those that point up are the upsets.",
    "matrix": "A cell has the row's wins over the column. Those below the diagonal are the upsets.",
    "slope": "A line joins each item's place in a familiar ranking to its place in this one.",
    "table": "The order on show, best first. Click a row to see why it is there, or drag it.",
    "tree": "A path builds an order from the top. Passing over one in the guide is a discrepancy.",
    "levels": "Each level allows one more discrepancy than the last. Click a row to see its tree.",
    "step": "Why an item stands where it does. With “How it works”, what each step weighed.",
    "timeline": "Each item's place over time. Click a name to colour its line, or the chart to go "
    "to that time.",
    "stability": "The results are drawn afresh at random many times, and ranked each time (a "
    "bootstrap). This shows how far luck could have moved each item.",
}
_SECOND_VIEWS = ("matrix", "slope", "stability")
_CONTROLS_LINES = 16


def titled_pane(key: str, view: QWidget, *actions: QAction) -> Pane:
    """Frame one of the page's views, under its title."""
    return Pane(key, _TITLES[key], _TIPS[key], view, actions)


def _either(shown: QWidget, *hidden: QWidget) -> QWidget:
    """Make one place for several widgets, of which one is visible at a time."""
    place = column_of(shown, *hidden)
    for widget in hidden:
        widget.hide()
    return place


class _Area(PaneArea):
    """An area that lets its layout rearrange the panes when the sidebar comes or goes."""

    def __init__(self, root: Splitter, rearrange: Callable[[bool], None]) -> None:
        super().__init__(root)
        self._rearrange = rearrange

    def show_sidebar(self, shown: bool) -> None:
        self._rearrange(shown)
        super().show_sidebar(shown)


class PaneLayout:
    """The splitters of the page: the controls, the ranking at full height, and what explains it.

    The trace stands under the sidebar, or without one beside the explanation. The digraph and the
    heatmap move aside for a search tree, and the timeline takes the place of the panes that follow
    a solver.
    """

    def __init__(self, panes: Iterable[Pane], sidebar: Sidebar, pager: QWidget) -> None:
        self._panes = pane = {one.key: one for one in panes}
        self._pager, self._sidebar = pager, sidebar
        self._second = _either(*(pane[key] for key in _SECOND_VIEWS))
        self._pictures = Splitter("ranking/pictures", (pane["digraph"], 362), (self._second, 392))
        self._side = Splitter("ranking/side", (pane["table"], 1), (pane["levels"], 1), stacked=True)
        pane["levels"].hide()
        self._controls = Splitter("ranking/controls", (sidebar, 1), stacked=True)
        sidebar.setMinimumWidth(_CONTROLS_LINES * sidebar.fontMetrics().height())
        self._steps = Splitter("ranking/explanation", (pane["step"], 1))
        self._top = _either(self._pictures, pane["tree"])
        self._bottom = _either(self._steps, pane["timeline"])
        self._main = Splitter("ranking/main", (self._top, 418), (self._bottom, 210), stacked=True)
        self._columns = Splitter("ranking/columns")
        self.with_tree = self._with_timeline = False
        self._arrange(sidebar_shown=True)
        self.area = _Area(self._columns, self._rearrange)

    def _rearrange(self, sidebar_shown: bool) -> None:
        """Arrange the panes. Under a tree, the trace and the step leave no room for the heatmap."""
        self._arrange(sidebar_shown)
        self.area.leave_out([self._panes["matrix"]] * (self.with_tree and not sidebar_shown))

    def _arrange(self, sidebar_shown: bool) -> None:
        """Put the panes in their places, which depend on the sidebar and on the search tree."""
        pane, tree = self._panes, "-with-tree" * self.with_tree
        table, digraph, levels = pane["table"], pane["digraph"], pane["levels"]
        controls: list[tuple[QWidget, int]] = [(self._sidebar, 365)]
        bottom: list[tuple[QWidget, int]] = [(pane["step"], 560)]
        (controls if sidebar_shown else bottom).append(
            (pane["trace"], 290 if sidebar_shown else 230)
        )
        if self.with_tree:
            self._side.arrange(f"ranking/side{tree}", (table, 180), (digraph, 285), (levels, 160))
            bottom.insert(0, (self._second, 285))
        else:
            self._pictures.arrange("ranking/pictures", (digraph, 362), (self._second, 392))
            self._side.arrange("ranking/side", (table, 1), (levels, 1))
        trace = "-with-trace"
        self._controls.arrange(f"ranking/controls{trace * sidebar_shown}", *controls)
        self._steps.arrange(f"ranking/explanation{tree}{trace * (not sidebar_shown)}", *bottom)
        side = 290 if self.with_tree else 395
        columns = (self._controls, 230), (self._side, side), (self._main, 1040 - side)
        self._columns.arrange(f"ranking/columns{tree}", *columns)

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
        self._panes["trace"].setVisible(not wanted)
        self._panes["timeline"].setVisible(wanted)
        self._pager.setVisible(not wanted)
        name, top, bottom = (
            ("ranking/main-of-timeline", 270, 358) if wanted else ("ranking/main", 418, 210)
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
        for key in ("tree", "levels"):
            self._panes[key].setVisible(wanted)
        self._rearrange(self.area.sidebar_shown)
        self.area.narrow_to(())
