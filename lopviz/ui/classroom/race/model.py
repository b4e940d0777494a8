"""The view model of the race: its lanes, and their results over many seeds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations
from statistics import median

from PySide6.QtCore import QObject, Signal

from lopviz.analysis.head_to_head import head_to_head
from lopviz.api.kinds import KINDS, Kind
from lopviz.api.racing import LEAST_LANES, LETTERS, Lineup
from lopviz.api.trials import Entrant, Trial

BySeed = dict[int, tuple[Trial | None, ...]]
"""Each lane's trial of a seed, or None for a lane that refuses the problem."""
Values = Sequence[float | None]
"""One lane's results. None stands for a trial that found no feasible solution."""

SIGNIFICANT = 0.05
"""A score whose p is below this is hardly luck."""
_FIELDS = {"": "cost", "steps": "steps", "evaluations": "evaluations", "time": "seconds"}


class RaceViewModel(QObject):
    """The kind of problem, the lanes that race on it, and the lane that is being edited."""

    lanes_changed = Signal()
    """The user has added, removed or changed a lane."""

    def __init__(self) -> None:
        super().__init__()
        self.set_lanes(KINDS["ranking"], ())

    @property
    def can_add(self) -> bool:
        """Whether there is a letter left for another lane."""
        return len(self.lanes) < len(LETTERS)

    @property
    def can_remove(self) -> bool:
        """Whether a lane less would still make a race."""
        return len(self.lanes) > LEAST_LANES

    def set_lanes(self, kind: Kind, lanes: Sequence[Entrant]) -> None:
        """Take another race, without a signal."""
        self.kind, self.lanes, self.selected = kind, list(lanes), 0

    def replace_lane(self, lane: Entrant) -> None:
        """Put another solver or other settings into the selected lane."""
        self.lanes[self.selected] = lane
        self.lanes_changed.emit()

    def add_lane(self) -> None:
        """Copy the selected lane to the end, and select the copy."""
        self.lanes.append(self.lanes[self.selected])
        self.selected = len(self.lanes) - 1
        self.lanes_changed.emit()

    def remove_lane(self) -> None:
        """Take the selected lane out, and select the one before it."""
        del self.lanes[self.selected]
        self.selected = max(self.selected - 1, 0)
        self.lanes_changed.emit()


@dataclass(frozen=True, eq=False)
class RepeatResults:
    """The trials of a repeat so far."""

    lineup: Lineup
    by_seed: BySeed = field(default_factory=dict)
    """Only seeds that every lane has finished, so that the lanes are always compared alike."""
    running: bool = False
    error: str = ""


class Distribution:
    """One measure of a repeat's trials, with each lane's median and each pair's score.

    The measure is the best cost, or with `work` what the clock read at the end of each trial.
    """

    def __init__(self, results: RepeatResults | None = None, work: bool = False) -> None:
        self.results = results
        self.clock = results.lineup.clock if results and work else ""
        """The clock that is the measure, or nothing for the cost."""
        by_seed = results.by_seed if results else {}
        self.seeds = sorted(by_seed)
        lanes = zip(*(by_seed[seed] for seed in self.seeds), strict=True)
        self.values = [[getattr(one, _FIELDS[self.clock]) for one in lane if one] for lane in lanes]
        """Each lane's results by seed. A lane that refuses the problem has none."""
        self.medians = [median_of(values) for values in self.values]
        ran = [lane for lane, values in enumerate(self.values) if values]
        self.head_to_heads = {
            (one, other): head_to_head(self.values[one], self.values[other])
            for one, other in combinations(ran, 2)
        }


def median_of(values: Values) -> float | None:
    """Give the median. A trial with no feasible solution counts as worse than any other."""
    middle = median([math.inf if value is None else value for value in values] or [math.inf])
    return middle if math.isfinite(middle) else None
