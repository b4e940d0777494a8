"""The digraph of more items than can be named: bands of places, joined by ribbons.

Winners stand on the left and losers on the right, so a ribbon that climbs is made of upsets. All
ribbons cross the same distance, and so the area of each is in proportion to its weight.
"""

import numpy as np
from pyqtgraph import arrayToQPath
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFontMetricsF, QPainter

from lopviz.problems.arrays import Floats
from lopviz.ui.ranking.model.raster import Totals, places_text
from lopviz.ui.widgets.theme import faded, theme
from lopviz.words import number

_MARGIN = 5
_FULLEST = 0.7
"""The share of its height that the ribbons of the busiest band take."""
_OPACITY = 0.55
_ALONG = np.linspace(0, 1, 17)
_EASED = _ALONG**2 * (3 - 2 * _ALONG)


class Ribbons:
    """The geometry of the bands and their ribbons in an area."""

    def __init__(self, totals: Totals, area: QRectF, metrics: QFontMetricsF) -> None:
        self.bands, self._sampled = totals.rows, totals.sampled
        self._area = area.adjusted(_MARGIN, 0, -_MARGIN, 0)
        count = len(self.bands)
        self._pitch = max(area.height(), 1) / count
        texts = (places_text(self.bands, band) for band in range(count))
        self._label_width = max(map(metrics.horizontalAdvance, texts)) + 10
        # By winners' band, losers' band and kind. Within a band, upsets leave below the others
        # and arrive above them.
        weights = np.maximum(np.stack([totals.agreeing, totals.upsets], 2), 0)
        busiest = max(weights.sum((1, 2)).max(), weights.sum((0, 2)).max())
        widths = weights * (_FULLEST * self._pitch / (busiest or 1))
        leaving = self._stacked(widths)
        arriving = self._stacked(widths.transpose(1, 0, 2)[..., ::-1])[..., ::-1].transpose(1, 0, 2)
        which = np.argwhere(weights)
        self._which = which[np.argsort(-weights[tuple(which.T)], kind="stable")]
        chosen = tuple(self._which.T)
        self._weights, self._widths = weights[chosen], widths[chosen]
        self._tops = leaving[chosen][:, None] + (arriving - leaving)[chosen][:, None] * _EASED
        left, right = self.label(0, False).right() + 1, self.label(0, True).left() - 1
        self._x = left + max(right - left, 1) * _ALONG

    def _stacked(self, widths: Floats) -> Floats:
        """Give the top of each ribbon, with those of a band piled up round its middle."""
        flat = widths.reshape(len(widths), -1)
        middles = self._area.top() + (np.arange(len(flat)) + 0.5) * self._pitch
        tops: Floats = (middles - flat.sum(1) / 2)[:, None] + flat.cumsum(1) - flat
        return tops.reshape(widths.shape)

    def label(self, band: int, losers: bool) -> QRectF:
        """Give the box of a band, on the winners' side or the losers'."""
        left = self._area.right() - self._label_width if losers else self._area.left()
        top = self._area.top() + band * self._pitch
        return QRectF(left, top + 1, self._label_width, self._pitch - 2)

    def band_at(self, point: QPointF) -> int | None:
        """Find the band whose box lies at a point."""
        band = int((point.y() - self._area.top()) // self._pitch)
        on_box = any(self.label(band, losers).contains(point) for losers in (False, True))
        return band if on_box and 0 <= band < len(self.bands) else None

    def draw(self, painter: QPainter) -> None:
        """Paint the ribbons, the widest first."""
        paints = faded(theme().agree, _OPACITY), faded(theme().upset, _OPACITY)
        x = np.concatenate([self._x, self._x[::-1]])
        outlines = np.concatenate([self._tops, self._tops[:, ::-1] + self._widths[:, None]], 1)
        for y, upset in zip(outlines, self._which[:, 2].tolist(), strict=True):
            painter.fillPath(arrayToQPath(x, y, finiteCheck=False), paints[upset])

    def describe(self, point: QPointF) -> list[str]:
        """Tell of the topmost ribbon at a point."""
        if not self._x[0] <= point.x() <= self._x[-1]:
            return []
        tops = np.array([np.interp(point.x(), self._x, one) for one in self._tops])
        hits = np.flatnonzero((tops - 1 <= point.y()) & (point.y() <= tops + self._widths + 1))
        if not len(hits):
            return []
        winners, losers, upset = self._which[hits[-1]].tolist()
        weight = "about " * self._sampled + number(self._weights[hits[-1]])
        return [
            f"Places {places_text(self.bands, winners)} over {places_text(self.bands, losers)}",
            f"{'Upsets' if upset else 'Results that agree'}: {weight}",
        ]
