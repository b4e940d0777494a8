"""The search on a dense component, as a problem of its own."""

from collections.abc import Callable
from contextlib import closing

import numpy as np

from lopviz.problems.arcs import Arcs
from lopviz.problems.comparisons import Weights
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.exact.component import DenseComponent
from lopviz.solvers.ordering.exact.heuristic import search_briefly, search_for
from lopviz.solvers.ordering.exact.methods import has_few_arcs
from lopviz.solvers.ordering.exact.subproblem import Report, Reports, reported
from lopviz.solvers.ordering.sparse.batch_insertion import minimal_order
from lopviz.solvers.stopping import Budget

_EXACT_FLOATS = 2**53


def search_dense(
    scc: DenseComponent, seed: int, threads: Callable[[], int], seconds_left: Callable[[], float]
) -> Reports[None]:
    """Search for ever on a component's own matrix, and offer it each better order."""
    with closing(search_for(_problem_of(scc), seed, scc.order)) as solver:
        exact = scc.net.max() < _EXACT_FLOATS and solver.units.scale == 1
        tally, planned = solver.tally, 1
        while True:
            if (wanted := threads()) != planned:
                solver.plan(Budget(), planned := wanted)
            before, evaluations = int(tally["best"]), int(tally["evaluations"])
            work = search_briefly(solver, seconds_left())
            scc.evaluations += int(tally["evaluations"]) - evaluations
            if tally["best"] < before and has_few_arcs(scc):
                # Even a local optimum can have an upset that closes no cycle.
                slices = minimal_order(scc.graph, solver.snapshot().best)
                scc.offer((yield from reported("search", slices)))
            elif tally["best"] < before:
                scc.offer(solver.snapshot().best, int(tally["best"]) if exact else None)
            yield Report("search", work)


def _problem_of(scc: DenseComponent) -> RankingProblem:
    names = tuple(map(str, range(scc.size)))
    return RankingProblem.of(Weights(names, Arcs.from_matrix(np.maximum(scc.net, 0))))
