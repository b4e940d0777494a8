"""Every lane's cost against the clock, in one chart."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from pyqtgraph import arrayToQPath
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from lopviz.api.racing import LETTERS
from lopviz.solvers.race.standings import LaneTrace, RaceSnapshot, RaceTrace
from lopviz.ui.charts.axes import Axis
from lopviz.ui.charts.canvas import Canvas
from lopviz.ui.charts.downsampling import downsample, step_points
from lopviz.ui.charts.legend import Key
from lopviz.ui.classroom.race.lane_names import LaneName
from lopviz.ui.classroom.race.lane_style import (
    draw_badge,
    draw_lane_label,
    fitting_labels,
    lane_colour,
    lane_pen,
)
from lopviz.ui.classroom.race.narration import reading_text, tick_formatter
from lopviz.ui.widgets.scale import Scale
from lopviz.ui.widgets.theme import faded, line_weight, pen, theme
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import listed, number

_LEAST_STEPS = 20
_CALL_SECONDS = 1e-3
_PARTS = 200
"""A finer axis would make lanes that are all but level seem far apart."""
_KEYS = (Key("━", "ink", "best"), Key("─", "muted", "current"), Key("●", "ink", "ended"))
_PENALISED_KEYS = (Key("━", "ink", "best feasible"), Key("─", "muted", "with penalties"), _KEYS[2])


class RaceTraceView(Canvas):
    """The chart of every lane's cost. Both axes become logarithmic once the race is long."""

    def __init__(self) -> None:
        super().__init__()
        self.set_lanes((), "steps")

    def set_lanes(self, names: Sequence[LaneName], clock: str) -> None:
        """Begin on another race."""
        self._names, self._clock = names, clock
        self._race: RaceSnapshot | None = None
        self.traces: dict[int, LaneTrace] = {}
        self._furthest, self._step, self._costs = 0.0, 1.0, (0.0, 1.0)
        self._penalised = False
        self.legend.show_keys(_KEYS)
        self.reset_zoom()

    def show_race(self, race: RaceSnapshot, trace: RaceTrace) -> None:
        """Draw the race as far as it has been, and mark where it stands."""
        self._race, self._furthest = race, max(trace.reading, race.reading)
        self.traces = {lane: one for lane, one in enumerate(trace.courses) if one is not None}
        counts = np.concatenate([one.counts for one in self.traces.values()])
        self._step = float(counts[counts > 0].min(initial=self._furthest or 1.0))
        self._costs = _span_of(list(self.traces.values()), race.best_cost)
        self._penalised = any((~(one.cost >= one.best)).any() for one in self.traces.values())
        notes = ["log scale" + "s" * (not self._penalised)] * (self._scale().unit is not None)
        if lost := [LETTERS[one] for one in self.traces if race.lanes[one].best_cost == math.inf]:
            notes.append(f"{listed(lost, 'and')}: none feasible")
        if self._clock == "time" and 0 < race.reading < _CALL_SECONDS:
            notes.append("under 1 ms, calling a solver takes much of its time")
        self.legend.show_keys(_PENALISED_KEYS if self._penalised else _KEYS, "; ".join(notes))
        self.update()

    def viewport(self) -> QRectF:
        metrics = QFontMetricsF(self.font())
        line = metrics.height()
        left = max(metrics.horizontalAdvance(number(float(f"{one:.4g}"))) for one in self._costs)
        room = QRectF(self.rect()).adjusted(left + line, line / 3, -1.5 * line, -1.3 * line)
        return QRectF(room.left(), room.top(), max(room.width(), 20), max(room.height(), 20))

    def max_zoom(self) -> float:
        return 30.0

    def tooltip_at(self, point: QPointF) -> list[str]:
        reading = self._axes()[0].value(point.x())
        if not self.traces or not 0 <= reading <= self._furthest:
            return []
        lines = [reading_text(self._clock, reading if self._clock == "time" else int(reading))]
        for lane, trace in self.traces.items():
            best = trace.best[np.searchsorted(trace.counts, reading, "right") - 1]
            lines.append(f"{LETTERS[lane]}: {'nothing valid' if np.isnan(best) else number(best)}")
        return lines

    def draw(self, painter: QPainter) -> None:
        if self._race is None:
            return
        plot, (across, up) = self.viewport(), self._axes()
        painter.setFont(sized(self.font(), TypeSize.SMALL))
        across.draw_as_x(painter, plot)
        up.draw_as_y(painter, plot)
        painter.save()
        painter.setClipRect(plot)
        # Stairs are level or upright, and smoothing them would only take time.
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for lane, trace in self.traces.items():
            x, y = across.pixel(trace.counts), up.pixel(trace.cost)
            _stroke(painter, pen(faded(lane_colour(lane), 0.3), 0), *downsample(*step_points(x, y)))
        for lane, trace in self.traces.items():
            self._draw_best(painter, lane, trace, across, up)
        now = across.pixel(self._race.reading)
        if self._race.reading < self._furthest:
            later = QRectF(QPointF(now, plot.top()), plot.bottomRight())
            painter.fillRect(later, faded(theme().paper, 0.65))
            painter.setPen(pen(theme().ink))
            painter.drawLine(QLineF(later.topLeft(), later.bottomLeft()))
        painter.restore()
        self._draw_key(painter, plot, across, up)
        self._draw_badges(painter, self._race, now, up)

    def _scale(self) -> Scale:
        return Scale.for_steps(self._furthest, self._step)

    def _axes(self) -> tuple[Axis, Axis]:
        stretched, (least, most), scale = self.stretched(), self._costs, self._scale()
        margin, clock = QFontMetricsF(self.font()).height() * 0.6, self._clock
        end = max(self._furthest, _LEAST_STEPS * self._step if clock == "steps" else self._step)
        sides = stretched.left() + 2, stretched.right() - 4
        ends = stretched.bottom() - margin, stretched.top() + margin
        costs = (
            Scale()
            if scale.unit is None or self._penalised
            else Scale.above(least, most - least, _PARTS)
        )
        whole = self._race is not None and isinstance(self._race.cost, int)
        return (
            Axis(0, end, *sides, scale, clock != "time", tick_formatter(clock)),
            Axis(least, most, *ends, costs, whole),
        )

    def _draw_best(
        self, painter: QPainter, lane: int, trace: LaneTrace, across: Axis, up: Axis
    ) -> None:
        assert self._race is not None
        standing, counts, best = self._race.lanes[lane], trace.counts, trace.best
        if self._race.reading == self._furthest and not standing.ended:
            counts, best = np.append(counts, self._furthest), np.append(best, standing.best_cost)
        found = np.isfinite(best)
        if not found.any():
            return
        # Lanes of equal cost lie side by side, so that none hides another.
        shift = (lane - (len(self._names) - 1) / 2) * 1.5 * line_weight()
        x, y = across.pixel(counts[found]), np.round(up.pixel(best[found])) + shift
        _stroke(painter, lane_pen(lane, 2.5), *step_points(x, y))
        if standing.ended:
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            _stroke(painter, pen(faded(lane_colour(lane), 0.6)), [x[-1], across.last], y[[-1, -1]])
            painter.setBrush(QColor(lane_colour(lane)))
            radius = QFontMetricsF(self.font()).height() * 0.28
            painter.drawEllipse(QPointF(x[-1], y[-1]), radius, radius)
            painter.restore()

    def _draw_key(self, painter: QPainter, plot: QRectF, across: Axis, up: Axis) -> None:
        """Name the lanes in the top right corner, while no best cost passes through it."""
        metrics = QFontMetricsF(painter.font())
        line = metrics.height()
        labels = fitting_labels(self._names, metrics, 0.7 * plot.width() - 4 * line)
        width = max(map(metrics.horizontalAdvance, labels)) + 4 * line
        box = QRectF(plot.right() - width, plot.top(), width, 1.2 * line * len(labels))
        reading = max(across.value(box.left()), 0)
        bests = [
            one.best[np.searchsorted(one.counts, reading, "right") - 1]
            for one in self.traces.values()
        ]
        if box.left() < plot.left() or any(up.pixel(one) < box.bottom() + line for one in bests):
            return
        painter.fillRect(box, faded(theme().paper, 0.85))
        for lane, label in enumerate(labels):
            row = QRectF(box.left() + 2.4 * line, box.top() + 1.2 * line * lane, width, 1.2 * line)
            painter.setPen(lane_pen(lane, 2.5))
            y = row.center().y()
            painter.drawLine(QLineF(box.left() + 0.2 * line, y, row.left() - 0.2 * line, y))
            draw_lane_label(painter, row, lane, label)

    def _draw_badges(self, painter: QPainter, race: RaceSnapshot, x: float, up: Axis) -> None:
        """Put each lane's letter beside its best so far, moved up where letters would overlap."""
        line, plot = QFontMetricsF(painter.font()).height(), self.viewport()
        costs = sorted((one.best_cost, -lane) for lane, one in enumerate(race.lanes))
        found = [(up.pixel(cost), -lane) for cost, lane in costs if math.isfinite(cost)]
        seen = [(y, lane) for y, lane in found if plot.top() <= y <= plot.bottom()]
        free = math.inf
        for rank, (y, lane) in enumerate(seen if plot.left() <= x <= plot.right() else ()):
            free = max(min(y, free - line - 1), (len(seen) - rank - 0.5) * (line + 1))
            draw_badge(painter, lane, QPointF(x + 0.9 * line, free))


def _span_of(traces: Sequence[LaneTrace], best: float) -> tuple[float, float]:
    """Give the range of the starts and the best costs, and of any penalised cost below them."""
    costs = np.concatenate(
        [[best], *([one.cost[0], one.cost.min(), *_ends(one)] for one in traces)]
    )
    least, most = (float(end(costs[np.isfinite(costs)])) for end in (np.min, np.max))
    return (least, most) if least < most else (least - (abs(least) / 10 or 1.0), most)


def _ends(trace: LaneTrace) -> tuple[float, float]:
    return np.fmin.reduce(trace.best), np.fmax.reduce(trace.best)


def _stroke(painter: QPainter, with_pen: QPen, x: Any, y: Any) -> None:
    painter.setPen(with_pen)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    # A dashed line far outside the view would be cut into dashes all the same.
    x, y = (np.clip(np.asarray(one, np.float64), -100, 10_000) for one in (x, y))
    painter.drawPath(arrayToQPath(x, y, finiteCheck=False))
