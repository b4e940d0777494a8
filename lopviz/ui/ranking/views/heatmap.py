"""The matrix of results with rows and columns in rank order. Upsets fall below the diagonal."""

import math
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QColor,
    QFontMetricsF,
    QImage,
    QPainter,
    QPainterPath,
    QPen,
    QPolygonF,
    QRegion,
)

from lopviz.problems.arrays import Bools
from lopviz.problems.games import Games
from lopviz.ui.charts.curves import Curves
from lopviz.ui.charts.legend import Key
from lopviz.ui.ranking.model import shading
from lopviz.ui.ranking.model.raster import Raster, Totals, band_size
from lopviz.ui.ranking.model.shading import NEGATIVE, NO_WIN, SHADES, UPSET, Pixels
from lopviz.ui.ranking.model.view_model import Focus, RankingViewModel
from lopviz.ui.ranking.views.canvas import RankingCanvas
from lopviz.ui.ranking.views.heatmap_labels import draw_labels
from lopviz.ui.ranking.views.heatmap_layout import HeatmapLayout, Labels, lay_out
from lopviz.ui.ranking.views.relaxation_overlay import RelaxationOverlay
from lopviz.ui.widgets.painted_text import CENTRE, ONE_LINE, longest_names
from lopviz.ui.widgets.theme import Theme, faded, pen, theme, tint
from lopviz.words import brief

_MAX_NUMBERED_CELLS = 900
_MAX_FRAMED_CELLS = 100
_LEAST_CELL, _LEAST_BAND, _LEAST_DETAILED = 2, 4, 6
"""In pixels: the cell of a pair, that of two bands, and one that has a grid and shows draws."""


class Cells(NamedTuple):
    """The cells in view: their totals and their pixels."""

    totals: Totals
    pixels: Pixels
    lower_halves: Pixels | None = None
    """The upsets within each band whose cell the diagonal cuts."""
    drew: Bools | None = None
    """The cells of pairs that have drawn, if cells are large enough to show that."""


class HeatmapView(RankingCanvas):
    """The view of the matrix, in which a cell is the weight of its row's item over its column's.

    Where cells would be too small, each holds the total of two bands of places. A `compact` view
    saves room: it writes no names upwards.
    """

    def __init__(self, model: RankingViewModel, *, compact: bool = False) -> None:
        super().__init__(model)
        self._overlay, self._compact = RelaxationOverlay(), compact
        self._cells: Cells | None = None
        self._layout: tuple[tuple[object, ...], HeatmapLayout] | None = None
        model.problem_changed.connect(self._on_problem_changed)
        model.part_changed.connect(self._take_arcs)
        model.order_changed.connect(self._shade_again)
        self.viewport_changed.connect(self._shade_again)
        self._on_problem_changed()

    def show_overlay(self, overlay: RelaxationOverlay) -> None:
        """Draw other marks over the matrix."""
        if overlay != self._overlay:
            self._overlay = overlay
            self._update_legend()
            self.update()

    def layout_now(self) -> HeatmapLayout:
        """Give the frame and the labels at this size and zoom."""
        widest = "✓ " * (self.model.node is not None) + self._widest
        state = self.size(), self.zoom, self.font(), widest, self.model.problem.size
        if self._layout is None or self._layout[0] != state:
            self._layout = state, lay_out(self, widest, not self._compact)
        return self._layout[1]

    def viewport(self) -> QRectF:
        return self.layout_now().port

    def max_zoom(self) -> float:
        return max(1.0, self.model.problem.size / 5)

    def cell(self, row: int, column: int) -> QRectF:
        """Give the rectangle at two positions."""
        corner, pitch = self.stretched().topLeft(), self._pitch()
        return QRectF(corner + QPointF(column * pitch.width(), row * pitch.height()), pitch)

    def cells(self) -> Cells:
        """Give the cells in view, of which there must be some."""
        if self._cells is None:
            self._cells = self._shade()
        return self._cells

    def draw(self, painter: QPainter) -> None:
        model = self.model
        if not model.problem.size:
            return
        cells = self.cells()
        painter.save()
        painter.setClipRect(self.viewport())
        self._draw_cells(painter, cells)
        self._draw_grid(painter, cells)
        if cells.drew is not None:
            self._draw_corners(painter, cells.totals, cells.drew)
            if not model.hurried and cells.pixels.size <= _MAX_NUMBERED_CELLS:
                self._write_in_cells(painter, cells)
        self._overlay.draw(painter, self.stretched(), model.order, model.positions)
        if model.undecided:
            first, last = model.undecided[0], model.undecided[-1]
            painter.setBrush(faded(theme().paper, 0.6))
            painter.setPen(pen(theme().ink, 1.5, Qt.PenStyle.DashLine))
            painter.drawRect(self.cell(first, first).united(self.cell(last, last)))
        self._draw_marks(painter)
        self._draw_focus(painter)
        painter.restore()
        draw_labels(painter, self, self.layout_now())

    def item_at(self, point: QPointF) -> Focus | None:
        model, port, picture, pitch = self.model, self.viewport(), self.stretched(), self._pitch()
        if not model.problem.size or point.x() >= port.right() or point.y() >= port.bottom():
            return None
        places = [(point.y() - picture.top()) / pitch.height()] * (point.y() >= port.top())
        places += [(point.x() - picture.left()) / pitch.width()] * (point.x() >= port.left())
        items = (int(model.order[min(int(place), len(model.order) - 1)]) for place in places)
        return tuple(dict.fromkeys(items)) or None

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.FontChange):
            self._shade_again()
        return super().event(event)

    def _on_problem_changed(self) -> None:
        self._take_arcs()
        names = longest_names(self.model.problem.names)
        self._widest = max(names, key=self.fontMetrics().horizontalAdvance, default="")
        self.reset_zoom()

    def _take_arcs(self) -> None:
        weights = self.model.problem.arcs.weights
        self._raster, self._cells = Raster(self.model.problem), None
        some = np.abs(weights[:: max(1, len(weights) // 50_000)])
        # A few huge weights should not leave all others pale.
        self._darkest = float(np.quantile(some, 0.98, method="higher")) if len(some) else 1.0
        self._plain = bool((weights == 1).all())

    def _pitch(self) -> QSizeF:
        return self.stretched().size() / max(self.model.problem.size, 1)

    def _shade_again(self) -> None:
        self._cells = None
        self._update_legend()

    def _shade(self) -> Cells:
        model, port, picture, pitch = self.model, self.viewport(), self.stretched(), self._pitch()
        side, size = min(pitch.width(), pitch.height()), model.problem.size
        step = 1 if side >= _LEAST_CELL else band_size(_LEAST_BAND / side)

        def span(hidden: float, length: float, each: float) -> range:
            first = min(max(0, int(hidden / each)), size - 1) // step * step
            return range(first, min(size, math.ceil((hidden + length) / each / step) * step), step)

        rows = span(port.top() - picture.top(), port.height(), pitch.height())
        columns = span(port.left() - picture.left(), port.width(), pitch.width())
        totals = self._raster.totals(model.order, model.positions, rows, columns, model.hurried)
        if step > 1:
            return Cells(totals, *shading.band_pixels(totals))
        met, drew = np.zeros((), np.bool_), None
        if side >= _LEAST_DETAILED:
            met, drew = self._raster.meetings(model.order, model.positions, rows, columns)
        pixels = shading.pair_pixels(totals, self._darkest, met)
        return Cells(totals, pixels, drew=drew)

    def _update_legend(self) -> None:
        model = self.model
        if not model.problem.size:
            self.legend.show_keys([])
        if not model.problem.size or not self.isVisible():
            return
        totals, pixels, _, drew = self.cells()
        detailed = drew is not None
        apart = np.array(totals.rows)[:, None] != np.array(totals.columns)
        unmet = "not played" if isinstance(model.problem.comparisons, Games) else "no result"
        keys = [
            (Key("■", "upset", "upset"), (totals.upsets > 0).any()),
            (Key("■", "agree", "agrees with the order"), (totals.agreeing > 0).any()),
            (Key("◢", "muted", "a draw"), drew is not None and drew.any()),
            (Key("■", "rule", "no win"), (pixels == NO_WIN).any()),
            (Key("□", "rule", unmet), detailed and (pixels[apart] == 0).any()),
            (Key("■", "ink", "negative"), ((pixels > NEGATIVE) & (pixels < NO_WIN)).any()),
            (Key("▯", "muted", "still to place"), bool(model.undecided)),
        ]
        note = "Each row’s wins over each column." * (model.node is None)
        if note and self.layout_now().labels is Labels.RULERS:
            note = "Rows beat columns. The rulers count places."
        if (step := totals.rows.step) > 1:
            source = ", from a sample" * totals.sampled
            note = f"Rows beat columns. A cell’s colour adds up {step:,} × {step:,} places{source}."
        self.legend.show_keys([key for key, shown in keys if shown] + self._overlay.keys(), note)

    def _draw_cells(self, painter: QPainter, cells: Cells) -> None:
        rows, columns = cells.totals.rows, cells.totals.columns
        first = self.cell(rows.start, columns.start)
        width, height = first.width() * rows.step, first.height() * rows.step
        data, table = np.ascontiguousarray(cells.pixels), _colour_table(theme())
        image = QImage(
            data.data, len(columns), len(rows), len(columns), QImage.Format.Format_Indexed8
        )
        image.setColorTable(table)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        size = QSizeF(width * len(columns), height * len(rows))
        painter.drawImage(QRectF(first.topLeft(), size), image)
        if cells.lower_halves is None:
            return
        half = QPolygonF([QPointF(0, 0), QPointF(0, height), QPointF(width, height)])
        start = max(rows.start, columns.start)
        corner = self.cell(start, start).topLeft()
        painter.setPen(Qt.PenStyle.NoPen)
        for index, shade in enumerate(cells.lower_halves.tolist()):
            painter.setBrush(QColor(table[shade]))
            painter.drawConvexPolygon(half.translated(corner + QPointF(width, height) * index))

    def _draw_grid(self, painter: QPainter, cells: Cells) -> None:
        port, picture, pitch, colours = self.viewport(), self.stretched(), self._pitch(), theme()
        if cells.drew is not None:
            ys = [round(picture.top() + row * pitch.height()) for row in cells.totals.rows]
            xs = [round(picture.left() + one * pitch.width()) for one in cells.totals.columns]
            painter.setPen(QPen(QColor(colours.paper), 0))
            painter.drawLines(
                [QLineF(port.left(), y, port.right(), y) for y in ys]
                + [QLineF(x, port.top(), x, port.bottom()) for x in xs]
            )
        painter.setPen(pen(colours.rule, 0))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(port.adjusted(0, 0, -1, -1))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if cells.totals.rows.step == 1:
            painter.setPen(pen(colours.muted, 0))
            painter.drawLine(picture.topLeft(), picture.bottomRight())

    def _draw_corners(self, painter: QPainter, totals: Totals, drew: Bools) -> None:
        first = self.cell(totals.rows.start, totals.columns.start)
        width, height = first.width(), first.height()
        side = min(0.5 * width, 0.5 * height, painter.fontMetrics().height())
        corner = np.array([[0, 0], [-side, 0], [0, -side], [0, 0]]) + first.bottomRight().toTuple()
        offsets = np.argwhere(drew)[:, None, ::-1] * (width, height)
        Curves(offsets + corner).fill(painter, QColor(theme().muted))

    def _write_in_cells(self, painter: QPainter, cells: Cells) -> None:
        """Write the weights where they fit, or where all are 1 who beat whom."""
        pitch, colours, totals = self._pitch(), theme(), cells.totals
        names, order, room = self.model.problem.names, self.model.order, pitch.width() - 3
        widest = f"{self._widest} beat {self._widest}" if self._plain else brief(self._darkest)
        painter.setFont(self.row_font(pitch.height() / 1.5, widest, room - 4))
        metrics = QFontMetricsF(painter.font())
        if metrics.horizontalAdvance(widest) > room or pitch.height() < self.tightest_row():
            return
        weights = totals.agreeing + totals.upsets
        first = self.cell(totals.rows.start, totals.columns.start)
        for row, column in np.argwhere(weights).tolist():
            winner, loser = order[totals.rows[row]], order[totals.columns[column]]
            text = f"{names[winner]} beat {names[loser]}"
            text = text if self._plain else brief(weights[row, column])
            if metrics.horizontalAdvance(text) < pitch.width():
                dark = (cells.pixels[row, column] - 1) % SHADES > 0.7 * SHADES
                painter.setPen(QColor(colours.paper if dark else colours.ink))
                box = first.translated(column * pitch.width(), row * pitch.height())
                painter.drawText(box, CENTRE | ONE_LINE, text)

    def _cross(self, item: int) -> tuple[QRectF, QRectF]:
        """Give an item's row and its column."""
        place, picture = int(self.model.positions[item]), self.stretched()
        own = self.cell(place, place)
        return (
            QRectF(picture.left(), own.top(), picture.width(), own.height()),
            QRectF(own.left(), picture.top(), own.width(), picture.height()),
        )

    def _cell_of(self, winner: int, loser: int) -> QRectF:
        return self.cell(int(self.model.positions[winner]), int(self.model.positions[loser]))

    def _draw_marks(self, painter: QPainter) -> None:
        """Frame the cells that a scene marks, or those of a cycle, and veil all others."""
        model = self.model
        cycle = model.cycle if model.focus == model.selected else ()
        pairs = *model.marks.arcs, *pairwise((*cycle, *cycle[:1]))
        boxes = [self._cell_of(*pair) for pair in pairs[:_MAX_FRAMED_CELLS]]
        boxes += [box for item in model.marks.lone for box in self._cross(item)]
        if model.marks:
            veiled = QRegion(self.viewport().toAlignedRect())
            for box in boxes:
                veiled -= QRegion(box.toAlignedRect())
            veil = QPainterPath()
            veil.addRegion(veiled)
            painter.fillPath(veil.simplified(), faded(theme().paper, 0.72))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for colour, width in ((theme().marked, 5), (theme().ink, 1)):
            painter.setPen(pen(colour, width))
            for box in boxes:
                painter.drawRect(box)

    def _draw_focus(self, painter: QPainter) -> None:
        """Frame the row and column of the items in focus, or the two cells of a pair."""
        model, colours = self.model, theme()
        painter.setBrush(Qt.BrushStyle.NoBrush)
        single = model.focus if len(model.focus) == 1 else ()
        thin = self._pitch().height() < _LEAST_DETAILED
        for items, colour in ((model.active[:1], colours.active), (single, colours.ink)):
            painter.setPen(pen(faded(colour, 0.5), 0) if thin else pen(colour, 1.5))
            for item in items:
                painter.drawRects(self._cross(item))
        if len(model.focus) == 2:
            painter.setPen(pen(colours.ink, 2))
            for pair in (model.focus, model.focus[::-1]):
                painter.drawRect(self._cell_of(*pair).adjusted(-1, -1, 1, 1))


@cache
def _colour_table(colours: Theme) -> list[int]:
    table = [QColor(colours.paper).rgb()] * 256
    for offset, colour in ((0, colours.agree), (UPSET, colours.upset), (NEGATIVE, colours.ink)):
        for shade in range(1, SHADES + 1):
            table[offset + shade] = tint(colour, shade / SHADES).rgb()
    table[NO_WIN] = tint(colours.rule, 0.4).rgb()
    return table
