"""The strip with its packing; on its page also the packing just tried, or the decoding."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from lopviz.ui.charts.legend import Key
from lopviz.ui.classroom.lab_view import LabView
from lopviz.ui.classroom.strip_packing.model import (
    Packing,
    StripPackingViewModel,
)
from lopviz.ui.classroom.strip_packing.narration import rectangle_tooltip
from lopviz.ui.classroom.strip_packing.painting import (
    ACTIVE,
    PLACED,
    REUSED,
    WASTE,
    StripGeometry,
    draw_by_role,
    draw_scale,
    draw_strip,
    label_rectangles,
    lay_out_queue,
)
from lopviz.ui.widgets.painted_text import CENTRE
from lopviz.ui.widgets.theme import theme
from lopviz.ui.widgets.type_scale import sized
from lopviz.words import number

_HEADROOM, _SLACK = 1.06, 1.45
"""The strip is drawn so much taller than it must be, and stays so until it is so much too tall."""
_THINNEST = 0.3
"""A strip that would fill less of its room than this, either way, is stretched."""


class RectangleView(LabView[StripPackingViewModel]):
    """A view of the packings' rectangles, which can be pointed at and selected."""

    def place_under(self, point: QPointF) -> tuple[Packing, int] | None:
        """Give the packing and the place in its order of the rectangle at a point."""
        raise NotImplementedError

    def item_at(self, point: QPointF) -> int | None:
        found = self.place_under(point)
        return int(found[0].order[found[1]]) if found else None

    def tooltip_at(self, point: QPointF) -> list[str]:
        found = self.place_under(point)
        return rectangle_tooltip(*found) if found else []

    def click(self, point: QPointF) -> None:
        self.selection.select(self.item_at(point))


class PackingView(RectangleView):
    """The strip with its packing, or two strips, or the strip and the rectangles that wait."""

    def __init__(self, model: StripPackingViewModel) -> None:
        super().__init__(model)
        self.setAccessibleName("The packing")
        self._peers: Sequence[PackingView] = ()
        self._ceiling = 0.0

    @staticmethod
    def share_scale(views: Sequence["PackingView"]) -> None:
        """Draw views that stand side by side to one scale."""
        for view in views:
            view._peers = [other for other in views if other is not view]

    def show_problem(self, edited: bool) -> None:
        self._ceiling = 0.0
        super().show_problem(edited)

    def show_solution(self) -> None:
        if self.model.packings:
            self._choose_ceiling()
            self.setAccessibleDescription(
                "; ".join(packing.title for packing in self.model.packings)
            )
            self._write_legend()
        super().show_solution()

    def _choose_ceiling(self) -> None:
        """Make room for the highest packing, here or in a peer, and give them all that scale."""
        views = [self, *(peer for peer in self._peers if not peer.isHidden())]
        needed = max(packing.drawn_height for view in views for packing in view.model.packings)
        fits = needed <= self._ceiling <= needed * _SLACK
        ceiling = self._ceiling if fits else needed * _HEADROOM
        for view in views:
            if view._ceiling != ceiling:
                view._ceiling = ceiling
                view.update()

    def _write_legend(self) -> None:
        last = self.model.packings[-1]
        bound = number(self.model.problem.units.decode(self.model.problem.bound.height))
        level = number(self.model.problem.units.decode(last.level or 0))
        waits, two = last.next_item is not None, len(self.model.packings) > 1
        wasteful = two or self.model.problem.area < self.model.problem.strip * last.height
        moved, stopped = bool(last.moved_items), last.placed < len(last.order)
        above = last.level is not None and any(
            one.height > last.level for one in self.model.packings
        )
        keys = (
            (True, Key("━", "upset", "height")),
            (True, Key("╍", "ink", f"no packing is below {bound}")),
            (wasteful and not last.decoding, Key("■", "split", "wasted space", WASTE)),
            (two or last.level is not None or moved, Key("■", "active", "moved", ACTIVE, moved)),
            (last.level is not None, Key("▨", "upset", f"area above {level}", PLACED, above)),
            (two, Key("■", "muted", "stays where it was", REUSED, last.reused > 0)),
            (two, Key("⬚", "muted", "not worth placing", on_show=stopped)),
            (waits, Key("■", "active", "next", ACTIVE)),
            (waits, Key("●", "ink", "lands here: lowest, then leftmost")),
            (bool(last.free_corners), Key("○", "ink", "would also fit")),
        )
        self.legend.show_keys([key for wanted, key in keys if wanted], self.legend.note)

    def _rooms(self) -> list[QRectF]:
        """Share the view out between the strips, side by side or stacked as suits them."""
        area, line = self.stretched(), self.fontMetrics().height()
        # An odd count of units shows all the decimals that a height can have.
        figure = number(self.model.problem.units.decode(math.ceil(self._ceiling) | 1))
        left = self.fontMetrics().horizontalAdvance(figure) + line
        margins = (left, 1.5 * line if self._titled() else line / 2, -line / 2, -1.3 * line)
        if len(self.model.packings) == 1 and not self.model.packings[0].decoding:
            return [area.adjusted(*margins)]
        width, height = area.width(), area.height()
        wide = self.model.problem.strip / self._ceiling > 1.2 * width / max(height, 1)
        shift = QPointF(0, height / 2) if wide else QPointF(width / 2, 0)
        first = QRectF(area.topLeft(), area.bottomRight() - shift).adjusted(*margins)
        return [first, first.translated(shift)]

    def _titled(self) -> bool:
        return len(self.model.packings) > 1 or self.model.packings[0].decoding

    def _geometry(self, room: QRectF) -> StripGeometry:
        most_across = max(room.width(), 1) / self.model.problem.strip
        most_up = max(room.height(), 1) / self._ceiling
        scale = min(most_across, most_up)
        across, up = max(scale, most_across * _THINNEST), max(scale, most_up * _THINNEST)
        area = QRectF(0, 0, self.model.problem.strip * across, self._ceiling * up)
        area.moveCenter(room.center())
        area.moveBottom(room.bottom())
        return StripGeometry(area, across, up)

    def strips(self) -> list[tuple[Packing, StripGeometry]]:
        """Tell where each packing's strip is."""
        rooms = self._rooms() if self.model.packings else []
        return [
            (packing, self._geometry(room))
            for packing, room in zip(self.model.packings, rooms, strict=False)
        ]

    def draw(self, painter: QPainter) -> None:
        named, to_scale = True, True
        for packing, geometry in self.strips():
            named &= draw_strip(painter, geometry, packing, self.selection.marked)
            to_scale &= geometry.across == geometry.up
            draw_scale(painter, geometry, packing)
            if self._titled():
                self._draw_title(painter, geometry.area, packing.title, packing.colour)
            if packing.decoding:
                self._draw_queue(painter, packing, geometry)
        notes = ["Width and height have different scales."] * (not to_scale)
        notes += ["Zoom in for more names."] * (not named and self.zoom < self.max_zoom())
        self.legend.show_keys(self.legend.keys, " ".join(notes))

    def _draw_title(self, painter: QPainter, over: QRectF, text: str, colour: str) -> None:
        line = self.fontMetrics().height()
        painter.setFont(sized(self.font(), bold=True))
        painter.setPen(QColor(getattr(theme(), colour)))
        row = QRectF(over.left(), over.top() - 1.4 * line, over.width(), line)
        painter.drawText(row, CENTRE | Qt.TextFlag.TextDontClip, text)
        painter.setFont(self.font())

    def _draw_queue(self, painter: QPainter, packing: Packing, geometry: StripGeometry) -> None:
        room, waiting = self._rooms()[1], len(packing.order) - packing.placed
        if room.top() < geometry.area.top() < room.bottom():
            room.setTop(geometry.area.top())
        queue = lay_out_queue(packing, geometry, room, self.fontMetrics().height() / 2)
        by_role = defaultdict(list)
        for place, (item, rect) in enumerate(queue, packing.placed):
            by_role[packing.role(place, item, self.selection.marked)].append(rect)
        draw_by_role(painter, by_role)
        label_rectangles(painter, packing.problem, queue)
        shown = f"the next {len(queue):,} of " if len(queue) < waiting else ""
        self._draw_title(painter, room, f"Waiting: {shown}{waiting:,}", "muted")

    def max_zoom(self) -> float:
        return (
            1.0 if self.model.problem is None else max(1.0, math.sqrt(self.model.problem.size) / 2)
        )

    def place_under(self, point: QPointF) -> tuple[Packing, int] | None:
        for packing, geometry in self.strips():
            x = (point.x() - geometry.area.left()) / geometry.across
            y = (geometry.area.bottom() - point.y()) / geometry.up
            left, low, width, height = packing.boxes[: packing.placed + packing.skipped].T
            inside = (left <= x) & (x < left + width) & (low <= y) & (y < low + height)
            if inside.any():
                return packing, int(np.argmax(inside))
        return None
