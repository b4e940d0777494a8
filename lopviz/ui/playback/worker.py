"""The thread that runs a solver. It never draws: the window pulls frames."""

import math
import traceback
from collections.abc import Callable
from dataclasses import dataclass, replace
from queue import Empty, SimpleQueue
from time import monotonic
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, QThread, Signal

from lopviz.errors import LopvizError
from lopviz.scene import Moment
from lopviz.solvers.running.resuming import ResumedRun, SavedMoment
from lopviz.solvers.runtime.threads import STACK_BYTES
from lopviz.solvers.snapshot import Until
from lopviz.solvers.stopping import ENDLESS, Budget
from lopviz.ui.playback.frame import Frame, Mode

if TYPE_CHECKING:
    from lopviz.solvers.contract import Solver
    from lopviz.solvers.running.playback import Playback

FLAT_OUT = math.inf

_MAX_BACKLOG_SECONDS = 0.1
_SLICE_SECONDS = 0.027
_TRACE_SECONDS = 0.2
_MIN_WAIT_SECONDS = 0.004


@dataclass(frozen=True)
class Load:
    """The command to replace the run."""

    run: int
    build: Callable[[], "Solver[Any, Any]"]
    threads: int | None = None
    """The most that it may search on. By default one core is left to the window."""


@dataclass(frozen=True)
class Resume:
    """The command to show a saved moment of the run just loaded."""

    moment: Moment


@dataclass(frozen=True)
class Play:
    """The command to go forward at `speed` steps a second, until an event or a total run time."""

    speed: float = FLAT_OUT
    until: Until = Until.NOTHING
    seconds: float = math.inf
    times: int = 1
    """How many of the events to wait for: quick presses of a key add up."""
    rewind: bool = False
    """Go back to the start first."""


@dataclass(frozen=True)
class Seek:
    """The command to go to a step, or with `relative` by so many from where the run is heading."""

    step: int
    relative: bool = False


@dataclass(frozen=True)
class Pause:
    """The command to stop where the run is."""


Command = Load | Resume | Play | Seek | Pause


class Worker(QThread):
    """The thread of a run. It takes commands between slices, and publishes the latest frame."""

    slice_begun = Signal()
    """Flat out, this is the moment to draw: the worker will not want the GIL for a whole slice."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.setStackSize(STACK_BYTES)
        self._inbox: SimpleQueue[Command | None] = SimpleQueue()
        self._frame = Frame(0, Mode.PAUSED)
        self._picked: Frame | None = None
        self._commands = 0
        self._load: Load | None = None
        self._run: Playback[Any] | ResumedRun | None = None
        self._moment: Moment | None = None
        self._goal: Play | Seek | None = None
        self._due = self._announced = self._traced = 0.0

    def send(self, command: Command) -> None:
        """Queue a command, from any thread."""
        self._inbox.put(command)

    def pick_up(self) -> Frame:
        """Give the latest frame, from any thread."""
        self._picked = frame = self._frame
        return frame

    def shut_down(self) -> None:
        """End the thread and wait for it."""
        self._inbox.put(None)
        self.wait()

    def run(self) -> None:
        while self._take_commands():
            try:
                self._work()
            except Exception as error:
                self._fail(error)
        self._end_run()

    def _end_run(self) -> None:
        if self._run is not None:
            self._run.solver.close()
        self._load = self._run = self._goal = self._moment = None

    def _take_commands(self) -> bool:
        """Wait until there is something to do. Tell whether to go on."""
        patience = self._patience()
        while True:
            try:
                command = self._inbox.get(timeout=patience)
            except Empty:
                return True
            if command is None:
                return False
            self._take(command)
            patience = 0

    def _patience(self) -> float | None:
        if self._load is not None or isinstance(self._goal, Seek):
            return 0
        if self._goal is None or self._run is None:
            return None
        wait = self._due - monotonic()
        return 0 if self._goal.speed == FLAT_OUT or wait <= 0 else max(wait, _MIN_WAIT_SECONDS)

    def _take(self, command: Command) -> None:
        self._commands += 1
        if isinstance(command, Load):
            self._end_run()
            self._load = command
        elif isinstance(command, Resume):
            self._moment = command.moment
        elif isinstance(command, Seek) and command.relative:
            here = self._run.step if self._run is not None else 0
            origin = self._goal.step if isinstance(self._goal, Seek) else here
            self._goal = Seek(max(0, origin + command.step))
        elif (
            isinstance(command, Play)
            and isinstance(self._goal, Play)
            and command.until & self._goal.until
        ):
            self._goal = replace(command, times=self._goal.times + 1)
        else:
            self._goal = None if isinstance(command, Pause) else command
            self._due = monotonic()

    def _work(self) -> None:
        if self._load is not None:
            self._start(self._load)
            return
        if self._run is None:
            self._goal = None
            self._frame = replace(self._frame, commands=self._commands)
            return
        if self._moment is not None and not isinstance(self._run, ResumedRun):
            self._run = ResumedRun(self._run, self._moment)
        if (isinstance(self._goal, Seek) and self._run.seek(self._goal.step)) or (
            isinstance(self._goal, Play) and self._play(self._run, self._goal)
        ):
            self._goal = None
        if self._goal is None:
            self._publish(self._run, Mode.PAUSED)
        elif self._run.step == self._run.furthest and not self._run.solver.ready():
            self._publish(self._run, Mode.PREPARING)
        elif _saved_in(self._run) is not None:
            self._publish(self._run, Mode.SEEKING)
        elif isinstance(self._goal, Seek) and _waits_for_a_step(self._run):
            self._publish(self._run, Mode.PLAYING)
        elif isinstance(self._goal, Seek):
            # The steps of a replay are not shown: they would flicker past on the way back.
            self._frame = replace(self._frame, mode=Mode.SEEKING, commands=self._commands)
        elif self._picked is self._frame or self._goal.speed < 1000:
            self._publish(self._run, Mode.PLAYING)
            if self._goal.speed == FLAT_OUT and monotonic() - self._announced > _SLICE_SECONDS / 2:
                self._announced = monotonic()
                self.slice_begun.emit()

    def _start(self, load: Load) -> None:
        from lopviz.solvers.running.playback import playback_of
        from lopviz.solvers.runtime.threads import usable_cores

        self._load = None
        self._frame = Frame(load.run, Mode.PREPARING)
        self._run = run = playback_of(load.build())
        if self._moment is not None:
            self._run = ResumedRun(run, self._moment)
        self._publish(self._run, Mode.PREPARING)
        run.slice_seconds = _SLICE_SECONDS
        cores = usable_cores()
        run.solver.plan(Budget(), min(load.threads or max(1, cores - 1), cores))
        run.solver.prepare()
        self._due = monotonic()
        if self._goal is None:
            self._publish(self._run, Mode.PAUSED)

    def _play(self, run: "Playback[Any] | ResumedRun", goal: Play) -> bool:
        """Take the steps that are due. Tell whether the goal is reached."""
        if goal.rewind:
            run.seek(0)
            self._goal = goal = replace(goal, rewind=False)
        steps, now = ENDLESS, monotonic()
        if goal.speed != FLAT_OUT:
            self._due = max(self._due, now - _MAX_BACKLOG_SECONDS)
            steps = 1 + int((now - self._due) * goal.speed) if now >= self._due else 0
        taken = run.advance(steps, goal.until)
        # A recorded run may jump further than was asked.
        self._due += min(taken, steps) / goal.speed
        if taken > 0 and run.just_had(goal.until):
            self._goal = goal = replace(goal, times=goal.times - 1)
        return run.finished or run.seconds >= goal.seconds or goal.times == 0

    def _publish(self, run: "Playback[Any] | ResumedRun", mode: Mode) -> None:
        saved = _saved_in(run)
        hurried = saved is None and isinstance(self._goal, Play) and self._goal.speed > 100
        trace = self._frame.trace
        if trace is None or not hurried or monotonic() - self._traced > _TRACE_SECONDS:
            trace, self._traced = run.trace(), monotonic()
        self._frame = Frame(
            self._frame.run,
            mode,
            self._commands,
            run.snapshot(),
            trace,
            run.furthest,
            run.seconds,
            run.stage_ends,
            hurried,
            saved=saved,
        )

    def _fail(self, error: Exception) -> None:
        if isinstance(error, LopvizError):
            message = error.message
        else:
            traceback.print_exception(error)
            message = f"{type(error).__name__}: {error}"
        self._end_run()
        self._frame = replace(self._frame, mode=Mode.FAILED, commands=self._commands, error=message)


def _waits_for_a_step(run: "Playback[Any] | ResumedRun") -> bool:
    return run.solver.runs_elsewhere and run.step == run.furthest


def _saved_in(run: "Playback[Any] | ResumedRun") -> SavedMoment | None:
    return run.saved if isinstance(run, ResumedRun) else None
