"""The search on a dense component, as a problem of its own."""

import numpy as np

from lopviz.problems.arcs import Arcs
from lopviz.problems.comparisons import Weights
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.exact.component import DenseComponent
from lopviz.solvers.ordering.exact.heuristic import search_briefly, search_for
from lopviz.solvers.stopping import Budget

_EXACT_FLOATS = 2**53


class DenseSearch:
    """An endless search on a component's own matrix, which offers it each better order."""

    def __init__(self, scc: DenseComponent, seed: int, threads: int) -> None:
        self._scc = scc
        names, arcs = tuple(map(str, range(scc.size))), Arcs.from_matrix(np.maximum(scc.net, 0))
        self._solver = search_for(RankingProblem.of(Weights(names, arcs)), seed, scc.order)
        self._solver.plan(Budget(), threads)
        self._exact = scc.net.max() < _EXACT_FLOATS and self._solver.units.scale == 1

    def step(self, seconds_left: float) -> int:
        """Search for a few milliseconds, and give the work done."""
        scc, tally = self._scc, self._solver.tally
        before, evaluations = int(tally["best"]), int(tally["evaluations"])
        work = search_briefly(self._solver, seconds_left)
        scc.evaluations += int(tally["evaluations"]) - evaluations
        if tally["best"] < before:
            scc.offer(self._solver.snapshot().best, int(tally["best"]) if self._exact else None)
        return work

    def close(self) -> None:
        """End the search's threads."""
        self._solver.close()
