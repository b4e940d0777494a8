"""Many arrows at once: sampled with numpy and painted as two paths."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from pyqtgraph import arrayToQPath
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from lopviz.problems.arrays import Bools, Floats
from lopviz.ui.widgets.theme import line_weight, pen

_MAX_WIDE_CURVES = 160
"""A pen wider than one pixel takes six times as long, so only this many curves get one."""


@dataclass(frozen=True, eq=False)
class Curves:
    """Polylines with the same number of points. `points` has the shape (curve, point, xy)."""

    points: Floats

    @classmethod
    def bezier(cls, start: Floats, out: Floats, into: Floats, end: Floats, samples: int) -> Self:
        """Sample cubic Bézier curves from their four control points, each of shape (curve, xy)."""
        t = np.linspace(0, 1, samples)[None, :, None]
        start, out, into, end = (control[:, None, :] for control in (start, out, into, end))
        return cls((1 - t) ** 3 * start + 3 * t * (1 - t) * ((1 - t) * out + t * into) + t**3 * end)

    def __len__(self) -> int:
        return len(self.points)

    def only(self, chosen: Bools) -> Self:
        """Keep some of the curves."""
        return type(self)(self.points[chosen])

    def stroke(self, painter: QPainter, colour: QColor, width: float = 1.0) -> None:
        """Draw the lines, as hairlines if they are many."""
        wide = pen(colour, width)
        thin = wide.widthF() <= 1 or len(self) > _MAX_WIDE_CURVES
        self.draw(painter, QPen(colour, 0) if thin else wide)

    def draw(self, painter: QPainter, with_pen: QPen) -> None:
        """Draw the lines with exactly this pen."""
        if not len(self):
            return
        with_pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        painter.setPen(with_pen)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if with_pen.widthF() <= 1:
            painter.drawPath(_path(self.points))
            return
        # One wide path with many crossings fills far more slowly than its parts do.
        for curve in self.points:
            painter.drawPath(arrayToQPath(curve[:, 0], curve[:, 1], finiteCheck=False))

    def draw_arrowheads(
        self, painter: QPainter, colour: QColor, size: float | Floats, share: float = 1.0
    ) -> None:
        """Draw an arrowhead on each curve, a share of the way along it."""
        if not len(self):
            return
        last = self.points.shape[1] - 1
        index = max(1, round(share * last))
        along = self.points[:, min(index + 1, last)] - self.points[:, index - 1]
        along *= size * math.sqrt(line_weight()) / np.maximum(np.hypot(*along.T), 1e-9)[:, None]
        point = self.points[:, index] + (along / 2 if index < last else 0)
        across = 0.38 * along[:, ::-1] * (1, -1)
        corners = point, point - along + across, point - along - across, point
        Curves(np.stack(corners, 1)).fill(painter, colour)

    def fill(self, painter: QPainter, colour: QColor) -> None:
        """Paint the insides of closed curves."""
        if len(self):
            path = _path(self.points)
            path.setFillRule(Qt.FillRule.WindingFill)
            painter.fillPath(path, colour)

    def nearest(self, point: QPointF, reach: float) -> int | None:
        """Find the curve that passes closest to a point, if any comes within `reach` pixels."""
        if not len(self):
            return None
        span = np.diff(self.points, axis=1)
        offset = np.array([point.x(), point.y()]) - self.points[:, :-1]
        share = (offset * span).sum(2) / np.maximum((span * span).sum(2), 1e-9)
        distances = np.linalg.norm(offset - np.clip(share, 0, 1)[..., None] * span, axis=2).min(1)
        closest = int(distances.argmin())
        return closest if distances[closest] <= reach else None


def _path(points: Floats) -> QPainterPath:
    joined = np.ones(points.shape[:2], np.bool_)
    joined[:, -1] = False
    x, y = points.reshape(-1, 2).T
    path: QPainterPath = arrayToQPath(x, y, connect=joined.ravel(), finiteCheck=False)
    return path
