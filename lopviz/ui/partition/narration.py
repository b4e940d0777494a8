"""The steps of the partition solvers in plain sentences."""

from functools import singledispatch
from typing import NamedTuple

from lopviz.problems.arrays import Ints
from lopviz.problems.partition import Objective
from lopviz.solvers.partition.steps import (
    BalanceStep,
    BreakPointsStep,
    CountedTableStep,
    CountedTraceBackStep,
    Phase,
    PhaseStep,
    Plan,
    ShiftStep,
    TableStep,
    TraceBackStep,
)
from lopviz.solvers.snapshot import Outcome, Step
from lopviz.ui.partition.model.view_model import PartitionViewModel
from lopviz.words import counted, number, ordinal

AIMS = {
    Objective.CUT: "the cut",
    Objective.LOAD: "the heaviest load",
    Objective.BLOCKS: "the number of blocks",
}
TRACE_TITLES = {
    Objective.CUT: "The cut over steps",
    Objective.LOAD: "The heaviest load over steps",
    Objective.BLOCKS: "The number of blocks over steps",
}
PLANS = {
    Plan.FRESH: "partition the graph afresh",
    Plan.IMPROVE: "improve a kept partition",
    Plan.RECOMBINE: "combine two kept partitions",
    Plan.REBUILD: "rebuild a few neighbouring blocks",
    Plan.PROVE: "prove the least cut",
}
_PHASES = {
    Phase.ORDER: "To {plan}, {nodes} line up",
    Phase.COARSEN: "Neighbours merge into groups, which leaves {nodes}",
    Phase.CUT: "The best break points are set among {nodes}",
    Phase.ANNEAL: "Random moves between blocks are tried on {nodes}",
    Phase.REFINE: "The moves that save the most are made among {nodes}",
    Phase.SELECT: "Attempt {cycle} ends, and its partition competes with the kept ones",
    Phase.EXPAND: "The proof adds each block that fits to {level} that could come first; "
    "it has reached {sets}",
    Phase.PROVEN: "Every way to begin that could lead to a better result has been tried",
}


class StepContext(NamedTuple):
    """What a step is told against: the solver's order and value after it."""

    names: tuple[str, ...]
    order: Ints
    value: float
    objective: Objective = Objective.CUT

    def name_at(self, position: int) -> str:
        """Name the vertex at a position."""
        return self.names[self.order[position]]


def change_text(delta: float, objective: Objective) -> str:
    """Put a change in the objective into words."""
    if delta == 0:
        return f"{AIMS[objective]} stays the same"
    return f"{AIMS[objective]} {'falls' if delta < 0 else 'rises'} by {number(abs(delta))}"


def proof_text(objective: Objective) -> str:
    """Give the clause that says what a proof shows."""
    return {
        Objective.CUT: "no partition has a cheaper cut",
        Objective.LOAD: "the heaviest block cannot be any lighter",
        Objective.BLOCKS: "the tasks do not fit into fewer blocks",
    }[objective]


def overload_text(model: PartitionViewModel) -> str:
    """Tell which blocks are too heavy, if any is."""
    blocks = model.overfull.nonzero()[0]
    if len(blocks) != 1:
        return f"{len(blocks):,} blocks are too heavy" if len(blocks) else ""
    excess = model.loads[blocks[0]] - model.limit
    return f"block {blocks[0] + 1:,} is too heavy by {number(excess)}"


def percent(chance: float) -> str:
    """Write a probability."""
    return "under 0.01%" if chance < 1e-4 else f"{100 * chance:.3g}%"


def nodes_text(step: PhaseStep) -> str:
    """Count what a step of the multilevel method works on: tasks, or once they merge, groups."""
    return (
        counted(step.size, "group of tasks", "groups of tasks")
        if step.level
        else counted(step.size, "task")
    )


def first_tasks(count: int) -> str:
    """Write "the first task" or "the first 9 tasks"."""
    return "the first task" if count == 1 else f"the first {count:,} tasks"


def task_name(name: str, *, opening: bool = False) -> str:
    """Name a task in a sentence, where a bare number would read as a count."""
    return f"{'Task' if opening else 'task'} {name}" if name.isdigit() else name


def all_tabu(step: ShiftStep) -> bool:
    """Tell whether tabu search found only moves that are tabu."""
    return step.barred > 0 and step.outcome in (Outcome.NEUTRAL, Outcome.REJECTED)


def obstacle_text(step: ShiftStep, size: int) -> str:
    """Tell where a vertex stands that cannot move."""
    if step.rightwards:
        return "last" if step.source == size - 1 else "just before a task that needs it"
    return "first" if step.source == 0 else "just after a task that it needs"


@singledispatch
def step_sentence(step: Step, after: StepContext) -> str:
    """Tell what a step did."""
    raise NotImplementedError(f"{type(step).__name__} has no narration")


@step_sentence.register
def _table_sentence(step: TableStep, after: StepContext) -> str:
    start = task_name(after.name_at(step.choices[step.end]))
    return (
        f"The cheapest way to cut {first_tasks(step.end)} costs {number(step.best[step.end])}. "
        f"Its last block starts at {start}."
    )


@step_sentence.register
def _trace_back_sentence(step: TraceBackStep, after: StepContext) -> str:
    start, last = (task_name(after.name_at(at)) for at in (step.bounds[0], step.bounds[1] - 1))
    done = "" if step.bounds[0] else f" This order can do no better than {number(after.value)}."
    return f"Going back, the block that ends at {last} starts at {start}.{done}"


@step_sentence.register
def _counted_sentence(step: CountedTableStep, after: StepContext) -> str:
    least, begins = step.table.entry(step.row, step.end)
    return (
        f"The cheapest way to make {counted(step.row, 'block')} of {first_tasks(step.end)} costs "
        f"{number(least)}. Its last block starts at {task_name(after.name_at(begins))}."
    )


@step_sentence.register
def _counted_trace_back_sentence(step: CountedTraceBackStep, after: StepContext) -> str:
    start, last = (task_name(after.name_at(at)) for at in (step.bounds[0], step.bounds[1] - 1))
    return f"Going back, block {number(step.row)} ends at {last} and starts at {start}."


@step_sentence.register
def _balance_sentence(step: BalanceStep, after: StepContext) -> str:
    blocks = f"{counted(step.parts, 'block')} of at most {number(step.block_size)}"
    if step.fits is None and step.phase is Phase.FILL:
        return f"Filling each block in turn as full as it gets does not yet give {blocks}."
    if step.fits is None:
        tried = counted(step.states, "way")
        return f"The search for {blocks} goes on. It has tried {tried} to begin."
    if step.fits:
        return f"The tasks fit into {blocks}{_ending(step)}"
    return f"It is proven that the tasks do not fit into {blocks}."


@step_sentence.register
def _phase_sentence(step: PhaseStep, after: StepContext) -> str:
    text = _PHASES[step.phase].format(
        plan=PLANS[step.plan],
        nodes=nodes_text(step),
        cycle=number(step.cycle + 1),
        level=counted(step.level, "task"),
        sets=counted(step.size, "such set"),
    )
    return (
        text
        + (f": {change_text(step.delta, after.objective)}" if step.delta else "")
        + _ending(step)
    )


@step_sentence.register
def _break_points_sentence(step: BreakPointsStep, after: StepContext) -> str:
    change = change_text(step.delta, after.objective)
    return f"The best break points are set for the new order: {change}{_ending(step)}"


@step_sentence.register
def _shift_sentence(step: ShiftStep, after: StepContext) -> str:
    name, size = after.names[step.vertex], len(after.names)
    way, who = "right" if step.rightwards else "left", task_name(name, opening=True)
    if all_tabu(step):
        return f"In the block of {task_name(name)} every move {way} is banned, so nothing moves."
    if step.source == step.target:
        return f"{who} cannot move {way}: it is already {obstacle_text(step, size)}."
    effect = "leave the cut as it is"
    if step.delta:
        effect = (
            f"{'raise' if step.delta > 0 else 'lower'} the cut by about {number(abs(step.delta))}"
        )
    odds = "" if step.chance is None else f" Its chance was {percent(step.chance)}."
    if step.outcome is Outcome.REJECTED:
        return f"{who} stays, as moving {way} would {effect}.{odds}"
    barred = f" Banned: {counted(step.barred, 'other move')}." if step.barred else ""
    return f"{who} moves {way} to {ordinal(step.target + 1)}, which should {effect}.{odds}{barred}"


def _ending(step: Step) -> str:
    return ", a new best." if step.outcome is Outcome.NEW_BEST else "."
