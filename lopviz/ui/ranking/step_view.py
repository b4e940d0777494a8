""" "This step": the changes in cost that were weighed, beside the pseudo-code."""

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from lopviz.ui.pseudocode import Pseudocode
from lopviz.ui.ranking.delta_chart import DeltaChart


class StepView(QWidget):
    """Holds `chart` and `code`."""

    def __init__(self) -> None:
        super().__init__()
        self.chart, self.code = DeltaChart(), Pseudocode()
        self.chart.setAccessibleName("Change in cost at each position")
        left = QVBoxLayout()
        left.addWidget(self.chart, 1)
        left.addWidget(self.chart.legend)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 4, 0)
        row.setSpacing(0)
        row.addLayout(left, 11)
        row.addWidget(self.code, 9)
