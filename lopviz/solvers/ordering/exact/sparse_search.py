"""The search on a sparse component: annealing of its order, and covering of its cycles."""

from collections.abc import Callable, Iterator

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.solvers.ordering.exact.component import Component
from lopviz.solvers.ordering.exact.reduced import Core, Slices
from lopviz.solvers.ordering.exact.replica import Replica
from lopviz.solvers.ordering.exact.subproblem import Report, Reports, reported
from lopviz.solvers.ordering.exact.workers import Workers
from lopviz.solvers.ordering.sparse.annealing import Annealing, Helpers
from lopviz.solvers.ordering.sparse.batch_insertion import minimal_order, minimal_order_work
from lopviz.solvers.ordering.sparse.cooling import Coolings
from lopviz.solvers.ordering.sparse.cover_search import CoverSearch

_LEADING, _EVEN, _TRAILING = 0.88, 0.5, 0.04
"""The cover search's share of the work: while it has done better than annealing, once it has long
stopped gaining on that, and where it has done worse."""
_MOST_CUT = 0.15
"""It gets no trial where more of the arcs are cut, since the cycles are then far too many."""
_TRIAL_ROUNDS, _TRIAL_WORK, _TRIAL_WORK_PER_ARC = 40, 400_000, 5
"""It has cycles to learn first, so it gets half of the work for so many rounds, or so much work."""
QUICK_WORK = 400_000
"""An order is made minimal before it is shown if that takes no more than this."""


class SparseSearch:
    """Two searches by turns. Most of the work goes to the one that has done better on its own.

    Covering wins where cycles are short and local, and annealing where they are long or many. It
    joins in once the proof has reduced the component.
    """

    def __init__(
        self, scc: Component, seed: int, workers: Workers, seconds_left: Callable[[], float]
    ) -> None:
        self._scc, self._seed, self._workers, self._credit = scc, seed, workers, 0.0
        helpers = Helpers(workers.executor, workers.threads - 1)
        self._annealing = Replica(
            scc, lambda own: reported("search", _anneal(own, seed, helpers, seconds_left)), workers
        )
        self._covering: Replica[Component] | None = None
        self._trial_left = _TRIAL_WORK + _TRIAL_WORK_PER_ARC * scc.arcs

    def advance(self, rivals: int) -> Reports[Report]:
        """Take the next slice of one of them."""
        if self._scc.reduced is None:
            return (yield from self._annealing.advance(rivals))
        self._covering = self._covering or Replica(
            self._scc, lambda own: reported("search", _cover(own, self._seed)), self._workers
        )
        share, annealing = self._share_of_covering(self._covering), self._credit < 0
        report = yield from (self._annealing if annealing else self._covering).advance(rivals)
        self._credit += report.work * (share if annealing else share - 1)
        self._trial_left -= 0 if annealing else report.work
        return report

    def close(self) -> None:
        """End both."""
        for replica in filter(None, (self._annealing, self._covering)):
            replica.close()

    def _share_of_covering(self, covering: Replica[Component]) -> float:
        covered = _cores(covering.latest)
        annealed = _cores(self._annealing.latest) or covered
        pairs = [pair for pair in zip(covered, annealed, strict=True) if not pair[0].proven]
        if sum(other.offers.least - core.offers.least for core, other in pairs) > 0:
            gaining = any(
                core.offers.made < _TRIAL_ROUNDS + 2 * core.offers.least_at for core, _ in pairs
            )
            return _LEADING if gaining else _EVEN
        on_trial = self._trial_left > 0 and any(
            core.offers.made < _TRIAL_ROUNDS and np.count_nonzero(core.cut) <= _MOST_CUT * core.arcs
            for core, _ in pairs
        )
        return _EVEN if on_trial else _TRAILING


def _cores(scc: Component) -> list[Core]:
    return [] if scc.reduced is None else scc.reduced.cores


def _anneal(
    scc: Component, seed: int, helpers: Helpers, seconds_left: Callable[[], float]
) -> Iterator[int]:
    """Anneal for ever, and offer the order that each cooling ends in."""
    annealing = Annealing(scc.graph, seed, helpers)
    finishing, per_job = minimal_order_work(scc.graph, scc.order), annealing.work_per_job
    first = round(finishing / per_job) if finishing <= QUICK_WORK else 0
    coolings = Coolings(first, annealing.jobs_per_round, annealing.jobs_per_slice)
    yield 200 + scc.arcs // 5
    while True:
        stretch = coolings.next_stretch(seconds_left(), finishing / per_job)
        scc.evaluations += annealing.run(stretch)
        yield 60 + round(stretch.jobs * per_job)
        if stretch.end < 1:
            continue
        order, quick = annealing.order(), finishing <= QUICK_WORK
        if not quick:
            scc.offer(order)
            yield 20 + scc.arcs // 50
        if quick or coolings.worth_finishing:
            finishing = 0
            for work in _offer_minimal(scc, order):
                finishing += work
                yield work


def _offer_minimal(scc: Component, order: Ints) -> Slices:
    if scc.reduced is None:
        scc.offer((yield from minimal_order(scc.graph, order)))
    else:
        yield from scc.reduced.offer(order)
    yield 20 + scc.lift()


def _cover(scc: Component, seed: int) -> Slices:
    """Make round after round of the cover search in each core that is not proven."""
    assert scc.reduced is not None
    searches: dict[Core, CoverSearch] = {}
    while True:
        for core in scc.reduced.open_cores():
            search = searches[core] = searches.get(core) or CoverSearch(core.graph, core.cut, seed)
            before = search.evaluations
            yield from search.run_round()
            scc.evaluations += search.evaluations - before
            yield from core.offer(search.cut)
        yield 20 + scc.lift()
