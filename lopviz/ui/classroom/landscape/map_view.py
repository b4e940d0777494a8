"""Every order as a point, in the bowl of its basin, with the search's path on top."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import QEasingCurve, QLineF, QPointF, QRectF, Qt, QVariantAnimation
from PySide6.QtGui import QColor, QImage, QPaintEngine, QPainter

from lopviz.analysis.landscape import Landscape
from lopviz.analysis.valleys import Valleys
from lopviz.problems.arrays import Floats, Ints
from lopviz.solvers.ordering.tracking import RECENT_MOVES
from lopviz.ui.classroom.landscape.plot import OrderPlot, lines_of, points_of, tick_text
from lopviz.ui.classroom.landscape.terrain import Terrain, TerrainPainter
from lopviz.ui.classroom.landscape.words import letters_of, point_lines
from lopviz.ui.legend import Key
from lopviz.ui.scales import Scale
from lopviz.ui.theme import faded, line_weight, pen, theme
from lopviz.words import number

_GLIDE_MILLISECONDS = 1100


class MapView(OrderPlot):
    """The terrain is kept as an image, so that a step costs only the few lines that it changes."""

    def __init__(self) -> None:
        super().__init__()
        self.terrain: Terrain | None = None
        self.all_joins = True
        self.tried: Ints | None = None
        """The order that the last step weighed and did not move to."""
        self._before: Terrain | None = None
        self._kept: tuple[object, QImage] | None = None
        self._glide = QVariantAnimation(
            self, startValue=0.0, endValue=1.0, duration=_GLIDE_MILLISECONDS
        )
        self._glide.setEasingCurve(QEasingCurve.Type.InOutCubic)
        self._glide.valueChanged.connect(lambda _: self.update())
        self._glide.finished.connect(self.update)

    @property
    def gliding(self) -> bool:
        """Whether the points are on their way to the basins of another neighbourhood."""
        return self._glide.state() == QVariantAnimation.State.Running

    def show_landscape(self, land: Landscape, smallest: Landscape) -> None:
        """Show a landscape, and mark the local optima that only `smallest` has."""
        before, letters = self.terrain, letters_of(land.problem.names)
        labels = ["".join(letters[item] for item in order) for order in land.orders.tolist()]
        vanished = smallest.is_optimum & ~land.is_optimum
        self.terrain = terrain = Terrain(land, Valleys.of(land), vanished, labels)
        self.places, self.rows = terrain.places, terrain.valleys.rows
        self._glide.stop()
        if before is None or before.land.problem is not land.problem:
            self.pointed, self.path, self.tried = None, (), None
            self.reset_zoom()
        elif self.isVisible():
            self._before = before
            self._glide.start()
        self.update()

    def explain_marks(self, solver: str) -> None:
        """Write the legend."""
        assert self.terrain is not None
        land, notes = self.terrain.land, []
        keys = [Key("◆", "best", "best"), Key("◆", "upset", "trap")]
        keys += [Key("✕", "ink", "a trap for smaller moves")] * bool(self.terrain.vanished.any())
        keys += [
            Key("●", "muted", "descents stay in the basin"),
            Key("○", "muted", "can leave it"),
            Key("━", "active", "path"),
            Key("━", "agree", "to a cheaper neighbour"),
            Key("─", "ink", "to another"),
        ]
        if solver != "hill-climbing" and land.neighbourhood != "insert":
            notes.append(f"{solver} inserts, so its dotted moves follow no join.")
        if not self.all_joins:
            notes.append(f"Of {number(len(land.joins))} joins, only the steepest are drawn.")
        if self.path and self.path[0].step:
            notes.append(f"The path is the last {RECENT_MOVES} moves.")
        self.legend.explain(keys, " ".join(notes))

    def order_at(self, point: int) -> Ints:
        assert self.terrain is not None
        return self.terrain.land.orders[point]

    def home(self) -> int:
        return self.terrain.land.point_of(self.path[-1].order) if self.terrain and self.path else 0

    def point_at_next_optimum(self) -> None:
        """Go through the local optima, the cheapest first."""
        assert self.terrain is not None
        optima = [point for plateau in self.terrain.land.plateaus for point in plateau]
        index = optima.index(self.pointed) + 1 if self.pointed in optima else 0
        self.reveal(optima[index % len(optima)])

    def explain(self, point: QPointF) -> list[str]:
        near = self.point_near(point)
        return [] if near is None or not self.terrain else point_lines(self.terrain.land, near)

    def max_zoom(self) -> float:
        return 12.0

    def viewport(self) -> QRectF:
        widths = (self.fontMetrics().horizontalAdvance(tick_text(cost)) for cost in self._ticks(8))
        return QRectF(self.rect()).adjusted(self.line * 1.7 + max(widths, default=0), 0, -4, 0)

    def frame(self) -> QRectF:
        return self.stretched().adjusted(0, self.line * 0.9, 0, -self.line * 2.7)

    def draw(self, painter: QPainter) -> None:
        if self.terrain is None:
            return
        pixels = self.pixels()
        on_screen = painter.paintEngine().type() == QPaintEngine.Type.Raster
        if self.gliding and on_screen:
            pixels = self._draw_gliding(painter, self.terrain)
        elif on_screen and not painter.transform().isScaling():
            painter.drawImage(0, 0, self._image(self.terrain))
        else:
            self._draw_terrain(painter, self.terrain)
        painter.setClipRect(self.viewport())
        self._draw_search(painter, self.terrain, pixels)

    def _ticks(self, count: int) -> list[float]:
        if self.terrain is None:
            return []
        land = self.terrain.land
        low, high = land.costs.min(), land.costs.max()
        return Scale().ticks(low, high, count, land.problem.units.scale == 1) or [low]

    def _draw_axis(self, painter: QPainter, land: Landscape) -> None:
        low, span = land.costs.min(), np.ptp(land.costs) or 1
        ticks = self._ticks(max(2, int(self.frame().height() / (self.line * 1.7))))
        title = "upsets" if land.problem.counts_upsets else "upset weight"
        self.draw_cost_axis(painter, title, [((cost - low) / span, cost) for cost in ticks])
        painter.setClipRect(self.viewport())

    def _draw_terrain(self, painter: QPainter, terrain: Terrain) -> None:
        self._draw_axis(painter, terrain.land)
        parts = TerrainPainter(painter, self, terrain, self.pixels())
        parts.bowls()
        if self.all_joins:
            parts.joins()
        parts.descents()
        parts.points()
        parts.names()

    def _image(self, terrain: Terrain) -> QImage:
        ratio = self.devicePixelRatioF()
        looks = (theme(), line_weight(), self.font(), ratio, self.size(), self.frame())
        key = (terrain, self.all_joins, *looks)
        if self._kept is None or self._kept[0] != key:
            image = QImage(self.size() * ratio, QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(ratio)
            image.setDotsPerMeterX(round(self.logicalDpiX() / 0.0254))
            image.setDotsPerMeterY(round(self.logicalDpiY() / 0.0254))
            image.fill(QColor(theme().paper))
            with QPainter(image) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setFont(self.font())
                self._draw_terrain(painter, terrain)
            self._kept = key, image
        return self._kept[1]

    def _draw_gliding(self, painter: QPainter, terrain: Terrain) -> Floats:
        """Draw the points between their old and new basins, and ring the optima that change."""
        assert self._before is not None
        before, share = self._before, float(self._glide.currentValue())
        pixels = self.pixels(before.places + share * (terrain.places - before.places))
        self._draw_axis(painter, terrain.land)
        for one, opacity in ((before, 1 - share), (terrain, share)):
            painter.setOpacity(opacity)
            TerrainPainter(painter, self, one, pixels).bowls()
        painter.setOpacity(1)
        TerrainPainter(painter, self, before if share < 0.5 else terrain, pixels).points()
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(pen(faded(theme().ink, 1.2 - share), 2))
        radius = self.line * (0.6 + share)
        for spot in points_of(pixels[before.land.is_optimum != terrain.land.is_optimum]):
            painter.drawEllipse(spot, radius, radius)
        return pixels

    def _draw_search(self, painter: QPainter, terrain: Terrain, pixels: Floats) -> None:
        land, colours = terrain.land, theme()
        walked = [land.point_of(visit.order) for visit in self.path]
        spots = points_of(pixels[walked])
        centre = self.pointed if self.pointed is not None else walked[-1] if walked else None
        if centre is not None:
            self._draw_neighbours(painter, land, pixels, centre)
        for index, (one, other) in enumerate(pairwise(walked)):
            age = (len(walked) - 2 - index) / RECENT_MOVES
            move = QLineF(spots[index], spots[index + 1])
            self.draw_move(
                painter, move, 0.1 + 0.9 * (1 - age) ** 3, other not in land.neighbours[one]
            )
        if spots and self.tried is not None:
            target = QPointF(*pixels[land.point_of(self.tried)])
            painter.setPen(pen(colours.active, 1.6, Qt.PenStyle.DashLine))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawLine(spots[-1], target)
            painter.drawEllipse(target, self.line * 0.45, self.line * 0.45)
        if spots:
            self.draw_ring(painter, spots[-1], colours.active, self.line * 0.62)
            if label := terrain.labels[walked[-1]]:
                self.draw_tag(painter, spots[-1], label, colours.active, colours.paper)
        if self.pointed is not None:
            spot = QPointF(*pixels[self.pointed])
            self.draw_ring(painter, spot, colours.ink, self.line * 0.55)
            self.draw_tag(painter, spot, terrain.labels[self.pointed], colours.marked, colours.ink)

    def _draw_neighbours(
        self, painter: QPainter, land: Landscape, pixels: Floats, point: int
    ) -> None:
        cheaper, radius = land.cheaper(point), self.line * 0.17
        others = np.setdiff1d(land.neighbours[point], cheaper)
        for ends, colour, width in (
            (others, faded(theme().ink, 0.55), 1.0),
            (cheaper, QColor(theme().agree), 1.8),
        ):
            painter.setPen(pen(colour, width))
            painter.setBrush(colour)
            painter.drawLines(lines_of(pixels[np.full(len(ends), point)], pixels[ends]))
            for spot in points_of(pixels[ends[~land.is_optimum[ends]]]):
                painter.drawEllipse(spot, radius, radius)
