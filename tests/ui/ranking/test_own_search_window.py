"""A user's own search in the window: picked, stepped, saved again, and never run unasked."""

import shutil

from PySide6.QtWidgets import QFileDialog, QMessageBox

from lopviz.solvers.ordering.own import hosts
from lopviz.ui.shell.saving.recovery import RecoveryFiles, RecoveryPrompt
from lopviz.ui.shell.saving.scene_io import write_scene
from tests.ui.driving import dismiss_message, settle, wait_until
from tests.ui.partition.using import answer

MENDED = """\
def search(state, rng):
    state.move(0, 5)
    yield
    state.move(0, state.size)
"""


def test_a_search_is_stepped_reloaded_and_saved_but_runs_only_when_picked(
    window, tab, tmp_path, monkeypatch
):
    def step_to(step):
        tab.player.seek(step)
        settle(window)
        return list(tab.model.order)

    file, code = tmp_path / "mine.py", tab.step_view.code
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "mine"), ""))
    tab.panel.solver.ask_for_own.trigger()
    window.findChild(QMessageBox).defaultButton().click()
    start = step_to(0)
    assert step_to(30) != start == step_to(0) and code.lines == tuple(file.read_text().splitlines())
    race = window.show_page("race")
    race.panel.choose(tab.choice.solver)
    race_scene = race.scene_to_save()
    race.editor.tabs.setCurrentIndex(1)
    window.show_page("ranking")

    (tmp_path / "swap").write_text(MENDED)
    (tmp_path / "swap").replace(file)
    wait_until(lambda: tab.choice.solver.source == MENDED)
    assert race.model.lanes[0].solver.source == MENDED
    moved = step_to(1)
    assert (moved[5], code.line, code.fault) == (start[0], 1, None)
    step_to(2)
    assert code.fault == 3 and list(tab.player.frame.snapshot.current) == moved
    assert "4" in tab.headline.verdict and (step_to(0), code.fault) == (start, None)
    step_to(1)
    write_scene(tab.scene_to_save(), tmp_path / "run.lopviz")
    write_scene(race_scene, tmp_path / "race.lopviz")
    wait_until(lambda: race.player.idle)

    started = []
    monkeypatch.setattr(hosts, "start", lambda *arguments: started.append(arguments))
    monkeypatch.chdir(tmp_path)
    window.open_path(str(file))
    dismiss_message(window)
    window.open_path("run.lopviz")
    settle(window)
    assert (tab.player.step, list(tab.model.order)) == (1, moved)
    assert "mine.py" in tab.headline.detail
    tab.player.play()
    settle(window)
    left = RecoveryFiles(tmp_path / "left")
    assert left.claim()
    shutil.copy("run.lopviz", left.path_of("ranking"))
    left.release()
    recovery = RecoveryPrompt(window.workspace, tmp_path / "left", lambda s, _: window.present(s))
    recovery.offer()
    answer(window, "Recover")
    assert (tab.player.step, list(tab.model.order)) == (1, moved)
    window.open_path("race.lopviz")
    settle(window)
    assert "mine.py" in race.player.frame.snapshot.lanes[0].trouble
    assert not started
