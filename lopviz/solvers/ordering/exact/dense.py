"""The proof for a dense component, in the way that suits its size and its gap."""

import numpy as np

from lopviz.problems.arrays import Ints, positions_of
from lopviz.solvers.ordering.exact.component import Component, DenseComponent
from lopviz.solvers.ordering.exact.dominance import ReducedMatrix, reduce_matrix
from lopviz.solvers.ordering.exact.ladder_search import LadderSearch
from lopviz.solvers.ordering.exact.pair_search import PairSearch
from lopviz.solvers.ordering.exact.prefix_search import MAX_PREFIX_ITEMS, search_prefixes
from lopviz.solvers.ordering.exact.subproblem import Report, Reports, reported
from lopviz.solvers.ordering.exact.triangle_packing import TrianglePacking
from lopviz.solvers.ordering.lagrangian.proximal import ProximalMethod
from lopviz.solvers.ordering.lagrangian.relaxation import MAX_ITEMS, Relaxation

_MAX_PEGGED_ITEMS = 350
"""Up to here the relaxation comes before the reductions, so that there are pegged pairs to show."""
_MAX_REDUCED_ITEMS, _MAX_UPSETS, _MAX_FREE_PAIRS = 3_000, 100_000, 1_500_000
_FEW_UPSETS, _FIRST_PACKINGS = 20_000, 8
"""With more upsets the program is slow to start, so some rounds of packing give a first bound."""
_WIDE_GAP = 1.0
"""In mean arc weights."""
_BLURRED_WEIGHT, _MAX_BLURRED_ITEMS = 1e6, 30
"""Past this mean weight HiGHS cannot tell near ties apart. Prefixes are compared in integers."""
MAX_BRANCHED_PAIRS = 5_000
"""Up to here branching closes a gap sooner than cuts do."""
_NARROW_GAP, _MAX_NARROWLY_BRANCHED = 4.0, 15_000
"""It does so up to more pairs if the gap is within so many mean weights."""
_MAX_PROGRAM_PAIRS = 2_000
_QUICK_PROGRAM_PAIRS = 300
"""With more free pairs than this, sweeps bound a case many times faster than pivots do."""
_MAX_ROUNDS = 400
_MAX_MOVES = 30
_ROUNDS_PER_REPAIR = 4
_LEVEL_ROUNDS, _LEVEL_SHARE = 8, 0.02
"""The bound has levelled off when that many rounds close less than that share of the gap."""


def prove_dense(scc: Component, *, prefer_program: bool = False) -> Reports[None]:
    """Raise a component's bound until it meets the cost.

    With `prefer_program`, HiGHS takes over from the relaxation as soon as it can keep steps short.
    """
    blurred = scc.mean_weight > _BLURRED_WEIGHT
    if scc.size > (MAX_ITEMS if prefer_program or blurred else _MAX_PEGGED_ITEMS):
        yield from _prove_large(scc)
        return
    items = scc.order
    root = ProximalMethod(Relaxation(scc.matrix(items)))
    root.relaxation.solve()
    scc.relaxation = root.relaxation, items
    yield from _ascend(scc, root, items)
    if scc.proven:
        return
    gap = (scc.cost - scc.bound) / scc.mean_weight
    tangled = gap > _WIDE_GAP or (blurred and scc.size <= _MAX_BLURRED_ITEMS)
    most_branched = _MAX_NARROWLY_BRANCHED if gap <= _NARROW_GAP else MAX_BRANCHED_PAIRS
    if prefer_program:
        yield from PairSearch(scc, root, items, _MAX_PROGRAM_PAIRS).run()
    elif tangled and scc.size <= MAX_PREFIX_ITEMS:
        yield from search_prefixes(scc, root, items)
    elif blurred or len(root.relaxation.free_pairs()) <= most_branched:
        yield from PairSearch(scc, root, items, _QUICK_PROGRAM_PAIRS).run()
    else:
        yield from _branch_and_cut(scc)


def _branch_and_cut(scc: Component) -> Reports[None]:
    """Reduce the matrix, and prove it unless too many pairs stay free."""
    order = scc.order
    matrix: ReducedMatrix = yield from reported("split", reduce_matrix(scc.matrix(order), order))
    scc.arcs_left = matrix.arcs_left
    if np.count_nonzero(np.triu(~matrix.fixed, 1)) <= _MAX_FREE_PAIRS:
        scc.within_reach = True
        yield from LadderSearch(scc, matrix).run()


def _prove_large(scc: Component) -> Reports[None]:
    """Pack triangles while the order has many upsets, and for ever if no program fits."""
    net = scc.net if isinstance(scc, DenseComponent) else scc.matrix()
    packing = TrianglePacking(net, scc.order)
    if _upsets(net, scc.order) > _FEW_UPSETS:
        for _ in range(_FIRST_PACKINGS):
            yield from _pack(scc, packing)
    if scc.size <= _MAX_REDUCED_ITEMS:
        while not scc.proven and _upsets(net, scc.order) > _MAX_UPSETS:
            yield from _pack(scc, packing)
        yield from _branch_and_cut(scc)
    while not scc.proven:
        yield from _pack(scc, packing)


def _pack(scc: Component, packing: TrianglePacking) -> Reports[None]:
    scc.within_reach = False
    for work in packing.run_round():
        scc.raise_bound(packing.bound)
        yield Report("multipliers", work)


def _upsets(net: Ints, order: Ints) -> int:
    positions = positions_of(order)
    return int(np.count_nonzero((net > 0) & (positions[:, None] > positions)))


def _ascend(scc: Component, proximal: ProximalMethod, items: Ints) -> Reports[None]:
    """Run rounds until the bound meets the cost or levels off."""
    relaxation, values = proximal.relaxation, [0.0]
    for done in range(1, _MAX_ROUNDS + 1):
        # At first the pool matters more than the multipliers, so rounds are short.
        for work in proximal.run_round(min(3 + done, _MAX_MOVES)):
            # The last unit waits for the pegging below, which would otherwise never be on show.
            scc.raise_bound(min(relaxation.bound, scc.cost - 1))
            scc.pool, scc.step_size = len(relaxation.keys), proximal.step_size
            yield Report("multipliers", work)
        if done % _ROUNDS_PER_REPAIR == 0 or relaxation.bound >= scc.cost:
            scc.offer_near(proximal.centre, relaxation.net, items)
            if scc.cost - relaxation.value < np.abs(relaxation.reduced).max():
                yield from reported("peg", relaxation.peg(scc.cost + scc.tie_margin))
        scc.raise_bound(relaxation.bound)
        values.append(max(relaxation.value, values[-1]))
        rise = values[-1] - values[max(0, done - _LEVEL_ROUNDS)]
        level = done > 2 * _LEVEL_ROUNDS and rise < _LEVEL_SHARE * (scc.cost - values[-1])
        if scc.proven or level:
            return
