"""A solver's pseudo-code, with the line that decided the step marked."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from lopviz.ui.text import scaled
from lopviz.ui.theme import theme, tint

_MARGIN = 16
_LEADING = 1.3
_SMALLEST = 0.9


class Pseudocode(QWidget):
    """The type grows and shrinks to fit. Where it would get too small, the code scrolls."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Pseudo-code")
        self.lines: tuple[str, ...] = ()
        self.line: int | None = None

    def mark(self, lines: Sequence[str], line: int | None) -> None:
        """Show the code, and mark one line or none."""
        if (tuple(lines), line) != (self.lines, self.line):
            self.lines, self.line = tuple(lines), line
            self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(150, 60)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.lines:
            return
        lines = [line.replace("  ", "    ") for line in self.lines]
        metrics, colours = QFontMetricsF(self.font()), theme()
        widest = max(map(metrics.horizontalAdvance, lines))
        shown = min(len(lines), max(3, int(self.height() / (metrics.height() * _SMALLEST))))
        first = min(max((self.line or 0) - shown // 2, 0), len(lines) - shown)
        fit = min(
            0.96 * (self.width() - _MARGIN) / widest, self.height() / (shown * metrics.height())
        )
        font = scaled(self.font(), min(fit, 2.0))
        pitch = min(QFontMetricsF(font).height() * _LEADING, self.height() / shown)
        with QPainter(self) as painter:
            painter.setFont(font)
            for index, text in enumerate(lines):
                row = QRectF(0, (index - first) * pitch, self.width(), pitch)
                if index == self.line:
                    painter.fillRect(row, tint(colours.active, 0.2))
                    painter.fillRect(QRectF(0, row.top(), 5, pitch), QColor(colours.active))
                painter.setPen(QColor(colours.ink))
                painter.drawText(
                    row.adjusted(_MARGIN - 4, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, text
                )
