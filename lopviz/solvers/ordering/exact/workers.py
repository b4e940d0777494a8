"""The threads of a run, and the pipelines that they work ahead on.

Results are taken in a sequence that counted work decides. Threads only have them ready sooner, so a
run is the same on any number of them.
"""

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from typing import Any, Generic, TypeVar, cast

from lopviz.solvers.ordering.exact.subproblem import WAITING, Report, Reports
from lopviz.solvers.running.run import SLICE_SECONDS
from lopviz.solvers.runtime.threads import large_stacks

T = TypeVar("T")


def _awaited(future: Future[T]) -> Reports[T]:
    while not wait([future], SLICE_SECONDS).done:
        yield WAITING
    return future.result()


class Pipeline(Generic[T]):
    """Pieces of work that are done one after another, and taken in the same sequence.

    With no executor, each is done only when it is taken.
    """

    def __init__(self, executor: Executor | None) -> None:
        self._executor = executor
        self._posted: deque[tuple[Callable[[], T], Future[T]]] = deque()
        self._unstarted: deque[tuple[Callable[[], Any], Future[Any]]] = deque()
        self._lock, self._running = threading.Lock(), False

    def __len__(self) -> int:
        return len(self._posted)

    def post(self, work: Callable[[], T]) -> None:
        """Add a piece of work."""
        self._posted.append((work, self._start(work)))

    def take(self) -> Reports[T]:
        """Give the result of the oldest piece, and yield `WAITING` until it is there."""
        work, future = self._posted[0]
        result = work() if self._executor is None else (yield from _awaited(future))
        self._posted.popleft()
        return result

    def close(self, last: Callable[[], object]) -> None:
        """Drop what has not begun, and do one last thing after the piece in hand."""
        while self._posted:
            self._posted.pop()[1].cancel()
        with self._lock:
            if self._running:
                self._unstarted.append((last, Future()))
                return
        last()

    def _start(self, work: Callable[[], Any]) -> Future[Any]:
        future: Future[Any] = Future()
        if self._executor is not None:
            with self._lock:
                self._unstarted.append((work, future))
                if not self._running:
                    self._running = True
                    with large_stacks():
                        self._executor.submit(self._run)
        return future

    def _run(self) -> None:
        """Keep one thread for as long as there is work, so that a busy pipeline never queues."""
        while True:
            with self._lock:
                if not self._unstarted:
                    self._running = False
                    return
                work, future = self._unstarted.popleft()
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(work())
                except BaseException as error:
                    future.set_exception(error)


class _Ended(Exception):
    """The result of a generator. `StopIteration` cannot pass through another generator."""


def _next(slices: Reports[object]) -> Report:
    try:
        return next(slices)
    except StopIteration as end:
        raise _Ended(end.value) from None


class Workers:
    """The threads of a run. With none, the caller does all the work."""

    def __init__(self, threads: int = 1, *, lookahead: int = 0, detached: bool = False) -> None:
        """A pipeline may be `lookahead` slices ahead, which shapes the run even on one thread.

        The work on a huge graph is `detached`: it cannot all be cut into short slices, so it is
        done where a stop need not wait for it.
        """
        self.threads, self.lookahead, self._detached = threads, lookahead, detached
        needed = detached or (threads > 1 and lookahead > 0)
        self.executor = ThreadPoolExecutor(threads, "search") if needed else None

    def result(self, work: Callable[[], T]) -> Reports[T]:
        """Give the result of some work that may be long on a huge graph."""
        if self.executor is None or not self._detached:
            return work()
        return (yield from _awaited(self.executor.submit(work)))

    def reports(self, slices: Reports[T]) -> Reports[T]:
        """Do each slice of such work."""
        while True:
            try:
                report = yield from self.result(lambda: _next(slices))
            except _Ended as end:
                return cast(T, end.args[0])
            yield report

    def close(self) -> None:
        """End the threads, once the pipelines are closed."""
        if self.executor is not None:
            self.executor.shutdown(wait=not self._detached)
