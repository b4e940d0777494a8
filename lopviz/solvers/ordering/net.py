"""The dense matrix that ordering kernels read."""

from typing import NamedTuple

import numpy as np

from lopviz.errors import LimitError
from lopviz.problems.arrays import Ints
from lopviz.problems.ranking import RankingProblem

DENSE_LIMIT = 10_000


class Net(NamedTuple):
    """A problem in integer units."""

    matrix: Ints
    """w − wᵀ. Carrying u down past v adds `matrix[u, v]` to the cost."""
    unavoidable: int
    """The lighter direction of every pair, which any order contradicts: a bound on the cost."""


def net_of(problem: RankingProblem, solver: str) -> Net:
    """Build the matrix in the narrowest type in which no sum along a row can overflow."""
    if problem.size > DENSE_LIMIT:
        place = f"{problem.title}: " if problem.title else ""
        raise LimitError(
            f"{place}{solver} takes up to {DENSE_LIMIT:,} items, not {problem.size:,}: use auto"
        )
    arcs, size = problem.arcs, problem.size
    units = problem.units.encode(arcs.weights)
    sizes = np.abs(units).astype(np.float64)
    reach = np.bincount(arcs.tails, sizes, size) + np.bincount(arcs.heads, sizes, size)
    widest = reach.max(initial=0)
    dtype = np.int16 if widest < 2**15 else np.int32 if widest < 2**31 else np.int64
    matrix = np.zeros((size, size), dtype)
    matrix[arcs.tails, arcs.heads] = units
    matrix[arcs.heads, arcs.tails] -= units.astype(dtype)
    # min(a, b) = (a + b − |a − b|) / 2, and the matrix holds each difference twice.
    spread = sum(int(np.abs(row).sum(dtype=np.int64)) for row in matrix) // 2
    return Net(matrix, (int(units.sum()) - spread) // 2)


def unavoidable_of(problem: RankingProblem) -> int:
    """Add up the lighter direction of every pair, in units, with no matrix."""
    arcs, encode = problem.arcs, problem.units.encode
    counted = (arcs.tails < arcs.heads) | (arcs.opposite == 0)
    return int(encode(np.minimum(arcs.weights, arcs.opposite)[counted]).sum())


def cost_in_units(problem: RankingProblem, order: Ints) -> int:
    """Give an order's cost as kernels count it."""
    return int(problem.units.encode(problem.arcs.weights[problem.upsets(order)]).sum())


def rounding_error(problem: RankingProblem) -> int:
    """Give the most by which an order's cost in units can differ from its real cost."""
    return 0 if problem.units.exact else (len(problem.arcs) + 1) // 2
