"""From a relaxed solution to an order."""

import numpy as np

from lopviz.problems.arrays import Floats, Ints
from lopviz.solvers.compiling import kernel

_MAX_PASSES = 30
"""Keeps a step short. Nearly every search ends sooner, at a local optimum."""


@kernel
def _improve(net: Ints, order: Ints, reach: int) -> None:
    """Move each item to its best position within `reach` places, until none improves."""
    for _ in range(_MAX_PASSES):
        improved = False
        for source in range(len(order)):
            item, target, least = order[source], source, 0
            for direction in (1, -1):
                room = len(order) - 1 - source if direction == 1 else source
                delta = 0
                for distance in range(1, min(reach, room) + 1):
                    position = source + direction * distance
                    delta += direction * net[item, order[np.uint64(position)]]
                    if delta < least:
                        target, least = position, delta
            direction = 1 if target > source else -1
            for position in range(source, target, direction):
                order[position] = order[position + direction]
            order[target] = item
            improved |= least < 0
        if not improved:
            return


@kernel
def _cost(net: Ints, order: Ints) -> int:
    total = 0
    for position in range(len(order)):
        for above in range(position):
            total += max(net[order[position], order[above]], 0)
    return total


def repaired(net: Ints, x: Floats, reach: int) -> tuple[Ints, int]:
    """Sort items by how many they stand above in `x`, and search near that. Give the cost too."""
    beaten = x.sum(axis=1) + np.arange(len(x)) - x.sum(axis=0)
    order = np.argsort(-beaten, kind="stable").astype(np.uint32)
    _improve(net, order, reach)
    return order, _cost(net, order)
