"""The hillside weighting, which compares two teams by their margins against every third one.

In a table of margins that is in perfect order, each row rises from left to right and each column
falls from top to bottom, like a hillside. The cost of an order counts the violations of that form.
"""

import numpy as np

from lopviz.errors import LimitError
from lopviz.problems.arcs import Arcs
from lopviz.problems.arrays import Floats, Ints

MAX_HILLSIDE_ITEMS = 2_000
"""Nearly every pair gets two arcs, whether the two met or not."""


def hillside(margins: Arcs) -> Arcs:
    """Weigh u over v by #{k: D[u][k] > D[v][k]} + #{k: D[k][u] < D[k][v]}, for margins D ≥ 0."""
    size = margins.size
    if size > MAX_HILLSIDE_ITEMS:
        raise LimitError(
            f"the hillside weighting takes at most {MAX_HILLSIDE_ITEMS:,} items, and there are "
            f"{size:,}: use margin, or keep fewer rows"
        )
    table = margins.matrix()
    return Arcs.from_matrix(_exceeding(table.T) + _exceeding(table).T)


def _exceeding(lines: Floats) -> Ints:
    """For u and v, count the lines in which u's entry is greater than v's."""
    counts = np.zeros(lines.shape, np.int16)
    for line in lines:
        levels = np.unique(line, return_inverse=True)[1].astype(np.int16)
        above = np.flatnonzero(levels)
        counts[above] += levels[above, None] > levels
    return counts
