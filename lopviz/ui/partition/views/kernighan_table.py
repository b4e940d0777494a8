"""Kernighan's table, under the line. Entry j stands at the gap after the first j vertices."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from lopviz.problems.arrays import Floats
from lopviz.solvers.partition.steps import (
    CountedTableStep,
    CountedTraceBackStep,
    TableStep,
    TraceBackStep,
)
from lopviz.solvers.snapshot import Step
from lopviz.ui.charts.curves import Curves
from lopviz.ui.charts.legend import Key
from lopviz.ui.partition.views.drawing import short_number
from lopviz.ui.partition.views.line_layout import LineLayout
from lopviz.ui.widgets.painted_text import draw_first_fitting
from lopviz.ui.widgets.theme import pen, theme, tint
from lopviz.words import brief, counted

_LEAST_CELL = 1.35
"""In heights of a line of text. Narrower entries are drawn as a curve."""


def draw_table(painter: QPainter, line: LineLayout, step: Step | None) -> list[Key]:
    """Draw the table as far as it is filled in, and give its keys for the legend."""
    colours, table = theme(), line.table
    filled = step if isinstance(step, TableStep | TraceBackStep) else None
    best = filled.best if filled else np.append(0, np.full(line.size, np.nan))
    cells = line.pitch >= _LEAST_CELL * line.text_height
    upper = QRectF(0, table.top() + 2, line.width, table.height() / 2 - 1)
    lower = upper.translated(0, upper.height())
    if isinstance(step, TableStep):
        window = line.span(step.first - 0.5, step.end - 0.5, table.adjusted(0, 1, 0, 1))
        painter.fillRect(window.adjusted(-1, 0, 1, 0), tint(colours.active, 0.2))
    if cells:
        traced = step.bounds if isinstance(step, TraceBackStep) else ()
        newest = (step.end,) if isinstance(step, TableStep) else ()
        _draw_cells(painter, line, upper, range(line.size + 1), best, traced, newest)
    else:
        _draw_curve(painter, line, best)
    if isinstance(step, TableStep) and cells:
        _draw_offers(painter, line, lower, step, int(step.choices[step.end]))
    if isinstance(step, TraceBackStep):
        _draw_trace(painter, line, lower, step)
    _draw_caption(painter, line, upper, "least cut")
    if cells and isinstance(step, TableStep):
        _draw_caption(painter, line, lower, "tried")
    keys = [Key("▭" if cells else "─", "ink", "least cut of the tasks to the left")]
    if isinstance(step, TraceBackStep):
        return [*keys, Key("━", "best", "the blocks, read backwards")]
    return [*keys, Key("■", "active", "where the last block can start")]


def draw_counted_table(
    painter: QPainter, line: LineLayout, step: Step | None, parts: int
) -> tuple[list[Key], str]:
    """Draw the table with a row for each number of blocks, and give its keys and its note."""
    filled = step if isinstance(step, CountedTableStep | CountedTraceBackStep) else None
    last = min(parts, max(line.table_rows, filled.row + 1 if filled else 0))
    if isinstance(step, CountedTableStep):
        last = max(line.table_rows, step.row)
    shown = range(last - line.table_rows + 1, last + 1)
    top, height = line.table.top() + 2, line.table_row
    rows = {k: QRectF(0, top + i * height, line.width, height) for i, k in enumerate(shown)}
    offers = QRectF(0, top + len(rows) * height, line.width, height)
    cells = line.pitch >= _LEAST_CELL * line.text_height
    if isinstance(step, CountedTableStep):
        for row in filter(None, (rows.get(step.row - 1), offers)):
            window = line.span(step.first - 0.5, step.first + len(step.offers) - 0.5, row)
            painter.fillRect(window.adjusted(-1, -1, 1, 0), tint(theme().active, 0.3))
        if cells:
            _draw_offers(painter, line, offers, step, step.table.entry(step.row, step.end)[1])
            _draw_caption(painter, line, offers, "tried")
    for k, row in rows.items():
        painter.fillRect(QRectF(0, row.center().y(), line.width, 1), tint(theme().rule, 0.6))
        if filled is not None:
            _draw_counted_row(painter, line, row, filled, k, cells)
        _draw_caption(painter, line, row, counted(k, "block"), str(k))
    keys = [Key("▭", "ink", "least cut of the tasks to the left")]
    if isinstance(step, CountedTraceBackStep):
        keys.append(Key("▭", "best", "the blocks, read backwards"))
    else:
        keys.append(Key("■", "active", "where the last block can start"))
    return keys, f"Rows {shown[0]} to {last} of {parts} are shown." * (len(shown) < parts)


def _draw_counted_row(
    painter: QPainter,
    line: LineLayout,
    row: QRectF,
    step: CountedTableStep | CountedTraceBackStep,
    k: int,
    cells: bool,
) -> None:
    ends, cuts = step.table.ends(k), step.table.cuts(k)
    traced: tuple[int, ...] = ()
    newest: tuple[int, ...] = ()
    if isinstance(step, CountedTableStep):
        newest = (step.end,) * (k == step.row)
    elif k >= step.row - 1:
        traced = (step.bounds[k - step.row + 1],)
    if cells:
        _draw_cells(painter, line, row, ends, cuts, traced, newest)
        return
    inner, done = row.adjusted(0, 2, 0, -2), int((~np.isnan(cuts)).sum())
    for count, share in ((len(ends), 0.2), (done, 0.6)):
        band = line.span(ends.start, ends.start + count, inner)
        painter.fillRect(band.adjusted(-1, 0, 1, 0) if count else band, tint(theme().muted, share))
    for entry in traced:
        painter.fillRect(
            QRectF(line.x(entry) - 2, row.top(), 4, row.height()), QColor(theme().best)
        )


def _draw_caption(painter: QPainter, line: LineLayout, row: QRectF, *texts: str) -> None:
    box = QRectF(0, row.top(), line.margin - 0.75 * line.text_height, row.height())
    painter.fillRect(box, QColor(theme().paper))
    font = painter.font()
    painter.setFont(line.caption_font)
    draw_first_fitting(painter, box.adjusted(0, 0, 2, 0), *texts, colour=theme().muted)
    painter.setFont(font)


def _cell(line: LineLayout, row: QRectF, entry: int) -> QRectF:
    width = min(line.pitch - 2, 3 * line.text_height)
    box = QRectF(line.x(entry) - width / 2, row.top(), width, row.height() - 1)
    if entry == 0:
        box.setLeft(max(box.left(), line.x(0) - 0.7 * line.text_height))
    if entry == line.size:
        box.setRight(min(box.right(), line.x(entry) + line.text_height))
    return box


def _draw_cells(
    painter: QPainter,
    line: LineLayout,
    row: QRectF,
    entries: range,
    cuts: Floats,
    traced: tuple[int, ...],
    newest: tuple[int, ...],
) -> None:
    colours, seen = theme(), line.visible
    for entry in range(max(entries.start, seen.start), min(entries.stop, seen.stop + 1)):
        box, cut = _cell(line, row, entry), cuts[entry - entries.start]
        empty = bool(np.isnan(cut))
        outline = pen(colours.rule if empty else colours.muted)
        if entry in newest:
            outline = pen(colours.active, 2.5)
        painter.setPen(pen(colours.best, 2.5) if entry in traced else outline)
        painter.setBrush(QColor(colours.paper))
        painter.drawRect(box)
        if not empty:
            draw_first_fitting(painter, box, short_number(cut), brief(cut), "…")


def _draw_curve(painter: QPainter, line: LineLayout, best: Floats) -> None:
    entries = np.unique(np.linspace(line.visible.start, line.visible.stop, 1200).astype(np.int64))
    entries = entries[~np.isnan(best[entries])]
    if len(entries) > 1:
        shares = best[entries] / (best[entries].max() or 1)
        heights = line.table.bottom() - shares * (line.table.height() - 4)
        Curves(np.stack([line.x(entries), heights], 1)[None]).stroke(painter, QColor(theme().ink))


def _draw_offers(
    painter: QPainter,
    line: LineLayout,
    row: QRectF,
    step: TableStep | CountedTableStep,
    choice: int,
) -> None:
    colours, stop = theme(), step.first + len(step.offers)
    for entry in range(max(step.first, line.visible.start), min(stop, line.visible.stop + 1)):
        box, offer = _cell(line, row, entry), step.offers[entry - step.first]
        chosen = entry == choice
        if chosen:
            painter.fillRect(box, QColor(colours.active))
        draw_first_fitting(
            painter, box, short_number(offer), brief(offer), colour=colours.paper if chosen else ""
        )


def _draw_trace(painter: QPainter, line: LineLayout, row: QRectF, step: TraceBackStep) -> None:
    hops = np.clip(line.x(np.array([*pairwise(step.bounds)])), -50, line.width + 50)
    hops = hops[hops[:, 1] - hops[:, 0] >= 2]
    top, low = (np.full(len(hops), y) for y in (row.top(), row.top() + 1.2 * row.height()))
    inward = (hops[:, 1] - hops[:, 0]) * 0.1
    start, end = np.stack([hops[:, 1], top], 1), np.stack([hops[:, 0], top], 1)
    out, into = np.stack([hops[:, 1] - inward, low], 1), np.stack([hops[:, 0] + inward, low], 1)
    curves, paint = Curves.bezier(start, out, into, end, 19), QColor(theme().best)
    curves.stroke(painter, paint, 2.4)
    curves.draw_arrowheads(painter, paint, 9)
