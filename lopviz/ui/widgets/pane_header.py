"""The top row of a pane: its title and its buttons."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QAction, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QLabel, QMenu, QSizePolicy, QToolButton, QWidget

from lopviz.ui.widgets.actions import tool_button
from lopviz.ui.widgets.icons import icon
from lopviz.ui.widgets.painted_text import draw_text
from lopviz.ui.widgets.text import plain_label, wrapping_tooltip
from lopviz.ui.widgets.type_scale import sized

_MARGIN = 6
_LEAST_LINES = 7
"""The least width of a pane, in heights of a line."""


class _Title(QLabel):
    """A line of bold plain text, which ends in an ellipsis where it has no room."""

    changed = Signal()

    def __init__(self, text: str, parent: QWidget) -> None:
        super().__init__(text, parent, textFormat=Qt.TextFormat.PlainText)
        self.setFont(sized(self.font(), bold=True))

    def setText(self, text: str) -> None:
        if text != self.text():
            super().setText(text)
            self.changed.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            draw_text(painter, QRectF(self.rect()), self.text())


class PaneHeader(QWidget):
    """A title, and a button for each enabled action. Buttons that would crowd the title out move
    into a menu.

    It places its parts itself, so that its size hint never depends on the size that it has.
    """

    def __init__(self, title: str, tip: str, actions: Sequence[QAction]) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.title = _Title(title, self)
        self.title.setToolTip(wrapping_tooltip(tip))
        self.title.changed.connect(self._place)
        self._number = plain_label(muted=True)
        self.enlarge = QToolButton(self, autoRaise=True)
        self.enlarge.setToolTip("Fill the page with this view, or go back (Ctrl+E)")
        self.enlarge.setAccessibleName(f"Enlarge {title}")
        self._enlarged = False
        self._buttons = [tool_button(one, flat=True) for one in actions]
        self._more = QToolButton(self, autoRaise=True)
        self._more.setToolTip("More for this view")
        self._more.setAccessibleName(f"More for {title}")
        self._menu = QMenu(self, toolTipsVisible=True)
        self._more.clicked.connect(self._show_menu)
        for part in (self._number, *self._buttons):
            part.setParent(self)
        for one in actions:
            one.changed.connect(self._place)
        self._draw_icons()

    def set_number(self, number: str) -> None:
        """Show the key that enlarges the pane, or with a blank none."""
        self._number.setText(number)
        self._place()

    def set_enlarged(self, enlarged: bool) -> None:
        """Show on the button whether the pane fills the page."""
        self._enlarged = enlarged
        self._draw_icons()

    def sizeHint(self) -> QSize:
        line = self.fontMetrics().height()
        return QSize(_LEAST_LINES * line, line + 8)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_menu"):
            self._draw_icons()
            self._place()
        super().changeEvent(event)

    def _draw_icons(self) -> None:
        self.enlarge.setIcon(icon("shrink" if self._enlarged else "enlarge"))
        self._more.setIcon(icon("more"))

    def _place(self) -> None:
        side = self.height()
        number = self._number.sizeHint().width() + _MARGIN if self._number.text() else 0
        self._number.setGeometry(_MARGIN, 0, number, side)
        left, right = _MARGIN + number, self.width() - side
        self.enlarge.setGeometry(right, 0, side, side)
        shown = self._enabled()
        room = right - left - self.title.fontMetrics().horizontalAdvance(self.title.text()) - 2
        crowded = sum(one.sizeHint().width() for one in shown) > room
        while crowded and shown and sum(one.sizeHint().width() for one in shown) > room - side:
            shown.pop()
        shown += [self._more] * (len(shown) < len(self._enabled()))
        for button in (*self._buttons, self._more):
            button.setVisible(button in shown)
        for button in reversed(shown):
            width = side if button is self._more else button.sizeHint().width()
            right -= width
            button.setGeometry(right, 0, width, side)
        self.title.setGeometry(left, 0, max(right - left, 0), side)

    def _enabled(self) -> list[QToolButton]:
        return [one for one in self._buttons if one.defaultAction().isEnabled()]

    def _show_menu(self) -> None:
        self._menu.clear()
        self._menu.addActions([one.defaultAction() for one in self._enabled() if one.isHidden()])
        self._menu.popup(self._more.mapToGlobal(self._more.rect().bottomLeft()))
