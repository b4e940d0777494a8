"""From a Markdown file to a lesson: `#` is its title, and each `##` begins a page."""

import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token

from lopviz.formats.core.source import load_bytes
from lopviz.formats.core.text import decode
from lopviz.lessons.lesson import Claim, Lesson, MarkLink, Page, error_at
from lopviz.lessons.settings_block import SOURCES, read_block

_CLAIM = re.compile(r"\[([^\[\]]*)\]\(#(?!(?:mark|node)[@)])([^()\s@]*)(@[^()\s]*)?\)")
_MARK = re.compile(r'\[([^\[\]]*)\]\(#(mark|node)(@[^()\s]*)?(?:\s+"([^"]*)")?\)')
_FOR_ONE_PAGE = ("step", "predict", "exercise")


def read_lesson(path: Path) -> Lesson:
    """Read a lesson. Whether its data and solvers exist is for `build_scene` to find."""
    text = decode(load_bytes(path), path.name).text
    lines, tokens = text.split("\n"), MarkdownIt("commonmark", {"html": False}).parse(text)
    titles = _headings(tokens, "h1")
    headings = _headings(tokens, "h2")
    if not titles:
        raise error_at(
            path, 1, "there is no title: begin the lesson with a line such as # My lesson"
        )
    if not headings:
        raise error_at(path, titles[0][0] + 1, "there is no page: begin each with ## and its title")
    fences = [one for one in tokens if one.type == "fence"]
    blocks = [one for one in fences if one.info.strip().lower() == "lopviz"]
    if blocks and _lines_of(blocks[0]).start < headings[0][0]:
        raise error_at(
            path, _lines_of(blocks[0]).start + 1, "these settings are on no page: put ## above"
        )
    pages: list[Page] = []
    for (first, body, title), (last, _, _) in pairwise([*headings, (len(lines), 0, "")]):
        own = [block for block in blocks if first < _lines_of(block).start < last]
        settings, places = _settings(path, own, lines, pages[-1] if pages else None)
        for block in own:
            for index in _lines_of(block):
                lines[index] = ""
        words = "\n".join(lines[body:last])
        pages.append(
            Page(title, words, first + 1, settings, places, *_links(path, words, body + 1))
        )
    aim = " ".join(" ".join(lines[titles[0][1] : headings[0][0]]).split())
    return Lesson(path, titles[0][2], aim, tuple(pages))


def _lines_of(token: Token) -> range:
    return range(*(token.map or (0, 0)))


def _headings(tokens: Sequence[Token], tag: str) -> list[tuple[int, int, str]]:
    """Give each heading's first line, the line after it, and its words."""
    return [
        (_lines_of(token).start, _lines_of(token).stop, words.content)
        for token, words in pairwise(tokens)
        if token.type == "heading_open" and token.tag == tag and token.level == 0
    ]


def _settings(
    path: Path, blocks: Sequence[Token], lines: Sequence[str], before: Page | None
) -> tuple[dict[str, Any], dict[str, int]]:
    """A page that names no data goes on with the settings of the page before."""
    if len(blocks) > 1:
        line = _lines_of(blocks[1]).start + 1
        raise error_at(
            path, line, "this page has two blocks of settings: join them, or put ## above"
        )
    own: dict[str, Any] = {}
    places: dict[str, int] = {}
    for block in blocks:
        span = _lines_of(block)
        if len(span) < 2 or lines[span[-1]].strip(" >\t").strip(block.markup[0]):
            raise error_at(
                path, span.start + 1, f"these settings never end: put {block.markup} below"
            )
        own, places = read_block(path, block.content, span.start + 2)
    if before is None or any(key in own for key in SOURCES):
        if own and not any(key in own for key in SOURCES):
            cure = 'add one of example, file or generator, as in example = "four-teams"'
            raise error_at(path, min(places.values()), f"these settings name no data: {cure}")
        return own, places
    dropped = (_FOR_ONE_PAGE if own else ("predict",)) + (("parameters",) * ("solver" in own))
    kept = {key: value for key, value in before.settings.items() if key not in dropped}
    if own and not kept:
        return _settings(path, blocks, lines, None)
    return kept | own, {**before.lines, **places}


def _links(
    path: Path, text: str, first_line: int
) -> tuple[tuple[Claim, ...], tuple[MarkLink, ...]]:
    def place(found: re.Match[str]) -> tuple[int | str | None, int, tuple[int, int]]:
        line, at = first_line + text.count("\n", 0, found.start()), found[3] or ""
        if at and not re.fullmatch(r"@(end|[0-9]{1,18})", at):
            raise error_at(path, line, f"{at} is no step: write @end, or a step as in @12")
        return int(at[1:]) if at[1:].isdigit() else at[1:] or None, line, found.span()

    claims = [Claim(found[1], found[2], *place(found)) for found in _CLAIM.finditer(text)]
    marks = []
    for found in _MARK.finditer(text):
        names = (found[1] if found[4] is None else found[4]).replace("\n", " ")
        marks.append(MarkLink(found[1], names, found[2] == "node", *place(found)))
    return tuple(claims), tuple(marks)
