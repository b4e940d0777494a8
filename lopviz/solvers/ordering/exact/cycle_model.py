"""The program over arcs: a variable is 1 where its arc is an upset, and each cycle needs one.

Baharev, Schichl, Neumaier and Achterberg, "An exact method for the minimum feedback arc set
problem", ACM Journal of Experimental Algorithmics 26, article 1.4, 2021.
"""

import numpy as np

from lopviz.problems.arrays import Floats
from lopviz.solvers.ordering.exact.linear_program import LinearProgram, Rows
from lopviz.solvers.ordering.exact.reduced import Core
from lopviz.solvers.ordering.exact.subproblem import Report, Reports
from lopviz.solvers.ordering.sparse.short_cycles import (
    NO_CYCLES,
    VIOLATION,
    CycleFinder,
    Cycles,
    Network,
)
from lopviz.solvers.runtime.primitives import NEVER

_VERTICES_PER_CYCLE = 100
"""The searches go all the way only if those that keep near their roots find fewer cycles."""


class CycleModel:
    """The `Model` of a core. It finds violated cycles as shortest paths, in linear memory."""

    def __init__(self, core: Core, network: Network, cycles: Cycles) -> None:
        """The program starts with the rows of some `cycles`."""
        self._core, self._open, self._finder = core, core.graph.cuttable, CycleFinder(network)
        self._columns = np.cumsum(self._open) - 1
        self.program = LinearProgram(core.graph.weights[self._open], 0)
        self.program.break_ties(core.cost)
        self.program.add(self._rows_of(cycles))

    def _by_vertex(self, x: Floats) -> Floats:
        upsets = np.zeros(len(self._open))
        upsets[self._open] = x
        return upsets

    def _rows_of(self, cycles: Cycles) -> Rows:
        cycles = cycles.take(cycles.distinct())
        lengths = cycles.sums(self._open.astype(np.int64))
        columns = self._columns[cycles.arcs[self._open[cycles.arcs]]]
        return Rows(lengths, columns, np.ones_like(columns), np.ones_like(lengths))

    def violated(self, x: Floats) -> Reports[Rows]:
        core, finder, lengths = self._core, self._finder, self._by_vertex(x)
        labels = core.graph.without(lengths >= 1 - VIOLATION).components()
        on_cycles = np.bincount(labels)[labels] > 1
        lengths[~on_cycles] = np.inf
        cut, ease, parts = core.cut & on_cycles, self._open.astype(np.float64), [NO_CYCLES]
        owed = 100 + len(core.graph.tails) // 50
        for reach in (finder.usual_reach, NEVER):
            for cycles, work in finder.run_pass(cut, lengths, ease, finder.least_toll, reach):
                parts.append(cycles)
                yield Report("pool", owed + work)
                owed = 0
            if sum(part.size for part in parts) * _VERTICES_PER_CYCLE > core.graph.size:
                break
        return self._rows_of(Cycles.joined(parts))

    def round(self, x: Floats) -> int:
        return sum(self._core.offer_near(self._by_vertex(x)))
