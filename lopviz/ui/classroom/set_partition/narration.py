"""The lab's steps, columns and rows in plain sentences."""

import math
from collections.abc import Callable
from typing import Any, assert_never

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.solvers.labs.set_partition.steps import Action, ColumnStep
from lopviz.solvers.snapshot import Outcome, Snapshot
from lopviz.ui.classroom.set_partition.model import Coverage
from lopviz.words import counted, listed, number, signed

_NAMED = 2
_LISTED_IN_A_TIP = 8


def coverage_text(coverage: Coverage) -> str:
    """Say how the rows are covered, as in "2 rows uncovered, 1 covered too often"."""
    bare, crowded = int((coverage.covers == 0).sum()), int((coverage.covers > 1).sum())
    if bare and crowded:
        return f"{counted(bare, 'row')} uncovered, {number(crowded)} covered too often"
    if bare or crowded:
        return f"{counted(bare + crowded, 'row')} {'uncovered' if bare else 'covered too often'}"
    return "every row covered once"


def total_text(coverage: Coverage) -> str:
    """Write "cost 60 + penalty 14 = 74"."""
    cost = coverage.problem.cost_text(coverage.cost)
    if coverage.now is None:
        return cost
    return f"{cost} + penalty {number(coverage.penalty)} = {number(coverage.now.cost)}"


def step_sentence(coverage: Coverage, now: Snapshot[Any]) -> str:
    """Narrate a snapshot's last step, given the coverage of its current solution."""
    problem, step = coverage.problem, coverage.step
    if len(problem.bare_rows):
        bare = _some(problem.bare_rows, problem.row_name, "row", "or")
        return f"No column covers {bare}, so no choice is valid."
    if now.last is None:
        place = f"Step {number(now.steps)}" if now.steps else "The start"
        return f"{place} has {coverage_text(coverage)}: {total_text(coverage)}."
    if step is None:
        raise TypeError(f"{type(now.last).__name__} has no narration")
    if now.details["infeasible"]:
        return "The search has ruled out every choice of columns: none is valid."
    if now.optimal:
        return f"The proof is complete: no valid choice costs less than {number(now.best_cost)}."
    text = _action_text(coverage, step, now)
    if step.outcome is not Outcome.NEW_BEST:
        return text
    if step.act in (Action.TREE, Action.REBUILD) or (
        coverage.feasible and now.cost == now.best_cost
    ):
        return f"{text} A new best: {number(now.best_cost)}."
    others = np.setdiff1d(np.flatnonzero(now.best != now.current), coverage.touched)
    one_flip = step.act is not Action.EXCHANGE and len(others) == 1
    tried = "One that it tried"
    if one_flip:
        tried = (
            f"{'With' if now.best[others[0]] else 'Without'} {problem.column_name(others[0])} it"
        )
    return f"{text} {tried} is valid: a new best, {number(now.best_cost)}."


def _some(indices: Ints, name: Callable[[int], str], noun: str, last: str = "and") -> str:
    if len(indices) > _NAMED:
        return counted(len(indices), noun)
    return listed(map(name, indices.tolist()), last)


def _flip_text(coverage: Coverage, step: ColumnStep, now: Snapshot[Any]) -> str:
    problem, put_in = coverage.problem, coverage.chosen[step.column]
    cost = problem.costs[step.column] * (1 if put_in else -1)
    penalty = problem.units.decode(round((step.delta - cost) * problem.units.scale))
    name = problem.column_name(step.column)
    return (
        f"{f'Put {name} in' if put_in else f'Took {name} out'}: cost {signed(cost)}, "
        f"penalty {signed(penalty)}, so the total falls by {number(-step.delta)} "
        f"to {number(now.cost)}."
    )


def _stuck_text(coverage: Coverage, now: Snapshot[Any]) -> str:
    rows = coverage_text(coverage)
    text = f"No single column lowers the total of {number(now.cost)}: a local optimum, with {rows}."
    if not now.finished:
        return text
    if math.isinf(now.best_cost):
        return f"{text} No valid choice was found."
    return f"{text} The best valid choice costs {number(now.best_cost)}."


def _action_text(coverage: Coverage, step: ColumnStep, now: Snapshot[Any]) -> str:
    problem, delta = coverage.problem, signed(step.delta)
    gone = _some(step.dropped, problem.column_name, "column")
    bound = f"no valid choice costs less than {number(now.bound)}" if now.bound else ""
    match step.act:
        case Action.FLIP:
            return _flip_text(coverage, step, now)
        case Action.LOOK:
            return (
                f"Tried {counted(len(step.looked), 'column')}, with more to go. "
                f"The best so far is {problem.column_name(step.column)}, at {delta}."
            )
        case Action.STUCK:
            return _stuck_text(coverage, now)
        case Action.RAISE:
            rows = _some(np.flatnonzero(coverage.covers != 1), problem.row_name, "faulty row")
            return (
                f"No valid choice was seen on the way here, so the penalty rises on {rows}: "
                f"total {delta}."
            )
        case Action.LOWER:
            return (
                "A valid choice was seen on the way here, so all penalties fall, to find a "
                "cheaper one."
            )
        case Action.RELIEVE:
            return (
                "A faulty row's penalty is at its limit, so all penalties fall, "
                "each by a random share."
            )
        case Action.EASE:
            taken_out = f", and {gone} is taken out" if gone else ""
            return f"All penalties fall back towards their first values{taken_out}."
        case Action.PRICE:
            return "Each row's penalty moves towards an estimate of what covering that row costs."
        case Action.CLEAR:
            cleared = f"Took out {gone}, so that none overlap." if gone else "No columns overlap."
            return f"By those estimates, {bound}. {cleared}" if bound else cleared
        case Action.EXCHANGE:
            return (
                f"Covered {problem.row_name(step.row)} with {problem.column_name(step.column)}"
                f"{f', pushing out {gone}' if gone else ''}: total {delta}."
            )
        case Action.TREE:
            nodes = counted(now.details["nodes"], "partial choice")
            return f"The proof has examined {nodes}{f': {bound}' if bound else ''}."
        case Action.REBUILD:
            return "Searched for a cheaper way to cover some of the best choice's rows."
    assert_never(step.act)


def column_tooltip(coverage: Coverage, column: int, with_change: bool) -> list[str]:
    """Give the lines of a column's tooltip."""
    problem, rows = coverage.problem, coverage.problem.rows_of(column).tolist()
    names = [problem.row_name(row) for row in rows[:_LISTED_IN_A_TIP]]
    more = [f"{number(len(rows) - len(names))} more"] if len(rows) > len(names) else []
    lines = [
        f"{problem.column_name(column)}, {problem.cost_text(problem.costs[column])}",
        f"Covers {listed(names + more, 'and') or 'nothing'}",
    ]
    if with_change and coverage.changes is not None:
        flip = "Taking it out" if coverage.chosen[column] else "Putting it in"
        lines.append(f"{flip} changes the total by {signed(coverage.changes[column])}")
    return lines


def row_tooltip(coverage: Coverage, row: int) -> list[str]:
    """Give the lines of a row's tooltip."""
    problem, count = coverage.problem, int(coverage.covers[row])
    columns = problem.entry_columns[problem.members == row]
    coverers = _some(columns[coverage.chosen[columns]], problem.column_name, "column")
    lines = [problem.row_name(row), f"Covered by {coverers}" if count else "Uncovered"]
    if coverage.weights is not None:
        weight = coverage.weights[row]
        lines.append(f"Penalty weight: {number(weight)} for each time too few or too many")
        lines.append(f"It adds {number(weight * abs(count - 1))} to the total now")
    return lines
