"""The Lagrangian relaxation over a pool of triangles, and its pegging tests.

A pair is pegged once no good enough order can turn it round. `above[u, v]` says that u is pegged
above v. `penalty[u, v]` is what the bound rises by when u is put above v.
"""

import copy
import math
from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.solvers.ordering.lagrangian.triangles import (
    add_multipliers,
    find_violated,
    relaxed_cost,
    sides_of,
)
from lopviz.solvers.runtime.compiling import kernel

MAX_ITEMS = 1_000
MAX_POOL = 400_000
_MAX_FOUND = 100_000
_CHECKS_PER_SLICE = 16_000_000
_EPSILON = 2.0**-52
_ENTRIES_PER_SLICE = 40_000_000
_ENTRIES_PER_WORK = 8_000


@kernel
def close_transitively(above: Bools) -> None:
    """Add all that follows by transitivity (Warshall)."""
    for middle in range(len(above)):
        below = above[middle]
        for item in range(len(above)):
            if item != middle and above[item, middle]:
                row = above[item]
                for other in range(len(row)):
                    row[other] |= below[other]


@kernel
def _add_rows(chosen: Bools, rows: Floats, sums: Floats) -> None:
    """Add to each row of `sums` the rows that the same row of `chosen` marks."""
    for index in range(len(chosen)):
        total = sums[index]
        for marked in range(len(rows)):
            if chosen[index, marked]:
                row = rows[marked]
                for column in range(len(total)):
                    total[column] += row[column]


def spread_penalties(above: Bools, penalty: Floats) -> Iterator[int]:
    """Turn the ordinary test's penalties into the improved test's, in place. Yield the work done.

    Putting s above t also puts s and its ancestors above t and its descendants, so the penalties
    of all those pairs add up. For all s and t at once, that is two matrix products.
    """
    size = len(above)
    reaches = above | np.eye(size, dtype=np.bool_)
    slice_rows = max(1, _ENTRIES_PER_SLICE // size**2)
    for chosen in (np.ascontiguousarray(reaches.T), reaches):
        sums = np.zeros_like(penalty)
        for first in range(0, size, slice_rows):
            rows = slice(first, first + slice_rows)
            _add_rows(chosen[rows], penalty, sums[rows])
            yield len(sums[rows]) * size**2 // _ENTRIES_PER_WORK
        penalty[...] = sums.T


class Relaxation:
    """A bound on the cost beyond the unavoidable, for a matrix w − wᵀ of 64-bit integers.

    Work is counted in estimated microseconds, never read from a clock. Long methods are
    generators, which yield the work of each slice.
    """

    def __init__(self, net: Ints) -> None:
        self.net, self.size = net, len(net)
        self.costs: Floats = -np.triu(net, 1).astype(np.float64)
        self._constant = float(np.maximum(-self.costs, 0).sum())
        self._magnitude = float(np.abs(self.costs).sum())
        self.keys: Ints = np.zeros(0, np.int64)
        self.sides = sides_of(self.keys, self.size)
        self.multipliers: Floats = np.zeros(0)
        self.above = np.zeros(net.shape, np.bool_)
        self.reduced = self.costs.copy()
        self.x: Floats = np.zeros(net.shape)
        """The relaxed solution, above the diagonal."""
        self.value = 0.0
        """The bound at the present multipliers, less all that rounding may have added."""

    def copy(self) -> Self:
        """Give a relaxation that can change apart from this one."""
        twin = copy.copy(self)
        twin.multipliers, twin.above = self.multipliers.copy(), self.above.copy()
        twin.reduced, twin.x = self.reduced.copy(), self.x.copy()
        return twin

    @property
    def bound(self) -> int:
        """No order that keeps the pegged pairs costs less than this."""
        return math.ceil(self.value)

    @property
    def pairs(self) -> int:
        """The number of pairs of items."""
        return self.size * (self.size - 1) // 2

    @property
    def pegged_share(self) -> float:
        """The share of pairs that are pegged."""
        return min(1.0, int(np.count_nonzero(self.above)) / max(1, self.pairs))

    @property
    def contradictory(self) -> bool:
        """Whether the pegged pairs, once closed, hold a cycle."""
        return bool(self.above.diagonal().any())

    def free_pairs(self) -> Ints:
        """Give the flat indices of the pairs i < j that are not pegged."""
        return np.flatnonzero(np.triu(~(self.above | self.above.T), 1))

    def put_above(self, upper: int, lower: int) -> None:
        """Peg a pair, and all that follows from it."""
        ancestors, descendants = self.above[:, upper].copy(), self.above[lower].copy()
        ancestors[upper] = descendants[lower] = True
        self.above[ancestors] |= descendants

    def solve(self) -> None:
        """Work out `reduced`, `x` and `value` from scratch, so that no error builds up."""
        self.reduced[...] = self.costs
        paid, sizes = add_multipliers(self.sides, self.multipliers, self.reduced.reshape(-1))
        value = self._constant + relaxed_cost(self.reduced, self.above, self.x) - paid
        # A sum of k terms errs by less than k·ε/2 times the sum of their sizes. The longest chain
        # of additions runs through the pool, or through a pair's triangles, a row and a column.
        chain = 6 * self.size + 64
        error = _EPSILON * (chain * (self._magnitude + 3 * sizes) + len(self.keys) * paid)
        self.value = value - error

    def set_pool(self, keys: Ints, multipliers: Floats) -> None:
        """Go back to an earlier pool."""
        self.keys, self.multipliers = keys, multipliers.copy()
        self.sides = sides_of(keys, self.size)

    def keep(self, kept: Ints) -> None:
        """Shrink the pool to some of its triangles."""
        self.keys, self.sides = self.keys[kept], self.sides.take(kept, axis=0)
        self.multipliers = self.multipliers[kept]

    def add(self, keys: Ints) -> None:
        """Add the triangles that are new, with multipliers of zero, while there is room."""
        keys = np.sort(keys)
        slots = np.searchsorted(self.keys, keys)
        new = np.flatnonzero(np.append(self.keys, -1)[slots] != keys)[: MAX_POOL - len(self.keys)]
        slots = slots[new]
        self.set_pool(np.insert(self.keys, slots, keys[new]), np.insert(self.multipliers, slots, 0))

    def grow(self, x: Floats, *, worst_only: bool) -> Iterator[int]:
        """Add triangles that `x` violates."""
        slice_rows = max(1, _CHECKS_PER_SLICE // self.size**2)
        found = np.empty(_MAX_FOUND, np.int64)
        for first in range(0, self.size, slice_rows):
            last = min(self.size, first + slice_rows)
            self.add(found[: find_violated(x, first, last, worst_only, found)])
            yield 60 + len(self.keys) // 25 + (last - first) * self.size**2 // 10_000

    def peg(
        self, limit: int, *, ordinary: bool = True, improved: bool = True, closure: bool = True
    ) -> Iterator[int]:
        """Peg pairs that stand the same way in every order that costs `limit` or less."""
        free = ~(self.above | self.above.T)
        penalty = np.maximum(self.reduced - self.reduced.T, 0) * free
        room = (limit - self.value + abs(limit) * _EPSILON) * (1 + 1e-9)
        ruled_out = penalty > room if ordinary else np.zeros_like(free)
        if improved and (self.above.any() or not ordinary):
            yield from spread_penalties(self.above, penalty)
            ruled_out = (penalty > room) & free
            np.fill_diagonal(ruled_out, False)
        self.above |= ruled_out.T
        if closure:
            close_transitively(self.above)
        yield 40 + self.size**2 // 100 + self.size**3 // 50_000


class Decisions(NamedTuple):
    """How a relaxation had decided and pegged the pairs at one moment."""

    x: Floats
    above: Bools
    pegged_share: float

    @classmethod
    def of(cls, relaxation: "Relaxation | Decisions") -> "Decisions":
        """Copy them from a relaxation that may go on."""
        if isinstance(relaxation, Decisions):
            return relaxation
        return cls(relaxation.x.copy(), relaxation.above.copy(), relaxation.pegged_share)
