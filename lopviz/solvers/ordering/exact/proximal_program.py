"""A linear program over variables from 0 to 1, solved roughly by the proximal point method.

It is the method of `lagrangian/proximal.py` for any rows. With ten thousand fractional variables,
its sweeps reach a good bound long before pivots do. Any multipliers give a valid bound.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lopviz.problems.arrays import Floats, Ints
from lopviz.solvers.ordering.exact.linear_program import NO_ROWS, Rows, safe_value
from lopviz.solvers.runtime.compiling import kernel

_MAX_ROWS = 300_000
_OVERSHOOT, _EASE, _SWEEPS_PER_CENTRE = 1.5, 8.0, 2
_MAX_AGE = 2
_FAR = 1e30
_ENTRIES_PER_WORK, _WORK_PER_SLICE = 300, 12_000


class _Sweeps(NamedTuple):
    """The rows as the kernel reads them."""

    starts: NDArray[np.uint32]
    columns: NDArray[np.uint32]
    values: Floats
    lower: Floats
    rates: Floats
    """How far each multiplier moves for a unit by which its row is violated."""


@kernel
def _move_centre(rows: _Sweeps, duals: Floats, centre: Floats, aim: Floats, ease: Floats) -> None:
    """Correct every multiplier a few times, and move the centre to the solution.

    `aim` is the solution before it is cut off at 0 and 1: centre − ease · reduced cost.
    """
    starts, columns, values, lower, rates = rows
    for _ in range(_SWEEPS_PER_CENTRE):
        for row in range(len(duals)):
            short = lower[row]
            for entry in range(starts[row], starts[row + 1]):
                short -= values[entry] * min(max(aim[columns[entry]], 0.0), 1.0)
            change = max(rates[row] * short, -duals[row])
            duals[row] += change
            for entry in range(starts[row], starts[row + 1]):
                aim[columns[entry]] += change * values[entry] * ease[columns[entry]]
    for column in range(len(aim)):
        solution = min(max(aim[column], 0.0), 1.0)
        aim[column] += solution - centre[column]
        centre[column] = solution


class WarmStart(NamedTuple):
    """A state from which the sweeps can go on."""

    rows: Rows
    duals: Floats
    x: Floats

    @property
    def nbytes(self) -> int:
        """The memory that it holds."""
        return sum(array.nbytes for array in (*self.rows, self.duals, self.x))


class ProximalProgram:
    """The problem of minimising constant + costs · x."""

    def __init__(self, costs: Ints, constant: int, rng: np.random.Generator) -> None:
        self.costs, self.constant, self.rows = costs, constant, NO_ROWS
        self.low: Ints = np.zeros(len(costs), np.int8)
        self.high: Ints = np.ones(len(costs), np.int8)
        self.x: Floats = np.zeros(len(costs))
        """The centre. It meets the rows only in the limit."""
        self.reduced: Floats = costs.astype(np.float64)
        self.value = -math.inf
        """A bound within `low` and `high`, beyond the constant."""
        self._costs, sizes = self.reduced, np.abs(self.reduced)
        self._ease = _EASE / (sizes + (np.median(sizes[sizes > 0]) if sizes.any() else 1.0))
        self._duals: Floats = np.zeros(0)
        self._ages = np.zeros(0, np.int64)
        self._hashes = rng.integers(2**63, size=len(costs))

    @property
    def bound(self) -> int:
        """No solution in integers within `low` and `high` costs less than this."""
        return self.constant + math.ceil(self.value)

    def warm_start(self) -> WarmStart:
        """Give the present state."""
        return WarmStart(self.rows, self._duals.copy(), self.x.copy())

    def resume(self, start: WarmStart) -> None:
        """Go back to an earlier state."""
        self.rows, self._duals, self.x = start.rows, start.duals.copy(), start.x.copy()
        self._ages = np.zeros(len(self._duals), np.int64)

    def add(self, rows: Rows) -> int:
        """Take in the rows that are new, and drop those that have long been idle. Give the work."""
        fresh = np.zeros(len(rows.lower), np.int64)
        ages = np.append(np.where(self._duals > 0, 0, self._ages + 1), fresh)
        rows, duals = self.rows.joined(rows), np.append(self._duals, np.zeros(len(fresh)))
        hashes = np.add.reduceat(self._hashes[rows.columns] * rows.values, rows.starts())
        # The order of the hashes also keeps rows that share a variable apart, as sweeps like it.
        kept = np.unique(hashes + rows.lower, return_index=True)[1]
        kept = kept[ages[kept] <= _MAX_AGE]
        if len(kept) > _MAX_ROWS:
            kept = kept[np.argsort(-duals[kept], kind="stable")[:_MAX_ROWS]]
        # Rows of one length in a run spare the processor its guesses at the end of each.
        kept = kept[np.argsort(rows.lengths[kept].astype(np.uint8), kind="stable")]
        self.rows, self._duals, self._ages = rows.take(kept), duals[kept], ages[kept]
        return 100 + len(rows.columns) // 12

    def solve(self, moves: int) -> Iterator[int]:
        """Move the centre some times, and then work out the bound. Yield the work done."""
        rows, ease = self.rows, self._ease
        values, starts = rows.values.astype(np.float64), rows.starts()
        sweeps = _Sweeps(
            np.append(starts, len(values)).astype(np.uint32),
            rows.columns.astype(np.uint32),
            values,
            rows.lower.astype(np.float64),
            _OVERSHOOT / np.add.reduceat(values**2 * ease[rows.columns], starts),
        )
        earned = np.bincount(rows.columns, np.repeat(self._duals, rows.lengths) * values, len(ease))
        aim = self.x - ease * (self._costs - earned)
        aim[self.low == 1], aim[self.high == 0] = _FAR, -_FAR
        work = 150 + len(values) // 30 + len(ease) // 60
        for _ in range(moves):
            if work > _WORK_PER_SLICE:
                yield work
                work = 0
            _move_centre(sweeps, self._duals, self.x, aim, ease)
            work += 3 + (_SWEEPS_PER_CENTRE * len(values) + len(ease) // 4) // _ENTRIES_PER_WORK
        self.value, self.reduced = safe_value(rows, self._costs, self._duals, self.low, self.high)
        yield work
