"""The screening kernel's bytes a second, beside a plain read of as many bytes, and its vectors."""

import re
from collections import Counter
from collections.abc import Callable
from time import perf_counter
from typing import Any

import numba
import numpy as np

from benchmarks.common import print_machine, print_table
from lopviz.solvers.ordering.memetic import descent, population

_BYTES = 2_000_000_000


@numba.njit
def _screen_often(net: Any, order: Any, workspace: Any, times: int) -> int:
    found = 0
    for _ in range(times):
        found += descent.screen(net, workspace.sums, order, workspace)
    return found


@numba.njit
def _read_often(words: Any, times: int) -> int:
    """Nothing but loads and one xor each: what the cache can deliver."""
    total = 0
    for turn in range(times):
        words[0] = turn
        for index in range(len(words)):
            total ^= words[index]
    return total


def _rate(work: Callable[[int], object], size: int) -> float:
    times, seconds = max(1, _BYTES // size), []
    work(1)
    for _ in range(3):
        began = perf_counter()
        work(times)
        seconds.append(perf_counter() - began)
    return times * size / min(seconds) / 1e9


def _row(size: int, dtype: type) -> list[object]:
    rng = np.random.default_rng(size)
    matrices = descent.matrices_of(rng.integers(-3, 4, (size, size)).astype(dtype))
    net, workspace = matrices.net, descent.new_workspace(matrices)
    order = rng.permutation(size).astype(np.uint32)
    screening = _rate(lambda times: _screen_often(net, order, workspace, times), net.nbytes)
    reading = _rate(lambda times: _read_often(net.reshape(-1).view(np.int64), times), net.nbytes)
    return [
        size,
        net.dtype,
        f"{net.nbytes / 1024:,.0f}",
        f"{screening:.0f}",
        f"{reading:.0f}",
        f"{screening / reading:.2f}",
    ]


def _registers(function: Any, *arguments: Any) -> list[object]:
    """Count uses of x86 vector registers. A cached kernel keeps no assembly, so compile anew."""
    fresh = numba.njit(function.py_func, error_model="numpy")
    fresh(*arguments)
    used = Counter(re.findall(r"%([xyz]mm)", fresh.inspect_asm(fresh.signatures[0])))
    return [function.__name__, *(used[name] for name in ("xmm", "ymm", "zmm"))]


if __name__ == "__main__":
    print_machine()
    print_table(
        ["items", "matrix", "KiB", "screening, GB/s", "plain read, GB/s", "ratio"],
        (
            _row(*case)
            for case in (
                (100, np.int16),
                (150, np.int32),
                (250, np.int32),
                (750, np.int32),
                (5000, np.int32),
            )
        ),
    )
    sample = descent.matrices_of(np.zeros((9, 9), np.int32))
    scratch = descent.new_workspace(sample)
    print_table(
        ["kernel", "128-bit", "256-bit", "512-bit"],
        [
            _registers(
                descent.screen, sample.net, scratch.sums, np.arange(9, dtype=np.uint32), scratch
            ),
            _registers(population.distance, population.new_population(9, 1), 0, 1),
        ],
    )
