"""The proof of a whole problem, shared out among its components."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum

import numpy as np

from lopviz.problems.arrays import Ints, positions_of
from lopviz.solvers.ordering.exact.component import WAITING, Component, DenseComponent, Report
from lopviz.solvers.ordering.exact.decomposition import Decomposition
from lopviz.solvers.ordering.exact.dense_search import DenseSearch
from lopviz.solvers.ordering.exact.methods import Method
from lopviz.solvers.ordering.exact.sparse_search import SparseSearch
from lopviz.solvers.ordering.exact.subset_dp import MAX_TINY
from lopviz.solvers.ordering.sparse.annealing import Helpers

_MAX_ACTIVE = 8
_TINY_WORK_PER_STEP = 3_000
_PAIR_GAP, _PREFIX_GAP, _HOPELESS_GAP = 8, 20, 30
"""Gaps in mean arc weights: what each kind of branching tends to close, and what none does."""
_NEARLY_MET = 0.02
_QUICK_RISE = 0.05
"""A bound rises quickly while twice the work adds this share of itself, or of a smaller gap."""


class Prospect(IntEnum):
    """How likely a proof is to end."""

    HOPELESS = 0
    DOUBTFUL = 1
    GOOD = 2


class _Job:
    """A component, and the methods under way on it."""

    def __init__(self, scc: Component, method: Method, seed: int, helpers: Helpers) -> None:
        self.scc, self._seed, self._helpers = scc, seed, helpers
        self._search: SparseSearch | None = None
        self._dense_search: DenseSearch | None = None
        self.reports = method(scc, self.search)
        self._rising, self._noted_work, self._noted_bound = True, 0, 0

    def search(self) -> SparseSearch:
        self._search = self._search or SparseSearch(self.scc, self._seed, self._helpers)
        return self._search

    def note(self, report: Report) -> None:
        """Count a slice's work. Each time that the work has doubled, see how the bound has done."""
        scc = self.scc
        scc.work, scc.phase = scc.work + report.work, report.phase
        if scc.work >= 2 * self._noted_work:
            wanted = _QUICK_RISE * min(scc.bound, scc.cost - scc.bound)
            self._rising = scc.bound - self._noted_bound > wanted
            self._noted_work, self._noted_bound = scc.work, scc.bound

    @property
    def on_trial(self) -> bool:
        """Whether it has had too little work to be judged."""
        return self.scc.work < min(200_000 + 15 * self.scc.arcs, 600_000)

    def improve(self, seconds_left: float) -> int:
        """Look for a better order for a few milliseconds, and give the work done."""
        if not isinstance(self.scc, DenseComponent):
            return self.search().step()
        if self._dense_search is None:
            self._dense_search = DenseSearch(self.scc, self._seed, self._helpers.threads + 1)
        return self._dense_search.step(seconds_left)

    def end_search(self) -> None:
        """Let go of the threads and the matrix of the dense search."""
        if self._dense_search is not None:
            self._dense_search.close()
            self._dense_search = None

    @property
    def prospect(self) -> Prospect:
        """The prospect of a proof, or at least doubtful while a first bound rises quickly."""
        rising = self.scc.nodes == 0 and (self.on_trial or self._rising)
        least = Prospect.DOUBTFUL if rising else Prospect.HOPELESS
        return max(least, self._prospect_of_proof()) if self.scc.within_reach else least

    def _prospect_of_proof(self) -> Prospect:
        """A component is on trial until it has to branch. Then its gap decides."""
        scc = self.scc
        gap = scc.cost - scc.bound
        converging = scc.nodes == 0 and (self.on_trial or gap <= _NEARLY_MET * scc.cost)
        closable = _PREFIX_GAP if scc.phase == "prefixes" else _PAIR_GAP
        if converging or gap <= closable * scc.mean_weight:
            # A proof cannot end before the search has, and is much quicker afterwards.
            searching = self._search is not None and self._search.improving
            return Prospect.DOUBTFUL if searching else Prospect.GOOD
        return Prospect.DOUBTFUL if gap <= _HOPELESS_GAP * scc.mean_weight else Prospect.HOPELESS


class Proof:
    """A proof that takes a few components by turns. Costs are units beyond the unavoidable."""

    def __init__(
        self, decomposition: Decomposition, method: Method, seed: int, helpers: Helpers
    ) -> None:
        self.decomposition = decomposition
        self.cost = sum(scc.cost * scc.divisor for scc in decomposition.components)
        self.bound = 0
        self.nodes = self.evaluations = 0
        self.scc: Component | None = None
        """The component that was last worked on."""
        self._queued = deque(_Job(scc, method, seed, helpers) for scc in decomposition.components)
        self._to_search = deque(job for job in self._queued if job.scc.size > MAX_TINY)
        self._active: deque[_Job] = deque()
        self._waiting = False
        self.offered: Ints | None = None
        """An order of the whole graph, for the components to look at before their next slice."""

    @property
    def arcs_left(self) -> int:
        """The arcs that splitting and the reductions have left undecided."""
        return sum(scc.arcs_left for scc in self.decomposition.components)

    @property
    def exhausted(self) -> bool:
        """Whether no component is left that a method can work on."""
        return not (self._active or self._queued)

    @property
    def _can_start_another(self) -> bool:
        """A sparse component's method may never end, so after its trial it keeps no other out."""
        counted = (job.on_trial or job.scc.relaxation is not None for job in self._active)
        return bool(self._queued) and sum(counted) < _MAX_ACTIVE

    @property
    def prospect(self) -> Prospect:
        """The best prospect of any component."""
        if self._can_start_another:
            return Prospect.GOOD
        return max((job.prospect for job in self._active), default=Prospect.HOPELESS)

    @property
    def far_off(self) -> bool:
        """Whether every gap is neither nearly closed nor within the reach of branching."""
        return not self._queued and all(
            scc.cost - scc.bound > max(_NEARLY_MET * scc.cost, _HOPELESS_GAP * scc.mean_weight)
            for scc in (job.scc for job in self._active)
        )

    def _adopt(self, order: Ints) -> None:
        """Let each component take what is better in an order of the whole graph."""
        positions = positions_of(order)
        for scc in self.decomposition.components:
            if not scc.proven:
                with self._keeping_totals(scc):
                    scc.offer(np.argsort(positions[scc.items]))

    def prove(self) -> Report:
        """Do a slice of one component's proof, or the whole proofs of many easy components."""
        if self.offered is not None:
            self._adopt(self.offered)
        work, self.offered = 0, None
        while True:
            if self._can_start_another and not self._waiting:
                self._active.appendleft(self._queued.popleft())
            report = self._advance(self._active.popleft())
            work += report.work
            more = bool(self._queued) and report is not WAITING
            if report.phase not in ("subsets", "split") or not more or work >= _TINY_WORK_PER_STEP:
                return report if report is WAITING else Report(report.phase, work)

    def _advance(self, job: _Job) -> Report:
        scc = self.scc = job.scc
        with self._keeping_totals(scc):
            report = next(job.reports, None)
        self._waiting = report is WAITING
        if report is None or (scc.proven and scc.size <= MAX_TINY):
            job.reports.close()
        elif self._waiting:
            self._active.appendleft(job)
        else:
            self._active.append(job)
        report = report or Report(scc.phase, 10)
        job.note(report)
        return report

    def search(self, seconds_left: float) -> int:
        """Search on a component that is not proven, and give the work done."""
        while self._to_search:
            job = self._to_search.popleft()
            if not job.scc.proven:
                self._to_search.append(job)
                with self._keeping_totals(job.scc):
                    return job.improve(seconds_left)
            job.end_search()
        return _TINY_WORK_PER_STEP

    @contextmanager
    def _keeping_totals(self, scc: Component) -> Iterator[None]:
        cost, bound, nodes, evaluations = (scc.cost, scc.bound, scc.nodes, scc.evaluations)
        yield
        self.cost += (scc.cost - cost) * scc.divisor
        self.bound += (scc.bound - bound) * scc.divisor
        self.nodes += scc.nodes - nodes
        self.evaluations += scc.evaluations - evaluations + scc.nodes - nodes

    def close(self) -> None:
        """Let go of all that the methods under way hold."""
        for job in self._active:
            job.reports.close()
        for job in self._to_search:
            job.end_search()
        self._active.clear()
        self._queued.clear()
