"""The length of an edge: as TSPLIB defines it, or the plain real one."""

import numpy as np

from lopviz.problems.arrays import Floats

REAL, GEO = "REAL", "GEO"
TSPLIB_METRICS = ("EUC_2D", "CEIL_2D", "ATT", GEO)
EARTH_RADIUS = 6378.388
_PI = 3.141592
"""TSPLIB's own value, on which the published optima rest."""


def degrees_of(written: Floats) -> Floats:
    """Turn GEO's DDD.MM, whose decimals are minutes, into degrees.

    The degrees are truncated: the published optima do not hold if they are rounded.
    """
    whole = np.trunc(written)
    return whole + 5.0 * (written - whole) / 3.0


def written_of(degrees: Floats) -> Floats:
    """Turn degrees into DDD.MM, to the nearest minute."""
    whole, minutes = np.divmod(np.rint(np.abs(degrees) * 60), 60)
    return np.sign(degrees) * (whole * 100 + minutes) / 100


def radians_of(written: Floats) -> Floats:
    """Turn DDD.MM into radians."""
    return _PI * degrees_of(written) / 180.0


def lengths_between(metric: str, first: Floats, second: Floats) -> Floats:
    """Measure from each point of `first` to its fellow in `second`."""
    if metric == GEO:
        return _on_the_globe(radians_of(first), radians_of(second))
    across, up = (first - second).T
    if metric == REAL:
        return np.hypot(across, up)
    square = across * across + up * up
    if metric == "EUC_2D":
        return np.floor(np.sqrt(square) + 0.5)
    return np.ceil(np.sqrt(square / 10.0 if metric == "ATT" else square))


def _on_the_globe(first: Floats, second: Floats) -> Floats:
    (north, east), (other_north, other_east) = first.T, second.T
    q1, q2, q3 = np.cos(east - other_east), np.cos(north - other_north), np.cos(north + other_north)
    cosine = np.clip(0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3), -1.0, 1.0)
    return np.floor(EARTH_RADIUS * np.arccos(cosine) + 1.0)
