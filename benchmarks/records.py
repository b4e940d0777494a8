"""How soon `auto` reaches the best-known values of LOLIB, and how close it gets on xLOLIB.

A run on the first sets ends as soon as it has the value. A run on xLOLIB takes its full 10 s.
"""

import argparse
from statistics import mean

import lopviz
from benchmarks.common import print_machine, print_table
from benchmarks.lolib import best_known, gap_of, path_of
from lopviz.api.ranking import rank_problem
from lopviz.api.running import Request

LIMITS = {"IO": 1, "SGB": 1, "MB": 1, "RandB": 1, "RandA2": 10, "Spec": 10, "xLOLIB": 10}


def _run(name: str, seconds: float) -> tuple[float, float]:
    problem = lopviz.read(path_of(name))
    wanted = int(problem.arcs.weights.sum()) - best_known()[name]
    result = rank_problem(
        problem,
        Request(time_limit=seconds),
        proceed=lambda run: name.startswith("xLOLIB") or run.solver.tally["best"] > wanted,
    )
    return gap_of(name, [int(item) - 1 for item in result.order]), result.seconds


def _row(name: str, every: int) -> list[object]:
    files = [one for one in best_known() if one.startswith(f"{name}/")][::every]
    runs = {one: _run(one, LIMITS[name]) for one in files}
    times = [seconds for gap, seconds in runs.values() if gap <= 0]
    missed = [one.partition("/")[2] for one, (gap, _) in runs.items() if gap > 0]
    return [
        name,
        LIMITS[name],
        f"{len(times)} of {len(files)}",
        f"{max(times):.2f}" if times and name != "xLOLIB" else "",
        f"{mean(gap for gap, _ in runs.values()):.4f}",
        " ".join(missed) if len(missed) < 8 else "",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", default=list(LIMITS))
    parser.add_argument("--every", type=int, default=1, help="take only every so many files")
    args = parser.parse_args()
    print_machine()
    print_table(
        ["set", "limit, s", "reached", "slowest, s", "mean gap, %", "missed"],
        (_row(name, args.every) for name in args.sets),
    )


if __name__ == "__main__":
    main()
