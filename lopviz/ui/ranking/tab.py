"""The Ranking tab: it assembles the views and shows each frame in them."""

from typing import Any

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QVBoxLayout

from lopviz.problems.arrays import Ints, positions_of
from lopviz.problems.comparisons import Comparisons
from lopviz.problems.ranking import RankingProblem
from lopviz.problems.shuffling import shuffled
from lopviz.solvers.ordering import SOLVERS
from lopviz.solvers.ordering.lds.tree import PartialOrder
from lopviz.solvers.ordering.steps import Candidate, EventStep, MoveStep
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.actions import action
from lopviz.ui.headline import Headline
from lopviz.ui.ranking.arrangement import Arrangement
from lopviz.ui.ranking.board import Board
from lopviz.ui.ranking.data_panel import DataPanel
from lopviz.ui.ranking.digraph import DigraphView
from lopviz.ui.ranking.hand import Hand
from lopviz.ui.ranking.heatmap import HeatmapView
from lopviz.ui.ranking.lds.explorer import Explorer
from lopviz.ui.ranking.narration import event_sentence, move_sentence
from lopviz.ui.ranking.opening import Opener
from lopviz.ui.ranking.step_view import StepView
from lopviz.ui.ranking.table import RankingTable
from lopviz.ui.tab import Example, Tab
from lopviz.ui.worker import Frame
from lopviz.words import number

_BEFORE_THE_FIRST_STEP = "Each step shows here what an item would cost at every position."


class RankingTab(Tab):
    """Watch a ranking evolve, or rearrange it by hand."""

    title = "Ranking"
    file_filter = "All files (*)"
    problem: RankingProblem

    def __init__(self) -> None:
        super().__init__(SOLVERS)
        self.cost: float = 0
        """The cost of the order on show, before any drag."""
        self.board = Board(self)
        self.data = DataPanel()
        self.digraph, self.heatmap = DigraphView(self.board), HeatmapView(self.board)
        self.table, self.headline = RankingTable(self.board), Headline()
        self.step_view = StepView()
        self.lds = Explorer(self.player)
        self.lds.changed.connect(self.refresh)
        self.step_view.add_page(self.lds.card)
        self.opener, self._hand = Opener(self), Hand(self)
        self.circle = action(
            self,
            "On a &circle",
            "Draw the items on a circle",
            "C",
            self._choose_layout,
            checkable=True,
        )
        self.circle.setIconText("Circle")
        self._clear = action(self, "&Clear selection", "Mark nothing", "Esc", self._clear_selection)
        self._arrangement = Arrangement(self)
        self.area = self._arrangement.area
        whole = QVBoxLayout(self)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.addWidget(self.area)

    def examples(self) -> list[Example]:
        return self.opener.examples()

    def open_path(self, path: str, *, play: bool = False) -> None:
        self.opener.open_path(path, play)

    def take_generated(self, data: Any, title: str, note: str) -> bool:
        if isinstance(data, Comparisons):
            self.opener.open_comparisons(data, title, note)
        return isinstance(data, Comparisons)

    def menu_actions(self, menu: str) -> list[QAction]:
        own = {"Edit": [*self._hand.actions, self._clear], "View": [self.circle]}
        return super().menu_actions(menu) + own.get(menu, [])

    def show_problem(self) -> None:
        self.board.set_problem(self.problem)
        self.data.show_problem(self.problem)

    def show_frame(self, frame: Frame) -> None:
        now = frame.snapshot
        if self.board.drag is not None:
            return
        if now is None:
            self._arrangement.make_room_for_tree(self.panel.choice().solver == "lds")
            seed = self.panel.choice().seed
            order = shuffled(self.problem.size, seed) if self.start is None else self.start
            self.board.start_positions = positions_of(order)
            self._show(frame, order, self.problem.cost(order), "the start")
        elif self.show_best.isChecked() and self.lds.picked is None:
            self._show(frame, now.best, now.best_cost, self._verdict(now, now.best_cost))
        elif not frame.hurried and (node := self.lds.partial_order()) is not None:
            verdict = f"at this node; the best has {number(now.best_cost)}"
            self._show(
                frame,
                node.order,
                node.cost,
                verdict + (", proven" if now.optimal else ""),
                node=node,
            )
        else:
            active = () if frame.hurried else tuple(one.item for one in _candidates(now))
            self._show(frame, now.current, now.cost, self._verdict(now, now.cost), active)

    def show_step(self, frame: Frame) -> str:
        if self.board.drag is not None:
            return self.narration
        now = frame.snapshot
        step = now.last if now else None
        self.step_view.code.mark(
            self.panel.solver_class.pseudocode,
            step.line if step and self.lds.picked is None else None,
        )
        sentence = None
        if self._arrangement.with_tree:
            sentence = self.lds.show_step(self.problem)
            self.step_view.show_page(self.lds.card)
        else:
            otherwise = "This step moves no single item." if step else _BEFORE_THE_FIRST_STEP
            self.step_view.show_candidates(_candidates(now), self.problem.names, otherwise)
        if now is None:
            return ""
        proven = now.optimal and self.lds.picked is None
        return (sentence or self._sentence(now)) + (" No order can do better." if proven else "")

    def _show(
        self,
        frame: Frame,
        order: Ints,
        cost: float,
        verdict: str,
        active: tuple[int, ...] = (),
        node: PartialOrder | None = None,
    ) -> None:
        self.cost = cost
        self.board.show_order(order, active, frame.hurried, node)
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
            return move_sentence(problem, step)
        if isinstance(step, EventStep):
            return event_sentence(problem, step)
        if step is not None:
            return self.panel.solver_class.pseudocode[step.line].strip().capitalize() + "."
        origin = "A random order" if self.start is None else "Your order"
        hint = "" if now.finished else " Press Space to play, → for one step, or drag an item."
        return f"{origin}: {problem.cost_text(now.cost)}.{hint}"

    def _choose_layout(self) -> None:
        self.digraph.set_on_circle(self.circle.isChecked())

    def _clear_selection(self) -> None:
        self.board.select(())
        self.lds.pick(None)


def _candidates(now: Snapshot[Any] | None) -> tuple[Candidate, ...]:
    return now.last.candidates if now is not None and isinstance(now.last, MoveStep) else ()
