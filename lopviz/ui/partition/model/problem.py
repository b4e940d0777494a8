"""A partition problem together with its layered drawing."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lopviz.problems.arrays import Floats
from lopviz.problems.dag import Dag
from lopviz.problems.digraph import Digraph
from lopviz.problems.partition import OPTIONS, PartitionProblem
from lopviz.ui.partition.model.sugiyama import SugiyamaLayout, sugiyama_layout


@dataclass(frozen=True, eq=False, kw_only=True)
class LaidOutProblem(PartitionProblem):
    """A partition problem with its layout, which holds for every block size."""

    layers: SugiyamaLayout | None = None
    """None for a graph that is too large to draw vertex by vertex."""
    cycles_dropped: bool = False

    @property
    def plain_size(self) -> float:
        """The block size, less any fraction that an imbalance gave it and no block can use."""
        units = self.dag.weight_units
        rounds = self.imbalance is not None and units.exact and self.capacity > 0
        return units.decode(self.capacity) if rounds else self.block_size

    @cached_property
    def cost_into(self) -> Floats:
        """The cost of all the edges into each vertex."""
        dag = self.dag
        return np.bincount(dag.heads, dag.costs, dag.size).astype(np.float64)

    @property
    def title(self) -> str:
        """The graph's title."""
        return self.dag.title


def problem_from_graph(graph: Digraph) -> LaidOutProblem:
    """Check a graph and lay it out. One that gives no block size gets its usual one."""
    dag = Dag.of(graph)
    return lay_out_problem(PartitionProblem(dag, graph.block_size or dag.usual_block_size))


def lay_out_problem(problem: PartitionProblem) -> LaidOutProblem:
    """Lay out a DAG, and fill the caches that the views read."""
    dag, options = problem.dag, {key: getattr(problem, key) for key in OPTIONS}
    _ = dag.whole_costs, dag.whole_weights
    return LaidOutProblem(dag, **options, layers=sugiyama_layout(dag))


def with_layout(problem: Any) -> Any:
    """Lay a DAG out, unless that has been done. Other problems can be drawn as they are."""
    if isinstance(problem, PartitionProblem) and not isinstance(problem, LaidOutProblem):
        return lay_out_problem(problem)
    return problem
