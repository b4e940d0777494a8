"""The program over arcs: a variable is 1 where its arc is an upset, and each cycle needs one."""

from collections.abc import Callable

import numpy as np

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.solvers.compiling import kernel
from lopviz.solvers.ordering.exact.branching import BranchAndCut
from lopviz.solvers.ordering.exact.graph import strong_components
from lopviz.solvers.ordering.exact.heap import Heap, new_heap, pop, push
from lopviz.solvers.ordering.exact.part import Part, Report, Reports
from lopviz.solvers.ordering.exact.program import Program, Rows
from lopviz.solvers.ordering.exact.sparse_search import SparseSearch

_VIOLATION = 1e-3
_VISITS_PER_SLICE = 300_000
_MAX_ENTRIES_PER_SLICE = 200_000


@kernel
def _shortest_cycle(
    graph: Ints, starts: Ints, lengths: Floats, root: int, heap: Heap, via: Ints, distance: Floats
) -> tuple[int, int]:
    """Run Dijkstra's method until it is back at `root`. Give the closing arc or −1, and the work.

    `graph` holds the tails and the heads. `via` holds each item's last arc and the root for which
    that is so.
    """
    heap.count[0] = 0
    push(heap, 0.0, root)
    closing, shortest, visits = -1, 1 - _VIOLATION, 0
    while heap.count[0] > 0:
        reached, item = pop(heap)
        if reached >= shortest:
            break
        if item != root and reached > distance[item]:
            continue
        for arc in range(starts[item], starts[item + 1]):
            head, length = graph[1, arc], reached + lengths[arc]
            visits += 1
            if length >= shortest:
                continue
            if head == root:
                closing, shortest = arc, length
            elif via[1, head] != root or length < distance[head]:
                via[0, head], via[1, head], distance[head] = arc, root, length
                push(heap, length, head)
    return closing, visits


@kernel
def _find_cycles(
    graph: Ints,
    starts: Ints,
    lengths: Floats,
    first: int,
    scratch: tuple[Heap, Ints, Floats, Bools],
    found: Ints,
) -> tuple[int, int, int]:
    """Write a short cycle through each item from `first` on that has none yet, as its arcs and then −1.

    Give the next item, the entries written and the work. The arcs of a cycle found grow a little
    longer, so that the next cycles go other ways.
    """
    heap, via, distance, done = scratch
    size, count, visits = len(distance), 0, 0
    for root in range(first, size):
        if visits > _VISITS_PER_SLICE or count + size >= len(found):
            return root, count, visits
        if done[root]:
            continue
        arc, work = _shortest_cycle(graph, starts, lengths, root, heap, via, distance)
        visits += work
        while arc >= 0:
            found[count], found[count + 1] = arc, -1
            lengths[arc] += _VIOLATION / size
            tail = graph[0, arc]
            done[tail] = True
            count += 2 if tail == root else 1
            arc = -1 if tail == root else via[0, tail]
    return size, count, visits


class CycleModel:
    """Finds violated cycles as shortest paths, in memory linear in the arcs."""

    def __init__(self, part: Part, search: SparseSearch) -> None:
        self._part, self._search = part, search
        self._ends = np.stack([part.graph.tails, part.graph.heads])
        self._starts = part.graph.starts()

    def violated(self, x: Floats) -> Reports[Rows]:
        size = self._part.size
        graph = self._part.graph
        component = strong_components(graph.only(x < 1 - _VIOLATION))
        inside = component[graph.tails] == component[graph.heads]
        lengths = np.where(inside, x + _VIOLATION / size, np.inf)
        alone = np.bincount(component)[component] == 1
        scratch = new_heap(len(x) + 1), np.full((2, size), -1), np.zeros(size), alone
        found = np.empty(_MAX_ENTRIES_PER_SLICE + size + 1, np.int64)
        cycles: dict[tuple[int, ...], None] = {}
        first = 0
        while first < size:
            first, count, visits = _find_cycles(
                self._ends, self._starts, lengths, first, scratch, found
            )
            arcs, start = found[:count].tolist(), 0
            for end in np.flatnonzero(found[:count] < 0).tolist():
                cycles[tuple(sorted(arcs[start:end]))] = None
                start = end + 1
            yield Report("pool", 50 + visits // 40 + count // 4)
        columns = np.array([arc for cycle in cycles for arc in cycle], np.int64)
        counts = np.array([len(cycle) for cycle in cycles], np.int64)
        return Rows(counts, columns, np.ones_like(columns), np.ones_like(counts))

    def round(self, x: Floats) -> int:
        return self._search.start_near(x)


def prove_sparse(part: Part, search: Callable[[], SparseSearch]) -> Reports[None]:
    """Raise a part's bound until it meets the cost."""
    program = Program(part.graph.weights, 0)
    yield from BranchAndCut(part, program, CycleModel(part, search()), part.cost).run()
