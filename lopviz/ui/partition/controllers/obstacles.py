"""Telling, above the page, what stands in the way of the problem as it is asked."""

from math import inf

from PySide6.QtCore import QObject

from lopviz.problems.partition import NoFitError, Partition
from lopviz.solvers.stopping import DEFAULT_SECONDS
from lopviz.ui.page.protocols import EditTarget
from lopviz.ui.partition.model.problem import LaidOutProblem
from lopviz.ui.partition.views.notice import Notice
from lopviz.ui.playback.frame import Frame
from lopviz.ui.widgets.actions import action
from lopviz.words import number, sentence


class ObstacleController(QObject):
    """The controller that tells of parts that do not fit, and of a solver that had to give way."""

    def __init__(self, page: EditTarget, parent: QObject) -> None:
        super().__init__(parent)
        self._page = page
        self._lightest: Partition | None = None
        self.refusal = ""
        """Why the solver that was chosen is not the one that runs."""
        self._side_effect: tuple[object, str] = None, ""
        tip = "Raise the block size to one at which the blocks are known to fit"
        self.use_size = action(self, "Use a block size that works", tip, "", self._use_size)
        self.use_size.setEnabled(False)
        self.notice = Notice(self.use_size)

    def tell_side_effect(self, problem: LaidOutProblem, text: str) -> None:
        """Say, for as long as a problem is on show, what else the edit that made it changed."""
        self._side_effect = problem, text

    def show_frame(self, frame: Frame) -> None:
        """Tell of a misfit once it is proven, or once the search has had its time."""
        error = _misfit(self._page.problem, frame)
        self._lightest = frame.snapshot.best if error and frame.snapshot else None
        if error is not None:
            self.use_size.setIconText(f"Use block size {number(error.block_size)}")
        self.use_size.setEnabled(error is not None)
        problem, side_effect = self._side_effect
        texts = (
            side_effect * (problem is self._page.problem),
            self.refusal,
            sentence(error.message) if error else "",
        )
        self.notice.set_text(" ".join(filter(None, texts)))

    def _use_size(self) -> None:
        if (lightest := self._lightest) is not None:
            size = self._page.problem.heaviest_load(lightest)
            problem = self._page.problem.with_options(block_size=size, imbalance=None)
            self._page.edit(f"block size {number(size)}", lightest, problem)


def _misfit(problem: LaidOutProblem, frame: Frame) -> NoFitError | None:
    now = frame.snapshot
    if now is None or now.best_cost < inf or not problem.parts:
        return None
    proven = bool(problem.least_load > problem.capacity or now.details.get("infeasible"))
    over = now.finished or frame.seconds >= DEFAULT_SECONDS
    if not (proven or over):
        return None
    return NoFitError(problem.with_options(block_size=problem.plain_size), now.best, proven)
