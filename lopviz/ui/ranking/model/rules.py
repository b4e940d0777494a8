"""What the rules of a "what if" mean for the order on show."""

from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from lopviz.analysis.verdict import difference
from lopviz.problems.arrays import Bools, Ints, moved, positions_of
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.steps import Candidate, MoveStep
from lopviz.solvers.snapshot import TAKEN


def broken_rule(problem: RankingProblem, order: Ints) -> str:
    """Word the first rule that an order breaks, or give a blank if it obeys them all."""
    if problem.precedence is None or problem.allows(order):
        return ""
    rules, positions = problem.precedence, positions_of(order)
    # In the order in which the rules list themselves.
    holds = [order[0] == rules.first] * (rules.first is not None)
    holds += [positions[upper] < positions[lower] for upper, lower in rules.above]
    holds += [order[-1] == rules.last] * (rules.last is not None)
    return next(rule.text for rule, held in zip(problem.rules, holds, strict=False) if not held)


def highest_real_cost(problem: RankingProblem) -> float:
    """Give a cost that a solver exceeds only by the penalty for a broken rule."""
    if problem.precedence is None:
        return inf
    return float(problem.arcs.weights.clip(min=0).sum(dtype=np.float64))


def allowed_positions(problem: RankingProblem, order: Ints, item: int) -> range:
    """Give the positions that one item of an order can move to without passing a rule's other."""
    if problem.precedence is None or not problem.allows(order):
        return range(len(order))
    (uppers, lowers), positions = problem.precedence.pairs, positions_of(order)
    above, below = positions[uppers[lowers == item]], positions[lowers[uppers == item]]
    return range(above.max(initial=-1) + 1, below.min(initial=len(order)))


class RealMove(NamedTuple):
    """A solver's move in terms of real results alone."""

    step: MoveStep
    broken: int
    """How many more of the required pairs stand the wrong way after the move."""


def without_penalties(problem: RankingProblem, step: MoveStep, current: Ints) -> RealMove:
    """Take the rules' penalties out of a step, after which the search stands at `current`.

    Where a move turns a required pair round, a candidate's own target gets its real change, and
    any other position NaN, like one that is no neighbour.
    """
    if problem.precedence is None:
        return RealMove(step, 0)
    (uppers, lowers), swaps, chosen = (
        problem.precedence.pairs,
        step.partner is not None,
        step.candidates[0],
    )
    before = current
    if step.outcome in TAKEN:
        before = _after_move(current, chosen.target, chosen.source, swaps)
    positions, cost = positions_of(before), problem.cost(before)
    ends = np.sort([positions[uppers], positions[lowers]], axis=0)

    def real(candidate: Candidate) -> Candidate:
        turning = _turns_a_pair(ends, candidate.source, problem.size, swaps)
        deltas = np.where(turning, np.nan, candidate.deltas)
        if turning[candidate.target]:
            after = _after_move(before, candidate.source, candidate.target, swaps)
            deltas[candidate.target] = difference(problem, problem.cost(after), cost)
        return replace(candidate, deltas=deltas)

    candidates = tuple(map(real, step.candidates))
    later = positions_of(_after_move(before, chosen.source, chosen.target, swaps))
    was, now = (int((at[uppers] > at[lowers]).sum()) for at in (positions, later))
    delta = float(candidates[0].deltas[chosen.target])
    return RealMove(replace(step, candidates=candidates, delta=delta), now - was)


def _after_move(order: Ints, source: int, target: int, swaps: bool) -> Ints:
    if not swaps:
        return moved(order, source, target)
    swapped = order.copy()
    swapped[[source, target]] = order[[target, source]]
    return swapped


def _turns_a_pair(ends: Ints, source: int, size: int, swaps: bool) -> Bools:
    """Mark the targets at which a move turns round a pair, whose positions `ends` has."""
    first, last = ends
    turning = np.zeros(size, np.bool_)
    turning[last[first == source].min(initial=size) :] = True
    turning[: first[last == source].max(initial=-1) + 1] = True
    if swaps:
        turning[first[last < source]] = turning[last[first > source]] = True
    return turning


def carried_over(order: Ints, names: tuple[str, ...], problem: RankingProblem) -> Ints:
    """Renumber an order of `names` for a problem with other items. New ones come last."""
    if names == problem.names:
        return order
    place = {names[item]: position for position, item in enumerate(order.tolist())}
    places = [place.get(name, len(order)) for name in problem.names]
    return np.argsort(places, kind="stable").astype(np.int32)
