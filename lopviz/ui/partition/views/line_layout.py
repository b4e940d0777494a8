"""The geometry of the line view: positions from left to right, and rows from top to bottom."""

import math
from typing import Any

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QFontMetricsF

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.ui.charts.curves import Curves
from lopviz.ui.partition.model.view_model import PartitionViewModel
from lopviz.ui.widgets.type_scale import TypeSize, sized

_LEAST_PITCH = 5
_UPRIGHT_PITCH = 3.1
"""In heights of a line. Narrower boxes are taller, for names that run upwards."""
_GROUP_PIXELS = 100
_OFF_STAGE = 260
"""An arc to a far vertex ends so far outside the view, where its shape can be followed."""


class LineLayout:
    """The geometry of the line view at one size and zoom.

    Its rows are, from the top: cut edges, vertices, edges inside blocks, loads, and Kernighan's
    table.
    """

    def __init__(
        self, model: PartitionViewModel, picture: QRectF, width: float, font: QFont
    ) -> None:
        self._model, self.width = model, width
        self.size = size = model.problem.dag.size
        self.text_height = text = QFontMetricsF(font).height()
        self.caption_font = sized(font, TypeSize.SMALL)
        """The font of the table's row labels, for which the margin has room."""
        self.margin, right = (4.3 * text, 1.1 * text) if model.with_table else (7.0, 7.0)
        self.left = picture.left() + self.margin
        self.pitch = max(picture.width() - self.margin - right, 1) / max(size, 1)
        self.detailed = self.pitch >= _LEAST_PITCH
        bottom = picture.height() - 2
        self.table_row = text * (1.25 if model.table_rows == 1 else 1.1)
        fitting = max(2, int(min(bottom - 6 * text, 0.5 * bottom) / self.table_row) - 1)
        self.table_rows = min(model.table_rows, fitting)
        """The rows of entries that there is room for. The offers come below them."""
        table = (self.table_rows + 1) * self.table_row if model.with_table else 0
        self.table = QRectF(0, bottom - table, width, table)
        self.loads = QRectF(0, self.table.top() - 1.5 * text, width, 1.5 * text)
        lines = 2.9 if self.pitch >= text else 1.2
        if text <= self.pitch < _UPRIGHT_PITCH * text:
            lines = float(np.clip(self.loads.top() / text - 4, lines, 5.2))
        tall = text * lines * self.detailed
        self.row = QRectF(0, max(self.loads.top() - tall, 0) * 0.66, width, tall)

    def x(self, position: Any) -> Any:
        """Give where a position begins."""
        return self.left + position * self.pitch

    def spot(self, x: float) -> float:
        """Give the position at a pixel, with its fraction."""
        return (x - self.left) / self.pitch

    def span(self, start: float, stop: float, row: QRectF) -> QRectF:
        """Give the part of a row between two positions, cut off just outside the view."""
        left, right = (min(max(self.x(one), -4), self.width + 4) for one in (start, stop))
        return QRectF(left, row.top(), right - left, row.height())

    @property
    def visible(self) -> range:
        """The positions in view."""
        return range(
            max(0, math.floor(self.spot(0))), min(self.size, math.ceil(self.spot(self.width)))
        )

    def box(self, spot: float) -> QRectF:
        """Give the box of the vertex at a position."""
        width = min(self.pitch - min(5, 0.2 * self.pitch), 12 * self.text_height)
        return QRectF(self.x(spot + 0.5) - width / 2, self.row.top(), width, self.row.height())

    def groups(self) -> Ints:
        """Give the first block of each band, and then the number of blocks.

        Blocks too narrow to see share a band, and so do those on either side of the view.
        """
        x, known = self.x(self._model.partition.bounds), self._model.known
        inside = (x >= 0) & (x <= self.width)
        crowded = not self.detailed and inside.sum() > self.width / 22
        keep = inside.copy()
        if crowded:
            keep[1:] &= np.diff((x - self.left) // _GROUP_PIXELS) > 0
        keep[:-1] |= np.diff(x >= 0)
        keep[1:] |= np.diff(x > self.width)
        keep[1:-1] |= np.diff(known)
        keep[[0, -1]] = True
        return np.flatnonzero(keep)

    def loops(self, starts: Floats, stops: Floats, *, above: bool) -> Curves:
        """Give a low arc in the middle of each of some stretches of positions."""
        base, room = self.row.top(), self.loads.top() - self.row.bottom()
        middles, half = self.x((starts + stops) / 2), 0.3 * self.pitch * (stops - starts)
        peak = base + min(room, 2.5 * self.text_height) * (-0.9 if above else 0.9)
        corners = (-half, base), (-half, peak), (half, peak), (half, base)
        first, out, into, last = (
            np.stack([middles + x, np.full(len(middles), y)], 1) for x, y in corners
        )
        return Curves.bezier(first, out, into, last, 13)

    def arcs(self, tails: Floats, heads: Floats, above: Bools) -> Curves:
        """Join positions, given with their fractions, by arcs above or below the vertices."""
        start, end = (
            np.clip(self.x(one), -_OFF_STAGE, self.width + _OFF_STAGE) for one in (tails, heads)
        )
        length = np.abs(end - start)
        longest = np.where(above, length[above].max(initial=1), length[~above].max(initial=1))
        room = np.where(above, 9 - self.row.top(), self.loads.top() - self.row.bottom() - 3)
        rise = room * (0.12 + 0.88 * (length / np.maximum(longest, 3 * self.pitch)) ** 0.7) / 0.75
        base = np.where(above, self.row.top(), self.row.bottom())
        # Short arcs use the near corners of their boxes, and long ones the middle, to pass over.
        inset = 0.3 * min(self.pitch, 60) * (1.1 - np.tanh(length / (4 * self.pitch)))
        start, end = start + inset * np.sign(end - start), end - inset * np.sign(end - start)
        inward, peak = (end - start) * 0.14, base + rise
        controls = (start, base), (start + inward, peak), (end - inward, peak), (end, base)
        first, out, into, last = (np.stack(control, 1) for control in controls)
        return Curves.bezier(first, out, into, last, 25 if len(start) < 300 else 13)
