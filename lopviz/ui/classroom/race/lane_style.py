"""What tells the lanes apart in every view: a letter, a colour and a dash."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from lopviz.api.racing import LETTERS
from lopviz.ui.classroom.race.lane_names import LaneName
from lopviz.ui.widgets.painted_text import CENTRE, draw_text
from lopviz.ui.widgets.theme import DARK, pen, theme
from lopviz.ui.widgets.type_scale import sized

# They differ in lightness as well as in hue, and keep clear of the blue and orange of the views.
_LIGHT_LANES = ("#43339e", "#b07c00", "#0f8b9b", "#b0245f")
_DARK_LANES = ("#9488ff", "#edc455", "#a0e9f2", "#ea6ea3")
LABEL_INDENT = 1.35
"""The room that a badge takes before a label, in lines of text."""
_DASHES = ((), (3.5, 1.2), (1, 1), (4, 1, 1, 1))


def lane_colour(lane: int) -> str:
    """Give a lane's colour in the theme in use."""
    return (_DARK_LANES if theme() is DARK else _LIGHT_LANES)[lane]


def lane_pen(lane: int, width: float) -> QPen:
    """Make the pen of a lane's curve."""
    made = pen(lane_colour(lane), width)
    made.setCapStyle(Qt.PenCapStyle.FlatCap)
    made.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
    if _DASHES[lane]:
        made.setDashPattern(list(_DASHES[lane]))
    return made


def draw_badge(painter: QPainter, lane: int, centre: QPointF) -> None:
    """Draw a lane's letter on its colour, as high as a line of the painter's font."""
    side = QFontMetricsF(painter.font()).height()
    box = QRectF(centre.x() - side / 2, centre.y() - side / 2, side, side)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(lane_colour(lane)))
    painter.drawRoundedRect(box, side / 5, side / 5)
    painter.setFont(sized(painter.font(), bold=True))
    painter.setPen(QColor(theme().paper))
    painter.drawText(box, CENTRE, LETTERS[lane])
    painter.restore()


def draw_lane_label(painter: QPainter, box: QRectF, lane: int, label: str) -> None:
    """Write a label after a lane's badge."""
    line = QFontMetricsF(painter.font()).height()
    draw_badge(painter, lane, QPointF(box.left() + line / 2, box.center().y()))
    draw_text(painter, box.adjusted(LABEL_INDENT * line, 0, 0, 0), label)


def fitting_labels(names: Sequence[LaneName], metrics: QFontMetricsF, room: float) -> list[str]:
    """Name all lanes in full, or else briefly, or else by their letters. None is cut short."""
    for labels in ([name.full for name in names], [name.brief for name in names]):
        if all(metrics.horizontalAdvance(label) <= room for label in labels):
            return labels
    letters = [f"Lane {letter}" for letter in LETTERS[: len(names)]]
    return [label * (metrics.horizontalAdvance(label) <= room) for label in letters]
