"""Insertion descent in rounds: screen all items at once, then move those that can improve.

Screening is held back by how fast the matrix can be read. So the first rounds screen a coarse copy
in 16 bits, and only the last ones the matrix itself. Every move is judged by the true weights.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from lopviz.problems.arrays import Ints
from lopviz.solvers.ordering.memetic.simd import (
    BLOCK,
    OWN,
    PEAK,
    PEAK_BLOCK,
    STRIP_BYTES,
    screen_block,
)
from lopviz.solvers.runtime.compiling import inlined_kernel, kernel
from lopviz.solvers.runtime.primitives import at, wide
from lopviz.solvers.runtime.rng import Rng, shuffle

_CACHE_LINE = 64
_ROWS_AT_ONCE = 128
_DRIFT = 4
"""Earlier moves of a round shift the order, so an item looks this far beyond its block."""


class Matrices(NamedTuple):
    """What the descent reads."""

    net: Ints
    coarse: Ints
    """`net` with each column scaled down so that its sums fit 16 bits, or `net` if they do."""
    total: int
    """The net weight of all pairs."""


def _aligned_zeros(rows: int, columns: int, dtype: DTypeLike) -> Ints:
    raw = np.zeros(rows * columns + _CACHE_LINE, dtype)
    skip = -raw.ctypes.data % _CACHE_LINE // raw.itemsize
    return raw[skip : skip + rows * columns].reshape(rows, columns)


def _square_of_strips(size: int, dtype: DTypeLike) -> Ints:
    lanes = STRIP_BYTES // np.dtype(dtype).itemsize
    width = -(-size // lanes) * lanes
    return _aligned_zeros(width, width, dtype)


def matrices_of(net: Ints) -> Matrices:
    """Copy w − wᵀ so that each row is a whole number of strips and starts on a cache line."""
    size = len(net)
    padded = _square_of_strips(size, net.dtype)
    padded[:size, :size] = net
    parts = [slice(row, min(row + _ROWS_AT_ONCE, size)) for row in range(0, size, _ROWS_AT_ONCE)]
    wins = np.zeros(size, np.int64)
    for rows in parts:
        wins[rows] = np.maximum(net[rows], 0).sum(axis=1)
    coarse = padded
    if net.dtype != np.int16:
        # A sum along a column lies between these two, and each entry is rounded by at most a half.
        reach = np.maximum(wins, wins + net.sum(axis=0, dtype=np.int64))
        scales = np.minimum((2**15 - size) / np.maximum(reach, 1), 1)
        coarse = _square_of_strips(size, np.int16)
        for rows in parts:
            coarse[rows, :size] = np.rint(net[rows] * scales)
    return Matrices(padded, coarse, int(wins.sum()))


class Workspace(NamedTuple):
    """One thread's scratch space."""

    sums: Ints
    """See `screen_block`."""
    coarse_sums: Ints
    positions: Ints
    queue: Ints
    aims: Ints
    """For each item, the first position of the block where it would stand best."""


def new_workspace(matrices: Matrices) -> Workspace:
    """Make scratch space that shares no cache line with another thread's."""
    net, coarse, _ = matrices
    positions, queue, aims = _aligned_zeros(3, len(net), np.uint32)
    return Workspace(
        _aligned_zeros(OWN + 1, len(net), net.dtype),
        _aligned_zeros(OWN + 1, len(coarse), coarse.dtype),
        positions,
        queue,
        aims,
    )


@kernel
def screen(net: Ints, sums: Ints, order: Ints, workspace: Workspace) -> int:
    """Queue the items that can improve, and tell how many they are."""
    for row in range(OWN):
        for item in range(len(net)):
            sums[row, item] = 0
    for first in range(0, len(order), BLOCK):
        screen_block(net, order, first, sums)
    for item in range(len(order)):
        workspace.aims[item] = sums[PEAK_BLOCK, item]
    count = 0
    # By position, so that the items' numbers have no say in the run.
    for item in order:
        workspace.queue[np.uint64(count)] = item
        count += sums[PEAK, item] > sums[OWN, item]
    return count


@kernel
def screened_cost(matrices: Matrices, workspace: Workspace, size: int) -> int:
    """Give what the order last screened on `net` costs beyond the unavoidable."""
    agreed_less_contradicted = 0
    for item in range(size):
        agreed_less_contradicted += workspace.sums[OWN, item]
    return (matrices.total - agreed_less_contradicted) // 2


@inlined_kernel
def _move_towards(net: Ints, order: Ints, positions: Ints, item: int, block: int) -> int:
    """Move an item to the best place on its way through a block, and give the change in cost."""
    source, row = wide(positions[item]), net[item]
    target, least, change = source, 0, 0
    for position in range(source + 1, min(block + BLOCK + _DRIFT, len(order))):
        change += row[at(order, position)]
        target, least = position if change < least else target, min(change, least)
    change = 0
    for position in range(source - 1, max(block - _DRIFT, 0) - 1, -1):
        change -= row[at(order, position)]
        target, least = position if change < least else target, min(change, least)
    position, direction = source, 1 if target > source else -1
    while position != target:
        passed = at(order, position + direction)
        order[np.uint64(position)], positions[passed] = passed, position
        position += direction
    order[np.uint64(target)], positions[item] = item, target
    return int(least)


@kernel
def move_queued(net: Ints, order: Ints, workspace: Workspace, count: int, rng: Rng) -> int:
    """Move the queued items in a random order, and give the change in cost.

    After a screening of `net` itself, that is 0 only at a local optimum.
    """
    queue, change = workspace.queue[:count], 0
    shuffle(rng, queue)
    for item in queue:
        change += _move_towards(net, order, workspace.positions, item, wide(workspace.aims[item]))
    return change
