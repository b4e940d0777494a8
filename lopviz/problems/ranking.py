"""The linear ordering problem: comparisons under one weighting."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, compress
from typing import Any, Self

import numpy as np

from lopviz.errors import LimitError, SettingError
from lopviz.problems.arcs import Arcs
from lopviz.problems.arrays import Bools, Floats, Ints, positions_of
from lopviz.problems.comparisons import WEIGHTINGS, Comparisons, InputCounts
from lopviz.problems.labels import labels_of
from lopviz.problems.randomness import shuffled
from lopviz.problems.rules import NO_RULES, Precedence, RankingRules
from lopviz.problems.units import Units
from lopviz.words import counted, listed, number


@dataclass(frozen=True, eq=False, repr=False)
class RankingProblem:
    """Items and the weighted arcs between them.

    An order lists item numbers, best first. Its cost is the weight of the arcs that point up it.

    Under rules, `cost` still counts real results only. Solvers see each required pair as an arc
    heavier than all results together, so an order that breaks a rule costs them more than any
    that does not. As they start from an order that obeys the rules, their best always does.
    """

    comparisons: Comparisons
    weighting: str
    arcs: Arcs
    title: str
    reading: Mapping[str, Any] | None = None
    """How its file was read, as the JSON tells it."""
    rules: RankingRules = NO_RULES
    precedence: Precedence | None = None
    """The rules on the order, if there are any."""
    _before_rules: Comparisons | None = None
    """The comparisons of all items, if the rules leave some out."""

    @classmethod
    def of(
        cls,
        comparisons: Comparisons,
        weighting: str | None = None,
        title: str = "",
        reading: Mapping[str, Any] | None = None,
    ) -> Self:
        """Weigh comparisons, by their default weighting if none is named."""
        offered = comparisons.weightings
        weighting = offered[0] if weighting is None else weighting
        if weighting not in offered:
            fault = "does not suit this data" if weighting in WEIGHTINGS else "is not known"
            raise SettingError(
                f"{_place(title)}the weighting {weighting!r} {fault}: use {listed(offered)}"
            )
        return cls(comparisons, weighting, comparisons.arcs(weighting), title, reading)

    def with_rules(self, rules: RankingRules) -> Self:
        """Put rules in place of the present ones. Raise `SettingError` if they cannot hold.

        A rule may call an item by its id or by its name. A name comes first.
        """
        everything = self.all_comparisons
        if everything.own_ids and rules != self.rules:
            names = dict(zip(everything.ids, everything.names, strict=True))
            shown = set(everything.names)
            rules = rules.renamed(lambda key: key if key in shown else names.get(key, key))
        if rules == self.rules:
            return self
        data = everything
        if not (kept := rules.kept(everything)).all():
            data = everything.among(kept)
        precedence = Precedence.of(rules, data.names) if rules.constrain_order else None
        return replace(
            self if data is self.comparisons else self.with_evidence(data),
            rules=rules,
            precedence=precedence,
            _before_rules=None if data is everything else everything,
        )

    def with_evidence(self, comparisons: Comparisons) -> Self:
        """Give the same items other results, such as a part of them, under the same rules."""
        return replace(self, comparisons=comparisons, arcs=comparisons.arcs(self.weighting))

    @property
    def all_comparisons(self) -> Comparisons:
        """The comparisons before the rules left any item out."""
        return self._before_rules or self.comparisons

    @cached_property
    def left_out(self) -> tuple[str, ...]:
        """The names of the items that the rules leave out."""
        everything = self.all_comparisons
        return tuple(compress(everything.names, ~self.rules.kept(everything))) if self.rules else ()

    def unconstrained(self) -> Self:
        """Drop the rules on the order. The same items are left out."""
        rules = replace(self.rules, above=(), first=None, last=None)
        return self if self.precedence is None else replace(self, rules=rules, precedence=None)

    def allows(self, order: Ints) -> bool:
        """Tell whether an order obeys the rules."""
        return self.precedence is None or self.precedence.allows(order)

    def repaired(self, order: Ints) -> Ints:
        """Give an order itself if it obeys the rules, or else a near one that does."""
        return order if self.precedence is None else self.precedence.repaired(order)

    def __repr__(self) -> str:
        return f"<RankingProblem {self.title!r}: {self.comparisons.summary()}; {self.weighting}>"

    @property
    def names(self) -> tuple[str, ...]:
        """The items' names, by item number."""
        return self.comparisons.names

    @property
    def ids(self) -> tuple[str, ...]:
        """What programs call the items: their names, unless those are labels."""
        return self.comparisons.ids

    @cached_property
    def labels(self) -> dict[str, str]:
        """The label of each id that has one."""
        return labels_of(self.ids, self.comparisons.names)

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
        headroom = 1 if self.precedence is None else 2 + len(self.precedence.pairs[0])
        return Units.fit(self.arcs.weights, headroom)

    @cached_property
    def penalised_arcs(self) -> Arcs:
        """What solvers see: the real arcs, with a prohibitive one for each required pair."""
        if self.precedence is None:
            return self.arcs
        total = self._total_units(np.abs(self.arcs.weights[block]) for block in self.arcs.blocks())
        # The margin outlasts the rounding to a float and back.
        heavy = (total + 1 + (total >> 40)) / self.units.scale
        return self.arcs.overwritten(*self.precedence.pairs, heavy)

    def check_size(self, limit: int, method: str, cure: str) -> None:
        """Raise `LimitError` if there are more items than a method takes."""
        if self.size > limit:
            raise LimitError(
                f"{_place(self.title)}{method} takes up to {limit:,} items, "
                f"not {self.size:,}: {cure}"
            )

    def by_name(self) -> Ints:
        """List the items by id, compared by code point so that the locale has no say."""
        return np.array(sorted(range(self.size), key=self.ids.__getitem__), np.int32)

    def upsets(self, order: Ints) -> Bools:
        """Mark the arcs that an order contradicts."""
        return _upward(self.arcs, order)

    def cost(self, order: Ints) -> float:
        """Add up the weight that an order contradicts."""
        return self.weight_of(self.upsets(order))

    def cost_in_units(self, order: Ints) -> int:
        """Give an order's cost as kernels count it, with the penalty for any broken rule."""
        arcs = self.penalised_arcs
        return self._total_units(_weights_of(arcs, _upward(arcs, order)))

    def agreement(self, order: Ints) -> float:
        """Add up the weight that an order agrees with."""
        return self.weight_of(~self.upsets(order))

    def weight_of(self, marked: Bools) -> float:
        """Add up the weight of some arcs."""
        return self._total(_weights_of(self.arcs, marked))

    @cached_property
    def unavoidable(self) -> float:
        """The lighter direction of every pair, which any order contradicts."""
        if self.units.exact and self.precedence is None:
            return self.units.decode(self.unavoidable_units)
        return self._total(_lighter_sides(self.arcs))

    @cached_property
    def unavoidable_units(self) -> int:
        """The same as kernels count it, with all that required pairs contradict: a bound."""
        return self._total_units(_lighter_sides(self.penalised_arcs))

    def random_order(self, seed: int) -> Ints:
        """Give the order that solvers start from. It is the same however the items are numbered."""
        names = self.ids
        by_name = sorted(range(self.size), key=lambda item: (len(names[item]), names[item]))
        return self.repaired(np.array(by_name, np.int32)[shuffled(self.size, seed)])

    def _total(self, parts: Iterator[Floats]) -> float:
        if self.units.exact:
            return self.units.decode(self._total_units(parts))
        return math.fsum(chain.from_iterable(parts))

    def _total_units(self, parts: Iterator[Floats]) -> int:
        return sum(int(self.units.encode(part).sum()) for part in parts)

    @cached_property
    def counts_upsets(self) -> bool:
        """Whether a cost is a plain count of upsets, rather than their weight."""
        return self.comparisons.weighs_one_each(self.weighting)

    def cost_text(self, cost: float) -> str:
        """Put a cost into the user's words."""
        return counted(cost, "upset") if self.counts_upsets else f"upset weight {number(cost)}"


def _upward(arcs: Arcs, order: Ints) -> Bools:
    positions, upward = positions_of(order), np.empty(len(arcs), np.bool_)
    for block in arcs.blocks():
        upward[block] = positions[arcs.tails[block]] > positions[arcs.heads[block]]
    return upward


def _weights_of(arcs: Arcs, chosen: Bools) -> Iterator[Floats]:
    return (arcs.weights[block][chosen[block]] for block in arcs.blocks())


def _lighter_sides(arcs: Arcs) -> Iterator[Floats]:
    for block, opposite in arcs.opposite_in_blocks():
        once = (arcs.tails[block] < arcs.heads[block]) | (opposite == 0)
        yield np.minimum(arcs.weights[block], opposite)[once]


def _place(title: str) -> str:
    return f"{title}: " if title else ""
