"""Splitting a graph into its strong components, and putting their orders together again."""

from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.solvers.ordering.exact.component import Component, Report, Reports
from lopviz.solvers.ordering.graph import Graph

_COMPONENTS_PER_SLICE = 200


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
    """Find the strong components."""
    components = []
    for items, own in graph.groups(graph.components):
        components.append(Component(items, own))
        if len(components) % _COMPONENTS_PER_SLICE == 0:
            yield Report("split", 30 * _COMPONENTS_PER_SLICE)
    return Decomposition(graph.components, components)
