import pytest

from lopviz.solvers.ordering import SOLVERS
from lopviz.solvers.ordering.tracking import RECENT_MOVES, TrackingRegistry
from lopviz.solvers.running.playback import playback_of
from lopviz.solvers.snapshot import Until
from tests.samples import problem_of, random_matrix

TRACKING = TrackingRegistry(SOLVERS.package, SOLVERS.entries, 6)


def path_of(run):
    return [(visit.step, visit.order.tolist(), visit.cost) for visit in run.snapshot().path]


def stood_at(solver, steps):
    seen = [solver.snapshot()]
    while len(seen) <= steps and solver.advance(1):
        seen.append(solver.snapshot())
    return [(now.steps, now.current.tolist(), now.cost) for now in seen]


@pytest.mark.parametrize("name", ["hill-climbing", "annealing", "iterated-descent"])
def test_a_small_path_is_the_last_moves_of_the_plain_solver(name):
    problem = problem_of(random_matrix(6, 1))
    seen = stood_at(SOLVERS.build(name, problem), 300)
    moves = [now for index, now in enumerate(seen) if not index or now[1] != seen[index - 1][1]]
    tracked = TRACKING.build(name, problem)
    assert tracked.advance(300) == len(seen) - 1
    assert path_of(tracked) == moves[-RECENT_MOVES - 1 :]


def test_a_large_path_samples_the_whole_run():
    problem = problem_of(random_matrix(20, 1))
    seen = stood_at(SOLVERS.build("iterated-descent", problem), 1001)
    tracked = TRACKING.build("iterated-descent", problem)
    tracked.advance(1001)
    path = path_of(tracked)
    assert all(visit == seen[visit[0]] for visit in path)
    assert path[0] == seen[0] and path[-1][1] == seen[-1][1] and 100 < len(path) < 300


@pytest.mark.parametrize("size", [6, 20])
def test_the_path_is_the_same_however_its_step_was_reached(size):
    problem = problem_of(random_matrix(size, 2))
    straight = TRACKING.build("annealing", problem)
    straight.advance(777)
    run = playback_of(TRACKING.build("annealing", problem))
    for step in (2000, 301, 900, 777):
        while not run.seek(step):
            pass
    assert path_of(run) == path_of(straight)


@pytest.mark.parametrize("size", [6, 20])
def test_it_stops_at_a_new_best_as_the_plain_solver_does(size):
    problem = problem_of(random_matrix(size, 3))
    plain, tracked = (one.build("annealing", problem) for one in (SOLVERS, TRACKING))
    for _ in range(30):
        assert tracked.advance(500, Until.NEW_BEST) == plain.advance(500, Until.NEW_BEST)
