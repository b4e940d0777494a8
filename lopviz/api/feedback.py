"""Making a graph acyclic by dropping the edges that a ranking of its vertices contradicts."""

from dataclasses import replace

import numpy as np

from lopviz.api.running import Proceed, Request, solve
from lopviz.errors import LimitError
from lopviz.problems.arcs import Arcs
from lopviz.problems.arrays import Bools, Ints, frozen, positions_of
from lopviz.problems.comparisons import Weights
from lopviz.problems.digraph import Digraph
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering import SOLVERS

Edge = tuple[str, str, float]
"""The names of an edge's tail and head, and its weight."""

_MAX_COMPONENT = 10_000
_STEPS_PER_VERTEX = 200


def without_cycles(
    graph: Digraph, proceed: Proceed | None = None
) -> tuple[Digraph, tuple[Edge, ...]]:
    """Drop the lightest feedback arcs that the ranking solver finds. Give the rest, and those.

    Each strongly connected component is ranked alone, for a fixed number of steps of a solver that
    reads no clock, so a graph always loses the same edges.
    """
    dropped = graph.tails == graph.heads
    for edges in _edges_by_component(graph):
        dropped[edges] = _contradicted(graph, edges, proceed)
    tails, heads, weights = graph.tails, graph.heads, graph.edge_weights
    arcs = tuple(
        (graph.names[tails[edge]], graph.names[heads[edge]], float(weights[edge]))
        for edge in np.flatnonzero(dropped)
    )
    rest = replace(
        graph,
        tails=frozen(tails[~dropped]),
        heads=frozen(heads[~dropped]),
        edge_weights=frozen(weights[~dropped]),
    )
    return rest, arcs


def _edges_by_component(graph: Digraph) -> list[Ints]:
    import networkx as nx

    linked: nx.DiGraph[int] = nx.DiGraph()
    linked.add_edges_from(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
    component = np.zeros(len(graph.names), np.int64)
    for members in nx.strongly_connected_components(linked):
        if len(members) > _MAX_COMPONENT:
            raise LimitError(
                f"{len(members):,} vertices lie on cycles with one another, and at most "
                f"{_MAX_COMPONENT:,} can be ranked: remove the cycles from the graph"
            )
        component[list(members)] = min(members)
    at_tail = component[graph.tails]
    inner = np.flatnonzero((at_tail == component[graph.heads]) & (graph.tails != graph.heads))
    inner = inner[np.argsort(at_tail[inner], kind="stable")]
    return np.split(inner, np.flatnonzero(np.diff(at_tail[inner])) + 1) if len(inner) else []


def _contradicted(graph: Digraph, edges: Ints, proceed: Proceed | None) -> Bools:
    members, ends = np.unique([graph.tails[edges], graph.heads[edges]], return_inverse=True)
    tails, heads = ends.reshape(2, -1)
    names = tuple(graph.names[member] for member in members)
    weights = np.maximum(graph.edge_weights[edges], 0)
    problem = RankingProblem.of(Weights(names, Arcs.summed(len(names), tails, heads, weights)))
    request = Request("iterated-descent", steps=_STEPS_PER_VERTEX * len(names))
    positions = positions_of(solve(SOLVERS, problem, request, None, proceed)[0].best)
    return positions[tails] > positions[heads]
