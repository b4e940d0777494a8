"""Sharing the jobs of a step among threads, with no lock and no call into Python.

The leader's kernel posts jobs and works on them too. Workers spin in a kernel of their own, from
one slice into the next, since waking a thread can take as long as a slice. They leave once no job
has come for a few milliseconds. Who does a job has no effect on its result.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from lopviz.problems.arrays import Ints
from lopviz.solvers.runtime.compiling import kernel

IDLE_SPINS = 5_000_000
_MAX_WORKERS = 256

_POSTED, _CLAIMED, _DONE = range(0, 48, 16)
"""Counters that only grow, each on a cache line of its own."""


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.gep(
        context.make_array(signature.args[0])(context, builder, values[0]).data, [values[1]]
    )


@intrinsic
def _atomic_load(_: Any, queue: Any, slot: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = _address(context, builder, signature, values)
        return builder.load_atomic(address, "acquire", 8, typ=values[1].type)

    return types.int64(queue, types.int64), generate


@intrinsic
def _atomic_add(_: Any, queue: Any, slot: Any, amount: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.atomic_rmw(
            "add", _address(context, builder, signature, values), values[2], "acq_rel"
        )

    return types.int64(queue, types.int64, types.int64), generate


@intrinsic
def _compare_and_increment(_: Any, queue: Any, slot: Any, expected: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address, raised = (
            _address(context, builder, signature, values),
            builder.add(values[2], values[2].type(1)),
        )
        return builder.extract_value(
            builder.cmpxchg(address, values[2], raised, "acq_rel", "acquire"), 1
        )

    return types.boolean(queue, types.int64, types.int64), generate


@kernel
def post_jobs(queue: Ints, jobs: int) -> None:
    """Offer jobs, once the earlier ones are all done."""
    _atomic_add(queue, _POSTED, jobs)


@kernel
def claim_job(queue: Ints) -> int:
    """Take a job and give how many of its batch come after it, or −1 if none is on offer."""
    while True:
        claimed, posted = _atomic_load(queue, _CLAIMED), _atomic_load(queue, _POSTED)
        if claimed >= posted:
            return -1
        if _compare_and_increment(queue, _CLAIMED, claimed):
            return posted - claimed - 1


@kernel
def next_job(queue: Ints) -> int:
    """Give the number of the next job on offer, counted since the queue was made, or −1."""
    claimed = _atomic_load(queue, _CLAIMED)
    return claimed if claimed < _atomic_load(queue, _POSTED) else -1


@kernel
def claim_numbered(queue: Ints, number: int) -> bool:
    """Take the job that `next_job` named, unless another thread has."""
    return _compare_and_increment(queue, _CLAIMED, number)


@kernel
def finish_job(queue: Ints) -> None:
    """Report a job done."""
    _atomic_add(queue, _DONE, 1)


@kernel
def jobs_done(queue: Ints) -> int:
    """Count the jobs done since the queue was made."""
    return _atomic_load(queue, _DONE)


@kernel
def all_done(queue: Ints) -> bool:
    """Tell whether every job is done."""
    return _atomic_load(queue, _DONE) == _atomic_load(queue, _POSTED)


class ThreadPool:
    """The worker threads of one solver, and the counters of their job queue."""

    def __init__(self) -> None:
        self.queue: Ints = np.zeros(64, np.int64)
        self._executor: ThreadPoolExecutor | None = None
        self._running: dict[int, Future[None]] = {}

    def start(self, workers: Sequence[Callable[[], None]]) -> None:
        """Start each worker that is not at work. The leader never waits for one to come or go."""
        for index, worker in enumerate(workers):
            self._executor = self._executor or ThreadPoolExecutor(_MAX_WORKERS, "search")
            if index not in self._running or self._running[index].done():
                self._running[index] = self._executor.submit(worker)

    def close(self) -> None:
        """End the threads."""
        if self._executor is not None:
            self._executor.shutdown()
            self._executor = None
