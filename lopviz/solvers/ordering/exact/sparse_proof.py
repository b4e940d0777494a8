"""The proof for a sparse component: reduce it, and then prove its cores by turns.

Packing cycles gives a bound at any size. Branch and cut takes over where the packing shows the
program to be within reach of the simplex method. If its cuts then prove weak, branching on packings
gets most of the work.
"""

from collections import deque
from collections.abc import Iterator

import numpy as np

from lopviz.problems.arrays import positions_of
from lopviz.solvers.ordering.exact.branch_and_cut import BranchAndCut
from lopviz.solvers.ordering.exact.component import Component
from lopviz.solvers.ordering.exact.cycle_model import CycleModel
from lopviz.solvers.ordering.exact.packing_search import PackingSearch
from lopviz.solvers.ordering.exact.reduced import Core, Reduced, Slices, reduced
from lopviz.solvers.ordering.exact.subproblem import Report, Reports, Subproblem, reported
from lopviz.solvers.ordering.sparse.packing import Packing
from lopviz.solvers.ordering.sparse.short_cycles import VIOLATION, Network

_MAX_REDUCED_ARCS = 2_000_000
"""Beyond this the line graph and the searches for cycles would take minutes."""
_MANY_UPSETS, _RANDOM_SHARE = 40_000, 0.15
"""A graph with more cut than both of these looks random: the reductions remove next to nothing."""
_MAX_PROMPT_ARCS, _REDUCING_PER_PACKING = 200_000, 3
"""Beyond this the reductions take seconds, so the component is packed as it is meanwhile."""
_FIRST_TURN = 50_000
_MIN_PASSES, _LEVEL = 3, 0.003
"""A packing has levelled off once the last third of its rounds has added under this share."""
_MAX_PROGRAM_ARCS = 100_000
_MAX_FRACTIONAL = 2_500
"""Past this, one factorisation outlasts a step, and branching has no hope of closing the gap."""
_MAX_SEARCHED_ARCS = 5_000
"""Past this, one node of the search over packings outlasts a step."""
_WEAK_CUTS = 0.5
"""Cuts are weak if they close less than this share of the gap at the root."""
_CUTTING_TURN, _PACKING_TURN = 30_000, 300_000


def prove_sparse(scc: Component) -> Reports[None]:
    """Raise a component's bound for as long as it is below the cost."""
    meanwhile = _pack_items(scc)
    if _is_worth_reducing(scc):
        for report in reported("split", reduce_component(scc)):
            yield report
            if scc.arcs > _MAX_PROMPT_ARCS and not scc.proven:
                yield from _for_a_while(meanwhile, report.work // _REDUCING_PER_PACKING)
    if scc.reduced is None:
        scc.within_reach = False
        yield from meanwhile
    else:
        meanwhile.close()
        yield from _prove_cores(scc, scc.reduced)


def _is_worth_reducing(scc: Component) -> bool:
    upsets = int(np.count_nonzero(scc.graph.upsets_at(positions_of(scc.order))))
    return scc.arcs <= _MAX_REDUCED_ARCS and upsets <= max(_MANY_UPSETS, _RANDOM_SHARE * scc.arcs)


def reduce_component(scc: Component) -> Slices:
    """Give a component its cores, which start from its best order."""
    scc.reducing = True
    cores = yield from reduced(scc.graph)
    yield from cores.offer(scc.order)
    scc.reduced, scc.reducing = cores, False
    scc.arcs_left = sum(core.arcs for core in cores.cores)
    yield scc.lift()


def _for_a_while(reports: Iterator[Report], work: int) -> Reports[None]:
    while work > 0 and (report := next(reports, None)) is not None:
        work -= report.work
        yield report


def _pack_items(scc: Component) -> Reports[None]:
    graph, upsets = scc.graph, scc.graph.upsets_at(positions_of(scc.order))
    yield from _packed(scc, Packing(Network.of_items(graph), graph.weights, upsets))


def _packed(part: Subproblem, packing: Packing) -> Reports[None]:
    """Raise a bound by a packing, until it meets the cost."""
    for work in packing.run():
        part.raise_bound(packing.bound)
        part.pool = packing.pool.cycles.size
        yield Report("multipliers", work)
        if part.proven:
            return


def _prove_cores(scc: Component, reduction: Reduced) -> Reports[None]:
    """Take the cores by turns. One that is new gets a longer turn, which proves most small ones."""
    cores = reduction.cores
    queued = deque((_prove_core(core), _FIRST_TURN) for core in cores)
    while queued and not scc.proven:
        reports, turn = queued.popleft()
        for report in reports:
            # A search has found a better order. In a large graph, it passes that to the cores.
            if scc.cost < reduction.cost and scc.arcs <= _MAX_PROMPT_ARCS:
                yield from reported("split", reduction.offer(scc.order))
            yield Report(report.phase, report.work + _add_up(scc, reduction))
            turn -= report.work
            if turn <= 0 or scc.proven:
                queued.append((reports, 0))  # From now on, one slice a turn.
                break
    yield Report("split", 10 + _add_up(scc, reduction))


def _add_up(scc: Component, reduction: Reduced) -> int:
    """Give a component what its cores have come to. Give the work done."""
    cores, work = reduction.cores, scc.lift()
    scc.nodes, scc.pool = sum(core.nodes for core in cores), sum(core.pool for core in cores)
    scc.within_reach = all(core.within_reach for core in reduction.open_cores())
    return work


def _prove_core(core: Core) -> Reports[None]:
    network = Network.of_vertices(core.graph)
    packing = Packing(network, core.graph.weights, core.cut)
    reports = _packed(core, packing)
    yield Report("split", 200 + core.graph.size)
    for report in reports:
        yield report
        if _has_levelled_off(packing):
            break
    fractional = np.count_nonzero(np.abs(packing.pool.lengths - 0.5) < 0.5 - VIOLATION)
    if not core.proven and core.arcs <= _MAX_PROGRAM_ARCS and fractional <= _MAX_FRACTIONAL:
        yield from _branch(core, network, packing)
    core.within_reach = False
    yield from reports


def _has_levelled_off(packing: Packing) -> bool:
    values = packing.values
    if packing.passes < _MIN_PASSES:
        return False
    return values[-1] - values[2 * len(values) // 3 - 1] < _LEVEL * values[-1]


def _branch(core: Core, network: Network, packing: Packing) -> Reports[None]:
    """Branch and cut always has a turn, since only it is exact enough for huge weights."""
    model, uncut = CycleModel(core, network, packing.pool.cycles), packing.values[-1]
    cutting, root = _branch_and_cut(core, model), uncut
    for report in cutting:
        yield report
        if core.nodes:
            break
        root = model.program.fixed_cost + model.program.value
    if core.arcs <= _MAX_SEARCHED_ARCS and root - uncut < _WEAK_CUTS * (core.cost - 1 - uncut):
        searching = PackingSearch(core, network, packing.pool).run()
        while not core.proven:
            yield from _for_a_while(cutting, _CUTTING_TURN)
            yield from _for_a_while(searching, _PACKING_TURN)
    yield from cutting


def _branch_and_cut(core: Core, model: CycleModel) -> Reports[None]:
    for report in BranchAndCut(core, model.program, model, core.cost).run():
        yield report
        if core.proven or model.program.most_fractional > _MAX_FRACTIONAL:
            return
