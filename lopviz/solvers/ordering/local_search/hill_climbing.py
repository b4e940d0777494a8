"""Hill climbing, with the design choices of a primer on local search as parameters.

One step looks at one item. So best improvement takes a step for every item before it moves, and
the trace shows what that costs.

Umetani and Yagiura, "メタヒューリスティクス事始め: まずは局所探索法から",
オペレーションズ・リサーチ.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Bools, Ints
from lopviz.problems.randomness import shuffled
from lopviz.settings import Settings, setting
from lopviz.solvers.contract import State
from lopviz.solvers.ordering.local_search.base import LocalSearch
from lopviz.solvers.ordering.moves import Search, position_of, record_change, swap_delta
from lopviz.solvers.ordering.steps import EventStep, Neighbourhood
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.primitives import NEVER, insert
from lopviz.solvers.snapshot import Outcome, Step
from lopviz.solvers.tally import Tally, end_step, integers

_NEIGHBOURHOODS: tuple[Neighbourhood, ...] = ("insert", "swap", "adjacent")
_INSERT, _SWAP, _ADJACENT = range(3)
_MOVE, _NOTE, _LEAVE, _MOVE_NOTED, _ENLARGE, _STOP = range(1, 7)


@dataclass(frozen=True)
class HillClimbingParameters(Settings):
    neighbourhood: str = setting(
        "insert",
        "Moves",
        "Which moves are tried (the neighbourhood). The last choice swaps neighbours, and moves"
        " an item anywhere only when no such swap helps.",
        choices=(*_NEIGHBOURHOODS, "small-then-large"),
        titles={
            "insert": "move one item",
            "swap": "swap any two",
            "adjacent": "swap neighbours",
            "small-then-large": "small, then large",
        },
    )
    improvement: str = setting(
        "best-for-item",
        "Make",
        "Which improving move is made: the first one seen, the best of all, or the best move of"
        " the first item that has one.",
        choices=("first", "best", "best-for-item"),
        titles={
            "first": "the first that helps",
            "best": "the best of all",
            "best-for-item": "each item's best",
        },
    )
    scan: str = setting(
        "random-circle",
        "Look",
        "The order in which items are looked at: from the top again after each move, on down "
        "the ranking and round again, or in one shuffled order.",
        choices=("from-top", "round", "random-circle"),
        titles={
            "from-top": "from the top",
            "round": "down and round",
            "random-circle": "in shuffled order",
        },
    )
    dont_look: bool = setting(
        False,
        "Skip items that were stuck",
        "Skip an item that had no better move, until another item moves past it (don't-look bits).",
    )


class Scan(NamedTuple):
    """The parameters as the kernel reads them, and what it remembers of each item."""

    smallest: int
    largest: int
    take_first: bool
    take_best: bool
    from_top: bool
    in_circle: bool
    dont_look: bool
    circle: Ints
    seen: Bools
    """Looked at since the last move."""
    asleep: Bools
    """The don't-look bits."""


@kernel
def _next_source(search: Search, scan: Scan) -> int:
    """Give the position of the next item to look at, or −1 if none is left."""
    tally: Tally = search.log.tally[0]
    size = len(search.order)
    for _ in range(size):
        slot = tally.cursor
        tally.cursor = slot + 1 if slot + 1 < size else 0
        item = scan.circle[slot] if scan.in_circle else search.order[slot]
        if not (scan.seen[item] or scan.asleep[item]):
            return position_of(search.order, item) if scan.in_circle else slot
    return -1


@kernel
def _best_move(search: Search, scan: Scan, source: int) -> tuple[int, int]:
    """Evaluate an item's moves, downwards and then upwards, and choose one."""
    tally: Tally = search.log.tally[0]
    order, row = search.order, search.net[search.order[source]]
    reach = 1 if tally.moves == _ADJACENT else len(order)
    best_target, best_delta = source, NEVER
    for direction in (1, -1):
        delta = 0
        for distance in range(
            1, min(reach, len(order) - 1 - source if direction > 0 else source) + 1
        ):
            target = source + direction * distance
            if tally.moves == _SWAP:
                delta = swap_delta(search.net, order, source, target)
            else:
                delta += direction * row[order[target]]
            tally.evaluations += 1
            if delta < best_delta:
                best_target, best_delta = target, delta
                if delta < 0 and scan.take_first:
                    return best_target, best_delta
    return best_target, best_delta


@kernel
def _move(search: Search, scan: Scan, source: int, target: int, delta: int) -> None:
    tally: Tally = search.log.tally[0]
    order = search.order
    tally.source, tally.target = source, target
    if tally.moves == _INSERT:
        insert(order, source, target)
    else:
        order[source], order[target] = order[target], order[source]
    record_change(search, delta)
    scan.seen[:] = False
    for position in range(
        max(min(source, target) - 1, 0), min(max(source, target) + 2, len(order))
    ):
        scan.asleep[order[position]] = False
    tally.noted_delta = 0
    tally.next_moves = scan.smallest
    if scan.from_top:
        tally.cursor = 0


@kernel
def _consider(search: Search, scan: Scan, source: int) -> None:
    tally: Tally = search.log.tally[0]
    target, delta = _best_move(search, scan, source)
    if delta < 0 and not scan.take_best:
        tally.line = _MOVE
        _move(search, scan, source, target, delta)
        return
    item = search.order[source]
    scan.seen[item] = True
    scan.asleep[item] = scan.dont_look and delta >= 0
    tally.source, tally.target, tally.delta = source, target, delta
    if delta < tally.noted_delta:
        tally.noted_source, tally.noted_target, tally.noted_delta = source, target, delta
        tally.line, tally.outcome = _NOTE, Outcome.NEUTRAL.value
    else:
        tally.line, tally.outcome = _LEAVE, Outcome.REJECTED.value


@kernel
def _advance(search: Search, scan: Scan, steps: int, until: int) -> None:
    tally: Tally = search.log.tally[0]
    for _ in range(steps):
        tally.moves = tally.next_moves
        source = _next_source(search, scan)
        if source < 0 and tally.noted_delta == 0:
            # The bits are only a guess, so the skipped items are checked before giving up.
            scan.asleep[:] = False
            source = _next_source(search, scan)
        if source >= 0:
            _consider(search, scan, source)
        elif tally.noted_delta < 0:
            tally.line = _MOVE_NOTED
            _move(search, scan, tally.noted_source, tally.noted_target, tally.noted_delta)
        else:
            tally.outcome, tally.delta = Outcome.NEUTRAL.value, 0
            tally.finished = tally.moves == scan.largest
            tally.line = _STOP if tally.finished else _ENLARGE
            tally.next_moves = scan.largest
            scan.seen[:] = False
        if end_step(search.log, until):
            break


class HillClimbing(LocalSearch):
    """A descent to the first local optimum."""

    name = "hill-climbing"
    summary = (
        "Makes only moves that improve the order, and stops when no single move does (a local "
        "optimum)."
    )
    Parameters = HillClimbingParameters
    pseudocode = (
        "look at the moves of the next item",
        "  if one is better: make it",
        "  or, to find the best of all: remember it",
        "  if none is better: leave the item",
        "after the last item: make the remembered move",
        "  if there is none: try larger moves",
        "  if those fail too: stop",
    )
    own_fields = integers(
        "cursor", "moves", "next_moves", "noted_source", "noted_target", "noted_delta"
    )

    def _set_up(self) -> None:
        given, size = self.parameters, self.problem.size
        if given.neighbourhood == "small-then-large":
            smallest, largest = _ADJACENT, _INSERT
        else:
            smallest = largest = _NEIGHBOURHOODS.index(given.neighbourhood)
        self.tally["next_moves"] = smallest
        self._scan = Scan(
            smallest,
            largest,
            take_first=given.improvement == "first",
            take_best=given.improvement == "best",
            from_top=given.scan == "from-top",
            in_circle=given.scan == "random-circle",
            dont_look=given.dont_look,
            circle=shuffled(size, self.seed, stream=2).astype(np.uint32),
            seen=np.zeros(size, np.bool_),
            asleep=np.zeros(size, np.bool_),
        )

    def _state(self) -> State:
        return *super()._state(), self._scan.seen, self._scan.asleep

    def _advance(self, steps: int, until: int) -> None:
        _advance(self.search, self._scan, steps, until)

    def _last_step(self) -> Step:
        neighbourhood = _NEIGHBOURHOODS[self.tally["moves"]]
        if self.tally["line"] == _ENLARGE:
            return EventStep(*self._verdict(), "larger neighbourhood", neighbourhood)
        if self.tally["line"] == _STOP:
            return EventStep(*self._verdict(), "local optimum", neighbourhood)
        return self._move_step(neighbourhood)
