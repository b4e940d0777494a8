"""Branch and cut on a reduced matrix, with triangles and Möbius ladders, bounded by sweeps.

Grötschel, Jünger and Reinelt, "A cutting plane algorithm for the linear ordering problem",
Operations Research 32(6), 1195–1220, 1984.
"""

from itertools import count
from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Floats, Ints
from lopviz.solvers.ordering.exact.branch_and_cut import Branch, Pseudocosts
from lopviz.solvers.ordering.exact.component import Component
from lopviz.solvers.ordering.exact.dominance import ReducedMatrix
from lopviz.solvers.ordering.exact.free_pairs import FreePairs
from lopviz.solvers.ordering.exact.linear_program import Rows
from lopviz.solvers.ordering.exact.proximal_program import ProximalProgram, WarmStart
from lopviz.solvers.ordering.exact.subproblem import Report, Reports, reported
from lopviz.solvers.ordering.lagrangian.repair import improved
from lopviz.solvers.ordering.lagrangian.steps import Phase

_MAX_WARM_BYTES = 128 << 20
_MAX_MOVES = 25
_ROUNDS_PER_REPAIR, _ROUNDS_PER_LADDERS = 3, 2
_REACH = 200
_SLOW_SHARE = 0.1
"""Ladders are sought once a round of triangles closes less than this share of the gap."""
_ROOT_ROUNDS, _ROOT_GAP_SHARE, _ROOT_WEIGHT_SHARE = 12, 0.01, 0.05
"""The root is left when so many rounds gain less than those shares of the gap and of an arc."""
_NODE_ROUNDS, _NODE_GAP_SHARE = 4, 0.3
_ROUNDING = 1e-9


class _Node(NamedTuple):
    """An open subproblem: its bound, the range of each variable, and where its parent ended."""

    bound: int
    low: Ints
    high: Ints
    warm: WarmStart | None = None
    branch: Branch | None = None


class LadderSearch:
    """A depth-first search for an order better than the component's best.

    Unlike `BranchAndCut` it never solves a program to the end, so sweeps and cuts overlap.
    """

    def __init__(self, scc: Component, matrix: ReducedMatrix) -> None:
        self._scc, self._matrix, rng = scc, matrix, np.random.default_rng(0)
        self._pairs = FreePairs(matrix.net, matrix.fixed, rng)
        self._program = ProximalProgram(self._pairs.costs, self._pairs.constant, rng)
        self._open = [_Node(scc.bound, self._program.low, self._program.high)]
        self._pseudocosts = Pseudocosts(self._pairs.costs, scc.mean_weight)

    def run(self) -> Reports[None]:
        """Search until no node is open."""
        scc, program = self._scc, self._program
        while self._open and not scc.proven:
            node = self._open.pop()
            if node.bound < scc.cost:
                scc.nodes += node.branch is not None
                program.low, program.high = node.low, node.high
                if node.warm is not None:
                    program.resume(node.warm)
                bound = yield from self._cut(node)
                self._pseudocosts.learn(node.branch, self._value)
                self._branch(bound)
            scc.raise_bound(self._least_open())

    def _least_open(self) -> int:
        return min((node.bound for node in self._open), default=self._scc.cost)

    @property
    def _value(self) -> float:
        return min(self._program.constant + self._program.value, self._scc.cost)

    def _cut(self, node: _Node) -> Reports[int]:
        """Sweep and add violated rows by turns, while that pays. Give the node's bound."""
        scc, program, at_root = self._scc, self._program, node.branch is None
        phase: Phase = "multipliers" if at_root else "branch"
        adding: Phase = "pool" if at_root else "branch"
        bound, values, slow_rounds = node.bound, [-np.inf], 0
        for done in count():
            # At first the rows matter more than the multipliers, so rounds are short.
            moves = min(2 + done, _MAX_MOVES) if at_root else _MAX_MOVES
            yield from reported(phase, program.solve(moves))
            bound, scc.pool = max(bound, program.bound), len(program.rows.lower)
            values.append(max(values[-1], self._value))
            work = 0
            if done % _ROUNDS_PER_REPAIR == _ROUNDS_PER_REPAIR - 1 and bound < scc.cost:
                work += self._round(program.x)
            scc.raise_bound(min(bound, self._least_open()))
            if bound >= scc.cost or self._is_level(values, at_root):
                break
            slow_rounds += slow_rounds > 0 or self._is_slow(values)
            rows = yield from self._violated(slow_rounds % _ROUNDS_PER_LADDERS == 1, adding)
            yield Report(adding, work + program.add(rows))
        return bound

    def _violated(self, with_ladders: bool, phase: Phase) -> Reports[Rows]:
        rows, work = self._pairs.violated_triangles(self._program.x)
        yield Report(phase, work)
        if with_ladders:
            ladders, work = self._pairs.violated_ladders(self._program.x)
            rows = rows.joined(ladders)
            yield Report(phase, work)
        return rows

    def _is_slow(self, values: list[float]) -> bool:
        """Tell whether the last round gained little, though the sweeps had nearly converged."""
        program = self._program
        lag = abs(float((program.costs * program.x).sum()) - program.value)
        return max(values[-1] - values[-2], lag) < _SLOW_SHARE * (self._scc.cost - values[-1])

    def _is_level(self, values: list[float], at_root: bool) -> bool:
        """Tell whether the best values of the rounds so far have all but stopped rising."""
        scc = self._scc
        gap = scc.cost - 1 - values[-1]
        rounds, wanted = _NODE_ROUNDS, _NODE_GAP_SHARE * gap
        if at_root:
            rounds = _ROOT_ROUNDS
            wanted = min(gap, _ROOT_GAP_SHARE * gap + _ROOT_WEIGHT_SHARE * scc.mean_weight)
        return len(values) > rounds and values[-1] - values[-1 - rounds] <= max(wanted, 0)

    def _round(self, x: Floats) -> int:
        """Offer an order near a solution, and give the work done."""
        scc, matrix = self._scc, self._matrix
        order, cost, evaluations = improved(matrix.net, self._pairs.order_near(x), _REACH)
        scc.evaluations += evaluations
        if cost < scc.cost:
            scc.offer(matrix.lift(order), cost)
        return 100 + (evaluations + len(order) ** 2) // 1_000

    def _branch(self, bound: int) -> None:
        """Fix variables by their reduced costs, and open two nodes unless this one is closed."""
        scc, program = self._scc, self._program
        if bound >= scc.cost:
            return
        low, high, reduced = program.low.copy(), program.high.copy(), program.reduced
        room = scc.cost - 1 - program.constant - program.value
        slack = _ROUNDING * (scc.cost + program.constant + abs(program.value))
        ruled_out = (low != high) & (np.abs(reduced) > room + slack)
        low[ruled_out] = high[ruled_out] = reduced[ruled_out] < 0
        free = np.flatnonzero(low != high)
        if not len(free):
            self._round(low.astype(np.float64))
            return
        warm = program.warm_start()
        kept = warm if (len(self._open) + 1) * warm.nbytes < _MAX_WARM_BYTES else None
        for branch in self._pseudocosts.branches(free, program.x[free], self._value):
            child = _Node(bound, low.copy(), high.copy(), kept, branch)
            child.low[branch.column] = child.high[branch.column] = branch.side
            self._open.append(child)
