"""The words of the DOT language (graphviz.org/doc/info/lang.html)."""

import re
from typing import NamedTuple

from lopviz.formats.graphs.builder import GraphBuilder, quoted

ID, END = "name", "end"

_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_TOKEN = re.compile(
    r"""(?:\s|/\*.*?\*/|(?://|\#)[^\n]*)*+
    (?: (?P<mark>->|--|[{}\[\];,=:+])
      | (?P<word>-?(?:\d+\.?\d*|\.\d+)[eE][-+]\d+|-?[\w.\x80-\U0010ffff]+)
      | "(?P<text>(?:[^"\\]|\\.)*+)"
      | (?P<other>.|\Z)
    )""",
    re.DOTALL | re.VERBOSE,
)
_ESCAPE = re.compile(r'\\(?:(["\\])|\r?\n)')
_ANGLE = re.compile("[<>]")
_UNCLOSED = {'"': 'a quotation never ends: add its closing "', "/": "a comment never ends: add */"}


class Token(NamedTuple):
    kind: str
    """`ID`, `END`, a keyword in lower case, or the punctuation itself."""
    text: str
    line: int


def tokens_of(text: str, graph: GraphBuilder) -> list[Token]:
    """Split a text into tokens, of which the last is `END`."""
    tokens: list[Token] = []
    offset, line = 0, 1
    while match := _TOKEN.match(text, offset):
        group = match.lastgroup or ""
        value, end = match[group], match.end()
        line += text.count("\n", offset, end)
        if group == "mark":
            kind = value
        elif group == "word":
            kind = value.lower() if value.lower() in _KEYWORDS else ID
        elif group == "text":
            kind, value = ID, _ESCAPE.sub(r"\1", value)
        elif value == "<":
            kind, value = ID, _html(text, end, graph, line)
            end += len(value) + 1
            line += value.count("\n")
        elif not value:
            break
        elif value == '"' or text.startswith("/*", end - 1):
            raise graph.error(line, _UNCLOSED[value])
        else:
            raise graph.error(line, f"{quoted(value)} is out of place: put such names in quotes")
        tokens.append(Token(kind, value, line))
        offset = end
    tokens.append(Token(END, "", line))
    return tokens


def _html(text: str, start: int, graph: GraphBuilder, line: int) -> str:
    depth = 1
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return text[start : angle.start()]
    raise graph.error(line, "an HTML label never ends: add its closing >")
