import re

import numpy as np
import pytest

from lopviz.analysis.upsets import upsets_of
from lopviz.analysis.verdict import causes, verdict
from tests.samples import problem_of, random_matrix


@pytest.mark.parametrize("kind", ["small", "negative", "decimal", "real"])
def test_upsets_are_the_entries_below_the_diagonal_heaviest_first(kind):
    matrix, order = random_matrix(9, 2, kind), np.random.default_rng(2).permutation(9)
    cells = sorted(
        (-matrix[order[low], order[high]], high - low, high, order[low], order[high])
        for low in range(9)
        for high in range(low)
    )
    expected = [(w, v, matrix[w, v], min(matrix[w, v], matrix[v, w])) for x, *_, w, v in cells if x]
    for limit in (None, 0, 1, 7, 99):
        upsets = upsets_of(problem_of(matrix), order, limit)
        assert [*zip(*upsets[:4], strict=True)] == expected[:limit]
        assert upsets.pairs == len(expected)
    lighter = np.triu(np.minimum(matrix, matrix.T), 1).sum()
    assert problem_of(matrix).unavoidable == pytest.approx(lighter)


def test_the_verdict_claims_only_what_is_proven():
    games, weights = problem_of([[0, 1], [1, 0]]), problem_of([[0, 0.1], [0.3, 0]])
    assert verdict(games, 66, 66, True) == "proven the fewest possible"
    assert verdict(games, 70, 66, False) == "best found; at most 4 from optimal"
    assert verdict(games, 70, None, False) == "best found"
    assert verdict(weights, 1e8 + 0.3, 1e8, False) == "best found; at most 0.3 from optimal"
    assert "optimal" not in verdict(weights, 0.3, 0.3, False)
    assert re.findall(r"(?:at most )?\d+", causes(games, 70, 51, False)) == ["51", "at most 19"]
    assert "cycles" not in causes(games, 2, 2, True) != ""
    assert causes(games, 0, 0, True) == ""
    assert re.findall(r"\d+", causes(games, 71, 51, True, of_rules=5)) == ["51", "15", "5"]
