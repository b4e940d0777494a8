"""Branch and cut, for any model whose constraints can be found when they are violated."""

from typing import NamedTuple, Protocol

import numpy as np

from lopviz.problems.arrays import Floats, Ints
from lopviz.solvers.ordering.exact.part import Part, Report, Reports
from lopviz.solvers.ordering.exact.program import Program, Rows
from lopviz.solvers.ordering.lagrangian.steps import Phase

_WHOLE = 1e-5
_MAX_AGE = 4
_TAILING_OFF = 0.03
"""Cutting gives way to branching once a round closes less than this share of the gap."""


class Model(Protocol):
    """What ties a program's variables to orders."""

    def violated(self, x: Floats) -> Reports[Rows]:
        """Find constraints that `x` violates. There must be one if it is whole and no order."""

    def round(self, x: Floats) -> int:
        """Offer the part an order near `x`, or the very order that it is. Give the work done."""


class _Node(NamedTuple):
    bound: int
    low: Ints
    high: Ints
    origin: tuple[int, int, float, float] | None = None
    """The variable branched on, its new value, how far that moves it, and the value before."""


class BranchAndCut:
    """A depth-first search for an order better than the part's best."""

    def __init__(self, part: Part, program: Program, model: Model, ceiling: int) -> None:
        """`ceiling` bounds the orders that the program leaves out."""
        self._part, self._program, self._model, self._ceiling = part, program, model, ceiling
        self._open = [_Node(part.bound, program.low, program.high)]
        self._gains = np.zeros((2, len(program.costs)))
        self._trials = np.zeros((2, len(program.costs)))

    def run(self) -> Reports[None]:
        """Search until no node is open."""
        part = self._part
        while self._open and not part.proven:
            node = self._open.pop()
            if node.bound < part.cost:
                yield from self._work_on(node)
            part.raise_bound(self._least_open())

    def _least_open(self) -> int:
        return min([self._ceiling, *(node.bound for node in self._open)])

    def _work_on(self, node: _Node) -> Reports[None]:
        part, program = self._part, self._program
        phase: Phase = "program" if node.origin is None else "branch"
        part.nodes += node.origin is not None
        program.confine(node.low, node.high)
        bound, value, origin = node.bound, -np.inf, node.origin
        while True:
            for work in program.solve(part.cost):
                bound, part.pool = max(bound, program.bound), len(program.rows.lower)
                part.raise_bound(min(bound, self._least_open()))
                yield Report(phase, work)
            before, value = value, min(program.fixed_cost + program.value, part.cost)
            if origin is not None:
                column, side, distance, parent_value = origin
                self._gains[side, column] += max(0, value - parent_value) / distance
                self._trials[side, column] += 1
                origin = None
            if bound >= part.cost:
                return
            program.drop_idle_rows(_MAX_AGE)
            rows = yield from self._model.violated(program.x)
            program.add(rows)
            fractional = np.minimum(program.x, 1 - program.x).max(initial=0) > _WHOLE
            tailing = node.origin and value - before < _TAILING_OFF * (part.cost - value)
            if not len(rows.lower) or (fractional and tailing):
                break
        yield Report(phase, self._model.round(program.x))
        self._branch(bound, value)

    def _branch(self, bound: int, value: float) -> None:
        part, program = self._part, self._program
        low, high, reduced = program.low.copy(), program.high.copy(), program.reduced
        room = part.cost - 1 - program.fixed_cost
        ruled_out = (low != high) & (np.abs(reduced) * (1 - 1e-9) + program.value > room + 1e-6)
        low[ruled_out] = high[ruled_out] = reduced[ruled_out] < 0
        # With huge weights the allowance for rounding exceeds 1, and only integers close a node.
        cheapest = program.constant + int(
            program.costs[np.where(program.costs < 0, high, low) == 1].sum()
        )
        bound = max(bound, cheapest)
        if bound >= part.cost:
            return
        if (low == high).all():
            if ruled_out.any():
                self._open.append(_Node(bound, low, high))
            return
        column = self._choose(low != high)
        nearest = int(program.x[column] > 0.5)
        for side in (1 - nearest, nearest):
            distance = max(abs(side - program.x[column]), 0.01)
            child = _Node(bound, low.copy(), high.copy(), (column, side, distance, value))
            child.low[column] = child.high[column] = side
            self._open.append(child)

    def _choose(self, free: Ints) -> int:
        """Pick the variable whose two branches have so far raised the bound most, as a product."""
        x, sizes = self._program.x, np.abs(self._program.costs)
        undecided = free & (np.minimum(x, 1 - x) > _WHOLE)
        if not undecided.any():
            return int(np.argmax(np.where(free, sizes, -1)))
        prior = (sizes + self._part.mean_weight) / self._part.mean_weight
        usual = (self._gains.sum() + 1e-3) / ((self._trials * prior).sum() + 1e-3)
        down, up = (self._gains + usual * prior) / (self._trials + 1)
        return int(np.argmax(np.where(undecided, down * x * up * (1 - x), -1)))
