"""How firm each place is: an item-by-place heatmap of the resamples, with 95% intervals."""

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtWidgets import QComboBox

from lopviz.ui.charts.legend import Key
from lopviz.ui.ranking.model.view_model import Focus, RankingViewModel
from lopviz.ui.ranking.views.place_rows import PlaceRows
from lopviz.ui.widgets.painted_text import CENTRE, LEFT, RIGHT, abbreviate, draw_notice, draw_text
from lopviz.ui.widgets.scale import Scale
from lopviz.ui.widgets.text import wrapping_tooltip
from lopviz.ui.widgets.theme import pen, theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import ordinal, sentence

if TYPE_CHECKING:
    from lopviz.api.stability import Stability

RESAMPLES = (20, 100, 1_000, 10_000)
_KEYS = (
    Key("■", "dominated", "stronger: more often"),
    Key("▭", "ink", "95% of the replays"),
)
_SHADES = 32
_GAP = 4
_MAX_SHADED = 2_000
"""With more items, only the intervals are drawn."""


class StabilityChart(PlaceRows):
    """The chart of the places that luck could have given each item, in the order on show."""

    def __init__(self, model: RankingViewModel) -> None:
        self.stability: Stability | None = None
        self.notice = ""
        super().__init__(model)
        self._shades = np.zeros((0, 0), np.uint8)
        self.resamples = QComboBox(self)
        for count in RESAMPLES:
            self.resamples.addItem(f"{count:,} replays", count)
        self.resamples.setAccessibleName("Resamples")
        tip = "A replay draws the results afresh at random (a resample), and ranks them."
        self.resamples.setToolTip(wrapping_tooltip(tip))
        self.resamples.move(_GAP, 0)

    def show_estimate(self, stability: "Stability | None", notice: str = "") -> None:
        """Show an estimate, or the reason why there is none."""
        self.stability, self.notice = stability, notice
        self._shades = np.zeros((0, 0), np.uint8)
        if stability is not None and len(stability.places) <= _MAX_SHADED:
            shares = stability.shares()
            # A few places that are nearly sure must not leave all the others pale.
            scale = np.minimum(shares / np.quantile(shares[shares > 0], 0.97), 1)
            self._shades = np.ceil(scale * _SHADES).astype(np.uint8)
        self.update_legend()
        self.update()

    def viewport(self) -> QRectF:
        top = self.resamples.sizeHint().height() + self.fontMetrics().height() + 2
        return QRectF(self.rect()).adjusted(_GAP, top, -_GAP, -2)

    def update_legend(self) -> None:
        if (stability := self.stability) is None:
            self.legend.show_keys([])
            return
        notes = ["a replay redraws the results at random"]
        if unproven := stability.resamples - stability.proven:
            notes.append(f"{unproven:,} of {stability.resamples:,} without a proof")
        notes += ["with so few, this is rough"] * (stability.resamples < RESAMPLES[2])
        keys = _KEYS if self._shades.size else _KEYS[1:]
        self.legend.show_keys(
            keys, sentence("; ".join(filter(None, [*notes, self.places_in_view()])))
        )

    def draw(self, painter: QPainter) -> None:
        if self.stability is None:
            draw_notice(painter, self.viewport(), self.notice)
            return
        grid, port = self._grid(), self.viewport()
        heading = QRectF(grid.left(), port.top() - self.fontMetrics().height(), grid.width(), 0)
        heading.setBottom(port.top())
        painter.setFont(sized(self.font(), TypeSize.SMALL))
        draw_text(painter, heading, "1st", theme().muted, LEFT)
        draw_text(painter, heading, ordinal(self.model.problem.size), theme().muted, RIGHT)
        for place in self._marked_places(grid.width()):
            middle = grid.left() + (place - 0.5) * grid.width() / self.model.problem.size
            box = heading.translated(middle - heading.center().x(), 0)
            draw_text(painter, box, ordinal(place), theme().muted, CENTRE)
        heading.setRight(port.right())
        draw_text(painter, heading, "first", theme().muted, RIGHT)
        painter.setClipRect(port)
        self._draw_shades(painter, grid)
        painter.setFont(self.name_font())
        for position in self.named_positions():
            self._draw_row(painter, grid, position)

    def item_at(self, point: QPointF) -> Focus | None:
        position = None if self.stability is None else self.position_at(point)
        return None if position is None else (int(self.model.order[position]),)

    def describe(self, item: Focus) -> list[str]:
        assert self.stability is not None
        name = self.model.problem.names[item[0]]
        one = self.stability.places[self.model.problem.ids[item[0]]]
        span = " to ".join(map(ordinal, dict.fromkeys((one.low, one.high))))
        return [name, f"Estimate: {span} in 95% of the replays, and first in {one.first_text}."]

    def _grid(self) -> QRectF:
        shares = self.fontMetrics().horizontalAdvance("100%") + _GAP
        return self.viewport().adjusted(self.name_room(0.36), 0, -shares, 0)

    def _marked_places(self, width: float) -> list[int]:
        """List round places that have room for a label between the first and the last."""
        size = self.model.problem.size
        room = 1.8 * self.fontMetrics().horizontalAdvance(ordinal(size))
        ticks = Scale().ticks(1, max(size, 2), max(2, int(width / room)), True)
        return [int(at) for at in ticks if room <= (at - 0.5) / size * width <= width - room]

    def _draw_shades(self, painter: QPainter, grid: QRectF) -> None:
        seen = self.visible_positions()
        if not (self._shades.size and seen):
            return
        pixels = np.ascontiguousarray(self._shades[self.model.order[seen.start : seen.stop]])
        rows, size = pixels.shape
        image = QImage(pixels.data, size, rows, size, QImage.Format.Format_Indexed8)
        colour = theme().dominated
        image.setColorTable(
            [tint(colour, 0.8 * shade / _SHADES).rgb() for shade in range(_SHADES + 1)]
        )
        box = self.row_box(seen.start, grid.left(), grid.right())
        box.setHeight(rows * self.pitch())
        painter.drawImage(box, image)

    def _draw_row(self, painter: QPainter, grid: QRectF, position: int) -> None:
        assert self.stability is not None
        model, port, colours = self.model, self.viewport(), theme()
        item = int(model.order[position])
        name, step = model.problem.names[item], grid.width() / model.problem.size
        one = self.stability.places[model.problem.ids[item]]
        label = self.row_box(position, port.left(), grid.left())
        if item in model.focus:
            painter.fillRect(label, QColor(colours.marked))
        label.setRight(label.right() - _GAP)
        draw_text(painter, label, abbreviate(name, painter.font(), label.width()), align=RIGHT)
        if one.first:
            share = self.row_box(position, grid.right(), port.right())
            draw_text(painter, share, one.first_text, align=RIGHT)
        ends = (grid.left() + place * step for place in (one.low - 1, one.high))
        inset = 0.2 * self.pitch()
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(pen(colours.ink, 2 if item in model.focus else 1))
        painter.drawRect(self.row_box(position, *ends).adjusted(0, inset, 0, -inset))
