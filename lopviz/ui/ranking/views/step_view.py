"""The pane that explains: two of a chart, a text and the pseudo-code, side by side."""

from PySide6.QtCore import QEvent, Qt, QUrl, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QTextBrowser, QWidget

from lopviz.ui.charts.legend import Legend
from lopviz.ui.ranking.views.delta_chart import DeltaChart
from lopviz.ui.ranking.views.series_chart import SeriesChart
from lopviz.ui.widgets.layouts import column_of
from lopviz.ui.widgets.pseudocode import Pseudocode
from lopviz.ui.widgets.theme import theme

_PICTURE, _WORDS, _SOURCE = 3, 4, 7
"""The shares of the width."""
_TALL = 0.8
"""Of the width: a pane that is higher than this is tall."""


class HtmlText(QTextBrowser):
    """A few lines of HTML, in which the caller has escaped every name. Links name upsets."""

    def __init__(self, name: str) -> None:
        self._html = ""
        super().__init__(openLinks=False)
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._colour()

    def write(self, html: str) -> None:
        """Show new text, and keep the scroll position of the same text."""
        if html != self._html:
            self._html = html
            self.setHtml(html)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._colour()

    def _colour(self) -> None:
        links = f"a {{color: {theme().upset}; text-decoration: none}}"
        self.document().setDefaultStyleSheet(links)
        self.setHtml(self._html)


class StepView(QWidget):
    """The content of the explaining pane. `present` chooses what stands on each side."""

    retitled = Signal(str)
    pair_chosen = Signal(int, int)
    """The winner and the loser of an upset whose link was clicked."""

    def __init__(self) -> None:
        super().__init__()
        self.chart, self.series, self.code = DeltaChart(), SeriesChart(), Pseudocode()
        self.left_text, self.right_text = HtmlText("Explanation"), HtmlText("Further explanation")
        self.legend = Legend()
        self.chart.setAccessibleName("Change in cost at each place")
        self.left_text.anchorClicked.connect(self._follow_link)
        charted = column_of(self.chart, self.chart.legend, growing=self.chart)
        self._frames: dict[QWidget, QWidget] = {
            self.left_text: self.left_text,
            self.chart: charted,
            self.series: self.series,
            self.right_text: self.right_text,
            self.code: self.code,
        }
        """Each part in reading order, with the widget that holds it."""
        self._row = row = QHBoxLayout(self)
        row.setContentsMargins(2, 0, 4, 0)
        row.setSpacing(0)
        for part, frame in self._frames.items():
            frame.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            row.addWidget(frame, _PICTURE if part in (self.chart, self.series) else _WORDS)
        self.setMinimumSize(200, 60)
        self.present("", self.left_text, self.chart)

    def present(self, title: str, *parts: QWidget, hint: str = "") -> None:
        """Show some of the parts above a hint, and put the others away."""
        self.legend.show_keys([], hint)
        self.legend.setVisible(bool(hint))
        for part, frame in self._frames.items():
            frame.setVisible(part in parts)
        self._row.setStretchFactor(self.code, _SOURCE if self.code.is_source else _WORDS)
        self.retitled.emit(title)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a tall pane the parts stand one above the other, and each has the whole width."""
        directions = QHBoxLayout.Direction
        is_tall = self.height() > self.width() * _TALL
        self._row.setDirection(directions.TopToBottom if is_tall else directions.LeftToRight)

    def _follow_link(self, link: QUrl) -> None:
        self.pair_chosen.emit(*map(int, link.fragment().split(",")))
