"""Which of many cut arcs close a cycle, by following the kept arcs from 1,024 items at once.

Where cycles are long and many, as in a random graph, this is far quicker than a search for each.
"""

from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray

from lopviz.problems.arrays import Bools, Ints
from lopviz.solvers.ordering.graph import Graph
from lopviz.solvers.runtime.compiling import kernel

_WORDS = 16
_BLOCK = 64 * _WORDS
_ARCS_PER_WORK = 100


@kernel
def _spread(starts: Ints, sources: Ints, first: int, end: int, reached: NDArray[np.uint64]) -> None:
    """Give each position up to `end` a bit for each one of the block that has a path to it."""
    for position in range(first, end):
        row = reached[position]
        for word in range(_WORDS):
            row[word] = 0
        if position - first < _BLOCK:
            row[(position - first) >> 6] = np.uint64(1) << np.uint64((position - first) & 63)
        for slot in range(starts[position], starts[position + 1]):
            if sources[slot] >= first:
                other = reached[sources[slot]]
                for word in range(_WORDS):
                    row[word] |= other[word]


def closing_arcs(graph: Graph, cut: Bools) -> Generator[int, None, Bools]:
    """Flag the arcs of a feedback arc set that close a cycle alone. Yield each slice's work."""
    kept = graph.only(~cut)
    positions = kept.components
    into = Graph.by_tail(graph.size, positions[kept.heads], positions[kept.tails], kept.weights)
    arcs = np.flatnonzero(cut & (positions[graph.heads] < positions[graph.tails]))
    arcs = arcs[np.argsort(positions[graph.heads[arcs]], kind="stable")]
    tops, bottoms = positions[graph.heads[arcs]], positions[graph.tails[arcs]]
    closing, reached = np.zeros_like(cut), np.empty((graph.size, _WORDS), np.uint64)
    work = 100 + len(cut) // 10
    for first in (np.unique(tops // _BLOCK) * _BLOCK).tolist():
        block = slice(*np.searchsorted(tops, [first, first + _BLOCK]))
        end, bits = int(bottoms[block].max()) + 1, tops[block] - first
        _spread(into.starts, into.heads, first, end, reached)
        closing[arcs[block]] = (
            reached[bottoms[block], bits >> 6] >> (bits & 63).astype(np.uint64) & 1
        )
        yield work + int(into.starts[end] - into.starts[first]) // _ARCS_PER_WORK
        work = 30
    return closing
