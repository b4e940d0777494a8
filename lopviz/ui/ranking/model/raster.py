"""The matrix in rank order, added up over bands of places: the heatmap's cells and the ribbons."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lopviz.problems.arcs import Arcs
from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.problems.games import Games
from lopviz.problems.ranking import RankingProblem
from lopviz.ui.ranking.model.arc_sampler import ArcSampler, slots_leaving


class Totals(NamedTuple):
    """What each band of `rows` won against each band of `columns`.

    A band starts at each position of its range, and holds as many places as the range's step.
    """

    rows: range
    columns: range
    agreeing: Floats
    upsets: Floats
    sampled: bool


def band_size(least: float) -> int:
    """Give the smallest round number of places, such as 5, 20 or 25, that is at least `least`."""
    power = 10 ** max(math.floor(math.log10(least)), 0)
    sizes = (power * tenths // 10 for tenths in (10, 20, 25, 50, 100))
    return int(next(size for size in sizes if size >= least))


def places_text(bands: range, index: int) -> str:
    """Name a band by its first and last place, as in "21–40"."""
    first, last = bands[index] + 1, min(bands[index] + bands.step, bands.stop)
    return f"{first:,}–{last:,}" if last > first else f"{first:,}"


class Raster:
    """The totals of a problem's results for any order. It remembers the last that it gave."""

    def __init__(self, problem: RankingProblem) -> None:
        self._problem, self._sampler = problem, ArcSampler(problem.arcs)
        self._last: tuple[Ints, tuple[object, ...], Totals] | None = None

    def totals(
        self, order: Ints, positions: Ints, rows: range, columns: range, hurried: bool = False
    ) -> Totals:
        """Add up the results by band. Both ranges have the same step; with 1 none is sampled."""
        asked = rows, rows.stop, columns, columns.stop, hurried
        if self._last is None or self._last[0] is not positions or self._last[1] != asked:
            self._last = positions, asked, self._add_up(order, positions, rows, columns, hurried)
        return self._last[2]

    def meetings(
        self, order: Ints, positions: Ints, rows: range, columns: range
    ) -> tuple[Bools, Bools]:
        """Tell for single places which pairs have met, and which have drawn."""
        if self._games is None:
            arcs = self._problem.arcs
            won = _present(arcs, order, positions, rows, columns)
            lost = _present(arcs, order, positions, columns, rows).T
            return won | lost, np.zeros_like(won)
        met, drew = (_present(pairs, order, positions, rows, columns) for pairs in self._games)
        return met, drew

    @cached_property
    def _games(self) -> tuple[Arcs, Arcs] | None:
        """The pairs that played and those that drew, each both ways round."""
        games = self._problem.comparisons
        if not isinstance(games, Games):
            return None
        sides = np.stack([games.first, games.second])
        played, drew = (
            Arcs.summed(self._problem.size, some.ravel(), some[::-1].ravel(), np.ones(some.size))
            for some in (sides, sides[:, games.outcomes == 0])
        )
        return played, drew

    def _add_up(
        self, order: Ints, positions: Ints, rows: range, columns: range, hurried: bool
    ) -> Totals:
        winners = order[rows.start : rows.stop]
        sample = self._sampler.leaving(winners, hurried=hurried, exact=rows.step == 1)
        # Losers out of view go to a spare column, which is quicker than leaving them out.
        width = len(columns) + 1
        seen = (positions >= columns.start) & (positions < columns.stop)
        column = np.where(seen, (positions - columns.start) // columns.step, width - 1)
        row = (positions - rows.start) // rows.step
        cells = (2 * width * row).take(sample.tails) + (2 * column).take(sample.heads)
        cells += positions.take(sample.tails) > positions.take(sample.heads)
        sums = np.bincount(cells, sample.weights, 2 * width * len(rows)).astype(np.float64)
        agreeing, upsets = sums.reshape(len(rows), width, 2)[:, :-1].transpose(2, 0, 1)
        return Totals(rows, columns, agreeing, upsets, sample.stride > 1)


def _present(arcs: Arcs, order: Ints, positions: Ints, rows: range, columns: range) -> Bools:
    slots = slots_leaving(arcs, order[rows.start : rows.stop])
    row = positions[arcs.tails[slots]] - rows.start
    column = positions[arcs.heads[slots]] - columns.start
    seen = (column >= 0) & (column < len(columns))
    present = np.zeros((len(rows), len(columns)), np.bool_)
    present[row[seen], column[seen]] = True
    return present
