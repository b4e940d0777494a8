"""Proofs of sparse graphs: the time to a proof, or the cost and the bound at the limit.

python -m benchmarks.sparse_proofs                  every file, in about five minutes
python -m benchmarks.sparse_proofs ibm --limit 60   the files with one of these words in their names
"""

import argparse
import csv
from collections.abc import Iterator
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import lopviz
from benchmarks.common import print_machine, print_table, shared_data
from lopviz.problems.generators import random_graph
from lopviz.problems.ranking import RankingProblem

SETS = {"circuits/ibm": 12, "baharev/": 60, "networks/larva": 30}
"""How the names of some files of hard/ begin, and the seconds that each gets."""


class Case(NamedTuple):
    path: Path
    seconds: float
    best_known: int | None = None
    weighting: str | None = None


def cases() -> Iterator[Case]:
    """List the files."""
    data = shared_data()
    yield Case(data / "sparse" / "dsip.csv", 5)
    rows = list(csv.DictReader((data / "hard" / "reference.csv").read_text().splitlines()))
    for start, seconds in SETS.items():
        for row in rows:
            if row["file"].startswith(start):
                yield Case(data / "hard" / row["file"], seconds, int(row["best_known"]))
    yield Case(data / "results" / "ncaa" / "2009games.txt", 30, weighting="wins")


def _load_kernels(solver: str) -> None:
    """Run a small sparse problem, so that no file's time includes compiling."""
    parameters = random_graph.GENERATOR.Parameters(items=200, density=0.02)
    problem = RankingProblem.of(random_graph.GENERATOR.make(parameters, 0))
    lopviz.rank(problem, solver=solver, time_limit=1)


def _row(case: Case, args: argparse.Namespace) -> list[object]:
    problem, limit = lopviz.read(case.path, weighting=case.weighting), args.limit or case.seconds
    began = perf_counter()
    result = lopviz.rank(problem, solver=args.solver, time_limit=limit, threads=1, seed=args.seed)
    seconds, bound = perf_counter() - began, result.lower_bound
    assert bound is not None and bound <= (case.best_known or result.cost), case.path
    return [
        case.path.name.partition(".")[0],
        f"{problem.size:,}",
        "" if case.best_known is None else f"{case.best_known:,}",
        f"{result.cost:,}",
        "proven" if result.optimal else f"{bound:,}",
        f"{seconds:.1f}",
        f"{result.details['nodes']:,}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("words", nargs="*", default=[""])
    parser.add_argument("--solver", default="auto", choices=("auto", "exact"))
    parser.add_argument("--limit", type=float, help="seconds a file, in place of each one's own")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    chosen = [case for case in cases() if any(word in case.path.name for word in args.words)]
    print_machine()
    _load_kernels(args.solver)
    header = ["file", "items", "best known", "cost", "bound", "seconds", "nodes"]
    print_table(header, (_row(case, args) for case in chosen))


if __name__ == "__main__":
    main()
