"""What the drawings of a partition share: colours, vertices, edges, costs and flows."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QFontMetricsF, QPainter

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.ui.charts.curves import Curves
from lopviz.ui.charts.legend import Key
from lopviz.ui.charts.selection import SelectableCanvas
from lopviz.ui.partition.model.interior import Interior
from lopviz.ui.partition.model.view_model import Focus, PartitionViewModel
from lopviz.ui.widgets.painted_text import (
    draw_first_fitting,
    draw_text,
    text_width,
)
from lopviz.ui.widgets.theme import DARK, faded, pen, theme, tint
from lopviz.words import brief, counted, number

# Orange, green, magenta and yellow have other meanings. Any two of these differ in lightness, or
# along the axis from blue to yellow, enough for each kind of colour blindness.
LIGHT_BLOCKS = (
    "#c5dff5",
    "#d0b184",
    "#8eb3eb",
    "#c1bbb2",
    "#55a7ad",
    "#efe3c6",
    "#9a8aec",
    "#a08f7b",
)
DARK_BLOCKS = (
    "#15435a",
    "#46341c",
    "#6351b0",
    "#4f5051",
    "#23707f",
    "#342767",
    "#77674f",
    "#2c28a8",
)
_MAX_COST_LABELS = 30
PIN_KEY = Key("●", "ink", "pinned")
_WORDY_GAUGE = 9.5
"""A gauge that is this many times as wide as high has room for a sentence."""
_BACKGROUND = 0.25
"""The opacity of the edges that step back while others are marked."""
_BOLD_EDGES, _FEW_EDGES = 40, 120
_MAX_MARKED_LABELS = 12
MARKED_NOTE = "The edges of what is marked stand out. The faint lines sum up all edges."
_MAX_FLOWS = 48
_MAX_HURRIED_FLOWS = 16
_NOISE = 1e-9
"""A difference of sums below this share of them comes from rounding."""
_GRADES = 7
"""Flows come in a few widths, so that many are painted at once."""


def block_colour(model: PartitionViewModel, block: int) -> str:
    """Give a block's fill. Blocks far apart may share one, so a block also carries its number."""
    return (DARK_BLOCKS if theme() is DARK else LIGHT_BLOCKS)[model.colours[block]]


def short_number(value: float) -> str:
    """Write a number in full if it is short, and otherwise rounded."""
    return text if len(text := number(value)) <= 6 else brief(value)


class PartitionCanvas(SelectableCanvas[Focus]):
    """A drawing of the partition on show, linked to the others by the model's selection."""

    def __init__(self, model: PartitionViewModel) -> None:
        super().__init__(model.selection)
        self.model = model
        model.graph_changed.connect(self.reset_zoom)
        model.changed.connect(self.follow_model)

    def follow_model(self) -> None:
        """Hear that the partition on show has changed."""
        self.update()

    def describe(self, item: Focus) -> list[str]:
        return self.model.describe(item)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """Select what is under the pointer. The pane then offers what can be done with it."""
        if event.reason() == QContextMenuEvent.Reason.Mouse and self.model.drag is None:
            self.model.select(self.item_at(QPointF(event.pos())))
        event.ignore()

    def click(self, point: QPointF) -> None:
        item = self.item_at(point)
        self.model.select(None if item == self.selection.selected else item)


def draw_vertex(painter: QPainter, model: PartitionViewModel, box: QRectF, vertex: int) -> None:
    """Draw a vertex's box in its block's colour, dashed if it has no block yet."""
    colours, block = theme(), model.block_of(vertex)
    fill = colours.paper if block is None else block_colour(model, block)
    outline = pen(faded(colours.ink, 0.35), 1)
    if block is None:
        outline = pen(colours.muted, 1, Qt.PenStyle.DashLine)
    elif model.marks_blocks(block, block):
        outline = pen(colours.ink, 2)
    if vertex in model.marked_vertices():
        fill, outline = colours.marked, pen(colours.ink, 2)
    painter.setPen(pen(colours.active, 3) if vertex == model.active else outline)
    painter.setBrush(QColor(fill))
    painter.drawRoundedRect(box, 4, 4)


def draw_gauge(
    painter: QPainter, model: PartitionViewModel, box: QRectF, blocks: range, colour: str
) -> None:
    """Draw a bar that is full at the block size. Of several blocks, it shows the heaviest."""
    colours, size = theme(), model.limit or 1
    load = float(model.loads[blocks.start : blocks.stop].max())
    over = bool(model.overfull[blocks.start : blocks.stop].any())
    painter.fillRect(box, QColor(colours.upset if over else colours.paper))
    if not over:
        painter.fillRect(box.adjusted(0, 0, box.width() * (load / size - 1), 0), QColor(colour))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setPen(faded(colours.ink, 0.4))
    painter.drawRect(box)
    name = group_name(blocks.start, blocks.stop - 1)
    ratio = f"{short_number(load)} of {short_number(size)}"
    tight = ratio.replace(" of ", "/")
    if len(blocks) > 1:
        texts = [f"Blocks {name}", name, f"{blocks.start + 1}…", "…"]
    elif over:
        excess = f"too heavy by {short_number(load - size)}"
        texts = [f"Block {name}: {ratio}, {excess}", f"{name}: {excess}", f"{tight}!", "!"]
    else:
        shorter = (f"{name}: {one}" for one in (ratio, tight, f"{load / size:.0%}"))
        texts = [f"Block {name}: {ratio}", *shorter, name]
        if box.width() > _WORDY_GAUGE * box.height():
            texts.insert(0, f"Block {name} weighs {ratio}")
    draw_first_fitting(painter, box, *texts, colour=colours.paper if over else colours.ink)


def draw_tag(painter: QPainter, box: QRectF, name: str) -> None:
    """Write a name beside a box that is too small for it."""
    port, height = QRectF(painter.window()), QFontMetricsF(painter.font()).height()
    width = min(text_width(painter, name[:200]) + 6, port.width() / 2)
    left = box.right() + 3 if box.right() + 3 + width <= port.right() else box.left() - 3 - width
    top = min(max(box.center().y() - height / 2, 0), port.bottom() - height)
    tag = QRectF(left, top, width, height)
    painter.setPen(pen(theme().muted))
    painter.setBrush(QColor(theme().paper))
    painter.drawRect(tag)
    draw_text(painter, tag.adjusted(3, 0, -3, 0), name)


def draw_pin(painter: QPainter, tip: QPointF, size: float) -> None:
    """Draw a map pin that stands on a point."""
    head = tip - QPointF(0, 0.65 * size)
    painter.setPen(pen(theme().ink, 2))
    painter.drawLine(tip, head)
    painter.setPen(pen(theme().paper, 1))
    painter.setBrush(QColor(theme().ink))
    painter.drawEllipse(head, 0.36 * size, 0.36 * size)


@dataclass(frozen=True, eq=False)
class EdgeMarks:
    """How each edge of a drawing is to look."""

    costs: Floats
    cut: Bools
    settled: Bools
    marked: Bools | None
    """The edges that stand out, if any do. The others step back."""
    hurried: bool = False

    @classmethod
    def of(cls, model: PartitionViewModel) -> Self:
        """Mark the edges of the DAG."""
        marked = model.marked_edges()
        return cls(model.problem.dag.costs, model.is_cut, model.settled, marked, model.hurried)

    @classmethod
    def inside(cls, model: PartitionViewModel, interior: Interior) -> Self:
        """Mark the edges of an open block. One is marked if any that it stands for is."""
        edges, chosen = np.arange(len(interior.graph.costs)), model.marked_edges()
        marked = edges < 0 if chosen is None else np.isin(edges, interior.edge_of[chosen])
        graph = interior.graph
        return cls(graph.costs, interior.is_cut, edges >= 0, marked if marked.any() else None)

    def strong(self, edges: Ints) -> Bools:
        """Tell which of some edges are drawn in full colour."""
        return np.ones(len(edges), np.bool_) if self.marked is None else self.marked[edges]


def draw_edges(
    painter: QPainter, marks: EdgeMarks, curves: Curves, edges: Ints, tips: Curves
) -> None:
    """Draw curves that are parts of `edges`. The first of them end as `tips` do, in arrowheads.

    In a crowd, an edge gets the same ink whether it is cut or not, which keeps their proportion.
    """
    colours, marked = theme(), marks.strong(edges)
    cut, settled = marks.cut[edges], marks.settled[edges]
    for strong in (False, True):
        count = int((marked == strong).sum())
        few = (count if strong else len(edges)) <= _FEW_EDGES
        opacity = min(1.0, max(0.3, (_FEW_EDGES / max(count, 1)) ** 0.5)) * (
            1 if strong else _BACKGROUND
        )
        waiting = (
            colours.muted
            if strong and marks.marked is not None
            else tint(colours.muted, 0.6).name()
        )
        for kind, colour, width in (
            (~settled, waiting, 1.3),
            (settled & ~cut, colours.agree, 1.3),
            (cut, colours.upset, 2.2 if count <= _BOLD_EDGES else 1.3),
        ):
            chosen, paint = kind & (marked == strong), faded(colour, opacity)
            curves.only(chosen).stroke(painter, paint, width if few else 1)
            size = 5 + 2 * width if few else 5
            tips.only(chosen[: len(tips)]).draw_arrowheads(painter, paint, size)


def draw_costs(
    painter: QPainter, curves: Curves, costs: Floats, taken: list[QRectF], colour: str = ""
) -> None:
    """Label the dearest curves, each where it covers no other label and nothing in `taken`."""
    painter.save()
    font = painter.font()
    font.setBold(True)
    painter.setFont(font)
    colour, port = colour or theme().upset, QRectF(painter.window())
    height, last = QFontMetricsF(painter.font()).height() - 1, curves.points.shape[1] - 1
    middles = curves.points[:, last // 2]
    seen = np.flatnonzero(((middles >= 0) & (middles <= (port.width(), port.height()))).all(1))
    for index in seen[np.argsort(-costs[seen], kind="stable")[:_MAX_COST_LABELS]]:
        text = short_number(costs[index])
        width = text_width(painter, text) + 6
        for share in (0.5, 0.42, 0.58, 0.33, 0.67, 0.25, 0.75):
            x, y = curves.points[index, round(share * last)]
            box = QRectF(x - width / 2, y - height / 2, width, height)
            if port.contains(box) and not any(map(box.intersects, taken)):
                painter.setPen(pen(colour, 1))
                painter.setBrush(QColor(theme().paper))
                painter.drawRoundedRect(box, 4, 4)
                draw_first_fitting(painter, box, text, colour=colour)
                taken.append(box)
                break
    painter.restore()


def draw_edge_costs(
    painter: QPainter, marks: EdgeMarks, curves: Curves, edges: Ints, taken: list[QRectF]
) -> list[Key]:
    """Label the cut edges, or the few that are marked, cut or not. Give the keys for the edges."""
    costs, strong, cut = marks.costs, marks.strong(edges), marks.cut[edges]
    if len(costs) and costs.min() == costs.max():
        return edge_keys(marks, f", each costing {short_number(costs[0])}")
    kinds = [(cut, theme().upset)]
    if marks.marked is not None and strong.sum() <= _MAX_MARKED_LABELS:
        settled = marks.settled[edges]
        kinds += [(settled & ~cut, theme().agree), (~settled, theme().muted)]
    for kind, colour in kinds:
        draw_costs(painter, curves.only(kind & strong), costs[edges[kind & strong]], taken, colour)
    return edge_keys(marks, ", with its cost")


def edge_keys(marks: EdgeMarks, cost: str = "") -> list[Key]:
    """Give the keys for the kinds of edge that there are, with some words on what one costs."""
    keys = (
        (marks.cut, Key("━", "upset", f"edge between blocks{cost}")),
        (marks.settled & ~marks.cut, Key("─", "agree", "inside a block: free")),
    )
    return [key for edges, key in keys if edges.any()]


def share_keys(model: PartitionViewModel) -> list[Key]:
    """Give the keys for a picture of whole blocks, with the number of edges of each kind."""
    cut, count = int(model.is_cut.sum()), int(model.settled.sum())
    keys = (
        (cut, Key("━", "upset", f"{counted(cut, 'edge')} between blocks")),
        (count - cut, Key("━", "agree", f"{count - cut:,} inside them")),
    )
    return [key for edges, key in keys if edges]


@dataclass(frozen=True, eq=False)
class Flows:
    """The cost of the edges between groups of blocks: the dearest sums, cheapest first."""

    tails: Ints
    heads: Ints
    costs: Floats
    count: int
    """How many flows there are in all."""
    within: Floats
    """For each group, the cost of the edges between its own blocks."""
    uncut: Floats
    """For each group, the cost of the edges inside its blocks."""

    @classmethod
    def of(cls, model: PartitionViewModel, firsts: Ints, marked: Bools | None = None) -> Self:
        """Add up all edges, or some. Group g is the blocks from `firsts[g]` to `firsts[g + 1]`."""
        dag, partition, groups = model.problem.dag, model.partition, max(len(firsts) - 1, 1)
        group_of = np.repeat(np.arange(len(firsts) - 1), np.diff(firsts))[partition.block_of]
        edges = np.flatnonzero(model.is_cut if marked is None else model.is_cut & marked)
        pairs = group_of[dag.tails[edges]] * groups + group_of[dag.heads[edges]]
        sums = np.bincount(pairs, dag.costs[edges], groups**2).astype(np.float64)
        if marked is None:
            into = np.bincount(group_of, model.problem.cost_into, groups)
        else:
            into = np.bincount(group_of[dag.heads[marked]], dag.costs[marked], groups)
        uncut = (into - sums.reshape(groups, groups).sum(0)) * model.known[firsts[:-1]]
        uncut[uncut < _NOISE * into] = 0
        within = sums[:: groups + 1].copy()
        sums[:: groups + 1] = 0
        used = np.flatnonzero(sums)
        most = _MAX_HURRIED_FLOWS if model.hurried else _MAX_FLOWS
        dearest = used[np.argsort(sums[used], kind="stable")][-most:]
        ends = dearest // groups, dearest % groups
        return cls(*ends, sums[dearest], len(used), within, uncut)

    @property
    def note(self) -> str:
        """What a legend must say of the arrows."""
        shown = len(self.costs)
        some = f" The dearest {shown} of {self.count:,} are drawn." * (shown < self.count)
        return f"A line sums many edges, and is as wide as their cost.{some}"

    @classmethod
    def layers(cls, painter: QPainter, model: PartitionViewModel, firsts: Ints) -> Iterator[Self]:
        """Give the flows of all edges, to be drawn faintly if those of marked edges follow."""
        if (marked := model.marked_edges()) is not None:
            painter.setOpacity(_BACKGROUND)
        yield cls.of(model, firsts)
        painter.setOpacity(1)
        if marked is not None:
            yield cls.of(model, firsts, marked)

    def draw(self, painter: QPainter, curves: Curves) -> None:
        """Draw an arrow for each flow."""
        self.stroke(painter, curves, self.costs, theme().upset, arrows=True)

    def stroke(
        self, painter: QPainter, curves: Curves, costs: Floats, colour: str, *, arrows: bool = False
    ) -> None:
        """Draw a curve for each cost above 0. Cut or not, all are wide on the same scale."""
        top = max(one.max(initial=0) for one in (self.costs, self.within, self.uncut)) or 1
        grades = np.where(costs > 0, np.round(_GRADES * costs / top), -1)
        for grade in np.unique(grades[grades >= 0]):
            some, share = curves.only(grades == grade), grade / _GRADES
            width = max(1, 7 * share)
            some.stroke(painter, faded(colour, 0.4 + 0.55 * share**0.5), width)
            if arrows:
                some.draw_arrowheads(painter, faded(colour, 0.7 + share), 6 + 1.6 * width, 0.8)


def group_name(first: int, last: int) -> str:
    """Number a block or a run of blocks, from 1."""
    return f"{first + 1:,}" if first == last else f"{first + 1}–{last + 1}"
