"""The tournament digraph: an arrow from each winner to the loser."""

import math
from itertools import pairwise
from time import monotonic

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QResizeEvent

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.ui.charts.curves import Curves
from lopviz.ui.charts.legend import Key
from lopviz.ui.ranking.model.excerpt import ArcKind, Arrows, Excerpt, Excerpts
from lopviz.ui.ranking.model.raster import Raster, Totals, band_size, places_text
from lopviz.ui.ranking.model.view_model import Focus, RankingViewModel
from lopviz.ui.ranking.views import digraph_arrows as ink
from lopviz.ui.ranking.views.canvas import RankingCanvas
from lopviz.ui.ranking.views.digraph_layouts import (
    NAME_SHARE,
    CircleLayout,
    ColumnLayout,
    DigraphLayout,
    RingLayout,
)
from lopviz.ui.ranking.views.digraph_legend import explain_arrows, explain_ribbons
from lopviz.ui.ranking.views.digraph_ribbons import Ribbons
from lopviz.ui.widgets.painted_text import (
    CENTRE,
    LEFT,
    RIGHT,
    abbreviate,
    draw_text,
    longest_names,
    text_width,
)
from lopviz.ui.widgets.theme import pen, theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized

_GLIDE_SECONDS = 0.07
_MAX_ARROWS = 1300
"""More would only hide each other."""
_MAX_BANDS = 9
_DIMMED = 0.2
_MAX_WRITTEN_WEIGHTS = 16


class DigraphView(RankingCanvas):
    """The view of the digraph, in which items glide to their places and can be dragged.

    An arrow always joins two names. Where the places in view are too many to name, they are drawn
    as bands and ribbons; or, if something is selected, only that is drawn with its opponents.
    """

    def __init__(self, model: RankingViewModel) -> None:
        super().__init__(model)
        self.on_circle = False
        self._glide = QTimer(self, interval=16)
        self._glide.timeout.connect(self._glide_on)
        self._glided = 0.0
        self._content: Excerpt | Totals | None = None
        self._room: tuple[QSize, float] = QSize(), math.inf
        self._dragging_among_places = False
        model.problem_changed.connect(self._on_problem_changed)
        model.part_changed.connect(self._take_arcs)
        model.order_changed.connect(self._on_order_changed)
        model.selection.changed.connect(self._choose_again)
        self.viewport_changed.connect(self._choose_again)
        self._on_problem_changed()

    def set_on_circle(self, on_circle: bool) -> None:
        """Switch between the column and the circle."""
        self.on_circle = on_circle
        self.reset_zoom()

    def skip_animation(self) -> None:
        """Put the items at their places at once."""
        self.spots = self.model.positions.astype(np.float64)

    def content(self) -> Excerpt | Totals:
        """Give what is drawn: named items with their arrows, or the totals of bands."""
        if self._content is None:
            self._content = self._choose()
        return self._content

    def layout_now(self) -> DigraphLayout:
        """Give the geometry of the named items at this size."""
        metrics, area, rows = QFontMetricsF(self._name_font()), self._area(), self._row_count()
        measures = area, rows, metrics.horizontalAdvance(self._widest_label()), metrics.height()
        if not self.on_circle:
            return ColumnLayout(*measures)
        ring = RingLayout(*measures)
        return ring if ring.has_room() else CircleLayout(*measures)

    def zoom_axes(self) -> tuple[bool, bool]:
        return False, True

    def max_zoom(self) -> float:
        return max(1.0, self.model.problem.size / 6)

    def draw(self, painter: QPainter) -> None:
        content = self.content()
        if isinstance(content, Totals):
            self._draw_bands(painter, self._ribbons(content))
        elif len(content.items):
            layout = self.layout_now()
            self._draw_sides(painter, content.arrows)
            self._draw_arrows(painter, layout, content)
            self._draw_names(painter, layout, content.items)

    def item_at(self, point: QPointF) -> Focus | None:
        content = self.content()
        if isinstance(content, Totals) or not len(content.items):
            return None
        layout = self.layout_now()
        row = round(layout.spot_at(point))
        if 0 <= row < len(content.items):
            dots = layout.dots(np.array([float(row)]))
            on_dot = any(math.hypot(x - point.x(), y - point.y()) <= 7 for x, y in dots)
            if on_dot or layout.label(row).adjusted(0, -2, 0, 2).contains(point):
                return (int(content.items[row]),)
        arc = self._curves(layout, content).nearest(point, 3)
        if arc is None:
            return None
        return int(content.arrows.tails[arc]), int(content.arrows.heads[arc])

    def tooltip_at(self, point: QPointF) -> list[str]:
        content = self.content()
        if isinstance(content, Excerpt):
            return super().tooltip_at(point)
        ribbons = self._ribbons(content)
        if (band := ribbons.band_at(point)) is None:
            return ribbons.describe(point)
        first = self.model.problem.names[self.model.order[ribbons.bands[band]]]
        return [f"Places {places_text(ribbons.bands, band)}, from {first}", "Click to open them."]

    def click(self, point: QPointF) -> None:
        content = self.content()
        if isinstance(content, Excerpt):
            super().click(point)
        elif (band := self._ribbons(content).band_at(point)) is not None:
            size, bands = self.model.problem.size, content.rows
            self.zoom = min(size / bands.step, self.max_zoom())
            picture = self.stretched()
            self.pan_by(QPointF(0, -picture.top() - picture.height() * bands[band] / size))

    def hover(self, point: QPointF | None) -> None:
        super().hover(point)
        on_item = len(self.selection.hovered or ()) == 1
        self.setCursor(Qt.CursorShape.OpenHandCursor if on_item else Qt.CursorShape.ArrowCursor)

    def begin_drag(self, point: QPointF) -> bool:
        focus = self.item_at(point) or ()
        if len(focus) == 1:
            # A drag selects its item, which must not change the rows under the pointer.
            self._dragging_among_places = not self._subject()[0]
            self.model.begin_drag(focus[0])
        return len(focus) == 1

    def drag(self, point: QPointF) -> None:
        if isinstance(content := self.content(), Excerpt):
            row = min(max(round(self.layout_now().spot_at(point)), 0), len(content.items) - 1)
            self.model.drag_to(int(self.model.positions[content.items[row]]))

    def end_drag(self) -> None:
        self._dragging_among_places = False
        self.model.end_drag()
        self._choose_again()

    def resizeEvent(self, event: QResizeEvent) -> None:
        # Room that a shorter legend frees is not counted, or two pictures could keep taking turns.
        pane = self.parentWidget() or self
        before = self._room[1] if pane.size() == self._room[0] else math.inf
        self._room = pane.size(), min(before, self.height())
        super().resizeEvent(event)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.FontChange):
            self._room = QSize(), math.inf
            self._choose_again()
        return super().event(event)

    def _on_problem_changed(self) -> None:
        self._take_arcs()
        metrics = QFontMetricsF(self.font())
        names = longest_names(self.model.problem.names)
        self._widest = max(names, key=metrics.horizontalAdvance, default="")
        self._fresh, self._room = True, (QSize(), math.inf)
        self.skip_animation()
        self.reset_zoom()

    def _take_arcs(self) -> None:
        problem = self.model.problem
        self._excerpts, self._raster = Excerpts(problem.arcs), Raster(problem)
        self._negative = bool(problem.arcs.weights.min(initial=0) < 0)
        self._content = None

    def _on_order_changed(self) -> None:
        self._choose_again()
        if self.model.hurried or self._fresh or not self.isVisible():
            self.spots, self._fresh = self.model.positions.astype(np.float64), False
        elif not self._glide.isActive():
            self._glided = monotonic()
            self._glide.start()

    def _glide_on(self) -> None:
        now, remaining = monotonic(), self.model.positions - self.spots
        self.spots = self.spots + remaining * (1 - math.exp((self._glided - now) / _GLIDE_SECONDS))
        self._glided = now
        if np.abs(remaining).max(initial=0) < 0.01 or isinstance(self.content(), Totals):
            self.skip_animation()
            self._glide.stop()
        self.update()

    def _choose_again(self) -> None:
        self._content = None
        if self.isVisible():
            keys, notes = self._explain(self.content())
            notes += ["Negative weights are left out."] * self._negative
            self.legend.show_keys(keys, " ".join(notes))

    def _explain(self, content: Excerpt | Totals) -> tuple[list[Key], list[str]]:
        if isinstance(content, Totals):
            return explain_ribbons(self.model, content, self.on_circle)
        core, owners = self._subject()
        return explain_arrows(self.model, content, bool(core), owners, self.on_circle)

    def _choose(self) -> Excerpt | Totals:
        model, places, room = self.model, self._places(), self._row_room()
        core, owners = self._subject()
        if core:
            return self._excerpts.around(core, owners, model.positions, room, places)
        if len(places) <= room:
            excerpt = self._excerpts.among(model.order[places.start : places.stop], model.positions)
            if len(excerpt.arrows.kinds) <= _MAX_ARROWS:
                return excerpt
        lines = min(self._room[1], self.height()) / self.fontMetrics().height()
        step = band_size(max(len(places) / min(max(lines / 2.4, 3), _MAX_BANDS), 2))
        stop = min(math.ceil(places.stop / step) * step, model.problem.size)
        bands = range(places.start // step * step, stop, step)
        return self._raster.totals(model.order, model.positions, bands, bands, model.hurried)

    def _subject(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """Give the items to draw in place of the places in view, and whose opponents to add."""
        model, problem = self.model, self.model.problem
        all_fit = problem.size <= self._row_room() and len(problem.arcs) <= _MAX_ARROWS
        if (all_fit and len(self._places()) == problem.size) or self._dragging_among_places:
            return (), ()
        if selected := model.selected:
            return tuple({*selected, *model.cycle}), selected if len(selected) == 1 else ()
        return tuple(model.marks.items), model.marks.lone

    def _places(self) -> range:
        size, picture = self.model.problem.size, self.stretched()
        count = round(size / self.zoom)
        first = min(round(-picture.top() / max(picture.height(), 1) * size), size - count)
        return range(first, first + count)

    def _row_room(self) -> int:
        """Count the names for which there is room."""
        rows = int((min(self._room[1], self.height()) - 4) / self.tightest_row())
        return max(2 * rows - 2 if self.on_circle else rows, 7)

    def _row_count(self) -> int:
        content = self.content()
        return max(len(content.items if isinstance(content, Excerpt) else content.rows), 1)

    def _area(self) -> QRectF:
        """Give the room of the picture, which for bands is below a line of captions."""
        area, line = QRectF(self.rect()).adjusted(0, 2, 0, -2), self.fontMetrics().height()
        return area.adjusted(0, line, 0, 0) if isinstance(self.content(), Totals) else area

    def _is_airy(self) -> bool:
        """Tell whether arrows have room for heads and weights of their own."""
        return self._area().height() / self._row_count() >= 1.8 * self.fontMetrics().height()

    def _numbered(self) -> bool:
        return self._row_count() < self.model.problem.size

    def _widest_label(self) -> str:
        number = f"{self.model.problem.size:,}  " * self._numbered()
        return number + "✓ " * (self.model.node is not None) + self._widest

    def _name_font(self) -> QFont:
        pitch = self._area().height() / self._row_count() * (2 if self.on_circle else 1)
        room = (0.24 if self.on_circle else 0.85 * NAME_SHARE) * self.width() - 12
        return self.row_font(pitch, self._widest_label(), room)

    def _ribbons(self, totals: Totals) -> Ribbons:
        return Ribbons(totals, self._area(), QFontMetricsF(self.small_font()))

    def _rows_of(self, items: Ints, shown: Ints) -> Floats:
        return np.interp(self.spots[items], self.model.positions[shown], np.arange(len(shown)))

    def _curves(self, layout: DigraphLayout, excerpt: Excerpt) -> Curves:
        items, arrows, _ = excerpt
        count = len(arrows.kinds)
        samples = 41 if count <= ink.FEW else 25 if count < 300 and not self.model.hurried else 13
        tails, heads = self._rows_of(arrows.tails, items), self._rows_of(arrows.heads, items)
        return layout.curves(tails, heads, arrows.kinds != ArcKind.AGREES, samples)

    def _emphasis(self, arrows: Arrows) -> tuple[Bools, Bools]:
        """Mark the arrows that stay in full colour, and those of them that lie on a marked path."""
        model, focus = self.model, self.model.focus
        cycle = model.cycle if focus == model.selected else ()
        on_path = arrows.along([*model.marks.arcs, *pairwise((*cycle, *cycle[:1]))])
        if focus or model.marks:
            strong = on_path | arrows.touching(model.marks.lone + focus * (len(focus) == 1))
            if len(focus) == 2:
                strong |= arrows.along([(focus[0], focus[1]), (focus[1], focus[0])])
            return strong, on_path
        places, span = model.positions[np.stack([arrows.tails, arrows.heads])], model.undecided
        return ~((places >= span.start) & (places < span.stop)).all(0), on_path

    def _draw_arrows(self, painter: QPainter, layout: DigraphLayout, excerpt: Excerpt) -> None:
        model, arrows, curves = self.model, excerpt.arrows, self._curves(layout, excerpt)
        strong, on_path = self._emphasis(arrows)
        room = self._area(), len(excerpt.items), model.hurried
        inks, airy = ink.inks(arrows.weights, *room), self._is_airy()
        if (model.focus or model.marks) and len(curves) > ink.FEW:
            inks[strong] = ink.inks(arrows.weights[strong], *room)
        painter.save()
        painter.setRenderHint(
            QPainter.RenderHint.Antialiasing, not model.hurried or len(curves) < 300
        )
        for chosen, strength in ((~strong, _DIMMED), (strong, 1.0)):
            if strength == 1:
                ink.draw_halos(painter, curves.only(on_path), inks[on_path])
            some, lines, widths = arrows.only(chosen), curves.only(chosen), inks[chosen]
            ink.draw_arrows(painter, lines, some, widths, strength)
            if len(lines) <= ink.FEW and (airy or self.on_circle):
                share = 1.0 if self.on_circle else 0.5
                ink.draw_heads(painter, lines, some, 7 + 2.6 * widths, share, strength)
            elif isinstance(layout, ColumnLayout):
                self._draw_entrances(painter, layout, excerpt.items, some, strength)
            elif not model.hurried and strength == 1:
                ink.draw_heads(painter, lines, some, np.full(len(lines), 5.0), 0.85, 0.7)
        painter.restore()
        if airy and 0 < strong.sum() <= _MAX_WRITTEN_WEIGHTS and np.ptp(arrows.weights) > 0:
            painter.setFont(self.small_font())
            ink.draw_weights(painter, curves.only(strong), arrows.only(strong), 0.33)

    def _draw_entrances(
        self, painter: QPainter, layout: ColumnLayout, shown: Ints, arrows: Arrows, strength: float
    ) -> None:
        """Draw one head for all the arrows that enter a name from one side."""
        keys = 2 * arrows.heads.astype(np.int64) + (arrows.kinds != ArcKind.AGREES)
        by_kind = np.argsort(-arrows.kinds, kind="stable")
        some = arrows.only(by_kind[np.unique(keys[by_kind], return_index=True)[1]])
        lines = layout.entrances(self._rows_of(some.heads, shown), some.kinds != ArcKind.AGREES)
        size = min(0.55 * layout.label(0).height(), 10)
        ink.draw_heads(painter, lines, some, np.full(len(lines), size), 1.0, strength)

    def _draw_sides(self, painter: QPainter, arrows: Arrows) -> None:
        """Say in the top corners, which no arrow reaches, what each side of the column holds."""
        if self.on_circle:
            return
        painter.setFont(sized(self.font(), TypeSize.SMALL, bold=True))
        box = QRectF(6, 0, self.width() - 12, painter.fontMetrics().height())
        upward = arrows.kinds != ArcKind.AGREES
        if text_width(painter, "↑ Upsets") > (1 - NAME_SHARE) / 2 * box.width() - 8:
            return
        if upward.any():
            draw_text(painter, box, "↑ Upsets", theme().upset, LEFT)
        if not upward.all():
            draw_text(painter, box, "Agree ↓", theme().agree, RIGHT)

    def _draw_names(self, painter: QPainter, layout: DigraphLayout, items: Ints) -> None:
        model, colours, rows = self.model, theme(), self._rows_of(items, items)
        painter.setBrush(QColor(colours.ink))
        painter.setPen(pen(colours.muted, 0))
        for row, (x, y) in zip(rows.tolist(), layout.dots(rows).tolist(), strict=False):
            box = layout.label(row)
            edge = box.left() if box.left() > x else box.right()
            painter.drawLine(QPointF(x, y), QPointF(edge, box.center().y()))
            painter.drawEllipse(QPointF(x, y), 2.5, 2.5)
        painter.setFont(self._name_font())
        numbered, on_top = self._numbered(), {*model.active, *model.focus}
        placed = zip(items.tolist(), rows.tolist(), strict=True)
        for item, row in sorted(placed, key=lambda one: one[0] in on_top):
            self._draw_name(painter, layout.label(row), item, numbered)

    def _draw_name(self, painter: QPainter, box: QRectF, item: int, numbered: bool) -> None:
        model, colours = self.model, theme()
        marked = self.is_marked(item) or item in model.cycle or item in model.selected
        undecided = model.positions[item] in model.undecided
        self._draw_box(painter, box, marked, item in model.active, undecided)
        inner = box.adjusted(3, 0, -2, 0)
        if numbered:
            place = f"{model.positions[item] + 1:,}"
            inner.setLeft(inner.left() + text_width(painter, f"{model.problem.size:,}"))
            number = QRectF(box.topLeft(), QPointF(inner.left(), box.bottom()))
            draw_text(painter, number, place, colours.ink if marked else colours.muted, RIGHT)
            inner.setLeft(inner.left() + text_width(painter, " ") + 1)
        text = model.badge(item) + model.problem.names[item]
        colour = tint(colours.muted, 0.7).name() if model.marks.dims(item) and not marked else ""
        name = abbreviate(text, painter.font(), inner.width())
        draw_text(painter, inner, name, colour, LEFT if numbered else CENTRE)

    def _draw_box(
        self, painter: QPainter, box: QRectF, marked: bool, active: bool, undecided: bool = False
    ) -> None:
        colours = theme()
        fill, outline = QColor(colours.window), QPen(Qt.PenStyle.NoPen)
        if undecided:
            fill, outline = QColor(colours.paper), pen(colours.muted, 1, Qt.PenStyle.DashLine)
        elif active:
            fill, outline = tint(colours.active, 0.2), pen(colours.active, 2)
        painter.setBrush(QColor(colours.marked) if marked else fill)
        painter.setPen(outline)
        painter.drawRoundedRect(box, 4, 4)

    def _draw_bands(self, painter: QPainter, ribbons: Ribbons) -> None:
        model, bands = self.model, ribbons.bands
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, not model.hurried)
        ribbons.draw(painter)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        marked, active = (
            {(int(model.positions[item]) - bands.start) // bands.step for item in items}
            for items in (model.focus, model.active)
        )
        painter.setFont(self.small_font())
        for band in range(len(bands)):
            for losers in (False, True):
                box = ribbons.label(band, losers)
                self._draw_box(painter, box, band in marked, band in active)
                draw_text(painter, box, places_text(bands, band), align=CENTRE)
        above = QRectF(6, 0, self.width() - 12, self._area().top())
        roomy = text_width(painter, "Winner’s place → Loser’s place") < 0.9 * above.width()
        draw_text(painter, above, "Winner" + "’s place" * roomy, theme().muted, LEFT)
        draw_text(painter, above, "→", theme().muted, CENTRE)
        draw_text(painter, above, "Loser" + "’s place" * roomy, theme().muted, RIGHT)
