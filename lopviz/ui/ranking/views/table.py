"""The ranking as a table, with each item's record and the places that it could also have."""

from time import monotonic
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QLineF,
    QMargins,
    QModelIndex,
    QPersistentModelIndex,
    QPointF,
    QRectF,
    QSize,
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

from lopviz.analysis.terms import terms_of
from lopviz.ui.ranking.model.view_model import Focus, RankingViewModel
from lopviz.ui.widgets.painted_text import LEFT, RIGHT, abbreviate, longest_names
from lopviz.ui.widgets.text import tooltip
from lopviz.ui.widgets.theme import pen, theme, tint
from lopviz.words import brief

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

PLACE, NAME, WON, DRAWN, LOST, MOVEMENT, RANGE = range(7)
_RECORDS = WON, DRAWN, LOST
_TIPS = {
    PLACE: "Its place",
    NAME: "Drag a row, or press Alt+↑ or Alt+↓, to try it elsewhere",
    MOVEMENT: "Places gained or lost since the period before",
    RANGE: "Its best and its worst place in equally good orders. The bar has 1st on the left",
}
_RANGE_HEADING, _MOVEMENT_HEADING = "Could be", "Change"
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
_PADDING = 10
_WIDEST_GAP = 14
_LEAST_WIDTH, _LEAST_NAME, _LONGEST_NAME, _LEAST_BAR = 10, 6, 16, 4
"""Widths in lines of text."""
_NEAR = QMargins(0, 40, 0, 40)
"""A selected row this close to the view is scrolled to its edge, and any other to its middle."""
_HURRIED_SECONDS = 0.25


def _alignment(column: int) -> Qt.AlignmentFlag:
    return LEFT if column == NAME else RIGHT


class _TableModel(QAbstractTableModel):
    """The ranking as rows and columns for Qt."""

    def __init__(self, model: RankingViewModel, parent: QTableView) -> None:
        super().__init__(parent)
        self._model, self._view = model, parent
        self.headings = [""] * (RANGE + 1)

    def set_headings(self, headings: list[str]) -> None:
        """Give the columns other headings."""
        if headings != self.headings:
            self.headings = headings
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, PLACE, RANGE)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._model.problem.size

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == _ALIGNMENT:
            return _alignment(section)
        if role == _TOOLTIP:
            return _TIPS.get(section) or terms_of(self._model.problem).tallies[section - WON]
        return self.headings[section] if role == _DISPLAY else None

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _ALIGNMENT, _BACKGROUND, _FOREGROUND, _TOOLTIP):
            return None
        model, row, column = self._model, index.row(), index.column()
        item = int(model.order[row])
        if role == _DISPLAY:
            return self._text(row, column, item)
        if role == _ALIGNMENT:
            return _alignment(column)
        if role == _FOREGROUND:
            if model.marks.dims(item):
                return tint(theme().muted, 0.6)
            if column in (PLACE, NAME):
                return None
            return QColor(theme().best if column == RANGE else theme().muted)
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
                model.problem.names[item],
                self._view.font(),
                self._view.columnWidth(NAME) - _PADDING,
            )
        if column == RANGE:
            if model.optima is None:
                return ""
            ends = model.optima.best[item], model.optima.worst[item]
            return "–".join(dict.fromkeys(str(end + 1) for end in ends))
        if column == MOVEMENT:
            earlier = model.earlier_positions
            gained = 0 if earlier is None else int(earlier[item]) - row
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
        self._names: tuple[str, ...] = ()
        self._needed: dict[int, int] = {}
        """The width that each column's figures take, and for the names that of the longest."""
        self._laid_out_for: tuple[bool, bool, bool] | None = None
        self.setAccessibleName("Ranking table")
        self.setModel(self._rows)
        self.setItemDelegateForColumn(RANGE, _RangeDelegate(model, self))
        self.setMouseTracking(True)
        self.setAlternatingRowColors(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setMinimumSectionSize(10)
        self.horizontalHeader().setSectionsClickable(False)
        self.horizontalHeader().setSectionResizeMode(NAME, QHeaderView.ResizeMode.Fixed)
        model.problem_changed.connect(self._on_problem_changed)
        model.part_changed.connect(self._measure)
        model.order_changed.connect(self._on_order_changed)
        model.selection.changed.connect(self._on_focus_changed)

    def item_at(self, point: QPointF) -> Focus | None:
        """Find the item at a point of the table."""
        y = int(point.y()) - self.viewport().y()
        row = self.rowAt(y) if y >= 0 else -1
        return (int(self._model.order[row]),) if row >= 0 else None

    def minimumSizeHint(self) -> QSize:
        line = self.fontMetrics().height()
        return QSize(_LEAST_WIDTH * line, 4 * line)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._lay_out()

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
            self._measure()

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
        if self._names != (names := self._model.problem.names):
            self._names = names
            self.scrollToTop()
        self._measure()

    def _measure(self) -> None:
        model, advance = self._model, self.fontMetrics().horizontalAdvance
        digits = "8" * len(str(model.problem.size))
        texts = {
            PLACE: [digits],
            NAME: [terms_of(model.problem).item.capitalize(), *longest_names(model.problem.names)],
            MOVEMENT: ["▼" + digits, _MOVEMENT_HEADING],
            RANGE: [f"{digits}–{digits}", _RANGE_HEADING],
        }
        for column, values in zip(_RECORDS, model.records, strict=True):
            sample = values[:: 1 + len(values) // 500]
            texts[column] = [*map(brief, sample), brief(values.max(initial=0))]
        self._needed = {column: max(map(advance, one)) + _PADDING for column, one in texts.items()}
        self._lay_out()

    def _state(self) -> tuple[bool, bool, bool]:
        """Tell whether there are ranges and movements, and whether the order is random."""
        model = self._model
        return model.optima is not None, model.earlier_positions is not None, model.is_random

    def _lay_out(self) -> None:
        """Give the width first to the names, then to the records, and last to the ranges' bars."""
        if not self._needed:
            return
        model, metrics, terms = self._model, self.fontMetrics(), terms_of(self._model.problem)
        self._laid_out_for = with_ranges, with_movements, is_random = self._state()
        line, needed = metrics.height(), self._needed
        extra = [RANGE] * with_ranges + [MOVEMENT] * with_movements
        widths = {column: needed[column] for column in (PLACE, *extra)}
        room, names = self.viewport().width(), min(needed[NAME], _LONGEST_NAME * line)
        # The ranges' room is kept for them, so that the records stay when the ranges come.
        left = room - needed[PLACE] - needed[MOVEMENT if with_movements else RANGE]
        shown = [column for column in _RECORDS if column != DRAWN or model.records.drawn.any()]
        tallies: dict[int, str] = {}
        for words, kept in ((terms.tallies, names), (terms.short_tallies, _LEAST_NAME * line)):
            tallies = {column: words[column - WON] for column in shown}
            records = {
                column: max(needed[column], metrics.horizontalAdvance(word) + _PADDING)
                for column, word in tallies.items()
            }
            if sum(records.values()) + min(names, kept) <= left:
                widths |= records
                break
        spare = room - sum(widths.values()) - names
        if with_ranges and spare >= _LEAST_BAR * line - _PADDING:
            widths[RANGE] += spare
        # In a very wide table, the figures stay within sight of their names.
        widths[NAME] = min(room - sum(widths.values()), needed[NAME] + _WIDEST_GAP * line)
        name = terms.item.capitalize() + ", in random order" * is_random
        headings = {PLACE: "#", NAME: name, MOVEMENT: _MOVEMENT_HEADING, RANGE: _RANGE_HEADING}
        self._rows.set_headings([(headings | tallies).get(one, "") for one in range(RANGE + 1)])
        for column in (PLACE, NAME, *_RECORDS, MOVEMENT, RANGE):
            self.setColumnHidden(column, column not in widths)
            if column in widths:
                self.setColumnWidth(column, widths[column])
        even = self.viewport().height() // max(model.problem.size, 1)
        self.verticalHeader().setDefaultSectionSize(min(max(even, line + 3), 2 * line))

    def _on_order_changed(self) -> None:
        if self._state() != self._laid_out_for:
            self._lay_out()
        if not self._model.hurried or monotonic() - self._refreshed >= _HURRIED_SECONDS:
            self._refreshed = monotonic()
            self.viewport().update()

    def _on_focus_changed(self) -> None:
        model = self._model
        if model.selected and not model.selection.hovered and not self.underMouse():
            cell = self._rows.index(int(model.positions[model.selected[0]]), NAME)
            is_near = self.viewport().rect().marginsAdded(_NEAR).intersects(self.visualRect(cell))
            hints = QAbstractItemView.ScrollHint
            self.scrollTo(cell, hints.EnsureVisible if is_near else hints.PositionAtCenter)
        self.viewport().update()


class _RangeDelegate(QStyledItemDelegate):
    """The painter of the column of ranges, which adds a bar to the figures where there is room.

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
        digits = "8" * len(str(self._model.problem.size))
        figures = option.fontMetrics.horizontalAdvance(f"{digits}–{digits}") + _PADDING
        cell = QRectF(option.rect).adjusted(_PADDING, 0, -figures, 0)
        if optima is None or cell.width() < (_LEAST_BAR - 1) * option.fontMetrics.height():
            return
        item = self._model.order[index.row()]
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
