import numpy as np
import pytest

from lopviz.api.kinds import LABS
from lopviz.problems.generators.tsp import CitiesParameters, cities
from lopviz.problems.labs.tsp import Cities
from lopviz.solvers.labs.tsp import SOLVERS
from lopviz.solvers.labs.tsp.steps import Event
from tests.solvers.labs.tsp.checking import (
    METRICS,
    checked_length,
    distance,
    edges_of,
    least_length,
    random_cities,
)


def run(problem, steps, solver="auto", seed=0, start=None, **parameters):
    search = SOLVERS.build(solver, problem, parameters, seed, start)
    search.advance(steps)
    return search.snapshot()


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("size", range(1, 9))
def test_a_few_cities_end_at_the_least_length(metric, size):
    problem = random_cities(size, size, metric)
    end = run(problem, 10**6)
    assert end.finished
    assert checked_length(problem, end.best) == pytest.approx(least_length(problem))
    assert end.optimal == (metric != "REAL" or size < 4)


@pytest.mark.parametrize("metric", METRICS)
def test_every_step_is_as_described(metric):
    problem = random_cities(16, 1, metric)
    solver = SOLVERS.build("auto", problem, {"heat": 3})
    solver.advance(1500)  # Past the first round, which keeps no longer tour.
    while solver.snapshot().last.event is not Event.KEEP:
        solver.advance(1)
    now = solver.snapshot()
    kept, least, events = edges_of(now.current), now.best_cost, set()
    for _ in range(300):
        solver.advance(1)
        before, now = now, solver.snapshot()
        step, new, least = now.last, edges_of(now.current), min(least, now.cost)
        old = kept if step.event is Event.KEEP else edges_of(before.current)
        assert (old - new, new - old) == tuple(
            set(map(frozenset, edges.tolist())) for edges in (step.removed, step.added)
        )
        assert now.cost == pytest.approx(checked_length(problem, now.current), rel=1e-10)
        assert now.best_cost == least == pytest.approx(checked_length(problem, now.best))
        assert step.event is not Event.GO_BACK or (new == kept and step.delta > 0)
        kept = new if step.event is Event.KEEP else kept
        events.add(step.event)
    assert events >= {Event.MOVE, Event.KICK, Event.KEEP}


def test_with_no_heat_no_longer_tour_is_kept():
    solver, returns = SOLVERS.build("auto", random_cities(60, 2), {"heat": 0}), 0
    solver.advance(10_000)
    for _ in range(500):
        solver.advance(1)
        now = solver.snapshot()
        if now.last.event in (Event.KEEP, Event.GO_BACK):
            assert now.cost == now.best_cost
            returns += now.last.event is Event.GO_BACK
    assert returns


@pytest.mark.parametrize(
    ("name", "size", "parameters"),
    [
        ("auto", 20, {}),
        ("auto", 2100, {}),
        ("local-search", 200, {"neighbourhood": "3-opt"}),
        ("local-search", 300, {"improvement": "best", "neighbour_lists": False}),
    ],
)
def test_a_run_is_the_same_in_any_slices_and_after_a_rewind(name, size, parameters):
    problem, steps = random_cities(size, 3, span=900), 3000 if name == "auto" else 32

    def state(now):
        arrays = now.current, now.best, now.asleep, now.last.added, now.last.passed
        return now.cost, now.evaluations, now.details, [array.tolist() for array in arrays]

    expected = state(run(problem, steps, name, 5, **parameters))
    solver = SOLVERS.build(name, problem, parameters, 5)
    saved = [solver.checkpoint(10**9)]
    for step in range(steps):
        solver.advance(1)
        if step % (steps // 4) == 7:
            saved.append(solver.checkpoint(10**9))
    assert state(solver.snapshot()) == expected
    for checkpoint in saved:
        solver.restore(checkpoint)
        solver.advance(steps - checkpoint.step)
        assert state(solver.snapshot()) == expected


@pytest.mark.parametrize("metric", ["REAL", "GEO"])
def test_the_lists_hold_the_nearest_cities(metric):
    problem = random_cities(150, 4, metric)
    points, lists = problem.points.tolist(), run(problem, 1, "local-search", neighbours=7).lists
    for city, point in enumerate(points):
        lengths = [distance(metric, point, other) for other in points]
        nearest = sorted(lengths[:city] + lengths[city + 1 :])[:7]
        assert [lengths[other] for other in lists[city]] == nearest


@pytest.mark.parametrize(
    "problem",
    [
        Cities(np.zeros((2500, 2)), "EUC_2D"),
        Cities(np.zeros((20, 2)), "GEO"),
        Cities([[at % 5, 0] for at in range(2500)]),
        Cities(random_cities(30, 0).points * 1e98),
        Cities(random_cities(30, 0).points * 1e-200),
        Cities(random_cities(30, 0).points * 1e10, "CEIL_2D"),
    ],
)
def test_coincident_cities_and_extreme_coordinates(problem):
    for solver in SOLVERS.entries:
        end = run(problem, 2000, solver)
        assert end.best_cost == pytest.approx(checked_length(problem, end.best), rel=1e-9, abs=0)


def test_a_large_map_begins_with_a_greedy_tour_unless_its_start_is_shorter():
    problem = cities(CitiesParameters(2500, "clustered"), 0)
    built, polished = run(problem, 1), run(problem, 3000)
    assert built.last.event is Event.BUILD
    assert polished.best_cost < built.cost == checked_length(problem, built.current)
    assert built.cost < 1.3 * polished.best_cost
    assert run(problem, 1, start=polished.best).current.tolist() == polished.best.tolist()


@pytest.mark.parametrize(
    ("name", "optimum"), [("berlin52", 7542), ("att48", 10628), ("ulysses22", 7013)]
)
def test_published_optima_are_reached(shared, name, optimum):
    problem = LABS["tsp"].read(str(shared / "labs" / f"{name}.tsp"))
    end = run(problem, 50_000)
    assert problem.answer(end.best).cost == checked_length(problem, end.best) == optimum
