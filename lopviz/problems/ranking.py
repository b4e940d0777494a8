"""The linear ordering problem: comparisons under one weighting."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from lopviz.errors import SettingError
from lopviz.problems.arcs import Arcs
from lopviz.problems.arrays import Bools, Floats, Ints, positions_of
from lopviz.problems.comparisons import WEIGHTINGS, Comparisons, InputCounts
from lopviz.problems.units import Units
from lopviz.words import counted, listed, number


@dataclass(frozen=True, eq=False, repr=False)
class RankingProblem:
    """Items and the weighted arcs between them.

    An order lists item numbers, best first. Its cost is the weight of the arcs that point up it.
    """

    comparisons: Comparisons
    weighting: str
    arcs: Arcs
    title: str

    @classmethod
    def of(cls, comparisons: Comparisons, weighting: str | None = None, title: str = "") -> Self:
        """Weigh comparisons, by their default weighting if none is named."""
        offered = comparisons.weightings
        weighting = offered[0] if weighting is None else weighting
        if weighting not in offered:
            fault = "does not suit this data" if weighting in WEIGHTINGS else "is not known"
            place = f"{title}: " if title else ""
            raise SettingError(f"{place}the weighting {weighting!r} {fault}: use {listed(offered)}")
        return cls(comparisons, weighting, comparisons.arcs(weighting), title)

    def __repr__(self) -> str:
        return f"<RankingProblem {self.title!r}: {self.comparisons.summary()}; {self.weighting}>"

    @property
    def names(self) -> tuple[str, ...]:
        """The items' names, by item number."""
        return self.comparisons.names

    @property
    def size(self) -> int:
        """The number of items."""
        return len(self.names)

    @cached_property
    def input(self) -> InputCounts:
        """How much was read."""
        return self.comparisons.counts()

    @cached_property
    def units(self) -> Units:
        """The integer scale on which solvers work."""
        return Units.fit(self.arcs.weights)

    def upsets(self, order: Ints) -> Bools:
        """Mark the arcs that an order contradicts."""
        positions = positions_of(order)
        return positions[self.arcs.tails] > positions[self.arcs.heads]

    def cost(self, order: Ints) -> float:
        """Add up the weight that an order contradicts."""
        return self._total(self.arcs.weights[self.upsets(order)])

    def agreement(self, order: Ints) -> float:
        """Add up the weight that an order agrees with."""
        return self._total(self.arcs.weights[~self.upsets(order)])

    def _total(self, weights: Floats) -> float:
        if self.units.exact:
            return self.units.decode(int(np.sum(self.units.encode(weights))))
        return math.fsum(weights)

    @cached_property
    def counts_upsets(self) -> bool:
        """Whether a cost is a plain count of upsets, rather than their weight."""
        return self.comparisons.weighs_one_each(self.weighting)

    def cost_text(self, cost: float) -> str:
        """Put a cost into the user's words."""
        return counted(cost, "upset") if self.counts_upsets else f"upset weight {number(cost)}"
