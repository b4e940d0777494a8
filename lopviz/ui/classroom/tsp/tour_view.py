"""The map: the tour, the edges that a step removes and adds, the lists and the bits."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter

from lopviz.problems.arrays import Floats
from lopviz.solvers.labs.tsp.steps import NO_EDGES
from lopviz.ui.charts.legend import Fill, Key
from lopviz.ui.classroom.lab_view import LabView
from lopviz.ui.classroom.tsp.model import TspViewModel
from lopviz.ui.classroom.tsp.painting import MapPainter
from lopviz.ui.classroom.tsp.projection import Projection, projection_of
from lopviz.ui.widgets.theme import faded, theme
from lopviz.words import listed

_MAX_DOTS = 6000
_MAX_NAMES = 120
_MAX_TAGS = 8
_MARKED_WEIGHT = 3
"""A name would sooner cover so many plain edges than one that the step changes."""
_BOLD_SPOKES = 6
_MAX_LIST_EDGES = 200_000
_DISC = Fill("active", 0.12)
_SPOTS = 9
_NAME_ROOM = 3.2
"""Names appear where cities are about so many lines of text apart."""


class TourView(LabView[TspViewModel]):
    """A map of the cities and the tour. The city under the pointer shows its neighbour list."""

    def __init__(self, model: TspViewModel) -> None:
        super().__init__(model)
        self.projection: Projection
        self._places: Floats = np.zeros((0, 2))
        self._middle = self._half = np.zeros(2)

    @property
    def places(self) -> Floats:
        """The cities in the projection's plane, a dragged one where the pointer has it."""
        if (drag := self.model.drag) is None:
            return self._places
        places = self._places.copy()
        places[drag.city] = self.projection.forward(drag.point[None])[0]
        return places

    def show_problem(self, edited: bool) -> None:
        """After an edit of one city the map stays where it is."""
        super().show_problem(edited)
        if not edited:
            self.projection = projection_of(self.model.problem)
        self._places = places = self.projection.forward(self.model.problem.points)
        if not edited:
            self._middle, self._half = (places.min(axis=0) + places.max(axis=0)) / 2, np.zeros(2)
        self._half = np.maximum(self._half, np.abs(places - self._middle).max(axis=0))
        if self._half.max() < 1e-290:
            self._half = np.full(2, 0.05 if self.projection.grid else 100.0)

    def show_solution(self) -> None:
        super().show_solution()
        self.legend.show_keys(self._keys(), self.legend.note)

    def scale(self) -> float:
        """Give the pixels in a unit of the projection's plane."""
        line = self.fontMetrics().height()
        margin = min(1.8 * line, 0.06 * min(self.width(), self.height()))
        room = np.maximum(np.array([self.width(), self.height()]) / 2 - margin, 1)
        return float(self.zoom / (self._half / room).max())

    def pixels_of(self, places: Floats) -> Floats:
        """Give where places are on the screen."""
        centre, scale = self.stretched().center(), self.scale()
        return np.asarray((places - self._middle) * (scale, -scale) + (centre.x(), centre.y()))

    def place_at(self, point: QPointF) -> Floats:
        """Give the place in the plane under a pixel."""
        offset = point - self.stretched().center()
        return self._middle + np.array([offset.x(), -offset.y()]) / self.scale()

    def item_at(self, point: QPointF) -> int | None:
        if self.model.solution is None:
            return None
        gaps = np.hypot(*(self.pixels_of(self.places) - (point.x(), point.y())).T)
        city = int(gaps.argmin())
        return city if gaps[city] <= 0.6 * self.fontMetrics().height() else None

    def max_zoom(self) -> float:
        return 4 * math.sqrt(len(self.places) + 1)

    def click(self, point: QPointF) -> None:
        """Select nothing: only the keys of the lab's own page have a use for that."""

    def describe(self, city: int) -> list[str]:
        cities = self.model.problem
        before, after = (cities.called(self.model.along_tour(city, way)) for way in (-1, 1))
        lines = [cities.called(city), self.projection.describe(cities.points[city])]
        if cities.size > 2:
            lines.append(f"Between {before} and {after}")
        if len(near := self.model.neighbour_list(city)):
            lines.append(f"Nearby: {listed(map(cities.label, near), 'and')}")
        if (asleep := self.model.asleep) is not None:
            lines.append(
                "Skipped until one of its edges changes" if asleep[city] else "To be checked"
            )
        return lines

    def draw(self, painter: QPainter) -> None:
        if self.model.solution is None:
            return
        paint = MapPainter(
            painter, self.pixels_of(self.places), self.viewport(), self.font(), self.model.hurried
        )
        grid, seam = self.projection.grid, self.projection.seam
        paint.seam = None if seam is None else self.pixels_of(seam)[:, 0]
        paint.draw_grid(grid, (self.pixels_of(line.places) for line in grid))
        notes = [
            self._draw_all_lists(paint),
            self._draw_tour(paint),
            self._draw_cities(paint),
            self._draw_labels(paint),
        ]
        self.legend.show_keys(self._keys(), " ".join(filter(None, notes)))

    def _keys(self) -> list[Key]:
        """Keys that came and went with each step would make the view jump, so they go by run."""
        model, layers = self.model, self.model.layers
        stepping, lists = model.step is not None, model.lists is not None
        bits = layers.bits and model.asleep is not None
        nearby = stepping and layers.lists and model.workings
        disc = Key("■", "active", "near enough to give a gain", _DISC, self._disc() is not None)
        keys = (
            (True, Key("━", "agree", "the tour")),
            (not bits, Key("●", "ink", "city")),
            (bits, Key("●", "ink", "city to check")),
            (bits, Key("○", "muted", "checked and skipped")),
            (stepping and layers.edges, Key("╍", "upset", "edge removed")),
            (stepping and layers.edges, Key("━", "best", "edge added")),
            (stepping, Key("●", "active", "move found here")),
            (stepping and model.workings, Key("◎", "active", "also checked")),
            (nearby and lists, Key("┄", "active", "its nearby cities")),
            (nearby and (lists or disc.on_show), disc),
            (lists and layers.all_lists, Key("─", "muted", "all nearby cities")),
        )
        return [key for wanted, key in keys if wanted]

    def _disc(self) -> tuple[int, int] | None:
        """Give the city that the step checked, and the one at which its list was cut short."""
        step = self.model.step
        if step is None or step.city is None or step.limit is None:
            return None
        return (step.city, step.limit) if self.projection.seam is None else None

    def _draw_all_lists(self, paint: MapPainter) -> str:
        lists = self.model.lists
        if not self.model.layers.all_lists or lists is None:
            return ""
        if len(paint.visible) * lists.shape[1] > _MAX_LIST_EDGES:
            return "Zoom in to see the nearby cities joined."
        owners, others = np.repeat(paint.visible, lists.shape[1]), lists[paint.visible].ravel()
        edges = np.column_stack([owners, others])[others >= 0]
        stride = paint.draw_edges(edges, faded(theme().muted, 0.25), 1)
        return f"Only 1 in {stride} lines to nearby cities is drawn." if stride > 1 else ""

    def _draw_tour(self, paint: MapPainter) -> str:
        colours, step = theme(), self.model.step
        width = min(2.2, max(1.2, paint.spacing / 30))
        marked = step is not None and self.model.layers.edges and len(step.added) > 0
        # The tour steps back where a few of its edges have to stand out.
        colour = faded(colours.agree, 0.55 if marked else 1.0)
        stride = paint.draw_edges(self.model.edges, colour, width)
        if self.model.layers.lists and self.model.workings:
            self._draw_list(paint)
        if step is not None and marked:
            paint.draw_edges(step.removed, colours.upset, width + 0.8, Qt.PenStyle.DashLine)
            paint.draw_edges(step.added, colours.best, width + 2.2)
        return f"Only 1 edge in {stride} is drawn." if stride > 1 else ""

    def _draw_list(self, paint: MapPainter) -> None:
        step = self.model.step
        if disc := self._disc():
            paint.draw_circle(*disc, _DISC)
        for city in {step.city if step else None, self.selection.hovered, self.selection.selected}:
            if city is not None:
                near = self.model.neighbour_list(city)
                spokes = np.column_stack([np.full_like(near, city), near])
                for part, strength in zip(np.split(spokes, [_BOLD_SPOKES]), (1, 0.4), strict=True):
                    paint.draw_edges(
                        part, faded(theme().active, strength), 1.3, Qt.PenStyle.DotLine
                    )

    def _draw_cities(self, paint: MapPainter) -> str:
        colours, step, radius, cities = theme(), self.model.step, paint.radius, paint.visible
        for city in self.selection.marked:
            paint.draw_dots(np.array([city]), 0.7 * paint.line, colours.marked, None)
        crowded = len(cities) > _MAX_DOTS
        if not crowded:
            bits = self.model.asleep
            asleep = np.zeros(len(cities), np.bool_)
            if bits is not None and self.model.layers.bits:
                asleep = bits[cities]
            paint.draw_dots(cities[asleep], 0.85 * radius, colours.paper, colours.muted)
            paint.draw_dots(cities[~asleep], radius, colours.ink, None)
            if step is not None and self.model.workings and len(step.passed) <= _MAX_NAMES:
                paint.draw_dots(step.passed, 1.5 * radius + 1.5, None, colours.active)
        if step is not None and step.city is not None:
            size = max(1.5 * radius, 0.3 * paint.line)
            paint.draw_dots(np.array([step.city]), size, colours.active, colours.paper)
        return "Zoom in to see the cities." if crowded else ""

    def _draw_labels(self, paint: MapPainter) -> str:
        colours, step, cities = theme(), self.model.step, self.model.problem
        changes = []
        if step is not None and self.model.layers.edges and 2 * len(step.added) <= _MAX_TAGS:
            changes = [(step.removed, colours.upset), (step.added, colours.best)]
        ends = [int(city) for edges, _ in changes for city in edges.ravel()]
        room = _NAME_ROOM * paint.line * (1.2 if cities.names else 0.8)
        roomy = len(paint.visible) <= _MAX_NAMES and paint.spacing >= room
        named = paint.visible.tolist() if roomy else list(dict.fromkeys(ends))
        avoided = [NO_EDGES, *(edges for edges, _ in changes for _ in range(_MARKED_WEIGHT))]
        if cities.size <= _MAX_NAMES and not self.model.hurried:  # Flat out, names would dance.
            avoided.append(self.model.edges)
        paint.reserve(np.array(named, np.int64), np.vstack(avoided))
        written = 0
        for city in named if self.model.layers.names else ():
            colour = colours.ink if city in ends or not ends else colours.muted
            written += paint.label_city(city, cities.label(city), colour, bold=city in ends)
        tagged = changes if roomy or not paint.is_small else []
        for (edges, colour), sign in zip(tagged, "−+", strict=False):
            for edge, length in zip(edges, cities.lengths(*edges.T), strict=True):
                paint.label_edge(edge, sign + cities.length_text(length, 4), colour)
        complete = roomy and written == len(named)
        return "" if complete or not self.model.layers.names else "Zoom in for more names."


class EditableTourView(TourView):
    """A map on which the user asks to add, move and remove cities, in the file's coordinates."""

    add_requested = Signal(object)
    add_withdrawn = Signal()
    """The click that added a city was the first half of a double click."""
    move_requested = Signal(int, object)
    city_clicked = Signal(int)

    def __init__(self, model: TspViewModel) -> None:
        super().__init__(model)
        self._just_added = False
        model.dragged.connect(self.update)

    def coordinates_at(self, pixel: QPointF) -> Floats:
        """Give the coordinates under a pixel, or under the nearest one on the map."""
        x, y = np.clip(pixel.toTuple(), 0, (self.width(), self.height()))
        return self.projection.back(self.place_at(QPointF(x, y)), 1 / self.scale())

    def pixel_of(self, city: int) -> QPointF:
        """Give where a city is on the screen."""
        return QPointF(*self.pixels_of(self.places[city]))

    def emptiest_spot(self) -> QPointF:
        """Find a pixel that is far from every city."""
        shares = np.linspace(0.15, 0.85, _SPOTS)
        spots = [(x * self.width(), y * self.height()) for x in shares for y in shares]
        pixels = self.pixels_of(self.places)
        return QPointF(*max(spots, key=lambda spot: np.hypot(*(pixels - spot).T).min()))

    def reveal(self, city: int) -> None:
        """Pan to a city if it is out of sight."""
        if not QRectF(self.rect()).contains(self.pixel_of(city)):
            self.pan_by(self.viewport().center() - self.pixel_of(city))

    def click(self, point: QPointF) -> None:
        city = self.item_at(point)
        self._just_added = city is None
        if city is None:
            self.add_requested.emit(self.coordinates_at(point))
        else:
            self.city_clicked.emit(city)

    def begin_drag(self, point: QPointF) -> bool:
        if (city := self.item_at(point)) is not None:
            self.model.begin_drag(city)
        return city is not None

    def drag(self, point: QPointF) -> None:
        self.model.drag_to(self.coordinates_at(point))

    def end_drag(self) -> None:
        if (drag := self.model.end_drag()) is not None:
            self.move_requested.emit(*drag)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._just_added = False
        super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._just_added:
            self._just_added = False
            self.add_withdrawn.emit()
        super().mouseDoubleClickEvent(event)
