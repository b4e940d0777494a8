"""What a user's search shows of itself, as data."""

from dataclasses import dataclass

from lopviz.problems.arrays import Ints
from lopviz.solvers.ordering.own.mistakes import Mistake
from lopviz.solvers.ordering.steps import MoveStep
from lopviz.solvers.snapshot import Snapshot


@dataclass(frozen=True, eq=False)
class OwnStep(MoveStep):
    """All that a search did from one `yield` to the next.

    Its one candidate is the last move made, or else the last evaluated. It may have none.
    """

    moves: int = 0
    evaluations: int = 0


@dataclass(frozen=True, eq=False)
class OwnSnapshot(Snapshot[Ints]):
    """A snapshot of a user's search."""

    mistake: Mistake | None
    """What ended the search at this step."""
    overdue: Mistake | None
    """What is amiss while the next step is long in coming."""
