"""One lane of a race: a pacer runs ahead at full speed, and its twin is shown where the clock says.

A step that is taken alone costs far less than the call that asks for it, so a run that was timed
in slow motion would measure only the calls. The pacer also tells which step is the last to fit
within a count of evaluations, so that no lane is ever shown with more work done than it is due.
"""

import sys
from collections.abc import Callable
from time import perf_counter, thread_time
from typing import Any

import numpy as np

from lopviz.errors import LopvizError
from lopviz.solvers.contract import Solver
from lopviz.solvers.race.standings import Standing
from lopviz.solvers.running.playback import playback_of
from lopviz.solvers.running.run import Run
from lopviz.solvers.stopping import ENDLESS, Budget

Build = Callable[[], Solver[Any, Any]]

_SLICE_SECONDS = 0.004
# A thread's own time leaves out its waits for the window's thread. Windows counts it too coarsely.
_busy = perf_counter if sys.platform == "win32" else thread_time


class Lane:
    """One solver in a race. If it cannot be replayed it has no twin, and its pacer is shown."""

    def __init__(self, build: Build) -> None:
        self.solver = build()
        self._shown = playback_of(self.solver)
        self._pacer = Run(self.solver.twin() or build()) if self.solver.replayable else self._shown
        self._pacer.slice_seconds = _SLICE_SECONDS
        self._solvers = list(dict.fromkeys((self.solver, self._pacer.solver)))
        for solver in self._solvers:
            solver.plan(Budget(), 1)
        self.furthest = 0
        """The steps that the pacer has taken."""
        self.trace = self._shown.trace()
        self._timetable = np.zeros((2, 64))
        self._slices, self._samples = 0, 1
        self.trouble = ""
        self.complete = self.solver.finished
        """Whether its last step is known."""
        self._now = self._shown.snapshot()

    def prepare(self) -> None:
        """Compile, so that no slice is timed with that."""
        try:
            for solver in self._solvers:
                solver.prepare()
            self._heed_failure()
        except LopvizError as error:
            self.retire(str(error))

    def ready(self) -> bool:
        """Tell whether the pacer can go on."""
        return self._pacer.solver.ready()

    def close(self) -> None:
        """End the solvers' threads."""
        for solver in self._solvers:
            solver.close()

    def retire(self, trouble: str) -> None:
        """End the lane at its furthest step."""
        self.trouble, self.complete = trouble, True

    def run_ahead(self) -> None:
        """Let the pacer take some more steps."""
        try:
            if self._pacer is self._shown:
                self.go_to(self.furthest)
            elif not self.furthest:
                self._start()
            self._take_slice()
        except LopvizError as error:
            self.retire(str(error))
        if self._samples > len(self.trace.steps):
            self.trace = self._pacer.solver.trace(self._samples)

    def seconds_at(self, steps: Any) -> Any:
        """Give the run time of so many steps. Those of a slice share its time evenly."""
        counts, seconds = self._timetable[:, : self._slices + 1]
        return np.interp(steps, counts, seconds)

    def steps_in(self, seconds: float) -> int:
        """Give the steps that fit in a run time."""
        counts, times = self._timetable[:, : self._slices + 1]
        step = int(np.interp(seconds, times, counts))
        # The way there and back may round to just below a step.
        return step + (step < self.furthest and bool(self.seconds_at(step + 1) <= seconds))

    def next_best(self, step: int) -> int | None:
        """Find a step after this one that gave a new best: the first that the samples know of."""
        found = self._pacer.solver.log.samples["best_step"][: len(self.trace.steps)]
        index = int(np.searchsorted(found, step, "right"))
        return int(found[index]) if index < len(found) else None

    def go_to(self, step: int) -> None:
        """Put the run on show at a step; if it is recorded, at the last one kept up to there."""
        run = self._shown
        if run is self._pacer:
            run.seek(self.furthest)  # From an earlier step it would round up.
        while run.step != step and not run.seek(step):
            pass

    def standing(self, step: int) -> Standing:
        """Show a step."""
        if self._now.steps != step:
            self.go_to(step)
            self._now = self._shown.snapshot()
        trouble = self.trouble if step == self.furthest else ""
        return Standing(self._now, float(self.seconds_at(self._now.steps)), trouble)

    def _start(self) -> None:
        """Take the first, short slices in one go, after the twin has warmed the processor's caches.

        Otherwise the lane that happens to start first would seem the slowest.
        """
        if not self.solver.runs_elsewhere:  # There, a first step may never come.
            self.go_to(1)
        deadline = perf_counter() + _SLICE_SECONDS
        while not self.complete and perf_counter() < deadline:
            self._take_slice()

    def _take_slice(self) -> None:
        run, solver = self._pacer, self._pacer.solver
        if self.complete:
            return
        seconds, busy = run.seconds, _busy()
        taken = run.advance(ENDLESS)
        seconds, busy = run.seconds - seconds, _busy() - busy
        self.furthest, self.complete = solver.steps, solver.finished
        self._samples = int(solver.tally["samples"])
        # A slice without a step was spent waiting for a library that works elsewhere.
        self._note_time(min(seconds, busy) if taken and not solver.runs_elsewhere else seconds)
        self._heed_failure()

    def _heed_failure(self) -> None:
        for solver in self._solvers:
            if solver.failure is not None:
                self.retire(solver.failure.message)

    def _note_time(self, seconds: float) -> None:
        total = self._timetable[1, self._slices] + max(seconds, 1e-9)
        if self._slices + 1 == self._timetable.shape[1]:
            self._timetable = np.tile(self._timetable, 2)
        self._slices += 1
        self._timetable[:, self._slices] = self.furthest, total


def lane_of(build: Build) -> Lane | Standing:
    """Build a lane, or give the lasting standing of a solver that refuses the problem."""
    try:
        return Lane(build)
    except LopvizError as error:
        return Standing(None, 0.0, str(error))
