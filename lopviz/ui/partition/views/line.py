"""The DAG on a line in topological order, with its blocks as bands."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import (
    QEasingCurve,
    QLineF,
    QPointF,
    QRectF,
    QSizeF,
    Qt,
    QVariantAnimation,
    Signal,
)
from PySide6.QtGui import (
    QBrush,
    QColor,
    QFontMetricsF,
    QMouseEvent,
    QPainter,
)

from lopviz.problems.arrays import Floats, Ints
from lopviz.problems.chain import FREE
from lopviz.solvers.partition.steps import ShiftStep
from lopviz.solvers.snapshot import Outcome
from lopviz.ui.charts.curves import Curves
from lopviz.ui.charts.legend import Key
from lopviz.ui.partition.model.sampling import fair_sample
from lopviz.ui.partition.model.view_model import Focus, FocusKind, PartitionViewModel
from lopviz.ui.partition.views.drawing import (
    MARKED_NOTE,
    PIN_KEY,
    EdgeMarks,
    Flows,
    PartitionCanvas,
    block_colour,
    draw_costs,
    draw_edge_costs,
    draw_edges,
    draw_gauge,
    draw_pin,
    draw_tag,
    draw_vertex,
    share_keys,
    short_number,
)
from lopviz.ui.partition.views.kernighan_table import draw_counted_table, draw_table
from lopviz.ui.partition.views.line_layout import LineLayout
from lopviz.ui.partition.views.names import Label, draw_label, fit_names
from lopviz.ui.widgets.painted_text import draw_first_fitting, text_width
from lopviz.ui.widgets.theme import faded, pen, theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized

_MAX_ARCS = 700
_MAX_GLIDING = 200
_LABELLED = 10
_GRIP = 4
_NAMED_PITCH, _ROOMY_PITCH = 4, 4.6
"""In heights of a line of text."""
_CURSORS = {
    FocusKind.VERTEX: Qt.CursorShape.OpenHandCursor,
    FocusKind.BREAK: Qt.CursorShape.SplitHCursor,
}


class LineView(PartitionCanvas):
    """The view of the DAG on a line, in which vertices and break points can be dragged.

    Vertices glide to their places. Where they are too narrow to see, blocks stand for them.
    """

    break_toggled = Signal(int)
    """The user wants a break point before this position added, or removed if it is there."""

    def __init__(self, model: PartitionViewModel) -> None:
        super().__init__(model)
        self._origin = self._goal = np.zeros(0)
        self._glide = QVariantAnimation(self, startValue=0.0, endValue=1.0, duration=190)
        self._glide.setEasingCurve(QEasingCurve.Type.OutCubic)
        self._glide.valueChanged.connect(lambda: self.update())
        model.graph_changed.connect(self._jump)
        model.changed.connect(self._on_order_changed)

    def layout_now(self) -> LineLayout:
        """Give the geometry at this size and zoom."""
        return LineLayout(self.model, self.stretched(), self.width(), self.font())

    def zoom_axes(self) -> tuple[bool, bool]:
        return True, False

    def max_zoom(self) -> float:
        return max(2.0, self.model.problem.dag.size / 8)

    def item_at(self, point: QPointF) -> Focus | None:
        model, line = self.model, self.layout_now()
        spot, partition = line.spot(point.x()), model.partition
        if not (0 <= spot < line.size and point.y() <= line.loads.bottom()):
            return None
        if line.detailed and line.box(int(spot)).contains(point):
            return Focus(FocusKind.VERTEX, int(partition.order[int(spot)]))
        firsts = line.groups()
        bounds = partition.bounds[firsts]
        nearest = int(bounds[np.abs(bounds - spot).argmin()])
        within_reach = abs(nearest - spot) * line.pitch <= _GRIP
        if within_reach and 0 < nearest < line.size and not model.incomplete:
            return Focus(FocusKind.BREAK, nearest)
        if point.y() < line.loads.top() and line.detailed:
            edges = self._edges(line)[0]
            arc = self._arcs(line, edges).nearest(point, 4)
            return None if arc is None else Focus(FocusKind.EDGE, int(edges[arc]))
        group = int(np.searchsorted(bounds, spot, "right")) - 1
        blocks = int(firsts[group]), int(firsts[group + 1]) - 1
        return Focus(FocusKind.BLOCKS, *blocks) if model.known[blocks[0]] else None

    def hover(self, point: QPointF | None) -> None:
        super().hover(point)
        focus, arrow = self.selection.hovered, Qt.CursorShape.ArrowCursor
        self.setCursor(_CURSORS.get(focus.kind, arrow) if focus else arrow)

    def begin_drag(self, point: QPointF) -> bool:
        return self.model.begin_drag(self.item_at(point)) is not None

    def drag(self, point: QPointF) -> None:
        self.model.drag_to(self.layout_now().spot(point.x()))

    def end_drag(self) -> None:
        self.model.end_drag()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        line = self.layout_now()
        if line.loads.contains(event.position()):
            focus = self.item_at(event.position())
            on_one = focus is not None and focus.kind is FocusKind.BREAK
            position = focus.which if focus and on_one else round(line.spot(event.position().x()))
            self.break_toggled.emit(position)
        else:
            super().mouseDoubleClickEvent(event)

    def draw(self, painter: QPainter) -> None:
        model, line = self.model, self.layout_now()
        if not line.size:
            self.legend.show_keys(())
            return
        roomy = line.pitch >= _ROOMY_PITCH * line.text_height
        painter.setFont(sized(self.font(), TypeSize.BODY if roomy else TypeSize.SMALL))
        _draw_bands(painter, model, line)
        marks = _draw_legal_range(painter, model, line)
        _draw_dividers(painter, model, line)
        if line.detailed:
            keys, note = self._draw_graph(painter, line)
        else:
            keys, note = share_keys(model), self._draw_flows(painter, line)
        marks += _draw_move(painter, model, line)
        marks += _draw_pins(painter, model, line, self._spots())
        if model.with_table and model.problem.is_sequential:
            marks += draw_table(painter, line, model.step)
        elif model.with_table:
            table_keys, rows = draw_counted_table(painter, line, model.step, model.table_rows)
            marks, note = marks + table_keys, rows or note
        if model.overfull.any():
            marks.append(Key("▨", "upset", "too heavy"))
        if line.detailed and not (marks or model.still):
            note += " Drag a task or a divider to move it."
        self.legend.show_keys(keys + marks, note.strip())

    def _edges(self, line: LineLayout) -> tuple[Ints, int]:
        """Choose among the edges with an end in view, and count them. A task's own are all kept."""
        model, dag, seen = self.model, self.model.problem.dag, line.visible
        shown = (model.partition.positions >= seen.start) & (model.partition.positions < seen.stop)
        edges = np.flatnonzero(shown[dag.tails] | shown[dag.heads])
        sample = fair_sample(edges, model.is_cut, _MAX_ARCS)
        if len(sample) < len(edges) and (own := self._own_edges()) is not None:
            sample = np.union1d(sample, own)
        return sample, len(edges)

    def _own_edges(self) -> Ints | None:
        """Give the edges of the marked tasks, which are drawn one by one at any zoom."""
        marked = self.model.marked_edges() if self.model.marked_vertices() else None
        return None if marked is None else np.flatnonzero(marked)

    def _arcs(self, line: LineLayout, edges: Ints) -> Curves:
        dag, middles = self.model.problem.dag, self._spots() + 0.5
        tails, heads = middles[dag.tails[edges]], middles[dag.heads[edges]]
        return line.arcs(tails, heads, self.model.is_cut[edges])

    def _draw_graph(self, painter: QPainter, line: LineLayout) -> tuple[list[Key], str]:
        model, (edges, count) = self.model, self._edges(line)
        curves = self._arcs(line, edges)
        tips = curves if line.pitch > 14 else Curves(curves.points[:0])
        marks = EdgeMarks.of(model)
        draw_edges(painter, marks, curves, edges, tips)
        keys = draw_edge_costs(painter, marks, curves, edges, [line.row])
        note = _draw_vertices(painter, model, line, self._spots())
        if len(edges) < count:
            note = f"A fair sample of {len(edges):,} of the {count:,} edges here is drawn. {note}"
        return keys, note

    def _draw_flows(self, painter: QPainter, line: LineLayout) -> str:
        """Sum the edges up by block, but for a marked task's own. Give the note for the legend."""
        model, firsts, own = self.model, line.groups(), self._own_edges()
        notes: list[str] = []
        reach = 60 / line.pitch
        bounds = np.clip(
            model.partition.bounds[firsts], line.spot(0) - reach, line.spot(line.width) + reach
        )
        for flows in Flows.layers(painter, model, firsts):
            if notes and own is not None:
                self._draw_own_edges(painter, line, own)
            else:
                _draw_sums(painter, line, flows, bounds.astype(np.float64), model.hurried)
            notes.append(flows.note)
        note = notes[0] if len(notes) == 1 else MARKED_NOTE
        if (np.diff(firsts)[np.diff(bounds) > 0] > 1).any():
            note = f"A band is several blocks. {note}"
        return note + " Turn the wheel to zoom in on the tasks." * (not model.still)

    def _draw_own_edges(self, painter: QPainter, line: LineLayout, edges: Ints) -> None:
        model, curves, marks = self.model, self._arcs(line, edges), EdgeMarks.of(self.model)
        draw_edges(painter, marks, curves, edges, curves)
        draw_edge_costs(painter, marks, curves, edges, [line.loads])
        for vertex in model.marked_vertices():
            x = line.x(model.partition.positions[vertex] + 0.5)
            dot = QRectF(x - 5, line.row.top() - 5, 10, 10)
            painter.setPen(QColor(theme().ink))
            painter.setBrush(QColor(theme().marked))
            painter.drawEllipse(dot)
            if 0 <= x <= line.width:
                draw_tag(painter, dot, model.problem.dag.names[vertex])

    def _spots(self) -> Floats:
        running = self._glide.state() == QVariantAnimation.State.Running
        share = self._glide.currentValue() if running else 1.0
        return self._origin + (self._goal - self._origin) * share

    def _jump(self) -> None:
        self._glide.stop()
        self._origin = self._goal = self.model.partition.positions.astype(np.float64)

    def _on_order_changed(self) -> None:
        positions = self.model.partition.positions
        if self.model.hurried or len(positions) > _MAX_GLIDING or not self.isVisible():
            self._jump()
        elif not np.array_equal(positions, self._goal):
            self._origin, self._goal = self._spots(), positions.astype(np.float64)
            self._glide.stop()
            self._glide.start()
        if self.model.active is not None:
            self.reveal(int(positions[self.model.active]))

    def zoom_to_names(self) -> None:
        """Zoom in until the vertices are wide enough for their names."""
        line = self.layout_now()
        if line.pitch < line.text_height * 2:
            self.zoom_by(_NAMED_PITCH * line.text_height / line.pitch)

    def reveal(self, position: int) -> None:
        """Bring a position to the middle, if it is out of view."""
        x = self.layout_now().x(position + 0.5)
        if not 0 <= x <= self.width():
            self.pan_by(QPointF(self.width() / 2 - x, 0))


def _draw_sums(
    painter: QPainter, line: LineLayout, flows: Flows, bounds: Floats, hurried: bool
) -> None:
    """Draw an arrow between two bands, and a loop within one, for the sum of their edges."""
    middles, taken = (bounds[:-1] + bounds[1:]) / 2, [line.loads]
    above = np.ones(len(flows.costs), np.bool_)
    curves = line.arcs(middles[flows.tails], middles[flows.heads], above)
    flows.draw(painter, curves)
    labelled = painter.opacity() == 1
    for costs, colour in ((flows.within, theme().upset), (flows.uncut, theme().agree)):
        loops = line.loops(bounds[:-1], bounds[1:], above=costs is flows.within)
        flows.stroke(painter, loops, costs, colour)
        if labelled and not hurried:
            draw_costs(painter, loops.only(costs > 0), costs[costs > 0], taken, colour)
    if labelled:
        draw_costs(painter, Curves(curves.points[-_LABELLED:]), flows.costs[-_LABELLED:], taken)


def _draw_bands(painter: QPainter, model: PartitionViewModel, line: LineLayout) -> None:
    """Draw each block as a band, with a gauge that is full at the block size."""
    bounds, colours = model.partition.bounds, theme()
    whole = QRectF(0, 0, line.width, line.loads.bottom())
    for index, (first, stop) in enumerate(pairwise(line.groups().tolist())):
        band = line.span(bounds[first], bounds[stop], whole)
        if not model.known[first] or band.width() <= 0:
            continue
        colour = block_colour(model, first if stop == first + 1 else index % 2)
        marked = model.marks_blocks(first, stop - 1)
        painter.fillRect(band, tint(colours.marked if marked else colour, 0.3))
        if model.overfull[first:stop].any():
            painter.fillRect(band, QBrush(faded(colours.upset, 0.3), Qt.BrushStyle.BDiagPattern))
        gap = min(6, band.width() / 6)
        gauge = line.span(bounds[first], bounds[stop], line.loads).adjusted(gap, 2, -gap, -2)
        draw_gauge(painter, model, gauge, range(first, stop), colour)


def _draw_dividers(painter: QPainter, model: PartitionViewModel, line: LineLayout) -> None:
    """Draw the break points between bands."""
    colours, bottom = theme(), line.loads.bottom()
    positions = model.partition.bounds[line.groups()[1:-1]].tolist()
    for position in positions:
        if not model.decided.start <= position <= model.decided.stop:
            continue
        x = line.x(position)
        if model.focus == Focus(FocusKind.BREAK, position):
            painter.fillRect(QRectF(x - 5, 0, 10, bottom), QColor(colours.marked))
        painter.setPen(pen(colours.ink, 2 if len(positions) < 30 else 1))
        painter.drawLine(QLineF(x, 0, x, bottom))
        if len(positions) < 30:
            painter.setBrush(QColor(colours.paper))
            painter.drawRoundedRect(
                QRectF(x - 3, line.loads.top() + 3, 6, line.loads.height() - 6), 3, 3
            )


def _draw_vertices(
    painter: QPainter, model: PartitionViewModel, line: LineLayout, spots: Floats
) -> str:
    """Draw the vertices in view at their `spots`, and give the note for the legend."""
    dag, seen = model.problem.dag, line.visible
    vertices = model.partition.order[seen.start : seen.stop].tolist()
    room, tall = line.box(0).width() - 2, line.row.height()
    foot = 0.9 * QFontMetricsF(painter.font()).height()
    named = tall > 2 * line.text_height
    upright = named and tall < 3 * line.text_height and room > 2 * line.text_height
    wordy = text_width(painter, "weight 88") <= room
    space = QSizeF(room, tall - foot) if upright else QSizeF(tall - foot - 7, room + 2)
    names = [dag.names[vertex] for vertex in vertices]
    if named and max((text_width(painter, name) for name in names), default=0) <= room:
        upright, space = True, QSizeF(room + 1, tall - foot)
    labels = fit_names(names, painter.font(), space) if named else ()
    weights = [short_number(weight) for weight in dag.weights[vertices]] if named else []
    weighed = named and text_width(painter, max(weights, key=len, default="")) <= room
    for index, vertex in enumerate(vertices):
        box = line.box(spots[vertex])
        draw_vertex(painter, model, box, vertex)
        if named:
            draw_name = draw_label if upright else _draw_sideways
            draw_name(painter, box.adjusted(1, 0, -1, -foot - 3 * (not upright)), labels[index])
        if weighed:
            weight = weights[index]
            under = QRectF(box.left(), box.bottom() - foot - 2, box.width(), foot)
            painter.setOpacity(0.75)
            draw_first_fitting(painter, under, f"weight {weight}" if wordy else weight, weight)
            painter.setOpacity(1)
    if weighed:
        return "" if wordy or model.with_table else "Under each task is its weight."
    return (
        "" if model.still else f"Turn the wheel to zoom in for {'weights' if named else 'names'}."
    )


def _draw_sideways(painter: QPainter, box: QRectF, name: Label) -> None:
    painter.save()
    painter.translate(box.bottomLeft())
    painter.rotate(-90)
    draw_label(painter, QRectF(1, 0, box.height() - 2, box.width()), name)
    painter.restore()


def _draw_pins(
    painter: QPainter, model: PartitionViewModel, line: LineLayout, spots: Floats
) -> list[Key]:
    if not model.problem.pins:
        return []
    for vertex in np.flatnonzero(model.problem.pinned.blocks != FREE):
        corner = line.box(spots[vertex]).topRight()
        draw_pin(painter, corner + QPointF(-4 * line.detailed, 5), line.text_height)
    return [PIN_KEY]


def _draw_legal_range(painter: QPainter, model: PartitionViewModel, line: LineLayout) -> list[Key]:
    """Mark where the vertex in focus may stand."""
    focus = model.focus
    if focus is None or focus.kind is not FocusKind.VERTEX or not line.detailed:
        return []
    first, last = model.legal_range(focus.which)
    painter.setPen(pen(theme().ink, 1, Qt.PenStyle.DashLine))
    painter.setBrush(faded(theme().marked, 0.75))
    painter.drawRoundedRect(line.span(first, last + 1, line.row).adjusted(0, -7, 0, 7), 5, 5)
    return [Key("■", "marked", "where the task may stand")]


def _draw_move(painter: QPainter, model: PartitionViewModel, line: LineLayout) -> list[Key]:
    """Draw the move that annealing or tabu search weighed."""
    step = model.step
    if not isinstance(step, ShiftStep) or model.hurried:
        return []
    if step.source != step.target:
        paint, refused = QColor(theme().active), step.outcome is Outcome.REJECTED
        ends = np.array([[step.source + 0.5], [step.target + 0.5]])
        curve = line.arcs(ends[0], ends[1], np.array([not line.detailed]))
        curve.stroke(painter, QColor(theme().paper), 7)
        curve.stroke(painter, paint, 3)
        curve.draw_arrowheads(painter, paint, 13)
        x, y = curve.points[0, curve.points.shape[1] // 2]
        y = min(y, line.loads.top() - 8)
        painter.setBrush(QColor(theme().paper) if refused else paint)
        painter.drawEllipse(QPointF(x, y), 9, 9)
        sign, ink = ("✕", theme().active) if refused else ("✓", theme().paper)
        draw_first_fitting(painter, QRectF(x - 12, y - 12, 24, 24), sign, colour=ink)
    return [Key("━", "active", "the move tried: ✓ made, ✕ turned down")]
