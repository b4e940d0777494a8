"""A question about the next step, with a button for each answer."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout, QPushButton, QSizePolicy, QWidget

from lopviz.lessons.questions import Question
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.text import menu_text, plain_label, wrapping_tooltip
from lopviz.ui.widgets.type_scale import TypeSize, sized

_MOST_CHOICES = 5


class Quiz(QWidget):
    """A multiple-choice question. Alt and a digit answers, and Alt+0 asks about the next step."""

    answered = Signal(int)
    """The argument is the step at which the run shows the answer."""

    def __init__(self) -> None:
        super().__init__(autoFillBackground=True)
        self.setBackgroundRole(QPalette.ColorRole.Window)
        self.question: Question | None = None
        self.text, self.verdict = plain_label(wrap=True), plain_label(wrap=True)
        self.text.setFont(sized(self.font(), TypeSize.LEAD, bold=True))
        self.verdict.setFont(sized(self.font(), TypeSize.LEAD))
        self.choices = [_button(number) for number in range(1, _MOST_CHOICES + 1)]
        self.another = _button(0)
        self.another.setText("Ask again from here")
        self.another.setToolTip("Ask about the run as it now stands (Alt+0)")
        grid = QGridLayout(self)
        grid.setSpacing(4)
        grid.addWidget(self.text, 0, 0, 1, 2)
        for index, button in enumerate(self.choices):
            button.setFont(sized(self.font(), TypeSize.LEAD))
            button.clicked.connect(partial(self._judge, index))
            grid.addWidget(button, 1 + index // 2, index % 2)
        grid.addWidget(self.verdict, 4, 0, 1, 2)
        grid.addWidget(self.another, 5, 0, 1, 2)

    def pose(self, question: Question | None) -> None:
        """Ask, or say that there is nothing to ask."""
        if question is None:
            self._conclude("", "No such step comes next. Press Home to go back, and ask again.")
            return
        self._conclude(question.text, "")
        self.question = question
        self.another.hide()
        for number, (button, answer) in enumerate(
            zip(self.choices, question.answers, strict=False), 1
        ):
            button.setText(menu_text(answer.text))
            button.setToolTip(wrapping_tooltip(f"{answer.text} (Alt+{number})"))
            button.setAccessibleDescription(answer.text)
            button.show()

    def put_away(self) -> None:
        """Drop the question, and hide."""
        self.question = None
        self.hide()

    def withdraw(self) -> None:
        """Take an open question back, as the run has moved on."""
        if self.question is not None:
            self._conclude("", "The run has moved on from the question.")

    def _judge(self, choice: int) -> None:
        if (question := self.question) is not None:
            verdict = "✓ Right." if choice == question.right else "✗ Not quite."
            self._conclude(question.text, f"{verdict} {question.explain(choice)}")
            self.answered.emit(question.step)

    def _conclude(self, text: str, verdict: str) -> None:
        self.question = None
        for label, words in ((self.text, text), (self.verdict, verdict)):
            label.setText(words)
            label.setVisible(bool(words))
        for button in self.choices:
            button.hide()
        self.another.show()
        self.show()


def _button(number: int) -> QPushButton:
    button = QPushButton()
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    button.setAccessibleName(f"Answer {number}" if number else "Ask again from here")
    button.addAction(action(button, "", "", f"Alt+{number}", button.click))
    return button
