"""A sparse component after the exact reductions: the cores that are left, and the way back."""

from collections.abc import Generator, Iterator
from copy import copy
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from lopviz.problems.arrays import Bools, Floats, Ints, positions_of
from lopviz.solvers.ordering.exact.linear_program import WHOLE
from lopviz.solvers.ordering.exact.subproblem import Subproblem
from lopviz.solvers.ordering.graph import Graph
from lopviz.solvers.ordering.sparse.batch_insertion import put_back_in_batches
from lopviz.solvers.ordering.sparse.insertion import made_minimal
from lopviz.solvers.ordering.sparse.line_graph import VertexGraph, line_graph
from lopviz.solvers.ordering.sparse.reductions import GONE, Reduction, reduce
from lopviz.solvers.ordering.sparse.topological import SortedArcs

_MANY_CUT, _ITEMS_PER_CUT = 2_000, 10
"""With more cut than both of these, batches put arcs back sooner than a search for each does."""

Slices = Generator[int, None, None]
"""Does some work, and yields about how many microseconds each slice of it took."""


class Offers(NamedTuple):
    """How many solutions a search has offered, their least cost, and which one first had it."""

    made: int
    least: int
    least_at: int

    def after(self, cost: int) -> "Offers":
        """Count one more."""
        made = self.made + 1
        return Offers(made, cost, made) if cost < self.least else self._replace(made=made)


class _Origin(NamedTuple):
    """A component's graph, and what the reductions have made of it."""

    graph: Graph
    reduction: Reduction

    def cut_arcs(self, vertices: Ints) -> Bools:
        """Flag the arcs that are decided to be cut, and those that some vertices stand for."""
        cut = np.zeros(len(self.graph.tails), np.bool_)
        cut[self.reduction.cut] = cut[self.reduction.origins[vertices]] = True
        return cut


class Core(Subproblem):
    """A strong component of the reduced line graph. Its best solution is always minimal."""

    def __init__(self, vertices: Ints, graph: VertexGraph, origin: _Origin) -> None:
        self._origin = origin
        self.vertices, self.graph, self.cut = vertices, graph, graph.cuttable
        super().__init__(self.cost_of(self.cut) + 1)
        self.arcs = int(np.count_nonzero(graph.cuttable))
        self.offers = Offers(0, self.cost, 0)
        """Those of the search that holds this copy."""

    @cached_property
    def mean_weight(self) -> float:
        return float(self.graph.weights[self.graph.cuttable].mean())

    def cost_of(self, cut: Bools) -> int:
        """Add up the weights of some vertices."""
        return int(self.graph.weights[cut].sum())

    def made_minimal(self, cut: Bools, keys: Floats | None = None) -> Generator[int, None, Bools]:
        """Put back what a feedback vertex set can spare."""
        whole, reduction = self._origin
        if keys is not None or np.count_nonzero(cut) < max(_MANY_CUT, whole.size // _ITEMS_PER_CUT):
            return (yield from made_minimal(self.graph, cut, keys))
        # With every other core cut whole, the component's cycles are those of this one.
        vertices, left = reduction.rest.cuttable.copy(), cut.copy()
        vertices[self.vertices], tried = cut, reduction.origins[self.vertices[cut]]
        arcs = self._origin.cut_arcs(np.flatnonzero(vertices))
        left[cut] = (yield from put_back_in_batches(whole, arcs, tried))[tried]
        return left

    def offer(self, cut: Bools) -> Slices:
        """Take what is better in a minimal feedback vertex set.

        Without the vertices that both sets cut, the cycles fall into strong components, and each
        of those can be cut in the cheaper of the two ways.
        """
        if self.proven:  # Other threads may be reading it by now.
            return
        graph, best = self.graph, self.cut
        self.offers = self.offers.after(self.cost_of(cut))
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


class Reduced:
    """A component's cores. A minimal solution of each makes a minimal one of the component."""

    def __init__(self, graph: Graph, reduction: Reduction) -> None:
        self._origin = _Origin(graph, reduction)
        self.fixed_cost = int(graph.weights[reduction.cut].sum())
        self.cores = [Core(*group, self._origin) for group in reduction.rest.groups()]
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

    def offer(self, order: Ints) -> Slices:
        """Let the cores take what is better in an order."""
        graph, reduction = self._origin
        leaders = reduction.leaders[np.flatnonzero(graph.upsets_at(positions_of(order)))]
        cut = np.zeros(reduction.rest.size, np.bool_)
        cut[leaders[leaders != GONE]] = True
        for core in self.open_cores():
            yield from core.offer((yield from core.made_minimal(cut[core.vertices])))

    def order(self) -> Ints:
        """Put the cores' best solutions together."""
        vertices = [np.zeros(0, np.int64), *(core.vertices[core.cut] for core in self.cores)]
        return SortedArcs(self._origin.graph, self._origin.cut_arcs(np.concatenate(vertices))).order

    def copy(self) -> Self:
        """Give a copy that shares only what is settled."""
        other = copy(self)
        other.cores = [core if core.proven else copy(core) for core in self.cores]
        return other

    def learn_from(self, other: Self) -> None:
        """Take the better solutions and bounds of a copy."""
        for core, theirs in zip(self.cores, other.cores, strict=True):
            if not core.proven:
                if theirs.cost < core.cost:
                    core.cut, core.cost = theirs.cut, theirs.cost
                core.raise_bound(theirs.bound)


def reduced(graph: Graph) -> Generator[int, None, Reduced]:
    """Reduce a component's graph. The cores have no solution until they are offered an order."""
    lines = line_graph(graph)
    yield 100 + len(lines.tails) // 20
    return Reduced(graph, (yield from reduce(lines)))
