import math
from itertools import islice, permutations, product

import highspy
import networkx as nx
import numpy as np
import pytest

from lopviz.solvers.ordering.graph import net_graph
from lopviz.solvers.ordering.sparse import line_graph as line_graphs
from lopviz.solvers.ordering.sparse import packing as packings
from lopviz.solvers.ordering.sparse.line_graph import line_graph
from lopviz.solvers.ordering.sparse.packing import Packing
from lopviz.solvers.ordering.sparse.short_cycles import CycleFinder, Network
from tests.samples import problem_of
from tests.solvers.ordering.proof_cases import least_by_subsets, tournament


def strong_graph(seed, heaviest, size=9):
    """Give a ring with chords, as a matrix and as a graph."""
    matrix = tournament(size, seed, heaviest)
    matrix *= np.random.default_rng(seed + 1).random(matrix.shape) < 0.7
    ring = np.arange(size)
    matrix[ring, ring - 1], matrix[ring - 1, ring] = heaviest, 0
    return matrix, net_graph(problem_of(matrix), ring)


def cycles_of(graph):
    """List every simple cycle as a set of arcs."""
    ends = zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)
    arcs = {pair: arc for arc, pair in enumerate(ends)}
    return [
        frozenset(arcs[pair] for pair in nx.utils.pairwise(cycle, cyclic=True))
        for cycle in nx.simple_cycles(nx.DiGraph(list(arcs)))
    ]


def best_packing(graph):
    highs = highspy.Highs()
    highs.silent()
    lengths = [highs.addVariable(obj=float(weight)) for weight in graph.weights]
    for cycle in cycles_of(graph):
        highs.addConstr(sum(lengths[arc] for arc in cycle) >= 1)
    highs.run()
    return highs.getObjectiveValue()


def packed(graph, slices, by_vertices=False):
    if by_vertices:
        lines = line_graph(graph)
        packing = Packing(Network.of_vertices(lines), lines.weights, lines.cuttable)
    else:
        packing = Packing(Network.of_items(graph), graph.weights, graph.tails > graph.heads)
    assert all(work > 0 for work in islice(packing.run(), slices))
    return packing


@pytest.mark.parametrize("form", ["items", "line graph", "hubs"])
def test_the_bound_rises_to_that_of_the_linear_program(form, monkeypatch):
    if form == "hubs":
        monkeypatch.setattr(line_graphs, "_SPREADS", (0,))
    for seed in range(8):
        matrix, graph = strong_graph(seed, (1, 5, 40)[seed % 3])
        packing, best = packed(graph, 120, form != "items"), best_packing(graph)
        assert 0.99 * best <= packing.values[-1] <= best + 1e-6
        assert math.floor(packing.values[-1]) <= packing.bound <= least_by_subsets(matrix)


def test_rounding_never_lifts_the_bound_above_the_optimum():
    for seed in range(10):
        matrix, _ = strong_graph(seed, 1)
        matrix *= 2**52 + np.random.default_rng(seed).integers(0, 3, matrix.shape)
        least = least_by_subsets(matrix)
        assert 0.8 * least < packed(net_graph(problem_of(matrix), np.arange(9)), 80).bound <= least


def test_a_full_pool_keeps_its_size_and_a_valid_bound(monkeypatch):
    monkeypatch.setattr(packings, "_ENTRIES_PER_ARC", 0)
    monkeypatch.setattr(packings, "_SPARE_ENTRIES", 12)
    matrix, graph = strong_graph(3, 9, 12)
    packing = packed(graph, 60)
    assert len(packing.pool.cycles.arcs) <= 12 and 0 < packing.bound <= least_by_subsets(matrix)


def test_decided_arcs_give_a_bound_for_the_sets_that_agree_with_them():
    _, graph = strong_graph(2, 9, 5)
    count, cycles = len(graph.tails), cycles_of(graph)
    sets = [set(np.flatnonzero(cut).tolist()) for cut in product((0, 1), repeat=count)]
    sets = [cut for cut in sets if all(cut & cycle for cycle in cycles)]
    root = packed(graph, 40).pool
    for kept, cut in permutations(range(count), 2):
        pool = root.decided(kept, cut=False).decided(cut, cut=True)
        pool.move(50)
        agreeing = [list(one) for one in sets if cut in one and kept not in one]
        assert (
            graph.weights[cut]
            <= pool.pack()[0]
            <= min(graph.weights[one].sum() for one in agreeing)
        )
    for arc in root.cycles.arcs[: root.cycles.starts[1]]:
        root = root.decided(arc, cut=False)
    assert root.pack()[0] > graph.weights.sum()


def test_a_pass_finds_a_short_cycle_exactly_if_there_is_one():
    outcomes = set()
    for seed in range(60):
        _, graph = strong_graph(seed, 1)
        lengths = np.random.default_rng(seed).choice([0, 0.3, 0.6, 0.9, 1], len(graph.tails))
        short = {cycle for cycle in cycles_of(graph) if lengths[list(cycle)].sum() < 0.99}
        finder = CycleFinder(Network.of_items(graph))
        ((found, _),) = finder.run_pass(
            graph.tails > graph.heads, lengths, np.ones(len(lengths)), finder.least_toll, 10**6
        )
        listed = np.split(found.arcs, found.starts[1:])[:-1]
        assert all(len(set(arcs)) == len(arcs) and set(arcs.tolist()) in short for arcs in listed)
        assert bool(listed) == bool(short)
        outcomes.add(bool(short))
    assert outcomes == {False, True}
