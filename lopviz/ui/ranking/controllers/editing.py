"""Opens the editor of results, or says why the data on show cannot be edited."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QUndoStack
from PySide6.QtWidgets import QMessageBox, QWidget

from lopviz.errors import LopvizError
from lopviz.problems.editing import editable
from lopviz.ui.ranking.controllers.results import ResultsController
from lopviz.ui.ranking.model.view_model import RankingViewModel
from lopviz.ui.widgets.prompts import ask
from lopviz.ui.widgets.text import show_error

if TYPE_CHECKING:
    from lopviz.ui.ranking.views.editor.dialog import EditorDialog


class EditingController(QObject):
    """The controller of the editor's dialog, which it builds when it is first needed."""

    save_asked = Signal()

    def __init__(
        self,
        model: RankingViewModel,
        results: ResultsController,
        undo: QUndoStack,
        save_as_csv: QAction,
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self._model, self._results, self._parent = model, results, parent
        self._undo, self._save_as_csv = undo, save_as_csv
        self.dialog: EditorDialog | None = None

    def open(self, beside: QWidget) -> None:
        """Show the editor, if the results can be edited as they stand."""
        from lopviz.ui.ranking.views.editor.dialog import EditorDialog

        problem, parent = self._model.page_problem, self._parent
        if problem.left_out:
            self._offer_to_bring_back()
            return
        try:
            editable(problem.comparisons)
        except LopvizError as error:
            reason = error.message
            show_error(parent, "This cannot be edited here.", f"{reason[0].upper()}{reason[1:]}.")
            return
        if self.dialog is None:
            edit = self._results.edit
            self.dialog = EditorDialog(self._model, edit, self._undo, self._save_as_csv, parent)
            self.dialog.save_asked.connect(self.save_asked)
        self.dialog.present(beside)

    def hide(self) -> None:
        """Put the editor away."""
        if self.dialog is not None:
            self.dialog.hide()

    def _offer_to_bring_back(self) -> None:
        everyone = replace(self._model.page_problem.rules, exclude=(), min_games=0)
        bring_back = partial(self._results.set_rules, "bringing everyone back", everyone)
        yes, why = QMessageBox.StandardButton.Yes, "Bring them back first, and then edit."
        answers, labels = {yes: bring_back}, {yes: "Bring them back"}
        ask(self._parent, "Your rules leave some out.", why, answers, labels)
