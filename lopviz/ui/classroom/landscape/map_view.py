"""Every order as a point, in the bowl of its basin, with the search's path on top."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import QEasingCurve, QLineF, QPointF, QRectF, Qt, QTimer, QVariantAnimation
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPaintEngine, QPainter, QPainterPath, QPen

from lopviz.analysis.basin_layout import BasinOutline
from lopviz.analysis.landscape import Landscape
from lopviz.problems.arrays import Floats
from lopviz.solvers.ordering.tracking import RECENT_MOVES
from lopviz.ui.charts.legend import Key
from lopviz.ui.classroom.landscape.map_model import BOLD_MOVES, BasinMap, MapViewModel
from lopviz.ui.classroom.landscape.plot import OrderPlot, lines_of, points_of
from lopviz.ui.widgets.painted_text import CENTRE
from lopviz.ui.widgets.theme import faded, line_weight, pen, theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import number

_ANIMATION_MILLISECONDS = 1100
_REST_MILLISECONDS = 150
_MANY_POINTS = 200
"""From this many points on, marks are lighter and smaller."""
_FEW_POINTS = 24
"""More points than this are named only in a zoomed view."""


class MapView(OrderPlot[MapViewModel]):
    """The map. Its basins are kept as an image, so a step costs only the lines that it changes."""

    margin_lines, lines_per_tick = 3.6, 1.7

    def __init__(self, model: MapViewModel) -> None:
        super().__init__(model)
        self._before: BasinMap | None = None
        self._cache: tuple[tuple[object, ...], QImage] | None = None
        self._drafted = False
        self._rest_timer = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._rest_timer.timeout.connect(self._redraw_draft)
        self._animation = QVariantAnimation(
            self, startValue=0.0, endValue=1.0, duration=_ANIMATION_MILLISECONDS
        )
        self._animation.setEasingCurve(QEasingCurve.Type.InOutCubic)
        self._animation.valueChanged.connect(lambda _: self.update())
        self._animation.finished.connect(self.update)
        model.problem_changed.connect(self._animation.stop)
        model.neighbourhood_changed.connect(self._animate)

    @property
    def animating(self) -> bool:
        """Whether the points are on their way to the basins of another neighbourhood."""
        return self._animation.state() == QVariantAnimation.State.Running

    def _animate(self, before: BasinMap) -> None:
        self._animation.stop()
        if self.isVisible():
            self._before = before
            self._animation.start()

    def show_legend(self) -> None:
        model, notes = self.model, []
        land, moved = model.land, len(model.path) > 1
        # Keys that came and went with each step would make the view jump, so they go by run.
        keys = (
            (True, Key("◆", "best", "best order")),
            ((land.is_optimum & ~land.is_best).any(), Key("◆", "upset", "trap: no move helps")),
            (
                model.basin_map.vanished.any(),
                Key("✕", "ink", "a trap only when swapping neighbours"),
            ),
            (True, Key("●", "muted", "must end in its bowl")),
            ((land.ends.sum(axis=1) > 1).any(), Key("○", "muted", "can end in another")),
            (True, Key("━", "active", "the search")),
            (moved and model.workings, Key("╌", "active", "move tried")),
            (moved and not model.climbing, Key("┄", "active", "more than one move")),
            (True, Key("━", "agree", "move that helps")),
            (True, Key("─", "muted", "other move")),
            (bool(model.crossings()), Key("╍", "ink", "best move, not made")),
        )
        if not model.all_joins:
            notes.append(f"Of {number(len(land.joins))} lines, only the best moves are drawn.")
        if not model.climbing or (model.path and model.path[0].step):
            notes.append(f"The search's last {model.moves} moves are drawn.")
        self.legend.show_keys([key for wanted, key in keys if wanted], " ".join(notes))

    def max_zoom(self) -> float:
        return 12.0

    def viewport(self) -> QRectF:
        return QRectF(self.rect()).adjusted(self.cost_axis_width(), 0, -4, 0)

    def plot_area(self) -> QRectF:
        return self.stretched().adjusted(0, self.line * 0.9, 0, -self.line * 2.7)

    def draw(self, painter: QPainter) -> None:
        if self.model.problem is None:
            return
        pixels = self.pixels()
        on_screen = painter.paintEngine().type() == QPaintEngine.Type.Raster
        if self.animating and on_screen:
            pixels = self._draw_transition(painter, self.model.basin_map)
        elif on_screen and not painter.transform().isScaling():
            painter.drawImage(0, 0, self._image(self.model.basin_map))
        else:
            self._draw_basins(painter, self.model.basin_map, self.model.all_joins)
        painter.setClipRect(self.viewport())
        self._draw_search(painter, self.model.basin_map, pixels)

    def _draw_axis(self, painter: QPainter) -> None:
        self.draw_cost_axis(painter)
        painter.setClipRect(self.viewport())

    def _draw_basins(self, painter: QPainter, basin_map: BasinMap, joins: bool) -> None:
        self._draw_axis(painter)
        parts = _BasinPainter(painter, self, basin_map, self.pixels())
        parts.draw_bowls()
        if joins:
            parts.draw_joins()
        parts.draw_descents()
        parts.draw_points()
        parts.draw_names()

    def _image(self, basin_map: BasinMap) -> QImage:
        ratio = self.devicePixelRatioF()
        looks = (theme(), line_weight(), self.font(), ratio, self.size(), self.plot_area())
        key = (basin_map, self.model.all_joins, *looks)
        if self._cache is None or self._cache[0] != key:
            # While a zoom or a drag goes on, thousands of joins wait for it to end.
            moved = self._cache is not None and self._cache[0][:-2] == key[:-2]
            self._drafted = (
                moved and self._rest_timer.isActive() and len(basin_map.land) > _MANY_POINTS
            )
            image = QImage(self.size() * ratio, QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(ratio)
            image.setDotsPerMeterX(round(self.logicalDpiX() / 0.0254))
            image.setDotsPerMeterY(round(self.logicalDpiY() / 0.0254))
            image.fill(QColor(theme().paper))
            with QPainter(image) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setFont(self.font())
                self._draw_basins(painter, basin_map, self.model.all_joins and not self._drafted)
            self._cache = key, image
            self._rest_timer.start()
        return self._cache[1]

    def _redraw_draft(self) -> None:
        if self._drafted:
            self._cache = None
            self.update()

    def _draw_transition(self, painter: QPainter, basin_map: BasinMap) -> Floats:
        """Draw the points between their old and new basins, and ring the optima that change."""
        assert self._before is not None
        before, share = self._before, float(self._animation.currentValue())
        pixels = self.pixels(before.places + share * (basin_map.places - before.places))
        self._draw_axis(painter)
        for one, opacity in ((before, 1 - share), (basin_map, share)):
            painter.setOpacity(opacity)
            _BasinPainter(painter, self, one, pixels).draw_bowls()
        painter.setOpacity(1)
        _BasinPainter(painter, self, before if share < 0.5 else basin_map, pixels).draw_points()
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(pen(faded(theme().ink, 1.2 - share), 2))
        radius = self.line * (0.6 + share)
        for spot in points_of(pixels[before.land.is_optimum != basin_map.land.is_optimum]):
            painter.drawEllipse(spot, radius, radius)
        return pixels

    def _draw_search(self, painter: QPainter, basin_map: BasinMap, pixels: Floats) -> None:
        land, colours = basin_map.land, theme()
        walked = [land.point_of(visit.order) for visit in self.model.path]
        spots = points_of(pixels[walked])
        centre = (
            self.selection.hovered
            if self.selection.hovered is not None
            else walked[-1]
            if walked
            else None
        )
        if centre is not None:
            self._draw_neighbours(painter, land, pixels, centre)
        painter.setPen(pen(colours.ink, 2, Qt.PenStyle.DashLine))
        for source, _ in self.model.crossings():
            painter.drawLine(*points_of(pixels[[source, land.steepest[source]]]))
        for index, (one, other) in enumerate(pairwise(walked)):
            age = max(len(walked) - 2 - index - BOLD_MOVES, 0) / (RECENT_MOVES - BOLD_MOVES)
            move = QLineF(spots[index], spots[index + 1])
            self.draw_move(
                painter, move, 0.15 + 0.85 * (1 - age) ** 3, other not in land.neighbours[one]
            )
        if spots and self.model.tried is not None:
            target = QPointF(*pixels[land.point_of(self.model.tried)])
            painter.setPen(pen(colours.active, 1.6, Qt.PenStyle.DashLine))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawLine(spots[-1], target)
            painter.drawEllipse(target, self.line * 0.45, self.line * 0.45)
        if (
            self.model.best_visit is not None
            and land.point_of(self.model.best_visit.order) not in walked[-1:]
        ):
            spot = QPointF(*pixels[land.point_of(self.model.best_visit.order)])
            self.draw_ring(painter, spot, colours.best, self.line * 0.62)
            self.draw_tag(painter, spot, "best so far", colours.best, colours.paper)
        if spots:
            self.draw_ring(painter, spots[-1], colours.active, self.line * 0.62)
            if label := basin_map.labels[walked[-1]]:
                self.draw_tag(painter, spots[-1], label, colours.active, colours.paper)
        if self.selection.hovered is not None:
            spot = QPointF(*pixels[self.selection.hovered])
            self.draw_ring(painter, spot, colours.ink, self.line * 0.55)
            self.draw_tag(
                painter, spot, basin_map.labels[self.selection.hovered], colours.marked, colours.ink
            )

    def _draw_neighbours(
        self, painter: QPainter, land: Landscape, pixels: Floats, point: int
    ) -> None:
        cheaper, radius = (
            land.cheaper(point),
            self.line * (0.45 if len(land) < _MANY_POINTS else 0.3),
        )
        painter.setBrush(Qt.BrushStyle.NoBrush)
        others = np.setdiff1d(land.neighbours[point], cheaper)
        for ends, colour, width in (
            (others, faded(theme().ink, 0.55), 1.0),
            (cheaper, faded(theme().agree, 0.9), 1.6),
        ):
            painter.setPen(pen(colour, width))
            # Lines stop at a ring, so that a hollow point still looks hollow.
            ways = pixels[ends] - pixels[point]
            ways *= radius / np.maximum(np.hypot(*ways.T), radius)[:, None]
            painter.drawLines(lines_of(pixels[point] + ways, pixels[ends] - ways))
            for spot in points_of(pixels[ends[~land.is_optimum[ends]]]):
                painter.drawEllipse(spot, radius, radius)


class _BasinPainter:
    """The painter of all that a search does not change, with the points at `pixels`."""

    def __init__(
        self, painter: QPainter, plot: MapView, basin_map: BasinMap, pixels: Floats
    ) -> None:
        self._painter, self._plot, self._map = painter, plot, basin_map
        self._land, self._pixels, self._line = basin_map.land, pixels, plot.line
        gaps = basin_map.layout.gaps * plot.plot_area().width()
        usual = np.clip(np.quantile(gaps, 0.2) * 0.36, self._line * 0.13, self._line * 0.34)
        self._radius, self._gaps = float(usual), gaps
        alone = np.array([len(plateau) == 1 for plateau in basin_map.land.plateaus])
        room = np.where(alone[basin_map.land.basins], np.inf, gaps)
        self._large = np.clip(room * 0.5, self._radius, self._line * 0.46)

    def draw_bowls(self) -> None:
        """Tint each basin."""
        for basin, bowl in enumerate(self._map.layout.bowls):
            colour = self._colour(basin)
            self._painter.setPen(pen(tint(colour, 0.5), 1.2))
            self._painter.setBrush(faded(colour, 0.1))
            self._painter.drawPath(self._outline(bowl))

    def draw_joins(self) -> None:
        """Join all neighbours, the more faintly the more they are."""
        joins = self._land.joins
        strength = min(0.45, 7 / max(len(joins), 1) ** 0.64)
        # Thousands of lines are quick only as hairlines, whatever the line weight.
        self._painter.setPen(QPen(faded(theme().muted, strength), 0))
        self._painter.drawLines(lines_of(*self._pixels[joins.T]))

    def draw_descents(self) -> None:
        """Draw the steepest move from each point, and the level joins of the plateaus."""
        land, pixels = self._land, self._pixels
        level = land.joins[land.is_optimum[land.joins].all(axis=1)]
        for basin in range(len(land.plateaus)):
            colour, points = self._colour(basin), np.flatnonzero(land.basins == basin)
            self._painter.setPen(pen(faded(colour, 0.5 if len(land) < _MANY_POINTS else 0.2), 0))
            self._painter.drawLines(lines_of(pixels[points], pixels[land.steepest[points]]))
            floor = pixels[list(land.plateaus[basin])]
            if np.any(land.basins[level[:, 0]] == basin):
                self._painter.setPen(pen(colour, 2.5))
                self._painter.drawLine(QPointF(*floor.min(axis=0)), QPointF(*floor.max(axis=0)))

    def draw_points(self) -> None:
        """Draw every order, hollow where a descent can leave its basin."""
        land, painter, radius = self._land, self._painter, self._radius
        bound, spots = land.ends.sum(axis=1) == 1, points_of(self._pixels)
        for basin in range(len(land.plateaus)):
            colour, own = self._colour(basin), (land.basins == basin) & ~land.is_optimum
            ink = tint(colour, 1 if len(land) < _MANY_POINTS else 0.72)
            painter.setPen(pen(ink, 1 if radius > self._line / 4 else 0.8))
            for fill, chosen in ((QColor(theme().paper), own & ~bound), (ink, own & bound)):
                painter.setBrush(fill)
                for point in np.flatnonzero(chosen).tolist():
                    painter.drawEllipse(spots[point], radius, radius)
        for point in np.flatnonzero(land.is_optimum).tolist():
            self._diamond(spots[point], self._large[point] * 1.3, land.basins[point])
        for point in np.flatnonzero(self._map.vanished).tolist():
            self._cross(spots[point], max(radius * 1.2, self._line * 0.3))

    def draw_names(self) -> None:
        """Write each order that has room, and under each bowl how many orders it holds."""
        land, painter, line = self._land, self._painter, self._line
        painter.setFont(font := sized(self._plot.font(), TypeSize.SMALL))
        metrics, labels = QFontMetricsF(font), self._map.labels
        width, area = metrics.horizontalAdvance(labels[0]) * 1.12, self._plot.plot_area()
        painter.setPen(QColor(theme().ink))
        wanted = len(land) <= _FEW_POINTS or self._plot.zoom > 1
        if wanted and np.quantile(self._gaps, 0.1) >= width and self._row_pitch() >= line * 1.7:
            for point in np.flatnonzero(~land.is_optimum & (self._gaps >= width)).tolist():
                self._write(self._pixels[point], line * 0.5, labels[point])
        for basin, bowl in enumerate(self._map.layout.bowls):
            floor, room = land.plateaus[basin], bowl.room * area.width()
            under = np.array([area.left() + bowl.middle * area.width(), self._pixels[floor[0], 1]])
            painter.setPen(QColor(self._colour(basin)))
            size, drop = int((land.basins == basin).sum()), line * 0.75
            if (room if len(floor) == 1 else self._gaps[floor[0]]) >= width:
                for point in floor:
                    self._write(self._pixels[point], drop, labels[point])
                drop += metrics.height()
            for text in (f"{size} order{'s' * (size > 1)}", str(size)):
                if metrics.horizontalAdvance(text) * 1.1 <= room:
                    self._write(under, drop, text)
                    break
        painter.setFont(self._plot.font())

    def _colour(self, basin: int) -> str:
        """Tell by a colour whether a basin leads to the best or to a trap."""
        return theme().best if self._land.is_best[self._land.plateaus[basin][0]] else theme().upset

    def _row_pitch(self) -> float:
        rows = np.unique(self._map.layout.rows, return_index=True)[1]
        return float(-np.diff(self._pixels[rows, 1]).max(initial=-1e9))

    def _write(self, spot: Floats, drop: float, text: str) -> None:
        box = QRectF(spot[0] - 200, spot[1] + drop, 400, self._line * TypeSize.SMALL.value)
        self._painter.drawText(box, CENTRE | Qt.TextFlag.TextDontClip, text)

    def _outline(self, bowl: BasinOutline) -> QPainterPath:
        left, right = (
            points_of(self._plot.pixels(np.column_stack([bowl.middle + half, bowl.heights])))
            for half in (-bowl.half_widths, bowl.half_widths)
        )
        # The floor goes on in the direction of the walls, to pass under the lowest points.
        wall, half = left[0] - left[1], (right[0].x() - left[0].x()) / 2
        depth, rim = self._line * 0.9, QPointF(0, -self._line * 0.6)
        inward = min(wall.x() / wall.y() * depth, half * 0.8) if wall.y() else 0.0
        outline = QPainterPath(left[-1] + rim)
        for spot in reversed(left):
            outline.lineTo(spot)
        outline.cubicTo(
            left[0] + QPointF(inward, depth), right[0] + QPointF(-inward, depth), right[0]
        )
        for spot in (*right, right[-1] + rim):
            outline.lineTo(spot)
        return outline

    def _diamond(self, spot: QPointF, size: float, basin: int) -> None:
        self._painter.setPen(pen(theme().paper, 0.8 if size > self._line / 3 else 0.3))
        self._painter.setBrush(QColor(self._colour(basin)))
        corners = ((0, -size), (size, 0), (0, size), (-size, 0))
        self._painter.drawPolygon([spot + QPointF(x, y) for x, y in corners])

    def _cross(self, spot: QPointF, size: float) -> None:
        for colour, width in ((theme().paper, 4.5), (theme().ink, 2)):
            self._painter.setPen(pen(colour, width))
            for arm in (QPointF(size, size), QPointF(size, -size)):
                self._painter.drawLine(spot - arm, spot + arm)
