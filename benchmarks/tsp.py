"""The travelling salesman lab: gaps to the optima, what each speed-up saves, and large maps."""

import argparse
import csv
import math
import resource
import time
from collections.abc import Iterator
from statistics import mean, median
from typing import Any

from benchmarks.common import print_machine, print_table, shared_data
from lopviz.api.kinds import LABS
from lopviz.api.labs import LabResult, solve_lab
from lopviz.api.running import Request
from lopviz.problems.generators.tsp import CitiesParameters, cities

_PLAIN = {"neighbour_lists": False, "dont_look": False}
_SETUPS: dict[str, dict[str, Any]] = {
    "2-opt, neither": _PLAIN,
    "2-opt, bits": {"neighbour_lists": False},
    "2-opt, lists": {"dont_look": False},
    "2-opt, both": {},
    "2-opt, both, full evaluation": {"evaluation": "full"},
    "2-opt, both, best improvement": {"improvement": "best"},
    "2-opt, both, lists of 5": {"neighbours": 5},
    "3-opt, both": {"neighbourhood": "3-opt"},
    "insert, both": {"neighbourhood": "insert"},
    "swap, both": {"neighbourhood": "swap"},
}


def _runs(problem: Any, seeds: int, **request: Any) -> list[LabResult]:
    return [solve_lab(problem, Request(seed=seed, **request))[0] for seed in range(seeds)]


def _gaps(runs: list[LabResult], optimum: float) -> list[float]:
    return [run.cost / optimum - 1 for run in runs]


def _read(name: str) -> Any:
    return LABS["tsp"].read(str(shared_data() / "labs" / name))


def _quality(optima: dict[str, int], seeds: int, seconds: float) -> Iterator[list[str]]:
    for name, optimum in optima.items():
        gaps = _gaps(_runs(_read(name), seeds, time_limit=seconds), optimum)
        yield [name, f"{mean(gaps):.2%}", f"{max(gaps):.2%}", f"{gaps.count(0)} of {seeds}"]


def _savings(optimum: int, seeds: int) -> Iterator[list[str]]:
    problem, plain = _read("pr1002.tsp"), 0.0
    for label, parameters in _SETUPS.items():
        runs = _runs(problem, seeds, solver="local-search", parameters=parameters, time_limit=600)
        evaluations = mean(run.evaluations for run in runs)
        plain = plain or evaluations
        yield [
            label,
            f"{evaluations:,.0f}",
            f"{plain / evaluations:,.1f}",
            f"{mean(run.details['edges_measured'] for run in runs):,.0f}",
            f"{1000 * median(run.seconds for run in runs):,.1f}",
            f"{mean(_gaps(runs, optimum)):.1%}",
        ]


def _scale(seconds: float) -> Iterator[list[str]]:
    solve_lab(cities(CitiesParameters(3000), 0), Request(steps=1))
    for size in (10_000, 100_000):
        problem, began = cities(CitiesParameters(size), 1), time.perf_counter()
        (run,) = _runs(problem, 1, time_limit=seconds)
        set_up = time.perf_counter() - began - run.seconds
        # The optimum of many uniform cities tends to 0.7124 √(nA), from above.
        limit = 0.7124 * math.sqrt(size) * problem.points.max()
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        yield [f"{size:,}", f"{set_up:.2f}", f"{run.cost / limit - 1:.1%}", f"{peak:.0f}"]


def main() -> None:
    """Print the three tables."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=5.0)
    args = parser.parse_args()
    rows = csv.DictReader((shared_data() / "labs" / "optima.csv").read_text().splitlines())
    optima = {row["file"]: int(row["optimum"]) for row in rows if row["file"].endswith(".tsp")}
    print_machine()
    print_table(
        [f"auto, {args.seconds:g} s", "Mean gap", "Worst gap", "At the optimum"],
        _quality(optima, args.seeds, args.seconds),
    )
    print_table(
        ["One descent on pr1002", "Evaluations", "Times fewer", "Edges measured", "ms", "Gap"],
        _savings(optima["pr1002.tsp"], args.seeds),
    )
    print_table(
        [f"Uniform cities, auto, {args.seconds:g} s", "Set-up, s", "Above 0.7124 √(nA)", "Peak MB"],
        _scale(args.seconds),
    )


if __name__ == "__main__":
    main()
