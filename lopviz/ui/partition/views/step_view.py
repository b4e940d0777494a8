"""What a step weighed, as a few labelled bars under a heading."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from lopviz.problems.arrays import Floats
from lopviz.solvers.partition.steps import (
    BalanceStep,
    CountedTableStep,
    CountedTraceBackStep,
    PhaseStep,
    Plan,
    ShiftStep,
    TableStep,
    TraceBackStep,
)
from lopviz.solvers.snapshot import Outcome, Step
from lopviz.ui.partition.narration import (
    AIMS,
    PLANS,
    StepContext,
    all_tabu,
    first_tasks,
    nodes_text,
    obstacle_text,
    percent,
    task_name,
)
from lopviz.ui.widgets.painted_text import abbreviate, draw_text
from lopviz.ui.widgets.pseudocode import Pseudocode
from lopviz.ui.widgets.theme import theme
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import counted, number

_WRAPPED = Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap
_ROWS = 4
_LINES = 7.2
"""The height of the chart: two lines of heading, a caption and the bars."""


class Bar(NamedTuple):
    """A labelled bar of a step's chart."""

    label: str
    share: float
    colour: str
    """The name of a colour of the theme."""
    value: str


class StepSummary(NamedTuple):
    """What a step weighed: a heading and a few bars."""

    heading: str
    bars: tuple[Bar, ...] = ()
    caption: str = ""
    """What the bars stand for."""


def summarise_step(step: Step, after: StepContext) -> StepSummary:
    """Sum a step up."""
    names, value = after.names, after.value
    if isinstance(step, TableStep):
        befores, what = step.best[step.first : step.end], f"cut {first_tasks(step.end)}"
        return _tries(step, after, what, befores, int(step.choices[step.end]))
    if isinstance(step, CountedTableStep):
        above = step.table.cuts(step.row - 1)[step.first - step.table.ends(step.row - 1).start :]
        what = f"make {counted(step.row, 'block')} of {first_tasks(step.end)}"
        return _tries(step, after, what, above, step.table.entry(step.row, step.end)[1])
    if isinstance(step, CountedTraceBackStep):
        entries = (step.row, step.bounds[1]), (step.row - 1, step.bounds[0])
        return _traced(step, after, [step.table.entry(*entry)[0] for entry in entries])
    if isinstance(step, TraceBackStep):
        return _traced(step, after, [float(step.best[at]) for at in step.bounds[1::-1]])
    if isinstance(step, ShiftStep):
        return _estimate(step, names[step.vertex], len(names))
    values = _bars([("before", value - step.delta, "muted"), ("after", value, "upset")])
    caption = f"{AIMS[after.objective].capitalize()}, before and after this step:"
    return StepSummary(_heading(step), values, caption)


def _heading(step: Step) -> str:
    if isinstance(step, BalanceStep):
        answer = {None: "Not known yet.", True: "Yes.", False: "No."}[step.fits]
        blocks = f"{counted(step.parts, 'block')} of at most {number(step.block_size)}"
        return f"Do the tasks fit into {blocks}? {answer}"
    if not isinstance(step, PhaseStep):
        return "The new order gets its best break points."
    if step.plan is Plan.PROVE:
        return f"The proof has reached {counted(step.size, 'set')} of tasks that could come first."
    return f"Attempt {step.cycle + 1:,} is to {PLANS[step.plan]}. It has {nodes_text(step)}."


def _bars(rows: list[tuple[str, float, str]]) -> tuple[Bar, ...]:
    top = max(value for _, value, _ in rows) or 1
    return tuple(Bar(label, value / top, colour, number(value)) for label, value, colour in rows)


def _traced(
    step: TraceBackStep | CountedTraceBackStep, after: StepContext, cuts: list[float]
) -> StepSummary:
    start, last = (task_name(after.name_at(at)) for at in (step.bounds[0], step.bounds[1] - 1))
    rows = [("with this block", cuts[0], "best"), ("before it", cuts[1], "best")]
    return StepSummary(f"One block runs from {start} to {last}.", _bars(rows), "The least cut:")


def _tries(
    step: TableStep | CountedTableStep, after: StepContext, what: str, befores: Floats, choice: int
) -> StepSummary:
    least = np.sort(np.argsort(step.offers, kind="stable")[:_ROWS])
    top, bars = step.offers[least].max() or 1, []
    for start, offer in zip(least + step.first, step.offers[least], strict=True):
        before, colour = befores[start - step.first], "active" if start == choice else "muted"
        sum_ = f"{number(before)} + {number(offer - before)} = {number(offer)}"
        bars.append(Bar(f"from {task_name(after.name_at(start))}", offer / top, colour, sum_))
    count = len(step.offers)
    some = f" (best {len(least)} of {count:,})" if len(least) < count else ""
    return StepSummary(
        f"The cheapest way to {what} costs\N{NO-BREAK SPACE}{number(step.offers.min())}.",
        tuple(bars),
        f"Last block{some}: cut before it + edges into it",
    )


def _estimate(step: ShiftStep, name: str, size: int) -> StepSummary:
    who, way = task_name(name[:24], opening=True), "right" if step.rightwards else "left"
    if all_tabu(step):
        return StepSummary("Every move that is open to this block is banned.")
    if step.source == step.target:
        return StepSummary(f"{who} is already {obstacle_text(step, size)}.")
    verdict = "does not move" if step.outcome is Outcome.REJECTED else "moves"
    bars = _bars(
        [("to those it leaves", step.lost, "upset"), ("to those it joins", step.gained, "best")]
    )
    if step.chance is not None:
        bars += (Bar("chance to move", step.chance, "active", percent(step.chance)),)
    return StepSummary(f"{who} {verdict} {way}.", bars, "What its edges to nearby tasks cost:")


class StepChart(QWidget):
    """The bar chart of a `StepSummary`."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("What this step weighed")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.summary = StepSummary("")

    def show_summary(self, summary: StepSummary) -> None:
        """Show a summary."""
        self.summary = summary
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(150, round(_LINES * self.fontMetrics().height()))

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, width, line = theme(), self.width() - 16, self.fontMetrics().height()
        heading, bars, caption = self.summary
        with QPainter(self) as painter:
            painter.setPen(QColor(colours.ink if bars else colours.muted))
            painter.setFont(sized(self.font(), bold=bool(bars)))
            box = QRectF(8, 0, width, 2 * line)
            needed = QFontMetricsF(painter.font()).boundingRect(box, _WRAPPED, heading).height()
            painter.drawText(box, _WRAPPED, heading)
            top = min(needed, box.height())
            painter.setFont(sized(self.font(), TypeSize.SMALL))
            draw_text(painter, QRectF(8, top, width, line), caption, colours.muted)
            painter.setFont(self.font())
            pitch = (self.height() - top - line) / _ROWS
            for index, bar in enumerate(bars):
                _draw_bar(painter, QRectF(8, top + line + index * pitch, width, pitch), bar)


def _draw_bar(painter: QPainter, row: QRectF, bar: Bar) -> None:
    label = QRectF(row)
    label.setWidth(min(0.38 * row.width(), 12 * row.height()))
    length = max(2, bar.share * 0.26 * row.width())
    box = QRectF(label.right() + 6, row.top() + 0.18 * row.height(), length, 0.64 * row.height())
    draw_text(painter, label, abbreviate(bar.label, painter.font(), label.width() - 2))
    painter.fillRect(box, QColor(getattr(theme(), bar.colour)))
    draw_text(painter, row.adjusted(box.right() + 6 - row.left(), 0, 0, 0), bar.value)


class StepView(QWidget):
    """The content of the pane for this step: its chart above the pseudo-code."""

    def __init__(self) -> None:
        super().__init__()
        self.chart, self.code = StepChart(), Pseudocode()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 2, 2)
        column.setSpacing(4)
        column.addWidget(self.chart)
        column.addWidget(self.code, 1)

    def show_step(self, summary: StepSummary, code: Sequence[str], line: int | None) -> None:
        """Show a summary, and mark a line of the code or none."""
        self.chart.show_summary(summary)
        self.code.mark(code, line)
