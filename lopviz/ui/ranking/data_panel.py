"""What was read, and how it is weighed."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QWidget

from lopviz.problems.comparisons import WEIGHTINGS
from lopviz.problems.ranking import RankingProblem
from lopviz.ui.parameter_form import add_field, compact_form
from lopviz.ui.text import plain_label, wrapping_tooltip


class DataPanel(QWidget):
    """The title, the summary and the weighting."""

    weighting_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.title = plain_label(bold=True, wrap=True)
        self.summary = plain_label(wrap=True)
        self.note = plain_label(muted=True, wrap=True)
        self.weighting = QComboBox()
        self.weighting.currentTextChanged.connect(self.weighting_chosen)
        form = compact_form(self)
        for label in (self.title, self.summary, self.note):
            label.setMinimumWidth(1)
            form.addRow(label)
        add_field(form, "Weighting", "How much a result counts", self.weighting)

    def show_problem(self, problem: RankingProblem) -> None:
        """Describe a problem."""
        self.title.setText(problem.title)
        self.summary.setText(problem.comparisons.summary())
        with QSignalBlocker(self.weighting):
            self.weighting.clear()
            for index, name in enumerate(problem.comparisons.weightings):
                self.weighting.addItem(name)
                self.weighting.setItemData(
                    index, wrapping_tooltip(WEIGHTINGS[name]), Qt.ItemDataRole.ToolTipRole
                )
            self.weighting.setCurrentText(problem.weighting)
        self.weighting.setEnabled(self.weighting.count() > 1)

    def show_note(self, note: str) -> None:
        """Say where the data comes from, or what reading it brought up."""
        self.note.setText(note)
        self.note.setVisible(bool(note))
