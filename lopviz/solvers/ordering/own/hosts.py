"""Where a user's search runs: a file in a process, and a function on a thread."""

import ctypes
import io
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import Any, Protocol

from lopviz.own_search import OwnSearch
from lopviz.solvers.ordering.own import child, guardian
from lopviz.solvers.ordering.own.messages import Job, Report, Status
from lopviz.solvers.ordering.own.mistakes import Mistake, code_of
from lopviz.solvers.ordering.own.runner import Runner, Stopped

_PARTING_SECONDS, _UNWINDING_SECONDS, _UNWINDING_TRIES = 2.0, 0.05, 5
_LONGEST_PRINT = 1 << 16
_CRASH = "the search's process ended abruptly: look for os._exit, or for a list that grows for ever"

Deliver = Callable[[Report], None]


class Host(Protocol):
    """A place in which a search runs. It delivers the reports on a thread of its own."""

    def allow(self, steps: int) -> None:
        """Let a waiting search take up to so many steps."""

    def stop(self) -> None:
        """End the search, whatever it is doing."""


class _Process:
    """A process, which can always be killed, and which ends with this one."""

    def __init__(self, search: OwnSearch, job: Job, deliver: Deliver) -> None:
        python = sys.executable
        # In a group of its own it gets no Ctrl-C, which is for lopviz to answer.
        apart: dict[str, Any] = {"process_group": 0}
        if sys.platform == "win32":
            apart = {
                "creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
            }
        self._process = subprocess.Popen(
            [python, "-I", "-S", guardian.__file__, python, "-P", "-u", "-m", child.__name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ}
            | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
            | {"PYTHONIOENCODING": "utf-8"},
            **apart,
        )
        self._deliver = deliver
        self._requests: SimpleQueue[bytes] = SimpleQueue()
        self._requests.put(pickle.dumps((job, search.path, search.source)))
        self._threads = [
            Thread(target=work, name="own search", daemon=True)
            for work in (self._write_requests, self._read_reports, self._pass_on_prints)
        ]
        for thread in self._threads:
            thread.start()

    def allow(self, steps: int) -> None:
        self._requests.put(pickle.dumps(steps))

    def stop(self) -> None:
        self._requests.put(b"")
        try:
            self._process.wait(_PARTING_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.terminate()
            self._process.wait()
        for thread in self._threads:
            thread.join(_PARTING_SECONDS)

    def _write_requests(self) -> None:
        assert self._process.stdin is not None
        with suppress(OSError), self._process.stdin as pipe:
            while True:
                request = self._requests.get()
                pipe.write(len(request).to_bytes(guardian.LENGTH_BYTES))
                pipe.write(request)
                pipe.flush()
                if not request:
                    return

    def _read_reports(self) -> None:
        assert self._process.stdout is not None
        with suppress(OSError, EOFError, pickle.UnpicklingError), self._process.stdout as pipe:
            while True:
                self._deliver(pickle.load(pipe))
        self._deliver(Report(Status.ENDED, mistake=Mistake(0, _CRASH)))

    def _pass_on_prints(self) -> None:
        assert self._process.stderr is not None
        with io.TextIOWrapper(self._process.stderr, "utf-8", "replace") as pipe:
            while line := pipe.readline(_LONGEST_PRINT):
                with suppress(OSError, ValueError, AttributeError):  # There may be no stderr.
                    sys.stderr.write(line)


class _Thread:
    """A thread, so that a function keeps its closure and its notebook.

    One that sits in a call into C, or catches all that is thrown at it, is left behind.
    """

    def __init__(self, search: OwnSearch, job: Job, deliver: Deliver) -> None:
        self._allowed: SimpleQueue[int] = SimpleQueue()
        runner = Runner(job, file_of(search), deliver, self._allowed.get)

        def work() -> None:
            with suppress(Stopped):
                runner.run(lambda: search.function)

        self._thread = Thread(target=work, name="own search", daemon=True)
        self._thread.start()

    def allow(self, steps: int) -> None:
        self._allowed.put(steps)

    def stop(self) -> None:
        self._allowed.put(0)
        for _ in range(_UNWINDING_TRIES):
            self._thread.join(_UNWINDING_SECONDS)
            if not self._thread.is_alive():
                return
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(self._thread.ident or 0), ctypes.py_object(Stopped)
            )


def file_of(search: OwnSearch) -> str:
    """Give the file that a search is written in, as its frames name it."""
    code = None if search.function is None else code_of(search.function)
    return search.path if code is None else code.co_filename


def start(search: OwnSearch, job: Job, deliver: Deliver) -> Host:
    """Begin to load a search."""
    return (_Process if search.function is None else _Thread)(search, job, deliver)
