"""`lds` against the position MIP on the 90 random graphs of Kanemoto, Yamaguchi and Masuda."""

import argparse
import math
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import product
from pathlib import Path
from time import perf_counter

import numpy as np

from benchmarks.common import print_machine, print_table
from benchmarks.lds_quality import CASES, DENSITIES, PAPER
from benchmarks.papers import compare
from lopviz.analysis.head_to_head import head_to_head, sign_test
from lopviz.api.ranking import rank, read
from lopviz.formats.export.results_csv import comparisons_csv
from lopviz.problems.generators.random_graph import GENERATOR, RandomGraphParameters
from lopviz.solvers.ordering.exact.component import Component
from lopviz.solvers.ordering.exact.position_mip import prove_by_positions
from lopviz.solvers.ordering.exact.subproblem import WAITING
from lopviz.solvers.ordering.graph import net_graph
from lopviz.solvers.runtime.threads import usable_cores

PAPER_SCORES = {
    (1, 30): ((0, 0, 5), (0, 2, 3), (3, 1, 1)),
    (1, 50): ((0, 2, 3), (3, 0, 2), (3, 0, 2)),
    (1, 100): ((2, 0, 3), (4, 0, 1), (5, 0, 0)),
    (99, 30): ((0, 1, 4), (0, 2, 3), (1, 0, 4)),
    (99, 50): ((0, 4, 1), (1, 4, 0), (5, 0, 0)),
    (99, 100): ((0, 5, 0), (5, 0, 0), (5, 0, 0)),
}
"""The wins, losses and draws of LDS against CPLEX after a minute each, laid out as `PAPER` is.

Counted from the paper's tables 1 and 2. The sums are those that its section 4.2 states.
"""

Score = Sequence[int]


def write_graphs(folder: Path, groups: Sequence[tuple[int, int, float]], cases: int) -> list[Path]:
    paths = []
    for (weight, items, density), seed in product(groups, range(cases)):
        graph = GENERATOR.make(RandomGraphParameters(items, density, weight), seed)
        paths.append(folder / f"weight{weight}-items{items}-density{density}-seed{seed}.csv")
        paths[-1].write_bytes(comparisons_csv(graph))
    return paths


def mip_alone(path: Path, seconds: float) -> float:
    """Run the MIP as the paper does: from the order of `sort`, with no search beside it."""
    problem = read(path)
    order = np.array([problem.names.index(name) for name in rank(problem, solver="sort").order])
    part, deadline = Component(order, net_graph(problem, order)), math.inf
    with closing(prove_by_positions(part)) as reports:
        for report in reports:
            if report is not WAITING:  # The clock starts once HiGHS has taken the start.
                deadline = min(deadline, perf_counter() + seconds)
            if perf_counter() > deadline:
                break
    return problem.cost(order[part.order])


def score(costs: Sequence[float], others: Sequence[float]) -> Score:
    result = head_to_head(costs, others)
    return result.wins, result.losses, result.draws


def cells(scores: Sequence[Score]) -> list[str]:
    return ["–".join(map(str, one)) for one in scores]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=3, help="the time limit for each run")
    parser.add_argument("--cases", type=int, default=CASES, help="graphs for each row")
    args = parser.parse_args()
    print_machine()
    groups = [(*size, density) for size in PAPER for density in DENSITIES]
    with tempfile.TemporaryDirectory() as folder:
        paths = write_graphs(Path(folder), groups, args.cases)
        solvers = "lds,exact:formulation=positions"
        report = compare(*paths, "--solvers", solvers, "--time-limit", args.seconds)
        with ThreadPoolExecutor(usable_cores()) as pool:
            alone = list(pool.map(lambda path: mip_alone(path, args.seconds), paths))
    lds, exact = ([case["solvers"][at]["best_cost"] for case in report["cases"]] for at in (0, 1))
    published = [one for size in PAPER for one in PAPER_SCORES[size]]
    spans = [slice(at, at + args.cases) for at in range(0, len(paths), args.cases)]
    table = [
        [score(lds[span], exact[span]), score(lds[span], alone[span]), theirs]
        for span, theirs in zip(spans, published, strict=True)
    ]
    totals = np.sum(table, axis=0).tolist()
    rows = [[*group, *cells(scores)] for group, scores in zip(groups, table, strict=True)]
    rows.append(["all", "", "", *cells(totals)])
    rows.append(["p", "", "", *(f"{sign_test(*total[:2]):.2g}" for total in totals)])
    rivals = f"`exact`, {args.seconds:g} s", f"The MIP alone, {args.seconds:g} s", "Paper, 60 s"
    print_table(["Largest weight", "Items", "Density", *rivals], rows)


if __name__ == "__main__":
    main()
