import json
from itertools import permutations, product

import numpy as np
import pytest

from lopviz.cli.main import main
from lopviz.errors import LimitError, SettingError
from lopviz.examples import EXAMPLES
from lopviz.formats.labs.strip_packing import read_data
from lopviz.problems.generators.strip_packing import RectanglesParameters, rectangles
from lopviz.problems.labs.strip_packing import Rectangles
from lopviz.solvers.labs.strip_packing import SOLVERS, spaces
from lopviz.solvers.labs.strip_packing.steps import LocalOptimum
from lopviz.solvers.snapshot import TAKEN
from tests.solvers.labs.strip_packing.checking import (
    checked_height,
    plain_corners,
    plain_score,
    random_problem,
)

CLIMBS = [
    {"neighbourhood": moves, "improvement": take}
    for moves, take in product(("insert", "swap"), ("first", "best"))
]
SETUPS = [("auto", {}), *(("local-search", climb) for climb in CLIMBS)]


def ended(name, problem, parameters=None, steps=10**6, **more):
    solver = SOLVERS.build(name, problem, parameters, **more)
    solver.advance(steps)
    return solver.snapshot()


def neighbours(order, moves):
    for source, target in permutations(range(len(order)), 2):
        other = list(order)
        if moves == "insert":
            other.insert(target, other.pop(source))
        else:
            other[source], other[target] = other[target], other[source]
        yield tuple(other)


def state(solver):
    now = solver.snapshot()
    return now.current.tolist(), now.best.tolist(), solver.tally.tolist()


@pytest.mark.parametrize(("name", "parameters"), SETUPS)
def test_every_step_tries_a_true_bottom_left_packing(name, parameters):
    problem, seen = random_problem(1, 9, 101, 60), set()
    solver = SOLVERS.build(name, problem, parameters)
    while solver.steps < 380 and solver.advance(1):
        now = solver.snapshot()
        step = now.last
        if isinstance(step, LocalOptimum):
            break
        seen.add(step.move)
        placed = np.asarray(step.tried.order)[: step.tried.placed]
        plain = np.array(plain_corners(problem, step.tried.order))
        assert step.tried.order.corners[placed].tolist() == plain[placed].tolist()
        kept = step.tried if step.outcome in TAKEN else step.before
        assert kept.order.tolist() == now.current.tolist()
        assert (now.cost, kept.above) == plain_score(problem, now.current, step.level)
    assert plain_score(problem, now.best, 0)[0] == now.best_cost
    assert name != "auto" or seen == {"sort", "resume", "refit", "back", "insert", "swap"}


@pytest.mark.parametrize("name", SOLVERS.entries)
@pytest.mark.parametrize("seed", range(6))
def test_the_kernels_agree_with_the_answer_on_larger_inputs(name, seed):
    problem = random_problem(seed, 40 + 40 * seed, 60 + seed, (6, 25, 60)[seed % 3])
    now = ended(name, problem, steps=600)
    for order, cost in ((now.current, now.cost), (now.best, now.best_cost)):
        answer = problem.answer(order)
        assert answer.cost == cost
        assert order.corners.tolist() == [[one["x"], one["y"]] for one in answer.solution]


@pytest.mark.parametrize("parameters", CLIMBS)
@pytest.mark.parametrize("size", [6, 7])
@pytest.mark.parametrize("tie_break", [True, False])
def test_local_search_ends_having_tried_each_neighbour_once(parameters, size, tie_break):
    problem, tried = random_problem(2, size, 101, 60), []
    solver = SOLVERS.build("local-search", problem, {**parameters, "tie_break": tie_break})
    while solver.advance(1) and not solver.finished:
        step = solver.snapshot().last
        tried = [] if step.outcome in TAKEN else [*tried, tuple(step.tried.order.tolist())]
    now = solver.snapshot()
    assert isinstance(now.last, LocalOptimum) and not now.optimal
    assert sorted(tried) == sorted(
        set(neighbours(now.current.tolist(), parameters["neighbourhood"]))
    )
    own, *others = (
        plain_score(problem, o, now.bound)[: 1 + tie_break] for o in (now.current, *tried)
    )
    assert own <= min(others)


@pytest.mark.parametrize("moves", ["insert", "swap"])
def test_best_improvement_makes_the_best_move(moves):
    problem = random_problem(5, 7)
    orders = set(neighbours(problem.random_start(0).tolist(), moves))
    now = ended(
        "local-search", problem, {"neighbourhood": moves, "improvement": "best"}, len(orders) + 1
    )
    scores = [plain_score(problem, order, now.bound) for order in orders]
    assert plain_score(problem, now.current, now.bound) == min(scores)
    assert now.details["moves"] == 1


@pytest.mark.parametrize("parameters", CLIMBS)
def test_shortcuts_change_nothing_but_the_work(parameters):
    quick, slow = (
        ended("local-search", random_problem(2, 25), {**parameters, "shortcuts": on})
        for on in (True, False)
    )
    assert (quick.current.tolist(), quick.steps) == (slow.current.tolist(), slow.steps)
    assert slow.details["rectangles_placed"] == 25 * slow.evaluations
    assert quick.details["rectangles_placed"] < 0.75 * slow.details["rectangles_placed"]


@pytest.mark.parametrize(("name", "parameters"), SETUPS)
def test_a_run_is_the_same_in_any_slices_and_after_a_rewind(name, parameters):
    whole, sliced = (
        SOLVERS.build(name, random_problem(4, 20, 31, 19), parameters, 7) for _ in "ab"
    )
    whole.advance(1500)
    checkpoints = []
    while sliced.steps < 1500 and sliced.advance(min(1 + sliced.steps % 97, 1500 - sliced.steps)):
        checkpoints.append(sliced.checkpoint(10**6))
    assert state(sliced) == state(whole) and whole.steps > 200
    for checkpoint in checkpoints[::3]:
        sliced.restore(checkpoint)
        sliced.advance(1500 - sliced.steps)
        assert state(sliced) == state(whole)


@pytest.mark.parametrize("seed", range(8))
def test_auto_finds_the_best_order_and_claims_only_what_it_proves(seed):
    problem = random_problem(seed, 6, 13)
    least = min(problem.height_of(problem.corners(np.array(o))) for o in permutations(range(6)))
    now = ended("auto", problem, steps=3000)
    assert now.bound <= now.best_cost == least
    assert now.optimal == now.finished == (least == now.bound)


@pytest.mark.parametrize("shape", [(100, 100), (40, 200), (1000, 300)])
def test_auto_is_near_the_optimum_at_50_rectangles(shape):
    problem = rectangles(RectanglesParameters(50, *shape), 0)
    answer = problem.answer(ended("auto", problem, steps=30_000).best)
    assert checked_height(problem, answer.solution) <= 1.07 * shape[1]


@pytest.mark.parametrize("name", SOLVERS.entries)
def test_starts(name):
    problem = random_problem(0, 8)
    assert (
        ended(name, problem, steps=0, seed=3).current.tolist() == problem.random_start(3).tolist()
    )
    assert ended(name, problem, steps=0, start=np.arange(8)).current.tolist() == [*range(8)]
    for bad in (np.zeros(8, int), np.arange(7), np.arange(8.0)):
        with pytest.raises(SettingError, match="every rectangle exactly once"):
            SOLVERS.build(name, problem, start=bad)
    alone = ended(name, Rectangles((3,), (2,), 5))
    assert (alone.steps, alone.best_cost, alone.optimal) == (0, 2, True)


@pytest.mark.parametrize("name", SOLVERS.entries)
@pytest.mark.parametrize("scale", [1e-7, 1 / 3, 1e10])
def test_extreme_sizes_do_not_overflow(name, scale):
    small = random_problem(0, 12)
    widths, heights = (tuple(scale * one for one in side) for side in (small.widths, small.heights))
    problem = Rectangles(widths, heights, 17.5 * scale)
    now = ended(name, problem, steps=2000)
    assert now.best_cost == problem.answer(now.best).cost
    assert now.best_cost / scale == pytest.approx(plain_score(small, now.best, 0)[0], abs=1)


def test_running_out_of_room_for_spaces_is_an_error(monkeypatch):
    monkeypatch.setattr(spaces, "_ROOM_PER_RECTANGLE", 0)
    with pytest.raises(LimitError, match="too many holes"):
        ended("local-search", random_problem(0, 60))


def test_the_examples_have_the_optima_that_they_state():
    boxes, fifty, _ = (example.load() for example in EXAMPLES["strip-packing"])
    now = ended("auto", boxes)
    assert now.optimal and checked_height(boxes, boxes.answer(now.best).solution) == 12
    assert (fifty.size, fifty.area, fifty.width) == (50, 100 * 100, 100)


@pytest.mark.parametrize("name", SOLVERS.entries)
def test_the_command_packs_decimals_exactly(name, tmp_path, capsys):
    path = tmp_path / "tiles.csv"
    path.write_text("name,width,height,qty\na,0.1,0.7,3\n=b,0.2,0.1,1\n,0.1,0.1,1\n")
    command = ["lab", "strip-packing", str(path), "--solver", name, "--steps", "500"]
    assert main([*command, "--width", "0.3", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    height = checked_height(read_data(path.read_bytes(), "", 0.3), printed["solution"])
    assert (float(height), printed["cost"], printed["optimal"]) == (0.8, 0.8, True)
    assert [one.get("name") for one in printed["solution"]] == ["a", "a", "a", "=b", None]
    assert printed["details"]["strip_width"] == 0.3
    assert sorted(printed["details"]["permutation"]) == [1, 2, 3, 4, 5]
    assert main(command) == 0
    assert "about square" in capsys.readouterr().err
    assert main([*command, "--width", "0.15"]) == 2
    assert "line 3: this rectangle is 0.2 wide" in capsys.readouterr().err
