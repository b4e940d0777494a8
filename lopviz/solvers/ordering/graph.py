"""The net graph: an arc for each pair that is not even, from its winner to its loser."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from lopviz.problems.arrays import Bools, Ints, positions_of
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.runtime.compiling import kernel


@kernel
def _tarjan(starts: Ints, heads: Ints, scratch: Ints, component: Ints) -> None:
    """Number the strong components as they are finished: Tarjan's method, without recursion."""
    found_at, low, next_arc, path, waiting = (
        scratch[0], scratch[1], scratch[2], scratch[3], scratch[4]
    )  # fmt: skip
    found = finished = waiting_count = 0
    for root in range(len(component) - 1, -1, -1):
        path[0], depth = root, 1 if found_at[root] == 0 else 0
        while depth > 0:
            item = path[depth - 1]
            if found_at[item] == 0:
                found += 1
                found_at[item] = low[item] = found
                next_arc[item], waiting[waiting_count] = starts[item], item
                waiting_count += 1
            if next_arc[item] < starts[item + 1]:
                head = heads[next_arc[item]]
                if found_at[head] == 0:
                    path[depth] = head
                    depth += 1
                    continue
                if component[head] < 0:
                    low[item] = min(low[item], low[head])
                next_arc[item] += 1
                continue
            depth -= 1
            if low[item] == found_at[item]:
                while component[item] < 0:
                    waiting_count -= 1
                    component[waiting[waiting_count]] = finished
                finished += 1


def strong_components(starts: Ints, heads: Ints) -> Ints:
    """Give each item's component. No arc leads to a component with a lower number."""
    size = len(starts) - 1
    component, scratch = np.full(size, -1, np.int64), np.zeros((5, size), np.int64)
    _tarjan(starts, heads.astype(np.int64, copy=False), scratch, component)
    return component.max(initial=0) - component


def matrix_components(arcs: Bools) -> Ints:
    """Do the same for a square matrix that marks the arcs."""
    heads = np.broadcast_to(np.arange(len(arcs)), arcs.shape)[arcs]
    return strong_components(np.append(0, np.cumsum(np.count_nonzero(arcs, axis=1))), heads)


@dataclass(frozen=True, eq=False)
class Graph:
    """A digraph, sorted by tail. Arcs that point up an order are its avoidable cost."""

    size: int
    tails: Ints
    heads: Ints
    weights: Ints

    @classmethod
    def of(cls, size: int, tails: Ints, heads: Ints, weights: Ints) -> Self:
        """Sort arcs by both ends, in 64 bits, so that their given order has no say in a run."""
        tails, heads = tails.astype(np.int64), heads.astype(np.int64)
        by_ends = np.argsort(tails * size + heads)
        return cls(size, tails[by_ends], heads[by_ends], weights[by_ends].astype(np.int64))

    @classmethod
    def by_tail(cls, size: int, tails: Ints, heads: Ints, weights: Ints) -> Self:
        """Sort arcs by tail alone, which is quicker, and keep their types."""
        if size <= 2**16:  # numpy sorts 16-bit keys by radix, in linear time.
            slots = np.argsort(tails.astype(np.uint16), kind="stable")
        else:  # Sorting packed keys is many times quicker than a stable argsort.
            slots = np.sort(tails.astype(np.int64) << 32 | np.arange(len(tails))) & (2**32 - 1)
        return cls(size, tails[slots], heads[slots], weights[slots])

    @classmethod
    def of_matrix(cls, net: Ints) -> Self:
        """List the positive entries of a matrix w − wᵀ."""
        tails, heads = np.divmod(np.flatnonzero(net > 0), len(net))
        return cls(len(net), tails, heads, net[tails, heads].astype(np.int64))

    @cached_property
    def starts(self) -> Ints:
        """The arcs that leave item u are those from `starts[u]` up to `starts[u + 1]`."""
        return np.searchsorted(self.tails, np.arange(self.size + 1, dtype=self.tails.dtype))

    @cached_property
    def both_ways(self) -> "Graph":
        """Each arc and its reverse, which has the negated weight."""
        return self.by_tail(
            self.size,
            np.concatenate([self.tails, self.heads]),
            np.concatenate([self.heads, self.tails]),
            np.concatenate([self.weights, -self.weights]),
        )

    @cached_property
    def components(self) -> Ints:
        """Each item's strong component. No arc leads to one with a lower number."""
        return strong_components(self.starts, self.heads)

    @cached_property
    def on_no_cycle(self) -> Bools:
        """The arcs between components, which every optimal order agrees with."""
        return self.components[self.tails] != self.components[self.heads]

    @cached_property
    def by_record(self) -> Ints:
        """The items by weight won less weight lost, highest first, and then by number."""
        won, lost = (
            np.bincount(ends, self.weights, self.size) for ends in (self.tails, self.heads)
        )
        return np.argsort(lost - won, kind="stable")

    def only(self, kept: Bools) -> "Graph":
        """Keep some of the arcs."""
        return Graph(self.size, self.tails[kept], self.heads[kept], self.weights[kept])

    def upsets_at(self, positions: Ints) -> Bools:
        """Flag the arcs that point up, given each item's position."""
        return positions[self.tails] > positions[self.heads]

    def cost_at(self, positions: Ints) -> int:
        """Add up the arcs that point up, given each item's position."""
        return int(self.weights[self.upsets_at(positions)].sum())

    def matrix(self, order: Ints | None = None) -> Ints:
        """Build w − wᵀ, with rows and columns in an order, or else by number."""
        positions = np.arange(self.size) if order is None else positions_of(order)
        rows, columns = positions[self.tails], positions[self.heads]
        net = np.zeros((self.size, self.size), np.int64)
        net[rows, columns], net[columns, rows] = self.weights, -self.weights
        return net

    def groups(self, labels: Ints) -> Iterator[tuple[Ints, "Graph"]]:
        """Give each group of two or more items with one label and its graph, smallest first."""
        sizes = np.bincount(labels)
        members, ends = np.argsort(labels, kind="stable"), np.cumsum(sizes)
        local = (positions_of(members) - (ends - sizes)[labels]).astype(self.tails.dtype)
        inner = np.flatnonzero(labels[self.tails] == labels[self.heads])
        inner = inner[np.argsort(labels[self.tails[inner]], kind="stable")]
        bounds = np.searchsorted(labels[self.tails[inner]], np.arange(len(sizes) + 1))
        for label in np.argsort(sizes, kind="stable")[np.count_nonzero(sizes < 2) :]:
            arcs, size = inner[bounds[label] : bounds[label + 1]], int(sizes[label])
            yield (
                members[ends[label] - size : ends[label]],
                Graph(size, local[self.tails[arcs]], local[self.heads[arcs]], self.weights[arcs]),
            )


class Neighbours(NamedTuple):
    """Each item's arcs of both directions, from `starts[item]` up to `starts[item + 1]`."""

    starts: Ints
    others: Ints
    net: NDArray[Any]
    """Positive where the item belongs above the other."""

    @classmethod
    def of(cls, graph: Graph, weights: NDArray[Any]) -> Self:
        """List the arcs to which `weights` gives any weight, in arrays of their own."""
        links = replace(graph, weights=weights).only(weights > 0).both_ways
        return cls(links.starts, links.heads, links.weights)


def slowdown(arcs: int) -> float:
    """Estimate how much slower a walk over so many arcs is than one that stays in the cache."""
    return min(1 + arcs / 500_000, 4)


def net_arcs(problem: RankingProblem, order: Ints) -> tuple[Ints, Ints, Ints]:
    """Give tails, heads and weights in units, with each item numbered by its position."""
    arcs, encode, positions = problem.penalised_arcs, problem.units.encode, positions_of(order)
    net = encode(arcs.weights) - encode(arcs.opposite)
    kept = (net > 0) | ((net < 0) & (arcs.opposite == 0))
    tails, heads, net = positions[arcs.tails[kept]], positions[arcs.heads[kept]], net[kept]
    return np.where(net > 0, tails, heads), np.where(net > 0, heads, tails), np.abs(net)


def net_graph(problem: RankingProblem, order: Ints) -> Graph:
    """Build the graph of `net_arcs` as the proof's kernels read it."""
    return Graph.of(problem.size, *net_arcs(problem, order))
