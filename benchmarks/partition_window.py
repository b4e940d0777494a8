"""How the Partition tab keeps up at 36,500 vertices. On a server, run it under `xvfb-run -a`."""

import tempfile
import time
from collections.abc import Callable
from itertools import pairwise
from statistics import median

from PySide6.QtCore import QEventLoop, QSettings, QTimer

from benchmarks.common import print_machine, print_table, shared_data
from lopviz.ui.shell.application import dispose, set_up_application
from lopviz.ui.shell.window import Window
from lopviz.ui.widgets.task import Task

_SECONDS = 3.0


def _watch(over: Callable[[], bool]) -> tuple[float, float]:
    """Let the window run. Give the seconds, and the longest that an event had to wait."""
    ticks, loop, timer = [time.perf_counter()], QEventLoop(), QTimer(interval=2)

    def tick() -> None:
        ticks.append(time.perf_counter())
        if over():
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return ticks[-1] - ticks[0], max(later - earlier for earlier, later in pairwise(ticks))


def _settle(window: Window) -> tuple[float, float]:
    return _watch(
        lambda: window.tab.player.idle and not any(one.pending for one in window.findChildren(Task))
    )


def _paint_seconds(window: Window) -> float:
    times = []
    for _ in range(5):
        began = time.process_time()
        window.pages["partition"].line.repaint()
        window.pages["partition"].layered.repaint()
        times.append(time.process_time() - began)
    return median(times)


def _row(window: Window, size: int, zoom: float, solver: str, small: float) -> list[object]:
    tab, frames = window.pages["partition"], []
    tab.panel.choose(solver)
    tab.line.reset_zoom()
    tab.line.zoom_by(zoom)
    tab.data.box.setValue(size + 1)
    _settle(window)
    began = time.perf_counter()
    tab.data.box.setValue(size)
    _settle(window)
    resized, paint = time.perf_counter() - began, _paint_seconds(window)
    counting = tab.player.frame_changed.connect(lambda frame: frames.append(frame.mode))
    tab.player.set_speed(99)
    tab.player.play()
    end = time.perf_counter() + _SECONDS
    seconds, stall = _watch(lambda: time.perf_counter() > end)
    tab.player.pause()
    _settle(window)
    tab.player.disconnect(counting)
    figures = paint / small, 1000 * resized, len(frames) / seconds, 1000 * stall
    return [size, len(tab.model.loads), zoom, solver, *(f"{one:.3g}" for one in figures)]


def main() -> None:
    path = shared_data() / "dags" / "polybench_2mm.dot"
    print_machine()
    set_up_application()
    with tempfile.TemporaryDirectory() as folder:
        window = Window(QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat))
        window.show()
        window.show_page("partition")
        _settle(window)
        small = _paint_seconds(window)
        window.open_path(str(path))
        seconds, stall = _settle(window)
        print_table(["open, s", "longest stall, ms"], [[f"{seconds:.2f}", f"{1000 * stall:.0f}"]])
        header = "block size", "blocks", "zoom", "solver", "paint ÷ paint of 20 vertices"
        print_table(
            [*header, "new block size, ms", "frames/s flat out", "longest stall, ms"],
            (
                _row(window, size, zoom, solver, small)
                for size, zoom in ((9399, 1), (12, 1), (12, 400))
                for solver in ("auto", "annealing")
            ),
        )
        dispose(window)


if __name__ == "__main__":
    main()
