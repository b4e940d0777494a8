"""The slow part of opening a graph, which runs off the window's thread."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lopviz.errors import InputError, LopvizError
from lopviz.problems.dag import Dag
from lopviz.problems.digraph import Digraph
from lopviz.ui.partition.sheet import Sheet
from lopviz.ui.task import Progress

_HEAD_BYTES = 1 << 16
_USUAL_BLOCKS = 4
_RELATIONS = re.compile(r"<number of tasks>|^\s*-?\d+,\s*-?\d+\s*$", re.IGNORECASE | re.MULTILINE)


@dataclass(frozen=True)
class Results:
    """A file turned out to hold something to rank."""

    summary: str


def is_plainly_a_dag(path: str) -> bool:
    """Tell by its name or its first lines whether a file is DOT or a line-balancing problem."""
    from lopviz.formats.graphs import sniff_graph
    from lopviz.formats.scholl import is_scholl

    try:
        if not Path(path).is_file():  # Reading from a pipe would use it up.
            return False
        with Path(path).open("rb") as stream:
            head = stream.read(_HEAD_BYTES).decode("utf-8-sig", "replace").replace("\r", "")
    except OSError:
        return False
    # A matrix with a number on each line opens as the older layout does, but has no relations.
    return sniff_graph(head, path) == "dot" or (is_scholl(head) and bool(_RELATIONS.search(head)))


def graph_or_results(path: str, progress: Progress) -> Digraph | Results:
    """Read a graph. A file that the Ranking tab understands better is told apart."""
    from lopviz.formats.dags import read_dag

    try:
        graph = read_dag(path)
    except InputError:
        if is_plainly_a_dag(path) or (results := _results(path, progress)) is None:
            raise
        return results[0]
    # A header such as "winner,loser" reads as a first edge that touches no other.
    if np.count_nonzero((graph.tails < 2) | (graph.heads < 2)) == 1:
        results = _results(path, progress)
        if results is not None and graph.names[0] not in results[1]:
            return results[0]
    return graph


def _results(path: str, progress: Progress) -> tuple[Results, tuple[str, ...]] | None:
    from lopviz.formats.reading import read_file

    try:
        reading = read_file(path, progress=progress)
    except LopvizError:
        return None
    return Results(reading.summary), reading.comparisons.names


def sheet_of(graph: Digraph, note: str) -> Sheet:
    """Check and lay out a graph, and fill the caches that the views read."""
    from lopviz.ui.partition.layers import layers_of

    dag = Dag.of(graph)
    size = graph.block_size
    if size is None:
        size = _usual_size(dag)
        note = f"{note} The file gives no block size, so one is chosen.".strip()
    _ = dag.whole_costs, dag.whole_weights
    return Sheet(dag, size, layers_of(dag), note)


def _usual_size(dag: Dag) -> float:
    share = float(dag.weights.sum()) / _USUAL_BLOCKS
    rounded = math.ceil(share) if (dag.weights % 1 == 0).all() else float(f"{share:.3g}")
    return max(rounded, float(dag.weights.max(initial=0))) or 1
