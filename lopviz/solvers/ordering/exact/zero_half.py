"""{0, ½}-cuts, which include the Möbius ladders, for any rows over variables from 0 to 1.

Add up some rows, and make each odd coefficient even by adding x ≥ 0 or −x ≥ −1. If the right-hand
side is then odd, half of the sum can be rounded up. That cuts a solution off if the slacks of all
that was added come to under 1. Floats only choose the rows: a cut is worked out in integers.

Caprara and Fischetti, "{0, ½}-Chvátal–Gomory cuts", Mathematical Programming 74, 221–235, 1996.
The search by elimination is after Koster, Zymolka and Kutschka, "Algorithms to separate
{0, ½}-Chvátal–Gomory cuts".
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.solvers.ordering.exact.linear_program import NO_ROWS, WHOLE, Rows
from lopviz.solvers.runtime.compiling import kernel

_MAX_ROWS = 3_000
_MAX_ROW_SLACK, _MAX_SLACK = 0.5, 0.9
_ROW_BURDEN = 1e-3
"""Counts as the slack of each row in a sum, so that short sums win."""
_MAX_ENTRIES = 300_000
_MIN_DEPTH = 0.03
"""A cut that passes nearer to the solution is dense, and slows the program more than it helps."""
_MAX_USES = 2
"""How many cuts of a round may share a row. More would be nearly parallel."""


class _Parities(NamedTuple):
    """Sums of rows modulo 2, as bits: first the fractional columns, then the rows in the sum."""

    bits: NDArray[np.uint64]
    odd: Bools
    """Whether the right-hand side is odd."""
    slacks: Floats
    """What each bit adds to the slack of a sum."""
    burdens: Floats
    """An estimate of each sum's slack and length; infinite once it has been a pivot."""
    violated: Bools


@kernel
def _eliminate(parities: _Parities, columns: int) -> int:
    """Clear one column after another, and set aside each sum that is a cut. Give the additions."""
    bits, odd, slacks, burdens, violated = parities
    additions = 0
    for column in range(columns):
        word, mask = column >> 6, np.uint64(1) << np.uint64(column & 63)
        pivot, burden = -1, np.inf
        for row in range(len(bits)):
            if burdens[row] < burden and bits[row, word] & mask:
                pivot, burden = row, burdens[row]
        if pivot < 0:
            continue
        burdens[pivot] = np.inf
        for row in range(len(bits)):
            if bits[row, word] & mask and row != pivot and not violated[row]:
                additions += 1
                for index in range(bits.shape[1]):
                    bits[row, index] ^= bits[pivot, index]
                odd[row] ^= odd[pivot]
                burdens[row] += burden
                slack = 0.0 if odd[row] else 1.0
                for index in range(bits.shape[1]):
                    rest = bits[row, index]
                    while rest and slack < _MAX_SLACK:
                        slack += slacks[64 * index + np.int64(trailing_zeros(rest))]
                        rest &= rest - np.uint64(1)
                    if slack >= _MAX_SLACK:
                        break
                if slack < _MAX_SLACK:
                    violated[row], burdens[row] = True, np.inf
    return additions


def zero_half_cuts(rows: Rows, x: Floats, most: int) -> tuple[Rows, int]:
    """Find up to `most` of the deepest cuts that follow from `rows`. Give them, and the work."""
    distance, owners = np.minimum(x, 1 - x), rows.owners()
    uneven = (rows.values & 1 == 1) & (distance > WHOLE)[rows.columns]
    slacks = np.maximum(rows.slack(x), 0)
    useful = (slacks < _MAX_ROW_SLACK) & (np.bincount(owners[uneven], minlength=len(slacks)) > 0)
    burdens = slacks + _ROW_BURDEN * rows.lengths / rows.lengths.mean() if useful.any() else slacks
    chosen = np.flatnonzero(useful)
    chosen = chosen[np.argsort(burdens[chosen], kind="stable")[:_MAX_ROWS]]
    rows = rows.take(chosen)
    parities, columns = _parities_of(rows, x, burdens[chosen])
    additions = _eliminate(parities, columns)
    packed = parities.bits[parities.violated].astype("<u8").view(np.uint8)
    marks = np.unpackbits(packed, axis=1, bitorder="little")[:, columns : columns + len(chosen)]
    sizes = marks @ rows.lengths
    shortest = np.argsort(sizes, kind="stable")
    members = marks[shortest[np.cumsum(sizes[shortest]) <= _MAX_ENTRIES]].astype(np.bool_)
    work = 300 + (additions * parities.bits.shape[1] + columns * len(chosen)) // 500
    if not len(members):
        return NO_ROWS, work
    sums, terms = np.nonzero(members)
    cuts = halved_sums(rows, sums, terms, x)
    return cuts.take(_varied(cuts, members, x, most)), work + int(sizes.sum()) // 30


def _parities_of(rows: Rows, x: Floats, burdens: Floats) -> tuple[_Parities, int]:
    """Take rows modulo 2, with the most fractional columns first. Give their number too."""
    count, owners, distance = len(rows.lower), rows.owners(), np.minimum(x, 1 - x)
    uneven = (rows.values & 1 == 1) & (distance > WHOLE)[rows.columns]
    columns, slots, uses = np.unique(rows.columns[uneven], return_inverse=True, return_counts=True)
    by_distance = np.lexsort((uses, -distance[columns].round(2)))
    bit_rows = np.append(owners[uneven], np.arange(count))
    places = np.append(np.argsort(by_distance)[slots], len(columns) + np.arange(count))
    bits = np.zeros((count, (len(columns) + count) // 64 + 1), np.uint64)
    np.bitwise_or.at(bits, (bit_rows, places >> 6), np.uint64(1) << (places & 63).astype(np.uint64))
    slacks = np.append(distance[columns[by_distance]], burdens)
    odd = odd_sides(rows, x)
    return _Parities(bits, odd, slacks, burdens.copy(), np.zeros(count, np.bool_)), len(columns)


def odd_sides(rows: Rows, x: Floats) -> Bools:
    """Mark the rows whose slack is odd where each variable is rounded off."""
    return rows.slack(np.where(x > 0.5, 1.0, 0.0)) % 2 == 1


def halved_sums(rows: Rows, sums: Ints, members: Ints, x: Floats) -> Rows:
    """Add row `members[k]` to sum `sums[k]`, for all k. Halve each sum, rounding as suits `x`."""
    terms, count = rows.take(members), int(sums.max()) + 1
    keys, slots = np.unique(
        np.repeat(sums, terms.lengths) * len(x) + terms.columns, return_inverse=True
    )
    values, lower = np.zeros(len(keys), np.int64), np.zeros(count, np.int64)
    np.add.at(values, slots, terms.values)
    np.add.at(lower, sums, terms.lower)
    owners, columns = np.divmod(keys, len(x))
    lowered = (values & 1 == 1) & (x[columns] > 0.5)
    lower -= np.bincount(owners[lowered], minlength=count)
    values = (values + 1 - lowered) >> 1
    kept = values != 0
    lengths = np.bincount(owners[kept], minlength=count)
    return Rows(lengths, columns[kept], values[kept], (lower + 1) >> 1)


def _varied(cuts: Rows, members: Bools, x: Floats, most: int) -> Ints:
    """Choose the cuts that lie furthest from `x`, but few that are sums of the same rows."""
    norms = np.sqrt(np.bincount(cuts.owners(), cuts.values**2, len(cuts.lower)))
    depths = -cuts.slack(x) / np.maximum(norms, 1)
    uses, chosen = np.zeros(members.shape[1]), list[int]()
    for cut in np.argsort(-depths, kind="stable").tolist():
        if len(chosen) == most or depths[cut] < _MIN_DEPTH:
            break
        if uses[members[cut]].mean() < _MAX_USES:
            uses += members[cut]
            chosen.append(cut)
    return np.array(chosen, np.int64)
