"""The base of solvers that close in on the optimum from both sides."""

from abc import abstractmethod
from dataclasses import replace
from functools import cached_property
from time import perf_counter
from types import MappingProxyType
from typing import Any, ClassVar

import numpy as np

from lopviz.problems.arrays import Ints, frozen
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.contract import Solver, State
from lopviz.solvers.ordering.lagrangian.relaxation import Decisions, Relaxation
from lopviz.solvers.ordering.lagrangian.steps import (
    MAX_PEGGED_ITEMS,
    MAX_TRIANGLES,
    BoundStep,
    Phase,
    RelaxedSolution,
)
from lopviz.solvers.ordering.lagrangian.triangles import corners_of, find_violated
from lopviz.solvers.ordering.net import rounding_error
from lopviz.solvers.running.run import SLICE_SECONDS
from lopviz.solvers.snapshot import Outcome, Snapshot, Step
from lopviz.solvers.tally import Log, end_step, floats, integers, new_log

_SAMPLED_ROWS = 20


def describe_relaxation(
    relaxation: Relaxation | Decisions, items: Ints, size: int
) -> RelaxedSolution:
    """Describe a relaxation whose rows are `items`, of a problem with `size` items."""
    x, count = relaxation.x, len(relaxation.x)
    wins = (x.sum(axis=1) + np.arange(count) - x.sum(axis=0)).astype(np.int64)
    # A triangle that is no cycle has exactly one item above both the others.
    violated = count * (count - 1) * (count - 2) // 6 - int((wins * (wins - 1) // 2).sum())
    bits = None
    if size <= MAX_PEGGED_ITEMS:
        above = np.zeros((size, size), np.bool_)
        above[np.ix_(items, items)] = relaxation.above
        bits = frozen(np.packbits(above))
    corners = _sample(relaxation, violated)
    return RelaxedSolution(violated, frozen(items[corners].astype(np.int32)), size, bits)


def _sample(relaxation: Relaxation | Decisions, violated: int) -> Ints:
    """Take all violated triangles if they are few, or else some from each stretch of rows."""
    x, count = relaxation.x, len(relaxation.x)
    stretches = 1 if violated <= MAX_TRIANGLES else min(_SAMPLED_ROWS, count)
    keys = []
    for stretch in range(stretches):
        found = np.empty(min(violated, MAX_TRIANGLES // stretches), np.int64)
        first, last = count * stretch // stretches, count * (stretch + 1) // stretches
        keys.append(found[: find_violated(x, first, last, False, found)])
    corners = corners_of(np.concatenate(keys), count)
    return np.where(x[corners[:, :1], corners[:, 1:2]] == 1, corners, corners[:, ::-1])


class BoundingSolver(Solver[RankingProblem, Ints]):
    """A solver with a bound, which takes its steps in Python, each a few calls of some kernel.

    Steps differ a thousandfold in length, so `advance` also returns once a slice of time is over.
    That decides where a run pauses, and never what it does.
    """

    series = MappingProxyType(
        {"gap": "gap", "step_size": "step size", "pool": "pool", "pegged_share": "pegged share"}
    )
    lines: ClassVar[MappingProxyType[Phase, int]]
    """The line of the pseudo-code for each phase."""

    def __init__(
        self, problem: RankingProblem, parameters: Any, seed: int, start: Ints, unavoidable: int
    ) -> None:
        super().__init__(problem, parameters, seed)
        self.units, self.unavoidable = problem.units, unavoidable
        self.order = self.best = frozen(start.astype(np.int32))
        self.log = new_log(
            problem.cost_in_units(self.order),
            **floats("gap", "step_size", "pegged_share"),
            **integers("pool", "nodes", "items", "rise", "phase"),
            **self.own_fields,
        )
        self.tally["bound"] = self.unavoidable
        self.tally["gap"] = self.units.decode(self.gap)

    @abstractmethod
    def _step(self) -> bool:
        """Take a step, or tell that it has to wait."""

    @abstractmethod
    def _relaxed(self) -> RelaxedSolution | None:
        """Describe the relaxation in use."""

    @property
    def gap(self) -> int:
        """The best cost less the bound, in units."""
        return int(self.tally["best"]) - int(self.tally["bound"])

    @property
    def bound(self) -> float:
        """No order costs less than this, in the problem's own weights."""
        return self.units.decode(int(self.tally["bound"]) - self._margin)

    def prepare(self) -> None:
        end_step(Log(np.zeros_like(self.log.tally), self.log.samples), 0)

    def _advance(self, steps: int, until: int) -> None:
        tally, deadline = self.tally, perf_counter() + SLICE_SECONDS
        for _ in range(steps):
            best, bound = tally["best"], tally["bound"]
            if not self._step():
                return
            tally["delta"], tally["rise"] = tally["best"] - best, tally["bound"] - bound
            tally["gap"] = self.units.decode(self.gap)
            if end_step(self.log, until) or perf_counter() > deadline:
                return

    def _enter(self, phase: Phase, items: int) -> None:
        """Record what the step under way does."""
        self.tally["phase"], self.tally["items"] = list(self.lines).index(phase), items

    def _show(self, order: Ints, cost: int) -> None:
        """Make an order the current one, and the best if it is."""
        tally = self.tally
        self.order, tally["cost"] = frozen(order.astype(np.int32)), cost
        if cost < tally["best"]:
            self.best, tally["best"], tally["best_step"] = self.order, cost, self.steps + 1

    def _state(self) -> State:
        return ()

    def _solutions(self) -> tuple[Ints, Ints]:
        return self.order, self.best

    def _last_step(self) -> Step:
        tally, decode = self.tally, self.units.decode
        phase = list(self.lines)[tally["phase"]]
        return BoundStep(
            Outcome.NEW_BEST if tally["delta"] < 0 else Outcome.NEUTRAL,
            self.lines[phase],
            decode(tally["delta"]),
            phase,
            int(tally["items"]),
            decode(tally["rise"]),
            decode(self.gap),
            float(tally["step_size"]),
            int(tally["pool"]),
            float(tally["pegged_share"]),
            int(tally["nodes"]),
            self._relaxed(),
        )

    def snapshot(self) -> Snapshot[Ints]:
        """Where weights were rounded, lower the bound by all that the rounding may hide."""
        snapshot = super().snapshot()
        if self.units.exact:
            return snapshot
        if self._ending() == "proven":
            return replace(snapshot, bound=self.problem.cost(self.best), optimal=True)
        return replace(snapshot, bound=self.bound)

    def _ending(self) -> Phase:
        """Name the last step of a run that ends now."""
        proven = self.gap == 0 and (self.units.exact or self._contradicts_only_lighter_sides())
        return "proven" if proven else "stalled"

    @cached_property
    def _margin(self) -> int:
        """The error of rounding weights to units, and of turning units back into a float."""
        if self.units.exact:
            return 0
        total = float(np.abs(self.problem.arcs.weights).sum()) * self.units.scale
        return rounding_error(self.problem) + int(total * 2.0**-50) + 1

    def _contradicts_only_lighter_sides(self) -> bool:
        """Tell whether each pair by itself is at its best, which is a proof in any weights."""
        arcs, upsets = self.problem.arcs, self.problem.upsets(self.best)
        wrong = np.where(upsets, arcs.weights > arcs.opposite, arcs.weights < arcs.opposite)
        return not wrong.any()
