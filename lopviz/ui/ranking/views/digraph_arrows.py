"""Painting the digraph's arrows, with ink in proportion to weight and one rule for all kinds.

An arrow's `ink` is the width of an opaque line. Below one pixel it is a hairline's opacity.
"""

import math

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from lopviz.problems.arrays import Floats
from lopviz.ui.charts.curves import Curves
from lopviz.ui.ranking.model.excerpt import ArcKind, Arrows
from lopviz.ui.widgets.painted_text import CENTRE, draw_text
from lopviz.ui.widgets.theme import faded, line_weight, theme, tint
from lopviz.words import brief

COLOURS = {ArcKind.AGREES: "agree", ArcKind.SPLIT: "split", ArcKind.UPSET: "upset"}
FEW = 45
"""Up to this many arrows can be followed one by one."""
_USUAL_SIDE = 380
_FAINTEST, _BOLDEST = 0.1, 3.0
"""The least ink, and the most as a multiple of the usual."""
_LEVELS_AN_OCTAVE = 4


def inks(weights: Floats, area: QRectF, items: int, hurried: bool) -> Floats:
    """Give each arrow its ink. The more arrows and items share an area, the less each gets."""
    if not len(weights):
        return weights
    room = math.sqrt(max(area.width() * area.height(), 0)) / _USUAL_SIDE
    # A presentation thickens only lines that have room for it.
    growth = max(min(room, 1.5), 0.7 * (line_weight() if len(weights) <= FEW else 1))
    usual = min(2.2, 12 * len(weights) ** -0.6, 24 / items) * growth
    ink = weights * usual / max(weights.mean(), weights.max() / _BOLDEST)
    if hurried and len(weights) > FEW:  # Wider pens take six times as long.
        ink /= max(ink.max(), 1)
    return np.maximum(ink, _FAINTEST)


def draw_arrows(
    painter: QPainter, curves: Curves, arrows: Arrows, ink: Floats, strength: float = 1.0
) -> None:
    """Draw the lines. Less `strength` dims them."""
    levels = np.round(np.log2(ink) * _LEVELS_AN_OCTAVE)
    for level in np.unique(levels).tolist():
        width = 2 ** (level / _LEVELS_AN_OCTAVE)
        for kind, name in COLOURS.items():
            some, colour = curves.only((levels == level) & (arrows.kinds == kind)), _colour(name)
            paint = faded(colour, width * strength) if width <= 1 else tint(colour, strength)
            some.draw(painter, QPen(paint, max(width, 1)))


def draw_heads(
    painter: QPainter,
    curves: Curves,
    arrows: Arrows,
    sizes: Floats,
    share: float,
    strength: float = 1.0,
) -> None:
    """Draw a head a share of the way along each arrow."""
    for kind, name in COLOURS.items():
        chosen = arrows.kinds == kind
        paint = tint(_colour(name), strength)
        curves.only(chosen).draw_arrowheads(painter, paint, sizes[chosen][:, None], share)


def draw_halos(painter: QPainter, curves: Curves, ink: Floats) -> None:
    """Lay the marker's colour under some arrows."""
    width = ink.max(initial=0) + 0.6 * painter.fontMetrics().height()
    curves.draw(painter, QPen(QColor(theme().marked), width))


def draw_weights(painter: QPainter, curves: Curves, arrows: Arrows, share: float) -> None:
    """Write each arrow's weight on it, a share of the way along, where no other stands."""
    metrics = QFontMetricsF(painter.font())
    taken: list[QRectF] = []
    middles = curves.points[:, round(share * (curves.points.shape[1] - 1))].tolist()
    for (x, y), weight, kind in zip(middles, arrows.weights, arrows.kinds, strict=True):
        text, height = brief(weight), metrics.height()
        width = max(metrics.horizontalAdvance(text) + 6, height)
        box = QRectF(x - width / 2, y - height / 2, width, height)
        if not any(map(box.intersects, taken)):
            taken.append(box)
            painter.setPen(QPen(QColor(_colour(COLOURS[kind])), 1))
            painter.setBrush(QColor(theme().paper))
            painter.drawRoundedRect(box, height / 2, height / 2)
            draw_text(painter, box, text, align=CENTRE)


def _colour(name: str) -> str:
    return str(getattr(theme(), name))
