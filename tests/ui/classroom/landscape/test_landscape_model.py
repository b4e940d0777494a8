"""The Landscape page's view models, with no widget."""

from itertools import permutations

import numpy as np

from lopviz.scene import Choice
from lopviz.solvers.ordering.tracking import Visit
from lopviz.ui.classroom.landscape.map_model import MapViewModel
from lopviz.ui.classroom.landscape.survey_model import SurveyViewModel
from tests.samples import problem_of, random_matrix

CLIMBING = Choice("hill-climbing")


def start_of(problem):
    order = np.arange(problem.size)
    return Visit(0, order, problem.cost(order))


def test_the_keys_go_through_the_local_optima_of_the_map_from_the_cheapest():
    problem, model = problem_of(random_matrix(5, 1)), MapViewModel()
    model.set_run(problem, CLIMBING, "adjacent")

    def is_stuck(order):
        swaps = [[*order[:at], order[at + 1], order[at], *order[at + 2 :]] for at in range(4)]
        return min(problem.cost(np.array(one)) for one in swaps) >= problem.cost(np.array(order))

    stuck, seen = set(filter(is_stuck, permutations(range(5)))), []
    for _ in stuck:
        model.selection.hover(model.next_optimum())
        seen.append(model.describe(start_of(problem)))
    assert {tuple(one.order) for one in seen} == stuck and len(stuck) > 1
    assert [one.cost for one in seen] == sorted(problem.cost(np.array(one)) for one in stuck)


def test_another_neighbourhood_keeps_the_hovered_order_and_other_data_does_not():
    problem, model = problem_of(random_matrix(4, 1)), MapViewModel()
    assert model.set_run(problem, CLIMBING, "adjacent") == ""
    model.selection.hover(17)
    order = model.describe(start_of(problem)).order.tolist()
    assert model.set_run(problem, CLIMBING, "insert") != ""
    assert model.describe(start_of(problem)).order.tolist() == order
    model.set_run(problem_of(random_matrix(3, 1)), CLIMBING, "insert")
    assert model.selection.hovered is None and model.shown is None


def test_a_move_crosses_basins_where_steepest_descents_from_its_ends_part():
    problem, model = problem_of(random_matrix(5, 1)), MapViewModel()
    model.set_run(problem, CLIMBING, "adjacent")

    def cost(order):
        return problem.cost(np.array(order))

    def neighbours(order):
        return [(*order[:at], order[at + 1], order[at], *order[at + 2 :]) for at in range(4)]

    def bottom(order):
        lowest = min(sorted(neighbours(order)), key=cost)
        return bottom(lowest) if cost(lowest) < cost(order) else order

    crossed = 0
    for order in permutations(range(5)):
        for other in (one for one in neighbours(order) if cost(one) < cost(order)):
            path = [Visit(0, np.array(one), cost(one)) for one in (order, other)]
            model.show_search(path, None, hurried=False, idle=True)
            crossed += len(model.crossings())
            if bottom(order) == bottom(other):
                assert not model.crossings()
            elif cost(bottom(order)) != cost(bottom(other)):
                assert len(model.crossings()) == 1
    assert crossed


def test_a_hovered_optimum_of_a_survey_stays_hovered_while_others_come_into_view():
    problem, model = problem_of(random_matrix(12, 1)), SurveyViewModel()
    model.set_run(problem, CLIMBING, "swap")
    assert model.next_optimum() is None
    model.survey.run(lambda _: None)
    path = (start_of(problem),)
    model.show_search(path, None, hurried=False, idle=True)
    model.selection.hover(point := model.next_optimum())
    before = model.describe(model.shown)
    model.compare = True
    model.show_search(path, None, hurried=False, idle=True)
    after = model.describe(model.shown)
    assert model.selection.hovered != point and after.order.tolist() == before.order.tolist()
    assert after.cost == problem.cost(after.order) == model.optima["swap"].costs.min()
