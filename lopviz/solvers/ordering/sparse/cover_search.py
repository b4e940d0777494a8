"""A search for a feedback vertex set by turns with the cycles that it has to meet.

A round looks for a light cover of the cycles known so far, and then mends it into a feedback vertex
set. The cycles that this runs into join the pool. Where cycles are short and local, as in circuits,
a few thousand of them soon decide the whole problem.
"""

from collections.abc import Generator

import numpy as np

from lopviz.problems.arrays import Bools, Ints
from lopviz.solvers.ordering.sparse import covering
from lopviz.solvers.ordering.sparse.insertion import Inserter
from lopviz.solvers.ordering.sparse.line_graph import VertexGraph
from lopviz.solvers.runtime.rng import new_rng, shuffle

_VISITS_PER_ENTRY, _MAX_VISITS = 60, 3_000_000
_VISITS_PER_WORK = 200
_MAX_AGE = 60
"""A cycle leaves the pool after so many rounds in which it was never open."""


class CoverSearch:
    """The search, which stands at a minimal feedback vertex set after each round."""

    def __init__(self, graph: VertexGraph, cut: Bools, seed: int) -> None:
        self._graph, self._rng = graph, new_rng(seed)
        self._inserter, self._pool = Inserter(graph), covering.CyclePool(graph.weights)
        self.cut, self.evaluations = cut, 0

    def run_round(self) -> Generator[int, None, None]:
        """Go on to the next set, and yield the work of each slice."""
        inserter, pool = self._inserter, self._pool
        cover = pool.cover_from(self.cut)
        visits = min(_VISITS_PER_ENTRY * len(pool.vertices), _MAX_VISITS)
        self.evaluations += covering.search(cover, visits, self._rng)
        pool.learn(cover, _MAX_AGE)
        inserter.start(cover.best | self.cut)
        yield 200 + visits // _VISITS_PER_WORK + (len(pool.vertices) + len(self._graph.tails)) // 25
        yield from inserter.put_back(self._shuffled(self.cut & ~cover.best))
        pool.add(inserter.take_cycles())
        # A vertex that alone covers a cycle of the pool is known to be needed.
        doubtful = inserter.cut & (pool.cover_from(inserter.cut).scores == 0)
        yield from inserter.put_back(self._shuffled(doubtful))
        pool.add(inserter.take_cycles())
        self.cut = inserter.cut.copy()

    def _shuffled(self, vertices: Bools) -> Ints:
        listed = np.flatnonzero(vertices)
        shuffle(self._rng, listed)
        return listed[np.argsort(-self._graph.weights[listed], kind="stable")]
