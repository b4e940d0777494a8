import random
import threading
import time

import pytest
from PySide6.QtCore import QMimeData, Qt, QUrl
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QProgressDialog, QPushButton

from lopviz.ui.importing.source import SourceFile
from tests.formats.workbook_files import xlsx
from tests.ui.driving import click, dismiss_message, pick_card, press, settle, wait_until
from tests.ui.partition.using import answer

pytestmark = [
    pytest.mark.qt_log_level_fail("WARNING"),
    pytest.mark.qt_log_ignore("propagateSizeHints", "does not support"),
]

GAMES = (
    "Season,Home,Score,Away\n"
    + "2023,<b>x</b>,2-1,Brest\n" * 150
    + "2024,brest,1-1 (PK 4-2),Celta\n2024,Celta,postponed,<b>x</b>\n"
)
BALLOTS = "1st choice,2nd choice,3rd choice\nApple,Fig,Plum\nPlum,Apple,\n"
DOUBTFUL = "a,b,n\nAnn,Bo,2020\nBo,Cy,2021\nCy,Di,2022\nAnn,Cy,2022\n"


@pytest.fixture
def load(window, tmp_path):
    def load(text, encoding="utf-8"):
        path = tmp_path / "table.csv"
        path.write_text(text, encoding=encoding)
        window.open_path(str(path))
        settle(window)
        return path

    return load


@pytest.fixture
def paste(window):
    def paste(text="", html="", path=None):
        copied = QMimeData()
        copied.setText(text)
        copied.setHtml(html)
        copied.setUrls([QUrl.fromLocalFile(path)] if path else [])
        QGuiApplication.clipboard().setMimeData(copied)
        press(window, "Ctrl+V")

    yield paste
    QGuiApplication.clipboard().clear()


def preview(window):
    window.ranking.importer.preview.trigger()
    settle(window)
    return window.ranking.importer.dialog


def choose(window, dialog, key, text):
    box = dialog.form.lists[key]
    assert box.isVisible() and box.findText(text) >= 0
    box.setCurrentText(text)
    settle(window)


def set_role(window, dialog, column, role):
    heading = dialog.content.table.horizontalHeader()
    corner = heading.rect().topLeft()
    corner.setX(heading.sectionViewportPosition(column) + 15)
    corner.setY(10)
    click(heading.viewport(), corner)
    next(one for one in dialog.content.table.menu.actions() if one.text() == role).trigger()
    dialog.content.table.menu.close()
    settle(window)


def accept(window, dialog):
    dialog.open_button.click()
    settle(window)


def test_a_sure_reading_opens_and_its_preview_outlives_the_file(window, tab, load):
    assert not tab.importer.preview.isEnabled()
    load(GAMES).unlink()
    assert tab.importer.dialog is None
    assert tab.data.summary.text() == "3 teams, 151 games, 1 draw; 1 row skipped"
    assert "brest" in tab.data.note.toolTip() and "--" not in tab.data.note.toolTip()
    tab.data.weighting.setCurrentIndex(tab.data.weighting.findData("margin"))
    settle(window)
    dialog = preview(window)
    skipped = dialog.content.skipped.model()
    assert [skipped.index(0, column).data() for column in (0, 1)] == ["153", "not played"]
    assert dialog.content.table.model().index(0, 1).data() == "<b>x</b>"
    choose(window, dialog, "shootouts", "decide the game")
    dialog.form.merge.click()
    settle(window)
    accept(window, dialog)
    answer(window, "Discard")
    assert tab.data.summary.text() == "4 teams, 151 games; 1 row skipped"
    assert tab.problem.weighting == "margin"


def test_rows_are_kept_by_values_from_the_whole_file(window, tab, load):
    load(GAMES)
    dialog = preview(window)
    rows = dialog.form.rows
    rows.column.setCurrentText("by Season")
    settle(window)
    listed = [rows.values.item(row).text() for row in range(rows.values.count())]
    assert listed == ["2023  (150 rows)", "2024  (2 rows)"]
    rows.values.item(1).setCheckState(Qt.CheckState.Checked)
    settle(window)
    accept(window, dialog)
    assert tab.problem.names == ("brest", "Celta")
    dialog = preview(window)
    assert dialog.form.rows.values.item(1).checkState() == Qt.CheckState.Checked
    dialog.form.rows.column.setCurrentText("All")
    settle(window)
    assert dialog.heading.text().startswith("3 teams")


def test_a_workbook_asks_for_its_sheet_and_lists_its_values(window, tab, tmp_path):
    sheets = {name: [["winner", "loser"], [name, "Cy"], ["Cy", "Di"]] for name in ("Ann", "Bo")}
    (tmp_path / "book.xlsx").write_bytes(xlsx(sheets))
    window.open_path(str(tmp_path / "book.xlsx"))
    settle(window)
    dialog = tab.importer.dialog
    dialog.details_button.click()
    choose(window, dialog, "sheet", "Bo")
    dialog.form.rows.column.setCurrentText("by winner")
    settle(window)
    dialog.form.rows.values.item(0).setCheckState(Qt.CheckState.Checked)
    settle(window)
    accept(window, dialog)
    assert tab.problem.names == ("Bo", "Cy")


def test_a_doubt_asks_and_cancel_keeps_the_work(window, tab, load):
    problem = tab.problem
    load(DOUBTFUL)
    dialog = tab.importer.dialog
    assert "'n'" in dialog.notes.text and dialog.question.cards[0].isVisible()
    assert not dialog.open_button.isEnabled()
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    settle(window)
    assert tab.problem is problem and window.recent.paths() == []


def test_an_assumption_is_shown_before_the_data_opens(window, tab, load):
    load("winner,loser\n" + "".join(f"P{one},Q{one}\n" for one in range(20)) + "Ann,Bo,Cy\n")
    dialog = tab.importer.dialog
    assert dialog.heading.text().startswith("Is this right?") and tab.problem.size == 20
    accept(window, dialog)
    assert tab.problem.size == 42 and "line 22" in tab.data.note.toolTip()


def test_roles_settle_a_doubt_and_can_be_exchanged(window, tab, load):
    path = load(DOUBTFUL)
    dialog = tab.importer.dialog
    dialog.details_button.click()
    for column, role in ((2, "not read"), (0, "winner"), (1, "loser"), (1, "winner")):
        set_role(window, dialog, column, role)
    accept(window, dialog)
    names = tab.problem.names
    assert tab.problem.arcs.weight(names.index("Bo"), names.index("Ann")) == 1
    assert window.recent.paths() == [str(path)]


def test_a_square_table_offers_its_own_options(window, tab, load, tmp_path, monkeypatch):
    load("3\n0 2 3\n1 0 0\n0 4 0\n")
    (tmp_path / "who.txt").write_text("Ann\nBo\nCy\n")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(tmp_path / "who.txt"), ""))
    dialog = preview(window)
    shown = {key for key, box in dialog.form.lists.items() if box.isVisible()}
    assert shown == {"encoding", "winner"}
    choose(window, dialog, "winner", "Column beats row")
    dialog.form.names.click()
    settle(window)
    accept(window, dialog)
    assert (tab.problem.names, tab.problem.arcs.weight(2, 0)) == (("Ann", "Bo", "Cy"), 3)


def test_a_wrong_encoding_is_told_and_can_be_taken_back(window, load):
    load("勝者,敗者\n浦和,鹿島\n鹿島,清水\n", "cp932")
    dialog = preview(window)
    choose(window, dialog, "encoding", "UTF-8")
    assert not dialog.open_button.isEnabled() and "not utf-8" in dialog.notes.text.lower()
    dialog.reset_button.click()
    settle(window)
    assert dialog.content.names.toPlainText().split() == ["浦和", "鹿島", "清水"]


def test_alpha_and_weighting_rank_at_once_and_undo_keeps_the_panel_true(window, tab, load):
    assert not tab.data.alpha.isVisible()
    load(BALLOTS)
    tab.data.weighting.setCurrentIndex(tab.data.weighting.findData("rank-distance"))
    settle(window)
    assert tab.headline.total == "Upset weight 1"
    tab.data.alpha.setValue(0.5)
    settle(window)
    assert tab.data.alpha.isVisible() and tab.problem.comparisons.alpha == 0.5
    press(window, "Ctrl+Z")
    assert (tab.data.alpha.value(), tab.data.weighting.currentData()) == (1, "rank-distance")
    press(window, "Ctrl+Z")
    assert tab.data.weighting.currentData() == tab.problem.weighting == "voters"
    press(window, "Ctrl+Shift+Z Ctrl+Shift+Z")
    assert tab.player.frame.snapshot.optimal
    dialog = preview(window)
    assert dialog.form.alpha.value() == 0.5
    choose(window, dialog, "unranked", "come last")
    accept(window, dialog)
    answer(window, "Discard")
    assert tab.problem.input.decided == 6


def test_cells_a_web_table_and_a_file_are_pasted(window, tab, paste, tmp_path):
    paste("winner\tloser\nAnn\tBo\n")
    assert tab.problem.names == ("Ann", "Bo")
    table = "<table><tr><th>winner<th>loser<tr><td>Zoë &amp; Co<td>{}</table>"
    paste("no cells", "<meta charset='latin1'>" + table.format("Cy") + table.format("Di"))
    pick_card(window, "table 2")
    assert tab.problem.names == ("Zoë & Co", "Di")
    preview(window).reject()
    window.activateWindow()
    wait_until(window.isActiveWindow)
    (tmp_path / "copied.csv").write_text(BALLOTS)
    paste(path=str(tmp_path / "copied.csv"))
    assert tab.problem.title == "copied.csv"
    paste()
    assert "no table" in dismiss_message(window)


def test_a_text_field_keeps_its_own_paste(window, tab, paste):
    problem = tab.problem
    tab.panel.seed.setFocus()
    tab.panel.seed.selectAll()
    QGuiApplication.clipboard().setText("42")
    QTest.keySequence(tab.panel.seed, "Ctrl+V")
    settle(window)
    assert tab.panel.seed.text() == "42" and tab.problem is problem


def test_long_notes_leave_the_solver_in_sight(window, tab):
    window.resize(1280, 720)
    tab.opener.open_comparisons(tab.problem.comparisons, "x" * 300, "A long note. " * 500)
    settle(window)
    solver = tab.panel.solver
    assert solver.visibleRegion().boundingRect() == solver.rect()
    assert tab.data.note.shown_text(tab.data.note.width()).endswith("…")


def test_a_slow_file_shows_progress_and_can_be_cancelled(window, tab, tmp_path, monkeypatch):
    def endless(source, reader, options, progress):
        while True:
            progress(0.5)
            time.sleep(0.01)

    problem = tab.problem
    (tmp_path / "long.csv").write_text(GAMES)
    monkeypatch.setattr(SourceFile, "read", endless)
    window.open_path(str(tmp_path / "long.csv"))
    wait_until(lambda: window.findChild(QProgressDialog))
    window.findChild(QProgressDialog).findChild(QPushButton).click()
    settle(window)
    assert tab.problem is problem


def test_the_latest_choice_wins_over_a_slower_one(window, load, monkeypatch):
    load(GAMES)
    dialog, read, release = preview(window), SourceFile.read, threading.Event()

    def late(source, reader, options, progress):
        reading = read(source, reader, options, lambda _: None)
        if options.merge_names:
            release.wait(60)
        return reading

    monkeypatch.setattr(SourceFile, "read", late)
    dialog.form.lists["shootouts"].setCurrentIndex(1)
    assert not dialog.open_button.isEnabled()
    dialog.form.merge.click()
    wait_until(dialog.open_button.isEnabled)
    release.set()
    settle(window)
    assert dialog.heading.text() == "4 teams, 151 games; 1 row skipped"


def test_random_choices_end_in_a_reading_or_a_reason(window, tab, load, capsys):
    chance = random.Random(5)
    for text in (GAMES, BALLOTS, DOUBTFUL, ",A,B,C\nA,,W,L\nB,L,,D\nC,W,D,\n"):
        load(text)
        dialog = tab.importer.dialog or preview(window)
        for _ in range(30):
            act_at_random(dialog, chance)
            if chance.random() < 0.7:
                settle(window)
                assert dialog.open_button.isEnabled() or dialog.notes.text
                assert "--" not in dialog.notes.text
        dialog.reject()
    settle(window)
    assert "Traceback" not in capsys.readouterr().err


def act_at_random(dialog, chance):
    form, shown, roll = dialog.form, dialog.attempt.preview, chance.random()
    if dialog.question.isVisible():
        dialog.details_button.click()
    elif roll < 0.1 and dialog.notes.buttons:
        chance.choice([*dialog.notes.buttons.values()]).click()
        if popup := QApplication.activePopupWidget():
            popup.close()
    elif roll < 0.4:
        box = chance.choice([one for one in form.lists.values() if one.isVisible()])
        box.setCurrentIndex(chance.randrange(box.count()))
    elif roll < 0.65 and shown.columns:
        dialog.content.table.offer_roles(chance.randrange(len(shown.columns)))
        chance.choice(dialog.content.table.menu.actions()).trigger()
        dialog.content.table.menu.close()
    elif roll < 0.8 and form.rows.values.count():
        item = form.rows.values.item(chance.randrange(form.rows.values.count()))
        item.setCheckState(Qt.CheckState.Checked)
    elif roll < 0.8:
        form.rows.column.setCurrentIndex(chance.randrange(form.rows.column.count()))
    elif roll < 0.87:
        form.header.setValue(chance.randrange(-1, 4))
    else:
        dialog.reset_button.click()
