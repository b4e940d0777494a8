import math
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from lopviz.errors import InputError, SettingError
from lopviz.problems.generators.strip_packing import RectanglesParameters, rectangles
from lopviz.problems.labs.strip_packing import Rectangles
from tests.solvers.labs.strip_packing.checking import checked_height, plain_corners, random_problem


@pytest.mark.parametrize("seed", range(30))
def test_an_answer_is_the_plain_bottom_left_packing(seed):
    problem = random_problem(seed, 1 + seed, 12 + seed % 9, (4, 12)[seed % 2])
    answer = problem.answer(order := problem.random_start(seed))
    assert [[one["x"], one["y"]] for one in answer.solution] == plain_corners(problem, order)
    assert checked_height(problem, answer.solution) == answer.cost >= problem.bound.height


def test_a_rectangle_drops_into_a_covered_hole():
    problem = Rectangles((2, 5, 3), (2, 1, 2), 5)
    assert problem.corners(np.arange(3)).tolist() == [[0, 0], [0, 2], [2, 0]]


@pytest.mark.parametrize(
    ("widths", "heights", "bound", "reason"),
    [
        ((5, 5, 5), (2, 3, 4), 5, "area"),
        ((5, 5, 5), (4, 4, 4), 8, "area"),
        ((1, 5), (9, 1), 9, "tallest"),
        ((3, 8, 1), (4, 6, 1), 10, "side by side"),
        ((6, 6, 1), (3, 4, 1), 7, "side by side"),
    ],
)
def test_bounds(widths, heights, bound, reason):
    found = Rectangles(widths, heights, 10).bound
    assert found.height == bound and reason in found.reason


def test_a_new_width_is_checked_and_decoded_afresh():
    problem = Rectangles((3, 3), (1, 1), 3, chosen_width=3)
    order = problem.decoded(np.arange(2), problem.corners(np.arange(2)))
    wider = replace(problem, width=6.5)
    assert "square" in problem.summary() and wider.summary() == "2 rectangles, strip width 6.5"
    assert wider.corners(order).tolist() == [[0, 0], [30, 0]]
    assert problem.corners(order[::-1]).tolist() == [[0, 1], [0, 0]]
    for width in (2.9, 0, -4, math.nan, math.inf, "7"):
        with pytest.raises(SettingError, match="from 3, the width of the widest"):
            replace(problem, width=width)
    with pytest.raises(InputError, match="sizes from"):
        Rectangles((1,), (0,), 3)


@pytest.mark.parametrize("shape", [(1, 5, 5), (9, 3, 3), (7, 1, 7), (50, 100, 30), (400, 20, 20)])
def test_the_pieces_make_up_the_sheet(shape):
    count, width, height = shape
    problem = rectangles(RectanglesParameters(*shape), 1)
    assert (problem.size, problem.width, problem.area) == (count, width, width * height)
    assert problem.bound.height == height
    assert problem == rectangles(RectanglesParameters(*shape), 1)


@pytest.mark.parametrize("pinwheels", [0, 1])
def test_some_order_puts_the_sheet_together_again(pinwheels):
    problem = rectangles(RectanglesParameters(6, 30, 20, pinwheels), 2)
    assert min(problem.answer(np.array(order)).cost for order in permutations(range(6))) == 20


def test_a_sheet_too_small_is_refused():
    with pytest.raises(SettingError, match="larger width or height"):
        rectangles(RectanglesParameters(10, 3, 3), 0)
