"""The one scale of type sizes. Text never grows to fill its pane: what does not fit is left out."""

from enum import Enum

from PySide6.QtGui import QFont


class TypeSize(Enum):
    """A step of the scale, as a factor on the application's font."""

    SMALL = 0.87
    """Ticks, legends and the labels of a crowded picture. Nothing is smaller."""
    BODY = 1.0
    LEAD = 1.15
    """The sentences that an audience reads, and the main button."""
    HEADLINE = 1.8
    """The result."""


def sized(font: QFont, size: TypeSize = TypeSize.BODY, *, bold: bool = False) -> QFont:
    """Give a step of the scale, from a widget's own font."""
    result = QFont(font)
    result.setPointSizeF(font.pointSizeF() * size.value)
    result.setBold(bold)
    return result
