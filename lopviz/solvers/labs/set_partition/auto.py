"""The default solver: prices first, then a weighting search in turns with branch and bound."""

from collections.abc import Sequence
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lopviz.solvers.chance import Dice, new_dice
from lopviz.solvers.compiling import kernel
from lopviz.solvers.labs.set_partition import pricing
from lopviz.solvers.labs.set_partition.base import WeightingSolver
from lopviz.solvers.labs.set_partition.exchange import Packing, move, new_packing, untangle
from lopviz.solvers.labs.set_partition.pricing import Market
from lopviz.solvers.labs.set_partition.rebuilding import MAX_COLUMNS, rebuild
from lopviz.solvers.labs.set_partition.shortlist import Shortlist, shortlist_of
from lopviz.solvers.labs.set_partition.state import Matrix, Search
from lopviz.solvers.labs.set_partition.steps import Act
from lopviz.solvers.labs.set_partition.tree import Tree, new_tree, visit, widen
from lopviz.solvers.snapshot import Outcome, Step, Until
from lopviz.solvers.tally import NO_BEST, Log, Tally, end_step

_PRICING_ENTRIES = 3_000_000
_MAX_ROUNDS_A_STEP = 30
_TURN = 25
_FIRST_PART = 20
_TREE_SHARE = 3
"""The proof and the rebuilding each read this many entries for one that the moves read."""
_COUNTERS = ("rounds", "turn", "row", "dropped", "rested", "breadth", "idle", "bare_key")
_TREE_COUNTERS = ("owed", "saved", "core", "part", "nodes")


@kernel
def _end_step(log: Log, until: int) -> bool:
    return end_step(log, until)


@kernel
def _branch(matrix: Matrix, search: Search, tree: Tree, shortlist: Shortlist) -> None:
    """Give the tree the work that it is owed."""
    tally: Tally = search.log.tally[0]
    while tally.owed > 0 and not tally.finished and tally.best > tally.bound:
        before = tally.entries
        if not visit(matrix, search, tree, shortlist):
            widen(tally, tree, shortlist)
        tally.owed -= tally.entries - before + 2 * len(tree.covered)
    tally.act, tally.outcome, tally.line, tally.delta = Act.TREE, Outcome.NEUTRAL, 7, 0


@kernel
def _rebuild(matrix: Matrix, search: Search, tree: Tree, shortlist: Shortlist, dice: Dice) -> None:
    """Rebuild one part of the best, and pay for the work with later turns."""
    tally: Tally = search.log.tally[0]
    entries, nodes = tally.entries, tally.nodes
    rebuild(matrix, search, tree, shortlist, dice)
    tally.saved -= tally.entries - entries + 2 * len(tree.covered) * (tally.nodes - nodes)
    tally.saved -= len(search.best) // 4
    tally.act, tally.outcome, tally.line, tally.delta = Act.REBUILD, Outcome.NEUTRAL, 6, 0


@kernel
def _search(
    matrix: Matrix,
    search: Search,
    packing: Packing,
    trees: tuple[Tree, Tree],
    shortlist: Shortlist,
    usual: float,
    steps: int,
    until: int,
) -> None:
    tally: Tally = search.log.tally[0]
    for _ in range(steps):
        tally.looked, tally.dropped, tally.column, tally.row = 0, 0, -1, -1
        if tally.turn == 0:
            untangle(matrix, search, packing)
            tally.bound = max(0, int(np.ceil(shortlist.floor)))
        elif tally.turn % _TURN == 0 and tally.owed > 0:
            _branch(matrix, search, trees[0], shortlist)
        elif tally.turn % _TURN == 1 and tally.saved > 0:
            _rebuild(matrix, search, trees[1], shortlist, packing.dice)
        else:
            before = tally.entries
            move(matrix, search, packing, shortlist, usual)
            share = _TREE_SHARE * (tally.entries - before + len(packing.owners))
            tally.owed += share
            tally.saved += share if tally.best != NO_BEST else 0
        tally.turn += 1
        tally.finished |= tally.best <= tally.bound
        if end_step(search.log, until):
            break


class Auto(WeightingSolver):
    name = "auto"
    summary = (
        "Prices the rows, then exchanges columns under weights that adapt, while a tree search "
        "works on a proof."
    )
    pseudocode = (
        "price the rows: the first weights",
        "take out columns that overlap",
        "repeat until the bound meets the best:",
        "  cover a bare row, clearing the way;",
        "    raise the weights of bare rows",
        "  feasible or stuck: lower all, drop one",
        "  now and then: rebuild part of the best",
        "  now and then: branch and bound",
    )
    own_fields = MappingProxyType(dict.fromkeys((*_COUNTERS, *_TREE_COUNTERS), np.int64))

    def _set_up(self) -> None:
        problem = self.problem
        self._usual = problem.usual_weight * self.units.scale
        self._market: Market = pricing.new_market(problem, self._usual)
        self._packing = new_packing(self._market.prices, new_dice(self.seed))
        self._trees = new_tree(problem.rows, problem.columns), new_tree(problem.rows, MAX_COLUMNS)
        self.tally["part"] = min(problem.rows, _FIRST_PART)
        self.weights = self._packing.weights

    @cached_property
    def _shortlist(self) -> Shortlist:
        """It follows from the final prices, so no checkpoint needs to hold it."""
        return shortlist_of(self.problem, self.matrix, self._market)

    def prepare(self) -> None:
        """Call each kernel on spare arrays."""
        spare = pricing.new_market(self.problem, self._usual)
        pricing.price_round(self.matrix, spare, self._usual, 0)
        pricing.settle_prices(self.matrix, spare.prices)
        _end_step(Log(np.zeros_like(self.log.tally), self.log.samples[:1].copy()), 0)
        self._search(shortlist_of(self.problem, self.matrix, spare), 0, 0)

    def _advance(self, steps: int, until: int) -> None:
        while steps and self.tally["rounds"] < pricing.ROUNDS:
            self._price()
            steps -= 1
        if steps:
            self._search(self._shortlist, steps, until)

    def _search(self, shortlist: Shortlist, steps: int, until: int) -> None:
        parts = self.matrix, self.search, self._packing, self._trees
        _search(*parts, shortlist, self._usual, steps, until)

    def _price(self) -> None:
        """Take one step of pricing, which finds no best and ends no stage."""
        tally, market = self.tally, self._market
        enough = tally["entries"] + _PRICING_ENTRIES
        for number in range(tally["rounds"], pricing.ROUNDS)[:_MAX_ROUNDS_A_STEP]:
            tally["entries"] += pricing.price_round(self.matrix, market, self._usual, number)
            tally["rounds"] += 1
            if tally["entries"] >= enough:
                break
        if tally["rounds"] == pricing.ROUNDS:
            pricing.settle_prices(self.matrix, market.prices)
            tally["entries"] += len(self.matrix.members)
        self.weights[:] = np.maximum(market.prices, 0)
        penalty = round(np.abs(self.problem.covers(self.search.chosen) - 1) @ self.weights)
        tally["delta"] = tally["plain"] + penalty - tally["cost"]
        tally["cost"] += tally["delta"]
        tally["act"], tally["column"], tally["row"] = Act.PRICE, -1, -1
        _end_step(self.log, int(Until.NOTHING))

    def _state(self) -> Sequence[NDArray[Any]]:
        """The tree for rebuilding is planted afresh in each step."""
        return self.search.chosen, self.search.best, *self._packing, *self._trees[0]

    def _proven_infeasible(self) -> bool:
        return self.finished and bool(self.tally["best"] == NO_BEST)

    def _details(self) -> dict[str, Any]:
        return {**super()._details(), "nodes": int(self.tally["nodes"])}

    def _last_step(self) -> Step:
        tally, packing = self.tally, self._packing
        return self._column_step(
            packing.looked[: tally["looked"]],
            packing.dropped[: tally["dropped"]],
            int(tally["row"]),
        )
