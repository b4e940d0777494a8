"""Short {0, ½}-cuts, found as odd cycles. On triangles these are the Möbius ladders.

Each row becomes an edge between two of its columns, and its other columns are rounded off, which
adds to its slack. Along a cycle those two columns cancel modulo 2. So a cycle whose right-hand side
is odd, and whose slack is under 1, is a cut. Unlike elimination, this needs no exact vertex.

Caprara and Fischetti, "{0, ½}-Chvátal–Gomory cuts", Mathematical Programming 74, 221–235, 1996.
"""

from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.solvers.ordering.exact.linear_program import NO_ROWS, Rows
from lopviz.solvers.ordering.exact.zero_half import halved_sums, odd_sides
from lopviz.solvers.ordering.graph import Graph
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.heap import Heap, new_heap, pop, push

FRACTIONAL = 0.03
_MAX_EDGE, _MAX_CYCLE = 0.5, 0.98
_STEP = 0.008
"""Adds to the length of each edge, and again whenever it is used, for short and varied cycles."""
_VISITS_PER_ROOT, _MAX_VISITS = 5_000, 1_000_000
_MAX_ENTRIES = 50_000


class _Search(NamedTuple):
    """A graph with each edge as two arcs, and a tree of shortest paths in it."""

    starts: Ints
    tails: Ints
    heads: Ints
    rows: Ints
    """The row behind each arc."""
    lengths: Floats
    wear: Floats
    """What the cycles found so far add to the arcs of each row."""
    odd: Bools
    """Whether each row's right-hand side is odd."""
    heap: Heap
    distance: Floats
    via: Ints
    path_is_odd: Bools
    settled_from: Ints
    """The last root from which each column was settled."""
    seen_from: Ints


@kernel
def _closing_arc(search: _Search, root: int) -> tuple[int, int]:
    """Grow the tree from `root`. Give the arc that closes the shortest odd walk, and the visits."""
    heap, distance, path_is_odd = search.heap, search.distance, search.path_is_odd
    heap.length[0] = 0
    push(heap, 0.0, root)
    distance[root], path_is_odd[root], search.seen_from[root] = 0.0, False, root
    closing, shortest, visits = -1, _MAX_CYCLE, 0
    while heap.length[0] > 0 and visits < _VISITS_PER_ROOT:
        reached, column = pop(heap)
        if 2 * reached >= shortest:
            break
        if search.settled_from[column] == root:
            continue
        search.settled_from[column] = root
        for arc in range(search.starts[column], search.starts[column + 1]):
            head, row = search.heads[arc], search.rows[arc]
            length = reached + search.lengths[arc] + search.wear[row]
            odd = path_is_odd[column] != search.odd[row]
            visits += 1
            if search.settled_from[head] == root:
                if odd != path_is_odd[head] and length + distance[head] < shortest:
                    closing, shortest = arc, length + distance[head]
            elif 2 * length < shortest and (
                search.seen_from[head] != root or length < distance[head]
            ):
                distance[head], path_is_odd[head] = length, odd
                search.via[head], search.seen_from[head] = arc, root
                push(heap, length, head)
    return closing, visits


@kernel
def _find_cycles(search: _Search, roots: Ints, cycles: Ints, members: Ints) -> tuple[int, int]:
    """Write the rows of a cycle near each root, beside its number. Give the entries and visits."""
    count, visits, number = 0, 0, 0
    for root in roots:
        if visits > _MAX_VISITS or count + len(search.via) >= len(members):
            break
        arc, work = _closing_arc(search, root)
        visits += work
        if arc < 0:
            continue
        one, other = search.tails[arc], search.heads[arc]
        while True:
            cycles[count], members[count] = number, search.rows[arc]
            search.wear[search.rows[arc]] += _STEP
            count += 1
            if one == other:
                break
            if search.distance[one] < search.distance[other]:
                one, other = other, one
            arc = search.via[one]
            one = search.tails[arc]
        number += 1
    return count, visits


def _edges(rows: Rows, x: Floats) -> Graph:
    """Join fractional columns that are near each other in a row. Weights are the rows' numbers."""
    uneven = (rows.values & 1 == 1) & (np.minimum(x, 1 - x) > FRACTIONAL)[rows.columns]
    columns, owners = rows.columns[uneven], rows.owners()[uneven]
    pairs = [(np.flatnonzero(owners[gap:] == owners[:-gap]), gap) for gap in (1, 2)]
    firsts = np.concatenate([slots for slots, _ in pairs])
    seconds = np.concatenate([slots + gap for slots, gap in pairs])
    return Graph(len(x), columns[firsts], columns[seconds], owners[firsts])


def odd_cycle_cuts(rows: Rows, x: Floats, rng: np.random.Generator) -> tuple[Rows, int]:
    """Find cuts that follow from short rows, and give them with the work done."""
    distance, edges = np.minimum(x, 1 - x), _edges(rows, x)
    rounded = np.bincount(
        rows.owners(), distance[rows.columns] * (rows.values & 1), len(rows.lower)
    )
    slacks = (np.maximum(rows.slack(x), 0) + rounded)[edges.weights]
    lengths = slacks - distance[edges.tails] - distance[edges.heads] + _STEP
    short = np.flatnonzero(lengths < _MAX_EDGE)
    ends = edges.tails[short], edges.heads[short]
    arcs = Graph.by_tail(len(x), np.append(*ends), np.append(*ends[::-1]), np.tile(short, 2))
    search = _Search(
        arcs.starts,
        arcs.tails,
        arcs.heads,
        edges.weights[arcs.weights],
        lengths[arcs.weights].astype(np.float64),
        np.zeros(len(rows.lower)),
        odd_sides(rows, x),
        new_heap(len(arcs.tails) + 1),
        np.zeros(len(x)),
        np.zeros(len(x), np.int64),
        np.zeros(len(x), np.bool_),
        *np.full((2, len(x)), -1),
    )
    cycles, members = np.empty((2, _MAX_ENTRIES + len(x)), np.int64)
    roots = rng.permutation(np.flatnonzero(np.diff(arcs.starts)))
    count, visits = _find_cycles(search, roots, cycles, members)
    work = 300 + len(rows.columns) // 15 + visits // 60 + count // 2
    if count == 0:
        return NO_ROWS, work
    cuts = halved_sums(rows, cycles[:count], members[:count], x)
    return cuts.only(cuts.slack(x) < -_STEP), work
