"""Exact reductions of a dense matrix: twins are merged, and pairs are fixed by dominance.

Both keep some optimal order but not every one, so what they fix is never shown as pegged.

Twins have equal rows. Each is as well off beside the best placed of them, so they can be one item.

Let an order have v above u, with the set S between them. Lifting u to just above v gains
net[u, v] + Σ net[u, k] over S, and dropping v to just below u gains net[u, v] − Σ net[v, k]. If a
weighted mean of the two gains is at least 0 whatever S is, then u dominates v. In an optimal order
both moves would be ties. If u has the lower number, one of them leaves fewer pairs out of numerical
order. So the optimal orders with the fewest such pairs all have u above v. Each pair so fixed
keeps items out of S for other pairs.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lopviz.problems.arrays import Bools, Ints, positions_of
from lopviz.solvers.ordering.graph import matrix_components
from lopviz.solvers.runtime.compiling import kernel

_SHARES = 60
"""The mean gives the two gains whole shares of this, which has many divisors."""
_MAX_PASSES = 6
_WORTH_A_PASS = 0.05
"""The share of the free pairs that a pass must fix, for another to follow."""
_ENTRIES_PER_SLICE = 30_000_000
_ENTRIES_PER_WORK = 2_500


class ReducedMatrix(NamedTuple):
    """A matrix w − wᵀ of merged items. An order of them that keeps the fixed pairs is optimal."""

    net: Ints
    fixed: Bools
    """Marks pairs i < j that have i above j."""
    merged_into: Ints
    """The number of each original item."""

    @property
    def arcs_left(self) -> int:
        """The arcs on pairs that are not fixed."""
        return int(np.count_nonzero(np.triu((self.net != 0) & ~self.fixed)))

    def lift(self, order: Ints) -> Ints:
        """Give the order of the original items, which costs the same."""
        return np.argsort(positions_of(order)[self.merged_into], kind="stable")


def reduce_matrix(net: Ints, order: Ints) -> Generator[int, None, ReducedMatrix]:
    """Merge twins, fix dominated pairs, and split again. Yield the work done.

    The rows of `net` are the items of `order`. The better that order, the more pairs are fixed.
    """
    net, merged_into = _merge_twins(net)
    yield 50 + net.size // 100
    fixed = yield from _fix_dominated(net)
    # An arc against a fixed pair costs the same in all orders that are left, and closes no cycle.
    labels = matrix_components((net > 0) & ~fixed.T | fixed)
    if labels.any():
        by_label = np.argsort(labels, kind="stable")
        fixed |= labels[:, None] < labels
        net, fixed = net[by_label].take(by_label, axis=1), fixed[by_label].take(by_label, axis=1)
        merged_into = positions_of(by_label)[merged_into]
    yield 50 + net.size // 80
    return ReducedMatrix(net, fixed, merged_into[positions_of(order)])


def _merge_twins(net: Ints) -> tuple[Ints, Ints]:
    """Merge equal rows into the first of them. Give the matrix, and each row's new number."""
    numbers: dict[bytes, int] = {}
    merged_into = np.array([numbers.setdefault(row.tobytes(), len(numbers)) for row in net])
    if len(numbers) < len(net):
        _, firsts, counts = np.unique(merged_into, return_index=True, return_counts=True)
        net = net[firsts].take(firsts, axis=1) * counts * counts[:, None]
    return net, merged_into


class _Pass(NamedTuple):
    """The state of a pass over all pairs."""

    low: NDArray[np.int32]
    high: NDArray[np.int32]
    """The matrix, scaled so that no sum overflows, and rounded down and up."""
    above: NDArray[np.uint8]
    """Whether the row's item is fixed above the column's. An item counts as above itself."""
    below: NDArray[np.uint8]
    """The transpose of that, as it was before the pass."""
    firsts: Ints
    ends: Ints
    """For each item, the range outside which all items were fixed against it before the pass."""


@kernel
def _dominates(state: _Pass, upper: int, lower: int) -> tuple[bool, int]:
    """Look for shares that make the least mean gain 0 or more. Give the entries read too.

    That gain is concave in the share, so Newton's method never steps past its first root.
    """
    first, end = np.uint64(state.firsts[lower]), np.uint64(state.ends[upper])
    lifted, dropped = state.low[upper], state.high[lower]
    under, over = state.above[upper], state.below[lower]
    share, direction, read = _SHARES // 2, 0, 0
    while 0 < share < _SHARES:
        gain, slope = np.int32(_SHARES * lifted[lower]), np.int32(0)
        for item in range(first, end):
            both = np.int32(lifted[item] + dropped[item])
            term = np.int32(np.int32(share) * both - _SHARES * dropped[item])
            # Masks in place of branches let the loop vectorise.
            counts = np.int32((term >> 31) & (np.int32(under[item] | over[item]) - 1))
            gain, slope = np.int32(gain + (term & counts)), np.int32(slope + (both & counts))
        read += 60 + max(0, state.ends[upper] - state.firsts[lower])
        if gain >= 0:
            return True, read
        if slope == 0 or slope * direction < 0:
            break
        direction = 1 if slope > 0 else -1
        share -= direction * int(gain // abs(slope))
    return False, read


@kernel
def _fix_rows(state: _Pass, end: int) -> tuple[int, int]:
    """Fix pairs in rows from `end` upwards, closed transitively. Give the last row, and entries."""
    above, size, read = state.above, len(state.above), 0
    while end > 0 and read < _ENTRIES_PER_SLICE:
        end -= 1
        row = above[end]
        for lower in range(end + 1, state.ends[end]):
            fixed = state.below[lower, end] == 1
            if not row[lower] and state.low[end, lower] >= 0:
                fixed, entries = _dominates(state, end, lower)
                read += entries
            if fixed:
                implied = above[lower]
                for item in range(np.uint64(lower), np.uint64(state.ends[end])):
                    row[item] |= implied[item]
        read += 20 * size
    return end, read


def _fix_dominated(net: Ints) -> Generator[int, None, Bools]:
    """Mark pairs i < j with i above j in one and the same optimal order."""
    size = len(net)
    scale = int(np.abs(net).max(initial=0)) // (2**30 // (_SHARES * (size + 1))) + 1
    low = (net // scale if scale > 1 else net).astype(np.int32)
    high = np.ascontiguousarray(-low.T) if scale > 1 else low
    above, free = np.eye(size, dtype=np.uint8), size * (size - 1) // 2
    for _ in range(_MAX_PASSES):
        below = np.ascontiguousarray(above.T)
        state, end = (
            _Pass(low, high, above, below, *free_ranges((above | below).view(np.bool_))),
            size,
        )
        while end > 0:
            end, read = _fix_rows(state, end)
            yield 50 + read // _ENTRIES_PER_WORK
        before, free = free, size * (size + 1) // 2 - int(np.count_nonzero(above))
        if before - free <= _WORTH_A_PASS * before:
            break
    np.fill_diagonal(above, 0)
    return above.view(np.bool_)


def free_ranges(fixed: Bools) -> tuple[Ints, Ints]:
    """Give for each item the least range that holds it and all items not fixed against it."""
    free = ~fixed
    np.fill_diagonal(free, True)
    return free.argmax(axis=1), len(free) - free[:, ::-1].argmax(axis=1)
