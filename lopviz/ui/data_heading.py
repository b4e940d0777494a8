"""The top of a sidebar: what data is on show."""

from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from lopviz.ui.text import plain_label


class DataHeading(QWidget):
    """A title, a summary and a note, above whatever a tab adds to `column`."""

    def __init__(self) -> None:
        super().__init__()
        self.title = plain_label(bold=True, wrap=True)
        self.summary, self.note = plain_label(wrap=True), plain_label(muted=True, wrap=True)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(3)
        for label in (self.title, self.summary, self.note):
            policy = label.sizePolicy()
            policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
            label.setSizePolicy(policy)
            self.column.addWidget(label)

    def describe(self, title: str, summary: str, note: str) -> None:
        """Show the three texts."""
        self.title.setText(title)
        self.summary.setText(summary)
        self.note.setText(note)
        self.note.setVisible(bool(note))
