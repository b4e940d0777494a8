"""Painting the map: edges, dots and labels, by the numbers of their cities."""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from pyqtgraph import arrayToQPath
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.ui.charts.legend import Fill
from lopviz.ui.classroom.tsp.projection import GridLine
from lopviz.ui.widgets.theme import faded, line_weight, pen, theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized

_MAX_WIDE_PIXELS = 45_000
_MAX_SMOOTH_PIXELS = 250_000
_MAX_PIXELS = 2_000_000
"""The lengths of line that fit in a frame: with a wide pen, a smooth hairline and a plain one."""
_MOST_IN_DETAIL, _MOST_IN_A_HURRY = 1200, 300
"""So many edges get a wide pen, and so many cities a round dot."""
_MAX_LABEL, _SMALL = 14, 17
"""In heights of a line: the longest name, and the view that is too small for side notes."""
_SIDES = np.array([(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1)])
_GAPS = np.where(_SIDES.all(axis=1, keepdims=True), 0.55, 1.0)
_ALONG = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82)


class MapPainter:
    """The painter of one frame, which knows the cities' pixels and the room that labels take."""

    def __init__(
        self, painter: QPainter, pixels: Floats, view: QRectF, font: QFont, hurried: bool
    ) -> None:
        self.painter, self.pixels, self.view, self.font = painter, pixels, view, font
        self.line = QFontMetricsF(font).height()
        self.is_small = min(view.width(), view.height()) < _SMALL * self.line
        self._low = np.array([view.left(), view.top()])
        self._high = np.array([view.right(), view.bottom()])
        self.visible = np.flatnonzero(self._within(pixels))
        self.spacing = math.sqrt(view.width() * view.height() / max(len(self.visible), 1))
        """About the distance between cities, in pixels."""
        self.radius = min(0.3 * self.line, 0.06 * self.spacing + 0.5)
        self.seam: Floats | None = None
        """The x of a world map's two edges."""
        self._most_in_detail = _MOST_IN_A_HURRY if hurried else _MOST_IN_DETAIL
        self._taken: list[QRectF] = []
        self._avoided = np.zeros((4, 0))
        """The middles of the edges that labels keep off, and the way from there to an end."""

    def at(self, city: int) -> QPointF:
        """Give a city's place."""
        return QPointF(*self.pixels[city])

    def draw_edges(
        self,
        edges: Ints,
        colour: str | QColor,
        width: float,
        style: Qt.PenStyle = Qt.PenStyle.SolidLine,
    ) -> int:
        """Draw edges, more plainly the more there are. Tell 1 in how many were drawn."""
        starts, ends = self._pieces(edges)
        low, high = np.minimum(starts, ends), np.maximum(starts, ends)
        beside = (high < self._low) | (low > self._high)
        shown = np.flatnonzero(~(beside[:, 0] | beside[:, 1]))
        if not len(shown):
            return 1
        spans = np.take(high - low, shown, axis=0)
        total = np.minimum(np.maximum(*spans.T), max(self._high - self._low)).sum()
        painter, stride = self.painter, max(1, math.ceil(total / _MAX_PIXELS))
        lines = np.hstack([np.take(side, shown[::stride], axis=0) for side in (starts, ends)])
        stroke = pen(colour, width, style)
        stroke.setCapStyle(Qt.PenCapStyle.FlatCap)
        if total > _MAX_WIDE_PIXELS or len(lines) > self._most_in_detail:
            # A tangle in full colour would be one blot.
            thin, cover = QColor(colour), total / stride / (self.view.width() * self.view.height())
            thin.setAlphaF(thin.alphaF() * min(1.0, 0.6 / max(cover, 0.01)))
            stroke.setColor(thin)
            stroke.setWidth(0)
        painter.setPen(stroke)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, bool(total <= _MAX_SMOOTH_PIXELS))
        _draw_all(painter.drawLines, QLineF, lines)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        return stride

    def draw_dots(self, cities: Ints, radius: float, fill: str | None, outline: str | None) -> None:
        """Draw a disc, a ring or both at each city."""
        painter, places = self.painter, self.pixels[cities]
        places = places[self._within(places)]
        if len(self.visible) > self._most_in_detail and radius <= self.radius:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.setPen(pen(outline or fill or "", 1.6 * radius / line_weight()))
            _draw_all(painter.drawPoints, QPointF, places)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            return
        width = min(1.5, radius / 2.2 / line_weight())
        painter.setPen(pen(outline, width) if outline else Qt.PenStyle.NoPen)
        painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)
        for x, y in places.tolist():
            painter.drawEllipse(QPointF(x, y), radius, radius)

    def draw_grid(self, lines: Sequence[GridLine], pixels: Iterable[Floats]) -> None:
        """Draw parallels and meridians, each named where it comes in from the left or below."""
        painter, font = self.painter, sized(self.font, TypeSize.SMALL)
        metrics = QFontMetricsF(font)
        painter.setFont(font)
        for line, places in zip(lines, pixels, strict=True):
            painter.strokePath(arrayToQPath(*places.T), pen(tint(theme().rule, 0.75), 0))
            box = QRectF(0, 0, metrics.horizontalAdvance(line.label) + 2, metrics.height())
            box.moveBottomLeft(self._entry(places, int(line.is_meridian)) + QPointF(3, 0))
            if not self.is_small and self._claim([box]):
                painter.setPen(faded(theme().muted, 0.8))
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, line.label)

    def draw_circle(self, city: int, through: int, fill: Fill) -> None:
        """Shade all that is nearer to a city than another one is."""
        radius = QLineF(self.at(city), self.at(through)).length()
        colour = getattr(theme(), fill.colour)
        self.painter.setPen(pen(faded(colour, 0.35)))
        self.painter.setBrush(faded(colour, fill.share))
        self.painter.drawEllipse(self.at(city), radius, radius)

    def reserve(self, cities: Ints, edges: Ints) -> None:
        """Keep labels off these cities' dots, and where they can off these edges."""
        size, (starts, ends) = self.radius, self.pixels[edges.T]
        self._avoided = np.vstack([(starts + ends).T, (ends - starts).T]) / 2
        self._taken += [
            QRectF(x - size, y - size, 2 * size, 2 * size) for x, y in self.pixels[cities].tolist()
        ]

    def label_city(self, city: int, text: str, colour: str, *, bold: bool = False) -> bool:
        """Write beside a city, on the free side with the fewest edges. Tell if one was free."""
        metrics = QFontMetricsF(sized(self.font, bold=True))
        text = metrics.elidedText(
            " ".join(text.split()), Qt.TextElideMode.ElideRight, _MAX_LABEL * self.line
        )
        # The room is the same in bold, so that a name stays where it is from step to step.
        size = np.array([metrics.horizontalAdvance(text) + 2, 0.9 * self.line])
        middles = self.pixels[city] + _SIDES * (size / 2 + (1.5 * self.radius + 1) * _GAPS)
        ranked = middles[np.argsort(self._crossings(middles, size / 2), kind="stable")]
        box = self._claim(QRectF(*corner, *size) for corner in (ranked - size / 2).tolist())
        if box is not None:
            self._write(box, text, colour, sized(self.font, bold=bold), framed=False)
        return box is not None

    def label_edge(self, edge: Ints, text: str, colour: str) -> None:
        """Write on an edge, near its middle, if it is long enough and there is room."""
        font = sized(self.font, TypeSize.SMALL, bold=True)
        size = np.array([QFontMetricsF(font).horizontalAdvance(text) + 8, self.line])
        (start, *_), (end, *_) = self._pieces(edge[None])
        if np.all(np.abs(end - start) < size + 2 * self.line):
            return
        middles = (start + share * (end - start) for share in _ALONG)
        if box := self._claim(QRectF(*(middle - size / 2), *size) for middle in middles):
            self._write(box, text, colour, font, framed=True)

    def _entry(self, places: Floats, axis: int) -> QPointF:
        """Give where a line comes in from the left (axis 0) or from below, or else its start."""
        edge = self._high[1] if axis else self._low[0]
        past = places[:, 1] > edge if axis else places[:, 0] < edge
        for index in np.flatnonzero(past[:-1] & ~past[1:]):
            outer, inner = places[index : index + 2]
            return QPointF(
                *(outer + (inner - outer) * (edge - outer[axis]) / (inner - outer)[axis])
            )
        return QPointF(*places[0])

    def _pieces(self, edges: Ints) -> tuple[Floats, Floats]:
        """Give the edges' ends. One that is shorter round the back of the globe comes in two."""
        starts, ends = (np.take(self.pixels, side, axis=0) for side in edges.T)
        if self.seam is None:
            return starts, ends
        left, right = self.seam
        behind = np.abs(ends[:, 0] - starts[:, 0]) > (right - left) / 2
        first, last = starts[behind], ends[behind]
        out, back = np.where(first[:, 0] < last[:, 0], [[left], [right]], [[right], [left]])
        before, after = np.abs(out - first[:, 0]), np.abs(back - last[:, 0])
        y = first[:, 1] + (last[:, 1] - first[:, 1]) * before / np.maximum(before + after, 1e-9)
        ends[behind] = np.column_stack([out, y])
        return np.vstack([starts, np.column_stack([back, y])]), np.vstack([ends, last])

    def _within(self, places: Floats) -> Bools:
        inside = (places >= self._low) & (places <= self._high)
        return np.asarray(inside[:, 0] & inside[:, 1])

    def _crossings(self, middles: Floats, half: Floats) -> Ints:
        """Count the edges through each box: those that no axis, nor their normal, parts from it."""
        x, y, across, down = self._avoided
        right, below, wide, tall = middles[:, :1] - x, middles[:, 1:] - y, abs(across), abs(down)
        near = (abs(right) <= wide + half[0]) & (abs(below) <= tall + half[1])
        aside = abs(right * down - below * across)
        return np.asarray((near & (aside <= wide * half[1] + tall * half[0])).sum(axis=1))

    def _claim(self, boxes: Iterable[QRectF]) -> QRectF | None:
        room = self.view.adjusted(-1, -1, 1, 1)
        for box in boxes:
            if room.contains(box) and not any(map(box.intersects, self._taken)):
                self._taken.append(box)
                return box
        return None

    def _write(self, box: QRectF, text: str, colour: str, font: QFont, *, framed: bool) -> None:
        painter = self.painter
        painter.setPen(pen(colour) if framed else Qt.PenStyle.NoPen)
        painter.setBrush(faded(theme().paper, 1.0 if framed else 0.75))
        painter.drawRoundedRect(box, 4, 4)
        painter.setFont(font)
        painter.setPen(QColor(colour))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)


def _draw_all(draw: Callable[..., None], shape: type, rows: Floats) -> None:
    """Hand Qt an array of lines or points, with no Python object for each."""
    if len(rows):
        shapes = PrimitiveArray(shape, rows.shape[1])
        shapes.resize(len(rows))
        shapes.ndarray()[:] = rows
        draw(*shapes.drawargs())
