from itertools import product

import numpy as np
import pytest

from lopviz.errors import LimitError, SettingError
from lopviz.problems.labs.tsp import Cities
from lopviz.solvers.labs.tsp import SOLVERS
from lopviz.solvers.labs.tsp.steps import Event
from tests.solvers.labs.tsp.checking import (
    METRICS,
    checked_length,
    distance,
    edges_of,
    neighbours_of,
    random_cities,
)

NEIGHBOURHOODS = ("2-opt", "3-opt", "insert", "swap")
BOTH = (False, True)


def descent(cities, seed=0, start=None, **parameters):
    return SOLVERS.build("local-search", cities, parameters, seed, start)


def finished(solver):
    solver.advance(10**9)
    return solver.snapshot()


@pytest.mark.parametrize("neighbourhood", NEIGHBOURHOODS)
def test_every_move_is_as_described_and_the_end_is_a_local_optimum(neighbourhood):
    setups = product((4, 5, 6, 9), ("first", "best"), BOTH, BOTH)
    for seed, (size, improvement, lists, bits) in enumerate(setups):
        cities = random_cities(size, seed, METRICS[seed % 5])
        solver = descent(
            cities,
            seed,
            neighbourhood=neighbourhood,
            improvement=improvement,
            neighbour_lists=lists,
            dont_look=bits,
        )
        now = solver.snapshot()
        while solver.advance(1):
            before, now = now, solver.snapshot()
            near = list(neighbours_of(before.current, neighbourhood))
            old, new, step = edges_of(before.current), edges_of(now.current), now.last
            assert new == old or new in map(edges_of, near)
            assert (old - new, new - old) == tuple(
                set(map(frozenset, edges.tolist())) for edges in (step.removed, step.added)
            )
            assert now.cost == pytest.approx(checked_length(cities, now.current), rel=1e-10)
            assert step.delta == pytest.approx(now.cost - before.cost)
            assert (step.delta < 0) == (new != old)
            if now.finished or (step.event is Event.BEST_MOVE and not bits):
                least = min(checked_length(cities, tour) for tour in near)
                assert now.cost <= least + 1e-7
        assert now.last.event is Event.LOCAL_OPTIMUM
        assert now.details["local_optimum"] == neighbourhood
        assert not now.optimal


@pytest.mark.parametrize("neighbourhood", ["2-opt", "3-opt"])
def test_complete_lists_miss_no_move_although_they_are_cut_short(neighbourhood):
    for seed in range(6):
        cities = random_cities(14, seed)
        end = finished(descent(cities, seed, neighbourhood=neighbourhood, neighbours=13))
        near = neighbours_of(end.current, neighbourhood)
        assert end.cost == min(checked_length(cities, tour) for tour in near)


def test_short_lists_claim_only_what_they_checked():
    cities = random_cities(60, 1)
    end = finished(descent(cities, neighbours=3))
    assert end.details["local_optimum"] == "2-opt with neighbour lists of 3"
    tour, points = end.current.tolist(), cities.points.tolist()

    def length(a, b):
        return distance("EUC_2D", points[a], points[b])

    for at, way in product(range(60), (1, -1)):
        city, left = tour[at], tour[(at + way) % 60]
        for near in end.lists[city]:
            other = tour[(tour.index(near) + way) % 60]
            if length(city, near) < length(city, left) and other != city:
                added = length(city, near) + length(left, other)
                assert added >= length(city, left) + length(near, other)
    assert finished(descent(cities, start=end.current, neighbour_lists=False)).cost < end.cost


@pytest.mark.parametrize("neighbourhood", NEIGHBOURHOODS)
def test_full_evaluation_makes_the_same_run_and_measures_every_edge(neighbourhood):
    cities = random_cities(30, 2)
    quick, full = (
        finished(descent(cities, neighbourhood=neighbourhood, evaluation=evaluation))
        for evaluation in ("incremental", "full")
    )
    assert (full.current.tolist(), full.evaluations) == (quick.current.tolist(), quick.evaluations)
    extra = full.details["edges_measured"] - quick.details["edges_measured"]
    assert extra == 30 * full.evaluations


@pytest.mark.parametrize(
    ("neighbourhood", "moves"), [("2-opt", 20 * 17), ("insert", 20 * 18), ("swap", 20 * 19)]
)
def test_a_check_with_no_speed_up_evaluates_every_move_of_every_city(neighbourhood, moves):
    cities, plain = random_cities(20, 3), {"neighbourhood": neighbourhood, "neighbour_lists": False}
    check = finished(descent(cities, start=finished(descent(cities, **plain)).current, **plain))
    assert (check.steps, check.evaluations) == (1, moves)


def test_a_city_sleeps_from_a_look_in_vain_until_one_of_its_edges_goes():
    solver, asleep, woken = descent(random_cities(40, 4)), set(), 0
    while solver.advance(1):
        now = solver.snapshot()
        assert not asleep & {now.last.city, *now.last.passed}
        asleep = (asleep | {*now.last.passed}) - {*now.last.removed.ravel()}
        if now.last.event is Event.WAKE:
            assert len(asleep) == 40
            asleep, woken = {*np.flatnonzero(now.asleep)}, woken + 1
        assert asleep == {*np.flatnonzero(now.asleep)}
    assert woken


def test_a_scan_from_the_top_begins_at_the_first_city_after_each_move():
    solver = descent(random_cities(15, 5), scan="from-top", dont_look=False)
    while solver.advance(1) and not solver.finished:
        step = solver.snapshot().last
        assert step.passed.tolist() == list(range(step.city))


def test_the_speed_ups_save_twenty_times_the_evaluations():
    cities = random_cities(500, 6, span=5000)
    plain = finished(descent(cities, neighbour_lists=False, dont_look=False))
    assert plain.evaluations > 20 * finished(descent(cities)).evaluations


def test_rounding_is_no_gain_among_real_lengths():
    line = Cities([[0.1 * at, 0.3 * at] for at in range(30)])
    end = finished(descent(line, start=np.arange(30), neighbourhood="3-opt", neighbour_lists=False))
    assert end.details["moves"] == 0


def test_a_bad_start_and_an_endless_look_are_refused():
    with pytest.raises(SettingError, match="every city exactly once"):
        descent(random_cities(4, 0), start=np.array([0, 1, 2, 2]))
    with pytest.raises(LimitError, match="use short neighbour lists"):
        descent(random_cities(3000, 0), neighbourhood="3-opt", neighbour_lists=False)
