"""Gathering the arcs that a picture needs, in time that does not grow with all the others."""

import math
from typing import NamedTuple

import numpy as np

from lopviz.problems.arcs import Arcs
from lopviz.problems.arrays import Floats, Ints

_HURRIED_ARCS, _STILL_ARCS = 50_000, 200_000
"""How many arcs a frame adds up, while a run is too fast to follow and otherwise."""


class ArcSample(NamedTuple):
    """One arc in `stride`. Each stands for that many, so its weight is multiplied by it."""

    tails: Ints
    heads: Ints
    weights: Floats
    stride: int


def slots_leaving(arcs: Arcs, items: Ints, stride: int = 1) -> Ints:
    """List the arcs that leave some items, or those of them whose index `stride` divides."""
    first, stop = (-(-arcs.starts[ends] // stride) for ends in (items, items + 1))
    counts = stop - first
    slots: Ints = np.repeat(stop - np.cumsum(counts), counts) + np.arange(counts.sum())
    return slots * stride


class ArcSampler:
    """A source of systematic samples of arcs.

    Which arcs are taken depends neither on the order nor on the weights, so upsets and agreements
    keep their shares.
    """

    def __init__(self, arcs: Arcs) -> None:
        self._arcs = arcs
        self._of_all: dict[int, ArcSample] = {}

    def leaving(self, items: Ints, *, hurried: bool = False, exact: bool = False) -> ArcSample:
        """Give the arcs that leave some distinct items, or a sample where they are too many."""
        arcs = self._arcs
        everyone = len(items) == arcs.size
        count = len(arcs) if everyone else (arcs.starts[items + 1] - arcs.starts[items]).sum()
        limit = _HURRIED_ARCS if hurried else _STILL_ARCS
        stride = 1 if exact else max(1, math.ceil(count / limit))
        if not everyone:
            return self._take(slots_leaving(arcs, items, stride), stride)
        if stride not in self._of_all:
            self._of_all[stride] = self._take(np.arange(0, len(arcs), stride), stride)
        return self._of_all[stride]

    def _take(self, slots: Ints, stride: int) -> ArcSample:
        arcs = self._arcs
        # numpy converts narrower indices at every use.
        tails, heads = (ends[slots].astype(np.intp) for ends in (arcs.tails, arcs.heads))
        return ArcSample(tails, heads, arcs.weights[slots] * stride, stride)
