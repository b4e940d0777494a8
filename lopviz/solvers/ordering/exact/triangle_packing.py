"""A lower bound for a dense component of any size: a packing of its cycles of three.

Each triangle takes an equal amount from its three arcs, and no arc gives more than its weight.
Every order turns an arc of every triangle, so it costs at least the sum of the amounts. Only what
each arc has left is stored, in one matrix. No single triangle can so be taken out again, but all
can shrink by the same share. The room that this frees is packed anew, where it is widest.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from lopviz.problems.arrays import Ints
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.rng import Rng, new_rng, uniform

_WEIGHT_BITS = 30
_WINDOW = 128
_ENTRIES_PER_SLICE = 200_000
_PASSES_PER_ROUND = 2
_NEARBY = 0.4
"""The share of windows that lie between the ends of their arc, as most cycles do in real data."""
_ARCS_PER_WORK = 6


@kernel
def _pack_rows(left: NDArray[np.int32], first: int, last: int, rng: Rng) -> tuple[int, int]:
    """Give each arc that points up from some items the widest triangle within a random window.

    Give the amount packed, and the arcs tried.
    """
    packed, tried = 0, 0
    for lower in range(first, last):
        other = left[lower]
        for upper in range(lower):
            if other[upper] <= 0:
                continue
            one, tried = left[upper], tried + 1
            top, bottom = (upper, lower) if uniform(rng) < _NEARBY else (0, len(left))
            start = top - _WINDOW + int(uniform(rng) * (bottom - top + _WINDOW))
            start = max(0, min(start, len(left) - _WINDOW))
            window, widest = (
                (np.uint64(start), np.uint64(min(start + _WINDOW, len(left)))),
                np.int32(0),
            )
            for third in range(window[0], window[1]):
                widest = max(widest, min(one[third], np.int32(-other[third])))
            if widest > 0:
                while min(one[start], -other[start]) < widest:
                    start += 1
                amount = min(widest, other[upper])
                for tail, head in ((upper, start), (start, lower), (lower, upper)):
                    left[tail, head] -= amount
                    left[head, tail] += amount
                packed += int(amount)
    return packed, tried


class TrianglePacking:
    """A packing in a matrix w − wᵀ. It works best if `order` is a good one."""

    def __init__(self, net: Ints, order: Ints) -> None:
        self._net, self._order, self._rng = net, order, new_rng(0)
        self._shift = _WEIGHT_BITS - int(net.max()).bit_length()
        self._left = np.zeros(net.shape, np.int32)
        self._packed = self._rounds = 0
        height = max(1, _ENTRIES_PER_SLICE // len(net))
        self._slices = [
            slice(top, min(top + height, len(net))) for top in range(0, len(net), height)
        ]

    @property
    def bound(self) -> int:
        """No order costs less than this."""
        return -(-self._packed >> self._shift) if self._shift > 0 else self._packed << -self._shift

    def run_round(self) -> Iterator[int]:
        """Shrink all triangles, and pack the room. Yield the work of each slice."""
        yield from self._shrink(min(self._rounds, 1) + (self._rounds // 4).bit_length())
        for _ in range(_PASSES_PER_ROUND):
            for rows in self._slices:
                packed, tried = _pack_rows(self._left, rows.start, rows.stop, self._rng)
                self._packed += packed
                yield 20 + tried // _ARCS_PER_WORK + (rows.stop - rows.start) * rows.stop // 500
        self._rounds += 1

    def _shrink(self, bits: int) -> Iterator[int]:
        """Give back 2^−bits of what each arc has given. All rounding is against the bound."""
        self._packed -= -(-self._packed >> bits)
        for rows in self._slices:
            net, left = self._net[self._order[rows]].take(self._order, axis=1), self._left[rows]
            weights = np.abs(net).astype(np.int64)
            weights = weights << self._shift if self._shift > 0 else weights >> -self._shift
            left += (np.sign(net) * (weights - np.abs(left) >> bits)).astype(np.int32)
            yield 20 + net.size // 150
