"""Names for the array types that problems are made of."""

from collections.abc import Iterator
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]

A = TypeVar("A", bound=NDArray[Any])


BLOCK = 1 << 20
"""Work on this many entries at a time keeps temporary arrays small beside millions of arcs."""


def blocks_of(length: int) -> Iterator[slice]:
    """Cut a length into blocks."""
    return (slice(start, start + BLOCK) for start in range(0, length, BLOCK))


def frozen(array: A) -> A:
    """Make an array read-only in place, so that it can be shared between threads."""
    array.flags.writeable = False
    return array


def is_order(values: Ints, size: int) -> bool:
    """Tell whether these are whole numbers that list each of `size` items exactly once."""
    given = np.asarray(values)
    listed = given.ndim == 1 and given.dtype.kind in "iu"
    return listed and np.array_equal(np.sort(given), np.arange(size))


def positions_of(order: Ints) -> Ints:
    """Invert an order: the result's entry for an item is that item's position."""
    positions = np.empty(len(order), np.int32)
    positions[order] = np.arange(len(order), dtype=np.int32)
    return positions


def moved(order: Ints, source: int, target: int) -> Ints:
    """Give a copy of an order with the item at `source` taken out and put in at `target`."""
    return np.insert(np.delete(order, source), target, order[source])
