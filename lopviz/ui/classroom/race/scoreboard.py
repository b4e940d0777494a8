"""Each lane's best cost, and the work that it has taken."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from lopviz.api.racing import CLOCKS, LETTERS
from lopviz.solvers.race.standings import RaceSnapshot, Standing
from lopviz.ui.charts.canvas import Canvas
from lopviz.ui.charts.legend import Key
from lopviz.ui.classroom.race.lane_names import LaneName
from lopviz.ui.classroom.race.lane_style import LABEL_INDENT, draw_lane_label, fitting_labels
from lopviz.ui.classroom.race.narration import duration, leaders_of
from lopviz.ui.widgets.painted_text import RIGHT, draw_text
from lopviz.ui.widgets.theme import theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import number, sentence

_HEADS = ("Best", "Steps", "Evaluations", "Time")
_NARROWEST = ("8,888", "88,888", "Evaluations", "8.88 ms")
_MEANINGS = (
    "Best: the lowest cost that the lane has found.",
    "Steps: what one step does differs from solver to solver.",
    "Evaluations: the solutions whose cost it has worked out.",
    "Time: what that takes at full speed, on one thread.",
)
_MARGIN = 6


class Scoreboard(Canvas):
    """A table of the lanes, in which the leaders and the column of the clock are marked."""

    def __init__(self) -> None:
        super().__init__()
        self._workings = True
        self.set_lanes((), "steps", ())

    def set_lanes(self, names: Sequence[LaneName], clock: str, caveats: Sequence[str]) -> None:
        """Begin on another race."""
        self._names, self._clock_column = names, 1 + CLOCKS.index(clock)
        self.rows = [("",) * len(_HEADS) for _ in names]
        self._leaders: list[int] = []
        self.legend.show_keys([], " ".join(map(sentence, caveats)))
        self.updateGeometry()
        self.update()

    def show_workings(self, shown: bool) -> None:
        """Show all measures of work, or only the one that the lanes are held to."""
        self._workings = shown
        self.update()

    def show_race(self, race: RaceSnapshot) -> None:
        """Show how the lanes stand."""
        self.rows = [_cells(lane) for lane in race.lanes]
        self._leaders = leaders_of(race) if race.steps else []
        self.legend.show_keys(
            [Key("■", "best", "in the lead")] * bool(self._leaders), self.legend.note
        )
        self.setAccessibleDescription(
            ". ".join(
                f"{letter}: {', '.join(map(' '.join, zip(_HEADS, row, strict=True)))}"
                for letter, row in zip(LETTERS, self.rows, strict=False)
            )
        )
        self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(140, round(1.1 * self.fontMetrics().height() * (len(self._names) + 1)))

    def tooltip_at(self, point: QPointF) -> list[str]:
        lane = int(point.y() / self._pitch()) - 1
        if lane < 0:
            return ["The columns", *_MEANINGS]
        return [self._names[lane].full] if lane < len(self._names) else []

    def draw(self, painter: QPainter) -> None:
        font, widths = self._font_and_columns()
        metrics, pitch = QFontMetricsF(font), self._pitch()
        room = self.width() - 2 * _MARGIN - sum(widths.values())
        labels = fitting_labels(self._names, metrics, room - LABEL_INDENT * metrics.height())
        for lane, cells in enumerate([_HEADS, *self.rows], -1):
            box = QRectF(_MARGIN, (lane + 1) * pitch, room, pitch)
            painter.setFont(font)
            if lane in self._leaders:
                band = QRectF(2, box.top(), self.width() - 4, pitch)
                painter.fillRect(band, tint(theme().best, 0.16))
            if lane >= 0:
                draw_lane_label(painter, box, lane, labels[lane])
            for column, width in widths.items():
                box = QRectF(box.right(), box.top(), width, pitch)
                strong = column == (self._clock_column if lane < 0 else 0)
                painter.setFont(sized(font, bold=strong))
                colour = theme().muted * (lane < 0 and not strong)
                draw_text(painter, box, cells[column], colour, RIGHT)

    def _pitch(self) -> float:
        return min(self.height() / (len(self.rows) + 1), 1.6 * self.fontMetrics().height())

    def _font_and_columns(self) -> tuple[QFont, dict[int, float]]:
        """Give the font and the columns' widths. A narrow table keeps the cost and the clock."""
        few = (0, self._clock_column)
        usual = range(len(_HEADS)) if self._workings else few
        briefs = [name.brief for name in self._names]
        for size, columns, labels in (
            (TypeSize.BODY, usual, briefs),
            (TypeSize.SMALL, usual, briefs),
            (TypeSize.BODY, usual, []),
            (TypeSize.SMALL, usual, []),
            (TypeSize.SMALL, few, []),
        ):
            font = sized(self.font(), size)
            widths, metrics = self._widths(font, columns), QFontMetricsF(font)
            label = max(map(metrics.horizontalAdvance, labels), default=0)
            needed = sum(widths.values()) + LABEL_INDENT * metrics.height() + label
            if needed <= self.width() - 2 * _MARGIN:
                break
        return font, widths

    def _widths(self, font: QFont, columns: Sequence[int]) -> dict[int, float]:
        metrics = QFontMetricsF(sized(font, bold=True))
        texts = list(zip(_NARROWEST, *self.rows, strict=True))
        gap = 0.5 * metrics.height()
        return {one: max(map(metrics.horizontalAdvance, texts[one])) + gap for one in columns}


def _cells(lane: Standing) -> tuple[str, ...]:
    now = lane.now
    if now is None:
        return ("–",) * len(_HEADS)
    best = number(now.best_cost) if math.isfinite(now.best_cost) else "none"
    evaluations = "not counted" if lane.uncounted else number(now.evaluations)
    return best, number(now.steps), evaluations, duration(lane.seconds)
