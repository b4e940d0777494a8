"""The multilevel solver: a population of partitions, bred by V-cycles.

The scheme of coarsening, cutting and refining is that of Herrmann, Özkaya, Uçar, Kaya and
Çatalyürek, "Multilevel algorithms for acyclic partitioning of directed acyclic graphs", SIAM
Journal on Scientific Computing 41(4), A2117–A2145, 2019.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.problems.chain import FREE
from lopviz.problems.dag import Dag
from lopviz.problems.partition import Objective
from lopviz.settings import Settings, setting
from lopviz.solvers.contract import State
from lopviz.solvers.partition.balancing import balancer
from lopviz.solvers.partition.break_points import best_blocks, chain_for
from lopviz.solvers.partition.graph import cut_of, graph_of
from lopviz.solvers.partition.listings import MULTILEVEL
from lopviz.solvers.partition.multilevel.base import CycleSolver, Report
from lopviz.solvers.partition.multilevel.cycles import (
    INITIALISERS,
    from_scratch,
    improve,
    initialisers,
    rebuild,
    repacked,
)
from lopviz.solvers.partition.multilevel.level import Level, Solution
from lopviz.solvers.partition.multilevel.workers import Cycle, Workers
from lopviz.solvers.partition.steps import Phase, Plan
from lopviz.solvers.runtime.rng import new_rng
from lopviz.solvers.stopping import ENDLESS, Budget
from lopviz.solvers.tally import NO_BEST

_FRESH_CYCLES = 3
"""The first cycle improves the start. So many follow it afresh, each with another initialiser."""

_PLANS = (Plan.IMPROVE, *[Plan.RECOMBINE] * 2, *[Plan.REBUILD] * 5)
_FIRST_ROOM = 2
_PATIENCE = 20
"""A population is spent after this many cycles for each member without a better one."""

_FIRST_CREDIT = 30_000_000
_STEP_WORK = 40_000
"""In the units of balancing, about what a step on the cut takes besides reading the graph."""

_NARROW = 1000
"""Up to so many vertices balancing gets most of the work, as a proof is likely; above, a third."""

_SLOTS_FOR_THREADS = 5000
"""On a smaller graph most of a step is Python, which threads cannot share."""

_ROUNDS_FOR_A_SIZE = 4
"""Once the parts are proven not to fit, so many rounds look for the least block size that does."""

_KEPT, _ROOM, _STALE = range(3)


@dataclass(frozen=True)
class MultilevelParameters(Settings):
    population: int = setting(
        16,
        "Partitions kept",
        "The most partitions that are kept to make new ones from.",
        low=2,
        high=200,
    )


@cache
def _compile_kernels(parts: int) -> None:
    """Partition one edge, which calls every kernel."""
    ends, pins = np.arange(2, dtype=np.int32), np.full(2, FREE, np.int32)
    edge = graph_of(Dag(("", ""), np.ones(2), ends[:1], ends[1:], np.ones(1)))
    for _ in from_scratch(Level(edge, 1, new_rng(0), pins, parts), INITIALISERS[0]):
        pass


class Population:
    """A few partitions, which give way to twice as many new ones whenever they stop improving.

    A small population gets far soon, a large one further in the end, and no clock chooses.
    """

    def __init__(self, dag: Dag, most: int) -> None:
        self._dag = dag
        self._counts = np.array([0, _FIRST_ROOM, 0], np.int64)
        self._members = np.zeros((most, dag.size), np.int32)
        self._cuts = np.zeros(most, np.int64)
        self._cut_edges = np.zeros((most, (len(dag.costs) + 7) // 8), np.uint8)
        self.state = self._counts, self._members, self._cuts, self._cut_edges

    @property
    def full(self) -> bool:
        """Whether there is no room for one more."""
        return bool(self._counts[_KEPT] == self._counts[_ROOM])

    def clear(self) -> None:
        """Start again, empty and small."""
        self._counts[:] = 0, _FIRST_ROOM, 0

    def renew(self, best: Solution) -> None:
        """Start anew if the population is spent, but first let it breed with the best of all."""
        kept, room, stale = self._counts
        if stale <= _PATIENCE * room:
            return
        if best.cost < self._cuts[:kept].min():
            self.keep(best)
        else:
            self._counts[:] = 0, min(2 * room, len(self._cuts)), 0

    def parents(self, level: Level) -> tuple[Solution, Solution]:
        """Pick two members, each the better of two drawn."""
        pool, chosen = list(range(self._counts[_KEPT])), []
        for _ in range(2):
            member = min(level.draw(pool), level.draw(pool), key=self._cuts.__getitem__)
            pool.remove(member)
            chosen.append(Solution(self._members[member].copy(), int(self._cuts[member])))
        return chosen[0], chosen[1]

    def keep(self, cut: Solution) -> None:
        """Add a partition. Of those that are no better, it replaces the most similar."""
        place, counts = self._counts[_KEPT], self._counts
        edges = np.packbits(cut.block_of[self._dag.tails] != cut.block_of[self._dag.heads])
        no_better = np.flatnonzero(self._cuts[:place] >= cut.cost)
        counts[_STALE] = 0 if (self._cuts[:place] > cut.cost).all() else counts[_STALE] + 1
        if not self.full:
            counts[_KEPT] += 1
        elif len(no_better):
            unlike = np.bitwise_count(self._cut_edges[no_better] ^ edges).sum(axis=1)
            place = no_better[unlike.argmin()]
        else:
            return
        self._members[place], self._cuts[place], self._cut_edges[place] = *cut[:2], edges


class Multilevel(CycleSolver):
    """The multilevel method, with a small population of partitions."""

    name = "multilevel"
    summary = "Merges tasks into groups, cuts the smaller graph, and refines as it unmerges them."
    Parameters = MultilevelParameters
    listing = MULTILEVEL
    pseudocode = tuple(listing)
    objectives: ClassVar[tuple[Objective, ...]] = (Objective.CUT,)

    def _set_up(self) -> None:
        super()._set_up()
        self.population = Population(self.problem.dag, self.parameters.population)
        self.balancer = balancer.Balancer(self.problem, self.rng)
        self.tally["credit"] = _FIRST_CREDIT
        self._pins = self.problem.pinned.blocks.copy()
        self._threads, self._worker_cycles = 1, 0
        self._workers: Workers | None = None

    def plan(self, budget: Budget, threads: int) -> None:
        """Use threads only where the clock alone ends the run, as they make it unrepeatable."""
        super().plan(budget, threads)
        timed = budget.steps == ENDLESS and math.isfinite(budget.seconds)
        self._threads = threads if timed and len(self.graph.costs) >= _SLOTS_FOR_THREADS else 1

    def close(self) -> None:
        if self._workers is not None:
            self._workers.close()
            self._workers = None

    def _state(self) -> State:
        return *super()._state(), *self.population.state, self.balancer.state

    def _compile(self) -> None:
        _compile_kernels(0 if self.problem.is_sequential else 2)
        if self._can_gain_by_balance:
            balancer.compile_kernels()

    @property
    def _has_fit(self) -> bool:
        return bool(self.tally["best"] != NO_BEST)

    @property
    def _cannot_fit(self) -> bool:
        return bool(self.problem.parts) and self.balancer.bound > self.problem.capacity

    @property
    def _can_gain_by_balance(self) -> bool:
        return not self.problem.is_sequential and self._value(self.best) > self.balancer.target

    def _is_settled(self) -> bool:
        if self._cannot_fit:
            return not self._can_gain_by_balance or self.balancer.rounds >= _ROUNDS_FOR_A_SIZE
        return super()._is_settled()

    def _level(self, value: int) -> Level:
        """Give the whole graph, with the blocks that keep the objective at a value."""
        problem = self.problem
        capacity = value if problem.objective is Objective.LOAD else problem.capacity
        parts = value if problem.objective is Objective.BLOCKS else problem.parts or 0
        return Level(self.graph, capacity, self.rng, self._pins, parts)

    def _cycle(self) -> Iterator[Report]:
        """Take turns at the balance and at the cut. Every variant is the least cut in the end."""
        tally, problem = self.tally, self.problem
        aim = 0 if problem.objective is Objective.CUT else min(self._value(self.best), self._most)
        gainful = self._can_gain_by_balance
        waits = tally["credit"] <= 0 and not (self._has_fit and self._cut_is_least)
        if self._cannot_fit or (gainful and not waits):
            return self._balance()
        if aim != tally["aim"]:
            tally["aim"], tally["aim_cycle"] = aim, tally["cycles"]
            self.population.clear()
        return self._lower_cut(self._level(aim), int(tally["cycles"] - tally["aim_cycle"]))

    @property
    def _most(self) -> int:
        return self.problem.capacity if self.problem.parts else self.problem.dag.size

    def _balance(self) -> Iterator[Report]:
        tally, by_cut = self.tally, self.problem.objective is Objective.CUT
        tally["plan"], tally["fits"] = Plan.BALANCE, 0
        tally["aim_cycle"] += 1
        best = self._value(self.best)
        if best <= self.balancer.target:
            tally["capacity"], tally["fits"] = self.problem.capacity, -1
            yield Report(Phase.FILL, self.problem.parts or 0, 0, last=True)
            return
        probe = self.balancer.improve(best)
        try:
            while True:
                progress = next(probe)
                tally["capacity"] = progress.capacity
                tally["credit"] -= progress.work
                report = Report(progress.phase, progress.parts, progress.states)
                yield report._replace(evaluations=progress.evaluations)
        except StopIteration as end:
            answer: balancer.Answer = end.value
        tally["fits"] = {True: 1, False: -1, None: 0}[answer.fits]
        if not by_cut:
            tally["bound"] = self.balancer.bound
        if answer.block_of is not None:
            block_of = self._completed(answer.block_of)
            report = report._replace(
                cut=cut_of(self.graph, block_of),
                block_of=block_of.copy,
                overloaded=self._value(block_of) > self._most,
            )
        if not self._can_gain_by_balance:  # A proof of the cut counts its cycles from here.
            tally["aim"] = -1
        yield report._replace(last=True)

    def _completed(self, block_of: Ints) -> Ints:
        """Leave no block empty, and set the best break points for the order."""
        problem = self.problem
        order = self._order_by(block_of)
        if problem.pins:
            order = problem.pinned.repaired(order, block_of)
        chain, capacity = chain_for(problem, order)
        return best_blocks(self.graph, capacity, order, chain)[0]

    def _lower_cut(self, whole: Level, cycle: int) -> Iterator[Report]:
        tally, steps = self.tally, 0
        tally["plan"], offspring = self._breed(whole, cycle)
        if self._threads > 1 and self._workers is None:
            self._workers = Workers(self._threads - 1, self.seed)
        try:
            while True:
                yield next(offspring)
                yield from self._from_workers(whole)
                steps += 1
        except StopIteration as end:
            cut: Solution | None = end.value
        share = 6 if whole.size <= _NARROW else 0.5
        tally["credit"] += int(share * (steps + 1) * (_STEP_WORK + 2 * len(self.graph.costs)))
        if cut is not None:
            self.population.keep(cut)
        yield whole.report(Phase.SELECT, cut)._replace(last=True)

    def _from_workers(self, whole: Level) -> Iterator[Report]:
        def breed(level: Level) -> Cycle:
            return self._breed(level, _FRESH_CYCLES + 1 + level.draw(range(len(INITIALISERS))))[1]

        for cut in self._workers.exchange(whole, breed) if self._workers else ():
            self.population.keep(cut)
            self._worker_cycles += 1
            yield whole.report(Phase.SELECT, cut)

    def _breed(self, whole: Level, cycle: int) -> tuple[Plan, Cycle]:
        """Choose a plan and its parents. The cycle then reads nothing that changes."""
        best = Solution(self.best.copy(), int(self.tally["cut"])) if self._has_fit else None
        if best:
            self.population.renew(best)
        if best and cycle == 0:
            return Plan.IMPROVE, _packed(whole, improve(whole, best))
        if cycle <= _FRESH_CYCLES or not self.population.full:
            initialiser = initialisers(whole)[(cycle - 1) % len(INITIALISERS)]
            return Plan.FRESH, _packed(whole, from_scratch(whole, initialiser), best)
        plan, parents = whole.draw(_PLANS), self.population.parents(whole)
        if plan == Plan.RECOMBINE:
            better, worse = sorted(parents, key=lambda parent: parent.cost)
            return plan, _packed(whole, improve(whole, better, worse.block_of))
        return plan, _packed(
            whole, (rebuild if plan == Plan.REBUILD else improve)(whole, parents[0])
        )

    def _details(self) -> dict[str, Any]:
        details: dict[str, Any] = {"cycles": int(self.tally["cycles"]) + self._worker_cycles}
        if not self._has_fit:
            details["infeasible"] = self._cannot_fit
        elif self.problem.objective is not Objective.CUT:
            exact = self.units.exact and self.problem.dag.cost_units.exact
            details["cut_optimal"] = exact and self._is_settled()
        return details


def _packed(whole: Level, cycle: Cycle, fallback: Solution | None = None) -> Cycle:
    """End a cycle by packing its blocks. If it found none that fit, improve the `fallback`."""
    cut = yield from cycle
    if cut is None and fallback is not None:
        cut = yield from improve(whole, fallback)
    return cut and repacked(whole, cut)
