"""The labels of the heatmap's rows and columns: a name for every row, or else rulers of places."""

import math

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from lopviz.ui.ranking.views.canvas import RankingCanvas
from lopviz.ui.ranking.views.heatmap_layout import GAP, HeatmapLayout, Labels
from lopviz.ui.widgets.painted_text import (
    CENTRE,
    LEFT,
    RIGHT,
    abbreviate,
    draw_text,
    draw_text_upwards,
    text_width,
)
from lopviz.ui.widgets.scale import round_step
from lopviz.ui.widgets.theme import theme, tint
from lopviz.words import ordinal


def draw_labels(painter: QPainter, view: RankingCanvas, layout: HeatmapLayout) -> None:
    """Label both edges of the matrix."""
    labels = _Labels(painter, view, layout)
    painter.setFont(layout.font)
    if layout.labels is Labels.RULERS:
        labels.rule_rows()
        labels.tag_rows()
    else:
        labels.name_rows()
    if layout.labels in (Labels.FLAT, Labels.UPRIGHT):
        labels.name_columns()
    else:
        painter.setFont(view.small_font())
        labels.rule_columns()


class _Labels:
    """The painter of one frame's labels."""

    def __init__(self, painter: QPainter, view: RankingCanvas, layout: HeatmapLayout) -> None:
        self._painter, self._view, self._model, self._layout = painter, view, view.model, layout
        self._port, picture, size = layout.port, view.stretched(), view.model.problem.size
        self._left, self._top = picture.left(), picture.top()
        self._width, self._height = picture.width() / size, picture.height() / size
        self._rows = _seen(self._port.top() - self._top, self._port.height(), self._height)
        self._columns = _seen(self._port.left() - self._left, self._port.width(), self._width)

    def name_rows(self) -> None:
        painter, model, layout = self._painter, self._model, self._layout
        right = self._port.left() - GAP - layout.number_width
        for row in self._rows:
            item, top = int(model.order[row]), self._top + row * self._height
            box = QRectF(right - layout.name_width, top, layout.name_width, self._height)
            whole = box.adjusted(-2, 0, layout.number_width + 2, 0)
            colour = self._highlight(item, whole, QFontMetricsF(painter.font()).height())
            name = model.badge(item) + model.problem.names[item]
            draw_text(painter, box, abbreviate(name, layout.font, box.width()), colour, RIGHT)
            if layout.number_width:
                number = QRectF(right, top, layout.number_width, self._height)
                draw_text(painter, number, f"{row + 1:,}", theme().muted, RIGHT)

    def name_columns(self) -> None:
        painter, model, layout = self._painter, self._model, self._layout
        flat, line = layout.labels is Labels.FLAT, QFontMetricsF(layout.font).height()
        height = line if flat else layout.name_width
        top = self._port.top() - height - (2 if flat else GAP)
        for column in self._columns:
            item = int(model.order[column])
            box = QRectF(self._left + column * self._width, top, self._width, height)
            colour, name = self._highlight(item, box, height), model.problem.names[item]
            if flat:
                draw_text(painter, box, name, colour, CENTRE)
            else:
                draw_text_upwards(painter, box, abbreviate(name, layout.font, height), colour, LEFT)

    def rule_rows(self) -> None:
        painter, left = self._painter, self._port.left()
        line = QFontMetricsF(painter.font()).height()
        for row in _ticks(self._rows, 2.2 * line / self._height):
            y = self._top + (row + 0.5) * self._height
            box = QRectF(0, min(y - line / 2, self._view.height() - line), left - GAP - 1, line)
            draw_text(painter, box, f"{row + 1:,}", theme().muted, RIGHT)
            painter.drawLine(QLineF(left - 3, y, left, y))

    def rule_columns(self) -> None:
        painter, top = self._painter, self._port.top()
        line = QFontMetricsF(painter.font()).height()
        widest = text_width(painter, f"{self._columns.stop:,}")
        each = widest + line / 3 <= self._width
        for column in self._columns if each else _ticks(self._columns, 1.6 * widest / self._width):
            x, text = self._left + (column + 0.5) * self._width, f"{column + 1:,}"
            width = text_width(painter, text)
            left = min(x - width / 2, self._view.width() - width - 1)
            box = QRectF(left, top - line - 3, width, line)
            if each:
                self._highlight(int(self._model.order[column]), box.adjusted(-1, 0, 1, 0), line)
            draw_text(painter, box, text, theme().muted, CENTRE)
            if not each:
                painter.drawLine(QLineF(x, top - 3, x, top))

    def tag_rows(self) -> None:
        """Name the rows in focus, each on the line that marks it."""
        painter, model, port = self._painter, self._model, self._port
        line = QFontMetricsF(painter.font()).height()
        for item in model.focus if len(model.focus) == 1 else ():
            if (row := int(model.positions[item])) in self._rows:
                text = f"{ordinal(row + 1)}: {model.problem.names[item]}"
                width = min(text_width(painter, text) + 8, port.width() / 2)
                y = self._top + row * self._height
                y = y - line - 1 if y - line > port.top() else y + self._height + 1
                # It keeps to the end of the row that is further from the item's column.
                late = self._left + row * self._width > port.center().x()
                box = QRectF(port.left() + 1 if late else port.right() - width, y, width, line)
                painter.fillRect(box, QColor(theme().marked))
                draw_text(painter, box.adjusted(3, 0, -3, 0), text)

    def _highlight(self, item: int, box: QRectF, height: float) -> str:
        """Lay the marker under the label of a marked item, and give the colour of its text."""
        colours = theme()
        if self._view.is_marked(item):
            spare = max(box.height() - 1.3 * height, 0) / 2
            self._painter.fillRect(box.adjusted(0, spare, 0, -spare), QColor(colours.marked))
        elif self._model.marks.dims(item):
            return tint(colours.muted, 0.7).name()
        return colours.active if item in self._model.active else colours.ink


def _seen(hidden: float, length: float, pitch: float) -> range:
    """List the rows or columns whose middles are in view."""
    return range(math.ceil(hidden / pitch - 0.5), math.ceil((hidden + length) / pitch - 0.5))


def _ticks(seen: range, least: float) -> list[int]:
    """List the positions of the first place and of round ones, at least `least` apart."""
    step = round(round_step(max(least, 1)))
    ticks = list(range(seen.start + (-seen.start - 1) % step, seen.stop, step))
    return [0, *ticks] if seen.start == 0 and step - 1 >= least else ticks
