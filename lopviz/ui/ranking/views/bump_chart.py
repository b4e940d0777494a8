"""A bump chart: every item's place, period by period."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter

from lopviz.problems.arrays import Floats, Ints
from lopviz.ui.charts.curves import Curves
from lopviz.ui.ranking.model.timeline import TimelineModel
from lopviz.ui.ranking.model.view_model import Focus, RankingViewModel
from lopviz.ui.ranking.views.place_rows import PlaceRows
from lopviz.ui.widgets.painted_text import CENTRE, RIGHT, abbreviate, draw_text, text_width
from lopviz.ui.widgets.theme import faded, pen, theme
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import counted, ordinal, sentence

_COLOURS = ("best", "active", "dominated", "improvable", "agree", "split")
_MAX_GREY_LINES = 60
_GAP = 7
_REACH = 5


class BumpChart(PlaceRows):
    """The chart of places over time. Its lines end at the period on show, beside the names."""

    period_chosen = Signal(int)

    def __init__(self, model: RankingViewModel, timeline: TimelineModel) -> None:
        super().__init__(model)
        self.timeline = timeline
        timeline.changed.connect(self.update)
        timeline.result_changed.connect(self.update_legend)

    def viewport(self) -> QRectF:
        metrics = self.fontMetrics()
        numbers = metrics.horizontalAdvance(str(self.model.problem.size)) + 2 * _GAP
        return QRectF(self.rect()).adjusted(numbers, 2, -2, -metrics.height() - 2)

    def update_legend(self) -> None:
        if (result := self.timeline.result) is None:
            self.legend.show_keys([])
            return
        span = "all results so far"
        if result.window is not None:
            span = f"the last {counted(result.window, result.unit)}"
        unproven = sum(not (period.optimal and period.closest) for period in result.periods)
        proof = f"{counted(unproven, result.unit)} not proven"
        notes = [f"ranked by {span}", proof if unproven else "a line moves only when it has to"]
        many = self.model.problem.size > _MAX_GREY_LINES
        notes += [f"{_MAX_GREY_LINES} lines drawn"] * many
        notes += [f"{result.undated:,} with no {result.unit} left out"] * bool(result.undated)
        self.legend.show_keys(
            [], sentence("; ".join(filter(None, [*notes, self.places_in_view()])))
        )

    def point_of(self, period: int, position: int) -> QPointF:
        """Give the point of a place in a period."""
        return QPointF(self._xs()[period], self.row_box(position, 0, 0).center().y())

    def colours(self) -> dict[int, str]:
        """Give a colour to each item that is followed or selected."""
        items = dict.fromkeys((*self.timeline.followed, *self.model.selected))
        return {
            item: getattr(theme(), _COLOURS[at % len(_COLOURS)]) for at, item in enumerate(items)
        }

    def draw(self, painter: QPainter) -> None:
        if self.timeline.result is None:
            return
        port, now = self.viewport(), self.timeline.period
        self._draw_axes(painter, [period.label for period in self.timeline.result.periods])
        painter.setClipRect(port.adjusted(-_GAP, 0, 0, 0))
        x = self._xs()[now]
        names = QRectF(x, port.top(), self.name_room(0.3) + _GAP, port.height())
        painter.fillRect(names, QColor(theme().paper))
        painter.setPen(pen(theme().ink, 1))
        painter.drawLine(QLineF(x, port.top(), x, port.bottom()))
        self._draw_lines(painter)
        self._draw_names(painter, names)

    def item_at(self, point: QPointF) -> Focus | None:
        result, position = self.timeline.result, self.position_at(point)
        if result is None or position is None:
            return None
        now = self.timeline.period
        if 0 <= point.x() - self._xs()[now] <= self.name_room(0.3) + _GAP:
            return (int(result.order_at(now)[position]),)
        items = self._items_in_view()
        line = self._curves(items).nearest(point, _REACH) if now else None
        return None if line is None else (int(items[line]),)

    def tooltip_at(self, point: QPointF) -> list[str]:
        result, focus = self.timeline.result, self.item_at(point)
        if result is None:
            return []
        period = self._period_at(point)
        label = result.periods[period].label
        if focus is None:
            return [label, "Click to go there."]
        places = self.timeline.places[:, focus[0]]
        held = places[places > 0]
        lines = [result.problem.names[focus[0]]]
        lines += [f"{label}: {ordinal(places[period])}"] if places[period] else []
        lines += [f"best {ordinal(held.min())}, worst {ordinal(held.max())}"] if len(held) else []
        return [*lines, "Click to colour its line, or to make it grey."]

    def click(self, point: QPointF) -> None:
        if (focus := self.item_at(point)) is not None:
            self.timeline.toggle_followed(focus[0])
            self.model.select(focus if focus[0] in self.timeline.followed else ())
        elif self.timeline.result is not None:
            self.period_chosen.emit(self._period_at(point))

    def _xs(self) -> Floats:
        port = self.viewport()
        last = max(port.right() - self.name_room(0.3) - _GAP, port.left() + 1)
        return np.linspace(last, port.left(), len(self.timeline.places))[::-1]

    def _period_at(self, point: QPointF) -> int:
        return int(np.abs(self._xs() - point.x()).argmin())

    def _items_in_view(self) -> Ints:
        """List the items that have a line, those longest in view first."""
        seen, places, now = self.visible_positions(), self.timeline.places, self.timeline.period
        stays = ((places > seen.start) & (places <= seen.stop))[: now + 1].sum(0)
        return np.argsort(-stays, kind="stable")[: min(np.count_nonzero(stays), _MAX_GREY_LINES)]

    def _curves(self, items: Ints) -> Curves:
        """Make the lines up to the period on show. Each begins with the item's first game."""
        places = self.timeline.places[: self.timeline.period + 1, items].T
        places = places[places[:, -1] > 0]
        at = np.maximum(np.arange(places.shape[1]), (places > 0).argmax(1)[:, None])
        ys = self.stretched().top() + (np.take_along_axis(places, at, 1) - 0.5) * self.pitch()
        return Curves(np.stack([self._xs()[at], ys], 2))

    def _draw_lines(
        self,
        painter: QPainter,
    ) -> None:
        colours, grey = self.colours(), self._items_in_view()
        alpha = min(0.6, max(0.2, 14 / max(len(grey), 1)))
        self._curves(grey).stroke(painter, faded(theme().muted, alpha))
        hovered = {item: theme().ink for item in self.model.focus}
        for item, colour in (hovered | colours).items():
            width = 3.8 if item in self.model.focus else 2.4
            self._curves(np.array([item])).stroke(painter, QColor(colour), width)

    def _draw_names(self, painter: QPainter, column: QRectF) -> None:
        timeline, colours, line = self.timeline, self.colours(), self.fontMetrics().height()
        assert timeline.result is not None
        order, places = timeline.result.order_at(timeline.period), timeline.places[timeline.period]
        for position in self.named_positions():
            item = int(order[position])
            box = self.row_box(position, column.left() + _GAP, column.right())
            colour = colours.get(item, theme().ink if places[item] else theme().muted)
            if item in self.model.focus:
                spare = max(0, box.height() - 1.2 * line) / 2
                painter.fillRect(box.adjusted(-2, spare, 0, -spare), QColor(theme().marked))
            if places[item]:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(colour))
                radius = 3.6 if item in colours else 2.2
                painter.drawEllipse(QPointF(column.left(), box.center().y()), radius, radius)
            painter.setFont(self.name_font(bold=item in colours))
            name = abbreviate(self.model.problem.names[item], painter.font(), box.width())
            draw_text(painter, box, name, colour)

    def _draw_axes(self, painter: QPainter, labels: list[str]) -> None:
        port, xs, colours = self.viewport(), self._xs(), theme()
        painter.setFont(sized(self.font(), TypeSize.SMALL))
        for position in self.named_positions():
            box = self.row_box(position, 0, port.left() - _GAP)
            draw_text(painter, box, str(position + 1), colours.muted, RIGHT)
        assert self.timeline.result is not None
        labels = [label.removeprefix(f"{self.timeline.result.unit} of ") for label in labels]
        width = min(text_width(painter, max(labels, key=len)) + 2 * _GAP, port.width() / 3)
        stride = math.ceil(width * max(len(xs) - 1, 1) / max(xs[-1] - xs[0], 1))
        now = self.timeline.period

        def box_of(period: int) -> QRectF:
            left = max(xs[period] - width / 2, 0)
            return QRectF(left, port.bottom() + 1, width, self.height() - port.bottom() - 1)

        taken = QRectF()
        for period in range(0, len(xs), max(stride, 1)):
            painter.setPen(pen(faded(colours.rule, 0.6), 0))
            painter.drawLine(QLineF(xs[period], port.top(), xs[period], port.bottom()))
            box = box_of(period)
            if not box.intersects(box_of(now)) and not box.adjusted(_GAP, 0, 0, 0).intersects(
                taken
            ):
                draw_text(painter, taken := box, labels[period], colours.muted, CENTRE)
        painter.setFont(sized(self.font(), TypeSize.SMALL, bold=True))
        draw_text(painter, box_of(now).adjusted(-3, 0, 3, 0), labels[now], align=CENTRE)
