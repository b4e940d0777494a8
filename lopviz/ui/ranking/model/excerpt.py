"""The items that the digraph names and the arrows that it draws: all, or a part that fits."""

from collections.abc import Collection, Iterable
from enum import IntEnum
from typing import NamedTuple, Self

import numpy as np

from lopviz.problems.arcs import Arcs
from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.problems.randomness import random_words
from lopviz.ui.ranking.model.arc_sampler import slots_leaving


class ArcKind(IntEnum):
    """How an arc stands to an order."""

    AGREES = 0
    SPLIT = 1
    """An upset between two that beat each other, where the other order would be no better."""
    UPSET = 2


class Arrows(NamedTuple):
    """Arcs to draw, each from the winner to the loser."""

    tails: Ints
    heads: Ints
    weights: Floats
    kinds: Ints

    def only(self, chosen: Bools | Ints) -> Self:
        """Keep some of the arrows."""
        return type(self)(
            self.tails[chosen], self.heads[chosen], self.weights[chosen], self.kinds[chosen]
        )

    def touching(self, items: Iterable[int]) -> Bools:
        """Mark those that leave or enter any of some items."""
        wanted = list(items)
        return np.isin(self.tails, wanted) | np.isin(self.heads, wanted)

    def along(self, pairs: Iterable[tuple[int, int]]) -> Bools:
        """Mark those that run from the first of any pair to its second."""
        keys = self.tails.astype(np.int64) << 32 | self.heads
        return np.isin(keys, [int(tail) << 32 | int(head) for tail, head in pairs])


class Excerpt(NamedTuple):
    """Some items in rank order, and arrows among them."""

    items: Ints
    arrows: Arrows
    left_out: int = 0
    """How many more items belong to it, but found no room."""


class Excerpts:
    """The maker of excerpts of one problem. Arcs of negative weight are in none of them."""

    def __init__(self, arcs: Arcs) -> None:
        self._arcs = arcs
        self._opponents: tuple[tuple[int, ...], Ints] = ((), np.zeros(0, np.intp))

    def among(self, items: Ints, positions: Ints) -> Excerpt:
        """Give some items with all results among them."""
        arcs, inside = self._arcs, np.zeros(self._arcs.size, np.bool_)
        inside[items] = True
        slots = slots_leaving(arcs, items)
        slots = slots[inside[arcs.heads[slots]] & (arcs.weights[slots] > 0)]
        tails, heads, weights = arcs.tails[slots], arcs.heads[slots], arcs.weights[slots]
        upset = np.where(weights > arcs.opposite[slots], ArcKind.UPSET, ArcKind.SPLIT)
        kinds = np.where(positions[tails] > positions[heads], upset, ArcKind.AGREES)
        return Excerpt(items[np.argsort(positions[items])], Arrows(tails, heads, weights, kinds))

    def around(
        self,
        core: Collection[int],
        owners: tuple[int, ...],
        positions: Ints,
        room: int,
        places: range,
    ) -> Excerpt:
        """Give the `core` items, and the opponents and own results of the `owners` among them.

        Of more than `room` items, opponents within `places` come first, and then the heaviest.
        """
        first = np.fromiter(core, np.intp)
        opponents = self._opponents_of(owners)
        opponents = opponents[~np.isin(opponents, first)]
        outside = (positions[opponents] < places.start) | (positions[opponents] >= places.stop)
        wanted = np.concatenate([first, opponents[~outside], opponents[outside]])
        items, arrows, _ = self.among(wanted[:room], positions)
        inner = np.isin(arrows.tails, first) & np.isin(arrows.heads, first)
        return Excerpt(items, arrows.only(inner | arrows.touching(owners)), len(wanted[room:]))

    def _opponents_of(self, owners: tuple[int, ...]) -> Ints:
        if owners != self._opponents[0]:
            weights = np.zeros(self._arcs.size)
            for owner in owners:
                weights += np.maximum(self._arcs.results_of(owner), 0).sum(0)
            met = np.flatnonzero(weights)
            # Equal weights come in a scrambled order, which favours neither upsets nor the others.
            self._opponents = owners, met[np.lexsort((random_words(0, len(met)), -weights[met]))]
        return self._opponents[1]
