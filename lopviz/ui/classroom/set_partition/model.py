"""The view model of the set partitioning lab."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.problems.labs.set_partition import Subsets
from lopviz.solvers.labs.set_partition.steps import Action, ColumnStep
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.classroom.lab_model import LabViewModel

_REWEIGHS_ALL = (Action.LOWER, Action.RELIEVE, Action.PRICE, Action.EASE)


@dataclass(frozen=True, eq=False)
class Coverage:
    """A choice of columns and how it covers the rows, with its snapshot's weights and step."""

    problem: Subsets
    chosen: Bools
    now: Snapshot[Any] | None = None

    @cached_property
    def covers(self) -> Ints:
        """How often each row is covered."""
        return self.problem.covers(self.chosen)

    @cached_property
    def cost(self) -> float:
        """The cost without the penalty."""
        return self.problem.cost_of(self.chosen)

    @property
    def feasible(self) -> bool:
        """Whether every row is covered once."""
        return bool((self.covers == 1).all())

    @property
    def penalty(self) -> float:
        """What the snapshot's cost has beyond the columns' own."""
        if self.now is None or self.feasible:
            return 0
        units = self.problem.units
        return units.decode(round((self.now.cost - self.cost) * units.scale))

    @cached_property
    def weights(self) -> Floats | None:
        """Each row's weight. A saved file that was edited may lack them."""
        weights = self.now.details.get("weights") if self.now else None
        with suppress(TypeError, ValueError, OverflowError):
            values = np.array(weights, np.float64)
            if values.shape == (self.problem.rows,) and ((values >= 0) & (values < 1e30)).all():
                return values
        return None

    @property
    def entries_read(self) -> int:
        """The search's work so far."""
        count = self.now.details.get("entries_read") if self.now else None
        return count if isinstance(count, int) else 0

    @cached_property
    def changes(self) -> Floats | None:
        """For each column, the change in cost plus penalty if it alone were flipped."""
        problem, weights = self.problem, self.weights
        if weights is None:
            return None
        changes = problem.costs + problem.column_sums(np.where(self.covers, weights, -weights))
        for column in np.flatnonzero(self.chosen).tolist():
            rows = problem.rows_of(column)
            freed = np.where(self.covers[rows] > 1, -weights[rows], weights[rows])
            changes[column] = freed.sum() - problem.costs[column]
        return np.rint(changes * problem.units.scale) / problem.units.scale

    @property
    def step(self) -> ColumnStep | None:
        """The step that led here."""
        last = self.now.last if self.now else None
        return last if isinstance(last, ColumnStep) else None

    @cached_property
    def touched(self) -> Ints:
        """The columns that the step put in or took out."""
        step = self.step
        if step is None:
            return np.zeros(0, np.int64)
        flipped = [step.column] if step.act in (Action.FLIP, Action.EXCHANGE) else []
        return np.array([*flipped, *step.dropped], np.int64)

    @cached_property
    def reweighed(self) -> Bools:
        """The rows whose weights the step changed."""
        act = self.step.act if self.step else None
        if act in (Action.RAISE, Action.EXCHANGE):
            return self.covers != 1
        return np.full(self.problem.rows, act in _REWEIGHS_ALL)

    @property
    def best(self) -> Bools | None:
        """The best feasible solution so far, if there is one."""
        return self.now.best if self.now and math.isfinite(self.now.best_cost) else None


class SetPartitionViewModel(LabViewModel):
    """The choice of columns on show, and whether the change of each flip is."""

    problem: Subsets

    def __init__(self) -> None:
        super().__init__()
        self.coverage: Coverage | None = None
        self.hides_changes = False

    @property
    def shows_changes(self) -> bool:
        """Whether to tell what putting each column in, or taking it out, would change."""
        return self.workings and not self.hides_changes

    def set_problem(self, problem: Subsets) -> None:
        self.coverage = None
        super().set_problem(problem)

    def show_solution(
        self, solution: Any, now: Snapshot[Any] | None = None, hurried: bool = False
    ) -> None:
        self.coverage = Coverage(self.problem, np.asarray(solution, np.bool_), now)
        super().show_solution(solution, now, hurried)

    def next_column(self, shift: int) -> int:
        """Give the column beside the selected one, or with no selection the first or the last."""
        selected = self.selection.selected
        return (min(shift, 0) if selected is None else selected + shift) % self.problem.columns

    def flipped(self, column: int) -> Bools:
        """Give the choice on show with one column put in or taken out."""
        chosen = np.array(self.solution, np.bool_)
        chosen[column] ^= True
        return chosen

    def without_overlaps(self, column: int) -> Bools:
        """Give the choice on show with a column in it, and no other that shares a row with that."""
        problem, chosen = self.problem, np.array(self.solution, np.bool_)
        chosen[problem.entry_columns[np.isin(problem.members, problem.rows_of(column))]] = False
        chosen[column] = True
        return chosen
