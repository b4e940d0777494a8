"""The events of one run of a user's search, which are made as they are asked for."""

import math
import threading
import zlib
from queue import Empty, SimpleQueue
from time import monotonic

import numpy as np

from lopviz.own_search import OwnSearch
from lopviz.solvers.ordering.own import hosts
from lopviz.solvers.ordering.own.messages import EVENT_LENGTH, Event, Job, Kind, Report, Status
from lopviz.solvers.ordering.own.mistakes import Mistake

_TICK_SECONDS = 0.25
_MAX_BYTES = 256 << 20
_TOO_LONG = "the run is too long to keep for rewinding: make longer ones with `lopviz rank`"


class Recording:
    """A search under way, and its events in numbered batches.

    Only the latest batch is at hand, unless `keep` is set before the first.
    """

    def __init__(self, search: OwnSearch) -> None:
        self._search = search
        self.keep = False
        self.batches = self.evaluations = 0
        self.begun = self.loaded = self.ended = False
        self.mistake: Mistake | None = None
        self.line = 0
        """Where the search was last known to be."""
        self._seen = False
        self._latest: tuple[Event, ...] = ()
        self._kept: list[bytes] = []
        self._bytes = 0
        self._host: hosts.Host | None = None
        self._inbox: SimpleQueue[Report] = SimpleQueue()
        self._waiting = self._busy = False
        self._silent_seconds = 0.0
        self._closed, self._closing = threading.Event(), threading.Lock()

    @property
    def started(self) -> bool:
        """Whether the search has a host, or needs none any more."""
        return self._host is not None or self.ended

    def start(self, job: Job, patience: float) -> None:
        """Load the search. A step that lasts longer than `patience` seconds is a mistake."""
        self._host = hosts.start(self._search, job, self._deliver)
        if patience < math.inf:
            threading.Thread(target=self._guard, args=(patience,), daemon=True).start()

    def close(self) -> None:
        """End the search. What it has done can still be read."""
        with self._closing:
            if self._host is not None and not self._closed.is_set():
                self._closed.set()
                self._host.stop()

    def batch(self, index: int) -> tuple[Event, ...]:
        """Give the events of a batch that has been recorded."""
        if index == self.batches - 1:
            return self._latest
        columns = np.frombuffer(zlib.decompress(self._kept[index]), np.int64)
        return tuple(zip(*columns.reshape(EVENT_LENGTH, -1).tolist(), strict=True))

    def listen(self, deadline: float, steps: int = 0) -> None:
        """Wait for one report, after asking for `steps` if the search waits."""
        if self._waiting and steps and self._host is not None:
            self._waiting, self._busy = False, True
            self._host.allow(steps)
        try:
            report = self._inbox.get(timeout=max(deadline - monotonic(), 0))
        except Empty:
            return
        if not self.ended:
            self._take(report)

    def overdue(self, seconds: float) -> Mistake:
        """Say that the search has not come back for so long."""
        took = f"{seconds:.{int(seconds < 10)}f} s"
        if not self.loaded:
            cure = "put its loops inside the function search"
            return Mistake(self.line, f"the file was still loading after {took}: {cure}")
        where = "here" if self._seen else "after this line"
        cure = "put a yield inside the loop, so that each round is a step"
        return Mistake(self.line, f"the search went on {where} for {took} with no yield: {cure}")

    def _take(self, report: Report) -> None:
        self.begun, self._waiting = True, report.status is Status.WAITING
        self.loaded |= self._waiting
        self.evaluations = max(self.evaluations, report.evaluations)
        self._locate(report)
        if report.events:
            self._latest, self.batches = report.events, self.batches + 1
            if self.keep:
                self._kept.append(zlib.compress(np.array(report.events, np.int64).T.tobytes(), 1))
                self._bytes += len(self._kept[-1])
        if report.status is Status.ENDED:
            self.ended, self.mistake = True, report.mistake
        elif self._bytes > _MAX_BYTES:
            self.ended, self.mistake = True, Mistake(0, _TOO_LONG)
        if self.mistake is not None:
            self.close()

    def _locate(self, report: Report) -> None:
        if report.line:
            self.line, self._seen = report.line, report.status is Status.WORKING
        elif report.events:
            self.line, self._seen = report.events[-1][5] or self.line, False

    def _deliver(self, report: Report) -> None:
        """The host calls this on its own thread, also while the run is paused."""
        self._busy = report.status in (Status.LOADING, Status.WORKING)
        if any(event[0] != Kind.MOVED for event in report.events):
            self._silent_seconds = 0.0
        self._inbox.put(report)

    def _guard(self, patience: float) -> None:
        """Count ticks rather than read a clock, which goes on while the machine sleeps."""
        while not self._closed.wait(_TICK_SECONDS):
            self._silent_seconds += _TICK_SECONDS * self._busy
            if self._silent_seconds >= patience:
                self._inbox.put(Report(Status.ENDED, mistake=self.overdue(patience)))
                self.close()
