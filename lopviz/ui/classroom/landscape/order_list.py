"""One order, written out."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from lopviz.problems.arrays import Ints
from lopviz.ui.widgets.painted_text import abbreviate
from lopviz.ui.widgets.theme import theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import number

_MARGIN = 6
_MOST_ROWS = 120
_WRAPPED = Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap
_LEAST_ROWS = 3


class OrderList(QWidget):
    """A list of names from the top, in two columns where one is too short, as many as fit.

    A note on the order stands below, where that leaves the list a few rows.
    """

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Order")
        self.names: list[str] = []
        self.note = ""
        self._letters: list[str] = []
        self._size, self._active = 0, -1

    def show_order(
        self,
        names: Sequence[str],
        letters: Sequence[str],
        order: Ints,
        active: int | None,
        note: str,
    ) -> None:
        """Show an order with each item's letter, if it has one, and mark an item."""
        self.note = note
        top = order[:_MOST_ROWS].tolist()
        self.names, self._size = [names[item] for item in top], len(order)
        self._letters = [
            letters[item] if letters and tuple(letters) != tuple(names) else "" for item in top
        ]
        self._active = top.index(active) if active in top else -1
        self.setAccessibleDescription(", ".join(self.names))
        self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(120, self.fontMetrics().height() * 3 + _MARGIN)

    def paintEvent(self, event: QPaintEvent) -> None:
        line, colours = self.fontMetrics().height(), theme()
        small = sized(self.font(), TypeSize.SMALL)
        across = QRectF(0, 0, self.width() - 2 * _MARGIN, 0)
        below = QFontMetricsF(small).boundingRect(across, _WRAPPED, self.note).height() + _MARGIN
        noted = self.height() - below >= _LEAST_ROWS * line
        height = self.height() - below * noted
        rows = max(1, min(int(height // line), _MOST_ROWS // 2))
        columns = 1 if self._size <= rows else 2
        rows = max(1, min(rows, -(-len(self.names) // columns)))
        pitch, width = min(height / rows, line * 1.35), self.width() / columns
        shown = rows * columns - 1 if self._size > rows * columns else self._size
        middle, bold = Qt.AlignmentFlag.AlignVCenter, sized(self.font(), bold=True)
        with QPainter(self) as painter:
            if noted:
                painter.setFont(small)
                painter.setPen(QColor(colours.muted))
                box = QRectF(_MARGIN, rows * pitch + _MARGIN, across.width(), below)
                painter.drawText(box, _WRAPPED, self.note)
            for index in range(min(shown + 1, self._size)):
                row = QRectF(index // rows * width, index % rows * pitch, width, pitch)
                text = row.adjusted(_MARGIN, 0, -_MARGIN, 0)
                painter.setFont(self.font())
                painter.setPen(QColor(colours.muted))
                if index == shown:
                    painter.drawText(text, middle, f"and {number(self._size - shown)} more")
                    break
                if index == self._active:
                    painter.fillRect(row, tint(colours.active, 0.2))
                painter.drawText(text, middle, str(index + 1))
                name = text.adjusted(line * (2.2 if self._letters[index] else 1.5), 0, 0, 0)
                painter.setPen(QColor(colours.ink))
                painter.drawText(
                    name, middle, abbreviate(self.names[index], self.font(), name.width())
                )
                painter.setFont(bold)
                painter.drawText(text.adjusted(line, 0, 0, 0), middle, self._letters[index])
