"""The result as a list: each block with its load and its tasks."""

import math
from itertools import groupby
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QMouseEvent, QPainter, QWheelEvent

from lopviz.analysis.balance import Balance
from lopviz.problems.partition import Objective
from lopviz.ui.partition.model.view_model import Focus, FocusKind, PartitionViewModel
from lopviz.ui.partition.views.drawing import PartitionCanvas, block_colour, draw_gauge
from lopviz.ui.widgets.painted_text import draw_text
from lopviz.ui.widgets.theme import theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import counted, number

_MARGIN, _GAP = 6, 5
_GAUGE_LINES = 8
"""The width of a gauge, in heights of a line."""
_FEW_BLOCKS = 40
"""Up to so many blocks each take the lines that they need. Of more, only those in view are read."""
_LEAST_LINES, _LINES_OF_MANY = 4, 2
_LONG_BLOCK = 40
"""Blocks of more tasks are never listed whole, so they take no more lines than the pane has."""
_MAX_LETTERS = 80


class _Word(NamedTuple):
    """A task's name, or with no task the count of those left out, and its place in a row."""

    task: int | None
    text: str
    box: QRectF


class _Row(NamedTuple):
    """A block's place in the whole list, and its words."""

    block: int
    top: float
    height: float
    words: list[_Word]


class BlockList(PartitionCanvas):
    """A row for each block: a gauge of its load, and as many of its tasks as fit. It scrolls."""

    def __init__(self, model: PartitionViewModel) -> None:
        super().__init__(model)
        self._height = 0.0
        """Of the whole list, as it was last laid out."""
        model.selection.picked.connect(self._reveal_selection)

    def follow_model(self) -> None:
        """Skip a hurried run's frames. The page redraws the list as often as it can be read."""
        if not self.model.hurried:
            self.update()

    def stretch(self) -> tuple[float, float]:
        return 1.0, max(1.0, self._height / max(self.height(), 1))

    def wheelEvent(self, event: QWheelEvent) -> None:
        pixels = event.angleDelta().y() / 40 * self.fontMetrics().height()
        self.pan_by(QPointF(0, pixels))

    def begin_drag(self, point: QPointF) -> bool:
        return self.stretch()[1] > 1 and point.x() > self.width() - 2 * _MARGIN

    def drag(self, point: QPointF) -> None:
        """Take the thumb to the pointer."""
        self._centre_on(point.y() * self.stretch()[1])

    def item_at(self, point: QPointF) -> Focus | None:
        for row in self.rows():
            inside = point - QPointF(0, self.stretched().top() + row.top)
            if 0 <= inside.y() < row.height:
                task = next((word.task for word in row.words if word.box.contains(inside)), None)
                whole = Focus(FocusKind.BLOCKS, row.block, row.block)
                return whole if task is None else Focus(FocusKind.VERTEX, task)
        return None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        focus = self.item_at(event.position())
        if focus is not None and focus.kind is FocusKind.BLOCKS:
            self.model.open_blocks(focus.which, focus.last)

    def rows(self) -> list[_Row]:
        """Lay out the blocks that are known: all of few, or those of many that are in view."""
        blocks, line = np.flatnonzero(self.model.known), self._line()
        if len(blocks) > _FEW_BLOCKS:
            pitch = _LINES_OF_MANY * line + _GAP
            self._height = len(blocks) * pitch
            first = max(0, math.floor(-self.stretched().top() / pitch))
            seen = blocks[first : first + math.ceil(self.height() / pitch) + 1].tolist()
            return [
                _Row(block, index * pitch, pitch, self._words(block, _LINES_OF_MANY))
                for index, block in enumerate(seen, first)
            ]
        share = int((self.height() / max(len(blocks), 1) - _GAP) / line)
        long = self.model.problem.dag.size > _LONG_BLOCK * len(blocks)
        lines = max(share, _LINES_OF_MANY if long else _LEAST_LINES)
        rows, top = [], 0.0
        for block in blocks.tolist():
            words = self._words(block, lines)
            rows.append(_Row(block, top, words[-1].box.bottom() + _GAP / 2, words))
            top += rows[-1].height
        self._height = top
        return rows

    def draw(self, painter: QPainter) -> None:
        model, colours, rows = self.model, theme(), self.rows()
        line, picture, marked = self._line(), self.stretched(), model.marked_vertices()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for row in rows:
            top = picture.top() + row.top
            if top > self.height() or top + row.height < 0:
                continue
            if model.marks_blocks(row.block, row.block):
                painter.fillRect(
                    QRectF(0, top, self.width(), row.height), tint(colours.marked, 0.4)
                )
            painter.fillRect(QRectF(0, top, self.width(), 1), tint(colours.rule, 0.6))
            painter.setFont(sized(self.font(), TypeSize.SMALL))
            gauge = QRectF(_MARGIN, top + _GAP / 2 + 1, _GAUGE_LINES * line, line - 2)
            blocks = range(row.block, row.block + 1)
            draw_gauge(painter, model, gauge, blocks, block_colour(model, row.block))
            painter.setFont(self.font())
            _draw_words(painter, row.words, top, marked)
        if (stretch := self.stretch()[1]) > 1:
            length = max(self.height() / stretch, line)
            start = (self.height() - length) * picture.top() / (self.height() - picture.height())
            painter.fillRect(QRectF(self.width() - 6, start, 5, length), tint(colours.muted, 0.6))
        self.legend.show_keys((), self._note())

    def _line(self) -> float:
        return self.fontMetrics().height() + 1

    def _words(self, block: int, most_lines: int) -> list[_Word]:
        """Set a block's names in lines. The last line ends with the count of those left out."""
        model, line = self.model, self._line()
        width_of = QFontMetricsF(self.font()).horizontalAdvance
        start, stop = model.partition.bounds[block : block + 2].tolist()
        left = 2 * _MARGIN + _GAUGE_LINES * line
        right = max(self.width() - 2 * _MARGIN, left + line)
        words: list[_Word] = []
        x, row = left, 0
        space, tail = width_of(" "), width_of(f" and {stop - start:,} more")
        for position in range(start, stop):
            task, rest = int(model.partition.order[position]), stop - position - 1
            text = model.problem.dag.names[task][:_MAX_LETTERS] + "," * bool(rest)
            width = min(width_of(text), right - left)
            if x + width > right and row < most_lines - 1:
                x, row = left, row + 1
            kept = tail if rest and row == most_lines - 1 else 0
            if words and x + width + kept > right:
                text = f"and {rest + 1:,} more"
                return [
                    *words,
                    _Word(None, text, QRectF(x, _GAP / 2 + row * line, right - x, line)),
                ]
            words.append(_Word(task, text, QRectF(x, _GAP / 2 + row * line, width, line)))
            x += width + space
        return words

    def _note(self) -> str:
        model = self.model
        if model.incomplete or not len(model.loads):
            return ""
        balance = Balance.of(model.loads, model.limit)
        note = (
            f"Of {counted(len(model.loads), 'block')}, block {balance.bottleneck + 1:,} is the "
            f"heaviest; {balance.idle_text} of their room is idle."
        )
        by_cut = model.problem.objective is Objective.CUT
        return note if by_cut else f"{note} The edges between them cost {number(model.cut)}."

    def _centre_on(self, y: float) -> None:
        self.pan_by(QPointF(0, self.height() / 2 - self.stretched().top() - y))

    def _reveal_selection(self) -> None:
        model, selected = self.model, self.selection.selected
        if selected is None or model.incomplete or not self.isVisible():
            return
        if selected.kind not in (FocusKind.VERTEX, FocusKind.BLOCKS):
            return
        task = model.selected_vertex
        block = selected.which if task is None else int(model.partition.block_of[task])
        row = next((row for row in self.rows() if row.block == block), None)
        y = (block + 0.5) / len(model.loads) * self._height if row is None else row.top
        if not 0 <= self.stretched().top() + y <= self.height() - self._line():
            self._centre_on(y)


def _draw_words(painter: QPainter, words: list[_Word], top: float, marked: list[int]) -> None:
    """Write each line's names in one go, which is several times as quick as one by one."""
    for word in words:
        if word.task in marked:
            painter.fillRect(word.box.adjusted(-1, top, 1, top), QColor(theme().marked))
    for (_, muted), run in groupby(words, lambda word: (word.box.top(), word.task is None)):
        line = list(run)
        box = line[0].box.united(line[-1].box).adjusted(0, top, _MARGIN, top)
        text = " ".join(word.text for word in line)
        draw_text(painter, box, text, theme().muted if muted else "")
