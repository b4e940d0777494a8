import numpy as np

from lopviz.solvers.ordering.optima.search import first_optimal_order
from lopviz.solvers.ordering.optima.ties import tie_break_order
from tests.samples import problem_of
from tests.solvers.ordering.optima.cases import optimal_orders, renumbered, tied_matrix


def test_net_weight_comes_before_the_name_and_decimals_tie_exactly():
    matrix = [[0, 0, 0.1, 0.2], [0, 0, 0.3, 0], [0] * 4, [0] * 4]
    assert tie_break_order(problem_of(matrix, [*"dcab"])).tolist() == [1, 0, 3, 2]


def test_the_first_order_is_that_of_brute_force_under_any_numbering():
    for seed in range(300):
        matrix = tied_matrix(seed)
        orders = optimal_orders(matrix)
        problem, old = renumbered(matrix, seed)
        given = np.argsort(old)[orders[seed % len(orders)]]
        assert old[first_optimal_order(problem, given)].tolist() == orders[0].tolist()


def test_many_small_cycles_are_within_the_budget():
    matrix = np.kron(np.eye(40), np.roll(np.eye(3), 1, axis=1))
    names = [f"{item:03}" for item in range(120)]
    given = np.arange(120).reshape(40, 3)[::-1, [1, 2, 0]].ravel()
    assert first_optimal_order(problem_of(matrix, names), given).tolist() == [*range(120)]


def test_it_gives_up_on_a_component_with_too_many_ties():
    matrix = np.zeros((40, 40))
    matrix[0, 1:-1] = matrix[1:-1, -1] = matrix[-1, 0] = 1
    assert first_optimal_order(problem_of(matrix), np.arange(40)) is None
