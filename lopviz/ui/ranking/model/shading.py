"""How dark each cell of the heatmap is. Ink is in proportion to weight, on one scale for all."""

import numpy as np
from numpy.typing import NDArray

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.ui.ranking.model.raster import Totals

SHADES = 84
"""A pixel is 0 for nothing, `NO_WIN`, or a shade from 1 up plus the offset of its kind."""
UPSET, NEGATIVE, NO_WIN = SHADES, 2 * SHADES, 3 * SHADES + 1
_FAINTEST = 0.15
"""The least shade of a single pair, whose result must be seen however light it is."""
_CLIPPED = 0.08
"""The share of the weight that may be lost, so that a few huge cells do not leave all else pale."""

Pixels = NDArray[np.uint8]


def darkest_of(weights: Floats) -> float:
    """Give the weight that gets the full colour."""
    sizes = np.sort(np.abs(weights[weights != 0]))[::-1]
    if not len(sizes):
        return 1.0
    lost = np.cumsum(sizes) - sizes * np.arange(1, len(sizes) + 1)
    return float(sizes[np.searchsorted(lost, _CLIPPED * sizes.sum(), "right") - 1])


def pair_pixels(totals: Totals, darkest: float, met: Bools) -> Pixels:
    """Shade the cells of single places. One with no win shows whether the two have met."""
    weights = totals.agreeing + totals.upsets
    shades = _shades(weights / darkest, _FAINTEST, UPSET * (totals.upsets != 0))
    return np.where(weights != 0, shades, NO_WIN * met).astype(np.uint8)


def band_pixels(totals: Totals) -> tuple[Pixels, Pixels]:
    """Shade the cells of bands, and apart from them the lower halves of those on the diagonal."""
    rows, columns = np.array(totals.rows)[:, None], np.array(totals.columns)
    # The diagonal cuts a cell into halves, in which the same ink is twice as dark.
    density = np.stack([totals.agreeing, totals.upsets]) * (1 + (rows == columns))
    agreeing, upsets = density / darkest_of(density)
    lower = _shades(upsets, 0, UPSET)
    return np.where(rows > columns, lower, _shades(agreeing, 0, 0)), lower[rows == columns]


def _shades(shares: Floats, least: float, offset: int | Ints) -> Pixels:
    shades = np.round(np.clip(np.abs(shares), least, 1) * SHADES)
    pixels: Pixels = (shades + np.where(shares < 0, NEGATIVE, offset) * (shades > 0)).astype(
        np.uint8
    )
    return pixels
