"""What was read, and how it is weighed."""

from bisect import bisect_left

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QPalette, QResizeEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from lopviz.problems.ballots import Ballots
from lopviz.problems.comparisons import WEIGHTINGS
from lopviz.problems.ranking import RankingProblem
from lopviz.ui.parameter_form import add_field, compact_form
from lopviz.ui.text import plain_label, scaled, wrapping_tooltip
from lopviz.words import counted

ALPHA_TIP = (
    "A voter for a pair counts α, and a voter against it −(1 − α). "
    "This moves the cost, and never the best order."
)
_LINES = 2
_MOST_LETTERS = 1500


def alpha_box() -> QDoubleSpinBox:
    """Make a field for the α of ballots."""
    box = QDoubleSpinBox(decimals=3, minimum=0, maximum=1, singleStep=0.05)
    box.setKeyboardTracking(False)
    return box


class _ShortLabel(QLabel):
    """Plain text that is cut short after two lines. The tooltip has the rest."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setMinimumWidth(1)
        self._whole = ""

    def say(self, text: str) -> None:
        self._whole = " ".join(text[:_MOST_LETTERS].split())
        self.setToolTip(wrapping_tooltip(self._whole))
        self.setVisible(bool(text))
        self._cut()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._cut()

    def _cut(self) -> None:
        text = self._whole
        if self._overflows(text):
            ends = range(1, len(text))
            end = bisect_left(ends, True, key=lambda one: self._overflows(text[:one] + "…"))
            text = text[:end].rstrip() + "…"
        self.setText(text)

    def _overflows(self, text: str) -> bool:
        metrics = self.fontMetrics()
        box = metrics.boundingRect(0, 0, self.width(), 0, Qt.TextFlag.TextWordWrap, text)
        return box.width() > self.width() or box.height() > (_LINES + 0.5) * metrics.lineSpacing()


class DataPanel(QWidget):
    """The title, the summary, any notes, and the weighting."""

    weighting_chosen = Signal()
    """The weighting or α has been changed."""

    def __init__(self) -> None:
        super().__init__()
        self.title, self.summary, self.note = _ShortLabel(), plain_label(wrap=True), _ShortLabel()
        self.title.setFont(scaled(self.font(), bold=True))
        self.summary.setMinimumWidth(1)
        self.note.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.weighting, self.alpha = QComboBox(), alpha_box()
        self.weighting.currentTextChanged.connect(self.weighting_chosen)
        self.alpha.valueChanged.connect(self.weighting_chosen)
        self._buttons = QHBoxLayout()
        self._form = compact_form()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        for label in (self.title, self.summary, self.note):
            column.addWidget(label)
        column.addLayout(self._buttons)
        column.addLayout(self._form)
        add_field(self._form, "Weighting", "How much a result counts", self.weighting)
        add_field(self._form, "α", ALPHA_TIP, self.alpha)

    def add_buttons(self, *actions: QAction) -> None:
        """Put buttons under the notes."""
        for one in actions:
            button = QToolButton()
            button.setDefaultAction(one)
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            self._buttons.addWidget(button)

    def show_problem(self, problem: RankingProblem) -> None:
        """Describe a problem."""
        data, skipped = problem.comparisons, problem.input.skipped
        self.title.say(problem.title)
        self.summary.setText(
            data.summary() + f"; {counted(skipped, 'row')} skipped" * (skipped > 0)
        )
        with QSignalBlocker(self.weighting), QSignalBlocker(self.alpha):
            self.weighting.clear()
            for index, name in enumerate(data.weightings):
                self.weighting.addItem(name)
                self.weighting.setItemData(
                    index, wrapping_tooltip(WEIGHTINGS[name]), Qt.ItemDataRole.ToolTipRole
                )
            self.weighting.setCurrentText(problem.weighting)
            self.alpha.setValue(data.alpha if isinstance(data, Ballots) else 1)
        self.weighting.setEnabled(self.weighting.count() > 1)
        self._form.setRowVisible(self.alpha, isinstance(data, Ballots))

    def show_note(self, note: str) -> None:
        """Say where the data comes from, or what reading it brought up."""
        self.note.say(note)
