"""Make docs/images from the real window: `xvfb-run -a python scripts/pictures.py`."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSettings, QTimer

from lopviz.examples import EXAMPLES
from lopviz.solvers.ordering.lds.tree import Ending
from lopviz.ui.application import dispose, set_up_application
from lopviz.ui.tab import Tab
from lopviz.ui.window import Window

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
    while tab.board.optima is None:
        _settle(tab)


def proof(window: Window) -> None:
    """The proven order beside the league table, with an upset and its cycle selected."""
    tab = window.ranking
    arcs = tab.problem.arcs
    arc = (tab.problem.upsets(tab.board.order) & (arcs.opposite == 0)).nonzero()[0][0]
    tab.compare.trigger()
    tab.board.select((int(arcs.tails[arc]), int(arcs.heads[arc])))


def lds(window: Window) -> None:
    """The first level that has a dominated node, with that node selected."""
    tab = window.ranking
    if tab.compare.isChecked():
        tab.compare.trigger()
    _open(window, tab, "Seven teams")
    while (tree := tab.lds.tree.tree) is None or Ending.DOMINATED not in tree.ending:
        tab.player.next_stage()
        _settle(tab)
    tab.lds.pick(tree.ending.tolist().index(Ending.DOMINATED))


def partition(window: Window) -> None:
    """Kernighan's table for the bicycle, more than half filled in, after a few other orders."""
    tab = window.partition
    _open(window, tab, "bicycle")
    for _ in range(4):
        tab.orders.another.trigger()
        _settle(tab)
    tab.orders.click(tab.orders.bars()[0][1].center())
    tab.player.seek(14)


SCENES: tuple[Callable[[Window], None], ...] = (ranking, proof, lds, partition)


def main() -> None:
    set_up_application()
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        window = Window(QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat))
        window.set_theme("light")
        window.show()
        window.resize(1280, 720)
        for scene in SCENES:
            scene(window)
            _settle(window.tab)
            window.grab().save(str(IMAGES / f"{scene.__name__}.png"))
        dispose(window)


if __name__ == "__main__":
    main()
