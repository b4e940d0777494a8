"""The key under a view: what its colours mean, and what it leaves out."""

import math
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from lopviz.ui.widgets.hints import as_shown
from lopviz.ui.widgets.painted_text import draw_text
from lopviz.ui.widgets.panes import Pane
from lopviz.ui.widgets.theme import theme, tint
from lopviz.ui.widgets.type_scale import TypeSize, sized

_SIDE, _FOOT = 6, 3
_SWATCH = 1.3
"""The width of a swatch, in lines."""


class Fill(NamedTuple):
    """A share of one of the theme's colours, which a view and its legend both paint with."""

    colour: str
    share: float

    def paint(self) -> QColor:
        """Mix it for the present theme."""
        return tint(getattr(theme(), self.colour), self.share)


class Key(NamedTuple):
    """One entry of a legend."""

    symbol: str
    colour: str
    """The name of a colour of the theme, such as "upset"."""
    meaning: str
    fill: Fill | None = None
    """With this, a swatch stands for the symbol. That of "▨" is hatched in the key's colour."""
    on_show: bool = True
    """A key that is not is left out, but keeps its room, so that the view does not jump."""


class _Run(NamedTuple):
    """A piece of text in one colour, and where it stands."""

    line: int
    x: float
    text: str
    colour: str
    fill: Fill | None = None


class Legend(QWidget):
    """Keys followed by a note, on as many lines as they need.

    An entry is broken only if it is longer than a line. A view gives only the keys of what it
    draws at that moment.
    """

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setFont(sized(self.font(), TypeSize.SMALL))
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.keys: tuple[Key, ...] = ()
        self.note = ""
        self._kept: Collection[str] | None = None

    def show_keys(self, keys: Sequence[Key], note: str = "") -> None:
        """Show keys and a note, both as plain text."""
        if (tuple(keys), note) != (self.keys, self.note):
            self.keys, self.note = tuple(keys), note
            self._rewrite()
            self.changed.emit()

    def narrow_to(self, kept: Collection[str] | None) -> None:
        """Write only the keys of some colours, and the note if "note" is named. None is all."""
        if kept != self._kept:
            self._kept = kept
            self._rewrite()

    def text(self) -> str:
        """Give all that is written."""
        return " ".join(run.text for run in self.runs(math.inf))

    def runs(self, width: float, *, every_key: bool = False) -> list[_Run]:
        """Lay the entries out for a width: those on show, or all that keep their room."""
        metrics, kept = QFontMetricsF(self.font()), self._kept
        measure, room = metrics.horizontalAdvance, width - 2 * _SIDE
        keys = (key for key in self.keys if key.on_show or every_key)
        entries = [(key, "ink") for key in keys if kept is None or key.colour in kept]
        note = as_shown(self.note)
        if note and (kept is None or "note" in kept):
            entries.append((Key("", "muted", note), "muted"))
        runs, line, x = [], 0, 0.0
        for (symbol, colour, words, fill, _), words_colour in entries:
            sign = _SWATCH * metrics.height() if fill else measure(symbol)
            indent = sign + measure(" ") if symbol else 0
            if x and x + indent + measure(words) > room:
                line, x = line + 1, 0.0
            runs += [_Run(line, x, symbol, colour, fill)] * bool(symbol)
            for index, text in enumerate(_wrapped(words, metrics, room - indent)):
                line += index > 0
                runs.append(_Run(line, x + indent, text, words_colour))
            x += indent + measure(runs[-1].text) + 0.8 * metrics.height()
        return runs

    def heightForWidth(self, width: int) -> int:
        lines = 1 + max((run.line for run in self.runs(width, every_key=True)), default=0)
        return lines * self.fontMetrics().height() + _FOOT

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + _FOOT)

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        height, right = self.fontMetrics().height(), self.width() - _SIDE
        with QPainter(self) as painter:
            for line, x, text, colour, fill in self.runs(self.width()):
                box = QRectF(_SIDE + x, line * height, right - x, height)
                if fill is None:
                    draw_text(painter, box, text, getattr(theme(), colour))
                    continue
                swatch = QRectF(box.left(), box.top() + 1, _SWATCH * height, height - 2)
                painter.fillRect(swatch, fill.paint())
                if text == "▨":
                    painter.fillRect(swatch, hatching(colour))

    def _rewrite(self) -> None:
        self.setAccessibleName(self.text())
        self.updateGeometry()
        self.update()


def hatching(colour: str) -> QBrush:
    """Make the brush that "▨" stands for, from the name of a colour of the theme."""
    return QBrush(QColor(getattr(theme(), colour)), Qt.BrushStyle.BDiagPattern)


def narrow_legends(panes: Iterable[Pane], option: object = None) -> None:
    """Apply a scene's option, which lists for some panes the keys that their legends keep."""
    wanted = option if isinstance(option, dict) else {}
    for pane in panes:
        kept = wanted.get(pane.key)
        for legend in pane.findChildren(Legend):
            legend.narrow_to(kept if isinstance(kept, list) else None)


def _wrapped(text: str, metrics: QFontMetricsF, room: float) -> list[str]:
    if metrics.horizontalAdvance(text) <= room:
        return [text]
    first, *words = text.split(" ")
    lines = [first]
    for word in words:
        if metrics.horizontalAdvance(f"{lines[-1]} {word}") <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
