"""Time to a proof on the exact track of PACE 2024, beside its winner mppeg, on one thread.

    python -m benchmarks.pace --mppeg PATH/TO/oscm --graphs PATH/TO/exact-public

mppeg is github.com/pauljngr/PACE2024, which also holds the .gr files that it reads. Without it,
the table has the whole seconds that its authors quote. mppeg's time is that of its process, in
which it works out the matrix from a small graph. lopviz is handed the matrix, and its time leaves
out reading that far larger file, which has a column of its own, and starting Python.
"""

import argparse
import csv
import os
import statistics
import subprocess
from collections.abc import Iterator
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import numpy as np

import lopviz
from benchmarks.common import print_machine, print_table, shared_data
from benchmarks.proofs import load_kernels
from lopviz.problems.ranking import RankingProblem


class Times(NamedTuple):
    """Seconds on one file. A run that proved nothing has None."""

    reading: float
    own: float | None
    peer: float | None


def run_mppeg(
    binary: Path, graph: Path, problem: RankingProblem, optimum: int, limit: float
) -> float | None:
    """Time mppeg, and check that its order has the optimal cost in our matrix."""
    began = perf_counter()
    try:
        done = subprocess.run(
            [binary], input=graph.read_bytes(), capture_output=True, timeout=limit, check=True
        )
    except subprocess.TimeoutExpired:
        return None
    seconds, vertices = perf_counter() - began, np.array(done.stdout.split(), np.int64)
    # The matrix has a row for each free vertex that has an edge.
    items = np.unique(np.loadtxt(graph, np.int64, comments=("c", "p")).max(axis=1))
    order = np.searchsorted(items, vertices[np.isin(vertices, items)])
    assert problem.cost(order) == optimum, graph
    return seconds


def _rows(args: argparse.Namespace, times: list[Times]) -> Iterator[list[object]]:
    folder = shared_data() / "hard"
    for row in csv.DictReader((folder / "reference.csv").read_text().splitlines()):
        number = Path(row["file"]).name.partition(".")[0]
        if not row["file"].startswith("pace2024/") or (args.files and number not in args.files):
            continue
        began, optimum = perf_counter(), int(row["best_known"])
        problem = lopviz.read(folder / row["file"])
        read = perf_counter()
        result = lopviz.rank(problem, time_limit=args.limit, threads=1)
        seconds = perf_counter() - read
        assert result.lower_bound is not None and result.lower_bound <= optimum <= result.cost
        peer, shown = None, row["mppeg_quoted_seconds"]
        if args.mppeg:
            peer = run_mppeg(args.mppeg, args.graphs / f"{number}.gr", problem, optimum, args.limit)
            shown = f">{args.limit:g}" if peer is None else f"{peer:.2f}"
        times.append(Times(read - began, seconds if result.optimal else None, peer))
        gap = "proven" if result.optimal else result.cost - result.lower_bound
        reading, own = f"{read - began:.2f}", f"{seconds:.2f}"
        yield [
            number,
            problem.size,
            result.details["arcs_left"],
            result.cost,
            gap,
            reading,
            own,
            shown,
        ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--mppeg", type=Path, default=os.environ.get("MPPEG"), help="its binary")
    parser.add_argument("--graphs", type=Path, default=os.environ.get("PACE_GRAPHS"))
    parser.add_argument("--limit", type=float, default=60, help="seconds a file")
    parser.add_argument("--files", nargs="+", metavar="NUMBER")
    args = parser.parse_args()
    if args.mppeg and not args.graphs:
        parser.error("--mppeg needs --graphs, the folder of .gr files")
    print_machine()
    load_kernels("auto")
    times: list[Times] = []
    header = ["file", "items", "arcs left", "cost", "gap", "reading s", "lopviz s"]
    print_table([*header, "mppeg s" if args.mppeg else "mppeg s, quoted"], _rows(args, times))
    print(f"lopviz proves {sum(one.own is not None for one in times)} of {len(times)}.")
    if both := [(one.reading, one.own, one.peer) for one in times if one.own and one.peer]:
        speed = statistics.geometric_mean(peer / own for _, own, peer in both)
        with_reading = statistics.geometric_mean(peer / (own + read) for read, own, peer in both)
        print(
            f"mppeg proves {sum(one.peer is not None for one in times)}. On the {len(both)} that "
            f"both prove, lopviz has {speed:.2f} times its speed in geometric mean, or "
            f"{with_reading:.2f} with reading."
        )


if __name__ == "__main__":
    main()
