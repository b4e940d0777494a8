"""Where the Partition tab's views stand. The line gets the whole width."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from lopviz.ui.panes import Pane, PaneArea, Split
from lopviz.ui.sidebar import Sidebar

if TYPE_CHECKING:
    from lopviz.ui.partition.tab import PartitionTab


def arrange(tab: "PartitionTab") -> PaneArea:
    """Put the views into panes."""
    another = QPushButton(tab.orders.another.iconText())
    another.setToolTip(tab.orders.another.toolTip())
    another.clicked.connect(tab.orders.another.trigger)
    layered = Pane(
        "graph",
        "The graph",
        "The DAG in layers. Every edge points to a later one.",
        tab.layered,
        [tab.as_blocks],
    )
    line = Pane(
        "line",
        "In order, cut into blocks",
        "A topological order with its break points. The cut is the cost of the edges above it.",
        tab.line,
    )
    result = Pane(
        "result",
        "Partition",
        "The cut on show, and the least cut of each order that you have tried.",
        _column((tab.headline, 0), (tab.orders, 1), (another, 0)),
        [tab.show_best],
    )
    trace = Pane("trace", "Cut over steps", "The objective value over iterations.", tab.trace)
    step = Pane(
        "step",
        "This step",
        "What the step weighed, and the line that decided it.",
        tab.step_view,
    )
    figures = Split("partition/figures", (result, 205), (trace, 285))
    side = Split("partition/side", (figures, 185), (step, 205), stacked=True)
    sidebar = Sidebar(tab.find_best, tab.data, tab.panel)
    top = Split("partition/top", (sidebar, 226), (layered, 540), (side, 495))
    return PaneArea(Split("partition/root", (top, 393), (line, 237), stacked=True))


def _column(*parts: tuple[QWidget, int]) -> QWidget:
    whole = QWidget()
    column = QVBoxLayout(whole)
    column.setContentsMargins(0, 0, 2, 2)
    column.setSpacing(0)
    for widget, stretch in parts:
        column.addWidget(widget, stretch)
    return whole
