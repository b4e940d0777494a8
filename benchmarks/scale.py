"""`auto` on large problems: cost, time and peak memory, each case in a process of its own.

Sparse graphs are set beside igraph's `eades`, which is needed here only: pip install igraph
"""

import multiprocessing
import resource
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from time import perf_counter
from typing import Any

import numpy as np

import lopviz
from benchmarks.common import print_machine, print_table
from lopviz.problems.arcs import Arcs
from lopviz.problems.comparisons import Weights
from lopviz.problems.ranking import RankingProblem

_ARCS_PER_ITEM = 10
_SPARSE_SECONDS, _DENSE_SECONDS = 25, 10


def sparse_arcs(size: int, agreeing: float) -> Arcs:
    """Join random pairs. A share of the arcs follows a hidden order; at one half there is none."""
    rng = np.random.default_rng(size)
    ends = np.sort(rng.integers(0, size, (2, _ARCS_PER_ITEM * size)), axis=0)
    ends = np.where(rng.random(ends.shape[1]) < agreeing, ends, ends[::-1])
    return Arcs.summed(size, *rng.permutation(size)[ends], np.ones(ends.shape[1]))


def _ranked(arcs: Arcs, seconds: float) -> tuple[float, float, float]:
    lopviz.rank(_problem(sparse_arcs(400, 0.5)), steps=1)
    began = perf_counter()
    result = lopviz.rank(_problem(arcs), time_limit=seconds)
    spent, peak = perf_counter() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return result.cost, spent, peak * 1024 / 1e6


def _problem(arcs: Arcs) -> RankingProblem:
    return RankingProblem.of(Weights(tuple(map(str, range(arcs.size))), arcs))


def _sparse(size: int, agreeing: float, seconds: float) -> list[object]:
    arcs = sparse_arcs(size, agreeing)
    cost, spent, megabytes = _ranked(arcs, seconds)
    import igraph

    graph = igraph.Graph(size, np.column_stack([arcs.tails, arcs.heads]).tolist(), directed=True)
    eades = arcs.weights[graph.feedback_arc_set(arcs.weights.tolist(), "eades")].sum()
    return [
        f"{size:,}",
        agreeing,
        f"{spent:.1f}",
        f"{megabytes:.0f}",
        f"{cost:,}",
        f"{eades:,.0f}",
        f"{1 - cost / eades:.1%}",
    ]


def _dense(size: int) -> list[object]:
    arcs = Arcs.from_matrix(np.random.default_rng(size).integers(0, 100, (size, size), np.int8))
    cost, spent, megabytes = _ranked(arcs, _DENSE_SECONDS)
    return [f"{size:,}", f"{spent:.1f}", f"{megabytes:.0f}", f"{cost / arcs.weights.sum():.2%}"]


def _apart(case: Callable[..., list[object]], *arguments: Any) -> list[object]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(case, *arguments).result()


if __name__ == "__main__":
    print_machine()
    print_table(
        ["items", "share agreeing", "whole call, s", "peak MB", "auto", "eades", "below"],
        (
            _apart(_sparse, size, agreeing, _SPARSE_SECONDS * size / 100_000)
            for agreeing in (0.5, 0.8)
            for size in (10_000, 100_000)
        ),
    )
    print_table(
        ["dense items", "whole call, s", "peak MB", "share contradicted"],
        (_apart(_dense, size) for size in (500, 5000)),
    )
