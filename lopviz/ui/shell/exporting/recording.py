"""A run or a timeline as the frames of an animation, taken from its tab step by step."""

from collections.abc import Callable, Generator, Iterator
from contextlib import nullcontext

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from lopviz.errors import LopvizError
from lopviz.formats.export.gif import GifFrames
from lopviz.solvers.running.resuming import ReplayStatus
from lopviz.solvers.snapshot import Trace
from lopviz.ui.page.tab import Tab
from lopviz.ui.playback.frame import Mode
from lopviz.ui.shell.exporting.image_formats import render_image
from lopviz.ui.shell.exporting.picture import (
    Caption,
    caption_sentence,
    capture,
    finish_animations,
    has_left_its_best,
    heading_of,
    without_controls,
)
from lopviz.ui.widgets.panes import Pane
from lopviz.ui.widgets.task import Task
from lopviz.words import number

MAX_FRAMES = 60
_FIRST_MILLISECONDS, _STEP_MILLISECONDS, _LAST_MILLISECONDS = 1200, 450, 3500
_PERIOD_MILLISECONDS = 800
_NOTCHES = 1000


def steps_to_show(furthest: int, trace: Trace, frames: int = MAX_FRAMES) -> list[int]:
    """Choose steps from the first to the last.

    A short run is shown whole. Of a long one, up to half of the frames go to new bests, and the
    rest to steps whose gaps grow in proportion, since most happens early.
    """
    if furthest < frames:
        return list(range(furthest + 1))
    gains = trace.steps[1:][np.diff(np.nan_to_num(trace.best, nan=np.finfo(float).max / 2)) < 0]
    picks = np.linspace(len(gains) - 1, 0, min(len(gains), frames // 2 - 1)).round().astype(int)
    steps = {0, furthest, *gains[picks].tolist()}
    step = 0
    for left in range(frames - len(steps), 0, -1):
        step = max(step + 1, round(step * (furthest / max(step, 1)) ** (1 / (left + 1))))
        steps.add(min(step, furthest))
    return sorted(steps)


def record(
    tab: Tab, widget: Pane | Tab, frames: int = MAX_FRAMES, scale: float = 1.0
) -> Generator[float, None, GifFrames]:
    """Film what the transport drives. Close the generator to cancel.

    It yields the share done whenever the event loop should turn. However it ends, the tab is sent
    back to where it was.
    """
    film = _record_run if tab.playback is tab.player else _record_periods
    with without_controls(widget):
        return (yield from film(tab, widget, frames, scale))


def _record_periods(
    tab: Tab, widget: Pane | Tab, frames: int, scale: float
) -> Generator[float, None, GifFrames]:
    """Film every period, or as many as there are frames, evenly spaced."""
    periods, film = tab.playback, GifFrames()
    while any(task.pending for task in tab.findChildren(Task)):
        yield 0
    if tab.playback is not periods or not periods.furthest:
        raise LopvizError("an animation of the timeline takes two periods or more")
    place, count = periods.step, min(frames, periods.furthest + 1)
    try:
        for index, step in enumerate(np.linspace(periods.furthest, 0, count)[::-1].round(), 1):
            periods.seek(int(step))
            finish_animations(tab)
            caption = Caption(caption_sentence(tab), periods.status, index / count)
            _add_frame(film, tab, widget, caption, scale, _PERIOD_MILLISECONDS)
            yield index / count
        film.linger(_LAST_MILLISECONDS)
        return film
    finally:
        periods.seek(place)


def _record_run(
    tab: Tab, widget: Pane | Tab, frames: int, scale: float
) -> Generator[float, None, GifFrames]:
    """Film the run as far as it has gone, or make it first."""
    player = tab.player
    player.pause_on_shown_step()
    run, place, options = player.frame.run, player.destination, tab.options()

    def wait(share: float) -> Iterator[float]:
        while not player.idle:
            yield share
        if player.frame.mode is Mode.FAILED:
            raise LopvizError(player.frame.error)
        if player.frame.run != run:
            raise LopvizError("another run took the place of the one that was being filmed")
        if player.frame.saved is not None and player.frame.saved.replay is ReplayStatus.DIFFERS:
            raise LopvizError("a replay no longer arrives at this saved result: film a new run")

    try:
        yield from wait(0)
        if not player.frame.furthest:
            player.run_flat_out()
            yield from wait(0)
        assert player.frame.trace is not None
        steps = steps_to_show(player.frame.furthest, player.frame.trace, frames)
        film, shown = GifFrames(), -1
        for index, step in enumerate(steps):
            # A run that keeps only some of its snapshots may have gone past this step already.
            if step > shown:
                player.seek(step)
                yield from wait(index / len(steps))
                shown = player.step
                milliseconds = _STEP_MILLISECONDS if index else _FIRST_MILLISECONDS
                _shoot(film, tab, widget, scale, (index + 1) / len(steps), milliseconds)
        if has_left_its_best(tab) and not tab.show_best.isChecked():
            tab.show_best.trigger()
            _shoot(film, tab, widget, scale, 1.0, _STEP_MILLISECONDS)
        film.linger(_LAST_MILLISECONDS)
        return film
    finally:
        if player.frame.run == run:
            player.seek(place)
            tab.set_options(options)


def _shoot(
    film: GifFrames, tab: Tab, widget: Pane | Tab, scale: float, share: float, milliseconds: int
) -> None:
    player = tab.player
    count = f"{player.step_name} {number(player.step)} of {number(player.frame.furthest)}"
    is_early = player.step < player.frame.furthest
    with tab.without_hindsight() if is_early else nullcontext():
        finish_animations(tab)
        _add_frame(
            film, tab, widget, Caption(caption_sentence(tab), count, share), scale, milliseconds
        )


def _add_frame(
    film: GifFrames, tab: Tab, widget: Pane | Tab, caption: Caption, scale: float, milliseconds: int
) -> None:
    with capture(widget, caption, heading_of(tab)) as picture:
        image = render_image(picture, scale)
    film.add(bytes(image.constBits()), (image.width(), image.height()), milliseconds)


class RecordingDialog(QProgressDialog):
    """The progress dialog that drives a recording. Being modal, it keeps the user off the run."""

    def __init__(
        self,
        parent: QWidget,
        recording: Generator[float, None, GifFrames],
        done: Callable[[GifFrames], None],
        failed: Callable[[LopvizError], None],
    ) -> None:
        super().__init__("Recording the animation", "Cancel", 0, _NOTCHES, parent)
        self.setWindowTitle("lopviz")
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.setAutoReset(False)
        self._recording, self._done, self._failed = recording, done, failed
        self._timer = QTimer(self, interval=3, singleShot=True)
        self._timer.timeout.connect(self._go_on)
        self._over = False
        self.canceled.connect(self._end)
        self.rejected.connect(self._end)
        parent.installEventFilter(self)
        self.show()
        self._timer.start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Hide and not event.spontaneous():  # The window is closing.
            self._end()
        return False

    def _go_on(self) -> None:
        try:
            share = next(self._recording)
        except StopIteration as end:
            self._end()
            self._done(end.value)
        except LopvizError as error:
            self._end()
            self._failed(error)
        else:
            self.setValue(round(share * _NOTCHES))  # This turns the event loop, so it may cancel.
            if not self._over:
                self._timer.start()

    def _end(self) -> None:
        self._over = True
        self._timer.stop()
        self._recording.close()
        self.hide()
        self.deleteLater()
