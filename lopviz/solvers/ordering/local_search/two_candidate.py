"""Random local search that takes the better move of two random items.

Algorithm 4 of Daitou and Yamaguchi, "Efficient local search for the linear ordering problem" (in
Japanese).
"""

from lopviz.solvers.ordering.local_search.rls import Rls, accept_or_reject
from lopviz.solvers.ordering.local_search.rls_half import best_or_half
from lopviz.solvers.ordering.moves import Search
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.rng import randbelow, randbelow_except
from lopviz.solvers.snapshot import Step
from lopviz.solvers.tally import Tally, end_step, integers


@kernel
def _advance(search: Search, p: float, steps: int, until: int) -> None:
    tally: Tally = search.log.tally[0]
    size = len(search.order)
    for _ in range(steps):
        first = randbelow(search.rng, size)
        second = randbelow_except(search.rng, size, first)
        first_target, first_delta = best_or_half(search.net, search.order, first)
        second_target, second_delta = best_or_half(search.net, search.order, second)
        tally.evaluations += 2 * (size - 1)
        if first_delta < second_delta:
            tally.rival_source, tally.rival_target = second, second_target
            accept_or_reject(search, first, first_target, first_delta, p)
        else:
            tally.rival_source, tally.rival_target = first, first_target
            accept_or_reject(search, second, second_target, second_delta, p)
        if end_step(search.log, until):
            break


class TwoCandidate(Rls):
    """Random local search with two candidate items a step."""

    name = "two-candidate"
    summary = (
        "Finds a move for each of two random items, and goes on with the better one. A move "
        "that does not help is made only by chance."
    )
    pseudocode = (
        "pick two random items, and a move for each",
        "take the better of the two moves",
        "if it improves the order: make it",
        "if not: by a small chance, jump half the ranking",
        "otherwise: leave both where they are",
    )
    own_fields = integers("rival_source", "rival_target")

    def _advance(self, steps: int, until: int) -> None:
        _advance(self.search, self.parameters.p, steps, until)

    def _last_step(self) -> Step:
        rival = int(self.tally["rival_source"]), int(self.tally["rival_target"])
        return self._move_step(rival=rival, chance=self.parameters.p)
