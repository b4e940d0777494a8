"""An order that can tell what a move would cost. It needs no compiling, and so starts at once."""

from abc import ABC, abstractmethod

import numpy as np

from lopviz.problems.arrays import Ints, positions_of
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.net import DENSE_LIMIT, net_of

_ALWAYS_DENSE = 1000
_CELLS_PER_ARC = 12
"""With more cells than this to an arc, lists of neighbours take less memory than a matrix."""


def rearrange(order: Ints, source: int, target: int, swap: bool) -> None:
    """Move the item at `source` to `target`, or with `swap` exchange the two, in place."""
    item = order[source]
    if swap:
        order[source] = order[target]
    elif source < target:
        order[source:target] = order[source + 1 : target + 1]
    else:
        order[target + 1 : source + 1] = order[target:source]
    order[target] = item


class CostedOrder(ABC):
    """An order of a problem's items. Changes in cost are in units, with the rules' penalties."""

    def __init__(self, order: Ints) -> None:
        self.set_order(order)

    def set_order(self, order: Ints) -> None:
        """Take a copy of another order."""
        self.order = order.astype(np.int64)

    def delta(self, source: int, target: int, swap: bool) -> int:
        """Give the change in cost that `change` would make."""
        upper, lower = (source, target) if source < target else (target, source)
        if swap:
            return self._lead(upper, upper + 1, lower + 1) - self._lead(lower, upper + 1, lower)
        if source < target:
            return self._lead(source, source + 1, target + 1)
        return -self._lead(source, target, source)

    def change(self, source: int, target: int, swap: bool) -> None:
        """Make a move or a swap."""
        rearrange(self.order, source, target, swap)

    @abstractmethod
    def _lead(self, position: int, start: int, stop: int) -> int:
        """Give what one item won less what it lost, against those from `start` up to `stop`."""


class _Dense(CostedOrder):
    """An order with a matrix, in which a move costs time by its length."""

    def __init__(self, problem: RankingProblem, order: Ints) -> None:
        super().__init__(order)
        self._net = net_of(problem, "a matrix")

    def _lead(self, position: int, start: int, stop: int) -> int:
        order = self.order
        return int(np.add.reduce(self._net[order[position]].take(order[start:stop]), 0, np.int64))


class _Sparse(CostedOrder):
    """An order with lists of neighbours, in which a move costs time by the item's results."""

    def __init__(self, problem: RankingProblem, order: Ints) -> None:
        super().__init__(order)
        arcs = problem.penalised_arcs
        units, items = problem.units.encode(arcs.weights), np.append(arcs.tails, arcs.heads)
        by_item = np.argsort(items, kind="stable")
        self._starts = np.searchsorted(items[by_item], np.arange(problem.size + 1))
        self._opponents = np.append(arcs.heads, arcs.tails)[by_item]
        self._leads = np.append(units, -units)[by_item]

    def set_order(self, order: Ints) -> None:
        super().set_order(order)
        self._positions = positions_of(self.order)

    def change(self, source: int, target: int, swap: bool) -> None:
        super().change(source, target, swap)
        upper, lower = sorted((source, target))
        changed = np.arange(upper, lower + 1, max(lower - upper, 1) if swap else 1)
        self._positions[self.order[changed]] = changed

    def _lead(self, position: int, start: int, stop: int) -> int:
        item = self.order[position]
        results = slice(self._starts[item], self._starts[item + 1])
        positions = self._positions[self._opponents[results]]
        return int(self._leads[results] @ ((start <= positions) & (positions < stop)))


def costed_order(problem: RankingProblem, order: Ints) -> CostedOrder:
    """Choose the form that suits the data."""
    size = problem.size
    is_full = size <= DENSE_LIMIT and size**2 <= _CELLS_PER_ARC * len(problem.arcs)
    return (_Dense if size <= _ALWAYS_DENSE or is_full else _Sparse)(problem, order)
