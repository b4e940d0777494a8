"""The Ranking page's model, with no widget."""

import numpy as np
import pytest

from lopviz.problems.rules import RankingRules
from lopviz.solvers.ordering import SOLVERS
from lopviz.solvers.ordering.steps import MoveStep
from lopviz.ui.ranking.model.rules import without_penalties
from lopviz.ui.ranking.model.view_model import RankingViewModel
from tests.samples import cost_of, neighbour, problem_of, random_matrix

MATRIX = random_matrix(7, 0)
ORDER = [3, 0, 6, 1, 5, 2, 4]


@pytest.fixture
def model():
    made = RankingViewModel()
    made.set_problem(problem_of(MATRIX))
    made.show_order(np.array(ORDER), cost_of(MATRIX, ORDER))
    return made


@pytest.mark.parametrize("source", range(7))
def test_a_drag_shows_each_order_with_its_cost_and_can_be_cancelled(model, source):
    model.begin_drag(ORDER[source])
    for target in range(-1, 9):
        model.drag_to(target)
        expected = neighbour(ORDER, source, min(max(target, 0), 6), "insert")
        assert ([*model.order], model.cost) == (expected, cost_of(MATRIX, expected))
    model.cancel_drag()
    assert ([*model.order], model.cost, model.drag) == (ORDER, cost_of(MATRIX, ORDER), None)


def test_a_nudge_drops_the_selected_item_and_leaves_a_pair_alone(model):
    drops = []
    model.dropped.connect(lambda drag: drops.append((drag.source, drag.target)))
    for selected in ((), (6, 1), (6,)):
        model.select(selected)
        model.nudge(-1)
    assert (drops, [*model.order]) == ([(2, 1)], [3, 6, 0, 1, 5, 2, 4])


def test_hover_overrides_the_selection_except_in_a_drag_and_new_data_clears_both(model):
    model.select((1,))
    model.selection.hover((2, 3))
    assert (model.focus, model.selected) == ((2, 3), (1,))
    model.begin_drag(5)
    model.selection.hover((4,))
    assert model.focus == (5,)
    model.set_problem(problem_of(random_matrix(3, 0)))
    assert (model.focus, model.drag) == ((), None)
    model.selection.hover((2,))
    assert model.focus == (2,)


def test_the_best_other_place_is_the_cheapest_that_the_rules_allow(model):
    names = model.problem.names
    model.set_problem(model.problem.with_rules(RankingRules(above=((names[0], names[2]),))))
    model.show_order(np.array(ORDER), cost_of(MATRIX, ORDER))
    for source, item in enumerate(ORDER):
        orders = [neighbour(ORDER, source, at, "insert") for at in range(7) if at != source]
        least = min(cost_of(MATRIX, one) for one in orders if one.index(0) < one.index(2))
        places = model.other_places(item)
        assert cost_of(MATRIX, neighbour(ORDER, source, places.target, "insert")) == least
        assert places.improves == (least < model.cost)


def test_an_item_is_free_between_its_nearest_opponents(model):
    matrix = np.zeros((7, 7))
    matrix[1, 3] = matrix[3, 6] = 1
    model.set_problem(problem_of(matrix))
    assert [model.other_places(item).free for item in (0, 3)] == [range(7), range(2, 6)]


@pytest.mark.parametrize(
    ("solver", "parameters", "kind"),
    [("rls-half", {"p": 0.7}, "insert"), ("hill-climbing", {"neighbourhood": "swap"}, "swap")],
)
def test_a_step_under_rules_shows_real_changes_only(solver, parameters, kind):
    problem = problem_of(MATRIX)
    names = problem.names
    problem = problem.with_rules(RankingRules(above=((names[4], names[1]),), last=names[3]))
    search, hidden = SOLVERS.build(solver, problem, parameters), 0
    for _ in range(30):
        before = search.snapshot().current.tolist()
        search.advance(1)
        now = search.snapshot()
        if not isinstance(now.last, MoveStep):
            break
        step = without_penalties(problem, now.last, now.current).step
        (move,) = step.candidates
        orders = [neighbour(before, move.source, at, kind) for at in range(7)]
        real = np.array([cost_of(MATRIX, one) for one in orders]) - cost_of(MATRIX, before)
        shown = ~np.isnan(move.deltas)
        assert np.array_equal(move.deltas[shown], real[shown]) and step.delta == real[move.target]
        hidden += np.count_nonzero(~shown)
    assert hidden
