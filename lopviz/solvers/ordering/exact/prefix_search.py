"""Branch and bound on the top of the order, for up to 64 items.

Where the linear program leaves a wide gap, deciding single pairs barely moves it. Placing a whole
item does, and the prefixes that hold the same set of items share all that follows.

Charon and Hudry, "A branch-and-bound algorithm to solve the linear ordering problem for weighted
tournaments", Discrete Applied Mathematics 154(15), 2097–2116, 2006.
"""

from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.solvers.ordering.exact.component import Component
from lopviz.solvers.ordering.exact.prefix_bound import (
    PrefixBounds,
    bound_remainder,
    new_prefix_bounds,
)
from lopviz.solvers.ordering.exact.subproblem import Report, Reports
from lopviz.solvers.ordering.lagrangian.proximal import ProximalMethod
from lopviz.solvers.runtime import bitsets
from lopviz.solvers.runtime.compiling import inlined_kernel, kernel
from lopviz.solvers.runtime.primitives import NEVER, Records, copy, records, wide

MAX_PREFIX_ITEMS = 64
_MAX_TABLE_BITS = 21
_PROBES = 8
_UPDATES_PER_SLICE = 1_500_000
_UPDATES_PER_WORK = 150

_MEMO = np.dtype([("left", np.uint64), ("least_cost", np.int64), ("rest", np.float64)])
"""A set of items left, the least cost of a prefix that left it, and a bound on ordering it."""


class _Tree(NamedTuple):
    """A depth-first search. Arrays by depth describe the prefix of that length."""

    net: Ints
    ancestors: Ints
    """For each item, the set that is pegged above it."""
    progress: Records
    """One record: the `depth`, the cost of the `best` order, and the `nodes` bounded."""
    prefix: Ints
    won: Ints
    """By position: that item's net weight over all items below it."""
    best: Ints
    left: Ints
    """By depth: the set of items not yet placed."""
    cost: Ints
    """By depth: the upsets within the prefix, and from the items left into it."""
    next_item: Ints
    carried: Ints
    """By depth and position: what it costs to carry that item down to the end of the prefix."""
    items: Ints
    memos: Records
    """A transposition table. Unlike a `SetTable` it may forget, so that a search never fills it."""


@inlined_kernel
def _has(items: np.uint64, item: int) -> bool:
    return bool(items >> np.uint64(item) & np.uint64(1))


@kernel
def _could_swap_blocks(tree: _Tree, length: int) -> bool:
    """Tell whether a block that ends the prefix is better off above the block before it.

    A swap that changes nothing counts if it puts a lower number first. The search meets prefixes
    in that same order, so no rule ever cuts off the first optimal order.
    """
    for middle in range(length - 1, 0, -1):
        loss = 0
        for first in range(middle - 1, -1, -1):
            loss += tree.carried[length, first] - tree.carried[middle, first]
            if loss < 0 or (loss == 0 and tree.prefix[middle] < tree.prefix[first]):
                return True
    return False


@kernel
def _extend(tree: _Tree, depth: int, item: int) -> bool:
    """Place an item next, unless moving a block would then improve every such order."""
    net, left = tree.net, tree.left[depth] ^ (np.uint64(1) << np.uint64(item))
    if tree.ancestors[item] & left:
        return False
    won = lost = 0
    for other in range(len(net)):
        gain = net[item, other] if _has(left, other) else 0
        won, lost = won + gain, lost + max(-gain, 0)
    tree.prefix[depth], tree.won[depth], tree.carried[depth + 1, depth] = item, won, 0
    for position in range(depth - 1, -1, -1):
        if won < 0:
            return False
        carried = tree.carried[depth, position] + net[tree.prefix[position], item]
        tree.carried[depth + 1, position] = carried
        won += tree.won[position] - carried
    tree.left[depth + 1], tree.cost[depth + 1] = left, tree.cost[depth] + lost
    tree.next_item[depth + 1] = 0
    return won >= 0 and not _could_swap_blocks(tree, depth + 1)


@kernel
def _slot_of(memos: Records, left: np.uint64) -> int:
    """Find a set in the table, or enter it. In a crowded stretch it replaces another."""
    home = wide((left * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(40))
    for probe in range(_PROBES):
        slot = (home + probe) & (len(memos) - 1)
        if memos[slot].left == left:
            return slot
        if memos[slot].left == 0:
            break
    memos[slot].left, memos[slot].least_cost, memos[slot].rest = left, NEVER, 0.0
    return slot


@inlined_kernel
def _bound(tree: _Tree, bounds: PrefixBounds, depth: int, room: int) -> tuple[bool, int]:
    """Tell whether the items after a prefix might cost `room` or less, and give the work."""
    left, cost = tree.left[depth], tree.cost[depth]
    memo, count = tree.memos[_slot_of(tree.memos, left)], 0
    if cost >= memo.least_cost or memo.rest > room:
        return False, 0
    for item in range(len(tree.net)):
        tree.items[count] = item
        count += _has(left, item)
    rest, work = bound_remainder(bounds, depth, tree.prefix[depth - 1], tree.items[:count], room)
    memo.least_cost, memo.rest = cost, max(rest, memo.rest)
    tree.progress[0].nodes += 1
    return rest <= room, work


@kernel
def _walk(tree: _Tree, bounds: PrefixBounds) -> int:
    """Search for a slice of work, and give that. At the end the depth is −1."""
    progress, work = tree.progress[0], 0
    while progress.depth >= 0 and work < _UPDATES_PER_SLICE:
        depth, item = progress.depth, tree.next_item[progress.depth]
        if item == len(tree.net):
            progress.depth -= 1
            continue
        tree.next_item[depth] += 1
        work += 3
        if not (_has(tree.left[depth], item) and _extend(tree, depth, item)):
            continue
        room = progress.best - 1 - tree.cost[depth + 1]
        if room >= 0 and tree.left[depth + 1] == 0:
            progress.best = tree.cost[depth + 1]
            copy(tree.prefix, tree.best)
        elif room >= 0:
            promising, updates = _bound(tree, bounds, depth + 1, room)
            progress.depth += promising
            work += updates
    return work


def search_prefixes(scc: Component, root: ProximalMethod, items: Ints) -> Reports[None]:
    """Look for an order better than the component's best, until there can be none."""
    yield Report("prefixes", 1)  # This gives the solver its cue to compile the kernels.
    size = scc.size
    prefix, won, best = np.zeros((3, size), np.int64)
    cost, next_item = np.zeros((2, size + 1), np.int64)
    tree = _Tree(
        root.relaxation.net,
        ancestors=bitsets.packed(root.relaxation.above.T).view(np.uint64).reshape(-1),
        progress=records(1, "depth", "best", "nodes"),
        prefix=prefix,
        won=won,
        best=best,
        left=np.full(size + 1, 2**size - 1, np.uint64),
        cost=cost,
        next_item=next_item,
        carried=np.zeros((size + 1, size), np.int64),
        items=np.zeros(size + 1, np.uint64),
        memos=np.zeros(1 << min(size, _MAX_TABLE_BITS), _MEMO),
    )
    bounds, progress = new_prefix_bounds(root), tree.progress[0]
    while progress["depth"] >= 0:
        progress["best"], progress["nodes"] = scc.cost, 0
        work = _walk(tree, bounds)
        scc.nodes += int(progress["nodes"])
        if progress["best"] < scc.cost:
            scc.offer(items[tree.best])
        if progress["depth"] < 0:
            scc.raise_bound(scc.cost)
        yield Report("prefixes", 30 + work // _UPDATES_PER_WORK)
