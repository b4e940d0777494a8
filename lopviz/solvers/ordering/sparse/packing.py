"""A lower bound by packing cycles, in memory linear in the arcs.

Give each cycle an amount, so that the cycles through an arc have at most its weight together. Every
order upsets an arc of each cycle, so it costs at least the sum of the amounts. The best packing is
the dual of the linear program that gives the arcs lengths, of at least 1 around each cycle.

That program is solved by the proximal point method with Hildreth's sweeps, as the one over
triangles is, on a pool that takes in short cycles and drops idle ones. Its multipliers only propose
amounts. The packing is made in integers, so the bound does not depend on rounding.
"""

from collections.abc import Iterator
from copy import copy
from itertools import count
from typing import Self

import numpy as np

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.solvers.ordering.graph import slowdown
from lopviz.solvers.ordering.sparse.short_cycles import NO_CYCLES, CycleFinder, Cycles, Network
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.primitives import NEVER

_EASE = 4.0
"""How much an arc grows in one move if its cycles ask for twice its weight."""
_OVERSHOOT = 1.5
_MOVES_PER_ROUND, _SWEEPS_PER_MOVE = 6, 2
"""With a single sweep for each move, the centre can circle for ever."""
_FINDING_PER_SWEEPING = 6
_FIRST_TOLL, _TOLL_DECAY, _REACH_GROWTH = 0.02, 0.7, 1.3
"""The first passes look for cycles of few arcs, and near their roots."""
_ENTRIES_PER_ARC, _SPARE_ENTRIES = 3, 2_000_000
"""The most that the pool keeps."""
_ENTRIES_PER_WORK = 400


@kernel
def _sweep(cycles: Cycles, multipliers: Floats, rates: Floats, aim: Floats, ease: Floats) -> None:
    """Correct each cycle's multiplier in turn, towards a length of 1."""
    starts, arcs = cycles
    for cycle in range(len(multipliers)):
        first, end = np.uint64(starts[cycle]), np.uint64(starts[cycle + 1])
        lack = 1.0
        for entry in range(first, end):
            lack -= max(aim[arcs[entry]], 0.0)
        change = max(lack * rates[cycle], -multipliers[cycle])
        if change != 0:
            multipliers[cycle] += change
            for entry in range(first, end):
                aim[arcs[entry]] += change * ease[arcs[entry]]


@kernel
def _move(
    cycles: Cycles, multipliers: Floats, rates: Floats, aim: Floats, ease: Floats, centre: Floats,
    moves: int,
) -> None:  # fmt: skip
    """Sweep, and move the centre to the lengths that this gives, some times."""
    for _ in range(moves):
        for _ in range(_SWEEPS_PER_MOVE):
            _sweep(cycles, multipliers, rates, aim, ease)
        for arc in range(len(aim)):
            length = max(aim[arc], 0.0)
            aim[arc] += length - centre[arc]
            centre[arc] = length


@kernel
def _pack(cycles: Cycles, wanted: Floats, room: Ints) -> int:
    """Give each cycle in turn what it wants, as far as its arcs have room. Give the total."""
    starts, arcs = cycles
    total = 0
    for cycle in range(len(wanted)):
        first, end = np.uint64(starts[cycle]), np.uint64(starts[cycle + 1])
        amount = int(min(wanted[cycle], NEVER))
        for entry in range(first, end):
            amount = min(amount, room[arcs[entry]])
        for entry in range(first, end):
            room[arcs[entry]] -= amount
        total += amount
    return total


class Pool:
    """Cycles with multipliers, and the lengths that go with them.

    An arc may be decided. One that stays has length 0, and room without end. One that is cut has
    length 1, so that no short cycle has it, and no cycle of the pool may.
    """

    def __init__(self, weights: Ints) -> None:
        """An arc of weight `NEVER` is decided to stay."""
        self._weights, cuttable = weights, weights < NEVER
        self._shift = max(0, 61 - int(weights[cuttable].sum()).bit_length())
        """The binary places of an amount, which leave any total within 64 bits."""
        self._decided_cost = 0
        self.ease: Floats = np.where(cuttable, _EASE / weights, 0.0)
        """How far an arc leaves the centre for a unit of reduced cost: 0 once it is decided."""
        self._aim: Floats = -self.ease * weights
        """The lengths before they are cut off at 0: centre − ease · reduced cost."""
        self.lengths: Floats = np.zeros(len(weights))
        """The centre, which tends to a solution of the linear program."""
        self.cycles, self._multipliers = NO_CYCLES, np.zeros(0)

    @property
    def move_work(self) -> int:
        """The work of one move."""
        entries = _SWEEPS_PER_MOVE * len(self.cycles.arcs) + len(self.lengths)
        return 1 + entries // _ENTRIES_PER_WORK

    @property
    def estimate(self) -> float:
        """The cost of the lengths. It follows the program's value closely, but is no bound."""
        return float((self.lengths * self._weights).sum())

    def add(self, found: list[Cycles]) -> None:
        """Take in those of some cycles that are new."""
        cycles = Cycles.joined([self.cycles, *found])
        multipliers = np.append(self._multipliers, np.zeros(cycles.size - self.cycles.size))
        # Sweeps converge sooner where cycles that share an arc do not follow each other.
        distinct = cycles.distinct()
        self.cycles, self._multipliers = cycles.take(distinct), multipliers[distinct]

    def move(self, moves: int) -> None:
        """Move the centre some times."""
        ease = self.cycles.sums(self.ease)
        rates = np.divide(_OVERSHOOT, ease, out=ease, where=ease > 0)
        _move(self.cycles, self._multipliers, rates, self._aim, self.ease, self.lengths, moves)

    def pack(self) -> tuple[int, float]:
        """Pack what fits of the multipliers, and fill up greedily. Give the bound and the total."""
        cycles, shift, undecided = self.cycles, self._shift, self.ease > 0
        if not cycles.sums(undecided).all():
            return NEVER, float(NEVER)
        room = np.where(undecided, self._weights << shift, NEVER)
        total = (self._decided_cost << shift) + _pack(cycles, self._multipliers * 2.0**shift, room)
        total += _pack(cycles, np.full(cycles.size, np.inf), room)
        return -(-total >> shift), total / 2**shift

    def stiffen(self, factor: float) -> None:
        """Tie the lengths closer to the centre. The multipliers then answer a change sooner."""
        self.ease, self._aim = (
            self.ease / factor,
            self.lengths + (self._aim - self.lengths) / factor,
        )

    def decided(self, arc: int, *, cut: bool) -> Self:
        """Give a copy in which an arc is cut, or stays."""
        other = copy(self)
        other.ease, other._aim = self.ease.copy(), self._aim.copy()
        other.lengths, other._multipliers = self.lengths.copy(), self._multipliers.copy()
        other.ease[arc], other._aim[arc], other.lengths[arc] = 0, cut, cut
        if cut:
            other._decided_cost += int(self._weights[arc])
            other._keep(self.cycles.sums(np.arange(len(self.ease)) == arc) == 0)
        return other

    def drop_idle_cycles(self, spare_below: float = 0) -> None:
        """Keep those with a multiplier or a length to spare. A full pool keeps the largest."""
        kept, sizes = self._multipliers > 0, np.diff(self.cycles.starts)
        if spare_below:
            kept |= self.cycles.sums(self.lengths) < spare_below
        most = _ENTRIES_PER_ARC * len(self.lengths) + _SPARE_ENTRIES
        if sizes[kept].sum() > most:
            ranked = np.argsort(-self._multipliers, kind="stable")
            kept[ranked[np.cumsum(sizes[ranked]) > most]] = False
        self._keep(kept)

    def _keep(self, kept: Bools) -> None:
        if len(busy := np.flatnonzero(~kept & (self._multipliers > 0))):
            lost = self.cycles.take(busy)
            amounts = np.repeat(self._multipliers[busy], np.diff(lost.starts))
            self._aim -= self.ease * np.bincount(lost.arcs, amounts, len(self._aim))
        self.cycles = self.cycles.take(np.flatnonzero(kept))
        self._multipliers = self._multipliers[kept]


class Packing:
    """The rounds of a pool over a whole network, and the best bound that they have given."""

    def __init__(self, network: Network, weights: Ints, cut: Bools) -> None:
        """`cut` is any feedback arc set."""
        self.pool, self._finder, self._cut = Pool(weights), CycleFinder(network), cut
        self.passes = self.bound = 0
        self.values: list[float] = []
        """The best packing's total after each round."""

    def run(self) -> Iterator[int]:
        """Raise the bound for ever, and yield the work of each slice."""
        pool, lengths = self.pool, self.pool.lengths.copy()
        slices, slower = self._passes(lengths), slowdown(len(lengths))
        while True:
            parts, budget = [], _FINDING_PER_SWEEPING * _MOVES_PER_ROUND * pool.move_work
            while budget > 0 and (found := next(slices)) is not None:
                parts.append(found[0])
                budget -= found[1]
                yield round(slower * found[1])
            if parts:
                yield round(slower * self._run_round(parts))
                lengths[:] = pool.lengths

    def _passes(self, lengths: Floats) -> Iterator[tuple[Cycles, int] | None]:
        """Yield the slices of one pass after another, and None between them."""
        finder = self._finder
        toll, reach = _FIRST_TOLL, finder.usual_reach
        for self.passes in count():
            yield from finder.run_pass(self._cut, lengths, self.pool.ease, toll, reach)
            yield None
            toll = max(toll * _TOLL_DECAY, finder.least_toll)
            reach = min(int(reach * _REACH_GROWTH), NEVER)

    def _run_round(self, found: list[Cycles]) -> int:
        pool = self.pool
        pool.add(found)
        pool.move(_MOVES_PER_ROUND)
        (bound, value), work = pool.pack(), 200 + 2 * _MOVES_PER_ROUND * pool.move_work
        self.bound = max(self.bound, bound)
        self.values.append(max([value, *self.values[-1:]]))
        pool.drop_idle_cycles()
        return work
