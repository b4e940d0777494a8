"""A linear program on HiGHS, over variables from 0 to 1, whose rows come and go.

HiGHS only proposes multipliers. Any multipliers give a valid bound, which is worked out here with
an allowance for rounding. So no proof rests on the tolerances of the simplex method.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from lopviz.problems.arrays import Bools, Floats, Ints

_EPSILON = 2.0**-52
_WORK_PER_SLICE = 20_000
_MIN_ITERATIONS = 20
_MIN_NUDGE, _MAX_NUDGE, _MAX_LOSS = 2e-6, 2e-5, 0.03
_STEEPEST_EDGE = 2
WHOLE = 1e-5
"""A variable this close to 0 or 1 is not fractional."""


class Rows(NamedTuple):
    """Constraints Σ value · x[column] ≥ lower in integers, each with `length` entries."""

    lengths: Ints
    columns: Ints
    values: Ints
    lower: Ints

    def only(self, kept: Bools) -> "Rows":
        """Keep some of the rows."""
        entries = np.repeat(kept, self.lengths)
        return Rows(
            self.lengths[kept], self.columns[entries], self.values[entries], self.lower[kept]
        )

    def take(self, chosen: Ints) -> "Rows":
        """List some of the rows in a new order, each any number of times."""
        lengths = self.lengths[chosen]
        shifts = self.starts()[chosen] - (np.cumsum(lengths) - lengths)
        entries = np.repeat(shifts, lengths) + np.arange(lengths.sum())
        return Rows(lengths, self.columns[entries], self.values[entries], self.lower[chosen])

    def joined(self, other: "Rows") -> "Rows":
        """Give these rows and then the others."""
        return Rows(*map(np.concatenate, zip(self, other, strict=True)))

    def owners(self) -> Ints:
        """Give the row of each entry."""
        return np.repeat(np.arange(len(self.lower)), self.lengths)

    def starts(self) -> Ints:
        """Give the first entry of each row."""
        return np.cumsum(self.lengths) - self.lengths

    def slack(self, x: Floats) -> Floats:
        """Give by how much each row is more than met."""
        sums = np.bincount(self.owners(), self.values * x[self.columns], len(self.lower))
        return sums.astype(np.float64) - self.lower


NO_ROWS = Rows(*np.zeros((4, 0), np.int64))


def safe_value(
    rows: Rows, costs: Floats, duals: Floats, low: Ints, high: Ints
) -> tuple[float, Floats]:
    """Give the Lagrangian bound at some multipliers, less its error, and the reduced costs."""
    duals = np.clip(np.nan_to_num(duals), 0, 1e30)
    terms = np.repeat(duals, rows.lengths) * rows.values
    reduced = costs - np.bincount(rows.columns, terms, len(costs))
    least = np.where(reduced < 0, reduced * high, reduced * low)
    earned = duals * rows.lower
    sizes = np.abs(costs).sum() + np.abs(terms).sum() + np.abs(earned).sum()
    # numpy adds pairwise, so the longest chain of additions is that along a column.
    chain = int(np.bincount(rows.columns).max(initial=0)) + 256
    return float(earned.sum() + least.sum() - _EPSILON * chain * sizes), reduced


class LinearProgram:
    """The problem of minimising constant + costs · x."""

    def __init__(self, costs: Ints, constant: int) -> None:
        import highspy

        self.costs, self.constant, self.rows = costs, constant, NO_ROWS
        count = len(costs)
        self.low: Ints = np.zeros(count, np.int8)
        self.high: Ints = np.ones(count, np.int8)
        self.x: Floats = np.zeros(count)
        self.reduced: Floats = np.zeros(count)
        self.value = 0.0
        """A bound within `low` and `high`, beyond the exact cost of the fixed variables."""
        self.fixed_cost = constant
        self.solved = False
        self.most_fractional = 0
        """The factors of the basis fill in among fractional variables, which sets the pace."""
        self._ages = np.zeros(0, np.int64)
        self._scale = max(1.0, float(np.abs(costs).sum()) / max(1, count))
        self._status = highspy.HighsModelStatus
        highs = highspy.Highs()
        self._highs: Any = highs  # Its stubs lack the dual ray.
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("threads", 1)
        highs.setOptionValue("simplex_scale_strategy", 0)
        highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)
        highs.addVars(count, np.zeros(count), np.ones(count))
        highs.changeColsCost(count, np.arange(count, dtype=np.int32), costs / self._scale)

    @property
    def bound(self) -> int:
        """No solution in integers within `low` and `high` costs less than this."""
        return self.fixed_cost + math.ceil(self.value)

    def break_ties(self, value: int) -> None:
        """Lower the costs that HiGHS sees at random, by next to nothing of about this value.

        HiGHS would do so afresh in each slice, and then never get across a plateau.
        """
        share, count = min(_MAX_NUDGE, _MAX_LOSS / value), len(self.costs)
        if share >= _MIN_NUDGE:
            costs = self.costs / self._scale * (1 - share * np.random.default_rng(0).random(count))
            self._highs.changeColsCost(count, np.arange(count, dtype=np.int32), costs)
            self._highs.setOptionValue("dual_simplex_cost_perturbation_multiplier", 0.0)
            self._highs.setOptionValue("simplex_dual_edge_weight_strategy", _STEEPEST_EDGE)

    def add(self, rows: Rows) -> None:
        """Add constraints."""
        count = len(rows.lower)
        self._highs.addRows(
            count,
            rows.lower.astype(np.float64),
            np.full(count, np.inf),
            len(rows.columns),
            rows.starts().astype(np.int32),
            rows.columns.astype(np.int32),
            rows.values.astype(np.float64),
        )
        self.rows = self.rows.joined(rows)
        self._ages = np.append(self._ages, np.zeros(count, np.int64))

    def drop_idle_rows(self, max_age: int) -> None:
        """Drop rows that have been slack at this many calls in a row."""
        self._ages = np.where(self.rows.slack(self.x) > 1e-4, self._ages + 1, 0)
        idle = self._ages >= max_age
        if 10 * np.count_nonzero(idle) > len(idle):
            self._highs.deleteRows(int(idle.sum()), np.flatnonzero(idle).astype(np.int32))
            self.rows, self._ages = self.rows.only(~idle), self._ages[~idle]

    def set_limits(self, low: Ints, high: Ints) -> None:
        """Set the variables' limits."""
        changed = np.flatnonzero((low != self.low) | (high != self.high)).astype(np.int32)
        self._highs.changeColsBounds(
            len(changed), changed, low[changed].astype(np.float64), high[changed].astype(np.float64)
        )
        self.low, self.high = low.copy(), high.copy()

    def solve(self, cutoff: int) -> Iterator[int]:
        """Run the dual simplex method until the optimum, or until the bound reaches `cutoff`."""
        highs = self._highs
        entries = len(self.rows.columns) + len(self.costs)
        while True:
            fill = self.most_fractional**2
            pivot_work = 20 + entries // 3_000 + fill // 3_000
            iterations = max(_MIN_ITERATIONS, _WORK_PER_SLICE // pivot_work)
            highs.setOptionValue("simplex_iteration_limit", iterations)
            if highs.run().name == "kError":
                # A process that runs HiGHS elsewhere may have settled the number of threads.
                highs.setOptionValue("threads", 0)
                highs.run()
            status, taken = highs.getModelStatus(), highs.getInfo().simplex_iteration_count
            self.solved = status == self._status.kOptimal
            self._read_solution()
            if status == self._status.kInfeasible and self._is_surely_infeasible():
                self.value = float(abs(cutoff - self.fixed_cost) * 2 + 1)
            yield 400 + entries // 8 + fill // 100 + max(0, taken) * pivot_work
            if status != self._status.kIterationLimit or self.bound >= cutoff:
                return

    def _read_solution(self) -> None:
        solution = self._highs.getSolution()
        x, duals = np.array(solution.col_value), np.array(solution.row_dual)
        if len(x) != len(self.costs) or len(duals) != len(self.rows.lower):
            x, duals = self.x, np.zeros(len(self.rows.lower))
        self.x = np.clip(np.nan_to_num(x), self.low, self.high)
        self.most_fractional = max(self.most_fractional, int(np.count_nonzero(self.x % 1 > 1e-6)))
        fixed = self.low == self.high
        self.fixed_cost = self.constant + int(self.costs[self.low == 1].sum())
        free_costs = np.where(fixed, 0.0, self.costs)
        self.value, self.reduced = safe_value(
            self.rows, free_costs, duals * self._scale, self.low, self.high
        )

    def _is_surely_infeasible(self) -> bool:
        """Check HiGHS's certificate: with no costs at all, it must give a positive bound."""
        _, found, ray = self._highs.getDualRay()
        no_costs = np.zeros(len(self.costs))
        return bool(found) and safe_value(self.rows, no_costs, ray, self.low, self.high)[0] > 0
