"""The words of a search tree's cells, and the rectangles that they get in a given room."""

from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QFontMetricsF

from lopviz.solvers.ordering.lds.tree import NodeStatus
from lopviz.ui.ranking.model.tree_layout import TreeCell, TreeLayout, lay_out_tree
from lopviz.ui.ranking.model.tree_model import LEAVES, TreeModel
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import brief, counted, number

SPENT_HEADING = "Discrepancies"

# Lengths are in lines of text.
_EDGE, _LONGEST_EDGE = 2.1, 4.5
_PADDING = 0.7
_SHORTEST_NAME, _LONGEST_NAME = 4.5, 12
_ROW, _TALLEST_ROW = 1.3, 2.3
_SHORT_RESULTS = 6
_NAMES_IN_A_TAG = 6
_PRUNED = {NodeStatus.DOMINATED: "dominated", NodeStatus.LAST_THREE: "last three"}


class Words(NamedTuple):
    """What is written at a cell. Each pair is a full form and a short one."""

    name: str
    tag: tuple[str, str]
    """The items that were placed at the node with no choice."""
    result: tuple[str, str]
    ending: NodeStatus | None
    """The symbol beside the result. `NEW_BEST` stands for any order as good as the best."""


class Box(NamedTuple):
    """A cell as it is drawn."""

    cell: TreeCell
    rect: QRectF
    name: str
    tag: str
    right: float
    """Where the tag ends, or else the rectangle."""
    result: str
    ending: NodeStatus | None


@dataclass(frozen=True)
class TreePicture:
    """A tree fitted to a rectangle. To its right, each branch has a line of results."""

    boxes: list[Box]
    font: QFont
    pitch: float
    """From one row to the next."""
    edge: float
    """The width between two columns."""
    spent_left: float | None
    """Where the column of discrepancies begins, if there is room for it."""
    result_left: float
    bare_costs: bool
    """Costs are written with no unit, which their heading then has to give."""
    left_out: int
    """Nodes that are folded away, or in rows that did not fit."""


class _Detail(NamedTuple):
    """A way to draw, from those that are tried in turn until one fits."""

    size: TypeSize
    short_tags: bool
    short_results: bool
    with_spent: bool = False


_DETAILS = (
    _Detail(TypeSize.BODY, False, False, with_spent=True),
    _Detail(TypeSize.SMALL, False, False, with_spent=True),
    _Detail(TypeSize.SMALL, False, False),
    _Detail(TypeSize.SMALL, False, True),
    _Detail(TypeSize.SMALL, True, True),
)


def fit_tree(
    model: TreeModel, area: QRectF, font: QFont, widest_name: float, selected: int | None
) -> TreePicture:
    """Draw as much of a tree as `area` holds in readable type. `widest_name` is in lines."""
    line = QFontMetricsF(sized(font, TypeSize.SMALL)).height()
    column = _EDGE + _PADDING + min(widest_name, _SHORTEST_NAME)
    rows = max(1, int(area.height() / (_ROW * line)))
    columns = max(3, int((area.width() / line - _SHORT_RESULTS + _EDGE) / column))
    layout = lay_out_tree(model.tree, rows, columns, selected)
    focus = len(model.tree) - 1 if selected is None else selected
    layout = _cropped(layout, rows, focus)
    newest = _newest_best(model, layout)
    words = [_words(model, cell, cell is newest) for cell in layout.cells]
    for detail in _DETAILS:
        fit = _Fit(layout, words, sized(font, detail.size), detail)
        if fit.width() <= area.width() and layout.rows * _ROW * fit.line <= area.height():
            break
    return fit.picture(area)


def _cropped(layout: TreeLayout, rows: int, focus: int) -> TreeLayout:
    """Keep the rows around a node, where even the path and its siblings are too many."""
    if layout.rows <= rows:
        return layout
    row = next((cell.row for cell in layout.cells if cell.node == focus), 0)
    top = min(max(0, row + 2 - rows), layout.rows - rows, row)
    cells = [
        cell._replace(row=cell.row - top, parent_row=cell.parent_row - top)
        for cell in layout.cells
        if top <= cell.row < top + rows
    ]
    lost = sum(not cell.stub for cell in layout.cells) - sum(not cell.stub for cell in cells)
    return TreeLayout(cells, rows, layout.columns, layout.left_out + lost)


def _newest_best(model: TreeModel, layout: TreeLayout) -> TreeCell | None:
    """Find the folded node that hides the best order, unless a later one has replaced it."""
    hiding = [cell for cell in layout.cells if cell.hides_best]
    later = [
        cell.node for cell in layout.cells if model.tree.ending[cell.node] == NodeStatus.NEW_BEST
    ]
    last = max(hiding, key=lambda cell: cell.node, default=None)
    return last if last is not None and last.node > max(later, default=-1) else None


def _words(model: TreeModel, cell: TreeCell, hides_best: bool) -> Words:
    tree, names, node = model.tree, model.problem.names, cell.node
    if cell.stub:
        name = f"{len(cell.stub):,} more"
        if len(cell.stub) == 1:
            name = names[model.partial_order(node).remaining[cell.stub.start]]
        if cell.waiting:
            return Words(name, ("", ""), ("still to try", "to try"), None)
        name = name if cell.ends_row else f"✕ {name}"
        return Words(name, ("", ""), ("over the budget", "over"), NodeStatus.OVER_BUDGET)
    name = ("… " * (not cell.column) + names[tree.item[node]]) if node else "Start"
    tag, ending = _tag(model, node), NodeStatus(tree.ending[node])
    if cell.folded:
        count = brief(cell.folded)
        result = f"{count} folded away", f"… {count}"
        return Words(name, tag, result, NodeStatus.NEW_BEST if hides_best else None)
    if ending in _PRUNED and model.is_full(node):
        return Words(name, tag, ("complete, dropped", "dropped"), ending)
    if ending in _PRUNED:
        return Words(name, tag, (f"pruned: {_PRUNED[ending]}", "pruned"), ending)
    if ending not in LEAVES:
        return Words(name, tag, ("", ""), None)
    if (cost := model.committed(node)) is None:
        return Words(name, tag, ("breaks a rule", "barred"), NodeStatus.LEAF)
    text = counted(cost, "upset") if model.problem.counts_upsets else f"weight {number(cost)}"
    ending = NodeStatus.NEW_BEST if model.is_best(node) else NodeStatus.LEAF
    return Words(name, tag, (text, number(cost)), ending)


def _tag(model: TreeModel, node: int) -> tuple[str, str]:
    if not model.tree.strips:
        return "", ""
    named, counts = [], []
    for label, items in zip(("then", "bottom:"), model.stripped(node), strict=True):
        if len(items):
            names = ", ".join(model.problem.names[one] for one in items[:_NAMES_IN_A_TAG])
            counts.append(f"{label} {len(items):,}")
            named.append(f"{label} {names}" if len(items) <= _NAMES_IN_A_TAG else counts[-1])
    return "; ".join(named), "; ".join(counts)


class _Fit:
    """The widths that a layout takes at one level of detail."""

    def __init__(
        self, layout: TreeLayout, words: list[Words], font: QFont, detail: _Detail
    ) -> None:
        self._layout, self._words, self._font, self._detail = layout, words, font, detail
        metrics = QFontMetricsF(font)
        self.line = line = metrics.height()

        def padded(text: str) -> float:
            return metrics.horizontalAdvance(text) + _PADDING * line if text else 0.0

        self._tags = [padded(one.tag[detail.short_tags]) for one in words]
        self._names, self._inner_tags = [0.0] * layout.columns, [0.0] * layout.columns
        for cell, one, tag in zip(layout.cells, words, self._tags, strict=True):
            name = min(padded(one.name) + 2, _LONGEST_NAME * line)
            self._names[cell.column] = max(self._names[cell.column], name)
            if not cell.ends_row:
                self._inner_tags[cell.column] = max(self._inner_tags[cell.column], tag)
        self._spent = padded(SPENT_HEADING) if detail.with_spent else 0.0
        widest = max(padded(one.result[detail.short_results]) for one in words)
        self._results = self._spent + 1.5 * line + max(widest, 2.5 * line)

    def width(self, edge: float = _EDGE, longest: float = _LONGEST_NAME) -> float:
        """Give the whole width, with edges of one length and names up to another, in lines."""
        return self._columns(edge, longest)[2] + self._results

    def picture(self, area: QRectF) -> TreePicture:
        """Lengthen the edges where there is room, and shorten the names where there is not."""
        layout, detail, longest = self._layout, self._detail, float(_LONGEST_NAME)
        while longest > 1.5 and self.width(longest=longest) > area.width():
            longest -= 0.25
        spare = max(0.0, area.width() - self.width(longest=longest)) / self.line
        edge = min(_EDGE + spare / layout.columns, _LONGEST_EDGE)
        lefts, widths, end = self._columns(edge, longest)
        pitch = min(area.height() / layout.rows, _TALLEST_ROW * self.line)
        height = min(pitch - 2, 1.6 * self.line)
        boxes = []
        for cell, words, tag in zip(layout.cells, self._words, self._tags, strict=True):
            top = area.top() + (cell.row + 0.5) * pitch - height / 2
            rect = QRectF(area.left() + lefts[cell.column], top, widths[cell.column], height)
            texts = words.name, words.tag[detail.short_tags]
            result = words.result[detail.short_results]
            boxes.append(Box(cell, rect, *texts, rect.right() + tag, result, words.ending))
        left = area.left() + end + (edge - _EDGE + 0.7) * self.line
        return TreePicture(
            boxes,
            self._font,
            pitch,
            edge * self.line,
            spent_left=left if self._spent else None,
            result_left=left + self._spent,
            bare_costs=detail.short_results,
            left_out=layout.left_out,
        )

    def _columns(self, edge: float, longest: float) -> tuple[list[float], list[float], float]:
        """Give each column's left side, the width of its boxes, and where the tree ends."""
        widths = [min(name, longest * self.line) for name in self._names]
        pitches = (
            sum(pair) + edge * self.line for pair in zip(widths, self._inner_tags, strict=True)
        )
        lefts = [0.0, *accumulate(pitches)]
        cells = zip(self._layout.cells, self._tags, strict=True)
        end = max(lefts[cell.column] + widths[cell.column] + tag for cell, tag in cells)
        return lefts, widths, end
