"""Driving a solver in short slices of time, forwards and backwards."""

import sys
from collections.abc import Callable
from time import perf_counter
from typing import Any, Generic, TypeVar

from lopviz.solvers.contract import Solver
from lopviz.solvers.history import MAX_BYTES, History
from lopviz.solvers.snapshot import Trace
from lopviz.solvers.stopping import Budget
from lopviz.solvers.tally import Until

S = TypeVar("S")

SLICE_SECONDS = 0.02
_CHECKPOINT_SECONDS = 0.05
_MAX_GROWTH = 4


class Run(Generic[S]):
    """A solver and its clock. Only time inside the solver's steps is run time."""

    def __init__(self, solver: Solver[Any, S]) -> None:
        self.solver = solver
        self.seconds = 0.0
        self._slice = 1

    def advance(
        self, steps: int, until: Until = Until.NOTHING, seconds: float = SLICE_SECONDS
    ) -> int:
        """Take as many of `steps` steps as fit in one slice of time, and tell how many."""
        asked = min(steps, max(1, int(self._slice * min(1.0, seconds / SLICE_SECONDS))))
        began = perf_counter()
        taken = self.solver.advance(asked, until)
        spent = perf_counter() - began
        self.seconds += spent
        if taken >= self._slice or spent > SLICE_SECONDS:
            fitting = int(taken * SLICE_SECONDS / max(spent, 1e-7))
            self._slice = max(1, min(fitting, self._slice * _MAX_GROWTH))
        return taken

    def complete(self, budget: Budget, proceed: Callable[["Run[S]"], bool] | None = None) -> None:
        """Run until the budget or the search ends, or until `proceed` says no between slices."""
        solver = self.solver
        solver.prepare()
        while not solver.finished and solver.steps < budget.steps and self.seconds < budget.seconds:
            if proceed is not None and not proceed(self):
                return
            self.advance(budget.steps - solver.steps, seconds=budget.seconds - self.seconds)


class RewindableRun(Run[S]):
    """A run that can be put back to any step, by a checkpoint and a replay.

    `seconds` is the run time up to `furthest`: a replay adds nothing to it.
    """

    def __init__(self, solver: Solver[Any, S]) -> None:
        super().__init__(solver)
        self.furthest = 0
        self.stage_ends: tuple[int, ...] = ()
        first = solver.checkpoint(sys.maxsize)
        assert first is not None
        self._history = History(first)
        self._samples = 1
        self._unsaved_seconds = 0.0

    def advance(
        self, steps: int, until: Until = Until.NOTHING, seconds: float = SLICE_SECONDS
    ) -> int:
        solver, clock = self.solver, self.seconds
        replaying = solver.steps < self.furthest
        if replaying:
            steps = min(steps, self.furthest - solver.steps)
        taken = super().advance(steps, until | Until.STAGE, seconds)
        self._unsaved_seconds += self.seconds - clock
        stage_ended = taken > 0 and solver.tally["stage_step"] == solver.steps
        if replaying:
            self.seconds = clock
        else:
            self.furthest = solver.steps
            self._samples = int(solver.tally["samples"])
            if stage_ended:
                self.stage_ends += (solver.steps,)
        if stage_ended or self._unsaved_seconds >= _CHECKPOINT_SECONDS:
            self._save()
        return taken

    def _save(self) -> None:
        self._unsaved_seconds = 0.0
        checkpoint = self.solver.checkpoint(MAX_BYTES // 4)
        if checkpoint is not None:
            self._history.add(checkpoint)

    def seek(self, step: int) -> bool:
        """Spend one slice of time on getting to a step. Tell whether it has been reached."""
        solver, nearest = self.solver, self._history.before(step)
        if not nearest.step <= solver.steps <= step:
            if solver.steps == self.furthest:
                self._save()
            solver.restore(nearest)
        self.advance(step - solver.steps)
        return solver.steps == step or solver.finished

    def trace(self) -> Trace:
        """Give the samples up to the furthest step."""
        return self.solver.trace(self._samples)
