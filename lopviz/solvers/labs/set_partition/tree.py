"""Branch and bound on reduced costs.

A node takes the most promising column of the row that has the fewest left, and on the way back
does without it. The proof searches the core, which is the columns of least reduced cost. When that
is exhausted, any cheaper partition needs a column outside it. This raises the bound, and the search
begins again on a larger core.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.solvers.compiling import inlined_kernel, kernel
from lopviz.solvers.labs.set_partition.shortlist import Shortlist
from lopviz.solvers.labs.set_partition.state import Matrix, Search
from lopviz.solvers.tally import NO_BEST, Tally, note_best

_GROWTH = 1.5


class Tree(NamedTuple):
    """The path to the current node."""

    at: NDArray[np.void]
    """One record: the node's `depth`, the depth of the `root`, and how many rows are `closed`."""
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
        np.zeros(1, [(field, np.int64) for field in ("depth", "root", "closed")]),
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
    for place in range(tree.counts[tree.at[0]["depth"]] - 1, -1, -1):
        column = tree.alive[place]
        rows = matrix.members[matrix.starts[column] : matrix.starts[column + 1]]
        barred = reduced[column] > room
        if not barred:
            tally.entries += len(rows)
            for row in rows:
                barred |= tree.covered[row]
        if barred:
            _forbid(tree, tree.at[0]["depth"], place)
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
    for place in range(tree.counts[tree.at[0]["depth"]] - 1, -1, -1):
        column = tree.alive[place]
        excess, fits = reduced[column], False
        for row in matrix.members[matrix.starts[column] : matrix.starts[column + 1]]:
            excess -= tree.least[row]
            fits |= row == scarce
            tally.entries += 1
        if excess > room:
            _forbid(tree, tree.at[0]["depth"], place)
        elif fits and excess < least:
            chosen, least = column, excess
    return chosen


@kernel
def _mark(matrix: Matrix, tree: Tree, column: int, covered: bool) -> None:
    for row in matrix.members[matrix.starts[column] : matrix.starts[column + 1]]:
        tree.covered[row] = covered
        tree.at[0]["closed"] += 1 if covered else -1


@kernel
def take(matrix: Matrix, tree: Tree, reduced: Floats, column: int) -> None:
    """Go down by a column."""
    depth = tree.at[0]["depth"]
    _mark(matrix, tree, column, True)
    tree.path[depth] = column
    tree.counts[depth + 1] = tree.counts[depth]
    tree.spent[depth + 1] = tree.spent[depth] + reduced[column]
    tree.at[0]["depth"] += 1


@kernel
def _keep_path(matrix: Matrix, search: Search, tree: Tree) -> None:
    tally: Tally = search.log.tally[0]
    cost = 0
    for column in tree.path[: tree.at[0]["depth"]]:
        cost += matrix.costs[column]
    if cost < tally.best:
        search.best[:] = False
        for column in tree.path[: tree.at[0]["depth"]]:
            search.best[column] = True
        note_best(tally, cost)


@kernel
def widen(tally: Tally, tree: Tree, shortlist: Shortlist) -> None:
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
def visit(matrix: Matrix, search: Search, tree: Tree, shortlist: Shortlist) -> bool:
    """Bound one node, and go down from it or back up. Tell whether any node is left."""
    tally: Tally = search.log.tally[0]
    tally.evaluations += 1
    tally.nodes += 1
    column = -1
    if tree.at[0]["closed"] == len(tree.covered):
        _keep_path(matrix, search, tree)
    else:
        room = tally.best - 1 - shortlist.floor - tree.spent[tree.at[0]["depth"]]
        room -= _sift(matrix, tally, tree, shortlist.reduced, room)
        if room >= 0:
            column = _choose(matrix, tally, tree, shortlist.reduced, room)
    if column >= 0:
        place = 0
        while tree.alive[place] != column:
            place += 1
        _forbid(tree, tree.at[0]["depth"], place)
        take(matrix, tree, shortlist.reduced, column)
        return True
    if tree.at[0]["depth"] == tree.at[0]["root"]:
        return False
    tree.at[0]["depth"] -= 1
    _mark(matrix, tree, tree.path[tree.at[0]["depth"]], False)
    return True
