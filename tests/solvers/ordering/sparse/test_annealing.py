import math

import numpy as np
import pytest

from lopviz.problems.arrays import positions_of
from lopviz.solvers.ordering.graph import Graph
from lopviz.solvers.ordering.sparse.annealing import Annealing, Helpers
from lopviz.solvers.ordering.sparse.cooling import Coolings, Stretch
from tests.solvers.ordering.proof_cases import least_by_subsets, tournament


def annealed(graph, rounds, start=0.0):
    annealing = Annealing(graph, 0, Helpers())
    annealing.run(Stretch(rounds * annealing.jobs_per_round, start, 1.0))
    return graph.cost_at(positions_of(annealing.order()))


def test_a_slow_cooling_finds_the_least_cost_of_a_small_graph():
    for seed in range(6):
        matrix = tournament(12, seed, 1 + seed % 2)
        assert annealed(Graph.of_matrix(matrix - matrix.T), 600) == least_by_subsets(matrix)


def test_a_hub_finds_its_place_among_more_neighbours_than_it_sees():
    """Item 0 starts on top. It lost to the upper half of a heavy chain, and beat the lower."""
    chain = np.arange(1, 1_001)
    tails = np.concatenate([chain[:-1], chain[:500], np.zeros(500, int)])
    heads = np.concatenate([chain[1:], np.zeros(500, int), chain[500:]])
    graph = Graph.of(1_001, tails, heads, np.where(np.arange(len(tails)) < 999, 10**9, 1))
    assert annealed(graph, 20, start=0.99) == 0


def cooled(seconds, finishing):
    """Give the time, the length and the verdict of each cooling, at 1,000 jobs a second."""
    coolings, now, length, ends = Coolings(0, 5, 10), 0.0, 0, []
    while now < min(seconds, 10):
        stretch = coolings.next_stretch(seconds - now, finishing)
        assert stretch.jobs > 0 and 0 <= stretch.start < stretch.end <= 1
        now, length = now + stretch.jobs / 1_000, length + stretch.jobs
        if stretch.end == 1:
            now += coolings.worth_finishing * finishing / 1_000
            ends.append((now, length, coolings.worth_finishing))
            length = 0
    return ends


def test_with_no_end_in_sight_coolings_double_and_only_long_ones_are_finished():
    _, lengths, finished = zip(*cooled(math.inf, 100), strict=True)
    assert list(lengths) == [5 * 2**power for power in range(len(lengths))]
    assert list(finished) == [length >= 100 for length in lengths]


@pytest.mark.parametrize(("finishing", "affordable"), [(0, True), (2_000, True), (9_000, False)])
def test_the_longest_cooling_ends_shortly_before_the_time_limit(finishing, affordable):
    time, length, finished = max(cooled(10, finishing), key=lambda end: end[1])
    assert 8 < time < 10 and length > 3_000 and finished == affordable


def test_the_first_cooling_is_not_stretched_to_the_time_limit():
    coolings, jobs = Coolings(3_000, 5, 10), 0
    while (stretch := coolings.next_stretch(10 - jobs / 1_000, 0)).end < 1:
        jobs += stretch.jobs
    assert jobs + stretch.jobs == 3_000
