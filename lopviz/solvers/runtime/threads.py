"""How many threads to use, and the stack that each needs. Importing this does not load numba."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

STACK_BYTES = 16 << 20
"""Compiling recurses deeply, and a thread's default stack is small on some systems."""
_setting_stack = threading.RLock()


@contextmanager
def large_stacks() -> Iterator[None]:
    """Give the threads that start within this a stack on which they can compile."""
    with _setting_stack:
        previous = threading.stack_size(STACK_BYTES)
        try:
            yield
        finally:
            threading.stack_size(previous)


def usable_cores() -> int:
    """Count the cores that this process may run on, and that a container's quota pays for."""
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    with suppress(OSError, ValueError):
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
        cores = min(cores, max(1, quota // period))
    return cores


def threads_within(most: int | None) -> int:
    """Give the number of threads to use: one for each core, but no more than `most` if given."""
    cores = usable_cores()
    return min(most or cores, cores)
