"""Drawing plain text with a painter, and fitting it into the room that a view has."""

from collections.abc import Sequence
from functools import lru_cache
from heapq import nlargest

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from lopviz.ui.widgets.hints import as_shown
from lopviz.ui.widgets.theme import theme
from lopviz.ui.widgets.type_scale import TypeSize, sized

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
ONE_LINE = Qt.TextFlag.TextSingleLine | Qt.TextFlag.TextDontClip
"""With this, text stays on one line even if it holds a line break, and may stick out of its box."""


def text_width(painter: QPainter, text: str) -> float:
    """Measure text in the painter's font."""
    return QFontMetricsF(painter.font()).horizontalAdvance(text)


def draw_text(
    painter: QPainter, box: QRectF, text: str, colour: str = "", align: Qt.AlignmentFlag = LEFT
) -> None:
    """Write one line, by default in ink. It is cut short where the box is too narrow."""
    metrics = QFontMetricsF(painter.font())
    cut = metrics.elidedText(text, Qt.TextElideMode.ElideRight, box.width() + 1)
    painter.setPen(QColor(colour or theme().ink))
    painter.drawText(box, align | ONE_LINE, cut)


def draw_text_upwards(
    painter: QPainter, box: QRectF, text: str, colour: str = "", align: Qt.AlignmentFlag = LEFT
) -> None:
    """Write one line from the bottom of a box to its top."""
    painter.save()
    painter.translate(box.bottomLeft())
    painter.rotate(-90)
    draw_text(painter, QRectF(0, 0, box.height(), box.width()), text, colour, align)
    painter.restore()


def draw_first_fitting(painter: QPainter, box: QRectF, *choices: str, colour: str = "") -> None:
    """Write the first of some texts that fits, if any does, in the middle of a box."""
    for text in choices:
        if text_width(painter, text) <= box.width() - 2:
            painter.setPen(QColor(colour or theme().ink))
            painter.drawText(box, CENTRE | ONE_LINE, text)
            return


def elided_to_lines(metrics: QFontMetricsF, text: str, lines: float, width: float) -> str:
    """Cut a text short for some lines, less the tenth of each that wrapping leaves empty."""
    return metrics.elidedText(text, Qt.TextElideMode.ElideRight, 0.9 * lines * width)


def draw_sentence(painter: QPainter, box: QRectF, text: str) -> None:
    """Write a sentence for an audience, a step or two smaller if only then it fits its box."""
    base, flags = painter.font(), LEFT | Qt.TextFlag.TextWordWrap
    for size in (TypeSize.LEAD, TypeSize.BODY, TypeSize.SMALL):
        metrics = QFontMetricsF(font := sized(base, size))
        if metrics.boundingRect(box, flags, text).height() <= box.height():
            break
    else:
        lines = max(1, int(box.height() / metrics.lineSpacing()))
        text = elided_to_lines(metrics, text, lines, box.width())
    painter.setFont(font)
    painter.setPen(QColor(theme().ink))
    painter.drawText(box, flags, text)
    painter.setFont(base)


def draw_notice(painter: QPainter, box: QRectF, text: str) -> None:
    """Say, in the middle of a view, why it is empty."""
    painter.setPen(QColor(theme().muted))
    painter.drawText(box.adjusted(12, 0, -12, 0), CENTRE | Qt.TextFlag.TextWordWrap, as_shown(text))


_ENOUGH = 12
_MAX_LETTERS = 60
_LEAST_STEM = 4


def longest_names(names: Sequence[str]) -> list[str]:
    """Give the few names among which the widest is likely to be."""
    longest = nlargest(_ENOUGH, names, key=lambda name: len(name.encode(errors="replace")))
    return [name[:_MAX_LETTERS] for name in longest]


def abbreviate(name: str, font: QFont, width: float) -> str:
    """Shorten a name to a width: "Manch. United" where that is enough, else "Manc. U…"."""
    return _fitted(name, font.toString(), int(width))


@lru_cache(maxsize=8192)
def _fitted(name: str, font_text: str, width: int) -> str:
    font = QFont()
    font.fromString(font_text)
    metrics = QFontMetricsF(font)
    text, words = name, name.split()
    stems = list(words)
    while metrics.horizontalAdvance(text) > width and len(words) > 1 and len(name) <= _MAX_LETTERS:
        index = max(range(len(stems)), key=lambda one: len(stems[one]) * stems[one].isalpha())
        if len(stems[index]) <= _LEAST_STEM or not stems[index].isalpha():
            break
        stems[index] = stems[index][:-1]
        text = " ".join(
            word if len(stem) + 1 >= len(word) else stem + "."
            for stem, word in zip(stems, words, strict=True)
        )
    text = name if metrics.horizontalAdvance(text) > width and len(words) > 2 else text
    keep_end = name[-1:].isdigit() or width > 9 * metrics.height()  # As in "Team 17".
    return metrics.elidedText(
        text, Qt.TextElideMode.ElideMiddle if keep_end else Qt.TextElideMode.ElideRight, width + 1
    )
