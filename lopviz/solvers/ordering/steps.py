"""The steps of local search on an order, as data."""

from dataclasses import dataclass
from typing import Literal

from lopviz.problems.arrays import Floats
from lopviz.solvers.snapshot import Step

Neighbourhood = Literal["insert", "swap", "adjacent"]


@dataclass(frozen=True, eq=False)
class Candidate:
    """An item that a step looked at, and the move that it chose for that item."""

    item: int
    source: int
    target: int
    deltas: Floats
    """The change in cost at each position; NaN where that is no neighbour."""


@dataclass(frozen=True, eq=False)
class MoveStep(Step):
    """A step that weighed moving an item. Positions are those before the step."""

    candidates: tuple[Candidate, ...]
    """The chosen candidate comes first."""
    neighbourhood: Neighbourhood = "insert"
    partner: int | None = None
    """The item that a swap exchanges the chosen one with."""
    chance: float | None = None
    """The probability of accepting a move that is no better."""
    kick: bool = False
    """The move was made at random, to leave a local optimum."""


@dataclass(frozen=True, eq=False)
class EventStep(Step):
    """A step that moved no single item."""

    event: Literal[
        "local optimum",
        "larger neighbourhood",
        "keep",
        "go back",
        "restart",
        "give up",
        "reverse",
        "sorted",
    ]
    neighbourhood: Neighbourhood = "insert"
