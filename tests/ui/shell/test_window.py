import shutil
import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QMenu

from lopviz.ui.shell.application import dispose
from lopviz.ui.shell.window import Window
from lopviz.ui.widgets.panes import Pane, Splitter
from lopviz.ui.widgets.theme import DARK, LIGHT
from tests.ui.driving import LEFT, PLAIN, dismiss_message, open_example, press, settle, wait_until


@pytest.fixture
def games(tmp_path):
    path = tmp_path / "a&b.csv"
    path.write_text("winner,loser\n<b>x</b>,y\ny,z\nz,<b>x</b>\n")
    return str(path)


def test_it_opens_on_the_season_and_fits_a_projector(window, tab):
    assert tab.data.summary.text() == "20 teams, 380 games, 107 draws"
    smallest = window.minimumSizeHint()
    assert smallest.width() <= 1280 and smallest.height() <= 720


def test_another_file_opens_in_mid_run(window, tab, games):
    tab.panel.choose("rls")
    press(window, "+ " * 12 + "Space", wait=False)
    wait_until(lambda: tab.player.step > 10_000)
    window.open_path(games)
    wait_until(lambda: tab.problem.size == 3)
    settle(window)
    assert (tab.player.step, len(tab.player.frame.snapshot.current)) == (0, 3)
    assert window.recent.paths() == [games]
    assert window.recent.actions()[0].text() == "a&&b.csv"


def test_a_file_opens_by_dialog_and_by_drop(window, tab, games, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (games, ""))
    press(window, "Ctrl+O")
    assert tab.problem.size == 3
    open_example(window, "Four teams")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(games)])
    window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, LEFT, PLAIN))
    settle(window)
    assert tab.problem.size == 3


def test_an_unreadable_file_gives_a_message_and_the_work_stays(window, tab, tmp_path):
    press(window, "Right Right Right")
    problem, order = tab.problem, [*tab.model.order]
    (tmp_path / "noise.csv").write_bytes(bytes(range(256)))
    for name in ("noise.csv", "absent.csv"):
        window.open_path(str(tmp_path / name))
        settle(window)
        assert name in dismiss_message(window)
    assert (tab.problem, [*tab.model.order], tab.player.step) == (problem, order, 3)
    assert window.recent.paths() == []


def test_a_fault_in_the_solver_gives_a_message_and_the_data_stays(window, tab, monkeypatch, capsys):
    with monkeypatch.context() as patch:
        patch.setattr(tab.panel.solver_class, "_advance", lambda *_: 1 / 0)
        press(window, "Right")
    assert "ZeroDivisionError" in dismiss_message(window) and "Traceback" in capsys.readouterr().err
    tab.panel.seed.setValue(1)
    press(window, "Right")
    assert (tab.problem.size, tab.player.step) == (20, 1)


def test_layout_and_theme_are_remembered(window, tab, settings):
    tab.findChild(Splitter, "ranking/columns").moveSplitter(500, 2)
    sizes = tab.findChild(Splitter, "ranking/columns").sizes()
    press(window, "Ctrl+Shift+N")
    assert tab.heatmap.grab().toImage().pixelColor(0, 0).name() == DARK.paper
    window.close()
    again = Window(settings)
    again.show()
    again.resize(window.size())
    settle(again)
    assert again.ranking.findChild(Splitter, "ranking/columns").sizes() == pytest.approx(
        sizes, abs=60
    )
    assert again.theme_mode == "dark"
    again.set_theme("light")
    assert again.ranking.heatmap.grab().toImage().pixelColor(0, 0).name() == LIGHT.paper
    dispose(again)


def test_a_view_can_fill_the_tab(window, tab):
    def shown():
        return [pane.view for pane in tab.findChildren(Pane) if pane.isVisible()]

    before = shown()
    tab.area.toggle(tab.heatmap.parent())
    assert shown() == [tab.heatmap]
    press(window, "Ctrl+E")
    assert shown() == before


CLOSE_IN_MID_RUN = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from lopviz.cli.main import main
from lopviz.ui.shell.window import Window

show = Window.show
def show_then_close(window):
    show(window)
    window.ranking.panel.choose("rls")
    window.ranking.player.set_speed(99)
    timer = QTimer(window, interval=10)
    timer.timeout.connect(lambda: window.ranking.player.step > 10**5 and window.close())
    timer.start()
    print(QApplication.platformName())
Window.show = show_then_close
sys.exit(main(sys.argv[1:]))
"""


def test_closing_in_mid_run_exits_with_0(games, tmp_path, monkeypatch):
    on_x = shutil.which("xvfb-run") is not None
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb" if on_x else "offscreen")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    command = [*(["xvfb-run", "-a"] if on_x else []), sys.executable, "-c", CLOSE_IN_MID_RUN, games]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert (done.returncode, done.stdout.split()[-1]) == (0, "xcb" if on_x else "offscreen")
    assert "Traceback" not in done.stdout + done.stderr


def test_every_menu_ends_with_its_window(window):
    menus = [one for one in QApplication.topLevelWidgets() if isinstance(one, QMenu)]
    assert menus and all(one.parent() is not None for one in menus)
