import csv
import json
import threading
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

import lopviz
from lopviz.solvers.ordering import SOLVERS
from tests.samples import cost_of, problem_of, random_matrix
from tests.solvers.ordering.proof_cases import (
    all_orders,
    any_matrix,
    exact_cost,
    last_snapshot,
    least_by_subsets,
    snapshots,
    sparse_matrix,
    tournament,
)

PROVERS = ["auto", "exact", "lagrangian"]


@pytest.mark.parametrize("name", ["auto", "exact"])
def test_every_step_shows_true_costs_and_a_bound_that_only_rises(name):
    for seed in range(7):
        matrix = any_matrix(16, seed)
        shown, least = snapshots(name, matrix, seed=seed), least_by_subsets(matrix)
        for before, after in pairwise(shown):
            assert before.bound <= after.bound <= least <= after.best_cost <= before.best_cost
            assert after.cost == cost_of(matrix, after.current)
            assert after.best_cost == cost_of(matrix, after.best)
            assert 0 <= after.last.line < len(SOLVERS.find(name).pseudocode)
        assert shown[-1].optimal and shown[-1].last.phase == "proven"


@pytest.mark.parametrize("formulation", ["triangles", "cycles", "positions"])
def test_each_formulation_proves_the_least_cost(formulation):
    matrix = tournament(9, 3, 9)
    shown = snapshots("exact", matrix, {"formulation": formulation})
    assert shown[-1].optimal and shown[-1].best_cost == least_by_subsets(matrix)
    phases = {snapshot.last.phase for snapshot in shown[1:]}
    assert ("positions" in phases) == (formulation == "positions") and "subsets" not in phases


def test_near_ties_among_huge_weights_are_proven_in_few_steps():
    for seed in (5, 6, 9):
        matrix = tournament(16, seed) * (10**11 + tournament(16, seed, 3))
        last = last_snapshot("exact", matrix, steps=150)
        assert last.optimal and last.best_cost == least_by_subsets(matrix)


def test_closing_inside_the_position_program_leaves_nothing_running():
    threads = threading.active_count()
    solver = SOLVERS.build("exact", problem_of(tournament(60, 0, 9)), {"formulation": "positions"})
    while solver.advance(1):
        pass
    assert threading.active_count() == threads + 1
    solver.close()
    assert threading.active_count() == threads
    assert solver.snapshot().bound <= solver.snapshot().best_cost


@pytest.mark.parametrize("name", PROVERS)
@pytest.mark.parametrize("size", [0, 1, 2, 3])
def test_the_smallest_problems_are_proven(name, size):
    for matrix in (np.zeros((size, size)), np.roll(np.eye(size), 1, axis=1)):
        snapshot = last_snapshot(name, matrix)
        assert snapshot.finished and snapshot.optimal
        assert sorted(snapshot.best) == list(range(size))


@pytest.mark.parametrize("name", PROVERS)
def test_rounded_weights_give_a_safe_bound_and_no_false_proof(name):
    for seed in range(6):
        # The units cannot tell these small weights from zero, and yet they decide the optimum.
        matrix = tournament(5, seed) / 3 + random_matrix(5, seed, "real") * 1e-22
        assert not problem_of(matrix).units.exact
        least = min(exact_cost(matrix, order) for order in all_orders(5))
        snapshot = last_snapshot(name, matrix)
        assert snapshot.finished and snapshot.best_cost == pytest.approx(float(least))
        if snapshot.optimal:
            assert exact_cost(matrix, snapshot.best) == least
        else:
            assert Fraction(snapshot.bound) <= least


def test_rounded_weights_with_no_cycle_are_proven():
    matrix = np.triu(random_matrix(6, 0, "real") ** 9, 1)
    assert not problem_of(matrix).units.exact
    snapshot = last_snapshot("auto", matrix)
    assert (snapshot.optimal, snapshot.bound, snapshot.best_cost) == (True, 0, 0)


def test_decimal_weights_are_proven():
    cents = random_matrix(16, 1, "int32") % 1000
    snapshot = last_snapshot("exact", cents / 100)
    assert snapshot.optimal and snapshot.bound == least_by_subsets(cents) / 100


@pytest.mark.parametrize("name", ["auto", "exact"])
@pytest.mark.parametrize("matrix", [tournament(16, 5), sparse_matrix(400, 1, 1.7)], ids=len)
def test_the_numbering_of_items_changes_nothing(name, matrix):
    names = [f"item {index}" for index in range(len(matrix))]
    results = set()
    for seed in range(3):
        rows = np.random.default_rng(seed).permutation(len(matrix))
        problem = problem_of(matrix[np.ix_(rows, rows)], [names[row] for row in rows])
        result = lopviz.rank(problem, solver=name, steps=10_000)
        results.add((result.order, result.steps, result.optimal))
    assert len(results) == 1 and results.pop()[2]


def test_the_seed_does_not_change_a_proven_order():
    matrix = tournament(16, 5)
    ends = [last_snapshot(name, matrix, seed=seed) for name in PROVERS[:2] for seed in range(3)]
    assert len({tuple(end.best) for end in ends}) == 1


def test_the_published_optima_of_real_results_are_proven(shared):
    entries = json.loads((shared / "results" / "manifest.json").read_text("utf-8"))
    for entry in entries:
        if entry.get("optimum") is not None:
            result = lopviz.rank(shared / "results" / entry["file"], steps=5_000)
            assert (result.cost, result.optimal) == (entry["optimum"], True), entry["file"]


def test_the_published_optima_of_circuits_are_proven(shared):
    for row in csv.DictReader((shared / "sparse" / "reference.csv").read_text().splitlines()):
        if row["optimum"]:
            result = lopviz.rank(shared / "sparse" / row["file"], solver="exact", steps=5_000)
            assert (result.cost, result.optimal) == (int(row["optimum"]), True), row["file"]


@pytest.mark.parametrize("file", ["MB/r100a2", "SGB/sgb75.02", "RandB/p40-01", "Spec/econ76"])
def test_the_best_known_costs_of_lolib_are_proven(shared, file):
    rows = csv.DictReader((shared / "lolib" / "best_known.csv").read_text().splitlines())
    best = next(int(row["best_cost"]) for row in rows if row["file"] == file)
    result = lopviz.rank(shared / "lolib" / file, solver="exact", steps=20_000)
    assert (result.cost, result.optimal) == (best, True)


def test_the_subset_dp_counts_each_set_with_each_last_item():
    ring = np.roll(np.eye(9), 1, axis=1)
    before, after = snapshots("exact", ring)[-2:]
    assert after.optimal and after.evaluations - before.evaluations == 9 * 2**8
