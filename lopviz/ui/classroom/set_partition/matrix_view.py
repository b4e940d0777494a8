"""The matrix, with the chosen columns, the rows' faults and weights, and every flip's change."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Signal
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPainter

from lopviz.ui.charts.legend import Key
from lopviz.ui.classroom.lab_view import LabView
from lopviz.ui.classroom.set_partition import painting
from lopviz.ui.classroom.set_partition.layout import ColumnGroup, MatrixLayout, Span, box, lay_out
from lopviz.ui.classroom.set_partition.model import SetPartitionViewModel
from lopviz.ui.classroom.set_partition.narration import column_tooltip, row_tooltip
from lopviz.ui.classroom.set_partition.painting import FINEST_PITCH, ColumnPainter, density_image
from lopviz.ui.widgets.theme import faded, theme
from lopviz.ui.widgets.type_scale import TypeSize, sized

_WIDEST_LINES = 3.0


class MatrixView(LabView[SetPartitionViewModel]):
    """The matrix of rows and columns, with the total above it and the weights beside it."""

    column_clicked = Signal(int)

    def __init__(self, model: SetPartitionViewModel) -> None:
        super().__init__(model)
        self._layout: tuple[object, MatrixLayout] | None = None
        self._density: tuple[object, QImage] | None = None

    def show_problem(self, edited: bool) -> None:
        self._layout = self._density = None
        super().show_problem(edited)

    def show_solution(self) -> None:
        self.legend.show_keys(self._keys(), self.legend.note)
        super().show_solution()

    def reveal(self, column: int) -> None:
        """Pan to a column if it is out of sight."""
        port, stretched = self.viewport(), self.stretched()
        x = stretched.left() + (column + 0.5) * stretched.width() / self.model.problem.columns
        if not port.left() <= x <= port.right():
            self.pan_by(QPointF(port.center().x() - x, 0))

    def matrix_font(self) -> QFont:
        """Give the view's font, which is the small one unless all of the problem has room."""
        line, problem = self.fontMetrics().height(), self.model.problem
        wide = self.width() >= line * (16 + 1.3 * problem.columns)
        tall = self.height() >= line * (14 + 1.3 * problem.rows)
        return sized(self.font(), TypeSize.BODY if wide and tall else TypeSize.SMALL)

    def matrix_layout(self) -> MatrixLayout:
        """Give the layout for the present size and font."""
        key = (width, height, _, workings) = (
            self.width(),
            self.height(),
            self.font(),
            self.model.workings,
        )
        if self._layout is None or self._layout[0] != key:
            metrics = QFontMetricsF(self.matrix_font())
            self._layout = key, lay_out(self.model.problem, width, height, metrics, workings)
        return self._layout[1]

    def groups(self) -> list[ColumnGroup]:
        """Give the columns in sight, and then the close-up if there is one."""
        layout, coverage = self.matrix_layout(), self.model.coverage
        groups = [ColumnGroup.in_sight(layout.matrix, self.model.problem.columns, self.stretched())]
        if layout.close_up.size and coverage is not None:
            selected = np.array(
                [] if self.selection.selected is None else [self.selection.selected], np.int64
            )
            flags = coverage.chosen if coverage.best is None else coverage.chosen | coverage.best
            columns = np.unique(np.r_[np.flatnonzero(flags), coverage.touched, selected])
            pitch = min(3 * layout.line, layout.close_up.size / max(1, len(columns)))
            groups.append(ColumnGroup(layout.close_up, columns, layout.close_up.start, pitch))
        return groups

    def viewport(self) -> QRectF:
        if self.model.problem is None:
            return super().viewport()
        return box(self.matrix_layout().matrix, self.matrix_layout().rows)

    def zoom_axes(self) -> tuple[bool, bool]:
        return True, False

    def max_zoom(self) -> float:
        if self.model.problem is None:
            return 1.0
        layout = self.matrix_layout()
        return max(
            1.0, _WIDEST_LINES * layout.line * self.model.problem.columns / layout.matrix.size
        )

    def item_at(self, point: QPointF) -> int | None:
        if self.model.coverage is None or point.y() < self.matrix_layout().labels.start:
            return None
        found = (group.column_at(point.x()) for group in self.groups())
        return next((column for column in found if column is not None), None)

    def tooltip_at(self, point: QPointF) -> list[str]:
        if self.model.coverage is None:
            return []
        if (column := self.item_at(point)) is not None:
            return column_tooltip(self.model.coverage, column, self.model.shows_changes)
        row = self.matrix_layout().row_at(point.y())
        return (
            []
            if row is None
            else row_tooltip(self.model.coverage, min(row, self.model.problem.rows - 1))
        )

    def click(self, point: QPointF) -> None:
        if (column := self.item_at(point)) is not None:
            self.column_clicked.emit(column)

    def draw(self, painter: QPainter) -> None:
        coverage = self.model.coverage
        if coverage is None:
            return
        layout, groups = self.matrix_layout(), self.groups()
        painter.setFont(sized(self.font(), bold=True) if layout.costs.size else self.matrix_font())
        painting.draw_total(painter, layout, coverage)
        painter.setFont(self.matrix_font())
        painting.draw_rows(painter, layout, coverage)
        painting.draw_covers(painter, layout, coverage)
        painting.draw_weights(painter, layout, coverage)
        changes = self.model.shows_changes and coverage.now is not None and layout.changes.size > 0
        shaded = groups[0].pitch < FINEST_PITCH
        for group in groups:
            image = self._density_of(group) if shaded and group is groups[0] else None
            painter.save()
            painter.setClipRect(box(group.span, Span(0, self.height())))
            self._draw_group(ColumnPainter(painter, layout, group, coverage), image, changes)
            painter.restore()
        painting.draw_headings(painter, layout, coverage, changes)
        painting.draw_extent(painter, layout, groups[0], self.model.problem.columns)
        note = "Some columns are out of sight." * (self.zoom > 1)
        if shaded:
            merged = max(2, round(1 / groups[0].pitch))
            blend = f", about {merged:,} to a pixel" * (groups[0].pitch < 1)
            note = f"The columns are too narrow to tell apart{blend}: zoom in."
        self.legend.show_keys(self._keys(), note)

    def _keys(self) -> list[Key]:
        coverage = self.model.coverage
        assert coverage is not None
        stepping = coverage.step is not None
        faults = stepping or not coverage.feasible
        changes = self.model.shows_changes and self.matrix_layout().changes.size > 0
        covers, step = coverage.covers, coverage.step
        helps = changes and coverage.changes is not None and bool((coverage.changes < 0).any())
        tried = step is not None and len(step.looked) > 0
        keys = (
            (True, Key("■", "muted", "column covers row")),
            (True, Key("■", "agree", "chosen column", on_show=bool(coverage.chosen.any()))),
            (faults, Key("○", "split", "row not covered", on_show=bool((covers == 0).any()))),
            (faults, Key("●", "upset", "covered too often", on_show=bool((covers > 1).any()))),
            (coverage.best is not None, Key("◆", "best", "best valid choice")),
            (stepping, Key("▯", "active", "just put in or out", on_show=len(coverage.touched) > 0)),
            (stepping and self.model.workings, Key("━", "active", "just tried", on_show=tried)),
            (changes, Key("▮", "best", "change that helps", on_show=helps)),
        )
        return [key for wanted, key in keys if wanted]

    def _draw_group(self, paint: ColumnPainter, image: QImage | None, changes: bool) -> None:
        coverage, colours = paint.coverage, theme()
        marked = np.array(list(self.selection.marked), int)
        paint.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        paint.shade(np.flatnonzero(coverage.chosen), faded(colours.agree, 0.1))
        paint.shade(marked, faded(colours.marked, 0.7))
        paint.draw_entries(image)
        if changes and coverage.changes is not None:
            paint.draw_changes(coverage.changes)
        if self.model.workings:
            paint.draw_evaluated()
        paint.outline(coverage.touched, colours.active)
        paint.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint.draw_labels()
        paint.draw_best()

    def _density_of(self, group: ColumnGroup) -> QImage:
        key = int(group.columns[0]), len(group.columns), group.span.size, theme()
        if self._density is None or self._density[0] != key:
            self._density = key, density_image(self.model.problem, group)
        return self._density[1]
