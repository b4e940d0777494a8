"""The panel beside the views: the list of lessons, or one page with its question."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QPalette
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QScrollArea,
    QSizePolicy,
    QSplitter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from lopviz.ui.shell.lessons.markdown_view import MarkdownView
from lopviz.ui.shell.lessons.quiz import Quiz
from lopviz.ui.widgets.actions import button_while_enabled, tool_button
from lopviz.ui.widgets.layouts import stack
from lopviz.ui.widgets.text import plain_label
from lopviz.ui.widgets.type_scale import TypeSize, sized

_WIDTH_IN_LINES = 24
_WIDEST_SHARE = 0.33
"""Of the window, unless the user drags the panel wider."""


class LessonPanel(QWidget):
    """The panel of a lesson. The aim, the text and the question scroll as one between its bars."""

    def __init__(
        self,
        contents: QAction,
        closing: QAction,
        back: QAction,
        forward: QAction,
        onward: QAction,
        exercise: QWidget,
    ) -> None:
        """`onward` begins the next lesson, and has a button while it is enabled."""
        super().__init__(autoFillBackground=True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.course, self.title = plain_label(muted=True, wrap=True), plain_label(wrap=True)
        self.title.setFont(sized(self.font(), TypeSize.LEAD, bold=True))
        self.aim = plain_label(wrap=True)
        self.aim.setAutoFillBackground(True)
        self.aim.setBackgroundRole(QPalette.ColorRole.Window)
        self.aim.setMargin(6)
        self.prose, self.quiz = MarkdownView(), Quiz()
        self.notice, self.place = plain_label(wrap=True, bold=True), plain_label(muted=True)
        self.place.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.footnote = plain_label(muted=True, wrap=True)
        top = QHBoxLayout()
        top.addWidget(self.course, 1)
        for one, text in ((contents, "All"), (closing, "Close")):
            top.addWidget(_button(one, text, flat=True), 0, Qt.AlignmentFlag.AlignTop)
        self._turning = QWidget()
        bottom = QHBoxLayout(self._turning)
        bottom.setContentsMargins(0, 0, 0, 0)
        for part in (_button(back, "‹ Back"), self.place, _button(forward, "Next ›")):
            part.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            bottom.addWidget(part)
        sheet = QWidget()
        parts = self.aim, self.title, self.prose, self.quiz, exercise, self.footnote
        stack(sheet, *parts, button_while_enabled(onward, sheet), spacing=8).addStretch(1)
        self.scroll_area = QScrollArea(widgetResizable=True)
        self.scroll_area.setFrameShape(QFrame.Shape.NoFrame)
        self.scroll_area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.scroll_area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.scroll_area.setBackgroundRole(QPalette.ColorRole.Base)
        self.scroll_area.setWidget(sheet)
        self.scroll_area.verticalScrollBar().rangeChanged.connect(self._keep_reason_in_sight)
        self._answered = False
        self.quiz.answered.connect(self._note_answer)
        column = QVBoxLayout(self)
        column.setContentsMargins(10, 4, 8, 6)
        column.addLayout(top)
        for widget in (self.scroll_area, self.notice, self._turning):
            column.addWidget(widget, int(widget is self.scroll_area))

    def dock_in(self, splitter: QSplitter) -> None:
        """Take the left of a splitter, as wide as so many lines are high, whatever the type."""
        self._splitter = splitter
        self._lines, self._share = float(_WIDTH_IN_LINES), _WIDEST_SHARE
        self._fitting = QTimer(self, singleShot=True, interval=0)
        self._fitting.timeout.connect(self._fit)
        splitter.insertWidget(0, self)
        splitter.setStretchFactor(1, 1)
        splitter.splitterMoved.connect(self._keep_width)
        for watched in (self, splitter):
            watched.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        resized = event.type() == QEvent.Type.Resize and watched is not self
        if resized or event.type() in (QEvent.Type.Show, QEvent.Type.FontChange):
            self._fitting.start()
        return False

    def show_text(
        self, headings: Sequence[str], markdown: str, place: str = "", folder: Path | None = None
    ) -> None:
        """Show a small and a large heading above text. A page also has a place and a folder."""
        for label, text in zip((self.course, self.title), headings, strict=True):
            label.setText(text)
        self.prose.write(markdown, folder)
        self.place.setText(place)
        self._turning.setVisible(bool(place))
        self.show_ends("", "")
        self.tell("")
        self.quiz.put_away()
        self._answered = False
        self.scroll_area.verticalScrollBar().setValue(0)

    def show_ends(self, aim: str, footnote: str) -> None:
        """Show a lesson's aim above the text and a footnote under it, where there are any."""
        for label, text in ((self.aim, aim), (self.footnote, footnote)):
            label.setText(text)
            label.setVisible(bool(text))

    def tell(self, notice: str) -> None:
        """Show a line about the page, or with none take it away."""
        self.notice.setText(notice)
        self.notice.setVisible(bool(notice))

    def minimumSizeHint(self) -> QSize:
        return QSize(self.fontMetrics().height() * 14, 200)

    def _note_answer(self) -> None:
        self._answered = True
        self._keep_reason_in_sight()

    def _keep_reason_in_sight(self) -> None:
        if self._answered:
            bar = self.scroll_area.verticalScrollBar()
            bar.setValue(bar.maximum())

    def _keep_width(self) -> None:
        self._lines = self.width() / self.fontMetrics().height()
        self._share = max(_WIDEST_SHARE, self.width() / self._splitter.width())

    def _fit(self) -> None:
        wanted = self._lines * self.fontMetrics().height()
        width = round(min(wanted, self._share * self._splitter.width()))
        self._splitter.setSizes([width, self._splitter.width() - width])


def _button(action: QAction, text: str, *, flat: bool = False) -> QToolButton:
    action.setIconText(text)
    return tool_button(action, flat=flat)
