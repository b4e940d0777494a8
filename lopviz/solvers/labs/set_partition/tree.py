"""Branch and bound among the columns of least reduced cost, which are called the core.

A node takes the most promising column of the row that has the fewest left, and on the way back
does without it. When a core is exhausted, any cheaper partition needs a column outside it. That
raises the bound, and the search begins again on a larger core.
"""

import math
from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.solvers.compiling import inlined_kernel, kernel
from lopviz.solvers.labs.set_partition.pricing import Shortlist
from lopviz.solvers.labs.set_partition.state import Matrix, Search
from lopviz.solvers.tally import NO_BEST, Tally, note_best

_GROWTH = 1.5


class Tree(NamedTuple):
    """The path to the current node, whose depth is in the tally."""

    alive: Ints
    counts: Ints
    """At depth d, the columns still allowed are `alive[:counts[d]]`."""
    path: Ints
    spent: Floats
    """The reduced costs of the columns above each depth."""
    covered: Bools
    choices: Ints
    least: Floats
    """For each open row: its allowed columns, and their least reduced cost for one row."""


def new_tree(rows: int, columns: int) -> Tree:
    """Make the arrays. The first node opens the first core."""
    return Tree(
        np.zeros(columns, np.int32),
        np.zeros(rows + 1, np.int64),
        np.zeros(rows + 1, np.int32),
        np.zeros(rows + 1),
        np.zeros(rows, np.bool_),
        np.zeros(rows, np.int32),
        np.zeros(rows),
    )


@inlined_kernel
def _forbid(tree: Tree, depth: int, place: int) -> None:
    """Swap a column behind the allowed ones, where the nodes above still have it."""
    last = tree.counts[depth] = tree.counts[depth] - 1
    tree.alive[place], tree.alive[last] = tree.alive[last], tree.alive[place]


@kernel
def _sift(matrix: Matrix, tally: Tally, tree: Tree, reduced: Floats, room: float) -> float:
    """Forbid columns that overlap the path or cost too much. Give a bound for the open rows."""
    tree.choices[:] = 0
    tree.least[:] = np.inf
    for place in range(tree.counts[tally.depth] - 1, -1, -1):
        column = tree.alive[place]
        rows = matrix.members[matrix.starts[column] : matrix.starts[column + 1]]
        barred = reduced[column] > room
        if not barred:
            tally.entries += len(rows)
            for row in rows:
                barred |= tree.covered[row]
        if barred:
            _forbid(tree, tally.depth, place)
            continue
        share = reduced[column] / len(rows)
        for row in rows:
            tree.choices[row] += 1
            tree.least[row] = min(tree.least[row], share)
    needed = 0.0
    for row in range(len(tree.covered)):
        needed += 0.0 if tree.covered[row] else tree.least[row]
    return needed


@kernel
def _choose(matrix: Matrix, tally: Tally, tree: Tree, reduced: Floats, room: float) -> int:
    """Forbid columns that the bound rules out, and give the one to branch on, or -1."""
    scarce = -1
    for row in range(len(tree.covered)):
        if not tree.covered[row] and (scarce < 0 or tree.choices[row] < tree.choices[scarce]):
            scarce = row
    chosen, least = -1, np.inf
    for place in range(tree.counts[tally.depth] - 1, -1, -1):
        column = tree.alive[place]
        excess, fits = reduced[column], False
        for row in matrix.members[matrix.starts[column] : matrix.starts[column + 1]]:
            excess -= tree.least[row]
            fits |= row == scarce
            tally.entries += 1
        if excess > room:
            _forbid(tree, tally.depth, place)
        elif fits and excess < least:
            chosen, least = column, excess
    return chosen


@kernel
def _mark(matrix: Matrix, tally: Tally, tree: Tree, column: int, covered: bool) -> None:
    for row in matrix.members[matrix.starts[column] : matrix.starts[column + 1]]:
        tree.covered[row] = covered
        tally.closed += 1 if covered else -1


@kernel
def _descend(matrix: Matrix, tally: Tally, tree: Tree, reduced: Floats, column: int) -> None:
    """Take a column. The node that is left behind does without it from now on."""
    depth, place = tally.depth, 0
    while tree.alive[place] != column:
        place += 1
    _forbid(tree, depth, place)
    _mark(matrix, tally, tree, column, True)
    tree.path[depth] = column
    tree.counts[depth + 1] = tree.counts[depth]
    tree.spent[depth + 1] = tree.spent[depth] + reduced[column]
    tally.depth += 1


@kernel
def _keep_path(matrix: Matrix, search: Search, tree: Tree) -> None:
    tally: Tally = search.log.tally[0]
    cost = 0
    for column in tree.path[: tally.depth]:
        cost += matrix.costs[column]
    if cost < tally.best:
        search.best[:] = False
        for column in tree.path[: tally.depth]:
            search.best[column] = True
        note_best(tally, cost)


@kernel
def _widen(tally: Tally, tree: Tree, shortlist: Shortlist) -> None:
    """Draw the conclusion from an exhausted core, and open the next."""
    if tally.core == len(shortlist.ranked):
        tally.finished = 1
        tally.bound = tally.bound if tally.best == NO_BEST else tally.best
        return
    outside = shortlist.floor + shortlist.reduced[shortlist.ranked[tally.core]]
    tally.bound = max(tally.bound, min(tally.best, math.ceil(outside)))
    tally.core = min(len(shortlist.ranked), max(len(tree.covered), int(tally.core * _GROWTH)) + 1)
    tree.counts[0] = tally.core
    for place in range(tally.core):
        tree.alive[place] = shortlist.ranked[place]


@kernel
def visit(matrix: Matrix, search: Search, tree: Tree, shortlist: Shortlist) -> None:
    """Bound one node, and go down from it or back up."""
    tally: Tally = search.log.tally[0]
    tally.evaluations += 1
    tally.nodes += 1
    column = -1
    if tally.closed == len(tree.covered):
        _keep_path(matrix, search, tree)
    else:
        room = tally.best - 1 - shortlist.floor - tree.spent[tally.depth]
        room -= _sift(matrix, tally, tree, shortlist.reduced, room)
        if room >= 0:
            column = _choose(matrix, tally, tree, shortlist.reduced, room)
    if column >= 0:
        _descend(matrix, tally, tree, shortlist.reduced, column)
    elif tally.depth > 0:
        tally.depth -= 1
        _mark(matrix, tally, tree, tree.path[tally.depth], False)
    else:
        _widen(tally, tree, shortlist)
