"""Random local search that escapes by half the order.

Algorithm 3 of Daitou and Yamaguchi, "Efficient local search for the linear ordering problem" (in
Japanese).
"""

from lopviz.problems.arrays import Ints
from lopviz.solvers.ordering.local_search.rls import Rls, accept_or_reject
from lopviz.solvers.ordering.moves import Search
from lopviz.solvers.runtime.compiling import inlined_kernel, kernel
from lopviz.solvers.runtime.primitives import at
from lopviz.solvers.runtime.rng import randbelow
from lopviz.solvers.tally import Tally, end_step


@inlined_kernel
def best_or_half(net: Ints, order: Ints, source: int) -> tuple[int, int]:
    """Give the best position if it improves, else the one half the order away, and its change."""
    size = len(order)
    row = net[order[source]]
    half = (source + size // 2) % size
    best_target, best_delta, half_delta = source, 0, 0
    delta = 0
    for position in range(source + 1, size):
        delta += row[at(order, position)]
        if delta < best_delta:
            best_target, best_delta = position, delta
        if position == half:
            half_delta = delta
    delta = 0
    for position in range(source - 1, -1, -1):
        delta -= row[at(order, position)]
        if delta < best_delta:
            best_target, best_delta = position, delta
        if position == half:
            half_delta = delta
    return (best_target, best_delta) if best_delta < 0 else (half, half_delta)


@kernel
def _advance(search: Search, p: float, steps: int, until: int) -> None:
    tally: Tally = search.log.tally[0]
    size = len(search.order)
    for _ in range(steps):
        source = randbelow(search.rng, size)
        target, delta = best_or_half(search.net, search.order, source)
        tally.evaluations += size - 1
        accept_or_reject(search, source, target, delta, p)
        if end_step(search.log, until):
            break


class RlsHalf(Rls):
    """Random local search whose escapes go half the order away."""

    name = "rls-half"
    summary = (
        "Moves a random item to a better place. If there is none, it may by chance jump half "
        "the length of the ranking."
    )
    pseudocode = (
        "pick a random item",
        "find the best other place for it",
        "if that is better: move it there",
        "if not: by a small chance, jump half the ranking",
        "otherwise: leave it where it is",
    )

    def _advance(self, steps: int, until: int) -> None:
        _advance(self.search, self.parameters.p, steps, until)
