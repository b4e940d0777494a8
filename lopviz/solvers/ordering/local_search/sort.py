"""SORT: insertion passes, with a reversal whenever they stall.

Chanas and Kobylański, "A new heuristic algorithm solving the linear ordering problem",
Computational Optimization and Applications 6, 191–205, 1996.
"""

import numpy as np

from lopviz.problems.arrays import Floats, Ints, frozen
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.local_search.base import LocalSearch
from lopviz.solvers.ordering.moves import Search, apply_or_reject, record_change
from lopviz.solvers.ordering.steps import EventStep, Neighbourhood
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.primitives import NEVER, at
from lopviz.solvers.snapshot import Outcome, Step
from lopviz.solvers.tally import Tally, end_step, integers

SORT_FIELDS = integers("position", "pass_cost", "round_cost", "total")
"""The position to insert next, the costs before this pass and the last reversal, all weight."""

_MOVE, _STAY, _REVERSE, _STOP = 2, 3, 5, 6


def begin_sort(tally: Tally, problem: RankingProblem) -> None:
    """Set the fields of `SORT_FIELDS` for the first pass."""
    tally["position"] = 1
    tally["pass_cost"] = tally["cost"]
    tally["round_cost"] = NEVER
    tally["total"] = problem.units.encode(problem.penalised_arcs.weights).sum()


@kernel
def _insert_upwards(search: Search, source: int) -> None:
    """Move an item to its best position above, if that is better. The nearest of equals wins."""
    tally: Tally = search.log.tally[0]
    row = search.net[search.order[source]]
    target, best, delta = source, NEVER, 0
    for position in range(source - 1, -1, -1):
        delta -= row[at(search.order, position)]
        if delta < best:
            target, best = position, delta
    tally.evaluations += source
    tally.line = _MOVE if best < 0 else _STAY
    apply_or_reject(search, source, target, best, best < 0)


@kernel
def _reverse(search: Search) -> None:
    """Turn the order round, so that it contradicts just the weight that it agreed with."""
    tally: Tally = search.log.tally[0]
    order, last = search.order, len(search.order) - 1
    for position in range(len(order) // 2):
        order[position], order[last - position] = order[last - position], order[position]
    tally.round_cost = tally.cost
    tally.evaluations += 1
    tally.line = _REVERSE
    record_change(search, tally.total - 2 * tally.cost)


@kernel
def sort_step(search: Search) -> bool:
    """Insert one item, or reverse the order. Tell whether SORT has ended instead."""
    tally: Tally = search.log.tally[0]
    if tally.position == len(search.order):
        stalled = tally.cost == tally.pass_cost
        if stalled and tally.cost >= tally.round_cost:
            tally.line, tally.outcome, tally.delta = _STOP, Outcome.NEUTRAL.value, 0
            return True
        if stalled:
            _reverse(search)
        tally.position, tally.pass_cost = 1, tally.cost
        if stalled:
            return False
    _insert_upwards(search, tally.position)
    tally.position += 1
    return False


@kernel
def _advance(search: Search, steps: int, until: int) -> None:
    tally: Tally = search.log.tally[0]
    for _ in range(steps):
        if sort_step(search):
            tally.finished = 1
        if end_step(search.log, until):
            break


class Sort(LocalSearch):
    """The sort-and-reverse heuristic of Chanas and Kobylański."""

    name = "sort"
    summary = (
        "Puts each item where it fits best among those above it. When that no longer helps, it "
        "turns the order upside down and sorts again."
    )
    pseudocode = (
        "for each item, from the top down:",
        "  find its best place among those above it",
        "  if that is better: move it there",
        "  if not: leave it where it is",
        "if any item moved: go through them again",
        "if none did: turn the order upside down",
        "if the last such turn gained nothing: stop",
    )
    own_fields = SORT_FIELDS

    def _set_up(self) -> None:
        begin_sort(self.tally, self.problem)

    def _advance(self, steps: int, until: int) -> None:
        _advance(self.search, steps, until)

    def _last_step(self) -> Step:
        if self.tally["line"] == _REVERSE:
            return EventStep(*self._verdict(), "reverse")
        if self.tally["line"] == _STOP:
            return EventStep(*self._verdict(), "sorted")
        return self._move_step()

    def _deltas(self, order: Ints, source: int, neighbourhood: Neighbourhood) -> Floats:
        deltas = super()._deltas(order, source, neighbourhood).copy()
        deltas[source + 1 :] = np.nan
        return frozen(deltas)
