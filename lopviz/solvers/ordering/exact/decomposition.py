"""Splitting a graph into its strong components, and putting their orders together again."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.solvers.ordering.exact.component import Component, DenseComponent
from lopviz.solvers.ordering.exact.subproblem import Report, Reports
from lopviz.solvers.ordering.graph import Graph, matrix_components
from lopviz.solvers.ordering.lagrangian.repair import improved
from lopviz.solvers.ordering.net import is_dense

_WORK_PER_SLICE = 6_000
_DENSE_DEGREE = 7
"""With fewer arcs an item, a component is searched by its arcs however small it is."""
_MAX_DESCENT_ITEMS = 1_500


class Decomposition(NamedTuple):
    """A graph's strong components. Its least cost is the sum of theirs."""

    labels: Ints
    components: list[Component]
    """Smallest first."""

    def order(self) -> Ints:
        """Put the components' best orders together."""
        places = np.zeros(len(self.labels), np.int64)
        for scc in self.components:
            places[scc.items[scc.order]] = np.arange(scc.size)
        return np.argsort(self.labels * len(places) + places)


def decompose(graph: Graph) -> Reports[Decomposition]:
    """Find the strong components of a graph."""
    components = (
        _dense_component(items, own.matrix())
        if _is_dense(own.size, len(own.tails))
        else Component(items, own)
        for items, own in graph.groups(graph.components)
    )
    return _collected(graph.components, components)


def decompose_matrix(net: Ints) -> Reports[Decomposition]:
    """Find the strong components of a matrix w − wᵀ, without listing its arcs."""
    labels = matrix_components(net > 0)
    sizes = np.bincount(labels)
    by_size = np.argsort(sizes, kind="stable")[np.count_nonzero(sizes < 2) :]
    groups = (np.flatnonzero(labels == label) for label in by_size)
    return (yield from _collected(labels, (_component_in(net, items) for items in groups)))


def _collected(labels: Ints, components: Iterable[Component]) -> Reports[Decomposition]:
    collected, work = [], 0
    for scc in components:
        collected.append(scc)
        work += 30 + scc.arcs // 20
        if work >= _WORK_PER_SLICE:
            yield Report("split", work)
            work = 0
    return Decomposition(labels, collected)


def _is_dense(size: int, arcs: int) -> bool:
    return is_dense(size, arcs) and arcs >= _DENSE_DEGREE * size


def _component_in(net: Ints, items: Ints) -> Component:
    own = net if len(items) == len(net) else net[items].take(items, axis=1)
    if _is_dense(len(items), int(np.count_nonzero(own)) // 2):
        return _dense_component(items, own)
    return Component(items, Graph.of_matrix(own))


def _dense_component(items: Ints, net: Ints) -> DenseComponent:
    """Build a component, and offer it the order by wins less losses, improved by single moves."""
    scc = DenseComponent(items, net)
    order = np.argsort(-np.sign(scc.net).sum(axis=1), kind="stable")
    if scc.size > _MAX_DESCENT_ITEMS:
        scc.offer(order)
    else:
        better, cost, scc.evaluations = improved(scc.matrix(), order, scc.size)
        scc.offer(better, cost)
    return scc
