"""The bar across the top of every page: the result, what it means, and the main button."""

import re

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QAction, QColor, QFont, QFontMetricsF, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QAbstractButton, QHBoxLayout, QSizePolicy, QWidget

from lopviz.ui.widgets.actions import check_box
from lopviz.ui.widgets.hints import without_hints
from lopviz.ui.widgets.painted_text import CENTRE, draw_text, elided_to_lines
from lopviz.ui.widgets.text import wrapping_tooltip
from lopviz.ui.widgets.theme import theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized

_LINES = 3.4
"""The height of the bar's text, in lines. That is room for four small ones."""
_WIDEST_TOTAL = 0.4
_SENTENCE_SIZES = (
    (TypeSize.LEAD, TypeSize.BODY),
    (TypeSize.BODY, TypeSize.SMALL),
    (TypeSize.SMALL, TypeSize.SMALL),
)
_SENTENCE_END = re.compile(r"(?<=[.?]) ")
_WRAPPED = Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap


class Headline(QWidget):
    """The result in large type, beside a verdict on it and a sentence that explains it."""

    def __init__(self) -> None:
        super().__init__()
        self.total = self.verdict = self.detail = ""
        self._hinting = True
        self.setAccessibleName("Result")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def set_lines(self, total: str, verdict: str, detail: str = "") -> None:
        """Show the three texts. The tooltip has them whole."""
        if (total, verdict, detail) != (self.total, self.verdict, self.detail):
            self.total, self.verdict, self.detail = total, verdict, detail
            self.setAccessibleDescription(whole := f"{total}. {verdict} {detail}".strip())
            self.setToolTip(wrapping_tooltip(whole))
            self.update()

    def show_hints(self, shown: bool) -> None:
        """Write the sentences that say what to press, or leave that to a lesson's text."""
        self._hinting = shown
        self.update()

    def sentences(self) -> tuple[str, str]:
        """Give the verdict and the detail as they are written."""
        if self._hinting:
            return self.verdict, self.detail
        return without_hints(self.verdict), without_hints(self.detail)

    def sizeHint(self) -> QSize:
        return QSize(0, round(self.fontMetrics().height() * _LINES))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            draw_headline(painter, QRectF(self.rect()), self.total, *self.sentences())


def draw_headline(painter: QPainter, box: QRectF, total: str, verdict: str, detail: str) -> None:
    """Write a result with its sentences beside it. The painter's font is the base of the scale."""
    base = painter.font()
    for size in (TypeSize.HEADLINE, TypeSize.LEAD):
        large = sized(base, size, bold=True)
        # Figures are as wide as each other, so the sentences stand still while a cost changes.
        if (width := QFontMetricsF(large).horizontalAdvance(total)) <= _WIDEST_TOTAL * box.width():
            break
    width = min(width, box.width() / 2)
    painter.setFont(large)
    draw_text(painter, box.adjusted(0, 0, width - box.width(), 0), total, theme().upset)
    beside = box.adjusted(width + QFontMetricsF(base).height() * bool(total), 0, 0, 0)
    _draw_sentences(painter, beside, base, (verdict, detail))
    painter.setFont(base)


def _draw_sentences(painter: QPainter, box: QRectF, base: QFont, texts: tuple[str, str]) -> None:
    """Write the verdict above the detail: smaller where need be, and then with fewer sentences."""
    for sizes in _SENTENCE_SIZES:
        fonts = [sized(base, size) for size in sizes]
        heights = [_height(font, text, box) for font, text in zip(fonts, texts, strict=True)]
        if sum(heights) <= box.height():
            break
    else:
        if len(sentences := _SENTENCE_END.split(texts[1])) > 1:
            _draw_sentences(painter, box, base, (texts[0], " ".join(sentences[:-1])))
            return
    top = box.top() + max(0.0, (box.height() - sum(heights)) / 2)
    colours = theme().ink, theme().muted
    for text, font, height, colour in zip(texts, fonts, heights, colours, strict=True):
        metrics = QFontMetricsF(font)
        lines = (box.bottom() - top + 1) // metrics.lineSpacing()
        if height > lines * metrics.lineSpacing() + 1:
            height = lines * metrics.lineSpacing()
            text = elided_to_lines(metrics, text, lines, box.width())
        painter.setFont(font)
        painter.setPen(QColor(colour))
        painter.drawText(QRectF(box.left(), top, box.width(), height), _WRAPPED, text)
        top += height


def _height(font: QFont, text: str, box: QRectF) -> float:
    return QFontMetricsF(font).boundingRect(box, _WRAPPED, text).height() if text else 0.0


class MainButton(QAbstractButton):
    """The one filled button of a page. It follows the words and the state of an action."""

    def __init__(self, trigger: QAction) -> None:
        super().__init__()
        self._trigger = trigger
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.clicked.connect(trigger.trigger)
        trigger.changed.connect(self._follow)
        self._follow()

    def sizeHint(self) -> QSize:
        metrics = QFontMetricsF(self._font())
        width = metrics.horizontalAdvance(self.text()) + 2 * metrics.height()
        return QSize(round(max(width, 7 * metrics.height())), round(2 * metrics.height()))

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, box = theme(), QRectF(self.rect()).adjusted(1, 1, -1, -1)
        share = 0.7 if self.isDown() else 0.88 if self.underMouse() else 1.0
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours.ink) if self.hasFocus() else Qt.PenStyle.NoPen)
            painter.setBrush(tint(colours.agree, share if self.isEnabled() else 0.35))
            painter.drawRoundedRect(box, 5, 5)
            painter.setFont(self._font())
            draw_text(painter, box, self.text(), colours.paper, CENTRE)

    def _font(self) -> QFont:
        return sized(self.font(), TypeSize.LEAD, bold=True)

    def _follow(self) -> None:
        self.setText(self._trigger.iconText())
        self.setToolTip(self._trigger.toolTip())
        self.setEnabled(self._trigger.isEnabled())


class AnswerBar(QWidget):
    """A page's headline, with a switch and the main button at the end."""

    def __init__(self, headline: Headline, switch: QAction, main: QAction) -> None:
        super().__init__(autoFillBackground=True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.switch, self.button = check_box(switch), MainButton(main)
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 2, 10, 2)
        row.setSpacing(12)
        row.addWidget(headline, 1)
        row.addWidget(self.switch)
        row.addWidget(self.button)
