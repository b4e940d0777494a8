"""Parts, objectives and pins against brute force."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

from lopviz.api.partitioning import LoadedProblem
from lopviz.api.running import Request
from lopviz.errors import SettingError
from lopviz.problems.dag import Dag
from lopviz.problems.partition import NoFitError, Partition, PartitionProblem
from lopviz.solvers.partition import SOLVERS
from lopviz.solvers.partition.break_points import best_break_points
from lopviz.solvers.running.playback import RewindableRun
from tests.solvers.partition.checking import all_partitions, checked_cut, random_graph
from tests.solvers.partition.test_partition_solvers import view

SEEDS = range(24)
WEIGHTS = ([0, 1, 2, 3, 4], [0, 0.1, 0.2, 0.35, 0.7], [3, 4, 5, 7, 9, 11], [0, 0, 0, 1])


@cache
def case(seed):
    """Give a graph, all its partitions, and options with every number of parts."""
    rng = random.Random(seed)
    size = rng.randint(3, 7)
    graph = random_graph(seed, size, rng.choice([1.2, 1.6] if size > 5 else [0, 0.5, 1]))
    weights = np.array(rng.choices(WEIGHTS[seed % 4], k=size), float)
    sizes = [round(max(weights.max(), weights.sum() * share), 2) or 1 for share in (0, 0.4, 0.55)]
    options = [{"objective": "blocks", "block_size": one} for one in sizes]
    for parts in range(1, size + 1):
        for pinned in (0, 1, 2):
            pins = {
                f"v{vertex}": rng.randint(1, parts) for vertex in rng.sample(range(size), pinned)
            }
            for more in (
                {"objective": "load"},
                {"objective": "load", "block_size": rng.choice(sizes)},
                {"imbalance": rng.choice([0, 0.03, 0.5])},
                {"block_size": rng.choice(sizes)},
            ):
                options.append({"parts": parts, "pins": pins, **more})
    graph = replace(graph, vertex_weights=weights)
    return graph, all_partitions(graph), options


def brute_force(partitions, options):
    """Give the least (value, cut) or None, and the least heaviest load whatever the block size."""
    parts, objective = options.get("parts"), options.get("objective", "cut")
    pins = {int(name[1:]): block - 1 for name, block in options.get("pins", {}).items()}
    shaped = [
        (max(loads), len(loads), cut)
        for home, loads, cut in partitions
        if parts in (None, len(loads)) and pins.items() <= home.items()
    ]
    limit = total = sum(partitions[0][1])
    if "block_size" in options:
        limit = Fraction(str(options["block_size"]))
    elif "imbalance" in options:
        limit = total / parts * (1 + Fraction(str(options["imbalance"])))
    column = ("load", "blocks", "cut").index(objective)
    ranks = [(float(row[column]), row[2]) for row in shaped if row[0] <= limit]
    return min(ranks, default=None), min((row[0] for row in shaped), default=None)


def checked(graph, options, result):
    """Assert that a result is valid, and give its value and its cut."""
    blocks = [[int(name[1:]) for name in block] for block in result.blocks]
    assert checked_cut(graph, result.block_size, blocks) == result.cut
    assert len(blocks) == options.get("parts", result.value)
    assert all(name in result.blocks[block - 1] for name, block in options.get("pins", {}).items())
    return result.value, result.cut


@pytest.mark.parametrize("seed", SEEDS)
def test_every_variant_is_solved_and_proven(seed):
    graph, partitions, variants = case(seed)
    dag = Dag.of(graph)
    for index, options in enumerate(variants):
        best, lightest = brute_force(partitions, options)
        if lightest is None:
            with pytest.raises(SettingError, match="pin"):
                PartitionProblem.of(dag, **options)
            continue
        loaded = LoadedProblem(PartitionProblem.of(dag, **options))
        request = Request(("auto", "exact")[index % 2], seed, steps=20_000)
        if best is None:
            with pytest.raises(NoFitError, match="is proven") as caught:
                loaded.solve(request)
            assert caught.value.block_size == float(lightest)
            continue
        result = loaded.solve(request)
        assert checked(graph, options, result) == best, options
        assert result.optimal and result.lower_bound == result.value
        assert result.details.get("cut_optimal", True)


@pytest.mark.parametrize("seed", SEEDS)
def test_kernighan_finds_the_best_for_its_order(seed):
    graph, partitions, variants = case(seed)
    dag = Dag.of(graph)
    homes = np.array([[home[vertex] for vertex in range(dag.size)] for home, _, _ in partitions])
    for options in variants:
        if brute_force(partitions, options)[1] is None:
            continue
        problem = PartitionProblem.of(dag, **options)
        solver = SOLVERS.build("kernighan", problem, {"order": "random"}, seed)
        solver.advance(1000)
        shot, order = solver.snapshot(), solver.start.order
        along = [partitions[row] for row in np.flatnonzero((np.diff(homes[:, order]) >= 0).all(1))]
        best, lightest = brute_force(along, options)
        for found in (shot.best, best_break_points(problem, order)):
            assert problem.has_shape(found) and problem.feasible(found) == (best is not None)
            if best is None:
                assert problem.heaviest_load(found) == float(lightest)
            else:
                assert (problem.value(found), problem.cut(found)) == best
        assert shot.finished and shot.best_cost == (best[0] if best else np.inf)
        assert not shot.optimal or best[0] == brute_force(partitions, options)[0][0]


def test_kernighans_entries_are_the_least_cuts_of_their_beginnings():
    graph = random_graph(3, 7)
    problem = PartitionProblem.of(Dag.of(graph), 8, 3)
    solver = SOLVERS.build("kernighan", problem)
    order, seen = solver.start.order.tolist(), 0
    while solver.advance(1) and hasattr(step := solver.snapshot().last, "offers"):
        first, cuts = order[: step.end], []
        inside = np.isin(graph.heads, first)
        for points in np.ndindex(*[step.end] * (step.row - 1)):
            part = Partition.of(order, [*points, step.end])
            if np.count_nonzero(part.bounds < step.end) == step.row:
                across = part.block_of[graph.tails] != part.block_of[graph.heads]
                fits = problem.loads(part)[: step.row].max() <= step.table.block_size
                cuts += [graph.edge_weights[inside & across].sum()] * int(fits)
        least, begins = step.table.entry(step.row, step.end)
        assert least == min(cuts) == step.offers.min() == step.offers[begins - step.first]
        seen += 1
    assert seen > 3


VARIANTS = (
    {"parts": 5, "imbalance": 0.1},
    {"parts": 7, "imbalance": 0.05, "pins": {"v3": 2, "v8": 6}},
    {"parts": 9, "objective": "load", "pins": {"v3": 4}},
    {"block_size": 41, "objective": "blocks"},
)


def wide_problem(options, size=70):
    graph = random_graph(5, size, 1.2)
    graph = replace(graph, vertex_weights=(np.arange(size) * 7 % 23).astype(float))
    return graph, PartitionProblem.of(Dag.of(graph), **options)


@pytest.mark.parametrize("options", VARIANTS)
def test_on_a_wide_graph_every_step_shows_a_valid_partition(options):
    graph, problem = wide_problem(options)
    solver = SOLVERS.build("auto", problem)
    for _ in range(400):
        solver.advance(1)
        shot = solver.snapshot()
        assert problem.has_shape(shot.current) and problem.value(shot.current) == shot.cost
        assert 0 <= shot.last.line < len(solver.pseudocode_for(solver.problem))
        if shot.best_cost < np.inf:
            checked_cut(graph, problem.block_size, shot.best.blocks)
            assert shot.bound <= shot.best_cost == problem.value(shot.best)
    assert problem.feasible(shot.best) and shot.best_cost < problem.value(solver.start)


@pytest.mark.parametrize("name", ["auto", "kernighan"])
@pytest.mark.parametrize("options", VARIANTS)
def test_a_rewind_shows_the_same_steps(name, options):
    run, seen = RewindableRun(SOLVERS.build(name, wide_problem(options)[1])), {}
    run.solver.prepare()
    for step in (1, 3, 9, 30, 120):
        while not run.seek(step):
            pass
        seen[run.solver.steps] = view(run.solver)
    for step in reversed(seen):
        while not run.seek(step):
            pass
        assert view(run.solver) == seen[step]


@pytest.mark.parametrize(
    ("name", "options"),
    [("annealing", VARIANTS[0]), ("tabu", VARIANTS[3]), ("multilevel", VARIANTS[2])],
)
def test_a_solver_that_refuses_a_variant_names_one_that_takes_it(name, options):
    problem = wide_problem(options)[1]
    with pytest.raises(SettingError, match=f"{name} does not support") as caught:
        SOLVERS.build(name, problem)
    assert SOLVERS.build(caught.value.cures[0].options["solver"], problem).advance(1)
