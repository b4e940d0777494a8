"""Time to a proof, beside igraph's exact feedback arc set.

    python -m benchmarks.proofs            the quick sets, in under five minutes
    python -m benchmarks.proofs --sweep    SGB, RandB, RandA2 and Spec, at 30 s a file

igraph is needed for the comparison only: pip install igraph
"""

import argparse
import csv
import json
import multiprocessing
import statistics
from collections.abc import Iterator
from importlib.util import find_spec
from multiprocessing.connection import Connection
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import numpy as np

import lopviz
from benchmarks.common import print_machine, print_table, shared_data
from lopviz.problems.generators import random_graph
from lopviz.problems.ranking import RankingProblem

QUICK = ("results", "hillside", "IO", "MB", "sparse")
SWEEP = ("SGB", "RandB", "RandA2", "Spec")
WITH_IGRAPH = ("IO", "sparse")


class Case(NamedTuple):
    path: Path
    cost: float
    """The published optimum, or the best cost known."""
    weighting: str | None = None


class Measure(NamedTuple):
    proven: bool
    seconds: float
    igraph_seconds: float | None


def cases_of(name: str) -> list[Case]:
    """List a set's files."""
    data = shared_data()
    if name == "results":
        entries = json.loads((data / "results" / "manifest.json").read_text("utf-8"))
        known = [entry for entry in entries if entry.get("optimum") is not None]
        return [Case(data / "results" / entry["file"], entry["optimum"]) for entry in known]
    if name == "hillside":
        return [Case(data / "results" / "ncaa" / "2009games.txt", 3_029_125 - 1_820_831, name)]
    if name == "sparse":
        rows = csv.DictReader((data / "sparse" / "reference.csv").read_text().splitlines())
        return [
            Case(data / name / row["file"], int(row["optimum"])) for row in rows if row["optimum"]
        ]
    rows = csv.DictReader((data / "lolib" / "best_known.csv").read_text().splitlines())
    own = [row for row in rows if row["file"].startswith(f"{name}/")]
    return [Case(data / "lolib" / row["file"], int(row["best_cost"])) for row in own]


def _igraph_child(
    size: int, ends: list[list[int]], weights: list[float] | None, pipe: Connection
) -> None:
    import igraph

    graph = igraph.Graph(size, ends, directed=True)
    pipe.send("started")
    began = perf_counter()
    graph.feedback_arc_set(weights, method="ip")
    pipe.send(perf_counter() - began)


def igraph_seconds(problem: RankingProblem, limit: float) -> float:
    """Time igraph's call alone, on the arcs as read. Stop it at `limit`."""
    arcs = problem.arcs
    ends = np.stack([arcs.tails, arcs.heads], axis=1).tolist()
    weights = None if np.all(arcs.weights == 1) else arcs.weights.tolist()
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    child = context.Process(
        target=_igraph_child, args=(problem.size, ends, weights, theirs), daemon=True
    )
    child.start()
    theirs.close()
    ours.recv()
    seconds = min(limit, ours.recv()) if ours.poll(limit) else limit
    child.kill()
    child.join()
    return seconds


def load_kernels(solver: str) -> None:
    """Run small problems of each kind, so that no file's time includes compiling."""
    dense = [
        {"items": items, "density": 1, "max_weight": weight}
        for items in (30, 70)
        for weight in (1, 10**5)
    ]
    for parameters in (*dense, {"items": 200, "density": 0.02}):
        data = random_graph.GENERATOR.make(random_graph.GENERATOR.Parameters(**parameters), 0)
        lopviz.rank(RankingProblem.of(data), solver=solver, time_limit=1)


def _rows(name: str, args: argparse.Namespace, measures: list[Measure]) -> Iterator[list[object]]:
    compared = name in WITH_IGRAPH and args.igraph_limit > 0
    for case in cases_of(name)[:: args.every]:
        problem = lopviz.read(case.path, weighting=case.weighting)
        began = perf_counter()
        result = lopviz.rank(
            problem, solver=args.solver, time_limit=args.limit, threads=args.threads
        )
        seconds = perf_counter() - began
        assert result.lower_bound is not None and result.lower_bound <= case.cost, case.path
        peer = igraph_seconds(problem, args.igraph_limit) if compared else None
        measures.append(Measure(result.optimal, seconds, peer))
        yield [
            case.path.name,
            problem.size,
            result.cost - case.cost,
            "proven" if result.optimal else result.cost - result.lower_bound,
            f"{seconds:.3f}",
            "" if peer is None else f"{'>' * (peer == args.igraph_limit)}{peer:.3f}",
        ]


def _summary(name: str, measures: list[Measure], igraph_limit: float) -> list[object]:
    times = [measure.seconds for measure in measures]
    peers = [(one.igraph_seconds, one.seconds) for one in measures if one.igraph_seconds]
    ratio = statistics.geometric_mean(peer / own for peer, own in peers) if peers else None
    return [
        name,
        f"{sum(measure.proven for measure in measures)} of {len(measures)}",
        f"{statistics.median(times):.3f}",
        f"{max(times):.3f}",
        "" if ratio is None else f"{ratio:.1f}×",
        sum(peer == igraph_limit for peer, _ in peers) if peers else "",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--sets", nargs="+", choices=(*QUICK, *SWEEP, "RandA1", "xLOLIB"))
    parser.add_argument("--sweep", action="store_true", help=f"run {', '.join(SWEEP)}")
    parser.add_argument("--solver", default="auto")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--limit", type=float, default=30, help="seconds a file")
    parser.add_argument("--igraph-limit", type=float, default=7, help="seconds; 0 leaves it out")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth file")
    args = parser.parse_args()
    if args.igraph_limit and find_spec("igraph") is None:
        print("igraph is not installed, so it is left out\n")
        args.igraph_limit = 0
    print_machine()
    load_kernels(args.solver)
    summaries = []
    for name in args.sets or (SWEEP if args.sweep else QUICK):
        measures: list[Measure] = []
        header = [name, "items", "above best known", "gap", "seconds", "igraph seconds"]
        print_table(header, _rows(name, args, measures))
        summaries.append(_summary(name, measures, args.igraph_limit))
    header = ["set", "proven", "median s", "longest s", "speed over igraph", "igraph time-outs"]
    print_table(header, summaries)


if __name__ == "__main__":
    main()
