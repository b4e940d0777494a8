import random
from itertools import permutations

import networkx as nx
import pytest

from lopviz.api import feedback
from lopviz.api.feedback import without_cycles
from lopviz.problems.dag import Dag
from tests.solvers.partition.checking import digraph


@pytest.mark.parametrize("seed", range(5))
def test_the_dropped_edges_are_the_lightest_that_any_order_allows(seed):
    rng = random.Random(seed)
    edges = [(*rng.sample(range(6), 2), rng.randint(0, 9)) for _ in range(16)]
    rest, dropped = without_cycles(digraph([1] * 6, edges))
    least = min(
        sum(weight for tail, head, weight in edges if places[tail] > places[head])
        for places in permutations(range(6))
    )
    assert sum(weight for *_, weight in dropped) == least
    assert Dag.of(rest).size == 6 and len(rest.tails) + len(dropped) == len(edges)


def test_a_long_cycle_loses_only_its_lightest_edge():
    size = 12_000
    ring = [(vertex, (vertex + 1) % size, 1 if vertex == 77 else 5) for vertex in range(size)]
    assert without_cycles(digraph([1] * size, ring))[1] == (("v77", "v78", 1),)


def test_edges_of_weight_zero_are_kept_where_they_can_be():
    ring = [(vertex, (vertex + 1) % 9, 0) for vertex in range(9)]
    assert len(without_cycles(digraph([1] * 9, ring))[1]) == 1


@pytest.mark.parametrize("weights", [(0, 1, 2, 3), (0, 0.25, 1e12, 3e12)])
@pytest.mark.parametrize(("size", "count"), [(60, 200), (400, 1000)])
def test_no_dropped_edge_could_stay_even_after_the_shortest_search(
    monkeypatch, size, count, weights
):
    monkeypatch.setattr(feedback, "_STEPS", 1)
    rng = random.Random(size)
    edges = [(*rng.sample(range(size), 2), rng.choice(weights)) for _ in range(count)]
    rest, dropped = without_cycles(digraph([1] * size, edges))
    kept = nx.DiGraph(
        (rest.ids[a], rest.ids[b]) for a, b in zip(rest.tails, rest.heads, strict=True)
    )
    assert nx.is_directed_acyclic_graph(kept)
    assert all(nx.has_path(kept, head, tail) for tail, head, _ in dropped)
