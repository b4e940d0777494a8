from itertools import product

import networkx as nx
import numpy as np
import pytest

from lopviz.solvers.ordering.graph import Graph
from lopviz.solvers.ordering.sparse import line_graph as line_graphs
from lopviz.solvers.ordering.sparse.insertion import made_minimal
from lopviz.solvers.ordering.sparse.line_graph import VertexGraph, line_graph
from lopviz.solvers.ordering.sparse.reductions import GONE, reduce
from tests.solvers.ordering.proof_cases import finished, least_by_subsets


def linked(graph):
    return nx.DiGraph(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))


def is_acyclic(graph):
    return nx.is_directed_acyclic_graph(linked(graph))


def least_cut(graph):
    """Branch on the vertices of a cycle, with no reduction."""
    best = [np.inf, None]

    def branch(rest, cut, spared):
        cost = graph.weights[cut].sum()
        if cost < best[0]:
            cycle = min(nx.simple_cycles(rest, length_bound=3), key=len, default=None)
            if cycle is None and nx.is_directed_acyclic_graph(rest):
                best[:] = cost, cut
                return
            for vertex in cycle or [tail for tail, _ in nx.find_cycle(rest)]:
                if graph.cuttable[vertex] and vertex not in spared:
                    branch(
                        nx.DiGraph(nx.restricted_view(rest, [vertex], [])), [*cut, vertex], spared
                    )
                    spared = spared | {vertex}

    branch(linked(graph), [], set())
    return best


def random_vertices(seed, size=9):
    rng = np.random.default_rng(seed)
    edges = rng.random((size, size)) < rng.uniform(0.15, 0.4)
    edges |= edges.T & (rng.random((size, size)) < rng.choice([0, 0.3, 0.8]))
    np.fill_diagonal(edges, False)
    return VertexGraph.of(rng.integers(1, rng.choice([2, 4, 50]), size), *edges.nonzero())


def lifted(graph, reduction, cut_in_rest):
    cut = np.zeros(graph.size, bool)
    cut[reduction.cut] = cut[reduction.origins[cut_in_rest]] = True
    return cut


def test_the_reductions_keep_the_least_weight_of_a_vertex_set():
    left = []
    for seed in range(80):
        graph = random_vertices(seed)
        reduction = finished(reduce(graph))
        cut = lifted(graph, reduction, least_cut(reduction.rest)[1])
        assert is_acyclic(graph.without(cut)), seed
        assert graph.weights[cut].sum() == least_cut(graph)[0], seed
        left.append(reduction.rest.size)
    assert min(left) == 0 < max(left)


@pytest.mark.parametrize("spread", [0, 1, 16])
def test_arcs_with_two_cycles_parallels_and_hubs_keep_their_least_cost(monkeypatch, spread):
    monkeypatch.setattr(line_graphs, "_SPREADS", (spread,))
    for seed in range(6):
        rng, size = np.random.default_rng(seed), 6
        tails = np.append(rng.integers(0, size, 10), [0, 0, 0, 1, 2, 3])
        heads = np.append((tails[:10] + rng.integers(1, size, 10)) % size, [3, 4, 5, 0, 0, 0])
        arcs = Graph.of(size, tails, heads, rng.integers(1, 2 + seed % 3 * 4, len(tails)))
        matrix = np.zeros((size, size), int)
        np.add.at(matrix, (arcs.tails, arcs.heads), arcs.weights)
        graph = line_graph(arcs)
        reduction = finished(reduce(graph))
        cut = lifted(graph, reduction, least_cut(reduction.rest)[1])
        assert is_acyclic(arcs.only(~cut[: len(tails)]))
        assert graph.weights[cut].sum() == least_by_subsets(matrix)


def test_a_set_carries_over_to_the_rest_and_comes_back_minimal():
    for seed, size in product(range(25), (12, 40)):
        rng = np.random.default_rng(seed)
        tails, heads = np.unique(rng.integers(0, size, (2, (2 + seed % 2) * size)), axis=1)
        graph = VertexGraph.of(rng.integers(1, 2 + seed % 3, size), tails, heads)
        reduction = finished(reduce(graph))
        loopless = graph.only(tails != heads)
        given = finished(made_minimal(loopless, graph.cuttable, rng.random(size)))
        given[tails[tails == heads]] = True
        leaders = reduction.leaders[given]
        start = np.isin(np.arange(reduction.rest.size), leaders[leaders != GONE])
        assert is_acyclic(reduction.rest.without(start))
        cut = lifted(graph, reduction, finished(made_minimal(reduction.rest, start)))
        assert is_acyclic(graph.without(cut))
        for vertex in np.flatnonzero(cut):
            assert not is_acyclic(graph.without(cut & (np.arange(size) != vertex)))
