"""Branch and cut with pseudocost branching, for any model whose violated rows can be found."""

from itertools import count
from typing import NamedTuple, Protocol

import numpy as np

from lopviz.problems.arrays import Floats, Ints
from lopviz.solvers.ordering.exact.linear_program import NO_ROWS, WHOLE, LinearProgram, Rows
from lopviz.solvers.ordering.exact.subproblem import Report, Reports, Subproblem
from lopviz.solvers.ordering.exact.zero_half import zero_half_cuts
from lopviz.solvers.ordering.lagrangian.steps import Phase

_ROUNDING = 1e-12
_MAX_AGE = 4
_TAILING_OFF = 0.03
"""Cutting gives way to branching once a round closes less than this share of the gap."""
_ROOT_ROUNDS = 10
"""At the root, that share is asked of this many rounds of {0, ½}-cuts together."""
_MIN_CUTS, _ROWS_PER_CUT = 20, 10


class Model(Protocol):
    """What ties a program's variables to orders."""

    def violated(self, x: Floats) -> Reports[Rows]:
        """Find constraints that `x` violates. There must be one if it is whole and no order."""

    def round(self, x: Floats) -> int:
        """Offer the component an order near `x`, or the one that it is. Give the work done."""


class Branch(NamedTuple):
    """How a node came from its parent."""

    column: int
    side: int
    """The value that the variable was given."""
    distance: float
    """How far that is from its value in the parent."""
    parent_value: float


class Pseudocosts:
    """The mean gains of each variable's branches. One not yet tried is judged by its weight."""

    def __init__(self, costs: Ints, mean_weight: float) -> None:
        self._prior = np.abs(costs) / mean_weight + 1
        self._gains, self._trials = np.zeros((2, 2, len(costs)))
        self._all_gains = self._all_priors = 1e-3

    def learn(self, branch: Branch | None, value: float) -> None:
        """Note the bound that a branch came to."""
        if branch is not None:
            gain = max(0, value - branch.parent_value) / branch.distance
            self._gains[branch.side, branch.column] += gain
            self._trials[branch.side, branch.column] += 1
            self._all_gains += gain
            self._all_priors += self._prior[branch.column]

    def branches(self, free: Ints, x: Floats, value: float) -> list[Branch]:
        """Split on one of the `free` columns, whose values are `x`. The likelier side is last."""
        prior = self._prior[free]
        scores = prior
        if np.minimum(x, 1 - x).max() > WHOLE:
            guess = prior * self._all_gains / self._all_priors
            down, up = (self._gains[:, free] + guess) / (self._trials[:, free] + 1)
            scores = down * x * up * (1 - x)
        chosen = int(np.argmax(scores))
        return [
            Branch(int(free[chosen]), side, max(abs(side - x[chosen]), 0.1), value)
            for side in ((0, 1) if x[chosen] > 0.5 else (1, 0))
        ]


class _Node(NamedTuple):
    """An open subproblem: its bound, and the range of each variable."""

    bound: int
    low: Ints
    high: Ints
    branch: Branch | None = None


class BranchAndCut:
    """A depth-first search for an order better than the component's best."""

    def __init__(self, scc: Subproblem, program: LinearProgram, model: Model, ceiling: int) -> None:
        """`ceiling` bounds the orders that the program leaves out."""
        self._scc, self._program, self._model, self._ceiling = (scc, program, model, ceiling)
        self._open = [_Node(scc.bound, program.low, program.high)]
        self._pseudocosts = Pseudocosts(program.costs, scc.mean_weight)
        self._failures = self._calls_to_skip = 0

    def run(self) -> Reports[None]:
        """Search until no node is open."""
        scc = self._scc
        while self._open and not scc.proven:
            node = self._open.pop()
            if node.bound < scc.cost:
                scc.nodes += node.branch is not None
                self._program.set_limits(node.low, node.high)
                self._branch((yield from self._cut(node)))
            scc.raise_bound(self._least_open())

    def _least_open(self) -> int:
        return min([self._ceiling, *(node.bound for node in self._open)])

    @property
    def _value(self) -> float:
        return min(self._program.fixed_cost + self._program.value, self._scc.cost)

    def _cut(self, node: _Node) -> Reports[int]:
        """Solve and add violated rows by turns, while that pays. Give the node's bound."""
        scc, program, at_root = self._scc, self._program, node.branch is None
        phase: Phase = "program" if at_root else "branch"
        bound, before = node.bound, -np.inf
        cut_at = [-np.inf] * (_ROOT_ROUNDS if at_root else 1)
        for done in count():
            for work in program.solve(scc.cost):
                bound, scc.pool = max(bound, program.bound), len(program.rows.lower)
                scc.raise_bound(min(bound, self._least_open()))
                yield Report(phase, work)
            self._pseudocosts.learn(None if done else node.branch, self._value)
            if bound >= scc.cost:
                return bound
            if not program.solved:
                break
            if at_root and done:
                yield Report(phase, self._model.round(program.x))
            rise, before = self._value - before, self._value
            if rise > WHOLE:  # Otherwise the same rows could come and go for ever.
                program.drop_idle_rows(_MAX_AGE)
            rows = yield from self._model.violated(program.x)
            fractional = np.minimum(program.x, 1 - program.x).max(initial=0) > WHOLE
            worthwhile = _TAILING_OFF * (scc.cost - self._value)
            tailing_off = not at_root and rise < worthwhile
            stuck = not len(rows.lower) or rise < worthwhile / _ROOT_ROUNDS
            if fractional and stuck and self._value - cut_at[0] > worthwhile:
                cut_at = [*cut_at[1:], self._value]
                rows = rows.joined((yield from self._zero_half_cuts()))
            program.add(rows)
            if not len(rows.lower) or (fractional and tailing_off):
                break
        yield Report(phase, self._model.round(program.x))
        return bound

    def _zero_half_cuts(self) -> Reports[Rows]:
        """Look for {0, ½}-cuts, the more seldom the more often that has been in vain."""
        self._calls_to_skip -= 1
        if self._calls_to_skip >= 0:
            return NO_ROWS
        program = self._program
        most = _MIN_CUTS + len(program.rows.lower) // _ROWS_PER_CUT
        cuts, work = zero_half_cuts(program.rows, program.x, most)
        self._failures = 0 if len(cuts.lower) else self._failures + 1
        self._calls_to_skip = self._failures**2
        yield Report("pool", work)
        return cuts

    def _branch(self, bound: int) -> None:
        """Fix variables by their reduced costs, and open two nodes unless this one is closed."""
        scc, program = self._scc, self._program
        if bound >= scc.cost:
            return
        low, high, reduced = program.low.copy(), program.high.copy(), program.reduced
        room = scc.cost - 1 - program.fixed_cost - program.value
        slack = _ROUNDING * (abs(scc.cost - program.fixed_cost) + abs(program.value) + 1)
        ruled_out = (low != high) & (np.abs(reduced) > room + slack)
        low[ruled_out] = high[ruled_out] = reduced[ruled_out] < 0
        # With huge weights the allowance for rounding exceeds 1, and only integers close a node.
        cheapest = np.where(program.costs < 0, high, low) == 1
        bound = max(bound, program.constant + int(program.costs[cheapest].sum()))
        free = np.flatnonzero(low != high)
        if len(free):
            for branch in self._pseudocosts.branches(free, program.x[free], self._value):
                child = _Node(bound, low.copy(), high.copy(), branch)
                child.low[branch.column] = child.high[branch.column] = branch.side
                self._open.append(child)
        elif ruled_out.any():
            self._open.append(_Node(bound, low, high))
