import networkx as nx
import numpy as np
import pytest

from lopviz.problems.generators.random_graph import GENERATOR


def matrix(seed=0, **parameters):
    return GENERATOR.make(GENERATOR.Parameters(**parameters), seed).arcs("wins").matrix()


@pytest.mark.parametrize("items", [3, 4, 5, 30])
@pytest.mark.parametrize("density", [0, 0.1, 0.5, 1])
def test_a_graph_is_connected_with_no_source_sink_or_two_cycle(items, density):
    for seed in range(20):
        beats = matrix(seed, items=items, density=density) > 0
        assert beats.any(axis=0).all() and beats.any(axis=1).all()
        assert not (beats & beats.T).any()
        assert nx.is_weakly_connected(nx.DiGraph(beats))


@pytest.mark.parametrize(("density", "arcs"), [(0.1, 495), (0.5, 2475), (1, 4950)])
def test_the_density_is_a_share_of_the_pairs(density, arcs):
    assert matrix(items=100, density=density).sum() == arcs


def test_weights_lie_on_the_same_graph_and_fill_their_range():
    weighted = matrix(items=100, max_weight=99)
    assert np.array_equal(weighted > 0, matrix(items=100) > 0)
    assert np.unique(weighted).tolist() == list(range(100))


def test_the_seed_decides_the_graph():
    assert np.array_equal(matrix(1), matrix(1)) and not np.array_equal(matrix(1), matrix(2))
