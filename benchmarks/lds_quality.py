"""What `lds` gains over `sort` on 90 random graphs, beside the gains in the paper."""

import argparse
from collections.abc import Iterator
from itertools import product
from statistics import fmean

from benchmarks.common import print_machine, print_table
from lopviz.problems.generators.random_graph import GENERATOR, RandomGraphParameters
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering import SOLVERS
from lopviz.solvers.run import Run
from lopviz.solvers.stopping import Budget

CASES = 5

PAPER = {
    (1, 30): (7.84, 0.38, 0.87),
    (1, 50): (2.02, 1.39, 0.49),
    (1, 100): (1.14, 0.12, 0.13),
    (99, 30): (11.89, 6.60, 2.65),
    (99, 50): (14.68, 4.16, 1.98),
    (99, 100): (2.74, 0.78, 0.28),
}
"""The mean of 100 (SORT − LDS) / SORT at each of `DENSITIES`, by largest weight and items.

From tables 1 and 2 of Kanemoto, Yamaguchi and Masuda, who gave LDS a minute a graph. The last
part of table 2 is headed 50 items, but its costs are those of 100.
"""
DENSITIES = (0.1, 0.5, 1.0)


def gain(graph: RandomGraphParameters, seed: int, seconds: float) -> tuple[float, int]:
    """Give the percentage of `sort`'s cost that `lds` saves, and the levels that it completes."""
    solver = SOLVERS.build("lds", RankingProblem.of(GENERATOR.make(graph, seed)))
    Run(solver).complete(Budget(seconds=seconds))
    result = solver.snapshot()
    guide = result.details["guide_cost"] or result.best_cost
    return 100 * (1 - result.best_cost / guide), result.stage


def rows(seconds: float) -> Iterator[tuple[object, ...]]:
    ours, theirs = [], []
    for ((weight, items), published), (index, density) in product(
        PAPER.items(), enumerate(DENSITIES)
    ):
        graph = RandomGraphParameters(items, density, weight)
        gains, levels = zip(*(gain(graph, seed, seconds) for seed in range(CASES)), strict=True)
        ours.append(fmean(gains))
        theirs.append(published[index])
        weights = "1" if weight == 1 else f"1 to {weight}"
        yield weights, items, density, f"{ours[-1]:.2f}%", f"{theirs[-1]:.2f}%", min(levels)
    yield "all", "", "", f"{fmean(ours):.2f}%", f"{fmean(theirs):.2f}%", ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=1.5, help="the time limit for each graph")
    seconds = parser.parse_args().seconds
    print_machine()
    header = ("Weights", "Items", "Density", f"Gain in {seconds:g} s", "Paper, 60 s", "Levels")
    print_table(header, rows(seconds))


if __name__ == "__main__":
    main()
