"""The search on a sparse component: annealing of its order, and covering of its cycles."""

from collections.abc import Iterator

import numpy as np

from lopviz.problems.arrays import positions_of
from lopviz.solvers.ordering.exact.component import Component
from lopviz.solvers.ordering.exact.reduced import Core, ReducedComponent, Slices, reduced
from lopviz.solvers.ordering.sparse.annealing import Annealing, Helpers
from lopviz.solvers.ordering.sparse.cover_search import CoverSearch

MAX_REDUCED_ARCS = 2_000_000
"""Beyond this the line graph and the searches for cycles would take minutes."""
_MANY_UPSETS = 40_000
"""A graph with more, and with over `_MOST_CUT` of its arcs cut, looks random. The reductions
remove next to nothing, and making one order minimal would take the time of a whole search."""
_LEADING, _TRAILING = 0.88, 0.04
"""The cover search's share of the work, where it has done better than annealing and where not."""
_MOST_CUT = 0.15
"""It gets no trial where more of the arcs are cut, since the cycles are then far too many."""
_TRIAL_ROUNDS = 40
"""The cover search gets half of the work for so many rounds, since it has cycles to learn first."""


class SparseSearch:
    """Two searches by turns. Most of the work goes to the one that has done better on its own.

    Covering wins where cycles are short and local, and annealing where they are long or many.
    """

    def __init__(self, scc: Component, seed: int, helpers: Helpers) -> None:
        self._scc, self._seed, self._helpers = scc, seed, helpers
        self.reduced: ReducedComponent | None = None
        self._annealed: dict[Core, int] = {}
        self._covered: dict[Core, int] = {}
        """The least cost in each core that each search has reached."""
        self._coolings = self._rounds = self._work = self._improved_at = 0
        self._reducing, self._slices = self._reduce(), self._take_turns()

    def step(self) -> int:
        """Search a little, and give the work done."""
        before, work = self._scc.cost, next(self._slices)
        self._work += work
        self._improved_at = self._work if self._scc.cost < before else self._improved_at
        return work

    @property
    def improving(self) -> bool:
        """Whether the last third of its work has found something better."""
        return 3 * self._improved_at > 2 * self._work

    def reduce(self) -> Slices:
        """Go on with the reductions until they are done. The search and the proof both ask."""
        while (work := next(self._reducing, None)) is not None:
            yield work

    def _reduce(self) -> Slices:
        scc = self._scc
        if scc.arcs <= MAX_REDUCED_ARCS:
            upsets = np.count_nonzero(scc.graph.upsets_at(positions_of(scc.order)))
            if upsets <= max(_MANY_UPSETS, _MOST_CUT * scc.arcs):
                self.reduced = yield from reduced(scc)

    def _take_turns(self) -> Slices:
        annealing = self._anneal()
        while not self._coolings:
            yield next(annealing)
        yield from self.reduce()
        if self.reduced is None:
            yield from annealing
        else:
            covering, credit = self._cover(self.reduced), 0.0
            while True:
                share = self._share_of_covering(self.reduced)
                work = next(annealing if credit < 0 else covering)
                credit += work * (share if credit < 0 else share - 1)
                yield work

    def _share_of_covering(self, reduction: ReducedComponent) -> float:
        lead = sum(
            self._annealed.get(core, core.cost) - self._covered.get(core, core.cost)
            for core in reduction.open_cores()
        )
        if lead > 0:
            return _LEADING
        on_trial = self._rounds < _TRIAL_ROUNDS and any(
            np.count_nonzero(core.cut) <= _MOST_CUT * core.arcs for core in reduction.open_cores()
        )
        return 0.5 if on_trial else _TRAILING

    def _anneal(self) -> Iterator[int]:
        scc, annealing = self._scc, Annealing(self._scc.graph, self._seed, self._helpers)
        yield 200 + len(scc.graph.tails) // 5
        while True:
            before = annealing.evaluations
            work, order = annealing.step()
            scc.evaluations += annealing.evaluations - before
            if order is not None and self.reduced is None:
                scc.offer(order)
            elif order is not None and self.reduced is not None:
                for core, cost in (yield from self.reduced.offer(order)).items():
                    self._annealed[core] = min(cost, self._annealed.get(core, cost))
                work += self.reduced.lift()
            self._coolings += order is not None
            yield work

    def _cover(self, reduction: ReducedComponent) -> Iterator[int]:
        searches = {core: CoverSearch(core.graph, core.cut, self._seed) for core in reduction.cores}
        while True:
            self._rounds += 1
            for core in reduction.open_cores():
                search = searches[core]
                before = search.evaluations
                yield from search.run_round()
                self._scc.evaluations += search.evaluations - before
                cost = core.cost_of(search.cut)
                self._covered[core] = min(cost, self._covered.get(core, cost))
                yield from core.offer(search.cut)
            yield 20 + reduction.lift()
