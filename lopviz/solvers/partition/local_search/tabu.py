"""Tabu search over the moves of `annealing`. Kaji's paper names it without a specification.

Glover, "Tabu search, part I", ORSA Journal on Computing 1(3), 190–206, 1989.
"""

from dataclasses import dataclass

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.settings import Settings, setting
from lopviz.solvers.contract import State
from lopviz.solvers.partition.graph import Graph
from lopviz.solvers.partition.local_search.base import (
    BREAK,
    SWEEP_FIELDS,
    SweepSolver,
    SweepState,
    apply_or_reject,
    estimate,
    propose,
    set_break_points,
)
from lopviz.solvers.partition.steps import BreakPointsStep, ShiftStep
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.primitives import NEVER, wide
from lopviz.solvers.runtime.rng import randbelow
from lopviz.solvers.tally import Tally, end_step, integers


@dataclass(frozen=True)
class TabuParameters(Settings):
    tenure: int = setting(
        5,
        "Ban length",
        "A task may not move back for this many iterations (the tenure), or up to twice as many.",
        low=1,
        high=10**6,
    )
    patience: int = setting(
        5000, "Patience", "The run ends after this many iterations without a new best.", low=1
    )


@kernel
def _make_best_move(
    graph: Graph, state: SweepState, tally: Tally, tabu_until: Ints, tenure: int
) -> None:
    """Make the block's best move that is not tabu, drawing among equals."""
    chosen, least, equals = wide(state.bounds[tally.turn]), NEVER, 0
    tally.barred = 0
    for source in range(wide(state.bounds[tally.turn]), state.bounds[tally.turn + 1]):
        target, lost, gained = estimate(graph, state, source, tally.sweep)
        tally.evaluations += 1
        if target == source:
            continue
        if tabu_until[tally.sweep, state.order[source]] > tally.iterations:
            tally.barred += 1
        elif lost - gained <= least:
            equals, least = equals + 1 if lost - gained == least else 1, lost - gained
            if randbelow(state.rng, equals) == 0:
                chosen = source
    propose(graph, state, tally, chosen)
    if equals:
        lasting = tenure + randbelow(state.rng, tenure + 1)
        tabu_until[1 - tally.sweep, tally.vertex] = tally.iterations + lasting
    apply_or_reject(graph, state, tally, equals > 0)


@kernel
def _advance(
    graph: Graph, state: SweepState, memory: tuple[Ints, int, int], steps: int, until: int
) -> None:
    tally: Tally = state.log.tally[0]
    tabu_until, tenure, patience = memory
    for _ in range(steps):
        tally.line = tally.sweep
        if tally.sweep != BREAK:
            _make_best_move(graph, state, tally, tabu_until, tenure)
        else:
            set_break_points(graph, state)
            tally.idle = 0 if tally.best_step > tally.step else tally.idle + 1
            tally.finished |= tally.idle >= patience
        if end_step(state.log, until):
            break


class Tabu(SweepSolver):
    """Tabu search over topological orders and their break points."""

    name = "tabu"
    summary = "Makes each block's best move, even a bad one, and bans the way back for a while."
    Parameters = TabuParameters
    pseudocode = (
        "in each block, make the best move right that is not banned",
        "in each block, make the best move left that is not banned",
        "set the best break points for the new order",
    )
    own_fields = SWEEP_FIELDS | integers("barred", "idle")

    def _set_up(self) -> None:
        super()._set_up()
        self.tabu_until = np.zeros((2, self.problem.dag.size), np.int64)

    def _advance(self, steps: int, until: int) -> None:
        memory = self.tabu_until, self.parameters.tenure, self.parameters.patience
        _advance(self.graph, self.state, memory, steps, until)

    def _state(self) -> State:
        return *super()._state(), self.tabu_until

    def _last_step(self) -> ShiftStep | BreakPointsStep:
        return self._sweep_step(barred=int(self.tally["barred"]))
