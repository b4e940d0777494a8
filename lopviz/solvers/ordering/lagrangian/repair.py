"""From a relaxed solution to an order."""

from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Floats, Ints
from lopviz.solvers.ordering.moves import net_cost
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.primitives import insert

_MAX_PASSES = 30
"""Keeps a step short. Nearly every search ends sooner, at a local optimum."""


class Repair(NamedTuple):
    """An order, its cost beyond the unavoidable, and the orders weighed on the way to it."""

    order: Ints
    cost: int
    evaluations: int


@kernel
def _improve(net: Ints, order: Ints, reach: int) -> int:
    """Move each item to its best position within `reach` places, until none improves.

    Tell how many moves were weighed.
    """
    weighed = 0
    for _ in range(_MAX_PASSES):
        improved = False
        for source in range(len(order)):
            item, target, least = order[source], source, 0
            for direction in (1, -1):
                room = len(order) - 1 - source if direction == 1 else source
                delta, weighed = 0, weighed + min(reach, room)
                for distance in range(1, min(reach, room) + 1):
                    position = source + direction * distance
                    delta += direction * net[item, order[np.uint64(position)]]
                    if delta < least:
                        target, least = position, delta
            insert(order, source, target)
            improved |= least < 0
        if not improved:
            break
    return weighed


def repaired(net: Ints, x: Floats, reach: int) -> Repair:
    """Sort items by how many they stand above in `x`, and search near that."""
    beaten = x.sum(axis=1) + np.arange(len(x)) - x.sum(axis=0)
    return improved(net, np.argsort(-beaten, kind="stable"), reach)


def improved(net: Ints, order: Ints, reach: int) -> Repair:
    """Search near an order, by moves of up to `reach` places."""
    order = order.astype(np.uint32)
    moves = _improve(net, order, reach)
    return Repair(order, net_cost(net, order), 1 + moves)
