"""Exact reductions of a weighted feedback vertex set problem.

Each keeps some optimal solution, though not all of them.

- A vertex with a loop is cut.
- A vertex whose only predecessor is no heavier is merged into it, since that one lies on all its
  cycles. The same holds for an only successor.
- An edge on no chordless cycle is dropped: whatever cuts the chordless cycles cuts them all.
- Let u and v form a 2-cycle, with u no heavier, and let all of v's other predecessors, or all of
  its other successors, form 2-cycles with u. Then u is cut: a solution that spares u cuts all of
  those and v, and can swap v for u.

They extend to weights the rules of Levy and Low, "A contraction algorithm for finding small cycle
cutsets", 1988, and of Lin and Jou, "On computing the minimum feedback vertex set of a directed
graph by contraction operations", 2000.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Bools, Ints
from lopviz.solvers.ordering.sparse.line_graph import Adjacency, VertexGraph
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.primitives import wide

_MAX_VISITS = 200
"""How many edges the search for a chordless cycle may follow, each way."""
_VISITS_PER_SLICE = 3_000_000
_EDGES_PER_PERCENT, _MAX_LEAST_GAIN = 30_000, 0.04
"""The rules stop once a round removes less than a share of the edges, which grows with them."""
_LEAST_CHORDS = 0.01
"""The search for chords stops while it finds them in less than this share of the edges."""
GONE = -1


class Reduction(NamedTuple):
    """What is left of a graph. Its least cost plus that of the `cut` vertices is the graph's."""

    rest: VertexGraph
    cut: Ints
    """The original vertices that are decided to be cut."""
    origins: Ints
    """The original vertex that each one of the rest stands for."""
    leaders: Ints
    """For each original vertex, the one of the rest that it was merged into, or `GONE`."""


@kernel
def _find_leaders(only: Ints, weights: Ints, leaders: Ints) -> None:
    """Merge each vertex into its `only` neighbour, unless that has become the vertex itself."""
    for vertex in range(len(only)):
        leader = only[vertex]
        if leader >= 0 and weights[leader] <= weights[vertex]:
            while leaders[leader] != leader:
                leaders[leader] = leader = leaders[leaders[leader]]
            leaders[vertex] = leader
    for vertex in range(len(only)):
        while leaders[leaders[vertex]] != leaders[vertex]:
            leaders[vertex] = leaders[leaders[vertex]]


@kernel
def _mark(links: Adjacency, side: int, vertex: int, marks: Ints, stamp: int) -> None:
    for slot in range(links.starts[side, vertex], links.starts[side, vertex + 1]):
        marks[links.ends[side, slot]] = stamp


@kernel
def _explore(
    one_way: Adjacency, side: int, source: int, goal: int, marks: Ints, stamp: int, queue: Ints
) -> int:
    """Search through unmarked vertices. Give the visits, negated if the goal cannot be reached."""
    queue[0], count, done, visits = source, 1, 0, 1
    while done < count:
        vertex = queue[done]
        done += 1
        for slot in range(one_way.starts[side, vertex], one_way.starts[side, vertex + 1]):
            other = one_way.ends[side, slot]
            visits += 1
            if other == goal or visits > _MAX_VISITS:
                return visits
            if marks[other] != stamp:
                marks[other], queue[count] = stamp, other
                count += 1
    return -visits


@kernel
def _find_chords(
    links: Adjacency, one_way: Adjacency, first: int, marks: Ints, queue: Ints, needless: Bools
) -> int:
    """Flag one-way edges on no chordless cycle, from a tail on. Give the next tail.

    A chordless cycle through u→v avoids the other successors of u and predecessors of v.
    """
    starts, work = links.starts, 0
    for tail in range(first, len(marks)):
        if work > _VISITS_PER_SLICE:
            return tail
        for edge in range(one_way.starts[0, tail], one_way.starts[0, tail + 1]):
            head = wide(one_way.ends[0, edge])
            degree = starts[0, tail + 1] - starts[0, tail] + starts[1, head + 1] - starts[1, head]
            for side in range(2 if degree <= _MAX_VISITS else 0):
                stamp = 2 * edge + side + 1
                _mark(links, wide(0), tail, marks, stamp)
                _mark(links, wide(1), head, marks, stamp)
                source, goal = (tail, head) if side else (head, tail)
                visits = _explore(one_way, side, source, goal, marks, stamp, queue)
                work += abs(visits) + wide(degree)
                needless[edge] = visits < 0
                if visits <= _MAX_VISITS:
                    break
    return len(marks)


@kernel
def _find_dominant(
    links: Adjacency, two_way: Adjacency, weights: Ints, marks: Ints, cut: Bools
) -> None:
    """Flag the vertices that are cut in the place of a partner in a 2-cycle."""
    for vertex in range(len(cut)):
        _mark(two_way, wide(0), vertex, marks, vertex + 1)
        marks[vertex] = vertex + 1
        for pair in range(two_way.starts[0, vertex], two_way.starts[0, vertex + 1]):
            partner = two_way.ends[0, pair]
            for side in range(0 if cut[partner] or weights[partner] < weights[vertex] else 2):
                covered = True
                for slot in range(links.starts[side, partner], links.starts[side, partner + 1]):
                    if marks[links.ends[side, slot]] != vertex + 1:
                        covered = False
                        break
                cut[vertex] |= covered


class _Reducer:
    """A graph on its way down, and the record of what was done to it."""

    def __init__(self, graph: VertexGraph) -> None:
        self.graph, self.origins = graph, np.arange(graph.size)
        self._cut: list[Ints] = [np.zeros(0, np.int64)]
        self._leaders = np.arange(graph.size)
        """By original vertex, the original vertex that it was merged into."""

    def cut(self, vertices: Bools) -> None:
        if vertices.any():
            self._cut.append(self.origins[vertices])
            self.graph = self.graph.without(vertices)

    def cut_loops(self) -> None:
        graph = self.graph
        self.cut(np.bincount(graph.tails[graph.tails == graph.heads], minlength=graph.size) > 0)

    def drop_what_is_on_no_cycle(self) -> None:
        labels = self.graph.components()
        graph = self.graph.only(labels[self.graph.tails] == labels[self.graph.heads])
        kept = np.diff(graph.starts) > 0
        numbers, self.origins = np.cumsum(kept) - 1, self.origins[kept]
        self.graph = VertexGraph(graph.weights[kept], numbers[graph.tails], numbers[graph.heads])

    def merge(self, *, forward: bool) -> None:
        """Merge vertices into their only predecessors, or `forward` into their only successors."""
        graph = self.graph
        near, far = (graph.tails, graph.heads) if forward else (graph.heads, graph.tails)
        only, leaders = np.full(graph.size, -1), np.arange(graph.size)
        only[near] = far
        only[np.bincount(near, minlength=graph.size) != 1] = -1
        _find_leaders(only, graph.weights, leaders)
        if not (kept := leaders[near] == near).all():
            merged = near[~kept]
            self._leaders[self.origins[merged]] = self.origins[leaders[merged]]
            tails, heads = leaders[graph.tails[kept]], leaders[graph.heads[kept]]
            self.graph = VertexGraph.of(graph.weights, tails, heads)
            self.cut_loops()

    def drop_chords(self) -> Generator[int, None, None]:
        graph, two_way = self.graph, self._two_way()
        one_way = graph.only(~two_way)
        labels = one_way.components()
        cyclic = labels[one_way.tails] == labels[one_way.heads]
        one_way = one_way.only(cyclic)
        marks, queue = np.zeros(graph.size, np.int64), np.zeros(_MAX_VISITS + 1, np.int64)
        first, needless = 0, np.zeros(len(one_way.tails), np.bool_)
        while first < graph.size:
            first = _find_chords(graph.adjacency, one_way.adjacency, first, marks, queue, needless)
            yield min(_VISITS_PER_SLICE, 50 * len(needless)) // 200
            if np.count_nonzero(needless) < _LEAST_CHORDS * one_way.starts[first]:
                break
        kept = two_way.copy()
        kept[np.flatnonzero(~two_way)[cyclic][~needless]] = True
        self.graph = graph.only(kept)

    def cut_dominant(self) -> None:
        graph = self.graph
        marks, cut = np.zeros(graph.size, np.int64), np.zeros(graph.size, np.bool_)
        pairs = graph.only(self._two_way()).adjacency
        _find_dominant(graph.adjacency, pairs, graph.weights, marks, cut)
        self.cut(cut)

    def _two_way(self) -> Bools:
        graph = self.graph
        keys, turned = graph.tails << 32 | graph.heads, np.sort(graph.heads << 32 | graph.tails)
        return np.equal(turned[np.searchsorted(turned, keys).clip(max=len(keys) - 1)], keys)

    def result(self) -> Reduction:
        leaders = self._leaders
        while not np.array_equal(further := leaders[leaders], leaders):
            leaders = further
        numbers = np.full(len(leaders), GONE)
        numbers[self.origins] = np.arange(len(self.origins))
        return Reduction(self.graph, np.concatenate(self._cut), self.origins, numbers[leaders])


def reduce(graph: VertexGraph) -> Generator[int, None, Reduction]:
    """Apply the rules until they remove next to nothing. Yield the work of each slice."""
    reducer = _Reducer(graph)
    reducer.cut_loops()
    while edges := len(reducer.graph.tails):
        least_gain = min(edges / _EDGES_PER_PERCENT / 100, _MAX_LEAST_GAIN)
        for forward in (False, True):
            reducer.merge(forward=forward)
        reducer.drop_what_is_on_no_cycle()
        yield 150 + edges // 10
        if 0.95 * edges < (left := len(reducer.graph.tails)):
            reducer.cut_dominant()
            yield from reducer.drop_chords()
            yield 300 + left // 5
        if len(reducer.graph.tails) >= (1 - least_gain) * edges:
            reducer.drop_what_is_on_no_cycle()
            break
    return reducer.result()
