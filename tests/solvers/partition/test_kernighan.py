import numpy as np
import pytest

from lopviz.solvers.partition import SOLVERS
from lopviz.solvers.partition.break_points import best_break_points
from lopviz.solvers.partition.steps import TraceBackStep
from tests.solvers.partition.checking import (
    checked_cut,
    digraph,
    least_cut_of_order,
    problem_of,
    random_graph,
)


@pytest.mark.parametrize("seed", range(25))
def test_break_points_match_brute_force(seed):
    graph, block_size = random_graph(seed, 9), 4 + seed % 9
    problem = problem_of(graph, block_size)
    order = problem.random_order(seed)
    least = least_cut_of_order(graph, block_size, order)
    assert checked_cut(graph, block_size, best_break_points(problem, order).blocks) == least
    solver = SOLVERS.build("kernighan", problem, {"order": "random"}, seed)
    solver.advance(100)
    assert solver.finished
    assert checked_cut(graph, block_size, solver.snapshot().best.blocks) == least


@pytest.mark.parametrize("block_size", [7, 40, 150])
def test_steps_show_the_window_the_offers_and_the_way_back(block_size):
    graph = random_graph(block_size, 130)
    solver = SOLVERS.build("kernighan", problem_of(graph, block_size))
    weights = graph.vertex_weights[solver.start.order]
    for end in range(1, 131):
        solver.advance(1)
        step = solver.snapshot().last
        assert step.first == min(i for i in range(end) if weights[i:end].sum() <= block_size)
        assert step.best[end] == step.offers.min() == step.offers[step.choices[end] - step.first]
        assert np.isnan(step.best[end + 1 :]).all()
    solver.advance(1000)
    shot = solver.snapshot()
    assert isinstance(shot.last, TraceBackStep) and not shot.optimal
    assert list(shot.last.bounds) == shot.best.bounds.tolist()
    assert shot.last.best[-1] == checked_cut(graph, block_size, shot.best.blocks)


def test_the_order_of_the_file_is_kept_if_it_is_topological():
    problem = problem_of(digraph([1] * 4, [(0, 2, 1), (1, 3, 1)]), 2)
    solver = SOLVERS.build("kernighan", problem, {"order": "file"})
    assert solver.start.order.tolist() == [0, 1, 2, 3]
