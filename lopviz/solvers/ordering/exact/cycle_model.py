"""The program over arcs: a variable is 1 where its arc is an upset, and each cycle needs one.

Baharev, Schichl, Neumaier and Achterberg, "An exact method for the minimum feedback arc set
problem", ACM Journal of Experimental Algorithmics 26, article 1.4, 2021.
"""

from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.solvers.ordering.exact.branch_and_cut import BranchAndCut
from lopviz.solvers.ordering.exact.component import Report, Reports
from lopviz.solvers.ordering.exact.linear_program import WHOLE, LinearProgram, Rows
from lopviz.solvers.ordering.exact.reduced import Core, Slices
from lopviz.solvers.ordering.sparse.insertion import made_minimal
from lopviz.solvers.ordering.sparse.line_graph import VertexGraph
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.heap import Heap, new_heap, pop, push

_REACHES = (300, 3_000, 2**62)
"""How many arcs the search from one item may visit. A longer reach waits until cycles are few."""
_ITEMS_PER_CYCLE = 100
_MAX_PROGRAM_ARCS = 100_000
_MAX_FRACTIONAL = 2_000
"""Past this, one factorisation outlasts a step, and branching has no hope of closing the gap."""
_VIOLATION = 1e-3
_VISITS_PER_SLICE = 300_000
_ENTRIES_PER_SLICE = 100_000


class Paths(NamedTuple):
    """The state of a search, through every item, for a cycle whose lengths add up to under 1."""

    starts: Ints
    tails: Ints
    heads: Ints
    lengths: Floats
    heap: Heap
    distance: Floats
    via: Ints
    """The last arc of the shortest path to each item."""
    seen_from: Ints
    """The root for which `distance` and `via` hold."""
    done: Bools
    """Items that lie on a cycle found, or on no short cycle."""
    found: Ints


def new_paths(graph: VertexGraph, lengths: Floats) -> Paths:
    """Leave out arcs that can lie on no short cycle. Of equal cycles, fewer arcs win."""
    size = graph.size
    labels = graph.only(lengths < 1 - _VIOLATION).components()
    inside = labels[graph.tails] == labels[graph.heads]
    return Paths(
        graph.starts,
        graph.tails,
        graph.heads,
        np.where(inside, lengths + _VIOLATION / size, np.inf),
        new_heap(len(lengths) + 1),
        np.zeros(size),
        np.zeros(size, np.int64),
        np.full(size, -1),
        np.bincount(labels)[labels] == 1,
        np.empty(_ENTRIES_PER_SLICE + size + 1, np.int64),
    )


@kernel
def _shortest_cycle(paths: Paths, root: int, max_visits: int) -> tuple[int, int]:
    """Run Dijkstra's method until it is back at `root`. Give the closing arc or −1, and visits."""
    heap, distance = paths.heap, paths.distance
    heap.length[0] = 0
    push(heap, 0.0, root)
    closing, shortest, visits = -1, 1 - _VIOLATION, 0
    while heap.length[0] > 0 and visits < max_visits:
        reached, item = pop(heap)
        if reached >= shortest:
            break
        if item != root and reached > distance[item]:
            continue
        for arc in range(paths.starts[item], paths.starts[item + 1]):
            head, length = paths.heads[arc], reached + paths.lengths[arc]
            visits += 1
            if length >= shortest:
                continue
            if head == root:
                closing, shortest = arc, length
            elif paths.seen_from[head] != root or length < distance[head]:
                paths.via[head], paths.seen_from[head], distance[head] = arc, root, length
                push(heap, length, head)
    return closing, visits


@kernel
def find_cycles(paths: Paths, first: int, max_visits: int) -> tuple[int, int, int]:
    """Write cycles through items from `first` on into `found`, each as its arcs and then −1.

    Give the next item, the entries written and the arcs visited. The arcs of a cycle grow a little
    longer, so that the next cycles go other ways.
    """
    size, found, count, visits = len(paths.done), paths.found, 0, 0
    for root in range(first, size):
        if visits > _VISITS_PER_SLICE or count + size >= len(found):
            return root, count, visits
        if paths.done[root]:
            continue
        arc, work = _shortest_cycle(paths, root, max_visits)
        visits += work
        while arc >= 0:
            tail = paths.tails[arc]
            found[count], found[count + 1] = arc, -1
            paths.lengths[arc] += _VIOLATION / size
            paths.done[tail] = True
            count += 2 if tail == root else 1
            arc = -1 if tail == root else paths.via[tail]
    return size, count, visits


class CycleModel:
    """The `Model` of a core. It finds violated cycles as shortest paths, in linear memory."""

    def __init__(self, core: Core) -> None:
        self._core, self._open = core, core.graph.cuttable
        self._columns = np.cumsum(self._open) - 1
        self.program = LinearProgram(core.graph.weights[self._open], 0)

    def _by_vertex(self, x: Floats) -> Floats:
        upsets = np.zeros(len(self._open))
        upsets[self._open] = x
        return upsets

    def violated(self, x: Floats) -> Reports[Rows]:
        graph = self._core.graph
        size, paths = graph.size, new_paths(graph, self._by_vertex(x)[graph.heads])
        cycles: dict[tuple[int, ...], None] = {}
        for reach in _REACHES:
            first, paths.seen_from[:] = 0, -1
            while first < size:
                first, count, visits = find_cycles(paths, first, reach)
                arcs = paths.found[:count]
                arcs = np.where(arcs < 0, -1, graph.heads[arcs])
                arcs = arcs[(arcs < 0) | self._open[arcs]]
                listed, start = self._columns[arcs].tolist(), 0
                for end in np.flatnonzero(arcs < 0).tolist():
                    cycles[tuple(sorted(listed[start:end]))] = None
                    start = end + 1
                yield Report("pool", 100 + visits // 40 + count // 4)
            if len(cycles) * _ITEMS_PER_CYCLE > size or reach > len(graph.tails):
                break
        columns = np.array([column for cycle in cycles for column in cycle], np.int64)
        lengths = np.array([len(cycle) for cycle in cycles], np.int64)
        return Rows(lengths, columns, np.ones_like(columns), np.ones_like(lengths))

    def round(self, x: Floats) -> int:
        return sum(self._offer_near(self._by_vertex(x)))

    def _offer_near(self, shares: Floats) -> Slices:
        core = self._core
        cut = yield from made_minimal(core.graph, core.cut | (shares > WHOLE), shares)
        yield from core.offer(cut)


def prove_core(core: Core) -> Reports[None]:
    """Raise a core's bound to its cost, unless the program outgrows the simplex method."""
    if core.arcs <= _MAX_PROGRAM_ARCS:
        model = CycleModel(core)
        for report in BranchAndCut(core, model.program, model, core.cost).run():
            yield report
            if model.program.most_fractional > _MAX_FRACTIONAL:
                return
