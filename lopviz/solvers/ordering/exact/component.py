"""A strong component with all that is known of its optimum, and the reports of its proof."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from lopviz.problems.arrays import Floats, Ints, positions_of
from lopviz.solvers.ordering.graph import Graph
from lopviz.solvers.ordering.lagrangian.relaxation import Relaxation
from lopviz.solvers.ordering.lagrangian.repair import repaired
from lopviz.solvers.ordering.lagrangian.steps import Phase

T = TypeVar("T")


class Report(NamedTuple):
    """What a slice of a proof did."""

    phase: Phase
    work: int
    """Estimated microseconds. Schedules rest on this, so that they do not depend on a clock."""


WAITING = Report("positions", 0)
"""Another process has not answered yet. That is no step, or step counts would hang on timing."""

Reports = Generator[Report, None, T]


def reported(phase: Phase, slices: Iterable[int]) -> Reports[None]:
    """Report slices of work as one phase."""
    for work in slices:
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
        self.items, self.size = items, graph.size
        self.divisor = int(np.gcd.reduce(graph.weights))
        self.graph = replace(graph, weights=graph.weights // self.divisor)
        self.order: Ints = np.arange(self.size)
        super().__init__(self.graph.cost_at(self.order))
        self.arcs_left = len(graph.tails)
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

    def offer(self, order: Ints, cost: int | None = None) -> None:
        """Keep an order if it is the best so far."""
        if cost is None:
            cost = self.graph.cost_at(positions_of(order))
            self.evaluations += 1
        if cost < self.cost:
            self.order, self.cost = order.astype(np.int64), cost

    def offer_near(self, x: Floats, net: Ints, items: Ints) -> None:
        """Offer the repair of a relaxed solution. The rows of `x` and `net` are `items`."""
        order, cost, evaluations = repaired(net, x, self.size)
        self.evaluations += evaluations
        self.offer(items[order], cost)
