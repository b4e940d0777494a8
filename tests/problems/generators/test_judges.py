import numpy as np
import pytest

from lopviz.problems.generators.judges import GENERATOR


def matrix_of(seed, **parameters):
    return GENERATOR.make(GENERATOR.Parameters(**parameters), seed).arcs("wins").matrix()


def test_weights_are_the_majorities_of_fifty_judges():
    matrix = matrix_of(0)
    assert matrix.shape == (100, 100) and matrix.max() <= 50
    assert not (matrix % 2).any() and not (matrix * matrix.T).any()


def test_majorities_grow_with_the_distance_in_a_hidden_order():
    matrix = matrix_of(1, items=11, judges=1000)
    net = matrix - matrix.T
    order = np.argsort(-net.sum(axis=1))
    assert order.tolist() != list(range(11))
    for distance in (2, 5, 10):
        mean = np.diagonal(net[np.ix_(order, order)], distance).mean()
        assert mean == pytest.approx(1000 * 0.7 * distance / 10, abs=60)
