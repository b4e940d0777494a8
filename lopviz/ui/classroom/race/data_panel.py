"""Choosing what to race on: the kind of problem, and its page's data or an example."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QPaintEvent
from PySide6.QtWidgets import QComboBox, QStyle, QStyleOptionComboBox, QStylePainter, QWidget

from lopviz.api.kinds import KINDS, kind_of
from lopviz.examples import EXAMPLES
from lopviz.examples.example import Example
from lopviz.ui.widgets.actions import action, button_while_enabled
from lopviz.ui.widgets.layouts import stack
from lopviz.ui.widgets.parameter_form import add_field, compact_form
from lopviz.ui.widgets.text import plain_label, wrapping_tooltip
from lopviz.words import number

_FROM_THE_PAGE = "As on its own page"


class _ElidingComboBox(QComboBox):
    """A combo box whose text ends in an ellipsis, rather than in half a letter."""

    def paintEvent(self, event: QPaintEvent) -> None:
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        box, text = QStyle.ComplexControl.CC_ComboBox, QStyle.SubControl.SC_ComboBoxEditField
        room = self.style().subControlRect(box, option, text, self).width() - 2
        cut = self.fontMetrics().elidedText(self.currentText(), Qt.TextElideMode.ElideRight, room)
        option.currentText = cut
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(box, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)


class DataPanel(QWidget):
    """The choice of the kind of problem, and of data. The title on show heads that list."""

    page_chosen = Signal(str)
    """The user wants the data on the page of this kind."""
    example_chosen = Signal(Example)

    def __init__(self, preview: QAction) -> None:
        super().__init__()
        self.kind, self.source = QComboBox(), _ElidingComboBox()
        for kind in KINDS.values():
            self.kind.addItem(kind.title, kind.name)
        self.kind.activated.connect(self._choose_kind)
        self.source.activated.connect(self._choose_source)
        self.summary = plain_label(muted=True, wrap=True)
        self.summary.setMinimumWidth(1)
        self.next_kind = action(
            self,
            "Next &kind of problem",
            "Race on another kind of problem",
            "K",
            lambda: self._choose_kind((self._shown + 1) % len(KINDS)),
        )
        self._shown = 0
        form = compact_form()
        add_field(form, "Problem", "The kind of problem", self.kind)
        add_field(form, "Data", "The data on its own page, or an example", self.source)
        stack(self, form, self.summary, button_while_enabled(preview, self), spacing=4)

    def show_problem(self, problem: Any, note: str) -> None:
        """Describe the data on show."""
        kind = kind_of(problem).name
        self._shown = self.kind.findData(kind)
        self.kind.setCurrentIndex(self._shown)
        self.source.clear()
        self.source.addItem(problem.title)
        self.source.insertSeparator(1)
        self.source.addItem(_FROM_THE_PAGE, -1)
        for index, example in enumerate(EXAMPLES[kind]):
            self.source.addItem(example.title, index)
        self.source.setToolTip(wrapping_tooltip(problem.title))
        self.summary.setText(_summary(kind, problem))
        self.summary.setToolTip(wrapping_tooltip(note))

    def _choose_kind(self, index: int) -> None:
        self.kind.setCurrentIndex(self._shown)  # Until its data is there.
        if index != self._shown:
            self.page_chosen.emit(self.kind.itemData(index))

    def _choose_source(self) -> None:
        kind, example = self.kind.currentData(), self.source.currentData()
        self.source.setCurrentIndex(0)
        if example == -1:
            self.page_chosen.emit(kind)
        elif example is not None:
            self.example_chosen.emit(EXAMPLES[kind][example])


def _summary(kind: str, problem: Any) -> str:
    if kind == "partition":
        return f"{problem.dag.summary()}; block size {number(problem.block_size)}"
    return str((problem.comparisons if kind == "ranking" else problem).summary())
