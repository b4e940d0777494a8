"""The view model of the strip packing lab: orders, and the packings that they decode into."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lopviz.problems.arrays import Ints, moved, positions_of
from lopviz.problems.labs.bottom_left import fitting, spaces_around
from lopviz.problems.labs.strip_packing import Rectangles
from lopviz.solvers.labs.strip_packing.steps import TrialStep
from lopviz.solvers.snapshot import TAKEN, Outcome, Snapshot
from lopviz.ui.classroom.lab_model import LabViewModel
from lopviz.words import number

MAX_DECODED_AT_ONCE = 300
"""Up to this many rectangles, the window's own thread decodes an order within a frame."""

_VERDICTS = {
    Outcome.NEW_BEST: ("New best", "best"),
    Outcome.BETTER: ("Kept", "best"),
    Outcome.ACCEPTED: ("Kept", "active"),
    Outcome.NEUTRAL: ("Remembered", "active"),
    Outcome.REJECTED: ("Turned down", "muted"),
}


@dataclass(frozen=True, eq=False)
class Packing:
    """An order and its decoding, of which the first `placed` rectangles are in the strip."""

    problem: Rectangles
    order: Ints
    corners: NDArray[np.int64]
    placed: int
    name: str = ""
    colour: str = "ink"
    is_current: bool = True
    reused: int = 0
    """So many of the first rectangles were left where they were, without being placed again."""
    skipped: int = 0
    """So many were never placed by the search, but have their corners all the same."""
    moved_items: tuple[int, ...] = ()
    level: int | None = None
    """The height, in units, above which area counts against the packing."""
    decoding: bool = False
    """The user is placing the rectangles one by one."""

    @cached_property
    def boxes(self) -> NDArray[np.int64]:
        """A row of x, y, width and height for each place in the order, in units."""
        return np.hstack([self.corners, self.problem.sizes])[np.asarray(self.order)]

    def height_of(self, places: int) -> int:
        """Give the height of the first rectangles, in units."""
        return int((self.boxes[:places, 1] + self.boxes[:places, 3]).max(initial=0))

    @property
    def height(self) -> int:
        """The height of what is placed."""
        return self.height_of(self.placed)

    @property
    def drawn_height(self) -> int:
        """The height of all that is drawn, or will be once the user has placed it."""
        return self.height_of(len(self.order) if self.decoding else self.placed + self.skipped)

    @property
    def title(self) -> str:
        """Its name and its height."""
        stopped = self.placed < len(self.order) and not self.decoding
        height = number(self.problem.units.decode(self.height))
        return f"{self.name}: height {height}{' or more' if stopped else ''}"

    @property
    def next_item(self) -> int | None:
        """The rectangle that the user places next."""
        waits = self.decoding and self.placed < len(self.order)
        return int(self.order[self.placed]) if waits else None

    @cached_property
    def free_corners(self) -> list[tuple[int, int]]:
        """The corners of free space where the next one fits, best first; none if there are many."""
        if self.next_item is None or len(self.order) > MAX_DECODED_AT_ONCE:
            return []
        *taken, (_, _, *size) = self.boxes[: self.placed + 1].tolist()
        placed = ((y, x, y + height, x + width) for x, y, width, height in taken)
        spaces = fitting(spaces_around(placed, self.problem.strip, (size[0], size[1])), *size)
        return [(x, y) for y, x in sorted({space[:2] for space in spaces})]

    def role(self, place: int, item: int, marked: Collection[int]) -> str:
        """Tell what a rectangle is to the viewer, which decides its colour in every view."""
        if item in marked:
            return "marked"
        if item in self.moved_items or (self.decoding and place == self.placed):
            return "active"
        if place >= self.placed:
            return "waiting"
        return "reused" if place < self.reused else "placed"


def complete_packing(problem: Rectangles, order: Ints, name: str = "Current") -> Packing:
    """Give an order with all its rectangles placed."""
    return Packing(problem, order, problem.corners(order), problem.size, name)


def step_packings(problem: Rectangles, step: TrialStep) -> tuple[Packing, Packing]:
    """Give the order before a step, and the one that the step tried."""
    taken, tried = step.outcome in TAKEN, step.tried
    on_order = step.move in ("insert", "swap")
    level = None if step.criterion == "height" else round(step.level * problem.units.scale)
    before = replace(
        complete_packing(problem, step.before.order, "Before" if taken else "Current"),
        is_current=not taken,
        moved_items=moved_items(step),
        level=level,
    )
    name, colour = _VERDICTS[step.outcome]
    after = replace(
        before,
        order=tried.order,
        corners=tried.order.corners,
        placed=tried.placed,
        name=name,
        colour=colour,
        is_current=taken,
        reused=step.first if on_order else 0,
    )
    return before, after


def with_skipped(packing: Packing) -> Packing:
    """Add where the rectangles would have gone that the search did not bother to place."""
    skipped = len(packing.order) - packing.placed
    if not skipped or len(packing.order) > MAX_DECODED_AT_ONCE:
        return packing
    return replace(
        packing, corners=packing.problem.corners(np.asarray(packing.order)), skipped=skipped
    )


def drag_packings(current: Packing, source: int, target: int) -> tuple[Packing, Packing]:
    """Give an order, and what moving one rectangle by hand would make of it."""
    problem, order = current.problem, moved(np.asarray(current.order), source, target)
    before = replace(current, moved_items=(int(order[target]),))
    after = replace(before, order=order, name="If dropped", colour="active", is_current=False)
    if problem.size > MAX_DECODED_AT_ONCE:
        return before, replace(after, placed=min(source, target))
    return before, replace(after, corners=problem.corners(order))


def moved_items(step: TrialStep) -> tuple[int, ...]:
    """Give the rectangles that a step moved."""
    if step.move == "refit":
        return step.source, step.target
    places = {"insert": [step.source], "swap": [step.source, step.target]}.get(step.move, [])
    return tuple(int(step.before.order[place]) for place in places)


class StripPackingViewModel(LabViewModel):
    """The packings on show: the solution, with a step's trial or a drag's result beside it."""

    problem: Rectangles

    def __init__(self) -> None:
        super().__init__()
        self.packings: tuple[Packing, ...] = ()
        self.comparing = False
        """Whether the packing that a step tried stands beside the one before."""
        self.placed: int | None = None
        """How many rectangles the user has placed, or None for all at once."""
        self.drag: tuple[int, int] | None = None
        """From which place of the order to which the user is moving a rectangle."""

    @property
    def current(self) -> Packing | None:
        """The packing of the solution on show."""
        return next((packing for packing in self.packings if packing.is_current), None)

    def is_edit(self, problem: Rectangles) -> bool:
        return self.problem is not None and problem.widths is self.problem.widths

    def set_problem(self, problem: Rectangles) -> None:
        self.packings, self.drag = (), None
        if not self.is_edit(problem):
            self.placed = None
        super().set_problem(problem)

    def show_solution(
        self, solution: Any, now: Snapshot[Any] | None = None, hurried: bool = False
    ) -> None:
        self.solution, self.now, self.hurried = solution, now, hurried
        self._rebuild()

    def set_comparing(self, comparing: bool) -> None:
        """Show each step's trial beside the packing before it, or not."""
        self.comparing = comparing
        self._rebuild()

    def begin_drag(self, item: int) -> None:
        """Pick a rectangle up from its place in the order."""
        source = int(positions_of(self.solution)[item])
        self.selection.reset()
        self.drag = source, source

    def drag_to(self, place: int) -> None:
        """Move the rectangle that is being dragged, if any."""
        if self.drag is not None:
            self.drag = self.drag[0], place
            self._rebuild()

    def end_drag(self) -> tuple[int, int] | None:
        """Give the drag that was in progress."""
        drag, self.drag = self.drag, None
        self._rebuild()
        return drag

    def _rebuild(self) -> None:
        self.packings = () if self.solution is None else self._packings()
        self.solution_changed.emit()

    def _packings(self) -> tuple[Packing, ...]:
        problem, step = self.problem, self.now.last if self.now else None
        if self.placed is not None:
            shown = complete_packing(problem, self.solution, f"{self.placed:,} of {problem.size:,}")
            return (replace(shown, placed=self.placed, decoding=True),)
        if self.drag is not None:
            return drag_packings(complete_packing(problem, self.solution), *self.drag)
        if self.hurried or not self.workings or not isinstance(step, TrialStep):
            return (complete_packing(problem, self.solution),)
        before, after = step_packings(problem, step)
        if not self.comparing or (self.now and self.now.finished):
            return (
                replace(after, reused=0) if after.is_current else replace(before, moved_items=()),
            )
        return before, with_skipped(after) if step.move != "refit" else after
