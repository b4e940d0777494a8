import math
import threading

import networkx as nx
import numpy as np
import pytest

import lopviz
from lopviz.solvers.ordering.exact import base, reduced, sparse_proof, sparse_search
from lopviz.solvers.ordering.exact.component import Component
from lopviz.solvers.ordering.exact.replica import Replica
from lopviz.solvers.ordering.exact.subproblem import WAITING, Report
from lopviz.solvers.ordering.exact.workers import Workers
from lopviz.solvers.ordering.graph import Graph
from lopviz.solvers.runtime import threads


def random_graph(size, arcs, seed, heaviest=1):
    graph = nx.gnm_random_graph(size, arcs, seed=seed, directed=True)
    weights = np.random.default_rng(seed).integers(1, heaviest + 1, arcs).tolist()
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    return nx.relabel_nodes(graph, str)


def can_be_put_back(graph, result):
    """List the cut arcs that close no cycle, once the cost is checked."""
    place = {name: index for index, name in enumerate(result.order)}
    cut = [(tail, head) for tail, head in graph.edges if place[tail] > place[head]]
    kept = nx.DiGraph(nx.restricted_view(graph, [], cut))
    assert sum(graph.edges[arc]["weight"] for arc in cut) == result.cost
    return [(tail, head) for tail, head in cut if not nx.has_path(kept, head, tail)]


@pytest.mark.parametrize(("steps", "heaviest"), [(5, 1), (14, 9), (30, 1)])
@pytest.mark.parametrize("way", ["by searches", "in batches", "without reductions"])
def test_no_cut_arc_can_be_put_back(monkeypatch, steps, heaviest, way):
    if way == "in batches":
        monkeypatch.setattr(reduced, "_MANY_CUT", 0)
    if way == "without reductions":
        monkeypatch.setattr(sparse_proof, "_MAX_REDUCED_ARCS", 0)
    graph = random_graph(600, 1500, steps, heaviest)
    assert not can_be_put_back(graph, lopviz.rank(graph, steps=steps))


def test_nor_can_one_where_the_search_uses_the_matrix():
    graph = random_graph(300, 5_500, 0)
    assert not can_be_put_back(graph, lopviz.rank(graph, steps=430))


def test_the_details_count_the_arcs_that_the_reductions_removed():
    details = lopviz.rank(random_graph(600, 1500, 0), steps=20).details
    assert details["arcs_removed"] > 0 < details["arcs_left"] <= 1500 - details["arcs_removed"]


def several_components():
    parts = [random_graph(size, arcs, 0) for size, arcs in ((900, 7_000), (90, 3_000), (30, 70))]
    return nx.relabel_nodes(nx.disjoint_union_all([*parts, *parts[2:] * 5]), str)


def test_a_run_is_the_same_on_any_threads_and_in_the_background(monkeypatch):
    monkeypatch.setattr(threads, "usable_cores", lambda: 3)
    graph, before, runs = several_components(), threading.active_count(), []
    for count, most_sliced in ((1, math.inf), (3, math.inf), (1, 0)):
        assert threading.active_count() == before
        monkeypatch.setattr(base, "_MAX_SLICED_ARCS", most_sliced)
        result = lopviz.rank(graph, steps=60, threads=count)
        runs.append((result.order, result.lower_bound, result.details))
    assert all(run == runs[0] for run in runs) and runs[0][1] > 0
    for thread in threading.enumerate():
        if thread.name.startswith("search"):
            thread.join()


def test_an_error_on_another_thread_reaches_the_caller(monkeypatch):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr(threads, "usable_cores", lambda: 2)
    lopviz.rank(graph := several_components(), steps=1)  # The warm-ups are not to fail.
    monkeypatch.setattr(sparse_search, "Annealing", fail)
    before = threading.active_count()
    with pytest.raises(MemoryError):
        lopviz.rank(graph, steps=70, threads=2)
    assert threading.active_count() == before


def test_a_method_that_is_closed_within_a_slice_ends_after_it():
    begun, may_end, ended = threading.Event(), threading.Event(), threading.Event()

    def slow_method(scc):
        try:
            begun.set()
            may_end.wait(60)
            yield Report("search", 1)
        finally:
            ended.set()

    tails, steps = np.divmod(np.arange(9_000), 3)
    graph = Graph.of(3_000, tails, (tails + 1 + steps) % 3_000, np.ones_like(tails))
    workers = Workers(detached=True)
    replica = Replica(Component(np.arange(3_000), graph), slow_method, workers)
    assert next(replica.advance()) is WAITING and begun.wait(60)
    replica.close()
    assert not ended.is_set()
    may_end.set()
    workers.executor.shutdown()
    assert ended.is_set()
