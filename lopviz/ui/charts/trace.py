"""The chart of cost over steps."""

import math
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen

from lopviz.problems.arrays import Floats
from lopviz.solvers.snapshot import Snapshot, Trace
from lopviz.ui.charts.axes import Axis, Grid, Tick, draw_x_ticks, draw_y_ticks
from lopviz.ui.charts.canvas import Canvas
from lopviz.ui.charts.curves import Curves
from lopviz.ui.charts.downsampling import downsample, step_points
from lopviz.ui.charts.legend import Key
from lopviz.ui.charts.trace_range import OPENING, CostRange, cost_range, step_scale
from lopviz.ui.playback.frame import Frame
from lopviz.ui.widgets.painted_text import RIGHT, draw_notice, draw_text, text_width
from lopviz.ui.widgets.scale import Scale, round_step
from lopviz.ui.widgets.theme import faded, pen, theme
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import brief, counted, number

_MAX_STAGE_MARKS = 60
_MAX_STRIPS = 2
"""A solver with more curves of its own has a view for them."""
_LEAST_STEPS = 10
_ROOMY_LINES = 11
"""A chart this high can spare a line for the title of its steps."""


class _Samples(NamedTuple):
    """A run's samples, with the step on show added where it lies past them."""

    steps: Floats
    cost: Floats
    best: Floats
    bound: Floats
    series: dict[str, Floats]

    def readings(self, index: int) -> list[str]:
        """Tell the values of the solver's own curves at a sample."""
        return [_reading(label, values[index]) for label, values in self.series.items()]

    def index_at(self, step: float) -> int:
        """Find the last sample up to a step."""
        return max(int(np.searchsorted(self.steps, step, "right")) - 1, 0)


class TraceView(Canvas):
    """The chart of a run: current and best cost, the bound, and a strip for each further curve.

    Costs lie on a linear axis that fits the steps in view. Where the first of them would flatten
    all the rest, they run off the top, and a note tells where they began.
    """

    def __init__(self) -> None:
        super().__init__()
        self._frame: Frame | None = None
        self._samples: _Samples | None = None
        self._stage_name, self._counting = "", False
        self._scale = Scale()
        self.costs = CostRange(0, 1)
        self.ceiling = math.inf
        """No real cost is higher. One that is holds a solver's penalty, and is not drawn."""
        self.viewport_changed.connect(self._fit)

    def minimumSizeHint(self) -> QSize:
        return QSize(180, 90)

    def show_frame(self, frame: Frame, stage_name: str = "") -> None:
        """Draw a frame."""
        fresh = self._frame is None or frame.run != self._frame.run
        self._frame, self._stage_name, self._samples = frame, stage_name, None
        if frame.snapshot is not None and frame.trace is not None and frame.furthest:
            self._samples = samples = _samples_of(frame.trace, frame.snapshot, self.ceiling)
            rises = np.diff(np.nan_to_num(samples.bound)) > 0
            gains = samples.steps[1:][(np.diff(samples.best) < 0) | rises]
            # A schedule such as the temperature's is the story of the whole run.
            last_gain = 0 if samples.series else gains.max(initial=0)
            self._scale = step_scale(frame.furthest, last_gain)
        if fresh:
            self.reset_zoom()
        self._fit()
        self.update()

    def count_work(self, counting: bool) -> None:
        """Tell in the legend how many solutions the solver has evaluated, or do not."""
        self._counting = counting
        self._fit()

    def zoom_axes(self) -> tuple[bool, bool]:
        return True, False

    def max_zoom(self) -> float:
        steps = self._frame.furthest if self._frame else 0
        return max(1.0, min(steps / _LEAST_STEPS, 1000.0 if self._scale.unit is None else 30.0))

    def viewport(self) -> QRectF:
        metrics = QFontMetricsF(sized(self.font(), TypeSize.SMALL))
        line, ends = metrics.height(), (self.costs.low, self.costs.high)
        texts = ["Step ", "0.005", *(number(self._rounded(end)) for end in ends)]
        left = max(map(metrics.horizontalAdvance, texts)) + 10
        strips = len(self._samples.series) if self._samples else 0
        below = (2.4 if self.height() >= (_ROOMY_LINES + 3 * strips) * line else 1.3) * line
        width, height = self.width() - left - 1.5 * line, self.height() - line / 2 - below
        return QRectF(left, line / 2, max(width, 20), max(height, 20))

    def tooltip_at(self, point: QPointF) -> list[str]:
        samples, step = self._samples, self._across().value(point.x())
        if samples is None or not 0 <= step <= samples.steps[-1]:
            return []
        at = samples.index_at(step)
        costs = {"Current": samples.cost, "Best so far": samples.best, "Bound": samples.bound}
        return [
            f"Step {number(samples.steps[at])}",
            *(f"{name}: {number(one[at])}" for name, one in costs.items() if np.isfinite(one[at])),
            *samples.readings(at),
        ]

    def draw(self, painter: QPainter) -> None:
        frame, samples = self._frame, self._samples
        if frame is None or frame.snapshot is None or samples is None:
            over = frame is not None and frame.snapshot is not None and frame.snapshot.finished
            coming = "Once the search runs, this chart shows how the cost falls, step by step."
            draw_notice(painter, QRectF(self.rect()), "No step was needed." if over else coming)
            return
        painter.setFont(sized(self.font(), TypeSize.SMALL))
        whole, across, now = self.viewport(), self._across(), frame.snapshot
        plot, *strips = self._plots()
        self._draw_steps(painter, whole, across)
        x = across.pixel(samples.steps)
        self._draw_costs(painter, plot, x, samples, isinstance(now.cost, int))
        for strip, (label, values) in zip(strips, samples.series.items(), strict=False):
            _draw_strip(painter, strip, x, values, label, samples.index_at(now.steps))
        painter.setClipRect(whole)
        if samples.series and not strips:
            text = ", ".join(samples.readings(samples.index_at(now.steps)))
            left = max(plot.right() - text_width(painter, text) - 6, plot.left())
            draw_caption(painter, QPointF(left, plot.top()), text, theme().active)
        self._draw_stages(painter, plot, across)
        if now.steps < frame.furthest:
            later = QRectF(QPointF(across.pixel(now.steps), whole.top()), whole.bottomRight())
            painter.fillRect(later, faded(theme().paper, 0.55))
            painter.setPen(pen(theme().ink))
            painter.drawLine(QLineF(later.topLeft(), later.bottomLeft()))
        if self.costs.clipped:
            self._draw_beginning(painter, plot, x, samples)

    def _rounded(self, cost: float) -> float:
        """Give a cost as many digits as a tick near it has."""
        step = round_step((self.costs.high - self.costs.low) / 8)
        return float(f"{round(cost / step) * step:.12g}")

    def _across(self) -> Axis:
        picture, end = self.stretched(), self._frame.furthest if self._frame else 0
        sides = picture.left() + 2, picture.right() - 2
        return Axis(0, max(end, _LEAST_STEPS), *sides, self._scale, text=_steps_text)

    def _plots(self) -> list[QRectF]:
        """Give the room of the costs, and below it that of each strip if there is enough."""
        whole, count = self.viewport(), len(self._samples.series) if self._samples else 0
        if whole.height() < (2.5 + 1.5 * count) * self.fontMetrics().height():
            return [whole]
        each = whole.height() * (0.32, 0.25)[count > 1]
        gap = max(0.6 * self.fontMetrics().height(), each / 5)
        plot = whole.adjusted(0, 0, 0, -count * each)
        tops = (plot.bottom() + strip * each + gap for strip in range(count))
        return [plot, *(QRectF(whole.left(), top, whole.width(), each - gap) for top in tops)]

    def _fit(self) -> None:
        """Choose the range of costs for the steps in view, and write the legend."""
        frame, samples = self._frame, self._samples
        if frame is None or frame.snapshot is None or samples is None:
            self.legend.show_keys([])
            return
        port, across, now = self.viewport(), self._across(), frame.snapshot
        first, last = (samples.index_at(across.value(x)) for x in (port.left(), port.right()))
        opening = across.value(port.left() + OPENING * port.width())
        # Someone who has gone back into the opening wants to see it.
        whole = first > 0 or now.steps < max(opening, 1)
        steps, cost, best, bound = (column[first : last + 2] for column in samples[:4])
        self.costs = cost_range(steps, cost, best, bound, 0 if whole else opening)
        self._explain(now, samples, (bound >= self.costs.low).sum() > 1)

    def _explain(self, now: Snapshot[Any], samples: _Samples, bound_shown: bool) -> None:
        current = "current" + ", while it obeys the rules" * bool(np.isnan(samples.cost).any())
        keys = [
            (Key("━", "best", "best so far"), np.isfinite(samples.best).any()),
            (Key("─", "muted", current), (samples.cost != samples.best).any()),
            (Key("╌", "ink", "bound: no cost can be lower"), bound_shown),
            (Key("┊", "muted", f"end of a {self._stage_name}"), len(self._stage_ends())),
        ]
        count = now.evaluations if self._counting else 0
        work = f"{brief(count)} evaluations" if count >= 10**6 else counted(count, "evaluation")
        self.legend.show_keys([key for key, shown in keys if shown], work if count else "")

    def _stage_ends(self) -> tuple[int, ...]:
        ends = self._frame.stage_ends if self._frame and self._stage_name else ()
        return ends if len(ends) <= _MAX_STAGE_MARKS else ()

    def _draw_steps(self, painter: QPainter, whole: QRectF, across: Axis) -> None:
        line = QFontMetricsF(painter.font()).height()
        ticks = across.ticks(whole.left(), whole.right(), 4.2 * line)
        title = "Step" if self._scale.unit is None else "Step, on a logarithmic scale"
        roomy = self.height() - whole.bottom() > 2 * line
        draw_x_ticks(painter, whole, ticks, title=title * roomy)
        if not roomy:
            corner = QRectF(0, whole.bottom() + 2, whole.left() - 8, line)
            draw_text(painter, corner, "Step", theme().muted, RIGHT)

    def _draw_costs(
        self, painter: QPainter, plot: QRectF, x: Floats, samples: _Samples, whole: bool
    ) -> None:
        colours, margin = theme(), min(0.08 * plot.height(), 8)
        low, high, _ = self.costs
        up = Axis(low, high, plot.bottom() - margin, plot.top() + margin, whole=whole)
        up.draw_as_y(painter, plot)
        for values, with_pen in (
            (samples.cost, pen(colours.muted, 0)),
            (samples.bound, pen(colours.ink, 1.5, Qt.PenStyle.DashLine)),
            (samples.best, pen(colours.best, 2.5)),
        ):
            if (known := np.isfinite(values)).any():
                draw_curve(painter, plot, with_pen, *step_points(x[known], up.pixel(values[known])))

    def _draw_stages(self, painter: QPainter, plot: QRectF, across: Axis) -> None:
        painter.setPen(pen(faded(theme().muted, 0.7), 1, Qt.PenStyle.DotLine))
        for end in across.pixel(np.array(self._stage_ends(), np.float64)).tolist():
            painter.drawLine(QLineF(end, plot.top(), end, plot.bottom()))

    def _draw_beginning(
        self, painter: QPainter, plot: QRectF, x: Floats, samples: _Samples
    ) -> None:
        """Say where the costs began, beside the point at which they enter the chart."""
        start, peak = samples.cost[0], np.fmax(samples.cost, samples.best).max()
        text = f"↑ began at {number(start)}"
        if start <= self.costs.high:
            text = f"↑ rose to {number(peak)}"
        entry = x[np.argmax(np.fmax(samples.cost, samples.best) <= self.costs.high)]
        left = min(max(entry, plot.left()), plot.center().x()) + 5
        draw_caption(painter, QPointF(left, plot.top()), text, theme().ink)


def _samples_of(trace: Trace, now: Snapshot[Any], ceiling: float) -> _Samples:
    series = dict(trace.series) if len(trace.series) <= _MAX_STRIPS else {}
    bound = np.full(len(trace.steps), np.nan) if now.bound is None else trace.bound
    columns = [trace.steps.astype(np.float64), trace.cost, trace.best, bound]
    if now.steps > trace.steps[-1]:
        best = now.best_cost if np.isfinite(now.best_cost) else np.nan
        latest = now.steps, now.cost, best, np.nan if now.bound is None else now.bound
        columns = [np.append(*pair) for pair in zip(columns, latest, strict=True)]
        series = {label: np.append(values, values[-1]) for label, values in series.items()}
    steps, costs, bests, bounds = columns
    # A bound of 0 tells nothing, and would only press the costs against the top of the chart.
    bounds = np.where(bounds == 0, np.nan, bounds)
    return _Samples(steps, np.where(costs > ceiling, np.nan, costs), bests, bounds, series)


def _steps_text(steps: float) -> str:
    """Write a step briefly, if that loses none of its digits."""
    return brief(steps) if steps >= 10_000 and float(f"{steps:.3g}") == steps else number(steps)


def _is_share(label: str) -> bool:
    return label.endswith("rate")


def _reading(label: str, value: float) -> str:
    return f"{label.capitalize()}: {f'{value:.0%}' if _is_share(label) else brief(value)}"


def _draw_strip(
    painter: QPainter, strip: QRectF, x: Floats, values: Floats, label: str, now: int
) -> None:
    """Draw one of a solver's own curves, from zero up to a round value."""
    peak, line = values.max(initial=0) or 1, QFontMetricsF(painter.font()).height()
    top = math.ceil(peak / round_step(peak / 5)) * round_step(peak / 5)
    text = (lambda share: f"{share:.0%}") if _is_share(label) else brief
    up = Axis(0, top, strip.bottom(), strip.top(), whole=False, text=text)
    ticks = up.ticks_at([top, 0] if strip.height() < 3 * line else [top, top / 2, 0])
    # The labels keep within the strip, so that those of two strips do not meet.
    inside = (strip.top() + 0.25 * line, strip.bottom() - 0.25 * line)
    draw_y_ticks(painter, strip, [Tick(tick.pixel, "") for tick in ticks])
    labels = [Tick(float(np.clip(tick.pixel, *inside)), tick.text) for tick in ticks]
    draw_y_ticks(painter, strip, labels[: 1 if strip.height() < 1.4 * line else 3], grid=Grid.NONE)
    draw_curve(painter, strip.adjusted(0, -1, 0, 1), pen(theme().active, 1), x, up.pixel(values))
    caption = _reading(label, values[now])
    corner = QPointF(strip.right() - text_width(painter, caption) - 6, strip.top() + 1)
    draw_caption(painter, corner, caption, theme().active)


def draw_caption(painter: QPainter, corner: QPointF, text: str, colour: str) -> None:
    """Write on a plate, over the curves."""
    box = QRectF(
        corner.x(), corner.y(), text_width(painter, text) + 6, painter.fontMetrics().height()
    )
    painter.fillRect(box, faded(theme().paper, 0.8))
    draw_text(painter, box.adjusted(3, 0, 0, 0), text, colour)


def draw_curve(painter: QPainter, plot: QRectF, with_pen: QPen, x: Floats, y: Floats) -> None:
    """Draw the part of a curve that lies within a plot. `x` must rise."""
    first, last = np.searchsorted(x, (plot.left(), plot.right()))
    seen = slice(max(first - 1, 0), last + 1)
    # A dashed line far outside the view would be cut into dashes all the same.
    x = np.clip(x[seen], plot.left() - 20, plot.right() + 20)
    y = np.clip(y[seen], plot.top() - 20, plot.bottom() + 20)
    painter.save()
    painter.setClipRect(plot)
    # Stairs are level or upright, and smoothing them would only take time.
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    Curves(np.stack(downsample(x, y), 1)[None]).draw(painter, with_pen)
    painter.restore()
