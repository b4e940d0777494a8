"""What if, the timeline and how firm a place is, against brute force and the file's own rows."""

import threading
from itertools import permutations

import pytest
from PIL import Image
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication, QFileDialog, QProgressDialog

from lopviz.api import stability
from lopviz.problems.editing import renamed
from lopviz.ui.ranking.views.rules import ABOVE, FIRST, LEFT_OUT, RuleDialog
from lopviz.ui.shell.exporting.recording import RecordingDialog
from lopviz.ui.shell.saving.scene_io import write_scene
from tests.ui.driving import (
    click,
    dismiss_message,
    open_example,
    press,
    right_click,
    settle,
    wait_until,
)
from tests.ui.monkey import entries
from tests.ui.shell.saving.using import questions
from tests.ui.shell.test_access import faults

ODD = "<b>D&Co"
GAMES = [
    (1, "01/02/2020", "A", "B"),
    (1, "01/02/2020", "C", ODD),
    (2, "01/03/2020", "B", "C"),
    (2, "02/03/2020", "A", ODD),
    (3, "05/04/2020", "C", "A"),
    (3, "05/04/2020", "B", ODD),
    (4, "06/05/2020", "C", "A"),
    (4, "06/05/2020", "C", "B"),
]


def upsets(order, games=GAMES):
    inside = [(winner, loser) for *_, winner, loser in games if {winner, loser} <= set(order)]
    return sum(order.index(winner) > order.index(loser) for winner, loser in inside)


def fewest(games=GAMES, obeys=lambda order: True, names=("A", "B", "C", ODD)):
    return min(upsets(order, games) for order in permutations(names) if obeys(order))


def shown(tab):
    return [tab.model.problem.names[item] for item in tab.model.order]


def calm(window):
    """One piece of background work may start the next, and its progress dialog takes the keys."""
    settle(window)
    settle(window)
    if QApplication.activeModalWidget() is None:
        window.activateWindow()
        wait_until(window.isActiveWindow)


def open_text(window, path, text):
    path.write_text(text)
    window.open_path(str(path))
    calm(window)


@pytest.fixture
def league(window, tab, tmp_path):
    rows = [("round", "date", "winner", "loser"), *GAMES]
    open_text(window, tmp_path / "league.csv", "\n".join(",".join(map(str, row)) for row in rows))
    return tab


@pytest.fixture
def export(window, tmp_path, monkeypatch):
    def run(letter, name):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / name), ""))
        calm(window)
        press(window, f"Ctrl+Shift+{letter}")
        wait_until(lambda: not any(one.isVisible() for one in window.findChildren(RecordingDialog)))
        calm(window)
        assert questions(window) == []
        return tmp_path / name

    return run


def choose(window, view, point, text):
    menu = right_click(view, point)
    (entry,) = [one for one in entries(menu) if one.text() == text]
    assert entry.toolTip()
    menu.close()
    entry.trigger()
    calm(window)


def row_of(tab, name):
    return tab.table.visualRect(tab.table.model().index(shown(tab).index(name), 1)).center()


def test_a_right_click_keeps_an_item_first_and_the_headline_gives_the_price(window, league):
    choose(window, league.table.viewport(), row_of(league, ODD), "Keep <b>D&&Co first")
    cost = fewest(obeys=lambda order: order[0] == ODD)
    assert shown(league)[0] == ODD and upsets(shown(league)) == cost
    assert league.headline.total == f"{cost} upsets"
    for part in ("Proven", f"{ODD} first", f"{cost - fewest()} more"):
        assert part in league.headline.verdict
    assert faults(window) == []
    league.rule_list.buttons[0].click()
    calm(window)
    assert upsets(shown(league)) == fewest() and not league.rule_list.isVisible()
    press(window, "Ctrl+Z")
    assert [rule.text for rule in league.rule_list.rules] == [f"{ODD} first"]
    assert shown(league)[0] == ODD


def test_the_digraph_and_the_heatmap_offer_rules_and_the_table_moves(window, league):
    press(window, "Ctrl+Return")
    best = top, second, *_ = shown(league)
    worse = [*best[1:], top]
    move = f"Move to the bottom ({upsets(worse) - upsets(best)} more upsets)"
    choose(window, league.table.viewport(), row_of(league, top), move)
    assert shown(league) == worse
    press(window, "Ctrl+Z")
    choose(window, league.heatmap, league.heatmap.cell(0, 1).center(), f"Keep {second} above {top}")
    assert shown(league).index(second) < shown(league).index(top)
    label = league.digraph.layout_now().label(shown(league).index(ODD))
    choose(window, league.digraph, label.center(), "Leave <b>D&&Co out")
    assert sorted(shown(league)) == [*"ABC"]
    assert upsets(shown(league)) == fewest(
        obeys=lambda order: order.index(second) < order.index(top), names="ABC"
    )


def test_contradictory_rules_are_refused_with_their_cycle(window, league):
    for upper, lower in ("AB", "BC"):
        league.rules.add(upper, ABOVE, lower)
        calm(window)
    league.rules.ask.trigger()
    dialog = window.findChild(RuleDialog)
    for box, text in ((dialog.item, "C"), (dialog.kind, ABOVE), (dialog.other, "A")):
        box.setCurrentText(text)
    dialog.accept()
    calm(window)
    message = dismiss_message(window)
    assert all(f"{upper} above {lower}" in message for upper, lower in ("AB", "BC", "CA"))
    assert len(league.rule_list.rules) == 2


def test_a_drag_that_breaks_a_rule_says_so_and_goes_back(window, league):
    league.rules.add("B", FIRST)
    calm(window)
    before = shown(league)
    league.model.begin_drag(league.model.order[0])
    league.model.drag_to(2)
    assert "B first" in league.headline.verdict and "Proven" not in league.headline.verdict
    league.model.end_drag()
    assert "B first" in league.narration and shown(league) == before


def test_rules_outlast_a_new_name_and_editing_loses_nobody_left_out(window, league):
    league.rules.add("B", FIRST)
    calm(window)
    data = renamed(league.problem.comparisons, league.problem.names.index("B"), "Bees")
    league.results.edit("renaming B", data, league.model.order)
    calm(window)
    assert shown(league)[0] == league.problem.rules.first == "Bees"
    league.rules.add("A", LEFT_OUT)
    calm(window)
    press(window, "Ctrl+D")
    assert "leave some out" in dismiss_message(window) and league.editing.dialog is None


def test_the_transport_moves_through_rounds_and_the_views_follow(window, league, export):
    press(window, "S")
    calm(window)
    transport, step = window.transport, league.player.step
    assert transport.banner.isVisible() and "rounds" in transport.banner.text()
    assert faults(window) == []
    league.area.setFocus()
    press(window, "Home")
    for last in range(1, 5):
        games = [game for game in GAMES if game[0] <= last]
        assert transport.status.text() == f"round {last} of 4"
        assert (
            league.model.problem.arcs.weights.sum() == league.model.records.won.sum() == len(games)
        )
        assert league.model.cost == upsets(shown(league), games) == fewest(games)
        press(window, "Right")
    assert shown(league)[0] == "C" and "C" in league.narration and league.player.step == step

    league.timeline_panel.span.setValue(1)
    calm(window)
    assert league.model.problem.arcs.weights.sum() == 2
    chart = league.bump_chart
    click(chart, QPointF(chart.point_of(1, 0).x(), chart.height() - 3))
    assert transport.status.text() == "round 2 of 4"
    assert export("M", "round.csv").read_text().count("1") == 2
    with Image.open(export("G", "season.gif")) as gif:
        assert gif.n_frames == 4
    press(window, "+ + + + Space")
    wait_until(lambda: not league.playback.playing)
    assert transport.status.text() == "round 4 of 4"

    press(window, "Ctrl+Return")
    assert not transport.banner.isVisible() and league.model.problem is league.problem


def test_another_column_asks_about_day_and_month_with_buttons(window, league):
    press(window, "S")
    calm(window)
    by = league.timeline_panel.by
    assert [by.itemData(index) for index in range(by.count())] == ["", "round", "date"]
    by.activated.emit(by.setCurrentIndex(2) or 2)
    calm(window)
    assert league.timeline.result is None and len(league.timeline_view.buttons) == 2
    next(one for one in league.timeline_view.buttons if "month" in one.text()).click()
    calm(window)
    labels = [period.label for period in league.timeline.result.periods]
    assert labels == ["2020-01-02", "2020-01-03", "2020-02-03", "2020-05-04", "2020-06-05"]
    press(window, "Ctrl+Z")
    calm(window)
    assert (by.currentIndex(), league.playback.status) == (0, "round 4 of 4")
    assert league.options()["date_order"] is None


def test_all_three_are_saved_and_reported(window, league, export, tmp_path):
    league.rules.add("B", FIRST)
    calm(window)
    press(window, "H S")
    calm(window)
    chart = league.bump_chart
    league.stability_chart.resamples.activated.emit(1)
    league.timeline_panel.span.setValue(3)
    calm(window)
    press(window, "Left")
    click(chart, chart.point_of(2, 3) + QPointF(12, 0))
    assert league.model.order[3] in chart.colours()

    def state():
        estimate = league.stability.estimate
        return (
            league.options(),
            shown(league),
            league.narration,
            estimate.resamples,
            estimate.places,
        )

    before = state()
    assert before[-1]["B"].first == 1 and before[-2] == 100
    report = export("R", "report.html").read_text()
    price = fewest(obeys=lambda order: order[0] == "B") - fewest()
    for part in (f"B first; {price} more than without", 'id="stability"', 'id="timeline"'):
        assert part in report
    assert ODD not in report
    league.refresh()
    write_scene(league.scene_to_save(), tmp_path / "kept.lopviz")
    league.undo.setClean()
    open_example(window, "Four teams")
    assert league.playback is league.player and league.stability.estimate is None
    window.open_path(str(tmp_path / "kept.lopviz"))
    calm(window)
    calm(window)
    assert state() == before and league.problem.rules.first == "B"


def test_weights_that_are_no_counts_get_reasons_and_groups_a_warning(window, tab, tmp_path):
    assert not tab.warning.isVisible()
    text = ",A,B,C,D\nA,0,1.5,0,0\nB,0.25,0,0,0\nC,0,0,0,2\nD,0,0,1,0\n"
    open_text(window, tmp_path / "flows.csv", text)
    assert "2 groups" in tab.warning.text() and tab.warning.isVisible()
    press(window, "H S")
    calm(window)
    assert tab.stability.estimate is None and "no count" in tab.stability_chart.notice
    assert tab.timeline.result is None and "no order in time" in tab.narration


def test_a_cancel_ends_the_estimate_and_a_stale_one_is_dropped(window, league, monkeypatch):
    real, go_on = stability.bootstrap, threading.Event()

    def slow(problem, count, progress):
        while not go_on.wait(0.005):
            progress(0.5)
        return real(problem, 20)

    monkeypatch.setattr(stability, "bootstrap", slow)
    league.show_stability.trigger()
    wait_until(lambda: window.findChild(QProgressDialog))
    window.findChild(QProgressDialog).canceled.emit()
    calm(window)
    assert not league.show_stability.isChecked()
    league.show_stability.trigger()
    league.rules.add("A", LEFT_OUT)
    wait_until(lambda: league.problem.left_out)
    go_on.set()
    calm(window)
    assert set(league.stability.estimate.places) == {"B", "C", ODD}


def test_bradley_terry_is_under_compare(window, league):
    press(window, "H F")
    league.slope.method.setCurrentIndex(league.slope.method.findData("bradley-terry"))
    assert league.slope.isVisible() and not league.stability_chart.isVisible()
    assert "Bradley" in league.slope.familiar.label
    assert league.problem.names[league.slope.familiar.order[-1]] == ODD
