"""Simulated annealing on insertions, with the Metropolis rule and geometric cooling.

Kirkpatrick, Gelatt and Vecchi, "Optimization by simulated annealing", Science 220(4598), 671–680,
1983.
"""

import math
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from lopviz.settings import Settings, setting
from lopviz.solvers.ordering.local_search.base import LocalSearch
from lopviz.solvers.ordering.moves import Search, apply_or_reject, best_insertion, insertion_delta
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.rng import randbelow, randbelow_except, uniform
from lopviz.solvers.snapshot import Step
from lopviz.solvers.tally import Tally, end_step, floats, integers

_MAX_COOLING_STEPS = 2**60


@dataclass(frozen=True)
class AnnealingParameters(Settings):
    position: str = setting(
        "random",
        "Try",
        "Which place is tried for the item: a random one, or the best one other than its own.",
        choices=("random", "best"),
        titles={"random": "a random place", "best": "its best place"},
    )
    temperature: float = setting(
        0.0,
        "First temperature",
        "The first temperature. A move that is worse by this much is made 37% of the time. "
        "Automatic: twice the mean margin between two items.",
        high=1e15,
        at_low="automatic",
    )
    final_share: float = setting(
        0.01, "Last, as a share", "The last temperature, as a share of the first.", low=1e-6, high=1
    )
    cooling_steps: int = setting(
        0,
        "Cooling steps",
        "The number of steps from hot to cold, which doubles each time it heats up again. "
        "Automatic: five times the square of the number of items.",
        high=2 * 10**9,
        at_low="automatic",
    )


class Schedule(NamedTuple):
    """The parameters as the kernel reads them. `scale` turns a temperature into units."""

    random_position: bool
    hot: float
    final_share: float
    scale: float


@kernel
def _cool(tally: Tally, schedule: Schedule) -> None:
    """Set the temperature for this step; once cold, start again hot and cool half as fast."""
    if tally.steps_to_cold == 0:
        tally.temperature = schedule.hot
        tally.factor = schedule.final_share ** (1 / tally.cooling_steps)
        tally.steps_to_cold = tally.cooling_steps
        tally.cooling_steps = min(2 * tally.cooling_steps, _MAX_COOLING_STEPS)
    else:
        tally.temperature *= tally.factor
    tally.steps_to_cold -= 1


@kernel
def _advance(search: Search, schedule: Schedule, steps: int, until: int) -> None:
    tally: Tally = search.log.tally[0]
    size = len(search.order)
    for _ in range(steps):
        _cool(tally, schedule)
        source = randbelow(search.rng, size)
        if schedule.random_position:
            target = randbelow_except(search.rng, size, source)
            delta = insertion_delta(search.net, search.order, source, target)
            tally.evaluations += 1
        else:
            target, delta = best_insertion(search.net, search.order, source)
            tally.evaluations += size - 1
        heat = tally.temperature * schedule.scale
        accepted = delta < 0 or uniform(search.rng) < math.exp(-delta / heat)
        tally.line = 2 if delta < 0 else 3 if accepted else 4
        apply_or_reject(search, source, target, delta, accepted)
        if end_step(search.log, until):
            break


class Annealing(LocalSearch):
    """Simulated annealing over orders."""

    name = "annealing"
    summary = (
        "Makes some moves that are worse: often while it is hot, and ever more rarely as it cools."
    )
    Parameters = AnnealingParameters
    pseudocode = (
        "cool a little; once cold, heat up again",
        "pick a random item and a place for it",
        "if that is better: move it there",
        "if not: move it by chance, likelier when hot",
        "otherwise: leave it where it is",
    )
    series = MappingProxyType({"temperature": "temperature"})
    own_fields = floats("temperature", "factor") | integers("cooling_steps", "steps_to_cold")

    def _set_up(self) -> None:
        net, given = self.search.net, self.parameters
        if self.problem.precedence is not None:
            # The prohibitive arcs say nothing about the scale of the results.
            net = net.copy()
            uppers, lowers = self.problem.precedence.pairs
            net[uppers, lowers] = net[lowers, uppers] = 0
        spread = 2 * sum(float(np.abs(row).sum(dtype=np.float64)) for row in net)
        hot = given.temperature or spread / max(1, int(np.count_nonzero(net))) / self.units.scale
        self.tally["temperature"] = hot
        self.tally["cooling_steps"] = given.cooling_steps or 5 * self.problem.size**2
        self._schedule = Schedule(
            given.position == "random", hot, given.final_share, self.units.scale
        )

    def _advance(self, steps: int, until: int) -> None:
        _advance(self.search, self._schedule, steps, until)

    def _last_step(self) -> Step:
        rise = max(0.0, self.units.decode(self.tally["delta"]))
        heat = float(self.tally["temperature"])
        return self._move_step(chance=math.exp(-rise / heat) if heat else 0.0)

    def _details(self) -> dict[str, Any]:
        return {"temperature": float(self.tally["temperature"])}
