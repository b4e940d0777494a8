"""Saving results as CSV, and asking before unsaved edits would be lost."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, Qt, QThread
from PySide6.QtWidgets import QFileDialog, QMessageBox

from lopviz.errors import LopvizError
from lopviz.formats.results_csv import comparisons_csv
from lopviz.formats.writing import write_atomically
from lopviz.problems.editing import Editable
from lopviz.ui.actions import action
from lopviz.ui.ranking.editor.changes import Changes
from lopviz.ui.task import Task
from lopviz.ui.text import show_error

if TYPE_CHECKING:
    from lopviz.ui.ranking.tab import RankingTab

Button = QMessageBox.StandardButton


class Saver(QObject):
    """It watches the window for a close while there are unsaved edits."""

    def __init__(self, tab: "RankingTab", changes: Changes) -> None:
        super().__init__(tab)
        self._tab, self._changes = tab, changes
        self._question: QMessageBox | None = None
        self._leaving = False
        self.save = action(
            tab, "&Save results as…", "Write the results to a CSV file", "Ctrl+S", self._save
        )
        self.save.setIconText("Save…")
        tab.retitled.connect(self._follow_problem)

    def when_safe(self, go_on: Callable[[], object]) -> None:
        """Call `go_on` now, or once the user has saved the edits or given them up."""
        if self._question is not None:
            self._question.reject()
        if not self._at_risk():
            go_on()
            return
        text = f"Save your changes to “{self._tab.problem.title}”?"
        buttons = Button.Save | Button.Discard | Button.Cancel
        box = self._question = QMessageBox(
            QMessageBox.Icon.Question, "lopviz", text, buttons, self._tab
        )
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setDefaultButton(Button.Save)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        def answer(button: int) -> None:
            self._question = None
            if button == Button.Save:
                self._save(lambda: self.when_safe(go_on))
            elif button == Button.Discard:
                go_on()

        box.finished.connect(answer)
        box.open()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # Outside the event loop the program is ending, and nobody could answer a question.
        if (
            event.type() == QEvent.Type.Close
            and not self._leaving
            and QThread.currentThread().loopLevel()
            and self._at_risk()
        ):
            event.ignore()
            self.when_safe(self._leave)
            return True
        return False

    def _at_risk(self) -> bool:
        return self._changes.origin.unsaved and self.save.isEnabled()

    def _leave(self) -> None:
        self._leaving = True
        self._tab.window().close()

    def _follow_problem(self) -> None:
        data = self._tab.problem.comparisons
        self.save.setEnabled(isinstance(data, Editable) and bool(data.names))
        if self._changes.origin.unsaved:
            self._tab.window().installEventFilter(self)

    def _save(self, then: Callable[[], None] | None = None) -> None:
        tab = self._tab
        data = tab.problem.comparisons
        path, _ = QFileDialog.getSaveFileName(tab, "Save results", self._proposal(), "CSV (*.csv)")
        if not path:
            return

        def saved(_: None) -> None:
            self._changes.mark_saved(data, path)
            tab.opened.emit(path)
            if then is not None:
                then()

        def failed(error: LopvizError) -> None:
            show_error(tab, "Nothing was saved. Your edits are kept.", str(error))

        # The window owns the task, so that opening other data does not silence a failure.
        Task(
            tab.window(),
            f"Saving {Path(path).name}",
            lambda _: write_atomically(path, comparisons_csv(data)),
            saved,
            failed,
        )

    def _proposal(self) -> str:
        """Propose the file that was last saved, and never the original, which may hold more."""
        origin = self._changes.origin
        if origin.saved_as:
            return origin.saved_as
        if origin.source is not None and origin.source.path is not None:
            original = Path(origin.source.path)
            return str(original.with_name(f"{original.stem} edited.csv"))
        return re.sub(r'[\\/:*?"<>|]', "", self._tab.problem.title) + ".csv"
