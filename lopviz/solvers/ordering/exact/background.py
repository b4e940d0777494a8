"""Work on a huge graph that cannot be cut into short slices, done where a stop need not wait."""

from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar, cast

from lopviz.solvers.ordering.exact.component import WAITING, Report, Reports
from lopviz.solvers.running.run import SLICE_SECONDS

T = TypeVar("T")


class _Ended(Exception):
    """The result of a generator. `StopIteration` cannot pass through another generator."""


def _next(slices: Reports[object]) -> Report:
    try:
        return next(slices)
    except StopIteration as end:
        raise _Ended(end.value) from None


class Background:
    """A thread that does one thing at a time. Unless it is `needed`, the caller does them."""

    def __init__(self, *, needed: bool) -> None:
        self._executor = ThreadPoolExecutor(1, "background") if needed else None

    def result(self, work: Callable[[], T]) -> Generator[Report, None, T]:
        """Give the result of some work, and yield `WAITING` until it is there."""
        if self._executor is None:
            return work()
        future = self._executor.submit(work)
        while not wait([future], SLICE_SECONDS).done:
            yield WAITING
        return future.result()

    def reports(self, slices: Reports[T]) -> Reports[T]:
        """Do each slice of some work."""
        while True:
            try:
                report = yield from self.result(lambda: _next(slices))
            except _Ended as end:
                return cast(T, end.args[0])
            yield report

    def close(self, last: Callable[[], object]) -> None:
        """Do one last thing after the work in hand, and wait for neither."""
        if self._executor is None:
            last()
        else:
            self._executor.submit(last)
            self._executor.shutdown(wait=False)
            self._executor = None
