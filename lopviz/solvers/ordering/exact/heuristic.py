"""The search on the whole dense matrix that a proof takes its orders from."""

from lopviz.problems.arrays import Ints
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.contract import Solver
from lopviz.solvers.ordering.iterated_descent import IteratedDescent
from lopviz.solvers.ordering.net import DENSE_LIMIT

_ALWAYS_DENSE = 150
_DENSE_SHARE = 0.1
_BURST = 4_000
_EVALUATIONS_PER_WORK = 4_000


def heuristic_for(
    problem: RankingProblem, seed: int, start: Ints
) -> Solver[RankingProblem, Ints] | None:
    """Build an endless search, or give None for a sparse problem, whose parts search alone."""
    size = problem.size
    dense = len(problem.arcs) >= _DENSE_SHARE * size * (size - 1) / 2
    if size > DENSE_LIMIT or (size > _ALWAYS_DENSE and not dense):
        return None
    return IteratedDescent(problem, IteratedDescent.Parameters(patience=0), seed, start)


def run_burst(heuristic: Solver[RankingProblem, Ints]) -> int:
    """Search for a few milliseconds, counted by evaluations, and give the work done."""
    size, tally = heuristic.problem.size, heuristic.tally
    work, wanted = 0, min(_BURST, 4 * size**2)
    while work < wanted and not heuristic.finished:
        evaluations = int(tally["evaluations"])
        steps = heuristic.advance(max(1, min(2_000, 100_000 // size)))
        work += 10 + steps * size // 300
        work += (int(tally["evaluations"]) - evaluations) // _EVALUATIONS_PER_WORK
    return max(work, wanted)
