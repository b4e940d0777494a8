"""The search tree of the level under way in limited discrepancy search."""

import math
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPolygonF

from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.lds.tree import NodeStatus, SearchTree
from lopviz.ui.charts.canvas import Canvas
from lopviz.ui.charts.legend import Key
from lopviz.ui.ranking.model.tree_layout import TreeCell, TreeLayout, lay_out_tree
from lopviz.ui.ranking.tree_narration import (
    node_sentences,
    stripped_at,
)
from lopviz.ui.widgets.painted_text import (
    CENTRE,
    LEFT,
    ONE_LINE,
    abbreviate,
    draw_notice,
    longest_names,
)
from lopviz.ui.widgets.text import scaled
from lopviz.ui.widgets.theme import pen, theme, tint
from lopviz.words import brief, counted, number

ENDING_KEYS = {
    NodeStatus.OVER_BUDGET: Key("✕", "muted", "over the budget"),
    NodeStatus.DOMINATED: Key("■", "dominated", "dominated"),
    NodeStatus.LAST_THREE: Key("▲", "improvable", "last three improvable"),
    NodeStatus.LEAF: Key("●", "ink", "leaf"),
    NodeStatus.NEW_BEST: Key("★", "best", "new best"),
}
_KEYS = (
    *ENDING_KEYS.values(),
    Key("▮", "agree", "new at this level"),
    Key("▯", "muted", "revisited"),
    Key("━", "active", "current path"),
    Key("↑↓", "ink", "sources, sinks stripped"),
)
_MARGIN = 6
_NARROWEST_COLUMN = 3.2
"""In lines of text."""
_BOX_SHARE = 0.72
"""Of a column's width. The rest holds the edge and its cost."""


class SearchTreeView(Canvas):
    """The view of the search tree. Zooming in makes room, which unfolds more of the tree."""

    picked = Signal(object)
    """The user chose a node, or None."""

    def __init__(self) -> None:
        super().__init__()
        self.tree: SearchTree | None = None
        self.selected: int | None = None
        self._problem: RankingProblem | None = None
        self._longest: list[str] = []
        self._badges: dict[int, str] = {}
        self._laid: tuple[tuple[int, int], TreeLayout] | None = None
        self.viewport_changed.connect(self._update_legend)
        self._update_legend()

    def show_tree(
        self, problem: RankingProblem, tree: SearchTree | None, selected: int | None
    ) -> None:
        """Show a tree, or say that there is none yet."""
        if problem is not self._problem:
            self._problem, self._longest = problem, [*longest_names(problem.names), "start"]
            self.reset_zoom()
        self._badges = self._badges if tree is self.tree else {}
        self.tree, self.selected, self._laid = tree, selected, None
        self._update_legend()
        self.update()

    def layout_now(self) -> TreeLayout:
        """Give the grid for this size and zoom."""
        assert self.tree is not None
        area, line = self.stretched(), self.fontMetrics().height()
        # A taller view gets larger type as well as more rows.
        row = (line + 2) * max(1.0, self.height() / line / 30) ** 0.6
        room = int(area.height() / row), max(4, int(area.width() / (_NARROWEST_COLUMN * line)))
        if self._laid is None or self._laid[0] != room:
            self._laid = room, lay_out_tree(self.tree, *room, self.selected)
        return self._laid[1]

    def boxes(self) -> list[tuple[TreeCell, QRectF]]:
        """Give every spot with its box."""
        if self.tree is None:
            return []
        width, height = self._pitch()
        left, top = self.stretched().left(), self.stretched().top()
        size = width * _BOX_SHARE, height * 0.84
        return [
            (cell, QRectF(left + cell.column * width, top + cell.row * height, *size))
            for cell in self.layout_now().cells
        ]

    def viewport(self) -> QRectF:
        return QRectF(self.rect()).adjusted(
            _MARGIN, self.fontMetrics().height() + _MARGIN, -_MARGIN, -_MARGIN
        )

    def max_zoom(self) -> float:
        return 16.0

    def draw(self, painter: QPainter) -> None:
        if self.tree is None:
            hint = "The tree grows here. Press → for one node, or Page Down for a whole level."
            draw_notice(painter, self.viewport(), hint)
            return
        self._draw_guide(painter)
        painter.setClipRect(self.viewport().adjusted(-_MARGIN, -2, _MARGIN, _MARGIN))
        width, height = self._pitch()
        line = self.fontMetrics().height()
        size = min(
            0.85 * height / line, max(1.0, min(height / line / 1.35, width / self._natural_width()))
        )
        painter.setFont(scaled(self.font(), max(size, 0.3)))
        lettered = size >= 0.7 and width >= 3 * line
        path, boxes = set(self.tree.path.tolist()), self.boxes()
        for on_path in (False, True):
            for cell, box in boxes:
                if cell.column and on_path == (cell.node in path and not cell.stub):
                    self._draw_edge(painter, cell, box, on_path, lettered)
        for cell, box in boxes:
            if box.intersects(QRectF(self.rect())):
                (self._draw_stub if cell.stub else self._draw_node)(painter, cell, box, lettered)

    def tooltip_at(self, point: QPointF) -> list[str]:
        cell, tree, problem = self._cell_at(point), self.tree, self._problem
        if cell is None or tree is None or problem is None:
            return []
        if cell.stub:
            remaining = tree.partial_order(cell.node).remaining[-int(tree.cut[cell.node]) :]
            return ["Over the budget", ", ".join(problem.names[item] for item in remaining[:40])]
        folded = [f"{counted(cell.folded, 'node')} below are folded away."] if cell.folded else []
        skipped = [f"{counted(cell.skipped, 'node')} before it only follow the guide."] * (
            cell.skipped > 0
        )
        return [*node_sentences(problem, tree, cell.node), *skipped, *folded]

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

    def _update_legend(self) -> None:
        left_out = self.layout_now().left_out if self.tree is not None else 0
        # The note is always there, or its coming and going would resize the picture.
        folded = f"+n and …: {number(left_out)} nodes folded away"
        self.legend.show_keys(_KEYS, folded if left_out else "every node is shown")

    def _natural_width(self) -> float:
        metrics = self.fontMetrics()
        widest = max(map(metrics.horizontalAdvance, self._longest))
        return (widest + 3 * metrics.height()) / _BOX_SHARE

    def _pitch(self) -> tuple[float, float]:
        layout, area = self.layout_now(), self.stretched()
        height = min(
            area.height() / layout.rows, max(2.2 * self.fontMetrics().height(), area.height() / 12)
        )
        growth = max(1.0, height / self.fontMetrics().height() / 1.35)
        width = area.width() / (layout.columns - 1 + _BOX_SHARE)
        return min(width, self._natural_width() * growth), height

    def _cell_at(self, point: QPointF) -> TreeCell | None:
        return next(
            (cell for cell, box in self.boxes() if box.adjusted(-2, -1, 2, 1).contains(point)), None
        )

    def _badge(self, node: int) -> str:
        if node not in self._badges:
            assert self.tree is not None
            sources, sinks = stripped_at(self.tree, node)
            self._badges[node] = "↑" * (len(sources) > 0) + "↓" * (len(sinks) > 0)
        return self._badges[node]

    def _draw_guide(self, painter: QPainter) -> None:
        assert self.tree is not None and self._problem is not None
        guide = ", ".join(self._problem.names[item] for item in self.tree.guide[:60])
        text = f"Level {self.tree.level}. Guide: {guide}"
        room = self.width() - 2 * _MARGIN
        painter.setPen(QColor(theme().ink))
        painter.drawText(
            QPointF(_MARGIN, self.fontMetrics().ascent()),
            self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room),
        )

    def _draw_edge(
        self, painter: QPainter, cell: TreeCell, box: QRectF, on_path: bool, lettered: bool
    ) -> None:
        assert self.tree is not None
        colours, gap = theme(), box.width() * (1 / _BOX_SHARE - 1)
        left, trunk, y = box.left() - gap, box.left() - 0.78 * gap, box.center().y()
        above = y - (cell.row - cell.parent_row) * box.height() / 0.84
        outline = pen(colours.active, 2.5) if on_path else pen(tint(colours.muted, 0.7), 1)
        painter.setPen(outline)
        corners = (left, above), (trunk, above), (trunk, y), (box.left(), y)
        painter.drawLines([QLineF(*start, *end) for start, end in pairwise(corners)])
        if lettered and not cell.stub:
            text = "…" if cell.skipped else str(self.tree.edge[cell.node])
            label = QRectF(0, 0, painter.fontMetrics().horizontalAdvance(text) + 3, box.height())
            label.moveCenter(QPointF((trunk + box.left()) / 2, y))
            painter.fillRect(label, QColor(colours.paper))
            painter.setPen(
                QColor(colours.active if on_path else colours.ink if text != "0" else colours.muted)
            )
            painter.drawText(label, CENTRE | ONE_LINE, text)

    def _draw_stub(self, painter: QPainter, cell: TreeCell, box: QRectF, lettered: bool) -> None:
        assert self.tree is not None
        radius = min(0.33 * box.height(), 0.4 * box.width(), 0.45 * painter.fontMetrics().height())
        centre = QPointF(box.left() + 1.3 * radius, box.center().y())
        _draw_ending(painter, NodeStatus.OVER_BUDGET, centre, radius)
        if lettered:
            more = " more" if box.width() > 5 * painter.fontMetrics().height() else ""
            text = f"{self.tree.cut[cell.node]}{more}"
            painter.drawText(box.adjusted(3 * radius, 0, 0, 0), LEFT, text)

    def _draw_node(self, painter: QPainter, cell: TreeCell, box: QRectF, lettered: bool) -> None:
        tree, node, colours = self.tree, cell.node, theme()
        assert tree is not None and self._problem is not None
        new = tree.discrepancy[node] == tree.level
        fill = tint(colours.agree, 0.25) if new else QColor(colours.paper)
        painter.setBrush(QColor(colours.marked) if node == self.selected else fill)
        border = pen(colours.agree if new else tint(colours.muted, 0.6), 1)
        painter.setPen(pen(colours.active, 2.5) if node == len(tree) - 1 else border)
        painter.drawRoundedRect(box, 3, 3)
        ending = NodeStatus.NEW_BEST if cell.hides_best else NodeStatus(tree.ending[node])
        radius = min(0.33 * box.height(), 0.36 * box.width(), 0.45 * painter.fontMetrics().height())
        text_box = box.adjusted(2, 0, -2, 0)
        if ending in ENDING_KEYS:
            x = box.right() - 1.6 * radius if lettered else box.center().x()
            _draw_ending(painter, ending, QPointF(x, box.center().y()), radius)
            text_box.setRight(box.right() - 2.9 * radius)
        painter.setPen(QColor(colours.ink))
        if lettered:
            name = self._problem.names[tree.item[node]] if node else "start"
            name = "… " + name if node and not cell.column else name
            badge = self._badge(node)
            room = text_box.width() - painter.fontMetrics().horizontalAdvance(badge)
            painter.drawText(
                text_box, CENTRE | ONE_LINE, abbreviate(name, painter.font(), room) + badge
            )
        if cell.folded and box.height() >= 8:
            painter.setPen(QColor(colours.muted))
            beside = box.translated(box.width() + 3, 0)
            painter.drawText(beside, LEFT | ONE_LINE, f"+{brief(cell.folded)}")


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
