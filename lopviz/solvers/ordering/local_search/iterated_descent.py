"""Iterated descent: go down to a local optimum, kick, and go down again.

It is an iterated local search on insertions, as in Schiavinotto and Stützle, "The linear ordering
problem: instances, search space analysis and algorithms", Journal of Mathematical Modelling and
Algorithms 3(4), 367–402, 2004.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.settings import Settings, setting
from lopviz.solvers.contract import State
from lopviz.solvers.ordering.local_search.base import LocalSearch
from lopviz.solvers.ordering.moves import (
    Search,
    apply_or_reject,
    best_insertion,
    insertion_delta,
    net_cost,
    position_of,
    record_change,
)
from lopviz.solvers.ordering.steps import EventStep
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.primitives import NEVER, copy
from lopviz.solvers.runtime.rng import randbelow, randbelow_except, shuffle
from lopviz.solvers.snapshot import Outcome, Step
from lopviz.solvers.tally import Tally, end_step, integers

_DESCEND, _KEEP, _GO_BACK, _KICK, _RESTART = range(1, 6)
_FRUITLESS_KICKS_PER_ITEM = 10


@dataclass(frozen=True)
class IteratedDescentParameters(Settings):
    patience: int = setting(
        100,
        "Give up after",
        "Stop after this many fresh starts in a row have found nothing better.",
        at_low="endless",
    )


class Screen(NamedTuple):
    """Scratch space in the matrix's own type, so that a vector holds as many items as it can."""

    gain: Ints
    peak: Ints
    own: Ints


def new_screen(net: Ints) -> Screen:
    """Make the scratch space for a matrix."""
    return Screen(*(np.zeros(len(net), net.dtype) for _ in Screen._fields))


@kernel
def improvable(net: Ints, order: Ints, screen: Screen, found: Ints) -> int:
    """Write the items that can improve into `found`, and tell how many there are.

    After the rows of the first k items are added up, `gain[v]` is what v gains by standing below
    those k rather than at the top. An item can improve exactly when the peak of that sum is above
    its value at the item's own position.
    """
    gain, peak, own = screen
    gain[:] = 0
    peak[:] = 0
    for item in order:
        own[item] = gain[item]
        row = net[item]
        for other in range(len(gain)):
            gain[other] += row[other]
            peak[other] = max(peak[other], gain[other])
    count = 0
    for item in order:
        if peak[item] > own[item]:
            found[count] = item
            count += 1
    return count


class Descent(NamedTuple):
    """What the method keeps beside the search."""

    screen: Screen
    queue: Ints
    """Items that the last screening found improvable and that are still to be tried."""
    kept: Ints
    """The local optimum that kicks start from."""
    patience: int


@kernel
def _descend(search: Search, descent: Descent) -> bool:
    """Make one improving move, or tell that there is none."""
    tally: Tally = search.log.tally[0]
    net, order = search.net, search.order
    while True:
        if tally.queued == 0:
            tally.queued = improvable(net, order, descent.screen, descent.queue)
            tally.evaluations += len(order) * (len(order) - 1)
            if tally.queued == 0:
                return False
            shuffle(search.rng, descent.queue[: tally.queued])
        tally.queued -= 1
        source = position_of(order, descent.queue[tally.queued])
        target, delta = best_insertion(net, order, source)
        tally.evaluations += len(order) - 1
        if delta < 0:
            tally.line = _DESCEND
            apply_or_reject(search, source, target, delta, True)
            return True


@kernel
def _keep_or_go_back(search: Search, descent: Descent) -> None:
    """Keep the local optimum just reached or go back, and plan the next kick."""
    tally: Tally = search.log.tally[0]
    tally.fruitless_kicks = 0 if tally.cost < tally.kept_cost else tally.fruitless_kicks + 1
    if tally.cost <= tally.kept_cost:
        copy(search.order, descent.kept)
        tally.kept_cost = tally.cost
        tally.line, tally.outcome, tally.delta = _KEEP, Outcome.NEUTRAL.value, 0
    else:
        copy(descent.kept, search.order)
        tally.line = _GO_BACK
        record_change(search, tally.kept_cost - tally.cost)
    tally.kick_moves = 2 + randbelow(search.rng, 2 + len(search.order) // 4)


@kernel
def _kick(search: Search) -> None:
    tally: Tally = search.log.tally[0]
    source = randbelow(search.rng, len(search.order))
    target = randbelow_except(search.rng, len(search.order), source)
    tally.kick_moves -= 1
    tally.evaluations += 1
    tally.line = _KICK
    apply_or_reject(
        search, source, target, insertion_delta(search.net, search.order, source, target), True
    )


@kernel
def _restart(search: Search, descent: Descent) -> None:
    tally: Tally = search.log.tally[0]
    tally.fruitless_starts = 0 if tally.best_step > tally.start_step else tally.fruitless_starts + 1
    if descent.patience > 0 and tally.fruitless_starts >= descent.patience:
        copy(search.best, search.order)
        tally.finished = 1
    else:
        shuffle(search.rng, search.order)
        tally.restarts += 1
    tally.line, tally.start_step = _RESTART, tally.step
    tally.kick_moves = tally.fruitless_kicks = 0
    tally.kept_cost = NEVER
    tally.evaluations += 1
    record_change(search, tally.bound + net_cost(search.net, search.order) - tally.cost)


@kernel
def _advance(search: Search, descent: Descent, steps: int, until: int) -> None:
    tally: Tally = search.log.tally[0]
    for _ in range(steps):
        if tally.fruitless_kicks > _FRUITLESS_KICKS_PER_ITEM * len(search.order):
            _restart(search, descent)
        elif tally.kick_moves > 0:
            _kick(search)
        elif not _descend(search, descent):
            _keep_or_go_back(search, descent)
        if end_step(search.log, until):
            break


class IteratedDescent(LocalSearch):
    """Iterated local search over insertions."""

    name = "iterated-descent"
    summary = (
        "Improves the order until it is stuck, moves a few items at random, and improves it again."
    )
    Parameters = IteratedDescentParameters
    pseudocode = (
        "while some item has a better place:",
        "  move it to its best place",
        "stuck, and no worse than before: keep this order",
        "stuck, and worse: go back to the kept order",
        "move a few items at random, to get unstuck",
        "if that keeps failing: start from a new order",
    )
    own_fields = integers(
        "queued",
        "kept_cost",
        "kick_moves",
        "fruitless_kicks",
        "fruitless_starts",
        "start_step",
        "restarts",
    )

    def _set_up(self) -> None:
        order = self.search.order
        self.tally["kept_cost"] = NEVER
        self._descent = Descent(
            new_screen(self.search.net), order.copy(), order.copy(), self.parameters.patience
        )

    def _state(self) -> State:
        return *super()._state(), self._descent.queue, self._descent.kept

    def _advance(self, steps: int, until: int) -> None:
        _advance(self.search, self._descent, steps, until)

    @property
    def at_event(self) -> bool:
        """Whether the last step judged a local optimum or started afresh, and moved no item."""
        return int(self.tally["line"]) in (_KEEP, _GO_BACK, _RESTART)

    def _last_step(self) -> Step:
        line = self.tally["line"]
        if line == _KEEP:
            return EventStep(*self._verdict(), "keep")
        if line == _GO_BACK:
            return EventStep(*self._verdict(), "go back")
        if line == _RESTART:
            return EventStep(*self._verdict(), "give up" if self.finished else "restart")
        return self._move_step(kick=bool(line == _KICK))

    def _details(self) -> dict[str, Any]:
        return {"restarts": int(self.tally["restarts"])}
