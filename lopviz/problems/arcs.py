"""Weighted arcs between numbered items, in memory linear in the arcs."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from lopviz.errors import InputError
from lopviz.problems.arrays import Floats, Ints, frozen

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
        present = square != 0
        np.fill_diagonal(present, False)
        tails, heads = np.nonzero(present)
        return cls._checked(len(square), tails, heads, square[present].astype(np.float64))

    @classmethod
    def _checked(cls, size: int, tails: Ints, heads: Ints, weights: Floats) -> Self:
        bad = np.flatnonzero(~(np.abs(weights) <= MAX_WEIGHT))
        if len(bad):
            raise InputError(
                f"the weight of item {tails[bad[0]] + 1} over item {heads[bad[0]] + 1} is "
                f"{weights[bad[0]]}: give a finite number of at most {MAX_WEIGHT:g}"
            )
        return cls(
            size, frozen(tails.astype(np.int32)), frozen(heads.astype(np.int32)), frozen(weights)
        )

    def __len__(self) -> int:
        return len(self.weights)

    @cached_property
    def starts(self) -> Ints:
        """The arcs that leave item u are those from `starts[u]` up to `starts[u + 1]`."""
        return frozen(np.searchsorted(self.tails, np.arange(self.size + 1, dtype=np.int32)))

    @cached_property
    def opposite(self) -> Floats:
        """For each arc, the weight of the arc that runs the other way, or 0."""
        if not len(self):
            return self.weights
        if self.size**2 <= 8 * len(self):
            return frozen(self.matrix()[self.heads, self.tails])
        keys = self.tails.astype(np.int64) * self.size + self.heads
        wanted = self.heads.astype(np.int64) * self.size + self.tails
        slots = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        return frozen(np.where(keys[slots] == wanted, self.weights[slots], 0.0))

    def weight(self, tail: int, head: int) -> float:
        """Give the weight of one arc, or 0 where there is none."""
        start, end = self.starts[tail], self.starts[tail + 1]
        slot = start + np.searchsorted(self.heads[start:end], head)
        return float(self.weights[slot]) if slot < end and self.heads[slot] == head else 0.0

    def matrix(self) -> Floats:
        """Build the dense matrix."""
        square = np.zeros((self.size, self.size))
        square[self.tails, self.heads] = self.weights
        return square
