"""The search tree of the level under way in limited discrepancy search."""

import math
from collections.abc import Collection
from itertools import compress, pairwise

from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFontMetricsF, QKeyEvent, QPainter, QPolygonF

from lopviz.analysis.terms import terms_of
from lopviz.solvers.ordering.lds.tree import NodeStatus, SearchTree
from lopviz.ui.charts.canvas import Canvas
from lopviz.ui.charts.legend import Key
from lopviz.ui.ranking.model.tree_layout import TreeCell
from lopviz.ui.ranking.model.tree_model import LEAVES, TreeModel
from lopviz.ui.ranking.tree_narration import budget_sentence, node_sentences, untaken_sentence
from lopviz.ui.ranking.views.tree_picture import SPENT_HEADING, Box, TreePicture, fit_tree
from lopviz.ui.widgets.painted_text import (
    CENTRE,
    LEFT,
    ONE_LINE,
    abbreviate,
    draw_first_fitting,
    draw_notice,
    draw_text,
    longest_names,
    text_width,
)
from lopviz.ui.widgets.theme import pen, theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import counted, ordinal

ENDING_KEYS = {
    NodeStatus.NEW_BEST: Key("★", "best", "best found"),
    NodeStatus.LEAF: Key("●", "ink", "complete order"),
    NodeStatus.OVER_BUDGET: Key("✕", "muted", "over the budget, so left for a later level"),
    NodeStatus.LAST_THREE: Key("▲", "improvable", "its last three do better in another order"),
    NodeStatus.DOMINATED: Key("■", "dominated", "another branch got as far at no more cost"),
}
_NEW_KEY = Key("█", "rule", "new at this level")
_MARK_KEY = Key("█", "marked", "marked in the text")
_PATH_KEY = Key("━", "active", "path on show")
_TAG_KEYS = (  # For sources and for sinks.
    Key("then", "muted", "placed at once, as it lost to none of those left"),
    Key("bottom", "muted", "placed at once, as it beat none of those left"),
)
_MARGIN = 6
_HEADER_LINES = 4.1
_GUIDE_NAMES = 40
_FEW_NODES = 60
"""Up to so many, each node is replayed to see which keys the legend needs."""


class SearchTreeView(Canvas):
    """The view of the search tree, under its guide. Zooming in unfolds more of the tree."""

    picked = Signal(object)
    """The user chose a node, or None."""

    def __init__(self) -> None:
        super().__init__()
        self.model: TreeModel | None = None
        self.selected: int | None = None
        self._marked: Collection[tuple[int, ...]] = ()
        self._widest_name = 0.0
        self._picture: TreePicture | None = None
        self.viewport_changed.connect(self._forget_picture)

    @property
    def tree(self) -> SearchTree | None:
        """The tree on show."""
        return None if self.model is None else self.model.tree

    def show_tree(
        self, model: TreeModel | None, selected: int | None, marked: Collection[tuple[int, ...]]
    ) -> None:
        """Show a tree, or say that there is none yet. `marked` names nodes by their paths."""
        if model is not None and (self.model is None or model.problem is not self.model.problem):
            metrics = self.fontMetrics()
            widest = max(map(metrics.horizontalAdvance, longest_names(model.problem.names)))
            self._widest_name = widest / metrics.height()
            self.reset_zoom()
        self.model, self.selected, self._marked, self._picture = model, selected, marked, None
        self._update_legend()
        self.update()

    def picture(self) -> TreePicture:
        """Give the tree as it is drawn at this size and zoom."""
        assert self.model is not None
        if self._picture is None:
            area, font = self.stretched(), self.font()
            self._picture = fit_tree(self.model, area, font, self._widest_name, self.selected)
        return self._picture

    def viewport(self) -> QRectF:
        top = _HEADER_LINES * self.fontMetrics().height()
        return QRectF(self.rect()).adjusted(_MARGIN, top, -_MARGIN, -3)

    def max_zoom(self) -> float:
        return 16.0

    def draw(self, painter: QPainter) -> None:
        if self.model is None:
            hint = "The tree grows here. Press → for one step, or Next level for a whole level."
            draw_notice(painter, QRectF(self.rect()), hint)
            return
        picture, tree = self.picture(), self.model.tree
        self._draw_guide(painter, self.model)
        self._draw_headings(painter, self.model, picture)
        painter.setClipRect(self.viewport().adjusted(-_MARGIN, -2, _MARGIN, _MARGIN))
        painter.setFont(picture.font)
        path, node = set(), self._focus()
        while node >= 0:
            path.add(node)
            node = int(tree.parent[node])
        boxes = [(box, box.cell.node in path and not box.cell.stub) for box in picture.boxes]
        for box, on_path in sorted(boxes, key=lambda pair: pair[1]):
            self._draw_edges(painter, picture, box, on_path)
        for box, _ in boxes:
            if box.rect.bottom() > 0 and box.rect.top() < self.height():
                self._draw_edge_cost(painter, tree, picture, box)
                self._draw_box(painter, self.model, box)
                if box.cell.ends_row and box.result:
                    self._draw_result(painter, tree, picture, box)

    def tooltip_at(self, point: QPointF) -> list[str]:
        cell = self._cell_at(point)
        if cell is None or self.model is None:
            return []
        if cell.stub:
            return [untaken_sentence(self.model, cell.node, cell.stub)]
        lines = node_sentences(self.model, cell.node)
        if cell.skipped:
            lines.append(f"Left out before it: {_boxes(cell.skipped)} along the guide.")
        if cell.folded:
            lines.append(f"Folded away after it: {_boxes(cell.folded)}.")
        return lines

    def click(self, point: QPointF) -> None:
        cell = self._cell_at(point)
        self.picked.emit(None if cell is None or cell.node == self.selected else cell.node)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        shift = {int(Qt.Key.Key_Up): -1, int(Qt.Key.Key_Down): 1}.get(event.key())
        if shift is None or self.tree is None:
            event.ignore()
        else:
            current = -1 if self.selected is None else self.selected
            self.picked.emit((current + shift) % len(self.tree))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._forget_picture()
        super().changeEvent(event)

    def _forget_picture(self) -> None:
        self._picture = None

    def _focus(self) -> int:
        """Give the node that the other views show, or −1 at a level's end: they show the best."""
        assert self.model is not None
        if self.selected is not None:
            return self.selected
        return -1 if self.model.tree.complete else len(self.model.tree) - 1

    def _cell_at(self, point: QPointF) -> TreeCell | None:
        """Find the cell at a point. The results of a branch count as its last cell."""
        for box in self.picture().boxes if self.model is not None else ():
            right = self.stretched().right() if box.cell.ends_row else box.right
            if box.rect.adjusted(-2, -1, right - box.rect.right(), 1).contains(point):
                return box.cell
        return None

    def _update_legend(self) -> None:
        """List what the tree holds. Its height sizes the picture, so it cannot depend on that."""
        if self.model is None:
            self.legend.show_keys(())
            return
        model, tree = self.model, self.model.tree
        endings = {*tree.ending.tolist(), *tree.hidden.sum(0).nonzero()[0].tolist()}
        leaves = tree.committed[(tree.ending == LEAVES[0]) | (tree.ending == LEAVES[1])]
        shown = {
            NodeStatus.NEW_BEST: NodeStatus.NEW_BEST in endings or any(leaves <= model.best_cost),
            NodeStatus.LEAF: any(leaves > model.best_cost),
            NodeStatus.OVER_BUDGET: tree.cut.any(),
        }
        passed = f"one discrepancy: passes over one unplaced {terms_of(model.problem).item}"
        keys = [Key("+1", "ink", passed), *[_PATH_KEY] * (self._focus() >= 0)]
        keys += [_MARK_KEY] * bool(self._marked)
        keys += [_NEW_KEY] * bool(tree.level and tree.new.any())
        keys += [key for one, key in ENDING_KEYS.items() if shown.get(one, one in endings)]
        tags = [tree.strips] * len(_TAG_KEYS)
        if tree.strips and len(tree) <= _FEW_NODES:
            stripped = zip(*map(model.stripped, range(len(tree))), strict=True)
            tags = [any(map(len, side)) for side in stripped]
        self.legend.show_keys([*keys, *compress(_TAG_KEYS, tags)])

    def _draw_guide(self, painter: QPainter, model: TreeModel) -> None:
        """Write the guide as a row of names, as many as fit."""
        guide, line = model.tree.guide, self.fontMetrics().height()
        painter.setFont(sized(self.font(), bold=True))
        box = QRectF(_MARGIN, 2, text_width(painter, "Guide") + 0.5 * line, 1.3 * line)
        draw_text(painter, box, "Guide")
        painter.setFont(self.font())
        for index, item in enumerate(guide[:_GUIDE_NAMES].tolist()):
            name = abbreviate(model.problem.names[item], self.font(), 9 * line)
            width, rest = text_width(painter, name) + 0.7 * line, f"and {len(guide) - index:,} more"
            box = QRectF(box.right() + 4, box.top(), width, box.height())
            reserve = text_width(painter, rest) + 4 if index < len(guide) - 1 else 0
            if box.right() + reserve > self.width() - _MARGIN or index == _GUIDE_NAMES - 1:
                box.setRight(self.width())
                draw_text(painter, box, rest, theme().muted)
                return
            painter.setPen(pen(theme().rule, 1))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(box, 3, 3)
            draw_text(painter, box, name, align=CENTRE)

    def _draw_headings(self, painter: QPainter, model: TreeModel, picture: TreePicture) -> None:
        """Say what the level allows and what is left out, and name the columns."""
        tree, line, muted = model.tree, self.fontMetrics().height(), theme().muted
        box = QRectF(_MARGIN, 1.6 * line, self.width() - 2 * _MARGIN, 1.2 * line)
        budget = budget_sentence(tree.level)
        if picture.left_out:
            hidden = f"{_boxes(picture.left_out)} not drawn (…)"
            long = f"{budget} {hidden}: zoom in for more."
            texts = long, f"{budget} {hidden}.", f"Level {tree.level}: {hidden}."
            budget = next(
                (one for one in texts if text_width(painter, one) < box.width()), texts[-1]
            )
        draw_text(painter, box, budget)
        painter.setFont(sized(self.font(), TypeSize.SMALL))
        box = QRectF(0, self.viewport().top() - line - 2, 0, line)
        # A column is one place of the order, unless some are filled between the choices.
        columns = {one.cell.column: one.rect for one in picture.boxes}
        if not picture.left_out:
            for column, rect in columns.items():
                box.setCoords(rect.left() - line, box.top(), rect.right() + line, box.bottom())
                place = ordinal(column)
                words = [f"Choice {column}"] if tree.strips else [f"{place} place", place]
                if column:
                    draw_first_fitting(painter, box, *words, colour=muted)
        unit = "Upsets" if model.problem.counts_upsets else "Weight"
        result = unit if picture.bare_costs and not picture.left_out else "Result"
        for left, heading in ((picture.spent_left, SPENT_HEADING), (picture.result_left, result)):
            if left is not None:
                box.setCoords(left, box.top(), left + 10 * line, box.bottom())
                draw_text(painter, box, heading, muted)

    def _draw_edges(self, painter: QPainter, picture: TreePicture, box: Box, on_path: bool) -> None:
        """Draw the edge into a box. One from the same row begins where the box before it ends."""
        cell, colours, y = box.cell, theme(), box.rect.center().y()
        if not cell.column:
            return
        above = y - (cell.row - cell.parent_row) * picture.pitch
        trunk, place = box.rect.left() - 0.85 * picture.edge, (cell.parent_row, cell.column - 1)
        parent = (one.right for one in picture.boxes if (one.cell.row, one.cell.column) == place)
        corners = (next(parent, trunk), above), (trunk, above), (trunk, y), (box.rect.left(), y)
        style = Qt.PenStyle.DotLine if cell.stub or cell.skipped else Qt.PenStyle.SolidLine
        painter.setPen(pen(colours.active, 2.5, style) if on_path else pen(colours.muted, 1, style))
        painter.drawLines([QLineF(*start, *end) for start, end in pairwise(corners)])

    def _draw_edge_cost(
        self, painter: QPainter, tree: SearchTree, picture: TreePicture, box: Box
    ) -> None:
        cell, colours = box.cell, theme()
        if not cell.column or len(cell.stub) > 1:
            return
        cost = cell.stub.start if cell.stub else int(tree.edge[cell.node])
        text = "…" if cell.skipped else f"+{cost}" if cost else "0"
        painter.setFont(sized(picture.font, bold=cost > 0 and not cell.stub))
        label = QRectF(0, 0, text_width(painter, text) + 3, painter.fontMetrics().height())
        label.moveCenter(QPointF(box.rect.left() - 0.42 * picture.edge, box.rect.center().y()))
        painter.fillRect(label, QColor(colours.paper))
        draw_text(painter, label, text, colours.muted if cell.stub or not cost else "", CENTRE)
        painter.setFont(picture.font)

    def _draw_box(self, painter: QPainter, model: TreeModel, box: Box) -> None:
        cell, tree, colours, rect = box.cell, model.tree, theme(), box.rect
        fill, border = QColor(colours.paper), pen(colours.muted, 1)
        if cell.waiting:
            border = pen(colours.ink, 1, Qt.PenStyle.DashLine)
        elif cell.stub:
            border = pen(tint(colours.muted, 0.7), 1, Qt.PenStyle.DotLine)
        elif tree.level and tree.discrepancy[cell.node] == tree.level:
            fill = QColor(colours.rule)
        if cell.node == self._focus() and not cell.stub:
            border = pen(colours.active, 2.5)
        if self._is_marked(model, cell):
            fill = QColor(colours.marked)
        painter.setPen(border)
        painter.setBrush(fill)
        painter.drawRoundedRect(rect, 3, 3)
        painter.setPen(QColor(colours.muted if cell.stub and not cell.waiting else colours.ink))
        name = abbreviate(box.name, painter.font(), rect.width() - 4)
        painter.drawText(rect, CENTRE | ONE_LINE, name)
        if box.tag:
            beside = QRectF(rect.right(), rect.top(), box.right - rect.right(), rect.height())
            draw_text(painter, beside, box.tag, colours.muted, CENTRE)

    def _is_marked(self, model: TreeModel, cell: TreeCell) -> bool:
        if not self._marked:
            return False
        path = model.path_to(cell.node)
        choices = model.partial_order(cell.node).remaining[cell.stub.start : cell.stub.stop]
        paths = [(*path, item) for item in choices.tolist()] if cell.stub else [path]
        return any(one in self._marked for one in paths)

    def _draw_result(
        self, painter: QPainter, tree: SearchTree, picture: TreePicture, box: Box
    ) -> None:
        """Write a branch's line of results: its discrepancies in all, and how it ended."""
        cell, colours, y = box.cell, theme(), box.rect.center().y()
        line, best = QFontMetricsF(picture.font).height(), box.ending is NodeStatus.NEW_BEST
        is_faint = cell.folded or (cell.stub and not cell.waiting)
        colour = colours.best if best else colours.muted if is_faint else ""
        painter.setFont(sized(picture.font, bold=best))
        end = picture.result_left
        if picture.spent_left is not None:
            spent = QRectF(picture.spent_left, y - line / 2, end - picture.spent_left - line, line)
            total = str(tree.discrepancy[cell.node] + cell.stub.start)
            draw_text(painter, spent, total, colour, CENTRE)
            end = spent.center().x() - 0.6 * line
        if end - box.right > line:
            painter.setPen(pen(colours.rule, 1, Qt.PenStyle.DotLine))
            painter.drawLine(QLineF(box.right + 4, y, end - 3, y))
        if box.ending is not None:
            centre = QPointF(picture.result_left + 0.4 * line, y)
            _draw_ending(painter, box.ending, centre, 0.36 * line)
        painter.setPen(QColor(colour or colours.ink))
        text = QRectF(picture.result_left + 1.1 * line, y - line / 2, line, line)
        painter.drawText(text, LEFT | ONE_LINE, box.result)
        painter.setFont(picture.font)


def _boxes(count: int) -> str:
    return counted(count, "box", "boxes")


def ending_colour(ending: NodeStatus) -> QColor:
    """Give an ending's colour in the current theme."""
    return QColor(getattr(theme(), ENDING_KEYS[ending].colour))


def _draw_ending(painter: QPainter, ending: NodeStatus, centre: QPointF, radius: float) -> None:
    """Draw an ending's shape."""
    x, y = centre.x(), centre.y()
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(ending_colour(ending))
    if ending is NodeStatus.OVER_BUDGET:
        arm = 0.7 * radius
        painter.setPen(pen(ending_colour(ending), max(1.0, radius / 3)))
        painter.drawLines([QLineF(x - arm, y - side, x + arm, y + side) for side in (arm, -arm)])
    elif ending is NodeStatus.DOMINATED:
        painter.drawRect(QRectF(x - 0.8 * radius, y - 0.8 * radius, 1.6 * radius, 1.6 * radius))
    elif ending is NodeStatus.LAST_THREE:
        painter.drawPolygon(_star(QPointF(x, y + radius / 4), [1.15 * radius] * 3))
    elif ending is NodeStatus.LEAF:
        painter.drawEllipse(centre, 0.75 * radius, 0.75 * radius)
    else:
        painter.drawPolygon(_star(centre, [1.3 * radius, 0.55 * radius] * 5))


def _star(centre: QPointF, radii: list[float]) -> QPolygonF:
    turn = 2 * math.pi / len(radii)
    directions = (QPointF(math.sin(at * turn), -math.cos(at * turn)) for at in range(len(radii)))
    return QPolygonF([centre + way * radius for way, radius in zip(directions, radii, strict=True)])
