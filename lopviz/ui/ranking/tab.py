"""The Ranking tab: it lays out the views and shows each frame in them."""

from functools import partial
from typing import Any

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QVBoxLayout, QWidget

from lopviz.problems.arrays import Ints, moved, positions_of
from lopviz.problems.ranking import RankingProblem
from lopviz.problems.shuffling import shuffled
from lopviz.solvers.ordering import SOLVERS
from lopviz.solvers.ordering.steps import Candidate, EventStep, MoveStep
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.actions import action
from lopviz.ui.headline import Headline
from lopviz.ui.panes import Pane, PaneArea, Split
from lopviz.ui.ranking.board import Board, Drag
from lopviz.ui.ranking.data_panel import DataPanel
from lopviz.ui.ranking.digraph import DigraphView
from lopviz.ui.ranking.heatmap import HeatmapView
from lopviz.ui.ranking.narration import change_text, event_sentence, move_sentence
from lopviz.ui.ranking.opening import Opener
from lopviz.ui.ranking.step_view import StepView
from lopviz.ui.ranking.table import RankingTable
from lopviz.ui.sidebar import Sidebar
from lopviz.ui.tab import Example, Tab
from lopviz.ui.worker import Frame
from lopviz.words import number, ordinal


class RankingTab(Tab):
    """Watch a ranking evolve, or rearrange it by hand."""

    title = "Ranking"
    file_filter = "All files (*)"
    problem: RankingProblem

    def __init__(self) -> None:
        super().__init__(SOLVERS)
        self.board = Board(self)
        self.board.dragged.connect(self._show_drag)
        self.board.dropped.connect(self._finish_drag)
        self.data = DataPanel()
        self.digraph, self.heatmap = DigraphView(self.board), HeatmapView(self.board)
        self.table, self.headline = RankingTable(self.board), Headline()
        self.step_view = StepView()
        self.opener = Opener(self)
        self._cost: float = 0
        """The cost of the order on show, before any drag."""
        self.circle = action(
            self,
            "On a &circle",
            "Draw the items on a circle",
            "C",
            self._choose_layout,
            checkable=True,
        )
        self.circle.setIconText("Circle")
        self._edits = [
            action(
                self,
                "Move item &up",
                "Try the selected item one place higher",
                "Alt+Up",
                partial(self._nudge, -1),
            ),
            action(
                self,
                "Move item &down",
                "Try the selected item one place lower",
                "Alt+Down",
                partial(self._nudge, 1),
            ),
            action(
                self,
                "Start from &this order",
                "Let any solver go on from the order on show",
                "Ctrl+T",
                lambda: self.edit("starting from this order", self.board.order),
            ),
            action(
                self,
                "Start from a r&andom order",
                "Let the seed choose the start",
                "Ctrl+R",
                lambda: self.edit("starting at random", None),
            ),
            action(self, "&Clear selection", "Mark nothing", "Esc", partial(self.board.select, ())),
        ]
        self._lay_out()

    def examples(self) -> list[Example]:
        return self.opener.examples()

    def open_path(self, path: str, *, play: bool = False) -> None:
        self.opener.open_path(path, play)

    def menu_actions(self, menu: str) -> list[QAction]:
        return super().menu_actions(menu) + {"Edit": self._edits, "View": [self.circle]}.get(
            menu, []
        )

    def show_problem(self) -> None:
        self.board.set_problem(self.problem)
        self.data.show_problem(self.problem)

    def show_frame(self, frame: Frame) -> str:
        if self.board.drag is not None:
            return self.narration
        now = frame.snapshot
        step = now.last if now else None
        self.step_view.code.mark(self.panel.solver_class.pseudocode, step.line if step else None)
        if now is None:
            order = (
                shuffled(self.problem.size, self.panel.choice().seed)
                if self.start is None
                else self.start
            )
            self.board.start_positions = positions_of(order)
            self._show(order, self.problem.cost(order), "the start")
        elif self.show_best.isChecked():
            self._show(
                now.best, now.best_cost, self._verdict(now, now.best_cost), (), frame.hurried
            )
        else:
            active = (
                tuple(one.item for one in step.candidates) if isinstance(step, MoveStep) else ()
            )
            self._show(now.current, now.cost, self._verdict(now, now.cost), active, frame.hurried)
        candidates = step.candidates if isinstance(step, MoveStep) else ()
        otherwise = (
            "This step moves no single item."
            if step
            else "Each step shows here what an item would cost at every position."
        )
        self.step_view.chart.show_candidates(candidates, self.problem.names, otherwise)
        return self._sentence(now) if now else ""

    def _lay_out(self) -> None:
        standings = QWidget()
        column = QVBoxLayout(standings)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.headline)
        column.addWidget(self.table)
        self.table.setAccessibleName("Ranking table")
        digraph = Pane(
            "Who beat whom",
            "The tournament digraph. Upsets are its feedback arcs.",
            self.digraph,
            [self.circle],
        )
        heatmap = Pane(
            "Results in rank order",
            "The permuted matrix. The cost is the sum below its diagonal.",
            self.heatmap,
        )
        table = Pane("Ranking", "The linear order, and its cost.", standings, [self.show_best])
        trace = Pane("Cost over steps", "The objective value over iterations.", self.trace)
        step = Pane(
            "This step",
            "The change in cost at each position, and the line that decided.",
            self.step_view,
        )
        sidebar = Sidebar(self.find_best, self.data, self.panel)
        top = Split("ranking/top", (sidebar, 226), (digraph, 362), (heatmap, 392))
        bottom = Split("ranking/bottom", (trace, 385), (step, 600))
        main = Split("ranking/main", (top, 432), (bottom, 196), stacked=True)
        self.area = PaneArea(Split("ranking/root", (main, 990), (table, 275)))
        whole = QVBoxLayout(self)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.addWidget(self.area)

    def _show(
        self,
        order: Ints,
        cost: float,
        verdict: str,
        active: tuple[int, ...] = (),
        hurried: bool = False,
    ) -> None:
        self._cost = cost
        self.board.show_order(order, active, hurried)
        self.headline.announce(self.problem.cost_text(cost), verdict)

    def _verdict(self, now: Snapshot[Any], cost: float) -> str:
        if cost != now.best_cost:
            return f"the best so far has {number(now.best_cost)}"
        if now.optimal:
            return f"proven the {'fewest' if self.problem.counts_upsets else 'least'} possible"
        if not now.steps:
            return "the start"
        return "the best found" if now.finished else "the best so far"

    def _sentence(self, now: Snapshot[Any]) -> str:
        problem, step = self.problem, now.last
        if isinstance(step, MoveStep):
            sentence = move_sentence(problem, step)
        elif isinstance(step, EventStep):
            sentence = event_sentence(problem, step)
        else:
            origin = "A random order" if self.start is None else "Your order"
            sentence = f"{origin}: {problem.cost_text(now.cost)}."
            if not now.finished:
                sentence += " Press Space to play, → for one step, or drag an item."
        return sentence + (" No order can do better." if now.optimal else "")

    def _choose_layout(self) -> None:
        self.digraph.set_on_circle(self.circle.isChecked())

    def _nudge(self, shift: int) -> None:
        if len(self.board.selected) == 1:
            item = self.board.selected[0]
            self.board.take(item)
            self.board.carry(int(self.board.positions[item]) + shift)
            self.board.drop()

    def _show_drag(self) -> None:
        drag, problem = self.board.drag, self.problem
        if drag is None:
            return
        if self.player.playing:
            self.player.pause()
        item, delta = int(drag.order[drag.source]), float(drag.deltas[drag.target])
        change = change_text(problem, delta)
        self.headline.announce(problem.cost_text(self._cost + delta), f"your move: {change}")
        self.step_view.chart.show_candidates(
            [Candidate(item, drag.source, drag.target, drag.deltas)], problem.names
        )
        source, target = ordinal(drag.source + 1), ordinal(drag.target + 1)
        self.narrate(f"{problem.names[item]} from {source} to {target}: {change}.")

    def _finish_drag(self, drag: Drag) -> None:
        if drag.source == drag.target:
            self.refresh()
        else:
            name = self.problem.names[drag.order[drag.source]]
            self.edit(
                f"moving {name}".replace("&", "&&"), moved(drag.order, drag.source, drag.target)
            )
