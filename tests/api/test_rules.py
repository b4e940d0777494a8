import zipfile
from dataclasses import replace
from itertools import permutations
from json import loads

import numpy as np
import pytest

import lopviz
from lopviz.formats.saved.scenes import read_scene, scene_bytes
from lopviz.problems.arcs import Arcs
from lopviz.problems.comparisons import Weights
from lopviz.problems.ranking import RankingProblem
from lopviz.problems.rules import RankingRules
from lopviz.scene import Scene
from lopviz.solvers.ordering import SOLVERS
from tests.samples import cost_of, least_cost, problem_of, random_matrix

NAMES = tuple("abcdefg")
RULES = {"above": [("b", "c"), ("c", "d"), ("f", "c")], "first": "g", "last": "a"}
SEASON = "lopviz/resources/examples/premier-league-2015-16.csv"


def obeys(order, above=(), first=None, last=None):
    pairs_hold = all(order.index(upper) < order.index(lower) for upper, lower in above)
    return pairs_hold and first in (None, order[0]) and last in (None, order[-1])


def best_orders(matrix, rules):
    allowed = [order for order in permutations(NAMES) if obeys(order, **rules)]
    costs = np.array([cost_of(matrix, [*map(NAMES.index, order)]) for order in allowed])
    return costs.min(), [allowed[at] for at in np.flatnonzero(costs <= costs.min() + 1e-9)]


@pytest.mark.parametrize("kind", ["small", "negative", "huge", "decimal"])
@pytest.mark.parametrize("rules", [RULES, {"above": [("a", "b"), ("e", "a")]}, {"last": "d"}])
def test_cost_price_ranges_and_count_match_brute_force(kind, rules):
    matrix = random_matrix(7, 3, kind)
    least, orders = best_orders(matrix, rules)
    result = lopviz.rank(problem_of(matrix, NAMES), ranges=True, **rules)
    assert result.order in orders and result.optimal
    assert result.cost == result.lower_bound == pytest.approx(least)
    assert result.price.exact and result.price.amount == pytest.approx(least - least_cost(matrix))
    assert {result.ranges.order(index) for index in range(result.ranges.count)} == set(orders)
    for name, span in result.ranges.places.items():
        places = [order.index(name) + 1 for order in orders]
        assert (span.best, span.worst) == (min(places), max(places))


@pytest.mark.parametrize("solver", SOLVERS.entries)
def test_every_solver_obeys_at_any_budget_and_from_a_start_that_does_not(solver):
    matrix = random_matrix(7, 5)
    problem = problem_of(matrix, NAMES).with_rules(RankingRules(**RULES))
    least, _ = best_orders(matrix, RULES)
    for seed, start in enumerate((None, np.arange(7), np.array([0, 3, 2, 1, 5, 4, 6]))):
        search = SOLVERS.build(solver, problem, seed=seed, start=start)
        for steps in (0, 1, 2, 200):
            search.advance(steps)
            now = search.snapshot()
            assert obeys([NAMES[item] for item in now.best], **RULES)
            assert now.bound <= least <= now.best_cost == cost_of(matrix, now.best)
        search.close()


def test_rules_do_not_heat_the_annealing():
    free = problem_of(np.triu(np.full((7, 7), 3)), NAMES)
    ruled = free.with_rules(RankingRules(**RULES))
    assert SOLVERS.build("annealing", ruled).snapshot().details == {"temperature": 6}


@pytest.mark.parametrize("scale", [2.0**55, 1e90, 1e-30, np.pi])
def test_weights_of_any_size_leave_room_for_the_rules(scale):
    matrix = random_matrix(7, 1)
    result = lopviz.rank(problem_of(matrix * scale, NAMES), steps=600, **RULES)
    assert result.order in best_orders(matrix, RULES)[1]
    assert result.lower_bound <= result.cost


def test_a_large_sparse_graph_gains_only_an_arc_an_item():
    size = 30_000
    chain = Arcs.summed(size, np.arange(size - 1), np.arange(1, size), np.ones(size - 1))
    problem = RankingProblem.of(Weights(tuple(map(str, range(size))), chain))
    ruled = problem.with_rules(RankingRules([("200", "100")], first="20000"))
    assert len(ruled.penalised_arcs) < 2 * size
    result = lopviz.rank(ruled, steps=100)
    assert obeys(result.order, [("200", "100")], "20000")
    assert (result.cost, result.optimal, result.price.amount) == (2, True, 2)


def test_chelsea_first_costs_five_upsets():
    result = lopviz.rank(SEASON, first="Chelsea")
    assert (result.order[0], result.cost, result.price.amount) == ("Chelsea", 71, 5)
    assert sum(upset.weight for upset in result.upsets) == 71


@pytest.mark.parametrize(
    ("rules", "named"),
    [
        ({"above": ["ab", ("c", "d")]}, ["pairs"]),
        ({"above": [("a", "b"), ("b", "c"), ("c", "a")]}, ["a above b", "b above c", "c above a"]),
        ({"above": [("a", "a")]}, ["a above a"]),
        ({"above": [("a", "b")], "first": "b"}, ["b first", "a above b"]),
        ({"above": [("a", "b")], "last": "a"}, ["a last", "a above b"]),
        ({"first": "a", "last": "a"}, ["a first", "a last"]),
        ({"first": "A"}, ["'A'", "write 'a'"]),
        ({"first": "a", "exclude": "a"}, ["'a'", "leaves it out"]),
        ({"min_games": 1000}, ["every item"]),
        ({"min_games": -1}, ["min_games"]),
    ],
)
def test_rules_that_cannot_hold_are_named(rules, named):
    with pytest.raises(lopviz.SettingError) as refusal:
        lopviz.rank(problem_of(random_matrix(7, 0), NAMES), **rules)
    assert [part for part in named if part not in str(refusal.value)] == []


def test_leaving_items_out_is_ranking_the_rest_alone():
    games = [("A", "B"), ("B", "C"), ("C", "A"), ("D", "A"), ("A", "E"), ("E", "B"), ("C", "B")]
    result = lopviz.rank(games, exclude=["E"], min_games=2)
    alone = lopviz.rank([game for game in games if not {"D", "E"} & set(game)])
    assert (result.order, result.cost, result.input) == (alone.order, alone.cost, alone.input)
    assert (result.left_out, result.price) == (("D", "E"), None)


def test_a_candidate_who_is_left_out_leaves_no_gap_on_the_ballots(tmp_path):
    (tmp_path / "all.txt").write_text("A > X > B > C\nX > C > A > B\nB > X > A = C\n")
    (tmp_path / "rest.txt").write_text("A > B > C\nC > A > B\nB > A = C\n")
    result = lopviz.rank(tmp_path / "all.txt", weighting="rank-distance", exclude=["X"])
    alone = lopviz.rank(tmp_path / "rest.txt", weighting="rank-distance")
    assert (result.cost, result.agreement) == (alone.cost, alone.agreement)


def test_rules_can_be_listed_removed_and_renamed():
    rules = RankingRules([("a", "b")], first="c", exclude=["d"], min_games=2)
    assert [len([*rule.others]) for rule in rules] == [3, 3, 3, 3]
    renamed = rules.renamed({"a": "A", "b": "b", "d": "D"}.get)
    assert renamed == RankingRules([("A", "b")], exclude=["D"], min_games=2)


def test_only_a_file_with_rules_is_closed_to_readers_of_version_1(tmp_path):
    free, path = lopviz.read(SEASON), tmp_path / "season.lopviz"
    rules = RankingRules([("Everton", "Arsenal")], "Chelsea", exclude=["Watford"])
    for problem, version in ((free, 1), (free.with_rules(rules), 2)):
        path.write_bytes(scene_bytes(Scene("ranking", problem), "a test"))
        with zipfile.ZipFile(path) as archive:
            assert loads(archive.read("lopviz.json"))["version"] == version
    saved = read_scene(path).problem
    assert (saved.rules, saved.size) == (rules, 19)
    assert saved.with_rules(replace(rules, exclude=())).names == free.names
    assert obeys(lopviz.rank(path, weighting="margin", steps=0).order, rules.above, "Chelsea")
