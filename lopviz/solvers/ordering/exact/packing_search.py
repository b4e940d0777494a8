"""Branch and bound on a core, with packings of cycles for bounds and with strong branching.

Where the best packing fills nearly every arc, the simplex method has a dense basis and cuts do next
to nothing. Sweeps from the parent's multipliers are then many times quicker than pivots, and cheap
enough to try several arcs both ways before each choice.

Achterberg, Koch and Martin, "Branching rules revisited", Operations Research Letters 33(1), 42–54,
2005.
"""

from typing import NamedTuple

import numpy as np

from lopviz.solvers.ordering.exact.reduced import Core
from lopviz.solvers.ordering.exact.subproblem import Report, Reports
from lopviz.solvers.ordering.sparse.packing import Pool
from lopviz.solvers.ordering.sparse.short_cycles import CycleFinder, Network

_ROUNDS, _MAX_ROUNDS = 2, 6
"""A node gets the further rounds only while its estimate says that they will close it."""
_MOVES, _TRIAL_MOVES = 24, 32
_CANDIDATES, _ROOT_CANDIDATES = 14, 200
"""The first choices matter most, so they get further candidates: half as many at each depth."""
_STIFFENING = 4
_SPARE_BELOW = 1.1
"""An idle cycle shorter than this stays in the pool, since a trial may need it."""
_PRIOR_TRIALS = 0.2
"""The mean gain of all arcs counts as so many trials of each."""
_LEAST_RISE, _LEAST_STEP = 1e-3, 0.05
_WORK_PER_SLICE = 10_000


class _Node(NamedTuple):
    """An open subproblem."""

    bound: int
    depth: int
    pool: Pool


class PackingSearch:
    """A depth-first search for a feedback vertex set lighter than the core's best."""

    def __init__(self, core: Core, network: Network, root: Pool) -> None:
        """The search takes the `root` over."""
        self._core, self._finder = core, CycleFinder(network)
        root.stiffen(_STIFFENING)
        self._open = [_Node(core.bound, 0, root)]
        self._gains = np.zeros((2, core.graph.size))
        """What the trials of keeping and of cutting each arc have gained, per unit of length."""
        self._trials = np.zeros(core.graph.size)
        self._work = 0

    def run(self) -> Reports[None]:
        """Search until no node is open."""
        core = self._core
        while self._open and not core.proven:
            bound, depth, pool = self._open.pop()
            if bound < core.cost:
                core.nodes += 1
                bound = max(bound, self._tighten(pool))
            if bound < core.cost:
                # This settles a node in which every arc is decided, and which has no children.
                self._work += sum(core.offer_near(pool.lengths))
                children = yield from self._children(pool, depth)
                self._open += [_Node(bound, depth + 1, child) for child in children]
            core.raise_bound(min((node.bound for node in self._open), default=core.cost))
            yield from self._report()

    def _report(self) -> Reports[None]:
        if self._work > _WORK_PER_SLICE or self._core.proven:
            yield Report("branch", self._work)
            self._work = 0

    def _tighten(self, pool: Pool) -> int:
        """Find cycles and sweep by turns, and give the node's bound."""
        cost, bound = self._core.cost, 0
        for done in range(_MAX_ROUNDS):
            closing = pool.estimate > cost - 1
            if bound >= cost or (done >= _ROUNDS and not closing):
                break
            if done % 2 or not closing:
                self._find_cycles(pool)
            pool.move(_MOVES)
            self._work += 150 + _MOVES * pool.move_work
            bound = max(bound, pool.pack()[0])
        pool.drop_idle_cycles(_SPARE_BELOW)
        return bound

    def _find_cycles(self, pool: Pool) -> None:
        finder, lengths, found = self._finder, pool.lengths.copy(), []
        for cycles, work in finder.run_pass(
            self._core.cut, lengths, pool.ease, finder.least_toll, finder.usual_reach
        ):
            found.append(cycles)
            self._work += 150 + work
        pool.add(found)

    def _candidates(self, pool: Pool, most: int) -> list[int]:
        """Give the undecided arcs whose lengths and earlier trials promise most."""
        free = np.flatnonzero(pool.ease)
        mean = (self._gains.sum(axis=1, keepdims=True) + 1) / (self._trials.sum() + 1)
        gains = (self._gains[:, free] + _PRIOR_TRIALS * mean) / (self._trials[free] + _PRIOR_TRIALS)
        promise = gains[0] * gains[1] * pool.lengths[free] * (1 - pool.lengths[free])
        return [int(arc) for arc in free[np.argsort(-promise, kind="stable")[:most]]]

    def _children(self, pool: Pool, depth: int) -> Reports[list[Pool]]:
        """Try some arcs both ways, and give the pair that rises most. The cheaper one is last."""
        value, best, children = pool.estimate, -1.0, list[Pool]()
        enough = max(self._core.cost - 1 - value, 0) + _LEAST_STEP
        for arc in self._candidates(pool, _CANDIDATES + (_ROOT_CANDIDATES >> depth)):
            pair = [pool.decided(arc, cut=False), pool.decided(arc, cut=True)]
            for child in pair:
                child.move(_TRIAL_MOVES)
            self._work += 200 + 2 * _TRIAL_MOVES * pool.move_work
            rises = np.maximum([child.estimate - value for child in pair], _LEAST_RISE)
            length = min(max(pool.lengths[arc], _LEAST_STEP), 1 - _LEAST_STEP)
            self._gains[:, arc] += rises / (length, 1 - length)
            self._trials[arc] += 1
            if (score := np.minimum(rises, enough).prod()) > best or not children:
                best, children = score, pair[::-1] if rises[0] < rises[1] else pair
            if rises.max() > enough:
                break
            yield from self._report()
        return children
