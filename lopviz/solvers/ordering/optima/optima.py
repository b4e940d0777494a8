"""What is known about all the best orders of a problem."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from lopviz.errors import SettingError
from lopviz.problems.arrays import Ints
from lopviz.words import number

_WRITTEN_OUT = 10**15


@dataclass(frozen=True, eq=False)
class Optima:
    """Orders of one cost. Arrays go by item number, and positions count from 0."""

    cost: float
    optimal: bool
    """Whether that cost is proven the least. If not, these orders are as good as the best found."""
    count: int = field(repr=False)
    """The number of distinct orders that `order` gives."""
    count_exact: bool
    """Whether those are all the optimal orders."""
    best: Ints
    """A position that the item has in some order of this cost: the first that is known."""
    worst: Ints
    best_limit: Ints
    """No optimal order has the item before this position."""
    worst_limit: Ints
    _order_at: Callable[[int], Ints] = field(repr=False)

    @property
    def places_exact(self) -> bool:
        """Whether `best` and `worst` are proven to be the extremes over all optimal orders."""
        return (
            self.optimal
            and np.array_equal(self.best, self.best_limit)
            and np.array_equal(self.worst, self.worst_limit)
        )

    def order(self, index: int) -> Ints:
        """Give one of the orders, counted from 0 in the sequence of the tie rule."""
        if not 0 <= index < self.count:
            raise SettingError(
                f"there is no such order: give an index from 0 to {count_text(self.count - 1)}"
            )
        return self._order_at(index)

    def summary(self) -> str:
        """Say how many orders there are, and how far the ranges can be trusted."""
        orders = "order" if self.count == 1 else "orders"
        count = count_text(self.count)
        if self.count_exact:
            return f"{count} optimal {orders}; the ranges are exact"
        if not self.optimal:
            found = f"at least {count} {orders} as good as the best found"
            return f"{found}; the ranges are the places seen among such orders"
        ranges = "exact" if self.places_exact else "the places seen, and may be wider"
        return f"at least {count} optimal {orders}; the ranges are {ranges}"


def count_text(count: int) -> str:
    """Write "3,402", or "about 1.1 × 10^21" for a count of any length."""
    if count < _WRITTEN_OUT:
        return number(count)
    exponent, fraction = divmod(math.log10(count), 1)
    leading, _, carry = f"{10**fraction:.1e}".partition("e")
    return f"about {leading} × 10^{int(exponent) + int(carry)}"
