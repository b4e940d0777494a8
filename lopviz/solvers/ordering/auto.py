"""The default: `iterated-descent` to watch, then `memetic` and the proof of `exact` by turns."""

from types import MappingProxyType
from typing import Any

from lopviz.problems.arrays import Ints
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.exact.base import ProvingSolver
from lopviz.solvers.ordering.exact.heuristic import endless_descent
from lopviz.solvers.ordering.local_search.iterated_descent import IteratedDescent
from lopviz.solvers.ordering.steps import EventStep
from lopviz.solvers.snapshot import Step

_MAX_OPENING_ITEMS = 1_000
_OPENING_OPTIMA = 2
_MAX_OPENING_STEPS = 400
"""The opening shows single moves up to its second local optimum, or for this many steps."""

_FIRST = len(IteratedDescent.pseudocode) - 1
"""The descent's last line, a fresh start, never comes up in the opening."""


class Auto(ProvingSolver):
    """The default solver: heuristics, in turns with a proof."""

    name = "auto"
    summary = (
        "The best choice for most data. It finds a good order at once, and then tries to prove "
        "that none is better."
    )
    pseudocode = (
        *IteratedDescent.pseudocode[:_FIRST],
        "search on, and in between work on a proof:",
        "  split into groups that can be ranked apart",
        "  solve a small group outright",
        "  use cycles to raise the lower bound",
        "  settle pairs that can stand only one way",
        "  split what is left into cases, and try each",
        "when the bound meets the cost: it is proven",
    )
    lines = MappingProxyType(
        {
            "search": _FIRST,
            "split": _FIRST + 1,
            "subsets": _FIRST + 2,
            "multipliers": _FIRST + 3,
            "pool": _FIRST + 3,
            "program": _FIRST + 3,
            "peg": _FIRST + 4,
            "branch": _FIRST + 5,
            "prefixes": _FIRST + 5,
            "proven": _FIRST + 6,
            "stalled": _FIRST + 6,
        }
    )
    proof_shares = (0.04, 0.35, 0.93)

    def __init__(
        self, problem: RankingProblem, parameters: Any, seed: int, start: Ints | None = None
    ) -> None:
        super().__init__(problem, parameters, seed, start)
        self._opener = self.heuristic if isinstance(self.heuristic, IteratedDescent) else None
        if self._opener is None and self.dense and problem.size <= _MAX_OPENING_ITEMS:
            self._opener = endless_descent(problem, seed, self.order)
        self._optima = 0
        self._move: Step | None = None

    @property
    def _in_opening(self) -> bool:
        return (
            self._opener is not None
            and self.gap > 0
            and self._optima < _OPENING_OPTIMA
            and self.steps < _MAX_OPENING_STEPS
        )

    def prepare(self) -> None:
        if self._opener is not None:
            self._opener.prepare()
        super().prepare()

    def ready(self) -> bool:
        return self._in_opening or super().ready()

    def _step(self) -> bool:
        if not self._in_opening:
            stepped = super()._step()
            self._move = None if stepped else self._move
            return stepped
        heuristic = self._opener
        assert heuristic is not None
        heuristic.advance(1)
        snapshot = heuristic.snapshot()
        self._show(snapshot.current, int(heuristic.tally["cost"]))
        self.tally["evaluations"], self._move = snapshot.evaluations, snapshot.last
        self._optima += isinstance(snapshot.last, EventStep)
        return True

    def _last_step(self) -> Step:
        return self._move or super()._last_step()
