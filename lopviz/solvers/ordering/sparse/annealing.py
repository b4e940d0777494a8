"""Annealing over each item's own arcs, in memory linear in the arcs.

Items have real heights in place of positions, so that a move shifts no other item. A move draws one
of the gaps between an item's neighbours, the cheaper the likelier.

An item can only move as far as its neighbours leave room. So every few sweeps the arcs that point
down are sorted topologically again, with random gaps, which costs nothing and moves whole chains.

The items are coloured so that no arc joins two of one colour. Those of a colour can then move at
once, and a run is the same on any number of threads.
"""

import math
import time
from concurrent.futures import Executor
from functools import cache, partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lopviz.problems.arrays import Floats, Ints, positions_of
from lopviz.solvers.ordering.graph import Graph, Neighbours, slowdown
from lopviz.solvers.ordering.sparse.cooling import QUENCHED_AT, Stretch
from lopviz.solvers.ordering.sparse.simd import IF_ABOVE, IF_BELOW, LANES, OFFSET, cheapest_gap
from lopviz.solvers.runtime.compiling import inlined_kernel, kernel
from lopviz.solvers.runtime.primitives import wide
from lopviz.solvers.runtime.rng import Rng, new_rng, random_word, shuffle, uniform
from lopviz.solvers.runtime.thread_pool import (
    claim_numbered,
    finish_job,
    jobs_done,
    next_job,
    post_jobs,
)

_HOT, _COLD, _FROZEN = 0.35, 0.08, 0.003
"""Temperatures as shares of the median weight. The last only breaks ties."""
_USUAL_DEGREE = 4
"""With more arcs to an item than this, an order freezes at higher temperatures."""
_SWEEPS_PER_ROUND = 4
_MOST_NEAR = 128
"""A hub looks only at about so many neighbours, the nearest, since a move is quadratic in them."""
_FAR, _SHRINKING, _GROWTH = 2.0**30, 0.7, 1.3
_OPEN_GAP = 2
"""How far an item may go beyond the first or the last neighbour that it sees."""
_DRAWS = 4_096
_MOST_SPINS, _NAP_SECONDS = 400_000, 5e-5
_ENTRIES_PER_JOB = 2_000
_ENTRIES_PER_SLICE = 1_000_000
_ENTRIES_PER_WORK = 100


Singles = NDArray[np.float32]


class _State(NamedTuple):
    """The arrays of an annealing. A round is some sweeps over all jobs, and then one sorting."""

    neighbours: Neighbours
    arc_starts: Ints
    arc_ends: Ints
    """Each item's successors (side 0) and predecessors (side 1)."""
    heights: Floats
    reaches: Singles
    """How far each item looks up and down."""
    noise: Singles
    """The quantiles of Gumbel's distribution, shuffled."""
    job_starts: Ints
    colour_starts: Ints
    """For each job of a sweep, the first one of its colour."""
    scratch: Ints
    fresh: Floats
    queue: Ints
    heat_scale: float
    seed: int


@kernel
def _colour(starts: Ints, earlier: Ints, colours: Ints, taken: Ints) -> None:
    """Give each item the first colour that none of its `earlier` neighbours has."""
    for item in range(len(colours)):
        for slot in range(starts[item], starts[item + 1]):
            taken[colours[earlier[slot]]] = item + 1
        while taken[colours[item]] == item + 1:
            colours[item] += 1


@inlined_kernel
def _gather(state: _State, item: int, near: Singles) -> int:
    """List the neighbours within an item's reach, after a mark for the top of it. Count them."""
    (starts, others, net), heights = state.neighbours, state.heights
    own, reach, count = heights[item], state.reaches[item], np.uint64(1)
    near[OFFSET, 0] = -reach
    for slot in range(starts[item], starts[item + 1]):
        offset, column = np.float32(heights[others[slot]] - own), min(count, np.uint64(_MOST_NEAR))
        near[OFFSET, column] = offset
        near[IF_ABOVE, column] = max(net[slot], np.float32(0))
        near[IF_BELOW, column] = max(-net[slot], np.float32(0))
        count += np.uint64(abs(offset) < reach)
    return wide(count)


@inlined_kernel
def _move(state: _State, item: int, heat: float, near: Singles, rng: Rng) -> None:
    """Draw a gap, by adding Gumbel noise to each one's cost. A hub's reach adapts as it goes."""
    while True:
        count = _gather(state, item, near)
        if count <= _MOST_NEAR:
            break
        state.reaches[item] *= _SHRINKING
        if state.reaches[item] < 1 / _FAR:  # It is wedged among neighbours of its own height.
            state.reaches[item] = 1
            return
    reach, bits = state.reaches[item], random_word(rng)
    top = cheapest_gap(near, count, state.noise[wide(bits % np.uint64(_DRAWS)) :], np.float32(heat))
    bottom = reach
    for column in range(1, count):
        bottom = min(bottom, near[OFFSET, column] if near[OFFSET, column] > top else reach)
    top = max(top, bottom - _OPEN_GAP) if top == -reach and bottom < reach else top
    bottom = min(bottom, top + _OPEN_GAP) if bottom == reach else bottom
    state.heights[item] += top + (bottom - top) * (0.5 + wide(bits >> np.uint64(48))) / 2**16
    if 2 * count < _MOST_NEAR:
        state.reaches[item] = min(_GROWTH * reach, _FAR)


@kernel
def _sort_again(state: _State, side: int, rng: Rng) -> None:
    """Hang each item a random gap below the lowest one that it stands below by an arc, or the
    other way up, by Kahn's method."""
    starts, ends = state.arc_starts[side], state.arc_ends[side]
    heights, fresh = state.heights, state.fresh
    waiting, ready, way, count = state.scratch[0], state.scratch[1], 1 - 2 * side, np.uint64(0)
    for item in range(len(heights)):
        for slot in range(starts[item], starts[item + 1]):
            waiting[ends[slot]] += way * heights[item] < way * heights[ends[slot]]
    for item in range(len(heights)):
        fresh[item], ready[count] = 0.0, item
        count += np.uint64(waiting[item] == 0)
    for index in range(len(heights)):
        item = ready[index]
        fresh[item] = level = fresh[item] - math.log(1 - uniform(rng))
        for slot in range(starts[item], starts[item + 1]):
            other = ends[slot]
            follows = way * heights[item] < way * heights[other]
            fresh[other] = max(fresh[other], level * follows)
            waiting[other] -= follows
            ready[count] = other
            count += np.uint64(follows & (waiting[other] == 0))
    for item in range(len(heights)):
        heights[item] = way * fresh[item]


@kernel
def _work(state: _State, last: int, stretch: Stretch, near: Singles, rng: Rng) -> bool:
    """Take the jobs before `last`, each once those of earlier colours are done.

    Tell whether all are taken. A long wait ends the call, since its cause may need this very core.
    """
    jobs, spins = len(state.colour_starts), 0
    per_round = _SWEEPS_PER_ROUND * jobs + 1
    while spins < _MOST_SPINS:
        number = next_job(state.queue)
        if number < 0:
            return True
        job, sorting = number % per_round % jobs, number % per_round == per_round - 1
        ready = jobs_done(state.queue) >= number - job + state.colour_starts[job]
        if not (ready and claim_numbered(state.queue, number)):
            spins += 1
            continue
        left, spins, rng[0] = last - 1 - number, 0, state.seed + number
        rng[0] = random_word(rng)
        if sorting:
            _sort_again(state, number // per_round % 2, rng)
        else:
            done = (stretch.end - (stretch.end - stretch.start) * left / stretch.jobs) / QUENCHED_AT
            heat = state.heat_scale * (_HOT + (_COLD - _HOT) * done if done < 1 else _FROZEN)
            for item in range(state.job_starts[job], state.job_starts[job + 1]):
                _move(state, item, heat, near, rng)
        finish_job(state.queue)
    return False


class Helpers(NamedTuple):
    """The threads that may work beside the caller's."""

    executor: Executor | None = None
    threads: int = 0


class Annealing:
    """The annealing of a strongly connected graph, from the order of its numbers."""

    def __init__(self, graph: Graph, seed: int, helpers: Helpers) -> None:
        self._items, self._state = _set_up(graph, seed)
        self._executor, self._last = helpers.executor, 0
        entries = _SWEEPS_PER_ROUND * 2 * len(graph.tails)
        self._helpers = min(helpers.threads, entries // (12 * _ENTRIES_PER_JOB))
        self.jobs_per_round = _SWEEPS_PER_ROUND * len(self._state.colour_starts) + 1
        self.jobs_per_slice = math.ceil(
            _ENTRIES_PER_SLICE / (entries + 1_000) * self.jobs_per_round
        )
        self._entries_per_job = entries / self.jobs_per_round
        self.work_per_job = slowdown(len(graph.tails)) * self._entries_per_job / _ENTRIES_PER_WORK

    def run(self, stretch: Stretch) -> int:
        """Do the next jobs, with any helpers that are idle. Give the evaluations."""
        self._last += stretch.jobs
        post_jobs(self._state.queue, stretch.jobs)
        work, executor = partial(self._join_in, stretch), self._executor
        helping = [executor.submit(work) for _ in range(self._helpers)] if executor else []
        work()
        for future in helping:
            if not future.cancel():
                future.result()
        return round(stretch.jobs * self._entries_per_job)

    def order(self) -> Ints:
        """List the items by their heights."""
        return self._items[np.argsort(self._state.heights, kind="stable")]

    def _join_in(self, stretch: Stretch) -> None:
        near = np.zeros((3, _MOST_NEAR + LANES), np.float32)
        rng = np.zeros(1, np.uint64)
        while not _work(self._state, self._last, stretch, near, rng):
            time.sleep(_NAP_SECONDS)


@cache
def _gumbel_noise(count: int) -> Singles:
    noise = -np.log(-np.log((np.arange(count) + 0.5) / count)).astype(np.float32)
    shuffle(new_rng(0), order := np.arange(count))
    return noise[order]


def _set_up(graph: Graph, seed: int) -> tuple[Ints, _State]:
    """Number the items by colour, so that a job is a run of them. Give them, and the arrays."""
    size, colours = graph.size, np.zeros(graph.size, np.int64)
    ends = np.maximum(graph.tails, graph.heads), np.minimum(graph.tails, graph.heads)
    back = Graph.by_tail(size, *ends, graph.weights)
    _colour(back.starts, back.heads, colours, np.zeros(size + 1, np.int64))
    items = np.argsort(colours, kind="stable")
    numbers = positions_of(items).astype(np.uint32)
    tails, heads = numbers[graph.tails], numbers[graph.heads]
    weights: NDArray[Any] = graph.weights.astype(np.float32)
    sides = [Graph.by_tail(size, *ends, weights) for ends in ((tails, heads), (heads, tails))]
    links = sides[0].both_ways
    neighbours = Neighbours(links.starts.astype(np.uint32), links.heads, links.weights)
    job_starts, colour_starts = [0], list[int]()
    for first, end in pairwise(np.append(0, np.cumsum(np.bincount(colours)))):
        low, high = int(neighbours.starts[first]), int(neighbours.starts[end])
        count = 2 * math.ceil((high - low) / _ENTRIES_PER_JOB / 2)  # Even, to share out well.
        marks = np.linspace(low, high, 1 + count)[1:]
        colour_starts += [len(colour_starts)] * len(marks)
        job_starts += np.searchsorted(neighbours.starts, marks).tolist()
    return items, _State(
        neighbours,
        np.stack([side.starts for side in sides]).astype(np.uint32),
        np.stack([side.heads for side in sides]),
        items.astype(np.float64),
        np.full(size, _FAR, np.float32),
        _gumbel_noise(_DRAWS + _MOST_NEAR + LANES),
        np.array(job_starts),
        np.array(colour_starts),
        np.zeros((2, size + 1), np.uint32),
        np.zeros(size),
        np.zeros(64, np.int64),
        float(np.median(graph.weights)) * (len(graph.tails) / size / _USUAL_DEGREE) ** 0.25,
        int(new_rng(seed)[0] >> np.uint64(2)),
    )
