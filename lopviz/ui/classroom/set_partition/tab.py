"""The page of the set partitioning lab."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import numpy as np
from PySide6.QtCore import QPointF

from lopviz.problems.arrays import frozen
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.classroom.context_menu import MenuEntry
from lopviz.ui.classroom.lab_tab import Facts, LabTab
from lopviz.ui.classroom.lab_view import LabView
from lopviz.ui.classroom.set_partition import narration
from lopviz.ui.classroom.set_partition.matrix_view import MatrixView
from lopviz.ui.classroom.set_partition.model import Coverage, SetPartitionViewModel
from lopviz.ui.page.verdict import Verdict
from lopviz.ui.playback.frame import Frame
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.text import menu_text
from lopviz.words import number


class SetPartitionTab(LabTab):
    """The set partitioning page. After a flip the search starts from the choice on show."""

    key = "set-partition"
    solution_noun = "choice"
    trace_title = "Cost plus penalty"
    wording: ClassVar = {
        Verdict.PROVEN: "Proven: no valid choice costs less.",
        Verdict.OWN: "Your choice is valid.",
        Verdict.BEST_SO_FAR: "The best valid choice so far is marked ◆.",
        Verdict.BEST_FOUND: "The search has ended. Its best is marked ◆.",
    }
    file_filter = "OR-Library set partitioning files (*.txt *.spp *.gz);;All files (*)"

    model: SetPartitionViewModel
    view: MatrixView

    def __init__(self) -> None:
        super().__init__(self.make_view())
        self.view.column_clicked.connect(self.flip)
        self.hide_changes = self.add_toggle(
            "hide_changes",
            "&Hide the changes",
            "Hide what putting each column in or out would change, for a class to work out",
            "H",
            self._show_changes,
            button="Hide changes",
        )
        self.add_to_menu("View", self.hide_changes)
        left, right = partial(self._select_next, -1), partial(self._select_next, 1)
        best, flip = self._select_best_flip, self._flip_selected
        entries: list[tuple[str, str, str, Callable[[], object]]] = [
            ("Select the &previous column", "Go one column to the left", "Ctrl+Left", left),
            ("Select the &next column", "Go one column to the right", "Ctrl+Right", right),
            ("Select the most &helpful column", "It lowers the total most", "M", best),
            ("Put the column &in or out", "Change the selected column (a flip)", "F", flip),
            ("Take &all columns out", "Start from no columns at all", "X", self._clear),
        ]
        edits = [action(self, *entry) for entry in entries]
        edits[-1].setIconText("Take all out")
        self.add_to_menu("Edit", *edits)
        self.lay_out(
            "Rows and columns",
            "Choose columns that cover every row exactly once. Click one to put it in or take it "
            "out. A row pays its penalty for each time too few or too many. The bars below show "
            "how each column would change the total, on a square-root scale.",
            [edits[-1], self.hide_changes],
        )

    @staticmethod
    def make_view() -> MatrixView:
        return MatrixView(SetPartitionViewModel())

    def flip(self, column: int) -> None:
        """Start the search afresh from the choice on show, with one column flipped."""
        chosen = self.model.flipped(column)
        name = menu_text(self.problem.column_name(column))
        self._start_from(f"putting {name} in" if chosen[column] else f"taking {name} out", chosen)

    def show_frame(self, frame: Frame) -> None:
        """A run that ends stuck shows where it is stuck. The best has its marks in any case."""
        now = frame.snapshot
        if now is None:
            super().show_frame(frame)
            return
        best = (self.show_best.isChecked() or now.optimal) and math.isfinite(now.best_cost)
        shown = replace(now, current=now.best, cost=now.best_cost, last=None) if best else now
        self.model.show_solution(shown.current, shown, frame.hurried)
        self._show_best_feasible(now)

    def _show_best_feasible(self, now: Snapshot[Any]) -> None:
        """The headline is the best feasible cost, since the view has the current total."""
        coverage = self.model.coverage
        assert coverage is not None
        if coverage.feasible and math.isclose(coverage.cost, now.best_cost):
            self.show_verdict(now.best_cost)
        elif math.isfinite(now.best_cost):
            fault = f"is not valid: {narration.coverage_text(coverage)}"
            shown = f"costs {number(coverage.cost)}" if coverage.feasible else fault
            verdict = f"That choice is marked ◆. The one on show {shown}."
            comparison = self.standing(now.best_cost).comparison()
            self.show_headline(
                f"Best valid: {number(now.best_cost)}", f"{verdict} {comparison}".strip()
            )
        elif now.details.get("infeasible"):
            self.show_headline("No solution", "Proven: no choice is valid.", settled=True)
        else:
            verdict = f"This choice has {narration.coverage_text(coverage)}."
            if self.known.best is not None:
                verdict += f" The best valid one found costs {number(self.known.best_cost)}."
            elif now.finished or self.player.out_of_time:
                verdict += " The search found no valid one, though there may be one."
            self.show_headline("Not valid", verdict)

    def goal(self) -> str:
        return "Find the cheapest valid (feasible) choice: it covers each row exactly once."

    def show_workings(self, shown: bool) -> None:
        super().show_workings(shown)
        self.hide_changes.setEnabled(shown)

    def menu_entries(self, view: LabView[Any], point: QPointF) -> list[MenuEntry]:
        if (column := view.item_at(point)) is None:
            return []
        name, flip = self.problem.column_name(column), partial(self.flip, column)
        chosen, alone = self.model.solution[column], self.model.without_overlaps(column)
        text = f"making room for {menu_text(name)}"
        return [
            MenuEntry(
                f"Take {name} out" if chosen else f"Put {name} in",
                "Change this column alone, as a click does",
                flip,
            ),
            MenuEntry(
                f"{'Keep' if chosen else 'Choose'} {name}, and take out what overlaps it",
                "Take out every other column that covers one of its rows",
                partial(self._start_from, text, alone),
                bool((self.model.solution & ~alone).any()),
            ),
        ]

    def describe_step(self, now: Snapshot[Any]) -> str:
        return narration.step_sentence(Coverage(self.problem, now.current, now), now)

    def figures(self, now: Snapshot[Any]) -> Facts:
        covers = Coverage(self.problem, self.model.solution).covers
        return [
            ("Columns chosen", number(int(self.model.solution.sum()))),
            ("Rows not covered", number(int((covers == 0).sum()))),
            ("Covered too often", number(int((covers > 1).sum()))),
        ]

    def counters(self, now: Snapshot[Any]) -> Facts:
        return [
            ("Table entries read", number(Coverage(self.problem, now.current, now).entries_read))
        ]

    def _start_from(self, text: str, chosen: Any) -> None:
        self.show_best.setChecked(False)
        self.edit(text, frozen(chosen))

    def _show_changes(self) -> None:
        self.model.hides_changes = self.hide_changes.isChecked()
        self.view.update()

    def _select(self, column: int) -> None:
        self.model.selection.select(column)
        self.view.reveal(column)
        if coverage := self.model.coverage:
            lines = narration.column_tooltip(coverage, column, self.model.shows_changes)
            self.narrate(f"You have selected {'. '.join(lines)}.")

    def _select_next(self, shift: int) -> None:
        self._select(self.model.next_column(shift))

    def _select_best_flip(self) -> None:
        coverage = self.model.coverage
        if coverage and coverage.changes is not None:
            self._select(int(coverage.changes.argmin()))

    def _flip_selected(self) -> None:
        if self.model.selection.selected is None:
            self.narrate("Select a column first: click one, or press Ctrl+→.")
        else:
            self.flip(self.model.selection.selected)

    def _clear(self) -> None:
        self._start_from("taking all columns out", np.zeros(self.problem.columns, np.bool_))
