"""Local search for a light set of vertices that meets each cycle of a pool.

The search always holds less weight than its best cover. A step drops the vertex that is missed
least, covers a random open cycle with its most useful vertex, and raises the penalty of each cycle
that stays open.

After Gao, Yao, Weise and Li, "An efficient local search heuristic with row weighting for the
unicost set covering problem", European Journal of Operational Research 246(3), 750–761, 2015.
"""

from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.solvers.ordering.sparse.insertion import END
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.primitives import NEVER, wide
from lopviz.solvers.runtime.rng import Rng, randbelow

_SAMPLE = 50
"""The vertex to drop is the best of so many drawn at random."""
_MAX_PENALTY = 2**28
"""Penalties are halved past this, so that they stay within 32 bits."""
_COST, _BEST_COST, _CHOSEN, _OPEN, _STEP, _LAST, _VISITS = range(7)
_HITS, _HITTERS, _PENALTY, _SLOT = range(4)
"""A cycle's vertices in the set, their numbers added up, and its place among the open ones."""


class Cover(NamedTuple):
    """A pool of cycles, and the state of the search on it."""

    weights: Ints
    cheapness: Floats
    row_starts: Ints
    row_vertices: Ints
    column_starts: Ints
    column_rows: Ints
    rows: Ints
    open_rows: Ints
    scores: Ints
    """The penalties that a vertex of the set alone covers, or that another would cover."""
    changed_at: Ints
    chosen: Ints
    best: Bools
    counters: Ints


@kernel
def _shift_scores(cover: Cover, row: int, change: int) -> None:
    for entry in range(cover.row_starts[row], cover.row_starts[row + 1]):
        cover.scores[cover.row_vertices[entry]] += change
    cover.counters[_VISITS] += cover.row_starts[row + 1] - cover.row_starts[row]


@kernel
def _flip(cover: Cover, vertex: int, way: int) -> None:
    """Add a vertex to the set, or with a `way` of −1 drop it."""
    rows, scores, counters = cover.rows, cover.scores, cover.counters
    score = scores[vertex]
    for entry in range(cover.column_starts[vertex], cover.column_starts[vertex + 1]):
        row = cover.column_rows[entry]
        hits = rows[row, _HITS]
        rows[row, _HITS] = hits + way
        others = hits - (way < 0)
        if others == 1:
            scores[rows[row, _HITTERS] ^ (vertex if way < 0 else 0)] -= way * rows[row, _PENALTY]
        elif others == 0:
            _shift_scores(cover, wide(row), -way * rows[row, _PENALTY])
            if way < 0:
                cover.open_rows[counters[_OPEN]], rows[row, _SLOT] = row, counters[_OPEN]
            else:
                moved = cover.open_rows[counters[_OPEN] - 1]
                cover.open_rows[rows[row, _SLOT]], rows[moved, _SLOT] = moved, rows[row, _SLOT]
            counters[_OPEN] -= way
        rows[row, _HITTERS] ^= vertex
    counters[_VISITS] += cover.column_starts[vertex + 1] - cover.column_starts[vertex]
    scores[vertex], cover.changed_at[vertex] = score, counters[_STEP]
    counters[_COST] += way * cover.weights[vertex]
    if way > 0:
        cover.chosen[counters[_CHOSEN]] = vertex
    counters[_CHOSEN] += way


@kernel
def _drop_one(cover: Cover, rng: Rng) -> None:
    """Drop a vertex that is little missed, but not the last one added. Of equals, the oldest."""
    count, least, oldest, place = cover.counters[_CHOSEN], np.inf, 0, 0
    for draw in range(min(count, _SAMPLE)):
        index = draw if count <= _SAMPLE else randbelow(rng, count)
        vertex = cover.chosen[index]
        loss, age = cover.scores[vertex] * cover.cheapness[vertex], cover.changed_at[vertex]
        if (loss < least or (loss == least and age < oldest)) and vertex != cover.counters[_LAST]:
            least, oldest, place = loss, age, index
    vertex, cover.chosen[place] = cover.chosen[place], cover.chosen[count - 1]
    _flip(cover, vertex, wide(-1))
    cover.counters[_VISITS] += 2 * _SAMPLE


@kernel
def _best_of_row(cover: Cover, row: int) -> int:
    """Give a cycle's most useful vertex, other than those dropped in this step."""
    most, oldest, choice = -1.0, 0, 0
    for entry in range(cover.row_starts[row], cover.row_starts[row + 1]):
        vertex = wide(cover.row_vertices[entry])
        gain, age = cover.scores[vertex] * cover.cheapness[vertex], cover.changed_at[vertex]
        gain = 0.0 if age == cover.counters[_STEP] else gain
        if gain > most or (gain == most and age < oldest):
            most, oldest, choice = gain, age, vertex
    return choice


@kernel
def search(cover: Cover, max_visits: int, rng: Rng) -> int:
    """Search until so many entries have been visited, and give the steps taken."""
    counters, first = cover.counters, cover.counters[_STEP]
    counters[_VISITS] = 0
    while counters[_VISITS] < max_visits:
        counters[_STEP] += 1
        if counters[_OPEN] == 0 and counters[_COST] < counters[_BEST_COST]:
            counters[_BEST_COST] = counters[_COST]
            for vertex in range(len(cover.best)):
                cover.best[vertex] = False
            for index in range(counters[_CHOSEN]):
                cover.best[cover.chosen[index]] = True
        if counters[_CHOSEN] > 0:
            _drop_one(cover, rng)
        while counters[_OPEN] > 0:
            vertex = _best_of_row(cover, cover.open_rows[randbelow(rng, counters[_OPEN])])
            if counters[_COST] + cover.weights[vertex] >= counters[_BEST_COST]:
                break
            _flip(cover, vertex, wide(1))
            counters[_LAST] = vertex
        for index in range(counters[_OPEN]):
            row = cover.open_rows[index]
            cover.rows[row, _PENALTY] += 1
            _shift_scores(cover, row, wide(1))
        counters[_VISITS] += 1
    return counters[_STEP] - first


@kernel
def _index(cover: Cover, cut: Bools, filled: Ints) -> None:
    """List each vertex's cycles, and work the counts and scores out for a set that covers all."""
    rows = cover.rows
    for row in range(len(rows)):
        for entry in range(cover.row_starts[row], cover.row_starts[row + 1]):
            vertex = cover.row_vertices[entry]
            cover.column_rows[filled[vertex]] = row
            filled[vertex] += 1
            rows[row, _HITS] += cut[vertex]
            rows[row, _HITTERS] ^= vertex * cut[vertex]
        if rows[row, _HITS] == 1:
            cover.scores[rows[row, _HITTERS]] += rows[row, _PENALTY]


class CyclePool:
    """Cycles of a graph, each as its vertices that can be cut, with a penalty."""

    def __init__(self, weights: Ints) -> None:
        self._weights = weights
        self.lengths, self.vertices = np.zeros(0, np.int64), np.zeros(0, np.uint32)
        self.penalties: Ints = np.zeros(0, np.int32)
        self.ages: Ints = np.zeros(0, np.int32)
        self._changed_at = np.zeros(len(weights), np.int64)

    def add(self, entries: Ints) -> None:
        """Take in cycles, each of which is followed by `END`."""
        entries = entries[(entries == END) | (self._weights[entries] < NEVER)]
        lengths = np.diff(np.flatnonzero(entries == END), prepend=-1) - 1
        self.lengths = np.append(self.lengths, lengths)
        self.vertices = np.append(self.vertices, entries[entries != END].astype(np.uint32))
        self.penalties = np.append(self.penalties, np.ones(len(lengths), np.int32))
        self.ages = np.append(self.ages, np.zeros(len(lengths), np.int32))

    def cover_from(self, cut: Bools) -> Cover:
        """Set the search up on a feedback vertex set."""
        size, count = len(cut), len(self.lengths)
        columns = np.cumsum(np.bincount(self.vertices + 1, minlength=size + 1))
        rows, chosen = np.zeros((count, 4), np.int32), np.zeros(size, np.int64)
        rows[:, _PENALTY], members = self.penalties, np.flatnonzero(cut)
        chosen[: len(members)], cost = members, self._weights[members].sum()
        counters = np.array([cost, cost + 1, len(members), 0, self._changed_at.max(), -1, 0])
        cover = Cover(
            self._weights,
            1 / self._weights,
            np.cumsum(np.append(0, self.lengths)),
            self.vertices,
            columns,
            np.zeros(len(self.vertices), np.uint32),
            rows,
            np.zeros(count, np.int64),
            np.zeros(size, np.int64),
            self._changed_at,
            chosen,
            cut.copy(),
            counters,
        )
        _index(cover, cut, columns.copy())
        return cover

    def learn(self, cover: Cover, max_age: int) -> None:
        """Keep a search's penalties, and drop the cycles that have long not been open."""
        penalties = cover.rows[:, _PENALTY]
        self.ages = np.where(penalties > self.penalties, 0, self.ages + 1)
        kept = self.ages < max_age
        if penalties.max(initial=0) > _MAX_PENALTY:
            penalties = (penalties + 1) // 2
        self.vertices = self.vertices[np.repeat(kept, self.lengths)]
        self.lengths, self.penalties, self.ages = (
            self.lengths[kept],
            penalties[kept],
            self.ages[kept],
        )
