"""The editor's cross table. A cell shows a pair's games as the row's team saw them."""

from collections import Counter
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from lopviz.formats.core.writing import plain_number
from lopviz.problems.comparisons import Weights
from lopviz.problems.editing import OUTCOMES, Editable, Result, games_by_pair, no_games, result_of
from lopviz.problems.games import Games
from lopviz.ui.ranking.model.view_model import RankingViewModel
from lopviz.ui.ranking.views.table import ROOT, Index, Role
from lopviz.ui.widgets.painted_text import abbreviate
from lopviz.ui.widgets.text import tooltip
from lopviz.ui.widgets.theme import theme, tint

_GAMES_IN_A_CELL = 2
_DIGITS = 8
_TINT = 0.3


class CrossTableModel(QAbstractTableModel):
    """The results as rows and columns for Qt. What is typed into a cell is only passed on."""

    typed = Signal(int, int, str)

    def __init__(self, parent: QObject, model: RankingViewModel) -> None:
        super().__init__(parent)
        self.results: Editable = no_games()
        self.chosen = 0
        """Which of the current pair's games a button or a key changes."""
        self.titles: tuple[list[str], list[str]] = [], []
        self.taking = False
        """True while typed text is being handed over."""
        self._model = model
        self._pairs: dict[frozenset[int], list[int]] = {}

    def games(self, row: int, column: int) -> list[int]:
        """List the games of a pair."""
        return self._pairs.get(frozenset((row, column)), [])

    def seen(self, row: int, column: int) -> list[Result]:
        """List the results of a pair."""
        data = self.results
        if isinstance(data, Weights):
            return []
        return [result_of(data, game, row) for game in self.games(row, column)]

    def show_results(self, data: Editable) -> None:
        """Show other results. The view keeps its place unless the number of items changes."""
        resized = len(data.names) != len(self.results.names)
        if resized:
            self.beginResetModel()
        self.results = data
        self._pairs = games_by_pair(data) if isinstance(data, Games) else {}
        if resized:
            self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.results.names)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.results.names)

    def flags(self, index: Index) -> Qt.ItemFlag:
        usual = super().flags(index)
        return usual if index.row() == index.column() else usual | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        if role == Role.BackgroundRole:
            return QColor(theme().rule) if row == column else self._colour(row, column)
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role in (Role.DisplayRole, Role.EditRole):
            return self._text(row, column, whole=role == Role.DisplayRole)
        if role == Role.ToolTipRole and row != column:
            title = f"{self.results.names[row]} against {self.results.names[column]}"
            return tooltip([title, *self.results.between(row, column, 8)])
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.data(index, Role.EditRole):
            self.taking = True
            self.typed.emit(index.row(), index.column(), value)
            self.taking = False
        return True

    def headerData(self, section: int, way: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        titles, names = self.titles[way == Qt.Orientation.Horizontal], self.results.names
        if not 0 <= section < min(len(titles), len(names)):
            return None
        if role == Role.ToolTipRole:
            return tooltip([names[section], "Double-click to rename"])
        return titles[section] if role == Role.DisplayRole else None

    def _text(self, row: int, column: int, *, whole: bool) -> str:
        if isinstance(self.results, Weights):
            weight = self.results.given.weight(row, column)
            exact = plain_number(weight) if weight else ""
            return f"{weight:.3g}" if whole and len(exact) > _DIGITS else exact
        seen = self.seen(row, column)
        if not whole:
            return "".join(map(str, seen[self.chosen : self.chosen + 1]))
        if len(seen) <= _GAMES_IN_A_CELL:
            return "  ".join(map(str, seen))
        counts = Counter(result.outcome for result in seen)
        return " ".join(f"{counts[one]}{letter}" for letter, one in OUTCOMES.items() if counts[one])

    def _colour(self, row: int, column: int) -> QColor:
        """Colour the row's wins as the heatmap does."""
        model = self._model
        problem = model.problem
        if problem.comparisons is not self.results or problem.arcs.weight(row, column) <= 0:
            return QColor(theme().paper)
        agrees = model.positions[row] < model.positions[column]
        return tint(theme().agree if agrees else theme().upset, _TINT)


class _FrameDelegate(QStyledItemDelegate):
    """A delegate that frames the current cell, since a fill would hide its colour."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        plain = QStyleOptionViewItem(option)
        plain.state &= ~(QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_HasFocus)
        super().paint(painter, plain, index)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.save()
            painter.setPen(QPen(QColor(theme().ink), 2))
            painter.drawRect(option.rect.adjusted(1, 1, -1, -1))
            painter.restore()


class CrossTable(QTableView):
    """The table of all pairs. It says what is asked of the current cell, and changes nothing."""

    cycle_asked = Signal()
    keyed = Signal(str)
    """A key stands for this text in the current cell."""

    def __init__(self, model: RankingViewModel) -> None:
        super().__init__(wordWrap=False, cornerButtonEnabled=False)
        self.setTabKeyNavigation(False)
        self.setItemDelegate(_FrameDelegate(self))
        self.cells = CrossTableModel(self, model)
        self.setModel(self.cells)
        self.setAccessibleName("Results")
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setEditTriggers(QTableView.EditTrigger.AnyKeyPressed)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        for heading in (self.horizontalHeader(), self.verticalHeader()):
            heading.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.horizontalHeader().setHighlightSections(False)
        self.clicked.connect(self._click)
        model.order_changed.connect(self.viewport().update)

    def show_results(self, data: Editable) -> None:
        """Show results, and stay at the current cell as far as it exists."""
        row, column = self.currentIndex().row(), self.currentIndex().column()
        if data is not self.cells.results and not self.cells.taking:
            # Half-typed text was meant for the results that are going.
            self.closePersistentEditor(self.currentIndex())
        self.cells.show_results(data)
        line, last = self.fontMetrics().height(), len(data.names) - 1
        width = 5 * line + 4
        self.horizontalHeader().setDefaultSectionSize(width)
        self.cells.titles = (
            [abbreviate(name, self.font(), 11 * line) for name in data.names],
            [self._two_lines(name, width - 8) for name in data.names],
        )
        for way in Qt.Orientation:
            self.cells.headerDataChanged.emit(way, 0, last)
        self.go_to(min(max(row, 0), last), min(column if column >= 0 else 1, last))
        self.viewport().update()

    def go_to(self, row: int, column: int) -> None:
        """Make a cell the current one."""
        self.setCurrentIndex(self.cells.index(row, column))

    def _two_lines(self, name: str, width: int) -> str:
        if self.fontMetrics().horizontalAdvance(name) <= width:
            return name
        return "\n".join(abbreviate(part, self.font(), width) for part in name.split(maxsplit=1))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
        if event.button() == Qt.MouseButton.LeftButton:
            self.type_in_cell()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key == Qt.Key.Key_Space:
            self.cycle_asked.emit()
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.keyed.emit("")
        elif event.text().upper() in OUTCOMES and isinstance(self.cells.results, Games):
            self.keyed.emit(event.text())
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.type_in_cell()
        else:
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Do nothing: a score typed on the diagonal would jump to another cell, and change it."""

    def type_in_cell(self) -> None:
        """Open the current cell for typing."""
        at = self.currentIndex()
        if at.row() != at.column() and self.state() != QTableView.State.EditingState:
            self.edit(at)

    def _click(self) -> None:
        """A click changes nothing by itself, so that it is safe to click a cell and then type."""
        if isinstance(self.cells.results, Weights):
            self.type_in_cell()
