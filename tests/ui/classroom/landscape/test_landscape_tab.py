import json
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from lopviz.api.landscape import figures
from lopviz.errors import LimitError, SettingError
from lopviz.examples import EXAMPLES
from lopviz.formats.saved.scenes import scene_bytes
from lopviz.scene import Choice, Scene
from lopviz.ui.classroom.landscape.narration import letters_of
from tests.samples import problem_of, random_matrix
from tests.ui.driving import choose, click, dismiss_message, press, settle, wait_until

EXAMPLE = {one.key: one for one in EXAMPLES["ranking"]}
CLIMBING = Choice("hill-climbing")


def optima_on_show(tab):
    return int(tab.chooser.buttons[tab.neighbourhood].count.split()[0])


@pytest.fixture
def tab(window):
    page = window.show_page("landscape")
    settle(window)
    return page


def go_to(window, step):
    window.tab.player.seek(step)
    settle(window)
    return window.tab.player.frame.snapshot


def show(window, problem, choice=CLIMBING, **rest):
    window.present(Scene("landscape", problem, choice, **rest))
    settle(window)
    assert not window.grab().isNull()


def test_each_larger_neighbourhood_takes_the_first_example_lower(window, tab):
    counts = [button.count for button in tab.chooser.buttons.values()]
    assert counts == ["9 local optima", "5 local optima", "2 local optima"]
    assert go_to(window, 999).cost == 11 and "A trap: the best order has 3." in tab.narration
    assert "a trap" in tab.headline.verdict
    press(window, "S", wait=False)
    assert tab.map_view.animating and not window.grab().isNull()
    settle(window)
    assert "4 of the 9 local optima" in tab.narration and "4 traps" in tab.narration
    assert tab.panel.choice().parameters["neighbourhood"] == "swap"
    assert go_to(window, 999).cost == 5
    moves = tab.panel.form.fields["neighbourhood"]
    moves.setCurrentIndex(moves.findData("insert"))
    assert tab.chooser.buttons["insert"].isChecked() and tab.map.basin_map.vanished.sum() == 7
    assert go_to(window, 999).cost == 3 and tab.narration.endswith("No order can do better.")
    assert optima_on_show(tab) == figures(tab.problem, "insert")["local_optima"]


def test_pointing_shows_an_order_and_a_click_starts_there_with_undo(window, tab):
    before, view = go_to(window, 2), tab.map_view
    spot, order = QPointF(*view.pixels()[77]), tab.map.land.orders[77]
    names = [tab.problem.names[item] for item in order]
    QTest.mouseMove(view, spot.toPoint())
    assert tab.order.names == names and view.tooltip_at(spot)[0] == " > ".join(names)
    assert tab.headline.total == tab.problem.cost_text(tab.problem.cost(order))
    click(view, spot)
    settle(window)
    assert np.array_equal(tab.player.frame.snapshot.current, order) and len(view.model.path) == 1
    press(window, "Ctrl+Z")
    assert tab.player.step == 2 and np.array_equal(view.model.path[-1].order, before.current)
    choose(view, spot, "bottom")
    assert go_to(window, 0).cost < tab.problem.cost(order)
    assert go_to(window, 999).best_step == 0


def test_keys_reach_every_point_and_start_in_a_trap(window, tab):
    view, seen = tab.map_view, set()
    for _ in range(120):
        press(window, "Ctrl+Right", wait=False)
        seen.add(view.selection.hovered)
    assert len(seen) == 120
    press(window, "Right O O")
    trap = view.selection.hovered
    press(window, "Ctrl+Up")
    assert tab.map.land.cost(view.selection.hovered) > tab.map.land.cost(trap) == 4
    view.selection.hover(trap)
    press(window, "H")
    assert go_to(window, 999).cost == 4 and len(view.model.path) == 1
    press(window, "R")
    assert tab.undo.count() == 2


def test_another_solver_brings_its_own_neighbourhood_and_escapes(window, tab):
    trap = tab.map.land.orders[tab.map.land.plateaus[1][0]]
    tab.edit("Start", trap)
    tab.panel.choose("annealing")
    assert tab.neighbourhood == "insert"
    assert go_to(window, 400).best_cost == 3 and len(tab.map.path) > 10
    press(window, "A B")
    assert (tab.neighbourhood, tab.player.step) == ("adjacent", 400)
    assert tab.headline.total == "3 upsets" and not window.grab().isNull()


def test_a_scene_comes_back_as_it_was(window, tab):
    problem, options = EXAMPLE["six-teams"].load(), {"neighbourhood": "swap", "view": "picture"}
    show(window, problem, start=np.arange(6), step=3, note="Mine", options=options)
    scene, path = tab.scene(), [visit.order.tolist() for visit in tab.map.path]
    assert scene.choice.parameters["neighbourhood"] == "swap" and path[0] == list(range(6))
    assert tab.area.enlarged.key == "picture" and optima_on_show(tab) == 7
    show(window, EXAMPLE["four-teams"].load())
    assert tab.neighbourhood == "insert" and tab.area.enlarged is None
    window.present(replace(scene, options=json.loads(json.dumps(scene.options))))
    settle(window)
    assert (tab.player.step, tab.note, tab.options()) == (3, "Mine", scene.options)
    assert [visit.order.tolist() for visit in tab.map.path] == path


def test_a_saved_page_opens_where_it_was(window, tab, tmp_path):
    press(window, "Shift+T S J R Right Right")
    before, path = tab.scene(), [visit.order.tolist() for visit in tab.map.path]
    (file := tmp_path / "top.lopviz").write_bytes(scene_bytes(tab.scene_to_save(), "test"))
    show(window, EXAMPLE["four-teams"].load())
    window.open_path(str(file))
    settle(window)
    assert (tab.problem.names, tab.player.step) == (before.problem.names, 2)
    assert tab.options() == before.options and tab.steepest.isChecked()
    assert [visit.order.tolist() for visit in tab.map.path] == path


def test_a_bad_scene_is_refused_before_anything_changes(window, tab):
    go_to(window, 2)
    before, other = tab.scene(), Scene("landscape", EXAMPLE["six-teams"].load(), CLIMBING)
    swapping = Choice("hill-climbing", {"neighbourhood": "swap"})
    for change, message in [
        ({"options": {"neighbourhood": "2-opt"}}, "adjacent, swap or insert"),
        ({"options": {"neighbourhood": ["swap"]}}, "adjacent, swap or insert"),
        ({"options": {"view": "matrix"}}, "view cannot be"),
        ({"options": {"compare": "yes"}}, "true or false"),
        ({"options": {"colour": 1}}, "no option 'colour'"),
        ({"options": {"neighbourhood": "insert"}, "choice": swapping}, "give only one"),
        ({"choice": Choice("lds")}, "no solver 'lds'"),
        ({"start": np.zeros(6, int)}, "not an order"),
        ({"problem": object()}, "rankings only"),
    ]:
        with pytest.raises(SettingError, match=message):
            tab.present(replace(other, **change))
    with pytest.raises(LimitError, match="3,000 items"):
        tab.present(replace(other, problem=problem_of(np.zeros((3001, 3001)))))
    assert vars(tab.scene()) == vars(before)


def test_tiny_tied_and_decimal_data_play_to_the_end(window, tab):
    tiny = [np.zeros((0, 0)), np.zeros((1, 1)), [[0, 1], [2, 0]]]
    for matrix in [*tiny, np.ones((6, 6)), random_matrix(5, 1, "decimal"), np.ones((8, 8))]:
        show(window, problem_of(matrix), step=999)
        assert tab.player.frame.snapshot.finished
        press(window, "O Ctrl+Down Ctrl+Left H A R I")
        assert tab.chooser.buttons["insert"].isChecked() and not window.grab().isNull()


def test_data_comes_from_the_ranking_tab_or_a_file(window, tab, tmp_path):
    press(window, "Shift+T")
    assert tab.problem.size == 6 and "Leicester City" in tab.problem.names
    path = tmp_path / "three.csv"
    path.write_text("winner,loser\n<b>A,B\nB,C\nC,<b>A\n")
    window.open_path(str(path))
    settle(window)
    assert window.tab is tab and tab.map.land.is_best.sum() == 3
    window.open_path(str(tmp_path / "missing.csv"))
    settle(window)
    assert "missing.csv" in dismiss_message(window) and tab.problem.size == 3


def test_a_larger_ranking_is_surveyed_and_proven_only_by_a_proof(window, tab):
    press(window, "T I")
    view = tab.survey_view
    assert tab.problem is window.ranking.problem and view.isVisible()
    assert list(view.model.optima) == ["insert"]
    assert f"correlation {figures(tab.problem)['correlation']:.2f}" in tab.plots.meaning.text()
    now = go_to(window, 999)
    place = {item: index for index, item in enumerate(view.model.best.order)}
    ranks = [place[item] for item in now.current]
    apart = sum(one > two for index, one in enumerate(ranks) for two in ranks[index:])
    assert (
        view.model.walk[-1].tolist() == [apart, now.cost]
        and view.legend.keys[0].meaning == "best found"
    )
    press(window, "C Z")
    assert len(view.model.optima) == 3 and not window.grab().isNull()
    press(window, "Ctrl+Return")
    assert view.model.best.cost == 66 and view.legend.keys[0].meaning == "proven best"


def test_the_descents_can_be_paused_and_new_data_ends_them(window, tab):
    tab.open_example(EXAMPLE["tournament-300"])
    survey = tab.survey.survey
    wait_until(lambda: tab.survey.best is not None)
    press(window, "X")
    paused = survey.done
    assert 0 < paused < survey.total and f"Paused at {paused} of" in tab.survey_view.legend.text()
    press(window, "X", wait=False)
    wait_until(lambda: survey.done > paused)
    show(window, EXAMPLE["five-teams"].load())
    assert survey.done < survey.total and tab.map_view.isVisible()


@pytest.mark.parametrize(
    ("names", "letters"),
    [
        (["Alder", "brook"], "AB"),
        (["Manchester City", "Manchester United", "Arsenal"], "MUA"),
        (["Team 2", "Team 1", "Team 12"], "21E"),
        (["?", "!", "A"], "BCA"),
    ],
)
def test_each_item_gets_a_letter_of_its_own(names, letters):
    assert "".join(letters_of(names)) == letters


def test_smaller_data_may_come_while_the_pointer_is_on_a_local_optimum(window, tab):
    show(window, problem_of(random_matrix(7, 1)))
    view = tab.survey_view
    view.selection.hover(0)
    view.hideEvent = lambda _: view.hover(None)  # As Qt does to the view under the pointer.
    show(window, EXAMPLE["four-teams"].load())
    assert view.selection.hovered is None and len(tab.order.names) == 4
