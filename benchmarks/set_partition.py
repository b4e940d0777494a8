"""The set partitioning lab: time to the optima, what the memory saves, and `auto` beside HiGHS.

About 5 minutes, most of it for HiGHS.
"""

import csv
import math
from collections.abc import Iterator
from statistics import median
from time import process_time
from typing import Any

import numpy as np

from benchmarks.common import print_machine, print_table, shared_data
from lopviz.api.kinds import LABS
from lopviz.problems.generators.set_partition import SubsetsParameters, subsets
from lopviz.problems.labs.set_partition import Subsets
from lopviz.solvers.run import Run
from lopviz.solvers.snapshot import Until
from tests.solvers.labs.set_partition.checking import checked_cost, highs

LAB = LABS["set-partition"]
SECONDS = 10
HIGHS_SECONDS = 60.0
SEEDS = 20


def schedule(flights: int, duties: int, longest: int, links: int, seed: int = 1) -> Subsets:
    """Imitate the sppnw files: a duty is a chain of flights, each of which leads to `links` others.

    Its cost grows with its flights and its waits. Any flight can be flown alone, dearly.
    """
    rng = np.random.default_rng(seed)
    pay, reach = rng.integers(200, 900, flights), 2 * links
    waits = [1 + rng.choice(reach, links, replace=False) for _ in range(flights)]
    found = {(flight,) for flight in range(flights)}
    for _ in range(duties):
        chain = [int(rng.integers(flights))]
        for link in rng.integers(links, size=rng.integers(1, longest)):
            if (following := chain[-1] + int(waits[chain[-1]][link])) < flights:
                chain.append(following)
        found.add(tuple(chain))
    columns = sorted(found)
    costs = [
        1500 + pay[list(duty)].sum() + 20 * (duty[-1] - duty[0]) + rng.integers(2500)
        for duty in columns
    ]
    return Subsets.of(flights, columns, costs)


def generated() -> Iterator[tuple[str, Subsets]]:
    for shape in (
        (25, 8000, 7, 4),
        (40, 40_000, 8, 5),
        (36, 600_000, 10, 6),
        (60, 130_000, 8, 6),
        (70, 260_000, 10, 7),
        (130, 130_000, 7, 6),
        (400, 20_000, 6, 3),
    ):
        yield "schedule", schedule(*shape)
    for rows, columns, size in ((50, 5000, 8), (100, 100_000, 8), (200, 3000, 5)):
        yield "subsets", subsets(SubsetsParameters(rows, columns, size), 1)


def timed(
    problem: Subsets, solver: str, seed: int, target: float = -1, **parameters: Any
) -> tuple[float, float, float]:
    """Run until the end or `target`. Give the checked best, its time, and the time of a proof."""
    run = Run(LAB.solvers.build(solver, problem, parameters, seed))
    search, found = run.solver, 0.0
    search.prepare()
    began = process_time()
    while not search.finished and search.best_cost > target and process_time() - began < SECONDS:
        run.advance(10**9, Until.NEW_BEST)
        found = process_time() - began if search.just_had(Until.NEW_BEST) else found
    spent, end = process_time() - began, search.snapshot()
    assert math.isinf(end.best_cost) or checked_cost(problem, end.best) == end.best_cost
    return end.best_cost, found, spent if end.optimal else math.inf


def optima(files: dict[str, tuple[Subsets, int]]) -> Iterator[list[object]]:
    for name, (problem, optimum) in files.items():
        costs, found, proofs = zip(*(timed(problem, "auto", s) for s in range(SEEDS)), strict=True)
        plain = [timed(problem, "local-search", seed, optimum)[0] for seed in range(3)]
        hits = f"{costs.count(optimum)} of {SEEDS}"
        yield [name, optimum, hits, f"{max(found):.3f}", f"{max(proofs):.3f}", f"{median(plain):g}"]


def memory(files: dict[str, tuple[Subsets, int]]) -> Iterator[list[object]]:
    for name, (problem, _) in files.items():
        entries, seconds = [], []
        for remembers in (True, False):
            search = LAB.solvers.build("local-search", problem, {"memory": remembers})
            search.prepare()
            began = process_time()
            search.advance(1000)
            seconds.append(process_time() - began)
            entries.append(search.snapshot().details["entries_read"])
        ratios = (f"{without / with_it:,.0f}" for with_it, without in (entries, seconds))
        yield [name, f"{search.snapshot().evaluations:,}", *ratios]


def beside_highs() -> Iterator[list[object]]:
    for family, problem in generated():
        began = process_time()
        reference, proven = highs(problem, HIGHS_SECONDS)
        peer = f"{process_time() - began:.1f}" if proven else "none"
        cost, found, proof = timed(problem, "auto", 0)
        ours = f"{proof:.2f}" if math.isfinite(proof) else "none"
        yield [family, problem.summary(), f"{reference:g}", peer, f"{cost:g}", f"{found:.2f}", ours]


def main() -> None:
    folder = shared_data() / "labs"
    files = {
        row["file"]: (LAB.read(str(folder / row["file"])), int(row["optimum"]))
        for row in csv.DictReader((folder / "optima.csv").read_text().splitlines())
        if row["file"].startswith("spp")
    }
    print_machine()
    slowest = ["Slowest, s", "Slowest proof, s"]
    print_table(["File", "Optimum", "auto", *slowest, "local-search, median of 3"], optima(files))
    print_table(["File", "Evaluations", "Entries, off ÷ on", "Time, off ÷ on"], memory(files))
    sides = ["HiGHS", "Proof, s", "auto", "Found, s", "Proof, s"]
    print_table(["Family", "Size", *sides], beside_highs())


if __name__ == "__main__":
    main()
