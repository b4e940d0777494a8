"""The net arcs of a problem, between items that are numbered by the tie rule."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from lopviz.problems.arrays import Bools, Ints, positions_of
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.exact.graph import Graph, strong_components

_SLICE_ARCS = 100_000


@dataclass(frozen=True, eq=False)
class NetGraph:
    """Arcs sorted by tail. Those that point up an order are its cost beyond the unavoidable."""

    size: int
    tails: Ints
    heads: Ints
    units: Ints

    @classmethod
    def of(cls, problem: RankingProblem, priority: Ints) -> Self:
        """Keep what one side of each pair has over the other. Item `priority[i]` becomes i."""
        arcs, numbers = problem.arcs, positions_of(priority)
        net = problem.units.encode(arcs.weights) - problem.units.encode(arcs.opposite)
        kept = (net > 0) | ((net < 0) & (arcs.opposite == 0))
        tails, heads, net = numbers[arcs.tails[kept]], numbers[arcs.heads[kept]], net[kept]
        return cls.sorting(
            problem.size, np.where(net > 0, tails, heads), np.where(net > 0, heads, tails), abs(net)
        )

    @classmethod
    def sorting(cls, size: int, tails: Ints, heads: Ints, units: Ints) -> Self:
        """Build from arcs in any order."""
        # numpy sorts 16-bit keys by radix, in linear time.
        by_tail = np.argsort(tails.astype(np.uint16) if size <= 2**16 else tails, kind="stable")
        return cls(size, tails[by_tail], heads[by_tail], units[by_tail])

    @cached_property
    def starts(self) -> Ints:
        """The arcs that leave item u are those from `starts[u]` up to `starts[u + 1]`."""
        return np.searchsorted(self.tails, np.arange(self.size + 1, dtype=np.int32))

    @cached_property
    def both_ways(self) -> "NetGraph":
        """Each arc and its reverse, which has the negated weight."""
        return self.sorting(
            self.size,
            np.concatenate([self.tails, self.heads]),
            np.concatenate([self.heads, self.tails]),
            np.concatenate([self.units, -self.units]),
        )

    @cached_property
    def components(self) -> Ints:
        """For each item, the first of those that share a cycle with it, itself included."""
        tails, heads = self.tails.astype(np.int64), self.heads.astype(np.int64)
        labels = strong_components(Graph(self.size, tails, heads, self.units))
        # Those labels depend on the sequence of the arcs, and so on that of a file's rows.
        return np.unique(labels, return_index=True)[1][labels]

    @cached_property
    def on_no_cycle(self) -> Bools:
        """The arcs between components, which every optimal order agrees with."""
        return self.components[self.tails] != self.components[self.heads]

    def only(self, kept: Bools) -> "NetGraph":
        """Drop the arcs that are not marked."""
        return NetGraph(self.size, self.tails[kept], self.heads[kept], self.units[kept])

    def slices(self, first: int = 0) -> Iterator[tuple[int, int]]:
        """Cut the numbers from `first` up to `size` into runs that a kernel gets through soon."""
        step = 1 + _SLICE_ARCS * self.size // (self.size + len(self.units) + 1)
        return ((start, min(start + step, self.size)) for start in range(first, self.size, step))

    def matrix(self) -> Ints:
        """Build the dense matrix w − wᵀ."""
        net = np.zeros((self.size, self.size), np.int64)
        net[self.tails, self.heads], net[self.heads, self.tails] = self.units, -self.units
        return net

    def cost(self, positions: Ints) -> int:
        """Add up the arcs that point up, given each item's position."""
        return int(self.units[positions[self.tails] > positions[self.heads]].sum())

    def split(self, labels: Ints) -> Iterator[tuple[Ints, "NetGraph"]]:
        """Give each group of two or more items with one label and its graph, smallest first."""
        sizes = np.bincount(labels)
        members, ends = np.argsort(labels, kind="stable"), np.cumsum(sizes)
        local = positions_of(members) - (ends - sizes)[labels].astype(np.int32)
        inner = np.flatnonzero(labels[self.tails] == labels[self.heads])
        inner = inner[np.argsort(labels[self.tails[inner]], kind="stable")]
        bounds = np.searchsorted(labels[self.tails[inner]], np.arange(len(sizes) + 1))
        for label in np.argsort(sizes, kind="stable")[np.count_nonzero(sizes < 2) :]:
            arcs, size = inner[bounds[label] : bounds[label + 1]], int(sizes[label])
            yield (
                members[ends[label] - size : ends[label]],
                NetGraph(size, local[self.tails[arcs]], local[self.heads[arcs]], self.units[arcs]),
            )
