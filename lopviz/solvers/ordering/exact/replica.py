"""A method at work on its own copy of a component, so that several can work on one at once."""

from collections.abc import Callable
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from lopviz.solvers.ordering.exact.component import Component
from lopviz.solvers.ordering.exact.subproblem import WAITING, Report, Reports
from lopviz.solvers.ordering.exact.workers import Pipeline, Workers
from lopviz.solvers.ordering.lagrangian.steps import Phase

C = TypeVar("C", bound=Component)

_LEAST_SLICE = 8_000
"""A shorter slice is not worth handing to another thread."""
_WORK_PER_SLICE_AHEAD, _WORK_PER_ARC = 30_000, 5
"""A method gets a slice further ahead for each such amount of work that it has done, or that its
arcs promise. Most of those on small components end sooner, and spend that time in Python."""


class _Outcome(NamedTuple):
    """The end of a slice."""

    report: Report
    scc: Component
    ended: bool


class Replica(Generic[C]):
    """A method whose slices may be made ahead of their turns.

    A slice begins by learning what the component knew when it was posted, and the component learns
    from it when it is taken. Nothing else passes between them.
    """

    def __init__(self, scc: C, method: Callable[[C], Reports[None]], workers: Workers) -> None:
        self._scc, self._own, self._workers = scc, scc.copy(), workers
        self._method, self._reports = method, self._run()
        self._pipeline: Pipeline[_Outcome] = Pipeline(workers.executor)
        self._phases: set[Phase] = set()
        self._expected_work = _WORK_PER_ARC * scc.arcs
        self.latest: Component = scc.copy()
        """The method's copy after the last slice that was taken."""
        self.ended = False
        self._post()

    def advance(self, rivals: int = 1) -> Reports[Report]:
        """Take the next slice. The more `rivals` take turns with it, the fewer are made ahead."""
        while True:
            report, latest, self.ended = yield from self._take()
            self._scc.learn_from(latest)
            self._scc.evaluations += latest.evaluations - self.latest.evaluations
            self.latest = latest
            if report is not WAITING:
                break
            yield WAITING
        self._expected_work += report.work
        if not (self.ended or self._scc.proven):
            self._post(rivals)
        return report

    def close(self) -> None:
        """Let go of all that the method holds."""
        self._pipeline.close(self._reports.close)

    def _post(self, rivals: int = 1) -> None:
        most = -(-self._workers.lookahead // rivals)
        while len(self._pipeline) < min(most, self._expected_work // _WORK_PER_SLICE_AHEAD):
            self._pipeline.post(partial(self._work, self._scc.copy()))

    def _take(self) -> Reports[_Outcome]:
        if not len(self._pipeline):
            if self._expected_work < _WORK_PER_SLICE_AHEAD:
                return self._work(self._scc)
            self._pipeline.post(partial(self._work, self._scc.copy()))
        return (yield from self._pipeline.take())

    def _run(self) -> Reports[None]:
        yield from self._method(self._own)

    def _work(self, known: C) -> _Outcome:
        """Make a slice. It ends early with the first report of each phase, which is then shown."""
        own, work = self._own, 0
        own.learn_from(known)
        for report in self._reports:
            work += report.work
            new = report is WAITING or report.phase not in self._phases
            self._phases.add(report.phase)
            if new or own.proven or not self._workers.lookahead or work >= _LEAST_SLICE:
                whole = report if report is WAITING else Report(report.phase, work)
                return _Outcome(whole, own.copy(), False)
        return _Outcome(Report("split", work + 10), own.copy(), True)
