"""A view or a page made ready to be pictured: at rest, without its controls, and captioned."""

import math
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace

from PySide6.QtCore import QAbstractAnimation, QCoreApplication, QEvent, QPoint, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QRegion
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QAbstractSpinBox,
    QComboBox,
    QLabel,
    QLineEdit,
    QScrollBar,
    QSlider,
    QTableView,
    QWidget,
)

from lopviz.ui.page.search_tab import SearchTab
from lopviz.ui.page.tab import Tab
from lopviz.ui.widgets.answer_bar import draw_headline
from lopviz.ui.widgets.hints import picturing, without_hints
from lopviz.ui.widgets.layouts import flush_layouts
from lopviz.ui.widgets.painted_text import draw_sentence, draw_text
from lopviz.ui.widgets.panes import NOWHERE, Pane
from lopviz.ui.widgets.theme import theme
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import number

_CONTROLS = (QAbstractButton, QComboBox, QSlider, QLineEdit, QAbstractSpinBox, QScrollBar)
_MAX_HEIGHT = 8000
"""A view grows up to this many pixels, to show all of a table."""
_MARGIN, _BAR = 8, 3
_TITLE_LINES, _RESULT_LINES = 1.6, 2.9


@dataclass(frozen=True)
class Heading:
    """The strip above a picture: the data's title, and the page's headline."""

    title: str
    total: str
    verdict: str
    detail: str


@dataclass(frozen=True)
class Caption:
    """The strip under a picture."""

    sentence: str = ""
    aside: str = ""
    """In small type, on the right."""
    share: float | None = None
    """How far an animation has come, for a bar along the edge."""


@dataclass(frozen=True)
class Picture:
    """A widget between its heading and its caption, for any paint device."""

    widget: Pane | Tab
    caption: Caption | None = None
    heading: Heading | None = None

    @property
    def size(self) -> QSize:
        """Its size in the widget's pixels."""
        strip = 0 if self.caption is None else caption_height(self.widget)
        return self.widget.size() + QSize(0, self._top + strip)

    @property
    def _top(self) -> int:
        return 0 if self.heading is None else heading_height(self.widget)

    @property
    def dots(self) -> int:
        """The dots to an inch that its fonts were sized for."""
        return self.widget.logicalDpiY()

    @property
    def title(self) -> str:
        """What it shows, for the properties of a file."""
        widget = self.widget
        return widget.data_title if isinstance(widget, Tab) else widget.title.text()

    def paint(self, painter: QPainter) -> None:
        """Paint it at the origin."""
        colours = theme()
        ground = QColor(colours.window if isinstance(self.widget, Tab) else colours.paper)
        painter.fillRect(0, 0, self.size.width(), self.size.height(), ground)
        self.widget.render(
            painter, QPoint(0, self._top), QRegion(), QWidget.RenderFlag.DrawChildren
        )
        if self.heading is not None:
            self._paint_heading(painter, self.heading)
        if self.caption is not None:
            self._paint_caption(painter, self.caption)

    def _paint_heading(self, painter: QPainter, heading: Heading) -> None:
        widget = self.widget
        painter.fillRect(0, 0, widget.width(), self._top - 1, QColor(theme().paper))
        painter.fillRect(0, self._top - 1, widget.width(), 1, QColor(theme().rule))
        box = QRectF(_MARGIN, 2, widget.width() - 2 * _MARGIN, self._top - 4)
        line = _TITLE_LINES * widget.fontMetrics().height()
        painter.setFont(sized(widget.font(), TypeSize.LEAD, bold=True))
        draw_text(painter, box.adjusted(0, 0, 0, line - box.height()), heading.title)
        painter.setFont(widget.font())
        result = box.adjusted(0, line, 0, 0)
        draw_headline(painter, result, heading.total, heading.verdict, heading.detail)

    def _paint_caption(self, painter: QPainter, caption: Caption) -> None:
        widget, colours, middle = self.widget, theme(), Qt.AlignmentFlag.AlignVCenter
        strip = QRectF(
            0, self._top + widget.height(), widget.width(), caption_height(widget) - _BAR
        )
        if caption.share is not None:
            bar = QRectF(0, strip.bottom(), strip.width() * caption.share, _BAR)
            painter.fillRect(bar, QColor(colours.muted))
        room = strip.adjusted(_MARGIN, 0, -_MARGIN, 0)
        painter.setFont(widget.font())
        painter.setPen(QColor(colours.muted))
        taken = painter.drawText(room, middle | Qt.AlignmentFlag.AlignRight, caption.aside)
        room.setRight(taken.left() - _MARGIN if caption.aside else room.right())
        draw_sentence(painter, room, caption.sentence)


def heading_height(widget: QWidget) -> int:
    """Give the height of the strip above a picture."""
    return round((_TITLE_LINES + _RESULT_LINES) * widget.fontMetrics().height())


def heading_of(tab: Tab) -> Heading:
    """Give the title and the result on show."""
    lines = tab.headline
    return Heading(
        tab.caption if tab.how_it_works.isChecked() else tab.data_title,
        lines.total,
        *map(without_hints, (lines.verdict, lines.detail)),
    )


def caption_height(widget: QWidget) -> int:
    """Give the height of the strip: room for one large line, or two small ones."""
    return round(2.3 * widget.fontMetrics().height()) + _BAR


def finish_animations(tab: Tab) -> None:
    """Put all that glides where it is going, and have the step's sentence on show."""
    tab.show_frame(replace(tab.player.frame, hurried=True))
    tab.refresh()
    for animation in tab.findChildren(QAbstractAnimation):
        if animation.state() == QAbstractAnimation.State.Running:
            animation.setCurrentTime(animation.totalDuration())
    flush_layouts()


def has_left_its_best(tab: Tab) -> bool:
    """Tell whether a tab's one search stands elsewhere than at its best solution."""
    now = tab.player.frame.snapshot
    return isinstance(tab, SearchTab) and now is not None and now.cost != now.best_cost < math.inf


def caption_sentence(tab: Tab) -> str:
    """Say what is on show, without any hint at keys, which a picture does not have."""
    now = tab.player.frame.snapshot
    shows_best = tab.playback is tab.player and tab.show_best.isChecked()
    if isinstance(tab, SearchTab) and now is not None and shows_best and has_left_its_best(tab):
        return tab.best_sentence(now)
    return without_hints(tab.narration)


@contextmanager
def without_controls(widget: Pane | Tab) -> Iterator[None]:
    """Let a page's views have the room of its sidebar and its answer bar for a while."""
    with ExitStack() as undo:
        if isinstance(widget, Tab):
            undo.callback(flush_layouts)
            undo.callback(widget.answer_bar.setHidden, widget.answer_bar.isHidden())
            undo.callback(widget.area.show_sidebar, widget.area.sidebar_shown)
            widget.answer_bar.hide()
            widget.area.show_sidebar(False)
            flush_layouts()
        yield


@contextmanager
def capture_still(tab: Tab, widget: Pane | Tab, *, grow: bool = True) -> Iterator[Picture]:
    """Stage one of a tab's views, or all of them above the step's sentence, under the result."""
    with without_controls(widget), ExitStack() as undo:
        # Hints in a pane of text are written by a refresh, and not as the pane is painted.
        undo.callback(tab.refresh)
        undo.enter_context(picturing())
        finish_animations(tab)
        caption = _step_caption(tab) if widget is tab else None
        with capture(widget, caption, heading_of(tab), grow=grow and widget is not tab) as picture:
            yield picture


def _step_caption(tab: Tab) -> Caption:
    step = f"{tab.player.step_name} {number(tab.player.step)}"
    where = step if tab.playback is tab.player else tab.playback.status
    return Caption(caption_sentence(tab), where)


@contextmanager
def capture(
    widget: Pane | Tab,
    caption: Caption | None = None,
    heading: Heading | None = None,
    *,
    grow: bool = False,
) -> Iterator[Picture]:
    """Give a picture of a pane or a tab, and put the widget back as it was afterwards.

    What scrolls is shown whole if the widget may `grow`. Otherwise the caption tells of it.
    """
    with ExitStack() as undo:
        flush_layouts()
        panes = [widget] if isinstance(widget, Pane) else widget.findChildren(Pane)
        areas = [
            area
            for pane in panes
            for area in pane.findChildren(QAbstractScrollArea)
            if area.isVisible() and _hidden_height(area)
        ]
        if grow and areas:
            _grow(widget, areas, undo)
        for control in widget.findChildren(QWidget):
            if isinstance(control.buddy() if isinstance(control, QLabel) else control, _CONTROLS):
                # Hiding it would move the focus and the layout.
                control.setMask(NOWHERE)
                undo.callback(control.clearMask)
        undo.enter_context(picturing())
        if missing := [_what_is_shown(area) for area in areas if _hidden_height(area)]:
            caption = caption or Caption()
            caption = replace(caption, aside=" · ".join(filter(None, [*missing, caption.aside])))
        yield Picture(widget, caption, heading)


def _hidden_height(area: QAbstractScrollArea) -> int:
    if isinstance(area, QTableView):
        return max(0, area.verticalHeader().length() - area.viewport().height())
    return area.verticalScrollBar().maximum()


def _grow(widget: QWidget, areas: list[QAbstractScrollArea], undo: ExitStack) -> None:
    for bar in (area.verticalScrollBar() for area in areas):
        undo.callback(bar.setValue, bar.value())
    undo.callback(_resize, widget, widget.size(), areas)
    for _ in range(3):  # Other parts of the pane may take a share of the new room.
        height = min(widget.height() + max(map(_hidden_height, areas)), _MAX_HEIGHT)
        _resize(widget, QSize(widget.width(), max(height, widget.height())), areas)


def _resize(widget: QWidget, size: QSize, areas: list[QAbstractScrollArea]) -> None:
    widget.resize(size)
    for area in areas:
        QCoreApplication.sendEvent(area, QEvent(QEvent.Type.LayoutRequest))


def _what_is_shown(area: QAbstractScrollArea) -> str:
    if not isinstance(area, QTableView):
        return "some text is out of view"
    count = area.model().rowCount()
    past = area.rowAt(area.viewport().height())
    return f"rows {area.rowAt(0) + 1:,}–{past if past > 0 else count:,} of {count:,}"
