"""Rank ranges: exact where the optimal orders can be enumerated, and otherwise what is known."""

from collections.abc import Callable
from functools import partial

import numpy as np

from lopviz.problems.arrays import Ints, positions_of
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.optima.graph import NetGraph
from lopviz.solvers.ordering.optima.optima import Optima
from lopviz.solvers.ordering.optima.prefixes import MAX_ITEMS, Allowance, optimal_prefixes
from lopviz.solvers.ordering.optima.reach import free_range
from lopviz.solvers.ordering.optima.ties import tie_break_order
from lopviz.solvers.ordering.optima.walking import walk
from lopviz.solvers.ordering.optima.weaving import Group, Weave, count_weaves

ALWAYS_EXACT = 22
"""Up to this many items, the enumeration has no budget and needs no proof to start from."""

_WORK = 2_000_000_000
_WORDS = 3_000_000
_ENUMERATING, _LIMITING = 0.6, 0.7
"""The progress at the end of these two stages. The walk takes the rest."""

Progress = Callable[[float], None]


def find_optima(
    problem: RankingProblem, order: Ints, proven: bool, progress: Progress = lambda _: None
) -> Optima:
    """Count the best orders and find each item's range, given the best order that is known.

    `proven` says that this order is optimal. `progress` is called often with the share done, and
    may raise to cancel.
    """
    progress(0.0)
    size, priority = problem.size, tie_break_order(problem)
    numbers = positions_of(priority)
    graph, start = NetGraph.of(problem, priority), numbers[order]
    progress(0.0)
    optimal = problem.units.exact and (proven or size <= ALWAYS_EXACT)
    limits = np.zeros(size, np.int64), np.full(size, size - 1)
    groups, unsolved = _enumerate(graph, start, progress) if optimal else ([], np.arange(size))
    complete = optimal and not len(unsolved)
    if complete:
        seen, count = limits, count_weaves(size, groups)

        def order_at(index: int) -> Ints:
            return priority[Weave(size, groups).at(index)]

        order = order if proven else order_at(0)
    else:
        if optimal:
            settled = graph.only(graph.on_no_cycle)
            limits = free_range(settled, start, partial(progress, _ENUMERATING))
        walked = walk(graph, start, lambda done: progress(_LIMITING + (1 - _LIMITING) * done))
        seen, count = (walked.best, walked.worst), len(walked.orders)

        def order_at(index: int) -> Ints:
            return priority[walked.orders[index]]

    for items, prefixes in groups:
        # The other parts can all go below this one, or all above it.
        for best, worst in (seen, limits):
            best[items], worst[items] = prefixes.best, prefixes.worst + size - len(items)
    progress(1.0)
    ranges = (positions[numbers] for positions in (*seen, *limits))
    return Optima(problem.cost(order), optimal, count, complete, *ranges, order_at)


def _enumerate(graph: NetGraph, order: Ints, progress: Progress) -> tuple[list[Group], Ints]:
    """Solve the unconnected parts, smallest first. Also give the items of one that is too hard."""
    unlimited = graph.size <= ALWAYS_EXACT
    allowance = Allowance(np.inf, np.inf) if unlimited else Allowance(_WORK, _WORDS)
    groups, positions, done = list[Group](), positions_of(order), 0
    for items, part in graph.split(graph.both_ways.components):
        if part.size > MAX_ITEMS:
            return groups, items
        allowance.report = partial(_report, progress, done / graph.size, part.size / graph.size)
        pegged = np.zeros((part.size,) * 2, np.bool_)
        pegged[part.tails, part.heads] = part.on_no_cycle
        prefixes = optimal_prefixes(part.matrix(), part.cost(positions[items]), pegged, allowance)
        if prefixes is None:
            return groups, items
        groups.append(Group(items, prefixes))
        done += part.size
    return groups, order[:0]


def _report(progress: Progress, before: float, share: float, done: float) -> None:
    progress(_ENUMERATING * (before + share * done))
