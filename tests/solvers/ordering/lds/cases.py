"""Small problems, brute force, and ways to watch a search."""

from itertools import permutations, product

import numpy as np

from lopviz.problems.arcs import Arcs
from lopviz.problems.comparisons import Weights
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering import SOLVERS
from lopviz.solvers.ordering.lds.tree import NodeStep

RULES = ("sources_and_sinks", "dominance", "last_three")
ALL_RULES = [dict(zip(RULES, on, strict=True)) for on in product((False, True), repeat=3)]
NO_RULES = ALL_RULES[0]


def problem_of(matrix):
    names = tuple(map(str, range(len(matrix))))
    return RankingProblem.of(Weights(names, Arcs.from_matrix(matrix)))


def random_matrix(size, seed, density=None):
    """Draw small weights: ties, zeros and 2-cycles abound, and every third has negative ones."""
    rng = np.random.default_rng(seed)
    weights = rng.integers(-2 if seed % 3 == 2 else 0, rng.integers(2, 6), (size, size))
    weights *= rng.random((size, size)) < (density or rng.uniform(0.5, 1))
    np.fill_diagonal(weights, 0)
    return weights


def all_costs(matrix):
    """Give every order, and its cost."""
    orders = np.array(list(permutations(range(len(matrix)))))
    above, below = np.triu_indices(len(matrix), 1)
    return orders, matrix[orders[:, below], orders[:, above]].sum(axis=1)


def inversions(orders):
    above, below = np.triu_indices(orders.shape[1], 1)
    return (orders[:, above] > orders[:, below]).sum(axis=1)


def lds(matrix, **parameters):
    """Build a search that starts from the items in the order of their numbers."""
    return SOLVERS.build("lds", problem_of(matrix), parameters, 0, np.arange(len(matrix)))


def finished(solver):
    solver.advance(10**9)
    return solver.snapshot()


def node_snapshots(solver):
    while solver.advance(1):
        if isinstance((snapshot := solver.snapshot()).last, NodeStep):
            yield snapshot


def seen(snapshot):
    """Turn all that a snapshot shows into something comparable."""
    tree = vars(snapshot.last.tree) if isinstance(snapshot.last, NodeStep) else {}
    shown = {**vars(snapshot), **vars(snapshot.last), **tree}
    return {
        key: value.tolist() if isinstance(value, np.ndarray) else value
        for key, value in shown.items()
        if key not in ("last", "tree", "_explainer")
    }
