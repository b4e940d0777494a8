"""The results that an order contradicts, and how much of them no order could avoid."""

from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Floats, Ints, positions_of
from lopviz.problems.ranking import RankingProblem


class Upsets(NamedTuple):
    """Arcs that point up an order: heaviest first, then longest, then nearest the top."""

    winners: Ints
    losers: Ints
    weights: Floats
    unavoidable: Floats
    """What the pair costs in any order: the lighter of its two directions."""
    pairs: int
    """How many such arcs there are, listed or not."""


def upsets_of(problem: RankingProblem, order: Ints, limit: int | None = None) -> Upsets:
    """List an order's upsets, or the first `limit` of them."""
    arcs, positions, upward = problem.arcs, positions_of(order), problem.upsets(order)

    def ties(slots: Ints) -> Ints:
        low, high = positions[arcs.tails[slots]], positions[arcs.heads[slots]]
        return (high - low).astype(np.int64) * problem.size + high

    found = np.zeros(0, np.intp)
    for block in arcs.blocks():
        found = np.append(found, block.start + np.flatnonzero(upward[block]))
        if limit is not None and len(found) > limit:
            found = found[_heaviest(arcs.weights[found], ties(found), limit)]
    found = found[np.lexsort((ties(found), -arcs.weights[found]))]
    winners, losers, weights = arcs.tails[found], arcs.heads[found], arcs.weights[found]
    lighter = np.minimum(weights, [*map(arcs.weight, losers.tolist(), winners.tolist())])
    return Upsets(winners, losers, weights, lighter, int(upward.sum()))


def _heaviest(weights: Floats, ties: Ints, count: int) -> Ints:
    """Pick the first `count` without sorting them all."""
    cutoff = -np.partition(-weights, count)[count]
    heavier, level = np.flatnonzero(weights > cutoff), np.flatnonzero(weights == cutoff)
    room = count - len(heavier)
    return np.concatenate([heavier, level[np.argpartition(ties[level], room)[:room]]])
