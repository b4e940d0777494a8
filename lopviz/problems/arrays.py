"""Names for the array types that problems are made of."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]

A = TypeVar("A", bound=NDArray[Any])


def frozen(array: A) -> A:
    """Make an array read-only in place, so that it can be shared between threads."""
    array.flags.writeable = False
    return array


def positions_of(order: Ints) -> Ints:
    """Invert an order: the result's entry for an item is that item's position."""
    positions = np.empty(len(order), np.int32)
    positions[order] = np.arange(len(order), dtype=np.int32)
    return positions


def moved(order: Ints, source: int, target: int) -> Ints:
    """Give a copy of an order with the item at `source` taken out and put in at `target`."""
    return np.insert(np.delete(order, source), target, order[source])
