"""The base of the Ranking page's drawings."""

from PySide6.QtGui import QFont, QFontMetricsF

from lopviz.ui.charts.selection import SelectableCanvas
from lopviz.ui.ranking.model.view_model import Focus, RankingViewModel
from lopviz.ui.widgets.type_scale import TypeSize, sized

_AIRY_ROW = 2.4
"""In lines of text. Rows this far apart are those of a small example, which a class reads."""


class RankingCanvas(SelectableCanvas[Focus]):
    """A drawing of the order on show, linked to the others by the model's selection."""

    def __init__(self, model: RankingViewModel) -> None:
        super().__init__(model.selection)
        self.model = model
        model.order_changed.connect(self.update)

    def describe(self, item: Focus) -> list[str]:
        return self.model.describe(item)

    def small_font(self) -> QFont:
        """Give the font of ticks and captions."""
        return sized(self.font(), TypeSize.SMALL)

    def tightest_row(self) -> float:
        """Give the least height of a row in which a name can be read."""
        return 0.82 * QFontMetricsF(self.small_font()).height()

    def row_font(self, pitch: float, text: str = "", room: float = 0) -> QFont:
        """Give the size of type that suits rows `pitch` apart, and in which a text fits `room`."""
        lines = pitch / QFontMetricsF(self.font()).height()
        for size, needed in ((TypeSize.LEAD, _AIRY_ROW), (TypeSize.BODY, 1.05)):
            font = sized(self.font(), size)
            if lines >= needed and QFontMetricsF(font).horizontalAdvance(text) <= room:
                return font
        return self.small_font()

    def is_marked(self, item: int) -> bool:
        """Tell whether the user or the scene points at an item."""
        return item in self.model.focus or item in self.model.marks.items
