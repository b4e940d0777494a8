"""A solver's pseudo-code or a student's source, with the line that decided the step marked."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QEvent, QRectF, QSize, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QFontMetricsF,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QScrollBar, QWidget

from lopviz.own_search import SourceLines
from lopviz.ui.widgets.panes import Pane
from lopviz.ui.widgets.theme import theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized

_MARGIN, _BAR = 12, 5
_TIGHTEST, _LEADING = 1.0, 1.3
"""The least and the usual distance between rows, in heights of a line."""
_INDENT, _HANGING = "    ", "      "


class Row(NamedTuple):
    """A line, or the part of one that fits the width."""

    line: int
    text: str


class Pseudocode(QWidget):
    """A view of code. What does not fit in small type scrolls, and follows the marked line."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: tuple[str, ...] = ()
        self.line: int | None = None
        self.fault: int | None = None
        self._rows: list[Row] = []
        self._face, self._shown = self.font(), 0
        self._bar = QScrollBar(Qt.Orientation.Vertical, self)
        self._bar.hide()
        self._bar.valueChanged.connect(lambda _: self.update())
        self.setAccessibleName("Pseudo-code")

    @property
    def is_source(self) -> bool:
        """Whether the lines are Python, which is numbered and never wrapped."""
        return isinstance(self.lines, SourceLines)

    def mark(self, lines: Sequence[str], line: int | None) -> None:
        """Show the code, and mark one line or none."""
        lines = lines if isinstance(lines, tuple) else tuple(lines)
        other_code = lines is not self.lines and lines != self.lines
        if other_code or line != self.line:
            self.lines, self.line = lines, line
            if other_code:
                self._lay_out()
                self._bar.setValue(self._opening_row())
            self._bring_mark_into_sight()
            self.update()

    def mark_fault(self, line: int | None) -> None:
        """Mark the line of a mistake in place of the step's, or with None no longer."""
        if line != self.fault:
            self.fault = line
            self._bring_mark_into_sight()
            self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(150, 60)

    def type_face(self) -> QFont:
        """Give the font in use."""
        return self._face

    def rows(self) -> tuple[list[Row], range]:
        """Give all the rows, and those that are in sight."""
        return self._rows, range(self._bar.value(), self._bar.value() + self._shown)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()
        if self._marked() is None:
            self._bar.setValue(self._opening_row())
        self._bring_mark_into_sight()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._lay_out()
            self._bring_mark_into_sight()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._bar.wheelEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        (rows, seen), colours, metrics = self.rows(), theme(), QFontMetricsF(self._face)
        pitch = min(metrics.height() * _LEADING, self.height() / max(len(seen), 1))
        mark = colours.active if self.fault is None else colours.upset
        middle = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip
        left = self._left(metrics)
        room = self.width() - left - self._bar.width() * (len(seen) < len(rows))
        with QPainter(self) as painter:
            painter.setFont(self._face)
            for place, (line, text) in enumerate(rows[seen.start : seen.stop]):
                row = QRectF(0, place * pitch, self.width(), pitch)
                if line == self._marked():
                    painter.fillRect(row, tint(mark, 0.2))
                    painter.fillRect(QRectF(0, row.top(), _BAR, pitch), QColor(mark))
                painter.setPen(QColor(colours.muted))
                if self.is_source:
                    painter.drawText(row.adjusted(_MARGIN, 0, 0, 0), middle, self._number(line))
                if not (self.is_source and self.lines[line].lstrip().startswith("#")):
                    painter.setPen(QColor(colours.ink))
                fitted = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room)
                painter.drawText(row.adjusted(left, 0, 0, 0), middle, fitted)

    def _lay_out(self) -> None:
        """Take body type if all fits in that, or else small type, and a scroll bar if need be."""
        bar = self._bar.sizeHint().width()
        for size, lost in ((TypeSize.BODY, 0), (TypeSize.SMALL, 0), (TypeSize.SMALL, bar)):
            self._face = sized(self.font(), size)
            if self.is_source:
                fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
                self._face.setFamilies(fixed.families())
                self._face.setStyleHint(QFont.StyleHint.Monospace)
            metrics = QFontMetricsF(self._face)
            fitting = max(1, int(self.height() / (metrics.height() * _TIGHTEST)))
            if len(self.lines) > fitting and not lost:
                continue
            room = self.width() - self._left(metrics) - lost - 2
            self._rows = self._rows_within(metrics, room)
            widths = (metrics.horizontalAdvance(row.text) for row in self._rows)
            if len(self._rows) <= fitting and (
                size is TypeSize.SMALL or max(widths, default=0) <= room
            ):
                break
        self._shown = min(len(self._rows), fitting)
        self._bar.setRange(0, len(self._rows) - self._shown)
        self._bar.setPageStep(self._shown)
        self._bar.setGeometry(self.width() - bar, 0, bar, self.height())
        self._bar.setVisible(self._shown < len(self._rows))

    def _rows_within(self, metrics: QFontMetricsF, room: float) -> list[Row]:
        if self.is_source:  # A break would hide the indentation, which has a meaning in Python.
            return [Row(index, line.expandtabs(4)) for index, line in enumerate(self.lines)]
        return [
            Row(index, text)
            for index, line in enumerate(self.lines)
            for text in _wrapped(line.replace("  ", _INDENT), metrics, room)
        ]

    def _bring_mark_into_sight(self) -> None:
        """Scroll only if it is out of sight, so that the code of a loop stands still."""
        rows, seen = self.rows()
        marked = [at for at, row in enumerate(rows) if row.line == self._marked()]
        if marked and not (marked[0] in seen and marked[-1] in seen):
            self._bar.setValue(marked[0] - max(len(seen) - len(marked), 0) // 2)

    def _marked(self) -> int | None:
        return self.line if self.fault is None else self.fault

    def _opening_row(self) -> int:
        """Source opens on its search, rather than on the comments above that."""
        heads = (at for at, row in enumerate(self._rows) if row.text.startswith("def search"))
        return next(heads, 0)

    def _number(self, line: int) -> str:
        return str(line + 1).rjust(len(str(len(self.lines))))

    def _left(self, metrics: QFontMetricsF) -> float:
        return _MARGIN + self.is_source * metrics.horizontalAdvance(f"{len(self.lines)} ")


def code_pane(code: Pseudocode) -> Pane:
    """Frame the code, on a page that shows no more than that of a step."""
    return Pane("step", "This step", "The line that decided the step.", code)


def _wrapped(line: str, metrics: QFontMetricsF, room: float) -> list[str]:
    """Break a line between words. What is carried over hangs further in than its line."""
    if not line.strip() or metrics.horizontalAdvance(line) <= room:
        return [line]
    first, *words = line.split()
    indent = line[: line.index(first)]
    rows = [indent + first]
    for word in words:
        if metrics.horizontalAdvance(f"{rows[-1]} {word}") <= room:
            rows[-1] += f" {word}"
        else:
            rows.append(indent + _HANGING + word)
    return rows
