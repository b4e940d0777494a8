"""The headline of the Partition page, in the objective's words."""

from math import inf

from lopviz.problems.partition import Objective
from lopviz.ui.page.verdict import Standing, Verdict
from lopviz.ui.partition.model.view_model import PartitionViewModel
from lopviz.ui.partition.narration import overload_text, proof_text
from lopviz.words import counted, number, sentence

_BEST_FOR_ORDER = "No break points suit this order better. Find best tries other orders."
_GAINS = {
    Objective.CUT: "a cheaper cut",
    Objective.LOAD: "more even blocks",
    Objective.BLOCKS: "fewer blocks",
}


def total_text(model: PartitionViewModel) -> str:
    """Give the large line. Kernighan's table adds up the cut under every objective."""
    problem = model.problem
    if model.incomplete or problem.objective is Objective.CUT:
        return f"Cut costs {number(model.cut)}"
    return problem.value_text(problem.value(model.partition)).capitalize()


def meaning_text(model: PartitionViewModel) -> str:
    """Say what the large line measures."""
    problem, size = model.problem, number(model.limit)
    if model.incomplete or problem.objective is Objective.CUT:
        return f"The cut is the edges between blocks. A block may weigh {size}."
    if problem.objective is Objective.LOAD:
        return "A block's load is what its tasks weigh. The heaviest block sets the pace."
    return (
        f"The tasks of a block may weigh {size} in all, and no edge may point to an earlier block."
    )


def verdict_text(
    model: PartitionViewModel, standing: Standing, *, recut: bool, one_order: bool
) -> str:
    """Say what is on show, and what is known of it.

    With `recut` the start is the best of its order, and with `one_order` the solver keeps to it.
    """
    problem, now = model.problem, standing.frame.snapshot
    if model.incomplete:
        return f"So far {len(model.decided):,} of {counted(problem.dag.size, 'task')} have a block."
    if overload := overload_text(model):
        searching = now is not None and now.steps and not now.finished
        cure = "The search goes on." if searching else "Find best looks for blocks that fit."
        return f"{sentence(overload + ', so this does not count')} {cure}"
    wording = {
        Verdict.PROVEN: f"Proven: {proof_text(problem.objective)}.",
        Verdict.START: f"This is a first guess. Press Find best for {_GAINS[problem.objective]}.",
        Verdict.OUT_OF_TIME: "Time ran out after {seconds} s. This is the best found, not proven.",
    }
    if recut:
        wording[Verdict.OWN] = _BEST_FOR_ORDER
    if one_order and now is not None:
        text = _BEST_FOR_ORDER if now.finished else "These blocks are read from the table."
        wording |= dict.fromkeys((Verdict.NOT_BEST, Verdict.BEST_SO_FAR, Verdict.BEST_FOUND), text)
    if now is not None and now.best_cost == inf:
        wording[Verdict.NOT_BEST] = "These blocks fit."
    return standing.text("partition", wording)
