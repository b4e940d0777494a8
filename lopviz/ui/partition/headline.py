"""The headline of the Partition page, in the objective's words."""

from collections.abc import Callable
from math import inf

from lopviz.problems.partition import Objective
from lopviz.ui.page.verdict import Standing, Verdict
from lopviz.ui.partition.model.view_model import PartitionViewModel
from lopviz.ui.partition.narration import overload_text, vertex_count
from lopviz.ui.playback.frame import Frame
from lopviz.words import counted, number

_BEST_FOR_ORDER = "These are the best breaks for this order."


def total_text(model: PartitionViewModel) -> str:
    """Give the large line. Kernighan's table adds up the cut under every objective."""
    if model.incomplete:
        return f"Cut {number(model.cut)} so far"
    return model.problem.value_text(model.problem.value(model.partition)).capitalize()


def headline_lines(
    model: PartitionViewModel, frame: Frame, judge: Callable[[float], Standing], recut: bool
) -> tuple[str, str, str]:
    """Give the value, its verdict and the bound. `recut`: the start is the best of its order."""
    problem, now, wording = model.problem, frame.snapshot, dict[Verdict, str]()
    if model.incomplete:
        return (
            total_text(model),
            f"for {len(model.decided):,} of {vertex_count(problem.dag.size)}",
            "",
        )
    if overload := overload_text(model):
        return total_text(model), overload, ""
    if recut:
        wording[Verdict.OWN] = _BEST_FOR_ORDER
    if model.with_table and now is not None and now.finished:
        wording[Verdict.NOT_BEST] = wording[Verdict.BEST_FOUND] = _BEST_FOR_ORDER
    if now is not None and now.best_cost == inf:
        wording[Verdict.NOT_BEST] = "it fits"
    # The solver counts in units, which may round the value on show.
    value = problem.units.decode(problem.whole_value(model.partition))
    verdict = judge(value).text("partition", wording)
    bound = problem.lower_bound if now is None or now.bound is None else now.bound
    details = [f"lower bound {number(bound)}"] * (bound > 0)
    if problem.objective is Objective.CUT:
        details.append(counted(len(model.loads), "block"))
    else:
        details.append(f"cut {number(model.cut)}")
    return total_text(model), verdict, "; ".join(details)
