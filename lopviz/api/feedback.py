"""Making a graph acyclic by dropping the edges that a ranking of its vertices contradicts."""

import math
from dataclasses import replace
from typing import cast

import numpy as np

from lopviz.api.running import Proceed, Request, solve
from lopviz.problems.arcs import Arcs
from lopviz.problems.arrays import Bools, Floats, Ints, frozen, positions_of
from lopviz.problems.comparisons import Weights
from lopviz.problems.dag import Dag
from lopviz.problems.digraph import Digraph
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering import SOLVERS
from lopviz.words import counted, listed, number

Edge = tuple[str, str, float]
"""The ids of an edge's tail and head, and its weight."""

_STEPS = 1000
_NAMED_EDGES = 3
_NAME_LENGTH = 30


def without_cycles(
    graph: Digraph, proceed: Proceed | None = None
) -> tuple[Digraph, tuple[Edge, ...]]:
    """Drop the lightest feedback arcs that the ranking solver finds. Give the rest, and those.

    The solver stops at a proof or after a fixed number of steps, and reads no clock, so a graph
    always loses the same edges. None of them could be put back without closing a cycle.
    """
    dropped = graph.tails == graph.heads
    if (edges := _on_cycles(graph) & ~dropped).any():
        dropped[edges] = _contradicted(graph, edges, proceed)
    tails, heads, weights = graph.tails, graph.heads, graph.edge_weights
    arcs = tuple(
        (graph.ids[tails[edge]], graph.ids[heads[edge]], float(weights[edge]))
        for edge in np.flatnonzero(dropped)
    )
    rest = replace(
        graph,
        tails=frozen(tails[~dropped]),
        heads=frozen(heads[~dropped]),
        edge_weights=frozen(weights[~dropped]),
    )
    return rest, arcs


def dropped_text(dropped: tuple[Edge, ...], graph: Digraph | Dag) -> str:
    """Tell in a sentence which edges were dropped."""
    names = dict(zip(graph.ids, graph.names, strict=True))
    first = [(names[tail], names[head]) for tail, head, _ in dropped[:_NAMED_EDGES]]
    named = [f"{tail[:_NAME_LENGTH]} → {head[:_NAME_LENGTH]}" for tail, head in first]
    more = [f"{number(len(dropped) - len(named))} more"] if len(dropped) > len(named) else []
    return (
        f"Dropped {counted(len(dropped), 'edge')} to break cycles, weighing "
        f"{number(sum(weight for *_, weight in dropped))} in all: {listed([*named, *more], 'and')}."
    )


def _on_cycles(graph: Digraph) -> Bools:
    import networkx as nx

    linked: nx.DiGraph[int] = nx.DiGraph()
    linked.add_edges_from(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
    component = np.zeros(len(graph.names), np.int64)
    for index, members in enumerate(nx.strongly_connected_components(linked)):
        component[list(members)] = index
    return np.equal(component[graph.tails], component[graph.heads])


def _contradicted(graph: Digraph, edges: Bools, proceed: Proceed | None) -> Bools:
    members, ends = np.unique([graph.tails[edges], graph.heads[edges]], return_inverse=True)
    tails, heads = ends.reshape(2, -1)
    names = tuple(graph.ids[member] for member in members)
    arcs = Arcs.summed(len(names), tails, heads, _none_free(graph.edge_weights[edges]))
    problem = RankingProblem.of(Weights(names, arcs))
    found = solve(SOLVERS, problem, Request(steps=_STEPS), None, proceed)[0]
    positions = positions_of(_minimal(tails, heads, graph.edge_weights[edges], found.best))
    return positions[tails] > positions[heads]


def _minimal(tails: Ints, heads: Ints, weights: Floats, order: Ints) -> Ints:
    """Put back what can be spared of the edges themselves. The solver may have rounded the
    lightest away, and then even its proof does not see them."""
    from lopviz.solvers.ordering.graph import Graph
    from lopviz.solvers.ordering.sparse.batch_insertion import minimal_order

    ranks = np.unique(weights, return_inverse=True)[1]
    slices = minimal_order(Graph.of(len(order), tails, heads, ranks), order)
    while True:
        try:
            next(slices)
        except StopIteration as end:
            return cast(Ints, end.value)


def _none_free(weights: Floats) -> Floats:
    """Give edges of weight 0 a token weight, since they too order their ends and should stay."""
    paid = weights > 0
    share = weights[paid].min(initial=1) / (np.count_nonzero(~paid) + 1)
    return np.where(paid, weights, 2.0 ** (math.frexp(share)[1] - 1))
