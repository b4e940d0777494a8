"""A strong component with all that is known of its optimum."""

from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np

from lopviz.problems.arrays import Floats, Ints, positions_of
from lopviz.solvers.ordering.exact.reduced import Reduced
from lopviz.solvers.ordering.exact.subproblem import Subproblem
from lopviz.solvers.ordering.graph import Graph
from lopviz.solvers.ordering.lagrangian.relaxation import Decisions, Relaxation
from lopviz.solvers.ordering.lagrangian.repair import repaired
from lopviz.solvers.ordering.net import narrowest_type


class Component(Subproblem):
    """A strong component, with its best order and bound in units of its weights' divisor.

    That is their greatest common divisor, so a gap below 1 is a proof.
    """

    def __init__(self, items: Ints, graph: Graph) -> None:
        divisor = int(np.gcd.reduce(graph.weights))
        self.graph = replace(graph, weights=graph.weights // divisor)
        self._begin(items, divisor, len(graph.tails))

    def _begin(self, items: Ints, divisor: int, arcs: int) -> None:
        self.items, self.size, self.divisor, self.arcs = items, len(items), divisor, arcs
        self.order: Ints = np.arange(self.size)
        super().__init__(self.cost_of(self.order))
        self.reduced: Reduced | None = None
        self.reducing = False
        self.arcs_left = arcs
        """The arcs that the reductions have left undecided."""
        self.tie_margin = 0
        """An order that costs up to this more may be the better one, before rounding."""
        self.evaluations = 0
        """The orders, moves and prefixes weighed, besides the `nodes`."""
        self.step_size = 0.0
        self.relaxation: tuple[Relaxation | Decisions, Ints] | None = None
        """A relaxation whose pegged pairs hold in every optimal order, and its rows' items."""

    @cached_property
    def mean_weight(self) -> float:
        return float(self.graph.weights.mean())

    def cost_of(self, order: Ints) -> int:
        """Add up the arcs that point up an order."""
        return self.graph.cost_at(positions_of(order))

    def matrix(self, order: Ints | None = None) -> Ints:
        """Build w − wᵀ in 64 bits, with rows and columns in an order, or else by number."""
        return self.graph.matrix(order)

    def offer(self, order: Ints, cost: int | None = None) -> None:
        """Keep an order if it is the best so far."""
        if cost is None:
            cost = self.cost_of(order)
            self.evaluations += 1
        if cost < self.cost:
            self.order, self.cost = order.astype(np.int64), cost

    def lift(self) -> int:
        """Take the cores' bound, and their best solutions if those are better. Give the work."""
        if self.reduced is None:
            return 0
        better = self.reduced.cost < self.cost
        if better:
            self.offer(self.reduced.order())
        self.raise_bound(self.reduced.bound)
        return 100 + (self.arcs + 4 * self.size) // 60 if better else 0

    def copy(self) -> Self:
        """Give a copy that no later work on this one changes. The two share the graph."""
        other = copy(self)
        other.reduced = self.reduced and self.reduced.copy()
        if self.relaxation is not None:
            other.relaxation = Decisions.of(self.relaxation[0]), self.relaxation[1]
        return other

    def learn_from(self, other: "Component") -> None:
        """Take what a copy knows better: its order, its bound and its cores."""
        if other.cost < self.cost:
            self.order, self.cost = other.order, other.cost
        self.raise_bound(other.bound)
        if other.reduced is not None and self.reduced is None:
            self.reduced = other.reduced.copy()
        elif other.reduced is not None and self.reduced is not None:
            self.reduced.learn_from(other.reduced)

    def offer_near(self, x: Floats, net: Ints, items: Ints) -> None:
        """Offer the repair of a relaxed solution. The rows of `x` and `net` are `items`."""
        order, cost, evaluations = repaired(net, x, self.size)
        self.evaluations += evaluations
        self.offer(items[order], cost)


class DenseComponent(Component):
    """A component held as its matrix w − wᵀ, which takes a fraction of the room of its arcs."""

    def __init__(self, items: Ints, net: Ints) -> None:
        sizes = np.abs(net)
        divisor = 1 if np.gcd.reduce(sizes[0]) == 1 else int(np.gcd.reduce(sizes, axis=None))
        reach = sizes.sum(axis=1, dtype=np.int64) // divisor
        self.net = (net // divisor if divisor > 1 else net).astype(narrowest_type(reach.max()))
        self._total = int(reach.sum()) // 2
        self._begin(items, divisor, int(np.count_nonzero(net)) // 2)

    @cached_property
    def graph(self) -> Graph:  # type: ignore[override]
        """The arcs, for the methods that need them."""
        return Graph.of_matrix(self.net)

    @property
    def mean_weight(self) -> float:
        return self._total / self.arcs

    def cost_of(self, order: Ints) -> int:
        positions = positions_of(order).astype(np.int16)
        # Along the order the matrix adds up to what agrees with it, less what does not.
        balance = (self.net * (positions[:, None] < positions)).sum(dtype=np.int64)
        return (self._total - int(balance)) // 2

    def matrix(self, order: Ints | None = None) -> Ints:
        return (self.net if order is None else self.net[order].take(order, axis=1)).astype(np.int64)
