import numpy as np
import pytest

from lopviz.errors import SettingError
from lopviz.problems.generators.set_partition import SubsetsParameters, subsets
from lopviz.problems.labs.set_partition import Subsets
from tests.solvers.labs.set_partition.checking import brute_force, columns_of


def test_answers_are_numbered_as_in_the_file_and_decimal_costs_add_up():
    problem = Subsets.of(3, [[0, 1], [1, 2], [2]], [0.1, 5, 0.2])
    chosen = np.array([True, False, True])
    assert problem.answer(chosen) == (0.3, [1, 3], True)
    assert problem.answer(np.array([True, True, False])) == (None, [1, 2], False)
    assert problem.answer(np.zeros(3, bool)) == (None, [], False)
    text = "column 1, cost 0.1: rows 1, 2\ncolumn 3, cost 0.2: row 3"
    assert problem.solution_text(chosen) == text


@pytest.mark.parametrize("shape", [(1, 1, 1), (12, 3, 4), (12, 5, 4), (5, 40, 20), (13, 30, 5)])
def test_a_generated_problem_has_its_shape_and_a_solution(shape):
    rows, count, size = shape
    for seed in range(8):
        problem = subsets(SubsetsParameters(*shape), seed)
        columns = columns_of(problem)
        assert (problem.rows, len(columns)) == (rows, count)
        assert all(0 < len(set(one) & set(range(rows))) == len(one) <= size for one in columns)
        assert brute_force(problem) is not None
        assert columns == columns_of(subsets(SubsetsParameters(*shape), seed))


def test_too_few_columns_are_refused():
    with pytest.raises(SettingError, match="at least 4 columns"):
        subsets(SubsetsParameters(rows=10, columns=3, size=3), 0)
