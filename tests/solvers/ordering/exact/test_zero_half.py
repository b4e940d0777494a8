"""{0, ½}-cuts, against every point with whole coordinates."""

from itertools import product

import numpy as np

from lopviz.solvers.ordering.exact.linear_program import LinearProgram, Rows
from lopviz.solvers.ordering.exact.zero_half import zero_half_cuts


def rows_of(matrix, lower):
    return Rows((matrix != 0).sum(axis=1), np.nonzero(matrix)[1], matrix[matrix != 0], lower)


def matrix_of(rows, columns):
    matrix = np.zeros((len(rows.lower), columns), np.int64)
    matrix[rows.owners(), rows.columns] = rows.values
    return matrix


def test_an_odd_ring_of_rows_gives_its_cut():
    ring = np.eye(5, dtype=np.int64) + np.roll(np.eye(5, dtype=np.int64), 1, axis=1)
    cuts, _ = zero_half_cuts(rows_of(ring, np.ones(5, np.int64)), np.full(5, 0.5), 10)
    assert (matrix_of(cuts, 5).tolist(), cuts.lower.tolist()) == ([[1] * 5], [3])


def test_cuts_remove_the_fractional_solution_and_no_whole_one():
    points, found = np.array(list(product((0, 1), repeat=10))), 0
    for seed in range(60):
        rng = np.random.default_rng(seed)
        matrix = rng.choice([-2, -1, 0, 1, 3], (14, 10), p=[0.05, 0.15, 0.55, 0.2, 0.05])
        lower = matrix @ rng.integers(0, 2, 10) - rng.integers(0, 2, 14)
        feasible = points[(points @ matrix.T >= lower).all(axis=1)]
        program = LinearProgram(rng.integers(-9, 10, 10), 0)
        program.add(rows_of(matrix, lower))
        for _ in range(3):
            list(program.solve(10**6))
            cuts, _ = zero_half_cuts(program.rows, program.x, 10)
            assert (matrix_of(cuts, 10) @ program.x < cuts.lower).all()
            assert (feasible @ matrix_of(cuts, 10).T >= cuts.lower).all()
            program.add(cuts)
            found += len(cuts.lower)
    assert found > 50
