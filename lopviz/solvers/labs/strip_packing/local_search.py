"""Local search on the order. One step decodes one neighbour.

Most moves leave the height as it is. So of two packings of one height, the better is the one with
less area above the bound: that is the area which still has to be brought down.

Umetani and Yagiura, "メタヒューリスティクス事始め: まずは局所探索法から",
オペレーションズ・リサーチ.
"""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.problems.randomness import random_words, shuffled
from lopviz.settings import Settings, setting
from lopviz.solvers.labs.strip_packing.base import PackingSolver
from lopviz.solvers.labs.strip_packing.decoding import (
    INSERT,
    NO_CUTOFF,
    SWAP,
    Cutoff,
    Search,
    evaluate,
    make_neighbour,
    take,
)
from lopviz.solvers.labs.strip_packing.steps import LocalOptimum
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.snapshot import Outcome, Step
from lopviz.solvers.tally import Tally, end_step

_MOVE, _NOTE, _LEAVE, _MOVE_NOTED, _STOP = range(2, 7)
_NONE = -1


@dataclass(frozen=True)
class LocalSearchParameters(Settings):
    neighbourhood: str = setting(
        "insert",
        "Kind of move",
        "Move one rectangle to another place in the order, or let two change places.",
        choices=("insert", "swap"),
        titles={"insert": "Move one rectangle", "swap": "Swap two rectangles"},
    )
    improvement: str = setting(
        "first",
        "Move to make",
        "Make the first improving move that is seen, or try them all and make the best.",
        choices=("first", "best"),
        titles={"first": "First better one", "best": "Best of all"},
    )
    tie_break: bool = setting(
        True,
        "Break ties by area",
        "Of two packings of one height, prefer the one with less area above the lower bound. "
        "Without this the search stops as soon as no single move lowers the height.",
    )
    shortcuts: bool = setting(
        True,
        "Skip needless placing",
        "Pack again only from the first changed place, and stop once it cannot be better. "
        "The run is the same, with fewer rectangles placed.",
    )


class Scan(NamedTuple):
    """The parameters as the kernel reads them, and a fixed random circle through all moves."""

    move: int
    take_best: bool
    tie_break: bool
    shortcuts: bool
    neighbours: int
    stride: int
    """Coprime to `neighbours`, so that adding it again and again visits each once."""
    places: Ints
    """The places in a random order, in which swaps are numbered."""


@kernel
def _places(scan: Scan, number: int) -> tuple[int, int]:
    """Give the source and the target of a move by its number."""
    size = len(scan.places)
    if scan.move == SWAP:
        one, other = number % size, (number % size + 1 + number // size) % size
        return min(scan.places[one], scan.places[other]), max(scan.places[one], scan.places[other])
    # Moving a rectangle back by one is the same as moving the one before it on.
    source, target = number // (size - 1), number % (size - 1)
    return (source, target + 1) if target >= source else (source + 1, target)


@kernel
def _try(search: Search, scan: Scan, number: int, cutoff: Cutoff) -> None:
    source, target = _places(scan, number)
    make_neighbour(search, scan.move, source, target)
    evaluate(search, min(source, target) if scan.shortcuts else 0, cutoff)


@kernel
def _move(search: Search, scan: Scan) -> None:
    tally: Tally = search.log.tally[0]
    take(search)
    tally.untried, tally.noted = scan.neighbours, _NONE


@kernel
def _consider(search: Search, scan: Scan) -> None:
    tally: Tally = search.log.tally[0]
    tally.cursor = (tally.cursor + scan.stride) % scan.neighbours
    tally.untried -= 1
    noted = tally.noted != _NONE
    height = tally.noted_height if noted else tally.cost
    above = (tally.noted_above if noted else tally.above) if scan.tie_break else 0.0
    _try(search, scan, tally.cursor, Cutoff(height, height, above) if scan.shortcuts else NO_CUTOFF)
    if (tally.tried_height, tally.tried_above) >= (height, above):
        tally.line = _LEAVE
    elif scan.take_best:
        tally.line, tally.outcome, tally.noted = _NOTE, Outcome.NEUTRAL.value, tally.cursor
        tally.noted_height, tally.noted_above = tally.tried_height, tally.tried_above
    else:
        tally.line = _MOVE
        _move(search, scan)


@kernel
def _advance(search: Search, scan: Scan, steps: int, until: int) -> None:
    tally: Tally = search.log.tally[0]
    for _ in range(steps):
        if tally.untried:
            _consider(search, scan)
        elif tally.noted != _NONE:
            tally.line = _MOVE_NOTED
            _try(search, scan, tally.noted, NO_CUTOFF)
            _move(search, scan)
        else:
            tally.line, tally.finished = _STOP, True
        if end_step(search.log, until):
            break


class LocalSearch(PackingSolver):
    """A descent over the orders that the bottom-left rule decodes."""

    name = "local-search"
    summary = "Changes the order one move at a time, and stops when no move packs better."
    Parameters = LocalSearchParameters
    pseudocode = (
        "try the next change to the order",
        "place each rectangle lowest, then leftmost",
        "  if the packing is better, keep the change",
        "  (or remember it, to make the best of all)",
        "  otherwise undo it",
        "once all are tried, make the best remembered",
        "  if there is none, stop at a local optimum",
    )

    def _set_up(self) -> None:
        given, size = self.parameters, self.problem.size
        swaps = given.neighbourhood == "swap"
        neighbours = max(size * (size - 1) // 2 if swaps else (size - 1) ** 2, 1)
        begin, spread = random_words(self.seed, 2, stream=3).tolist()
        stride = neighbours // 3 + spread % (neighbours // 3 + 1)
        while math.gcd(stride, neighbours) != 1:
            stride += 1
        self.tally["cursor"], self.tally["untried"] = begin % neighbours, neighbours
        self.tally["noted"] = _NONE
        self._scan = Scan(
            SWAP if swaps else INSERT,
            given.improvement == "best",
            given.tie_break,
            given.shortcuts,
            neighbours,
            stride,
            shuffled(size, self.seed, stream=2).astype(np.int64),
        )

    def _advance(self, steps: int, until: int) -> None:
        _advance(self.search, self._scan, steps, until)

    def _details(self) -> dict[str, Any]:
        checked = self.parameters.neighbourhood if self.tally["line"] == _STOP else None
        return {**super()._details(), "local_optimum": checked}

    def _last_step(self) -> Step:
        if self.tally["line"] == _STOP:
            return LocalOptimum(Outcome.NEUTRAL, _STOP, 0, self._scan.neighbours)
        return replace(
            self._trial_step(),
            criterion="height, then area" if self._scan.tie_break else "height",
            against_noted=bool(self.tally["line"] == _LEAVE and self.tally["noted"] != _NONE),
        )
