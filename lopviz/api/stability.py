"""How firm each place is: the ranking of many resamples of the data."""

import threading
from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_EXCEPTION, CancelledError, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from numbers import Integral

import numpy as np

from lopviz.analysis.resampling import check_countable, resampled_units, resampler
from lopviz.api.presenting import Display, Presentable
from lopviz.errors import InputError, LimitError, SettingError
from lopviz.problems.arrays import Floats, Ints, frozen, positions_of
from lopviz.problems.randomness import checked_seed
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.runtime.threads import large_stacks, threads_within
from lopviz.solvers.stopping import Budget
from lopviz.words import counted

_TAIL = 40
"""A fortieth of the resamples may lie beyond each end of a 95% interval."""
_FEW_RESAMPLES = 200
_MAX_PLACES = 50_000_000
_BUDGET = Budget(steps=500)
"""For a resample that is too large to be solved at once. Steps, so that a seed repeats."""
_POLL_SECONDS = 0.05


@dataclass(frozen=True)
class PlaceInterval:
    """Where one item stood in the resamples. Places count from 1."""

    low: int
    """The better end of its 95% interval."""
    high: int
    first: float
    """The share of the resamples in which it came first."""

    @property
    def span(self) -> str:
        """The interval, as in "2–7"."""
        return "–".join(f"{place:,}" for place in dict.fromkeys((self.low, self.high)))

    @property
    def first_text(self) -> str:
        """The share as a percentage, which is 0% or 100% only if it is so exactly."""
        if 0 < self.first < 0.01 or 0.99 < self.first < 1:
            return "<1%" if self.first < 0.5 else ">99%"
        return f"{self.first:.0%}"


@dataclass(frozen=True, kw_only=True)
class Stability(Presentable):
    """An estimate of how far luck could move each item."""

    summary: str
    resamples: int
    proven: int
    """How many of the resamples were solved to proof."""
    places: Mapping[str, PlaceInterval] = field(repr=False)
    """By id."""
    _positions: Ints = field(repr=False, compare=False)
    """For each resample and item."""

    def shares(self) -> Floats:
        """Give, for each item by number and each position, the share of resamples with it there."""
        size = self._positions.shape[1]
        cells = (np.arange(size) * size + self._positions).ravel()
        return np.bincount(cells, minlength=size**2).reshape(size, size) / self.resamples

    def _display(self) -> Display:
        rows = ((name, one.span, one.first_text) for name, one in self.places.items())
        return Display([self.summary], ("Name", "95% interval", "First"), rows, len(self.places))


def check_bootstrap(problem: RankingProblem, resamples: object) -> None:
    """Refuse a bootstrap that cannot be made, before any work is done."""
    if not isinstance(resamples, Integral) or isinstance(resamples, bool) or int(resamples) < 1:
        raise SettingError(f"bootstrap cannot be {resamples!r}: give a number such as 1000")
    if int(resamples) * problem.size > _MAX_PLACES:
        raise LimitError(
            f"a bootstrap of {counted(problem.size, 'item')} takes up to "
            f"{_MAX_PLACES // problem.size:,} resamples, not {resamples:,}: ask for fewer"
        )
    try:
        check_countable(problem.comparisons)
    except InputError as error:
        raise InputError(f"{problem.title or 'the matrix'}: {error}") from None


def bootstrap(
    problem: RankingProblem,
    resamples: int,
    seed: int = 0,
    threads: int | None = None,
    progress: Callable[[float], object] = lambda _: None,
) -> Stability:
    """Rank resamples under the problem's rules, with ties broken at random.

    The result does not depend on the threads. `progress` is called often on the caller's thread,
    and may raise to cancel.
    """
    from lopviz.solvers.ordering.choosing import Effort, random_optimal_order

    check_bootstrap(problem, resamples)
    seed, draw = checked_seed(seed), resampler(problem.comparisons)
    positions, proven = np.zeros((resamples, problem.size), np.int32), np.zeros(resamples, np.bool_)

    def rank_resample(index: int, check: Callable[[], None]) -> None:
        rng = np.random.default_rng([seed, index])
        effort = Effort(_BUDGET, int(rng.integers(2**63)), 1, check)
        order, proven[index], _ = random_optimal_order(problem.with_evidence(draw(rng)), effort)
        positions[index] = positions_of(order)

    _share_out(rank_resample, resamples, threads_within(threads), progress)
    ordered, tail = np.sort(positions, axis=0) + 1, resamples // _TAIL
    columns = ordered[tail], ordered[-1 - tail], (positions == 0).mean(axis=0)
    intervals = map(PlaceInterval, *(column.tolist() for column in columns))
    return Stability(
        summary=_summary(problem, int(resamples), int(proven.sum())),
        resamples=int(resamples),
        proven=int(proven.sum()),
        places=dict(zip(problem.ids, intervals, strict=True)),
        _positions=frozen(positions),
    )


def _share_out(
    job: Callable[[int, Callable[[], None]], None],
    jobs: int,
    threads: int,
    progress: Callable[[float], object],
) -> None:
    """Do the jobs on threads. Each gets its number, and a check that raises once they must stop."""
    stop, numbers, done = threading.Event(), iter(range(jobs)), [0] * threads

    def check() -> None:
        if stop.is_set():
            raise CancelledError

    def work(thread: int) -> None:
        for number in numbers:
            check()
            job(number, check)
            done[thread] += 1

    progress(0.0)
    with ThreadPoolExecutor(threads, "bootstrap") as pool:
        try:
            with large_stacks():
                running = {pool.submit(work, thread) for thread in range(threads)}
            while running:
                ended, running = wait(running, _POLL_SECONDS, FIRST_EXCEPTION)
                for future in ended:
                    future.result()
                progress(sum(done) / jobs)
        finally:
            stop.set()


def _summary(problem: RankingProblem, resamples: int, proven: int) -> str:
    text = (
        f"The 95% intervals and the shares of first places are estimates, from "
        f"{counted(resamples, 'resample')} of the {resampled_units(problem.comparisons)}."
    )
    if proven < resamples:
        text += f" Of these, {resamples - proven:,} were not solved to proof."
    return text + (" With so few they are rough: take 1,000." * (resamples < _FEW_RESAMPLES))
