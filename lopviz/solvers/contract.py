"""The one contract behind which every method, for every problem, is a resumable object."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, ClassVar, Generic, Self, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from lopviz.errors import LopvizError
from lopviz.problems.units import Units
from lopviz.settings import Settings
from lopviz.solvers.snapshot import Outcome, Snapshot, Step, Trace, Until
from lopviz.solvers.stopping import Budget
from lopviz.solvers.tally import NO_BEST, NO_BOUND, Log, Tally

P = TypeVar("P")
S = TypeVar("S")

State = Sequence[NDArray[Any]]


@dataclass(frozen=True, eq=False)
class Checkpoint:
    """A copy of all that changes in a solver."""

    step: int
    arrays: tuple[NDArray[Any], ...]

    @property
    def nbytes(self) -> int:
        """The memory that it holds."""
        return sum(array.nbytes for array in self.arrays)


class Solver(ABC, Generic[P, S]):
    """A search for a solution `S` of a problem `P`.

    The same problem, parameters, seed and start give the same run, however `advance` cuts it
    into slices. To that end a solver keeps all that changes, its random state included, in its
    `log` and the arrays of `_state`, and reads no clock unless `plan` gave it a time limit,
    which a run that can be rewound never does.

    A constructor compiles nothing. A step should take a few milliseconds at most, since a run
    can only be paused between steps.
    """

    name: ClassVar[str]
    summary: ClassVar[str]
    """One sentence, for tooltips and `lopviz solvers`."""
    Parameters: ClassVar[type[Settings]] = Settings
    pseudocode: ClassVar[tuple[str, ...]]
    series: ClassVar[Mapping[str, str]] = MappingProxyType({})
    """Tally fields to draw beside the cost, each with its label."""
    own_fields: ClassVar[Mapping[str, DTypeLike]] = MappingProxyType({})
    """The solver's own counters, which its base class adds to the tally."""
    stage_name: ClassVar[str] = ""
    """What this solver calls its stages, if it has any that a user can step through."""

    replayable: ClassVar[bool] = True
    """False for a method that rests on a clock, on threads or on a library's hidden state. Such a
    run is never restored; its snapshots are kept instead."""
    runs_elsewhere: ClassVar[bool] = False
    """True where the search has a process or thread of its own, which a step may wait for."""

    log: Log
    units: Units

    def __init__(self, problem: P, parameters: Any, seed: int, start: S | None = None) -> None:
        self.problem = problem
        self.parameters = parameters
        self.seed = seed
        self._begin(start)
        self._set_up()

    @classmethod
    def supports(cls, problem: P) -> bool:
        """Tell whether it can solve this variant of the problem."""
        return True

    def _begin(self, start: S | None) -> None:
        """Make `log`, `units` and the first solution, as each problem's base class does."""
        return

    def _set_up(self) -> None:
        """Make whatever else the method needs."""
        return

    @abstractmethod
    def _advance(self, steps: int, until: int) -> None:
        """Take up to `steps` steps, ending each with `end_step`. With 0 steps, only compile."""

    @abstractmethod
    def _state(self) -> State:
        """List the arrays that change, other than the log."""

    @abstractmethod
    def _solutions(self) -> tuple[S, S]:
        """Give immutable copies of the current and the best solution."""

    @abstractmethod
    def _last_step(self) -> Step:
        """Describe the step just taken."""

    def _details(self) -> dict[str, Any]:
        return {}

    def _verdict(self) -> tuple[Outcome, int, float]:
        """Give the fields that every `Step` begins with."""
        tally = self.tally
        return Outcome(tally["outcome"]), int(tally["line"]), self.units.decode(tally["delta"])

    @property
    def tally(self) -> Tally:
        """The counters, indexed by field name."""
        return self.log.tally[0]

    @property
    def steps(self) -> int:
        """The steps taken so far."""
        return int(self.tally["step"])

    @property
    def finished(self) -> bool:
        """Whether the method has come to its natural end."""
        return bool(self.tally["finished"])

    @property
    def best_cost(self) -> float:
        """The cost of the best feasible solution so far, or infinity."""
        best = self.tally["best"]
        return math.inf if best == NO_BEST else self.units.decode(best)

    @property
    def failure(self) -> LopvizError | None:
        """What ended the search before its time. The steps up to there can still be shown."""
        return None

    def twin(self) -> Self | None:
        """Give a second solver of this very run, if building another would not repeat it."""
        return None

    def plan(self, budget: Budget, threads: int) -> None:
        """Hear, before the first step, how long the run may be and how many threads it may use."""
        return

    def prepare(self) -> None:
        """Compile the kernels or load them from the cache, so that no step waits for that."""
        self._advance(0, 0)

    def ready(self) -> bool:
        """Tell whether the next step can be taken. A solver that compiles its later phases on a
        thread waits here for a moment, and says no until they are there."""
        return True

    def close(self) -> None:
        """End any thread that the solver started. Whoever built the solver calls this."""
        return

    def advance(self, steps: int, until: Until = Until.NOTHING) -> int:
        """Take `steps` steps, or fewer at the end or at an event in `until`. Tell how many."""
        before = self.steps
        if steps > 0 and not self.finished:
            if before == 0:
                self.log.samples[0] = self.tally
            self._advance(steps, int(until))
        return self.steps - before

    def just_had(self, events: Until) -> bool:
        """Tell whether the last step was one of these events."""
        return (Until.NEW_BEST in events and int(self.tally["best_step"]) == self.steps) or (
            Until.STAGE in events and int(self.tally["stage_step"]) == self.steps
        )

    def snapshot(self) -> Snapshot[S]:
        """Show the run as it stands."""
        tally, decode = self.tally, self.units.decode
        current, best = self._solutions()
        # A bound on rounded weights is no bound on the real ones.
        bounded = bool(tally["bound"] != NO_BOUND) and self.units.exact
        return Snapshot(
            steps=self.steps,
            current=current,
            cost=decode(tally["cost"]),
            best=best,
            best_cost=self.best_cost,
            best_step=int(tally["best_step"]),
            bound=decode(tally["bound"]) if bounded else None,
            evaluations=int(tally["evaluations"]),
            stage=int(tally["stage"]),
            finished=self.finished,
            optimal=bounded and bool(tally["best"] <= tally["bound"]),
            last=self._last_step() if self.steps else None,
            details=self._details(),
        )

    def trace(self, samples: int) -> Trace:
        """Give the first `samples` samples. After a rewind, the later ones are still there."""
        rows = self.log.samples[:samples] if self.steps or samples > 1 else self.log.tally
        return Trace(
            rows["step"].copy(),
            rows["evaluations"].copy(),
            rows["cost"] / self.units.scale,
            np.where(rows["best"] == NO_BEST, np.nan, rows["best"] / self.units.scale),
            np.where(rows["bound"] == NO_BOUND, np.nan, rows["bound"] / self.units.scale),
            {label: rows[field].astype(np.float64) for field, label in self.series.items()},
        )

    def checkpoint(self, max_bytes: int) -> Checkpoint | None:
        """Copy the state, unless that takes more than `max_bytes`."""
        arrays = (self.log.tally, *self._state())
        if sum(array.nbytes for array in arrays) > max_bytes:
            return None
        return Checkpoint(self.steps, tuple(array.copy() for array in arrays))

    def restore(self, checkpoint: Checkpoint) -> None:
        """Go back, or forward, to a checkpoint of this same run."""
        for array, saved in zip((self.log.tally, *self._state()), checkpoint.arrays, strict=True):
            array[...] = saved
