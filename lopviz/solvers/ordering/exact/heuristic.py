"""The search on a dense matrix that a proof takes its orders from."""

import math
from collections.abc import Iterator
from functools import cache

from lopviz.problems.arrays import Ints
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.base import OrderingSolver
from lopviz.solvers.ordering.exact.precompiling import WarmUp, triangle
from lopviz.solvers.ordering.local_search.iterated_descent import IteratedDescent
from lopviz.solvers.ordering.memetic.solver import Memetic

MAX_DESCENT_ITEMS = 60
"""Up to here iterated descent finds the optimum at once, and compiles sooner."""
_BURST = 4_000
"""Work is counted in about microseconds of one thread."""
_DESCENT_EVALUATIONS, _MEMETIC_EVALUATIONS = 4_000, 18_000
_WORK_PER_CHILD = 3
"""What breeding costs whatever the size, which is most of the work on few items."""


def search_for(problem: RankingProblem, seed: int, start: Ints) -> OrderingSolver:
    """Build an endless search."""
    if problem.size <= MAX_DESCENT_ITEMS:
        return endless_descent(problem, seed, start)
    return Memetic(problem, Memetic.Parameters(), seed, start)


def endless_descent(problem: RankingProblem, seed: int, start: Ints) -> IteratedDescent:
    """Build an iterated descent that never gives up."""
    return IteratedDescent(problem, IteratedDescent.Parameters(patience=0), seed, start)


def search_warm_up(size: int, itemsize: int) -> WarmUp:
    """Give what compiles the search for a matrix with entries of so many bytes."""
    return _warm_up(IteratedDescent if size <= MAX_DESCENT_ITEMS else Memetic, itemsize)


@cache
def _warm_up(solver: type[OrderingSolver], itemsize: int) -> WarmUp:
    def warm_up() -> Iterator[object]:
        solver(triangle(2.0 ** (8 * itemsize - 12)), solver.Parameters(), 0).prepare()
        yield None

    return warm_up


def search_briefly(heuristic: OrderingSolver, seconds_left: float) -> int:
    """Search for a few milliseconds, counted by evaluations, and give the work done.

    Unless `seconds_left` is infinite, `memetic` paces a last era to end in that time.
    """
    if isinstance(heuristic, Memetic) and seconds_left < math.inf:
        heuristic.end_in(seconds_left)
    size, tally = heuristic.problem.size, heuristic.tally
    breeding = isinstance(heuristic, Memetic)
    work, wanted = 0, 3 * _BURST if breeding else min(_BURST, 4 * size**2)
    while work < wanted and not heuristic.finished:
        before = int(tally["evaluations"])
        if breeding:
            descents = int(tally["descents"])
            # Several generations a call, since each call wakes the other threads.
            heuristic.advance(1 + 10_000_000 // (size**2 * max(int(tally["members"]), 10)))
            work += (int(tally["evaluations"]) - before) // _MEMETIC_EVALUATIONS
            work += (int(tally["descents"]) - descents) * _WORK_PER_CHILD
        else:
            work += 10 + heuristic.advance(min(2_000, 100_000 // size)) * size // 300
            work += (int(tally["evaluations"]) - before) // _DESCENT_EVALUATIONS
    return max(work, wanted)
