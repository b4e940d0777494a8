"""The strongest search here: annealing in two search spaces by turns.

A refitting round anneals a wish list, from which `best_fit` makes the order. That steers clear of
most bad orders, but cannot make every good one. So a polishing round anneals the best order itself.
Both aim at a level just under the best height, and count the area that sticks out above it.

The filling of gaps is a variant of Burke, Kendall and Whitwell, "A new placement heuristic for the
orthogonal stock-cutting problem", Operations Research 52(4), 655–671, 2004.
"""

import math
from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.problems.labs.bottom_left import SKY
from lopviz.solvers.contract import State
from lopviz.solvers.labs.strip_packing.base import PackingSolver
from lopviz.solvers.labs.strip_packing.best_fit import BestFit, new_best_fit, refit
from lopviz.solvers.labs.strip_packing.decoding import (
    INSERT,
    SWAP,
    Cutoff,
    Search,
    copy_packing,
    evaluate,
    make_neighbour,
    measure,
    note_trial,
    take,
)
from lopviz.solvers.labs.strip_packing.steps import MOVES
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.primitives import copy
from lopviz.solvers.runtime.rng import randbelow, randbelow_except, uniform
from lopviz.solvers.tally import Tally, end_step

_REFIT, _SORTED, _RESUME, _BACK = map(MOVES.index, ("refit", "sort", "resume", "back"))
_OPEN, _ROUND, _KEEP, _UNDO = 0, 1, 5, 6
_HOT, _COLD = 0.2, 0.04
"""Temperatures, in mean areas of a rectangle."""
_POLISHING_HEAT = 0.4
_FIRST_ROUND, _LONGEST_ROUND = 20, 4000
"""In steps a rectangle."""
_GROWTH = 1.3
_FULLY_POLISHED = 14
"""Up to this many rectangles both rounds are equally long. With more, polishing seldom pays."""


class Schedule(NamedTuple):
    """The settings of the annealing, which stay the same through a run."""

    sorts: Ints
    """A row for each wish list to open with."""
    grain: int
    mean_area: float
    polishing_share: float


@kernel
def _begin_round(search: Search, schedule: Schedule) -> None:
    tally: Tally = search.log.tally[0]
    size, polishing = len(search.sizes), int(tally.round_length * schedule.polishing_share)
    tally.line, tally.refitting = _ROUND, not (tally.refitting and polishing > size)
    if tally.refitting:
        length = min(_FIRST_ROUND * _GROWTH ** min(tally.rounds, 99), _LONGEST_ROUND) * size
        tally.move, tally.round_length = _RESUME, int(length)
    else:
        tally.move, tally.round_length = _BACK, polishing
        copy_packing(search.best, search.other)
    tally.untried, tally.rounds = tally.round_length, tally.rounds + 1


@kernel
def _propose(search: Search, wishes: Ints, schedule: Schedule) -> float:
    """Make a random move, and draw how much may stick out after it, so decoding can stop there."""
    tally: Tally = search.log.tally[0]
    heat = _COLD * (_HOT / _COLD) ** (tally.untried / tally.round_length)
    tally.line, tally.untried = _KEEP, tally.untried - 1
    source = randbelow(search.rng, len(wishes))
    target = randbelow_except(search.rng, len(wishes), source)
    if tally.refitting:
        tally.move, tally.source, tally.target = _REFIT, wishes[source], wishes[target]
        wishes[source], wishes[target] = wishes[target], wishes[source]
    else:
        make_neighbour(search, randbelow(search.rng, 2), source, target)
        heat *= _POLISHING_HEAT
    return tally.above - schedule.mean_area * heat * math.log(1 - uniform(search.rng))


@kernel
def _accept(tally: Tally, fit: BestFit, schedule: Schedule, limit: float) -> bool:
    """Tell whether to go on from the packing just tried, and leave the wish list to match."""
    wishes = fit.wishes
    if tally.line == _OPEN:
        if tally.step == 0 or tally.tried_height < tally.noted_height:
            tally.noted, tally.noted_height = tally.step, tally.tried_height
        copy(schedule.sorts[tally.noted], wishes)
        return tally.delta < 0
    if tally.tried_above < limit:
        return True
    tally.line = _UNDO
    if tally.refitting:
        for rank, wish in enumerate(wishes):
            if wish in (tally.source, tally.target):
                wishes[rank] = tally.source + tally.target - wish
    return False


@kernel
def _advance(search: Search, fit: BestFit, schedule: Schedule, steps: int, until: int) -> None:
    tally: Tally = search.log.tally[0]
    size = len(search.sizes)
    for _ in range(steps):
        if tally.level != tally.best - schedule.grain:
            tally.level = tally.best - schedule.grain
            tally.above = measure(search, search.current, size)[1]
        limit = np.inf
        if tally.step < len(schedule.sorts):
            tally.line, tally.move, tally.source = _OPEN, _SORTED, tally.step
            copy(schedule.sorts[tally.step], fit.wishes)
        elif tally.untried:
            limit = _propose(search, fit.wishes, schedule)
        else:
            _begin_round(search, schedule)
        if tally.move == _BACK:
            note_trial(tally, tally.best, measure(search, search.other, size)[1], size, size)
        elif tally.move in (INSERT, SWAP):
            evaluate(search, min(tally.source, tally.target), Cutoff(SKY, 0, limit))
        else:
            refit(search, fit, limit)
        if _accept(tally, fit, schedule, limit):
            take(search)
        if end_step(search.log, until):
            break


class Auto(PackingSolver):
    """The default solver: simulated annealing, on best fit and on the order by turns."""

    name = "auto"
    summary = (
        "Fills each lowest gap with the rectangle that fits best, and varies their priorities and "
        "their order by simulated annealing."
    )
    pseudocode = (
        "try priorities by height, width and area",
        "in rounds, aim just below the best height:",
        "  swap two priorities, and fill each lowest",
        "    gap with the rectangle that fits best",
        "  (or change the order, and pack it again)",
        "  keep that, unless much more sticks out",
        "  otherwise undo it",
    )

    def _set_up(self) -> None:
        problem, start = self.problem, self.search.current.order
        widths, heights = problem.sizes[start].T.astype(np.float64)
        keys = (np.zeros(problem.size), heights, widths, widths * heights)
        self._fit = new_best_fit(problem.sizes, start)
        self._schedule = Schedule(
            np.array([start[np.argsort(-key, kind="stable")] for key in keys]),
            problem.grain,
            problem.area / problem.size,
            min(1.0, (_FULLY_POLISHED / problem.size) ** 2),
        )

    def _state(self) -> State:
        return *super()._state(), self._fit.wishes

    def _advance(self, steps: int, until: int) -> None:
        _advance(self.search, self._fit, self._schedule, steps, until)
