"""The one-flip search with adaptive penalty weights.

It minimises  cost + sum over rows of weight × |times covered − 1|  over all choices of columns.

Sections 3.1, 5 and 6.1 of Umetani and Yagiura, "メタヒューリスティクス事始め:
まずは局所探索法から", オペレーションズ・リサーチ.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.problems.labs.set_partition import MAX_COST
from lopviz.problems.randomness import shuffled
from lopviz.settings import Settings, setting
from lopviz.solvers.contract import State
from lopviz.solvers.labs.set_partition.base import Matrix, Search, WeightingSolver, keep_as_best
from lopviz.solvers.labs.set_partition.steps import Action
from lopviz.solvers.runtime.compiling import inlined_kernel, kernel
from lopviz.solvers.runtime.rng import Rng, new_rng, randbelow
from lopviz.solvers.snapshot import Outcome, Step
from lopviz.solvers.tally import Tally, end_stage, end_step, integers

RAISE_PERCENT, LOWER_PERCENT = 20, 60
_STEP_ENTRIES = 8_000_000
"""A step looks at no more columns than this many entries allow without the memory."""
_HEADROOM = 2
"""No weight passes this many times the dearest column, or the first weight if that is more."""
_CIRCLE_STREAM = 2


@dataclass(frozen=True)
class OneFlipParameters(Settings):
    memory: bool = setting(
        True,
        "Remember the row counts",
        "Remember how often each row is covered (auxiliary memory). Without that the run is the "
        "same, but each column that is tried takes a reading of the whole table.",
    )
    adapt: bool = setting(
        True,
        "Adapt the penalties",
        "When no single column helps, change the rows' penalties and go on. With fixed "
        "penalties the run ends there.",
    )
    weight: float = setting(
        0.0,
        "First penalty",
        "The penalty weight: what a row pays at the start for each time too few or too many that "
        "it is covered. Automatic is the mean cost of covering a row.",
        high=MAX_COST,
        at_low="automatic",
    )
    improvement: str = setting(
        "first",
        "Move to make",
        "Put in or take out the first column seen that helps, or try them all and take the best.",
        choices=("first", "best"),
        titles={"first": "First better one", "best": "Best of all"},
    )


class _Rows(NamedTuple):
    """The rows' penalty weights and how they are covered."""

    weights: Ints
    covers: Ints
    """The auxiliary memory: how often each row is covered. Without it, scratch space."""
    rng: Rng


class _Rules(NamedTuple):
    """The parameters as the kernel reads them."""

    circle: Ints
    """The fixed random order in which columns are looked at."""
    memory: bool
    adapt: bool
    first: bool
    stride: int
    """The most columns that one step looks at."""
    heaviest: int


@inlined_kernel
def _change_from_memory(
    matrix: Matrix, search: Search, rows: _Rows, column: int
) -> tuple[int, int]:
    """Give a flip's change in penalised cost, by the primer's formula (4), and in `wrong`."""
    tally: Tally = search.log.tally[0]
    sign = -1 if search.chosen[column] else 1
    change, wrong = sign * matrix.costs[column], 0
    for row in matrix.members[matrix.starts[column] : matrix.starts[column + 1]]:
        error = abs(rows.covers[row] + sign - 1) - abs(rows.covers[row] - 1)
        change += rows.weights[row] * error
        wrong += error
    tally.entries += matrix.starts[column + 1] - matrix.starts[column]
    return change, wrong


@kernel
def _recount(matrix: Matrix, search: Search, rows: _Rows, flipped: int) -> int:
    """Multiply the whole matrix by the choice, perhaps with one flip. Give the plain cost."""
    tally: Tally = search.log.tally[0]
    rows.covers[:] = 0
    cost = 0
    for column in range(len(search.chosen)):
        taken = int(search.chosen[column] != (column == flipped))
        cost += taken * matrix.costs[column]
        for row in matrix.members[matrix.starts[column] : matrix.starts[column + 1]]:
            rows.covers[row] += taken
    tally.entries += len(matrix.members)
    return cost


@kernel
def _penalty(rows: _Rows) -> tuple[int, int]:
    """Add up the rows' errors, with their weights and without."""
    penalty = wrong = 0
    for row in range(len(rows.covers)):
        penalty += rows.weights[row] * abs(rows.covers[row] - 1)
        wrong += abs(rows.covers[row] - 1)
    return penalty, wrong


@inlined_kernel
def _evaluate(matrix: Matrix, search: Search, rows: _Rows, memory: bool, column: int) -> None:
    """Evaluate one flip. Note it if it is the best of this scan, or the best feasible of all."""
    tally: Tally = search.log.tally[0]
    if memory:
        change, wrong = _change_from_memory(matrix, search, rows, column)
        wrong += tally.wrong
    else:
        cost = _recount(matrix, search, rows, column)
        penalty, wrong = _penalty(rows)
        change = cost + penalty - tally.cost
    tally.evaluations += 1
    if wrong == 0:
        tally.met_feasible = 1
        if tally.cost + change < tally.best:
            keep_as_best(search, tally.cost + change)
            search.best[column] = not search.chosen[column]
    if tally.scanned == 0 or change < tally.delta:
        tally.column, tally.delta, tally.wrong_after = column, change, wrong
    tally.scanned += 1


@kernel
def _flip(matrix: Matrix, search: Search, rows: _Rows, memory: bool) -> None:
    """Make the flip that the scan noted."""
    tally: Tally = search.log.tally[0]
    column = tally.column
    sign = -1 if search.chosen[column] else 1
    search.chosen[column] = sign > 0
    tally.plain += sign * matrix.costs[column]
    tally.cost += tally.delta
    tally.wrong, tally.scanned = tally.wrong_after, 0
    if memory:
        for row in matrix.members[matrix.starts[column] : matrix.starts[column + 1]]:
            rows.covers[row] += sign
            tally.entries += 1


@inlined_kernel
def _scan(matrix: Matrix, search: Search, rows: _Rows, rules: _Rules) -> None:
    """Go on round the circle until a flip is due, or all are seen, or the step is long enough."""
    tally: Tally = search.log.tally[0]
    columns, due = len(rules.circle), False
    while not due and tally.looked < rules.stride:
        _evaluate(matrix, search, rows, rules.memory, rules.circle[tally.place])
        tally.place = tally.place + 1 if tally.place + 1 < columns else 0
        tally.looked += 1
        due = tally.scanned == columns or (rules.first and tally.delta < 0)
    if not due:
        tally.act, tally.outcome, tally.line = Action.LOOK, Outcome.NEUTRAL, 0
    elif tally.delta < 0:
        tally.act, tally.outcome, tally.line = Action.FLIP, Outcome.BETTER, 2
        _flip(matrix, search, rows, rules.memory)
    else:
        tally.act, tally.outcome, tally.line = Action.STUCK, Outcome.REJECTED, 3
        tally.finished = not rules.adapt
        end_stage(tally)


@kernel
def _adapt_weights(matrix: Matrix, search: Search, rows: _Rows, rules: _Rules) -> None:
    """Raise the wrong rows' weights, unless the descent saw a feasible solution."""
    tally: Tally = search.log.tally[0]
    if not rules.memory:
        _recount(matrix, search, rows, -1)
    tally.act, tally.line = (Action.LOWER, 4) if tally.met_feasible else (Action.RAISE, 5)
    for row in range(len(rows.weights)):
        if (
            tally.act == Action.RAISE
            and rows.covers[row] != 1
            and rows.weights[row] == rules.heaviest
        ):
            tally.act, tally.line = Action.RELIEVE, 6
    for row in range(len(rows.weights)):
        weight = rows.weights[row]
        if tally.act == Action.RAISE:
            rise = (weight * RAISE_PERCENT + 99) // 100 * abs(rows.covers[row] - 1)
            rows.weights[row] = min(weight + rise, rules.heaviest)
        else:
            percent = 1 + randbelow(
                rows.rng, LOWER_PERCENT
            )  # Equal shares would go round in cycles.
            rows.weights[row] = max(1, weight - (weight * percent + 99) // 100)
    tally.delta = tally.plain + _penalty(rows)[0] - tally.cost
    tally.cost += tally.delta
    tally.outcome, tally.column = Outcome.NEUTRAL, -1
    tally.scanned, tally.met_feasible = 0, tally.wrong == 0


@kernel
def _advance(
    matrix: Matrix, search: Search, rows: _Rows, rules: _Rules, steps: int, until: int
) -> None:
    tally: Tally = search.log.tally[0]
    for _ in range(steps):
        tally.looked = 0
        if tally.act == Action.STUCK:
            _adapt_weights(matrix, search, rows, rules)
        else:
            _scan(matrix, search, rows, rules)
        if end_step(search.log, until):
            break


class OneFlip(WeightingSolver):
    """Local search in the one-flip neighbourhood."""

    name = "local-search"
    summary = "Puts one column in or takes one out, and changes the penalties when it is stuck."
    Parameters = OneFlipParameters
    pseudocode = (
        "try putting each column in, or taking it out",
        "  remember the cheapest valid choice seen",
        "if that lowers cost plus penalty, do it",
        "otherwise this is a local optimum:",
        "  if a valid choice was seen, lower all penalties",
        "  if not, raise those of the faulty rows",
        "    (if one is at its limit, lower them all)",
    )
    stage_name = "descent"
    own_fields = integers("place", "scanned", "wrong_after", "met_feasible")

    def _set_weights(self) -> None:
        problem, parameters = self.problem, self.parameters
        heaviest = self._heaviest
        weight = round(
            min((parameters.weight or problem.usual_weight) * self.units.scale, heaviest)
        )
        self.weights = np.full(problem.rows, max(1, weight), np.int64)
        self._rows = _Rows(self.weights, problem.covers(self.search.chosen), new_rng(self.seed))
        self._rules = _Rules(
            shuffled(problem.columns, self.seed, _CIRCLE_STREAM),
            parameters.memory,
            parameters.adapt,
            parameters.improvement == "first",
            max(1, _STEP_ENTRIES // self._size),
            min(heaviest, _HEADROOM * max(weight, int(self.matrix.costs.max()), 10)),
        )
        self.tally["met_feasible"] = (self._rows.covers == 1).all()

    def _advance(self, steps: int, until: int) -> None:
        _advance(self.matrix, self.search, self._rows, self._rules, steps, until)

    def _state(self) -> State:
        return self.search.chosen, self.search.best, *self._rows

    def _last_step(self) -> Step:
        end = self.tally["place"]
        looked = self._rules.circle[np.arange(end - self.tally["looked"], end)]
        return self._column_step(looked, looked[:0])
