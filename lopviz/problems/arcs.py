"""Weighted arcs between numbered items, in memory linear in the arcs."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from lopviz.errors import InputError
from lopviz.problems.arrays import BLOCK, Floats, Ints, blocks_of, frozen

MAX_WEIGHT = 1e100


@dataclass(frozen=True, eq=False)
class Arcs:
    """Arcs sorted by tail and then head, with no loop, no repeat and no weight of zero.

    The weight of the arc from u to v is the evidence that u belongs above v.
    """

    size: int
    tails: Ints
    heads: Ints
    weights: Floats

    @classmethod
    def summed(cls, size: int, tails: ArrayLike, heads: ArrayLike, weights: ArrayLike) -> Self:
        """Build from arcs in any order. Parallel arcs add up and loops are dropped."""
        keys = np.asarray(tails, np.int64) * size + np.asarray(heads, np.int64)
        keys, slots = np.unique(keys, return_inverse=True)
        sums = np.bincount(slots, np.asarray(weights, np.float64), len(keys)).astype(np.float64)
        tail, head = np.divmod(keys, max(size, 1))
        keep = (tail != head) & (sums != 0)
        return cls._checked(size, tail[keep], head[keep], sums[keep])

    @classmethod
    def from_matrix(cls, matrix: ArrayLike) -> Self:
        """Build from a square matrix whose rows beat its columns. The diagonal is ignored."""
        square = np.asarray(matrix)
        size = len(square)
        count = np.count_nonzero(square) - np.count_nonzero(square.diagonal())
        tails, heads, weights = (
            np.empty(count, np.int32),
            np.empty(count, np.int32),
            np.empty(count),
        )
        filled, height = 0, max(1, BLOCK // max(size, 1))
        for top in range(0, size, height):
            present = square[top : top + height] != 0
            np.fill_diagonal(present[:, top:], False)
            rows, columns = np.nonzero(present)
            part = slice(filled, filled := filled + len(rows))
            tails[part], heads[part] = rows + top, columns
            weights[part] = square[top : top + height][present]
        return cls._checked(size, tails, heads, weights)

    @classmethod
    def _checked(cls, size: int, tails: Ints, heads: Ints, weights: Floats) -> Self:
        bad = np.flatnonzero(~((weights <= MAX_WEIGHT) & (weights >= -MAX_WEIGHT)))
        if len(bad):
            raise InputError(
                f"the weight of item {tails[bad[0]] + 1} over item {heads[bad[0]] + 1} is "
                f"{weights[bad[0]]}: give a finite number of at most {MAX_WEIGHT:g}"
            )
        return cls(
            size,
            frozen(np.asarray(tails, np.int32)),
            frozen(np.asarray(heads, np.int32)),
            frozen(weights),
        )

    def overwritten(self, tails: Ints, heads: Ints, weight: float) -> Self:
        """Give some distinct pairs, sorted as arcs are, one weight in place of what they had."""
        keys = self.tails.astype(np.int64) * self.size + self.heads
        wanted = tails.astype(np.int64) * self.size + heads
        slots = np.searchsorted(keys, wanted)
        new = np.append(keys, -1)[slots] != wanted
        weights = self.weights.copy()
        weights[slots[~new]] = weight
        return type(self)(
            self.size,
            frozen(np.insert(self.tails, slots[new], tails[new])),
            frozen(np.insert(self.heads, slots[new], heads[new])),
            frozen(np.insert(weights, slots[new], weight)),
        )

    def __len__(self) -> int:
        return len(self.weights)

    def blocks(self) -> Iterator[slice]:
        """Cut the arcs into stretches."""
        return blocks_of(len(self))

    @cached_property
    def starts(self) -> Ints:
        """The arcs that leave item u are those from `starts[u]` up to `starts[u + 1]`."""
        return frozen(np.searchsorted(self.tails, np.arange(self.size + 1, dtype=np.int32)))

    @cached_property
    def opposite(self) -> Floats:
        """For each arc, the weight of the arc that runs the other way, or 0."""
        opposite = np.empty(len(self))
        for block, weights in self.opposite_in_blocks():
            opposite[block] = weights
        return frozen(opposite)

    def opposite_in_blocks(self) -> Iterator[tuple[slice, Floats]]:
        """Give `opposite` a block at a time, without keeping it."""
        if self.size**2 <= 4 * len(self):
            narrow = all(
                np.array_equal(self.weights[block], _single(self.weights[block]))
                for block in self.blocks()
            )
            square = self.matrix(np.float32 if narrow else np.float64)
            for block in self.blocks():
                yield block, square[self.heads[block], self.tails[block]].astype(np.float64)
            return
        keys = self.tails.astype(np.int64) * self.size + self.heads
        # Looking up sorted keys is many times quicker, and in large data few arcs have an opposite.
        turned = np.sort(self.heads.astype(np.int64) * self.size + self.tails)
        for block in self.blocks():
            own, opposite = keys[block], np.zeros(len(keys[block]))
            paired = turned[np.minimum(np.searchsorted(turned, own), len(keys) - 1)] == own
            tails, heads = np.divmod(own[paired], self.size)
            opposite[paired] = self.weights[np.searchsorted(keys, heads * self.size + tails)]
            yield block, opposite

    def weight(self, tail: int, head: int) -> float:
        """Give the weight of one arc, or 0 where there is none."""
        start, end = self.starts[tail], self.starts[tail + 1]
        slot = start + np.searchsorted(self.heads[start:end], head)
        return float(self.weights[slot]) if slot < end and self.heads[slot] == head else 0.0

    def results_of(self, item: int) -> tuple[Floats, Floats]:
        """Give what an item won against each item, and what it lost."""
        leaving, entering = slice(self.starts[item], self.starts[item + 1]), self.heads == item
        won, lost = np.zeros((2, self.size))
        won[self.heads[leaving]] = self.weights[leaving]
        lost[self.tails[entering]] = self.weights[entering]
        return won, lost

    def matrix(self, dtype: DTypeLike = np.float64) -> Floats:
        """Build the dense matrix."""
        square = np.zeros((self.size, self.size), dtype)
        for block in self.blocks():
            square[self.tails[block], self.heads[block]] = self.weights[block]
        return square


def _single(weights: Floats) -> Floats:
    with np.errstate(over="ignore"):
        return weights.astype(np.float32)
