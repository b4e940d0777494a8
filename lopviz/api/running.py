"""One run to its end, as the API and the command line make it for any problem."""

from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING, Any

from lopviz.api.presenting import Presentable
from lopviz.errors import SettingError
from lopviz.solvers.registry import Registry
from lopviz.solvers.snapshot import Snapshot
from lopviz.solvers.stopping import Budget

if TYPE_CHECKING:
    from lopviz.solvers.running.run import Run

Proceed = Callable[["Run[Any]"], bool]
"""Called between slices of a run; the run ends early when it says no."""


@dataclass(frozen=True)
class Request:
    """Which solver to run, how, and for how long."""

    solver: str = "auto"
    seed: int = 0
    steps: int | None = None
    time_limit: float | None = None
    parameters: Mapping[str, Any] | None = None
    threads: int | None = None
    """At most this many, or None for every core."""

    def __post_init__(self) -> None:
        if self.threads is not None and not (
            isinstance(self.threads, Integral) and self.threads > 0
        ):
            raise SettingError(f"threads cannot be {self.threads!r}: give 1 or more")


@dataclass(frozen=True, kw_only=True)
class Result(Presentable):
    """What every run reports."""

    solver: str
    seed: int
    steps: int
    seconds: float
    """Time spent searching, without reading or compiling."""
    optimal: bool
    """True only when proven."""
    details: Mapping[str, Any]
    """What only this solver has to report."""


def solve(
    registry: Registry,
    problem: Any,
    request: Request,
    start: Any = None,
    proceed: Proceed | None = None,
) -> tuple[Snapshot[Any], dict[str, Any]]:
    """Run a solver. Give its last snapshot, and the fields of `Result`."""
    from lopviz.solvers.running.run import Run
    from lopviz.solvers.runtime.threads import threads_within

    budget = Budget.of(request.steps, request.time_limit)
    solver = registry.build(request.solver, problem, request.parameters, request.seed, start)
    solver.plan(budget, threads_within(request.threads))
    run = Run(solver)
    with closing(solver):
        run.complete(budget, proceed)
        snapshot = solver.snapshot()
    if solver.failure is not None:
        raise solver.failure
    return snapshot, {
        "solver": str(request.solver),
        "seed": solver.seed,
        "steps": snapshot.steps,
        "seconds": run.seconds,
        "optimal": snapshot.optimal,
        "details": dict(snapshot.details),
    }
