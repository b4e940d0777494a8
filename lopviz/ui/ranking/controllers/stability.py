"""Estimating how firm each place is."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, QSignalBlocker, Signal
from PySide6.QtWidgets import QWidget

from lopviz.errors import LopvizError
from lopviz.problems.ranking import RankingProblem
from lopviz.ui.ranking.model.view_model import RankingViewModel
from lopviz.ui.ranking.views.stability_chart import RESAMPLES, StabilityChart
from lopviz.ui.widgets.task import LatestTask, Progress
from lopviz.words import counted, sentence

if TYPE_CHECKING:
    from lopviz.api.stability import Stability

_USUAL_RESAMPLES = ((30, 1_000), (100, 100))
"""Up to so many items, so many resamples. More items get the fewest, since each takes a search."""


class StabilityController(QObject):
    """The controller that keeps the estimate in step with the page's problem while it is wanted."""

    cancelled = Signal()

    def __init__(self, model: RankingViewModel, chart: StabilityChart, parent: QWidget) -> None:
        super().__init__(parent)
        self._model, self._chart = model, chart
        self._wanted = False
        self._chosen: int | None = None
        """The number of resamples, if the user has set it."""
        self._asked: tuple[RankingProblem, int] | None = None
        self._task = LatestTask(parent)
        self._task.abandoned.connect(self.cancelled)
        chart.resamples.activated.connect(self._choose)
        model.problem_changed.connect(self._update)

    @property
    def estimate(self) -> "Stability | None":
        """The estimate on show."""
        return self._chart.stability if self._wanted else None

    @property
    def resamples(self) -> int:
        """How many resamples the estimate takes."""
        size = self._model.page_problem.size
        usual = (count for most, count in _USUAL_RESAMPLES if size <= most)
        return self._chosen or next(usual, RESAMPLES[0])

    def set_wanted(self, wanted: bool) -> None:
        """Begin to estimate, or stop."""
        self._wanted = wanted
        self._update()

    def options(self) -> dict[str, Any]:
        """Tell what a scene has to keep."""
        return {"resamples": self.resamples} if self._wanted else {}

    def set_options(self, options: Mapping[str, Any]) -> None:
        """Take what `options` told."""
        count = options.get("resamples")
        self._chosen = count if type(count) is int and count in RESAMPLES else None
        self._update()

    def _choose(self, index: int) -> None:
        self._chosen = RESAMPLES[index]
        self._update()

    def _update(self) -> None:
        asked = problem, count = self._model.page_problem, self.resamples
        is_known = self._chart.stability is not None or (self._wanted and self._task.running)
        if asked == self._asked and is_known:
            return
        self._task.stop()
        self._asked, label = asked, f"Ranking {counted(count, 'replay')} of the results"
        self._chart.show_estimate(None, f"{label}…")
        with QSignalBlocker(self._chart.resamples):
            self._chart.resamples.setCurrentIndex(RESAMPLES.index(count))

        def estimate(progress: Progress) -> "Stability":
            from lopviz.api.stability import bootstrap

            return bootstrap(problem, count, progress=progress)

        if self._wanted and problem.size:
            self._task.start(label, estimate, self._chart.show_estimate, self._refuse)
        elif self._wanted:
            self._chart.show_estimate(None, "There is nothing to rank yet.")

    def _refuse(self, error: LopvizError) -> None:
        reason = error.message.removeprefix(f"{self._model.page_problem.title}: ")
        self._chart.show_estimate(None, f"No estimate can be made. {sentence(reason)}")
