"""Where the digraph puts names and arrows: down a column in rank order, or round a circle.

A `spot` is an item's row among those on show, which is fractional while the item glides.
"""

import math
from typing import Any, Protocol

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from lopviz.problems.arrays import Bools, Floats
from lopviz.ui.charts.curves import Curves

_MARGIN = 5
_PORT = 0.24
NAME_SHARE = 0.44
"""The most of a column's width that names take."""


class DigraphLayout(Protocol):
    """The geometry of the digraph at one size."""

    def label(self, spot: float) -> QRectF:
        """Give the box of an item's name."""

    def dots(self, spots: Floats) -> Floats:
        """Give the points that stand for items, where their names do not."""

    def curves(self, tails: Floats, heads: Floats, upward: Bools, samples: int) -> Curves:
        """Give the arrows between spots."""

    def spot_at(self, point: QPointF) -> float:
        """Give the spot nearest to a point."""


class ColumnLayout:
    """A layout with names down the middle. Upsets climb on the left; others fall on the right.

    Arrows are half ellipses that widen with the rows that they pass, so they nest evenly.
    """

    def __init__(self, area: QRectF, size: int, name_width: float, line_height: float) -> None:
        self._area, self._size = area.adjusted(_MARGIN, 0, -_MARGIN, 0), size
        self._pitch = max(self._area.height(), 1) / size
        self._height = min(max(0.62 * self._pitch, line_height + 2), 2.6 * line_height)
        self._height = min(self._height, self._pitch - 1)
        width = max(name_width + line_height, 1.8 * self._height)
        self._half = min(width, NAME_SHARE * area.width()) / 2

    def _y(self, spots: Any) -> Any:
        return self._area.top() + (spots + 0.5) * self._pitch

    def label(self, spot: float) -> QRectF:
        top = self._y(spot) - self._height / 2
        return QRectF(self._area.center().x() - self._half, top, 2 * self._half, self._height)

    def dots(self, spots: Floats) -> Floats:
        return np.zeros((0, 2))

    def curves(self, tails: Floats, heads: Floats, upward: Bools, samples: int) -> Curves:
        side, span = np.where(upward, -1.0, 1.0), np.abs(heads - tails)
        share = span / max(self._size - 1, 1)
        # An arrow meets a name on the half that faces its other end, so that those that come in
        # stay apart from those that go out.
        port = np.sign(heads - tails) * _PORT * self._height
        start, end = self._y(tails) + port, self._y(heads) - port
        room = min(self._area.width() / 2 - self._half - 2 * _MARGIN, 0.62 * self._area.height())
        least = min(0.5 * self._height + 4, 0.3 * room)
        bulge = least * np.minimum(span, 1) + (room - least) * share**0.8
        angles = np.linspace(0, np.pi, samples)
        x = side[:, None] * (self._half + 1 + bulge[:, None] * np.sin(angles))
        y = start[:, None] + (end - start)[:, None] * (1 - np.cos(angles)) / 2
        return Curves(np.stack([self._area.center().x() + x, y], 2))

    def entrances(self, heads: Floats, upward: Bools) -> Curves:
        """Give the level last stretches of the arrows that end at some spots."""
        side = np.where(upward, -1.0, 1.0)
        x = self._area.center().x() + side[:, None] * (self._half + np.array([2.0, 0.0]))
        y = self._y(heads) - side * _PORT * self._height
        return Curves(np.stack([x, np.stack([y, y], 1)], 2))

    def spot_at(self, point: QPointF) -> float:
        return (point.y() - self._area.top()) / self._pitch - 0.5


class RingLayout:
    """A layout for a few items, whose names stand on a circle, clockwise from the top."""

    def __init__(self, area: QRectF, size: int, name_width: float, line_height: float) -> None:
        self._centre, self._size = np.array([area.center().x(), area.center().y()]), size
        self._half = np.array([max(name_width + line_height, 2.4 * line_height), 2 * line_height])
        self._half /= 2
        radii = np.maximum(np.array([area.width(), area.height()]) / 2 - self._half - _MARGIN, 1)
        self._radii = np.minimum(radii, 1.4 * radii.min())

    def has_room(self) -> bool:
        """Tell whether an arrow fits between any two neighbours."""
        centres = self._centres(np.arange(self._size + 1.0))
        gaps = np.abs(np.diff(centres, axis=0)) - 2 * self._half
        return self._size < 2 or bool(gaps.max(1).min() >= 2 * self._half[1])

    def _centres(self, spots: Floats) -> Floats:
        angles = 2 * np.pi * spots / self._size
        return self._centre + np.stack([np.sin(angles), -np.cos(angles)], 1) * self._radii

    def label(self, spot: float) -> QRectF:
        return QRectF(*(self._centres(np.array([spot]))[0] - self._half), *(2 * self._half))

    def dots(self, spots: Floats) -> Floats:
        return np.zeros((0, 2))

    def curves(self, tails: Floats, heads: Floats, upward: Bools, samples: int) -> Curves:
        start, end = self._centres(tails), self._centres(heads)
        # Each arrow keeps to its own right, so the two of a split pair do not coincide.
        middle = (start + end) / 2 + 0.1 * (end - start)[:, ::-1] * (-1, 1)
        start, end = self._edge(start, middle), self._edge(end, middle)
        return Curves.bezier(start, (start + 2 * middle) / 3, (end + 2 * middle) / 3, end, samples)

    def _edge(self, centres: Floats, towards: Floats) -> Floats:
        """Give the points at which rays from the middles of names leave their boxes."""
        rays = towards - centres
        lengths = np.maximum((np.abs(rays) / (self._half + 3)).max(1, initial=0), 1)
        return centres + rays / lengths[:, None]

    def spot_at(self, point: QPointF) -> float:
        offsets = self._centres(np.arange(float(self._size))) - (point.x(), point.y())
        return float((np.abs(offsets) / self._half).max(1).argmin())


class CircleLayout:
    """A layout in which the ranking runs clockwise from the top, with the names outside."""

    def __init__(self, area: QRectF, size: int, name_width: float, line_height: float) -> None:
        self._centre, self._size = area.center(), size
        self._width = min(name_width + 12, 0.24 * area.width())
        self._rows = max(area.height() - 2 * _MARGIN, 1)
        self._height = min(line_height + 2, 2 * self._rows / size)
        wide = area.width() / 2 - self._width - 2 * _MARGIN - 2
        self._radii = np.maximum([wide, area.height() / 2 - line_height - 2 * _MARGIN], 10)
        self._radii = np.minimum(self._radii, 1.6 * self._radii.min())
        self._evenness = min(1.0, size / 2 * self._height / self._rows)

    def dots(self, spots: Floats) -> Floats:
        angles = 2 * np.pi * (spots + 0.5) / self._size
        directions = np.stack([np.sin(angles), -np.cos(angles)], 1)
        return np.array([self._centre.x(), self._centre.y()]) + directions * self._radii

    def _heights(self, down: Any) -> Any:
        """Give the height of a name that is a share of the way down its side.

        It is level with its dot, but pulled towards even spacing as far as it must be to fit.
        """
        level = -self._radii[1] * np.cos(np.pi * down)
        even = self._evenness * self._rows * (down - 0.5)
        return self._centre.y() + (1 - self._evenness) * level + even

    def label(self, spot: float) -> QRectF:
        turn = (spot + 0.5) / self._size
        right = turn <= 0.5
        x = self.dots(np.array([spot]))[0, 0]
        even = self._heights(2 * turn if right else 2 - 2 * turn)
        inner = abs(even - self._centre.y()) - self._height / 2
        reach = self._radii[0] * math.sqrt(max(0.0, 1 - (max(inner, 0) / self._radii[1]) ** 2))
        offset = max(abs(x - self._centre.x()), reach) + 8
        left = self._centre.x() + (offset if right else -offset - self._width)
        return QRectF(left, even - self._height / 2, self._width, self._height)

    def curves(self, tails: Floats, heads: Floats, upward: Bools, samples: int) -> Curves:
        start, end = self.dots(tails), self.dots(heads)
        chord = end - start
        gap = 5 * chord / np.maximum(np.hypot(*chord.T), 10)[:, None]
        # Each arrow keeps to its own right, so the two of a split pair do not coincide.
        bend = 0.06 * chord[:, ::-1] * (-1, 1)
        return Curves.bezier(
            start + gap, start + chord / 3 + bend, end - chord / 3 + bend, end - gap, samples
        )

    def spot_at(self, point: QPointF) -> float:
        x, y = point.x() - self._centre.x(), point.y() - self._centre.y()
        if math.hypot(x / (self._radii[0] + 7), y / (self._radii[1] + 7)) <= 1:
            turn = math.atan2(x / self._radii[0], -y / self._radii[1]) / (2 * math.pi) % 1
        else:
            shares = np.linspace(0, 1, 400)
            down = float(np.interp(point.y(), self._heights(shares), shares))
            turn = down / 2 if x >= 0 else 1 - down / 2
        return turn * self._size - 0.5
