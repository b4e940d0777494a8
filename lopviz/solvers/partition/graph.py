"""A DAG as kernels read it."""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.problems.dag import Dag

NEVER = 2**62
"""A cost above any real one."""

wide = cast(Callable[[Any], int], np.int64)
"""numba compiles a kernel again for each narrower or literal argument, unless it is made wide."""


class Graph(NamedTuple):
    """Each edge is listed at both its ends. Weights and costs are in integer units.

    Vertex v has its predecessors in the slots from `starts[v]` up to `middles[v]`, and its
    successors from there up to `starts[v + 1]`.
    """

    weights: Ints
    starts: Ints
    middles: Ints
    neighbours: Ints
    costs: Ints


def graph_of(dag: Dag) -> Graph:
    """Index a DAG. The arrays are writable, or each kernel would be compiled for both kinds."""
    owners = np.concatenate([dag.heads, dag.tails])
    slots = np.argsort(owners, kind="stable")
    starts = np.zeros(dag.size + 1, np.int32)
    starts[1:] = np.cumsum(np.bincount(owners, minlength=dag.size))
    return Graph(
        dag.whole_weights.copy(),
        starts,
        (starts[:-1] + np.bincount(dag.heads, minlength=dag.size)).astype(np.int32),
        np.concatenate([dag.tails, dag.heads])[slots],
        np.tile(dag.whole_costs, 2)[slots],
    )
