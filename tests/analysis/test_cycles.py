import networkx as nx
import numpy as np
import pytest

from lopviz.analysis.cycles import closed_cycle, cycle_text
from tests.samples import problem_of
from tests.solvers.ordering.optima.cases import optimal_orders, tied_matrix


@pytest.mark.parametrize("on_balance", [False, True])
def test_cycles_are_as_short_as_networkx_finds(on_balance):
    lengths = set()
    for seed in range(30):
        matrix, order = abs(tied_matrix(seed, 10)), np.random.default_rng(seed).permutation(10)
        wins = (matrix > matrix.T * on_balance)[np.ix_(order, order)]
        agreed, problem = nx.DiGraph(np.triu(wins, 1)), problem_of(matrix)
        for low, high in np.argwhere(np.tril(wins, -1)):
            cycle = closed_cycle(problem, order, order[low], order[high], on_balance=on_balance)
            assert (cycle is not None) == nx.has_path(agreed, high, low)
            if cycle:
                path = np.argsort(order)[[*cycle[1:], cycle[0]]].tolist()
                assert path in nx.all_shortest_paths(agreed, high, low)
                lengths.add(len(cycle))
    assert {3, 4} <= lengths and (2 in lengths) != on_balance


def test_every_upset_of_an_optimal_order_closes_a_cycle():
    for seed in range(20):
        matrix = abs(tied_matrix(seed, 6))
        problem, order = problem_of(matrix), optimal_orders(matrix)[0]
        for low, high in np.argwhere(np.tril(matrix[np.ix_(order, order)], -1)):
            assert closed_cycle(problem, order, order[low], order[high])


def test_a_negative_weight_closes_a_cycle_as_a_loss():
    problem = problem_of([[0, 5, 0], [0, 0, 0], [1, -5, 0]])
    assert closed_cycle(problem, np.arange(3), 2, 0, on_balance=True) == (2, 0, 1)


def test_cycles_in_words():
    problem = problem_of(np.zeros((10, 10)), [*"ABCDEFGHIJ"])
    assert cycle_text(problem, (2, 0, 1)).startswith("C beat A, who beat B, who beat C. ")
    assert cycle_text(problem, (1, 0)).startswith("B and A beat each other")
    assert "beat H, and so on through 2 others back to A." in cycle_text(problem, range(10))
    assert "no cycle" in cycle_text(problem, None)
