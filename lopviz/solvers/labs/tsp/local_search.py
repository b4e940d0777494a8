"""Local search, with the design choices of a primer as parameters.

One step looks at cities until it can make a move. So first and best improvement differ in their
steps and, the other way round, in their evaluations.

Umetani and Yagiura, "メタヒューリスティクス事始め: まずは局所探索法から",
オペレーションズ・リサーチ.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lopviz.errors import LimitError
from lopviz.problems.arrays import Bools, Ints, frozen
from lopviz.problems.randomness import shuffled
from lopviz.settings import Settings, setting
from lopviz.solvers.contract import State
from lopviz.solvers.labs.tsp.base import STEP_WORK, TourSolver, make_noted_move
from lopviz.solvers.labs.tsp.neighbourhoods import (
    Search,
    scan_edge_exchanges,
    scan_insertions,
    scan_swaps,
)
from lopviz.solvers.labs.tsp.steps import Event, TourStep
from lopviz.solvers.labs.tsp.tour import RING_SIZES
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.snapshot import Outcome
from lopviz.solvers.tally import Tally, end_step

_NEIGHBOURHOODS = ("2-opt", "3-opt", "insert", "swap")
_TWO_OPT, _THREE_OPT, _INSERT, _SWAP = range(4)
_SEARCH, _MOVE_FIRST, _MOVE_BEST, _WAKE, _STOP = 0, 1, 4, 5, 6
_EVENTS = {
    _SEARCH: Event.SEARCH,
    _MOVE_FIRST: Event.MOVE,
    _MOVE_BEST: Event.BEST_MOVE,
    _WAKE: Event.WAKE,
    _STOP: Event.LOCAL_OPTIMUM,
}
_MAX_LOOK = 30_000_000
"""The edges that a look at one city may measure, since a run cannot be paused within it."""
_MAX_LIST_ENTRIES = 20_000_000


@dataclass(frozen=True)
class LocalSearchParameters(Settings):
    neighbourhood: str = setting(
        "2-opt",
        "Kind of move",
        "What one move may change. The tours that are one move away are the neighbourhood.",
        choices=_NEIGHBOURHOODS,
        titles={
            "2-opt": "Replace 2 edges (2-opt)",
            "3-opt": "Replace 3 edges (3-opt)",
            "insert": "Move one city",
            "swap": "Swap two cities",
        },
    )
    improvement: str = setting(
        "first",
        "Move to make",
        "Make the first move seen that shortens the tour, or try them all and make the best.",
        choices=("first", "best"),
        titles={"first": "First better one", "best": "Best of all"},
    )
    scan: str = setting(
        "random-circle",
        "After a move",
        "Go on to the next city in a fixed random order, or begin again at the file's first city.",
        choices=("random-circle", "from-top"),
        titles={"random-circle": "Go on to the next city", "from-top": "Go back to the first city"},
    )
    evaluation: str = setting(
        "incremental",
        "Measure",
        "Judge a move by the few edges that it changes (incremental evaluation), or by adding up "
        "the whole new tour.",
        choices=("incremental", "full"),
        titles={"incremental": "Changed edges only", "full": "The whole tour"},
    )
    neighbour_lists: bool = setting(
        True,
        "Try only nearby cities",
        "Try only moves that join a city to one of its nearest, which are its neighbour list.",
    )
    neighbours: int = setting(
        20, "Nearby cities", "How many of a city's nearest count as nearby.", low=1, high=1000
    )
    dont_look: bool = setting(
        True,
        "Skip checked cities",
        "Skip a city that had no better move, until one of its edges changes. The marks on such "
        "cities are known as don't-look bits.",
    )


class Descent(NamedTuple):
    """The parameters as the kernel reads them, and what it remembers of each city."""

    neighbourhood: int
    from_top: bool
    dont_look: bool
    circle: Ints
    asleep: Bools
    looked: Ints
    seen: Ints
    """How many moves had been made when the city was last looked at."""


@kernel
def _next_city(tally: Tally, descent: Descent) -> int:
    """Give the next city that is awake and was not seen since the last move, or −1."""
    size = len(descent.circle)
    for _ in range(size):
        city = descent.circle[tally.cursor]
        tally.cursor = tally.cursor + 1 if tally.cursor + 1 < size else 0
        if not descent.asleep[city] and descent.seen[city] != tally.moves:
            return int(city)
    return -1


@kernel
def _scan_city(search: Search, descent: Descent, city: int) -> None:
    tally: Tally = search.log.tally[0]
    tally.improvable = False
    if descent.neighbourhood == _INSERT:
        scan_insertions(search, city)
    elif descent.neighbourhood == _SWAP:
        scan_swaps(search, city)
    else:
        scan_edge_exchanges(search, city, descent.neighbourhood == _THREE_OPT)
    descent.seen[city], descent.looked[city] = tally.moves, tally.step
    descent.asleep[city] = descent.dont_look and not tally.improvable


@kernel
def _move(search: Search, descent: Descent) -> None:
    tally: Tally = search.log.tally[0]
    make_noted_move(search)
    for index in range(RING_SIZES[tally.move_type]):
        descent.asleep[search.ring[index]] = False
    tally.noted = -search.geometry.noise
    tally.line = _MOVE_FIRST if search.take_first else _MOVE_BEST
    if descent.from_top:
        tally.cursor = 0


@kernel
def _wake_or_stop(tally: Tally, descent: Descent) -> None:
    """The bits are only a guess, so the cities that they skipped are checked before the end."""
    tally.line = _STOP
    for city in range(len(descent.seen)):
        if descent.seen[city] != tally.moves:
            descent.asleep[city] = False
            tally.line = _WAKE
    tally.finished = tally.line == _STOP


@kernel
def _advance(search: Search, descent: Descent, steps: int, until: int) -> None:
    tally: Tally = search.log.tally[0]
    for _ in range(steps):
        tally.line, tally.outcome, tally.delta = _SEARCH, Outcome.NEUTRAL.value, 0
        tally.evaluations_before, enough = tally.evaluations, tally.measured + STEP_WORK
        while tally.line == _SEARCH and tally.measured < enough:
            city = _next_city(tally, descent)
            if city >= 0:
                _scan_city(search, descent, city)
            if tally.noted < -search.geometry.noise and (search.take_first or city < 0):
                _move(search, descent)
            elif city < 0:
                _wake_or_stop(tally, descent)
        if end_step(search.log, until):
            break


class LocalSearch(TourSolver):
    """A descent over tours, in a neighbourhood of the user's choice."""

    name = "local-search"
    summary = "Makes only moves that shorten the tour, and stops when there is none."
    Parameters = LocalSearchParameters
    pseudocode = (
        "for each city that is still to be checked:",
        "  if a move there shortens the tour, make it",
        "  (or remember it, to make the best of all)",
        "  if none does, skip the city from now on",
        "make the best move remembered",
        "if there is none, check the skipped cities",
        "if still none, stop at a local optimum",
    )

    def _set_up(self) -> None:
        given, size = self.parameters, self.problem.size
        self._check_size()
        self.search = self.search._replace(
            take_first=given.improvement == "first", in_full=given.evaluation == "full"
        )
        self._has_bits, from_top = given.dont_look, given.scan == "from-top"
        circle = np.arange(size) if from_top else shuffled(size, self.seed, stream=2)
        self._descent = Descent(
            _NEIGHBOURHOODS.index(given.neighbourhood),
            from_top,
            given.dont_look,
            circle.astype(np.int64),
            self._asleep,
            self._looked,
            seen=np.full(size, -1, np.int64),
        )

    def _check_size(self) -> None:
        given, size = self.parameters, self.problem.size
        partners = min(given.neighbours, size) if given.neighbour_lists else size
        if given.neighbour_lists and partners * size > _MAX_LIST_ENTRIES:
            raise LimitError(
                f"the lists of {size:,} cities would take too much memory: "
                f"set neighbours to {_MAX_LIST_ENTRIES // size:,} or fewer"
            )
        moves = 2 * partners**2 if given.neighbourhood == "3-opt" else partners
        if moves * (size if given.evaluation == "full" else 3) > _MAX_LOOK:
            raise LimitError(
                f"with these settings, a look at one of {size:,} cities would take too long: "
                "use short neighbour lists and incremental evaluation, or fewer cities"
            )

    def _state(self) -> State:
        return *super()._state(), self._descent.seen

    def _advance(self, steps: int, until: int) -> None:
        if self.parameters.neighbour_lists:
            self._make_lists()
        _advance(self.search, self._descent, steps, until)

    def _solutions(self) -> tuple[Ints, Ints]:
        tour = frozen(self.search.tour.order.copy())
        return tour, tour

    def _last_step(self) -> TourStep:
        return self._describe(_EVENTS[int(self.tally["line"])], self.parameters.neighbourhood)

    def _details(self) -> dict[str, Any]:
        given, checked = self.parameters, None
        if self.finished:
            checked = given.neighbourhood
            if given.neighbour_lists and given.neighbours < self.problem.size - 1:
                checked += f" with neighbour lists of {given.neighbours:,}"
        return {**super()._details(), "local_optimum": checked}
