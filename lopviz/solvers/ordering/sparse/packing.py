"""A lower bound by packing cycles, in memory linear in the arcs.

Give each cycle an amount, so that the cycles through an arc have at most its weight together. Every
order upsets an arc of each cycle, so it costs at least the sum of the amounts. The best packing is
the dual of the linear program that gives the arcs lengths, of at least 1 around each cycle.

That program is solved by the proximal point method with Hildreth's sweeps, as the one over
triangles is, on a pool that takes in short cycles and drops idle ones. Its multipliers only propose
amounts. The packing is made in integers, so the bound does not depend on rounding.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np

from lopviz.problems.arrays import Bools, Floats, Ints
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
_WORK_PER_SLICE = 3_000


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


class Packing:
    """A pool of cycles with multipliers, and the best bound that they have given."""

    def __init__(self, network: Network, weights: Ints, cut: Bools) -> None:
        """`cut` is any feedback arc set. An arc of weight `NEVER` is in none."""
        self._finder, self._cut, cuttable = CycleFinder(network), cut, weights < NEVER
        self._shift = max(0, 61 - int(weights[cuttable].sum()).bit_length())
        """The binary places of an amount, which leave any total within 64 bits."""
        self._capacities = np.where(cuttable, weights << self._shift, NEVER)
        self._ease: Floats = np.where(cuttable, _EASE / weights, 0.0)
        self._aim: Floats = -self._ease * weights
        """The lengths before they are cut off at 0: centre − ease · reduced cost."""
        self.lengths: Floats = np.zeros(len(weights))
        """The centre, which tends to a solution of the linear program."""
        self.cycles, self._multipliers = NO_CYCLES, np.zeros(0)
        self.passes = self.bound = 0
        self.values: list[float] = []
        """The best packing's total after each round."""

    def run(self) -> Iterator[int]:
        """Raise the bound for ever, and yield the work of each slice."""
        lengths = self.lengths.copy()
        slices = self._passes(lengths)
        while True:
            parts, budget = [], _FINDING_PER_SWEEPING * _MOVES_PER_ROUND * self._move_work
            while budget > 0 and (found := next(slices)) is not None:
                parts.append(found[0])
                budget -= found[1]
                yield found[1]
            if parts:
                yield from self._run_round(parts)
                lengths[:] = self.lengths

    def _passes(self, lengths: Floats) -> Iterator[tuple[Cycles, int] | None]:
        """Yield the slices of one pass after another, and None between them."""
        finder = self._finder
        toll, reach = _FIRST_TOLL, finder.usual_reach
        for self.passes in count():
            yield from finder.run_pass(self._cut, lengths, self._ease, toll, reach)
            yield None
            toll = max(toll * _TOLL_DECAY, finder.least_toll)
            reach = min(int(reach * _REACH_GROWTH), NEVER)

    @property
    def _move_work(self) -> int:
        return (
            5
            + (_SWEEPS_PER_MOVE * len(self.cycles.arcs) + len(self.lengths) // 2)
            // _ENTRIES_PER_WORK
        )

    def _run_round(self, found: list[Cycles]) -> Iterator[int]:
        """Take in cycles, move the centre some times, pack, and drop the cycles that are idle."""
        cycles = Cycles.joined([self.cycles, *found])
        multipliers = np.append(self._multipliers, np.zeros(cycles.size - self.cycles.size))
        # Sweeps converge sooner where cycles that share an arc do not follow each other.
        distinct = cycles.distinct()
        self.cycles, self._multipliers = cycles.take(distinct), multipliers[distinct]
        rates, owed = _OVERSHOOT / self.cycles.sums(self._ease), 200 + 4 * self._move_work
        for _ in range(_MOVES_PER_ROUND):
            for _ in range(_SWEEPS_PER_MOVE):
                _sweep(self.cycles, self._multipliers, rates, self._aim, self._ease)
            centre, self.lengths = self.lengths, np.maximum(self._aim, 0)
            self._aim += self.lengths
            self._aim -= centre
            owed += self._move_work
            if owed > _WORK_PER_SLICE:
                yield owed
                owed = 0
        self._note_packing()
        self._drop_idle_cycles()
        yield owed + 4 * self._move_work

    def _note_packing(self) -> None:
        """Pack as much of the multipliers as fits, and then fill the room that is left greedily."""
        cycles, room = self.cycles, self._capacities.copy()
        total = _pack(cycles, self._multipliers * 2.0**self._shift, room)
        total += _pack(cycles, np.full(cycles.size, np.inf), room)
        self.bound = max(self.bound, -(-total >> self._shift))
        self.values.append(max([total / 2**self._shift, *self.values[-1:]]))

    def _drop_idle_cycles(self) -> None:
        """Keep those with a multiplier, or the largest ones if the pool is full."""
        cycles, multipliers = self.cycles, self._multipliers
        kept, sizes = np.flatnonzero(multipliers), np.diff(cycles.starts)
        most = _ENTRIES_PER_ARC * len(self.lengths) + _SPARE_ENTRIES
        if sizes[kept].sum() > most:
            ranked = kept[np.argsort(-multipliers[kept], kind="stable")]
            fits = np.cumsum(sizes[ranked]) <= most
            kept, lost = ranked[fits], ranked[~fits]
            amounts = np.repeat(multipliers[lost], sizes[lost])
            self._aim -= self._ease * np.bincount(cycles.take(lost).arcs, amounts, len(self._aim))
        self.cycles, self._multipliers = cycles.take(kept), multipliers[kept]
