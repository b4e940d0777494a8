"""Compiling the kernels of the proof, on a thread, while the first phase runs."""

import threading
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from lopviz.problems.arcs import Arcs
from lopviz.problems.comparisons import Weights
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.exact.component import Component
from lopviz.solvers.ordering.exact.dense import MAX_BRANCHED_PAIRS
from lopviz.solvers.ordering.exact.dominance import reduce_matrix
from lopviz.solvers.ordering.exact.free_pairs import FreePairs
from lopviz.solvers.ordering.exact.linear_program import NO_ROWS, LinearProgram
from lopviz.solvers.ordering.exact.methods import ALWAYS_DENSE
from lopviz.solvers.ordering.exact.prefix_bound import bound_remainder, new_prefix_bounds
from lopviz.solvers.ordering.exact.prefix_search import search_prefixes
from lopviz.solvers.ordering.exact.proximal_program import ProximalProgram
from lopviz.solvers.ordering.exact.reduced import reduced
from lopviz.solvers.ordering.exact.sparse_proof import prove_sparse
from lopviz.solvers.ordering.exact.subset_dp import MAX_TINY, prove_by_subsets
from lopviz.solvers.ordering.exact.triangle_packing import TrianglePacking
from lopviz.solvers.ordering.exact.zero_half import zero_half_cuts
from lopviz.solvers.ordering.graph import Graph, net_graph
from lopviz.solvers.ordering.lagrangian.proximal import ProximalMethod
from lopviz.solvers.ordering.lagrangian.relaxation import Relaxation
from lopviz.solvers.ordering.lagrangian.repair import repaired
from lopviz.solvers.ordering.optima.first_order import first_optimal_order
from lopviz.solvers.ordering.sparse.annealing import Annealing, Helpers
from lopviz.solvers.ordering.sparse.batch_insertion import minimal_order
from lopviz.solvers.ordering.sparse.cooling import Stretch
from lopviz.solvers.ordering.sparse.cover_search import CoverSearch
from lopviz.solvers.ordering.sparse.greedy import greedy_order
from lopviz.solvers.runtime.threads import large_stacks

WarmUp = Callable[[], Iterator[object]]
"""Runs some kernels on a triangle, and yields between them."""


_done: set[WarmUp] = set()


def triangle(weight: float = 1) -> RankingProblem:
    """Give the smallest problem that has a cycle."""
    arcs = Arcs.summed(3, [0, 1, 2], [1, 2, 0], [weight] * 3)
    return RankingProblem.of(Weights(("a", "b", "c"), arcs))


def _component() -> Component:
    return Component(np.arange(3), net_graph(triangle(), np.arange(3)))


def _warm_basics() -> Iterator[object]:
    """What every proof needs."""
    yield _component().graph.components
    yield from prove_by_subsets(_component())
    yield first_optimal_order(triangle(), np.arange(3, dtype=np.int32))


def _warm_dense() -> Iterator[object]:
    """What the proof over pairs needs."""
    relaxation = Relaxation(_component().graph.matrix())
    yield from ProximalMethod(relaxation).run_round(1)
    yield from relaxation.peg(1, ordinary=False)
    yield repaired(relaxation.net, relaxation.x, 1)
    yield LinearProgram(np.ones(1, np.int64), 0)
    yield zero_half_cuts(NO_ROWS, np.zeros(1), 1)


def _warm_large() -> Iterator[object]:
    """What the proof over a reduced matrix needs, and the packing of triangles."""
    scc = _component()
    yield from reduce_matrix(scc.matrix(), scc.order)
    rng, x = np.random.default_rng(0), np.full(3, 0.5)
    pairs = FreePairs(scc.matrix(), np.zeros((3, 3), np.bool_), rng)
    yield pairs.violated_triangles(x)
    yield pairs.violated_ladders(x)
    yield from ProximalProgram(pairs.costs, 0, rng).solve(1)
    yield from TrianglePacking(scc.matrix(), scc.order).run_round()


def warm_prefixes() -> Iterator[object]:
    """What the search over prefixes needs, which few problems come to."""
    scc = _component()
    root = ProximalMethod(Relaxation(scc.graph.matrix()))
    yield bound_remainder(new_prefix_bounds(root), 1, 0, np.zeros(0, np.uint64), 0)
    yield from search_prefixes(scc, root, scc.order)


def _warm_sparse() -> Iterator[object]:
    """What the search and the proof over arcs need."""
    # The Paley tournament on seven items is small, and the reductions leave a core of it.
    tails, steps = np.divmod(np.arange(21), 3)
    graph = Graph.of(7, tails, (tails + 2**steps) % 7, np.ones(21, np.int64))
    scc = Component(np.arange(7), graph)
    yield greedy_order(graph)
    yield Annealing(graph, 0, Helpers()).run(Stretch(1, 0.0, 1.0))
    yield from minimal_order(graph, scc.order)
    for core in (yield from reduced(graph)).cores:
        yield from CoverSearch(core.graph, core.cut, 0).run_round()
    yield from prove_sparse(scc)


ALL_WARM_UPS = (_warm_basics, _warm_dense, _warm_sparse, _warm_large, warm_prefixes)


def warm_ups_for(size: int) -> list[WarmUp]:
    """List what a problem may need, so that a small one compiles little."""
    wanted = {
        _warm_basics: True,
        _warm_dense: size > MAX_TINY,
        _warm_sparse: size > ALWAYS_DENSE,
        _warm_large: size * (size - 1) // 2 > MAX_BRANCHED_PAIRS,
    }
    return [warm_up for warm_up, needed in wanted.items() if needed]


class Precompiler:
    """A thread that runs the warm-ups which this process has not run yet."""

    def __init__(self) -> None:
        self._thread: threading.Thread | None = None
        self._stopped = False

    def start(self, warm_ups: Sequence[WarmUp]) -> None:
        """Start on those that are still to be done, unless the thread is busy."""
        pending = [warm_up for warm_up in dict.fromkeys(warm_ups) if warm_up not in _done]
        if pending and self.wait(0):
            self._thread = threading.Thread(target=self._run, args=(pending,), name="compiling")
            with large_stacks():
                self._thread.start()

    def _run(self, warm_ups: Sequence[WarmUp]) -> None:
        for warm_up in warm_ups:
            for _ in warm_up():
                if self._stopped:
                    return
            _done.add(warm_up)

    def wait(self, seconds: float) -> bool:
        """Wait a while for the thread, and tell whether it is over."""
        if self._thread is not None:
            self._thread.join(seconds)
        return self._thread is None or not self._thread.is_alive()

    def stop(self) -> None:
        """End the thread, which first finishes the kernel that it is on."""
        self._stopped = True
        if self._thread is not None:
            self._thread.join()
