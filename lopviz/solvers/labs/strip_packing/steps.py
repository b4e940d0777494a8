"""The steps of a search on orders of rectangles, as data."""

from dataclasses import dataclass
from typing import Literal

from lopviz.problems.labs.strip_packing import DecodedOrder
from lopviz.solvers.snapshot import Step

Move = Literal["insert", "swap", "refit", "sort", "resume", "back"]
"""The last four swap two wishes, sort the wishes, go back to the wishes, or back to the best."""
MOVES: tuple[Move, ...] = ("insert", "swap", "refit", "sort", "resume", "back")

SORTS = ("in the order of the start", "tallest first", "widest first", "largest first")


@dataclass(frozen=True, eq=False)
class Trial:
    """An order, as far as it was decoded."""

    order: DecodedOrder
    placed: int
    """How many of its rectangles have corners."""
    height: float
    above: float
    """The area that sticks out above the step's `level`."""


@dataclass(frozen=True, eq=False)
class TrialStep(Step):
    """A step that decoded another order. It was taken if the outcome is one of `TAKEN`."""

    move: Move
    source: int
    """A place in the order before; for a refit a rectangle; for a sort an index into `SORTS`."""
    target: int
    before: Trial
    tried: Trial
    first: int
    """The place from which the tried order was decoded."""
    level: float
    """The height above which area counts against a packing."""
    criterion: Literal["height", "height, then area", "area"] = "area"
    against_noted: bool = False
    """The order had to beat the best move noted so far, and not just the order before."""


@dataclass(frozen=True, eq=False)
class LocalOptimum(Step):
    """A step that found all neighbours tried, and none better."""

    neighbours: int
