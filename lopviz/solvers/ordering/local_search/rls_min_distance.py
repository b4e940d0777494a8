"""Random local search whose non-improving moves must go far.

Kanemoto, Yamaguchi and Masuda, "線形順序付け問題に対する焼きなまし法の近傍選択法",
平成30年電気関係学会関西連合大会 講演論文集, G10-4, 2018, as Daitou and Yamaguchi describe it.
"""

from dataclasses import dataclass

from lopviz.problems.arrays import Ints
from lopviz.settings import setting
from lopviz.solvers.ordering.local_search.rls import Rls, RlsParameters, accept_or_reject
from lopviz.solvers.ordering.moves import Search, apply_or_reject, best_insertion
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.primitives import NEVER, at
from lopviz.solvers.runtime.rng import randbelow
from lopviz.solvers.snapshot import Step
from lopviz.solvers.tally import Tally, end_step

_NO_FAR_POSITION = 5


@dataclass(frozen=True)
class MinDistanceParameters(RlsParameters):
    d_min: int = setting(
        -1,
        "Jump beyond",
        "A move that is no better must go more places than this. Automatic: a quarter of the "
        "number of items.",
        low=-1,
        at_low="automatic",
    )


@kernel
def _best_far_insertion(net: Ints, order: Ints, source: int, d_min: int) -> tuple[int, int]:
    """Find the best position more than `d_min` places away; `source` where there is none."""
    row = net[order[source]]
    best_target, best_delta = source, NEVER
    delta = 0
    for position in range(source + 1, len(order)):
        delta += row[at(order, position)]
        if delta < best_delta and position - source > d_min:
            best_target, best_delta = position, delta
    delta = 0
    for position in range(source - 1, -1, -1):
        delta -= row[at(order, position)]
        if delta < best_delta and source - position > d_min:
            best_target, best_delta = position, delta
    return best_target, best_delta


@kernel
def _advance(search: Search, p: float, d_min: int, steps: int, until: int) -> None:
    tally: Tally = search.log.tally[0]
    size = len(search.order)
    for _ in range(steps):
        source = randbelow(search.rng, size)
        target, delta = best_insertion(search.net, search.order, source)
        tally.evaluations += size - 1
        if delta >= 0 and max(source, size - 1 - source) <= d_min:
            tally.line = _NO_FAR_POSITION
            apply_or_reject(search, source, target, delta, False)
        else:
            if delta >= 0 and abs(target - source) <= d_min:
                target, delta = _best_far_insertion(search.net, search.order, source, d_min)
            accept_or_reject(search, source, target, delta, p)
        if end_step(search.log, until):
            break


class RlsMinDistance(Rls):
    """Random local search whose escapes go at least a given distance."""

    name = "rls-min-distance"
    summary = (
        "Moves a random item to a better place. If there is none, it may by chance jump far, so"
        " that the next move does not just undo it."
    )
    Parameters = MinDistanceParameters
    pseudocode = (
        "pick a random item",
        "find the best other place for it",
        "if that is better: move it there",
        "if not: by a small chance, jump far away",
        "otherwise: leave it where it is",
        "it also stays if no place is far enough",
    )

    def _advance(self, steps: int, until: int) -> None:
        d_min = self.parameters.d_min if self.parameters.d_min >= 0 else self.problem.size // 4
        _advance(self.search, self.parameters.p, d_min, steps, until)

    def _last_step(self) -> Step:
        drawn = self.tally["line"] != _NO_FAR_POSITION
        return self._move_step(chance=self.parameters.p if drawn else None)
