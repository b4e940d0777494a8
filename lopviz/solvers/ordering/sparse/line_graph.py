"""A feedback arc set problem as a feedback vertex set problem, whose vertices are the arcs."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from lopviz.problems.arrays import Bools, Ints
from lopviz.solvers.ordering.graph import Graph, strong_components
from lopviz.solvers.runtime.primitives import NEVER

_SPREADS = (16, 4, 2, 0)
"""An item joins its arcs in to its arcs out directly if that takes at most so many edges an arc.
The first of these that keeps the graph small is used."""
_SPARE_EDGES = 200_000


class Adjacency(NamedTuple):
    """Each vertex's successors (side 0) and predecessors (side 1), for kernels."""

    starts: Ints
    ends: Ints


@dataclass(frozen=True, eq=False)
class VertexGraph:
    """A digraph from which vertices are cut, at their weights, until it has no cycle.

    A vertex of weight `NEVER` cannot be cut. Edges are sorted by tail and then by head.
    """

    weights: Ints
    tails: Ints
    heads: Ints

    @classmethod
    def of(cls, weights: Ints, tails: Ints, heads: Ints) -> Self:
        """Sort edges, and keep one of each."""
        keys = np.sort(tails.astype(np.int64) << 32 | heads)
        keys = keys[np.diff(keys, prepend=-1) != 0]
        return cls(weights, keys >> 32, keys & (2**32 - 1))

    @property
    def size(self) -> int:
        """The number of vertices."""
        return len(self.weights)

    @cached_property
    def starts(self) -> Ints:
        """The edges that leave vertex v are those from `starts[v]` up to `starts[v + 1]`."""
        return _starts(self.tails, self.size)

    @cached_property
    def adjacency(self) -> Adjacency:
        """The edges both ways."""
        sources = np.sort(self.heads << 32 | self.tails) & (2**32 - 1)
        starts = np.stack([self.starts, _starts(self.heads, self.size)])
        return Adjacency(
            starts.astype(np.uint32), np.stack([self.heads, sources]).astype(np.uint32)
        )

    @cached_property
    def cuttable(self) -> Bools:
        """The vertices that can be cut."""
        return self.weights < NEVER

    def groups(self) -> Iterator[tuple[Ints, "VertexGraph"]]:
        """Give each strong component's vertices and its graph, smallest first."""
        whole = Graph(self.size, self.tails, self.heads, self.heads)
        for vertices, own in whole.groups(self.components()):
            yield vertices, VertexGraph(self.weights[vertices], own.tails, own.heads)

    def components(self) -> Ints:
        """Give each vertex's strong component. No edge leads to one with a lower number."""
        return strong_components(self.starts, self.heads)

    def only(self, edges: Bools) -> "VertexGraph":
        """Keep some of the edges."""
        return VertexGraph(self.weights, self.tails[edges], self.heads[edges])

    def without(self, vertices: Bools) -> "VertexGraph":
        """Drop the edges of some vertices."""
        return self.only(~(vertices[self.tails] | vertices[self.heads]))


def _starts(ends: Ints, size: int) -> Ints:
    return np.concatenate([[0], np.cumsum(np.bincount(ends, minlength=size))])


def line_graph(graph: Graph) -> VertexGraph:
    """Make a vertex of each arc, with an edge to each arc that can follow it.

    The edges at a hub would be quadratic in its degree. So it stays, as a vertex after all the
    arcs, which cannot be cut.
    """
    count, arcs = len(graph.tails), np.arange(len(graph.tails))
    leaving, arriving = np.diff(graph.starts), np.bincount(graph.heads, minlength=graph.size)
    for spread in _SPREADS:
        is_hub = leaving * arriving > spread * (leaving + arriving)
        if (
            np.where(is_hub, leaving + arriving, leaving * arriving).sum()
            <= 2.5 * count + _SPARE_EDGES
        ):
            break
    hubs = count + np.cumsum(is_hub) - 1
    followers = np.where(is_hub, 0, leaving)[graph.heads]
    firsts = graph.starts[graph.heads] - (np.cumsum(followers) - followers)
    following = np.repeat(firsts, followers) + np.arange(followers.sum())
    into, out_of = is_hub[graph.heads], is_hub[graph.tails]
    return VertexGraph.of(
        np.concatenate([graph.weights, np.full(np.count_nonzero(is_hub), NEVER)]),
        np.concatenate([np.repeat(arcs, followers), arcs[into], hubs[graph.tails[out_of]]]),
        np.concatenate([following, hubs[graph.heads[into]], arcs[out_of]]),
    )
