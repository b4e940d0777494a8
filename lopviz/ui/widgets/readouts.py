"""Read-only text that changes at every frame: the counters and the narration."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from lopviz.ui.widgets.painted_text import RIGHT, draw_sentence, draw_text, text_width
from lopviz.ui.widgets.text import wrapping_tooltip
from lopviz.ui.widgets.theme import theme
from lopviz.ui.widgets.type_scale import TypeSize, sized

_MARGIN = 6
_LEADING = 1.2


class FactList(QWidget):
    """A list of counters, with names on the left and values on the right, all plain text."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: tuple[tuple[str, str], ...] = ()
        self.setAccessibleName("Counters")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_rows(self, rows: Sequence[tuple[str, str]]) -> None:
        """Show pairs of a name and a value."""
        if len(rows) != len(self.rows):
            self.updateGeometry()
        if tuple(rows) != self.rows:
            self.rows = tuple(rows)
            self.setAccessibleDescription("; ".join(": ".join(row) for row in rows))
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, round(self.fontMetrics().height() * _LEADING * len(self.rows)) + _MARGIN)

    def paintEvent(self, event: QPaintEvent) -> None:
        pitch, room = self.fontMetrics().height() * _LEADING, self.width() - 2 * _MARGIN
        with QPainter(self) as painter:
            for index, (name, value) in enumerate(self.rows):
                row = QRectF(_MARGIN, index * pitch, room, pitch)
                painter.setFont(sized(self.font(), bold=True))
                used = text_width(painter, value) + _MARGIN
                draw_text(painter, row, value, align=RIGHT)
                painter.setFont(self.font())
                draw_text(painter, row.adjusted(0, 0, -used, 0), name, theme().muted)


class NarrationLine(QWidget):
    """A sentence on one line, or on two smaller ones where it is long. The tooltip has it whole."""

    def __init__(self) -> None:
        super().__init__()
        self.text = ""
        self.setAccessibleName("This step")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def set_text(self, text: str) -> None:
        """Show a sentence."""
        if text != self.text:
            self.text = text
            self.setToolTip(wrapping_tooltip(text))
            self.setAccessibleDescription(text)
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, 2 * QFontMetrics(sized(self.font(), TypeSize.SMALL)).lineSpacing() + 1)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            draw_sentence(painter, QRectF(self.rect()), self.text)
