"""A sparse component after the exact reductions: the cores that are left, and the way back."""

from collections.abc import Generator, Iterator
from functools import cached_property

import numpy as np

from lopviz.problems.arrays import Bools, Floats, Ints, positions_of
from lopviz.solvers.ordering.exact.component import Component, Subproblem
from lopviz.solvers.ordering.exact.linear_program import WHOLE
from lopviz.solvers.ordering.sparse.insertion import made_minimal
from lopviz.solvers.ordering.sparse.line_graph import VertexGraph, line_graph
from lopviz.solvers.ordering.sparse.reductions import GONE, Reduction, reduce

Slices = Generator[int, None, None]
"""Does some work, and yields about how many microseconds each slice of it took."""


class Core(Subproblem):
    """A strong component of the reduced line graph. Its best solution is always minimal."""

    def __init__(self, vertices: Ints, graph: VertexGraph) -> None:
        self.vertices, self.graph, self.cut = vertices, graph, graph.cuttable
        super().__init__(self.cost_of(self.cut) + 1)
        self.arcs = int(np.count_nonzero(graph.cuttable))

    @cached_property
    def mean_weight(self) -> float:
        return float(self.graph.weights[self.graph.cuttable].mean())

    def cost_of(self, cut: Bools) -> int:
        """Add up the weights of some vertices."""
        return int(self.graph.weights[cut].sum())

    def offer(self, cut: Bools) -> Slices:
        """Take what is better in a minimal feedback vertex set.

        Without the vertices that both sets cut, the cycles fall into strong components, and each
        of those can be cut in the cheaper of the two ways.
        """
        graph, best = self.graph, self.cut
        labels = graph.without(cut & best).components()
        gains = np.zeros(graph.size, np.int64)
        np.add.at(gains, labels, graph.weights * (best.astype(np.int64) - cut))
        yield 50 + len(graph.tails) // 40
        mixed = np.where(gains[labels] >= 0, cut, best)
        if self.cost_of(mixed) < self.cost and not np.array_equal(mixed, cut):
            mixed = yield from made_minimal(graph, mixed)
        if (cost := self.cost_of(mixed)) < self.cost:
            self.cut, self.cost = mixed, cost

    def offer_near(self, shares: Floats) -> Slices:
        """Offer a set near a relaxed solution, or part of it if that is a feedback vertex set."""
        cut = yield from made_minimal(self.graph, self.cut | (shares > WHOLE), shares)
        yield from self.offer(cut)


class ReducedComponent:
    """A component's cores. A minimal solution of each makes a minimal one of the component."""

    def __init__(self, scc: Component, reduction: Reduction) -> None:
        self._scc, self._reduction = scc, reduction
        self.fixed_cost = int(scc.graph.weights[reduction.cut].sum())
        self.cores = [Core(*group) for group in reduction.rest.groups()]
        """Smallest first."""

    @property
    def cost(self) -> int:
        """The cost of the cores' best solutions together."""
        return self.fixed_cost + sum(core.cost for core in self.cores)

    @property
    def bound(self) -> int:
        """The bound that the cores' bounds add up to."""
        return self.fixed_cost + sum(core.bound for core in self.cores)

    def open_cores(self) -> Iterator[Core]:
        """Give those that are not proven."""
        return (core for core in self.cores if not core.proven)

    def offer(self, order: Ints) -> Generator[int, None, dict[Core, int]]:
        """Let the cores take what is better in an order. Give its cost in each, once minimal."""
        graph, positions = self._scc.graph, positions_of(order)
        upsets = np.flatnonzero(positions[graph.tails] > positions[graph.heads])
        leaders, costs = self._reduction.leaders[upsets], {}
        cut = np.zeros(self._reduction.rest.size, np.bool_)
        cut[leaders[leaders != GONE]] = True
        for core in self.open_cores():
            minimal = yield from made_minimal(core.graph, cut[core.vertices])
            costs[core] = core.cost_of(minimal)
            yield from core.offer(minimal)
        return costs

    def lift(self) -> int:
        """Give the component the cores' best solutions if they are better. Give the work done."""
        scc, origins = self._scc, self._reduction.origins
        if self.cost >= scc.cost:
            return 0
        kept = np.ones(len(scc.graph.tails), np.bool_)
        kept[self._reduction.cut] = False
        for core in self.cores:
            kept[origins[core.vertices[core.cut]]] = False
        scc.offer(positions_of(scc.graph.only(kept).components))
        return 100 + len(kept) // 10


def reduced(scc: Component) -> Generator[int, None, ReducedComponent]:
    """Reduce a component, and start its cores from its best order."""
    graph = line_graph(scc.graph)
    yield 100 + len(graph.tails) // 20
    result = ReducedComponent(scc, (yield from reduce(graph)))
    yield from result.offer(scc.order)
    scc.arcs_left = sum(core.arcs for core in result.cores)
    yield result.lift()
    scc.raise_bound(result.bound)
    return result
