"""The base of solvers that work in cycles, each written as a generator that yields its steps."""

import math
import sys
from abc import abstractmethod
from collections.abc import Callable, Generator, Iterator
from time import perf_counter
from typing import ClassVar, NamedTuple, TypeVar

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.problems.partition import Objective, Partition, PartitionProblem
from lopviz.solvers.contract import Checkpoint, State
from lopviz.solvers.partition.base import PartitionSolver
from lopviz.solvers.partition.listings import Listing, listing_for
from lopviz.solvers.partition.steps import BalanceStep, Phase, PhaseStep, Plan
from lopviz.solvers.snapshot import Outcome, Step
from lopviz.solvers.stopping import Budget
from lopviz.solvers.tally import end_step, integers, new_log

T = TypeVar("T")

_SLICE_SECONDS = 0.1
"""Under a time limit a slice ends after so long, as slow steps can follow many quick ones."""


class Report(NamedTuple):
    """What a step did. If it changed the partition: the cut, and how to get each vertex's block."""

    phase: Phase
    level: int
    size: int
    cut: int = 0
    block_of: Callable[[], Ints] | None = None
    evaluations: int = 0
    last: bool = False
    """The step ends its cycle."""
    overloaded: bool = False
    """The partition does not fit, but is lighter than all before it."""


Steps = Generator[Report, None, T]


class CycleSolver(PartitionSolver):
    """A solver that works in cycles. Its checkpoint is that of the cycle's start."""

    own_fields = integers(
        *("cycles", "plan", "phase", "level", "size"),
        *("cut", "cut_bound"),  # of the best partition, whatever the objective
        *("capacity", "fits"),  # a probe's question, and its answer: 1, −1, or 0 for none
        *("aim", "aim_cycle"),  # the value at which the cut is searched, and since which cycle
        "credit",  # the work that balancing may do before the cut has its turn
        "unprovable",  # a proof of the cut ran out of states
    )
    listing: ClassVar[Listing]
    """Its steps on the cut."""

    @classmethod
    def pseudocode_for(cls, problem: PartitionProblem) -> tuple[str, ...]:
        return tuple(listing_for(problem, cls.listing))

    def _set_up(self) -> None:
        lines = enumerate(listing_for(self.problem, self.listing).values())
        self._lines = {phase: line for line, phases in lines for phase in phases}
        self.current = self.start.block_of.copy()
        self.best = self.current.copy()
        self.tally["cut"] = self.problem.whole_cut(self.start)
        self._compiled, self._longest_slice = False, math.inf
        self._running: Iterator[Report] | None = None
        self._origin: Checkpoint | None = None
        self._shown: Callable[[], Ints] = self.current.copy

    @abstractmethod
    def _compile(self) -> None:
        """Get ready for the first step."""

    @abstractmethod
    def _cycle(self) -> Iterator[Report]:
        """Set the tally's plan, and take the steps of one cycle."""

    def plan(self, budget: Budget, threads: int) -> None:
        self._longest_slice = _SLICE_SECONDS if math.isfinite(budget.seconds) else math.inf

    def _advance(self, steps: int, until: int) -> None:
        if not (self._compiled or self.finished):
            self._compile()
            end_step(new_log(0, **self.own_fields), 0)
            self._compiled = True
        deadline = perf_counter() + self._longest_slice
        for _ in range(steps):
            if self._running is None:
                self._origin = super().checkpoint(sys.maxsize)
                self._running = self._cycle()
            self._record(next(self._running))
            if end_step(self.log, until) or perf_counter() > deadline:
                break

    def _record(self, report: Report) -> None:
        tally = self.tally
        tally["phase"], tally["level"], tally["size"] = report[:3]
        tally["line"] = self._lines[report.phase]
        tally["evaluations"] += report.evaluations
        delta, outcome = 0, Outcome.NEUTRAL
        by_balance = self.problem.objective is not Objective.CUT
        if report.block_of is not None:
            value = self._value(report.block_of()) if by_balance else report.cut
            delta, self._shown = value - int(tally["cost"]), report.block_of
            outcome = Outcome.BETTER if delta < 0 else Outcome.ACCEPTED
            tally["cost"] = value
            # The end of a cycle has packed its blocks, so it also wins a tie.
            if (value, report.cut) < (tally["best"], tally["cut"] + report.last):
                self.best[:], tally["cut"] = report.block_of(), report.cut
            if value < tally["best"] and not report.overloaded:
                outcome = Outcome.NEW_BEST
                tally["best"], tally["best_step"] = value, self.steps + 1
        tally["delta"], tally["outcome"] = delta, outcome
        if report.phase == Phase.PROVEN:
            tally["bound"], tally["cut_bound"] = tally["best"], tally["cut"]
        if report.last:
            tally["cycles"] += 1
            tally["finished"] = self._is_settled()
            self.current[:] = self._shown()
            self._running, self._shown = None, self.current.copy

    def _value(self, block_of: Ints) -> int:
        """Give what balancing lowers: with `parts` the heaviest load, or else the blocks."""
        if not self.problem.parts:
            return int(block_of.max()) + 1
        loads = np.zeros(self.problem.parts, np.int64)
        np.add.at(loads, block_of, self.graph.weights)
        return int(loads.max())

    @property
    def _cut_is_least(self) -> bool:
        return self._forced or bool(self.tally["cut"] <= self.tally["cut_bound"])

    def _is_settled(self) -> bool:
        return bool(self.tally["best"] <= self.tally["bound"]) and self._cut_is_least

    def checkpoint(self, max_bytes: int) -> Checkpoint | None:
        """Copy the state at the start of this cycle, from which a replay reaches this step."""
        if self._running is None or self._origin is None:
            return super().checkpoint(max_bytes)
        return self._origin if self._origin.nbytes <= max_bytes else None

    def restore(self, checkpoint: Checkpoint) -> None:
        super().restore(checkpoint)
        self._running, self._shown = None, self.current.copy

    def _state(self) -> State:
        return self.current, self.best, self.rng

    def _solutions(self) -> tuple[Partition, Partition]:
        return self._partition(self._shown()), self._partition(self.best)

    def _order_by(self, block_of: Ints) -> Ints:
        return self.start.order[np.argsort(block_of[self.start.order], kind="stable")]

    def _partition(self, block_of: Ints) -> Partition:
        order = self._order_by(block_of)
        return Partition.of(order, np.flatnonzero(np.diff(block_of[order])) + 1)

    def _last_step(self) -> Step:
        tally = self.tally
        if tally["plan"] == Plan.BALANCE:
            size = self.problem.size_of(int(tally["capacity"]))
            fits = bool(tally["fits"] > 0) if tally["fits"] else None
            shape = int(tally["level"]), size, int(tally["size"])
            return BalanceStep(*self._verdict(), Phase(tally["phase"]), *shape, fits)
        cycle = int(tally["cycles"]) - (self._running is None)
        where = cycle, int(tally["level"]), int(tally["size"])
        return PhaseStep(*self._verdict(), Plan(tally["plan"]), Phase(tally["phase"]), *where)
