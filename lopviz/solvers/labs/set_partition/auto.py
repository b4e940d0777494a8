"""The default solver: prices first, then a weighting search in turns with branch and bound.

The combination is lopviz's own. Its adaptive weights follow the source of `one_flip.py`.
"""

import math
from functools import cached_property
from typing import Any

import numpy as np

from lopviz.problems.labs.set_partition import Subsets
from lopviz.solvers.contract import State
from lopviz.solvers.labs.set_partition import pricing
from lopviz.solvers.labs.set_partition.base import Matrix, Search, WeightingSolver
from lopviz.solvers.labs.set_partition.branch_and_bound import Tree, explore, new_tree, widen_core
from lopviz.solvers.labs.set_partition.column_index import ColumnIndex, index_columns
from lopviz.solvers.labs.set_partition.exchange import MAX_BREADTH, exchange_columns, new_packing
from lopviz.solvers.labs.set_partition.steps import Action
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.rng import Rng, new_rng, randbelow
from lopviz.solvers.snapshot import Outcome, Step, Until
from lopviz.solvers.tally import NO_BEST, Log, Tally, end_step, integers

_STEP_WORK = 3_000_000
"""Work is counted in entries read, and rows passed over. This much takes a few milliseconds."""
_MAX_ROUNDS_A_STEP = 30
_FIRST_MOVES, _MOST_MOVES = 10, 500
_FIRST_PART = 20
_TREE_SHARE, _REBUILD_SHARE = 3, 3
"""Their work for each unit that the moves do."""
_FIELDS = integers(
    "rounds",  # of pricing
    "moves_left",  # in this turn
    "work",
    "moves_work",
    "tree_work",
    "rebuild_work",
    "row",
    "dropped",
    "tabu_count",
    "breadth",
    "idle",
    "bare_key",
    "core",
    "part",
    "nodes",
)
_REBUILD_COLUMNS = 1500
_REBUILD_WORK = 1_000_000
"""The work for one part. Parts grow while this is enough, and shrink while it is not."""
_REBUILD_OVERHEAD = 50_000
"""The calls from Python take about as long as this much work."""
_LINKS = 24


@kernel
def _end_step(log: Log) -> None:
    end_step(log, 0)


@kernel
def _free_rows(matrix: Matrix, search: Search, tree: Tree, index: ColumnIndex, rng: Rng) -> None:
    """Open the rows of some columns of the best, which promising columns link to each other."""
    tally: Tally = search.log.tally[0]
    owners, opened, count = tree.choices, tree.path, 0
    for column in range(len(search.best)):
        if search.best[column]:
            for row in matrix.members[matrix.starts[column] : matrix.starts[column + 1]]:
                owners[row] = column
    tree.covered[:] = True
    for _ in range(4 * tally.part):
        row = opened[randbelow(rng, count)] if count else randbelow(rng, len(owners))
        first = index.row_starts[row]
        links = min(_LINKS, index.row_starts[row + 1] - first)
        link = index.row_columns[first + randbelow(rng, links)]
        for met in matrix.members[matrix.starts[link] : matrix.starts[link + 1]]:
            if tree.covered[met] and count < tally.part:
                owner = owners[met]
                for freed in matrix.members[matrix.starts[owner] : matrix.starts[owner + 1]]:
                    tree.covered[freed], opened[count] = False, freed
                    count += 1


@kernel
def _set_root(matrix: Matrix, search: Search, tree: Tree, index: ColumnIndex) -> None:
    """Put the root below the columns that stay, with the cheapest of those that fit the gap."""
    tally: Tally = search.log.tally[0]
    owners, before = tree.choices, tally.entries
    root, closed, spent, count = 0, 0, 0.0, 0
    for row in range(len(owners)):
        closed += tree.covered[row]
        if tree.covered[row] and matrix.members[matrix.starts[owners[row]]] == row:
            tree.path[root] = owners[row]
            root, spent = root + 1, spent + index.reduced[owners[row]]
    room = tally.best - 1 - index.dual_bound - spent
    for column in index.ranked:
        if count == _REBUILD_COLUMNS or index.reduced[column] > room:
            break
        entry, end = matrix.starts[column], matrix.starts[column + 1]
        while entry < end and not tree.covered[matrix.members[entry]]:
            entry += 1
        tally.entries += min(entry + 1, end) - matrix.starts[column]
        tree.alive[count] = column
        count += entry == end
    at = tree.at[0]
    at["depth"], at["root"], at["closed"] = root, root, closed
    tree.counts[root], tree.spent[root] = count, spent
    tally.work += tally.entries - before + len(search.best) // 4 + _REBUILD_OVERHEAD


def rebuild(matrix: Matrix, search: Search, tree: Tree, index: ColumnIndex, rng: Rng) -> None:
    """Large neighbourhood search: cover one random part of the rows anew, by branch and bound."""
    tally = search.log.tally[0]
    _free_rows(matrix, search, tree, index, rng)
    _set_root(matrix, search, tree, index)
    unfinished = explore(matrix, search, tree, index, _REBUILD_WORK)
    tally["part"] = max(1, min(len(tree.covered), tally["part"] + (-2 if unfinished else 1)))


class Auto(WeightingSolver):
    """The default solver: a weighting search, in turns with branch and bound."""

    name = "auto"
    summary = (
        "Exchanges columns under penalties that adapt, while a search of all choices (branch and "
        "bound) works on a proof."
    )
    pseudocode = (
        "estimate what covering each row costs",
        "take out columns that overlap",
        "repeat until nothing can be cheaper:",
        "  cover an uncovered row, removing overlaps,",
        "    and raise the uncovered rows' penalties",
        "  if valid or stuck, lower them and drop a column",
        "  now and then, redo a part of the best choice",
        "  now and then, work on the proof",
    )
    own_fields = _FIELDS

    def _set_weights(self) -> None:
        problem = self.problem
        self._usual = problem.usual_weight * self.units.scale
        self._duals = pricing.new_duals(problem, self._usual)
        self._packing = new_packing(self._duals.prices, new_rng(self.seed))
        self._proof = new_tree(problem.rows, problem.columns)
        self._part = new_tree(problem.rows, _REBUILD_COLUMNS)
        self.tally["part"], self.tally["breadth"] = min(problem.rows, _FIRST_PART), MAX_BREADTH
        self.weights = self._packing.weights

    @cached_property
    def _index(self) -> ColumnIndex:
        """It follows from the final prices, so no checkpoint needs to hold it."""
        return index_columns(self.problem, self.matrix, self._duals)

    def prepare(self) -> None:
        """Call every kernel, on a problem of one entry."""
        tiny = Auto(Subsets.of(1, [[0]], [1]), self.parameters, 0)
        tiny.advance(pricing.ROUNDS)
        exchange_columns(tiny.matrix, tiny.search, tiny._packing, tiny._index, tiny._usual, 0, 0)
        tiny._rebuild()

    def _advance(self, steps: int, until: int) -> None:
        tally, end = self.tally, self.steps + steps
        while self.steps < end and not self.finished:
            if tally["moves_left"]:
                self._move(min(end - self.steps, int(tally["moves_left"])), until)
            else:
                self._other_step()
            if self.just_had(Until(until)):
                break

    def _move(self, steps: int, until: int) -> None:
        before = self.tally["work"]
        exchange_columns(
            self.matrix, self.search, self._packing, self._index, self._usual, steps, until
        )
        self.tally["moves_work"] += self.tally["work"] - before

    def _other_step(self) -> None:
        """Take the step that is due between two turns of moves, or begin the next turn."""
        tally = self.tally
        if tally["rounds"] < pricing.ROUNDS:
            act, line, work = Action.PRICE, 0, self._price
        elif tally["act"] == Action.PRICE:
            act, line, work = Action.CLEAR, 1, self._drop_overlaps
        elif tally["tree_work"] < _TREE_SHARE * tally["moves_work"]:
            act, line, work = Action.TREE, 7, self._branch
        elif (
            tally["best"] != NO_BEST
            and tally["rebuild_work"] < _REBUILD_SHARE * tally["moves_work"]
        ):
            act, line, work = Action.REBUILD, 6, self._rebuild
        else:
            if tally["best"] == NO_BEST:
                tally["rebuild_work"] = _REBUILD_SHARE * tally["moves_work"]
            tally["moves_left"] = min(max(_FIRST_MOVES, self.steps // 2), _MOST_MOVES)
            return
        tally["act"], tally["line"], tally["outcome"] = act, line, Outcome.NEUTRAL
        tally["looked"] = tally["dropped"] = tally["delta"] = 0
        tally["column"] = tally["row"] = -1
        work()
        tally["finished"] |= tally["best"] <= tally["bound"]
        _end_step(self.log)

    def _price(self) -> None:
        tally, duals = self.tally, self._duals
        enough = tally["entries"] + _STEP_WORK
        for number in range(tally["rounds"], pricing.ROUNDS)[:_MAX_ROUNDS_A_STEP]:
            tally["entries"] += pricing.price_round(self.matrix, duals, self._usual, number)
            tally["rounds"] += 1
            if tally["entries"] >= enough:
                break
        # Where not even fractions of columns cover the rows, prices drift without end.
        np.clip(duals.prices, -self._heaviest, self._heaviest, out=duals.prices)
        if tally["rounds"] == pricing.ROUNDS:
            pricing.make_dual_feasible(self.matrix, duals.prices)
            tally["entries"] += len(self.matrix.members)
        self.weights[:] = np.maximum(duals.prices, 0)
        self._add_up()

    def _drop_overlaps(self) -> None:
        """Keep of the start only the columns that overlap no earlier one."""
        tally, chosen, owners = self.tally, self.search.chosen, self._packing.owners
        for column in np.flatnonzero(chosen).tolist():
            rows = self.problem.rows_of(column)
            chosen[column] = len(rows) > 0 and (owners[rows] < 0).all()
            if chosen[column]:
                owners[rows] = column
            elif tally["dropped"] < len(self._packing.dropped):
                self._packing.dropped[tally["dropped"]] = column
                tally["dropped"] += 1
        self._add_up()
        tally["bound"] = max(0, math.ceil(self._index.dual_bound))
        if tally["wrong"] == 0 and tally["plain"] < tally["best"]:
            self.search.best[:] = chosen
            tally["best"], tally["best_step"] = tally["plain"], self.steps + 1

    def _branch(self) -> None:
        tally, before = self.tally, int(self.tally["work"])
        owed = min(_STEP_WORK, int(_TREE_SHARE * tally["moves_work"] - tally["tree_work"]))
        while tally["work"] < before + owed and not self.finished:
            work = before + owed - int(tally["work"])
            if not explore(self.matrix, self.search, self._proof, self._index, work):
                widen_core(tally, self._proof, self._index)
        tally["tree_work"] += tally["work"] - before

    def _rebuild(self) -> None:
        before = self.tally["work"]
        rebuild(self.matrix, self.search, self._part, self._index, self._packing.rng)
        self.tally["rebuild_work"] += self.tally["work"] - before

    def _state(self) -> State:
        """The tree for rebuilding is set up afresh in each step."""
        return self.search.chosen, self.search.best, *self._packing, *self._proof

    def _proven_infeasible(self) -> bool:
        return self.finished and bool(self.tally["best"] == NO_BEST)

    def _details(self) -> dict[str, Any]:
        return {**super()._details(), "nodes": int(self.tally["nodes"])}

    def _last_step(self) -> Step:
        tally, packing = self.tally, self._packing
        looked, dropped = packing.looked[: tally["looked"]], packing.dropped[: tally["dropped"]]
        return self._column_step(looked, dropped, int(tally["row"]))
