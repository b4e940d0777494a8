"""A solver's own curves over time: the state of a proof, or of a population."""

from typing import NamedTuple

import numpy as np
from pyqtgraph import arrayToQPath
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from lopviz.problems.arrays import Floats
from lopviz.solvers.ordering.lagrangian.steps import BoundStep
from lopviz.solvers.ordering.memetic.steps import GenerationStep
from lopviz.solvers.snapshot import Trace
from lopviz.ui.charts.axes import Axis
from lopviz.ui.charts.canvas import Canvas
from lopviz.ui.widgets.painted_text import RIGHT, draw_text, text_width
from lopviz.ui.widgets.scale import Scale
from lopviz.ui.widgets.theme import pen, theme
from lopviz.ui.widgets.type_scale import sized
from lopviz.words import brief, number

_MAX_POINTS = 400


class SeriesRow(NamedTuple):
    """One of a solver's curves at the step on show."""

    label: str
    value: float
    text: str
    tip: str
    peak: float | None = None
    """The top of its chart, where that is not simply its highest value."""


def bound_rows(step: BoundStep) -> list[SeriesRow]:
    """Describe the state of a proof."""
    pegged = f"{step.pegged_share:.0%}" if step.relaxed else "–"
    gap = "The best cost found, less a cost that no order can beat. At 0 the order is proven."
    size = "How far one step changes the penalties on cycles (the step size)."
    pool = "The cycles, such as A over B over C over A, that the proof uses (the pool)."
    settled = "Pairs known to stand the same way in every best order (pegged pairs)."
    return [
        SeriesRow("Gap left to prove", step.gap, number(step.gap), gap),
        SeriesRow("Change in penalties", step.step_size, brief(step.step_size), size),
        SeriesRow("Cycles in use", step.pool, number(step.pool), pool),
        SeriesRow("Pairs settled", step.pegged_share, pegged, settled, peak=1),
    ]


def population_rows(step: GenerationStep) -> list[SeriesRow]:
    """Describe the state of a population."""
    mean = "How much more the orders cost than the best one, on average."
    worst = "How much more the worst of them costs."
    diversity = "How far apart an item stands in two of the orders, on average (the diversity)."
    spacing = "An order is kept only if it is this far from the better ones."
    return [
        SeriesRow("Average order", step.mean_excess, f"{brief(step.mean_excess)} worse", mean),
        SeriesRow("Worst order", step.worst_excess, f"{brief(step.worst_excess)} worse", worst),
        SeriesRow("They differ by", step.diversity, f"{step.diversity:.1f} places", diversity),
        SeriesRow("They must differ by", step.spacing, f"{step.spacing:.1f} places", spacing),
    ]


class SeriesChart(Canvas):
    """Small charts, each from zero to its own peak, with its value at the step on show."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("The solver's own curves")
        self.rows: list[SeriesRow] = []
        self._steps: Floats = np.zeros(0)
        self._curves: list[Floats] = []

    def show_rows(self, rows: list[SeriesRow], trace: Trace, steps: int) -> None:
        """Show the run up to a step. The rows are in the order of the trace's series."""
        shown = slice(
            0, int(np.searchsorted(trace.steps, steps)), 1 + len(trace.steps) // _MAX_POINTS
        )
        self._steps = np.append(trace.steps[shown], steps).astype(np.float64)
        # A small problem may be proven with no prices at all, which would leave flat lines.
        used = [
            (row, np.append(history[shown], row.value))
            for row, history in zip(rows, trace.series.values(), strict=True)
            if row is rows[0] or row.value or history.any()
        ]
        self.rows, self._curves = [row for row, _ in used], [curve for _, curve in used]
        self.update()

    def tooltip_at(self, point: QPointF) -> list[str]:
        index = int(len(self.rows) * point.y() / self.height())
        if not 0 <= index < len(self.rows):
            return []
        return [self.rows[index].label, self.rows[index].tip]

    def draw(self, painter: QPainter) -> None:
        colours, height = theme(), (self.height() - 4) / max(len(self.rows), 1)
        line = self.fontMetrics().height()
        for index, (row, values) in enumerate(zip(self.rows, self._curves, strict=True)):
            band = QRectF(6, index * height, self.width() - 18, height)
            heading = QRectF(band.left(), band.top(), band.width(), line)
            painter.setFont(sized(self.font(), bold=True))
            draw_text(painter, heading, row.text, align=RIGHT)
            heading.setRight(heading.right() - text_width(painter, row.text) - 4)
            painter.setFont(sized(self.font()))
            draw_text(painter, heading, row.label, colours.muted)
            plot = band.adjusted(0, line + 3, 0, -4)
            if plot.height() < 3:
                continue
            painter.setPen(QColor(colours.rule))
            painter.drawLine(plot.bottomLeft(), plot.bottomRight())
            last, peak = self._steps[-1], row.peak or values.max() or 1.0
            x = Axis(0, last, plot.left(), plot.right(), Scale.for_steps(last)).pixel(self._steps)
            y = Axis(0, peak, plot.bottom(), plot.top()).pixel(values)
            painter.setPen(pen(colours.ink, 0))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawPath(arrayToQPath(x, y))
            painter.setBrush(QColor(colours.ink))
            painter.drawEllipse(QPointF(x[-1], y[-1]), 2.5, 2.5)
