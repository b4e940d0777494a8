"""The lanes' solutions side by side, each under its label and its best cost."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QEvent, QPoint, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from lopviz.api.kinds import Kind, kind_of
from lopviz.api.racing import LETTERS
from lopviz.api.trials import Entrant
from lopviz.solvers.race.standings import RaceSnapshot, Standing
from lopviz.ui.charts.canvas import Canvas
from lopviz.ui.charts.legend import Legend
from lopviz.ui.classroom.lab_model import LabViewModel
from lopviz.ui.classroom.race.lane_names import LaneName, lane_names, lane_settings
from lopviz.ui.classroom.race.lane_style import draw_lane_label, lane_colour, lane_pen
from lopviz.ui.classroom.race.narration import remarks_by_lane, state_text
from lopviz.ui.classroom.race.solution_views import SolutionModel
from lopviz.ui.classroom.strip_packing.packing_view import PackingView
from lopviz.ui.widgets.layouts import stack
from lopviz.ui.widgets.painted_text import draw_text
from lopviz.ui.widgets.text import plain_label, tooltip
from lopviz.ui.widgets.theme import theme
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import sentence

_WRAPPED = Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap
_MOST_SETTINGS_LINES = 3
_MARGIN = 4
_GAP = 6
_ASPECT = 1.15
"""Most views are a little wider than they are high."""

MakeView = Callable[[str, QWidget], tuple[Canvas, SolutionModel]]
"""Makes a lane's view and its model, given the kind of problem and a parent."""


class _LaneHeading(QWidget):
    """A lane's solver and settings, above its best cost and its state."""

    def __init__(self, lane: int) -> None:
        super().__init__()
        self._lane = lane
        self.name, self.best, self.state = LaneName(""), "", ""
        self.settings_lines = 0
        """The room for the settings, which is the same in all lanes so that they line up."""
        self.setAccessibleName(f"Lane {LETTERS[lane]}")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def set_status(self, best: str, state: str) -> None:
        if (best, state) != (self.best, self.state):
            self.best, self.state = best, state
            self.setAccessibleDescription(f"{self.name.full}: {best}, {state}")
            self.update()

    def lines_needed(self, width: int) -> int:
        """Count the lines that the settings take in a heading of this width."""
        metrics = QFontMetricsF(sized(self.font(), TypeSize.SMALL))
        box = QRectF(0, 0, width - 2 * _MARGIN, 0)
        height = metrics.boundingRect(box, _WRAPPED, self.name.settings).height()
        lines = round(height / metrics.lineSpacing()) if self.name.settings else 0
        return min(lines, _MOST_SETTINGS_LINES)

    def height_with(self, settings_lines: int) -> int:
        """Give the height that it has with so many lines of settings."""
        return math.ceil(sum(self._row_heights(settings_lines)))

    def sizeHint(self) -> QSize:
        return QSize(0, self.height_with(self.settings_lines))

    def paintEvent(self, event: QPaintEvent) -> None:
        room, heights = self.width() - 2 * _MARGIN, self._row_heights(self.settings_lines)
        _, solver, settings, best, state = (
            QRectF(_MARGIN, sum(heights[:row]), room, height) for row, height in enumerate(heights)
        )
        with QPainter(self) as painter:
            painter.setPen(lane_pen(self._lane, 2.5))
            painter.drawLine(_MARGIN, 2, _MARGIN + room, 2)
            draw_lane_label(painter, solver, self._lane, self.name.solver)
            painter.setFont(sized(self.font(), TypeSize.LEAD, bold=True))
            draw_text(painter, best, self.best, lane_colour(self._lane))
            painter.setFont(sized(self.font(), TypeSize.SMALL))
            draw_text(painter, state, self.state, theme().muted)
            painter.setPen(QColor(theme().ink))
            painter.drawText(settings, _WRAPPED, self.name.settings)

    def _row_heights(self, settings_lines: int) -> list[float]:
        line = QFontMetricsF(self.font()).height()
        small = QFontMetricsF(sized(self.font(), TypeSize.SMALL)).lineSpacing()
        return [0.3 * line, 1.2 * line, settings_lines * small, 1.2 * line, small + 2]


class LaneCard(QWidget):
    """A lane's heading, its view, and the reason of a solver that refuses to go on."""

    def __init__(self, lane: int, problem: Any, make_view: MakeView) -> None:
        super().__init__()
        self.heading = _LaneHeading(lane)
        self.view, self.model = make_view(kind_of(problem).name, self)
        self.view.setAccessibleName(f"Picture of lane {LETTERS[lane]}")
        # The lanes share one legend, into which this one is merged.
        self.view.legend.setParent(self)
        self.view.legend.hide()
        self.model.set_problem(problem)
        self.refusal = plain_label(muted=True, wrap=True)
        self.refusal.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.refusal.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        stack(self, self.heading, self.view, self.refusal, growing=[self.view, self.refusal])
        self.show_refusal("")

    def set_name(self, name: LaneName, settings: Sequence[str]) -> None:
        """Show what sets the lane apart, and in the tooltip all that it is."""
        self.heading.name = name
        self.heading.setToolTip(tooltip(settings))
        self.heading.update()

    def show_refusal(self, reason: str, drawn: bool = True) -> None:
        """Show why the lane is out, if it is: below the view, or in its place."""
        self.refusal.setText(reason)
        self.refusal.setVisible(bool(reason))
        self.view.setVisible(drawn)

    def show_lane(self, now: Any, best: bool, hurried: bool) -> None:
        """Draw the current solution with its step, or the best one if there is any."""
        if best and math.isfinite(now.best_cost):
            self.model.show_solution(now.best, None, hurried)
        else:
            self.model.show_solution(now.current, now, hurried)


class LanesView(QWidget):
    """The lanes' cards in a row, or in two where that gives each view more room."""

    def __init__(self, make_view: MakeView) -> None:
        super().__init__()
        self._make_view = make_view
        self.legend = Legend()
        self.cards: list[LaneCard] = []
        self._problem: Any = None
        self._workings = True
        self._drawn: list[object] = []

    def set_lanes(self, problem: Any, lanes: Sequence[Entrant], start: Any) -> None:
        """Begin on another race, with every lane at the start."""
        kind = kind_of(problem)
        kept = len(lanes) if problem is self._problem else 0
        for card in self.cards[kept:]:
            card.hide()
            card.deleteLater()
        self._problem, self.cards = problem, self.cards[:kept]
        for index in range(len(self.cards), len(lanes)):
            self.cards.append(card := LaneCard(index, problem, self._make_view))
            card.setParent(self)
            card.view.legend.changed.connect(self._merge_legends)
        PackingView.share_scale(
            [one.view for one in self.cards if isinstance(one.view, PackingView)]
        )
        self.show_workings(self._workings)
        self._drawn = [None] * len(lanes)
        for card, lane, name in zip(self.cards, lanes, lane_names(kind, lanes), strict=True):
            card.set_name(name, lane_settings(kind, lane))
            card.heading.set_status("", "")
            card.show_refusal("")
            card.model.show_solution(start, None, False)
            card.show()
        self._arrange()
        self._merge_legends()

    def show_workings(self, shown: bool) -> None:
        """Let the labs' pictures show what their solvers remember, or not."""
        self._workings = shown
        for card in self.cards:
            if isinstance(card.model, LabViewModel):
                card.model.set_workings(shown)

    def lane_at(self, point: QPoint) -> int | None:
        """Find the lane at a point."""
        found = (lane for lane, card in enumerate(self.cards) if card.geometry().contains(point))
        return next(found, None)

    def show_race(self, race: RaceSnapshot, best: bool, hurried: bool) -> None:
        """Show each lane's current solution, or with `best` and at its end its best one."""
        kind = kind_of(self._problem)
        for index, (card, lane) in enumerate(zip(self.cards, race.lanes, strict=True)):
            if lane.now is None or (lane.trouble and not lane.now.steps):
                card.heading.set_status("Cannot run", "")
                card.show_refusal(lane.trouble, drawn=False)
                continue
            card.show_refusal(lane.trouble)
            card.heading.set_status(self._best_text(kind, lane), state_text(lane))
            # Snapshots are equal only to themselves, so a lane that waits is not drawn again.
            wanted = lane.now, best or lane.ended, hurried and not lane.ended
            if wanted != self._drawn[index]:
                self._drawn[index] = wanted
                card.show_lane(*wanted)

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 8 * self.fontMetrics().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def changeEvent(self, event: QEvent) -> None:
        # Presentation mode sends this once all the fonts have changed.
        if event.type() == QEvent.Type.PaletteChange:
            self._arrange()
        super().changeEvent(event)

    def _best_text(self, kind: Kind, lane: Standing) -> str:
        if not math.isfinite(lane.best_cost):
            return "Nothing valid" if lane.ended else "Nothing valid yet"
        return kind.cost_text(self._problem, lane.best_cost).capitalize()

    def _arrange(self) -> None:
        if not self.cards:
            return
        count = len(self.cards)

        def settings_lines(rows: int) -> int:
            width = self.width() // math.ceil(count / rows) - _GAP
            return max(card.heading.lines_needed(width) for card in self.cards)

        def side(rows: int) -> float:
            heading = self.cards[0].heading.height_with(settings_lines(rows))
            return min(
                self.width() / math.ceil(count / rows) / _ASPECT, self.height() / rows - heading
            )

        rows = max((1, 2), key=side)
        columns = math.ceil(count / rows)
        width, height = self.width() // columns, self.height() // rows
        lines = settings_lines(rows)
        for index, card in enumerate(self.cards):
            card.heading.settings_lines = lines
            card.heading.updateGeometry()
            row, column = divmod(index, columns)
            card.setGeometry(column * width + _GAP // 2, row * height, width - _GAP, height - 2)

    def _merge_legends(self) -> None:
        legends = [card.view.legend for card in self.cards]
        every = [key for legend in legends for key in legend.keys]
        keys = {key[:2]: key for key in [*every, *(key for key in every if key.on_show)]}
        notes = remarks_by_lane([legend.note for legend in legends])
        self.legend.show_keys(list(keys.values()), " ".join(map(sentence, notes)))
