"""What a second thread gains: one thread and two make the very same run, and are timed.

The run on one thread has a time limit, and the other gets as many steps. A step budget keeps both
off the clock. Files that are proven within a second are left out.
"""

import argparse
from collections.abc import Iterable, Iterator
from statistics import geometric_mean

import numpy as np

import lopviz
from benchmarks import lolib, memetic
from benchmarks.common import print_machine, print_table, shared_data
from benchmarks.sparse import files
from lopviz.problems.arcs import Arcs
from lopviz.problems.comparisons import Weights
from lopviz.problems.ranking import RankingProblem

Case = tuple[str, RankingProblem]

_ENDLESS, _LEAST_SECONDS = 10**9, 1
_COPIES = (
    ("hard/networks/p2p-Gnutella08.csv.gz", 6),
    ("hard/circuits/ibm01.csv.gz", 6),
    ("hard/baharev/de_Bruijn_n_110_d_6.csv.gz", 4),
    ("lolib/RandB/p44-01", 6),
    ("lolib/xLOLIB/be75eec_150", 3),
)


def _sparse(folder: str) -> Iterator[Case]:
    return ((name, lopviz.read(path)) for name, _, path in files() if path.parent.name == folder)


def _components() -> Iterator[Case]:
    """Give problems that are several copies of a file, side by side."""
    for file, copies in _COPIES:
        arcs = lopviz.read(shared_data() / file).arcs
        size, shifts = copies * arcs.size, arcs.size * np.arange(copies)[:, None]
        ends = (arcs.tails + shifts).ravel(), (arcs.heads + shifts).ravel()
        copied = Arcs.summed(size, *ends, np.tile(arcs.weights, copies))
        name = file.rpartition("/")[2].removesuffix(".csv.gz")
        yield f"{copies} × {name}", RankingProblem.of(Weights(tuple(map(str, range(size))), copied))


def _compare(title: str, cases: Iterable[Case], solver: str, seconds: float) -> None:
    ratios = []

    def rows() -> Iterator[list[str]]:
        for name, problem in cases:
            one = lopviz.rank(problem, solver=solver, steps=_ENDLESS, time_limit=seconds, threads=1)
            if one.seconds >= _LEAST_SECONDS:
                two = lopviz.rank(problem, solver=solver, steps=one.steps, threads=2)
                assert (one.order, one.lower_bound) == (two.order, two.lower_bound)
                ratios.append(one.seconds / two.seconds)
                yield [name, f"{one.seconds:.1f}", f"{two.seconds:.1f}", f"{ratios[-1]:.2f}"]

    print_table([title, "One thread, s", "Two, s", "Speed-up"], rows())
    print(f"Geometric mean {geometric_mean(ratios):.2f}, {min(ratios):.2f} to {max(ratios):.2f}\n")


if __name__ == "__main__":
    groups = {
        "networks": (_sparse("networks"), "auto", 10),
        "circuits": (_sparse("circuits"), "auto", 10),
        "components": (_components(), "auto", 10),
        "dense": (
            ((name, lopviz.read(lolib.path_of(name))) for name in memetic.FILES),
            "memetic",
            1,
        ),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=groups)
    only = parser.parse_args().only
    print_machine()
    for group in [only] if only else groups:
        _compare(group.capitalize(), *groups[group])
