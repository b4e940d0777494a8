"""The schedule of the annealing: how far each of its jobs has come from hot to cold."""

import math
from typing import NamedTuple

QUENCHED_AT = 0.93
"""The share of a cooling after which the temperature is next to 0."""
_LAST_WITHIN = 6
"""A cooling takes all the time that is left if that is under so many times its own."""
_FINISHING_MARGIN, _MOST_FOR_FINISHING = 1.5, 0.75
"""The last one keeps back more than finishing should take, unless that is most of its time."""
_TURNS_TO_SHOW, _SPARE_TIME = 3, 0.04
"""What it keeps back besides, since its order has to wait for a turn to be shown."""
_LEAST_SLICES, _LEAST_SHARE = 4, 0.1
"""The pace is known after so many slices, and that share of the cooling."""


class Stretch(NamedTuple):
    """Some jobs of a cooling, with its progress from 0 to 1 before and after them."""

    jobs: int
    start: float
    end: float


class Coolings:
    """Coolings that are each twice as long as the last, and one that ends with a time limit.

    Lengths are in jobs. So is that of finishing, which is the work on an order after its cooling.
    """

    def __init__(self, first: int, per_round: int, per_slice: int) -> None:
        self._per_slice = per_slice
        self._length = self._left = max(first, per_round)
        self._progress, self._jobs, self._is_last = 0.0, 0, False
        self._is_first = True
        """The first cooling is never stretched, since it gains most and is waited for."""
        self._timed_from: tuple[float, float] | None = None
        """The jobs done and the seconds left when the end first came into sight."""
        self._seconds_left, self._longest_turn = math.inf, 0.0
        """The seconds left at the last stretch, and the longest time from one to the next."""
        self.worth_finishing = False
        """Whether the cooling of the latest stretch is long enough for that, or leaves it time."""

    def next_stretch(self, seconds_left: float, finishing: float) -> Stretch:
        """Give the next slice's jobs. `seconds_left` is infinite while no end is in sight."""
        if self._progress == 1:
            self._length = self._left = 2 * self._length
            self._progress, self._timed_from = 0.0, None
            self._is_first = self._is_last = False
        affordable, kept_back = self._affordable(seconds_left), _FINISHING_MARGIN * finishing
        if not self._is_last:
            self._is_last = affordable < self._left + (_LAST_WITHIN - 1) * self._length
            room = _MOST_FOR_FINISHING * affordable / _FINISHING_MARGIN
            self.worth_finishing = finishing <= (room if self._is_last else self._length)
        if self._is_last and affordable < math.inf:
            left = max(int(affordable - kept_back * self.worth_finishing), 1)
            self._left = left if self._progress < QUENCHED_AT else min(left, self._left)
        jobs, start = min(self._per_slice, self._left), self._progress
        self._progress = 1.0 if jobs == self._left else start + (1 - start) * jobs / self._left
        self._jobs, self._left = self._jobs + jobs, self._left - jobs
        return Stretch(jobs, start, self._progress)

    def _affordable(self, seconds_left: float) -> float:
        """Estimate the jobs that there is time for, at this cooling's pace so far."""
        if seconds_left == math.inf or self._is_first:
            return math.inf
        jobs, seconds = self._timed_from = self._timed_from or (self._jobs, seconds_left)
        if self._jobs > jobs:
            self._longest_turn = max(self._longest_turn, self._seconds_left - seconds_left)
        self._seconds_left = seconds_left
        least = max(_LEAST_SLICES * self._per_slice, _LEAST_SHARE * self._length)
        if self._jobs - jobs < least or seconds <= seconds_left:
            return math.inf
        pace = (self._jobs - jobs) / (seconds - seconds_left)
        spare = max(_SPARE_TIME * seconds, _TURNS_TO_SHOW * self._longest_turn)
        return pace * (seconds_left - min(spare, seconds / 2))
