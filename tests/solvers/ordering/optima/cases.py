"""Small problems that are rich in ties, and their optimal orders by brute force."""

from itertools import permutations

import numpy as np

from tests.samples import problem_of, random_matrix


def tied_matrix(seed, size=None):
    rng = np.random.default_rng(seed)
    size = seed % 8 if size is None else size
    kind = ("small", "negative", "huge", "decimal", "unit", "unit")[seed % 6]
    matrix = np.ones((size, size)) if kind == "unit" else random_matrix(size, seed, kind)
    return matrix * (rng.random((size, size)) < rng.choice([0.15, 0.3, 0.5, 0.9]))


def optimal_orders(matrix):
    """List them by the tie rule, for the names that `problem_of` gives."""
    cents = np.rint(matrix * 100).astype(np.int64)
    won = cents.sum(1) - cents.sum(0)
    priority = sorted(range(len(matrix)), key=lambda item: (-won[item], f"item {item}"))
    orders = np.array(list(permutations(priority)), int)
    above, below = np.triu_indices(len(matrix), 1)
    costs = cents[orders[:, below], orders[:, above]].sum(1)
    return orders[costs == costs.min()]


def renumbered(matrix, seed):
    """Give the same problem with its items shuffled, and each new item's old number."""
    old = np.random.default_rng(seed).permutation(len(matrix))
    return problem_of(matrix[np.ix_(old, old)], [f"item {item}" for item in old]), old
