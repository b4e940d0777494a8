import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

import lopviz
from lopviz.solvers.ordering import SOLVERS
from lopviz.ui.widgets.text import tooltip
from tests.samples import cost_of, neighbour, problem_of, random_matrix
from tests.ui.driving import LEFT, click, drag, open_example, press, settle, wait_until


def names_in_table(tab):
    model = tab.table.model()
    return [model.index(row, 1).data() for row in range(model.rowCount())]


def true_total(tab):
    return f"{cost_of(tab.problem.arcs.matrix(), tab.model.order):.0f} upsets"


def test_the_season_sorts_itself_to_66_upsets(window, tab, shared):
    window.open_path(str(shared / "results" / "openfootball" / "eng1_2015-16.csv"), play=True)
    press(window, "+ + + + +", wait=False)
    wait_until(lambda: tab.headline.total == "66 upsets")
    assert true_total(tab) == "66 upsets"


def test_find_best_shows_the_best_order(window, tab):
    open_example(window, "Four teams")
    tab.panel.choose("rls")
    press(window, "Ctrl+Return")
    assert (names_in_table(tab), tab.headline.total) == ([*"BACD"], "1 upset")
    assert tab.choice.solver == "auto"


def test_stepping_back_and_forth_shows_the_same_run_as_the_api(window, tab):
    tab.panel.choose("hill-climbing")
    settle(window)
    seen = []
    for _ in range(6):
        seen.append((names_in_table(tab), tab.narration))
        assert tab.headline.total == true_total(tab)
        press(window, "Right")
    assert (
        tuple(names_in_table(tab))
        == lopviz.rank(tab.problem, solver="hill-climbing", steps=6).order
    )
    for expected in reversed(seen):
        press(window, "Left")
        assert (names_in_table(tab), tab.narration) == expected
    press(window, "End")
    assert tab.player.step == 6
    press(window, "Home Right Right Right Left")
    assert tab.player.step == 2


def test_this_step_shows_the_move(window, tab):
    before = [*tab.model.order]
    assert not tab.step_view.code.isVisible()
    press(window, "Ctrl+U Right")
    assert tab.step_view.code.isVisible()
    (chosen,) = tab.step_view.chart.candidates
    assert [*tab.model.order] == neighbour(before, chosen.source, chosen.target, "insert")
    assert tab.problem.names[chosen.item] in tab.narration and "fewer upset" in tab.narration
    assert "move it" in tab.step_view.code.lines[tab.step_view.code.line]
    wait_until(lambda: np.array_equal(tab.digraph.spots, tab.model.positions))


def test_play_pause_skip_and_scrub(window, tab):
    tab.panel.choose("annealing")
    press(window, "Shift+Right")
    assert tab.player.frame.snapshot.best_step == tab.player.step > 0
    press(window, "+ " * 12 + "Space", wait=False)
    wait_until(lambda: tab.player.step > 10**6)
    press(window, "Space")
    furthest = tab.player.step
    window.transport.scrubber.setValue(window.transport.scrubber.maximum() // 2)
    settle(window)
    assert 100 < tab.player.step < furthest == tab.player.frame.furthest
    fresh = SOLVERS.build("annealing", tab.problem)
    fresh.advance(tab.player.step)
    assert [*tab.model.order] == [*fresh.snapshot().current]


@pytest.mark.parametrize("view", ["column", "circle", "table"])
def test_an_item_is_dragged_the_search_goes_on_and_undo_goes_back(window, tab, view):
    press(window, "Right Right C" if view == "circle" else "Right Right")
    wait_until(lambda: np.array_equal(tab.digraph.spots, tab.model.positions))
    before = [*tab.model.order]
    if view == "table":
        widget = tab.table.viewport()
        start, end = (QPointF(60, tab.table.rowViewportPosition(row) + 5) for row in (2, 14))
    else:
        widget = tab.digraph
        start, end = (widget.layout_now().label(place).center() for place in (2, 14))
    drag(widget, start, end, release=False)
    expected = neighbour(before, 2, 14, "insert")
    assert ([*tab.model.order], tab.headline.total) == (expected, true_total(tab))
    QTest.mouseRelease(widget, LEFT)
    settle(window)
    assert [*tab.player.frame.snapshot.current] == expected
    press(window, "Right")
    assert tab.player.frame.snapshot.cost < cost_of(tab.problem.arcs.matrix(), expected)
    press(window, "Ctrl+Z")
    assert ([*tab.model.order], tab.player.step) == (before, 2)


def test_views_share_their_selection_and_show_the_games(window, tab):
    names, positions = tab.problem.names, tab.model.positions
    pair = names.index("Arsenal"), names.index("Leicester City")
    point = tab.heatmap.cell(*(int(positions[item]) for item in pair)).center()
    click(tab.heatmap, point)
    assert tab.model.selected == pair
    assert "Leicester City 2–5 Arsenal" in " ".join(tab.heatmap.tooltip_at(point))
    click(tab.digraph, tab.digraph.layout_now().label(4).center())
    assert tab.model.selected == (tab.model.order[4],)
    item = tab.model.selected[0]
    press(window, "Alt+Up")
    assert tab.model.positions[item] == 3


def test_zoom_keeps_the_point_under_the_pointer(tab):
    point = tab.heatmap.cell(7, 12).center()
    pointed = tab.heatmap.tooltip_at(point)
    tab.heatmap.zoom_by(3, point)
    assert tab.heatmap.zoom == 3 and tab.heatmap.tooltip_at(point) == pointed
    drag(tab.heatmap, point, point + QPointF(-40, 0))
    assert tab.heatmap.tooltip_at(point + QPointF(-40, 0)) == pointed


def test_another_weighting_ranks_again(window, tab):
    press(window, "Right")
    tab.data.weighting.setCurrentIndex(tab.data.weighting.findData("margin"))
    settle(window)
    assert tab.headline.total == f"Upset weight {lopviz.rank(tab.problem, steps=20_000).cost}"


@pytest.mark.parametrize(
    "matrix",
    [
        [],
        [[0]],
        [[0, 1], [0, 0]],
        np.zeros((5, 5)),
        random_matrix(6, 0, "negative"),
        random_matrix(6, 0, "real") * 1e90,
        random_matrix(700, 0),
    ],
    ids=["none", "one", "two", "no results", "negative", "vast", "large"],
)
def test_odd_problems_are_drawn(window, tab, matrix):
    tab.set_problem(problem_of(matrix), "rls")
    for keys in ("Right Right", "C Left", "Ctrl++"):
        press(window, keys)
        for view in (tab.digraph, tab.heatmap):
            click(view, QPointF(view.rect().center()))
        assert not window.grab().isNull()
    assert sorted(tab.model.order) == [*range(len(matrix))]


def test_names_stay_text_in_tooltips():
    assert "<b>x</b>" not in tooltip(["a", "<b>x</b>"]) and "&lt;b&gt;x" in tooltip(["<b>x</b>"])


def test_keys_play_again_after_a_number_is_typed(window, tab):
    tab.panel.seed.setFocus()
    QTest.keyClicks(tab.panel.seed, "7")
    QTest.keyClick(tab.panel.seed, Qt.Key.Key_Return)
    press(window.focusWidget(), "Right", wait=False)
    settle(window)
    assert tab.player.step == 1 and tab.panel.choice().seed > 0


def test_redo_returns_to_the_work_done_after_the_edit(window, tab):
    press(window, "Ctrl+T")
    tab.panel.choose("annealing")
    tab.player.seek(5000)
    settle(window)
    order = [*tab.model.order]
    press(window, "Ctrl+Z")
    tab.undo.redo()
    settle(window)
    assert (tab.panel.choice().solver, tab.player.step, [*tab.model.order]) == (
        "annealing",
        5000,
        order,
    )


def test_escape_puts_a_dragged_item_back(window, tab):
    before, label = [*tab.model.order], tab.digraph.layout_now().label
    drag(tab.digraph, label(2).center(), label(9).center(), release=False)
    press(window, "Esc")
    QTest.mouseRelease(tab.digraph, LEFT)
    assert ([*tab.model.order], tab.undo.count()) == (before, 0)
