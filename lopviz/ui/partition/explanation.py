"""Why the selected task stands in its block, and what a block or a break point costs."""

from collections.abc import Iterator

from lopviz.problems.arrays import Ints
from lopviz.problems.partition import Objective
from lopviz.ui.partition.model.placement import Move, Placement
from lopviz.ui.partition.model.view_model import FocusKind, PartitionViewModel
from lopviz.ui.partition.narration import change_text, task_name
from lopviz.words import counted, listed, number, sentence

HINT = (
    "Click a task to see why it stands in its block: what it needs, what needs it, and what a "
    "move would cost. Right-click it to move or pin it."
)
_NAMED = 4
_MAX_LETTERS = 60


def explanation(model: PartitionViewModel) -> list[str]:
    """Tell of what is selected, or else of the task that is marked: a heading, then sentences."""
    selected = model.selection.selected
    if selected is not None and selected.kind is not FocusKind.VERTEX:
        heading, *rest = model.describe(selected)
        return [heading, *map(sentence, rest)]
    task = selected.which if selected else next(iter(model.marks.lone), None)
    if task is None:
        return []
    if model.incomplete:
        return [_name(model, task, opening=True), "The search has not yet set all the blocks."]
    return [*_task_lines(model, Placement(model.problem, model.solution, task))]


def move_text(move: Move, objective: Objective) -> str:
    """Say what a move does to what is minimised and to the cut, and whether it fits."""
    changes = [change_text(move.value_change, objective)]
    if objective is not Objective.CUT:
        changes = [*changes * bool(move.value_change), change_text(move.cut_change, Objective.CUT)]
    heavy = f"; that block is then too heavy by {number(move.excess)}" if move.excess else ""
    return " and ".join(changes) + heavy


def _task_lines(model: PartitionViewModel, place: Placement) -> Iterator[str]:
    dag, task, block = model.problem.dag, place.task, place.block
    name = _name(model, task, opening=True)
    yield f"{name} weighs {number(dag.weights[task])} and stands in block {block + 1:,}."
    needs, needed_by = dag.tails[place.needs], dag.heads[place.needed_by]
    yield (
        f"It needs {_with_blocks(model, needs) or 'no other task'}. "
        f"It is needed by {_with_blocks(model, needed_by) or 'no other task'}."
    )
    if held := model.why_held(task):
        yield f"It cannot move, as {held}."
        return
    for other in (block - 1, block + 1):
        if not 0 <= other < len(model.loads):
            continue
        if (blocker := place.blocker(other)) is None:
            effect = move_text(place.move_to(other), model.problem.objective)
            yield f"If it moves to block {other + 1:,}, {effect}."
        else:
            who = _name(model, blocker)
            reason = f"it needs {who}" if other < block else f"{who} needs it"
            yield f"It cannot move to block {other + 1:,}, as {reason}."


def _with_blocks(model: PartitionViewModel, tasks: Ints) -> str:
    blocks = model.solution.block_of
    named = [
        f"{_name(model, one)} (block\N{NO-BREAK SPACE}{blocks[one] + 1:,})"
        for one in tasks[:_NAMED]
    ]
    more = [counted(len(tasks) - _NAMED, "other")] if len(tasks) > _NAMED else []
    return listed([*named, *more], "and")


def _name(model: PartitionViewModel, task: int, *, opening: bool = False) -> str:
    name = model.problem.dag.names[task]
    short = name if len(name) <= _MAX_LETTERS else name[:_MAX_LETTERS] + "…"
    return task_name(short, opening=opening)
