"""The proof of a whole problem, shared out among its components."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from lopviz.problems.arrays import Ints, positions_of
from lopviz.solvers.ordering.exact.component import Component
from lopviz.solvers.ordering.exact.component_run import ComponentRun, Context, Prospect
from lopviz.solvers.ordering.exact.decomposition import Decomposition
from lopviz.solvers.ordering.exact.subproblem import Report, Reports
from lopviz.solvers.ordering.exact.subset_dp import MAX_TINY

_MAX_ACTIVE = 8
_TINY_WORK_PER_STEP = 3_000


class Proof:
    """A proof that takes a few components by turns. Costs are units beyond the unavoidable."""

    def __init__(self, decomposition: Decomposition, context: Context) -> None:
        self.decomposition = decomposition
        self.cost = sum(scc.cost * scc.divisor for scc in decomposition.components)
        self.bound = 0
        self.nodes = self.evaluations = 0
        self.proof_copy: Component | None = None
        """That of the component whose proof had the last slice."""
        self._runs = [ComponentRun(scc, context) for scc in decomposition.components]
        self._queued = deque(self._runs)
        self._to_search = deque(run for run in self._runs if run.scc.size > MAX_TINY)
        self._active: deque[ComponentRun] = deque()
        self.offered: Ints | None = None
        """An order of the whole graph, for the components to look at before their next slice."""

    @property
    def arcs_left(self) -> int:
        """The arcs that splitting and the reductions have left undecided."""
        return sum(run.proof_copy.arcs_left for run in self._runs)

    @property
    def exhausted(self) -> bool:
        """Whether no component is left that a method can work on."""
        return not (self._active or self._queued)

    @property
    def _can_start_another(self) -> bool:
        """A sparse component's method may never end, so after its trial it keeps no other out."""
        counted = (run.on_trial or run.proof_copy.relaxation is not None for run in self._active)
        return bool(self._queued) and sum(counted) < _MAX_ACTIVE

    @property
    def prospect(self) -> Prospect:
        """The best prospect of any component."""
        if self._can_start_another:
            return Prospect.GOOD
        return max((run.prospect for run in self._active), default=Prospect.HOPELESS)

    @property
    def far_off(self) -> bool:
        """Whether every gap is neither nearly closed nor within the reach of branching."""
        return not self._queued and all(run.far_off for run in self._active)

    def _adopt(self, order: Ints) -> None:
        """Let each component take what is better in an order of the whole graph."""
        positions = positions_of(order)
        for run in self._runs:
            if not run.scc.proven:
                with self._keeping_totals(run):
                    run.scc.offer(np.argsort(positions[run.scc.items]))

    def prove(self) -> Reports[Report]:
        """Take a slice of one component's proof, or the whole proofs of many easy components."""
        if self.offered is not None:
            self._adopt(self.offered)
        work, self.offered = 0, None
        while True:
            while self._can_start_another:
                self._active.append(self._queued.popleft())
                self._active[-1].start_proof()
            report = yield from self._advance(self._active.popleft())
            work += report.work
            easy = report.phase in ("subsets", "split") and work < _TINY_WORK_PER_STEP
            if not easy or self.exhausted:
                return Report(report.phase, work)

    def _advance(self, run: ComponentRun) -> Reports[Report]:
        with self._keeping_totals(run):
            report = yield from run.prove(len(self._active) + 1)
        self.proof_copy = run.proof_copy
        if run.proof_ended:
            run.end_proof()
        else:
            self._active.append(run)
        if run.scc.proven:
            run.end_search()
        return report

    def search(self) -> Reports[int]:
        """Take a slice of the search on a component that is not proven, and give its work."""
        while self._to_search and self._to_search[0].scc.proven:
            self._to_search.popleft().end_search()
        if not self._to_search:
            return _TINY_WORK_PER_STEP
        self._to_search.rotate(-1)
        with self._keeping_totals(run := self._to_search[-1]):
            return (yield from run.search(len(self._to_search)))

    @contextmanager
    def _keeping_totals(self, run: ComponentRun) -> Iterator[None]:
        scc = run.scc
        cost, bound, nodes, evaluations = (
            scc.cost,
            scc.bound,
            run.proof_copy.nodes,
            scc.evaluations,
        )
        yield
        self.cost += (scc.cost - cost) * scc.divisor
        self.bound += (scc.bound - bound) * scc.divisor
        self.nodes += run.proof_copy.nodes - nodes
        self.evaluations += scc.evaluations - evaluations + run.proof_copy.nodes - nodes

    def close(self) -> None:
        """Let go of all that the methods under way hold."""
        for run in self._runs:
            run.end_proof()
            run.end_search()
