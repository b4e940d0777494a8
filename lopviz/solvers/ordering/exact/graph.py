"""The net graph: an arc for each pair that is not even, from its winner to its loser."""

from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np

from lopviz.problems.arrays import Bools, Ints, positions_of
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.compiling import kernel


class Graph(NamedTuple):
    """Arcs with positive weights, sorted by tail. All arrays hold 64-bit integers."""

    size: int
    tails: Ints
    heads: Ints
    weights: Ints

    @classmethod
    def of(cls, size: int, tails: Ints, heads: Ints, weights: Ints) -> Self:
        """Build from arcs in any order."""
        tails, heads = tails.astype(np.int64), heads.astype(np.int64)
        by_ends = np.argsort(tails * size + heads)
        return cls(size, tails[by_ends], heads[by_ends], weights[by_ends].astype(np.int64))

    def only(self, kept: Bools) -> "Graph":
        """Keep some of the arcs."""
        return Graph(self.size, self.tails[kept], self.heads[kept], self.weights[kept])

    def starts(self) -> Ints:
        """The arcs that leave item u are those from `starts[u]` up to `starts[u + 1]`."""
        return np.searchsorted(self.tails, np.arange(self.size + 1))

    def cost(self, order: Ints) -> int:
        """Add up the arcs that point up an order."""
        positions = positions_of(order)
        return int(self.weights[positions[self.tails] > positions[self.heads]].sum())

    def matrix(self, order: Ints) -> Ints:
        """Build w − wᵀ, with rows and columns in an order."""
        positions = positions_of(order)
        weights = np.zeros((self.size, self.size), np.int64)
        weights[positions[self.tails], positions[self.heads]] = self.weights
        return weights - weights.T


def net_graph(problem: RankingProblem, order: Ints) -> Graph:
    """Build the net graph in units, with each item numbered by its position in an order."""
    arcs, encode, positions = problem.arcs, problem.units.encode, positions_of(order)
    net = encode(arcs.weights) - encode(arcs.opposite)
    kept = (net > 0) | ((net < 0) & (arcs.opposite == 0))
    tails, heads, net = positions[arcs.tails[kept]], positions[arcs.heads[kept]], net[kept]
    return Graph.of(
        problem.size, np.where(net > 0, tails, heads), np.where(net > 0, heads, tails), np.abs(net)
    )


@kernel
def _tarjan(starts: Ints, heads: Ints, scratch: Ints, component: Ints) -> None:
    """Number the strong components in the order in which they are finished."""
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


def strong_components(graph: Graph) -> Ints:
    """Give each item's component. No arc leads to a component with a lower number."""
    component = np.full(graph.size, -1, np.int64)
    _tarjan(graph.starts(), graph.heads, np.zeros((5, graph.size), np.int64), component)
    return component.max(initial=0) - component


def cyclic_parts(graph: Graph, component: Ints) -> Iterator[tuple[Ints, Graph]]:
    """Give the items and the graph of each component that has arcs. None may leave its own."""
    items = np.argsort(component, kind="stable")
    item_starts = np.concatenate([[0], np.cumsum(np.bincount(component))])
    local = positions_of(items) - item_starts[component]
    arcs = np.argsort(component[graph.tails], kind="stable")
    owners, arc_starts = np.unique(component[graph.tails[arcs]], return_index=True)
    for owner, own in zip(owners, np.split(arcs, arc_starts[1:]), strict=False):
        members = items[item_starts[owner] : item_starts[owner + 1]]
        tails, heads = local[graph.tails[own]], local[graph.heads[own]]
        yield members, Graph(len(members), tails, heads, graph.weights[own])
