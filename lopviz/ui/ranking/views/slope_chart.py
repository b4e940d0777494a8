"""A slope chart: a familiar ranking beside the one on show."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSignalBlocker, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QComboBox

from lopviz.analysis.familiar import METHODS, FamiliarRanking, familiar_methods, familiar_ranking
from lopviz.problems.arrays import Ints, positions_of
from lopviz.ui.charts.curves import Curves
from lopviz.ui.ranking.model.view_model import Focus, RankingViewModel
from lopviz.ui.ranking.views.canvas import RankingCanvas
from lopviz.ui.widgets.painted_text import LEFT, RIGHT, abbreviate
from lopviz.ui.widgets.text import wrapping_tooltip
from lopviz.ui.widgets.theme import faded, theme
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import number, ordinal

_NAME_SHARE = 0.39
_MAX_LINES = 400
_TIGHTEST_ROW = 0.9
"""In lines of text. In tighter rows only some of the names are written."""


class SlopeChart(RankingCanvas):
    """A chart in which a line joins each item's two places. `method` chooses the left ranking."""

    def __init__(self, model: RankingViewModel) -> None:
        super().__init__(model)
        self._familiar: FamiliarRanking | None = None
        self.method = QComboBox(self)
        self.method.setAccessibleName("Ranking to compare with")
        self.method.currentIndexChanged.connect(self._forget)
        self.method.move(4, 0)
        model.problem_changed.connect(self._on_problem_changed)
        model.part_changed.connect(self._forget)

    @property
    def familiar(self) -> FamiliarRanking:
        """The ranking on the left, worked out when it is first drawn."""
        if self._familiar is None:
            self._familiar = familiar_ranking(self.model.problem, self.method.currentData())
        return self._familiar

    def viewport(self) -> QRectF:
        return QRectF(self.rect()).adjusted(
            6, self.method.height() + self.fontMetrics().height() + 8, -6, -4
        )

    def zoom_axes(self) -> tuple[bool, bool]:
        return False, True

    def max_zoom(self) -> float:
        return max(1.0, self.model.problem.size / 8)

    def draw(self, painter: QPainter) -> None:
        model, port, colours = self.model, self.viewport(), theme()
        if not model.problem.size:
            return
        heading = QRectF(port.left(), 0, port.width(), self.method.height())
        painter.setPen(QColor(colours.ink))
        # The box that chooses the ranking covers this, but is left out of exported pictures.
        painter.drawText(heading, LEFT, self.method.currentText())
        painter.drawText(heading, RIGHT, "This order")
        painter.setFont(sized(self.font(), bold=True))
        painter.setPen(QColor(colours.upset))
        totals = heading.translated(0, heading.height() + 2)
        for cost, side in (
            (self.familiar.cost, Qt.AlignmentFlag.AlignLeft),
            (model.cost, Qt.AlignmentFlag.AlignRight),
        ):
            text = abbreviate(model.problem.cost_text(cost), painter.font(), port.width() / 2 - 4)
            painter.drawText(totals, side, text)
        painter.setClipRect(port.adjusted(-6, -2, 6, 4))
        self._draw_lines(painter)
        self._draw_names(painter, self.familiar.order, port.left())
        self._draw_names(painter, model.order, port.right() - _NAME_SHARE * port.width())

    def describe(self, item: Focus) -> list[str]:
        familiar = self.familiar
        place = ordinal(positions_of(familiar.order)[item[0]] + 1)
        score = number(round(float(familiar.scores[item[0]]), 3))
        return [*super().describe(item), f"{familiar.label}: {score} ({place})"]

    def _on_problem_changed(self) -> None:
        problem = self.model.problem
        with QSignalBlocker(self.method):
            self.method.clear()
            for name in familiar_methods(problem) if problem.size else ():
                self.method.addItem(METHODS[name].label, name)
        self.method.adjustSize()
        self.reset_zoom()
        self._forget()

    def _forget(self) -> None:
        self._familiar = None
        if self.method.count():
            self.method.setToolTip(wrapping_tooltip(METHODS[self.method.currentData()].rule))
        many = self.model.problem.size > _MAX_LINES
        self.legend.show_keys(
            [], "A line joins an item's two places." + f" {_MAX_LINES} are drawn." * many
        )
        self.update()

    def _pitch(self) -> float:
        return self.stretched().height() / self.model.problem.size

    def _visible(self) -> range:
        port, top, size = self.viewport(), self.stretched().top(), self.model.problem.size
        return range(
            max(0, int((port.top() - top) / self._pitch())),
            min(size, math.ceil((port.bottom() - top) / self._pitch())),
        )

    def _draw_lines(self, painter: QPainter) -> None:
        model, port, colours, seen = self.model, self.viewport(), theme(), self._visible()
        before = positions_of(self.familiar.order)
        items = model.order[seen.start : seen.stop : 1 + len(seen) // _MAX_LINES]
        far = np.abs(before[items] - model.positions[items]) > max(1, model.problem.size / 10)
        for some, colour, width in (
            (items[~far], faded(colours.muted, 0.55), 1.0),
            (items[far], faded(colours.ink, min(1.0, 12 / max(far.sum(), 1)) ** 0.6), 1.5),
            (np.array(model.focus, np.intp), QColor(colours.ink), 3.5),
        ):
            ends = np.stack([before[some], model.positions[some]], 1)
            y = self.stretched().top() + (ends + 0.5) * self._pitch()
            x = port.left() + port.width() * np.array([_NAME_SHARE + 0.01, 0.99 - _NAME_SHARE])
            Curves(np.stack([np.broadcast_to(x, y.shape), y], 2)).stroke(painter, colour, width)

    def _draw_names(self, painter: QPainter, order: Ints, left: float) -> None:
        model, pitch, line = self.model, self._pitch(), self.fontMetrics().height()
        painter.setFont(sized(self.font(), TypeSize.BODY if pitch >= line else TypeSize.SMALL))
        tightest = _TIGHTEST_ROW * painter.fontMetrics().height()
        stride = 1 if pitch >= tightest else math.ceil(1.2 * line / pitch)
        width, height = _NAME_SHARE * self.viewport().width(), max(pitch, line)
        painter.setPen(QColor(theme().ink))
        side = RIGHT if order is self.familiar.order else LEFT
        for position in self._visible()[stride // 2 :: stride]:
            item = int(order[position])
            middle = self.stretched().top() + (position + 0.5) * pitch
            box = QRectF(left, middle - height / 2, width, height)
            if item in model.focus:
                painter.fillRect(box, QColor(theme().marked))
            place = str(position + 1)
            room = width - painter.fontMetrics().horizontalAdvance(place + "  ")
            name = abbreviate(model.problem.names[item], painter.font(), room)
            text = f"{name}  {place}" if side == RIGHT else f"{place}  {name}"
            painter.drawText(box, side | Qt.TextFlag.TextSingleLine, text)

    def item_at(self, point: QPointF) -> Focus | None:
        model, port = self.model, self.viewport()
        if not model.problem.size or not port.contains(point):
            return None
        position = min(
            int((point.y() - self.stretched().top()) / self._pitch()), model.problem.size - 1
        )
        order = self.familiar.order if point.x() < port.center().x() else model.order
        return (int(order[position]),)
