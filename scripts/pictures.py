"""Make docs/images from the real window: `xvfb-run -a python scripts/pictures.py`."""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSettings, QTimer
from PySide6.QtGui import QCursor

from lopviz.examples import EXAMPLES
from lopviz.examples.example import example_bytes
from lopviz.solvers.ordering.lds.tree import NodeStatus
from lopviz.ui.page.tab import Tab
from lopviz.ui.shell.application import dispose, set_up_application
from lopviz.ui.shell.window import Window

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"


def _settle(tab: Tab) -> None:
    """Wait for the solver, and long enough for items to glide to their places."""
    loop = QEventLoop()
    for _ in range(2):
        while True:
            QTimer.singleShot(400, loop.quit)
            loop.exec()
            if tab.player.idle:
                break


def _open(window: Window, tab: Tab, title: str) -> None:
    window.show_page(tab.key).open_example(
        next(example for example in EXAMPLES[tab.key] if title in example.title)
    )
    _settle(tab)


def ranking(window: Window) -> None:
    """The season, proven."""
    tab = window.ranking
    _open(window, tab, "Premier League")
    tab.find_best.trigger()
    while tab.model.optima is None:
        _settle(tab)


def proof(window: Window) -> None:
    """The proven order beside the league table, with an upset and its cycle selected."""
    tab = window.ranking
    arcs = tab.problem.arcs
    arc = (tab.problem.upsets(tab.model.order) & (arcs.opposite == 0)).nonzero()[0][0]
    tab.compare.trigger()
    tab.model.select((int(arcs.tails[arc]), int(arcs.heads[arc])))


def lds(window: Window) -> None:
    """The first level that has a dominated node, with that node selected."""
    tab = window.ranking
    if tab.compare.isChecked():
        tab.compare.trigger()
    _open(window, tab, "Seven teams")
    while (tree := tab.tree.tree) is None or NodeStatus.DOMINATED not in tree.ending:
        tab.player.next_stage()
        _settle(tab)
    tab.lds.pick(tree.ending.tolist().index(NodeStatus.DOMINATED))


def partition(window: Window) -> None:
    """Kernighan's table for the neural network in four stages, with a pin, in its third row."""
    tab = window.pages["partition"]
    _open(window, tab, "four stages")
    while tab.problem.parts is None:
        _settle(tab)
    tab.panel.choose("kernighan")
    tab.navigation.search.field.setText("Join")
    tab.variants.pin_actions[0].trigger()
    tab.navigation.search.field.clear()
    tab.model.select(None)
    _settle(tab)
    tab.player.seek(12)


def _present(window: Window, page: str, step: int) -> None:
    tab = window.show_page(page)
    _settle(tab)
    tab.player.seek(step)


def tsp(window: Window) -> None:
    """A 2-opt move, late enough for some cities to sleep."""
    _present(window, "tsp", 25)


def set_partition(window: Window) -> None:
    """The weights have begun to adapt."""
    _present(window, "set-partition", 13)


def strip_packing(window: Window) -> None:
    """A move that is turned down."""
    _present(window, "strip-packing", 31)


def race(window: Window) -> None:
    """The usual race, with its repeat over many seeds."""
    _open(window, window.ranking, "Premier League")
    _present(window, "race", 60)
    window.pages["race"].repeating.trigger()
    for _ in range(5):
        _settle(window.tab)


def lesson(window: Window) -> None:
    """The page on swaps, played to its end."""
    teacher = window.lessons.controller
    teacher.open(teacher.bundled[1].path, 5)
    while window.tab.key != "landscape":
        _settle(window.tab)
    _present(window, "landscape", 100)


SCENES: tuple[Callable[[Window], None], ...] = (
    *(ranking, proof, lds, partition),
    *(tsp, set_partition, strip_packing, race, lesson),
)


def question(window: Window, folder: Path) -> None:
    """Picture the cards for a table that does not say who gains its points."""
    rows = ("Norland,Estia,12", "Norland,Sudia,1", "Sudia,Estia,12", "Sudia,Norland,8")
    path = folder / "song contest.csv"
    path.write_text("\n".join(["Year,From,To,Points", *(f"2031,{row}" for row in rows)]), "utf-8")
    tab = window.show_page("ranking")
    tab.open_path(str(path))
    while (dialog := tab.importer.dialog) is None:
        _settle(tab)
    QCursor.setPos(0, 0)  # The card under the pointer would stand out.
    _settle(tab)
    dialog.grab().save(str(IMAGES / "question.png"))
    dialog.reject()


def animate(folder: Path) -> None:
    """Make the README's animations: `auto` from a random order to the proof, and the timeline."""
    season = folder / "Premier League 2015-16"
    season.write_bytes(example_bytes("premier-league-2015-16.csv"))
    command = [sys.executable, "-m", "lopviz", "render", season]
    subprocess.run([*command, "--frames", "26", "-o", IMAGES / "run.gif"], check=True)
    timeline = ["--show", "timeline", "--view", "timeline", "--size", "960x480"]
    subprocess.run([*command, *timeline, "-o", IMAGES / "season.gif"], check=True)


def main() -> None:
    set_up_application()
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        window = Window(QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat))
        window.set_theme("light")
        window.welcome.hide()
        window.show()
        window.resize(1280, 720)
        for scene in SCENES:
            scene(window)
            _settle(window.tab)
            window.grab().save(str(IMAGES / f"{scene.__name__.replace('_', '-')}.png"))
        question(window, Path(folder))
        dispose(window)
        animate(Path(folder))


if __name__ == "__main__":
    main()
