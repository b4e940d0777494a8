"""Text in the picture's small boxes."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

LEFT, CENTRE, RIGHT = (
    side | Qt.AlignmentFlag.AlignVCenter
    for side in (
        Qt.AlignmentFlag.AlignLeft,
        Qt.AlignmentFlag.AlignHCenter,
        Qt.AlignmentFlag.AlignRight,
    )
)


_SMALLEST, _FILL = 0.72, 0.82


def shrinkage(widest: float, pitch: float) -> float:
    """Give the factor on the type at which texts fit side by side, or 0 if they must be turned."""
    factor = min(1.0, _FILL * pitch / max(widest, 1))
    return factor if factor >= _SMALLEST else 0.0


def width_of(painter: QPainter, text: str) -> float:
    """Measure text in the painter's font."""
    return QFontMetricsF(painter.font()).horizontalAdvance(text)


def write(
    painter: QPainter, place: QRectF, text: str, colour: str, align: Qt.AlignmentFlag = CENTRE
) -> None:
    """Write one line, cut short if it is too wide. It may be taller than its place."""
    cut = QFontMetricsF(painter.font()).elidedText(
        text, Qt.TextElideMode.ElideRight, place.width() + 1
    )
    painter.setPen(QColor(colour))
    painter.drawText(place, align | Qt.TextFlag.TextDontClip | Qt.TextFlag.TextSingleLine, cut)


def write_upwards(
    painter: QPainter, place: QRectF, text: str, colour: str, align: Qt.AlignmentFlag = LEFT
) -> None:
    """Write one line from the bottom of a place to its top."""
    painter.save()
    painter.translate(place.bottomLeft())
    painter.rotate(-90)
    write(painter, QRectF(0, 0, place.height(), place.width()), text, colour, align)
    painter.restore()
