""" "This step": what was weighed, beside the pseudo-code."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHBoxLayout, QStackedLayout, QVBoxLayout, QWidget

from lopviz.solvers.ordering.steps import Candidate
from lopviz.ui.pseudocode import Pseudocode
from lopviz.ui.ranking.delta_chart import DeltaChart


class StepView(QWidget):
    """On the left stands `chart`, or for a solver that weighs no positions a page of its own."""

    def __init__(self) -> None:
        super().__init__()
        self.chart, self.code = DeltaChart(), Pseudocode()
        self.chart.setAccessibleName("Change in cost at each position")
        charted = QWidget()
        column = QVBoxLayout(charted)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.chart, 1)
        column.addWidget(self.chart.legend)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 4, 0)
        row.setSpacing(0)
        self._pages = QStackedLayout()
        row.addLayout(self._pages, 11)
        row.addWidget(self.code, 9)
        self._pages.addWidget(charted)

    def show_candidates(
        self, candidates: Sequence[Candidate], names: Sequence[str], otherwise: str = ""
    ) -> None:
        """Show the chart."""
        self.chart.show_candidates(candidates, names, otherwise)
        self._pages.setCurrentIndex(0)

    def add_page(self, page: QWidget) -> None:
        """Take a page that can stand in for the chart."""
        self._pages.addWidget(page)

    def show_page(self, page: QWidget) -> None:
        """Show such a page."""
        self._pages.setCurrentWidget(page)
