import pickle

import pytest

import lopviz
from lopviz.api import ranking
from lopviz.examples import EXAMPLES
from tests.samples import random_matrix

CYCLE = [[0, 1, 0], [0, 0, 3], [2, 0, 0]]


def test_the_season_has_3402_optimal_orders():
    result = lopviz.rank(EXAMPLES["ranking"][0].load(), steps=5000, ranges=True)
    assert (result.cost, result.lower_bound, result.optimal) == (66, 66, True)
    assert sum(upset.weight for upset in result.upsets) == 66
    assert sum(upset.unavoidable for upset in result.upsets) == result.unavoidable == 51
    assert (result.ranges.count, tuple(result.ranges.places)) == (3402, result.order)
    for place, name in enumerate(result.ranges.order(3401), 1):
        assert result.ranges.places[name].best <= place <= result.ranges.places[name].worst


def test_ranges_leave_a_poor_order_alone_and_bound_it():
    result = lopviz.rank(CYCLE, solver="rls", start="123", steps=0, ranges=True)
    assert (result.order, result.cost, result.optimal) == (("1", "2", "3"), 2, False)
    assert (result.lower_bound, result.ranges.order(0)) == (1, ("2", "3", "1"))


def test_only_the_heaviest_upsets_are_listed(monkeypatch):
    whole = lopviz.rank(random_matrix(9, 1), solver="rls", steps=0)
    monkeypatch.setattr(ranking, "MAX_UPSETS", 5)
    cut = lopviz.rank(random_matrix(9, 1), solver="rls", steps=0)
    assert (cut.upsets, cut.upset_pairs, cut.ranges) == (whole.upsets[:5], len(whole.upsets), None)


def test_a_result_can_be_sent_to_another_process():
    result = lopviz.rank(CYCLE, steps=100, ranges=True)
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result and copy.ranges.order(0) == result.order


def test_reading_warns_where_results_are_left_out(tmp_path):
    rows = "".join(f"A,B,{score},0\n" for score in [*range(40), "3 or 4"])
    (tmp_path / "games.csv").write_text("home,away,home_score,away_score\n" + rows)
    with pytest.warns(UserWarning, match="games.csv: Skipped 1 row"):
        assert lopviz.read(tmp_path / "games.csv").input.skipped == 1
