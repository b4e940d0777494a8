"""`auto` on the circuits and networks of hard/, beside DiVerSeS, the winner of PACE 2022.

DiVerSeS cuts vertices, so it is given the line graph, in which an arc of weight w is w vertices.
It is spared the arcs on no cycle and the lighter side of each pair, and sits out heavily weighted
files. Both run on one thread, and neither's time includes reading or building its input.
"""

import argparse
import csv
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean
from time import perf_counter
from typing import Any

import numpy as np

from benchmarks.common import print_machine, print_table, shared_data
from lopviz.api.kinds import KINDS
from lopviz.api.ranking import rank_problem
from lopviz.api.running import Request
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.graph import Graph, net_graph

_SECONDS, _EARLY_SECONDS, _GRACE_SECONDS = 10, 2, 30
_MAX_MEAN_WEIGHT = 1.5


def files() -> Iterator[tuple[str, dict[str, str], Path]]:
    """Give each file's name, its row of reference values, and its path."""
    folder = shared_data() / "hard"
    with (folder / "reference.csv").open(encoding="utf-8") as lines:
        for row in csv.DictReader(lines):
            if row["file"].startswith(("circuits/", "networks/")):
                yield Path(row["file"]).name.removesuffix(".csv.gz"), row, folder / row["file"]


def _ours(problem: RankingProblem) -> tuple[int, int, int, float]:
    """Give the cost after 2 s and at the end, the bound, and the seconds."""
    early = [0]

    def watch(run: Any) -> bool:
        if run.seconds <= _EARLY_SECONDS:
            early[0] = int(run.solver.tally["best"])
        return True

    result = rank_problem(problem, Request(time_limit=_SECONDS, threads=1), proceed=watch)
    cost = round(result.cost)
    at_first = cost if result.seconds <= _EARLY_SECONDS else early[0]
    return at_first, cost, round(result.lower_bound or 0), result.seconds


def _write_line_graph(arcs: Graph, path: Path) -> None:
    starts = (arcs.starts + 1).tolist()
    followers = [" ".join(map(str, range(*starts[item : item + 2]))) for item in range(arcs.size)]
    with path.open("w") as file:
        file.write(f"{len(arcs.heads)} {np.diff(arcs.starts)[arcs.heads].sum()} 0\n")
        file.writelines(f"{followers[head]}\n" for head in arcs.heads.tolist())


def _diverses(program: str, problem: RankingProblem) -> tuple[int | None, float]:
    """Give its cost, checked here, or None if it gave no answer in time; and its seconds."""
    graph = net_graph(problem, np.arange(problem.size))
    graph = graph.only(~graph.on_no_cycle)
    copies = np.repeat(np.arange(len(graph.tails)), graph.weights)
    arcs = Graph(graph.size, graph.tails[copies], graph.heads[copies], np.ones_like(copies))
    if not len(copies):
        return problem.unavoidable_units, 0.0
    with tempfile.TemporaryDirectory() as folder:
        _write_line_graph(arcs, path := Path(folder) / "graph")
        command = [program, f"--time-limit={1000 * _SECONDS}", f"--file={path}"]
        began = perf_counter()
        try:
            done = subprocess.run(
                command, capture_output=True, cwd=folder, timeout=_GRACE_SECONDS, check=True
            )
        except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
            return None, perf_counter() - began
    kept = np.ones(len(copies), np.bool_)
    kept[np.array(done.stdout.split(), np.int64) - 1] = False
    assert arcs.only(kept).on_no_cycle.all()
    return problem.unavoidable_units + int(np.count_nonzero(~kept)), perf_counter() - began


def _compare(program: str | None, only: list[str]) -> None:
    ratios: list[tuple[float, float]] = []

    def rows() -> Iterator[list[object]]:
        for name, row, path in files():
            if only and name not in only:
                continue
            problem = KINDS["ranking"].read(str(path))
            early, cost, bound, seconds = _ours(problem)
            peer = ""
            if program and problem.arcs.weights.mean() <= _MAX_MEAN_WEIGHT:
                theirs, spent = _diverses(program, problem)
                if theirs is None and spent < _GRACE_SECONDS:  # It crashes now and then.
                    theirs, spent = _diverses(program, problem)
                peer = f"none in {spent:.0f} s" if theirs is None else f"{theirs:,} ({spent:.0f} s)"
                ratios.extend([(early / theirs, cost / theirs)] if theirs else [])
            quoted = (
                f"{int(row[key]):,}" if row[key] else "" for key in ("published", "released_cost")
            )
            known = f"proven in {seconds:.1f} s" if bound == cost else f"{bound:,}"
            yield [name, f"{early:,}", f"{cost:,}", known, peer, *quoted]

    print_table(["File", "2 s", "10 s", "Bound", "DiVerSeS", "Published", "Released"], rows())
    for seconds, shares in zip((_EARLY_SECONDS, _SECONDS), zip(*ratios, strict=True), strict=False):
        print(
            f"After {seconds} s, of DiVerSeS's cost on {len(shares)} files: "
            f"geometric mean {geometric_mean(shares):.4f}, worst {max(shares):.4f}"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", metavar="PATH", help="the DiVerSeS program")
    parser.add_argument("only", nargs="*", metavar="NAME", help="some of the files")
    args = parser.parse_args()
    print_machine()
    _compare(args.peer, args.only)
