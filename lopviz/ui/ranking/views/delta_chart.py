"""The change in cost at every place that an item could move to."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from lopviz.solvers.ordering.steps import Candidate
from lopviz.ui.charts.axes import Axis, Grid, draw_x_ticks
from lopviz.ui.charts.canvas import Canvas
from lopviz.ui.charts.legend import Key
from lopviz.ui.widgets.painted_text import abbreviate, draw_notice, draw_text, text_width
from lopviz.ui.widgets.scale import Scale
from lopviz.ui.widgets.theme import faded, pen, theme
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import brief, ordinal, signed

_MAX_BARS = 120
_LEAST_NAME = 3
"""In lines of text. A caption's name is shortened down to this, and then its end is cut."""

Caption = tuple[str, str]
"""An item's name, and the words that follow it."""


class DeltaChart(Canvas):
    """A bar chart with a row for each candidate, all to one scale. Bars down lower the cost."""

    def __init__(self) -> None:
        super().__init__()
        self.candidates: Sequence[Candidate] = ()
        self._captions: Sequence[Caption] = ()
        self._notice = ""

    def show_candidates(
        self, candidates: Sequence[Candidate], captions: Sequence[Caption], target: str
    ) -> None:
        """Show candidates, the chosen one first. `target` says what the dot at its target is."""
        self.candidates, self._captions = candidates, captions
        keys = {
            Key("■", "best", "better"): any((one.deltas < 0).any() for one in candidates),
            Key("■", "muted", "worse"): any((one.deltas > 0).any() for one in candidates),
            Key("○", "ink", "its place"): True,
            Key("●", "active", target): candidates[0].source != candidates[0].target,
        }
        self.legend.show_keys([key for key, shown in keys.items() if shown])
        self.update()

    def show_notice(self, notice: str) -> None:
        """Show a text in place of the chart."""
        self.candidates, self._notice = (), notice
        self.legend.show_keys([])
        self.update()

    def draw(self, painter: QPainter) -> None:
        if not self.candidates:
            draw_notice(painter, QRectF(self.rect()), self._notice)
            return
        painter.setFont(sized(self.font(), TypeSize.SMALL))
        line, area = QFontMetricsF(painter.font()).height(), self._area()
        height = area.height() / len(self.candidates)
        for index, candidate in enumerate(self.candidates):
            strip = QRectF(area.left(), area.top() + index * height, area.width(), height)
            colour = theme().muted if index else theme().active
            self._draw_bars(painter, strip.adjusted(0, 1.5 * line + 4, 0, -6), candidate, colour)
            heading = QRectF(4, strip.top(), self.width() - 6, line + 4)
            self._draw_caption(painter, heading, self._captions[index], not index)
        size = len(self.candidates[0].deltas)
        axis = Axis(0.5, size + 0.5, area.left(), area.right(), text=lambda at: ordinal(int(at)))
        room = text_width(painter, ordinal(size)) + 1.5 * line
        later = axis.ticks_at(Scale().ticks(2, size, max(3, int(area.width() / room)), True))
        last = self.width() - text_width(painter, ordinal(size)) / 2
        clear = (tick for tick in later if area.left() + 2.5 * line < tick.pixel <= last)
        draw_x_ticks(painter, area, [*axis.ticks_at([1]), *clear], grid=Grid.NONE, gap=0)

    def tooltip_at(self, point: QPointF) -> list[str]:
        if not self.candidates:
            return []
        area, size = self._area(), len(self.candidates[0].deltas)
        position = math.floor((point.x() - area.left()) / area.width() * size)
        if not 0 <= position < size:
            return []
        changes = (one.deltas[position] for one in self.candidates)
        return [f"The change in cost at {ordinal(position + 1)} place"] + [
            f"{name}: {'it cannot go there' if np.isnan(change) else signed(change)}"
            for (name, _), change in zip(self._captions, changes, strict=True)
        ]

    def _area(self) -> QRectF:
        line = QFontMetricsF(sized(self.font(), TypeSize.SMALL)).height()
        return QRectF(self.rect()).adjusted(3.6 * line, 0, -1.2 * line, -line - 2)

    def _draw_caption(self, painter: QPainter, box: QRectF, caption: Caption, lead: bool) -> None:
        name, rest = caption
        room = max(box.width() - text_width(painter, rest), _LEAST_NAME * box.height())
        text = abbreviate(name, painter.font(), room) + rest
        draw_text(painter, box, text, theme().ink if lead else theme().muted)

    def _draw_bars(self, painter: QPainter, plot: QRectF, candidate: Candidate, dot: str) -> None:
        colours, deltas = theme(), np.nan_to_num(candidate.deltas)
        shared = np.nan_to_num([one.deltas for one in self.candidates])
        low, high = float(shared.min()), float(shared.max())
        line = QFontMetricsF(painter.font()).height()
        unit = plot.height() / ((high - low) or 1)
        zero = plot.top() + high * unit if high > low else plot.center().y()
        pitch = plot.width() / len(deltas)
        stride = math.ceil(len(deltas) / _MAX_BARS)
        gap = 0.12 * pitch if pitch >= 4 else 0
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        better, worse = QColor(colours.best), faded(colours.muted, 0.55)
        # A bar that stands for several places shows the best of them.
        bars = np.minimum.reduceat(deltas, np.arange(0, len(deltas), stride))
        for index, delta in enumerate(bars.tolist()):
            left = plot.left() + index * stride * pitch + gap
            bar = QRectF(
                left, zero, min(stride * pitch - 2 * gap, plot.right() - left), -delta * unit
            )
            painter.fillRect(bar.normalized(), better if delta < 0 else worse)
        painter.setPen(QColor(colours.muted))
        painter.drawLine(QLineF(plot.left(), zero, plot.right(), zero))
        for value in (0.0, float(deltas.min()), float(deltas.max())):
            if value == 0 or abs(value) * unit >= 0.8 * line:
                box = QRectF(0, zero - value * unit - line / 2, plot.left() - 7, line)
                text = ("+" if value > 0 else "−" if value < 0 else "") + brief(abs(value))
                painter.drawText(box, Qt.AlignmentFlag.AlignRight, text)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        radius = min(max(0.3 * pitch, 3.5), 7)
        painter.setPen(pen(colours.ink, 1.5))
        painter.setBrush(QColor(colours.paper))
        source = QPointF(plot.left() + (candidate.source + 0.5) * pitch, zero)
        painter.drawEllipse(source, radius, radius)
        if candidate.target != candidate.source:
            painter.setPen(pen(colours.paper, 1))
            painter.setBrush(QColor(dot))
            y = zero - float(deltas[candidate.target]) * unit
            target = QPointF(plot.left() + (candidate.target + 0.5) * pitch, y)
            painter.drawEllipse(target, radius + 1, radius + 1)
