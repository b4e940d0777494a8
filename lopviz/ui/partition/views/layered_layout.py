"""The geometry of a layered drawing in a rectangle."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QFont, QFontMetricsF

from lopviz.problems.arrays import Floats, Ints
from lopviz.problems.dag import Dag
from lopviz.ui.charts.curves import Curves
from lopviz.ui.partition.model.sugiyama import SugiyamaLayout
from lopviz.ui.widgets.painted_text import longest_names
from lopviz.ui.widgets.type_scale import TypeSize

MARGINS = 5, 1
_LEAST_BOX, _SQUEEZE = 0.8, 1.2
"""The least height for a name, in lines, and how far a box may outgrow its share for that."""
_ROOMIEST = 1.15
"""A box grows to this many times what its name needs. The name does not grow."""


@dataclass(frozen=True, eq=False)
class Fit:
    """How a layered drawing fits a view before any zoom. Layers run down, or right if roomier."""

    layers: SugiyamaLayout
    size: int
    line_height: float
    downwards: bool
    wanted: Floats
    """The width and the height of a box that holds a name."""
    shares: Floats
    """The shares of the picture's width and height that a box may take."""
    needed: tuple[float, float]
    """The stretch across and down at which every box has the size that is wanted."""

    @classmethod
    def of(cls, dag: Dag, layers: SugiyamaLayout, view: QSizeF, font: QFont) -> Self:
        """Measure a drawing."""
        metrics = QFontMetricsF(font)
        line = metrics.height()
        widest = max(map(metrics.horizontalAdvance, longest_names(dag.names)), default=0)
        wanted = np.array([min(widest, 11 * line) + 1.8 * line, 1.45 * line])
        extent = np.maximum(np.array([view.width(), view.height()]) - 2 * np.array(MARGINS), 1)
        counts = np.array([layers.breadth, layers.depth])
        down, right = (0.94, 0.6) / counts, (0.62, 0.88) / counts[::-1]
        downwards = bool((extent * down / wanted).min() >= (extent * right / wanted).min())
        shares = down if downwards else right
        across, along = np.maximum(wanted / (extent * shares), 1).tolist()
        return cls(layers, dag.size, line, downwards, wanted, shares, (across, along))


class LayeredLayout:
    """The boxes and the curves of a layered drawing, at one zoom."""

    def __init__(self, fit: Fit, picture: QRectF) -> None:
        layers, size, wanted, line_height = fit.layers, fit.size, fit.wanted, fit.line_height
        room = picture.adjusted(*MARGINS, -MARGINS[0], -MARGINS[1])
        extent = np.array([room.width(), room.height()])
        self.size, self._along, free = size, int(fit.downwards), extent * fit.shares
        if fit.downwards and free[1] < _LEAST_BOX * line_height:  # Edges give way to the names.
            free[1] = min(_LEAST_BOX * line_height, _SQUEEZE * free[1])
        self.scale = float(np.clip((free / wanted).min(), TypeSize.SMALL.value, _ROOMIEST))
        self.type_size = TypeSize.BODY if self.scale >= 1 else TypeSize.SMALL
        self.box = np.minimum(free, wanted * self.scale)
        self.named = bool(
            self.box[0] >= min(wanted[0] * 0.8, 4.5 * line_height)
            and self.box[1] >= _LEAST_BOX * line_height
        )
        if not self.named:
            self.box = np.minimum(self.box, (1.6 * line_height, 1.3 * line_height))
        elif self.box[0] < wanted[0] * self.scale:
            self.box[1] = min(free[1], 2 * line_height)
        shares = np.stack([layers.across / layers.breadth, (layers.layer + 0.5) / layers.depth], 1)
        self.centres = (room.left(), room.top()) + extent * shares[:, :: 1 if fit.downwards else -1]
        # The links that end at a vertex come first, as they carry the arrowheads.
        links = layers.links[np.argsort(layers.links[:, 1] >= size, kind="stable")]
        self.edges, self.arriving = links[:, 2], int((links[:, 1] < size).sum())
        self.curves, self.tips = self._route(links[:, 0], links[:, 1], size)

    def _route(self, upper: Ints, lower: Ints, size: int) -> tuple[Curves, Curves]:
        forward = np.eye(2)[self._along]
        start, end = self.centres[upper], self.centres[lower]
        # Edges leave and enter on the side where they are heading, so that they stay apart.
        lean = np.tanh((end - start) / (2 * self.box + 1)) * 0.4 * self.box * (1 - forward)
        start = start + lean * (upper < size)[:, None]
        end = end - lean * (lower < size)[:, None]
        half = forward * self.box / 2
        out, into = start + half, end - half
        pull = (into - out) * forward * 0.3
        bent = Curves.bezier(out, out + pull, into - pull, into, 13).points
        last = np.where((lower < size)[:, None], into, end)
        curves = Curves(np.concatenate([start[:, None], bent, last[:, None]], 1))
        return curves, Curves(bent[: self.arriving, ::2])

    def box_of(self, vertex: int) -> QRectF:
        """Give a vertex's box."""
        return QRectF(*(self.centres[vertex] - self.box / 2), *self.box)

    def boxes_in(self, port: QRectF) -> dict[int, QRectF]:
        """Give the boxes that are in view."""
        boxes = {vertex: self.box_of(vertex) for vertex in range(self.size)}
        return {vertex: box for vertex, box in boxes.items() if box.intersects(port)}

    def vertex_at(self, point: QPointF) -> int | None:
        """Find the box at a point."""
        offsets = np.abs(self.centres[: self.size] - (point.x(), point.y()))
        return next(iter(np.flatnonzero((offsets <= self.box / 2 + 1).all(1)).tolist()), None)

    def edge_at(self, point: QPointF) -> int | None:
        """Find the edge that passes a point."""
        link = self.curves.nearest(point, 4)
        return None if link is None else int(self.edges[link])
