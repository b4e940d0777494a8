"""A sparse component after the exact reductions: the cores that are left, and the way back."""

from collections.abc import Generator, Iterator, Mapping
from functools import cached_property

import numpy as np

from lopviz.problems.arrays import Bools, Floats, Ints, positions_of
from lopviz.solvers.ordering.exact.component import Component, Subproblem
from lopviz.solvers.ordering.exact.linear_program import WHOLE
from lopviz.solvers.ordering.sparse.insertion import made_minimal
from lopviz.solvers.ordering.sparse.line_graph import VertexGraph, line_graph
from lopviz.solvers.ordering.sparse.reachability import closing_arcs
from lopviz.solvers.ordering.sparse.reductions import GONE, Reduction, reduce

_MANY_CUT, _ITEMS_PER_CUT = 2_000, 10

Slices = Generator[int, None, None]
"""Does some work, and yields about how many microseconds each slice of it took."""


class Core(Subproblem):
    """A strong component of the reduced line graph. Its best solution is always minimal."""

    def __init__(self, vertices: Ints, graph: VertexGraph, whole: "ReducedComponent") -> None:
        self._whole = whole
        self.vertices, self.graph, self.cut = vertices, graph, graph.cuttable
        super().__init__(self.cost_of(self.cut) + 1)
        self.arcs = int(np.count_nonzero(graph.cuttable))

    @cached_property
    def mean_weight(self) -> float:
        return float(self.graph.weights[self.graph.cuttable].mean())

    def cost_of(self, cut: Bools) -> int:
        """Add up the weights of some vertices."""
        return int(self.graph.weights[cut].sum())

    def made_minimal(self, cut: Bools, keys: Floats | None = None) -> Generator[int, None, Bools]:
        """Put back what a feedback vertex set can spare."""
        needed = yield from self._whole.needed(self, cut)
        return (yield from made_minimal(self.graph, cut, keys, needed))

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
            mixed = yield from self.made_minimal(mixed)
        if (cost := self.cost_of(mixed)) < self.cost:
            self.cut, self.cost = mixed, cost

    def offer_near(self, shares: Floats) -> Slices:
        """Offer a set near a relaxed solution, or part of it if that is a feedback vertex set."""
        cut = yield from self.made_minimal(self.cut | (shares > WHOLE), shares)
        yield from self.offer(cut)


class ReducedComponent:
    """A component's cores. A minimal solution of each makes a minimal one of the component."""

    def __init__(self, scc: Component, reduction: Reduction) -> None:
        self._scc, self._reduction = scc, reduction
        self.fixed_cost = int(scc.graph.weights[reduction.cut].sum())
        self.cores = [Core(*group, self) for group in reduction.rest.groups()]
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
        upsets = np.flatnonzero(self._scc.graph.upsets_at(positions_of(order)))
        leaders, costs = self._reduction.leaders[upsets], {}
        cut = np.zeros(self._reduction.rest.size, np.bool_)
        cut[leaders[leaders != GONE]] = True
        for core in self.open_cores():
            minimal = yield from core.made_minimal(cut[core.vertices])
            costs[core] = core.cost_of(minimal)
            yield from core.offer(minimal)
        return costs

    def lift(self) -> int:
        """Give the component the cores' best solutions if they are better. Give the work done."""
        scc = self._scc
        if self.cost >= scc.cost:
            return 0
        scc.offer(positions_of(scc.graph.only(~self._cut_arcs({})).components))
        return 100 + scc.arcs // 10

    def needed(self, core: Core, cut: Bools) -> Generator[int, None, Bools | None]:
        """Flag vertices that a solution of a core cannot spare, if they are many enough for that
        to be quicker than trying each."""
        graph = self._scc.graph
        if np.count_nonzero(cut) < max(_MANY_CUT, graph.size // _ITEMS_PER_CUT):
            return None
        closing = yield from closing_arcs(graph, self._cut_arcs({core: cut}))
        needed = cut.copy()
        needed[cut] = closing[self._reduction.origins[core.vertices[cut]]]
        return needed

    def _cut_arcs(self, instead: Mapping[Core, Bools]) -> Bools:
        """Flag the component's arcs that the cores' best solutions cut, or others `instead`."""
        cut = np.zeros(self._scc.arcs, np.bool_)
        cut[self._reduction.cut] = True
        for core in self.cores:
            cut[self._reduction.origins[core.vertices[instead.get(core, core.cut)]]] = True
        return cut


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
