"""The state of a proof over time: the gap, and what the solver does to close it."""

import numpy as np
from pyqtgraph import arrayToQPath
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from lopviz.problems.arrays import Floats
from lopviz.solvers.ordering.lagrangian.steps import BoundStep
from lopviz.solvers.snapshot import Trace
from lopviz.ui.canvas import Canvas
from lopviz.ui.scales import Scale
from lopviz.ui.text import scaled
from lopviz.ui.theme import theme
from lopviz.words import brief, number

_TIPS = (
    "The best cost less the bound. At 0 the order is proven optimal.",
    "How far the prices of violated triangles move in one subgradient step.",
    "The triangle or cycle constraints in use.",
    "The share of pairs that are known to stand the same way in every optimal order.",
)
_MAX_POINTS = 400


class BoundsChart(Canvas):
    """Four small charts, each from zero to its own peak, with its value at the step on show."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Bounds")
        self.rows: list[tuple[str, str, Floats]] = []
        self._x: Floats = np.zeros(0)

    def show_step(self, step: BoundStep, trace: Trace, steps: int) -> None:
        """Show the run up to a step."""
        shown = slice(
            0, int(np.searchsorted(trace.steps, steps)), 1 + len(trace.steps) // _MAX_POINTS
        )
        self._x = Scale.for_steps(steps).forward(
            np.append(trace.steps[shown], steps).astype(np.float64)
        )
        histories = trace.series.values()
        values = (step.gap, step.step_size, step.pool, step.pegged_share)
        texts = (
            number(step.gap),
            brief(step.step_size),
            number(step.pool),
            f"{step.pegged_share:.0%}",
        )
        self.rows = [
            (label, text, np.nan_to_num(np.append(history[shown], value)))
            for label, text, history, value in zip(
                ("Gap", "Step size", "Pool", "Pegged"), texts, histories, values, strict=True
            )
        ]
        self.update()

    def explain(self, point: QPointF) -> list[str]:
        row = min(int(len(_TIPS) * point.y() / self.height()), len(_TIPS) - 1)
        return [self.rows[row][0], _TIPS[row]] if self.rows else []

    def draw(self, painter: QPainter) -> None:
        colours, height = theme(), (self.height() - 4) / len(_TIPS)
        size = min(max(height / self.fontMetrics().height() / 2.6, 0.85), 1.8)
        left = self.fontMetrics().horizontalAdvance("Step size 88") * size
        for index, (label, text, values) in enumerate(self.rows):
            band = QRectF(6, index * height, self.width() - 18, height)
            painter.setFont(scaled(self.font(), size))
            painter.setPen(QColor(colours.muted))
            painter.drawText(
                band.adjusted(0, 0, 0, -height / 2),
                Qt.AlignmentFlag.AlignBottom | Qt.TextFlag.TextDontClip,
                label,
            )
            painter.setFont(scaled(self.font(), size, bold=True))
            painter.setPen(QColor(colours.ink))
            painter.drawText(band.adjusted(0, height / 2, 0, 0), Qt.TextFlag.TextDontClip, text)
            plot = band.adjusted(left, 5, 0, -4)
            painter.setPen(QColor(colours.rule))
            painter.drawLine(plot.bottomLeft(), plot.bottomRight())
            peak = 1.0 if label == "Pegged" else values.max() or 1.0
            x = plot.left() + plot.width() * self._x / (self._x[-1] or 1)
            y = plot.bottom() - plot.height() * values / peak
            painter.setPen(QPen(QColor(colours.ink), 0))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawPath(arrayToQPath(x, y))
            painter.setBrush(QColor(colours.ink))
            painter.drawEllipse(QPointF(x[-1], y[-1]), 2.5, 2.5)
