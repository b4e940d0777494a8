"""The base of `exact` and `auto`: a search and a proof that take turns and share their best."""

import math
from collections.abc import Generator, Iterator
from typing import Any, ClassVar

import numpy as np

from lopviz.problems.arrays import Ints, positions_of
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.base import checked_start
from lopviz.solvers.ordering.exact.component import DenseComponent
from lopviz.solvers.ordering.exact.component_run import Context, Prospect
from lopviz.solvers.ordering.exact.decomposition import Decomposition, decompose, decompose_matrix
from lopviz.solvers.ordering.exact.heuristic import search_briefly, search_for, search_warm_up
from lopviz.solvers.ordering.exact.methods import Method, by_density, by_size_and_density
from lopviz.solvers.ordering.exact.precompiling import (
    Precompiler,
    WarmUp,
    warm_prefixes,
    warm_ups_for,
)
from lopviz.solvers.ordering.exact.proof import Proof
from lopviz.solvers.ordering.exact.sparse_search import QUICK_WORK
from lopviz.solvers.ordering.exact.subproblem import WAITING, Report, Reports, reported
from lopviz.solvers.ordering.exact.workers import Workers
from lopviz.solvers.ordering.graph import net_graph
from lopviz.solvers.ordering.lagrangian.base import BoundingSolver, describe_relaxation
from lopviz.solvers.ordering.lagrangian.relaxation import Decisions
from lopviz.solvers.ordering.lagrangian.steps import Phase, RelaxedSolution
from lopviz.solvers.ordering.memetic.solver import Memetic
from lopviz.solvers.ordering.net import is_dense, net_of, rounding_error
from lopviz.solvers.ordering.optima.first_order import first_optimal_order
from lopviz.solvers.ordering.sparse.batch_insertion import minimal_order, minimal_order_work
from lopviz.solvers.ordering.sparse.greedy import greedy_order
from lopviz.solvers.running.run import SLICE_SECONDS
from lopviz.solvers.stopping import Budget

_MAX_WHOLE_ITEMS = 150
"""A problem up to this size is searched as a whole. A larger one is split first."""
_MAX_SLICED_ARCS = 500_000
"""Beyond this, one pass over the arcs may take longer than a stop should wait."""
_LOOKAHEAD = 3
"""How many slices a method on a component of a larger problem may be ahead of its turn."""


class ProvingSolver(BoundingSolver):
    """A solver in which a search and a proof take turns.

    Turns follow counted work and never a clock, so a seed gives one run on any machine load. The
    start is drawn over the items in the order of their names, and all later steps see only
    positions. So the run does not depend on how the items are numbered either.
    """

    replayable = False
    proof_shares: ClassVar[tuple[float, float, float]]
    """The proof's share of the work, by its `Prospect`."""

    def __init__(
        self, problem: RankingProblem, parameters: Any, seed: int, start: Ints | None = None
    ) -> None:
        start = problem.random_order(seed) if start is None else checked_start(problem, start)
        super().__init__(problem, parameters, seed, start, problem.unavoidable_units)
        self.heuristic = (
            search_for(problem, seed, start) if problem.size <= _MAX_WHOLE_ITEMS else None
        )
        self.dense = self.heuristic is not None or is_dense(problem.size, len(problem.arcs))
        self._proof: Proof | None = None
        self._labels = self.order
        """The item behind each number of the proof's graph."""
        self._shown_relaxation: tuple[Decisions, Ints] | None = None
        self._counted = 0
        """The proof's evaluations that are in the tally."""
        self._precompiler = Precompiler()
        self._workers, self._arcs = self._workers_for(1), 0
        self._run = self._phases()
        self.tally["finished"] = problem.size < 2

    def _method(self) -> Method:
        """Choose how to prove a component."""
        return by_size_and_density if self.dense else by_density

    def _warm_ups(self) -> list[WarmUp]:
        """List what that method may need compiled."""
        return warm_ups_for(self.problem.size)

    def _lookahead(self) -> int:
        """A problem that is searched as a whole has one step made at a time, to be watched."""
        return _LOOKAHEAD if self.heuristic is None else 0

    def _workers_for(self, threads: int) -> Workers:
        huge = len(self.problem.arcs) > _MAX_SLICED_ARCS
        return Workers(threads, lookahead=self._lookahead(), detached=huge)

    def plan(self, budget: Budget, threads: int) -> None:
        if self.heuristic is not None:
            self.heuristic.plan(Budget(), threads)
        self._workers = self._workers_for(threads)

    def prepare(self) -> None:
        super().prepare()
        warm_ups = self._warm_ups()
        if isinstance(self.heuristic, Memetic):
            warm_ups = [
                search_warm_up(self.problem.size, self.heuristic.search.net.itemsize),
                *warm_ups,
            ]
        elif self.heuristic is not None:
            self.heuristic.prepare()
        self._precompiler.start(warm_ups)

    def ready(self) -> bool:
        """Wait a moment for the kernels of the next step, and tell whether they are there."""
        return self._precompiler.wait(SLICE_SECONDS)

    def close(self) -> None:
        self._precompiler.stop()
        self._run.close()
        if self.heuristic is not None:
            self.heuristic.close()
        if self._proof is not None:
            self._proof.close()
        self._workers.close()

    def _step(self) -> bool:
        if not self.ready():
            return False
        if self.gap > 0 and next(self._run) is WAITING:
            return False
        if self.gap == 0:
            self._conclude()
        return True

    def _conclude(self) -> None:
        first = first_optimal_order(self.problem, self.best) if self.units.exact else None
        self._show(self.best if first is None else first, int(self.tally["best"]))
        self.best = self.order
        self._enter(self._ending(), self.problem.size)
        self.tally["finished"] = 1

    def _phases(self) -> Generator[Report | None, None, None]:
        """Yield after each step, or `WAITING` in place of one."""
        yield from self._first_search()
        proof = self._proof = yield from self._set_up_proof()
        yield from self._take_from(proof)
        yield None
        yield from self._take_turns(proof)

    def _set_up_proof(self) -> Reports[Proof]:
        self._enter("split", self.problem.size)
        self._labels = self.best
        decomposition = yield from self._workers.reports(self._split())
        if self.heuristic is None:
            dense = [scc for scc in decomposition.components if isinstance(scc, DenseComponent)]
            self._precompiler.start([search_warm_up(scc.size, scc.net.itemsize) for scc in dense])
        for scc in decomposition.components:
            scc.tie_margin = -(-2 * rounding_error(self.problem) // scc.divisor)
        return Proof(
            decomposition, Context(self._method(), self.seed, self._workers, self._seconds_left)
        )

    def _split(self) -> Reports[Decomposition]:
        if self.dense:
            net = net_of(self.problem, self.name)[self._labels].take(self._labels, axis=1)
            self._arcs = int(np.count_nonzero(net)) // 2
            return (yield from decompose_matrix(net))
        graph = net_graph(self.problem, self._labels)
        self._arcs = len(graph.tails)
        return (yield from decompose(graph))

    def _first_search(self) -> Iterator[Report | None]:
        """Find an order that is worth trying to prove."""
        if not self.dense:
            yield from self._start_greedily()
        work = 0
        while self.heuristic is not None and work < min(2 * self.problem.size**2, 50_000):
            work += yield from self._search()
            yield None

    def _start_greedily(self) -> Iterator[Report | None]:
        """Show the greedy order, and then make it minimal unless that would be slow."""
        labels, workers = self.order, self._workers
        graph = yield from workers.result(lambda: net_graph(self.problem, labels))
        order = yield from workers.result(lambda: greedy_order(graph))
        yield from self._show_found(labels[order])
        if (yield from workers.result(lambda: minimal_order_work(graph, order))) <= QUICK_WORK:
            order = yield from workers.reports(reported("search", minimal_order(graph, order)))
            yield from self._show_found(labels[order])

    def _show_found(self, order: Ints) -> Iterator[Report | None]:
        cost = yield from self._workers.result(lambda: self.problem.cost_in_units(order))
        self._show(order, cost)
        self.tally["evaluations"] += 1
        self._enter("search", self.problem.size)
        yield None

    def _take_turns(self, proof: Proof) -> Iterator[Report | None]:
        credit = 0.0
        while True:
            share = self.proof_shares[self._prospect(proof)]
            if credit < 0 or proof.exhausted:
                credit += share * (yield from self._search())
            else:
                report = yield from proof.prove()
                credit -= (1 - share) * report.work
                self._note(proof, report.phase)
            yield from self._take_from(proof)
            yield None

    def _prospect(self, proof: Proof) -> Prospect:
        return proof.prospect

    def _seconds_left(self) -> float:
        """Give the time in which a search is to end, or infinity if it goes on for ever."""
        return math.inf

    def _search(self) -> Reports[int]:
        """Look for a better order for a few milliseconds, and give the work done."""
        self._enter("search", self.problem.size)
        self._show(self.best, int(self.tally["best"]))
        heuristic, proof = self.heuristic, self._proof
        if heuristic is None:
            assert proof is not None
            return (yield from proof.search())
        before, evaluations = int(heuristic.tally["best"]), int(heuristic.tally["evaluations"])
        work = search_briefly(heuristic, self._seconds_left())
        self.tally["evaluations"] += heuristic.tally["evaluations"] - evaluations
        if heuristic.tally["best"] < before:
            best = heuristic.snapshot().best
            if proof is not None:
                proof.offered = positions_of(self._labels)[best]
            if heuristic.tally["best"] < self.tally["best"]:
                self._show(best, int(heuristic.tally["best"]))
        return work

    def _note(self, proof: Proof, phase: Phase) -> None:
        scc, tally = proof.proof_copy, self.tally
        assert scc is not None
        self._enter(phase, scc.size)
        if phase == "prefixes":
            self._precompiler.start([warm_prefixes])
        tally["pool"], tally["step_size"], tally["nodes"] = (scc.pool, scc.step_size, proof.nodes)
        if scc.relaxation is not None:
            relaxation, rows = scc.relaxation
            self._shown_relaxation = Decisions.of(relaxation), self._labels[scc.items[rows]]
            tally["pegged_share"] = relaxation.pegged_share

    def _take_from(self, proof: Proof) -> Reports[None]:
        if self.unavoidable + proof.cost < self.tally["best"]:
            order = yield from self._workers.result(proof.decomposition.order)
            self._show(self._labels[order], self.unavoidable + proof.cost)
        self.tally["bound"] = self.unavoidable + proof.bound
        self.tally["evaluations"] += proof.evaluations - self._counted
        self._counted = proof.evaluations

    def _relaxed(self) -> RelaxedSolution | None:
        if self._shown_relaxation is None:
            return None
        return describe_relaxation(*self._shown_relaxation, self.problem.size)

    def _details(self) -> dict[str, Any]:
        components = self._proof.decomposition.components if self._proof is not None else []
        left = self._arcs if self._proof is None else self._proof.arcs_left
        return {
            "arcs_removed": self._arcs - left,
            "arcs_left": left,
            "components": len(components),
            "largest_component": components[-1].size if components else 0,
            "nodes": int(self.tally["nodes"]),
            "pool": int(self.tally["pool"]),
            "pegged_share": float(self.tally["pegged_share"]),
        }
