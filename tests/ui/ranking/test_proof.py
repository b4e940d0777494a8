import re
from itertools import permutations

import numpy as np

from lopviz.ui.ranking.views.table import RANGE
from tests.samples import cost_of, least_cost, problem_of, random_matrix
from tests.ui.driving import click, press, settle


def figures(text):
    return [int(one.replace(",", "")) for one in re.findall(r"\d(?:,?\d)*", text)]


def test_the_season_is_proven_explained_and_paged(window, tab):
    press(window, "Ctrl+Return")
    headline, matrix = tab.headline, tab.problem.arcs.matrix()
    assert headline.total == "66 upsets" and headline.verdict.startswith("Proven")
    assert figures(headline.detail) == [np.minimum(matrix, matrix.T).sum() / 2, 15]
    assert figures(tab.pager.summary.text()) == [3402, 66]
    assert not tab.table.isColumnHidden(RANGE)
    seen = set()
    for _ in range(4):
        press(window, "]")
        seen.add(tuple(tab.model.order))
    assert len(seen) == 4 and {cost_of(matrix, order) for order in seen} == {66}
    press(window, "Home")
    assert tab.pager.paged is None and tab.table.isColumnHidden(RANGE)

    tab.model.select((tab.problem.names.index("Aston Villa"),))
    press(window, "Ctrl+Return")
    press(window, "Alt+Home")
    own = headline.verdict
    assert cost_of(matrix, tab.model.order) == 90 and figures(own) == [66, 24] and "your" in own
    press(window, "Ctrl+Z")
    assert headline.verdict.startswith("Proven")
    for change in (tab.undo.redo, lambda: tab.panel.choose("rls"), tab.panel.seed.stepUp):
        change()
        settle(window)
        assert headline.verdict == own


def test_ranges_are_those_of_brute_force(window, tab):
    matrix = random_matrix(6, 2) // 3
    tab.set_problem(problem_of(matrix))
    press(window, "Ctrl+Return")
    least = least_cost(matrix)
    places = np.array(
        [np.argsort(one) for one in permutations(range(6)) if cost_of(matrix, one) == least]
    )
    assert tab.pager.page.maximum() == len(places) > 1
    assert ([*tab.model.optima.best], [*tab.model.optima.worst]) == (
        [*places.min(0)],
        [*places.max(0)],
    )


def test_an_unproven_order_says_how_far_off_it_may_be(window, tab):
    tab.set_problem(problem_of(random_matrix(30, 0)), "hill-climbing")
    press(window, "Shift+Right Shift+Right")
    now = tab.player.frame.snapshot
    assert figures(tab.headline.verdict) == [now.bound, now.best_cost]
    press(window, "R")
    assert not tab.pager.optima.optimal and tab.pager.summary.text()
    press(window, "Shift+Right")
    assert tab.pager.optima is None


def test_an_item_and_an_upset_say_why(window, tab):
    press(window, "Ctrl+Return")
    matrix, order = tab.problem.arcs.matrix(), tab.model.order
    tab.model.select((int(order[7]),))
    won, lost = matrix[order[7], order[:7]].sum(), matrix[order[:7], order[7]].sum()
    story = tab.step_view.left_text.toPlainText()
    assert f"above: won {won:.0f}, lost {lost:.0f}" in story
    beaten = [other for other in order[:7] if matrix[order[7], other]]
    upset_by = [other for other in order[8:] if matrix[other, order[7]]]
    named = {item for item, name in enumerate(tab.problem.names) if name in story}
    assert named == {order[7], *beaten, *upset_by}
    assert tab.step_view.chart.candidates[0].deltas.min() == 0
    row, column = np.argwhere(np.tril((matrix - matrix.T)[np.ix_(order, order)]) > 0)[0]
    click(tab.heatmap, tab.heatmap.cell(int(row), int(column)).center())
    cycle = tab.model.cycle
    assert cycle[:2] == (order[row], order[column]) and len(cycle) > 2
    assert all(matrix[one, other] for one, other in zip(cycle, (*cycle[1:], cycle[0]), strict=True))
    assert not window.grab().isNull()


def test_the_slope_chart_sets_the_league_table_beside_the_order(window, tab):
    press(window, "F")
    familiar = tab.slope.familiar
    assert tab.slope.isVisible() and not tab.heatmap.isVisible() and not window.grab().isNull()
    assert (tab.problem.names[familiar.order[0]], familiar.scores.max()) == ("Leicester City", 81)
    assert familiar.cost == cost_of(tab.problem.arcs.matrix(), familiar.order) > 66


def test_the_bound_rises_and_the_heatmap_shows_the_relaxation(window, tab):
    tab.panel.choose("lagrangian")
    tab.player.seek(10_000)
    settle(window)
    bounds = tab.player.frame.trace.bound
    assert (bounds[0], bounds[-1]) == (51, 66) and (np.diff(bounds) >= 0).all()
    assert tab.step_view.series.isVisible() and tab.step_view.series.rows[0].text == "0"
    plain = tab.heatmap.grab().toImage()
    press(window, "P T")
    assert tab.heatmap.grab().toImage() != plain
    assert "best" in [key.colour for key in tab.heatmap.legend.keys]
    press(window, "Ctrl+U")
    assert not tab.pegged.isEnabled() and not tab.step_view.series.isVisible()
