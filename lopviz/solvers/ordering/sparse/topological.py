"""An acyclic graph that is kept in topological order, as near to a given order as may be."""

from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Bools, Ints
from lopviz.solvers.ordering.graph import Graph
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.heap import Heap, new_heap, pop, push
from lopviz.solvers.runtime.primitives import wide


class Successors(NamedTuple):
    """The arcs that leave v lead to the `heads` from `starts[v]` up to `starts[v + 1]`."""

    starts: Ints
    heads: Ints


@kernel
def _sort(arcs: Successors, waiting: Ints, freed: Heap, order: Ints) -> None:
    """Give each position to the lowest number that waits for no other, by Kahn's method.

    Only those that had to be passed over go through the heap.
    """
    starts, heads = arcs
    for head in heads:
        waiting[head] += 1
    placed = 0
    for reached in range(len(order)):
        item = reached
        while waiting[item] == 0:
            order[placed] = item
            placed += 1
            for arc in range(starts[item], starts[item + 1]):
                head = heads[arc]
                waiting[head] -= 1
                if (waiting[head] == 0) & (head < reached):
                    push(freed, float(head), wide(head))
            if freed.length[0] == 0:
                break
            item = pop(freed)[1]


@kernel
def _renumber(old: Successors, order: Ints, numbers: Ints, new: Successors) -> None:
    for position in range(len(order)):
        numbers[order[position]] = position
    count = 0
    for position in range(len(order)):
        for arc in range(old.starts[order[position]], old.starts[order[position] + 1]):
            new.heads[count] = numbers[old.heads[arc]]
            count += 1
        new.starts[position + 1] = count


class SortedArcs:
    """The arcs that a feedback arc set leaves, with each item numbered by its position.

    Where they leave a choice, the item with the better record stands first.
    """

    def __init__(self, graph: Graph, cut: Bools) -> None:
        starts = np.append(0, np.cumsum(~cut))[graph.starts]
        self.arcs = Successors(starts.astype(np.uint32), graph.heads[~cut].astype(np.uint32))
        self.order: Ints = np.arange(graph.size)
        self._rearrange(graph.by_record.astype(np.uint32))
        self._sort()

    def add(self, tails: Ints, heads: Ints) -> None:
        """Take in arcs, given by their ends' positions, that close no cycle."""
        starts, by_tail = self.arcs.starts, np.argsort(tails)
        added = np.cumsum(np.bincount(tails + 1, minlength=len(starts)), dtype=np.uint32)
        listed = np.insert(self.arcs.heads, starts[tails[by_tail]].astype(np.int64), heads[by_tail])
        self.arcs = Successors(starts + added, listed)
        self._sort()

    def _sort(self) -> None:
        size = len(self.order)
        order = np.empty(size, np.uint32)
        _sort(self.arcs, np.zeros(size, np.int32), new_heap(size), order)
        self._rearrange(order)

    def _rearrange(self, order: Ints) -> None:
        arcs = Successors(np.zeros_like(self.arcs.starts), np.empty_like(self.arcs.heads))
        _renumber(self.arcs, order, np.empty_like(order), arcs)
        self.arcs, self.order = arcs, self.order[order]
