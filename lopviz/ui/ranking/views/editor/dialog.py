"""The results editor. It stands beside the ranking, which follows every edit."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QAction, QUndoStack
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QInputDialog,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from lopviz.errors import LopvizError
from lopviz.problems import editing
from lopviz.problems.arrays import Ints
from lopviz.problems.comparisons import Weights
from lopviz.problems.editing import Editable
from lopviz.ui.charts.legend import Key, Legend
from lopviz.ui.ranking.model.view_model import RankingViewModel
from lopviz.ui.ranking.views.editor.cross_table import CrossTable
from lopviz.ui.ranking.views.editor.pair_panel import PairPanel
from lopviz.ui.widgets.actions import action, tool_button
from lopviz.ui.widgets.text import plain_label

_KEYS = (Key("■", "upset", "upset"), Key("■", "agree", "won by the higher-ranked"))
_FOR_GAMES = "Click a cell. Then press a button below, or type the row's score, such as 2-1."
_FOR_WEIGHTS = "Click a cell, and type the weight of the row over the column."
_FOR_NOTHING = "Type each team's name above, and press Enter."
_LONGEST_NAME = 200


class EditorDialog(QDialog):
    """The dialog that edits the data on show. Its edits go on the page's undo stack."""

    save_asked = Signal()

    def __init__(
        self,
        model: RankingViewModel,
        edit: Callable[[str, Editable, Ints], None],
        undo: QUndoStack,
        as_csv: QAction,
        parent: QWidget,
    ) -> None:
        """`edit` takes the words for Undo, new results and an order, and may raise our error."""
        super().__init__(parent)
        self.setWindowTitle("Edit results")
        self._model, self._edit, self._parent = model, edit, parent
        self.table = CrossTable(model)
        self.pair = PairPanel(self.table, self._change)
        self.name = QLineEdit(placeholderText="New team", maxLength=_LONGEST_NAME)
        self.name.setAccessibleName("A new team's name")
        self.name.returnPressed.connect(self._add)
        self.message, self._legend = plain_label(bold=True, wrap=True), Legend()
        self.add = action(self, "Add", "Add a team of this name (Enter)", "", self._add)
        self.rename = action(self, "Rename…", "Rename the row's team", "F2", self._rename_row)
        self.remove = action(
            self, "Remove", "Remove the row's team and its results", "Ctrl+Del", self._remove
        )
        self.undo = action(self, "Undo", "Take back the last change", "Ctrl+Z", undo.undo)
        self.redo = action(self, "Redo", "Make it again", "Ctrl+Shift+Z Ctrl+Y", undo.redo)
        self.save = action(
            self, "Save", "Keep the page in a .lopviz file", "Ctrl+S", self.save_asked.emit
        )
        undo.canUndoChanged.connect(self.undo.setEnabled)
        undo.canRedoChanged.connect(self.redo.setEnabled)
        self.undo.setEnabled(undo.canUndo())
        self.redo.setEnabled(undo.canRedo())
        for heading in (self.table.horizontalHeader(), self.table.verticalHeader()):
            heading.sectionDoubleClicked.connect(self._rename)
        self._lay_out(as_csv)
        model.problem_changed.connect(self._on_problem_changed)
        parent.installEventFilter(self)
        model.selection.picked.connect(self._go_to_selection)

    def present(self, ranking: QWidget) -> None:
        """Come to the front, over the views at the right of the `ranking`."""
        self._show_results()
        if not self.isVisible():
            self._place(ranking)
        self.show()
        self._go_to_selection()
        self.raise_()
        self.activateWindow()
        (self.table if self._results.names else self.name).setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if watched is self._parent and event.type() == QEvent.Type.Hide and not event.spontaneous():
            self.hide()
        return super().eventFilter(watched, event)

    @property
    def _results(self) -> Editable:
        return self.table.cells.results

    def _lay_out(self, as_csv: QAction) -> None:
        tools = QHBoxLayout()
        tools.addWidget(self.name, 1)
        teams, files = (self.add, self.rename, self.remove), (self.save, as_csv)
        for group in (teams, (self.undo, self.redo), files):
            for one in group:
                button = tool_button(one)
                button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
                tools.addWidget(button)
            tools.addSpacing(12 * (group is not files))
        column = QVBoxLayout(self)
        column.addLayout(tools)
        column.addWidget(self.table, 1)
        for widget in (self._legend, self.message, self.pair):
            column.addWidget(widget)
        self.setTabOrder(self.name, self.table)
        self.setTabOrder(self.table, self.pair.games)

    def _place(self, ranking: QWidget) -> None:
        page, table, line = self._parent, self.table, self.fontMetrics().height()
        corner = page.mapToGlobal(QPoint(0, 0))
        right = corner.x() + page.width()
        room = right - ranking.mapToGlobal(QPoint(ranking.width(), 0)).x() - line
        wanted = table.horizontalHeader().length() + 15 * line
        self.resize(max(min(wanted, room), 38 * line), page.height() - 2 * line)
        self.move(max(right - self.width() - line // 2, corner.x()), corner.y())

    def _on_problem_changed(self) -> None:
        if self._model.problem.left_out:  # An edit of the rest would lose their results.
            self.hide()
        if self.isVisible():
            try:
                self._show_results()
            except LopvizError:
                self.hide()

    def _go_to_selection(self) -> None:
        """Find the team or the pair that is selected in the window."""
        if self.isVisible() and (picked := self._model.selected):
            column = picked[1] if len(picked) > 1 else self.table.currentIndex().column()
            self.table.go_to(picked[0], column)

    def _show_results(self) -> None:
        data = editing.editable(self._model.problem.comparisons)
        self.table.show_results(data)
        self.pair.refresh()
        self.message.hide()
        for one in (self.rename, self.remove):
            one.setEnabled(bool(data.names))
        if len(data.names) < 2:
            self._legend.show_keys((), _FOR_NOTHING)
        else:
            self._legend.show_keys(_KEYS, _FOR_WEIGHTS if isinstance(data, Weights) else _FOR_GAMES)

    def _change(self, text: str, make: Callable[[], Editable], start: Ints | None = None) -> bool:
        try:
            self._edit(text, make(), self._model.order if start is None else start)
        except LopvizError as error:
            reason = str(error)
            self.message.setText(f"Not changed. {reason[0].upper()}{reason[1:]}.")
            self.message.show()
            return False
        return True

    def _add(self) -> None:
        data, name = self._results, self.name.text()
        start = np.append(self._model.order, len(data.names))
        if self._change("adding a team", partial(editing.with_item, data, name), start):
            self.name.clear()
            self.table.go_to(len(data.names), 0)

    def _remove(self) -> None:
        data, item = self._results, self.table.currentIndex().row()
        others = self._model.order[self._model.order != item]
        make = partial(editing.without_item, data, item)
        self._change(f"removing {data.names[item]}", make, others - (others > item))

    def _rename_row(self) -> None:
        self._rename(self.table.currentIndex().row())

    def _rename(self, item: int) -> None:
        data = self._results

        def rename(name: str) -> None:
            if data is self._results and name != data.names[item]:
                make = partial(editing.renamed, data, item, name[:_LONGEST_NAME])
                self._change(f"renaming {data.names[item]}", make)

        question = QInputDialog(self)
        question.setWindowTitle("Rename")
        question.setLabelText("The team's name:")
        question.setTextValue(data.names[item])
        question.textValueSelected.connect(rename)
        question.finished.connect(question.deleteLater)
        question.open()
