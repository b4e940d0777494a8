"""A DAG as a table: an edge a row, with vertex weights in rows or columns of their own."""

import re
from collections.abc import Iterator

from lopviz.formats.delimited import split_text
from lopviz.formats.graphs.builder import GraphBuilder
from lopviz.formats.job import Job
from lopviz.formats.names import clean_name
from lopviz.formats.options import ReadOptions
from lopviz.formats.tables.table import Row, cell, is_comment
from lopviz.problems.digraph import Digraph

_TAIL = "source|src|from|tail|u|parent|predecessor|pred|before"
_HEAD = "target|dst|dest|destination|to|head|v|child|successor|succ|after"
_SIZE = "weight|size|time|duration|load"
_HEADERS = {
    "tail": _TAIL,
    "head": _HEAD,
    "cost": "(?:edge)?(?:weight|cost|value)|w",
    "tail weight": f"(?:{_TAIL}|vertex|node)(?:{_SIZE})",
    "head weight": f"(?:{_HEAD})(?:{_SIZE})",
}
_UNNAMED = {"tail": 0, "head": 1, "cost": 2}
_CURE = "name the columns source, target and, if you like, weight"


def read_dag_table(text: str, name: str) -> Digraph:
    """Read `source, target[, weight]`. A row without a target gives a vertex and its weight."""
    graph = GraphBuilder(name)
    rows = [
        row for row in split_text(text, Job(name, ReadOptions())).rows() if not is_comment(row[1])
    ]
    if not rows:
        raise graph.error("", "it is empty: give a graph or a list of edges")
    columns = _named_columns(rows[0][1])
    if not columns:
        _check_unnamed(rows, graph)
    weights: dict[int, float] = {}
    for line, cells in rows[bool(columns) :]:
        row = {role: cell(cells, column) for role, column in (columns or _UNNAMED).items()}
        for vertex, weight in _add_row(row, line, graph):
            if weights.setdefault(vertex, weight) != weight:
                raise graph.error(line, "a vertex gets a second, other weight: give it just one")
            graph.vertex_weights[vertex] = weight
    return graph.build()


def _named_columns(cells: list[str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column, text in enumerate(cells):
        word = re.sub(r"[\W_]+|id$", "", text.lower())
        for role, pattern in _HEADERS.items():
            if re.fullmatch(pattern, word):
                columns.setdefault(role, column)
    return columns if "tail" in columns and "head" in columns else {}


def _check_unnamed(rows: list[Row], graph: GraphBuilder) -> None:
    if all(len(cells) < 2 for _, cells in rows):
        raise graph.error("", f"this is no graph file and no list of edges: {_CURE}")
    for line, cells in rows:
        if "".join(cells[len(_UNNAMED) :]).strip():
            raise graph.error(line, f"it is unclear which columns hold the edges: {_CURE}")


def _add_row(row: dict[str, str], line: int, graph: GraphBuilder) -> Iterator[tuple[int, float]]:
    """Add a row's edge, and yield the vertices to which it gives a weight."""
    if not row["tail"]:
        raise graph.error(line, "the source is blank: name a vertex")
    ends = {end: graph.vertex(clean_name(row[end])) for end in ("tail", "head") if row[end]}
    if "head" in ends:
        graph.edge(ends["tail"], ends["head"], _number(row.get("cost", ""), line, graph))
    elif row.get("cost") and not row.get("tail weight"):
        yield ends["tail"], _number(row["cost"], line, graph)
    for end, vertex in ends.items():
        if text := row.get(f"{end} weight"):
            yield vertex, _number(text, line, graph)


def _number(text: str, line: int, graph: GraphBuilder) -> float:
    """Read a decimal comma too, unless it could be a separator of thousands."""
    return graph.number(re.sub(r"^(\d+),(?!\d{3}$)(\d+)$", r"\1.\2", text), line)
