"""Why a task stands in its block: the blocks that its edges leave it, and what a move would do."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.problems.partition import Partition
from lopviz.ui.partition.model.moves import with_vertex_at
from lopviz.ui.partition.model.problem import LaidOutProblem


class Move(NamedTuple):
    """What putting one task into another block would do."""

    block: int
    after: Partition
    cut_change: float
    value_change: float
    """The change in what is minimised."""
    excess: float
    """By how much that block would be too heavy, or 0."""


@dataclass(frozen=True, eq=False)
class Placement:
    """One task in a partition."""

    problem: LaidOutProblem
    partition: Partition
    task: int

    @property
    def block(self) -> int:
        """The block that it stands in."""
        return int(self.partition.block_of[self.task])

    @property
    def needs(self) -> Ints:
        """The edges into it, the dearest first."""
        return self._dearest_first(self.problem.dag.heads)

    @property
    def needed_by(self) -> Ints:
        """The edges out of it, the dearest first."""
        return self._dearest_first(self.problem.dag.tails)

    @property
    def open_blocks(self) -> range:
        """The blocks in which none of its edges would point backwards."""
        dag, block_of = self.problem.dag, self.partition.block_of
        first = block_of[dag.tails[self.needs]].max(initial=0)
        last = block_of[dag.heads[self.needed_by]].min(initial=len(self.partition.breaks))
        return range(first, last + 1)

    def blocker(self, block: int) -> int | None:
        """Find a task whose edge would point backwards if this one moved to a block."""
        dag, block_of = self.problem.dag, self.partition.block_of
        before, after = dag.tails[self.needs], dag.heads[self.needed_by]
        crossed = (*before[block_of[before] > block], *after[block_of[after] < block])
        return int(crossed[0]) if crossed else None

    def move_to(self, block: int) -> Move:
        """Weigh a move to the near end of another of the `open_blocks`."""
        problem, before = self.problem, self.partition
        target = before.bounds[block] - 1 if block > self.block else before.bounds[block + 1]
        after = with_vertex_at(before, int(before.positions[self.task]), int(target), block)
        landed = after.block_of[self.task]
        excess = problem.loads(after)[landed] - problem.plain_size
        return Move(
            block,
            after,
            problem.dag.cost_units.decode(problem.whole_cut(after) - problem.whole_cut(before)),
            problem.units.decode(problem.whole_value(after) - problem.whole_value(before)),
            float(excess) if problem.overfull(after)[landed] else 0.0,
        )

    def _dearest_first(self, ends: Ints) -> Ints:
        edges = np.flatnonzero(ends == self.task)
        return edges[np.argsort(-self.problem.dag.costs[edges], kind="stable")]
