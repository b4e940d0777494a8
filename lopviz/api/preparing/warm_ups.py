"""Small runs that between them call every kernel with every type of argument.

numba compiles a kernel for the types that it is called with, so the sure way to compile what a
solver needs is to run it. A solver in a registry is taken up by itself.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from lopviz.api.kinds import KINDS, LABS, Kind
from lopviz.problems.arcs import Arcs
from lopviz.problems.comparisons import Weights
from lopviz.problems.dag import Dag
from lopviz.problems.generators.catalogue import GENERATORS
from lopviz.problems.generators.dags import LayeredParameters, layered
from lopviz.problems.generators.generator import numbered_names
from lopviz.problems.partition import PartitionProblem
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.stopping import Budget

_SMALL_WEIGHT = 1
_WIDE_WEIGHTS = {"large weights": 2**20, "huge weights": 2**40}
"""The dense matrix has 16, 32 or 64 bits to an entry, and its kernels are compiled for each."""
_STEPS = 60
_LAB_DATA: Mapping[str, tuple[str, Mapping[str, int]]] = {
    "tsp": ("cities", {"cities": 2500}),
    "set-partition": ("subsets", {"rows": 8, "columns": 40}),
    "strip-packing": ("rectangles", {"rectangles": 8}),
}


class WarmUp(NamedTuple):
    """One step of preparing."""

    title: str
    run: Callable[[], object]


def warm_ups() -> list[WarmUp]:
    """List them all, the likeliest to be needed first."""
    return [*usual_warm_ups(), *_wide_warm_ups()]


def usual_warm_ups() -> list[WarmUp]:
    """List those for small weights, which reach every kernel."""
    ranking = _of_solvers(KINDS["ranking"], partial(_rankings, _SMALL_WEIGHT))
    partition = _of_solvers(KINDS["partition"], _partitions)
    return [
        ranking[0],
        WarmUp("Ranking: rank ranges", _find_ranges),
        WarmUp("Ranking: proofs", _prove),
        *ranking[1:],
        *partition,
        WarmUp("Ranking: sparse data", _rank_sparse),
        WarmUp("Ranking: timeline and stability", _choose_among_optima),
        WarmUp("Landscape", partial(_survey, _SMALL_WEIGHT)),
        *(one for lab in LABS.values() for one in _of_solvers(lab, partial(_lab_problems, lab))),
    ]


def _wide_warm_ups() -> Iterator[WarmUp]:
    for words, weight in _WIDE_WEIGHTS.items():
        for title, run in _of_solvers(KINDS["ranking"], partial(_rankings, weight)):
            yield WarmUp(f"{title}, {words}", run)
        yield WarmUp(f"Landscape, {words}", partial(_survey, weight))


def _of_solvers(kind: Kind, problems: Callable[[], list[Any]]) -> list[WarmUp]:
    def run(name: str) -> None:
        for problem in filter(kind.solvers.find(name).supports, problems()):
            _solve(kind, name, problem)

    return [
        WarmUp(f"{kind.title}: {entry.title}", partial(run, name))
        for name, entry in kind.solvers.entries.items()
    ]


def _solve(kind: Kind, name: str, problem: Any) -> None:
    with closing(kind.solvers.build(name, problem)) as solver:
        solver.plan(Budget(), 1)
        solver.prepare()
        while not kind.is_compiled(solver):
            pass
        solver.advance(_STEPS)
        solver.snapshot()


def _circle(size: int, weight: int, strides: tuple[int, ...] = (1, 2, 5)) -> RankingProblem:
    """Seat items in a circle, where each beats those that are so many seats on."""
    tails = np.repeat(np.arange(size), len(strides))
    heads = (tails + np.tile(strides, size)) % size
    arcs = Arcs.summed(size, tails, heads, weight * (1.0 + np.arange(len(tails)) % 2))
    return RankingProblem.of(Weights(numbered_names(size), arcs))


def _rankings(weight: int) -> list[RankingProblem]:
    return [_circle(8, weight)]


def _partitions() -> list[PartitionProblem]:
    """Give each variant of the problem, on a graph too wide to be solved at once."""
    dag = Dag.of(layered(LayeredParameters(layers=4, width=8), 0))
    size = dag.usual_block_size
    return [
        PartitionProblem.of(dag, size),
        PartitionProblem.of(dag, parts=3, imbalance=0.3),
        PartitionProblem.of(dag, parts=5, objective="load"),
        PartitionProblem.of(dag, size, objective="blocks"),
    ]


def _lab_problems(lab: Kind) -> list[Any]:
    name, parameters = _LAB_DATA[lab.name]
    generator = GENERATORS[name]
    return [lab.problem_of(generator.make(generator.Parameters.of(parameters, name), 0), name)]


def _prove() -> None:
    from lopviz.solvers.ordering.exact.precompiling import ALL_WARM_UPS

    for warm_up in ALL_WARM_UPS:
        list(warm_up())


def _rank_sparse() -> None:
    _solve(KINDS["ranking"], "auto", _circle(200, _SMALL_WEIGHT))


def _find_ranges() -> None:
    """Find them exactly, by a walk, and with the help of pegging."""
    from lopviz.solvers.ordering.optima.ranges import find_optima

    for size, proven in ((8, True), (40, False), (40, True)):
        problem = _circle(size, _SMALL_WEIGHT, (1,))
        find_optima(problem, np.arange(size, dtype=np.int32), proven).order(0)


def _choose_among_optima() -> None:
    from lopviz.solvers.ordering.choosing import Effort, closest_at_once, random_optimal_order

    effort, small = Effort(Budget(steps=_STEPS), 0, 1, lambda: None), _circle(8, _SMALL_WEIGHT)
    closest_at_once(small, random_optimal_order(small, effort).order)
    random_optimal_order(_circle(70, _SMALL_WEIGHT, (1,)), effort)


def _survey(weight: int) -> None:
    from lopviz.solvers.ordering.multistart import MultiStart

    survey = MultiStart(_circle(8, weight), 0)
    survey.starts = 1
    survey.run()
