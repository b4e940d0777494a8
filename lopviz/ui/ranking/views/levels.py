"""The levels so far, as a table with a bar for the work that each took."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QEvent, QModelIndex, QPersistentModelIndex, QRectF, Signal
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFrame,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
)

from lopviz.ui.widgets.painted_text import RIGHT
from lopviz.ui.widgets.theme import theme, tint
from lopviz.words import brief, number

Level = Mapping[str, Any]
"""An entry of the solver's `details["levels"]`."""

_MAX_LEVELS = 200


class _Column(NamedTuple):
    """A column of the table. Where not all fit, those of the highest `rank` are left out."""

    heading: str
    tip: str
    value: Callable[[Level], float]
    rank: int
    text: Callable[[float], str] = brief


def _pruned(level: Level) -> int:
    return int(level["prunes"]["dominated"] + level["prunes"]["last_three"])


_COLUMNS = (
    _Column("Level", "The most discrepancies on a path", lambda one: one["discrepancy"], 0, str),
    _Column("Best", "The best cost by the level's end", lambda one: one["best_cost"], 0, number),
    _Column("Orders", "Complete orders that were reached", lambda one: one["leaves"], 3),
    _Column("Pruned", "Branches that a rule ended early", _pruned, 2),
    _Column(
        "Over\nbudget",
        "Choices left for a later level. A level that leaves none proves the best order.",
        lambda one: one["prunes"]["over_budget"],
        1,
    ),
    _Column("Steps", "The level's work: one step for each box tried", lambda one: one["nodes"], 0),
)
_PRUNED, _NODES = 3, 5


class _Bars(QStyledItemDelegate):
    """The painter of a bar behind each count of nodes."""

    def __init__(self, view: "LevelsView") -> None:
        super().__init__(view)
        self.shares: list[float] = []

    def paint(
        self,
        painter: QPainter,
        option: QStyleOptionViewItem,
        index: QModelIndex | QPersistentModelIndex,
    ) -> None:
        bar = QRectF(option.rect).adjusted(6, 2, 0, -2)
        bar.setLeft(bar.right() - bar.width() * self.shares[index.row()])
        painter.fillRect(bar, tint(theme().muted, 0.25))
        super().paint(painter, option, index)


class LevelsView(QTableWidget):
    """The table of levels. A click on a row asks for the end of that level."""

    level_asked = Signal(int)

    def __init__(self) -> None:
        super().__init__(0, len(_COLUMNS))
        self._levels: Sequence[Level] = ()
        self._bars = _Bars(self)
        self.setItemDelegateForColumn(_NODES, self._bars)
        for index, column in enumerate(_COLUMNS):
            heading = QTableWidgetItem(column.heading)
            heading.setToolTip(column.tip)
            heading.setTextAlignment(RIGHT)
            self.setHorizontalHeaderItem(index, heading)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerItem)
        self.setTabKeyNavigation(False)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.horizontalHeader().setMinimumSectionSize(1)
        self.horizontalHeader().setSectionsClickable(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.cellClicked.connect(
            lambda row, _: self.level_asked.emit(self._levels[row]["discrepancy"])
        )

    def show_levels(self, levels: Sequence[Level]) -> None:
        """Show the latest levels."""
        levels, before = levels[-_MAX_LEVELS:], self._levels
        most = max((level["nodes"] for level in levels), default=1)
        self._levels, self._bars.shares = levels, [level["nodes"] / most for level in levels]
        self.setRowCount(len(levels))
        for row, level in enumerate(levels):
            if row < len(before) and level == before[row]:
                continue
            for index, column in enumerate(_COLUMNS):
                cell = QTableWidgetItem(column.text(column.value(level)))
                cell.setTextAlignment(RIGHT)
                self.setItem(row, index, cell)
        self._fit_columns()
        if len(levels) != len(before):
            self.scrollToBottom()
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()
        self.scrollToBottom()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._fit_columns()

    def _fit_columns(self) -> None:
        """Show the columns that fit whole, and give the rest of the width to the bars."""
        metrics, levels, room = self.fontMetrics(), self._levels, self.viewport().width()
        self.verticalHeader().setDefaultSectionSize(round(1.3 * metrics.height()))
        widths = {}
        for index, column in sorted(enumerate(_COLUMNS), key=lambda pair: pair[1].rank):
            texts = [column.text(column.value(level)) for level in (*levels[:1], *levels[-2:])]
            width = max(map(metrics.horizontalAdvance, [*column.heading.split(), *texts])) + 10
            idle = index == _PRUNED and not any(map(_pruned, levels))
            if not idle and (width <= room or not column.rank):
                widths[index], room = width, room - width
        widths[_NODES] += room
        for index in range(len(_COLUMNS)):
            self.setColumnHidden(index, index not in widths)
            if index in widths:
                self.setColumnWidth(index, max(widths[index], 1))
