import networkx as nx
import numpy as np
import pytest

from lopviz.problems.arrays import positions_of
from lopviz.solvers.ordering.graph import Graph
from lopviz.solvers.ordering.sparse import batch_insertion
from lopviz.solvers.ordering.sparse.batch_insertion import minimal_order, put_back_in_batches
from lopviz.solvers.ordering.sparse.topological import SortedArcs
from tests.solvers.ordering.proof_cases import finished


def random_graph(size, degree, seed):
    rng = np.random.default_rng(seed)
    tails, heads = np.unique(rng.integers(0, size, (2, degree * size)), axis=1)
    return Graph.of(size, tails, heads, rng.integers(1, 9, len(tails))).only(tails != heads)


def linked(graph):
    arcs = nx.empty_graph(graph.size, nx.DiGraph)
    arcs.add_edges_from(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
    return arcs


@pytest.mark.parametrize("tails", [1, 7, 100, 2_048])
def test_each_upset_that_is_left_closes_a_cycle(monkeypatch, tails):
    monkeypatch.setattr(batch_insertion, "_TAILS", tails)
    for seed in range(6):
        graph = random_graph(250, 1 + seed, seed)
        start = np.random.default_rng(seed).permutation(graph.size)
        before = graph.upsets_at(positions_of(start))
        order = finished(minimal_order(graph, start))
        upsets = graph.upsets_at(positions_of(order))
        kept, ends = linked(graph.only(~upsets)), linked(graph.only(upsets)).edges
        assert sorted(order) == list(range(graph.size)) and not (upsets & ~before).any()
        assert all(nx.has_path(kept, head, tail) for tail, head in ends)


def test_one_batch_decides_as_a_search_for_each_arc_would():
    for seed in range(5):
        graph = random_graph(150, 3, seed)
        graph = Graph(graph.size, graph.tails, graph.heads, np.arange(len(graph.tails), 0, -1))
        cut = graph.tails > graph.heads
        tried, expected, kept = np.flatnonzero(cut)[::2], cut.copy(), linked(graph.only(~cut))
        for arc in tried:
            if not nx.has_path(kept, graph.heads[arc], graph.tails[arc]):
                kept.add_edge(graph.tails[arc], graph.heads[arc])
                expected[arc] = False
        assert np.array_equal(finished(put_back_in_batches(graph, cut, tried)), expected)


def test_the_better_record_stands_first_where_the_kept_arcs_allow():
    for seed in range(5):
        graph = random_graph(200, 2, seed)
        cut, record = graph.tails > graph.heads, np.zeros(graph.size)
        np.add.at(record, graph.tails, graph.weights)
        np.subtract.at(record, graph.heads, graph.weights)
        expected = nx.lexicographical_topological_sort(
            linked(graph.only(~cut)), key=(-record).__getitem__
        )
        assert SortedArcs(graph, cut).order.tolist() == list(expected)
