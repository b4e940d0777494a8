"""Putting cut vertices back into an acyclic graph, and finding the cycles that forbid it.

Each vertex has a level, which never falls along an edge. So a search for a cycle through a vertex
keeps between the level of its earliest successor and that of its latest predecessor. It goes
breadth-first from both ends. If one end runs dry, there is no cycle, and all that this end reached
moves to the other end's level.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.solvers.ordering.sparse.line_graph import Adjacency, VertexGraph
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.primitives import wide

_VISITS_PER_SLICE = 1_000_000
_VISITS_PER_WORK = 100
_ENTRIES_PER_SLICE = 200_000
END = -1
"""What follows each cycle in a list of cycles."""


class _Search(NamedTuple):
    """The state of the searches in one graph."""

    links: Adjacency
    cut: Bools
    levels: Ints
    seen: Ints
    """Twice the number of the last search that reached a vertex, plus the side it came from."""
    via: Ints
    queues: Ints
    found: Ints
    counts: Ints
    """The searches made, the entries of `found`, and the edges visited."""


@kernel
def _write_cycle(search: _Search, root: int, one: int, other: int) -> None:
    found, count = search.found, search.counts[1]
    for vertex in (one, other):
        while vertex != root:
            found[count], vertex = vertex, search.via[vertex]
            count += 1
    found[count], found[count + 1] = root, END
    search.counts[1] = count + 2


@kernel
def _put_back(search: _Search, root: int) -> None:
    """Put a vertex back, or else write down a short cycle through it."""
    (starts, ends), cut, levels, seen, via, queues, _, counts = search
    counts[0] += 1
    stamp, latest, earliest = 2 * counts[0], 0, len(levels)
    for slot in range(starts[1, root], starts[1, root + 1]):
        latest = latest if cut[ends[1, slot]] else max(latest, levels[ends[1, slot]])
    for slot in range(starts[0, root], starts[0, root + 1]):
        earliest = earliest if cut[ends[0, slot]] else min(earliest, levels[ends[0, slot]])
    queues[0, 0] = queues[1, 0] = root
    side, done, count, other_done, other_count, effort = 0, 0, 1, 0, 1, 0
    while done < count:
        vertex = queues[side, done]
        done += 1
        for slot in range(starts[side, vertex], starts[side, vertex + 1]):
            end = ends[side, slot]
            if cut[end] or seen[end] == stamp + side:
                continue
            if seen[end] == stamp + 1 - side:
                _write_cycle(search, root, vertex, wide(end))
                return
            if levels[end] >= earliest if side else levels[end] <= latest:
                seen[end], via[end], queues[side, count] = stamp + side, vertex, end
                count += 1
        degree = wide(starts[side, vertex + 1] - starts[side, vertex]) + 2
        counts[2] += degree
        effort += degree
        # Both ends leave the root before either goes on, and then take turns.
        if other_done == 0 or (effort > 0 and done < count):
            side, effort = 1 - side, -effort
            done, count, other_done, other_count = other_done, other_count, done, count
    for index in range(count):
        levels[queues[side, index]] = earliest if side else latest
    cut[root] = False


@kernel
def _put_all_back(search: _Search, vertices: Ints, first: int) -> int:
    """Go through vertices from the `first` on, for a slice. Give the next one's index."""
    counts = search.counts
    counts[1] = counts[2] = 0
    for index in range(first, len(vertices)):
        if counts[2] > _VISITS_PER_SLICE or counts[1] > _ENTRIES_PER_SLICE:
            return index
        _put_back(search, vertices[index])
    return len(vertices)


class Inserter:
    """The searches of one graph."""

    def __init__(self, graph: VertexGraph) -> None:
        size, self._graph = graph.size, graph
        self._cycles: list[Ints] = []
        self._search = _Search(
            graph.adjacency,
            np.zeros(size, np.bool_),
            np.zeros(size, np.int64),
            np.zeros(size, np.int64),
            np.zeros(size, np.int64),
            np.zeros((2, size + 1), np.int64),
            np.empty(_ENTRIES_PER_SLICE + size + 2, np.int64),
            np.zeros(3, np.int64),
        )

    @property
    def cut(self) -> Bools:
        """The vertices that are out."""
        return self._search.cut

    def start(self, cut: Bools) -> None:
        """Begin with a feedback vertex set."""
        self.cut[:], self._search.levels[:] = cut, self._graph.without(cut).components()

    def put_back(self, vertices: Ints) -> Generator[int, None, None]:
        """Put back each vertex in turn that closes no cycle, and yield the work of each slice."""
        search, first = self._search, 0
        while first < len(vertices):
            first = _put_all_back(search, vertices, first)
            self._cycles.append(search.found[: search.counts[1]].copy())
            yield 20 + int(search.counts[2]) // _VISITS_PER_WORK

    def take_cycles(self) -> Ints:
        """Give the cycles met since the last call, each followed by `END`."""
        cycles, self._cycles = self._cycles, []
        return np.concatenate([np.zeros(0, np.int64), *cycles])


def made_minimal(
    graph: VertexGraph, cut: Bools, keys: Floats | None = None
) -> Generator[int, None, Bools]:
    """Put back what a feedback vertex set can spare: by rising `keys`, or the heaviest first."""
    inserter, vertices = Inserter(graph), np.flatnonzero(cut)
    inserter.start(cut)
    yield 50 + len(graph.tails) // 40
    ranks = -graph.weights[vertices] if keys is None else keys[vertices]
    yield from inserter.put_back(vertices[np.argsort(ranks, kind="stable")])
    return inserter.cut
