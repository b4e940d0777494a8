"""The dense matrix that ordering kernels read."""

from typing import Any

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.problems.ranking import RankingProblem

DENSE_LIMIT = 10_000
_DENSE_SHARE = 0.1


def is_dense(size: int, arcs: int) -> bool:
    """Tell whether a search is better off with the matrix than with the arcs."""
    return size <= DENSE_LIMIT and arcs >= _DENSE_SHARE * size * (size - 1) / 2


def net_of(problem: RankingProblem, solver: str) -> Ints:
    """Build w − wᵀ in units. Carrying u down past v adds its entry (u, v) to the cost.

    Its type is the narrowest in which no sum along a row can overflow.
    """
    problem.check_size(DENSE_LIMIT, solver, "use auto")
    arcs, size = problem.penalised_arcs, problem.size
    encode, reach = problem.units.encode, np.zeros(size)
    for block in arcs.blocks():
        sizes = np.abs(encode(arcs.weights[block])).astype(np.float64)
        reach += np.bincount(arcs.tails[block], sizes, size) + np.bincount(
            arcs.heads[block], sizes, size
        )
    dtype = narrowest_type(reach.max(initial=0))
    matrix = np.zeros((size, size), dtype)
    for block in arcs.blocks():
        units = encode(arcs.weights[block]).astype(dtype)
        matrix[arcs.tails[block], arcs.heads[block]] += units
        matrix[arcs.heads[block], arcs.tails[block]] -= units
    return matrix


def narrowest_type(widest: float) -> type[np.signedinteger[Any]]:
    """Give the type for a matrix in which no row's sizes add up to more than `widest`."""
    return np.int16 if widest < 2**15 else np.int32 if widest < 2**31 else np.int64


def rounding_error(problem: RankingProblem) -> int:
    """Give the most by which an order's cost in units can differ from its real cost."""
    return 0 if problem.units.exact else (len(problem.arcs) + 1) // 2
