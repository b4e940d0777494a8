"""Directed graphs in DOT, GraphML, GML and node-link JSON."""

import re
from collections.abc import Callable
from pathlib import PurePath

from lopviz.errors import SettingError
from lopviz.formats.graphs.dot import read_dot
from lopviz.formats.graphs.gml import read_gml
from lopviz.formats.graphs.graphml import read_graphml
from lopviz.formats.graphs.node_link import read_node_link
from lopviz.problems.digraph import Digraph
from lopviz.words import listed

_READERS: dict[str, Callable[[str, str], Digraph]] = {
    "dot": read_dot,
    "graphml": read_graphml,
    "gml": read_gml,
    "node-link": read_node_link,
}
_ENDINGS = {".dot": "dot", ".gv": "dot", ".graphml": "graphml", ".gml": "gml"}

_REMARKS = r"(?:\s|/\*.*?\*/|(?://|#)[^\n]*)*+"
_OPENINGS = {
    "dot": re.compile(
        rf'{_REMARKS}(?:strict\s+)?(?:di)?graph\b{_REMARKS}(?:"(?:[^"\\]|\\.)*+"|<[^{{]*>|[\w.-]+)?'
        rf"{_REMARKS}\{{",
        re.DOTALL | re.IGNORECASE,
    ),
    "gml": re.compile(rf'{_REMARKS}(?:\w+\s+(?:"[^"]*"|[\d.]+){_REMARKS})*+graph\s*\[', re.DOTALL),
    "graphml": re.compile(r"\s*(?=<).{0,20000}?<(?:\w+:)?graphml\b", re.DOTALL),
    "node-link": re.compile(r'\s*\{(?=.*?"nodes"\s*:)(?=.*?"(?:links|edges)"\s*:)', re.DOTALL),
}


def sniff_graph(text: str, name: str) -> str | None:
    """Name the graph format of a text by its opening, or else by the ending of its file name."""
    for format, opening in _OPENINGS.items():
        if opening.match(text):
            return format
    return _ENDINGS.get(PurePath(name).suffix.lower())


def read_graph(text: str, name: str, format: str) -> Digraph:
    """Read a directed graph. `name` is the file's, for errors and as the title of last resort."""
    if format not in _READERS:
        raise SettingError(f"there is no graph format {format!r}: use {listed(_READERS)}")
    return _READERS[format](text, name)
