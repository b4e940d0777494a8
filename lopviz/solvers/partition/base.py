"""What all partition solvers have in common outside their kernels."""

from typing import ClassVar

from lopviz.errors import Cure, SettingError
from lopviz.problems.arrays import Ints
from lopviz.problems.partition import Objective, Partition, PartitionProblem
from lopviz.solvers.contract import Solver
from lopviz.solvers.partition.graph import graph_of
from lopviz.solvers.runtime.rng import new_rng
from lopviz.solvers.tally import NO_BEST, new_log


class PartitionSolver(Solver[PartitionProblem, Partition]):
    """A search whose cost is the problem's objective. It always holds a partition.

    That has the parts asked for and keeps the pins. Only with a fixed number of parts can it be too
    heavy, and there is then no best cost yet. Of a start that is not feasible, as after a change of
    block size, only the order is kept.
    """

    objectives: ClassVar[tuple[Objective, ...]] = tuple(Objective)
    fixes_parts: ClassVar[bool] = True
    """Whether it can keep to a number of parts, and to pins."""

    @classmethod
    def supports(cls, problem: PartitionProblem) -> bool:
        return problem.objective in cls.objectives and (cls.fixes_parts or not problem.parts)

    @classmethod
    def pseudocode_for(cls, problem: PartitionProblem) -> tuple[str, ...]:
        """Give the pseudo-code for this variant, which is what a step's `line` counts in."""
        return cls.pseudocode

    def _begin(self, start: Partition | None) -> None:
        problem, seed = self.problem, self.seed
        if not self.supports(problem):
            by_cut = problem.objective is Objective.CUT
            variant = "a fixed number of parts" if by_cut else f"the objective {problem.objective}"
            cure = Cure("Use a solver that does", {"solver": "auto"})
            raise SettingError(f"{self.name} does not support {variant}", cures=[cure])
        if start is None:
            start = problem.filled(self._first_order())
        else:
            problem.check_order(start.order)
            start = start if problem.feasible(start) else problem.filled(start.order)
        self.start = start
        self.graph = graph_of(problem.dag)
        self.rng = new_rng(seed)
        self.units = problem.units
        self.log = new_log(problem.whole_value(start), **self.own_fields)
        tally, cut = self.tally, problem.whole_cut(start)
        # One block, or a block for each vertex, leaves no choice of the edges to cut.
        self._forced = problem.parts in (1, problem.dag.size)
        by_cut = problem.objective is Objective.CUT
        tally["bound"] = cut if by_cut and self._forced else problem.whole_lower_bound
        if not problem.feasible(start):
            tally["best"] = NO_BEST
        tally["finished"] = tally["best"] <= tally["bound"] and (cut == 0 or self._forced)

    def _first_order(self) -> Ints:
        return self.problem.dag.order
