"""What passes between a solver and the runner of a user's search."""

from enum import Enum, IntEnum, auto
from typing import NamedTuple

from lopviz.problems.units import Units
from lopviz.solvers.ordering.own.costing import CostedOrder
from lopviz.solvers.ordering.own.mistakes import Mistake


class Job(NamedTuple):
    """What a search is to work on."""

    costed: CostedOrder
    cost: int
    units: Units
    seed: int
    evaluations: int
    """The search ends as it asks for one more than this."""


class Kind(IntEnum):
    """What an event tells of."""

    MOVED = 0
    WEIGHED = 1
    """A step ended without a move, and this is the last that it evaluated."""
    YIELDED = 2
    """Any other step ended."""


Event = tuple[int, int, int, int, int, int, int]
"""Its `Kind`, two positions, whether they swap, the change in cost, the line, and the
evaluations since the event before."""
EVENT_LENGTH = 7


class Status(Enum):
    """What the runner does after a report."""

    LOADING = auto()
    WORKING = auto()
    WAITING = auto()
    """It goes on once it is told how many steps it may take."""
    ENDED = auto()


class Report(NamedTuple):
    """What has happened since the last report."""

    status: Status
    events: tuple[Event, ...] = ()
    evaluations: int = 0
    """In all."""
    line: int = 0
    """Where the search was seen to be at work, if it was."""
    mistake: Mistake | None = None
