"""A step of a proof in one plain sentence."""

from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.lagrangian.steps import BoundStep
from lopviz.solvers.snapshot import Outcome
from lopviz.words import counted, number

_PHASES = {
    "search": "The search for a better order goes on, many moves at a time",
    "split": "The items are split into groups that no cycle joins",
    "subsets": "A group of {items} is ordered by keeping the best order of each subset",
    "multipliers": "Each pair is decided alone, and the cycles that this leaves are made dearer",
    "pool": "Cycles that the prices miss join the pool, which now has {pool}",
    "peg": "Pairs that would cost more than the gap to turn round are pegged: {pegged} so far",
    "program": "A linear program rules out {pool} cycles",
    "branch": "An undecided pair is tried both ways round, {nodes} so far",
    "prefixes": "The order is built from the top, dropping starts that cannot win: {nodes} so far",
    "positions": "HiGHS works on the integer program over positions",
}


def bound_sentence(problem: RankingProblem, step: BoundStep, best: float) -> str:
    """Tell what the step did, and where that leaves the proof."""
    if step.phase == "proven":
        return f"The bound has met the cost: {problem.cost_text(best)}."
    if step.phase == "stalled":
        return f"This method can raise the bound no further: a gap of {number(step.gap)} remains."
    done = _PHASES[step.phase].format(
        items=counted(step.items, "item"),
        pool=number(step.pool),
        pegged=f"{step.pegged_share:.0%}",
        nodes=counted(step.nodes, "case"),
    )
    if step.outcome is Outcome.NEW_BEST:
        return f"{done}. A new best: {problem.cost_text(best)}."
    if step.rise > 0:
        return f"{done}. The bound rises by {number(step.rise)}."
    return f"{done}. The gap is {number(step.gap)}."
