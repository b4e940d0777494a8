"""The pseudo-code of the solvers that work in cycles, which depends on what is asked of them."""

from collections.abc import Mapping

from lopviz.problems.partition import Objective, PartitionProblem
from lopviz.solvers.partition.steps import Phase

Listing = Mapping[str, tuple[Phase, ...]]
"""Lines of pseudo-code, each with the phases that it stands for."""

_CYCLE = tuple(phase for phase in Phase if phase <= Phase.SELECT)

MULTILEVEL: Listing = {
    "line up the tasks, or the blocks of a kept partition": (Phase.ORDER,),
    "merge neighbours into ever larger groups": (Phase.COARSEN,),
    "for a new partition, cut the groups into blocks": (Phase.CUT,),
    "undo the merges, trying random moves each time,": (Phase.ANNEAL,),
    "  and then the moves that save the most": (Phase.REFINE,),
    "keep the result in place of a similar, worse one": (Phase.SELECT,),
}
EXACT: Listing = {
    "find a good cut to beat, by the multilevel search": _CYCLE,
    "for each set of tasks that could come first:": (),
    "  add each block that fits, and keep the cheapest way": (Phase.EXPAND,),
    "the cheapest way to reach all tasks is the least cut": (Phase.PROVEN,),
}
AUTO: Listing = {
    **MULTILEVEL,
    "if the graph is narrow, try all orders at once": (Phase.EXPAND,),
    "  when none cuts less, the best is proven": (Phase.PROVEN,),
}

_QUESTIONS = {
    Objective.CUT: "until the tasks fit into that many blocks:",
    Objective.LOAD: "ask whether the tasks fit into lighter blocks:",
    Objective.BLOCKS: "ask whether the tasks fit into fewer blocks:",
}
_BALANCING: Listing = {
    "  fill the blocks in turn, each as full as it gets": (Phase.FILL,),
    "  if that fails, search the other ways to fill them": (Phase.BRANCH,),
}
_TIE_BREAK: Listing = {
    "among equally good partitions, look for a smaller cut": _CYCLE,
    "  if the graph is narrow, prove that cut the least": (Phase.EXPAND, Phase.PROVEN),
}


def listing_for(problem: PartitionProblem, for_the_cut: Listing) -> Listing:
    """Put the steps that a variant of the problem needs before a solver's steps on the cut."""
    if problem.is_sequential:
        return for_the_cut
    rest = for_the_cut if problem.objective is Objective.CUT else _TIE_BREAK
    return {_QUESTIONS[problem.objective]: (), **_BALANCING, **rest}
