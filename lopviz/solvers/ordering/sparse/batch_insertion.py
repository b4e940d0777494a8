"""Putting cut arcs back into an acyclic graph, those of 2,048 tails at a time.

One sweep up the order gives each item a bit for each tail of the batch that it has a path to. That
decides all the batch's arcs. Where cycles are long and many, as in a random graph, this is far
quicker than a search for each arc, and it needs no line graph.
"""

from collections.abc import Generator
from itertools import pairwise

import numpy as np

from lopviz.problems.arrays import Bools, Ints, positions_of
from lopviz.solvers.ordering.graph import Graph
from lopviz.solvers.ordering.sparse.topological import SortedArcs, Successors
from lopviz.solvers.runtime.bitsets import Words, contains, words_for
from lopviz.solvers.runtime.compiling import inlined_kernel, kernel
from lopviz.solvers.runtime.primitives import copy

_TAILS, _ARCS_PER_SLICE = 2_048, 16_000
_ARCS_PER_ITEM, _ARCS_PER_WORK = 8, 45
"""An item costs a batch as much as so many arcs."""
_WORK_PER_SPARED = 8


@inlined_kernel
def _join(target: Words, source: Words) -> None:
    for word in range(len(target)):
        target[word] |= source[word]


@kernel
def _follow_arcs(arcs: Successors, first: int, end: int, reaches: Words) -> None:
    """Add to the row of each position those of its successors. The row at `end` is empty."""
    starts, heads = arcs
    for position in range(end - 1, first - 1, -1):
        row = reaches[position]
        for arc in range(starts[position], starts[position + 1]):
            _join(row, reaches[min(heads[arc], end)])


@kernel
def _put_back(tails: Ints, heads: Ints, reaches: Words, onward: Words, spared: Bools) -> None:
    """Flag each arc in turn whose head has no path to its tail, even by those flagged before.

    Row t of `onward` has the tails that t reaches by a path that begins with a flagged arc. Its
    last row is scratch.
    """
    found, count = onward[-1], len(onward) - 1
    for index in range(len(tails)):
        tail, row = tails[index], reaches[heads[index]]
        if contains(row, tail):
            continue
        copy(row, found)
        for other in range(count):
            if contains(row, other):
                _join(found, onward[other])
        spared[index] = not contains(found, tail)
        for other in range(count if spared[index] else 0):
            if other == tail or contains(onward[other], tail):
                _join(onward[other], found)


def _spared(kept: SortedArcs, tails: Ints, heads: Ints, room: Words) -> Generator[int, None, Bools]:
    """Flag the arcs of a batch that go back. They are given by their ends' positions."""
    distinct, numbers = np.unique(tails, return_inverse=True)
    bits, end = np.arange(len(distinct)), int(distinct[-1]) + 1
    first = min(int(heads.min()), end)
    room[first : end + 1] = 0
    room[distinct, bits // 64] = 1 << bits % 64
    _follow_arcs(kept.arcs, first, end, room)
    onward, spared = np.zeros((len(bits) + 1, room.shape[1]), np.int64), np.zeros(len(tails), bool)
    for start in range(0, len(tails), _ARCS_PER_SLICE):
        part = slice(start, start + _ARCS_PER_SLICE)
        _put_back(numbers[part], np.minimum(heads[part], end), room, onward, spared[part])
        yield 200 + _WORK_PER_SPARED * int(np.count_nonzero(spared[part]))
    return spared


def put_back_in_batches(graph: Graph, cut: Bools, tried: Ints) -> Generator[int, None, Bools]:
    """Put back those of the `tried` arcs that a feedback arc set can spare, in each batch the
    heaviest first. Yield the work of each slice, and give the arcs that stay cut."""
    kept, cut = SortedArcs(graph, cut), cut.copy()
    tried = tried[np.argsort(positions_of(kept.order)[graph.tails[tried]], kind="stable")]
    firsts = np.flatnonzero(np.diff(graph.tails[tried], prepend=-1))
    room = np.empty((graph.size + 1, words_for(min(len(firsts), _TAILS))), np.int64)
    yield 200 + _batch_work(graph) + len(tried) // 10
    for start, stop in pairwise([*firsts[::_TAILS], len(tried)]):
        arcs, positions = tried[start:stop], positions_of(kept.order).astype(np.int64)
        arcs = arcs[np.argsort(-graph.weights[arcs], kind="stable")]
        tails, heads = positions[graph.tails[arcs]], positions[graph.heads[arcs]]
        spared = yield from _spared(kept, tails, heads, room)
        if spared.any():
            cut[arcs[spared]] = False
            kept.add(tails[spared], heads[spared])
        yield 100 + _batch_work(graph)
    return cut


def _batch_work(graph: Graph) -> int:
    return (len(graph.tails) + _ARCS_PER_ITEM * graph.size) // _ARCS_PER_WORK


def minimal_order_work(graph: Graph, order: Ints) -> int:
    """Estimate the work of `minimal_order`, which grows with the items times the arcs."""
    tails = np.count_nonzero(np.bincount(graph.tails[graph.upsets_at(positions_of(order))]))
    return (2 + int(tails) // _TAILS) * _batch_work(graph)


def minimal_order(graph: Graph, order: Ints) -> Generator[int, None, Ints]:
    """Improve an order until each upset closes a cycle of the other arcs."""
    upsets = graph.upsets_at(positions_of(order))
    cut = yield from put_back_in_batches(graph, upsets, np.flatnonzero(upsets))
    return SortedArcs(graph, cut).order
