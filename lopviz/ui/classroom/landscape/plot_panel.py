"""The main pane: the neighbourhoods to choose from, above whichever plot suits the problem."""

from functools import partial
from typing import Any

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QToolButton, QWidget

from lopviz.analysis.landscape import NEIGHBOURHOODS
from lopviz.ui.classroom.landscape.narration import MOVES, TITLES
from lopviz.ui.classroom.landscape.plot import OrderPlot
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.layouts import stack
from lopviz.ui.widgets.painted_text import draw_first_fitting
from lopviz.ui.widgets.text import plain_label
from lopviz.ui.widgets.theme import pen, theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized


class _NeighbourhoodButton(QToolButton):
    """A button with a neighbourhood's name and size, above a summary of its local optima."""

    def __init__(self, choose: QAction) -> None:
        super().__init__()
        self.setDefaultAction(choose)
        self.setAccessibleName(choose.iconText())
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.moves = self.count = ""

    def set_counts(self, moves: str, count: str) -> None:
        """Show how many moves an order has, and what comes of them."""
        if (moves, count) != (self.moves, self.count):
            self.moves, self.count = moves, count
            self.setAccessibleDescription(f"{moves}: {count}")
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, round(self.fontMetrics().height() * 2.7))

    def paintEvent(self, event: QPaintEvent) -> None:
        """Leave it to the parent, since exported pictures drop buttons and need the counts."""

    def draw(self, painter: QPainter) -> None:
        """Paint the button on its parent."""
        colours, line, chosen = theme(), self.fontMetrics().height(), self.isChecked()
        box, top = QRectF(self.geometry()).adjusted(2, 2, -2, -2), self.y() + line * 0.3
        style = Qt.PenStyle.DashLine if self.hasFocus() else Qt.PenStyle.SolidLine
        edge = colours.agree if chosen or self.hasFocus() else colours.rule
        painter.setPen(pen(edge, 1 + chosen, style))
        painter.setBrush(tint(colours.agree, 0.12 if chosen else 0.05 * self.underMouse()))
        painter.drawRoundedRect(box, line / 4, line / 4)
        title, colour = self.accessibleName(), colours.ink if chosen else colours.muted
        row = QRectF(box.left(), top, box.width(), line)
        painter.setFont(sized(self.font(), TypeSize.SMALL))
        draw_first_fitting(painter, row, f"{title}: {self.moves}", title, colour=colour)
        painter.setFont(sized(self.font(), bold=True))
        figure = self.count.partition(" ")[0]
        draw_first_fitting(painter, row.translated(0, line), self.count, figure, colour=colour)


class NeighbourhoodChooser(QWidget):
    """A row of one button for each neighbourhood."""

    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.group, self.buttons = QActionGroup(self), dict[str, _NeighbourhoodButton]()
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 0, 4, 2)
        row.setSpacing(2)
        for name in NEIGHBOURHOODS:
            key, slot = name[0].upper(), partial(self.chosen.emit, name)
            entry = action(self, TITLES[name], MOVES[name], key, slot, checkable=True)
            self.buttons[name] = _NeighbourhoodButton(self.group.addAction(entry))
            row.addWidget(self.buttons[name], 1)

    def mark(self, neighbourhood: str) -> None:
        """Show which one is chosen."""
        self.buttons[neighbourhood].defaultAction().setChecked(True)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for button in self.buttons.values():
                button.draw(painter)


class PlotPanel(QWidget):
    """The chooser and a sentence, above the one of the plots that is on show."""

    def __init__(self, chooser: QWidget, *plots: OrderPlot[Any]) -> None:
        super().__init__()
        self._plots = plots
        self.meaning = plain_label(wrap=True)
        self.meaning.setContentsMargins(6, 2, 6, 2)
        self.meaning.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        column = stack(self, chooser, self.meaning)
        for plot in plots:
            plot.setAccessibleName("Orders by cost")
            column.addWidget(plot, 1)
            column.addWidget(plot.legend)
        self.show_plot(plots[0])

    def show_plot(self, plot: OrderPlot[Any]) -> None:
        """Show one plot."""
        for one in self._plots:
            one.setVisible(one is plot)
            one.legend.setVisible(one is plot)
        self.setFocusProxy(plot)
