"""The import preview: a question as cards, and behind it the whole table with its fields."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QPoint, QRect, QSize, Qt, QTimer
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QStyle,
    QVBoxLayout,
    QWidget,
)

from lopviz.api.kinds import Kind
from lopviz.errors import Cure, LopvizError
from lopviz.formats.core.front_end import DETECT
from lopviz.formats.core.options import ReadOptions
from lopviz.ui.importing.attempt import Attempt, Candidate
from lopviz.ui.importing.cards import CardGrid
from lopviz.ui.importing.fields import roles_as_given, roles_on_offer, with_option, with_role
from lopviz.ui.importing.form import OptionsForm
from lopviz.ui.importing.notes import Buttons, NoteList
from lopviz.ui.importing.tables import ContentTabs
from lopviz.ui.widgets.prompts import in_quotes
from lopviz.ui.widgets.task import Task, cancel_tasks
from lopviz.ui.widgets.text import plain_label
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import counted

Button = QDialogButtonBox.StandardButton
_HINT = "Click a column's heading to change its role. Grey cells are not read."
_MARGINS = QSize(4, 7)
_LARGEST = QSize(90, 50)
_CARD_WIDTH = 27
"""All in lines of text."""


class PreviewDialog(QDialog):
    """The dialog in which the user sees and settles how a source is read.

    Every change reads the source again in the background, and the latest request wins. Once it is
    accepted, `attempt` holds the reading.
    """

    def __init__(self, parent: QWidget, attempt: Attempt) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import preview – {attempt.source.name}".replace("[*]", "[*][*]"))
        self.attempt = self._first = attempt
        self._options = attempt.options
        self._task: Task | None = None
        line = self.fontMetrics().height()
        self._behind = parent.window().geometry()
        self._room = (self._behind.size() - _MARGINS * line).boundedTo(_LARGEST * line)
        self.heading = plain_label(wrap=True)
        self.heading.setMinimumWidth(1)
        self.heading.setFont(sized(self.font(), TypeSize.LEAD, bold=True))
        self.notes, self.question = NoteList(), CardGrid()
        self.form, self.content = OptionsForm(attempt), ContentTabs()
        self._details, self._sign = QWidget(), plain_label()
        self._hint = plain_label(muted=True, wrap=True)
        self._busy = QProgressBar(maximum=0, textVisible=False)
        self.details_button = QPushButton("&None of these: show the file and all settings")
        self.details_button.setAutoDefault(False)
        self._buttons = QDialogButtonBox(Button.Open | Button.Cancel | Button.Reset)
        self.open_button = self._buttons.button(Button.Open)
        self.reset_button = self._buttons.button(Button.Reset)
        self.reset_button.setToolTip("Drop your choices, and detect everything again")
        self._lay_out(line)
        self._connect()
        self._show(attempt, asking=bool(attempt.candidates()))

    def _lay_out(self, line: int) -> None:
        warning = self.style().standardIcon(QStyle.StandardPixmap.SP_MessageBoxWarning)
        self._sign.setPixmap(warning.pixmap(3 * line // 2))
        self._busy.setFixedSize(9 * line, line)
        fields = QScrollArea(widgetResizable=True)
        fields.setFrameShape(QFrame.Shape.NoFrame)
        fields.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        fields.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        fields.setFixedWidth(21 * line)
        fields.setWidget(self.form)
        top, middle, foot = QHBoxLayout(), QHBoxLayout(self._details), QHBoxLayout()
        top.addWidget(self._sign)
        top.addWidget(self.heading, 1)
        top.addWidget(self._busy)
        middle.setContentsMargins(0, 4, 0, 0)
        middle.addWidget(fields)
        middle.addWidget(self.content, 1)
        foot.addWidget(self.details_button)
        foot.addWidget(self._hint, 1)
        foot.addWidget(self._buttons)
        column = QVBoxLayout(self)
        column.addLayout(top)
        column.addWidget(self.notes)
        column.addWidget(self.question, 1)
        column.addWidget(self._details, 1)
        column.addLayout(foot)

    def _connect(self) -> None:
        self.question.chosen.connect(self._choose)
        self.details_button.clicked.connect(lambda: self._show(self.attempt, asking=False))
        self.reset_button.clicked.connect(self._reset)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self.finished.connect(self._retire)
        self.form.chosen.connect(self._set_option)
        self.content.table.role_chosen.connect(self._set_role)

    def _read(self, options: ReadOptions, kind: Kind | None = None, *, opens: bool = False) -> None:
        def done(attempt: Attempt) -> None:
            if opens and attempt.reading is not None:
                self.attempt = attempt
                self.accept()
            else:
                self._show(attempt, asking=False)

        def failed(error: LopvizError) -> None:
            done(Attempt(self.attempt.source, self.attempt.kind, options, error=error))

        self._stop_reading()
        self._options = options
        self.open_button.setEnabled(False)
        self._busy.show()
        work = partial(Attempt.make, self.attempt.source, kind or self.attempt.kind, options)
        self._task = Task(self, None, work, done, failed)

    def _stop_reading(self) -> None:
        if self._task is not None:
            self._task.cancel()

    def _retire(self) -> None:
        """Go once the last reading has stopped, as a running thread must not be destroyed."""
        cancel_tasks(self)
        if any(task.pending for task in self.findChildren(Task)):
            QTimer.singleShot(50, self, self._retire)
        else:
            self.deleteLater()

    def _choose(self, candidate: Candidate) -> None:
        self._read(candidate.options, candidate.kind, opens=True)

    def _reset(self) -> None:
        if self._first.options == DETECT:
            self._show(self._first, asking=bool(self._first.candidates()))
        else:
            self._read(DETECT)

    def _set_option(self, key: str, value: Any) -> None:
        self._read(with_option(self._options, key, value))

    def _set_role(self, column: int, role: str) -> None:
        self._read(with_role(self._options, self.attempt.preview, column, role))

    def _apply(self, cure: Cure) -> None:
        """Read with a cure's values, or take the user to the field of the one that it lacks."""
        wanted = next((key for key, value in cure.options.items() if value is None), None)
        if wanted is None:
            self._read(self._options.changed(cure.options))
        elif wanted == "columns":
            self.content.ask_for_role()
        else:
            self.form.ask_for(wanted)

    def _show(self, attempt: Attempt, asking: bool) -> None:
        """Show an attempt: its question if `asking`, and else its table."""
        self._stop_reading()
        self.attempt, self._options = attempt, attempt.options
        turns = not self.isVisible() or asking != self.question.isVisible()
        self._busy.hide()
        self.question.setVisible(asking)
        self.details_button.setVisible(asking)
        for widget in (self._details, self.open_button, self.reset_button):
            widget.setVisible(not asking)
        self._sign.setVisible(not asking and not attempt.is_sure)
        self.open_button.setEnabled(not asking and attempt.reading is not None)
        self.open_button.setDefault(True)
        self._hint.setText(_HINT if attempt.preview.columns and not asking else "")
        if asking:
            self._show_question(attempt)
        else:
            self._show_details(attempt)
        if turns:
            self._fit(asking)
            (self.question if asking else self.content.currentWidget()).setFocus()

    def _show_question(self, attempt: Attempt) -> None:
        candidates, other = attempt.candidates(), attempt.other_kind
        name, usual = in_quotes(attempt.source.name), attempt.kind.contents
        if other is None:
            self.heading.setText(f"How should {name} be read?")
            advice = (
                "Click the card that is right."
                if candidates[1:]
                else "Click the card if it is right."
            )
            text = f"{attempt.cause} {advice}"
        else:
            self.heading.setText(f"{name} looks like {other.kind.contents}")
            text = (
                f"Click the first card to open it as that. The rest read it as {usual}."
                if candidates[1:]
                else f"It cannot be read as {usual}. {attempt.cause} Click the card to switch."
            )
        self.notes.show_notes([(text, {})])
        self.question.show_candidates(
            [
                (one, f"Switch to {one.kind.title}" if one is other else "Open it this way")
                for one in candidates
            ]
        )

    def _show_details(self, attempt: Attempt) -> None:
        shown, reading = attempt.preview, attempt.reading
        back: Buttons = {}
        if count := len(attempt.candidates()):
            back = {f"Show {counted(count, 'suggestion')}": partial(self._show, attempt, True)}
        if reading is None:
            name, is_open = in_quotes(attempt.source.name), back or attempt.open_cures
            self.heading.setText(
                f"How should {name} be read?" if is_open else f"{name} cannot be read like this"
            )
            self.notes.show_notes(
                [(attempt.cause, {**self._buttons_for(*attempt.open_cures), **back})]
            )
            shown = replace(shown, roles=roles_as_given(attempt.options, shown))
        else:
            self.heading.setText(
                ("" if reading.confident else "Is this right?  ") + reading.summary
            )
            gravest_first = sorted(reading.notes, key=lambda note: -note.concern)
            notes = [(note.text, self._buttons_for(note.cure)) for note in gravest_first]
            self.notes.show_notes([(" ".join(shown.account()), back), *notes])
        self.form.show_attempt(attempt)
        names = attempt.kind.reader().names(reading.data) if reading else ()
        self.content.show_preview(shown, roles_on_offer(attempt), names)

    def _buttons_for(self, *cures: Cure | None) -> Buttons:
        return {
            cure.label + "…" * cure.is_open: partial(self._apply, cure)
            for cure in cures
            if cure is not None and self.attempt.takes(cure)
        }

    def _fit(self, asking: bool) -> None:
        """Take all the room for a table, and only what the cards need for a question."""
        size, layout = self._room, self.layout()
        if asking and layout is not None:
            cards = max(self.question.across, 1.6) * _CARD_WIDTH * self.fontMetrics().height()
            width = min(round(cards), size.width())
            layout.activate()
            size = QSize(width, layout.totalHeightForWidth(width)).boundedTo(size)
        place = QRect(QPoint(), size)
        place.moveCenter(self._behind.center())
        self.setGeometry(place)
