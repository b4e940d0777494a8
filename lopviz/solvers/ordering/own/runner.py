"""Running a user's generator for as many steps as are asked for, and reporting what it does."""

import sys
import threading
from collections.abc import Callable, Iterator
from time import perf_counter
from types import FrameType
from typing import Any, NoReturn

from numpy.random import default_rng

from lopviz.solvers.ordering.own.messages import Event, Job, Kind, Report, Status
from lopviz.solvers.ordering.own.mistakes import (
    NO_YIELD,
    Mistake,
    MistakeError,
    checked_search,
    code_of,
    mistake_of,
)
from lopviz.solvers.ordering.own.state import Ledger, Move, State
from lopviz.solvers.stopping import ENDLESS

_TURN_SECONDS, _TURN_EVENTS = 0.01, 4096
"""After this long or this many events it waits to be asked again, so that a pause holds."""
_WATCH_SECONDS = 0.05
_MAX_IDLE_STEPS = 10_000
"""A search that evaluates nothing for so many steps would never use its evaluations up."""
_NO_MOVE = (0, 0, False), 0
_MOVED, _WEIGHED, _YIELDED = map(int, Kind)


class Stopped(BaseException):
    """The signal that unwinds a search. It is no `Exception`, so that few searches catch it."""


class Runner:
    """The driver of one search. `receive` waits for a number of steps, of which 0 means stop."""

    def __init__(
        self, job: Job, file: str, send: Callable[[Report], None], receive: Callable[[], int]
    ) -> None:
        self._job, self._file, self._send, self._receive = job, file, send, receive
        self._ledger = Ledger(job.costed, job.cost, job.evaluations, self._on_move, self._on_spent)
        self._events: list[Event] = []
        self._lock, self._ended = threading.Lock(), threading.Event()
        self._working = True
        self._steps_left = self._events_left = self._counted = 0
        self._turn_end = 0.0
        self._moved = False

    def run(self, load: Callable[[], object]) -> None:
        """Load the search and run it, until it ends or is stopped."""
        self._report(Status.LOADING)
        threading.Thread(target=self._watch, args=(threading.get_ident(),), daemon=True).start()
        try:
            self._take_steps(self._begun(load()))
        except Stopped:
            self._ended.set()
        except BaseException as error:
            mistake = mistake_of(error, self._file)
            self._end(mistake.line, mistake)
        else:
            self._end(0)

    def _begun(self, found: object) -> Iterator[object]:
        code = code_of(found) if callable(found) else None
        line = code.co_firstlineno if code and code.co_filename == self._file else 0
        search = checked_search(found, line)
        self._wait(line)
        steps = search(State(self._ledger, self._job.units), default_rng(self._job.seed))
        if not isinstance(steps, Iterator):
            raise MistakeError(line, NO_YIELD)
        return steps

    def _take_steps(self, steps: Iterator[object]) -> None:
        idle, is_counted = 0, self._job.evaluations < ENDLESS
        for _ in steps:
            idle = idle + 1 if self._ledger.last_weighed is None else 0
            self._end_step(self._yield_line(steps))
            if is_counted and idle >= _MAX_IDLE_STEPS:
                return
            self._steps_left -= 1
            if self._steps_left <= 0 or perf_counter() > self._turn_end:
                self._wait()

    def _end_step(self, line: int) -> None:
        weighed = None if self._moved else self._ledger.last_weighed
        self._note(_WEIGHED if weighed else _YIELDED, *(weighed or _NO_MOVE), line)
        self._moved, self._ledger.last_weighed = False, None

    def _on_move(self, move: Move, delta: int, is_best: bool) -> None:
        self._note(_MOVED, move, delta, self._line_in(sys._getframe()))
        self._moved = True
        self._events_left -= 1
        if self._events_left <= 0:
            self._wait()
        elif is_best:  # At once, since the very next line may hang the whole process.
            self._report(Status.WORKING)

    def _on_spent(self) -> NoReturn:
        self._end(self._line_in(sys._getframe()))
        self._stop()

    def _note(self, kind: int, move: Move, delta: int, line: int) -> None:
        evaluations = self._ledger.evaluations
        self._events.append((kind, *move, delta, line, evaluations - self._counted))
        self._counted = evaluations

    def _wait(self, line: int = 0) -> None:
        self._report(Status.WAITING, line)
        self._steps_left = 0 if self._ended.is_set() else self._receive()
        if not self._steps_left:
            self._stop()
        self._working = True
        self._turn_end, self._events_left = perf_counter() + _TURN_SECONDS, _TURN_EVENTS

    def _stop(self) -> NoReturn:
        self._ended.set()
        self._stop = _sleep_for_ever  # type: ignore[method-assign]
        raise Stopped

    def _end(self, line: int, mistake: Mistake | None = None) -> None:
        """What the search did after its last `yield` is a step too."""
        if self._moved or self._ledger.last_weighed is not None:
            self._end_step(line)
        self._report(Status.ENDED, mistake=mistake)
        self._ended.set()

    def _report(self, status: Status, line: int = 0, mistake: Mistake | None = None) -> None:
        with self._lock:
            if self._working and not self._ended.is_set():
                events = tuple(self._events)
                del self._events[: len(events)]
                self._working = status in (Status.LOADING, Status.WORKING)
                self._send(Report(status, events, self._ledger.evaluations, line, mistake))

    def _watch(self, thread: int) -> None:
        """Tell where a search is that does not come back."""
        while not self._ended.wait(_WATCH_SECONDS):
            if self._working:
                if (frame := sys._current_frames().get(thread)) is None:
                    return
                self._report(Status.WORKING, self._line_in(frame))

    def _line_in(self, frame: FrameType | None) -> int:
        while frame is not None and frame.f_code.co_filename != self._file:
            frame = frame.f_back
        return 0 if frame is None else frame.f_lineno or 0

    def _yield_line(self, steps: Any) -> int:
        """Follow `yield from` down to the innermost line of the user's file."""
        line = 0
        while (frame := getattr(steps, "gi_frame", None)) is not None:
            if frame.f_code.co_filename == self._file:
                line = frame.f_lineno
            steps = steps.gi_yieldfrom
        return line


def _sleep_for_ever() -> NoReturn:
    """Hold a search that caught `Stopped`, which would else go on spinning."""
    while True:
        threading.Event().wait()
