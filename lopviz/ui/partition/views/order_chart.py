"""The chart of the best value that each order allows."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QPainter

from lopviz.ui.charts.canvas import Canvas
from lopviz.ui.partition.model.orders import MAX_ORDERS, LazyPartition
from lopviz.ui.partition.views.drawing import short_number
from lopviz.ui.widgets.painted_text import draw_first_fitting, draw_notice
from lopviz.ui.widgets.theme import theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import brief


class OrderChart(Canvas):
    """A bar chart of the orders tried at this block size. A click picks one."""

    picked = Signal(LazyPartition)
    """The user wants to go back to this order."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Values of the orders so far")
        self._tried: Sequence[LazyPartition] = ()
        self._start: object = None

    def show_orders(self, tried: Sequence[LazyPartition], start: object) -> None:
        """Show the orders, and mark the one that is the run's start, if any is."""
        self._tried, self._start = tried, start
        self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(120, 40)

    def draw(self, painter: QPainter) -> None:
        colours, bars, line = theme(), self.bars(), self.fontMetrics().height()
        painter.setFont(sized(self.font(), TypeSize.SMALL))
        if not bars:
            draw_notice(
                painter, QRectF(self.rect()), "How much does the order of the tasks matter?"
            )
            return
        values = [entry.value for entry, _ in bars]
        for entry, slot in bars:
            height = max(2, (slot.height() - 2 * line) * entry.value / (max(values) or 1))
            bar = QRectF(slot.left() + 3, slot.bottom() - line - height, slot.width() - 6, height)
            least = entry.fits and entry.value == min(one.value for one, _ in bars if one.fits)
            painter.fillRect(bar, QColor(colours.best) if least else tint(colours.muted, 0.6))
            if not entry.fits:
                painter.fillRect(bar, QBrush(QColor(colours.upset), Qt.BrushStyle.BDiagPattern))
            above = QRectF(slot.left(), bar.top() - line, slot.width(), line)
            draw_first_fitting(painter, above, short_number(entry.value), brief(entry.value))
            below = QRectF(slot.left(), bar.bottom(), slot.width(), line)
            if entry is self._start:
                painter.fillRect(below.adjusted(3, 1, -3, 0), QColor(colours.marked))
            draw_first_fitting(painter, below, entry.name)

    def bars(self) -> list[tuple[LazyPartition, QRectF]]:
        """Give the orders whose values are known, each with its column."""
        known = [one for one in self._tried if one.partition is not None]
        widest = max(
            (self.fontMetrics().horizontalAdvance(brief(one.value)) for one in known), default=1
        )
        known = known[-max(2, min(MAX_ORDERS, (self.width() - 8) // (widest + 4))) :]
        width = (self.width() - 8) / max(len(known), 5)
        return [
            (entry, QRectF(4 + index * width, 0, width, self.height() - 1))
            for index, entry in enumerate(known)
        ]

    def tooltip_at(self, point: QPointF) -> list[str]:
        entry = self._at(point)
        if entry is None:
            return []
        return [
            f"Order {entry.name}",
            f"its best break points give {entry.problem.value_text(entry.value)}"
            + ("" if entry.fits else ", but a block is too heavy"),
            "Click to go back to it.",
        ]

    def click(self, point: QPointF) -> None:
        if (entry := self._at(point)) is not None:
            self.picked.emit(entry)

    def _at(self, point: QPointF) -> LazyPartition | None:
        return next((entry for entry, slot in self.bars() if slot.contains(point)), None)
