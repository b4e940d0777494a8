"""The cost of many local optima against their distance from the best, with the search's path."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from lopviz.api.landscape import LocalOptima
from lopviz.problems.arrays import Floats
from lopviz.solvers.ordering.multistart import distances
from lopviz.ui.charts.axes import Axis, Grid, draw_x_ticks
from lopviz.ui.charts.legend import Key
from lopviz.ui.classroom.landscape.narration import TITLES
from lopviz.ui.classroom.landscape.plot import OrderPlot, lines_of, points_of
from lopviz.ui.classroom.landscape.survey_model import SurveyViewModel
from lopviz.ui.widgets.painted_text import draw_notice
from lopviz.ui.widgets.theme import faded, pen, theme
from lopviz.words import number

_MARKS = {"adjacent": ("■", "split"), "swap": ("▲", "dominated"), "insert": ("●", "agree")}
_BOLD_VISITS = 12


class SurveyView(OrderPlot[SurveyViewModel]):
    """A scatter plot of cost against distance, with a trend line for each neighbourhood."""

    margin_lines, lines_per_tick = 4.2, 2.6

    def show_legend(self) -> None:
        note, compared = self.model.progress(), len(self.model.optima) > 1
        keys = [Key("◆", "best", self.model.best_name)]
        for name, optima in self.model.optima.items():
            trend = f" (correlation {optima.trend[0]:.2f})" if optima.trend and compared else ""
            keys.append(
                Key(
                    *_MARKS[name], f"{TITLES[name].lower()}{trend}" if compared else "local optimum"
                )
            )
        keys += [Key("╌", "ink", "trend")] * any(one.trend for one in self.model.optima.values())
        keys.append(Key("━", "active", "the search"))
        if any(optima.hits.max() > 1 for optima in self.model.optima.values()):
            note = f"Larger marks were reached more often. {note}"
        self.legend.show_keys(keys, note)

    def max_zoom(self) -> float:
        return 20.0

    def viewport(self) -> QRectF:
        return QRectF(self.rect()).adjusted(self.cost_axis_width(), 0, -4, -self.line * 2.2)

    def plot_area(self) -> QRectF:
        return self.stretched().adjusted(self.line, self.line, -self.line, -self.line)

    def draw(self, painter: QPainter) -> None:
        if self.model.best is None:
            draw_notice(painter, QRectF(self.rect()), "No descent has ended yet.")
            return
        self.draw_cost_axis(painter)
        self._draw_distance_axis(painter)
        painter.setClipRect(self.viewport())
        spots, colours = iter(points_of(self.pixels())), theme()
        walk = self.pixels(self.model.places_of(self.model.walk))
        painter.setPen(pen(faded(colours.active, 0.75), 0))
        painter.drawLines(lines_of(walk[:-1], walk[1:]))
        for name, optima in self.model.optima.items():
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(faded(getattr(colours, _MARKS[name][1]), 0.7))
            for hits, spot in zip(optima.hits.tolist(), spots, strict=False):
                _draw_mark(painter, name, spot, self.line * min(0.24 * hits**0.33, 0.8))
        for optima in self.model.optima.values():
            self._draw_trend(painter, optima)
        best = self._pixel_of(0, self.model.best.cost)
        painter.setPen(pen(colours.paper))
        painter.setBrush(QColor(colours.best))
        _draw_mark(painter, "best", best, self.line * 0.6)
        if len(walk):
            self._draw_search(painter, walk)
        if (point := self.selection.hovered) is not None:
            spot, cost = QPointF(*self.pixels()[point]), self.model.describe_point(point).cost
            self.draw_ring(painter, spot, colours.ink, self.line * 0.5)
            self.draw_tag(painter, spot, number(cost), colours.marked, colours.ink)

    def _draw_distance_axis(self, painter: QPainter) -> None:
        port, area, width = self.viewport(), self.plot_area(), self.fontMetrics().horizontalAdvance
        axis = Axis(0, self.model.max_distance, area.left(), area.right())
        ticks = [
            tick
            for tick in axis.ticks(area.left(), area.right(), 5 * self.line)
            if port.left() <= tick.pixel <= self.width() - width(tick.text) / 2
        ]
        title = f"pairs ranked differently from the {self.model.best_name}"
        draw_x_ticks(painter, port, ticks, grid=Grid.WEIGHTED, gap=0, title=title)

    def _pixel_of(self, distance: float, cost: float) -> QPointF:
        return QPointF(*self.pixels(self.model.places_of(np.array([(distance, cost)])))[0])

    def _draw_trend(self, painter: QPainter, optima: LocalOptima) -> None:
        if optima.trend is not None:
            _, slope, intercept = optima.trend
            far = np.linspace(
                optima.distances[optima.distances > 0].min(), optima.distances.max(), 20
            )
            line = self.model.places_of(np.column_stack([far, intercept + slope * far]))
            painter.setPen(pen(theme().ink, 1.5, Qt.PenStyle.DashLine))
            painter.drawPolyline(points_of(self.pixels(line)))

    def _draw_search(self, painter: QPainter, pixels: Floats) -> None:
        """Draw the latest stretch of the path, and where it has got to."""
        colours, latest = theme(), pixels[-_BOLD_VISITS:]
        painter.setPen(pen(colours.active, 2.2))
        painter.setBrush(QColor(colours.active))
        painter.drawLines(lines_of(latest[:-1], latest[1:]))
        start, end = points_of(pixels[[0, -1]])
        painter.drawEllipse(start, self.line * 0.2, self.line * 0.2)
        visit, best = self.model.best_visit, self.model.best
        if visit is not None and best is not None and visit.cost < self.model.path[-1].cost:
            spot = self._pixel_of(distances([visit.order], best.order)[0], visit.cost)
            self.draw_ring(painter, spot, colours.best, self.line * 0.5)
            self.draw_tag(painter, spot, "best so far", colours.best, colours.paper)
        self.draw_ring(painter, end, colours.active, self.line * 0.5)
        port, text = self.viewport(), number(self.model.path[-1].cost)
        if end.y() < port.top():
            end, text = (
                QPointF(min(max(end.x(), port.left()), port.right()), port.top()),
                f"↑ {text}",
            )
        self.draw_tag(painter, end, text, colours.active, colours.paper)


def _draw_mark(painter: QPainter, name: str, spot: QPointF, size: float) -> None:
    corners = {
        "best": ((0, -1), (1, 0), (0, 1), (-1, 0)),
        "adjacent": ((-0.85, -0.85), (0.85, -0.85), (0.85, 0.85), (-0.85, 0.85)),
        "swap": ((0, -1.25), (1.15, 0.8), (-1.15, 0.8)),
    }
    if name in corners:
        painter.drawPolygon([spot + QPointF(x, y) * size for x, y in corners[name]])
    else:
        painter.drawEllipse(spot, size, size)
