"""Members, their cycle crossover, and survivors that are kept apart by a footrule distance."""

from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Bools, Ints
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.primitives import NEVER
from lopviz.solvers.runtime.rng import Rng, randbelow


class Population(NamedTuple):
    """Orders by row. `ranked[:p]` are the p members by cost, and `ranked[p:2p]` their children."""

    orders: Ints
    positions: Ints
    costs: Ints
    ranked: Ints
    spaced: Bools
    """The member is known to keep its distance from all other such members."""
    crowding: Ints
    """Its distance to the nearest survivor, while seats are filled."""


def new_population(size: int, most: int) -> Population:
    """Make room for `most` members and as many children."""
    return Population(
        np.tile(np.arange(size, dtype=np.uint32), (2 * most, 1)),
        np.zeros((2 * most, size), np.int16),
        np.zeros(2 * most, np.int64),
        np.arange(2 * most),
        np.zeros(2 * most, np.bool_),
        np.zeros(2 * most, np.int64),
    )


@kernel
def distance(population: Population, one: int, other: int) -> int:
    """Add up how far each item's two positions are apart."""
    first, second, total = population.positions[one], population.positions[other], np.int32(0)
    for item in range(len(first)):
        total = np.int32(total + abs(np.int16(first[item] - second[item])))
    return int(total)


@kernel
def cycle_crossover(population: Population, members: int, child: int, rng: Rng) -> None:
    """Pick two parents by tournament, and take each cycle of positions from one of them."""
    first = min(randbelow(rng, members), randbelow(rng, members))
    second = min(randbelow(rng, members - 1), randbelow(rng, members - 1))
    one, other = population.ranked[first], population.ranked[second + (second >= first)]
    ours, theirs, order = population.orders[one], population.orders[other], population.orders[child]
    size = len(order)
    order[:] = size
    for start in range(size):
        if order[start] == size:
            source, position = ours if randbelow(rng, 2) else theirs, start
            while order[position] == size:
                order[position] = source[position]
                position = population.positions[one, theirs[position]]


@kernel
def _sort_by_cost(ranked: Ints, costs: Ints) -> None:
    """Sort by insertion, keeping equals in their order."""
    for index in range(1, len(ranked)):
        row, place = ranked[index], index
        while place > 0 and costs[ranked[place - 1]] > costs[row]:
            ranked[place] = ranked[place - 1]
            place -= 1
        ranked[place] = row


@kernel
def _fill_seats(population: Population, ranked: Ints, taken: int, members: int) -> None:
    """Give each free seat to the one furthest from its nearest survivor; of equals, the cheaper."""
    crowding, costs = population.crowding, population.costs
    for row in ranked[taken:]:
        crowding[row] = NEVER
    for seat in range(1, members):
        chosen = max(seat, taken)
        for index in range(chosen, len(ranked)):
            row, rival = ranked[index], ranked[chosen]
            crowding[row] = min(crowding[row], distance(population, row, ranked[seat - 1]))
            lead = crowding[row] - crowding[rival]
            if lead > 0 or (lead == 0 and costs[row] < costs[rival]):
                chosen = index
        if seat >= taken:
            ranked[seat], ranked[chosen] = ranked[chosen], ranked[seat]


@kernel
def select_survivors(population: Population, members: int, candidates: int, spacing: int) -> None:
    """Take the cheapest that are further than `spacing` from all taken so far.

    If too few are, the least crowded fill the rest. The spacing never grows, so two members that
    were far enough apart need not be measured again.
    """
    ranked, spaced = population.ranked[:candidates], population.spaced
    _sort_by_cost(ranked, population.costs)
    taken = 0
    for index in range(candidates):
        row, gap = ranked[index], NEVER
        for rival in range(taken - 1, -1, -1):
            if not (spaced[row] and spaced[ranked[rival]]):
                gap = distance(population, row, ranked[rival])
                if gap <= spacing:
                    break
        if gap > spacing:
            ranked[taken], ranked[index] = row, ranked[taken]
            taken += 1
            if taken == members:
                break
    for index in range(candidates):
        spaced[ranked[index]] = index < taken
    if taken < members:
        _fill_seats(population, ranked, taken, members)
        _sort_by_cost(ranked[:members], population.costs)
