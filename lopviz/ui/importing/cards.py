"""A question as cards: the candidate readings side by side, each chosen with one click."""

from collections.abc import Sequence
from itertools import pairwise
from math import ceil

from PySide6.QtCore import QEvent, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from lopviz.formats.core.report import Preview
from lopviz.ui.importing.attempt import Candidate
from lopviz.ui.importing.excerpt import Column, by_importance, columns_of
from lopviz.ui.widgets.text import menu_text, plain_label, wrapping_tooltip
from lopviz.ui.widgets.theme import pen, theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import counted, sentence

_PADDING = 4
_CELL_LETTERS = 7, 18
"""A long cell is cut to no fewer letters than the first, and never shows more than the second."""
_MOST_COLUMNS = 12
_IN_ONE_ROW = 3


class ExcerptView(QWidget):
    """A few rows of a table, with the columns that are read under their roles."""

    def __init__(self, preview: Preview, rows: int) -> None:
        super().__init__()
        self.columns = columns_of(preview, rows)
        self._noun = "column" if preview.columns else "attribute"
        self._small = sized(self.font(), TypeSize.SMALL)
        self._bold = sized(self.font(), TypeSize.SMALL, bold=True)
        self._line = QFontMetrics(self._small).height() + 2
        self._rows = max((len(column.cells) for column in self.columns), default=0)
        self._role_lines = 1 + any(" " in column.role for column in self.columns)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(1, self._line * (self._role_lines + self._rows + 2) if self.columns else 0)

    def widths(self) -> dict[int, int]:
        """Give the width of each column that fits, by its index.

        Cells are cut short to make room for another role, but a role's own words never are.
        """
        least: dict[int, int] = {}
        whole: dict[int, int] = {}
        for index in by_importance(self.columns)[:_MOST_COLUMNS]:
            role, (narrow, wide) = self.columns[index].role, self._width_range(index)
            is_new = role and role not in {self.columns[other].role for other in whole}
            needed = sum(least.values()) + narrow if is_new else sum(whole.values()) + wide
            if whole and needed > self.width():
                break
            least[index], whole[index] = narrow, wide
        floor, total = sum(least.values()), sum(whole.values())
        if total <= self.width():
            return {i: int(whole[i] * min(self.width() / total, 1.5)) for i in sorted(whole)}
        share = max(self.width() - floor, 0) / max(total - floor, 1)
        return {i: least[i] + int(share * (whole[i] - least[i])) for i in sorted(whole)}

    def paintEvent(self, event: QPaintEvent) -> None:
        widths, left = self.widths(), 0
        with QPainter(self) as painter:
            for index, width in widths.items():
                self._draw_column(painter, index, left, width - 2)
                left += width
            if hidden := len(self.columns) - len(widths):
                painter.setFont(self._small)
                painter.setPen(QColor(theme().muted))
                corner = Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignLeft
                painter.drawText(
                    self.rect(), corner, f"and {counted(hidden, f'more {self._noun}')}"
                )

    def _role_text(self, column: Column) -> list[str]:
        return column.role.split(" ", 1) if column.role else ["not read"]

    def _width_range(self, index: int) -> tuple[int, int]:
        """Give the least width that a column can do with, and the one that shows all of it."""
        column, plain, bold = self.columns[index], *map(QFontMetrics, (self._small, self._bold))
        role = max(map(bold.horizontalAdvance, self._role_text(column)))
        cells = max(
            [bold.horizontalAdvance(column.title), *map(plain.horizontalAdvance, column.cells)]
        )
        narrow, wide = (
            max(role, min(cells, letters * plain.averageCharWidth())) + 2 * _PADDING + 2
            for letters in _CELL_LETTERS
        )
        return narrow, wide

    def _draw_column(self, painter: QPainter, index: int, left: int, width: int) -> None:
        column, colours = self.columns[index], theme()
        head = QRect(left, 0, width, self._line * self._role_lines)
        body = QRect(left, head.height(), width, self._line * (self._rows + 1))
        painter.fillRect(head, QColor(colours.agree if column.role else colours.window))
        if column.role:
            painter.fillRect(body, tint(colours.agree, 0.12))
        painter.setFont(self._bold if column.role else self._small)
        painter.setPen(QColor(colours.paper if column.role else colours.muted))
        middle = Qt.AlignmentFlag.AlignVCenter
        painter.drawText(
            head.adjusted(_PADDING, 0, 0, 0), middle, "\n".join(self._role_text(column))
        )
        painter.setPen(QColor(colours.ink if column.role else colours.muted))
        room = width - _PADDING
        for row, text in enumerate((column.title, *column.cells)):
            painter.setFont(self._small if row else self._bold)
            place = QRect(left + _PADDING, body.top() + row * self._line, room, self._line)
            text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room)
            painter.drawText(place, middle, text)


class Card(QWidget):
    """One candidate reading. A click anywhere on it presses its button."""

    def __init__(self, candidate: Candidate, button: str, key: int, rows: int) -> None:
        super().__init__()
        self.candidate = candidate
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip(wrapping_tooltip(" ".join(candidate.preview.account())))
        self.excerpt = ExcerptView(candidate.preview, rows)
        self.button = QPushButton(f"{menu_text(button)}  ({key})")
        self.button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.button.setShortcut(str(key))
        self.button.setAccessibleName(f"{candidate.label}: {candidate.outcome}")
        self.button.setAccessibleDescription(" ".join(candidate.preview.account()))
        column = QVBoxLayout(self)
        column.setContentsMargins(10, 8, 10, 8)
        column.setSpacing(3)
        for label in (
            plain_label(candidate.label, bold=True, wrap=True),
            plain_label(sentence(candidate.outcome), wrap=True),
            plain_label(candidate.preview.direction, muted=True, wrap=True),
        ):
            label.setMinimumWidth(1)
            column.addWidget(label)
            label.setVisible(bool(label.text()))
        column.addStretch()
        column.addWidget(self.excerpt)
        column.addWidget(self.button)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.rect().contains(
            event.position().toPoint()
        ):
            self.button.click()

    def paintEvent(self, event: QEvent) -> None:
        colours = theme()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(colours.agree, 2) if self.underMouse() else pen(colours.rule))
            painter.setBrush(QColor(colours.paper))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 6, 6)


class CardGrid(QScrollArea):
    """The cards of a question, in one row or two. It scrolls only in a very small window."""

    chosen = Signal(Candidate)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.cards: list[Card] = []
        self.across = 1
        self._content = QWidget()
        self.setWidget(self._content)

    def show_candidates(self, candidates: Sequence[tuple[Candidate, str]]) -> None:
        """Show a card for each candidate, with the words for its button."""
        count = len(candidates)
        self.across = max(count if count <= _IN_ONE_ROW else ceil(count / 2), 1)
        content, rows = QWidget(), 5 if count <= _IN_ONE_ROW else 3
        grid = QGridLayout(content)
        grid.setContentsMargins(0, 0, 0, 0)
        self.cards = [Card(*one, key, rows) for key, one in enumerate(candidates, 1)]
        for index, card in enumerate(self.cards):
            card.button.clicked.connect(lambda _=False, one=card.candidate: self.chosen.emit(one))
            grid.addWidget(card, *divmod(index, self.across))
            grid.setColumnStretch(index % self.across, 1)
        grid.setRowStretch(grid.rowCount(), 1)
        self._content = content
        self.setWidget(content)
        chain: list[QWidget] = [self, *(card.button for card in self.cards)]
        for before, after in pairwise(chain):
            QWidget.setTabOrder(before, after)

    def hasHeightForWidth(self) -> bool:
        return True

    def heightForWidth(self, width: int) -> int:
        return self._content.heightForWidth(width)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """No card has the focus at first, so that Enter cannot pick one unseen."""
        arrows = (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Down)
        if event.key() in arrows and self.hasFocus() and self.cards:
            self.cards[0].button.setFocus(Qt.FocusReason.TabFocusReason)
        else:
            super().keyPressEvent(event)
