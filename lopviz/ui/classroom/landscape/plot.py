"""The base of both plots of a landscape: orders as points, to point at and to start from."""

from dataclasses import replace
from typing import Generic, TypeVar

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPolygonF

from lopviz.problems.arrays import Floats
from lopviz.ui.charts.axes import Grid, draw_y_ticks
from lopviz.ui.charts.selection import SelectableCanvas
from lopviz.ui.classroom.landscape.model import LandscapeViewModel
from lopviz.ui.widgets.painted_text import CENTRE
from lopviz.ui.widgets.theme import faded, line_weight, pen, theme
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import brief, number

Model = TypeVar("Model", bound=LandscapeViewModel)

_MAX_TICK_LETTERS = 13
_FAINT = 0.9
"""A move that is no stronger than this has no rim of paper."""


def _tick_text(value: float) -> str:
    """Write a cost for an axis: in full where that is short, since costs differ in last digits."""
    text = number(value)
    return text if len(text) <= _MAX_TICK_LETTERS else brief(value)


def points_of(pixels: Floats) -> list[QPointF]:
    """Turn rows of x and y into points."""
    return [QPointF(x, y) for x, y in pixels.tolist()]


def lines_of(starts: Floats, ends: Floats) -> list[QLineF]:
    """Turn rows of x and y into lines."""
    return [QLineF(*row) for row in np.hstack([starts, ends]).tolist()]


class OrderPlot(SelectableCanvas[int], Generic[Model]):
    """A plot of a model's points over an axis of costs."""

    start_requested = Signal()
    """The user wants to start from the order that is pointed at."""

    margin_lines: float
    lines_per_tick: float
    """In lines of text: the height that the cost axis does not get, and that of each tick."""

    def __init__(self, model: Model) -> None:
        super().__init__(model.selection)
        self.model = model
        model.problem_changed.connect(self.reset_zoom)
        model.search_changed.connect(self.show_legend)
        model.search_changed.connect(self.update)

    def show_legend(self) -> None:
        """List the marks that the model calls for."""
        raise NotImplementedError

    @property
    def line(self) -> float:
        """The height of a line of text, which all sizes follow."""
        return float(self.fontMetrics().height())

    def plot_area(self) -> QRectF:
        """Give the rectangle that the model's places span."""
        return self.stretched()

    def pixels(self, places: Floats | None = None) -> Floats:
        """Give where places, by default those of all points, lie in the widget."""
        area, places = self.plot_area(), self.model.places if places is None else places
        return places * (area.width(), -area.height()) + (area.left(), area.bottom())

    def item_at(self, point: QPointF) -> int | None:
        if not len(self.model.places) or not self.viewport().contains(point):
            return None
        gaps = np.hypot(*(self.pixels() - (point.x(), point.y())).T)
        return int(gaps.argmin()) if gaps.min() <= self.line else None

    def describe(self, item: int) -> list[str]:
        return self.model.tooltip(item)

    def reveal(self, point: int) -> None:
        """Pan to a point if it is out of sight."""
        spot = QPointF(*self.pixels()[point])
        if not self.viewport().contains(spot):
            self.pan_by(self.viewport().center() - spot)

    def click(self, point: QPointF) -> None:
        self.hover(point)
        if self.selection.hovered is not None:
            self.start_requested.emit()

    def cost_axis_width(self) -> float:
        """Give the room that the cost axis needs."""
        texts = map(_tick_text, self._tick_costs())
        return self.line * 1.7 + max(map(self.fontMetrics().horizontalAdvance, texts))

    def _tick_costs(self) -> list[float]:
        axis, lines = self.model.cost_axis, self.height() / self.line - self.margin_lines
        count = max(2, int(lines * self.zoom / self.lines_per_tick))
        return axis.scale.ticks(axis.low, axis.high, count, axis.whole) or [axis.low]

    def draw_cost_axis(self, painter: QPainter) -> None:
        """Draw the ticks that are in sight, and the title."""
        port, area = self.viewport(), self.plot_area()
        axis = replace(self.model.cost_axis, first=area.bottom(), last=area.top(), text=_tick_text)
        ticks = axis.ticks_at(self._tick_costs())
        ticks = [tick for tick in ticks if port.top() <= tick.pixel <= port.bottom()]
        title = "upsets" if self.model.problem.counts_upsets else "upset weight"
        painter.setFont(sized(self.font(), TypeSize.SMALL))
        draw_y_ticks(painter, port, ticks, grid=Grid.WEIGHTED, gap=self.line / 4, title=title)

    def draw_move(self, painter: QPainter, move: QLineF, strength: float, dashed: bool) -> None:
        """Draw one move of the path as an arrow, which leaves the marks at its ends in sight."""
        margin = min(self.line * 0.42 / max(move.length(), 1), 0.25)
        move = QLineF(move.pointAt(margin), move.pointAt(1 - margin))
        colour, size = faded(theme().active, strength), self.line * 0.75
        style = Qt.PenStyle.DotLine if dashed else Qt.PenStyle.SolidLine
        width = 1.2 + 2 * strength
        strokes = [pen(colour, width, style)]
        if strength > _FAINT:  # Wide strokes take most of a frame's time.
            strokes.insert(0, pen(faded(theme().paper, 0.8 * strength), width + 3))
        for stroke in strokes:
            stroke.setCapStyle(Qt.PenCapStyle.FlatCap)
            painter.setPen(stroke)
            painter.drawLine(move)
        if move.length() > 1.4 * size:
            along = (move.p2() - move.p1()) / move.length() * size
            tip, side = move.center() + along * 0.6, QPointF(-along.y(), along.x()) * 0.55
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour)
            back = tip - along * 1.2
            painter.drawPolygon(QPolygonF([tip, back + side, back - side]))

    def draw_ring(self, painter: QPainter, spot: QPointF, colour: str, radius: float) -> None:
        """Draw a bold ring round a point, with a rim of paper to set it off."""
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for ink, width in ((theme().paper, 5.0), (colour, 2.6)):
            painter.setPen(pen(ink, width))
            painter.drawEllipse(spot, radius, radius)

    def draw_tag(self, painter: QPainter, spot: QPointF, text: str, fill: str, ink: str) -> None:
        """Write beside a point, on a plate that stays in sight."""
        font, port, line = sized(self.font(), bold=True), self.viewport(), self.line
        if not port.contains(spot):
            return
        box = QRectF(0, 0, QFontMetricsF(font).horizontalAdvance(text) + line * 0.6, line * 1.15)
        box.moveBottomLeft(spot + QPointF(line * 0.6, -line * 0.5))
        if box.right() > port.right():
            box.moveRight(spot.x() - line * 0.6)
        if box.top() < port.top():
            box.moveTop(spot.y() + line * 0.5)
        painter.save()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(fill))
        painter.drawRoundedRect(box, 3 * line_weight(), 3 * line_weight())
        painter.setFont(font)
        painter.setPen(QColor(ink))
        painter.drawText(box, CENTRE, text)
        painter.restore()
