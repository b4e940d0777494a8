"""Read-only text that changes at every frame: the counters and the narration."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from lopviz.ui.widgets.painted_text import RIGHT, draw_text, text_width
from lopviz.ui.widgets.text import scaled, wrapping_tooltip
from lopviz.ui.widgets.theme import theme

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
                painter.setFont(scaled(self.font(), bold=True))
                used = text_width(painter, value) + _MARGIN
                draw_text(painter, row, value, align=RIGHT)
                painter.setFont(self.font())
                draw_text(painter, row.adjusted(0, 0, -used, 0), name, theme().muted)


_LARGEST, _SMALLEST = 1.25, 0.9


class NarrationLine(QWidget):
    """One line of plain text, in smaller type where it is long. The tooltip has it whole."""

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
        return QSize(0, round(self.fontMetrics().height() * _LARGEST) + 8)

    def paintEvent(self, event: QPaintEvent) -> None:
        natural = max(1, self.fontMetrics().horizontalAdvance(self.text))
        font = scaled(self.font(), min(_LARGEST, max(_SMALLEST, 0.95 * self.width() / natural)))
        text = QFontMetricsF(font).elidedText(self.text, Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.setFont(font)
            painter.setPen(QColor(theme().ink))
            painter.drawText(
                self.rect(), Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, text
            )
