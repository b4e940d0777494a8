"""Limited discrepancy search behind the solver contract.

Kanemoto, Yamaguchi and Masuda, "Limited Discrepancy Search による フィードバック辺集合の探索".
Harvey and Ginsberg, "Limited discrepancy search", IJCAI, 607–613, 1995.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lopviz.problems.arrays import Ints, frozen
from lopviz.problems.randomness import shuffled
from lopviz.settings import Settings, setting
from lopviz.solvers.contract import Checkpoint, State
from lopviz.solvers.ordering.base import OrderingSolver
from lopviz.solvers.ordering.lds.dominance import new_table
from lopviz.solvers.ordering.lds.recording import MAX_ROWS, ROW
from lopviz.solvers.ordering.lds.replay import PathReplay
from lopviz.solvers.ordering.lds.state import FRAME, new_state
from lopviz.solvers.ordering.lds.tree import PRUNES, GuideStep, NodeStatus, NodeStep, SearchTree
from lopviz.solvers.ordering.lds.walk import LEVEL, WALK_FIELDS, PruningRules, Walk, visit_nodes
from lopviz.solvers.ordering.local_search.sort import SORT_FIELDS, begin_sort, sort_step
from lopviz.solvers.ordering.moves import Search, record_change
from lopviz.solvers.runtime import bitsets
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.primitives import copy
from lopviz.solvers.snapshot import Outcome, Step
from lopviz.solvers.tally import Tally, end_step, integers

_MAX_LEVEL = 10_000
_GUIDE_STREAM = 2

_GUIDE_LINE, _ROOT_LINE, _PROOF_LINE = 0, 1, 8
_VERDICTS = {
    NodeStatus.LAST_THREE: (Outcome.PRUNED, 3),
    NodeStatus.LEAF: (Outcome.REJECTED, 5),
    NodeStatus.NEW_BEST: (Outcome.NEW_BEST, 5),
    NodeStatus.DOMINATED: (Outcome.PRUNED, 6),
    NodeStatus.OPEN: (Outcome.NEUTRAL, 7),
}
_EVALUATIONS_A_STEP = 200_000
"""Enough to sort a league in one step, and few enough to pause at once on thousands of items."""


@dataclass(frozen=True)
class LdsParameters(Settings):
    guide: str = setting(
        "sort",
        "Guide",
        "The order that the search follows: a quick sort's, a random one, or the one it starts on.",
        choices=("sort", "random", "current"),
        titles={"sort": "Sorted first", "random": "Random", "current": "The start"},
    )
    max_discrepancy: int = setting(
        -1, "Last level", "Stop after this level.", low=-1, high=_MAX_LEVEL, at_low="no limit"
    )
    sources_and_sinks: bool = setting(
        True,
        "Place sure items at once",
        "Place an item at once: next if it loses to none of those left, last if it beats none.",
    )
    dominance: bool = setting(
        True,
        "Prune dominated branches",
        "End a branch if another left the same items to place, at no more cost.",
    )
    last_three: bool = setting(
        True,
        "Prune by the last three",
        "End a branch if its last three items would cost less in another order.",
    )
    table_mb: float = setting(
        256.0,
        "Memory (MB)",
        "The most memory for past branches. Once it is full, fewer are found to be dominated.",
        high=16_000,
    )


@kernel
def _sort_a_while(search: Search, guide: Ints) -> None:
    tally: Tally = search.log.tally[0]
    limit = tally.evaluations + _EVALUATIONS_A_STEP
    while tally.evaluations < limit and not tally.guided:
        if sort_step(search) or tally.finished:
            copy(search.best, guide)
            tally.guide_cost, tally.guided = tally.best, 1


@kernel
def find_guide(search: Search, guide: Ints, by_sort: bool, steps: int, until: int) -> bool:
    """Take up to `steps` steps, until the guide is the current order. Tell whether to pause."""
    tally: Tally = search.log.tally[0]
    for _ in range(steps):
        if tally.guided:
            break
        before = tally.cost
        if by_sort:
            _sort_a_while(search, guide)
        else:
            tally.guided = 1
        if tally.guided:
            copy(guide, search.order)
            record_change(search, tally.guide_cost - tally.cost)
        tally.delta = tally.cost - before
        if end_step(search.log, until):
            return True
    return False


class Lds(OrderingSolver):
    """Limited discrepancy search."""

    name = "lds"
    summary = "Limited discrepancy search: follows a guide, and strays further at each level."
    Parameters = LdsParameters
    pseudocode = (
        "find an order to be the guide",
        "for each budget 0, 1, 2, …:",
        "  place one; a skip costs 1",
        "  prune by the last three",
        "  place sure items at once",
        "  if complete, keep the best",
        "  prune if another did as well",
        "  go on, within the budget",
        "stop once none can be better",
    )
    stage_name = "level"
    own_fields = SORT_FIELDS | WALK_FIELDS | integers("guided")

    def _set_up(self) -> None:
        tally, size, chosen = self.tally, self.problem.size, self.parameters
        guide = self.search.order.copy()
        tally["guide_cost"] = tally["cost"]
        if chosen.guide == "random":
            guide[:] = shuffled(size, self.seed, _GUIDE_STREAM)
            tally["guide_cost"] = self.problem.cost_in_units(guide)
        begin_sort(tally, self.problem)
        tally["unavoidable"], tally["entries"] = tally["bound"], 1
        limit = _MAX_LEVEL if chosen.max_discrepancy < 0 else chosen.max_discrepancy
        last_level = min(limit, size * (size - 1) // 2)
        self._walk = Walk(
            new_state(self.search.net, guide, self.search.order),
            new_table(size, chosen.table_mb if chosen.dominance else 0),
            frames=np.zeros(size + 1, FRAME),
            rows=np.zeros(MAX_ROWS + size + last_level + 2, ROW),
            levels=np.zeros(last_level + 1, LEVEL),
            rules=PruningRules(
                chosen.sources_and_sinks, chosen.dominance, chosen.last_three, last_level
            ),
        )

    def prepare(self) -> None:
        super().prepare()
        bitsets.relink(self._walk.table.remaining, 1, 1)
        self._replay().unfold(np.zeros(0, np.int64), False)

    def _advance(self, steps: int, until: int) -> None:
        goal, by_sort = self.steps + steps, self.parameters.guide == "sort"
        if not find_guide(self.search, self._walk.state.guide, by_sort, steps, until):
            visit_nodes(self.search, self._walk, goal - self.steps, until)

    def _state(self) -> State:
        """List the parts in use, by the tally. The table's state is just `entries` in the tally."""
        walk, tally = self._walk, self.tally
        return (
            *super()._state(),
            walk.state.guide,
            walk.state.remaining,
            walk.frames[: tally["depth"] + 1],
            walk.rows[: tally["rows"]],
            walk.levels[: tally["levels"]],
        )

    def restore(self, checkpoint: Checkpoint) -> None:
        saved, table = checkpoint.arrays[0], self._walk.table
        wanted = int(saved["entries"][0])
        if wanted > 1 and not table.remaining.sets[wanted - 1].any():
            # The checkpoint is a twin's, from further on than this solver has ever been.
            self.advance(checkpoint.step - self.steps)
        bitsets.relink(table.remaining, int(self.tally["entries"]), wanted)
        self.log.tally[...] = saved  # It sets the lengths of the arrays in `_state`.
        super().restore(checkpoint)

    def _last_step(self) -> Step:
        tally, frames = self.tally, self._walk.frames
        if tally["levels"] == 0:
            outcome = Outcome.NEW_BEST if tally["best_step"] == self.steps else Outcome.NEUTRAL
            delta = self.units.decode(tally["delta"])
            return GuideStep(outcome, _GUIDE_LINE, delta, bool(tally["guided"]))
        depth = tally["depth"]
        outcome, line = _VERDICTS[NodeStatus(self._walk.rows["ending"][tally["rows"] - 1])]
        if tally["best"] <= tally["bound"]:
            line = _PROOF_LINE
        elif depth == 0:
            line = _ROOT_LINE
        before = frames["cost"][depth - 1] if depth else tally["guide_cost"]
        return NodeStep(outcome, line, self.units.decode(tally["cost"] - before), self._tree())

    def _replay(self) -> PathReplay:
        walk, tally = self._walk, self.tally
        return PathReplay(
            walk.state,
            walk.table.entries,
            frozen(walk.state.guide.astype(np.int32)),
            int(tally["guide_cost"]),
            int(tally["unavoidable"]),
            walk.rules.strip,
            self.units,
        )

    def _tree(self) -> SearchTree:
        tally, replay = self.tally, self._replay()
        rows = self._walk.rows[: tally["rows"]]
        complete = bool(tally["stage_step"] == self.steps)
        ending = rows["ending"].copy()
        if complete:
            ending[ending == NodeStatus.OPEN] = NodeStatus.INNER
        plain = ("parent", "depth", "item", "edge", "discrepancy", "cut", "hidden", "step")
        return SearchTree(
            level=int(tally["levels"]) - 1,
            complete=complete,
            strips=replay.stripping,
            guide=replay.guide,
            committed=frozen(rows["committed"] / self.units.scale),
            ending=frozen(ending),
            path=frozen(self._walk.frames["row"][: tally["depth"] + 1].copy()),
            _entries=frozen(rows["entry"].copy()),
            _explainer=replay,
            **{name: frozen(rows[name].copy()) for name in plain},
        )

    def _details(self) -> dict[str, Any]:
        tally, decode = self.tally, self.units.decode
        levels = self._walk.levels[: tally["levels"]]
        capacity = len(self._walk.table.entries)
        return {
            "guide_cost": decode(tally["guide_cost"]) if tally["guided"] else None,
            "table_full": self._walk.rules.dominance and bool(tally["entries"] == capacity),
            "levels": [
                {
                    "discrepancy": level,
                    "nodes": sum(counts) - counts[NodeStatus.OVER_BUDGET],
                    "leaves": counts[NodeStatus.LEAF] + counts[NodeStatus.NEW_BEST],
                    "prunes": {rule.name.lower(): counts[rule] for rule in PRUNES},
                    "best_cost": decode(levels["best"][level]),
                }
                for level, counts in enumerate(levels["counts"].tolist())
            ],
        }
