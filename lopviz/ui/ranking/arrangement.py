"""Where the Ranking tab's views stand: one layout for local search, one round a search tree."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QVBoxLayout, QWidget

from lopviz.ui.panes import Pane, PaneArea, Split
from lopviz.ui.sidebar import Sidebar

if TYPE_CHECKING:
    from lopviz.ui.ranking.tab import RankingTab


class Arrangement:
    """The digraph and the heatmap move aside when a tree takes the middle."""

    def __init__(self, tab: "RankingTab") -> None:
        standings = QWidget()
        column = QVBoxLayout(standings)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(tab.headline)
        column.addWidget(tab.table)
        self._digraph = Pane(
            "Who beat whom",
            "The tournament digraph. Upsets are its feedback arcs.",
            tab.digraph,
            [tab.circle],
        )
        self._heatmap = Pane(
            "Results in rank order",
            "The permuted matrix. The cost is the sum below its diagonal.",
            tab.heatmap,
        )
        self._table = Pane("Ranking", "The linear order, and its cost.", standings, [tab.show_best])
        self.tree = Pane(
            "Search tree",
            "A node is named by the item that it places, an edge by the discrepancies it costs.",
            tab.lds.tree,
        )
        levels = Pane(
            "Levels",
            "Level K visits the orders within K discrepancies of the guide.",
            tab.lds.levels,
        )
        trace = Pane("Cost over steps", "The objective value over iterations.", tab.trace)
        step = Pane(
            "This step", "What the step weighed, and the line that decided it.", tab.step_view
        )
        self._pictures = Split("ranking/pictures", (self._digraph, 362), (self._heatmap, 392))
        self._search = Split("ranking/search", (self.tree, 510), (levels, 244))
        self._search.hide()
        self._side = Split("ranking/side", (self._table, 1), stacked=True)
        sidebar = Sidebar(tab.find_best, tab.data, tab.panel)
        middle = QWidget()
        either = QVBoxLayout(middle)
        either.setContentsMargins(0, 0, 0, 0)
        either.addWidget(self._pictures)
        either.addWidget(self._search)
        top = Split("ranking/top", (sidebar, 226), (middle, 759))
        bottom = Split("ranking/bottom", (trace, 385), (step, 600))
        main = Split("ranking/main", (top, 432), (bottom, 196), stacked=True)
        self.area = PaneArea(Split("ranking/root", (main, 990), (self._side, 275)))
        self.with_tree = False

    def make_room_for_tree(self, wanted: bool) -> None:
        """Switch between the two layouts."""
        if wanted == self.with_tree:
            return
        self.with_tree = wanted
        self.area.enlarge(None)
        self._pictures.setVisible(not wanted)
        self._search.setVisible(wanted)
        if wanted:
            self._side.arrange(
                "ranking/side-of-tree",
                (self._table, 215),
                (self._digraph, 210),
                (self._heatmap, 200),
            )
        else:
            self._pictures.arrange("ranking/pictures", (self._digraph, 362), (self._heatmap, 392))
            self._side.arrange("ranking/side", (self._table, 1))
