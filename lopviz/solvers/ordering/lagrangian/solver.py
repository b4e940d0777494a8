"""Subgradient steps on a Lagrangian relaxation, with pegging tests.

Section 6.3 of Sukegawa, Yamamoto and Zhang, "Lagrangian relaxation and pegging test for linear
ordering problems", 2011.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import numpy as np

from lopviz.problems.arrays import Floats, Ints, frozen
from lopviz.problems.ranking import RankingProblem
from lopviz.settings import Settings, setting
from lopviz.solvers.contract import Checkpoint
from lopviz.solvers.ordering.base import checked_start
from lopviz.solvers.ordering.lagrangian.base import BoundingSolver, describe_relaxation
from lopviz.solvers.ordering.lagrangian.relaxation import MAX_ITEMS, Relaxation
from lopviz.solvers.ordering.lagrangian.repair import repaired
from lopviz.solvers.ordering.lagrangian.steps import Phase, RelaxedSolution
from lopviz.solvers.ordering.net import net_of, rounding_error
from lopviz.solvers.ordering.ties import tie_break_order
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.tally import floats, integers

_FIRST_STEP_SIZE, _LAST_STEP_SIZE = 2.0, 0.005
_FAILURES_PER_HALVING = 5


@dataclass(frozen=True)
class LagrangianParameters(Settings):
    ordinary_pegging: bool = setting(
        True,
        "Settle pairs one by one",
        "Settle (peg) a pair if turning it round would alone lift the lower bound above the "
        "best cost.",
    )
    improved_pegging: bool = setting(
        True,
        "Count knock-on effects",
        "In that test, also count the other pairs that would have to turn round with it "
        "(improved pegging).",
    )
    closure: bool = setting(
        True,
        "Settle what follows",
        "Once A is settled above B, and B above C, settle A above C (the transitive closure).",
    )
    peg_every: int = setting(
        500, "Settle every", "The number of steps between two attempts to settle pairs.", low=1
    )
    peg_gap: float = setting(
        0.01,
        "Settle below gap",
        "Try to settle pairs only once the gap between the best cost and the lower bound is "
        "under this share of the weight that the order agrees with (η).",
    )
    reach: int = setting(
        5, "Longest move", "How many places an item may move when an order is improved (β)."
    )
    patience: int = setting(
        500,
        "Give up after",
        "Stop after this many steps in which the lower bound has not risen.",
        at_low="endless",
    )


@kernel
def _slope(sides: Ints, multiplier: float, x: Floats) -> float:
    """Give a triangle's part of the subgradient, or 0 where its multiplier cannot follow it."""
    total = x[sides[0]] + x[sides[1]] - x[sides[2]]
    if multiplier > 0 or (multiplier == 0 and total > 1):
        return total - 1
    return total if multiplier < 0 or total < 0 else 0.0


@kernel
def step_multipliers(sides: Ints, multipliers: Floats, x: Floats, aimed_rise: float) -> bool:
    """Section 6.1: add aimed_rise · g / ‖g‖², stopping at 0. Tell whether g is not zero."""
    norm = 0.0
    for index in range(len(multipliers)):
        norm += _slope(sides[index], multipliers[index], x) ** 2
    if norm == 0:
        return False
    for index in range(len(multipliers)):
        old = multipliers[index]
        new = old + aimed_rise / norm * _slope(sides[index], old, x)
        multipliers[index] = 0.0 if new * old < 0 else new
    return True


class Lagrangian(BoundingSolver):
    """Lagrangian relaxation of the triangle constraints, with the pegging test."""

    name = "lagrangian"
    summary = (
        "Works out a cost that no order can beat, the lower bound, and settles the pairs that "
        "stand the same way in every best order."
    )
    Parameters = LagrangianParameters
    pseudocode = (
        "order each pair alone, and penalise the cycles",
        "now and then, settle pairs that have only one way",
        "when progress slows, take in more cycles",
        "when the bound meets the cost: it is proven",
        "if the bound no longer rises: stop",
    )
    lines = MappingProxyType({"multipliers": 0, "peg": 1, "pool": 2, "proven": 3, "stalled": 4})
    stage_name = "round"
    own_fields = integers("iterations", "failures", "idle") | floats("best_value", "pool_value")

    def __init__(
        self, problem: RankingProblem, parameters: Any, seed: int, start: Ints | None = None
    ) -> None:
        problem.check_size(MAX_ITEMS, self.name, "use auto")
        # The paper starts from the items by net weight won, which is the tie rule's order too.
        self._items = checked_start(problem, tie_break_order(problem) if start is None else start)
        net, unavoidable = net_of(problem, self.name), problem.unavoidable_units
        super().__init__(problem, parameters, seed, self._items, unavoidable)
        net = net[np.ix_(self._items, self._items)].astype(np.int64)
        self._divisor = max(1, int(np.gcd.reduce(net, axis=None)))
        self._relaxation = Relaxation(net // self._divisor)
        self._total = int(np.maximum(self._relaxation.net, 0).sum())
        size, first = problem.size, np.arange(max(0, problem.size - 2))
        self._relaxation.add((first * size + first + 1) * size + first + 2)
        self.tally["best_value"] = self.tally["pool_value"] = -math.inf
        self._under_way: Iterator[Phase] = iter(())
        self._between_iterations = True
        self.tally["step_size"], self.tally["pool"] = _FIRST_STEP_SIZE, len(first)
        self.tally["finished"] = self.gap == 0

    def prepare(self) -> None:
        sample = Relaxation(np.zeros((3, 3), np.int64))
        sample.solve()
        repaired(sample.net, sample.x, 1)
        step_multipliers(sample.sides, sample.multipliers, sample.x.reshape(-1), 0.0)
        list(sample.grow(sample.x, worst_only=False))
        list(sample.peg(0, ordinary=False))
        super().prepare()

    @property
    def _cost(self) -> int:
        """The best cost, as the relaxation counts it."""
        return (int(self.tally["best"]) - self.unavoidable) // self._divisor

    def _step(self) -> bool:
        if self._between_iterations:
            self._between_iterations, self._under_way = False, self._iterate()
        phase = next(self._under_way)
        self._enter(phase, self.problem.size)
        self.tally["pool"] = len(self._relaxation.keys)
        self.tally["finished"] = phase in ("proven", "stalled")
        return True

    def _iterate(self) -> Iterator[Phase]:
        """Run steps 2 to 8 once. Pegging and pooling take steps of their own."""
        relaxation, tally = self._relaxation, self.tally
        self._relax_and_repair()
        patience = self.parameters.patience or math.inf
        if self.gap == 0 or tally["idle"] >= patience:
            yield from self._peg()
            yield self._ending()
            return
        if tally["iterations"] % self.parameters.peg_every == 0:
            yield from self._peg()
        aimed_rise = float(tally["step_size"]) * (self._cost - relaxation.value)
        phase: Phase = "multipliers"
        if tally["step_size"] <= _LAST_STEP_SIZE or not step_multipliers(
            relaxation.sides, relaxation.multipliers, relaxation.x.reshape(-1), aimed_rise
        ):
            phase = "pool"
            yield from (phase for _ in relaxation.grow(relaxation.x, worst_only=False))
            tally["step_size"] = _FIRST_STEP_SIZE
            tally["stage"], tally["stage_step"] = tally["stage"] + 1, self.steps + 1
        self._between_iterations = True
        yield phase

    def _relax_and_repair(self) -> None:
        relaxation, tally = self._relaxation, self.tally
        relaxation.solve()
        tally["iterations"] += 1
        for record, count in (("best_value", "idle"), ("pool_value", "failures")):
            if relaxation.value > tally[record] + _least_rise(relaxation.value):
                tally[record], tally[count] = relaxation.value, 0
            else:
                tally[count] += 1
        if tally["failures"] >= _FAILURES_PER_HALVING:
            tally["failures"], tally["pool_value"] = 0, relaxation.value
            tally["step_size"] /= 2
        tally["bound"] = max(tally["bound"], self.unavoidable + self._divisor * relaxation.bound)
        order, cost, evaluations = repaired(relaxation.net, relaxation.x, self.parameters.reach)
        tally["evaluations"] += evaluations
        self._show(self._items[order], self.unavoidable + self._divisor * cost)

    def _peg(self) -> Iterator[Phase]:
        parameters = self.parameters
        agreement = self._divisor * (self._total - self._cost)
        wanted = parameters.ordinary_pegging or parameters.improved_pegging
        if not wanted or self.gap >= parameters.peg_gap * agreement:
            return
        for _ in self._relaxation.peg(
            self._cost + math.ceil(2 * rounding_error(self.problem) / self._divisor),
            ordinary=parameters.ordinary_pegging,
            improved=parameters.improved_pegging,
            closure=parameters.closure,
        ):
            self.tally["pegged_share"] = self._relaxation.pegged_share
            yield "peg"

    def _relaxed(self) -> RelaxedSolution:
        return describe_relaxation(self._relaxation, self._items, self.problem.size)

    def _details(self) -> dict[str, Any]:
        pool, triangles = int(self.tally["pool"]), math.comb(self.problem.size, 3)
        return {
            "bound": self.bound,
            "iterations": int(self.tally["iterations"]),
            "pool": pool,
            "pool_share": pool / max(1, triangles),
            "pegged_share": float(self.tally["pegged_share"]),
        }

    def checkpoint(self, max_bytes: int) -> Checkpoint | None:
        """Copy the state between two iterations. The pool's length differs from copy to copy."""
        relaxation = self._relaxation
        pool = relaxation.keys, relaxation.multipliers
        arrays = self.log.tally, self.order, self.best, *pool, relaxation.above, relaxation.x != 0
        if not self._between_iterations or sum(array.nbytes for array in arrays) > max_bytes:
            return None
        return Checkpoint(self.steps, tuple(array.copy() for array in arrays))

    def restore(self, checkpoint: Checkpoint) -> None:
        relaxation = self._relaxation
        self.log.tally[...], order, best, keys, multipliers, above, x = checkpoint.arrays
        self.order, self.best = frozen(order), frozen(best)
        relaxation.set_pool(keys, multipliers)
        relaxation.above[...], relaxation.x[...] = above, x
        self._between_iterations = True


def _least_rise(value: float) -> float:
    """A bound that creeps up by less than this has not improved, or a run might never end."""
    return 1e-9 * max(1.0, abs(value))
