"""Where the heatmap's cells stand in its pane, and how its rows and columns are labelled."""

from enum import Enum, auto
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QFontMetricsF

from lopviz.ui.ranking.views.canvas import RankingCanvas

GAP = 4
_MAX_ASPECT, _MAX_ASPECT_FOR_NAMES = 1.5, 2.2
"""Cells may be this much wider than high, or higher than wide: to use the room, or to be named."""
_NAME_SHARE = 0.34


class Labels(Enum):
    """What stands at the edges of the matrix."""

    RULERS = auto()
    """Rulers of places on both sides, since a name could not be told to belong to one row."""
    NUMBERED = auto()
    """Rows have places and names, and columns the places."""
    UPRIGHT = auto()
    """Both have names, those of the columns written upwards."""
    FLAT = auto()
    """Both have names, all written level."""


class HeatmapLayout(NamedTuple):
    """The frame of the cells, and the room and the font of the labels."""

    port: QRectF
    labels: Labels
    font: QFont
    name_width: float = 0.0
    number_width: float = 0.0


def lay_out(view: RankingCanvas, widest: str, upright: bool) -> HeatmapLayout:
    """Choose the fullest labels that cost the cells little room. `upright` allows those."""
    size, small = max(view.model.problem.size, 1), view.small_font()
    rows = size / view.zoom
    most = _NAME_SHARE * view.width()
    font = view.row_font(0.9 * min(view.height(), view.width()) / rows, widest, most)
    metrics = QFontMetricsF(font)
    line, full = metrics.height(), metrics.horizontalAdvance(widest) + 2
    names, digits = min(full, most), metrics.horizontalAdvance(f"{size:,}") + line / 3

    port = _frame(view, names + 2 * GAP, line + GAP)
    if full + GAP <= port.width() / rows and port.height() / rows >= view.tightest_row():
        return HeatmapLayout(port, Labels.FLAT, font, names)
    port = _frame(view, names + 2 * GAP, names + 2 * GAP)
    if upright and port.height() >= 0.9 * port.width() and port.width() / rows >= 1.2 * line:
        return HeatmapLayout(port, Labels.UPRIGHT, font, names)
    port = _frame(view, names + digits + 2 * GAP, line + GAP, _MAX_ASPECT_FOR_NAMES)
    if port.height() / rows >= view.tightest_row():
        return HeatmapLayout(port, Labels.NUMBERED, font, names, digits)
    ruler = QFontMetricsF(small)
    digits = ruler.horizontalAdvance(f"{size:,}")
    return HeatmapLayout(_frame(view, digits + 3 * GAP, ruler.height() + GAP), Labels.RULERS, small)


def _frame(view: RankingCanvas, left: float, top: float, tallest: float = _MAX_ASPECT) -> QRectF:
    wide, tall = max(view.width() - left - 2 * GAP, 10), max(view.height() - top - GAP, 10)
    width, height = int(min(wide, _MAX_ASPECT * tall)), int(min(tall, tallest * wide))
    return QRectF(round(left + (wide - width) / 2), round(top + (tall - height) / 2), width, height)
