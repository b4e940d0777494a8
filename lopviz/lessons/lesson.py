"""A lesson as it was read. Every part knows its line, for messages."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lopviz.errors import InputError


@dataclass(frozen=True)
class Claim:
    """A number in the text that the run must bear out, written as in `[66](#best@end)`."""

    stated: str
    figure: str
    when: int | str | None
    """A step, "end", or None for the step that the page opens on."""
    line: int
    span: tuple[int, int]
    """Where it stands in the page's text."""


@dataclass(frozen=True)
class MarkLink:
    """Words that point at something in the views, written as in `[B→C](#mark)` or `[B](#node)`."""

    words: str
    names: str
    """The link's title if it has one, or else its words."""
    is_node: bool
    when: int | str | None
    """A step, "end", or None for the step that the page opens on."""
    line: int
    span: tuple[int, int]


@dataclass(frozen=True)
class Page:
    """Text, and the settings in force for it, the inherited ones included."""

    title: str
    text: str
    line: int
    settings: Mapping[str, Any]
    lines: Mapping[str, int]
    """The line of each setting."""
    claims: tuple[Claim, ...]
    marks: tuple[MarkLink, ...]


@dataclass(frozen=True)
class Lesson:
    """A title, an aim and pages."""

    path: Path
    title: str
    aim: str
    pages: tuple[Page, ...]


def error_at(path: Path, line: int, message: object) -> InputError:
    """Make the error about a line of a lesson."""
    return InputError(f"{path.name}, line {line}: {message}")
