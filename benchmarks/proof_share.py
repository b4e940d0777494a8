"""What `auto`'s split between search and proof costs, in the order, the bound and the proof's time.

`auto` has one share for each prospect of the proof. Each is swept in turn, on files where it
matters, with the other two as they are. All runs are on one thread.
"""

import argparse
from collections.abc import Iterator
from functools import cache
from itertools import product
from pathlib import Path
from statistics import geometric_mean, mean
from unittest.mock import patch

import lopviz
from benchmarks import exiobase, lolib
from benchmarks.common import print_machine, print_table
from lopviz.solvers.ordering.auto import Auto
from lopviz.solvers.ordering.exact.proof import Prospect

SHARES = {
    Prospect.HOPELESS: (0.01, 0.04, 0.15, 0.5),
    Prospect.DOUBTFUL: (0.1, 0.35, 0.6, 0.93),
    Prospect.GOOD: (0.5, 0.75, 0.93, 0.99),
}
OUT_OF_REACH = tuple(f"os300_{country}_2022_n300" for country in ("at", "de", "fr", "us"))
_PROOF_SECONDS = 30

_read = cache(lopviz.read)


def _provable(prospect: Prospect) -> list[Path]:
    if prospect is Prospect.DOUBTFUL:
        return [lolib.path_of(f"RandB/{name}") for name in ("p40-01", "p40-05", "p44-01")]
    tables = ("pxp_br_2022_n155", "pxp_de_2022_n165", "pxp_us_2022_n170", "pxp_wa_2022_n176")
    matrices = ("MB/r200e1", "MB/r250e0", "SGB/sgb75.25", "Spec/econ76")
    return [*map(exiobase.path_of, tables), *map(lolib.path_of, matrices)]


def _swept(prospect: Prospect) -> Iterator[str]:
    """Set each share in turn, and name it."""
    usual = Auto.proof_shares
    for share in SHARES[prospect]:
        with patch.object(Auto, "proof_shares", (*usual[:prospect], share, *usual[prospect + 1 :])):
            yield f"{share:g}" + " (in use)" * (share == usual[prospect])


def _gaps(solver: str, seconds: float, seeds: int) -> list[str]:
    """Give how far the cost is above the best known, and the bound below it, in per cent."""
    above, below = [], []
    for name, seed in product(OUT_OF_REACH, range(seeds)):
        problem, known = _read(exiobase.path_of(name)), exiobase.references()[name]["best_known"]
        result = lopviz.rank(problem, solver=solver, seed=seed, time_limit=seconds, threads=1)
        above.append(100 * (result.cost / int(known) - 1))
        below.append(100 * (1 - (result.lower_bound or 0) / int(known)))
    return [f"{mean(above):.3f}", f"{mean(below):.1f}"]


def _search_rows(seconds: float, seeds: int) -> Iterator[list[str]]:
    yield ["`memetic` alone", *_gaps("memetic", seconds, seeds)]
    for share in _swept(Prospect.HOPELESS):
        yield [share, *_gaps("auto", seconds, seeds)]


def _times(paths: list[Path], solver: str, seeds: int) -> list[str]:
    results = [
        lopviz.rank(_read(path), solver=solver, seed=seed, time_limit=_PROOF_SECONDS, threads=1)
        for path, seed in product(paths, range(seeds))
    ]
    seconds = [result.seconds for result in results]
    proven = f"{sum(result.optimal for result in results)} of {len(results)}"
    return [proven, f"{geometric_mean(seconds):.2f}", f"{max(seconds):.2f}"]


def _proof_rows(prospect: Prospect, seeds: int) -> Iterator[list[str]]:
    yield ["`exact`", *_times(_provable(prospect), "exact", seeds)]
    for share in _swept(prospect):
        yield [share, *_times(_provable(prospect), "auto", seeds)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=[prospect.name.lower() for prospect in Prospect])
    parser.add_argument("--seconds", type=float, default=5, help="the limit where no proof ends")
    parser.add_argument("--seeds", type=int, default=2)
    args = parser.parse_args()
    print_machine()
    for prospect in [Prospect[args.only.upper()]] if args.only else Prospect:
        title = f"share of a {prospect.name.lower()} proof"
        if prospect is Prospect.HOPELESS:
            header = [title, "cost above the best known, %", "bound below it, %"]
            print_table(header, _search_rows(args.seconds, args.seeds))
        else:
            header = [title, "proven", "geometric mean, s", "slowest, s"]
            print_table(header, _proof_rows(prospect, args.seeds))


if __name__ == "__main__":
    main()
