"""The optimal order that the tie rule picks."""

import numpy as np

from lopviz.problems.arrays import Ints, positions_of
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.optima.graph import NetGraph
from lopviz.solvers.ordering.optima.prefixes import Allowance, optimal_prefixes
from lopviz.solvers.ordering.optima.ties import tie_break_order
from lopviz.solvers.ordering.optima.weaving import Group, Weave

_WORK = 30_000_000
_MAX_ITEMS = 5_000
_MAX_ARCS = 500_000
_MAX_COMPONENT = 100


def first_optimal_order(problem: RankingProblem, optimal_order: Ints) -> Ints | None:
    """Give the optimal order that is lexicographically first by `tie_break_order`.

    Give None where that takes more than a fixed amount of work, some tens of milliseconds. The
    search sees only items numbered by the tie rule and the least cost of each strong component.
    So whether it gives up depends neither on the items' numbers nor on the order passed.
    """
    if problem.size > _MAX_ITEMS or len(problem.arcs) > _MAX_ARCS:
        return None
    priority = tie_break_order(problem)
    graph = NetGraph.of(problem, priority)
    if np.bincount(graph.components).max(initial=0) > _MAX_COMPONENT:
        return None
    positions = positions_of(optimal_order)[priority]
    allowance, groups = Allowance(_WORK, np.inf), []
    for items, component in graph.split(graph.components):
        none_pegged = np.zeros((len(items),) * 2, np.bool_)
        ceiling = component.cost(positions[items])
        prefixes = optimal_prefixes(component.matrix(), ceiling, none_pegged, allowance)
        if prefixes is None:
            return None
        groups.append(Group(items, prefixes))
    return priority[Weave(problem.size, groups).first(graph.only(graph.on_no_cycle))]
