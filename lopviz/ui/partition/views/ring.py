"""The blocks in a ring, with the cut between each pair."""

import math
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from lopviz.problems.arrays import Ints
from lopviz.ui.charts.curves import Curves
from lopviz.ui.partition.model.view_model import Focus, FocusKind, PartitionViewModel
from lopviz.ui.partition.views.drawing import (
    MARKED_NOTE,
    Flows,
    block_colour,
    draw_costs,
    group_name,
    short_number,
)
from lopviz.ui.widgets.painted_text import draw_first_fitting
from lopviz.ui.widgets.theme import faded, pen, theme

_MOST_BOXES = (20, 16, 12, 10, 8, 6, 4)
"""Tried in turn, until no boxes touch."""
_LABELLED = 10


class RingLayout:
    """The drawing of blocks in a ring, clockwise from the upper left. Many blocks share boxes."""

    def __init__(self, model: PartitionViewModel, room: QRectF, line_height: float) -> None:
        self._model, self._line_height = model, line_height
        room = room.adjusted(0, line_height, 0, -line_height)  # For the loops.
        for most in _MOST_BOXES:
            self._place(math.ceil(max(len(model.loads), 1) / most), room, line_height)
            if not any(
                one.adjusted(-3, -3, 3, 3).intersects(two) for one, two in pairwise(self._boxes)
            ):
                break

    def _place(self, per_box: int, room: QRectF, line_height: float) -> None:
        self._per_box, blocks = per_box, len(self._model.loads)
        self._firsts = np.append(np.arange(0, blocks, self._per_box), blocks)
        count = len(self._firsts) - 1
        self._roomy = count <= 8 and per_box == 1 and room.width() > 26 * line_height
        letters = len(group_name(max(blocks - self._per_box, 0), max(blocks - 1, 0)))
        width = line_height * (7.5 if self._roomy else 1.2 + 0.58 * letters)
        height = line_height * (2.6 if self._roomy else 1.5)
        angles = 2 * math.pi * np.arange(count) / max(count, 1) - 0.75 * math.pi
        radii = np.array([room.width() - width, room.height() - height]) / 2 - 6
        self._middle = np.array([room.center().x(), room.center().y()])
        spokes = np.stack([np.cos(angles), np.sin(angles)], 1) * (count > 1)
        self._centres = self._middle + spokes * radii
        self._boxes = [
            QRectF(x - width / 2, y - height / 2, width, height) for x, y in self._centres
        ]

    def item_at(self, point: QPointF) -> Focus | None:
        """Find the blocks at a point."""
        for group, box in enumerate(self._boxes):
            if box.contains(point) and self._model.known[self._firsts[group]]:
                return Focus(FocusKind.BLOCKS, *self._ends(group))
        return None

    def draw(self, painter: QPainter) -> str:
        """Paint the ring, and give the note for the legend."""
        model, notes = self._model, []
        outwards = np.where(self._centres[:, 1] <= self._middle[1], -1, 1)
        for flows in Flows.layers(painter, model, self._firsts):
            start, end = self._centres[flows.tails], self._centres[flows.heads]
            pull = 0.3 * (self._middle - (start + end) / 2)
            out, into = (2 * start + end) / 3 + pull, (start + 2 * end) / 3 + pull
            curves = Curves.bezier(start, out, into, end, 25)
            flows.draw(painter, curves)
            flows.stroke(painter, self._loops(outwards, 0.6), flows.uncut, theme().agree)
            flows.stroke(painter, self._loops(-outwards, 0.4), flows.within, theme().upset)
            notes.append(flows.note)
        for group, box in enumerate(self._boxes):
            self._draw_box(painter, box, *self._ends(group))
        dearest = Curves(curves.points[-_LABELLED:])
        draw_costs(painter, dearest, flows.costs[-_LABELLED:], self._boxes.copy())
        boxed = "a block" if self._per_box == 1 else f"{self._per_box:,} blocks"
        return f"Each box is {boxed}. {notes[0] if len(notes) == 1 else MARKED_NOTE}"

    def _loops(self, ways: Ints, share: float) -> Curves:
        """Give each box a loop above (−1) or below (1), over a share of its width."""
        box = self._boxes[0]
        across, away = np.array([share * box.width() / 2, 0]), np.outer(ways, (0, 1))
        side, reach = self._centres + away * box.height() / 2, away * 1.3 * self._line_height
        start, end = side - across, side + across
        return Curves.bezier(start, start + reach, end + reach, end, 13)

    def _ends(self, group: int) -> tuple[int, int]:
        return int(self._firsts[group]), int(self._firsts[group + 1]) - 1

    def _draw_box(self, painter: QPainter, box: QRectF, first: int, last: int) -> None:
        model, colours = self._model, theme()
        known, over = model.known[first : last + 1].any(), model.overfull[first : last + 1].any()
        fill = block_colour(model, first) if first == last else colours.window
        holds = any(
            first <= model.partition.block_of[one] <= last for one in model.marked_vertices()
        )
        fill = colours.marked if holds or model.marks_blocks(first, last) else fill
        painter.setBrush(QColor(fill if known else colours.paper))
        painter.setPen(pen(colours.upset, 3) if over else pen(faded(colours.ink, 0.4)))
        painter.drawRoundedRect(box, 5, 5)
        if not known:
            draw_first_fitting(painter, box, "no block yet", "?")
        elif self._roomy:
            half = box.height() / 2 - 2
            load, size = short_number(model.loads[first]), short_number(model.limit)
            draw_first_fitting(painter, box.adjusted(0, 2, 0, -half), f"Block {first + 1}")
            draw_first_fitting(painter, box.adjusted(0, half, 0, -2), f"{load} of {size}", load)
        else:
            draw_first_fitting(painter, box, group_name(first, last))
