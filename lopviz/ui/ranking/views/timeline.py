"""The timeline's pane, which has the chart or the reason for none, and its part of the sidebar."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QPushButton, QVBoxLayout, QWidget

from lopviz.formats.core.report import Answer
from lopviz.ui.ranking.views.bump_chart import BumpChart
from lopviz.ui.widgets.data_heading import ShortLabel
from lopviz.ui.widgets.layouts import stack
from lopviz.ui.widgets.parameter_form import IntegerBox, add_field, compact_form
from lopviz.ui.widgets.text import menu_text, plain_label, wrapping_tooltip

MAX_WINDOW = 1_000
_BY_TIP = "The column that says in which round or on which day each result came"


class TimelineView(QWidget):
    """The bump chart, or in its place a notice, with a button for each answer to a question."""

    answered = Signal(Answer)

    def __init__(self, chart: BumpChart) -> None:
        super().__init__()
        self.chart, self.legend = chart, chart.legend
        chart.setAccessibleName("Bump chart")
        self.setFocusProxy(chart)
        self.notice = plain_label(wrap=True)
        self.notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.notice.setMinimumWidth(1)
        self.buttons: list[QPushButton] = []
        self._sheet = QWidget()
        self._column = QVBoxLayout(self._sheet)
        self._column.addStretch()
        self._column.addWidget(self.notice)
        self._column.addStretch()
        stack(self, chart, self._sheet)
        self.show_notice("")

    def show_notice(self, text: str, answers: Sequence[Answer] = ()) -> None:
        """Say why there is no chart, or with a blank show the chart."""
        for button in self.buttons:
            button.hide()
            button.deleteLater()
        self.buttons = [self._button_for(answer) for answer in answers]
        self.notice.setText(text)
        self.chart.setVisible(not text)
        self._sheet.setVisible(bool(text))

    def _button_for(self, answer: Answer) -> QPushButton:
        button = QPushButton(menu_text(f"{answer.label}: {answer.outcome}"))
        button.setToolTip(wrapping_tooltip(f"The results then run {answer.outcome}"))
        button.clicked.connect(partial(self._answer, answer))
        self._column.insertWidget(self._column.count() - 1, button, 0, Qt.AlignmentFlag.AlignCenter)
        return button

    def _answer(self, answer: Answer, *_: object) -> None:
        self.answered.emit(answer)


class TimelinePanel(QWidget):
    """The fields that say what a period is, and how many of them each ranking counts."""

    column_chosen = Signal(str)
    """A blank leaves the choice to the reader."""
    window_chosen = Signal(int)
    """0 stands for all periods."""
    entered = Signal()
    """The user is done typing a number, so the keys can go back to the transport."""

    def __init__(self) -> None:
        super().__init__()
        self.by = QComboBox()
        self.by.activated.connect(lambda _: self.column_chosen.emit(self.by.currentData()))
        self.span = IntegerBox(maximum=MAX_WINDOW, prefix="the last ")
        self.span.setKeyboardTracking(False)
        self.span.setSpecialValueText("all so far")
        self.span.valueChanged.connect(self.window_chosen)
        self.span.lineEdit().returnPressed.connect(self.entered)
        self.basis = ShortLabel(6, muted=True)
        form = compact_form()
        add_field(form, "Time by", _BY_TIP, self.by)
        tip = "Rank by all results so far, or by those of the last few periods to see recent form"
        add_field(form, "Results", tip, self.span)
        stack(self, form, self.basis, spacing=4)

    def show_columns(self, automatic: str, columns: Sequence[str], chosen: str) -> None:
        """Offer the file's columns, after what the reader takes by itself."""
        self.by.clear()
        self.by.addItem(automatic, "")
        for column in columns:
            self.by.addItem(f"column {column}" if column.isdigit() else column, column)
        self.by.setCurrentIndex(max(self.by.findData(chosen), 0))
        self.by.setEnabled(bool(columns))
        fixed = ". It can be chosen for a table from a file, as long as that is not edited"
        self.by.setToolTip(wrapping_tooltip(_BY_TIP + fixed * (not columns)))

    def show_window(self, window: int, unit: str) -> None:
        """Show how many periods count."""
        with QSignalBlocker(self.span):
            self.span.setValue(window)
            self.span.setSuffix(f" {unit}{'s' * (window != 1)}")
