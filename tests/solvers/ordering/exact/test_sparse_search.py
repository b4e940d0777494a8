import networkx as nx
import numpy as np
import pytest

import lopviz
from lopviz.solvers.ordering.exact import base, reduced


def random_graph(size, arcs, seed, heaviest=1):
    graph = nx.gnm_random_graph(size, arcs, seed=seed, directed=True)
    weights = np.random.default_rng(seed).integers(1, heaviest + 1, arcs).tolist()
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    return nx.relabel_nodes(graph, str)


@pytest.mark.parametrize(("steps", "heaviest"), [(40, 1), (60, 9), (150, 1)])
def test_no_cut_arc_can_be_put_back(monkeypatch, steps, heaviest):
    if steps > 40:
        monkeypatch.setattr(reduced, "_MANY_CUT", 0)
    graph = random_graph(600, 1500, steps, heaviest)
    result = lopviz.rank(graph, steps=steps)
    place = {name: index for index, name in enumerate(result.order)}
    cut = [(tail, head) for tail, head in graph.edges if place[tail] > place[head]]
    kept = nx.restricted_view(graph, [], cut)
    assert sum(graph.edges[arc]["weight"] for arc in cut) == result.cost
    assert all(nx.has_path(kept, head, tail) for tail, head in cut)
    removed, left = result.details["arcs_removed"], result.details["arcs_left"]
    assert removed > 0 < left and removed + left <= 1500


def test_a_run_is_the_same_on_any_threads_and_in_the_background(monkeypatch):
    graph = random_graph(1500, 9000, 1)
    alone = lopviz.rank(graph, steps=50, threads=1)
    monkeypatch.setattr(base, "_MAX_SLICED_ARCS", 0)
    helped = lopviz.rank(graph, steps=50, threads=2)
    assert (helped.order, helped.lower_bound) == (alone.order, alone.lower_bound)
