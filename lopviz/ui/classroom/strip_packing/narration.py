"""Steps, rectangles and the placing of one, in plain sentences."""

from typing import Any

from lopviz.problems.labs.strip_packing import Rectangles
from lopviz.solvers.labs.strip_packing.steps import SORTS, LocalOptimum, TrialStep
from lopviz.solvers.snapshot import Outcome, Snapshot
from lopviz.ui.classroom.strip_packing.model import Packing, moved_items
from lopviz.words import counted, number, ordinal

_VERDICTS = {
    Outcome.NEW_BEST: "a new best",
    Outcome.BETTER: "kept",
    Outcome.ACCEPTED: "kept, though it is no better",
    Outcome.NEUTRAL: "remembered as the best move so far",
    Outcome.REJECTED: "turned down",
}


def step_sentence(problem: Rectangles, now: Snapshot[Any]) -> str:
    """Tell what the last step did, or how the run starts."""
    step, height = now.last, number(now.cost)
    bound = number(problem.units.decode(problem.bound.height))
    proof = " No packing can be lower." if now.optimal else ""
    if isinstance(step, LocalOptimum):
        tried = counted(step.neighbours, "move")
        return f"Of {tried}, none gives a better packing: height {height} is a local optimum."
    if step is None:
        limit = f" No packing is lower than {bound}, because of {problem.bound.reason}."
        return f"The starting order packs to height {height}.{proof or limit}"
    if not isinstance(step, TrialStep):
        raise TypeError(f"{type(step).__name__} has no narration")
    if step.move in ("resume", "back"):
        source = (
            "the list of priorities"
            if step.move == "resume"
            else "the best order, to change it directly"
        )
        return f"A new round starts from {source}, at height {height}.{proof}"
    verdict = (
        "no better than the move remembered" if step.against_noted else _VERDICTS[step.outcome]
    )
    if step.tried.placed < problem.size:
        verdict += f" after {step.tried.placed:,} of {problem.size:,} rectangles"
    return f"{_move(problem, step)} {_effect(problem, step)}: {verdict}.{proof}"


def _move(problem: Rectangles, step: TrialStep) -> str:
    names = " and ".join(map(problem.label, moved_items(step)))
    source, target = ordinal(step.source + 1), ordinal(step.target + 1)
    if step.move == "insert":
        return f"Moving {names} from {source} to {target}"
    if step.move == "swap":
        return f"Swapping {names} ({source} and {target})"
    if step.move == "refit":
        return f"Swapping the priorities of {names}"
    if step.move == "sort":
        return f"Filling each lowest gap, {SORTS[step.source]},"
    raise TypeError(f"the move {step.move!r} has no narration")


def _effect(problem: Rectangles, step: TrialStep) -> str:
    before, tried = step.before, step.tried
    already = "already " if tried.placed < problem.size else ""
    was = "the same as before" if tried.above == before.above else f"against {number(before.above)}"
    area = f"an area of {number(tried.above)} above {number(step.level)}, {was}"
    if step.criterion == "area" and step.move != "sort" and step.outcome != Outcome.NEW_BEST:
        return f"{already}leaves {area}"
    height = f"{already}gives height {number(tried.height)}"
    if tried.height != before.height:
        return f"{height} instead of {number(before.height)}"
    return f"{height} again" + (f", with {area}" if step.criterion == "height, then area" else "")


def placing_sentence(packing: Packing) -> str:
    """Tell where the next rectangle lands, and why."""
    problem, item, length = packing.problem, packing.next_item, packing.problem.units.decode
    if item is None:
        return (
            f"With all {problem.size:,} placed the height is {number(length(packing.height))}, "
            f"and {problem.waste(packing.height):.1%} of the strip below it is waste."
        )
    x, y, width, height = packing.boxes[packing.placed].tolist()
    left, low, wide, _ = packing.boxes[: packing.placed].T
    covered = ((low >= y + height) & (left < x + width) & (left + wide > x)).any()
    corners, why = packing.free_corners, "the lowest place where it fits, and there the leftmost"
    if len(corners) == 1:
        why = "the only corner where it fits"
    elif corners and corners[1][1] == y:
        why = f"of {len(corners)} corners where it fits, the leftmost of the lowest"
    elif corners:
        why = f"the lowest of {len(corners)} corners where it fits"
    return (
        f"{problem.label(item)} ({size_text(problem, item)}) comes {ordinal(packing.placed + 1)}, "
        f"and lands at x = {number(length(x))}, y = {number(length(y))}: {why}."
        + (" That is a hole under earlier rectangles." if covered else "")
    )


def size_text(problem: Rectangles, item: int) -> str:
    """Write a rectangle's size as "3 × 5"."""
    return f"{number(problem.widths[item])} × {number(problem.heights[item])}"


def rectangle_tooltip(packing: Packing, place: int) -> list[str]:
    """Give the lines of a rectangle's tooltip."""
    problem, item = packing.problem, int(packing.order[place])
    lines = [
        f"{problem.label(item)}: {size_text(problem, item)}",
        f"{ordinal(place + 1)} in the order",
    ]
    if place < packing.placed + packing.skipped:
        x, y = (number(problem.units.decode(one)) for one in packing.corners[item])
        lines.append(f"at x = {x}, y = {y}")
    return lines
