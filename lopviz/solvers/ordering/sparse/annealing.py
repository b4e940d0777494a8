"""Annealing over each item's own arcs, in memory linear in the arcs.

Items have real heights in place of positions, so that a move shifts no other item. A move sorts an
item's neighbours by height and draws one of the gaps between them, the cheaper the likelier.

An item can only move as far as its neighbours leave room. So every few sweeps the arcs that point
down are sorted topologically again, with random gaps, which costs nothing and moves whole chains.

The items are coloured so that no arc joins two of one colour. Those of a colour can then move at
once, and a run is the same on any number of threads.
"""

import math
from concurrent.futures import Executor, Future
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lopviz.problems.arrays import Floats, Ints, positions_of
from lopviz.solvers.ordering.graph import Graph, Neighbours, sort_by_height
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.rng import Rng, new_rng, random_word, uniform
from lopviz.solvers.runtime.thread_pool import claim_job, finish_job, jobs_done, post_jobs

_HOT, _COLD, _QUENCHED_AT = 0.35, 0.09, 0.93
"""Temperatures as shares of the median weight, and the share of a cooling after which it is 0."""
_USUAL_DEGREE = 4
"""With more arcs to an item than this, an order freezes at higher temperatures."""
_SWEEPS_PER_ROUND = 3
_ENTRIES_PER_JOB = 1_000
_ENTRIES_PER_SLICE = 600_000
_ENTRIES_PER_WORK = 50


class _State(NamedTuple):
    """The arrays of an annealing. A round is some sweeps over all jobs, and then one sorting."""

    neighbours: Neighbours
    arc_starts: Ints
    arc_ends: Ints
    """Each item's successors (side 0) and predecessors (side 1)."""
    heights: Floats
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


@kernel
def _move(neighbours: Neighbours, heights: Floats, item: int, heat: float, rng: Rng) -> None:
    starts, others, net = neighbours
    sort_by_height(neighbours, heights, item)
    start, end = starts[item], starts[item + 1]
    cost = least = 0.0
    for slot in range(start, end):
        cost += net[slot]
        least = min(least, cost)
    cost, total, chosen = 0.0, 0.0, start
    for gap in range(start, end + 1):
        if cost - least < 10 * heat:
            share = 1.0 if cost == least else math.exp((least - cost) / heat)
            total += share
            chosen = gap if uniform(rng) * total <= share else chosen
        cost += net[gap] if gap < end else 0.0
    top = heights[others[chosen - 1]] if chosen > start else heights[others[start]] - 2
    bottom = heights[others[chosen]] if chosen < end else top + 2
    heights[item] = top + (bottom - top) * uniform(rng)


@kernel
def _sort_again(state: _State, side: int, rng: Rng) -> None:
    """Hang each item a random gap below the lowest one that it stands below by an arc, or the
    other way up, by Kahn's method."""
    starts, ends, heights, fresh = state.arc_starts, state.arc_ends, state.heights, state.fresh
    waiting, ready, way, count = state.scratch[0], state.scratch[1], 1 - 2 * side, 0
    for item in range(len(heights)):
        above = 0
        for slot in range(starts[1 - side, item], starts[1 - side, item + 1]):
            above += way * heights[ends[1 - side, slot]] < way * heights[item]
        waiting[item], fresh[item], ready[count] = above, 0.0, item
        count += above == 0
    for index in range(len(heights)):
        item = ready[index]
        fresh[item] -= math.log(1 - uniform(rng))
        for slot in range(starts[side, item], starts[side, item + 1]):
            other = ends[side, slot]
            if way * heights[item] < way * heights[other]:
                fresh[other] = max(fresh[other], fresh[item])
                waiting[other] -= 1
                ready[count] = other
                count += waiting[other] == 0
    for item in range(len(heights)):
        heights[item] = way * fresh[item]


@kernel
def _work(state: _State, last: int, cooling_start: int, cooling_jobs: int, rng: Rng) -> None:
    """Take jobs until the one before `last` is taken. Each waits for those of earlier colours."""
    jobs = len(state.colour_starts)
    per_round = _SWEEPS_PER_ROUND * jobs + 1
    while True:
        left = claim_job(state.queue)
        if left < 0:
            return
        number = last - 1 - left
        job, sorting = number % per_round % jobs, number % per_round == per_round - 1
        rng[0] = state.seed + number
        rng[0] = random_word(rng)
        while jobs_done(state.queue) < number - job + state.colour_starts[job]:
            pass
        if sorting:
            _sort_again(state, number // per_round % 2, rng)
        else:
            done = (number - cooling_start) / cooling_jobs / _QUENCHED_AT
            heat = state.heat_scale * (_HOT + (_COLD - _HOT) * done if done < 1 else 1e-9)
            for item in range(state.job_starts[job], state.job_starts[job + 1]):
                _move(state.neighbours, state.heights, item, heat, rng)
        finish_job(state.queue)


class Helpers(NamedTuple):
    """The threads that may work beside the caller's."""

    executor: Executor | None = None
    threads: int = 0


class Annealing:
    """The annealing of a strongly connected graph, from the order of its numbers.

    Each cooling is twice as long as the last. With helpers, the next slice runs while the caller
    does other work.
    """

    def __init__(self, graph: Graph, seed: int, helpers: Helpers) -> None:
        self._items, self._state = _set_up(graph, seed)
        self._helpers, self._entries = helpers, 2 * len(graph.tails)
        self._per_round = _SWEEPS_PER_ROUND * len(self._state.colour_starts) + 1
        self._last = self._cooling_start = 0
        self._cooling_jobs = self._per_round
        self._posted = 0
        self._running: list[Future[None]] = []
        self.evaluations = 0

    def step(self) -> tuple[int, Ints | None]:
        """Anneal a little. Give the work done, and the order if a cooling has ended."""
        if not self._posted:
            self._post()
        self._join_in()
        for future in self._running:
            if not future.cancel():
                future.result()
        entries = self._posted * _SWEEPS_PER_ROUND * self._entries // self._per_round
        self.evaluations += entries
        order = None
        if self._last == self._cooling_start + self._cooling_jobs:
            order = self._items[np.argsort(self._state.heights, kind="stable")]
            self._cooling_start, self._cooling_jobs = self._last, 2 * self._cooling_jobs
        self._post()
        return 60 + entries // _ENTRIES_PER_WORK, order

    def _post(self) -> None:
        share = _ENTRIES_PER_SLICE / (_SWEEPS_PER_ROUND * self._entries + 1_000)
        left = self._cooling_start + self._cooling_jobs - self._last
        self._posted = min(left, math.ceil(share * self._per_round))
        self._last += self._posted
        post_jobs(self._state.queue, self._posted)
        executor, threads = self._helpers
        useful = min(threads, 1 + self._entries // (8 * _ENTRIES_PER_JOB))
        self._running = [executor.submit(self._join_in) for _ in range(useful)] if executor else []

    def _join_in(self) -> None:
        _work(self._state, self._last, self._cooling_start, self._cooling_jobs, new_rng(0))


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
    neighbours = Neighbours(links.starts, links.heads, links.weights)
    job_starts, colour_starts = [0], list[int]()
    for first, end in pairwise(np.append(0, np.cumsum(np.bincount(colours)))):
        low, high = int(neighbours.starts[first]), int(neighbours.starts[end])
        marks = np.linspace(low, high, 2 + (high - low) // _ENTRIES_PER_JOB)[1:]
        colour_starts += [len(colour_starts)] * len(marks)
        job_starts += np.searchsorted(neighbours.starts, marks).tolist()
    return items, _State(
        neighbours,
        np.stack([side.starts for side in sides]).astype(np.uint32),
        np.stack([side.heads for side in sides]),
        items.astype(np.float64),
        np.array(job_starts),
        np.array(colour_starts),
        np.zeros((2, size + 1), np.uint32),
        np.zeros(size),
        np.zeros(64, np.int64),
        float(np.median(graph.weights)) * (len(graph.tails) / size / _USUAL_DEGREE) ** 0.25,
        int(new_rng(seed)[0] >> np.uint64(2)),
    )
