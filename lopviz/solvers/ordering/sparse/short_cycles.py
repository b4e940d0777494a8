"""The search for cycles whose arcs' lengths add up to under 1, in memory linear in the arcs.

Dijkstra's method runs from a root both ways, and no node is settled from both sides. So each node
that both sides have reached closes a simple cycle. A cycle that is taken has its arcs lengthened at
once, so that the next cycles go other ways.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.solvers.ordering.graph import Graph
from lopviz.solvers.ordering.sparse.line_graph import VertexGraph
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.heap import Heap, new_heap, pop, push
from lopviz.solvers.runtime.primitives import Records, wide
from lopviz.solvers.runtime.rng import new_rng, shuffle

VIOLATION = 1e-3
"""A cycle is short if it lacks this much of 1."""
_VISITS_PER_SLICE = 300_000
_VISITS_PER_NODE = 12
"""What a turn through the heap costs, in edges looked at."""
_ENTRIES_PER_SLICE = 100_000
_VISITS_PER_WORK = 80
_REACH_PER_ROOT_OF_EDGES = 30
_PATIENCE, _LEAST_PATIENCE = 1 / 6, 8_000
"""A search that has a cycle goes on for this share of its reach, or for so many visits."""
_MAX_FAILURES = 8
"""A root is done once so many of its cycles in a row are no longer short."""
_CYCLES, _VISITS, _SEARCHES = range(3)
_LABEL = np.dtype([("distance", "f8"), ("search", "i8"), ("parent", "u4"), ("arc", "u4")])


class Network(NamedTuple):
    """The edges out of each node (side 0) and into it (side 1), each of which stands for an arc.

    Edges that stand for one arc have one head, so a simple cycle has no arc twice.
    """

    starts: Ints
    ends: Ints
    arcs: Ints

    @classmethod
    def of(cls, size: int, tails: Ints, heads: Ints, arcs: Ints) -> Self:
        """List edges both ways."""
        starts = np.zeros((2, size + 1), np.uint32)
        ends, listed = np.zeros((2, 2, len(arcs)), np.uint32)
        for side, (near, far) in enumerate(((tails, heads), (heads, tails))):
            edges = Graph.by_tail(size, near, far, arcs)
            starts[side], ends[side], listed[side] = edges.starts, edges.heads, edges.weights
        return cls(starts, ends, listed)

    @classmethod
    def of_items(cls, graph: Graph) -> Self:
        """Make a node of each item."""
        return cls.of(graph.size, graph.tails, graph.heads, np.arange(len(graph.tails)))

    @classmethod
    def of_vertices(cls, graph: VertexGraph) -> Self:
        """Undo a line graph as far as may be: vertices with the same successors become one node."""
        firsts = _first_twins(graph)
        is_first = firsts == np.arange(graph.size)
        nodes, kept = (np.cumsum(is_first) - 1)[firsts], is_first[graph.tails]
        arcs = graph.heads[kept]
        return cls.of(int(is_first.sum()), nodes[graph.tails[kept]], nodes[arcs], arcs)

    @property
    def size(self) -> int:
        """The number of nodes."""
        return int(self.starts.shape[1]) - 1

    @property
    def edges(self) -> int:
        """The number of edges."""
        return int(self.ends.shape[1])


def _first_twins(graph: VertexGraph) -> Ints:
    """Give for each vertex of a strong component the first one with the same successors."""
    listed, ends = graph.heads.astype(np.uint32).tobytes(), (4 * graph.starts).tolist()
    firsts: dict[bytes, int] = {}
    return np.array(
        [firsts.setdefault(listed[ends[one] : ends[one + 1]], one) for one in range(graph.size)]
    )


class Cycles(NamedTuple):
    """Cycle c has the arcs from `starts[c]` up to `starts[c + 1]`."""

    starts: Ints
    arcs: Ints

    @classmethod
    def joined(cls, parts: Sequence["Cycles"]) -> Self:
        """List the cycles of one part after another."""
        sizes = np.concatenate([[0], *(np.diff(part.starts) for part in parts)])
        return cls(np.cumsum(sizes), np.concatenate([part.arcs for part in parts]))

    @property
    def size(self) -> int:
        """The number of cycles."""
        return len(self.starts) - 1

    def take(self, chosen: Ints) -> "Cycles":
        """List some of the cycles in a new order."""
        starts = np.cumsum(np.append(0, np.diff(self.starts)[chosen]))
        taken = Cycles(starts, np.empty(starts[-1], np.uint32))
        _gather(self, chosen, taken)
        return taken

    def sums(self, values: NDArray[Any]) -> NDArray[Any]:
        """Add up a value of each arc along each cycle."""
        return np.add.reduceat(values[self.arcs], self.starts[:-1])

    def distinct(self) -> Ints:
        """Give the first of each set of equal cycles, in a scrambled order.

        Cycles are told apart by a hash. A collision loses a cycle, which no bound depends on.
        """
        mixed = (self.arcs + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(32)
        mixed *= mixed
        return np.unique(np.add.reduceat(mixed, self.starts[:-1]), return_index=True)[1]


NO_CYCLES = Cycles(np.zeros(1, np.int64), np.zeros(0, np.uint32))


@kernel
def _gather(cycles: Cycles, chosen: Ints, taken: Cycles) -> None:
    for index in range(len(chosen)):
        shift = cycles.starts[chosen[index]] - taken.starts[index]
        for entry in range(taken.starts[index], taken.starts[index + 1]):
            taken.arcs[entry] = cycles.arcs[entry + shift]


class _Search(NamedTuple):
    """The state of the searches in one network."""

    network: Network
    labels: Records
    settled: Ints
    """The last search that settled each node."""
    heaps: tuple[Heap, Heap]
    meetings: Heap
    """The nodes that both sides have reached, by the length of their cycles."""
    found: Cycles
    counts: Ints


@kernel
def _grow_trees(
    search: _Search, lengths: Floats, root: int, stamp: int, toll: float, reach: int
) -> None:
    """Grow both trees until a short cycle through the root is among the `meetings`."""
    (starts, ends, arcs), labels, settled, heaps, meetings, _, counts = search
    meetings.length[0] = 0
    for side in range(2):
        heaps[side].length[0] = 0
        push(heaps[side], 0.0, root)
    longest = shortest = 1 - VIOLATION
    visits = lead = 0
    while heaps[0].length[0] > 0 and heaps[1].length[0] > 0 and visits < reach:
        if heaps[0].keys[0] + heaps[1].keys[0] >= shortest:
            break
        if shortest < longest and visits > max(reach * _PATIENCE, _LEAST_PATIENCE):
            break
        # Both sides leave the root first. Then the one that has done less goes on.
        side = wide(lead > 0 or heaps[1].items[0] == root)
        beyond = heaps[1 - side].keys[0]
        reached, node = pop(heaps[side])
        if settled[node] == stamp and node != root:
            continue
        settled[node] = stamp
        for slot in range(starts[side, node], starts[side, node + 1]):
            end, arc = wide(ends[side, slot]), arcs[side, slot]
            distance = reached + lengths[arc] + toll
            if distance >= longest or end == root:
                continue
            label, other = labels[end, side], labels[end, 1 - side]
            if label.search == stamp and label.distance <= distance:
                continue
            label.distance, label.search, label.parent, label.arc = distance, stamp, node, arc
            if distance + beyond < longest:
                push(heaps[side], distance, end)
            if other.search == stamp and distance + other.distance < longest:
                shortest = min(shortest, distance + other.distance)
                push(meetings, distance + other.distance, end)
        effort = _VISITS_PER_NODE + wide(starts[side, node + 1] - starts[side, node])
        visits += effort
        lead += -effort if side else effort
    counts[_VISITS] += visits + _VISITS_PER_NODE


@kernel
def _take_cycles(search: _Search, lengths: Floats, ease: Floats, root: int) -> None:
    """Write down the cycles of the `meetings` that are still short, the shortest first."""
    (starts, arcs), counts = search.found, search.counts
    failures = 0
    while search.meetings.length[0] > 0 and failures < _MAX_FAILURES:
        first = end = starts[counts[_CYCLES]]
        if first > 2 * _ENTRIES_PER_SLICE:
            return
        meeting, lack, total_ease = pop(search.meetings)[1], 1.0, 1e-300
        for side in range(2):
            node = meeting
            while node != root:
                label = search.labels[node, side]
                arcs[end], node = label.arc, wide(label.parent)
                lack -= lengths[label.arc]
                total_ease += ease[label.arc]
                end += 1
        counts[_VISITS] += _VISITS_PER_NODE + end - first
        failures += 1
        if lack > VIOLATION:
            failures = 0
            for entry in range(first, end):
                lengths[arcs[entry]] += lack / total_ease * ease[arcs[entry]]
            counts[_CYCLES] += 1
            starts[counts[_CYCLES]] = end


@kernel
def _search_from(
    search: _Search, lengths: Floats, ease: Floats, roots: Ints, toll: float, reach: int
) -> int:
    """Search from some roots, for a slice. Give how many are done."""
    counts = search.counts
    counts[_CYCLES] = counts[_VISITS] = 0
    for index in range(len(roots)):
        entries = search.found.starts[counts[_CYCLES]]
        if counts[_VISITS] > _VISITS_PER_SLICE or entries > _ENTRIES_PER_SLICE:
            return index
        counts[_SEARCHES] += 1
        _grow_trees(search, lengths, roots[index], counts[_SEARCHES], toll, reach)
        _take_cycles(search, lengths, ease, roots[index])
    return len(roots)


class CycleFinder:
    """The searches of one network."""

    def __init__(self, network: Network) -> None:
        size, edges = network.size, network.edges
        room = 2 * _ENTRIES_PER_SLICE + size + 1
        self._rng = new_rng(0)
        self._search = _Search(
            network,
            np.zeros((size, 2), _LABEL),
            np.zeros(size, np.int64),
            (new_heap(edges + 1), new_heap(edges + 1)),
            new_heap(2 * edges),
            Cycles(np.zeros(room, np.int64), np.zeros(room, np.uint32)),
            np.zeros(3, np.int64),
        )
        self.least_toll = VIOLATION / size
        """A toll that hides no cycle, and lets the one of fewer arcs win a tie."""
        self.usual_reach = int(_REACH_PER_ROOT_OF_EDGES * edges**0.5)
        """Even in a random graph, two trees of this size meet."""

    def run_pass(
        self, cut: Bools, lengths: Floats, ease: Floats, toll: float, reach: int
    ) -> Iterator[tuple[Cycles, int]]:
        """Search from the heads of a feedback arc set. Yield each slice's cycles and work.

        Each arc counts as a `toll` longer, and a search ends after `reach` visits. A cycle's arcs
        grow in `lengths`, in proportion to their `ease`.
        """
        search, network = self._search, self._search.network
        roots = np.flatnonzero(np.bincount(network.ends[0][cut[network.arcs[0]]]))
        shuffle(self._rng, roots)
        while len(roots):
            roots = roots[_search_from(search, lengths, ease, roots, toll, reach) :]
            starts = search.found.starts[: search.counts[_CYCLES] + 1].copy()
            cycles = Cycles(starts, search.found.arcs[: starts[-1]].copy())
            yield cycles, 50 + int(search.counts[_VISITS]) // _VISITS_PER_WORK
