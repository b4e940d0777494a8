"""The DAG in layers, coloured by block; or its blocks in a ring; or the inside of one block."""

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QMouseEvent, QPainter

from lopviz.ui.charts.curves import Curves
from lopviz.ui.partition.model.interior import Interior
from lopviz.ui.partition.model.view_model import Focus, FocusKind, PartitionViewModel
from lopviz.ui.partition.views.drawing import (
    PIN_KEY,
    EdgeMarks,
    PartitionCanvas,
    block_colour,
    draw_edge_costs,
    draw_edges,
    draw_pin,
    draw_tag,
    draw_vertex,
    edge_keys,
    share_keys,
)
from lopviz.ui.partition.views.layered_layout import MARGINS, Fit, LayeredLayout
from lopviz.ui.partition.views.names import draw_label, fit_names
from lopviz.ui.partition.views.ring import RingLayout
from lopviz.ui.widgets.painted_text import draw_first_fitting, text_width
from lopviz.ui.widgets.theme import pen, theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import counted, number

_BEYOND_NAMES = 1.6
"""How much further the picture zooms once all names fit."""


class LayeredView(PartitionCanvas):
    """The view of the DAG in layers.

    Names, and then numbers, give way as the graph grows. In the end only blocks are drawn, and a
    double click opens one. A zoom stretches each way only as far as the names need.
    """

    def __init__(self, model: PartitionViewModel) -> None:
        super().__init__(model)
        self._as_blocks = False
        model.opened_changed.connect(self.reset_zoom)

    def show_blocks(self, wanted: bool) -> None:
        """Draw blocks even where vertices could be seen, or stop doing so."""
        self._as_blocks = wanted
        self.reset_zoom()

    def layout_now(self) -> LayeredLayout | RingLayout:
        """Give the geometry at this size and zoom."""
        if fit := self._fit():
            return LayeredLayout(fit, self.stretched())
        room = self.stretched().adjusted(*MARGINS, -MARGINS[0], -MARGINS[1])
        return RingLayout(self.model, room, QFontMetricsF(self.font()).height())

    def reveal(self, vertex: int) -> None:
        """Bring a vertex to the middle with its name. In a ring, its block opens for that."""
        if self.model.interior or not self._fit():
            self.model.open_at(vertex)
        self.zoom_to_names()
        layout, interior = self.layout_now(), self.model.interior
        if isinstance(layout, LayeredLayout):
            nodes = [*map(interior.vertex_of, range(layout.size))] if interior else None
            box = layout.box_of(nodes.index(vertex) if nodes else vertex)
            self.pan_by(self.viewport().center() - box.center())

    def zoom_to_names(self) -> None:
        """Zoom in until the names are written, if they are not."""
        if (fit := self._fit()) and not LayeredLayout(fit, self.stretched()).named:
            self.zoom_by(max(fit.needed) / self.zoom)

    def max_zoom(self) -> float:
        fit = self._fit()
        return _BEYOND_NAMES * max(fit.needed) if fit else 2.0

    def stretch(self) -> tuple[float, float]:
        if self.zoom == 1 or not (fit := self._fit()):
            return super().stretch()
        beyond = max(1.0, self.zoom / max(fit.needed))
        across, down = (min(self.zoom, needed * beyond) for needed in fit.needed)
        return across, down

    def item_at(self, point: QPointF) -> Focus | None:
        layout, interior = self.layout_now(), self.model.interior
        if isinstance(layout, RingLayout):
            return layout.item_at(point)
        if (node := layout.vertex_at(point)) is None:
            edge = None if interior else layout.edge_at(point)
            return None if edge is None else Focus(FocusKind.EDGE, edge)
        if interior is None:
            return Focus(FocusKind.VERTEX, node)
        if (vertex := interior.vertex_of(node)) is not None:
            return Focus(FocusKind.VERTEX, vertex)
        blocks = Focus(FocusKind.BLOCKS, *interior.blocks_of(node))
        return None if interior.is_inside(node) else blocks

    def tooltip_at(self, point: QPointF) -> list[str]:
        layout, interior = self.layout_now(), self.model.interior
        if interior is None or isinstance(layout, RingLayout):
            return super().tooltip_at(point)
        if (node := layout.vertex_at(point)) is None:
            edge = layout.edge_at(point)
            return [] if edge is None else interior.describe_edge(edge)
        if interior.vertex_of(node) is not None:
            return super().tooltip_at(point)
        count = counted(len(interior.nodes[node]), "task")
        weight = number(interior.graph.weights[node])
        return [interior.graph.names[node], f"{count}, weight {weight}", "Double-click to open."]

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        model, layout, focus = self.model, self.layout_now(), self.item_at(event.position())
        node = layout.vertex_at(event.position()) if isinstance(layout, LayeredLayout) else None
        if focus is not None and focus.kind is FocusKind.BLOCKS:
            model.open_blocks(focus.which, focus.last)
        elif model.interior and node is not None and focus is None:
            model.open_section(model.interior.nodes[node].start)
        elif model.interior and self.zoom == 1 and focus is None:
            model.close_one_level()
        else:
            super().mouseDoubleClickEvent(event)

    def draw(self, painter: QPainter) -> None:
        model, layout = self.model, self.layout_now()
        if not model.problem.dag.size:
            draw_first_fitting(painter, QRectF(self.rect()), "The graph has no tasks.")
            self.legend.show_keys(())
        elif isinstance(layout, RingLayout):
            how = "Pause to see the open block." if model.opened else "Double-click to look inside."
            painter.setFont(sized(self.font(), TypeSize.SMALL))
            note = layout.draw(painter) + f" {how}" * (not model.still)
            self.legend.show_keys(share_keys(model), note)
        else:
            self._draw_layers(painter, layout, model.interior)

    def _fit(self) -> Fit | None:
        """Measure the layers on show, if there are any."""
        problem, interior, size = self.model.problem, self.model.interior, self.viewport().size()
        if interior is not None:
            return Fit.of(interior.graph, interior.layers, size, self.font())
        if self._as_blocks or problem.layers is None:
            return None
        return Fit.of(problem.dag, problem.layers, size, self.font())

    def _draw_layers(
        self, painter: QPainter, layout: LayeredLayout, interior: Interior | None
    ) -> None:
        model = self.model
        marks = EdgeMarks.inside(model, interior) if interior else EdgeMarks.of(model)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(layout.edges) < 1500)
        tips = layout.tips if layout.box.min() >= 8 else Curves(layout.tips.points[:0])
        draw_edges(painter, marks, layout.curves, layout.edges, tips)
        boxes = layout.boxes_in(QRectF(self.rect()))
        numbered = self._draw_boxes(painter, layout, boxes, interior)
        painter.setFont(sized(self.font(), TypeSize.SMALL))
        keys = edge_keys(marks)
        if layout.named or (model.focus and numbered):
            count = layout.arriving
            taken = [box.adjusted(0, 3, 0, -3) for box in boxes.values()]
            last_links = Curves(layout.curves.points[:count, 1:-1])
            keys = draw_edge_costs(painter, marks, last_links, layout.edges[:count], taken)
        keys += [PIN_KEY] * bool(model.problem.pins)
        # A smaller picture never gets a shorter legend, which would make it larger again.
        note = "Colour and number show the block."
        if interior is not None:
            note = f"This is the inside of {interior.title}. Dotted boxes lie outside."
            if any(len(node) > 1 and node.start in interior.span for node in interior.nodes):
                note += " Double-click a box to open it."
        self.legend.show_keys(
            keys, note if layout.named or model.still else f"{note} Zoom in for names."
        )

    def _draw_boxes(
        self,
        painter: QPainter,
        layout: LayeredLayout,
        boxes: dict[int, QRectF],
        interior: Interior | None,
    ) -> bool:
        """Draw the boxes with as much text as they hold, and tell whether they hold any."""
        model, line_height = self.model, QFontMetricsF(self.font()).height()
        names = interior.graph.names if interior else model.problem.dag.names
        numbered = bool(layout.box.min() >= 0.72 * line_height)
        painter.setFont(sized(self.font(), layout.type_size if layout.named else TypeSize.SMALL))
        cap = 0 if interior else text_width(painter, str(len(model.loads))) + 6
        room = QSizeF(layout.box[0] - cap - 3, layout.box[1])
        labels = fit_names(names, painter.font(), room) if layout.named else ()
        tagged, marked = [], model.marked_vertices()
        for node, box in boxes.items():
            vertex = interior.vertex_of(node) if interior else node
            if vertex is not None:
                draw_vertex(painter, model, box, vertex)
            elif interior is not None:
                _draw_stretch(painter, model, box, interior, node)
            block = None if interior else model.block_of(node)
            if labels:
                inset = 2 if block is None else cap + 1
                draw_label(painter, box.adjusted(inset, 0, -2, 0), labels[node])
            elif vertex is None or vertex in marked:
                tagged.append(node)
            if numbered and block is not None:
                _draw_number(painter, box, block, cap if labels else 0)
        for node, box in boxes.items() if model.problem.pins else ():
            vertex = interior.vertex_of(node) if interior else node
            if vertex is not None and model.pin_of(vertex) is not None:
                draw_pin(painter, box.topRight() + QPointF(-4, 6), line_height)
        painter.setFont(sized(self.font(), TypeSize.SMALL))
        for node in tagged:
            draw_tag(painter, boxes[node], names[node])
        return numbered


def _draw_stretch(
    painter: QPainter, model: PartitionViewModel, box: QRectF, interior: Interior, node: int
) -> None:
    """Draw a section of what is open, or something outside it."""
    first, last = interior.blocks_of(node)
    colour = block_colour(model, first) if first == last else theme().window
    inside = interior.is_inside(node)
    painter.setBrush(QColor(colour) if inside else tint(colour, 0.5))
    painter.setPen(pen(theme().ink, 1.5, Qt.PenStyle.SolidLine if inside else Qt.PenStyle.DotLine))
    painter.drawRect(box)


def _draw_number(painter: QPainter, box: QRectF, block: int, cap: float) -> None:
    """Write a vertex's block in a cap left of its name, or with no cap in the whole box."""
    if not cap:
        draw_first_fitting(painter, box.adjusted(-2, 0, 2, 0), str(block + 1))
        return
    font, bold = painter.font(), painter.font()
    bold.setBold(True)
    painter.setFont(bold)
    draw_first_fitting(
        painter, QRectF(box.left() + 1, box.top(), cap, box.height()), str(block + 1)
    )
    painter.setFont(font)
    rule = QRectF(box.left() + cap, box.top() + 1, 1, box.height() - 2)
    painter.fillRect(rule, QColor(theme().paper))
