"""Every lane's cost against the clock, in one chart."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from lopviz.api.racing import LETTERS
from lopviz.problems.arrays import Floats
from lopviz.solvers.race.standings import LaneTrace, RaceSnapshot, RaceTrace
from lopviz.ui.charts.axes import Axis, draw_x_ticks
from lopviz.ui.charts.canvas import Canvas
from lopviz.ui.charts.downsampling import step_points
from lopviz.ui.charts.legend import Key
from lopviz.ui.charts.trace import draw_caption, draw_curve
from lopviz.ui.charts.trace_range import OPENING, CostRange, cost_range, step_scale
from lopviz.ui.classroom.race.lane_names import LaneName
from lopviz.ui.classroom.race.lane_style import (
    draw_badge,
    draw_lane_label,
    fitting_labels,
    lane_colour,
    lane_pen,
)
from lopviz.ui.classroom.race.narration import reading_text, tick_formatter
from lopviz.ui.widgets.painted_text import draw_notice
from lopviz.ui.widgets.scale import Scale
from lopviz.ui.widgets.theme import faded, line_weight, pen, theme
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import listed, number

_LEAST_STEPS = 20
_CALL_SECONDS = 1e-3
_EMPTY = "Once the race runs, this chart shows how each lane's cost falls."


class RaceTraceView(Canvas):
    """The chart of every lane's cost, whose axes follow the same rules as a single run's."""

    def __init__(self) -> None:
        super().__init__()
        self.set_lanes((), "steps")
        self.viewport_changed.connect(self._fit)

    def set_lanes(self, names: Sequence[LaneName], clock: str) -> None:
        """Begin on another race."""
        self._names, self._clock = names, clock
        self._race: RaceSnapshot | None = None
        self.traces: dict[int, LaneTrace] = {}
        self._furthest, self._step, self._scale = 0.0, 1.0, Scale()
        self.costs = CostRange(0, 1)
        self.legend.show_keys([])
        self.reset_zoom()

    def show_race(self, race: RaceSnapshot, trace: RaceTrace) -> None:
        """Draw the race as far as it has been, and mark where it stands."""
        self._race, self._furthest = race, max(trace.reading, race.reading)
        self.traces = {lane: one for lane, one in enumerate(trace.courses) if one is not None}
        counts = np.concatenate([one.counts for one in self.traces.values()])
        self._step = float(counts[counts > 0].min(initial=self._furthest or 1.0))
        # The lane that is done soonest must still be seen.
        gains = [one.counts[1:][np.diff(one.best) < 0] for one in self.traces.values()]
        soonest = min((float(one[-1]) for one in gains if len(one)), default=0.0)
        self._scale = step_scale(self._furthest, soonest, self._step)
        self._fit()
        if self._furthest:
            self._explain(race)
        self.update()

    def zoom_axes(self) -> tuple[bool, bool]:
        return True, False

    def viewport(self) -> QRectF:
        metrics = QFontMetricsF(sized(self.font(), TypeSize.SMALL))
        line, ends = metrics.height(), (self.costs.low, self.costs.high)
        left = max(metrics.horizontalAdvance(number(float(f"{one:.4g}"))) for one in ends)
        room = QRectF(self.rect()).adjusted(left + line, line / 3, -1.7 * line, -2.4 * line)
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
        if self._race is None or not self._furthest:
            draw_notice(painter, QRectF(self.rect()), _EMPTY)
            return
        plot, (across, up) = self.viewport(), self._axes()
        painter.setFont(sized(self.font(), TypeSize.SMALL))
        ticks = across.ticks(plot.left(), plot.right(), 4.2 * painter.fontMetrics().height())
        title = self._clock.capitalize() + ", on a logarithmic scale" * bool(self._scale.unit)
        draw_x_ticks(painter, plot, ticks, title=title)
        up.draw_as_y(painter, plot)
        for lane, trace in self.traces.items():
            points = step_points(across.pixel(trace.counts), up.pixel(trace.cost))
            draw_curve(painter, plot, pen(faded(lane_colour(lane), 0.3), 0), *points)
        painter.save()
        painter.setClipRect(plot)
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
        if self.costs.clipped:
            start = max(float(trace.cost[0]) for trace in self.traces.values())
            corner = plot.topLeft() + QPointF(OPENING * plot.width() + 5, 0)
            draw_caption(painter, corner, f"↑ began at {number(start)}", theme().ink)

    def _axes(self) -> tuple[Axis, Axis]:
        stretched, clock = self.stretched(), self._clock
        margin = QFontMetricsF(self.font()).height() * 0.6
        end = max(self._furthest, _LEAST_STEPS * self._step if clock == "steps" else self._step)
        sides = stretched.left() + 2, stretched.right() - 4
        ends = stretched.bottom() - margin, stretched.top() + margin
        whole = self._race is not None and isinstance(self._race.cost, int)
        return (
            Axis(0, end, *sides, self._scale, clock != "time", tick_formatter(clock)),
            Axis(self.costs.low, self.costs.high, *ends, whole=whole),
        )

    def _fit(self) -> None:
        """Choose the range of costs for the readings in view."""
        if self._race is None:
            return
        port, across = self.viewport(), self._axes()[0]
        left, opening, right = (
            max(across.value(port.left() + share * port.width()), 0.0) for share in (0, OPENING, 1)
        )
        counts, cost, best = _samples_in(list(self.traces.values()), left, 1.001 * opening, right)
        # Someone who has gone back into the opening wants to see it.
        whole = left > 0 or self._race.reading < opening
        steps, no_bound = counts / self._step, np.full(len(counts), np.nan)
        self.costs = cost_range(steps, cost, best, no_bound, 0 if whole else opening / self._step)

    def _explain(self, race: RaceSnapshot) -> None:
        traces = self.traces.values()
        penalised = any((~(one.cost >= one.best)).any() for one in traces)
        current = "now, with penalties" if penalised else "current"
        keys = (
            (Key("━", "ink", "best so far"), math.isfinite(race.best_cost)),
            (Key("─", "muted", current), any((one.cost != one.best).any() for one in traces)),
            (Key("●", "ink", "stopped"), any(race.lanes[lane].ended for lane in self.traces)),
        )
        notes = []
        if lost := [LETTERS[one] for one in self.traces if race.lanes[one].best_cost == math.inf]:
            notes.append(f"Nothing valid from {listed(lost)}.")
        if self._clock == "time" and 0 < race.reading < _CALL_SECONDS:
            notes.append("Under 1 ms, calling a solver takes much of its time.")
        self.legend.show_keys([key for key, shown in keys if shown], " ".join(notes))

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
        plot = self.viewport()
        draw_curve(painter, plot, lane_pen(lane, 2.5), *step_points(x, y))
        if standing.ended:
            painter.setPen(pen(faded(lane_colour(lane), 0.6)))
            painter.drawLine(QLineF(max(x[-1], 0), y[-1], plot.right(), y[-1]))
            painter.setBrush(QColor(lane_colour(lane)))
            radius = QFontMetricsF(self.font()).height() * 0.28
            painter.drawEllipse(QPointF(x[-1], y[-1]), radius, radius)

    def _draw_key(self, painter: QPainter, plot: QRectF, across: Axis, up: Axis) -> None:
        """Name the lanes in the top right corner, while no best cost passes through it."""
        metrics = QFontMetricsF(painter.font())
        line = metrics.height()
        labels = fitting_labels(self._names, metrics, 0.7 * plot.width() - 4 * line)
        if labels[0] not in (self._names[0].full, self._names[0].brief):
            return  # The badges give the letters already.
        width = max(map(metrics.horizontalAdvance, labels)) + 4 * line
        box = QRectF(plot.right() - width, plot.top(), width, 1.2 * line * len(labels))
        reading = max(across.value(box.left()), 0)
        bests = [
            one.best[np.searchsorted(one.counts, reading, "right") - 1]
            for one in self.traces.values()
        ]
        crowded = box.left() < (plot.center().x() if self.costs.clipped else plot.left())
        if crowded or any(up.pixel(one) < box.bottom() + line for one in bests):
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


def _samples_in(traces: Sequence[LaneTrace], *marks: float) -> tuple[Floats, Floats, Floats]:
    """Merge the lanes' samples from the first of some readings to the last, with one at each."""
    parts = []
    for trace in traces:
        within = (marks[0] < trace.counts) & (trace.counts < marks[-1])
        counts = np.append(marks, trace.counts[within])
        rows = np.searchsorted(trace.counts, counts, "right") - 1
        parts.append([counts, trace.cost[rows], trace.best[rows]])
    merged = np.hstack(parts)
    counts, cost, best = merged[:, np.argsort(merged[0], kind="stable")]
    return counts, cost, best
