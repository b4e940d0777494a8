"""Runs that are made to be compared: the engine of `lopviz compare` and of the Classroom's race."""

import threading
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple

from lopviz.api.kinds import kind_of
from lopviz.api.running import Proceed
from lopviz.errors import SettingError
from lopviz.solvers.runtime.threads import large_stacks
from lopviz.solvers.stopping import ENDLESS, Budget

if TYPE_CHECKING:
    from lopviz.solvers.running.run import Run

_STRIDES_LEFT = 4
"""Towards a limit on evaluations, a stride is meant to use up one in this many of those left."""


@dataclass(frozen=True)
class Entrant:
    """A solver with its settings."""

    solver: str
    parameters: Mapping[str, Any] = field(default_factory=dict, hash=False)

    @property
    def label(self) -> str:
        """Its name as `--solver` takes it, such as "annealing:cooling=0.9"."""
        settings = (
            f"{key}={str(value).lower() if isinstance(value, bool) else value}"
            for key, value in self.parameters.items()
        )
        return f"{self.solver}:{','.join(settings)}" if self.parameters else str(self.solver)


@dataclass(frozen=True)
class Limit:
    """The limits of a trial, which ends at the first that it reaches, or with none after 10 s."""

    steps: int | None = None
    evaluations: int | None = None
    """A built-in solver's step is never cut short, so its trial can end a little past this."""
    seconds: float | None = None

    def __post_init__(self) -> None:
        count = self.evaluations
        if count is not None and not (isinstance(count, Integral) and count >= 0):
            raise SettingError(f"evaluations cannot be {count!r}: give a whole number, 0 or more")
        Budget.of(self.steps, self.seconds)

    @property
    def budget(self) -> Budget:
        """The limits, as a solver is told them."""
        counted_only = self.steps is None and self.evaluations is not None
        # A solver may pace itself by the clock if its steps are endless, so they stay below that.
        budget = Budget.of(ENDLESS - 1 if counted_only else self.steps, self.seconds)
        return budget if self.evaluations is None else replace(budget, evaluations=self.evaluations)


@dataclass(frozen=True)
class Trial:
    """How one run ended."""

    cost: float | None
    """Of the best solution, judged afresh; None where no feasible one was found."""
    steps: int
    evaluations: int
    seconds: float
    """Time spent searching, without compiling."""
    optimal: bool
    """True only when proven."""


class TrialResult(NamedTuple):
    """One of the results of `run_trials`."""

    entrant: int
    """Its index among the entrants."""
    seed: int
    trial: Trial


def run_trial(
    problem: Any,
    entrant: Entrant,
    seed: int,
    limit: Limit,
    *,
    common_start: bool = False,
    proceed: Proceed | None = None,
) -> Trial:
    """Run a solver on one thread, for any kind of problem.

    With `common_start`, all entrants start from the same solution for a seed. Without it, this is
    the run that the command line makes with `--threads 1`. Where `proceed` says no, the trial
    ends with its best so far.
    """
    from lopviz.solvers.running.run import Run

    kind = kind_of(problem)
    start = kind.common_start(problem, seed) if common_start else None
    solver = kind.solvers.build(entrant.solver, problem, entrant.parameters, seed, start)
    run = Run(solver)
    with closing(solver):
        solver.plan(limit.budget, 1)
        solver.prepare()
        go_on = (lambda: True) if proceed is None else (lambda: proceed(run))
        while go_on() and not kind.is_compiled(solver):
            pass  # Compiling beside the steps would slow them on the clock.
        _drive(run, limit, go_on)
        end = solver.snapshot()
    if solver.failure is not None:
        raise solver.failure
    cost = kind.cost(problem, end.best)
    return Trial(cost, end.steps, end.evaluations, run.seconds, end.optimal)


def run_trials(
    problem: Any,
    entrants: Sequence[Entrant],
    seeds: Iterable[int],
    limit: Limit,
    *,
    common_start: bool = False,
    threads: int | None = None,
    cancelled: Callable[[], bool] = lambda: False,
) -> Generator[TrialResult, None, None]:
    """Run every entrant with every seed, on `threads` threads or on every core.

    Trials start seed by seed and are yielded as they end. Once `cancelled` says yes, which any
    thread may be the one to ask, or the generator is closed, those under way end within a slice
    and are dropped. A trial's error ends them all, and is raised here.
    """
    from lopviz.solvers.runtime.threads import threads_within

    closed = threading.Event()

    def is_wanted(*_: object) -> bool:
        return not (closed.is_set() or cancelled())

    def finish(index: int, seed: int) -> TrialResult | None:
        if not is_wanted():
            return None
        entrant = entrants[index]
        trial = run_trial(
            problem, entrant, seed, limit, common_start=common_start, proceed=is_wanted
        )
        return TrialResult(index, seed, trial)

    pool = ThreadPoolExecutor(threads_within(threads), "trial")
    try:
        with large_stacks():
            jobs = [pool.submit(finish, at, seed) for seed in seeds for at in range(len(entrants))]
        for job in as_completed(jobs):
            ended = job.result()
            if ended is None or not is_wanted():
                return
            yield ended
    finally:
        closed.set()
        pool.shutdown(cancel_futures=True)


def _drive(run: "Run[Any]", limit: Limit, go_on: Callable[[], bool]) -> None:
    solver, budget = run.solver, limit.budget
    for goal in (budget.steps,) if limit.evaluations is None else _strides(run, limit):
        while solver.steps < goal:
            if solver.finished or run.seconds >= budget.seconds or not go_on():
                return
            run.advance(goal - solver.steps, seconds=budget.seconds - run.seconds)


def _strides(run: "Run[Any]", limit: Limit) -> Iterable[int]:
    """Give the steps at which to count the evaluations, ever closer as the limit nears.

    They follow from the counters alone. Slices follow the clock, so a run that stopped after a
    slice would not repeat.
    """
    assert limit.evaluations is not None
    solver, most_steps, most_a_step = run.solver, limit.budget.steps, 1.0
    while solver.steps < most_steps:
        steps, spent = solver.steps, int(solver.tally["evaluations"])
        if spent >= limit.evaluations:
            return
        stride = int((limit.evaluations - spent) / (_STRIDES_LEFT * most_a_step))
        yield min(steps + max(1, min(stride, steps)), most_steps)
        a_step = (int(solver.tally["evaluations"]) - spent) / (solver.steps - steps)
        most_a_step = max(most_a_step, a_step)
