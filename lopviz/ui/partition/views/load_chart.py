"""The bar chart of the blocks' loads."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter

from lopviz.analysis.balance import Balance
from lopviz.problems.arrays import Ints
from lopviz.ui.charts.legend import Key
from lopviz.ui.partition.model.view_model import Focus, FocusKind
from lopviz.ui.partition.views.drawing import (
    PartitionCanvas,
    block_colour,
    group_name,
    short_number,
)
from lopviz.ui.widgets.painted_text import draw_first_fitting
from lopviz.ui.widgets.theme import pen, theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import brief

_LEAST_BAR = 5
_MARGIN = 6


class LoadChart(PartitionCanvas):
    """A bar for each block, under the limit. Too many blocks share the bars of the heaviest."""

    def minimumSizeHint(self) -> QSize:
        return QSize(140, 3 * self.fontMetrics().height())

    def item_at(self, point: QPointF) -> Focus | None:
        firsts = self._firsts()
        bar = int((point.x() - _MARGIN) // self._pitch(firsts))
        if not (0 <= bar < len(firsts) - 1 and self.model.known[firsts[bar]]):
            return None
        return Focus(FocusKind.BLOCKS, int(firsts[bar]), int(firsts[bar + 1]) - 1)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (focus := self.item_at(event.position())) is not None:
            self.model.open_blocks(focus.which, focus.last)

    def draw(self, painter: QPainter) -> None:
        model, colours, firsts = self.model, theme(), self._firsts()
        if not model.known.any():
            self.legend.show_keys(())
            return
        painter.setFont(sized(self.font(), TypeSize.SMALL))
        line, pitch = self.fontMetrics().height(), self._pitch(firsts)
        balance = Balance.of(np.where(model.known, model.loads, np.nan), model.limit)
        floor = self.height() - line
        unit = (floor - 4) / (max(balance.heaviest, model.limit) or 1)
        limit, gap = floor - unit * model.limit, min(pitch / 8, 8)
        for bar, (first, stop) in enumerate(pairwise(firsts.tolist())):
            if not model.known[first]:
                continue
            load = float(model.loads[first:stop][model.known[first:stop]].max())
            column = QRectF(_MARGIN + bar * pitch + gap, limit, pitch - 2 * gap, floor - limit)
            box = QRectF(column.left(), floor - unit * load, column.width(), unit * load)
            painter.fillRect(column, tint(colours.rule, 0.4))
            fill = block_colour(model, first if stop == first + 1 else 0)
            painter.fillRect(
                box, QColor(colours.marked if model.marks_blocks(first, stop - 1) else fill)
            )
            if model.overfull[first:stop].any():
                painter.fillRect(box.adjusted(0, 0, 0, limit - floor), QColor(colours.upset))
            if first <= balance.bottleneck < stop:
                painter.setPen(pen(colours.ink, 2))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(box)
            foot = QRectF(box.left() - gap, floor - line - 1, pitch, line)
            draw_first_fitting(painter, foot, short_number(load), brief(load))
            names = [f"block {first + 1}"] * (stop == first + 1) + [group_name(first, stop - 1)]
            draw_first_fitting(painter, foot.translated(0, line + 1), *names, colour=colours.muted)
        painter.setPen(pen(colours.ink, 1.5, Qt.PenStyle.DashLine))
        painter.drawLine(QLineF(0, limit, self.width(), limit))
        self._explain(balance, grouped=len(firsts) - 1 < len(model.loads))

    def _explain(self, balance: Balance, *, grouped: bool) -> None:
        model = self.model
        limit = (
            "limit" if model.limit == model.problem.plain_size or model.incomplete else "top load"
        )
        keys = [
            Key("╌", "ink", f"{limit} {short_number(model.limit)}"),
            Key("□", "ink", f"heaviest: block {balance.bottleneck + 1:,}"),
            Key("■", "rule", f"idle {balance.idle_text}"),
        ]
        keys += [Key("■", "upset", "too heavy")] * bool(model.overfull.any())
        self.legend.show_keys(keys, "A bar is the heaviest of several blocks." * grouped)

    def _firsts(self) -> Ints:
        """Give each bar's first block, and then the number of blocks."""
        count = len(self.model.loads)
        per_bar = max(1, -(-count * _LEAST_BAR // max(self.width() - 2 * _MARGIN, 1)))
        return np.append(np.arange(0, count, per_bar), count)

    def _pitch(self, firsts: Ints) -> float:
        bars = max(len(firsts) - 1, self.model.problem.parts or 1 if self.model.incomplete else 1)
        return max(self.width() - 2 * _MARGIN, 1) / bars
