"""Pegged pairs and violated triangles, drawn over the heatmap."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPolygonF

from lopviz.problems.arrays import Bools, Ints
from lopviz.solvers.ordering.lagrangian.steps import RelaxedSolution
from lopviz.ui.charts.legend import Key
from lopviz.ui.widgets.theme import faded, pen, theme

_MAX_TRIANGLES = 4
_DOT_PITCH = 7


@dataclass(frozen=True)
class RelaxationOverlay:
    """The marks that a relaxation puts on the heatmap, and which kinds of them are wanted."""

    relaxed: RelaxedSolution | None = None
    pegged: bool = False
    triangles: bool = False

    def keys(self) -> list[Key]:
        """Give the legend's entries."""
        relaxed, keys = self.relaxed, []
        if relaxed is None:
            return []
        if self.pegged and relaxed.pegged_bits is not None and relaxed.pegged_bits.any():
            keys.append(Key("●", "best", "settled: row above column in every best order"))
        if self.triangles and relaxed.violated:
            drawn, count = min(len(relaxed.triangles), _MAX_TRIANGLES), relaxed.violated
            share = f"{drawn} of {count:,}" if drawn < count else f"{count}"
            keys.append(Key("△", "active", f"cycle left by ordering each pair alone ({share})"))
        return keys

    def draw(self, painter: QPainter, picture: QRectF, order: Ints, positions: Ints) -> None:
        """Paint over a matrix that covers `picture`."""
        if self.relaxed is None:
            return
        width, height = picture.width() / len(order), picture.height() / len(order)
        pegged = self.relaxed.pegged() if self.pegged else None
        if pegged is not None:
            self._draw_pegged(painter, picture, np.ascontiguousarray(pegged[np.ix_(order, order)]))
        if self.triangles:
            painter.setPen(pen(faded(theme().active, 0.9), 1.8))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            count, radius = len(self.relaxed.triangles), max(0.4 * min(width, height), 2)
            picked = np.linspace(0, count - 1, min(count, _MAX_TRIANGLES)).astype(np.intp)
            for a, b, c in (positions[self.relaxed.triangles[picked]] + 0.5).tolist():
                cells = [QPointF(x * width, y * height) for x, y in ((b, a), (c, b), (a, c))]
                painter.drawPolygon(QPolygonF(cells).translated(picture.topLeft()))
                for cell in cells:
                    painter.drawEllipse(picture.topLeft() + cell, radius, radius)

    def _draw_pegged(self, painter: QPainter, picture: QRectF, marked: Bools) -> None:
        size, colours = len(marked), theme()
        cell = np.array([picture.width(), picture.height()]) / size
        pitch = float(cell.min())
        if pitch < _DOT_PITCH:
            image = QImage(
                marked.view(np.uint8).data, size, size, size, QImage.Format.Format_Indexed8
            )
            image.setColorTable([0, faded(colours.best, 0.75).rgba()])
            painter.drawImage(picture, image)
            return
        painter.setPen(pen(faded(colours.paper, 1), 1))
        painter.setBrush(faded(colours.best, 1))
        seen = painter.clipBoundingRect()
        centres = (np.argwhere(marked)[:, ::-1] + 0.5) * cell + (picture.left(), picture.top())
        inside = (centres >= (seen.left(), seen.top())) & (centres <= (seen.right(), seen.bottom()))
        for x, y in centres[inside.all(1)].tolist():
            painter.drawEllipse(QPointF(x, y), 0.3 * pitch, 0.3 * pitch)
