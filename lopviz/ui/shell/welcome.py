"""The line of links above the example on which the window opens."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QHBoxLayout, QSizePolicy, QToolButton, QWidget

from lopviz.ui.widgets.painted_text import draw_text
from lopviz.ui.widgets.text import plain_label
from lopviz.ui.widgets.theme import theme


class _Link(QAbstractButton):
    """A button that looks like a link. Its text is plain, and is cut short where room is scarce."""

    def __init__(self, text: str, follow: Callable[[], object]) -> None:
        super().__init__()
        self.words = text
        self.setAccessibleName(text)
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clicked.connect(lambda: follow())

    def sizeHint(self) -> QSize:
        return self.fontMetrics().size(0, self.words) + QSize(2, 2)

    def minimumSizeHint(self) -> QSize:
        return QSize(1, self.sizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        font = QFont(self.font())
        font.setUnderline(True)
        with QPainter(self) as painter:
            painter.setFont(font)
            colour = theme().ink if self.hasFocus() else theme().agree
            draw_text(painter, QRectF(self.rect()), self.words, colour)


class Welcome(QWidget):
    """The ways on from the first screen. They are links, so that the page keeps the one button."""

    def __init__(self, ways: Sequence[tuple[str, Callable[[], object]]]) -> None:
        super().__init__()
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 1, 5, 1)
        row.setSpacing(16)
        row.addWidget(plain_label("This is an example.", muted=True))
        self.links = [_Link(text, follow) for text, follow in ways]
        for link in self.links:
            row.addWidget(link)
        row.addStretch()
        close = QToolButton(autoRaise=True)
        close.setText("×")
        close.setToolTip("Put this line away")
        close.setAccessibleName("Put this line away")
        close.clicked.connect(self.hide)
        row.addWidget(close)
