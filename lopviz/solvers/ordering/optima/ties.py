"""The priority that decides between orders of equal cost."""

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.problems.ranking import RankingProblem


def tie_break_order(problem: RankingProblem) -> Ints:
    """List the items by weight won less weight lost, highest first, and then by name.

    Names compare by code point, so neither the items' numbers nor the locale has a say.
    """
    arcs = problem.arcs
    won = np.zeros(problem.size, np.int64)
    for block in arcs.blocks():
        units = problem.units.encode(arcs.weights[block])
        np.add.at(won, arcs.tails[block], units)
        np.subtract.at(won, arcs.heads[block], units)
    by_name = np.array(sorted(range(problem.size), key=problem.names.__getitem__), np.int32)
    return by_name[np.argsort(-won[by_name], kind="stable")]
