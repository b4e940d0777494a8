"""The three measures of work that lanes can be held to, and how each is cut into ticks."""

import math
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Sequence
from typing import Any

import numpy as np

from lopviz.solvers.race.lane import Lane

_DEGREE, _HEAD_START = 6, 200
"""Past its first 40 ticks or so, a paced clock reads in proportion to (tick + 200)^6."""
_UNCOUNTED_SECONDS = 2.0


class Clock(ABC):
    """A measure of work, which ties a lane's steps to readings and readings to ticks."""

    @abstractmethod
    def count_at(self, lane: Lane, steps: Any) -> Any:
        """Give the least reading at which a lane has taken these steps."""

    @abstractmethod
    def step_at(self, lane: Lane, reading: float) -> int:
        """Give the last step of a lane that fits within a reading."""

    @abstractmethod
    def reading(self, tick: Any) -> Any:
        """Give the reading at ticks that have been reached."""

    @abstractmethod
    def tick_of(self, reading: float) -> int:
        """Give the first tick that reads this or more, or a tick past those reached."""

    @abstractmethod
    def extend(self, lanes: Sequence[Lane], goal: int) -> int:
        """Give the last tick up to `goal` that the lanes have run far enough ahead for."""

    def horizon(self, lane: Lane) -> float:
        """Give the reading up to which a lane's steps are known."""
        return math.inf if lane.complete else float(self.count_at(lane, lane.furthest))

    def finish(self, lanes: Sequence[Lane]) -> float:
        """Give the reading at which the last lane ends, or infinity while that is unknown."""
        if not all(lane.complete for lane in lanes):
            return math.inf
        return max(float(self.count_at(lane, lane.furthest)) for lane in lanes)

    def check(self, lane: Lane) -> None:
        """Retire a lane that would hold the clock up for ever."""
        return


class Steps(Clock):
    """The clock whose tick is one step of every lane."""

    def count_at(self, lane: Lane, steps: Any) -> Any:
        return steps

    def step_at(self, lane: Lane, reading: float) -> int:
        return min(int(reading), lane.furthest)

    def reading(self, tick: Any) -> Any:
        return tick

    def tick_of(self, reading: float) -> int:
        return math.ceil(reading)

    def extend(self, lanes: Sequence[Lane], goal: int) -> int:
        return int(min(goal, self.finish(lanes), *map(self.horizon, lanes)))


class _Paced(Clock):
    """A clock whose tick lasts until some lane has taken a step, and grows longer and longer.

    So no tick is empty, the first moves are seen one by one, and lanes whose work differs by
    orders of magnitude still end within a few hundred ticks of each other.
    """

    def __init__(self) -> None:
        self._readings = [0.0]

    def reading(self, tick: Any) -> Any:
        return self._readings[tick] if isinstance(tick, int) else np.array(self._readings)[tick]

    def tick_of(self, reading: float) -> int:
        return bisect_left(self._readings, reading, 1)

    def extend(self, lanes: Sequence[Lane], goal: int) -> int:
        readings, finish = self._readings, self.finish(lanes)
        horizon = min(map(self.horizon, lanes))
        while len(readings) <= goal and readings[-1] <= horizon:
            if len(readings) > 1 and readings[-1] >= finish:
                break
            later = self._rounded(readings[-1] * (1 + _DEGREE / (len(readings) + _HEAD_START)))
            later = min(max(later, min(self._next_count(lane) for lane in lanes)), finish)
            if later > horizon or later == math.inf:
                break
            readings.append(later)
        return min(goal, len(readings) - 1)

    def _next_count(self, lane: Lane) -> float:
        step = self.step_at(lane, self._readings[-1])
        if step < lane.furthest:
            return float(self.count_at(lane, step + 1))
        return math.inf if lane.complete else math.nextafter(self.horizon(lane), math.inf)

    def _rounded(self, reading: float) -> float:
        return reading


class Evaluations(_Paced):
    """The count of evaluations. Lanes stand on their traces' samples: all at first, then 0.4%."""

    def count_at(self, lane: Lane, steps: Any) -> Any:
        trace = lane.trace
        samples = np.searchsorted(trace.steps, steps)
        return trace.evaluations[np.minimum(samples, len(trace.steps) - 1)]

    def step_at(self, lane: Lane, reading: float) -> int:
        trace = lane.trace
        fitting = int(np.searchsorted(trace.evaluations, reading, "right"))
        return (
            lane.furthest if fitting == len(trace.steps) else int(trace.steps[max(fitting - 1, 0)])
        )

    def horizon(self, lane: Lane) -> float:
        # The steps to come may evaluate nothing, and would then belong to the last count.
        return super().horizon(lane) - 1

    def check(self, lane: Lane) -> None:
        trace = lane.trace
        last = trace.steps[np.searchsorted(trace.evaluations, trace.evaluations[-1])]
        idle = lane.seconds_at(trace.steps[-1]) - lane.seconds_at(last)
        if not lane.complete and idle > _UNCOUNTED_SECONDS:
            lane.retire("it counts no evaluations from here on: give the lanes equal steps or time")

    def _rounded(self, reading: float) -> float:
        return math.ceil(reading)


class Time(_Paced):
    """The run time of each pacer, in seconds."""

    def count_at(self, lane: Lane, steps: Any) -> Any:
        return lane.seconds_at(steps)

    def step_at(self, lane: Lane, reading: float) -> int:
        return lane.steps_in(reading)


CLOCKS: dict[str, type[Clock]] = {"steps": Steps, "evaluations": Evaluations, "time": Time}
