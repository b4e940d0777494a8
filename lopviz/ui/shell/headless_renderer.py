"""A page with no window round it, for `lopviz render`. It has no settings and no recovery file."""

from collections.abc import Callable, Sequence
from contextlib import closing
from time import monotonic, sleep
from typing import Self

from PySide6.QtCore import QCoreApplication, QObject, QSize, Qt
from PySide6.QtWidgets import QMessageBox
from shiboken6 import delete

from lopviz.errors import LopvizError, SettingError
from lopviz.scene import Scene
from lopviz.solvers.ordering.own.steps import OwnSnapshot
from lopviz.solvers.stopping import ENDLESS, Budget
from lopviz.ui.page.tab import Tab
from lopviz.ui.playback.frame import Mode
from lopviz.ui.playback.player import SPEEDS
from lopviz.ui.playback.worker import FLAT_OUT
from lopviz.ui.shell.application import set_up_application
from lopviz.ui.shell.exporting.image_formats import IMAGE_WRITERS
from lopviz.ui.shell.exporting.picture import (
    caption_height,
    capture_still,
    heading_height,
)
from lopviz.ui.shell.exporting.recording import record
from lopviz.ui.shell.pages import Pages
from lopviz.ui.widgets.actions import set_checked
from lopviz.ui.widgets.layouts import flush_layouts
from lopviz.ui.widgets.panes import Pane
from lopviz.ui.widgets.task import Task, cancel_tasks
from lopviz.ui.widgets.theme import apply_theme
from lopviz.words import listed

Listener = Callable[[str], bool]
"""Hears what is being done, and tells whether to go on."""

PAGE = "page"
_PAGE_SIZE, _VIEW_SIZE = QSize(1280, 720), QSize(900, 700)
_RUN_POLL_SECONDS, _POLL_SECONDS = 0.03, 0.003


class HeadlessRenderer:
    """A context manager that runs one tab off screen and pictures it. Start Qt first."""

    def __init__(self, page: str, theme: str, listener: Listener) -> None:
        set_up_application()
        apply_theme(theme)
        self._owner, self._listener = QObject(), listener
        self.tab: Tab = Pages(self._owner)[page]
        self.tab.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        self.tab.answer_bar.hide()
        self.tab.area.show_sidebar(False)
        self._widget: Pane | Tab = self.tab
        self._size: QSize | None = None
        self._cut_short = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        cancel_tasks(self.tab, wait=True)
        self.tab.player.shut_down()
        delete(self.tab)  # A plot that outlives the application crashes on exit.

    def present(self, scene: Scene, switches: Sequence[str]) -> None:
        """Show a scene, with some more of the page's switches on."""
        tab = self.tab
        tab.resize(_PAGE_SIZE - self._strips(captioned=True))
        tab.present(tab.prepare_scene(scene))
        tab.show()
        for name in switches:
            if name not in tab.toggles():
                raise SettingError(f"--show {name}: use {listed(tab.toggles())}")
        self.switch_on(*switches)
        flush_layouts()

    def choose_view(self, view: str | None, size: tuple[int, int] | None) -> None:
        """Choose what to picture: a view, the page, or with None what the scene has enlarged."""
        # Without the workings, a pane of this key may explain the result instead of the step.
        if view == "step" or view not in (None, PAGE, *self.tab.area.panes()):
            self.switch_on("workings")
        area, panes = self.tab.area, self.tab.area.panes()
        if view not in (None, PAGE, *panes):
            raise SettingError(f"there is no view {view!r} here: use {listed([PAGE, *panes])}")
        pane = area.enlarged if view is None else panes.get(view)
        area.enlarge(None)
        flush_layouts()
        self._size = None if size is None else QSize(*size)
        if pane is not None:
            fitting = pane.size().scaled(_VIEW_SIZE, Qt.AspectRatioMode.KeepAspectRatio)
            wanted = fitting.expandedTo(pane.size())
            area.enlarge(pane)
            self._widget = pane
            self._fit(wanted)
        if self._size is not None:
            self._fit(self._size - self._strips(captioned=pane is None))
            self._check_size()

    def run(self, budget: Budget) -> None:
        """Run flat out until the budget or the search ends, or the listener has had enough."""
        player, spent, seeking = self.tab.player, 0.0, budget.steps < ENDLESS
        self.wait_until_idle()
        self.tab.setUpdatesEnabled(False)  # Painting would take its time from the search.
        if budget.seconds and seeking:
            player.seek(budget.steps)
        elif budget.seconds:
            player.set_speed(SPEEDS.index(FLAT_OUT))
            player.play()
        while not player.idle:
            began = monotonic()
            self._turn(min(_RUN_POLL_SECONDS, budget.seconds - spent))
            waited = (monotonic() - began) * (player.frame.mode is not Mode.PREPARING)
            # A seek tells its run time only when it arrives.
            spent = spent + waited if seeking else player.frame.seconds
            self._cut_short = not self._listener(f"searching, {spent:.1f} s")
            if spent >= budget.seconds or self._cut_short:
                player.pause()
                break
        self.tab.setUpdatesEnabled(True)
        self.wait_until_idle()

    def switch_on(self, *names: str) -> None:
        """Turn on switches of the page."""
        for name in names:
            if not self.tab.toggles()[name].isEnabled():  # It may be a part of the workings.
                set_checked(self.tab.how_it_works, True)
            set_checked(self.tab.toggles()[name], True)

    def wait_until_idle(self) -> None:
        """Wait for the solver, and for all that the tab works out in the background."""
        tab = self.tab
        while True:
            self._turn(_POLL_SECONDS)
            if tab.player.idle and not any(task.pending for task in tab.findChildren(Task)):
                return

    def still(self, ending: str, scale: float) -> bytes:
        """Take a picture."""
        with capture_still(self.tab, self._widget, grow=self._size is None) as picture:
            excess = picture.size - (self._size or picture.size)
            if excess.isNull():
                return IMAGE_WRITERS[ending](picture, scale)
        self._fit(self._widget.size() - excess)
        with capture_still(self.tab, self._widget, grow=False) as picture:
            return IMAGE_WRITERS[ending](picture, scale)

    def animation(self, frames: int, scale: float) -> bytes:
        """Film the run as far as it has gone."""
        if self._size is not None:
            self._fit(self._size - self._strips(captioned=True))
        with closing(record(self.tab, self._widget, frames, scale)) as recording:
            while True:
                try:
                    self._tell("filming", next(recording))
                except StopIteration as end:
                    data: bytes = end.value.gif_bytes(lambda share: self._tell("packing", share))
                    return data
                self._turn(_POLL_SECONDS)

    def _tell(self, doing: str, share: float) -> None:
        if not self._listener(f"{doing}, {share:.0%}") and not self._cut_short:
            raise KeyboardInterrupt

    def _strips(self, *, captioned: bool) -> QSize:
        return QSize(0, heading_height(self.tab) + captioned * caption_height(self.tab))

    def _fit(self, size: QSize) -> None:
        for _ in range(2):
            flush_layouts()
            self.tab.resize(self.tab.size() + size - self._widget.size())
        flush_layouts()

    def _check_size(self) -> None:
        assert self._size is not None
        got = self._widget.size() + self._strips(captioned=self._widget is self.tab)
        if got != self._size:
            raise SettingError(f"--size is too small: give {got.width()}x{got.height()} or more")

    def _turn(self, seconds: float) -> None:
        """Leave the worker alone for a while, and then hear from it. No dialog gets an answer."""
        sleep(max(seconds, 0))
        QCoreApplication.processEvents()
        if self.tab.player.frame.mode is Mode.FAILED:
            raise LopvizError(self.tab.player.frame.error)
        if isinstance(now := self.tab.player.frame.snapshot, OwnSnapshot) and now.mistake:
            raise LopvizError(now.mistake.at(self.tab.choice.solver))
        if boxes := self.tab.findChildren(QMessageBox):
            raise LopvizError(" ".join(boxes[0].text().split()))
