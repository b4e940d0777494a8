"""The page of the set partitioning lab."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from lopviz.problems.arrays import frozen
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.classroom.lab_tab import LabTab
from lopviz.ui.classroom.set_partition import narration
from lopviz.ui.classroom.set_partition.matrix_view import MatrixView
from lopviz.ui.classroom.set_partition.model import Coverage, SetPartitionViewModel
from lopviz.ui.playback.frame import Frame
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.text import menu_text
from lopviz.words import number


class SetPartitionTab(LabTab):
    """The set partitioning page. After a flip the search starts from the choice on show."""

    key = "set-partition"
    solution_noun = "choice"
    trace_title = "Cost plus penalty over steps"
    file_filter = "OR-Library set partitioning files (*.txt *.spp *.gz);;All files (*)"

    model: SetPartitionViewModel
    view: MatrixView

    def __init__(self) -> None:
        super().__init__(self.make_view())
        self.view.column_clicked.connect(self.flip)
        self.hide_changes = self.add_toggle(
            "hide_changes",
            "&Hide the changes",
            "Hide what each flip would change, so that a class can work it out",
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
            ("Select the most &helpful column", "Go to the flip that helps most", "M", best),
            ("&Flip the column", "Put the selected column in or take it out", "F", flip),
            ("Take &all columns out", "Start from no columns at all", "X", self._clear),
        ]
        edits = [action(self, *entry) for entry in entries]
        edits[-1].setIconText("Clear")
        self.add_to_menu("Edit", *edits)
        self.lay_out(
            "Rows and columns",
            "Choose columns that cover every row exactly once. Click one to put it in or take it "
            "out. The penalty is each row's weight for every time too few or too many.",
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
        self._show_best_feasible(frame, now)

    def _show_best_feasible(self, frame: Frame, now: Snapshot[Any]) -> None:
        """The headline is the best feasible cost, since the view has the current total."""
        if now.details.get("infeasible"):
            self.headline.set_lines("No solution", "proven: no columns make a partition")
        elif math.isinf(now.best_cost):
            ending = "was found; there may be one" if now.finished else "has been found yet"
            self.headline.set_lines("None found", f"no feasible solution {ending}")
        else:
            verdict = self.standing(now.best_cost).text("partition")
            self.headline.set_lines(self.problem.cost_text(now.best_cost).capitalize(), verdict)

    def describe_step(self, now: Snapshot[Any]) -> str:
        return narration.step_sentence(Coverage(self.problem, now.current, now), now)

    def counters(self, now: Snapshot[Any]) -> list[tuple[str, str]]:
        coverage = Coverage(self.problem, self.model.solution, now)
        covers = coverage.covers
        return [
            ("Matrix entries read", number(coverage.entries_read)),
            ("Rows uncovered now", number(int((covers == 0).sum()))),
            ("Covered too often now", number(int((covers > 1).sum()))),
        ]

    def _start_from(self, text: str, chosen: Any) -> None:
        self.show_best.setChecked(False)
        self.edit(text, frozen(chosen))

    def _show_changes(self) -> None:
        self.model.shows_changes = not self.hide_changes.isChecked()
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
