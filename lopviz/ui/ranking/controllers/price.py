"""What the rules cost, which takes a second search without them."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from lopviz.api.rules import Price, price_of
from lopviz.problems.arrays import Ints
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.widgets.task import LatestTask


class PriceController(QObject):
    """The controller that prices a run's best order in the background."""

    changed = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._task = LatestTask(parent)
        self._asked: tuple[RankingProblem, float, bool] | None = None
        self._price: Price | None = None

    def follow(self, problem: RankingProblem, now: Snapshot[Ints] | None) -> None:
        """Hear of the problem on the page, and of its run if that has come to a result."""
        if self._asked is not None and self._asked[0] is not problem:
            self._task.stop()
            self._asked = self._price = None
        if problem.precedence is None or now is None:
            return
        if (asked := (problem, now.best_cost, now.optimal)) != self._asked:
            self._asked, self._price = asked, None
            self._task.start(
                None,
                lambda progress: price_of(problem, now.best, now.optimal, progress=progress),
                self._take,
                lambda _: self._take(None),
            )

    def price_for(self, cost: float) -> Price | None:
        """Give the price of a best order, if it is known."""
        return self._price if self._asked is not None and self._asked[1] == cost else None

    def _take(self, price: Price | None) -> None:
        self._price = price
        self.changed.emit()
