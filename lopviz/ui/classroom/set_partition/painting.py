"""Painting the matrix's columns, and round them the total and each row's count and weight."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPolygonF

from lopviz.problems.arrays import Floats, Ints
from lopviz.problems.labs.set_partition import Subsets
from lopviz.ui.classroom.set_partition.layout import (
    ColumnGroup,
    MatrixLayout,
    Span,
    box,
    column_label,
    fit_side_by_side,
    row_label,
    short_number,
)
from lopviz.ui.classroom.set_partition.model import Coverage
from lopviz.ui.classroom.set_partition.narration import total_text
from lopviz.ui.widgets.painted_text import (
    CENTRE,
    LEFT,
    RIGHT,
    draw_text,
    draw_text_upwards,
    text_width,
)
from lopviz.ui.widgets.scale import round_step
from lopviz.ui.widgets.theme import faded, line_weight, pen, theme, tint
from lopviz.words import number

FINEST_PITCH = 3.0
"""Narrower columns are drawn together, as shades."""
_READABLE = 0.75
_MAX_LOOKED = 400
_LEGIBLE = 0.8


class _Label(NamedTuple):
    """A text that belongs to one column."""

    text: str
    colour: str
    down: Span
    end: Qt.AlignmentFlag
    """LEFT to stand on the bottom of the span, RIGHT to hang from its top."""


def density_image(problem: Subsets, group: ColumnGroup) -> QImage:
    """Draw, for each pixel of a group's width and each row, what share of its columns cover it."""
    first, end = int(group.columns[0]), int(group.columns[-1]) + 1
    entries = slice(problem.starts[first], problem.starts[end])
    width = max(1, min(end - first, int(group.span.size)))
    bins = (problem.entry_columns[entries].astype(np.int64) - first) * width // (end - first)
    height = min(problem.rows, 2000)
    rows = problem.members[entries].astype(np.int64) * height // problem.rows
    counts = np.bincount(rows * width + bins, minlength=height * width)
    levels = np.ceil(255 * np.sqrt(counts / max(1, counts.max()))).astype(np.uint8)
    image = QImage(levels.tobytes(), width, height, width, QImage.Format.Format_Indexed8).copy()
    image.setColorTable([faded(theme().muted, level / 510).rgba() for level in range(256)])
    return image


@dataclass(frozen=True)
class ColumnPainter:
    """The painter of one group of columns. The caller clips to its span."""

    painter: QPainter
    layout: MatrixLayout
    group: ColumnGroup
    coverage: Coverage

    @property
    def _readable(self) -> bool:
        return self.group.pitch >= _READABLE * self.layout.line

    def shade(self, columns: Ints, colour: QColor) -> None:
        """Lay a colour behind some columns, from their labels down."""
        layout = self.layout
        down = Span(layout.labels.start, layout.changes.end - layout.labels.start)
        for place in self.group.places_of(columns):
            whole = box(self.group.across(place, 1.5 * line_weight()), down)
            gap = 0.06 * whole.width() if self._readable else 0.0
            self.painter.fillRect(whole.adjusted(gap, 0, -gap, 0), colour)

    def outline(self, columns: Ints, colour: str) -> None:
        """Frame some columns."""
        layout = self.layout
        down = Span(layout.labels.start + 1, layout.changes.end - layout.labels.start - 1)
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        self.painter.setPen(pen(colour, 2 if self._readable else 1))
        for place in self.group.places_of(columns):
            self.painter.drawRect(box(self.group.across(place, 7), down).adjusted(1, 0, -1, 0))

    def draw_entries(self, image: QImage | None) -> None:
        """Draw the matrix, or `image` for it, and the chosen columns in their colours."""
        group, coverage, colours = self.group, self.coverage, theme()
        quiet: list[QRectF] = []
        sound: list[QRectF] = []
        clashing: list[QRectF] = []
        chosen = coverage.chosen[group.columns]
        if image is not None:
            whole = Span(group.left, group.pitch * len(group.columns))
            self.painter.drawImage(box(whole, self.layout.rows), image)
        for place in range(len(chosen)) if image is None else np.flatnonzero(chosen).tolist():
            across = group.across(place, 3 * line_weight() if chosen[place] else 0)
            for row in coverage.problem.rows_of(group.columns[place]).tolist():
                cells = (
                    quiet if not chosen[place] else sound if coverage.covers[row] == 1 else clashing
                )
                cells.append(_inset(box(across, self.layout.down(row, 1.5))))
        self.painter.setPen(Qt.PenStyle.NoPen)
        for cells, colour in (
            (quiet, tint(colours.muted, 0.38)),
            (sound, QColor(colours.agree)),
            (clashing, QColor(colours.upset)),
        ):
            self.painter.setBrush(colour)
            self.painter.drawRects(cells)

    def draw_labels(self) -> None:
        """Name the columns and give their costs, or number a few where they are too narrow."""
        layout, group, problem = self.layout, self.group, self.coverage.problem
        if not layout.costs.size:
            return
        if not self._readable:
            if group.span == layout.matrix:
                self._draw_column_numbers()
            return
        columns = group.columns.tolist()
        colours = [theme().ink if self.coverage.chosen[one] else theme().muted for one in columns]
        for down, end, texts in (
            (layout.labels, LEFT, [column_label(problem, column) for column in columns]),
            (layout.costs, RIGHT, [short_number(problem.costs[column]) for column in columns]),
        ):
            inner = Span(down.start + layout.line / 6, down.size - layout.line / 3)
            self._draw_texts(
                [_Label(*pair, inner, end) for pair in zip(texts, colours, strict=True)]
            )

    def _draw_texts(self, texts: list[_Label]) -> None:
        """Write one text for each column: all level if they fit, and otherwise all turned."""
        painter = self.painter
        widest = max((text_width(painter, label.text) for label in texts), default=0.0)
        level = fit_side_by_side(widest, self.group.pitch)
        for place, (text, colour, down, end) in enumerate(texts):
            spot = box(self.group.across(place), down)
            if level:
                edge = Qt.AlignmentFlag.AlignBottom if end == LEFT else Qt.AlignmentFlag.AlignTop
                draw_text(painter, spot, text, colour, edge | Qt.AlignmentFlag.AlignHCenter)
            elif widest <= down.size + 1 or down.size > 4 * self.layout.line:
                draw_text_upwards(painter, spot, text, colour, end)

    def _draw_column_numbers(self) -> None:
        group, line = self.group, self.layout.line
        room = text_width(self.painter, f"{group.columns[-1] + 1:,}") + line
        every = int(round_step(max(room / group.pitch, 1)))
        down = Span(self.layout.labels.end - line - 2, line)
        for place in np.flatnonzero((group.columns + 1) % every == 0).tolist():
            across = group.across(place, room - line)
            if group.span.contains(across.start) and group.span.contains(across.end):
                label = f"{group.columns[place] + 1:,}"
                draw_text(self.painter, box(across, down), label, theme().muted, CENTRE)

    def draw_best(self) -> None:
        """Put a diamond under each column of the best feasible solution."""
        if self.coverage.best is None:
            return
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(QColor(theme().best))
        size = max(0.22 * self.layout.line, min(0.4 * self.layout.line, self.group.pitch / 2))
        corners = [QPointF(x, y) * size for x, y in ((-1, 0), (0, -1), (1, 0), (0, 1))]
        for place in self.group.places_of(np.flatnonzero(self.coverage.best)):
            middle = box(self.group.across(place), self.layout.best).center()
            self.painter.drawPolygon(QPolygonF(corners).translated(middle))

    def draw_evaluated(self) -> None:
        """Underline the labels of the columns that the step evaluated."""
        step, thickness = self.coverage.step, 3 * line_weight()
        if step is None:
            return
        down, group = Span(self.layout.rows.start - thickness / 2, thickness), self.group
        if len(step.looked) == self.coverage.problem.columns:
            spans = [Span(group.left, group.pitch * len(group.columns))]
        else:
            spans = [group.across(at, 1) for at in group.places_of(step.looked[-_MAX_LOOKED:])]
        for across in spans:
            self.painter.fillRect(box(across, down), QColor(theme().active))

    def draw_changes(self, changes: Floats) -> None:
        """Draw each flip's change as a bar, downwards where it helps.

        The scale is a square root, since the flips that help are small beside the rest. Narrow
        columns show the least of those that are merged.
        """
        group, down, colours = self.group, self.layout.changes, theme()
        values = changes[group.columns]
        if not len(values):
            return
        merged = 1 if group.pitch >= FINEST_PITCH else math.ceil(2 / group.pitch)
        values = np.minimum.reduceat(values, np.arange(0, len(values), merged))
        zero = down.start + down.size / 2
        lengths = np.sqrt(np.abs(values) / (np.abs(changes).max() or 1)) * (down.size / 2 - 2)
        width = group.pitch * merged
        margin = width * 0.18 if width > 5 else 0.0
        self.painter.setPen(Qt.PenStyle.NoPen)
        for helps, colour in ((False, tint(colours.muted, 0.55)), (True, QColor(colours.best))):
            places = np.flatnonzero((values < 0) == helps)
            heights = np.maximum(lengths[places], 2.0 * helps).tolist()
            lefts = (group.left + places * width + margin).tolist()
            self.painter.setBrush(colour)
            self.painter.drawRects(
                [
                    QRectF(left, zero if helps else zero - height, width - 2 * margin, height)
                    for left, height in zip(lefts, heights, strict=True)
                ]
            )
        self.painter.setPen(pen(colours.muted))
        self.painter.drawLine(QLineF(group.span.start, zero, group.span.end, zero))
        if group.pitch >= 0.9 * self.layout.line and down.size > 2.4 * self.layout.line:
            self._draw_change_numbers(values.tolist())

    def _draw_change_numbers(self, values: list[float]) -> None:
        """Write each on the free side of the axis."""
        down = self.layout.changes
        above, below = (Span(down.start + at, down.size / 2 - 2) for at in (0, down.size / 2 + 2))
        self._draw_texts(
            [
                _Label(f"−{short_number(-value)}", theme().best, above, LEFT)
                if value < 0
                else _Label(short_number(abs(value)), theme().muted, below, RIGHT)
                for value in values
            ]
        )


def _inset(cell: QRectF) -> QRectF:
    """Leave a gap round a cell that is large enough for one."""
    x, y = (0.14 * size if size > 4.5 else 0.0 for size in (cell.width(), cell.height()))
    return cell.adjusted(x, y, -x, -y)


def _fault_colour(count: int) -> str:
    return theme().upset if count else theme().split


def draw_rows(painter: QPainter, layout: MatrixLayout, coverage: Coverage) -> None:
    """Tint the rows that are covered wrongly. Rule and name as many as there is room for."""
    whole = Span(layout.names.start, layout.covers.end - layout.names.start)
    for row in np.flatnonzero(coverage.covers != 1).tolist():
        count = coverage.covers[row]
        fill = tint(_fault_colour(count), 0.15 if count else 0.22)
        painter.fillRect(box(whole, layout.down(row)), fill)
    if layout.row_pitch > 0.5 * layout.line:
        painter.setPen(pen(tint(theme().rule, 0.7)))
        edges = [layout.down(row).start for row in range(coverage.problem.rows + 1)]
        painter.drawLines([QLineF(whole.start, y, layout.weights.end, y) for y in edges])
    crowding = layout.line / layout.row_pitch
    every = 1 if _LEGIBLE * crowding <= 1 else int(round_step(crowding))
    across = Span(layout.names.start, layout.names.size - layout.line / 3)
    for row in range(every - 1, coverage.problem.rows, every):
        label = row_label(coverage.problem, row)
        if not layout.costs.size and text_width(painter, label) > across.size:
            label = str(row + 1)
        draw_text(painter, box(across, layout.down(row)), label, theme().ink, RIGHT)


def draw_covers(painter: QPainter, layout: MatrixLayout, coverage: Coverage) -> None:
    """Show how often each row is covered: a hollow badge for never, a full one for too often."""
    size = min(1.35 * layout.line, layout.row_pitch - 1)
    middle = layout.covers.start + layout.covers.size / 2
    if size < 0.75 * layout.line:
        for row in np.flatnonzero(coverage.covers != 1).tolist():
            count, reach = coverage.covers[row], 0.7 * layout.line
            across = Span(middle if count else middle - reach, reach)
            painter.fillRect(box(across, layout.down(row, 1.5)), QColor(_fault_colour(count)))
        return
    for row, count in enumerate(coverage.covers.tolist()):
        badge = QRectF(0, 0, max(size, text_width(painter, str(count)) + 4), size)
        badge.moveCenter(box(layout.covers, layout.down(row)).center())
        if count != 1:
            painter.setPen(pen(_fault_colour(count), 1.5))
            painter.setBrush(QColor(theme().upset if count else theme().paper))
            painter.drawRoundedRect(badge, size / 2, size / 2)
        colour = (theme().ink, theme().muted, theme().paper)[min(count, 2)]
        draw_text(painter, badge, str(count), colour, CENTRE)


def draw_weights(painter: QPainter, layout: MatrixLayout, coverage: Coverage) -> None:
    """Draw each weight as a bar, on a scale that holds still until one outgrows it."""
    if coverage.weights is None or not layout.weights.size:
        return
    usual, weights = 2 * coverage.problem.usual_weight, coverage.weights.tolist()
    full = usual * 2 ** max(0, math.ceil(math.log2(max(*weights, usual) / usual)))
    numbered = layout.row_pitch >= _LEGIBLE * layout.line
    digits = text_width(painter, "0" * min(5, len(short_number(full)))) + 4 if numbered else 0
    start, room = layout.weights.start + digits + 2, layout.weights.size - digits - 2
    thickness = min(layout.row_pitch * (0.7 if layout.row_pitch > 4 else 1), layout.line)
    for row, weight in enumerate(weights):
        down, changed = layout.down(row), coverage.reweighed[row]
        bar = QRectF(
            start, down.start + (down.size - thickness) / 2, room * weight / full, thickness
        )
        painter.fillRect(bar, QColor(theme().active) if changed else tint(theme().muted, 0.7))
        if numbered:
            spot = box(Span(layout.weights.start - layout.line, digits + layout.line - 1), down)
            draw_text(
                painter,
                spot,
                short_number(weight),
                theme().active if changed else theme().ink,
                RIGHT,
            )


def draw_headings(
    painter: QPainter, layout: MatrixLayout, coverage: Coverage, changes: bool
) -> None:
    """Name the spans, and say in the best's span that there is none, if that is so."""
    muted, line = theme().muted, layout.line
    names = Span(layout.names.start, layout.names.size - line / 3)
    above, weighed = Span(layout.labels.end - line - 2, line), coverage.now is not None
    two_lines = layout.titles.size + layout.labels.size > 2 * line
    for across, down, text, align, wanted in (
        (names, Span(layout.costs.start, 1.25 * line), "cost", RIGHT, layout.costs.size),
        (names, layout.best, "best", RIGHT, weighed),
        (names, layout.changes, "change", RIGHT, changes),
        (layout.covers, above, "covered", CENTRE, layout.costs.size),
        (layout.weights, Span(above.start - line, line), "penalty", CENTRE, weighed and two_lines),
        (layout.weights, above, "weight", CENTRE, weighed),
        (layout.close_up, layout.titles, "chosen and best, enlarged", LEFT, True),
    ):
        if wanted and down.size and across.size:
            draw_text(painter, box(across, down), text, muted, align)
    if coverage.now is None:
        return
    if coverage.best is None:
        proven = coverage.now.details.get("infeasible")
        text = "there is no valid choice" if proven else "no valid choice found"
        room = min(text_width(painter, text) + line / 2, layout.weights.end - layout.names.end)
        place = box(Span(layout.names.end, room), layout.best)
        painter.fillRect(place, QColor(theme().paper))
        draw_text(painter, place, text, theme().upset, CENTRE)
    else:
        across = Span(layout.covers.start, layout.weights.end - layout.covers.start + line / 3)
        draw_text(
            painter, box(across, layout.best), number(coverage.now.best_cost), theme().best, CENTRE
        )


def draw_extent(painter: QPainter, layout: MatrixLayout, group: ColumnGroup, columns: int) -> None:
    """Say above a wide matrix which of its columns are in sight."""
    first, last = group.columns[[0, -1]] + 1
    part = f"{first:,} to {last:,} of" if len(group.columns) < columns else "all"
    if layout.titles.size:
        text = f"{part} {columns:,} columns"
        draw_text(painter, box(layout.matrix, layout.titles), text, theme().muted, CENTRE)


def draw_total(painter: QPainter, layout: MatrixLayout, coverage: Coverage) -> None:
    """Write cost plus penalty, and where there is room draw them as a bar."""
    line, roomy = layout.line, bool(layout.costs.size)
    whole = Span(layout.names.start, layout.weights.end - layout.names.start)
    name = f"This choice is {'valid' if coverage.feasible else 'not valid'}"
    text = f"{name}: {total_text(coverage)}" if roomy else total_text(coverage)
    draw_text(painter, box(whole, Span(0, (1.5 if roomy else 1.3) * line)), text)
    if roomy and coverage.now is not None:
        bar = box(whole, Span(1.65 * line, 0.6 * line))
        _draw_bar(painter, bar, coverage, coverage.now.best_cost)


def _draw_bar(painter: QPainter, place: QRectF, coverage: Coverage, best: float) -> None:
    problem, colours = coverage.problem, theme()
    usual = 2 * problem.usual_weight * problem.rows
    longest = max(usual, coverage.cost + coverage.penalty, best if math.isfinite(best) else 0)
    scale = place.width() / (usual * 2 ** math.ceil(math.log2(longest / usual)))
    cost, penalty = Span(place.left(), coverage.cost * scale), coverage.penalty * scale
    down = Span(place.top(), place.height())
    painter.fillRect(place, tint(colours.rule, 0.45))
    painter.fillRect(box(cost, down), QColor(colours.agree))
    painter.fillRect(box(Span(cost.end, penalty), down), QColor(colours.upset))
    if math.isfinite(best):
        x, reach = place.left() + best * scale, 0.4 * place.height()
        painter.setPen(pen(colours.best, 3))
        painter.drawLine(QLineF(x, place.top() - reach, x, place.bottom() + reach))
