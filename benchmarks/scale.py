"""`auto` on large problems: cost, time and peak memory, each case in a process of its own.

Sparse graphs are set beside igraph's `eades`, which is needed here only: pip install igraph
"""

import math
import multiprocessing
import resource
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from time import perf_counter
from typing import Any

import numpy as np

import lopviz
from benchmarks.common import print_machine, print_table
from lopviz.api.ranking import rank_problem
from lopviz.api.running import Request
from lopviz.problems.arcs import Arcs
from lopviz.problems.comparisons import Weights
from lopviz.problems.ranking import RankingProblem

_ARCS_PER_ITEM = 10
_SPARSE_SECONDS, _DENSE_SECONDS, _GROWTH_SECONDS = 25, 10, 90


def sparse_arcs(size: int, agreeing: float) -> Arcs:
    """Join random pairs. A share of the arcs follows a hidden order; at one half there is none."""
    rng = np.random.default_rng(size)
    ends = np.sort(rng.integers(0, size, (2, _ARCS_PER_ITEM * size)), axis=0)
    ends = np.where(rng.random(ends.shape[1]) < agreeing, ends, ends[::-1])
    return Arcs.summed(size, *rng.permutation(size)[ends], np.ones(ends.shape[1]))


def _ranked(arcs: Arcs, seconds: float, target: float) -> tuple[float, float, float, float]:
    """Give the cost, the whole call's time, the time until the target was met, and the peak MB."""
    met = []

    def watch(run: Any) -> bool:
        if not met and run.solver.tally["best"] <= target:
            met.append(perf_counter())
        return True

    lopviz.rank(_problem(sparse_arcs(400, 0.5)), time_limit=0.2)
    began = perf_counter()
    result = rank_problem(_problem(arcs), Request(time_limit=seconds), proceed=watch)
    spent, peak = perf_counter() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return result.cost, spent, min(met, default=math.inf) - began, peak * 1024 / 1e6


def _problem(arcs: Arcs) -> RankingProblem:
    return RankingProblem.of(Weights(tuple(map(str, range(arcs.size))), arcs))


def _eades(size: int, agreeing: float) -> float:
    import igraph

    arcs = sparse_arcs(size, agreeing)
    graph = igraph.Graph(size, np.column_stack([arcs.tails, arcs.heads]).tolist(), directed=True)
    return float(arcs.weights[graph.feedback_arc_set(arcs.weights.tolist(), "eades")].sum())


def _sparse(size: int, agreeing: float, eades: float) -> list[object]:
    seconds = _SPARSE_SECONDS * size / 100_000
    cost, spent, met, megabytes = _ranked(sparse_arcs(size, agreeing), seconds, 0.9 * eades)
    return [
        f"{size:,}",
        agreeing,
        f"{met:.2f}",
        f"{spent:.1f}",
        f"{1 - cost / eades:.1%}",
        f"{megabytes:.0f}",
    ]


def _growth(size: int) -> list[object]:
    """Time the first order and the first cooling, and find the longest wait for a stop."""
    lopviz.rank(_problem(sparse_arcs(400, 0.5)), time_limit=0.2)
    problem = _problem(sparse_arcs(size, 0.8))
    asked, gains = [perf_counter()], {}

    def watch(run: Any) -> bool:
        asked.append(perf_counter())
        gains.setdefault(int(run.solver.tally["best"]), asked[-1] - asked[0])
        return True

    request = Request(time_limit=_GROWTH_SECONDS * size / 1_000_000, threads=1)
    result = rank_problem(problem, request, proceed=watch)
    waits = np.diff([*asked[1:], perf_counter()])
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
    times = [f"{seconds:.1f}" for seconds in list(gains.values())[1:3]]
    shares = [f"{cost / len(problem.arcs):.2%}" for cost in (result.cost, result.lower_bound or 0)]
    return [f"{size:,}", *times, *shares, f"{waits.max():.2f}", f"{megabytes:.0f}"]


def _dense(size: int) -> list[object]:
    """The weights are whole numbers up to 99, and the matrix is gone once it is read."""
    arcs = Arcs.from_matrix(np.random.default_rng(size).integers(0, 100, (size, size), np.int8))
    total = arcs.weights.sum()
    # Any order contradicts about half, and a local optimum about 0.55 / √n less.
    cost, spent, met, megabytes = _ranked(
        arcs, _DENSE_SECONDS, total * (0.5 - 0.45 / math.sqrt(size))
    )
    return [f"{size:,}", f"{met:.2f}", f"{spent:.1f}", f"{cost / total:.2%}", f"{megabytes:.0f}"]


def _apart(case: Callable[..., Any], *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(case, *arguments).result()


if __name__ == "__main__":
    print_machine()
    print_table(
        [
            "items",
            "greedy order, s",
            "a better one, s",
            "contradicted",
            "bound",
            "stop, s",
            "peak MB",
        ],
        (_apart(_growth, size) for size in (100_000, 1_000_000)),
    )
    print_table(
        [
            "items",
            "share agreeing",
            "10% below eades, s",
            "whole call, s",
            "below eades",
            "peak MB",
        ],
        (
            _apart(_sparse, size, agreeing, _apart(_eades, size, agreeing))
            for agreeing in (0.5, 0.8)
            for size in (10_000, 100_000)
        ),
    )
    print_table(
        ["dense items", "near a local optimum, s", "whole call, s", "contradicted", "peak MB"],
        (_apart(_dense, size) for size in (500, 5000)),
    )
