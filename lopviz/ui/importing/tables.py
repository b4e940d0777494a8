"""What the preview lists: the first rows under their roles, attributes, skipped rows, names."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    QPoint,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QHeaderView, QMenu, QPlainTextEdit, QTableView, QTabWidget

from lopviz.formats.core.options import ROLES, role_name
from lopviz.formats.core.report import Preview
from lopviz.formats.ranking.square.grid import GRID_LAYOUTS
from lopviz.ui.widgets.text import tooltip, wrapping_tooltip
from lopviz.ui.widgets.theme import theme, tint
from lopviz.ui.widgets.type_scale import sized
from lopviz.words import counted, number

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
_MEASURED_COLUMNS = 200
_MEASURED_ROWS = 30
_LETTERS = 200
_MOST_NAMES = 500


class _PreviewModel(QAbstractTableModel):
    """The base of the models that show a part of a `Preview`."""

    preview = Preview()

    def show_preview(self, preview: Preview) -> None:
        self.beginResetModel()
        self.preview = preview
        self.endResetModel()


class _Rows(_PreviewModel):
    """The model of the first rows."""

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.preview.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.preview.columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        if role == Role.DisplayRole:
            return self.preview.rows[row][column][:_LETTERS]
        if role in (Role.ForegroundRole, Role.BackgroundRole):
            return _colour(role, self._role(column) != "ignore" and not self._why(row))
        if role == Role.ToolTipRole:
            why = self._why(row)
            return wrapping_tooltip(f"Skipped: {why}" if why else self.data(index))
        return None

    def headerData(self, section: int, way: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        shown = self.preview
        if way == Qt.Orientation.Vertical:
            if role == Role.DisplayRole and section < len(shown.lines):
                return f"{'skipped  ' * bool(self._why(section))}{shown.lines[section]}"
            return None
        if not 0 <= section < len(shown.columns):
            return None
        title, its = shown.columns[section], self._role(section)
        if role == Role.DisplayRole:
            name = "" if title == str(section + 1) else " ".join(title.split())[:30]
            return f"{section + 1}  {name}\n{role_name(its, shown.layout)} ▾"
        if role == Role.ForegroundRole and its == "ignore":
            return QColor(theme().muted)
        if role == Role.ToolTipRole:
            return tooltip([f"Column {section + 1}: {title}", ROLES.get(its, its)])
        return None

    def _role(self, column: int) -> str:
        """Give a column's role. That of the periods is an option, and not among the roles."""
        shown = self.preview
        is_period = (shown.columns[column], "period") in shown.used
        return "period" if is_period and shown.roles[column] == "ignore" else shown.roles[column]

    def _why(self, row: int) -> str:
        if self.preview.layout in GRID_LAYOUTS:  # There it is single cells that are skipped.
            return ""
        skipped, line = self.preview.skipped, self.preview.lines[row]
        at = bisect_left(skipped, line, key=lambda one: one.line)
        return skipped[at].reason if at < len(skipped) and skipped[at].line == line else ""


class _Skipped(_PreviewModel):
    """The model of the rows that gave no result."""

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.preview.skipped)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 2

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return str(self.preview.skipped[index.row()][index.column()])
        return None

    def headerData(self, section: int, way: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole and way == Qt.Orientation.Horizontal:
            return ("Line", "Why it is skipped")[section]
        return None


class _Attributes(_PreviewModel):
    """The model of a graph's attributes, used and unread."""

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.preview.used) + len(self.preview.unread)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 2

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        used, row = self.preview.used, index.row()
        name, its = (
            used[row] if row < len(used) else (self.preview.unread[row - len(used)], "ignore")
        )
        if role == Role.DisplayRole:
            return (name[:_LETTERS], role_name(its))[index.column()]
        if role in (Role.ForegroundRole, Role.BackgroundRole):
            return _colour(role, its != "ignore")
        return None

    def headerData(self, section: int, way: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole and way == Qt.Orientation.Horizontal:
            return ("Attribute", "Read as")[section]
        return None


def _colour(role: int, is_read: bool) -> QColor:
    """Give the ink or the fill of a cell, as on the cards."""
    if role == Role.ForegroundRole:
        return QColor(theme().ink if is_read else theme().muted)
    return tint(theme().agree, 0.12) if is_read else QColor(theme().paper)


class _Table(QTableView):
    """The view of a `_PreviewModel`."""

    def __init__(self, rows: _PreviewModel, name: str) -> None:
        super().__init__(wordWrap=False, cornerButtonEnabled=False)
        self.setTabKeyNavigation(False)
        self.rows = rows
        rows.setParent(self)
        self.setModel(rows)
        self.setAccessibleName(name)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setHighlightSections(False)
        side = self.verticalHeader()
        side.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        side.setDefaultSectionSize(self.fontMetrics().height() + 7)
        side.setDefaultAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)


class _List(_Table):
    """A table of two columns. Only the rows in view are made, as there may be a million."""

    def __init__(self, rows: _PreviewModel, name: str, letters: int) -> None:
        super().__init__(rows, name)
        self.setColumnWidth(0, letters * self.fontMetrics().averageCharWidth())
        self.verticalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)


class RolesTable(_Table):
    """The first rows. A click on a column's heading, or Space in the column, offers the roles."""

    role_chosen = Signal(int, str)

    def __init__(self) -> None:
        super().__init__(_Rows(), "The table")
        self.roles: Sequence[str] = ()
        self.menu = QMenu(self, toolTipsVisible=True)
        self.menu.triggered.connect(lambda entry: self.role_chosen.emit(*entry.data()))
        self.horizontalHeader().setFont(sized(self.font(), bold=True))
        self.horizontalHeader().sectionClicked.connect(self.offer_roles)

    def show_preview(self, preview: Preview) -> None:
        """Show a table. The view stays where it is if the columns are the same."""
        same = preview.columns == self.rows.preview.columns
        offset, at = self.horizontalScrollBar().value(), self.currentIndex()
        row, column = at.row(), at.column()
        self.rows.show_preview(preview)
        metrics = self.fontMetrics()
        for one in range(min(len(preview.columns), _MEASURED_COLUMNS)):
            texts = (cells[one][:28] for cells in preview.rows[:_MEASURED_ROWS])
            width = max(map(metrics.horizontalAdvance, texts), default=0) + 14
            self.setColumnWidth(one, max(width, self.horizontalHeader().sectionSizeHint(one) + 6))
        if same:
            self.setCurrentIndex(self.rows.index(row, column))
        self.horizontalScrollBar().setValue(offset if same else 0)

    def offer_roles(self, column: int) -> None:
        """Drop the menu of roles from a column's heading."""
        shown, heading = self.rows.preview, self.horizontalHeader()
        self.menu.clear()
        for role in self.roles:
            entry = self.menu.addAction(role_name(role, shown.layout))
            entry.setCheckable(True)
            entry.setChecked(role == shown.roles[column])
            entry.setToolTip(wrapping_tooltip(ROLES.get(role, "")))
            entry.setData((column, role))
        corner = QPoint(heading.sectionViewportPosition(column), heading.height())
        self.menu.popup(heading.mapToGlobal(corner))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and self.currentIndex().isValid():
            self.offer_roles(self.currentIndex().column())
        else:
            super().keyPressEvent(event)


class ContentTabs(QTabWidget):
    """The tabs that show what a source holds. Only those that bear on it are there."""

    def __init__(self) -> None:
        super().__init__(documentMode=True)
        self.table, self.names = RolesTable(), QPlainTextEdit(readOnly=True)
        self.attributes = _List(_Attributes(), "Attributes", 36)
        self.skipped = _List(_Skipped(), "Skipped rows", 12)
        self.names.setAccessibleName("Names")
        self.tabBar().setAccessibleName("What the file holds")
        for page in (self.table, self.attributes, self.names, self.skipped):
            self.addTab(page, "")

    def show_preview(self, shown: Preview, roles: Sequence[str], names: Sequence[str]) -> None:
        """Show a source with the names that were found in it, and offer `roles` for its columns."""
        self.table.roles = roles
        self.table.show_preview(shown)
        self.attributes.rows.show_preview(shown)
        self.skipped.rows.show_preview(shown)
        more = [f"and {number(len(names) - _MOST_NAMES)} more"] * (len(names) > _MOST_NAMES)
        listed = [name[:_LETTERS] for name in names[:_MOST_NAMES]]
        self.names.setPlainText("\n".join([*listed, *more]))
        attributes = 0 if shown.columns else self.attributes.rows.rowCount()
        pages = (
            (f"First {counted(len(shown.rows), 'row')}", bool(shown.columns)),
            (counted(attributes, "attribute"), attributes > 0),
            (counted(len(names), "name"), bool(names)),
            (counted(len(shown.skipped), "skipped row"), True),
        )
        before = [self.isTabVisible(index) for index in range(self.count())]
        for index, (title, wanted) in enumerate(pages):
            self.setTabText(index, title)
            self.setTabVisible(index, wanted)
        if (after := [wanted for _, wanted in pages]) != before:
            self.setCurrentIndex(after.index(True))

    def ask_for_role(self) -> None:
        """Offer the roles of the current column, or of the first."""
        if self.table.rows.columnCount():
            column = max(self.table.currentIndex().column(), 0)
            self.setCurrentWidget(self.table)
            self.table.setFocus()
            self.table.setCurrentIndex(self.table.rows.index(0, column))
            self.table.offer_roles(column)
