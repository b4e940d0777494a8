"""Iterated 3-opt: make a local double-bridge kick, repair, and keep the result or go back.

Martin, Otto and Felten, "Large-step Markov chains for the traveling salesman problem", Complex
Systems 5(3), 299–326, 1991.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lopviz.problems.arrays import Bools, Ints, frozen
from lopviz.problems.randomness import shuffled
from lopviz.settings import Settings, setting
from lopviz.solvers.contract import State
from lopviz.solvers.labs.tsp import held_karp
from lopviz.solvers.labs.tsp.base import STEP_WORK, TourSolver, make_noted_move
from lopviz.solvers.labs.tsp.greedy import greedy_tour
from lopviz.solvers.labs.tsp.neighbourhoods import Search, measure, scan_edge_exchanges
from lopviz.solvers.labs.tsp.steps import NO_EDGES, Event, TourStep, edges_only_in
from lopviz.solvers.labs.tsp.tour import RING_SIZES, Tour, city_at, tour_of
from lopviz.solvers.runtime.compiling import inlined_kernel, kernel
from lopviz.solvers.runtime.primitives import copy
from lopviz.solvers.runtime.rng import Rng, new_rng, randbelow, uniform
from lopviz.solvers.snapshot import Outcome
from lopviz.solvers.tally import Tally, end_step, note_best

_EVENTS = (
    Event.BUILD,
    Event.SEARCH,
    Event.MOVE,
    Event.KEEP,
    Event.GO_BACK,
    Event.KICK,
    Event.PROOF,
)
_GREEDY_FROM = 2000
"""With more cities than this, untangling a random tour would take longer than all the rest."""
_COLD_KICKS_PER_CITY = 10
BUILD, SEARCH, MOVE, KEEP, GO_BACK, KICK, PROOF = range(7)
"""The lines of the pseudo-code."""


@dataclass(frozen=True)
class AutoParameters(Settings):
    neighbours: int = setting(
        5,
        "Nearby cities",
        "A city is joined only to so many of its nearest, or to the nearest two in each quadrant.",
        low=1,
        high=50,
    )
    reach: int = setting(
        100,
        "Size of a shake",
        "A shake, or kick, reorders three stretches of the tour. Each has at most so many cities.",
        low=1,
    )
    heat: float = setting(
        1.0,
        "Temperature",
        "How readily a longer tour is kept, at most, in lengths of an average edge. "
        "At 0 it never is.",
        high=10,
    )


class IteratedSearch(NamedTuple):
    """The state of the search from one repaired tour to the next."""

    queue: Ints
    """A circular queue of the cities that are awake."""
    asleep: Bools
    looked: Ints
    kept: Tour
    """The tour before the last kick."""
    other: Ints
    """The tour that the last step replaced, if it did so as a whole."""
    best: Ints
    """The best tour, unless the current one is as good."""
    rng: Rng
    reach: int
    heat: float
    three_opt: bool = True
    """As a constant in the call, it would have the look compiled a second time."""


@inlined_kernel
def _wake(tally: Tally, state: IteratedSearch, city: int) -> None:
    if state.asleep[city]:
        state.asleep[city] = False
        slot = tally.cursor + tally.waiting
        state.queue[slot - len(state.queue) if slot >= len(state.queue) else slot] = city
        tally.waiting += 1


@inlined_kernel
def _repair(search: Search, state: IteratedSearch) -> None:
    """Look at the cities that are awake until one has a move."""
    tally: Tally = search.log.tally[0]
    tally.line, enough = SEARCH, tally.measured + STEP_WORK
    tally.noted = -search.geometry.noise
    while tally.waiting > 0 and tally.measured < enough:
        city = state.queue[tally.cursor]
        tally.cursor = tally.cursor + 1 if tally.cursor + 1 < len(state.queue) else 0
        tally.waiting -= 1
        state.asleep[city], state.looked[city] = True, tally.step
        scan_edge_exchanges(search, city, state.three_opt)
        if tally.noted < -search.geometry.noise:
            make_noted_move(search)
            for index in range(RING_SIZES[tally.move_type]):
                _wake(tally, state, search.ring[index])
            tally.line = MOVE
            return


@kernel
def _acceptance_threshold(tally: Tally, state: IteratedSearch) -> float:
    """Draw how much longer a tour may be and still be kept.

    The temperature falls to zero in each round of kicks, and each round is twice as long as the
    one before. So a run needs no clock, and is never far from a cold end.
    """
    if tally.kicks >= tally.round_end:
        tally.round_start, tally.round_end = tally.kicks, 2 * tally.kicks
    left = (tally.round_end - tally.kicks) / (tally.round_end - tally.round_start)
    temperature = state.heat * left * tally.best / len(state.queue) if tally.round_start else 0.0
    return float(-temperature * math.log(1.0 - uniform(state.rng)))


@kernel
def _keep_or_go_back(search: Search, state: IteratedSearch) -> None:
    """Keep the repaired tour, or go back to the one before the kick."""
    tally: Tally = search.log.tally[0]
    tour, kept = search.tour, state.kept
    tally.delta = tally.cost - tally.kept_cost if tally.kicks else 0
    if tally.delta > _acceptance_threshold(tally, state) + search.geometry.noise:
        copy(tour.order, state.other)
        copy(kept.order, tour.order)
        copy(kept.positions, tour.positions)
        tally.cost = tally.kept_cost
        tally.line, tally.outcome = GO_BACK, Outcome.REJECTED.value
        return
    copy(kept.order, state.other)
    copy(tour.order, kept.order)
    copy(tour.positions, kept.positions)
    if tally.cost == tally.best:
        copy(tour.order, state.best)
    tally.kept_cost, tally.line = tally.cost, KEEP
    tally.kept += tally.kicks > 0
    tally.outcome = Outcome.BETTER.value if tally.delta < 0 else Outcome.ACCEPTED.value


@kernel
def _kick(search: Search, state: IteratedSearch) -> None:
    """Make a double bridge: three short paths A B C that follow each other become C B A."""
    tally: Tally = search.log.tally[0]
    tour, kept, ring, size = search.tour, state.kept, search.ring, len(state.queue)
    start, longest = randbelow(state.rng, size), min(state.reach, (size - 1) // 3)
    a = start + 1 + randbelow(state.rng, longest)
    b = a + 1 + randbelow(state.rng, longest)
    c = b + 1 + randbelow(state.rng, longest)
    for index, cut in enumerate((start, a, b, c)):
        ring[2 * index], ring[2 * index + 1] = city_at(tour, cut), city_at(tour, cut + 1)
    position = start
    for first, last in ((b, c), (a, b), (start, a)):
        for source in range(first + 1, last + 1):
            position = position + 1 if position + 1 < size else 0
            city = city_at(kept, source)
            tour.order[position], tour.positions[city] = city, position
    tally.delta = 0
    for index in range(0, 8, 2):
        tally.delta += measure(search, ring[index], ring[(index + 5) % 8])
        tally.delta -= measure(search, ring[index], ring[index + 1])
        _wake(tally, state, ring[index])
        _wake(tally, state, ring[index + 1])
    tally.cost += tally.delta
    tally.evaluations += 1
    tally.kicks += 1
    tally.line, tally.outcome = KICK, Outcome.ACCEPTED.value
    if tally.cost < tally.best:
        note_best(tally, tally.cost)
        tally.outcome = Outcome.NEW_BEST.value


@kernel
def _advance(search: Search, state: IteratedSearch, steps: int, until: int) -> None:
    """Take steps. Each is a move, a kick, or the verdict on a repaired tour."""
    tally: Tally = search.log.tally[0]
    for _ in range(steps):
        tally.evaluations_before = tally.evaluations
        tally.outcome, tally.delta = Outcome.NEUTRAL.value, 0
        if tally.line in (KEEP, GO_BACK):
            if tally.cost <= tally.bound + search.geometry.noise:
                tally.line, tally.finished = PROOF, True
            else:
                _kick(search, state)
        else:
            _repair(search, state)
            if tally.line == SEARCH and tally.waiting == 0:
                _keep_or_go_back(search, state)
        if end_step(search.log, until):
            break


class Auto(TourSolver):
    """The default solver: iterated 3-opt with double-bridge kicks."""

    name = "auto"
    summary = (
        "Shortens the tour by replacing up to three edges at a time (3-opt), and shakes it "
        "whenever that gets stuck."
    )
    Parameters = AutoParameters
    pseudocode = (
        "on a large map, first join the nearest cities",
        "while some city is still to be checked:",
        "  replace up to three edges, if that is shorter",
        "if the tour is not much longer, keep it",
        "otherwise go back to the tour last kept",
        "shake the tour at random, and repeat",
        "stop if no tour can be shorter",
    )

    def _set_up(self) -> None:
        size, order = self.problem.size, self.search.tour.order
        self.tally["line"], self.tally["waiting"] = SEARCH, size
        self.tally["round_end"] = _COLD_KICKS_PER_CITY * size
        if 4 <= size <= held_karp.MAX_CITIES:
            self.tally["bound"] = held_karp.least_length(self._measurer)
        self._iterated = IteratedSearch(
            shuffled(size, self.seed, stream=2).astype(np.int64),
            self._asleep,
            self._looked,
            kept=tour_of(order),
            other=order.copy(),
            best=order.copy(),
            rng=new_rng(self.seed),
            reach=self.parameters.reach,
            heat=self.parameters.heat,
        )

    def prepare(self) -> None:
        super().prepare()
        if self.problem.size > _GREEDY_FROM:
            geometry = self.search.geometry
            greedy_tour(geometry._replace(points=geometry.points[:4]))

    def _state(self) -> State:
        state = self._iterated
        return *super()._state(), state.queue, *state.kept, state.other, state.best, state.rng

    def _advance(self, steps: int, until: int) -> None:
        self._make_lists(quadrants=True)
        if steps and not self.steps and self.problem.size > _GREEDY_FROM:
            self._build()
            steps = 0 if end_step(self.log, until) else steps - 1
        _advance(self.search, self._iterated, steps, until)

    def _build(self) -> None:
        """Take the greedy tour in place of the start, if it is shorter."""
        tally, built = self.tally, greedy_tour(self.search.geometry)
        cost = self._cost_of(built)
        tally["evaluations"], tally["measured"] = 1, self.problem.size
        tally["line"], tally["outcome"] = BUILD, Outcome.REJECTED
        tally["delta"] = cost - tally["cost"]
        if cost < tally["cost"]:
            self.search.tour.order[:], self.search.tour.positions[:] = tour_of(built)
            tally["cost"], tally["outcome"] = cost, Outcome.NEW_BEST
            note_best(tally, cost)

    def _solutions(self) -> tuple[Ints, Ints]:
        current = frozen(self.search.tour.order.copy())
        at_best = self.tally["cost"] == self.tally["best"]
        return current, current if at_best else frozen(self._iterated.best.copy())

    def _last_step(self) -> TourStep:
        line, order = int(self.tally["line"]), self.search.tour.order
        event, edges = _EVENTS[line], (NO_EDGES, NO_EDGES)
        if event in (Event.KICK, Event.GO_BACK) or (event is Event.KEEP and self.tally["kicks"]):
            before = self._iterated.kept.order if event is Event.KICK else self._iterated.other
            edges = edges_only_in(before, order), edges_only_in(order, before)
        return self._describe(event, "3-opt", edges)

    def _details(self) -> dict[str, Any]:
        kicks = {"kicks": int(self.tally["kicks"]), "kicks_kept": int(self.tally["kept"])}
        return {**super()._details(), **kicks}
