"""Which costs the trace shows, and whether its steps are spread evenly or by powers of ten."""

from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Floats
from lopviz.ui.widgets.scale import Scale

OPENING = 0.04
"""The share of the axis of steps that counts as the opening of a run."""
_LEAST_CLIPPED_STEPS = 8
_DWARFING = 5
"""An opening is cut off if with it the chart would span this many times as much."""
_HEADROOM = 1.3
_NEAR = 2
"""A bound that never rises is drawn only within this many spreads of the costs."""


class CostRange(NamedTuple):
    """The costs at the foot and the head of the chart."""

    low: float
    high: float
    clipped: bool = False
    """Whether the opening of the run lies above the chart."""


def step_scale(furthest: float, last_gain: float, step: float = 1.0) -> Scale:
    """Spread steps evenly, unless all that a long run gained would then lie in its opening."""
    return Scale.for_steps(furthest, step) if 0 < last_gain < OPENING * furthest else Scale()


def cost_range(
    steps: Floats, cost: Floats, best: Floats, bound: Floats, opening: float
) -> CostRange:
    """Span the samples, less those before the step `opening` if they would flatten all others.

    A column is NaN where it has no value, but `cost` and `best` never both.
    """
    whole = _span(cost, best, bound)
    later = slice(max(int(np.searchsorted(steps, max(opening, 1), "right")) - 1, 0), None)
    low, high = _span(cost[later], best[later], bound[later])
    dwarfed = 0 < _DWARFING * (high - low) < whole[1] - low
    if dwarfed and opening > 0 and steps[-1] >= _LEAST_CLIPPED_STEPS:
        return CostRange(low, low + _HEADROOM * (high - low), True)
    low, high = whole
    return CostRange(low, high) if low < high else CostRange(low, low + (abs(low) / 10 or 1.0))


def _span(cost: Floats, best: Floats, bound: Floats) -> tuple[float, float]:
    # A penalised cost may lie below the best feasible one, and far above it at first.
    low, high = float(np.fmin(cost, best).min()), float(np.fmax(cost, best).max())
    known = bound[np.isfinite(bound)]
    if len(known) and (known[-1] > known[0] or low - known[0] <= _NEAR * (high - low)):
        low = min(low, float(known[0]))
    return low, high
