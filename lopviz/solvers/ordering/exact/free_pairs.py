"""The program over the pairs that the reductions leave free, and the search for its violated rows.

A variable is 1 where its pair stands against the items' numbers. Any cycle has such a pair.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.solvers.ordering.exact.dominance import free_ranges
from lopviz.solvers.ordering.exact.linear_program import Rows
from lopviz.solvers.ordering.exact.odd_cycles import FRACTIONAL, odd_cycle_cuts
from lopviz.solvers.runtime.compiling import kernel

_ONE = 1_024
"""Solutions are searched in whole shares of this."""
_VIOLATION, _MAX_RUNG_SLACK = 4, 400
_NOISE_BITS = 18
_MAX_TRIANGLES, _MAX_WEDGES = 60_000, 100_000


class _Square(NamedTuple):
    """A solution as a matrix: how far the row's item stands above the column's."""

    above: NDArray[np.int16]
    firsts: Ints
    ends: Ints
    """For each item, the range outside which all items are fixed against it."""


@kernel
def _worst_thirds(square: _Square, noise: NDArray[np.int32], triangles: Ints) -> None:
    """Complete each pair to its most violated triangle, or else with −1.

    Noise breaks the ties. Were they all to fall on the same few items, those items' pairs would
    be used up at once, and the bound would take many times the rounds.
    """
    above, firsts, ends = square
    for index in range(len(triangles)):
        upper, lower = triangles[index, 0], triangles[index, 2]
        first, end = np.uint64(firsts[upper]), np.uint64(ends[lower])
        one, other, ties = above[upper], above[lower], noise[index % len(above) :]
        worst = np.int32(-(2**31))
        for item in range(first, end):
            worst = max(worst, np.int32(((one[item] - other[item]) << _NOISE_BITS) + ties[item]))
        triangles[index, 1] = -1
        if (worst >> _NOISE_BITS) + other[upper] > _ONE + _VIOLATION:
            for item in range(first, end):
                if ((one[item] - other[item]) << _NOISE_BITS) + ties[item] == worst:
                    triangles[index, 1] = item
                    break


class FreePairs:
    """The pairs i < j of a matrix that are not `fixed` with i above j, as variables."""

    def __init__(self, net: Ints, fixed: Bools, rng: np.random.Generator) -> None:
        self._rng, size = rng, len(net)
        self._uppers, self._lowers = pairs = np.nonzero(np.triu(~fixed, 1))
        self.costs: Ints = net[pairs]
        self.constant = -int(np.triu(np.minimum(net, 0)).sum())
        self._columns = np.full((size, size), -1, np.int32)
        self._columns[pairs] = self._columns[pairs[::-1]] = np.arange(len(self.costs))
        above = np.triu(np.full((size, size), _ONE, np.int16), 1)
        np.fill_diagonal(above, _ONE // 2)
        self._square = _Square(above, *free_ranges(fixed | fixed.T))

    def _as_square(self, x: Floats) -> NDArray[np.int16]:
        above, shares = self._square.above, np.rint(x * _ONE).astype(np.int16)
        above[self._lowers, self._uppers], above[self._uppers, self._lowers] = shares, _ONE - shares
        return above

    def order_near(self, x: Floats) -> Ints:
        """Sort the items by how many they stand above. If `x` is an order, that is the one."""
        size = len(self._columns)
        drops = np.bincount(self._uppers, x, size) - np.bincount(self._lowers, x, size)
        return np.argsort(np.arange(size) + drops, kind="stable")

    def _rows(self, cycles: Ints) -> Rows:
        """Write that each row of three items cannot stand one above the next all the way round."""
        following = np.roll(cycles, -1, axis=1)
        columns, forward = self._columns[cycles, following], cycles < following
        free = columns >= 0
        values = np.where(forward, 1, -1)[free]
        return Rows(free.sum(axis=1), columns[free].astype(np.int64), values, forward.sum(1) - 2)

    def violated_triangles(self, x: Floats) -> tuple[Rows, int]:
        """Find the worst triangle on each turned pair. Give them, and the work done."""
        size, turned = len(self._as_square(x)), np.flatnonzero(x * _ONE > _VIOLATION)
        if len(turned) > _MAX_TRIANGLES:
            turned = np.sort(self._rng.choice(turned, _MAX_TRIANGLES, replace=False))
        triangles = np.stack([self._uppers[turned], turned, self._lowers[turned]], axis=1)
        noise = self._rng.integers(2**_NOISE_BITS, size=2 * size, dtype=np.int32)
        _worst_thirds(self._square, noise, triangles)
        work = 100 + len(x) // 80 + len(turned) * (size + 300) // 3_000
        return self._rows(triangles[triangles[:, 1] >= 0]), work

    def violated_ladders(self, x: Floats) -> tuple[Rows, int]:
        """Find Möbius ladders of nearly tight triangles. Give them, and the work done."""
        above, (middle, one, other) = self._as_square(x), self._wedges(x)
        sides = np.stack([above[middle, one], above[one, other], above[other, middle]])
        total, distances = sides.sum(axis=0), np.minimum(sides, _ONE - sides)
        slack = np.minimum(total - _ONE, 2 * _ONE - total) + distances[1]
        kept = (slack < _MAX_RUNG_SLACK) & (distances[1] == distances.min(axis=0))
        triples = np.stack([middle[kept], one[kept], other[kept]], axis=1)
        cycles = np.where(2 * total[kept, None] > 3 * _ONE, triples, triples[:, ::-1])
        cuts, work = odd_cycle_cuts(self._rows(cycles), x, self._rng)
        return cuts, work + len(middle) // 8

    def _wedges(self, x: Floats) -> tuple[Ints, Ints, Ints]:
        """List each two fractional pairs that share an item, as that item and the two others."""
        pairs = np.flatnonzero(np.minimum(x, 1 - x) > FRACTIONAL)
        middles = np.append(self._uppers[pairs], self._lowers[pairs])
        ends = np.append(self._lowers[pairs], self._uppers[pairs])
        slots = np.lexsort((self._rng.random(len(ends)), middles))
        middles, ends = middles[slots], ends[slots]
        later = np.searchsorted(middles, middles, "right") - np.arange(len(ends)) - 1
        if later.sum() > _MAX_WEDGES:
            later = np.minimum(later, _MAX_WEDGES // len(later))
        ones = np.repeat(np.arange(len(ends)), later)
        others = ones + 1 + np.arange(len(ones)) - np.repeat(np.cumsum(later) - later, later)
        return middles[ones], ends[ones], ends[others]
