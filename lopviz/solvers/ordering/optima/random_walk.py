"""A random walk among orders of one cost, for problems with too many to enumerate."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Floats, Ints, positions_of
from lopviz.solvers.ordering.graph import Graph, Neighbours
from lopviz.solvers.ordering.optima.free_range import free_range, range_work, slices
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.rng import Rng, new_rng, randbelow, uniform

_MAX_SWEEPS = 1_000
_SWEEP_WORK = 10_000_000
"""Items and arcs that the sweeps read in all."""
_RANGE_WORK = 300_000_000
_KEPT_ENTRIES = 5_000_000
_SHORT_WALK_SWEEPS = 20


class WalkResult(NamedTuple):
    """The orders and the positions that a random walk has seen."""

    orders: list[Ints]
    """Distinct orders, in lexicographic order."""
    best: Ints
    """Each item's first position in some order of this cost, which need not be one of `orders`."""
    worst: Ints


def random_walk(graph: Graph, order: Ints, progress: Callable[[float], None]) -> WalkResult:
    """Start at an order, and move one item after another to a place where it costs the same."""
    size, links, rng = graph.size, graph.both_ways, new_rng(0)
    sweeps = min(max(_SWEEP_WORK // (size + len(links.weights) + 1), 1), _MAX_SWEEPS)
    stride = 1 + sweeps * range_work(graph) // _RANGE_WORK
    best, worst = free_range(graph, order, partial(progress, 0.0))
    # Big-endian bytes compare as the orders do.
    seen = {order.astype(">i4").tobytes()}
    neighbours = Neighbours(links.starts, links.heads.copy(), links.weights.copy())
    for sweep in range(1, sweeps + 1):
        check = partial(progress, sweep / (sweeps + 1))
        heights = positions_of(order).astype(np.float64)
        for start, end in slices(links):
            _sweep(neighbours, heights, rng, start, end)
            check()
        order = np.argsort(heights, kind="stable").astype(np.int32)
        if len(seen) * size < _KEPT_ENTRIES and len(seen) < _MAX_SWEEPS:
            seen.add(order.astype(">i4").tobytes())
        if sweep % stride == 0:
            first, last = free_range(graph, order, check)
        else:
            first = last = positions_of(order)
        best, worst = np.minimum(best, first), np.maximum(worst, last)
    return WalkResult([np.frombuffer(octets, ">i4") for octets in sorted(seen)], best, worst)


def order_after_walk(graph: Graph, seed: int) -> Ints:
    """Walk a little way from the order of the items' numbers, and give an order of its cost."""
    links, rng, order = graph.both_ways, new_rng(seed), np.arange(graph.size, dtype=np.int32)
    neighbours = Neighbours(links.starts, links.heads.copy(), links.weights.copy())
    for _ in range(_SHORT_WALK_SWEEPS):
        heights = positions_of(order).astype(np.float64)
        _sweep(neighbours, heights, rng, 0, graph.size)
        order = np.argsort(heights, kind="stable").astype(np.int32)
    return order


@kernel
def _sort_by_height(neighbours: Neighbours, heights: Floats, item: int) -> None:
    """Shell-sort an item's neighbours, which are mostly in order from its last move."""
    starts, others, net = neighbours
    first, end = starts[item], starts[item + 1]
    stride = 1
    while 9 * stride < end - first - 30:
        stride = 3 * stride + 1
    while stride > 0:
        for start in range(first + stride, end):
            other, weight, slot = others[start], net[start], start
            while slot >= first + stride and heights[others[slot - stride]] > heights[other]:
                others[slot], net[slot] = others[slot - stride], net[slot - stride]
                slot -= stride
            others[slot], net[slot] = other, weight
        stride //= 3


@kernel
def _sweep(neighbours: Neighbours, heights: Floats, rng: Rng, start: int, end: int) -> None:
    """Move each item into a random one of the gaps between its opponents where it costs the same.

    Items are ordered by real-valued heights, so a move takes time for the item's arcs only.
    """
    starts, others, net = neighbours
    for item in range(start, end):
        _sort_by_height(neighbours, heights, item)
        last, delta = starts[item + 1], 0
        for slot in range(starts[item], last):
            delta -= net[slot] if heights[others[slot]] < heights[item] else 0
        choices, top = 0, -1.0
        for gap in range(starts[item], last + 1):
            bottom = heights[others[gap]] if gap < last else float(len(heights))
            if delta == 0:
                choices += 1
                height = top + (bottom - top) * uniform(rng)
                if top < height < bottom and randbelow(rng, choices) == 0:
                    heights[item] = height
            top = bottom
            delta += net[gap] if gap < last else 0
