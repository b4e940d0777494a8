"""The line of links above the example on which the window opens."""

from collections.abc import Callable, Sequence
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QToolButton, QWidget

from lopviz.ui.widgets.text import plain_label

_LONGEST_LINK = 44


class Welcome(QWidget):
    """The ways on from the first screen. They are links, so that the page keeps the one button."""

    def __init__(self, ways: Sequence[tuple[str, Callable[[], object]]]) -> None:
        super().__init__()
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 1, 5, 1)
        row.setSpacing(16)
        row.addWidget(plain_label("This is an example.", muted=True))
        self.links = [_link(text, follow) for text, follow in ways]
        for link in self.links:
            row.addWidget(link)
        row.addStretch()
        close = QToolButton(autoRaise=True)
        close.setText("×")
        close.setToolTip("Put this line away")
        close.setAccessibleName("Put this line away")
        close.clicked.connect(self.hide)
        row.addWidget(close)


def _link(text: str, follow: Callable[[], object]) -> QLabel:
    short = text if len(text) <= _LONGEST_LINK else f"{text[: _LONGEST_LINK - 1]}…"
    link = QLabel(f"<a href='#'>{escape(short)}</a>", textFormat=Qt.TextFormat.RichText)
    link.setTextInteractionFlags(
        Qt.TextInteractionFlag.LinksAccessibleByMouse
        | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
    )
    link.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    link.setMinimumWidth(1)
    link.setAccessibleName(text)
    link.linkActivated.connect(lambda _: follow())
    return link
