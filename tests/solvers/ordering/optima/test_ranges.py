import json
import math

import numpy as np
import pytest

import lopviz
from lopviz.problems.arcs import Arcs
from lopviz.problems.comparisons import Weights
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.optima import enumeration, ranges
from lopviz.solvers.ordering.optima.optima import count_text
from lopviz.solvers.ordering.optima.ranges import find_optima
from tests.samples import cost_of, problem_of, random_matrix
from tests.solvers.ordering.optima.cases import optimal_orders, renumbered, tied_matrix


def extremes(orders):
    positions = np.argsort(orders, axis=1)
    return positions.min(0), positions.max(0)


def of_arcs(size, tails, heads):
    names = tuple(f"{item:06}" for item in range(size))
    return RankingProblem.of(Weights(names, Arcs.summed(size, tails, heads, np.ones(len(tails)))))


def test_counts_ranges_and_pages_are_those_of_brute_force_from_any_order():
    for seed in range(300):
        matrix = tied_matrix(seed)
        orders = optimal_orders(matrix)
        problem, old = renumbered(matrix, seed)
        optima = find_optima(problem, np.arange(len(matrix)), proven=False)
        assert optima.optimal and optima.count_exact and optima.places_exact
        assert optima.count == len(orders)
        assert optima.cost == pytest.approx(cost_of(matrix, orders[0]))
        best, worst = extremes(orders)
        assert (optima.best == best[old]).all() and (optima.worst == worst[old]).all()
        for index in {*range(0, len(orders), 1 + len(orders) // 7), len(orders) - 1}:
            assert old[optima.order(index)].tolist() == orders[index].tolist()


def test_past_the_budget_the_truth_lies_between_what_was_seen_and_the_limits(monkeypatch):
    monkeypatch.setattr(ranges, "ALWAYS_EXACT", 0)
    monkeypatch.setattr(enumeration, "MAX_ITEMS", 3)
    monkeypatch.setattr("lopviz.solvers.ordering.optima.random_walk._MAX_SWEEPS", 100)
    walked = 0
    for seed in range(60):
        matrix = tied_matrix(seed, 7)
        orders = optimal_orders(matrix)
        optima = find_optima(problem_of(matrix), orders[-1], proven=True)
        best, worst = extremes(orders)
        assert (optima.best_limit <= best).all() and (best <= optima.best).all()
        assert (optima.worst <= worst).all() and (worst <= optima.worst_limit).all()
        if not optima.count_exact:
            walked += optima.count > 1
            numbers = {tuple(order): index for index, order in enumerate(orders.tolist())}
            pages = [numbers[tuple(optima.order(index))] for index in range(optima.count)]
            assert pages == sorted(set(pages)) and optima.summary().startswith("at least")
    assert walked > 20


def test_counts_match_the_manifest(shared):
    entries = json.loads((shared / "results" / "manifest.json").read_text())
    counted = [entry for entry in entries if entry.get("optimal_orders")]
    assert counted
    for entry in counted:
        problem = lopviz.read(shared / "results" / entry["file"])
        optima = find_optima(problem, np.arange(problem.size), proven=False)
        assert (optima.cost, optima.count) == (entry["optimum"], entry["optimal_orders"])


def test_pegging_loses_no_optimal_order(monkeypatch):
    for seed in range(12):
        problem = problem_of(tied_matrix(seed, 14))
        plain = find_optima(problem, np.arange(14), proven=False)
        with monkeypatch.context() as patch:
            patch.setattr(ranges, "ALWAYS_EXACT", 0)
            pegged = find_optima(problem, plain.order(plain.count - 1), proven=True)
        assert pegged.count_exact and pegged.count == plain.count
        assert (pegged.best == plain.best).all() and (pegged.worst == plain.worst).all()


def test_counts_and_sets_outgrow_64_bits():
    """Two chains of 70 under one top item interleave in C(140, 70) ways."""
    heads = np.arange(1, 141)
    problem = of_arcs(141, np.where(heads == 71, 0, heads - 1), heads)
    optima = find_optima(problem, np.arange(141), proven=True)
    assert optima.count_exact and optima.count == math.comb(140, 70)
    assert optima.order(optima.count - 1).tolist() == [0, *range(71, 141), *range(1, 71)]
    assert (optima.best[100], optima.worst[100]) == (30, 100)


def test_items_without_arcs_go_anywhere():
    optima = find_optima(of_arcs(3000, [0], [1]), np.arange(3000), proven=True)
    assert optima.count == math.factorial(3000) // 2 and "about 2.1 × 10^9130" in optima.summary()
    assert optima.order(1).tolist() == [0, *range(2, 2999), 1, 2999]
    with pytest.raises(lopviz.SettingError, match="index from 0"):
        optima.order(-1)


def test_the_ranges_of_a_large_knockout_are_exact_though_its_count_is_not():
    losers = np.arange(1, 4095)
    optima = find_optima(of_arcs(4095, (losers - 1) // 2, losers), np.arange(4095), proven=True)
    depths = np.log2(np.arange(1, 4096)).astype(int)
    assert optima.places_exact and not optima.count_exact
    assert (optima.best == depths).all() and (optima.worst == 4096 - 2 ** (12 - depths)).all()


def test_without_a_proof_the_orders_are_only_as_good_as_the_given_one():
    matrix = tied_matrix(4, 30)
    optima = find_optima(problem_of(matrix), np.arange(30), proven=False)
    assert not (optima.optimal or optima.count_exact or optima.places_exact)
    assert "as good as the best found" in optima.summary() and optima.count > 1
    costs = {cost_of(matrix, optima.order(index)) for index in range(optima.count)}
    assert costs == {cost_of(matrix, np.arange(30))}


def test_rounded_weights_are_never_exact():
    problem = problem_of(random_matrix(6, 1, "real"))
    optima = find_optima(problem, np.arange(6), proven=True)
    assert not (problem.units.exact or optima.optimal or "exact" in optima.summary())


@pytest.mark.parametrize("size", [12, 30])
def test_progress_rises_and_can_cancel(size):
    problem, shares = problem_of(tied_matrix(5, size)), []
    find_optima(problem, np.arange(size), False, shares.append)
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (0, 1)
    with pytest.raises(ZeroDivisionError):
        find_optima(problem, np.arange(size), False, lambda share: 1 / (share < 0.3))


def test_long_counts_are_rounded():
    assert [count_text(3402), count_text(10**20 - 1)] == ["3,402", "about 1.0 × 10^20"]
