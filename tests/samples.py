"""Small problems, and answers worked out with none of the product's code."""

from itertools import permutations

import numpy as np

from lopviz.problems.arcs import Arcs
from lopviz.problems.comparisons import Weights
from lopviz.problems.ranking import RankingProblem


def problem_of(matrix, names=None):
    matrix = np.asarray(matrix, float).reshape(len(matrix), len(matrix))
    names = names or [f"item {index}" for index in range(len(matrix))]
    return RankingProblem.of(Weights(tuple(names), Arcs.from_matrix(matrix)), title="sample")


def random_matrix(size, seed, kind="small"):
    rng = np.random.default_rng(seed)
    shape = (size, size)
    return {
        "small": lambda: rng.integers(0, 6, shape),
        "negative": lambda: rng.integers(-9, 10, shape),
        "int32": lambda: rng.integers(0, 2**20, shape),
        "huge": lambda: rng.integers(0, 2**40, shape),
        "decimal": lambda: rng.integers(0, 999, shape) / 100,
        "real": lambda: rng.random(shape) ** 3 / 7,
    }[kind]()


def cost_of(matrix, order):
    return np.tril(np.asarray(matrix)[np.ix_(order, order)], -1).sum()


def least_cost(matrix):
    orders = np.array(list(permutations(range(len(matrix)))))
    above, below = np.triu_indices(len(matrix), 1)
    return np.asarray(matrix)[orders[:, below], orders[:, above]].sum(1).min()


def neighbour(order, source, target, neighbourhood):
    order = list(order)
    if neighbourhood == "insert":
        order.insert(target, order.pop(source))
    else:
        order[source], order[target] = order[target], order[source]
    return order
