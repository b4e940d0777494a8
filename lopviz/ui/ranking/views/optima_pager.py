"""How many orders are as good as the best, and paging through them."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QSpinBox, QVBoxLayout, QWidget

from lopviz.errors import LopvizError
from lopviz.problems.arrays import Ints
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.widgets.actions import action, push_button
from lopviz.ui.widgets.panes import NOWHERE
from lopviz.ui.widgets.task import Progress, Task, cancel_tasks
from lopviz.ui.widgets.text import plain_label
from lopviz.words import sentence

if TYPE_CHECKING:
    from lopviz.solvers.ordering.optima.optima import Optima

_MAX_PAGE = 2**31 - 1


class OptimaPager(QWidget):
    """The count of the best orders, with a field to page through them.

    It works the ranges out in the background: by itself after a proof, else when asked.
    """

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.optima: Optima | None = None
        self.paged: Ints | None = None
        """The order that the user has paged to."""
        self._awaited = 0
        """The page to turn to once the orders are counted."""
        self._problem: RankingProblem | None = None
        self._now: Snapshot[Ints] | None = None
        self._has_searched = False
        self._sought: tuple[float, bool] | None = None
        tip = (
            "Count the orders that are as good as the best, and find the places that each item has"
        )
        self.seek = action(self, "Find equally good o&rders", tip, "R", self._seek)
        back, on = "Page back through the best orders", "Page on through the best orders"
        self.turns = [
            action(self, "&Previous best order", back, "[", lambda: self._turn(-1)),
            action(self, "&Next best order", on, "]", lambda: self._turn(1)),
        ]
        self.summary = plain_label(muted=True, wrap=True)
        self.page = QSpinBox(prefix="number ")
        self.page.setSpecialValueText("choose one")
        self.page.setKeyboardTracking(False)
        self.page.setAccessibleName("Which of the best orders")
        self.page.setToolTip("Page through the best orders ([ and ])")
        self.page.valueChanged.connect(self._open_page)
        self._button = push_button(self.seek)
        self.page.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._paging = QWidget()
        row = QHBoxLayout(self._paging)
        row.setContentsMargins(0, 0, 0, 0)
        label = plain_label("Show another:")
        label.setBuddy(self.page)
        row.addWidget(label)
        row.addWidget(self.page, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 2, 4, 3)
        column.setSpacing(3)
        column.addWidget(self.summary)
        column.addWidget(self._paging)
        column.addWidget(self._button)
        self._show_state()

    def follow(self, problem: RankingProblem, now: Snapshot[Ints] | None, at_rest: bool) -> None:
        """Hear of the frame on show. Ranges outlive a run, until one finds better."""
        outdated = (
            now is not None
            and self._sought is not None
            and (now.best_cost, not now.optimal) < self._sought
        )
        if problem is not self._problem or outdated:
            cancel_tasks(self)
            self._problem, self.optima, self._sought = problem, None, None
            self.summary.clear()
            self.close_page()
        self._has_searched = now is not None and bool(now.steps or now.finished)
        self._now = now if at_rest and self._has_searched else None
        if self._now is not None and self._sought is None and (self._now.optimal or self._awaited):
            self._seek()
        self._show_state()

    @property
    def number(self) -> int:
        """The page that is open or waited for, from 1; or 0 for the order that the run is at."""
        return self._awaited or self.page.value()

    def turn_to(self, number: int) -> None:
        """Open a page. If the orders are not counted yet, that is done once the run is at rest."""
        self._awaited = min(number, _MAX_PAGE) if self.optima is None else 0
        if self.optima is not None:
            self.page.setValue(min(number, _MAX_PAGE))
        elif self._sought is None:
            self._seek()

    def close_page(self) -> None:
        """Go back to the order that the run is at."""
        self.paged, self._awaited = None, 0
        with QSignalBlocker(self.page):
            self.page.setValue(0)

    @contextmanager
    def withheld(self) -> Iterator[None]:
        """Hide the ranges, which outlive a rewind and would give away how a film ends."""
        optima, self.optima = self.optima, None
        self.summary.setMask(NOWHERE)
        try:
            yield
        finally:
            self.optima = optima
            self.summary.clearMask()

    def _seek(self) -> None:
        problem, now = self._problem, self._now
        if problem is None or now is None:
            return

        def find(progress: Progress) -> "Optima":
            from lopviz.solvers.ordering.optima.ranges import find_optima

            return find_optima(problem, now.best, now.optimal, progress)

        self._sought = now.best_cost, not now.optimal
        self.summary.setText("Counting the best orders…")
        Task(self, None, find, self._take, self._give_up)
        self._show_state()

    def _take(self, optima: "Optima") -> None:
        assert self._problem is not None
        self.optima = optima
        self.summary.setText(_summary(optima, self._problem.cost_text(optima.cost)))
        self.page.setMaximum(min(optima.count, _MAX_PAGE))
        self.turn_to(self._awaited)
        self._show_state()
        self.changed.emit()

    def _give_up(self, error: LopvizError) -> None:
        self.summary.setText(f"The equally good orders cannot be counted: {error}")

    def _turn(self, pages: int) -> None:
        self.page.setValue(min(self.page.value() + pages, self.page.maximum()))

    def _open_page(self, page: int) -> None:
        self.paged = self.optima.order(page - 1) if self.optima is not None and page else None
        self.changed.emit()

    def _show_state(self) -> None:
        can_seek = self._now is not None and self._sought is None
        self.seek.setEnabled(can_seek)
        self._button.setVisible(self._sought is None and self._has_searched)
        self._button.setEnabled(can_seek)
        self.summary.setVisible(self._sought is not None)
        self._paging.setVisible(self.optima is not None and self.optima.count > 1)
        for turn in self.turns:
            turn.setEnabled(self.optima is not None)


def _summary(optima: "Optima", cost: str) -> str:
    """Say how many orders are as good, and how far the table's ranges can be trusted."""
    from lopviz.solvers.ordering.optima.optima import count_text

    if optima.count == 1:
        return f"Only one order {'has' if optima.count_exact else 'was found with'} {cost}."
    count = "At least " * (not optima.count_exact) + count_text(optima.count)
    seen = "" if optima.places_exact else " “Could be” has the places seen, and may be wider."
    return sentence(f"{count} orders tie at {cost}.{seen}")
