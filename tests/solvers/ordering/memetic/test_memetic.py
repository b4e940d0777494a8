from contextlib import closing
from itertools import combinations

import numpy as np
import pytest

import lopviz
from lopviz.solvers.ordering import SOLVERS
from lopviz.solvers.ordering.memetic import solver as memetic
from lopviz.solvers.ordering.memetic.descent import (
    matrices_of,
    new_workspace,
    screen,
    screened_cost,
)
from lopviz.solvers.ordering.memetic.population import (
    cycle_crossover,
    new_population,
    select_survivors,
)
from lopviz.solvers.ordering.memetic.simd import BLOCK, OWN, PEAK
from lopviz.solvers.runtime.rng import new_rng
from lopviz.solvers.stopping import Budget
from tests.samples import cost_of, least_cost, neighbour, problem_of, random_matrix


def state_of(solver):
    now = solver.snapshot()
    return now.steps, now.evaluations, now.best_cost, [*now.current], [*now.best]


@pytest.mark.parametrize("dtype", [np.int16, np.int32, np.int64])
@pytest.mark.parametrize("size", [1, 17, 32, 70])
def test_screening_gives_the_cost_and_each_items_best_gain(dtype, size):
    matrix, order = random_matrix(size, 0), np.random.default_rng(1).permutation(size)
    net = (matrix - matrix.T).astype(dtype)
    matrices = matrices_of(net)
    workspace = new_workspace(matrices)
    count = screen(matrices.net, workspace.sums, order.astype(np.uint32), workspace)
    cost, found = cost_of(matrix, order), workspace.sums[PEAK] - workspace.sums[OWN]
    for source, item in enumerate(order):
        gains = [
            cost - cost_of(matrix, neighbour(order, source, to, "insert")) for to in range(size)
        ]
        block = int(workspace.aims[item])
        assert found[item] == max(gains) == max(gains[block : block + BLOCK + 1])
    assert [*workspace.queue[:count]] == [item for item in order if found[item]]
    assert screened_cost(matrices, workspace, size) == cost_of(np.maximum(net, 0), order)


def uneven_matrix(size, largest):
    """Weights of every magnitude, so that 16 bits cannot hold the small ones beside the large."""
    return (largest ** np.random.default_rng(size).random((size, size))).astype(np.int64)


def test_no_sum_along_a_coarse_column_overflows():
    matrix = uneven_matrix(300, 1e9)
    matrix[0] = matrix[:, 1] = 10**9
    coarse = matrices_of(matrix - matrix.T).coarse.astype(int)
    reach = np.maximum(np.maximum(coarse, 0).sum(0), np.maximum(-coarse, 0).sum(0))[:300]
    assert reach.min() > 2**14 and reach.max() < 2**15


@pytest.mark.parametrize("work", [memetic._STEP_WORK, 1], ids=["whole", "in parts"])
@pytest.mark.parametrize("largest", [1e7, 1e11])
def test_members_are_local_optima_in_the_true_weights(largest, work, monkeypatch):
    monkeypatch.setattr(memetic, "_STEP_WORK", work)
    matrix = uneven_matrix(40, largest)
    solver = SOLVERS.build("memetic", problem_of(matrix))
    while solver.tally["generation"] < 2:
        solver.advance(1)
        assert solver.snapshot().cost == cost_of(matrix, solver.snapshot().current)
    population = solver._population
    for order in population.orders[population.ranked[: solver.tally["members"]]]:
        passing = np.cumsum((matrix - matrix.T)[np.ix_(order, order)], axis=0)
        assert np.array_equal(np.maximum(passing.max(axis=0), 0), passing.diagonal())


def population_of(orders):
    population = new_population(orders.shape[1], len(orders))
    population.orders[: len(orders)], population.positions[: len(orders)] = (
        orders,
        np.argsort(orders),
    )
    return population


def test_a_child_has_each_item_where_one_of_its_parents_has_it():
    rng, state = np.random.default_rng(0), new_rng(0)
    for _ in range(30):
        parents = np.array([rng.permutation(12) for _ in range(2)])
        population = population_of(parents)
        cycle_crossover(population, 2, 2, state)
        assert (
            sorted(population.orders[2]) == [*range(12)]
            and (parents == population.orders[2]).any(0).all()
        )


def plain_survivors(population, rows, members, spacing):
    """The replacement of MA-EDM, with every distance measured afresh for every seat."""
    positions, costs, taken = population.positions, population.costs, []

    def nearest(row):
        return min((np.abs(positions[row] - positions[one]).sum() for one in taken), default=np.inf)

    for _ in range(members):
        left = [row for row in rows if row not in taken]
        far = [row for row in left if nearest(row) > spacing]
        furthest = max(left, key=lambda row: (nearest(row), -costs[row]))
        taken.append(min(far, key=costs.__getitem__, default=furthest))
    return sorted(taken, key=costs.__getitem__)


@pytest.mark.parametrize("seed", range(8))
def test_survivors_are_the_cheapest_that_keep_their_distance_and_then_the_furthest(seed):
    rng = np.random.default_rng(seed)
    population, costs = new_population(7, 8), iter(rng.permutation(1000))
    fresh = [*range(16)]
    for spacing in (24, 20, 16, 16, 12, 12, 8, 0):
        for row in fresh:
            population.positions[row] = rng.permutation(7)
            population.costs[row], population.spaced[row] = next(costs), False
        select_survivors(population, 8, 16, spacing)
        assert [*population.ranked[:8]] == plain_survivors(population, range(16), 8, spacing)
        assert sorted(population.ranked) == [*range(16)]
        fresh = population.ranked[8:]


@pytest.mark.parametrize("kind", ["small", "negative", "decimal"])
def test_small_cases_reach_the_brute_force_optimum(kind):
    for size in (0, 1, 2, 3, 7, 8):
        matrix = random_matrix(size, size, kind)
        result = lopviz.rank(matrix, solver="memetic", steps=60)
        assert result.cost == pytest.approx(least_cost(matrix) if size else 0)


@pytest.mark.parametrize("entries", [memetic._STEP_WORK, 1], ids=["whole", "in parts"])
def test_the_run_is_the_same_at_any_slice_size_and_on_any_threads(entries, monkeypatch):
    monkeypatch.setattr(memetic, "_STEP_WORK", entries)
    matrix, runs = random_matrix(60, 1), []
    for threads, size in ((1, 1), (1, 240), (3, 40)):
        with closing(SOLVERS.build("memetic", problem_of(matrix))) as solver:
            solver.plan(Budget(), threads)
            solver.prepare()
            for _ in range(240 // size):
                solver.advance(size)
                now = solver.snapshot()
                assert (now.cost, now.best_cost) == (
                    cost_of(matrix, now.current),
                    cost_of(matrix, now.best),
                )
            runs.append(state_of(solver))
    assert all(one == other for one, other in combinations(runs, 2))


@pytest.mark.parametrize("population", [1, 2])
def test_a_checkpoint_replays_across_eras(population):
    solver = SOLVERS.build("memetic", problem_of(random_matrix(45, 2)), {"population": population})
    solver.plan(Budget(), 2)
    solver.advance(50)
    checkpoint = solver.checkpoint(10**7)
    solver.advance(400)
    first = state_of(solver)
    solver.restore(checkpoint)
    solver.advance(400)
    solver.close()
    assert state_of(solver) == first and solver.snapshot().details["eras"] > 1


def test_a_time_limit_sizes_the_population():
    sizes = []
    for seconds in (0.1, 10):
        solver = SOLVERS.build("memetic", problem_of(random_matrix(100, 3)))
        solver.plan(Budget(seconds=seconds), 1)
        solver.advance(1)
        sizes.append(solver.snapshot().details["population"])
    assert sizes[0] < sizes[1]


def test_the_run_does_not_depend_on_how_items_are_numbered():
    matrix, names = random_matrix(70, 4), np.array([f"team {item}" for item in range(70)])
    orders = set()
    for seed in range(3):
        items = np.random.default_rng(seed).permutation(70)
        problem = problem_of(matrix[np.ix_(items, items)], names[items].tolist())
        orders.add(lopviz.rank(problem, solver="memetic", steps=150).order)
    assert len(orders) == 1
