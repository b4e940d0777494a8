"""The results that an order contradicts, and how much of them no order could avoid."""

import math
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
    arcs, positions = problem.arcs, positions_of(order)
    found = np.flatnonzero(problem.upsets(order))
    pairs, weights = len(found), arcs.weights[found]
    low, high = positions[arcs.tails[found]], positions[arcs.heads[found]]
    ties = (high - low).astype(np.int64) * problem.size + high
    kept = np.arange(pairs) if limit is None or pairs <= limit else _heaviest(weights, ties, limit)
    found = found[kept[np.lexsort((ties[kept], -weights[kept]))]]
    weights = arcs.weights[found]
    lighter = np.minimum(weights, arcs.opposite[found])
    return Upsets(arcs.tails[found], arcs.heads[found], weights, lighter, pairs)


def _heaviest(weights: Floats, ties: Ints, count: int) -> Ints:
    """Pick the first `count` without sorting them all."""
    cutoff = -np.partition(-weights, count)[count]
    heavier, level = np.flatnonzero(weights > cutoff), np.flatnonzero(weights == cutoff)
    room = count - len(heavier)
    return np.concatenate([heavier, level[np.argpartition(ties[level], room)[:room]]])


def unavoidable_cost(problem: RankingProblem) -> float:
    """Add up the lighter direction of every pair. The rest of the least cost comes from cycles."""
    arcs, units = problem.arcs, problem.units
    once = (arcs.tails < arcs.heads) | (arcs.opposite == 0)
    lighter = np.minimum(arcs.weights, arcs.opposite)[once]
    return units.decode(int(units.encode(lighter).sum())) if units.exact else math.fsum(lighter)
