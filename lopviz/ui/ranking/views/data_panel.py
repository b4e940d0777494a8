"""The Ranking page's part of the sidebar."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QSizePolicy,
)

from lopviz.problems.ballots import Ballots
from lopviz.problems.comparisons import WEIGHTINGS
from lopviz.problems.ranking import RankingProblem
from lopviz.ui.importing.form import ALPHA_TIP, alpha_box
from lopviz.ui.widgets.actions import tool_button
from lopviz.ui.widgets.data_heading import DataHeading
from lopviz.ui.widgets.parameter_form import add_field, compact_form
from lopviz.ui.widgets.text import wrapping_tooltip
from lopviz.words import counted

_WEIGHTING_TITLES = {
    "wins": "each win the same",
    "margin": "wins by their margin",
    "points": "all points scored",
    "hillside": "margins against others",
    "voters": "each voter the same",
    "rank-distance": "by places apart",
}


class DataPanel(DataHeading):
    """The panel that describes the data and has the fields for its weighting."""

    weighting_chosen = Signal()
    """The weighting or α has been changed."""

    def __init__(self) -> None:
        super().__init__(most_lines=2)
        self.weighting, self.alpha = QComboBox(), alpha_box()
        self.weighting.currentIndexChanged.connect(self.weighting_chosen)
        self.alpha.valueChanged.connect(self.weighting_chosen)
        self._form = compact_form()
        self.column.addLayout(self._form)
        add_field(self._form, "Count", "How much a result counts (the weighting)", self.weighting)
        add_field(self._form, "Vote (α)", ALPHA_TIP, self.alpha)

    def add_questions(self, *actions: QAction) -> None:
        """Put a row of buttons under the fields, for the questions that can be put to the data."""
        row = QHBoxLayout()
        row.setSpacing(3)
        for one in actions:
            button = tool_button(one)
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            row.addWidget(button, button.sizeHint().width())
        self.column.addLayout(row)

    def show_problem(self, problem: RankingProblem) -> None:
        """Describe a problem."""
        data, skipped = problem.comparisons, problem.input.skipped
        self.title.set_text(problem.title)
        self.summary.setText(
            data.summary()
            + f"; {counted(skipped, 'row')} skipped" * (skipped > 0)
            + f"; {len(problem.left_out):,} left out" * bool(problem.left_out)
        )
        with QSignalBlocker(self.weighting), QSignalBlocker(self.alpha):
            self.weighting.clear()
            for index, name in enumerate(data.weightings):
                self.weighting.addItem(_WEIGHTING_TITLES[name], name)
                self.weighting.setItemData(
                    index, wrapping_tooltip(WEIGHTINGS[name]), Qt.ItemDataRole.ToolTipRole
                )
            self.weighting.setCurrentIndex(self.weighting.findData(problem.weighting))
            self.alpha.setValue(data.alpha if isinstance(data, Ballots) else 1)
        self._form.setRowVisible(self.weighting, self.weighting.count() > 1)
        self._form.setRowVisible(self.alpha, isinstance(data, Ballots))
