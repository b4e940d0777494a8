"""The default: `iterated-descent` to watch, then `memetic` and the proof of `exact` by turns."""

import math
from time import perf_counter
from types import MappingProxyType
from typing import Any

from lopviz.problems.arrays import Ints
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.exact.base import ProvingSolver
from lopviz.solvers.ordering.exact.component_run import Prospect
from lopviz.solvers.ordering.exact.heuristic import MAX_DESCENT_ITEMS, endless_descent
from lopviz.solvers.ordering.exact.proof import Proof
from lopviz.solvers.ordering.lagrangian.steps import Phase
from lopviz.solvers.ordering.local_search.iterated_descent import IteratedDescent
from lopviz.solvers.snapshot import Step
from lopviz.solvers.stopping import Budget

_MAX_OPENING_ITEMS = 1_000
_OPENING_OPTIMA = 2
_MAX_OPENING_STEPS = 400
"""The opening shows single moves up to its second local optimum, or for this many steps."""

_SHORT_ERAS = 0.1
"""The share of a time limit that stays with short eras, which give a good order early."""
_FAR_OFF_PROOF = 0.25
"""A proof that is still far off after this share of a time limit counts as hopeless."""
_LEAST_SECONDS = 1e-3

_FIRST = len(IteratedDescent.pseudocode) - 1
"""The descent's last line, a fresh start, never comes up in the opening."""


class Auto(ProvingSolver):
    """The default solver: heuristics, in turns with a proof.

    `memetic` does best in one era that ends with the run, and annealing in one such cooling. So
    when time is the only limit and no proof is in sight, they get it. Only from then on does the
    run depend on the clock.
    """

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
        self._time_limit, self._paced_by_clock = math.inf, False
        self._spent = self._origin = 0.0
        """The run time before this slice, and the clock's reading less the run time within it."""
        self._proving = self._turn_began = 0.0
        """The run time that has gone to the proof's turns, and that at which this turn began."""
        self._optima = 0
        self._moved = False
        """Whether the last step was one of the opening."""

    @property
    def _in_opening(self) -> bool:
        return (
            self._opener is not None
            and self.gap > 0
            and self._optima < _OPENING_OPTIMA
            and self.steps < _MAX_OPENING_STEPS
        )

    def plan(self, budget: Budget, threads: int) -> None:
        super().plan(budget, threads)
        if budget.is_timed and self.problem.size > MAX_DESCENT_ITEMS:
            self._time_limit = budget.seconds

    def _advance(self, steps: int, until: int) -> None:
        self._origin = perf_counter() - self._spent
        super()._advance(steps, until)
        self._spent = self._elapsed()

    def _elapsed(self) -> float:
        """Give the run time so far, from within a slice."""
        return perf_counter() - self._origin

    def _prospect(self, proof: Proof) -> Prospect:
        prospect, self._turn_began = proof.prospect, self._elapsed()
        if self._turn_began > _SHORT_ERAS * self._time_limit:
            if self._proving > _FAR_OFF_PROOF * self._time_limit and proof.far_off:
                prospect = Prospect.HOPELESS
            unlikely = prospect is Prospect.DOUBTFUL and proof.far_off
            self._paced_by_clock |= unlikely or prospect is Prospect.HOPELESS
        return prospect

    def _note(self, proof: Proof, phase: Phase) -> None:
        self._proving += self._elapsed() - self._turn_began
        super()._note(proof, phase)

    def _seconds_left(self) -> float:
        if not self._paced_by_clock:
            return math.inf
        return max(self._time_limit - self._elapsed(), _LEAST_SECONDS)

    def _details(self) -> dict[str, Any]:
        return super()._details() | {"paced_by_clock": self._paced_by_clock}

    def prepare(self) -> None:
        if self._opener is not None:
            self._opener.prepare()
        super().prepare()

    def ready(self) -> bool:
        return self._in_opening or super().ready()

    def _step(self) -> bool:
        if not self._in_opening:
            stepped = super()._step()
            self._moved &= not stepped
            return stepped
        heuristic = self._opener
        assert heuristic is not None
        heuristic.advance(1)
        self._show(heuristic.search.order, int(heuristic.tally["cost"]))
        self.tally["evaluations"], self._moved = heuristic.tally["evaluations"], True
        self._optima += heuristic.at_event
        return True

    def _last_step(self) -> Step:
        move = self._opener.snapshot().last if self._opener is not None and self._moved else None
        return move or super()._last_step()
