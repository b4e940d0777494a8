"""The fenced block of TOML with which a page sets up the views."""

import re
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

from lopviz.lessons.lesson import error_at
from lopviz.words import listed


class _Key(NamedTuple):
    """The types that a setting takes, and an example for messages."""

    types: tuple[type, ...]
    example: str


_KEYS = {
    "example": _Key((str,), '"four-teams"'),
    "file": _Key((str,), '"league.csv"'),
    "generator": _Key((str,), '"tournament"'),
    "generate": _Key((dict,), "{ items = 12, seed = 1 }"),
    "page": _Key((str,), '"race"'),
    "problem": _Key((str,), '"tsp"'),
    "weighting": _Key((str,), '"margin"'),
    "block_size": _Key((int, float), "20"),
    "parts": _Key((int,), "4"),
    "imbalance": _Key((int, float), "0.1"),
    "objective": _Key((str,), '"load"'),
    "pins": _Key((dict,), "{ Paint = 2 }"),
    "width": _Key((int, float), "20"),
    "solver": _Key((str,), '"hill-climbing"'),
    "parameters": _Key((dict,), '{ improvement = "first" }'),
    "seed": _Key((int,), "1"),
    "start": _Key((list,), '["A", "B", "C", "D"]'),
    "options": _Key((dict,), "{ circle = true }"),
    "views": _Key((list,), '["digraph", "table"]'),
    "speed": _Key((int, float), "30"),
    "step": _Key((int, str), '12, or "end"'),
    "exercise": _Key((dict,), "{ beat = 70, evaluations = 3000, seeds = 10 }"),
    "predict": _Key((str,), '"move"'),
}
SOURCES = ("example", "file", "generator")
_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")


def read_block(path: Path, text: str, first_line: int) -> tuple[dict[str, Any], dict[str, int]]:
    """Give a block's settings, each of the right type, and the line of each."""
    try:
        settings = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        place = _PLACE.search(str(error))
        line = int(place[1]) if place and place[1] else text.count("\n")
        reason = _PLACE.sub("", str(error)).lower()
        cure = 'write one setting a line, as in solver = "annealing"'
        raise error_at(path, first_line + line - 1, f"{reason}: {cure}") from None
    lines = {key: first_line + _offset(text, key) for key in settings}
    for key, value in settings.items():
        if key not in _KEYS:
            raise error_at(path, lines[key], f"there is no setting {key!r}: use {listed(_KEYS)}")
        if type(value) not in _KEYS[key].types or not _is_sound(key, value):
            cure = f"write it as in {key} = {_KEYS[key].example}"
            raise error_at(path, lines[key], f"{key} cannot be {value!r}: {cure}")
    if len(named := [key for key in settings if key in SOURCES]) > 1:
        raise error_at(path, lines[named[1]], f"{listed(named, 'and')} both name data: keep one")
    return settings, lines


def _is_sound(key: str, value: Any) -> bool:
    if key == "step":
        return value == "end" or (isinstance(value, int) and value >= 0)
    if key == "speed":
        return bool(value > 0)
    return not isinstance(value, list) or all(isinstance(one, str) for one in value)


def _offset(text: str, key: str) -> int:
    found = re.search(rf"^[ \t\[\"']*{re.escape(key)}\b", text, re.MULTILINE)
    return text.count("\n", 0, found.start()) if found else 0
