"""A quick way to good multipliers: the proximal point method, solved by Hildreth's sweeps.

A quadratic pull towards a centre makes the relaxed solution fractional and the dual smooth. Each
triangle in turn then corrects its own multiplier, and the centre follows the solution. The pull
only guides the search: `Relaxation.solve` works out the bound without it.
"""

from collections.abc import Iterator

import numpy as np

from lopviz.problems.arrays import Floats, Ints
from lopviz.solvers.compiling import kernel
from lopviz.solvers.ordering.lagrangian.relaxation import Relaxation

_OVERSHOOT = 1.5
_SWEEPS_PER_CENTRE = 2
_EASE = 3.0
_UPDATES_PER_WORK = 150
_UPDATES_PER_SLICE = 2_000_000


@kernel
def _unit(value: float) -> float:
    return min(max(value, 0.0), 1.0)


@kernel
def _sweep(
    sides: Ints, multipliers: Floats, free: Ints, centre: Floats, aim: Floats, ease: Floats
) -> None:
    """Correct every multiplier a few times, and move the centre.

    `aim` is the solution before it is cut off at 0 and 1: centre − ease · reduced cost.
    """
    for _ in range(_SWEEPS_PER_CENTRE):
        for index in range(len(multipliers)):
            ij, jk, ik = sides[index, 0], sides[index, 1], sides[index, 2]
            rate = _OVERSHOOT / (ease[ij] + ease[jk] + ease[ik])
            moved = multipliers[index] + rate * (_unit(aim[ij]) + _unit(aim[jk]) - _unit(aim[ik]))
            change = moved - min(max(moved, 0.0), rate) - multipliers[index]
            multipliers[index] += change
            aim[ij] -= change * ease[ij]
            aim[jk] -= change * ease[jk]
            aim[ik] += change * ease[ik]
    for pair in free:
        solution = _unit(aim[pair])
        aim[pair] += solution - centre[pair]
        centre[pair] = solution


class Proximal:
    """Raises a relaxation's bound, round by round."""

    def __init__(self, relaxation: Relaxation, centre: Floats | None = None) -> None:
        """By default the first centre is the order in which the items are numbered."""
        self.relaxation = relaxation
        shape = relaxation.net.shape
        self.centre: Floats = np.triu(np.ones(shape), 1) if centre is None else centre.copy()
        sizes = np.abs(relaxation.costs)
        self.typical = float(np.median(sizes[sizes > 0])) if sizes.any() else 1.0
        self._ease = _EASE / (sizes + self.typical).reshape(-1)
        self.pace = 1.0
        """Scales how far the solution may leave the centre."""

    def run_round(self, moves: int) -> Iterator[int]:
        """Move the centre some times, then swap idle triangles for violated ones."""
        relaxation, centre = self.relaxation, self.centre.reshape(-1)
        free = relaxation.free_pairs()
        self.centre[np.triu(relaxation.above)] = 1
        self.centre[relaxation.above.T] = 0
        ease = np.zeros_like(centre)
        ease[free] = self._ease[free] * self.pace
        relaxation.keep(np.flatnonzero(relaxation.multipliers))
        yield from relaxation.grow(self.centre, worst_only=True)
        sides = relaxation.sides
        relaxation.keep(np.flatnonzero(ease[sides[:, 0]] + ease[sides[:, 1]] + ease[sides[:, 2]]))
        relaxation.solve()
        aim = centre - ease * relaxation.reduced.reshape(-1)
        updates = _SWEEPS_PER_CENTRE * len(relaxation.keys) + len(free) // 4 + 200
        batch = max(1, _UPDATES_PER_SLICE // updates)
        for done in range(0, moves, batch):
            for _ in range(min(batch, moves - done)):
                _sweep(relaxation.sides, relaxation.multipliers, free, centre, aim, ease)
            relaxation.solve()
            yield min(batch, moves - done) * updates // _UPDATES_PER_WORK + centre.size // 100
