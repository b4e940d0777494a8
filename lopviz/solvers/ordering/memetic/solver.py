"""A memetic algorithm with managed diversity, after MA-EDM.

Lugo, Segura and Miranda, "A diversity-aware memetic algorithm for the linear ordering problem",
Memetic Computing 14(3), 395–409, 2022.
"""

import math
from dataclasses import dataclass, replace
from functools import partial
from time import perf_counter
from types import MappingProxyType
from typing import Any

import numpy as np

from lopviz.settings import Settings, setting
from lopviz.solvers.contract import State
from lopviz.solvers.ordering.base import OrderingSolver
from lopviz.solvers.ordering.memetic import generation
from lopviz.solvers.ordering.memetic.descent import matrices_of, new_workspace
from lopviz.solvers.ordering.memetic.population import new_population
from lopviz.solvers.ordering.memetic.steps import GenerationStep
from lopviz.solvers.runtime.thread_pool import ThreadPool
from lopviz.solvers.snapshot import Outcome, Step, Trace
from lopviz.solvers.stopping import Budget

_FIRST_ERA = 600
"""Descents."""
_STEP_WORK = 4 * 10**10
"""Over the items cubed, the rounds of descent that keep a step within some tens of milliseconds."""
_LEAST_BATCH, _USUAL_ROUNDS, _USUAL_MEMBERS = 2, 8, 8
_MOST_ENTRIES = 250_000
"""Members times items, which keeps a checkpoint within 3 MB."""
_LEAST_SHARED_SIZE = 40
"""Below this many items, a descent is over before another thread has heard of it."""
_EXCESSES = ("mean above best", "worst above best")


@dataclass(frozen=True)
class MemeticParameters(Settings):
    population: int = setting(
        1,
        "Orders kept",
        "How many orders the population holds. Automatic: more, the more time there is.",
        low=1,
        high=generation.MAX_MEMBERS,
        at_low="automatic",
    )


class Memetic(OrderingSolver):
    """A population search that runs in eras, each from a fresh population.

    With no time limit each era is longer than the last, and no clock is read. The run is then the
    same on any number of threads. A time limit makes it one era of that length.
    """

    name = "memetic"
    summary = (
        "Keeps many good orders, combines them in pairs, and improves the results. It is the "
        "strongest search where most pairs have met."
    )
    Parameters = MemeticParameters
    pseudocode = (
        "improve many random orders: the population",
        "combine them in pairs, and improve each child",
        "  keep the best that differ enough from each other",
        "when they may all be alike: start afresh",
    )
    series = MappingProxyType(
        {
            "mean_excess": _EXCESSES[0],
            "worst_excess": _EXCESSES[1],
            "diversity": "diversity",
            "spacing": "spacing",
        }
    )
    own_fields = generation.FIELDS

    def _set_up(self) -> None:
        size = self.problem.size
        most = max(
            min(generation.MAX_MEMBERS, _MOST_ENTRIES // max(size, 1)), self.parameters.population
        )
        self.tally["most_members"] = most
        matrices = matrices_of(self.search.net)
        self.search = self.search._replace(net=matrices.net)
        self._population, self._threads = new_population(size, most), ThreadPool()
        self._population.orders[:] = self.search.order
        rounds_per_step = _STEP_WORK // max(size, 1) ** 3
        batch = max(_LEAST_BATCH, rounds_per_step // _USUAL_ROUNDS)
        most_rounds = max(1, rounds_per_step // min(batch, _USUAL_MEMBERS))
        states, rounds, jobs = np.zeros((3, most), np.int64)
        rng = np.zeros((most, 8), np.uint64)
        self._offspring = generation.Offspring(
            matrices, rng, states, rounds, jobs, self._threads.queue, batch, most_rounds
        )
        self._workspaces = [new_workspace(matrices)]
        self._seconds, self._spent = math.inf, 0.0
        self.tally["fixed_members"] = self.parameters.population * (self.parameters.population > 1)

    def plan(self, budget: Budget, threads: int) -> None:
        """Unlike most solvers, this one may be told between steps to use other threads."""
        size = self.problem.size
        threads = min(threads, self._offspring.batch) if size >= _LEAST_SHARED_SIZE else 1
        self._workspaces = [new_workspace(self._offspring.matrices) for _ in range(threads)]
        if budget.is_timed:
            self._seconds = budget.seconds

    @property
    def paced_by_clock(self) -> bool:
        """Whether the era is to end at a set time."""
        return self._seconds < math.inf

    def end_in(self, seconds: float) -> None:
        """Begin a last era of this length. Once it runs, tell it how much of its time is left."""
        if not self.paced_by_clock:
            self._seconds = seconds
            self.tally["era"] += 1
            generation.drop_children(self.tally, self._offspring)
            self._begin_era()
        self._spent = self._seconds - seconds

    def _begin_era(self) -> None:
        descents = _FIRST_ERA
        if self.paced_by_clock:
            seconds = len(self._workspaces) * self._seconds
            descents = max(descents, int(min(seconds / _descent_seconds(self.problem.size), 2**50)))
        generation.begin_era(self.tally, descents)

    def prepare(self) -> None:
        super().prepare()
        generation.begin_era(self.log.tally.copy()[0], 1)
        generation.work(self.search, self._population, self._offspring, self._workspaces[0], True)

    def close(self) -> None:
        self._threads.close()

    def _advance(self, steps: int, until: int) -> None:
        if steps and not self.steps:
            self._begin_era()
        state, began, before = (
            (self.search, self._population, self._offspring),
            perf_counter(),
            self.tally["descents"],
        )
        workers = [
            partial(generation.work, *state, workspace, False)
            for workspace in self._workspaces[1 : self.tally["members"]]
        ]
        self._threads.start(workers if steps else ())
        generation.advance(*state, self._workspaces[0], steps, until)
        if steps and self.paced_by_clock:
            self._follow_clock(perf_counter() - began, int(self.tally["descents"] - before))

    def _follow_clock(self, seconds: float, descents: int) -> None:
        """Set the era's progress by the time spent, and its pace by the last slice's."""
        self._spent += seconds
        self.tally["progress"] = self._spent / self._seconds
        if descents:
            self.tally["pace"] = seconds / self._seconds * self.tally["members"] / descents

    def _state(self) -> State:
        return *super()._state(), *self._population, self._offspring.rng, self._offspring.states

    def trace(self, samples: int) -> Trace:
        trace = super().trace(samples)
        weights = {label: trace.series[label] / self.units.scale for label in _EXCESSES}
        return replace(trace, series={**trace.series, **weights})

    def _last_step(self) -> Step:
        tally = self.tally
        return GenerationStep(
            Outcome(tally["outcome"]),
            int(tally["line"]),
            self.units.decode(tally["delta"]),
            int(tally["era"]),
            int(tally["generation"]),
            bool(tally["generation"] and not self._offspring.states.any()),
            int(tally["members"]),
            float(tally["diversity"]),
            float(tally["spacing"]),
            float(tally["mean_excess"]) / self.units.scale,
            float(tally["worst_excess"]) / self.units.scale,
        )

    def _details(self) -> dict[str, Any]:
        tally = self.tally
        return {
            "population": int(tally["members"]),
            "descents": int(tally["descents"]),
            "eras": int(tally["era"]) + 1,
            "threads": len(self._workspaces),
            "paced_by_clock": self.paced_by_clock,
        }


def _descent_seconds(size: int) -> float:
    """Estimate a child's descent, from measurements at 150 to 500 items."""
    return 1e-6 + 4.5e-10 * size**2
