"""A first order to search from in a sparse graph, built greedily from both ends.

Eades, Lin and Smyth, "A fast and effective heuristic for the feedback arc set problem", Information
Processing Letters 47(6), 319–323, 1993.
"""

import numpy as np

from lopviz.problems.arrays import Floats, Ints, positions_of
from lopviz.solvers.ordering.graph import Graph, Neighbours
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.heap import Heap, new_heap, pop, push


@kernel
def _urgency(degrees: Ints, won: Floats, item: int) -> float:
    return -np.inf if degrees[0, item] == 0 or degrees[1, item] == 0 else -won[item]


@kernel
def _peel(neighbours: Neighbours, degrees: Ints, won: Floats, heap: Heap, places: Ints) -> None:
    """Place sinks last and sources first, and otherwise the item that has won most."""
    starts, others, net = neighbours
    top, bottom = 0, len(places) - 1
    for item in range(len(places)):
        push(heap, _urgency(degrees, won, item), item)
    while top <= bottom:
        key, item = pop(heap)
        if places[item] >= 0:
            continue
        if key < _urgency(degrees, won, item):
            push(heap, _urgency(degrees, won, item), item)
            continue
        if degrees[1, item] == 0:
            places[item], bottom = bottom, bottom - 1
        else:
            places[item], top = top, top + 1
        for slot in range(starts[item], starts[item + 1]):
            other = others[slot]
            if places[other] < 0:
                before = _urgency(degrees, won, other)
                degrees[0 if net[slot] > 0 else 1, other] -= 1
                won[other] += net[slot]
                if _urgency(degrees, won, other) < before:
                    push(heap, _urgency(degrees, won, other), other)


def greedy_order(graph: Graph) -> Ints:
    """Order the items. An acyclic graph gets no upset."""
    starts, others, net = neighbours = Neighbours.of(graph, graph.weights.astype(np.float64))
    size = len(starts) - 1
    owners = np.repeat(np.arange(size), np.diff(starts))
    degrees = np.stack([np.bincount(owners[side], minlength=size) for side in (net < 0, net > 0)])
    won = np.bincount(owners, net, size).astype(np.float64)
    places = np.full(size, -1)
    _peel(neighbours, degrees, won, new_heap(size + len(others)), places)
    return positions_of(places)
