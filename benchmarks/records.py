"""How soon `auto` reaches the best-known values of LOLIB, and how close it gets on xLOLIB.

A run on the first sets ends as soon as it has the value. A run on xLOLIB takes its full 10 s.

With --exiobase, `memetic` is set against the published costs of EXIOBASE instead. Its budget is in
steps, so `lopviz rank FILE --solver memetic --seed N --steps 3200` gives the same order.
"""

import argparse
from statistics import mean

import lopviz
from benchmarks import exiobase
from benchmarks.common import print_machine, print_table
from benchmarks.lolib import best_known, gap_of, path_of
from lopviz.api.ranking import rank_problem
from lopviz.api.running import Request

LIMITS = {"IO": 1, "SGB": 1, "MB": 1, "RandB": 1, "RandA2": 10, "Spec": 10, "xLOLIB": 10}
_EXIOBASE_STEPS = 3_200
"""Six whole eras."""
_EXIOBASE_SEEDS = 3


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


def _exiobase_row(name: str) -> list[object]:
    """Try seeds until one is no worse than the published cost, and report the best."""
    published, costs = int(exiobase.references()[name]["published"]), []
    problem = lopviz.read(exiobase.path_of(name))
    for seed in range(_EXIOBASE_SEEDS):
        result = lopviz.rank(problem, solver="memetic", seed=seed, steps=_EXIOBASE_STEPS)
        costs.append((exiobase.recomputed_cost(name, result.order), seed, round(result.cost)))
        if min(costs)[0] <= published:
            break
    cost, seed, claimed = min(costs)
    assert cost == claimed, f"{name}: lopviz gives {claimed} for an order that costs {cost}"
    verdict = "beaten" if cost < published else "matched" if cost == published else "not reached"
    return [name, f"{published:,}", f"{cost:,}", f"{cost - published:+,}", seed, verdict]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", default=list(LIMITS))
    parser.add_argument("--every", type=int, default=1, help="take only every so many files")
    parser.add_argument(
        "--exiobase",
        nargs="?",
        const="claimed",
        choices=("claimed", "all"),
        help="the files whose best known cost is lopviz's, or all",
    )
    args = parser.parse_args()
    print_machine()
    if args.exiobase:
        print_table(
            ["file", "published", "recomputed", "difference", "seed", "the record is"],
            (
                _exiobase_row(name)
                for name, row in exiobase.references().items()
                if args.exiobase == "all" or row["found_by"].startswith("lopviz")
            ),
        )
        return
    print_table(
        ["set", "limit, s", "reached", "slowest, s", "mean gap, %", "missed"],
        (_row(name, args.every) for name in args.sets),
    )


if __name__ == "__main__":
    main()
