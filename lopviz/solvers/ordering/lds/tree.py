"""The search tree of one level, as immutable data. Importing this does not load numba."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple, Protocol

import numpy as np

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.solvers.snapshot import Step


class NodeStatus(IntEnum):
    """What became of a node."""

    OPEN = 0
    """It is on the current path, and the search below it goes on."""
    INNER = 1
    """It branched, and the search below it is over."""
    OVER_BUDGET = 2
    """Such a child is never visited: its parent counts it in `SearchTree.cut`."""
    DOMINATED = 3
    LAST_THREE = 4
    LEAF = 5
    NEW_BEST = 6


PRUNES = (NodeStatus.OVER_BUDGET, NodeStatus.DOMINATED, NodeStatus.LAST_THREE)


@dataclass(frozen=True, eq=False)
class PartialOrder:
    """A node as a full order: its prefix, the remaining items in guide order, and its sinks."""

    order: Ints
    cost: float
    """The cost of `order`."""
    committed: float
    """The cost that every order below the node has at least."""
    discrepancy: int
    prefix: Ints
    """`placed` and `sources` together, as they stand at the front."""
    placed: Ints
    sources: Ints
    remaining: Ints
    sinks: Ints


class Improvement(NamedTuple):
    """The best order of a prefix's last three items, and what it saves."""

    items: tuple[int, ...]
    saving: float


class Explainer(Protocol):
    """The source, on demand, of what would be too much to record for every node."""

    def unfold(self, placed: Ints, stripped: bool) -> PartialOrder:
        """Place items in turn. `stripped` is false for a node that ended before its stripping."""

    def placed_by(self, entry: int) -> Ints:
        """List the items placed by the prefix that made an entry of the dominance table."""

    def improve(self, three: Ints) -> Improvement:
        """Find the best order of three items."""


@dataclass(frozen=True, eq=False)
class SearchTree:
    """The recorded nodes of a level, one entry a node in each array, in the order of their visits.

    So the root is node 0, a parent precedes its children, and the last node is the current one.
    In a large level, a finished node far from the root stands for its whole subtree: see `hidden`.
    """

    level: int
    complete: bool
    """The current node is the last of its level."""
    strips: bool
    """Sources and sinks are placed with no choice, so a node can fill more than one place."""
    guide: Ints
    parent: Ints
    """−1 for the root."""
    depth: Ints
    item: Ints
    """The item that the node placed; −1 for the root."""
    edge: Ints
    """The discrepancies that placing it cost."""
    discrepancy: Ints
    """The sum of `edge` from the root."""
    committed: Floats
    ending: Ints
    """Values of `NodeStatus`."""
    cut: Ints
    """How many children are over the budget: the last so many of the node's remaining items."""
    hidden: Ints
    """One row a node and one column a `NodeStatus`: the descendants that were folded into it."""
    step: Ints
    """The step that visited the node, which identifies it from one snapshot to the next."""
    path: Ints
    """The nodes from the root to the current one."""
    _entries: Ints = field(repr=False)
    _explainer: Explainer = field(repr=False)

    def __len__(self) -> int:
        return len(self.parent)

    @property
    def new(self) -> Bools:
        """Mark the nodes that no earlier level visited.

        What one level prunes, all later ones prune. So a node within the last budget was seen.
        """
        return self.discrepancy == self.level

    @property
    def left_out(self) -> int:
        """The number of visited nodes that were folded into others."""
        return int(self.hidden.sum() - self.hidden[:, NodeStatus.OVER_BUDGET].sum())

    def partial_order(self, node: int) -> PartialOrder:
        """Give the state of the search at a node."""
        stripped = bool(self.ending[node] != NodeStatus.LAST_THREE)
        placed = []
        while self.parent[node] >= 0:
            placed.append(self.item[node])
            node = self.parent[node]
        return self._explainer.unfold(np.array(placed[::-1], np.int64), stripped)

    def beaten_by(self, node: int) -> PartialOrder | None:
        """Give the prefix that dominated a node. Its `discrepancy` is the level that found it."""
        if self.ending[node] != NodeStatus.DOMINATED:
            return None
        return self._explainer.unfold(self._explainer.placed_by(int(self._entries[node])), True)

    def improvement(self, node: int) -> Improvement | None:
        """Give the better order of the last three items, for a node that ended by that rule."""
        if self.ending[node] != NodeStatus.LAST_THREE:
            return None
        return self._explainer.improve(self.partial_order(node).prefix[-3:])


@dataclass(frozen=True, eq=False)
class GuideStep(Step):
    """A step of work on the guiding order, before level 0."""

    ready: bool
    """The current order is the guide, and the next step visits the root."""


@dataclass(frozen=True, eq=False)
class NodeStep(Step):
    """A visit to the last node of `tree`. `delta` is its order's cost less its parent's."""

    tree: SearchTree
