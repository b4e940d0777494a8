import csv
import tracemalloc

import networkx as nx
import pytest

import lopviz
from lopviz.solvers.ordering.exact import proof, sparse_proof


def random_graph(seed):
    return nx.relabel_nodes(nx.gnm_random_graph(200, 520, seed=seed, directed=True), str)


@pytest.mark.parametrize(
    ("module", "limit"),
    [
        (sparse_proof, "_MAX_REDUCED_ARCS"),
        (sparse_proof, "_MAX_PROGRAM_ARCS"),
        (sparse_proof, "_MAX_FRACTIONAL"),
        (sparse_proof, "_MAX_PROMPT_ARCS"),
    ],
)
def test_a_component_beyond_a_limit_still_gets_a_close_bound(module, limit, monkeypatch):
    graph = random_graph(0)
    known = lopviz.rank(graph, solver="exact")
    monkeypatch.setattr(module, limit, 0)
    bound = lopviz.rank(graph, solver="exact", steps=30).lower_bound
    assert known.optimal and 0.85 * known.cost <= bound <= known.cost


def test_a_proof_that_never_ends_keeps_no_component_waiting(monkeypatch):
    monkeypatch.setattr(proof, "_MAX_ACTIVE", 1)
    monkeypatch.setattr(sparse_proof, "_MAX_PROGRAM_ARCS", 0)
    graph = nx.gnm_random_graph(200, 1000, seed=0, directed=True)
    one, two = (
        lopviz.rank(nx.relabel_nodes(data, str), solver="exact", steps=steps)
        for data, steps in ((graph, 20), (nx.disjoint_union(graph, graph), 80))
    )
    assert not one.optimal and two.lower_bound > 1.9 * one.lower_bound


@pytest.mark.parametrize("name", ["de_Bruijn_n_100_d_3", "de_Bruijn_n_100_d_4"])
def test_the_bound_comes_close_to_a_published_optimum(shared, name):
    rows = csv.DictReader((shared / "hard" / "reference.csv").read_text().splitlines())
    (row,) = (row for row in rows if name in row["file"])
    problem = lopviz.read(shared / "hard" / row["file"])
    optimum, bound = (
        int(row["best_known"]),
        lopviz.rank(problem, solver="exact", steps=40).lower_bound,
    )
    assert row["proven"] == "1" and optimum - 3 <= bound <= optimum


def test_forcing_triangles_on_a_large_sparse_graph_builds_no_matrix():
    ring = nx.relabel_nodes(nx.cycle_graph(4_000, nx.DiGraph), str)
    forced = {"solver": "exact", "parameters": {"formulation": "triangles"}}
    lopviz.rank(ring, steps=1, **forced)  # Loading the kernels is not to be measured.
    tracemalloc.start()
    try:
        result = lopviz.rank(ring, steps=50, **forced)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert result.optimal and result.cost == 1 and peak < 2 * len(ring) ** 2
