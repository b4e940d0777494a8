"""Strip packing: `auto` against known optima, and what local search's choices do. About 3 minutes.

Every case is a sheet cut into pieces, so the optimum is the sheet's height.
"""

from collections.abc import Iterator
from itertools import product
from statistics import mean
from typing import Any

from benchmarks.common import print_machine, print_table
from lopviz.problems.generators.strip_packing import RectanglesParameters, rectangles
from lopviz.solvers.labs.strip_packing import SOLVERS
from lopviz.solvers.running.run import Run
from lopviz.solvers.stopping import Budget
from tests.solvers.labs.strip_packing.checking import checked_height

SHEETS = ((30, 30), (100, 100), (40, 200), (200, 40), (1000, 1000))
PINWHEELS = (0.0, 1.0)
SEEDS = range(100, 110)
SECONDS = 1.0
LIMIT = 0.10


def solved(
    shape: RectanglesParameters, seed: int, name: str, budget: Budget, **parameters: Any
) -> tuple[float, Run[Any]]:
    """Give the gap to the optimum, checked independently up to 500 rectangles, and the run."""
    problem = rectangles(shape, seed)
    run = Run(SOLVERS.build(name, problem, parameters, seed))
    run.complete(budget)
    answer = problem.answer(run.solver.snapshot().best)
    assert answer.cost == run.solver.best_cost
    if problem.size <= 500:
        assert checked_height(problem, answer.solution) == answer.cost
    return run.solver.best_cost / shape.height - 1, run


def at_fifty(gaps: list[float]) -> Iterator[list[object]]:
    for width, height in SHEETS:
        found = [
            solved(
                RectanglesParameters(50, width, height, share),
                seed,
                "auto",
                Budget(seconds=SECONDS),
            )[0]
            for share, seed in product(PINWHEELS, SEEDS)
        ]
        gaps += found
        yield [
            f"{width} × {height}",
            f"{mean(found):.1%}",
            f"{max(found):.1%}",
            f"{found.count(0)} of {len(found)}",
        ]


def choices() -> Iterator[list[object]]:
    for moves, take, ties in product(("insert", "swap"), ("first", "best"), (True, False)):
        given = {"neighbourhood": moves, "improvement": take, "tie_break": ties}
        quick, slow = (
            [
                solved(
                    RectanglesParameters(), seed, "local-search", Budget(), shortcuts=on, **given
                )
                for seed in SEEDS
            ]
            for on in (True, False)
        )
        placed = [sum(run.solver.tally["placed"] for _, run in runs) for runs in (slow, quick)]
        seconds = [sum(run.seconds for _, run in runs) for runs in (slow, quick)]
        yield [
            moves,
            take,
            "yes" if ties else "no",
            f"{mean(gap for gap, _ in quick):.1%}",
            f"{mean(run.solver.steps for _, run in quick):,.0f}",
            f"{placed[0] / placed[1]:.2f}",
            f"{seconds[0] / seconds[1]:.2f}",
        ]


def sizes() -> Iterator[list[object]]:
    for count, name in product((50, 500, 2000, 5000), SOLVERS.entries):
        gap, run = solved(RectanglesParameters(count, 1000, 1000), 100, name, Budget(seconds=3))
        yield [f"{count:,}", name, f"{gap:.1%}", f"{1000 * run.seconds / run.solver.steps:.3f}"]


def main() -> None:
    print_machine()
    gaps: list[float] = []
    print(f"auto on 50 rectangles, {SECONDS:g} s a case\n")
    print_table(["Sheet", "Mean gap", "Worst gap", "Optimal"], at_fifty(gaps))
    within = sum(gap <= LIMIT for gap in gaps)
    print(f"Within {LIMIT:.0%}: {within} of {len(gaps)}; mean gap {mean(gaps):.1%}\n")
    print("local-search to its end on 50 rectangles; the ratios are without shortcuts over with\n")
    print_table(["Moves", "Take", "Ties broken", "Mean gap", "Steps", "Placed", "Time"], choices())
    print_table(["Rectangles", "Solver", "Gap at 3 s", "ms a step"], sizes())


if __name__ == "__main__":
    main()
