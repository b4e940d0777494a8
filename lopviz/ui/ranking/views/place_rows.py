"""The base of charts that have a row for each place."""

import math

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFont, QFontMetricsF, QResizeEvent

from lopviz.ui.ranking.model.view_model import RankingViewModel
from lopviz.ui.ranking.views.canvas import RankingCanvas
from lopviz.ui.widgets.painted_text import longest_names
from lopviz.ui.widgets.type_scale import TypeSize, sized

_TIGHTEST_ROW = 0.8
"""In lines of text. Names in tighter rows could not be read."""


class PlaceRows(RankingCanvas):
    """A canvas that shows as many of the top places as have readable names.

    A drag brings the others into view, and the wheel zooms out to all of them.
    """

    def __init__(self, model: RankingViewModel) -> None:
        super().__init__(model)
        self._longest: list[str] = []
        self._zoomed_by_user = False
        model.problem_changed.connect(self._on_problem_changed)
        model.selection.picked.connect(self._reveal_selection)

    def update_legend(self) -> None:
        """Write the legend, which tells the places in view."""
        raise NotImplementedError

    def zoom_axes(self) -> tuple[bool, bool]:
        return False, True

    def max_zoom(self) -> float:
        return max(self._readable_zoom(), self.model.problem.size / 8)

    def reset_zoom(self) -> None:
        super().reset_zoom()
        self.zoom, self._zoomed_by_user = self._readable_zoom(), False
        self.update_legend()

    def zoom_by(self, factor: float, anchor: QPointF | None = None) -> None:
        self._zoomed_by_user = True
        super().zoom_by(factor, anchor)

    def pan_by(self, shift: QPointF) -> None:
        super().pan_by(shift)
        self.update_legend()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if not self._zoomed_by_user:
            self.zoom = self._readable_zoom()
        self.pan_by(QPointF())

    def pitch(self) -> float:
        """Give the height of a row."""
        return max(self.stretched().height(), 1) / max(self.model.problem.size, 1)

    def row_box(self, position: int, left: float, right: float) -> QRectF:
        """Give a part of a row."""
        top = self.stretched().top() + position * self.pitch()
        return QRectF(left, top, right - left, self.pitch())

    def position_at(self, point: QPointF) -> int | None:
        """Find the row at a point."""
        port, position = self.viewport(), (point.y() - self.stretched().top()) // self.pitch()
        inside = port.top() <= point.y() < port.bottom() and position < self.model.problem.size
        return int(position) if inside else None

    def visible_positions(self) -> range:
        """List the rows of which at least half is in view."""
        port, top, pitch = self.viewport(), self.stretched().top(), self.pitch()
        first, stop = (round((edge - top) / pitch) for edge in (port.top(), port.bottom()))
        return range(max(first, 0), min(stop, self.model.problem.size))

    def named_positions(self) -> range:
        """List the rows in view that have room for a name."""
        lines = self.fontMetrics().height() / self.pitch()
        stride = 1 if lines * _TIGHTEST_ROW <= 1.001 else math.ceil(1.1 * lines)
        return self.visible_positions()[stride // 2 :: stride]

    def name_font(self, *, bold: bool = False) -> QFont:
        """Give the font in which names fit their rows."""
        roomy = self.pitch() >= 0.98 * self.fontMetrics().height()
        return sized(self.font(), TypeSize.BODY if roomy else TypeSize.SMALL, bold=bold)

    def name_room(self, share: float) -> float:
        """Give the width of the widest name in bold, up to a share of the view."""
        font = self.name_font(bold=True)
        widest = max(map(QFontMetricsF(font).horizontalAdvance, self._longest), default=0)
        return min(widest + 8, share * self.width())

    def places_in_view(self) -> str:
        """Say which places are shown, or nothing if all are."""
        seen, size = self.visible_positions(), self.model.problem.size
        part = f"places {seen.start + 1:,}–{seen.stop:,} of {size:,}, drag for more"
        return part if len(seen) < size else ""

    def _readable_zoom(self) -> float:
        line, height = self.fontMetrics().height(), max(self.viewport().height(), 1)
        needed = self.model.problem.size * line / height
        return 1.0 if needed * _TIGHTEST_ROW <= 1 else needed

    def _on_problem_changed(self) -> None:
        self._longest = longest_names(self.model.problem.names)
        self.reset_zoom()

    def _reveal_selection(self) -> None:
        for item in self.model.selected[:1]:
            if (position := int(self.model.positions[item])) not in self.visible_positions():
                middle = self.row_box(position, 0, 0).center().y()
                self.pan_by(QPointF(0, self.viewport().center().y() - middle))
