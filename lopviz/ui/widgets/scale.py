"""Scales that stay readable over many orders of magnitude, and their round ticks."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Self

import numpy as np

_LINEAR_STEPS = 500
"""A run up to this long is drawn on a linear axis."""


@dataclass(frozen=True)
class Scale:
    """The transform of an axis or a slider: linear, or with a `unit` logarithmic beyond it."""

    unit: float | None = None

    @classmethod
    def for_steps(cls, furthest: float, step: float = 1.0) -> Self:
        """Give the scale on which a run is laid out, in a measure of which one step is `step`."""
        return cls() if furthest <= _LINEAR_STEPS * step else cls(step)

    def forward(self, values: Any) -> Any:
        """Turn values into places on the axis."""
        if self.unit is None:
            return values
        return np.arcsinh(values / self.unit)

    def back(self, place: float) -> float:
        """Turn a place on the axis into a value."""
        if self.unit is None:
            return place
        return self.unit * math.sinh(min(max(place, -80), 80))

    def ticks(self, low: float, high: float, count: int, whole: bool) -> list[float]:
        """Give at most about `count` round values, evenly spread between two places."""
        if not low < high:
            return []
        if self.unit is None:
            step = max(round_step((high - low) / count), 1 if whole else 0)
            return [step * k for k in range(math.ceil(low / step), math.floor(high / step) + 1)]
        if self.back(high) > 300 * max(self.back(low), self.unit):
            first = math.ceil(math.log10(max(self.back(low), self.unit)))
            exponents = range(first, math.floor(math.log10(self.back(high))) + 1)
            return [10.0**one for one in exponents[:: math.ceil(len(exponents) / count / 1.4)]]
        edges = np.linspace(low, high, count + 1)
        ticks: list[float] = []
        for start, end in pairwise(edges):
            value = _roundest(self.back(start), self.back(end))
            crowded = ticks and self.forward(value) - self.forward(ticks[-1]) < 0.6 * (end - start)
            if not crowded and (value == int(value) or not whole):
                ticks.append(value)
        return ticks


def round_step(least: float) -> float:
    """Give the smallest of 1, 2 or 5 times a power of ten that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)


def _roundest(low: float, high: float) -> float:
    """Give the number with the fewest digits between two others."""
    if low <= 0 <= high:
        return 0.0
    top = math.ceil(math.log10(max(abs(low), abs(high))))
    for exponent in range(top, top - 16, -1):
        for step in (10.0**exponent, 10.0**exponent / 2):
            if (value := math.ceil(low / step) * step) <= high:
                return value
    return low
