"""The key under a view: what its colours mean, and what it leaves out."""

from collections.abc import Collection, Iterable, Sequence
from html import escape
from typing import NamedTuple

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import QLabel

from lopviz.ui.widgets.panes import Pane
from lopviz.ui.widgets.theme import theme
from lopviz.ui.widgets.type_scale import TypeSize, sized

_UNBROKEN_LETTERS = 20
"""A meaning up to this long stays on one line. A longer one might not fit a narrow pane."""


class Key(NamedTuple):
    """One entry of a legend."""

    symbol: str
    colour: str
    """The name of a colour of the theme, such as "upset"."""
    meaning: str


class Legend(QLabel):
    """A label of keys that wrap onto further lines, followed by a note.

    A view gives it only the keys of what it draws at that moment.
    """

    changed = Signal()

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.setFont(sized(self.font(), TypeSize.SMALL))
        self.setContentsMargins(6, 0, 6, 3)
        self.keys: tuple[Key, ...] = ()
        self.note = ""
        self._kept: Collection[str] | None = None

    def show_keys(self, keys: Sequence[Key], note: str = "") -> None:
        """Show keys and a note, both as plain text."""
        if (tuple(keys), note) != (self.keys, self.note):
            self.keys, self.note = tuple(keys), note
            self._write()
            self.changed.emit()

    def narrow_to(self, kept: Collection[str] | None) -> None:
        """Write only the keys of some colours, and the note if "note" is named. None is all."""
        if kept != self._kept:
            self._kept = kept
            self._write()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._write()
        super().changeEvent(event)

    def _write(self) -> None:
        colours, kept = theme(), self._kept
        parts = [
            f"<span style='color:{getattr(colours, key.colour)}'>{key.symbol}</span>&nbsp;"
            + escape(key.meaning).replace(" ", "&nbsp;" if _is_short(key) else " ")
            for key in self.keys
            if kept is None or key.colour in kept
        ]
        if self.note and (kept is None or "note" in kept):
            parts.append(f"<span style='color:{colours.muted}'>{escape(self.note)}</span>")
        self.setText("&nbsp;&nbsp; ".join(parts))


def narrow_legends(panes: Iterable[Pane], option: object = None) -> None:
    """Apply a scene's option, which lists for some panes the keys that their legends keep."""
    wanted = option if isinstance(option, dict) else {}
    for pane in panes:
        kept = wanted.get(pane.key)
        for legend in pane.findChildren(Legend):
            legend.narrow_to(kept if isinstance(kept, list) else None)


def _is_short(key: Key) -> bool:
    return len(key.meaning) <= _UNBROKEN_LETTERS
