"""Where the parts of the matrix view stand. A small view gives up its labels first."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF

from lopviz.problems.arrays import Ints
from lopviz.problems.labs.set_partition import Subsets
from lopviz.words import brief

_SAMPLE = 200
_FILL = 0.92


@dataclass(frozen=True)
class Span:
    """A stretch of one axis."""

    start: float
    size: float

    @property
    def end(self) -> float:
        """Where it ends."""
        return self.start + self.size

    def contains(self, place: float) -> bool:
        """Tell whether a place lies in it."""
        return self.start <= place < self.end


def box(across: Span, down: Span) -> QRectF:
    """Give the rectangle where two spans cross."""
    return QRectF(across.start, down.start, across.size, down.size)


@dataclass(frozen=True, eq=False)
class ColumnGroup:
    """Columns side by side, of which the outer ones may stick out of `span`."""

    span: Span
    columns: Ints
    """In rising order."""
    left: float
    pitch: float

    @classmethod
    def in_sight(cls, span: Span, columns: int, stretched: QRectF) -> Self:
        """Take those of all columns that a zoomed view has in the span."""
        pitch = stretched.width() / columns
        first = min(columns - 1, max(0, int((span.start - stretched.left()) / pitch)))
        end = min(columns, max(first + 1, math.ceil((span.end - stretched.left()) / pitch)))
        return cls(span, np.arange(first, end), stretched.left() + first * pitch, pitch)

    def places_of(self, columns: Ints) -> list[int]:
        """Give the places of those of some columns that are here."""
        places = np.searchsorted(self.columns, columns)
        inside = places < len(self.columns)
        return list(places[inside][self.columns[places[inside]] == columns[inside]].tolist())

    def across(self, place: int, least: float = 0.0) -> Span:
        """Give the span of a place, widened to `least`."""
        width = max(self.pitch, least)
        return Span(self.left + (place + 0.5) * self.pitch - width / 2, width)

    def column_at(self, x: float) -> int | None:
        """Give the column at a place."""
        place = math.floor((x - self.left) / self.pitch)
        inside = self.span.contains(x) and 0 <= place < len(self.columns)
        return int(self.columns[place]) if inside else None


@dataclass(frozen=True)
class MatrixLayout:
    """The view's spans from left to right, then from top to bottom. With no room, a size is 0."""

    line: float
    """The height of a line of text, from which all sizes follow."""
    row_pitch: float
    names: Span
    close_up: Span
    """The chosen and the best columns, large, where all together are too narrow to be read."""
    matrix: Span
    covers: Span
    weights: Span
    total: Span
    titles: Span
    labels: Span
    rows: Span
    costs: Span
    best: Span
    changes: Span

    def down(self, row: int, least: float = 0.0) -> Span:
        """Give the span of a row, widened to `least`."""
        height = max(self.row_pitch, least)
        return Span(self.rows.start + (row + 0.5) * self.row_pitch - height / 2, height)

    def row_at(self, y: float) -> int | None:
        """Give the row at a height."""
        return int((y - self.rows.start) / self.row_pitch) if self.rows.contains(y) else None


def column_label(problem: Subsets, column: int) -> str:
    """Give a column's name or its number."""
    return (problem.column_names and problem.column_names[column]) or str(column + 1)


def row_label(problem: Subsets, row: int) -> str:
    """Give a row's name or its number."""
    return (problem.row_names and problem.row_names[row]) or str(row + 1)


def _in_a_row(start: float, *sizes: float) -> list[Span]:
    return [Span(start + sum(sizes[:place]), size) for place, size in enumerate(sizes)]


def lay_out(
    problem: Subsets, width: float, height: float, metrics: QFontMetricsF, workings: bool
) -> MatrixLayout:
    """Share the room out. It does not depend on the solution, so nothing jumps during a run."""
    line, wide = metrics.height(), metrics.horizontalAdvance
    margin, roomy = line / 3, width > 30 * line and height > 22 * line
    rows = [*range(min(problem.rows, _SAMPLE)), problem.rows - 1]
    longest = max(wide(row_label(problem, row)) for row in rows)
    names = max(min(longest, width / 4) if width > 30 * line else 0, wide("change")) + margin
    covers, weights = (
        (wide("covered") + margin, max(5 * line, width / 9)) if roomy else (1.6 * line, 3.2 * line)
    )
    weights *= workings
    room = max(1.0, width - 2 * margin - names - covers - weights)
    crowded = room / problem.columns < (0.75 if roomy else 0.25) * line
    close_up = (0.42 if roomy else 0.28) * room if crowded else 0.0
    gap = 0.6 * line if crowded else 0.0
    across = _in_a_row(
        margin, names, close_up, gap, max(1.0, room - close_up - gap), covers, weights
    )
    del across[2]

    pitch = line if crowded else room / problem.columns
    columns = [*range(min(problem.columns, _SAMPLE)), problem.columns - 1]
    label = max(wide(column_label(problem, column)) for column in columns)
    cost = max(wide(short_number(problem.costs[column])) for column in columns)
    labels, costs = (
        (line if fit_side_by_side(size, pitch) else min(max(size, line) + 2, 5 * line)) + margin
        if roomy
        else 0.0
        for size in (label, cost)
    )
    total, titles = (2.9 * line, line * crowded) if roomy else (1.3 * line, 0.0)
    labels, best = labels or line, 1.2 * line if roomy else line
    room = max(1.0, height - total - titles - labels - costs - best - margin)
    # A small view shows the changes only where that leaves its rows some air.
    airy = room > (6 if roomy else max(6, 1.6 * problem.rows)) * line
    changes = 0.25 * room if airy and workings else 0.0
    row_pitch = min((room - changes) / problem.rows, 5 * line)
    tall = row_pitch * problem.rows
    changes = min(room - tall, 12 * line) if changes else 0.0
    down = _in_a_row(0.0, total, titles, labels, tall, costs, best, changes)
    return MatrixLayout(line, row_pitch, *across, *down)


def fit_side_by_side(widest: float, pitch: float) -> bool:
    """Tell whether the columns' texts can stand level, rather than be turned."""
    return widest <= _FILL * pitch


def short_number(value: float) -> str:
    """Write a cost or a weight in a few characters, exactly where that is short."""
    return f"{value:g}" if abs(value) < 100_000 and len(f"{value:g}") <= 5 else brief(value)
