"""Held and Karp's dynamic program over subsets, for tiny components.

least(S) = min of least(S − v) + the weight of the arcs from v into S, over the v in S
"""

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.solvers.ordering.exact.component import Component
from lopviz.solvers.ordering.exact.subproblem import Report, Reports
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.primitives import NEVER

MAX_TINY = 14


@kernel
def _best_order(weights: Ints, least: Ints, last: Ints, order: Ints) -> None:
    """Find, for every set, the least cost of ordering it and the item that then comes last."""
    size = len(order)
    for members in range(1, len(least)):
        least[members] = NEVER
        for item in range(size):
            if members >> item & 1:
                cost = least[members ^ (1 << item)]
                for other in range(size):
                    cost += weights[item, other] * (members >> other & 1)
                if cost <= least[members]:
                    least[members], last[members] = cost, item
    members = len(least) - 1
    for position in range(size - 1, -1, -1):
        order[position] = last[members]
        members ^= 1 << last[members]


def prove_by_subsets(scc: Component) -> Reports[None]:
    """Solve a tiny component in one slice, in exact integers."""
    order = np.arange(scc.size)
    least, last = np.zeros((2, 1 << scc.size), np.int64)
    _best_order(np.maximum(scc.matrix(), 0), least, last, order)
    scc.offer(order, int(least[-1]))
    scc.evaluations += scc.size << (scc.size - 1)  # Each set, with each of its items last.
    scc.raise_bound(scc.cost)
    yield Report("subsets", 40 + (scc.size << scc.size) // 100)
