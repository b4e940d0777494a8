"""What a solver shows of itself: immutable data that any thread may keep."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum, IntFlag
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from lopviz.problems.arrays import Floats

S = TypeVar("S")


class Outcome(IntEnum):
    """How a step ended, in the one vocabulary of all solvers."""

    NEUTRAL = 0
    """Nothing was judged: the step looked, noted or prepared something."""
    NEW_BEST = 1
    BETTER = 2
    ACCEPTED = 3
    """A change was made although it is no better."""
    REJECTED = 4
    PRUNED = 5


TAKEN = (Outcome.NEW_BEST, Outcome.BETTER, Outcome.ACCEPTED)
"""The outcomes of a step that made its move."""


class Until(IntFlag):
    """Events at which `advance` returns before its steps are used up."""

    NOTHING = 0
    NEW_BEST = 1
    STAGE = 2


@dataclass(frozen=True, eq=False)
class Step:
    """The last step, as data. Each family of solvers adds what it tried, in a subclass."""

    outcome: Outcome
    line: int
    """The line of the solver's pseudo-code that decided the step, counted from 0."""
    delta: float
    """The change in cost, made or turned down."""


@dataclass(frozen=True, eq=False)
class Snapshot(Generic[S]):
    """A run at one moment. Costs are in the problem's own weights."""

    steps: int
    current: S
    cost: float
    best: S
    best_cost: float
    """Infinite while no feasible solution has been found."""
    best_step: int
    bound: float | None
    """No solution costs less than this."""
    evaluations: int
    stage: int
    finished: bool
    optimal: bool
    last: Step | None
    details: Mapping[str, Any]
    """What only this solver has to report, ready for JSON."""


@dataclass(frozen=True, eq=False)
class Trace:
    """Samples of a run up to the furthest step that it has reached."""

    steps: NDArray[np.int64]
    evaluations: NDArray[np.int64]
    cost: Floats
    best: Floats
    """NaN while no feasible solution has been found."""
    bound: Floats
    """NaN while there is none."""
    series: Mapping[str, Floats]
    """The solver's own curves by their labels, such as the temperature."""
