"""Branching on pairs, with the relaxation as the bound, until few enough are left for HiGHS."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lopviz.problems.arrays import Floats, Ints
from lopviz.solvers.ordering.exact.branch_and_cut import Branch, BranchAndCut, Pseudocosts
from lopviz.solvers.ordering.exact.component import Component
from lopviz.solvers.ordering.exact.linear_program import LinearProgram, Rows
from lopviz.solvers.ordering.exact.subproblem import Report, Reports, reported
from lopviz.solvers.ordering.lagrangian.proximal import ProximalMethod
from lopviz.solvers.ordering.lagrangian.relaxation import Relaxation
from lopviz.solvers.ordering.lagrangian.triangles import find_violated, sides_of

_MAX_WARM_BYTES = 64 << 20
_MAX_ROUNDS, _MOVES = 30, 20
_PATIENCE = 5.0
"""Rounds go on while this many more at the last one's rate would close the node."""
_SIGNS = np.array([1, 1, -1])


class TriangleModel:
    """The `Model` over pairs: a variable for each that a relaxation left free, and triangles."""

    def __init__(self, scc: Component, relaxation: Relaxation, items: Ints) -> None:
        self._scc, self._net, self._items = scc, relaxation.net, items
        self._free = relaxation.free_pairs()
        self._columns = np.full(self._net.size, -1)
        self._columns[self._free] = np.arange(len(self._free))
        self._pegged = np.triu(relaxation.above).reshape(-1)
        upper = np.triu(self._net, 1).reshape(-1)
        constant = int(np.maximum(upper, 0).sum()) - int(upper[self._pegged].sum())
        self.program = LinearProgram(-upper[self._free], constant)
        active = relaxation.multipliers != 0
        self.program.add(self._rows(relaxation.sides[active], relaxation.multipliers[active] > 0))

    def _rows(self, sides: Ints, at_upper: Ints) -> Rows:
        """Write x[i, j] + x[j, k] − x[i, k] ≤ 1, or ≥ 0, in the free variables."""
        values = np.where(at_upper[:, None], -_SIGNS, _SIGNS)
        lower = -at_upper.astype(np.int64) - (values * self._pegged[sides]).sum(axis=1)
        columns = self._columns[sides]
        free = columns >= 0
        rows = Rows(free.sum(axis=1), columns[free], values[free], lower)
        return rows.only(rows.lengths > 0)

    def _square(self, x: Floats) -> Floats:
        flat = self._pegged.astype(np.float64)
        flat[self._free] = x
        return flat.reshape(self._net.shape)

    def violated(self, x: Floats) -> Reports[Rows]:
        size, square = self._scc.size, self._square(x)
        found = np.empty(2 * len(x) + 10, np.int64)
        sides = sides_of(found[: find_violated(square, 0, size, True, found)], size)
        if size > 100:
            yield Report("pool", size**2 // 20)
        return self._rows(sides, (square.reshape(-1)[sides] * _SIGNS).sum(axis=1) > 0.5)

    def round(self, x: Floats) -> int:
        self._scc.offer_near(self._square(x), self._net, self._items)
        return 50 + self._scc.size**2 // 50


class _WarmStart(NamedTuple):
    """The state of a parent's relaxation, from which its children go on."""

    keys: Ints
    multipliers: Floats
    centre: Floats


class _Node(NamedTuple):
    """The orders that keep some pegged pairs, and one pair as `branch` says."""

    bound: int
    above: NDArray[np.uint8]
    warm: _WarmStart | None
    """Where the parent's sweeps ended. Deep in a large search, a node starts from the last one."""
    branch: Branch | None


class PairSearch:
    """A depth-first search for an order better than the component's best."""

    def __init__(
        self, scc: Component, root: ProximalMethod, items: Ints, program_pairs: int
    ) -> None:
        self._scc, self._items, self._program_pairs = scc, items, program_pairs
        self._relaxation = root.relaxation.copy()
        self._proximal = ProximalMethod(self._relaxation, root.centre)
        self._open = [_Node(scc.bound, np.packbits(self._relaxation.above), None, None)]
        self._pseudocosts = Pseudocosts(self._relaxation.net.reshape(-1), scc.mean_weight)

    def run(self) -> Reports[None]:
        """Search until no node is open."""
        scc = self._scc
        while self._open and not scc.proven:
            node = self._open.pop()
            if node.bound < scc.cost:
                self._enter(node)
                yield from self._work_on(node)
            scc.raise_bound(self._least_open())

    def _least_open(self) -> int:
        return min((node.bound for node in self._open), default=self._scc.cost)

    def _enter(self, node: _Node) -> None:
        relaxation, size = self._relaxation, self._scc.size
        relaxation.above[...] = np.unpackbits(node.above, count=size**2).reshape(size, size)
        if node.warm is not None:
            relaxation.set_pool(node.warm.keys, node.warm.multipliers)
            self._proximal.centre[...] = node.warm.centre
        if node.branch is not None:
            one, other = divmod(node.branch.column, size)
            relaxation.put_above(*((one, other) if node.branch.side else (other, one)))
            self._scc.nodes += 1

    @property
    def _closed(self) -> bool:
        return self._relaxation.bound >= self._scc.cost or self._relaxation.contradictory

    def _work_on(self, node: _Node) -> Reports[None]:
        scc, relaxation = self._scc, self._relaxation
        yield from self._ascend()
        self._pseudocosts.learn(node.branch, min(relaxation.value, scc.cost))
        if self._closed:
            return
        scc.offer_near(self._proximal.centre, relaxation.net, self._items)
        yield Report("branch", 100 + scc.size**2 // 10)
        if not self._closed:
            yield from reported("branch", relaxation.peg(scc.cost - 1))
            relaxation.solve()
        if self._closed:
            return
        free = relaxation.free_pairs()
        if len(free) > self._program_pairs:
            self._branch(max(node.bound, relaxation.bound), free)
        else:
            model = TriangleModel(scc, relaxation, self._items)
            yield from BranchAndCut(scc, model.program, model, self._least_open()).run()

    def _ascend(self) -> Reports[None]:
        scc, relaxation, value = self._scc, self._relaxation, -np.inf
        for _ in range(_MAX_ROUNDS):
            yield from reported("branch", self._proximal.run_round(_MOVES))
            scc.pool, scc.step_size = len(relaxation.keys), self._proximal.step_size
            before, value = value, relaxation.value
            if self._closed or value + _PATIENCE * abs(value - before) < scc.cost - 1:
                return

    def _branch(self, bound: int, free: Ints) -> None:
        relaxation, centre = self._relaxation, self._proximal.centre
        warm = None
        if (len(self._open) + 1) * (centre.nbytes + 2 * relaxation.keys.nbytes) < _MAX_WARM_BYTES:
            warm = _WarmStart(relaxation.keys, relaxation.multipliers.copy(), centre.copy())
        above = np.packbits(relaxation.above)
        for branch in self._pseudocosts.branches(free, centre.reshape(-1)[free], relaxation.value):
            self._open.append(_Node(bound, above, warm, branch))
