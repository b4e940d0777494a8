import json
import threading
from dataclasses import replace

import pytest

from lopviz.formats.saved.scenes import read_scene
from lopviz.scene import Choice, Scene
from lopviz.solvers.ordering.local_search.rls import Rls
from lopviz.ui.shell.saving.scene_io import write_scene
from tests.formats.saved.files import VERSION_1, changed, members_of, npy
from tests.samples import cost_of, problem_of, random_matrix
from tests.ui.driving import dismiss_message, open_example, press, settle, wait_until
from tests.ui.shell.saving.using import edit_by_hand, questions, reopen, words_of


def test_a_replay_takes_over_and_the_run_goes_on_as_it_would_have(window, tab, target):
    tab.go_to(replace(tab.position(), choice=Choice("rls", {"p": 0.2}, 4), step=90))
    settle(window)
    tab.player.seek(40)
    settle(window)
    tab.model.select((3,))
    press(window, "Ctrl+S")
    shown, trace = (*words_of(tab), tab.model.order.tolist()), tab.player.frame.trace
    tab.player.seek(200)
    settle(window)
    later = tab.model.order.tolist()
    open_example(window, "Four teams")
    reopen(window, target)
    assert (*words_of(tab), tab.model.order.tolist()) == shown and tab.model.selected == (3,)
    assert tab.player.frame.trace.cost.tolist() == trace.cost.tolist()
    assert tab.player.frame.saved is None and tab.player.frame.snapshot.last is not None
    tab.player.seek(200)
    settle(window)
    assert tab.model.order.tolist() == later and tab.player.frame.furthest == 200


def test_the_result_is_on_show_before_the_solver_is_ready(window, tab, target, monkeypatch):
    tab.go_to(replace(tab.position(), choice=Choice("rls"), step=300))
    settle(window)
    press(window, "Ctrl+S")
    shown, compiled = words_of(tab), threading.Event()
    open_example(window, "Four teams")
    monkeypatch.setattr(Rls, "prepare", lambda _: compiled.wait(60))
    window.open_path(str(target))
    wait_until(lambda: tab.problem.size == 20)
    assert words_of(tab) == shown and "saved result" in tab.narration
    press(window, "Right", wait=False)
    compiled.set()
    settle(window)
    assert tab.player.step == 301


def test_a_proof_is_called_one_only_when_a_run_has_repeated_it(window, tab, target):
    reopen(window, changed("games.lopviz", target, {"run.seconds": 600}))
    assert not tab.player.frame.snapshot.optimal and "600 s of search" in tab.narration
    press(window, "Ctrl+S")
    assert read_scene(target).moment.proven
    press(window, "Ctrl+Return")
    assert tab.player.frame.snapshot.optimal and tab.headline.verdict.startswith("Proven")


def test_a_false_proof_is_not_taken_up(window, tab, target):
    scene = read_scene(VERSION_1 / "weights.lopviz")
    claim = {"run.proven": True, "run.bound": scene.moment.best_cost, "options.best": True}
    reopen(window, changed("weights.lopviz", target, claim | {"run.seconds": 6000}))
    assert "when it was saved" in tab.headline.verdict
    reopen(window, changed("weights.lopviz", target, claim))
    assert "proven" not in tab.headline.verdict.lower()


@pytest.mark.parametrize(
    ("keys", "reason"),
    [({"run.seconds": 6000}, "6,000 s of search"), ({"solver.seed": 4}, "no longer arrives")],
)
def test_a_result_that_no_replay_reaches_is_kept(window, tab, target, keys, reason):
    moment = read_scene(changed("weights.lopviz", target, keys)).moment
    reopen(window, target)
    assert reason in tab.narration and tab.model.order.tolist() == moment.current.tolist()
    assert tab.model.cost == cost_of(tab.problem.arcs.matrix(), moment.current)
    edit_by_hand(window)
    press(window, "Ctrl+Z Ctrl+S")
    assert tab.model.order.tolist() == moment.current.tolist()
    assert read_scene(target).moment.best.tolist() == moment.best.tolist()
    press(window, "Right")
    assert (tab.player.step, tab.start.tolist()) == (1, moment.best.tolist())
    assert tab.player.frame.snapshot.best_cost <= moment.best_cost
    assert not window.isWindowModified()


def test_playing_up_to_a_result_that_differs_ends_on_it(window, tab, target):
    order = list(range(8))
    reopen(window, changed("weights.lopviz", target, members={"run/current.npy": npy(order)}))
    press(window, "Home")
    assert tab.player.frame.saved is None
    tab.player.set_speed(9)
    press(window, "Space")
    assert (tab.player.step, tab.model.order.tolist()) == (12, order)
    press(window, "Left")
    assert tab.player.step == 11
    press(window, "End")
    assert tab.model.order.tolist() == order


def test_a_solver_that_cannot_be_built_leaves_its_result(window, tab, monkeypatch):
    monkeypatch.setattr(Rls, "_set_up", lambda _: Rls.Parameters(p=7))
    reopen(window, VERSION_1 / "ballots.lopviz")
    assert "Your data is kept" in dismiss_message(window)
    assert tab.player.frame.snapshot.cost == 10.25


def test_every_parameter_is_written(target):
    write_scene(Scene("ranking", problem_of(random_matrix(3, 1)), Choice("rls")), target)
    solver = json.loads(members_of(target)["lopviz.json"])["solver"]
    assert solver == {"name": "rls", "parameters": vars(Rls.Parameters()), "seed": 0}


def test_the_preview_needs_neither_the_original_nor_its_names(window, tab, tmp_path, target):
    flows, names = tmp_path / "flows.txt", tmp_path / "flows_names.txt"
    flows.write_text("3\n0 2 1\n1 0 4\n3 0 0\n")
    names.write_text("Coal\nSteel\n電力\n", "utf-8")
    reopen(window, flows)
    press(window, "Ctrl+S")
    assert str(tmp_path).encode() not in members_of(target)["lopviz.json"]
    flows.unlink()
    names.unlink()
    for _ in range(2):
        reopen(window, target)
        press(window, "Ctrl+S")
    press(window, "Ctrl+I")
    dialog = tab.importer.dialog
    dialog.form.chosen.emit("winner", "column")
    settle(window)
    dialog.open_button.click()
    settle(window)
    assert tab.problem.names == ("Coal", "Steel", "電力") and tab.problem.arcs.weight(1, 0) == 2


def test_a_new_block_size_and_the_orders_tried_come_back(window, target):
    tab = window.show_page("partition")
    settle(window)
    press(window, "] O O")
    press(window, "Ctrl+S")
    shown = words_of(tab), tab.problem.block_size, [one.value for one in tab.orders.tried]
    open_example(window, "Two chains")
    reopen(window, target)
    assert (words_of(tab), tab.problem.block_size, [one.value for one in tab.orders.tried]) == shown
    press(window, "O")
    assert [one.name for one in tab.orders.tried] == ["1", "2", "3", "4"]
    assert len({one.partition.order.tobytes() for one in tab.orders.tried}) == 4


def test_a_bad_file_leaves_the_work_alone(window, tab, target):
    start = edit_by_hand(window)
    for source, keys, fault in (
        ("games", {"version": 99}, "saved by a newer lopviz"),
        ("games", {"solver.name": "quantum"}, "there is no solver 'quantum'"),
        ("games", {"data.skipped": "x"}, "data.skipped is not a whole number"),
        ("recut", {"options.orders": [1]}, "options.orders"),
        ("race", {"options.lanes": 5}, "is damaged"),
    ):
        reopen(window, changed(f"{source}.lopviz", target, keys))
        assert fault in dismiss_message(window) and not questions(window)
        assert window.tab is tab and tab.start is start and tab.undo.canUndo()
    assert not window.recent.paths()


def test_the_best_order_that_was_paged_to_comes_back(window, tab, target):
    tab.set_problem(problem_of(random_matrix(6, 2) // 3))
    press(window, "Ctrl+Return")
    press(window, "] ] Ctrl+S")
    number, order = tab.pager.page.value(), tab.model.order.tolist()
    open_example(window, "Four teams")
    reopen(window, target)
    assert tab.pager.page.value() == number == 2 and tab.model.order.tolist() == order
