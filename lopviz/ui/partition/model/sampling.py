"""Choosing which edges to draw where there are too many."""

import numpy as np

from lopviz.problems.arrays import Bools, Ints

_GOLDEN = (5**0.5 - 1) / 2


def fair_sample(edges: Ints, is_cut: Bools, most: int) -> Ints:
    """Keep about `most` edges, with the same share of cut ones as all of them have.

    Each edge has a fixed rank, so that the picture stays calm while a search runs.
    """
    if len(edges) <= most:
        return edges
    kept = []
    for kind in (edges[is_cut[edges]], edges[~is_cut[edges]]):
        count = -(-len(kind) * most // len(edges))
        kept.append(kind[np.argpartition(kind * _GOLDEN % 1, count - 1)[:count]] if count else kind)
    return np.concatenate(kept)
