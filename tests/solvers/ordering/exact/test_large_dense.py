"""The methods for large dense components, on matrices small enough to solve by other means."""

from itertools import islice

import numpy as np
import pytest

import lopviz
from lopviz.solvers.ordering.exact import dense, ladder_search
from lopviz.solvers.ordering.exact.component import DenseComponent
from lopviz.solvers.ordering.exact.dominance import reduce_matrix
from lopviz.solvers.ordering.exact.free_pairs import FreePairs
from lopviz.solvers.ordering.exact.triangle_packing import TrianglePacking
from tests.samples import cost_of, problem_of
from tests.solvers.ordering.proof_cases import (
    all_orders,
    any_matrix,
    least_by_subsets,
    optimal_orders,
    paley,
    sparse_matrix,
    tournament,
)


def result_of(slices):
    with pytest.raises(StopIteration) as end:
        while True:
            next(slices)
    return end.value.value


def net_with_twins(size, seed):
    """Cycle through kinds of matrix, with many ties, and repeat some items."""
    matrix = (any_matrix(size, seed), sparse_matrix(size, seed, 4.0, 2))[seed % 2].astype(np.int64)
    items = np.random.default_rng(seed).permutation(size) % (size - seed % 3)
    return (matrix - matrix.T)[np.ix_(items, items)]


def test_the_fixed_pairs_hold_together_in_an_optimal_order():
    fixed = merged = 0
    for seed in range(100):
        net = net_with_twins(7, seed)
        matrix = np.maximum(net, 0)
        least, best = optimal_orders(matrix)
        order = best[-1] if seed % 5 else np.random.default_rng(seed).permutation(7)
        reduced = result_of(reduce_matrix(net[np.ix_(order, order)], order))
        cost, orders = optimal_orders(np.maximum(reduced.net, 0))
        uppers, lowers = np.nonzero(reduced.fixed)
        positions = np.argsort(orders, axis=1)
        keeping = orders[(positions[:, uppers] < positions[:, lowers]).all(axis=1)]
        assert (uppers < lowers).all()
        assert cost == least == cost_of(matrix, reduced.lift(keeping[0]))
        fixed, merged = fixed + len(uppers), merged + 7 - len(reduced.net)
    assert fixed > 600 and merged > 60


def test_a_ladder_cuts_off_a_fractional_vertex_and_no_order():
    """The vertex is that of the fence on three pales."""
    x = np.full((6, 6), 0.5)
    for tail, head in [(0, 4), (0, 5), (1, 3), (1, 5), (2, 3), (2, 4)]:
        x[tail, head], x[head, tail] = 1, 0
    uppers, lowers = np.triu_indices(6, 1)
    pairs = FreePairs(np.zeros((6, 6), np.int64), np.zeros((6, 6), bool), np.random.default_rng(0))
    assert not len(pairs.violated_triangles(x[uppers, lowers])[0].lower)
    cuts, _ = pairs.violated_ladders(x[uppers, lowers])
    assert len(cuts.lower) and (cuts.slack(x[uppers, lowers]) < 0).all()
    for positions in all_orders(6):
        assert (cuts.slack(1.0 * (positions[uppers] > positions[lowers])) >= 0).all()


def proven_from_a_poor_order(net):
    scc = DenseComponent(np.arange(len(net)), net)
    bounds = [scc.bound for _ in dense.prove_dense(scc)]
    matrix = np.maximum(net, 0)
    assert max(bounds, default=0) <= scc.bound == scc.cost
    assert scc.cost * scc.divisor == cost_of(matrix, scc.order) == least_by_subsets(matrix)
    return scc


def test_the_reduced_matrix_is_proven(monkeypatch):
    monkeypatch.setattr(dense, "_MAX_PEGGED_ITEMS", 0)
    for seed in range(21):
        proven_from_a_poor_order(net_with_twins(12, seed))


def test_branching_closes_what_the_cuts_leave(monkeypatch):
    monkeypatch.setattr(dense, "_MAX_PEGGED_ITEMS", 0)
    monkeypatch.setattr(ladder_search, "_ROOT_ROUNDS", 1)
    monkeypatch.setattr(ladder_search, "_SLOW_SHARE", 0)
    assert all(
        proven_from_a_poor_order(paley(11, seed) - paley(11, seed).T).nodes for seed in range(2)
    )


def test_a_packing_never_exceeds_the_least_cost():
    for seed in range(21):
        net = net_with_twins(10, seed)
        least, packing = least_by_subsets(np.maximum(net, 0)), TrianglePacking(net, np.arange(10))
        assert max(packing.bound for _ in range(12) for _ in packing.run_round()) <= least


def test_a_component_beyond_any_program_gets_a_bound_that_rises(monkeypatch):
    monkeypatch.setattr(dense, "_MAX_PEGGED_ITEMS", 0)
    monkeypatch.setattr(dense, "_MAX_UPSETS", 0)
    matrix = tournament(200, 0, 9)
    scc = DenseComponent(np.arange(200), matrix - matrix.T)
    bounds = [scc.bound for _ in islice(dense.prove_dense(scc), 60)]
    # No packing of triangles takes more than a third of all weight.
    assert matrix.sum() / 4 < bounds[10] < bounds[-1] <= matrix.sum() / 3


def test_a_large_matrix_is_split_and_each_part_is_solved():
    parts = [tournament(16, seed, 5) for seed in range(3)] * 4 + [np.roll(np.eye(17), 1, axis=1)]
    matrix, top = np.triu(np.ones((209, 209))), 0
    for part in parts:
        matrix[top : top + len(part), top : top + len(part)] = part
        top += len(part)
    result = lopviz.rank(problem_of(matrix), steps=5_000)
    assert (result.cost, result.optimal) == (4 * sum(map(least_by_subsets, parts[:3])) + 1, True)


def test_a_published_optimum_of_over_a_thousand_items_is_proven(shared):
    result = lopviz.rank(shared / "hard" / "pace2024" / "53.txt.gz", steps=2_000)
    assert (result.cost, result.optimal) == (1_473, True)
    assert result.details["pegged_share"] == 0 and result.details["arcs_left"] < 50_000
