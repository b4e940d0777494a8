"""Kernels over triangle constraints.

For items i < j, x[i, j] is 1 where i stands above j. An order keeps x[i, j] + x[j, k] − x[i, k]
between 0 and 1 for all i < j < k; either side rules out one direction of a cycle. A triangle is
stored as its three `sides`, the flat indices of those entries. It has one multiplier, which is
positive where it presses on the upper limit and negative on the lower.
"""

import numpy as np

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.solvers.runtime.compiling import kernel

_VIOLATION = 1e-3
_GOLDEN = 2_654_435_761


@kernel
def add_multipliers(sides: Ints, multipliers: Floats, reduced: Floats) -> tuple[float, float]:
    """Add multipliers to flat costs. Give the sum of the positive ones, and of all their sizes."""
    positive, sizes = 0.0, 0.0
    for index in range(len(multipliers)):
        multiplier = multipliers[index]
        reduced[sides[index, 0]] += multiplier
        reduced[sides[index, 1]] += multiplier
        reduced[sides[index, 2]] -= multiplier
        positive += max(multiplier, 0.0)
        sizes += abs(multiplier)
    return positive, sizes


@kernel
def relaxed_cost(reduced: Floats, above: Bools, x: Floats) -> float:
    """Set each pair as it is pegged, or else to its cheaper side, and add up what that costs."""
    total = 0.0
    for i in range(len(x)):
        row_total = 0.0
        for j in range(np.uint64(i + 1), np.uint64(len(x))):
            chosen = above[i, j] | ((reduced[i, j] <= 0) & ~above[j, i])
            x[i, j] = chosen
            row_total += reduced[i, j] * chosen
        total += row_total
    return total


@kernel
def find_violated(x: Floats, first: int, last: int, worst_only: bool, found: Ints) -> int:
    """Write violated triangles whose first item is in a range, as i·n² + j·n + k, while they fit.

    Each has a pair with x < 1, and such pairs are few where items are numbered by a good order.
    With `worst_only`, a pair gives at most its worst triangle of each direction. Noise breaks
    the ties, which would otherwise all fall on the same few items and use up their pairs.
    """
    size, count = len(x), 0
    for i in range(first, last):
        for other in range(i + 1, size):
            if x[i, other] > 1 - _VIOLATION:
                continue
            for between in (True, False):
                least, kept, noise = 0.0, 0, (i * size + other) * _GOLDEN
                for third in range(i + 1 if between else other + 1, other if between else size):
                    j, k = (third, other) if between else (other, third)
                    total = x[i, j] + x[j, k] - x[i, k]
                    excess = total - 1 if between else -total
                    if excess <= _VIOLATION:
                        continue
                    excess += ((noise ^ third) * _GOLDEN >> 20 & 1023) * (_VIOLATION / 1024)
                    if excess > least:
                        if count == len(found):
                            return count
                        found[count] = (i * size + j) * size + k
                        if worst_only:
                            least, kept = excess, 1
                        else:
                            count += 1
                count += kept
    return count


def corners_of(keys: Ints, size: int) -> Ints:
    """Give the items i, j and k of each triangle."""
    return np.stack([keys // size**2, keys // size % size, keys % size], axis=1)


def sides_of(keys: Ints, size: int) -> Ints:
    """Give the flat indices of (i, j), (j, k) and (i, k) for each triangle."""
    first_two = keys // size
    outer = first_two - first_two % size + keys % size
    return np.stack([first_two, keys % size**2, outer], axis=1).astype(np.uint32)
