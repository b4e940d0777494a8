import numpy as np

from lopviz.analysis.standing import standing_of
from tests.samples import cost_of, problem_of, random_matrix


def test_the_items_upsets_add_up_to_the_cost_from_either_end():
    matrix, order = random_matrix(8, 5), np.random.default_rng(5).permutation(8)
    standings = [standing_of(problem_of(matrix), order, item) for item in order]
    assert sum(one.above.won.sum() for one in standings) == cost_of(matrix, order)
    assert sum(one.below.lost.sum() for one in standings) == cost_of(matrix, order)


def test_a_standing_lists_only_those_whom_the_item_met():
    problem, order = problem_of([[0, 3, 0, 0], [1, 0, 2, 0], [0] * 4, [0] * 4]), np.arange(4)
    _, above, below = standing_of(problem, order, 1)
    assert np.array([above, below]).tolist() == [[[0], [1], [3]], [[2], [2], [0]]]
