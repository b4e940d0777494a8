"""Problems for the solvers that prove, and answers worked out with none of the product's code."""

from contextlib import closing
from fractions import Fraction
from functools import cache
from itertools import permutations

import numpy as np

from lopviz.solvers.ordering import SOLVERS
from tests.samples import problem_of, random_matrix


@cache
def all_orders(size):
    return np.array(list(permutations(range(size))))


def optimal_orders(matrix):
    """Give the least cost of an integer matrix, and every order that has it."""
    orders = all_orders(len(matrix))
    above, below = np.triu_indices(len(matrix), 1)
    costs = np.asarray(matrix)[orders[:, below], orders[:, above]].sum(1)
    return costs.min(), orders[costs == costs.min()]


def always_above(orders):
    positions = np.argsort(orders, axis=1)
    return (positions[:, :, None] < positions[:, None, :]).all(axis=0)


def least_by_subsets(matrix):
    """Give the least cost of an integer matrix of up to some 18 items."""
    size = len(matrix)
    sets = np.arange(1 << size)
    members = (sets[:, None] >> np.arange(size) & 1).astype(np.int64)
    upsets = members @ (np.asarray(matrix, np.int64) * (1 - np.eye(size, dtype=np.int64))).T
    least = np.where(sets == 0, 0, 2**62)
    for count in range(size):
        layer = sets[members.sum(axis=1) == count]
        for item in range(size):
            before = layer[layer >> item & 1 == 0]
            after = before | 1 << item
            least[after] = np.minimum(least[after], least[before] + upsets[before, item])
    return int(least[-1])


def exact_cost(matrix, order):
    return sum(Fraction(matrix[order[i]][order[j]]) for i in range(len(order)) for j in range(i))


def sparse_matrix(size, seed, arcs_per_item=2.0, max_weight=3):
    rng = np.random.default_rng(seed)
    present = rng.random((size, size)) < arcs_per_item / size
    return present * rng.integers(1, max_weight + 1, (size, size))


def tournament(size, seed, max_weight=1):
    rng = np.random.default_rng(seed)
    signed = np.triu(rng.choice([-1, 1], (size, size)), 1)
    signed *= rng.integers(1, max_weight + 1, (size, size))
    return np.maximum(signed - signed.T, 0)


def paley(prime, seed):
    """The linear program leaves a wide gap on these; noise breaks their symmetry."""
    squares = {number**2 % prime for number in range(1, prime)}
    beats = np.array([[(v - u) % prime in squares for v in range(prime)] for u in range(prime)])
    return beats * np.random.default_rng(seed).integers(20, 24, beats.shape)


def any_matrix(size, seed):
    """Cycle through the kinds of integer matrix that take different paths."""
    kinds = ("small", "negative", "int32", "huge")
    if seed % 7 < len(kinds):
        return random_matrix(size, seed, kinds[seed % 7])
    return (sparse_matrix(size, seed, 3.0), tournament(size, seed), 6 * tournament(size, seed, 9))[
        seed % 7 - len(kinds)
    ]


def snapshots(name, problem, parameters=None, seed=0, start=None, steps=20_000):
    """Give the snapshot before the first step and after each."""
    problem = problem_of(problem) if isinstance(problem, np.ndarray) else problem
    with closing(SOLVERS.build(name, problem, parameters, seed, start)) as solver:
        shown = [solver.snapshot()]
        while not solver.finished and solver.steps < steps:
            if solver.advance(1):
                shown.append(solver.snapshot())
    return shown


def last_snapshot(name, problem, parameters=None, seed=0, steps=20_000):
    problem = problem_of(problem) if isinstance(problem, np.ndarray) else problem
    with closing(SOLVERS.build(name, problem, parameters, seed)) as solver:
        while not solver.finished and solver.steps < steps:
            solver.advance(steps - solver.steps)
        return solver.snapshot()


def finished(slices):
    """Run a generator to its end, and give its result."""
    while True:
        try:
            next(slices)
        except StopIteration as end:
            return end.value
