"""The Partition page's model, with no widget."""

import random

import numpy as np
import pytest

from lopviz.problems.dag import Dag
from lopviz.problems.generators.dags import RandomParameters, random_dag
from lopviz.problems.partition import PartitionProblem
from lopviz.scene import Choice, Scene
from lopviz.ui.partition.model.orders import (
    MAX_ORDERS,
    OrderHistory,
    orders_from_scene,
    scene_with_orders,
)
from lopviz.ui.partition.model.placement import Placement
from lopviz.ui.partition.model.problem import lay_out_problem
from lopviz.ui.partition.model.sampling import fair_sample
from lopviz.ui.partition.model.view_model import Focus, FocusKind, PartitionViewModel
from tests.ui.partition.using import cut_of


def problem_of(seed, blocks=3):
    dag = Dag.of(random_dag(RandomParameters(vertices=14), seed))
    return lay_out_problem(
        PartitionProblem(dag, max(dag.weights.max(), dag.weights.sum() // blocks))
    )


@pytest.fixture
def model():
    made = PartitionViewModel()
    made.set_problem(problem_of(0))
    return made


def test_any_drag_keeps_the_order_topological_and_the_cut_true(model):
    rng, dag, orders = random.Random(0), model.problem.dag, set()
    for _ in range(200):
        breaks = [Focus(FocusKind.BREAK, int(one)) for one in model.solution.breaks]
        model.begin_drag(
            rng.choice([Focus(FocusKind.VERTEX, rng.randrange(dag.size)), *breaks[3:]])
        )
        model.drag_to(rng.uniform(-3, dag.size + 3))
        assert model.cut == cut_of(dag, model.solution.order, model.solution.breaks)
        model.drag_by_one(rng.choice([-1, 1]))
        assert model.cut == cut_of(dag, model.solution.order, model.solution.breaks)
        model.end_drag()
        orders.add(tuple(model.solution.order))
    assert len(orders) > 5


def test_a_drag_marks_only_what_is_held_and_is_dropped_once(model):
    held, other, drops = Focus(FocusKind.VERTEX, 2), Focus(FocusKind.VERTEX, 3), []
    model.dropped.connect(drops.append)
    drag = model.begin_drag(held)
    model.selection.hover(other)
    assert model.focus == held
    model.end_drag()
    model.end_drag()
    model.selection.hover(other)
    assert (drops, model.focus) == ([drag], other)


def test_a_break_point_dragged_off_the_line_is_gone_and_no_longer_selected(model):
    first, *others = model.solution.breaks.tolist()
    model.begin_drag(Focus(FocusKind.BREAK, first))
    model.drag_to(-5)
    assert (model.solution.breaks.tolist(), model.focus) == (others, None)


def test_the_selection_visits_vertices_and_break_points_from_left_to_right(model):
    expected = []
    for position, vertex in enumerate(model.solution.order):
        expected += [Focus(FocusKind.BREAK, position)] * (position in model.solution.breaks)
        expected.append(Focus(FocusKind.VERTEX, vertex))
    for focus in [*expected, expected[0]]:
        model.select_next(1)
        assert model.focus == focus


@pytest.mark.parametrize("seed", range(3))
def test_a_task_may_move_to_just_the_blocks_that_keep_its_edges_forward(seed):
    problem = problem_of(seed, blocks=5)
    dag, before = problem.dag, problem.filled(problem.dag.order)
    for task in range(dag.size):
        place = Placement(problem, before, task)
        for block in set(range(len(before.blocks))) - {place.block}:
            block_of = np.where(np.arange(dag.size) == task, block, before.block_of)
            forward = bool((block_of[dag.tails] <= block_of[dag.heads]).all())
            assert forward == (block in place.open_blocks) == (place.blocker(block) is None)
            if forward:
                move, cut = (
                    place.move_to(block),
                    dag.costs[block_of[dag.tails] < block_of[dag.heads]],
                )
                assert cut_of(dag, move.after.order, move.after.breaks) == cut.sum()
                assert move.cut_change == cut.sum() - cut_of(dag, before.order, before.breaks)
                assert move.excess == max(
                    0, dag.weights[block_of == block].sum() - problem.block_size
                )


@pytest.mark.parametrize("share", [0, 0.03, 0.6, 1])
def test_a_sample_of_edges_keeps_the_share_that_is_cut(share):
    is_cut = np.random.default_rng(0).random(20_000) < share
    sample = fair_sample(np.arange(20_000), is_cut, 700)
    assert 700 <= len(set(sample)) <= 701
    assert is_cut[sample].mean() == pytest.approx(is_cut.mean(), abs=0.002)


def test_the_history_keeps_the_latest_orders_through_a_scene_but_not_for_another_problem():
    problem = problem_of(0)
    history = OrderHistory(problem)
    *_, last = (history.add_random(seed=0) for _ in range(MAX_ORDERS + 2))
    assert [int(one.name) for one in history.tried] == [*range(3, MAX_ORDERS + 3)]
    scene = Scene("partition", problem, Choice("kernighan"), last)
    start, tried = orders_from_scene(scene_with_orders(scene, history.tried))
    assert start is tried[-1]
    assert np.array_equal([one.order() for one in tried], [one.order() for one in history.tried])
    history.set_problem(problem_of(1))
    assert [history.add_random(seed=0)] == history.tried and history.tried[0].name == "1"
