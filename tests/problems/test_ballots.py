"""The weightings of ballots against the paper's c(1) and c(2), written as plain loops."""

from itertools import permutations

import numpy as np
import pytest

from lopviz.problems.ballots import Ballots

SIZE = 5


def random_positions(chance):
    marks = chance.integers(0, SIZE, SIZE)
    return [mark and 1 + sum(0 < other < mark for other in marks) for mark in marks]


@pytest.mark.parametrize("last", [False, True])
@pytest.mark.parametrize("alpha", [0, 0.25, 1])
def test_weightings_and_counts_follow_their_definitions(alpha, last):
    chance = np.random.default_rng(1)
    positions = np.array([random_positions(chance) for _ in range(20)], np.int16)
    voters = chance.integers(1, 9, 20).astype(float)
    ballots = Ballots(tuple("ABCDE"), positions, voters, last, alpha)
    counted, summed = np.zeros((2, SIZE, SIZE))
    decided = ties = 0
    for row, count in zip(positions.tolist(), voters, strict=True):
        place = [at or (SIZE - row.count(0) + 1 if last else None) for at in row]
        for i, j in permutations(range(SIZE), 2):
            if place[i] and place[j]:
                gap = place[j] - place[i]
                counted[i, j] += count * (alpha * (gap > 0) - (1 - alpha) * (gap < 0))
                summed[i, j] += count * (alpha * max(gap, 0) - (1 - alpha) * max(-gap, 0))
                decided += count * (gap > 0)
                ties += count * (gap == 0) / 2
    np.testing.assert_array_equal(ballots.arcs("voters").matrix(), counted)
    np.testing.assert_array_equal(ballots.arcs("rank-distance").matrix(), summed)
    assert (ballots.counts().decided, ballots.counts().draws) == (decided, ties)
    assert [each.sum() for each in ballots.records()] == [decided, 2 * ties, decided]


def test_a_pair_is_told_in_voters():
    ballots = Ballots(("A", "B"), np.array([[1, 2], [2, 1]]), np.array([3.0, 1.0]))
    assert ballots.between(1, 0, 5) == ["B over A: 1 voter", "A over B: 3 voters"]
    assert ballots.summary() == "2 candidates, 4 voters"
