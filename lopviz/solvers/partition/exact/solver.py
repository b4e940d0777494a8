"""The exact method: a proof by dynamic programming over order ideals.

Kaji, "半順序の最適系列分割問題の構造と算法構成", 商学討究 45(2), 185–204, 1994.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from types import MappingProxyType
from typing import Any, ClassVar

from lopviz.errors import LimitError
from lopviz.problems.partition import Objective
from lopviz.settings import setting
from lopviz.solvers.partition.exact.ideal_count import count_ideals
from lopviz.solvers.partition.exact.ideal_search import blocks_found, expand, new_search
from lopviz.solvers.partition.listings import EXACT
from lopviz.solvers.partition.multilevel.base import Report
from lopviz.solvers.partition.multilevel.level import Level, Solution
from lopviz.solvers.partition.multilevel.solver import Multilevel, MultilevelParameters
from lopviz.solvers.partition.steps import Phase, Plan
from lopviz.words import number

_MAX_BITS = 2**30
"""Each state holds a bit for each vertex, and all together take at most 128 MB."""

_WORK_PER_STEP = 400_000
_FEW_IDEALS = 1500
"""So few ideals need no good cut to beat, and a step expands just one."""


@dataclass(frozen=True)
class ExactParameters(MultilevelParameters):
    max_states: int = setting(
        2_000_000,
        "Most sets",
        "No proof of the cut is tried if more sets of tasks than this could come first. "
        "Each such set (an order ideal) takes about 40 bytes.",
        high=16_000_000,
    )


class Exact(Multilevel):
    """The dynamic program over order ideals, with the multilevel method for its ceiling."""

    name = "exact"
    summary = "Searches until the best is proven. For the least cut, the graph must be narrow."
    Parameters = ExactParameters
    listing = EXACT
    pseudocode = tuple(listing)
    objectives = tuple(Objective)
    attempts: ClassVar[Mapping[int, int]] = MappingProxyType({2: 50, 100: 0})
    """After how many cycles a proof is tried, and for how many steps; 0 is no limit.

    The better the cut to beat, the faster the proof.
    """

    @property
    def limit(self) -> int:
        """The most states that may be kept."""
        return min(self.parameters.max_states, _MAX_BITS // max(self.problem.dag.size, 64))

    @cached_property
    def ideals(self) -> int:
        """The number of order ideals, or 0 if they are past the limit."""
        ideals = count_ideals(self.graph, self.limit)
        return ideals if ideals <= self.limit else 0

    def _past_the_limit(self) -> None:
        if self.problem.objective is not Objective.CUT:  # Balancing proves those at any width.
            return
        why = " for so many vertices" if self.limit < self.parameters.max_states else ""
        raise LimitError(
            f"the graph has over {number(self.limit)} order ideals, the most states that exact "
            f"keeps{why}: use the solver auto or multilevel"
        )

    def _compile(self) -> None:
        if self.ideals:
            self._threads = 1  # A run that ends at a proof is then the same each time.
            expand(self.graph, new_search(self._level(1), 1, 0), 0, 0)
        else:
            self._past_the_limit()
        if self.problem.is_sequential and 0 < self.ideals <= _FEW_IDEALS:
            self._level(0).partition_along(self.start.order.copy())
        else:
            super()._compile()

    def _lower_cut(self, whole: Level, cycle: int) -> Iterator[Report]:
        states = self.ideals * max(1, whole.parts - 1)
        steps = 0 if states <= _FEW_IDEALS else self.attempts.get(cycle)
        if not states or steps is None or self._can_gain_by_balance or self.tally["unprovable"]:
            return super()._lower_cut(whole, cycle)
        return self._prove(whole, min(states, self.limit), steps)

    def _prove(self, whole: Level, states: int, steps: int) -> Iterator[Report]:
        tally = self.tally
        tally["plan"] = Plan.PROVE
        search = new_search(whole, states, tally["cut"])
        progress = search.progress[0]
        # With a fixed number of blocks few of the states are reached, so only work ends a step.
        batch = states if whole.parts and states > _FEW_IDEALS else 1 + states // _FEW_IDEALS
        for step in count(1):
            progress["evaluations"] = 0
            going = expand(self.graph, search, batch, _WORK_PER_STEP) and not progress["full"]
            tally["unprovable"] = progress["full"]
            report = Report(
                Phase.EXPAND if going or progress["full"] else Phase.PROVEN,
                progress["size"],
                progress["states"],
                evaluations=progress["evaluations"],
                last=not going or step == steps,
            )
            if progress["ceiling"] < tally["cut"]:
                cut = Solution(blocks_found(search), progress["ceiling"])
                if (
                    not whole.parts
                ):  # Each connected piece is a block; Kernighan's method packs them.
                    cut = whole.partition_along(self._order_by(cut.block_of)) or cut
                progress["ceiling"] = cut.cost
                report = report._replace(cut=cut.cost, block_of=cut.block_of.copy)
            elif step == 1:
                report = report._replace(cut=tally["cut"], block_of=self.best.copy)
            yield report

    def _details(self) -> dict[str, Any]:
        counted = self.steps and self.ideals
        return super()._details() | {"ideals": counted or None}
