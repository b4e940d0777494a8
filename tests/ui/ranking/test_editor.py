import random
from itertools import permutations

import numpy as np
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QInputDialog, QLineEdit, QMessageBox

from lopviz.formats.ranking.reading import read_data, read_file
from lopviz.problems.arcs import Arcs
from lopviz.problems.comparisons import Weights
from tests.samples import cost_of
from tests.ui.driving import LEFT, click, dismiss_message, open_example, press, settle, wait_until

pytestmark = [
    pytest.mark.qt_log_level_fail("WARNING"),
    pytest.mark.qt_log_ignore("propagateSizeHints", "does not support"),
]
Button = QMessageBox.StandardButton


def opened(window, keys):
    press(window, keys)
    editor = window.ranking.editing.dialog
    wait_until(editor.isActiveWindow)
    return editor


@pytest.fixture
def editor(window):
    """A new table of three teams."""
    editor = opened(window, "Ctrl+N")
    for name in ("<b>x</b>", "=1+1", "A & B"):
        QTest.keyClicks(QApplication.focusWidget(), name + "\r")
    editor.table.setFocus()
    settle(window)
    return editor


@pytest.fixture
def target(tmp_path, monkeypatch):
    path = tmp_path / "out" / "saved.csv"
    path.parent.mkdir()
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    return path


def cell(editor, row, column):
    return editor.table.cells.index(row, column).data()


def click_cell(editor, row, column):
    index = editor.table.cells.index(row, column)
    editor.table.scrollTo(index)
    click(editor.table.viewport(), editor.table.visualRect(index).center())


def record_win(editor, row, column):
    click_cell(editor, row, column)
    editor.pair.outcomes[0].trigger()


def write(editor, text):
    for letter in text + "\r":
        QTest.keyClicks(editor.focusWidget(), letter)
    wait_until(lambda: editor.table.state() != editor.table.State.EditingState)


def answer(window, button):
    (box,) = [one for one in window.findChildren(QMessageBox) if one.isVisible()]
    box.button(button).click()
    wait_until(lambda: True)


def test_buttons_and_space_set_a_result_and_the_ranking_follows(window, tab, editor):
    seen = []
    click_cell(editor, 2, 0)
    for button in editor.pair.outcomes:
        button.trigger()
        seen.append(cell(editor, 2, 0) + cell(editor, 0, 2))
    press(editor.table, "Space", wait=False)
    assert [*seen, cell(editor, 2, 0)] == ["WL", "DD", "LW", "D"]
    press(editor.table, "Space", wait=False)
    for row, column in ((2, 1), (1, 0)):
        record_win(editor, row, column)
    settle(window)
    assert ([*tab.model.order], tab.headline.total) == ([2, 1, 0], "0 upsets")
    record_win(editor, 0, 2)
    settle(window)
    assert tab.headline.total == "1 upset"
    assert tab.data.summary.text() == "3 teams, 3 games"


def test_clicks_and_rejected_text_leave_an_empty_cell_empty(tab, editor):
    edits, table = tab.undo.count(), editor.table
    for _ in range(2):
        click_cell(editor, 2, 0)
    QTest.mouseDClick(table.viewport(), LEFT, pos=table.visualRect(table.currentIndex()).center())
    write(editor, "3 goals")
    assert editor.message.isVisible() and (cell(editor, 2, 0), tab.undo.count()) == ("", edits)


def test_the_keys_enter_scores_and_undo(window, tab, editor):
    press(editor.table, "Right", wait=False)
    write(editor, "0-3")
    press(editor.table, "Up Left", wait=False)
    QTest.keyClicks(editor.table, "d")
    assert (cell(editor, 1, 2), cell(editor, 0, 1)) == ("3–0", "D")
    write(editor, "3 goals")
    assert "is no result" in editor.message.text() and cell(editor, 0, 1) == "D"
    tab.data.weighting.setCurrentIndex(tab.data.weighting.findData("margin"))
    settle(window)
    press(editor.table, "Del Ctrl+Z Ctrl+Z Ctrl+Z Ctrl+Z", wait=False)
    assert (tab.data.summary.text(), tab.data.weighting.count()) == ("3 teams, 0 games", 1)
    press(editor.table, "Ctrl+Y", wait=False)
    settle(window)
    assert tab.model.positions[1] < tab.model.positions[2] and tab.player.frame.snapshot.optimal


def test_one_of_several_games_changes_and_the_ranking_stays_in_sight(window, tab):
    editor = opened(window, "Ctrl+D")
    ranking = tab.table.rect().translated(tab.table.mapToGlobal(tab.table.rect().topLeft()))
    assert not editor.frameGeometry().intersects(ranking)
    before = cell(editor, 3, 5).split()
    click_cell(editor, 3, 5)
    assert cell(editor, 3, 5).split() == before and editor.pair.games.count() == 2
    editor.pair.games.setCurrentRow(1)
    write(editor, "9-0")
    press(editor.table, "Space", wait=False)
    assert cell(editor, 3, 5).split() == [before[0], "0–9"]
    editor.pair.add.trigger()
    assert tab.problem.input.decided + tab.problem.input.draws == 381
    editor.pair.games.setCurrentRow(0)
    editor.pair.remove.trigger()
    assert cell(editor, 3, 5).split() == ["0–9", "W"]
    tab.undo.setIndex(0)
    assert "OpenFootball" in tab.data.note.toolTip() and cell(editor, 3, 5).split() == before


def test_teams_are_renamed_and_removed(window, tab, editor):
    record_win(editor, 1, 2)
    record_win(editor, 0, 1)
    press(editor.table, "F2", wait=False)
    question = editor.findChild(QInputDialog)
    question.findChild(QLineEdit).setText("浦和")
    question.accept()
    editor.name.setText("浦和")
    editor.add.trigger()
    assert "already" in editor.message.text()
    assert tab.problem.names == ("浦和", "=1+1", "A & B")
    editor.remove.trigger()
    assert (tab.problem.names, cell(editor, 0, 1)) == (("=1+1", "A & B"), "W")


def test_weights_are_typed_and_saved(window, tab, target):
    tab.opener.open_comparisons(Weights(("a", "b"), Arcs.from_matrix([[0, 2], [1, 0]])), "m", "")
    settle(window)
    editor = opened(window, "Ctrl+D")
    click_cell(editor, 1, 0)
    write(editor, "2.5")
    press(editor.table, "Ctrl+Shift+W", wait=False)
    settle(window)
    assert [*tab.model.order] == [1, 0]
    assert read_file(target).data.given.matrix().tolist() == [[0, 2], [2.5, 0]]


def test_ballots_and_large_tables_get_a_message(window, tab):
    for data, reason in (
        (read_data(b"2: a > b > c\n1: c > a > b\n", "votes").data, "Ballots"),
        (Weights(tuple(map(str, range(501))), Arcs.summed(501, [0], [1], [1])), "limit of 500"),
    ):
        tab.opener.open_comparisons(data, "other", "")
        settle(window)
        press(window, "Ctrl+D")
        assert reason in dismiss_message(window) and tab.editing.dialog is None


def test_other_data_opens_only_after_a_question(window, tab, editor, target):
    record_win(editor, 0, 1)
    edited = tab.problem
    open_example(window, "Four teams")
    answer(window, Button.Cancel)
    assert tab.problem is edited
    target.parent.rmdir()
    open_example(window, "Four teams")
    answer(window, Button.Save)
    settle(window)
    assert "Nothing was saved" in dismiss_message(window) and tab.problem is edited
    target.parent.mkdir()
    open_example(window, "Four teams")
    answer(window, Button.Save)
    settle(window)
    assert tab.problem.title == "Four teams" and editor.table.cells.rowCount() == 4
    editor.remove.trigger()
    window.open_path(f"{target}.lopviz")
    settle(window)
    answer(window, Button.Discard)
    assert tab.problem.names == edited.names and cell(editor, 0, 1) == "W"


def test_the_window_closes_only_after_a_question(window, editor):
    for button in (Button.Cancel, Button.Discard):
        QTimer.singleShot(0, window.close)
        wait_until(lambda: any(one.isVisible() for one in window.findChildren(QMessageBox)))
        assert window.isVisible()
        answer(window, button)
    assert not window.isVisible() and not editor.isVisible()


def test_saved_edits_raise_no_question_until_they_are_undone(window, tab, editor, target):
    tab.csv_exporter.save.trigger()
    settle(window)
    assert window.isWindowModified() and window.recent.paths() == [str(target)]
    press(editor.table, "Ctrl+S", wait=False)
    settle(window)
    assert not window.isWindowModified()
    tab.undo.undo()
    assert window.isWindowModified()
    tab.undo.redo()
    open_example(window, "Four teams")
    assert tab.problem.size == 4


def test_random_edits_keep_the_ranking_optimal(window, tab, editor, target):
    chance = random.Random(1)
    for _ in range(10):
        for _ in range(20):
            edit_at_random(tab, editor, chance)
            assert editor.table.cells.results is tab.problem.comparisons
        editor.add.trigger()
        tab.csv_exporter.save.trigger()
        settle(window)
        problem, matrix = tab.problem, tab.problem.arcs.matrix()
        orders = permutations(range(problem.size))
        least = min(cost_of(matrix, np.array(order)) for order in orders)
        assert cost_of(matrix, tab.model.order) == least
        assert tab.data.weighting.currentData() == problem.weighting
        again = read_file(target).data
        assert again.names == problem.names
        assert np.array_equal(again.arcs(problem.weighting).matrix(), matrix)
        editor.remove.trigger()


def edit_at_random(tab, editor, chance):
    size, roll = tab.problem.size, chance.random()
    if size < 2 or (roll < 0.1 and size < 5):
        editor.add.trigger()
    elif roll < 0.4:
        record_win(editor, chance.randrange(size), chance.randrange(size))
    elif roll < 0.6:
        write(editor, chance.choice(["2-1", "0-4", "1-1", "1-1 w", "x", "2"]))
    elif roll < 0.65:
        tab.data.weighting.setCurrentIndex(chance.randrange(tab.data.weighting.count()))
    else:
        keys = "Space Del Ins Left Right Up Down Ctrl+Z Ctrl+Z Ctrl+Y Ctrl+Del"
        press(editor.table, chance.choice(keys.split()), wait=False)
