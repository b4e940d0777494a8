"""Painting one strip with its rectangles, and the rectangles that wait beside it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from lopviz.problems.labs.strip_packing import Rectangles
from lopviz.ui.charts.legend import Fill, hatching
from lopviz.ui.classroom.strip_packing.model import Packing
from lopviz.ui.classroom.strip_packing.narration import size_text
from lopviz.ui.widgets.painted_text import CENTRE, ONE_LINE
from lopviz.ui.widgets.theme import faded, pen, theme
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import number

PLACED, REUSED, ACTIVE = Fill("agree", 0.28), Fill("muted", 0.28), Fill("active", 0.4)
WASTE = Fill("split", 0.3)
_MAX_LABELS = 250
_DASHED = Qt.PenStyle.DashLine


@dataclass(frozen=True)
class StripGeometry:
    """Where a strip is on the screen, and the pixels in a unit of its width and of its height."""

    area: QRectF
    across: float
    up: float

    def point(self, x: float, y: float) -> QPointF:
        """Give a point of the strip."""
        return QPointF(self.area.left() + x * self.across, self.area.bottom() - y * self.up)

    def rect(self, x: float, y: float, width: float, height: float) -> QRectF:
        """Give a rectangle of the strip."""
        left, top = self.area.left() + x * self.across, self.area.bottom() - (y + height) * self.up
        return QRectF(left, top, width * self.across, height * self.up)


def draw_by_role(painter: QPainter, rects: Mapping[str, list[QRectF]], thin: bool = False) -> None:
    """Draw rectangles in the styles of their roles, those that stand out on top."""
    colours = theme()
    for role, outline, fill in (
        ("waiting", pen(colours.muted, 1, _DASHED), faded(colours.paper, 0.6)),
        ("reused", pen(colours.muted), REUSED.paint()),
        ("placed", pen(colours.agree), PLACED.paint()),
        ("active", pen(colours.active, 2), ACTIVE.paint()),
        ("marked", pen(colours.ink, 2), QColor(colours.marked)),
    ):
        if thin:
            outline.setWidthF(1)
        painter.setPen(outline)
        painter.setBrush(fill)
        painter.drawRects(rects.get(role, []))


def draw_strip(
    painter: QPainter, geometry: StripGeometry, packing: Packing, marked: Collection[int]
) -> bool:
    """Draw the waste, the rectangles, the walls and the lines. Tell if all have their names."""
    colours, problem, area = theme(), packing.problem, geometry.area
    if not packing.decoding and packing.placed + packing.skipped == problem.size:
        painter.fillRect(geometry.rect(0, 0, problem.strip, packing.height), WASTE.paint())
    shown = packing.placed + packing.skipped + (packing.next_item is not None)
    rects = [geometry.rect(*box) for box in packing.boxes[:shown].tolist()]
    items = packing.order[:shown].tolist()
    by_role = defaultdict(list)
    for place, (item, rect) in enumerate(zip(items, rects, strict=True)):
        by_role[packing.role(place, item, marked)].append(rect)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    draw_by_role(painter, by_role, thin=shown > _MAX_LABELS)
    _shade_what_sticks_out(painter, geometry, packing)
    painter.setPen(pen(colours.ink, 2))
    painter.drawPolyline([area.topLeft(), area.bottomLeft(), area.bottomRight(), area.topRight()])
    for height, line in (
        (packing.height, pen(colours.upset, 2)),
        (problem.bound.height, pen(colours.ink, 1.5, _DASHED)),
    ):
        if height:
            painter.setPen(line)
            painter.drawLine(
                QLineF(geometry.point(0, height), geometry.point(problem.strip, height))
            )
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    lines = [geometry.point(0, height).y() for height in (packing.height, problem.bound.height)]
    text = painter.fontMetrics().height()
    large = (packing.boxes[:shown, 2:] * (geometry.across, geometry.up) > text / 2).all(axis=1)
    rooms = [(items[at], _clear_of(lines, rects[at], text)) for at in np.flatnonzero(large)]
    named = label_rectangles(painter, problem, rooms)
    _draw_corners(painter, geometry, packing)
    return named == shown


def _clear_of(lines: list[float], rect: QRectF, least: float) -> QRectF:
    """Give the taller part of a rectangle that a line cuts, if a name fits into that."""
    for y in lines:
        above, below = y - rect.top(), rect.bottom() - y
        if min(above, below) > 0 and max(above, below) > least:
            rect = (
                rect.adjusted(0, 0, 0, -below) if above > below else rect.adjusted(0, above, 0, 0)
            )
    return rect


def _shade_what_sticks_out(painter: QPainter, geometry: StripGeometry, packing: Packing) -> None:
    if packing.level is None:
        return
    boxes = packing.boxes[: packing.placed]
    for x, y, width, height in boxes[boxes[:, 1] + boxes[:, 3] > packing.level].tolist():
        low = max(y, packing.level)
        rect = geometry.rect(x, low, width, y + height - low)
        painter.fillRect(rect, hatching("upset"))


def _draw_corners(painter: QPainter, geometry: StripGeometry, packing: Packing) -> None:
    """Mark where the next rectangle lands, and the other corners where it would fit."""
    if packing.next_item is None:
        return
    colours, radius = theme(), painter.fontMetrics().height() * 0.3
    painter.setPen(pen(colours.ink, 1.5))
    painter.setBrush(QColor(colours.paper))
    for corner in packing.free_corners[1:]:
        painter.drawEllipse(geometry.point(*corner), radius, radius)
    painter.setBrush(QColor(colours.ink))
    painter.drawEllipse(
        geometry.point(*packing.corners[packing.next_item].tolist()), radius, radius
    )


def label_rectangles(
    painter: QPainter, problem: Rectangles, rects: Iterable[tuple[int, QRectF]]
) -> int:
    """Write the name, and under it the size, in each rectangle with room. Tell in how many."""
    font, window = painter.font(), QRectF(painter.window())
    bold, small = sized(font, bold=True), sized(font, TypeSize.SMALL)
    metrics, line = QFontMetricsF(bold), QFontMetricsF(font).height()
    roomy = [
        (item, rect)
        for item, rect in rects
        if rect.height() > 0.8 * line and rect.width() > 0.6 * line and rect.intersects(window)
    ]
    painter.setPen(QColor(theme().ink))
    named = 0
    for item, rect in roomy if len(roomy) <= _MAX_LABELS else ():
        name, size = problem.label(item), size_text(problem, item)
        if metrics.horizontalAdvance(name) > rect.width() - 2:
            if name.isdigit() or rect.width() < 2 * line:
                continue
            name = metrics.elidedText(name, Qt.TextElideMode.ElideRight, rect.width() - 2)
        if (
            rect.height() > 2.1 * line
            and QFontMetricsF(small).horizontalAdvance(size) < rect.width() - 2
        ):
            painter.setFont(small)
            painter.drawText(rect.translated(0, line / 2), CENTRE, size)
            rect = rect.translated(0, -line / 2)
        painter.setFont(bold)
        painter.drawText(rect, CENTRE | ONE_LINE, name)
        named += 1
    painter.setFont(font)
    return named


def draw_scale(painter: QPainter, geometry: StripGeometry, packing: Packing) -> None:
    """Write the height and the bound to the left of a strip, and its width below."""
    problem, colours, line = packing.problem, theme(), painter.fontMetrics().height()
    bound = geometry.point(0, problem.bound.height).y()
    figures = [(problem.bound.height, bound, colours.ink)]
    if packing.height not in (0, problem.bound.height):
        y = geometry.point(0, packing.height).y()
        apart = min(y, bound - 0.85 * line) if y < bound else max(y, bound + 0.85 * line)
        figures.append((packing.height, apart, colours.upset))
    for height, y, colour in figures:
        painter.setPen(QColor(colour))
        painter.drawText(
            QRectF(geometry.area.left() - 20.45 * line, y - line / 2, 20 * line, line),
            Qt.AlignmentFlag.AlignRight,
            number(problem.units.decode(height)),
        )
    painter.setPen(QColor(colours.muted))
    below = QRectF(geometry.area.left(), geometry.area.bottom() + 2, geometry.area.width(), line)
    painter.drawText(below, CENTRE | Qt.TextFlag.TextDontClip, f"width {number(problem.width)}")


def lay_out_queue(
    packing: Packing, geometry: StripGeometry, room: QRectF, gap: float
) -> list[tuple[int, QRectF]]:
    """Lay out the waiting rectangles in rows, at the strip's scale, for as many as fit."""
    rects: list[tuple[int, QRectF]] = []
    x, y, row = room.left(), room.top(), 0.0
    for item in np.asarray(packing.order)[packing.placed :].tolist():
        size = geometry.rect(0, 0, *packing.problem.sizes[item].tolist()).size()
        if x > room.left() and x + size.width() > room.right():
            x, y, row = room.left(), y + row + gap, 0.0
        if rects and y + size.height() > room.bottom():
            break
        rects.append((item, QRectF(QPointF(x, y), size)))
        x, row = x + size.width() + gap, max(row, size.height())
    return rects
