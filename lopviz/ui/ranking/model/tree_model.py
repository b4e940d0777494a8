"""A search tree in the user's terms: places, real costs and paths of items."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Ints, positions_of
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.lds.tree import NodeStatus, PartialOrder, SearchTree
from lopviz.solvers.snapshot import Snapshot

LEAVES = (NodeStatus.LEAF, NodeStatus.NEW_BEST)


class Stripped(NamedTuple):
    """The items that found their place at a node with no choice, each from the top down."""

    sources: Ints
    sinks: Ints


class TreeModel:
    """One snapshot's tree with its problem. What has to be replayed is replayed once.

    The solver's costs hold a penalty for each broken rule. Those given here do not.
    """

    def __init__(self, problem: RankingProblem, tree: SearchTree, now: Snapshot[Ints]) -> None:
        self.problem, self.tree = problem, tree
        self.best_cost = now.best_cost
        self._partial_orders: dict[int, PartialOrder] = {}

    def partial_order(self, node: int) -> PartialOrder:
        """Give the state of the search at a node."""
        if node not in self._partial_orders:
            self._partial_orders[node] = self.tree.partial_order(node)
        return self._partial_orders[node]

    def stripped(self, node: int) -> Stripped:
        """Give the sources and the sinks that were stripped at a node, and not above it."""
        here = self.partial_order(node)
        if node == 0:
            return Stripped(here.sources, here.sinks)
        above = self.partial_order(int(self.tree.parent[node]))
        sinks = len(here.sinks) - len(above.sinks)
        return Stripped(here.prefix[len(above.prefix) + 1 :], here.sinks[:sinks])

    def passed_over(self, node: int) -> Ints:
        """List the items that the guide would have placed before the node's own."""
        return self.partial_order(int(self.tree.parent[node])).remaining[: self.tree.edge[node]]

    def breaks_rule(self, partial: PartialOrder) -> bool:
        """Tell whether the places given so far break a rule, however the rest are filled."""
        if self.problem.precedence is None:
            return False
        positions, (uppers, lowers) = positions_of(partial.order), self.problem.precedence.pairs
        positions[partial.remaining] = len(partial.prefix)
        return bool(np.any(positions[uppers] > positions[lowers]))

    def committed(self, node: int) -> float | None:
        """Give what every order below a node costs at least, or None if all break a rule."""
        if self.problem.precedence is not None and self.breaks_rule(self.partial_order(node)):
            return None
        return float(self.tree.committed[node])

    def is_full(self, node: int) -> bool:
        """Tell whether a choice was made for every place, even if a rule then ended the branch."""
        return bool(self.tree.depth[node] == len(self.tree.guide))

    def is_best(self, node: int) -> bool:
        """Tell whether a node is a complete order that none found so far beats."""
        return self.tree.ending[node] in LEAVES and self.tree.committed[node] <= self.best_cost

    def path_to(self, node: int) -> tuple[int, ...]:
        """List the items chosen on the way to a node, which name it at every level."""
        items = []
        while node > 0:
            items.append(int(self.tree.item[node]))
            node = int(self.tree.parent[node])
        return tuple(items[::-1])

    def find(self, path: Sequence[int]) -> int | None:
        """Give the node that is reached by choosing these items, if the tree has it."""
        node = 0
        for item in path:
            children = np.flatnonzero((self.tree.parent == node) & (self.tree.item == item))
            if not len(children):
                return None
            node = int(children[0])
        return node
