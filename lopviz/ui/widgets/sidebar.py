"""The column of controls at the side of a tab."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QSizePolicy, QVBoxLayout, QWidget


class Sidebar(QWidget):
    """A column of sections that scroll if they must."""

    def __init__(self, *sections: QWidget) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Preferred)
        content = QWidget()
        stack = QVBoxLayout(content)
        stack.setContentsMargins(2, 2, 2, 0)
        for index, section in enumerate(sections):
            if index:
                stack.addWidget(
                    QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Sunken)
                )
            stack.addWidget(section)
        stack.addStretch()
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setWidget(content)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(scroll)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().height() * 26, 300)

    def minimumSizeHint(self) -> QSize:
        return QSize(self.fontMetrics().height() * 14, 120)
