"""Simulated annealing for the sequential partition.

Kaji, "Simulated Annealing 的手法を取り入れた無閉路有向グラフの最適系列分割問題の解法".
"""

import math
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, NamedTuple

from lopviz.settings import Settings, setting
from lopviz.solvers.partition.graph import Graph
from lopviz.solvers.partition.local_search.base import (
    BREAK,
    SWEEP_FIELDS,
    SweepSolver,
    SweepState,
    apply_or_reject,
    propose,
    set_break_points,
)
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.rng import randbelow, uniform
from lopviz.solvers.snapshot import Step
from lopviz.solvers.tally import Tally, end_stage, end_step, floats, integers

_ABOVE_THE_DEAREST_EDGE = 1.2
_FROZEN = 0.2
"""At this share of the cheapest edge's cost, giving up that edge has a chance under 1%."""


@dataclass(frozen=True)
class AnnealingParameters(Settings):
    temperature: float = setting(
        0.0,
        "First temperature",
        "The hotter, the more often a move for the worse is made. "
        "Automatic is 1.2 times the largest edge cost.",
        high=1e18,
        at_low="automatic",
    )
    r: int = setting(
        100,
        "Round length",
        "The iterations at the first temperature. "
        "An iteration tries two moves in each block, and sets new break points.",
        low=1,
    )
    phi: float = setting(
        0.9,
        "Cooling factor",
        "After each round, the temperature is multiplied by this.",
        low=0.01,
        high=0.9999,
    )
    tau: float = setting(
        1.1, "Round growth", "Each round is this many times as long as the last.", low=1, high=10
    )
    stop_rate: float = setting(
        0.1, "Frozen below", "Cooling ends when a smaller share of the moves is made.", high=1
    )
    reheats: int = setting(
        9, "Reheats", "How often the cooling starts over from where it ended. The paper has none."
    )


class _Schedule(NamedTuple):
    """The parameters as the kernel reads them."""

    temperature: float
    r: int
    reheats: int
    phi: float
    tau: float
    stop_rate: float
    frozen: float
    scale: float


@kernel
def _try_a_move(graph: Graph, state: SweepState, tally: Tally, scale: float) -> None:
    begin, end = state.bounds[tally.turn], state.bounds[tally.turn + 1]
    propose(graph, state, tally, begin + randbelow(state.rng, end - begin))
    accepted = tally.delta <= 0 or uniform(state.rng) < math.exp(
        -tally.delta / scale / tally.temperature
    )
    # Moves that change nothing are always accepted, and would keep the rate from ever falling.
    if tally.delta != 0:
        tally.tried += 1
        tally.accepted += accepted
    apply_or_reject(graph, state, tally, accepted)


@kernel
def _cool(tally: Tally, schedule: _Schedule) -> None:
    tally.acceptance = tally.accepted / max(tally.tried, 1)
    stuck = tally.tried > 0 and tally.acceptance < schedule.stop_rate
    if not stuck and tally.temperature >= schedule.frozen:
        tally.temperature *= schedule.phi
        tally.r *= schedule.tau
    elif tally.reheats < schedule.reheats:
        tally.temperature, tally.r = schedule.temperature, schedule.r
        tally.reheats += 1
    else:
        tally.finished = 1
    tally.tried = tally.accepted = 0
    tally.cooled_at = tally.iterations
    end_stage(tally)


@kernel
def _advance(graph: Graph, state: SweepState, schedule: _Schedule, steps: int, until: int) -> None:
    tally: Tally = state.log.tally[0]
    for _ in range(steps):
        tally.line = tally.sweep
        if tally.sweep != BREAK:
            _try_a_move(graph, state, tally, schedule.scale)
        else:
            set_break_points(graph, state)
            if tally.iterations - tally.cooled_at >= int(tally.r):
                tally.line = 3
                _cool(tally, schedule)
        if tally.stage == 0 and tally.tried:
            tally.acceptance = tally.accepted / tally.tried
        if end_step(state.log, until):
            break


class Annealing(SweepSolver):
    """Simulated annealing over topological orders and their break points."""

    name = "annealing"
    summary = "Moves random tasks along the order. As it cools, it makes fewer bad moves."
    Parameters = AnnealingParameters
    pseudocode = (
        "in each block, try moving a random task right",
        "in each block, try moving a random task left",
        "set the best break points for the new order",
        "after each round, cool down; if frozen, heat up again",
    )
    series = MappingProxyType({"temperature": "temperature", "acceptance": "acceptance rate"})
    stage_name = "round"
    own_fields = (
        SWEEP_FIELDS
        | integers("tried", "accepted", "cooled_at", "reheats")
        | floats("temperature", "acceptance", "r")
    )

    def _set_up(self) -> None:
        super()._set_up()
        given, costs = self.parameters, self.problem.dag.costs
        dearest = costs.max(initial=0)
        first = given.temperature or _ABOVE_THE_DEAREST_EDGE * float(dearest)
        self.tally["temperature"] = first
        self.tally["r"], self.tally["acceptance"] = given.r, 1
        frozen = _FROZEN * float(costs[costs > 0].min(initial=dearest))
        self.schedule = _Schedule(
            first,
            given.r,
            given.reheats,
            given.phi,
            given.tau,
            given.stop_rate,
            frozen,
            self.units.scale,
        )

    def _advance(self, steps: int, until: int) -> None:
        _advance(self.graph, self.state, self.schedule, steps, until)

    def _last_step(self) -> Step:
        delta = self.units.decode(self.tally["delta"])
        return self._sweep_step(math.exp(-delta / self.tally["temperature"]) if delta > 0 else None)

    def _details(self) -> dict[str, Any]:
        return super()._details() | {field: float(self.tally[field]) for field in self.series}
