"""Each way to prove, alone: it starts from a poor order and gets no help from a search."""

import numpy as np
import pytest

from lopviz.solvers.ordering.exact import dense
from lopviz.solvers.ordering.exact.branch_and_cut import BranchAndCut
from lopviz.solvers.ordering.exact.decomposition import decompose
from lopviz.solvers.ordering.exact.methods import (
    by_cycles,
    by_pairs,
    by_size_and_density,
    by_triangles,
)
from lopviz.solvers.ordering.exact.packing_search import PackingSearch
from lopviz.solvers.ordering.exact.pair_search import TriangleModel
from lopviz.solvers.ordering.exact.prefix_search import search_prefixes
from lopviz.solvers.ordering.exact.sparse_proof import reduce_component
from lopviz.solvers.ordering.graph import net_graph
from lopviz.solvers.ordering.lagrangian.proximal import ProximalMethod
from lopviz.solvers.ordering.lagrangian.relaxation import Relaxation
from lopviz.solvers.ordering.sparse.packing import Pool
from lopviz.solvers.ordering.sparse.short_cycles import Network
from tests.samples import cost_of, problem_of
from tests.solvers.ordering.proof_cases import (
    any_matrix,
    least_by_subsets,
    paley,
    sparse_matrix,
    tournament,
)


def by_prefixes(scc):
    return search_prefixes(
        scc,
        ProximalMethod(Relaxation(scc.graph.matrix(scc.order))),
        scc.order,
    )


def by_program(scc):
    model = TriangleModel(scc, Relaxation(scc.graph.matrix(scc.order)), scc.order)
    return BranchAndCut(scc, model.program, model, scc.cost).run()


def by_packings(scc):
    yield from reduce_component(scc)
    for core in scc.reduced.cores:
        network, pool = Network.of_vertices(core.graph), Pool(core.graph.weights)
        yield from PackingSearch(core, network, pool).run()
        scc.nodes += core.nodes - 1
    scc.lift()


def check(matrix, method):
    """Prove a matrix, check the result and every bound on the way, and give the components."""
    problem, least = problem_of(matrix), least_by_subsets(matrix)
    splitting = decompose(net_graph(problem, np.arange(len(matrix))))
    with pytest.raises(StopIteration) as end:
        while True:
            next(splitting)
    components = end.value.value
    total = problem.unavoidable_units
    for scc in components.components:
        bounds = [scc.bound for _ in method(scc)]
        assert max(bounds, default=0) <= scc.cost == scc.bound
        total += scc.cost * scc.divisor
    assert total == least == cost_of(matrix, components.order())
    return components.components


@pytest.mark.parametrize(
    "method", [by_size_and_density, by_pairs, by_cycles, by_prefixes, by_program]
)
def test_it_proves_the_least_cost(method):
    for seed in range(28):
        check(any_matrix(7 + seed % 6, seed), method)


@pytest.mark.parametrize("method", [by_cycles, by_prefixes, by_program])
def test_branching_closes_a_gap(method):
    assert sum(check(paley(11, seed), method)[0].nodes for seed in range(3)) > 0


def test_branching_on_packings_finds_and_proves_the_least_cost():
    for seed in range(20):
        check(tournament(11, seed, 1 + seed % 4), by_packings)
    assert sum(check(paley(11, seed), by_packings)[0].nodes for seed in range(2)) > 0


def test_branching_on_relaxations_closes_a_gap(monkeypatch):
    monkeypatch.setattr(dense, "MAX_PREFIX_ITEMS", 0)
    monkeypatch.setattr(dense, "_QUICK_PROGRAM_PAIRS", 5)
    assert sum(check(paley(11, seed), by_pairs)[0].nodes for seed in range(3)) > 0


def test_ties_do_not_make_the_prefix_search_lose_the_optimum():
    for seed in range(30):
        check(tournament(12, seed) if seed % 2 else sparse_matrix(12, seed, 4.0, 1), by_prefixes)


def test_the_reductions_keep_the_least_cost():
    shrunk = 0
    for seed in range(50):
        components = check(sparse_matrix(12, seed, 1.5 + seed % 5 / 2, 1 + seed % 4), by_cycles)
        shrunk += any(scc.arcs_left < len(scc.graph.tails) for scc in components)
    assert shrunk > 25


@pytest.mark.parametrize("method", [by_triangles, by_cycles, by_prefixes])
def test_a_difference_of_one_among_huge_weights_is_not_lost(method):
    for seed in range(6):
        beats = tournament(8, seed)
        check(beats * (2**50 + np.random.default_rng(seed).integers(0, 3, beats.shape)), method)
