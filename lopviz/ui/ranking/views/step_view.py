"""The pane that explains: a chart or text on the left, and pseudo-code or text on the right."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QStackedLayout,
    QTextBrowser,
    QWidget,
)

from lopviz.solvers.ordering.steps import Candidate
from lopviz.ui.ranking.views.delta_chart import DeltaChart
from lopviz.ui.ranking.views.series_chart import SeriesChart
from lopviz.ui.widgets.layouts import column_of
from lopviz.ui.widgets.pseudocode import Pseudocode


class HtmlText(QTextBrowser):
    """A few lines of HTML, in which the caller has escaped every name."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._html = ""

    def write(self, html: str) -> None:
        """Show new text, and keep the scroll position of the same text."""
        if html != self._html:
            self._html = html
            self.setHtml(html)


class StepView(QWidget):
    """The content of the pane for this step. `present` chooses what stands on each side."""

    retitled = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.chart, self.series, self.code = DeltaChart(), SeriesChart(), Pseudocode()
        self.left_text, self.right_text = HtmlText("Explanation"), HtmlText("Further explanation")
        self.chart.setAccessibleName("Change in cost at each position")
        self._charted = column_of(self.chart, self.chart.legend, growing=self.chart)
        self._row = row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 4, 0)
        row.setSpacing(0)
        self._left, self._right = QStackedLayout(), QStackedLayout()
        row.addLayout(self._left, 11)
        row.addLayout(self._right, 10)
        for widget in (self._charted, self.series, self.left_text):
            self._left.addWidget(widget)
        for widget in (self.code, self.right_text):
            self._right.addWidget(widget)

    def present(self, title: str, left: QWidget, right: QWidget) -> None:
        """Bring two of the parts to the front."""
        self._left.setCurrentWidget(self._charted if left is self.chart else left)
        self._right.setCurrentWidget(right)
        self._row.setStretch(1, 24 if right is self.code and self.code.is_source else 10)
        self.retitled.emit(title)

    def show_candidates(
        self, candidates: Sequence[Candidate], names: Sequence[str], otherwise: str = ""
    ) -> None:
        """Show the chart of a step beside the pseudo-code."""
        self.chart.show_candidates(candidates, names, otherwise)
        self.present("This step", self.chart, self.code)
