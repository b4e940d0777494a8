"""The proof of a whole problem, shared out among its parts."""

from collections import deque
from collections.abc import Callable

import numpy as np

from lopviz.problems.arrays import Ints, positions_of
from lopviz.solvers.ordering.exact.cycle_model import prove_sparse
from lopviz.solvers.ordering.exact.dense import prove_dense
from lopviz.solvers.ordering.exact.part import Part, Report, Reports, T
from lopviz.solvers.ordering.exact.sparse_search import SparseSearch
from lopviz.solvers.ordering.exact.splitting import Split
from lopviz.solvers.ordering.exact.subsets import MAX_TINY, prove_by_subsets
from lopviz.solvers.ordering.lagrangian.relaxation import MAX_ITEMS

ALWAYS_DENSE = 64
_DENSE_SHARE = 0.25
_MAX_CYCLE_ARCS = 100_000
_MAX_ACTIVE = 8
_TINY_WORK_PER_STEP = 3_000
_HOPEFUL_GAP = 25
"""In mean arc weights. A wider gap than this after the first bounds is rarely closed."""


class _Job:
    """A part, and the methods under way on it."""

    def __init__(self, part: Part, method: "Method", seed: int) -> None:
        self.part, self._seed = part, seed
        self._search: SparseSearch | None = None
        self.reports: Reports[None] | None = method(part, self.search)

    def search(self) -> SparseSearch:
        self._search = self._search or SparseSearch(self.part, self._seed)
        return self._search

    @property
    def hopeful(self) -> bool:
        part = self.part
        trial = min(100_000 + 20 * len(part.graph.tails), 700_000)
        return self.reports is not None and (
            part.work < trial or part.cost - part.bound <= _HOPEFUL_GAP * part.mean_weight
        )


Method = Callable[[Part, Callable[[], SparseSearch]], Reports[None] | None]
"""Starts the proof of a part, or gives None if the part is beyond it."""


def by_triangles(part: Part, search: Callable[[], SparseSearch]) -> Reports[None] | None:
    """Prove over pairs, however few of them have an arc."""
    return prove_dense(part) if part.size <= MAX_ITEMS else None


def by_cycles(part: Part, search: Callable[[], SparseSearch]) -> Reports[None] | None:
    """Prove over arcs."""
    return prove_sparse(part, search) if len(part.graph.tails) <= _MAX_CYCLE_ARCS else None


def by_what_suits(part: Part, search: Callable[[], SparseSearch]) -> Reports[None] | None:
    """Choose by a part's size and density."""
    if part.size <= MAX_TINY:
        return prove_by_subsets(part)
    density = len(part.graph.tails) / (part.size * (part.size - 1) / 2)
    dense = part.size <= ALWAYS_DENSE or density >= _DENSE_SHARE
    return (by_triangles if dense else by_cycles)(part, search)


class Proof:
    """Works on a few parts by turns, smallest first. Costs are units beyond the unavoidable."""

    def __init__(self, split: Split, method: Method, seed: int) -> None:
        self.split = split
        self.cost = split.glue_cost + sum(part.cost * part.divisor for part in split.parts)
        self.bound = split.glue_cost
        self.nodes = 0
        self.part: Part | None = None
        """The part that was last worked on."""
        jobs = [_Job(part, method, seed) for part in split.parts]
        self._to_prove = deque(job for job in jobs if job.reports is not None)
        self._to_search = deque(job for job in jobs if job.part.size > MAX_TINY)
        self._active: deque[_Job] = deque()

    @property
    def exhausted(self) -> bool:
        """Whether no part is left that a method can work on."""
        return not (self._active or self._to_prove)

    @property
    def hopeful(self) -> bool:
        """Whether some part looks within reach."""
        room = bool(self._to_prove) and len(self._active) < _MAX_ACTIVE
        return room or any(job.hopeful for job in self._active)

    def adopt(self, order: Ints) -> None:
        """Let each part take what is better in an order of the whole graph."""
        positions = positions_of(order)
        for job in (*self._active, *self._to_prove):
            self._tallied(job.part, lambda part: part.offer(np.argsort(positions[part.items])))

    def prove(self) -> Report:
        """Do a slice of one part's proof, or the whole proofs of many tiny parts."""
        work = 0
        while True:
            if self._to_prove and len(self._active) < _MAX_ACTIVE:
                self._active.appendleft(self._to_prove.popleft())
            report = self._advance(self._active.popleft())
            work += report.work
            tiny = self._to_prove and self._to_prove[0].part.size <= MAX_TINY
            if work >= _TINY_WORK_PER_STEP or not tiny:
                return Report(report.phase, work)

    def _advance(self, job: _Job) -> Report:
        part = self.part = job.part
        assert job.reports is not None
        reports = job.reports
        report = self._tallied(part, lambda _: next(reports, None))
        if report is None or (part.proven and part.size <= MAX_TINY):
            reports.close()
            job.reports = None
        else:
            self._active.append(job)
        report = report or Report("branch" if part.nodes else "program", 10)
        part.work += report.work
        return report

    def search(self) -> int:
        """Anneal the order of a part that is not proven, and give the work done."""
        while self._to_search:
            job = self._to_search.popleft()
            if not job.part.proven:
                self._to_search.append(job)
                return self._tallied(job.part, lambda _, job=job: job.search().step())
        return _TINY_WORK_PER_STEP

    def _tallied(self, part: Part, action: Callable[[Part], T]) -> T:
        """Do something to a part, and keep the totals in line with it."""
        cost, bound, nodes = part.cost, part.bound, part.nodes
        result = action(part)
        self.cost += (part.cost - cost) * part.divisor
        self.bound += (part.bound - bound) * part.divisor
        self.nodes += part.nodes - nodes
        return result

    def close(self) -> None:
        """Let go of all that the methods under way hold."""
        for job in self._active:
            if job.reports is not None:
                job.reports.close()
        self._active.clear()
        self._to_prove.clear()
