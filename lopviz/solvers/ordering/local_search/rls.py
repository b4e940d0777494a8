"""Random local search.

Algorithms 1 and 2 of Daitou and Yamaguchi, "Efficient local search for the linear ordering problem"
(in Japanese).
"""

from dataclasses import dataclass
from typing import ClassVar

from lopviz.settings import Settings, setting
from lopviz.solvers.ordering.local_search.base import LocalSearch
from lopviz.solvers.ordering.moves import Search, apply_or_reject, best_insertion
from lopviz.solvers.runtime.compiling import inlined_kernel, kernel
from lopviz.solvers.runtime.rng import randbelow, uniform
from lopviz.solvers.snapshot import Step
from lopviz.solvers.tally import Tally, end_step


@dataclass(frozen=True)
class RlsParameters(Settings):
    p: float = setting(
        0.01,
        "Chance",
        "The chance p of making a move that is no better, from 0 (never) to 1 (always).",
        high=1,
    )


@inlined_kernel
def accept_or_reject(search: Search, source: int, target: int, delta: int, p: float) -> None:
    """Make a better move always and any other with chance `p`: lines 2 to 4 of the pseudo-code."""
    tally: Tally = search.log.tally[0]
    accepted = delta < 0 or uniform(search.rng) < p
    tally.line = 2 if delta < 0 else 3 if accepted else 4
    apply_or_reject(search, source, target, delta, accepted)


@kernel
def _advance(search: Search, p: float, steps: int, until: int) -> None:
    tally: Tally = search.log.tally[0]
    size = len(search.order)
    for _ in range(steps):
        source = randbelow(search.rng, size)
        target, delta = best_insertion(search.net, search.order, source)
        tally.evaluations += size - 1
        accept_or_reject(search, source, target, delta, p)
        if end_step(search.log, until):
            break


class Rls(LocalSearch):
    """Random local search, and the base of its variants."""

    name = "rls"
    summary = (
        "Moves a random item to its best other place. If that is no better, it does so only by "
        "chance."
    )
    Parameters = RlsParameters
    pseudocode: ClassVar[tuple[str, ...]] = (
        "pick a random item",
        "find the best other place for it",
        "if that is better: move it there",
        "if not: by a small chance, move it anyway",
        "otherwise: leave it where it is",
    )

    def _advance(self, steps: int, until: int) -> None:
        _advance(self.search, self.parameters.p, steps, until)

    def _last_step(self) -> Step:
        return self._move_step(chance=self.parameters.p)
