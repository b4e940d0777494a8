"""Playing a run: the window's side of the worker."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from lopviz.scene import Moment
from lopviz.solvers.running.resuming import ReplayStatus
from lopviz.solvers.snapshot import Until
from lopviz.solvers.stopping import DEFAULT_SECONDS
from lopviz.ui.playback.frame import Frame, Mode, frame_of, saved_sentence
from lopviz.ui.playback.worker import FLAT_OUT, Command, Load, Pause, Play, Resume, Seek, Worker
from lopviz.words import brief, counted, number

if TYPE_CHECKING:
    from lopviz.solvers.contract import Solver

SPEEDS = (1, 2, 4, 8, 15, 30, 100, 1_000, 10_000, 100_000, 1_000_000, FLAT_OUT)
"""Steps a second."""

_DEFAULT_SPEED = SPEEDS.index(4)
_FRAME_MILLISECONDS, _ANSWER_MILLISECONDS = 27, 6


class Player(QObject):
    """The controller of a tab's run. It sends the worker commands, and pulls frames on a timer."""

    frame_changed = Signal(Frame)
    changed = Signal()
    """Something that the transport shows has changed."""
    navigated = Signal()
    """The user is moving through the run."""
    failed = Signal(str)
    restart_needed = Signal()
    """The user wants to play on, and this run is not the one for that. Load another."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.frame = Frame(0, Mode.PAUSED)
        self.speeds: tuple[float, ...] = SPEEDS
        self.banner = ""
        self.milestone = "Next &improvement", "Skip to the next new best"
        self.speed = _DEFAULT_SPEED
        """An index into `SPEEDS`."""
        self._own_speed: int | None = None
        self.stage_name, self.step_name = "", "step"
        self.threads: int | None = None
        """The most that later runs may search on, or None for the worker's choice."""
        self.result_only = False
        """Whether the run was made only for its result, so that playing asks for another."""
        self._command: Command = Pause()
        self._flat_out: Command | None = None
        self._retry: Callable[[], None] = lambda: None
        self._at_set_speed = False
        self._sent = self._resumed = 0
        self._worker = Worker(self)
        self._timer = QTimer(self, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._pull)
        self._worker.slice_begun.connect(self._pull_in_step)

    @property
    def idle(self) -> bool:
        """Whether the frame on show answers every command so far."""
        return self.frame.commands == self._sent and self.frame.mode in (Mode.PAUSED, Mode.FAILED)

    @property
    def playing(self) -> bool:
        """Whether the run goes forward, or will once the solver is ready."""
        return isinstance(self._command, Play) and not self.idle

    @property
    def running_flat_out(self) -> bool:
        """Whether `run_flat_out` is under way."""
        return self._command is self._flat_out and not self.idle

    @property
    def out_of_time(self) -> bool:
        """Whether `run_flat_out` has just stopped for lack of time."""
        return self._command is self._flat_out and self.idle and not self.at_end

    @property
    def seeking(self) -> bool:
        """Whether the run is being replayed to a step."""
        return self.frame.mode is Mode.SEEKING

    @property
    def at_end(self) -> bool:
        """Whether the search has finished or failed."""
        now = self.frame.snapshot
        return self.frame.mode is Mode.FAILED or (now is not None and now.finished)

    @property
    def furthest(self) -> int:
        """The furthest step that the run has reached."""
        return self.frame.furthest

    @property
    def status(self) -> str:
        """Where the run stands, in a few words."""
        frame, step = self.frame, self.step_name
        if frame.mode is Mode.PREPARING:
            return "preparing…"
        if frame.mode is Mode.SEEKING:
            return "replaying…"
        if self.step < frame.furthest:
            return f"{step} {number(self.step)} of {brief(frame.furthest)}"
        clock = f" · {frame.seconds:.1f} s" if frame.seconds >= 0.1 else ""
        return (f"{step} {number(frame.furthest)}" if frame.furthest else counted(0, step)) + clock

    @property
    def remark(self) -> str:
        """What to say in place of the step, about a saved moment or a skip to a new best."""
        if self.frame.saved is not None and self.frame.mode is not Mode.FAILED:
            return saved_sentence(self.frame.saved)
        command, now = self._command, self.frame.snapshot
        if not isinstance(command, Play) or Until.NEW_BEST not in command.until or now is None:
            return ""
        if self.frame.mode is Mode.PLAYING:
            return "Looking for a new best, flat out… Space stops."
        in_vain = self.idle and self.frame.seconds >= command.seconds and now.best_step < now.steps
        return f"No new best came in {DEFAULT_SECONDS:g} s flat out." if in_vain else ""

    @property
    def step(self) -> int:
        """The step on show."""
        return self.frame.snapshot.steps if self.frame.snapshot else 0

    @property
    def destination(self) -> int:
        """The step that a seek is heading for, or else the one on show."""
        command = self._command
        return (
            command.step
            if isinstance(command, Seek) and not (command.relative or self.idle)
            else self.step
        )

    def load(self, build: Callable[[], "Solver[Any, Any]"], stage_name: str = "") -> None:
        """Start a new run, paused. Frames of earlier runs are dropped from now on."""
        self.frame = Frame(self.frame.run + 1, Mode.PREPARING)
        self.stage_name = stage_name
        self._worker.start()
        self._send(Load(self.frame.run, build, self.threads))
        self._retry = partial(self.load, build, stage_name)
        self.frame_changed.emit(self.frame)

    def resume(self, moment: Moment) -> None:
        """Show a saved moment of the run just loaded at once, and replay to it if that is quick."""
        self.frame = frame_of(moment, self.frame.run)
        self._send(Resume(moment))
        self._resumed = self._sent
        self._send(Seek(moment.step))
        self.frame_changed.emit(self.frame)

    def play(self) -> None:
        """Go forward at the set speed; from the start again if the run is over."""
        self._get_under_way()
        over = self.idle and self.frame.snapshot is not None and self.frame.snapshot.finished
        self._drive(Play(SPEEDS[self.speed], rewind=over))
        self._at_set_speed = True

    def pause(self) -> None:
        """Stop where the run is."""
        self._send(Pause())

    def pause_on_shown_step(self) -> None:
        """Stop on the very step on show, which the worker may be past by now."""
        if not self.idle:
            self._send(Seek(self.step))

    def toggle(self) -> None:
        """Play or pause."""
        (self.pause if self.playing else self.play)()

    def run_flat_out(self, seconds: float = DEFAULT_SECONDS) -> None:
        """Run flat out until the run has had so long, by default as on the command line."""
        self._flat_out = Play(seconds=seconds)
        self._send(self._flat_out)

    def step_by(self, steps: int) -> None:
        """Go forward or back, and pause."""
        if steps > 0:
            self._get_under_way()
        self._drive(Seek(steps, relative=True))

    def seek(self, step: int) -> None:
        """Go to a step, and pause."""
        self._drive(Seek(step))

    def skip_to_milestone(self) -> None:
        """Run flat out to the next new best, and pause. Give up after a while."""
        self._get_under_way()
        self._drive(Play(until=Until.NEW_BEST, seconds=self.frame.seconds + DEFAULT_SECONDS))

    def next_stage(self) -> None:
        """Run flat out to the end of the stage under way, or of the next one, and pause."""
        self._get_under_way()
        self._drive(Play(until=Until.STAGE))

    def previous_stage(self) -> None:
        """Go back to the end of the stage before."""
        self.seek(max((end for end in self.frame.stage_ends if end < self.destination), default=0))

    def set_speed(self, index: int) -> None:
        """Choose one of `SPEEDS`."""
        self.speed = min(max(index, 0), len(SPEEDS) - 1)
        if self.playing and self._at_set_speed:
            self.play()
        self.changed.emit()

    def lend_speed(self, index: int) -> None:
        """Take one of `SPEEDS` until `reset_speed`, as a lesson's page does."""
        self._own_speed = self.speed if self._own_speed is None else self._own_speed
        self.set_speed(index)

    def reset_speed(self) -> None:
        """Go back to the user's speed, if another was lent."""
        own, self._own_speed = self._own_speed, None
        if own is not None:
            self.set_speed(own)

    def shut_down(self) -> None:
        """Stop the worker and wait for it."""
        self._timer.stop()
        self._worker.shut_down()

    def _get_under_way(self) -> None:
        saved = self.frame.saved
        if self.result_only or (
            saved is not None
            and saved.replay is not ReplayStatus.UNDER_WAY
            and not saved.moment.finished
        ):
            self.restart_needed.emit()

    def _drive(self, command: Command) -> None:
        if self.frame.mode is Mode.FAILED and self.frame.saved is None:
            self._retry()
        self._send(command)
        self.navigated.emit()

    def _send(self, command: Command) -> None:
        self._command, self._at_set_speed = command, False
        self._sent += 1
        self._worker.send(command)
        self._timer.start(
            _FRAME_MILLISECONDS if isinstance(command, Play | Load) else _ANSWER_MILLISECONDS
        )
        self.changed.emit()

    def _pull_in_step(self) -> None:
        """Follow the worker's beat, and put the timer off for as long as that keeps coming."""
        if isinstance(self._command, Play) and self._timer.isActive():
            self._timer.start(2 * _FRAME_MILLISECONDS)
            self._pull()

    def _pull(self) -> None:
        frame, before = self._worker.pick_up(), self.frame
        if frame is before or frame.run != before.run or frame.commands < self._resumed:
            return
        if frame.snapshot is None and before.saved is not None:
            # The solver could not be built, which is no reason to drop its saved result.
            frame = replace(before, mode=frame.mode, commands=frame.commands, error=frame.error)
        self.frame = frame
        if self.idle:
            self._timer.stop()
        # A replay behind a saved moment changes nothing that could be drawn.
        if frame.saved is None or frame.saved != before.saved or self.idle:
            self.frame_changed.emit(frame)
        self.changed.emit()
        if frame.mode is Mode.FAILED and before.mode is not Mode.FAILED:
            self.failed.emit(frame.error)
