"""Each lane's results over many seeds as a dot plot, and each pair's sign test."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from lopviz.analysis.head_to_head import HeadToHead
from lopviz.api.racing import LETTERS
from lopviz.ui.charts.axes import Axis, draw_x_ticks
from lopviz.ui.charts.canvas import Canvas
from lopviz.ui.charts.legend import Key
from lopviz.ui.classroom.race.lane_names import LaneName
from lopviz.ui.classroom.race.lane_style import (
    draw_badge,
    draw_lane_label,
    fitting_labels,
    lane_colour,
)
from lopviz.ui.classroom.race.model import SIGNIFICANT, Distribution, RepeatResults, Values
from lopviz.ui.classroom.race.narration import duration, reading_text, tick_formatter
from lopviz.ui.widgets.painted_text import CENTRE, RIGHT, draw_notice, draw_text, text_width
from lopviz.ui.widgets.scale import Scale
from lopviz.ui.widgets.theme import faded, pen, theme
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import counted, number

_NAMED_LINES = 4
"""A row that is higher than so many lines of text has room for its lane's label."""
_WIDE = 30
"""Results that differ by more than this factor are laid out logarithmically."""
_HINT = "One race may be luck. Press Repeat to run it from many random starts."
_KEYS = (
    Key("●", "muted", "one start"),
    Key("○", "ink", "the race above"),
    Key("┃", "ink", "median"),
)
_TABLE_HEADS = ("won", "lost", "drawn", "p")
_WIDEST = ("won", "lost", "drawn", "<0.001")
_TABLE_TIP = (
    "Each pair of lanes, start by start",
    "Won, lost and drawn count the starts from which the first did better, worse or as well.",
    "p is the chance of a score so uneven if neither lane is better (two-sided sign test).",
    "It is bold where it is below 0.05.",
)
_P_NOTE = " A bold p is hardly luck."
_PAIR_LINES, _LEAST_PLOT_LINES = 3.1, 9


class Dot(NamedTuple):
    """Where one trial is drawn."""

    lane: int
    trial: int
    centre: QPointF


class DotPlot:
    """The geometry of the dots: a row a lane, with near values stacked.

    Trials with no feasible solution have a column of their own, right of `axis_area`.
    """

    def __init__(
        self, lanes: Sequence[Values], plot: QRectF, line: float, text: Callable[[float], str]
    ) -> None:
        self._lanes, self.plot = lanes, plot
        self.axis_area = plot.adjusted(0, 0, -3 * line * any(None in lane for lane in lanes), 0)
        self.found = [value for lane in lanes for value in lane if value is not None]
        low, high = float(min(self.found, default=0)), float(max(self.found, default=0))
        scale = Scale(low / 2) if 0 < _WIDE * low < high else Scale()
        if low == high:
            low, high = low - (abs(low) / 50 or 1), high + (abs(low) / 50 or 1)
        ends = self.axis_area.left() + 0.7 * line, self.axis_area.right() - 0.7 * line
        self.x_axis = Axis(low, high, *ends, scale, all(one % 1 == 0 for one in self.found), text)
        self.headroom = 1.2 * line * (self.row(0).height() > _NAMED_LINES * line)
        fitting = self.row(0).height() / 2.4 / math.sqrt(max(map(len, lanes)))
        self.radius = min(max(fitting, 0.16 * line), 0.4 * line)

    def row(self, lane: int) -> QRectF:
        """Give a lane's part of the plot."""
        plot, pitch = self.plot, self.plot.height() / len(self._lanes)
        return QRectF(plot.left(), plot.top() + lane * pitch, plot.width(), pitch)

    def x(self, value: float | None) -> float:
        """Give the pixel of a result."""
        if value is None:
            return (self.axis_area.right() + self.plot.right()) / 2
        return float(self.x_axis.pixel(value))

    def dots(self) -> list[Dot]:
        """Give the place of every trial. A stack that is too high for its row is pressed flat."""
        size, found = 2 * self.radius, []
        for lane, values in enumerate(self._lanes):
            row, stacks = self.row(lane).adjusted(0, self.headroom, 0, 0), defaultdict(list)
            for trial, x in enumerate(map(self.x, values)):
                stacks[round(x / size)].append((trial, x))
            for stack in stacks.values():
                pitch = min(size, (row.height() - 1.6 * size) / max(len(stack) - 1, 1))
                top = row.center().y() - pitch * (len(stack) - 1) / 2
                found += [
                    Dot(lane, trial, QPointF(x, top + pitch * index))
                    for index, (trial, x) in enumerate(stack)
                ]
        return found

    def dot_at(self, point: QPointF) -> Dot | None:
        """Find the dot under a point."""

        def distance(dot: Dot) -> float:
            return QLineF(dot.centre, point).length()

        nearest = min(self.dots(), key=distance)
        return nearest if distance(nearest) <= self.radius + 3 else None


class DistributionView(Canvas):
    """A row of dots a lane, between the medians and the table of head-to-head scores."""

    seed_clicked = Signal(int)
    """The user wants to watch the race of this seed."""

    def __init__(self) -> None:
        super().__init__()
        self.set_lanes((), -1)
        self.show_distribution(Distribution())

    def show_distribution(self, distribution: Distribution) -> None:
        """Draw the results so far."""
        self.distribution, results = distribution, distribution.results
        keys = _KEYS if distribution.seeds else ()
        self.legend.show_keys(keys, "" if results is None else self._progress(results))
        self.setAccessibleDescription("; ".join(self._by_lane(distribution.medians, "median ")))
        self.update()

    def set_lanes(self, names: Sequence[LaneName], seed: int) -> None:
        """Name the lanes, and ring the dots of the seed whose race is on show."""
        self._names, self._seed = names, seed
        self.update()

    def dot_plot(self) -> DotPlot:
        """Give the geometry at this size, once there is a result."""
        metrics = QFontMetricsF(self._font())
        line, medians = metrics.height(), ["88.8", *map(self._text, self.distribution.medians)]
        left = max(map(metrics.horizontalAdvance, medians)) + 2.2 * line
        width = max(self.width() - left - self._table_width() - line / 2, line)
        plot = QRectF(left, 2, width, max(self.height() - 1.3 * line - 2, line))
        return DotPlot(
            self.distribution.values,
            plot,
            line,
            tick_formatter(self.distribution.clock) if self.distribution.clock else number,
        )

    def tooltip_at(self, point: QPointF) -> list[str]:
        if (dot := self._dot_at(point)) is None:
            on_table = self.distribution.seeds and point.x() > self.width() - self._table_width()
            return list(_TABLE_TIP) if on_table else []
        lines = self._by_lane(
            [values[dot.trial] if values else None for values in self.distribution.values]
        )
        return [
            f"The start of seed {self.distribution.seeds[dot.trial]}",
            *lines,
            "Click to watch this race.",
        ]

    def click(self, point: QPointF) -> None:
        if (dot := self._dot_at(point)) is not None:
            self.seed_clicked.emit(self.distribution.seeds[dot.trial])

    def draw(self, painter: QPainter) -> None:
        if not self.distribution.seeds:
            draw_notice(painter, QRectF(self.rect()), self._notice())
            return
        dot_plot, line = self.dot_plot(), QFontMetricsF(self._font()).height()
        plot, axis = dot_plot.plot, dot_plot.axis_area
        painter.setFont(self._font())
        if dot_plot.found:
            ticks = dot_plot.x_axis.ticks(axis.left(), axis.right(), 2.5 * line)
            end = plot.right() + line / 2
            fitting = [one for one in ticks if one.pixel + text_width(painter, one.text) / 2 < end]
            draw_x_ticks(painter, axis, fitting)
        for text, left, right in (("median", 0, plot.left()), ("none", axis.right(), plot.right())):
            box = QRectF(left, plot.bottom() + 2, right - left, line)
            draw_text(painter, box, text * (right > left), theme().muted, CENTRE)
        if axis != plot:
            painter.setPen(pen(theme().muted, 0, Qt.PenStyle.DashLine))
            painter.drawLine(QLineF(axis.topRight(), axis.bottomRight()))
        self._draw_dots(painter, dot_plot)
        self._draw_rows(painter, dot_plot)
        side = QRectF(QPointF(plot.right() + line, 0), QPointF(self.width(), self.height()))
        if self._table_width():
            _draw_head_to_heads(painter, side, self.distribution.head_to_heads)

    def _draw_rows(self, painter: QPainter, dot_plot: DotPlot) -> None:
        labels = fitting_labels(self._names, QFontMetricsF(painter.font()), dot_plot.plot.right())
        for lane, middle in enumerate(self.distribution.medians):
            row, x = dot_plot.row(lane), dot_plot.x(middle)
            before = QRectF(6, row.top(), row.left(), row.height())
            draw_lane_label(painter, before, lane, self._text(middle))
            painter.setPen(pen(theme().rule, 0))
            painter.drawLine(QLineF(row.bottomLeft(), row.bottomRight()))
            if dot_plot.headroom:
                above = QRectF(6, row.top() + 2, row.right(), dot_plot.headroom - 2)
                painter.fillRect(above, QColor(theme().paper))
                draw_text(painter, above, labels[lane], lane_colour(lane))
            below = row.adjusted(0, dot_plot.headroom + 2, 0, -2)
            if self.distribution.values[lane]:
                painter.setPen(pen(theme().ink))
                painter.drawLine(QLineF(x, below.top(), x, below.bottom()))
            else:
                draw_text(painter, below, "out of the race: it refuses this data", theme().muted)

    def _draw_dots(self, painter: QPainter, dot_plot: DotPlot) -> None:
        dots, radius = dot_plot.dots(), dot_plot.radius
        painter.setPen(Qt.PenStyle.NoPen)
        for dot in dots:
            painter.setBrush(faded(lane_colour(dot.lane), 0.8))
            painter.drawEllipse(dot.centre, radius, radius)
        painter.setPen(pen(theme().ink))
        painter.setBrush(QColor(theme().marked))
        for dot in dots:
            if self.distribution.seeds[dot.trial] == self._seed:
                painter.drawEllipse(dot.centre, radius + 0.5, radius + 0.5)

    def _text(self, value: float | None) -> str:
        if value is None:
            return "none"
        return duration(value) if self.distribution.clock == "time" else number(value)

    def _by_lane(self, values: list[float | None], what: str = "") -> list[str]:
        return [f"{LETTERS[lane]}: {what}{self._text(one)}" for lane, one in enumerate(values)]

    def _notice(self) -> str:
        results = self.distribution.results
        if results is not None and results.error:
            return f"The repeat stopped: {results.error}"
        return "Running from the first start…" if results and results.running else _HINT

    def _progress(self, results: RepeatResults) -> str:
        lineup, done = results.lineup, len(self.distribution.seeds)
        starts = f"{done:,} of " * (done < lineup.seeds) + counted(lineup.seeds, "start")
        what = f"{self.distribution.clock} used" if self.distribution.clock else "best cost"
        text = (
            f"{what.capitalize()} within {reading_text(lineup.clock, lineup.limit)}, from {starts}"
        )
        stop = f" It stopped: {results.error}" if results.error and done else ""
        return f"{text}{'…' if results.running else '.'}{stop}{_P_NOTE * bool(done)}"

    def _font(self) -> QFont:
        line = self.fontMetrics().height()
        roomy = self.width() > 34 * line and self.height() > 9 * line
        return sized(self.font(), TypeSize.BODY if roomy else TypeSize.SMALL)

    def _table_width(self) -> float:
        """Give the room of the table and the gap before it. A narrow view has the dots alone."""
        line = QFontMetricsF(self._font()).height()
        width = (_PAIR_LINES + 1) * line + sum(_column_widths(self._font()))
        return width if self.width() - width > _LEAST_PLOT_LINES * line else 0.0

    def _dot_at(self, point: QPointF) -> Dot | None:
        return self.dot_plot().dot_at(point) if self.distribution.seeds else None


def _draw_head_to_heads(
    painter: QPainter, box: QRectF, head_to_heads: Mapping[tuple[int, int], HeadToHead]
) -> None:
    """Draw a row a pair, the lane with more wins first. A p that luck hardly explains is bold."""
    plain = painter.font()
    line, widths = QFontMetricsF(plain).height(), _column_widths(plain)
    pairs, fitting = list(head_to_heads.items()), int(box.height() / line) - 1
    shown = pairs if len(pairs) <= fitting else pairs[: max(fitting - 1, 0)]
    pitch = max(min(box.height() / (len(pairs) + 1), 1.5 * line), line)

    def write_row(index: int, cells: tuple[str, ...], colour: str, strong: bool) -> None:
        cell = QRectF(box.left(), box.top() + index * pitch, _PAIR_LINES * line, pitch)
        for column, (text, width) in enumerate(zip(cells, widths, strict=True), 1):
            cell = QRectF(cell.right(), cell.top(), width, pitch)
            painter.setFont(sized(plain, bold=strong and column == len(cells)))
            draw_text(painter, cell, text, colour, RIGHT)
        painter.setFont(plain)

    write_row(0, _TABLE_HEADS, theme().muted, False)
    for index, (pair, score) in enumerate(shown, 1):
        wins, losses = sorted((score.wins, score.losses), reverse=True)
        p = "<0.001" if score.p < 0.001 else f"{score.p:.2g}"
        write_row(index, (str(wins), str(losses), str(score.draws), p), "", score.p < SIGNIFICANT)
        first, second = pair if score.wins >= score.losses else pair[::-1]
        y = box.top() + (index + 0.5) * pitch
        draw_badge(painter, first, QPointF(box.left() + line / 2, y))
        draw_text(
            painter, QRectF(box.left() + line, y - line / 2, line, line), "v", theme().muted, CENTRE
        )
        draw_badge(painter, second, QPointF(box.left() + 2.5 * line, y))
    if left_out := len(pairs) - len(shown):
        below = QRectF(box.left(), box.top() + (len(shown) + 1) * pitch, box.width(), pitch)
        draw_text(painter, below, f"Enlarge for {counted(left_out, 'more pair')}.", theme().muted)


def _column_widths(font: QFont) -> list[float]:
    metrics = QFontMetricsF(font)
    widths = [metrics.horizontalAdvance(text) + 0.45 * metrics.height() for text in _WIDEST]
    return [*widths[:-1], 1.15 * widths[-1]]
