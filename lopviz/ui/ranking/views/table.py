"""The ranking as a table, with each item's record, movement and range of places."""

from time import monotonic
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QLineF,
    QModelIndex,
    QPersistentModelIndex,
    QPointF,
    QRectF,
    Qt,
)
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFrame,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from lopviz.ui.ranking.model.view_model import Focus, RankingViewModel
from lopviz.ui.widgets.painted_text import LEFT, RIGHT, abbreviate
from lopviz.ui.widgets.text import tooltip
from lopviz.ui.widgets.theme import pen, theme, tint
from lopviz.words import brief

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

PLACE, NAME, WON, DRAWN, LOST, MOVEMENT, RANGE = range(7)
_HEADINGS = (
    ("#", "Place"),
    ("Name", "Drag a row, or press Alt+↑ or Alt+↓, to try it elsewhere"),
    ("W", "Won"),
    ("D", "Drawn"),
    ("L", "Lost"),
    ("±", "Places gained or lost since the start of this run, or since the period before"),
    ("Range", "The best and worst place over the best orders, from 1st on the left"),
)
_DISPLAY, _ALIGNMENT, _BACKGROUND, _FOREGROUND, _TOOLTIP = map(
    int,
    (
        Role.DisplayRole,
        Role.TextAlignmentRole,
        Role.BackgroundRole,
        Role.ForegroundRole,
        Role.ToolTipRole,
    ),
)
ROOT = QModelIndex()
_ROOM_FOR_RECORDS = 17
"""In lines of text. A narrower table gives all its room to the names."""
_HURRIED_SECONDS = 0.25


class _TableModel(QAbstractTableModel):
    """The ranking as rows and columns for Qt."""

    def __init__(self, model: RankingViewModel, parent: QTableView) -> None:
        super().__init__(parent)
        self._model, self._view = model, parent

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._model.problem.size

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(_HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == _ALIGNMENT:
            return LEFT if section == NAME else RIGHT
        return {_DISPLAY: _HEADINGS[section][0], _TOOLTIP: _HEADINGS[section][1]}.get(role)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _ALIGNMENT, _BACKGROUND, _FOREGROUND, _TOOLTIP):
            return None
        model, row, column = self._model, index.row(), index.column()
        item = int(model.order[row])
        if role == _DISPLAY:
            return self._text(row, column, item)
        if role == _ALIGNMENT:
            return LEFT if column == NAME else RIGHT
        if role == _FOREGROUND:
            if model.marks.dims(item):
                return tint(theme().muted, 0.6)
            return None if column == NAME else QColor(theme().muted)
        if role == _TOOLTIP:
            return tooltip(model.describe((item,)))
        if item in model.focus or item in model.marks.items:
            return QColor(theme().marked)
        return tint(theme().active, 0.2) if item in model.active else None

    def _text(self, row: int, column: int, item: int) -> str:
        model = self._model
        if column == PLACE:
            return str(row + 1)
        if column == NAME:
            return abbreviate(
                model.problem.names[item], self._view.font(), self._view.columnWidth(NAME) - 9
            )
        if column == RANGE:
            return ""
        if column == MOVEMENT:
            gained = int(model.start_positions[item]) - row
            return f"{'▲' if gained > 0 else '▼'}{abs(gained)}" if gained else ""
        return brief(model.records[column - WON][item])


class RankingTable(QTableView):
    """The table of the ranking, whose rows can be hovered, selected and dragged."""

    def __init__(self, model: RankingViewModel) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setTabKeyNavigation(False)
        self._model = model
        self._rows = _TableModel(model, self)
        self._pressed_row, self._taken = -1, False
        self._refreshed = 0.0
        self.setAccessibleName("Ranking table")
        self.setModel(self._rows)
        self.setItemDelegateForColumn(RANGE, _RangeDelegate(model, self))
        self.setMouseTracking(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setMinimumSectionSize(10)
        self.horizontalHeader().setSectionsClickable(False)
        self.horizontalHeader().setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        model.problem_changed.connect(self._on_problem_changed)
        model.part_changed.connect(self._fit_columns)
        model.order_changed.connect(self._on_order_changed)
        model.selection.changed.connect(self._on_focus_changed)

    def item_at(self, point: QPointF) -> Focus | None:
        """Find the item at a point of the table."""
        y = int(point.y()) - self.viewport().y()
        row = self.rowAt(y) if y >= 0 else -1
        return (int(self._model.order[row]),) if row >= 0 else None

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed_row, self._taken = self.rowAt(int(event.position().y())), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        model, y = self._model, int(event.position().y())
        row = self.rowAt(y)
        if self._pressed_row < 0:
            model.selection.hover((int(model.order[row]),) if row >= 0 else None)
            return
        if row < 0:
            row = 0 if y < 0 else model.problem.size - 1
        if not self._taken and row != self._pressed_row:
            self._taken = True
            model.begin_drag(int(model.order[self._pressed_row]))
        model.drag_to(row)
        self.scrollTo(self._rows.index(row, NAME))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        row, self._pressed_row = self._pressed_row, -1
        if self._taken:
            self._model.end_drag()
        elif row >= 0:
            self._model.selection.toggle((int(self._model.order[row]),))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._fit_columns()

    def leaveEvent(self, event: QEvent) -> None:
        self._model.selection.hover(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        model = self._model
        shift = {int(Qt.Key.Key_Up): -1, int(Qt.Key.Key_Down): 1}.get(event.key())
        if shift is None or not model.problem.size:
            event.ignore()
            return
        row = int(model.positions[model.selected[0]]) + shift if model.selected else 0
        model.selection.hover(None)
        model.select((int(model.order[min(max(row, 0), model.problem.size - 1)]),))

    def _on_problem_changed(self) -> None:
        self._pressed_row = -1
        self._rows.beginResetModel()
        self._rows.endResetModel()
        self._fit_columns()

    def _fit_columns(self) -> None:
        model, metrics = self._model, self.fontMetrics()
        digits = "8" * len(str(model.problem.size))
        widest = {PLACE: digits, MOVEMENT: "▼" + digits}
        for column, values in zip((WON, DRAWN, LOST), model.records, strict=True):
            widest[column] = max(
                ["W", *map(brief, values[:: 1 + len(values) // 500]), brief(values.max(initial=0))],
                key=metrics.horizontalAdvance,
            )
        for column, text in widest.items():
            self.setColumnWidth(column, metrics.horizontalAdvance(text) + 9)
        self._fit_rows()

    def _fit_rows(self) -> None:
        """Use the height that there is, between tight and airy."""
        self.setColumnWidth(RANGE, self.width() // 4)
        line = self.fontMetrics().height()
        narrow = self.width() < _ROOM_FOR_RECORDS * line
        for column in (WON, DRAWN, LOST):
            unused = column == DRAWN and not self._model.records.drawn.any()
            self.setColumnHidden(column, narrow or unused)
        even = self.viewport().height() // max(self._model.problem.size, 1)
        self.verticalHeader().setDefaultSectionSize(min(max(even, line + 3), 2 * line))

    def _on_order_changed(self) -> None:
        self.setColumnHidden(RANGE, self._model.optima is None)
        self.setColumnHidden(MOVEMENT, self._model.optima is not None)
        if not self._model.hurried or monotonic() - self._refreshed >= _HURRIED_SECONDS:
            self._refreshed = monotonic()
            self.viewport().update()

    def _on_focus_changed(self) -> None:
        model = self._model
        if model.selected and not model.selection.hovered and not self.underMouse():
            self.scrollTo(self._rows.index(int(model.positions[model.selected[0]]), NAME))
        self.viewport().update()


class _RangeDelegate(QStyledItemDelegate):
    """The painter of the column of ranges.

    A bar spans the places seen, a dot is the place on show, and a whisker what may yet be.
    """

    def __init__(self, model: RankingViewModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model

    def paint(
        self,
        painter: QPainter,
        option: QStyleOptionViewItem,
        index: QModelIndex | QPersistentModelIndex,
    ) -> None:
        super().paint(painter, option, index)
        optima, colours = self._model.optima, theme()
        if optima is None:
            return
        item, cell = self._model.order[index.row()], QRectF(option.rect).adjusted(6, 0, -5, 0)
        pitch, middle = cell.width() / self._model.problem.size, cell.center().y()

        def x(position: float) -> float:
            return cell.left() + position * pitch

        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(colours.rule, 1))
        painter.drawLine(QLineF(cell.left(), middle, cell.right(), middle))
        if optima.optimal:
            painter.setPen(pen(colours.best, 1))
            painter.drawLine(
                QLineF(x(optima.best_limit[item]), middle, x(optima.worst_limit[item] + 1), middle)
            )
        left, right = x(optima.best[item]), x(optima.worst[item] + 1)
        painter.fillRect(
            QRectF(left, middle - 5, max(right - left, 2), 10), tint(colours.best, 0.6)
        )
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colours.ink))
        painter.drawEllipse(QPointF(x(index.row() + 0.5), middle), 1.8, 1.8)
        painter.restore()
