import numpy as np

from lopviz.problems.generators.median import GENERATOR


def matrix_of(seed):
    return GENERATOR.make(GENERATOR.Parameters(), seed).arcs("wins").matrix()


def test_each_pair_has_one_arc_of_1_to_10_in_a_fair_direction():
    matrix = matrix_of(0)
    assert np.array_equal((matrix > 0) ^ (matrix.T > 0), ~np.eye(39, dtype=bool))
    assert set(matrix.flat) == set(range(11))
    assert 0.44 < np.count_nonzero(np.triu(matrix)) / 741 < 0.56


def test_a_seed_names_one_case():
    assert np.array_equal(matrix_of(1), matrix_of(1))
    assert not np.array_equal(matrix_of(1), matrix_of(2))
