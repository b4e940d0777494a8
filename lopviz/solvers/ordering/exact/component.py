"""A strong component with all that is known of its optimum, and the reports of its proof."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple, TypeVar, cast

import numpy as np

from lopviz.problems.arrays import Floats, Ints, positions_of
from lopviz.solvers.ordering.graph import Graph
from lopviz.solvers.ordering.lagrangian.relaxation import Relaxation
from lopviz.solvers.ordering.lagrangian.repair import repaired
from lopviz.solvers.ordering.lagrangian.steps import Phase
from lopviz.solvers.ordering.net import narrowest_type

T = TypeVar("T")


class Report(NamedTuple):
    """What a slice of a proof did."""

    phase: Phase
    work: int
    """Estimated microseconds. Schedules rest on this, so that they do not depend on a clock."""


WAITING = Report("positions", 0)
"""Another process has not answered yet. That is no step, or step counts would hang on timing."""

Reports = Generator[Report, None, T]


def reported(phase: Phase, slices: Iterable[int] | Generator[int, None, T]) -> Reports[T]:
    """Report slices of work as one phase, and give their result."""
    remaining = iter(slices)
    while True:
        try:
            work = next(remaining)
        except StopIteration as end:
            return cast(T, end.value)
        yield Report(phase, work)


class Subproblem(ABC):
    """A part of a problem that is proven on its own, with its best cost and its bound."""

    def __init__(self, cost: int) -> None:
        self.cost, self.bound = cost, 0
        self.nodes = self.pool = 0
        self.within_reach = True
        """False once all that is left is a method that raises the bound without branching."""

    @property
    def proven(self) -> bool:
        """Whether the bound has met the cost."""
        return self.bound >= self.cost

    @property
    @abstractmethod
    def mean_weight(self) -> float:
        """The mean weight of an arc."""

    def raise_bound(self, bound: int) -> None:
        """Take a bound that holds for all solutions better than the best so far."""
        self.bound = max(self.bound, min(bound, self.cost))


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
        self.arcs_left = arcs
        """The arcs that the reductions have left undecided."""
        self.tie_margin = 0
        """An order that costs up to this more may be the better one, before rounding."""
        self.work = 0
        self.evaluations = 0
        """The orders, moves and prefixes weighed, besides the `nodes`."""
        self.step_size = 0.0
        self.phase: Phase = "split"
        self.relaxation: tuple[Relaxation, Ints] | None = None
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
