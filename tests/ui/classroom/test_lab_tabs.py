"""What the pages and pictures of all labs share."""

from dataclasses import replace

import numpy as np
import pytest

from lopviz.api.kinds import LABS
from lopviz.problems.labs.strip_packing import Rectangles
from lopviz.ui.classroom.strip_packing.model import StripPackingViewModel
from lopviz.ui.classroom.strip_packing.packing_view import PackingView
from tests.ui.driving import press, settle


@pytest.mark.parametrize("lab", LABS)
def test_a_run_can_start_from_the_solution_on_show_and_from_the_seeds_again(window, lab):
    page = window.show_page(lab)
    settle(window)
    first = np.array(page.model.solution)
    press(window, "Right Right Right")
    reached = np.array(page.model.solution)
    assert not np.array_equal(reached, first)
    press(window, "Ctrl+T")
    assert page.player.frame.snapshot.steps == 0
    assert np.array_equal(page.model.solution, reached)
    press(window, "Ctrl+R")
    assert np.array_equal(page.model.solution, first)
    page.undo.clear()


@pytest.mark.parametrize("lab", LABS)
def test_the_workings_can_be_put_away_and_the_run_stays(window, lab):
    page = window.show_page(lab)
    press(window, "Right Right")
    keys, rows, solution = set(page.view.legend.keys), set(page.facts.rows), page.model.solution
    page.how_it_works.trigger()
    assert not page.code.isVisible() and page.trace.isVisible()
    assert set(page.facts.rows) < rows and len(page.view.legend.keys) < len(keys)
    assert page.player.step == 2 and np.array_equal(page.model.solution, solution)
    page.how_it_works.trigger()
    assert page.code.isVisible() and set(page.view.legend.keys) == keys


def test_packings_side_by_side_have_one_scale(qtbot):
    problem = Rectangles((1, 1, 2), (2, 5, 1), 2)
    views = [PackingView(StripPackingViewModel()) for _ in range(2)]
    PackingView.share_scale(views)
    for view, order in zip(views, ([0, 1, 2], [0, 2, 1]), strict=True):
        qtbot.addWidget(view)
        view.show()
        view.model.set_problem(problem)
        view.model.show_solution(np.array(order))
    (low, one), (high, other) = (view.strips()[0] for view in views)
    assert (low.height, high.height) == (6, 8)
    assert one.up == other.up


def test_a_saved_counter_that_is_no_number_is_left_blank(window):
    page = window.show_page("strip-packing")
    press(window, "Right")
    scene = page.scene_to_save()
    page.present(replace(scene, moment=replace(scene.moment, details={"moves": "many"})))
    assert {("Moves made", "–"), ("Rectangles placed", "–")} <= set(page.facts.rows)
