"""What one item would cost at each other position."""

import numpy as np

from lopviz.problems.arrays import Floats, Ints
from lopviz.problems.ranking import RankingProblem


def insertion_deltas(problem: RankingProblem, order: Ints, source: int) -> Floats:
    """Give the change in cost from moving the item at `source` to each position."""
    arcs, item = problem.arcs, order[source]
    leaving, entering = slice(arcs.starts[item], arcs.starts[item + 1]), arcs.heads == item
    net = np.zeros(problem.size, np.int64)
    net[arcs.heads[leaving]] = problem.units.encode(arcs.weights[leaving])
    net[arcs.tails[entering]] -= problem.units.encode(arcs.weights[entering])
    passed = net[order]
    deltas = np.cumsum(passed) - passed[:source].sum()
    deltas[:source] -= passed[:source]
    return deltas / problem.units.scale
