"""The order as a row of tiles, and under it the order that was tried. Tiles can be dragged."""

from collections import defaultdict

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPainterPath
from PySide6.QtWidgets import QSizePolicy

from lopviz.problems.arrays import positions_of
from lopviz.ui.classroom.strip_packing.model import Packing, StripPackingViewModel
from lopviz.ui.classroom.strip_packing.packing_view import RectangleView
from lopviz.ui.classroom.strip_packing.painting import draw_by_role
from lopviz.ui.widgets.hints import as_shown
from lopviz.ui.widgets.painted_text import CENTRE
from lopviz.ui.widgets.theme import pen, theme
from lopviz.ui.widgets.type_scale import TypeSize, sized

_TILE, _BETWEEN, _MARGIN = 1.6, 1.3, 0.35
"""Heights, in lines of text."""
_THINNEST = 5
"""Tiles of fewer pixels than this are merged."""


class OrderView(RectangleView):
    """A row of tiles for the order of each packing on show."""

    drag_started = Signal()
    move_requested = Signal(int, int)
    """A tile was dragged from one place to another."""
    place_clicked = Signal(int)

    def __init__(self, model: StripPackingViewModel) -> None:
        super().__init__(model)
        self.setAccessibleName("The order")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_problem(self, edited: bool) -> None:
        self.reset_zoom()

    def sizeHint(self) -> QSize:
        return QSize(0, round(self.fontMetrics().height() * (2 * _TILE + _BETWEEN + 2 * _MARGIN)))

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def viewport(self) -> QRectF:
        left = self.fontMetrics().horizontalAdvance("Remembered") + self.fontMetrics().height()
        return QRectF(self.rect()).adjusted(left, 0, -6, 0)

    def zoom_axes(self) -> tuple[bool, bool]:
        return True, False

    def max_zoom(self) -> float:
        wanted = self._count() * 4 * self.fontMetrics().height()
        return max(1.0, wanted / max(self.viewport().width(), 1))

    def _count(self) -> int:
        return 1 if self.model.problem is None else int(self.model.problem.size)

    def _pitch(self) -> float:
        return max(self.stretched().width(), 1) / self._count()

    def tile(self, row: int, place: int) -> QRectF:
        """Tell where a tile is."""
        line, pitch = self.fontMetrics().height(), self._pitch()
        top, gap = line * (_MARGIN + row * (_TILE + _BETWEEN)), min(pitch / 12, 2)
        return QRectF(
            self.stretched().left() + place * pitch + gap, top, pitch - 2 * gap, _TILE * line
        )

    def reveal(self, place: int) -> None:
        """Pan until a place can be seen."""
        tile, port = self.tile(0, place), self.viewport()
        shift = max(port.left() - tile.left(), 0) + min(port.right() - tile.right(), 0)
        self.pan_by(QPointF(shift, 0))

    def draw(self, painter: QPainter) -> None:
        shown, port = self.model.packings, self.viewport()
        for row, packing in enumerate(shown):
            painter.setPen(QColor(getattr(theme(), packing.colour if len(shown) > 1 else "ink")))
            caption = QRectF(6, self.tile(row, 0).top(), port.left(), self.tile(row, 0).height())
            name = packing.name if len(shown) > 1 else "The order"
            painter.drawText(caption, Qt.AlignmentFlag.AlignVCenter, name)
        painter.setClipRect(port.adjusted(-2, 0, 2, 0))
        named = [self._draw_row(painter, row, packing) for row, packing in enumerate(shown)]
        if len(shown) > 1:
            self._draw_moves(painter, *shown)
        elif shown:
            self._draw_hint(painter, shown[0], all(named))

    def _draw_row(self, painter: QPainter, row: int, packing: Packing) -> bool:
        """Draw the tiles in sight. Tell whether there was room for names."""
        port, marked, pitch = self.viewport(), self.selection.marked, self._pitch()
        first, last = self._place_at(port.left()), self._place_at(port.right())
        items, origin = packing.order[first : last + 1].tolist(), self.tile(row, first)
        runs: dict[str, list[QRectF]] = defaultdict(list)
        before, thin = "", pitch < _THINNEST
        for offset, item in enumerate(items):
            role = packing.role(first + offset, item, marked)
            if thin and role == before:
                runs[role][-1].adjust(0, 0, pitch, 0)
            else:
                runs[role].append(origin.translated(offset * pitch, 0))
            before = role
        draw_by_role(painter, runs)
        return not thin and self._draw_names(painter, origin, [*map(packing.problem.label, items)])

    def _draw_names(self, painter: QPainter, origin: QRectF, names: list[str]) -> bool:
        """Write names across their tiles, or else upwards, or else not at all."""
        metrics, pitch = self.fontMetrics(), self._pitch()
        if pitch < 0.7 * metrics.height():
            return False
        widest = max(map(metrics.horizontalAdvance, names))
        upright = pitch > min(widest + 3, 2.5 * metrics.height())
        painter.save()
        painter.setPen(QColor(theme().ink))
        painter.setFont(self.font() if upright else sized(self.font(), TypeSize.SMALL))
        painter.translate(origin.center())
        painter.rotate(0 if upright else -90)
        room = origin.width() if upright else origin.height()
        for offset, name in enumerate(names):
            box = QRectF(-room, -room, 2 * room, 2 * room)
            box.translate(*((offset * pitch, 0) if upright else (0, offset * pitch)))
            text = painter.fontMetrics().elidedText(
                name, Qt.TextElideMode.ElideRight, int(room) + 1
            )
            painter.drawText(box, CENTRE | Qt.TextFlag.TextSingleLine, text)
        painter.restore()
        return True

    def _draw_moves(self, painter: QPainter, before: Packing, after: Packing) -> None:
        was, now = positions_of(before.order), positions_of(after.order)
        painter.setPen(pen(theme().active, 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for item in after.moved_items:
            top, bottom = self.tile(0, was[item]), self.tile(1, now[item])
            start = QPointF(top.center().x(), top.bottom())
            end = QPointF(bottom.center().x(), bottom.top())
            bend = QPointF(0, end.y() - start.y())
            path = QPainterPath(start)
            path.cubicTo(start + bend, end - bend, end)
            painter.drawPath(path)

    def _draw_hint(self, painter: QPainter, packing: Packing, named: bool) -> None:
        hint = (
            "Press Place next, or click a tile to go there."
            if packing.decoding
            else "Each in turn goes to the lowest free place. Drag a tile to change the order."
        )
        painter.setClipping(False)
        painter.setFont(sized(self.font(), TypeSize.SMALL))
        painter.setPen(QColor(theme().muted))
        room = self.viewport().adjusted(0, self.tile(0, 0).bottom() + 4, 0, 0)
        zoom = " Zoom in for names." if self._pitch() >= _THINNEST else " Zoom in to see the tiles."
        painter.drawText(room, Qt.TextFlag.TextWordWrap, as_shown(hint + ("" if named else zoom)))

    def _place_at(self, x: float) -> int:
        return min(max(int((x - self.stretched().left()) / self._pitch()), 0), self._count() - 1)

    def place_under(self, point: QPointF) -> tuple[Packing, int] | None:
        if not self.viewport().contains(point):
            return None
        for row, packing in enumerate(self.model.packings):
            if self.tile(row, 0).top() <= point.y() <= self.tile(row, 0).bottom():
                return packing, self._place_at(point.x())
        return None

    def click(self, point: QPointF) -> None:
        found = self.place_under(point)
        if found and found[0].decoding:
            self.place_clicked.emit(found[1])
        else:
            super().click(point)

    def begin_drag(self, point: QPointF) -> bool:
        if (item := self.item_at(point)) is not None:
            self.drag_started.emit()
            self.model.begin_drag(item)
        return item is not None

    def drag(self, point: QPointF) -> None:
        self.model.drag_to(self._place_at(point.x()))

    def end_drag(self) -> None:
        if (drag := self.model.end_drag()) is not None:
            self.move_requested.emit(*drag)
