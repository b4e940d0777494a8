"""Starting the process that compiles: in the foreground for the command, or behind a window."""

import json
import os
import subprocess
import sys
import threading
from collections.abc import Generator, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import IO, NamedTuple

from lopviz.api.kinds import KINDS
from lopviz.api.preparing.stamp import is_prepared
from lopviz.errors import LopvizError
from lopviz.solvers.runtime.kernel_cache import cache_root

_POLL_SECONDS = 1.0
_PARTING_SECONDS = 0.2
_LOWEST_PRIORITY = 19
_ELSEWHERE = "set LOPVIZ_CACHE_DIR to a folder that you can write to"
_LOADED_LATE = ("lopviz.solvers.ordering.optima.ranges", "lopviz.solvers.ordering.choosing")


class Progress(NamedTuple):
    """How many warm-ups are done, and the one that is under way."""

    done: int
    total: int
    title: str


def prepare() -> Generator[Progress, None, None]:
    """Compile every solver, or raise `LopvizError`. What is compiled stays if this is closed."""
    last_words = ""
    with _open_lock() as lock, _child(subprocess.PIPE, idle=False) as child:
        # A window may hold it, but its child gets only idle time and is not worth waiting for.
        _try_to_lock(lock)
        assert child.stdout is not None
        for line in child.stdout:
            try:
                progress = Progress(*json.loads(line))
            except (ValueError, TypeError):
                last_words = line.decode(errors="replace").strip()
            else:
                yield progress
        if code := child.wait():
            reason = last_words or f"its process ended with code {code}"
            raise LopvizError(f"compiling failed ({reason}): run `lopviz prepare` again to go on")
    if not is_prepared():
        raise LopvizError(
            f"the compiled solvers could not be kept in {cache_root()}: make room, or {_ELSEWHERE}"
        )


class BackgroundPreparation:
    """A thread that has the solvers compiled in idle time, unless another window does that."""

    def __init__(self, delay: float) -> None:
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._run, args=(delay,), name="preparing")
        self._thread.start()

    def close(self) -> None:
        """End the thread and its process."""
        self._stopped.set()
        self._thread.join()

    def _run(self, delay: float) -> None:
        if self._stopped.wait(delay):
            return
        for _ in load_solvers():
            if self._stopped.is_set():
                return
        # Whatever fails here, each solver is still compiled on its first use.
        with suppress(LopvizError, OSError), _open_lock() as lock:
            while not _try_to_lock(lock):
                if self._stopped.wait(_POLL_SECONDS):
                    return
            if not is_prepared():
                with _child(subprocess.DEVNULL, idle=True) as child:
                    while child.poll() is None and not self._stopped.wait(_POLL_SECONDS):
                        pass


def load_solvers() -> Iterator[object]:
    """Import the solvers one by one, so that a first use only has to read its machine code."""
    for kind in KINDS.values():
        yield from map(kind.solvers.find, kind.solvers.entries)
    yield from map(import_module, _LOADED_LATE)


@contextmanager
def _child(output: int, *, idle: bool) -> Iterator["subprocess.Popen[bytes]"]:
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW | (subprocess.IDLE_PRIORITY_CLASS if idle else 0)
    child = subprocess.Popen(
        # It imports from where this process does, whatever lies in the working folder.
        [sys.executable, "-P", "-m", "lopviz.api.preparing.child"],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        stdin=subprocess.PIPE,
        stdout=output,
        stderr=subprocess.STDOUT,
        creationflags=flags,
    )
    try:
        if idle and sys.platform != "win32":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, child.pid, _LOWEST_PRIORITY)
                if sys.platform == "linux":
                    os.sched_setscheduler(child.pid, os.SCHED_IDLE, os.sched_param(0))
        yield child
    finally:
        child.kill()
        for pipe in filter(None, (child.stdin, child.stdout)):
            pipe.close()
        # On a busy machine an idle process is slow even to die.
        with suppress(subprocess.TimeoutExpired):
            child.wait(_PARTING_SECONDS if idle else None)


def _open_lock() -> IO[bytes]:
    """Open the file that is locked by whoever prepares, which shows that the folder is writable."""
    try:
        cache_root().mkdir(parents=True, exist_ok=True)
        return (cache_root() / "preparing.lock").open("ab")
    except OSError as error:
        raise LopvizError(
            f"compiled solvers cannot be kept in {cache_root()} ({error.strerror}): {_ELSEWHERE}"
        ) from error


def _try_to_lock(file: IO[bytes]) -> bool:
    """Tell whether no other process has the lock. It lasts until the file or the process ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError:  # Some network drives have no locks. At worst the work is done twice.
        pass
    return True
