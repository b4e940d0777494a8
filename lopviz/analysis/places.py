"""What one item would cost at each other position."""

import numpy as np

from lopviz.problems.arrays import Floats, Ints
from lopviz.problems.ranking import RankingProblem


def insertion_deltas(problem: RankingProblem, order: Ints, source: int) -> Floats:
    """Give the change in cost from moving the item at `source` to each position."""
    won, lost = map(problem.units.encode, problem.arcs.results_of(order[source]))
    passed = (won - lost)[order]
    deltas = np.cumsum(passed) - passed[:source].sum()
    deltas[:source] -= passed[:source]
    return deltas / problem.units.scale
