"""Fitting names into the room that a view has for them."""

from collections.abc import Sequence
from functools import lru_cache
from heapq import nlargest

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetricsF

_ENOUGH = 12
_MAX_LETTERS = 60
_LEAST_STEM = 4


def longest_names(names: Sequence[str]) -> list[str]:
    """Give the few names among which the widest is likely to be."""
    longest = nlargest(_ENOUGH, names, key=lambda name: len(name.encode(errors="replace")))
    return [name[:_MAX_LETTERS] for name in longest]


def fitted(name: str, font: QFont, width: float) -> str:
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
