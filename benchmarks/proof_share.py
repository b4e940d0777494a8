"""What `auto`'s split between search and proof costs, in the order, the bound and the proof's time.

`auto` has one share for each prospect of the proof. Each is swept in turn, on files where it
matters, with the other two as they are. All runs are on one thread.
"""

import argparse
import csv
from collections.abc import Iterator
from functools import cache
from itertools import product
from statistics import geometric_mean, mean
from typing import NamedTuple
from unittest.mock import patch

import lopviz
from benchmarks.common import print_machine, print_table, shared_data
from lopviz.solvers.ordering.auto import Auto
from lopviz.solvers.ordering.exact.component_run import Prospect


class Sweep(NamedTuple):
    """The shares to try for one prospect, and on what."""

    shares: tuple[float, ...]
    rival: str
    """The single solver that is best on these files."""
    out_of_reach: tuple[str, ...]
    provable: tuple[str, ...]


SWEEPS = {
    Prospect.HOPELESS: Sweep(
        (0.04, 0.15, 0.5),
        "memetic",
        tuple(f"hard/exiobase/os300_{name}_2022_n300.txt.gz" for name in ("at", "de", "fr", "us")),
        (),
    ),
    Prospect.DOUBTFUL: Sweep(
        (0.1, 0.35, 0.6),
        "exact",
        ("hard/networks/larva.csv.gz", "hard/networks/word-assoc.csv.gz"),
        ("hard/circuits/bigkey.csv.gz", "hard/circuits/dsip_weighted.csv.gz"),
    ),
    Prospect.GOOD: Sweep(
        (0.5, 0.75, 0.93, 0.99),
        "exact",
        (),
        (
            *(
                f"hard/exiobase/pxp_{name}.txt.gz"
                for name in ("br_2022_n155", "de_2022_n165", "us_2022_n170", "wa_2022_n176")
            ),
            *(
                f"lolib/{name}"
                for name in ("MB/r200e1", "MB/r250e0", "SGB/sgb75.25", "Spec/econ76")
            ),
        ),
    ),
}
_PROOF_SECONDS = 15

_read = cache(lopviz.read)


def _run(file: str, solver: str, seed: int, seconds: float) -> lopviz.RankResult:
    problem = _read(shared_data() / file)
    return lopviz.rank(problem, solver=solver, seed=seed, time_limit=seconds, threads=1)


def _gaps(files: tuple[str, ...], solver: str, seconds: float, seeds: int) -> list[str]:
    """Give how far the cost is above the best known, and the bound below it, in per cent."""
    rows = csv.DictReader((shared_data() / "hard" / "reference.csv").read_text().splitlines())
    known = {f"hard/{row['file']}": row["best_known"] for row in rows}
    above, below = [], []
    for file, seed in product(files, range(seeds)):
        result = _run(file, solver, seed, seconds)
        above.append(100 * (result.cost / int(known[file]) - 1))
        below.append(100 * (1 - (result.lower_bound or 0) / int(known[file])))
    return [f"{mean(above):.3f}", f"{mean(below):.1f}"] if files else ["", ""]


def _times(files: tuple[str, ...], solver: str, seeds: int) -> list[str]:
    results = [
        _run(file, solver, seed, _PROOF_SECONDS) for file, seed in product(files, range(seeds))
    ]
    if not results:
        return ["", ""]
    proven = f"{sum(result.optimal for result in results)} of {len(results)}"
    return [proven, f"{geometric_mean(result.seconds for result in results):.2f}"]


def _rows(prospect: Prospect, seconds: float, seeds: int) -> Iterator[list[str]]:
    sweep, usual = SWEEPS[prospect], Auto.proof_shares

    def measure(solver: str) -> list[str]:
        gaps = _gaps(sweep.out_of_reach, solver, seconds, seeds)
        return [*gaps, *_times(sweep.provable, solver, seeds)]

    yield [f"`{sweep.rival}`", *measure(sweep.rival)]
    for share in sweep.shares:
        with patch.object(Auto, "proof_shares", (*usual[:prospect], share, *usual[prospect + 1 :])):
            figures = measure("auto")
        yield [f"{share:g}" + " (in use)" * (share == usual[prospect]), *figures]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=[prospect.name.lower() for prospect in Prospect])
    parser.add_argument("--seconds", type=float, default=5, help="the limit where no proof ends")
    parser.add_argument("--seeds", type=int, default=2)
    args = parser.parse_args()
    print_machine()
    columns = ["cost above the best known, %", "bound below it, %", "proven", "geometric mean, s"]
    for prospect in [Prospect[args.only.upper()]] if args.only else Prospect:
        print_table(
            [f"share of a {prospect.name.lower()} proof", *columns],
            _rows(prospect, args.seconds, args.seeds),
        )


if __name__ == "__main__":
    main()
