from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPointF

from lopviz.problems.generators.strip_packing import RectanglesParameters, rectangles
from lopviz.problems.labs.strip_packing import Rectangles
from lopviz.scene import Choice, Scene
from lopviz.solvers.snapshot import TAKEN
from lopviz.ui.classroom.strip_packing.model import StripPackingViewModel
from lopviz.ui.classroom.strip_packing.packing_view import PackingView
from tests.solvers.labs.strip_packing.checking import plain_corners, plain_score, random_problem
from tests.ui.driving import choose, click, dismiss_preview, drag, press, settle, wait_until


@pytest.fixture
def page(window):
    shown = window.show_page("strip-packing")
    settle(window)
    return shown


def order_of(page):
    return page.model.solution.tolist()


def test_each_step_is_shown_and_told_as_it_is(window, page):
    assert "height 17" in page.narration and "lower than 12" in page.narration
    for _ in range(25):
        before = order_of(page)
        press(window, "Right")
        step, (left, right) = page.player.frame.snapshot.last, page.model.packings
        assert left.order.tolist() == before != right.order.tolist()
        assert right.corners.tolist() == plain_corners(page.problem, right.order)
        assert right.is_current == (step.outcome in TAKEN) != ("turned down" in page.narration)
        assert page.narration.startswith(f"Moving {page.problem.label(before[step.source])} from")
        assert page.headline.total == f"Height {plain_score(page.problem, order_of(page), 0)[0]}"
    press(window, "A")
    assert len(page.model.packings) == 1
    page.player.seek(1000)
    settle(window)
    assert "Of 81 moves, none" in page.narration
    press(window, "Ctrl+Return")
    assert page.headline.total == "Height 12" and page.known.proven
    assert ("Wasted space", "0.0%") in page.facts.rows


def test_keys_place_the_rectangles_one_by_one(window, page):
    corners, told = plain_corners(page.problem, order_of(page)), []
    for item in order_of(page):
        press(window, "]")
        x, y = corners[item]
        assert page.narration.startswith(page.problem.label(item))
        assert f"x = {x}, y = {y}" in page.narration
        assert page.model.current.free_corners[0] == (x, y)
        told.append(page.narration)
        page.grab()
    assert any("a hole" in sentence for sentence in told)
    press(window, "] ]")
    assert "all 10 placed the height is 17" in page.narration
    press(window, "[ [")
    assert page.narration == told[8]
    click(page.order_view, page.order_view.tile(0, 3).center())
    assert page.narration == told[3]
    scene = page.scene()
    press(window, "Right")
    assert page.options()["placed"] is None and not page.one_by_one.isChecked()
    window.present(replace(scene, step=5))
    settle(window)
    assert page.options() == scene.options and "comes 4th" in page.narration


def test_the_order_and_the_width_are_changed_by_hand_with_undo(window, page):
    first = order_of(page)
    ends = page.order_view.tile(0, 0).center(), page.order_view.tile(0, 4).center()
    dragged = [*first[1:5], first[0], *first[5:]]
    drag(page.order_view, *ends, release=False)
    assert page.model.packings[1].corners.tolist() == plain_corners(page.problem, dragged)
    page.order_view.end_drag()
    settle(window)
    assert order_of(page) == dragged
    press(window, "Alt+Right")
    assert order_of(page).index(first[0]) == 5
    press(window, "W W Shift+W")
    assert page.problem.width == page.width_box.value() == 13
    assert page.model.current.corners.tolist() == plain_corners(page.problem, order_of(page))
    press(window, "Ctrl+Z " * 5)
    assert (order_of(page), page.width_box.value()) == (first, 12)
    press(window, "Shift+W " * 6)
    assert page.problem.width == 8


def test_the_views_are_linked(window, page):
    ((packing, frame),) = page.view.strips()
    point, item = frame.rect(*packing.boxes[2].tolist()).center(), order_of(page)[2]
    click(page.view, point)
    assert page.model.selection.selected == item
    assert page.view.tooltip_at(point) == page.order_view.tooltip_at(
        page.order_view.tile(0, 2).center()
    )
    press(window, "Ctrl+Right")
    assert page.model.selection.selected == order_of(page)[3]
    click(page.view, QPointF(1, 1))
    assert page.model.selection.selected is None
    before = order_of(page)
    choose(page.view, point, "first")
    settle(window)
    assert order_of(page) == [item, *before[:2], *before[3:]]
    page.undo.clear()


def test_every_kind_of_step_of_auto_is_drawn_and_told(window, page):
    window.present(Scene("strip-packing", random_problem(1, 9, 101, 60), Choice("auto")))
    told = set()
    for step in (*range(1, 8), *range(184, 200)):
        page.player.seek(step)
        settle(window)
        page.grab()
        told.add(page.narration.split()[0])
    assert told == {"Filling", "A", "Swapping", "Moving"}


def test_files_open_here_and_a_broken_one_names_its_line(window, page, tmp_path):
    good, bad = tmp_path / "good.csv", tmp_path / "bad.csv"
    good.write_text("name,width,height\n<b>a</b>,2,3\nb,2.5,1\n")
    bad.write_text("width,height\n2,3\n2,x\n")
    window.show_page("ranking")
    window.open_path(str(good))
    wait_until(lambda: window.tab is page)
    settle(window)
    window.open_path(str(bad))
    settle(window)
    assert "Line 3" in dismiss_preview(window)
    assert page.problem.names == ("<b>a</b>", "b")


@pytest.mark.parametrize(
    "problem",
    [
        Rectangles((1,), (1,), 10**9),
        Rectangles((1, 1), (10**9, 0.5), 1),
        rectangles(RectanglesParameters(400), 0),
    ],
)
def test_a_picture_stands_alone_at_any_size(qtbot, problem):
    qtbot.addWidget(view := PackingView(StripPackingViewModel()))
    view.grab()
    view.model.set_problem(problem)
    view.model.show_solution(np.arange(problem.size))
    for size in ((140, 80), (900, 600)):
        view.resize(*size)
        view.grab()
        ((_, frame),) = view.strips()
        assert view.rect().contains(frame.area.toRect()) and frame.area.height() > 10
