"""The top of a sidebar: what data is on show."""

from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent, QPalette, QTextLayout, QTextOption
from PySide6.QtWidgets import QHBoxLayout, QLabel, QWidget

from lopviz.ui.widgets.actions import button_while_enabled
from lopviz.ui.widgets.layouts import stack
from lopviz.ui.widgets.text import plain_label, wrapping_tooltip
from lopviz.ui.widgets.type_scale import sized

_MOST_LETTERS = 1500


class ShortLabel(QLabel):
    """A label of plain text that is elided after some lines. The tooltip has the rest.

    It elides when it paints, so that its height for a width never depends on the size that it has.
    Otherwise it and a scroll area round it could resize each other until the stack overflows.
    """

    def __init__(self, most_lines: int, *, muted: bool = False) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        if muted:
            self.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.setMinimumWidth(1)
        self._most_lines = most_lines

    def set_text(self, text: str) -> None:
        self.setText(" ".join(text[:_MOST_LETTERS].split()))
        self.setToolTip(wrapping_tooltip(self.text()))
        self.setVisible(bool(text))

    def shown_text(self, width: int) -> str:
        """Break the text into lines of this width, and elide the last one."""
        layout = QTextLayout(self.text(), self.font(), self)
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        layout.beginLayout()
        starts: list[int] = []
        while len(starts) < self._most_lines and (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            starts.append(2 * line.textStart())
        layout.endLayout()
        units = self.text().encode("utf-16-le", "replace")  # Qt counts in units of UTF-16.
        *lines, last = [units[a:b].decode("utf-16-le") for a, b in pairwise([*starts, None])]
        last = self.fontMetrics().elidedText(last, Qt.TextElideMode.ElideRight, width)
        return "\n".join([*lines, last])

    def heightForWidth(self, width: int) -> int:
        return self.fontMetrics().size(0, self.shown_text(width)).height()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), self.shown_text(self.width()))


class DataHeading(QWidget):
    """A title, a summary, a note and some buttons, above whatever a tab adds to `column`."""

    def __init__(self, most_lines: int = 8) -> None:
        super().__init__()
        self.title, self.note = ShortLabel(most_lines), ShortLabel(most_lines, muted=True)
        self.title.setFont(sized(self.font(), bold=True))
        self.summary = plain_label(wrap=True)
        self.summary.setMinimumWidth(1)
        self._buttons = QHBoxLayout()
        self.column = stack(self, self.title, self.summary, self.note, self._buttons, spacing=4)

    def add_buttons(self, *actions: QAction) -> None:
        """Put buttons under the note. Each is there only while its action is enabled."""
        for one in actions:
            self._buttons.addWidget(button_while_enabled(one, self), len(one.iconText()))

    def describe(self, title: str, summary: str, note: str) -> None:
        """Show the three texts."""
        self.title.set_text(title)
        self.summary.setText(summary)
        self.note.set_text(note)
