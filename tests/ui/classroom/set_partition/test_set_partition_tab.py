from dataclasses import replace

import numpy as np
import pytest

from lopviz.problems.generators.set_partition import SubsetsParameters, subsets
from lopviz.problems.labs.set_partition import Subsets
from lopviz.scene import Choice, Scene
from lopviz.solvers.labs.set_partition import SOLVERS
from lopviz.ui.classroom.set_partition.layout import box
from lopviz.ui.classroom.set_partition.matrix_view import MatrixView
from lopviz.ui.classroom.set_partition.model import Coverage, SetPartitionViewModel
from lopviz.ui.classroom.set_partition.narration import step_sentence
from tests.solvers.labs.set_partition.checking import penalised
from tests.ui.driving import choose, click, dismiss_preview, press, settle

WIDE = subsets(SubsetsParameters(rows=30, columns=5000), 0)


@pytest.fixture
def page(window):
    shown = window.show_page("set-partition")
    settle(window)
    yield shown
    shown.undo.clear()


def show(window, problem, choice, step=0):
    window.present(Scene("set-partition", problem, choice, step=step))
    settle(window)


def middle_of(view, column, group=0):
    group = view.groups()[group]
    (place,) = group.places_of(np.array([column]))
    return box(group.across(place), view.matrix_layout().rows).center()


def test_the_first_example_is_narrated_with_its_true_numbers(window, page):
    assert page.headline.total == "Not valid"
    assert page.narration.endswith("cost 73 + penalty 60 = 133.")
    press(window, "Right")
    assert page.narration == (
        "Took Duty O out: cost −24, penalty −30, so the total falls by 54 to 79."
    )
    page.player.seek(27)
    settle(window)
    assert page.narration.endswith("With Duty G it is valid: a new best, 68.")
    assert page.headline.total == "Best valid: 68" and not page.model.coverage.feasible
    coverage = page.model.coverage
    for column in range(20):
        neighbour = coverage.chosen ^ (np.arange(20) == column)
        total, _ = penalised(page.problem, neighbour, coverage.weights)
        assert coverage.changes[column] == total - coverage.now.cost
    press(window, "B")
    assert page.model.coverage.feasible and page.model.coverage.cost == 68
    assert page.headline.total == "Cost 68" and "Duty" not in page.narration
    press(window, "Ctrl+Return")
    assert page.known.proven and page.headline.total == "Cost 68"


def test_it_says_plainly_when_none_was_found_or_none_exists(window, page):
    show(window, page.problem, Choice("local-search", {"adapt": False}), 100)
    assert page.narration.endswith("No valid choice was found.")
    assert page.headline.total == "Not valid"
    show(window, Subsets.of(2, [[0]], [1]), Choice())
    assert page.narration == "No column covers row 2, so no choice is valid."
    assert page.headline.total == "No solution"


def test_a_click_or_a_key_flips_a_column_with_undo(window, page):
    start = page.model.solution.copy()

    def changed():
        settle(window)
        return np.flatnonzero(page.model.solution != start).tolist()

    click(page.view, middle_of(page.view, 6))
    assert changed() == [6]
    press(window, "Ctrl+Right " * 3 + "Ctrl+Left F")
    assert changed() == [1, 6]
    press(window, "Ctrl+Z Ctrl+Z")
    assert changed() == []
    before = page.model.coverage.now.cost
    press(window, "M F")
    assert page.model.coverage.now.cost < before
    press(window, "X")
    assert not page.model.solution.any()


def test_a_column_is_chosen_in_place_of_those_that_overlap_it(window, page):
    problem = Subsets.of(4, [[0, 1], [2], [3], [1, 2]], [1] * 4)
    window.present(Scene("set-partition", problem, start=np.array([True, True, True, False])))
    settle(window)
    choose(page.view, middle_of(page.view, 3), "overlaps")
    settle(window)
    assert page.model.solution.tolist() == [False, False, True, True]


def test_hidden_changes_belong_to_the_scene_and_leave_the_tooltip(window, page):
    point = middle_of(page.view, 0)
    assert "changes the total" in page.view.tooltip_at(point)[-1]
    press(window, "H")
    assert page.view.tooltip_at(point) == ["Duty A, cost 14", "Covers 07:00 Oslo–Bergen"]
    assert page.scene().options["hide_changes"]
    window.present(replace(page.scene(), options={}))
    assert page.model.shows_changes


def test_a_wide_matrix_has_a_close_up_and_zooms_to_single_columns(window, page):
    show(window, WIDE, Choice("local-search"), 5)
    view = page.view
    view.grab()
    assert "to a pixel" in view.legend.note
    chosen = int(np.flatnonzero(view.model.solution)[0])
    assert view.item_at(middle_of(view, chosen, group=1)) == chosen
    view.zoom_by(10**6)
    press(window, "Ctrl+Left")
    view.grab()
    assert "out of sight" in view.legend.note
    assert view.item_at(middle_of(view, 4999)) == 4999


def test_a_broken_file_is_refused_with_its_line(window, page, tmp_path):
    (path := tmp_path / "broken.txt").write_text("2 2\n5 1 1\n7 1 9\n")
    before = page.problem
    page.open_path(str(path))
    settle(window)
    assert "Line 3" in dismiss_preview(window) and page.problem is before


@pytest.mark.parametrize("name", SOLVERS.entries)
def test_every_kind_of_step_is_told_and_drawn_at_any_size(qtbot, name):
    view = MatrixView(SetPartitionViewModel())
    qtbot.addWidget(view)
    for problem in (Subsets.of(1, [[0]], [0]), subsets(SubsetsParameters(40, 600), 0)):
        view.model.set_problem(problem)
        solver, told = SOLVERS.build(name, problem), {}
        while solver.steps < 400 and solver.advance(1):
            shot = solver.snapshot()
            told[shot.last.act] = shot
        for shot in told.values():
            assert step_sentence(Coverage(problem, shot.current, shot), shot).endswith(".")
            for size, now in (((140, 80), shot), ((300, 220), None), ((900, 600), shot)):
                view.resize(*size)
                view.model.show_solution(shot.current, now)
                view.grab()
                assert view.matrix_layout().weights.end <= size[0] or size[0] < 200
                assert view.matrix_layout().changes.end <= size[1]
