"""Make docs/images from the real window: `xvfb-run -a python scripts/pictures.py [NAME ...]`.

With names, only those pictures are written. `benchmarks.memetic --plot` draws gap.png.
"""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSettings, QTimer
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QWidget

from lopviz.examples import EXAMPLES
from lopviz.examples.example import example_bytes
from lopviz.ui.page.tab import Tab
from lopviz.ui.shell.application import dispose, set_up_application
from lopviz.ui.shell.window import Window
from lopviz.ui.widgets.task import Task

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
ANIMATIONS = {
    "run": ["--frames", "26"],
    "season": ["--show", "timeline", "--view", "timeline", "--size", "960x560"],
}
"""The flags with which `lopviz render` makes each, from the example season."""

Shots = Iterator[tuple[str, QWidget]]
"""A walk through the window, which stops at each picture with its name and what it shows."""


def _settle(window: Window) -> None:
    """Wait for all work to end, and long enough for items to glide to their places."""
    loop = QEventLoop()
    for _ in range(2):
        while True:
            QTimer.singleShot(400, loop.quit)
            loop.exec()
            if window.tab.player.idle and not any(t.pending for t in window.findChildren(Task)):
                break


def _open(window: Window, page: str, key: str) -> Tab:
    tab = window.show_page(page)
    tab.open_example(next(example for example in EXAMPLES[page] if example.key == key))
    _settle(window)
    return tab


def _find_best(window: Window) -> None:
    window.tab.find_best.trigger()
    _settle(window)


def _seek(window: Window, page: str, step: int) -> None:
    tab = window.show_page(page)
    _settle(window)
    tab.player.seek(step)


def league(window: Window) -> Shots:
    """The season as the tutorial ranks it, and beside the league table."""
    tab = window.ranking
    _find_best(window)
    yield "league-best", window
    tab.model.select((tab.problem.names.index("Chelsea"),))
    yield "league-why", window
    tab.model.select(())
    tab.compare.trigger()
    yield "compare", window
    tab.compare.trigger()


def lds(window: Window) -> Shots:
    """Level 0 among the other views, and the enlarged tree of level 2."""
    tab = _open(window, "ranking", "seven-teams")
    tab.player.next_stage()
    yield "lds-level-0", window
    tab.area.enlarge(tab.area.panes()["tree"])
    for _ in range(2):
        tab.player.next_stage()
        _settle(window)
    yield "lds-level-2", window
    tab.area.enlarge(None)


def partition(window: Window) -> Shots:
    """The bicycle with a task selected, and the neural network."""
    tab = _open(window, "partition", "bicycle")
    _find_best(window)
    tab.navigation.search.field.setText("Paint")
    tab.navigation.search.field.clear()
    yield "partition-best", window
    _open(window, "partition", "neural-network")
    _find_best(window)
    yield "partition-stages", window


def classroom(window: Window) -> Shots:
    """Each lab at a telling step, the landscape, and the race with its repeat."""
    for page, step in {"tsp": 25, "set-partition": 13, "strip-packing": 31, "landscape": 8}.items():
        _seek(window, page, step)
        yield page, window
    _open(window, "ranking", "premier-league")
    _seek(window, "race", 60)
    window.pages["race"].repeating.trigger()
    for _ in range(4):
        _settle(window)
    yield "class-race", window


def question(window: Window) -> Shots:
    """The cards for a table that does not say who gains its points."""
    rows = ("Norland,Estia,12", "Norland,Sudia,1", "Sudia,Estia,12", "Sudia,Norland,8")
    tab = window.show_page("ranking")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "song contest.csv")
        path.write_text("\n".join(["Year,From,To,Points", *(f"2031,{r}" for r in rows)]), "utf-8")
        tab.open_path(str(path))
        while (dialog := tab.importer.dialog) is None:
            _settle(window)
    yield "question", dialog
    dialog.reject()


def lesson(window: Window) -> Shots:
    """The first lesson's page on cycles."""
    lessons = window.lessons.controller
    lessons.open(lessons.bundled[0].path, 2)
    _settle(window)
    yield "class-lesson", window


def main(names: list[str]) -> None:
    set_up_application()
    with tempfile.TemporaryDirectory() as folder:
        window = Window(QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat))
        window.set_theme("light")
        window.welcome.hide()
        window.show()
        window.resize(1280, 720)
        QCursor.setPos(0, 0)  # Whatever is under the pointer would stand out.
        _settle(window)
        for walk in (league, lds, partition, classroom, question, lesson):
            for name, widget in walk(window):
                _settle(window)
                if not names or name in names:
                    widget.grab().save(str(IMAGES / f"{name}.png"))
        dispose(window)
        season = Path(folder, "Premier League 2015-16")
        season.write_bytes(example_bytes("premier-league-2015-16.csv"))
        for name, flags in ANIMATIONS.items():
            if not names or name in names:
                command = [sys.executable, "-m", "lopviz", "render", season, *flags]
                subprocess.run([*command, "-o", IMAGES / f"{name}.gif"], check=True)


if __name__ == "__main__":
    main(sys.argv[1:])
