"""Working out the timeline, and moving through its periods."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from lopviz.analysis.terms import terms_of
from lopviz.api.kinds import KINDS
from lopviz.errors import LopvizError
from lopviz.formats.core.options import CHOICES
from lopviz.formats.core.report import Answer, ReadError
from lopviz.problems.arrays import positions_of
from lopviz.problems.ranking import RankingProblem
from lopviz.ui.importing.source import Origin, SourceFile
from lopviz.ui.playback.period_player import PeriodPlayer
from lopviz.ui.ranking.controllers.results import ResultsController
from lopviz.ui.ranking.model.timeline import MAX_FOLLOWED, TimelineModel
from lopviz.ui.ranking.model.view_model import RankingViewModel
from lopviz.ui.ranking.views.timeline import MAX_WINDOW, TimelinePanel, TimelineView
from lopviz.ui.widgets.task import LatestTask, Progress
from lopviz.ui.widgets.text import wrapping_tooltip
from lopviz.words import counted, sentence

if TYPE_CHECKING:
    from lopviz.api.timeline import Period, TimelineResult

_LAST = 2**31 - 1
_WORKING = "Ranking each period"


class _Request(NamedTuple):
    """All that a timeline depends on."""

    problem: RankingProblem
    window: int
    date_order: str | None


class TimelineController(QObject):
    """The controller that keeps the timeline in step with the page's problem while it is wanted."""

    changed = Signal()
    """There is another period to show, or none."""
    cancelled = Signal()

    def __init__(
        self,
        model: RankingViewModel,
        view: TimelineView,
        panel: TimelinePanel,
        results: ResultsController,
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self._model, self._view, self._panel, self._results = model, view, panel, results
        self._timeline: TimelineModel = view.chart.timeline
        self.player = PeriodPlayer(self)
        self.wanted = False
        self._window, self._period = 0, _LAST
        self._date_orders: dict[str | None, str] = {}
        """For each column, the user's answer on whether the day or the month comes first."""
        self._asked: _Request | None = None
        self._part: tuple[int, RankingProblem] | None = None
        self._columns: tuple[SourceFile | None, tuple[str, ...]] = None, ()
        self._task, self._column_task = LatestTask(parent), LatestTask(parent)
        self._task.abandoned.connect(self.cancelled)
        self.player.moved.connect(self._on_moved)
        view.chart.period_chosen.connect(self.player.seek)
        view.answered.connect(self._answer)
        panel.window_chosen.connect(self._set_window)
        panel.column_chosen.connect(results.go_by)
        results.failed.connect(self._show_columns)
        model.problem_changed.connect(self._update)

    @property
    def result(self) -> "TimelineResult | None":
        """The timeline on show."""
        return self._timeline.result if self.wanted else None

    @property
    def _column(self) -> str | None:
        return self._results.origin.options.by

    @property
    def _date_order(self) -> str | None:
        return self._date_orders.get(self._column)

    def set_wanted(self, wanted: bool) -> None:
        """Enter the timeline, or leave it."""
        self.wanted = wanted
        self.player.pause_on_shown_step()
        self._update()

    def options(self) -> dict[str, Any]:
        """Tell what a scene has to keep."""
        if not self.wanted:
            return {}
        followed = self._timeline.followed_names
        return {
            "period": None if self._period == _LAST else self._period,
            "window": self._window,
            "date_order": self._date_order,
            "followed": None if followed is None else list(followed),
        }

    def set_options(self, options: Mapping[str, Any]) -> None:
        """Take what `options` told."""
        period, window, order, names = map(
            options.get, ("period", "window", "date_order", "followed")
        )
        self._window = window if type(window) is int and 0 <= window <= MAX_WINDOW else 0
        self._date_orders = {self._column: str(order)} if order in CHOICES["date_order"] else {}
        followed = tuple(map(str, names[:MAX_FOLLOWED])) if isinstance(names, list) else None
        self._timeline.follow(followed)
        self._update()
        self._period = period if type(period) is int and 0 <= period < _LAST else _LAST
        self.player.seek(self._period)

    def show_period(self, hurried: bool) -> "Period | None":
        """Put the period's results and its order into the model, if there is a timeline."""
        if (result := self.result) is None:
            return None
        model, index = self._model, self.player.step
        if self._part is None or self._part[0] != index:
            self._part = index, result.problem_at(index)
        model.optima, model.is_random = None, False
        model.earlier_positions = positions_of(result.order_at(max(index - 1, 0)))
        model.show_part(self._part[1])
        model.show_order(result.order_at(index), result.periods[index].cost, hurried=hurried)
        return result.periods[index]

    def narration(self) -> str:
        """Tell of the largest move into the period on show, or why there is no timeline."""
        if (result := self.result) is None:
            return self._view.notice.text()
        period = result.periods[self.player.step]
        if period.move is not None:
            news = period.move.text
        else:
            news = (
                "No result forces a move."
                if self.player.step
                else "Many orders are equally good, so this one follows wins less losses."
            )
        waiting = f" {counted(period.unplayed, terms_of(result.problem).item)} yet to play." * bool(
            period.unplayed
        )
        return f"{self.label()}: {news}{waiting}"

    def label(self) -> str:
        """Name the period on show, as in "Round 12"."""
        assert self.result is not None
        label, unit = self.result.periods[self.player.step].label, self.result.unit
        label = f"{unit} {label}" if label.isdigit() else label
        return label[:1].upper() + label[1:]

    def _set_window(self, window: int) -> None:
        self._window = window
        self._update()
        self.changed.emit()

    def _answer(self, answer: Answer) -> None:
        self._date_orders[self._column] = answer.options["date_order"]
        self._update()
        self.changed.emit()

    def _update(self) -> None:
        asked = _Request(self._model.page_problem, self._window, self._date_order)
        is_known = self._timeline.result is not None or (self.wanted and self._task.running)
        if self.wanted:
            self._show_columns()
        if asked == self._asked and is_known:
            return
        self._task.stop()
        self._asked, self._part = asked, None
        self._timeline.set_result(None)
        self.player.load(0, self.player.step_name)
        self._panel.show_window(self._window, self.player.step_name)
        self._view.show_notice(f"{_WORKING}…")
        if self.wanted:
            self._task.start(_WORKING, partial(_timeline, asked), self._take, self._refuse)

    def _take(self, result: "TimelineResult") -> None:
        self._timeline.set_result(result)
        self.player.load(
            len(result.periods), result.unit, self._period, self._timeline.new_leaders()
        )
        self._timeline.show_period(self.player.step)
        self._panel.show_window(self._window, result.unit)
        self._panel.basis.set_text(" ".join([result.basis, *result.notes]))
        self._view.chart.legend.setToolTip(wrapping_tooltip(result.first_period))
        self._view.show_notice("")
        self.changed.emit()

    def _refuse(self, error: LopvizError) -> None:
        self._panel.basis.set_text("")
        if not isinstance(error, ReadError):
            self._view.show_notice(f"There is no timeline. {error.message.rstrip('.')}.")
        elif error.answers:
            self._view.show_notice(f"{sentence(error.cause)} Which comes first?", error.answers)
        else:
            self._view.show_notice(
                f"{sentence(error.cause)} Choose another column under “Time by”."
            )
        self.changed.emit()

    def _on_moved(self) -> None:
        self._period = _LAST if self.player.at_end else self.player.step
        self._timeline.show_period(self.player.step)
        self.changed.emit()

    def _show_columns(self) -> None:
        """Offer the columns of the data's file, which has to be read again to learn them."""
        origin, data = self._results.origin, self._model.page_problem.comparisons
        source, chosen = None if origin.edited else origin.source, origin.options.by or ""
        if source is not self._columns[0]:
            self._columns = source, ()
            self._column_task.stop()
            if source is not None:
                work = partial(_columns_of, origin)
                self._column_task.start(None, work, self._take_columns, lambda _: None)
        column = getattr(data, "periods", None)
        automatic = "automatic" if chosen else column.title if column else "the order of the rows"
        automatic += " (automatic)" * bool(column and not chosen and self._columns[1])
        self._panel.show_columns(automatic, self._columns[1], chosen)

    def _take_columns(self, columns: tuple[str, ...]) -> None:
        self._columns = self._columns[0], columns
        self._show_columns()


def _timeline(asked: _Request, progress: Progress) -> "TimelineResult":
    from lopviz.api.timeline import timeline_of
    from lopviz.formats.ranking.periods import calendar_of

    problem = asked.problem
    calendar = calendar_of(problem.comparisons, problem.title, asked.date_order)
    return timeline_of(problem, calendar, asked.window or None, progress=progress)


def _columns_of(origin: Origin, progress: Progress) -> tuple[str, ...]:
    """List the columns that could hold periods: those that hold no part of a result."""
    assert origin.source is not None
    reading = origin.source.read(KINDS["ranking"].reader(), origin.options, progress)
    if not hasattr(reading.data, "periods"):
        return ()
    roles = zip(reading.preview.columns, reading.preview.roles, strict=False)
    return tuple(
        column for column, role in roles if role in ("", "ignore", "label", "voter", "game")
    )
