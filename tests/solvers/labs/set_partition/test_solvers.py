import json
import math
import random

import numpy as np
import pytest

from lopviz.api.kinds import LABS
from lopviz.errors import SettingError
from lopviz.examples import EXAMPLES
from lopviz.problems.generators.set_partition import SubsetsParameters, subsets
from lopviz.problems.labs.set_partition import Subsets
from lopviz.solvers.labs.set_partition import SOLVERS
from lopviz.solvers.labs.set_partition.steps import Action
from lopviz.solvers.snapshot import Until
from tests.solvers.labs.set_partition.checking import brute_force, checked_cost, highs, penalised

CREWS, MEDIUM = (example.load() for example in EXAMPLES["set-partition"])
HARD = subsets(SubsetsParameters(rows=50, columns=2000, size=7), 3)
SETUPS = [
    ("auto", {}),
    ("local-search", {}),
    ("local-search", {"improvement": "best", "memory": False}),
]


def run(problem, name="auto", steps=10**6, seed=0, start=None, **parameters):
    solver = SOLVERS.build(name, problem, parameters, seed, start)
    solver.advance(steps)
    return solver.snapshot()


def small_problem(seed):
    """Any small matrix: perhaps without a solution, with twins, empty columns or odd costs."""
    rng = random.Random(seed)
    rows, count = rng.randint(1, 10), rng.randint(1, 40)
    columns = [rng.sample(range(rows), rng.randint(0, min(rows, 5))) for _ in range(count)]
    top, unit = rng.choice([(1, 1), (3, 1), (1000, 1), (999, 0.25), (10**12, 1)])
    return Subsets.of(rows, columns, [rng.randint(0, top) * unit for _ in columns])


def state(shot):
    return shot.steps, shot.current.tolist(), shot.cost, shot.best.tolist(), shot.best_cost


def whole_state(shot):
    return *state(shot), shot.evaluations, shot.bound, shot.details, shot.last.looked.tolist()


def test_auto_proves_the_optimum_or_that_there_is_none():
    endings = set()
    for seed in range(120):
        problem = small_problem(seed)
        end, optimum = run(problem, seed=seed), brute_force(problem)
        assert end.finished
        assert end.details["infeasible"] == (optimum is None) == (not end.optimal)
        if optimum is None:
            assert math.isinf(end.best_cost) and not problem.answer(end.best).feasible
        else:
            assert checked_cost(problem, end.best) == end.best_cost == optimum
        endings.add((optimum is None, len(problem.bare_rows) > 0))
    assert len(endings) == 3


@pytest.mark.parametrize("seed", range(3))
def test_auto_agrees_with_highs_and_its_bound_never_passes_the_optimum(seed):
    problem = subsets(SubsetsParameters(rows=24, columns=250), seed)
    optimum = highs(problem)
    solver = SOLVERS.build("auto", problem, seed=seed)
    while not solver.finished:
        solver.advance(20)
        assert (solver.snapshot().bound or 0) <= optimum
    assert checked_cost(problem, solver.snapshot().best) == optimum


@pytest.mark.parametrize(("file", "optimum"), [("sppnw41.txt", 11307), ("sppnw42.txt", 7656)])
def test_auto_proves_the_published_optima(shared, file, optimum):
    problem = LABS["set-partition"].read(str(shared / "labs" / file))
    for seed in range(3):
        end = run(problem, seed=seed)
        assert end.optimal and checked_cost(problem, end.best) == optimum


def test_every_step_of_auto_keeps_true_accounts():
    solver, acts = SOLVERS.build("auto", HARD), set()
    for _ in range(1500):
        solver.advance(1)
        shot = solver.snapshot()
        acts.add(shot.last.act)
        total, _ = penalised(HARD, shot.current, shot.details["weights"])
        assert shot.cost == pytest.approx(total, abs=HARD.rows)  # The weights are shown rounded.
        if shot.best_step == shot.steps:
            assert checked_cost(HARD, shot.best) == shot.best_cost
    assert acts >= {Action.PRICE, Action.CLEAR, Action.EXCHANGE, Action.TREE, Action.REBUILD}


def flipped(chosen, column):
    return chosen ^ (np.arange(len(chosen)) == column)


@pytest.mark.parametrize("improvement", ["first", "best"])
@pytest.mark.parametrize("problem", [CREWS, small_problem(5), small_problem(11)])
def test_one_flip_does_what_the_primer_says(problem, improvement):
    solver = SOLVERS.build("local-search", problem, {"improvement": improvement})
    before = solver.snapshot()
    best, seen_feasible = before.best_cost, math.isfinite(before.best_cost)
    for _ in range(150):
        solver.advance(1)
        after, weights = solver.snapshot(), before.details["weights"]
        step = after.last
        judged = [penalised(problem, flipped(before.current, j), weights) for j in step.looked]
        totals = [total for total, _ in judged]
        best = min([best, *(total for total, feasible in judged if feasible)])
        seen_feasible |= any(feasible for _, feasible in judged)
        assert after.best_cost == best
        assert after.evaluations - before.evaluations == len(judged)
        assert after.cost == penalised(problem, after.current, after.details["weights"])[0]
        assert step.delta == after.cost - before.cost or step.act is Action.STUCK
        if step.act is Action.FLIP:
            assert after.cost == min(totals) < before.cost
            assert (after.current == flipped(before.current, step.column)).all()
            if improvement == "first":
                assert min(totals[:-1], default=math.inf) >= before.cost
            else:
                assert len(set(step.looked)) == problem.columns
        elif step.act is Action.STUCK:
            assert len(set(step.looked)) == problem.columns and min(totals) >= before.cost
        else:
            assert (step.act is Action.LOWER) == seen_feasible
            rose = np.array(after.details["weights"]) > weights
            assert (rose == (problem.covers(after.current) != 1) * (step.act is Action.RAISE)).all()
            seen_feasible = penalised(problem, after.current, weights)[1]
        before = after


@pytest.mark.parametrize("improvement", ["first", "best"])
def test_the_memory_changes_the_work_and_nothing_else(improvement):
    on, off = (
        run(MEDIUM, "local-search", 400, memory=memory, improvement=improvement)
        for memory in (True, False)
    )
    assert state(on) == state(off) and on.details["weights"] == off.details["weights"]
    assert on.evaluations == off.evaluations
    assert off.details["entries_read"] >= off.evaluations * len(MEDIUM.members)
    assert on.details["entries_read"] <= 5 * (on.evaluations + on.steps)


def test_a_scan_too_long_for_one_step_goes_on_in_the_next():
    wide = subsets(SubsetsParameters(rows=30, columns=4000), 0)
    solver = SOLVERS.build("local-search", wide, {"improvement": "best"})
    start = solver.snapshot()
    while solver.advance(1) and solver.snapshot().last.act is Action.LOOK:
        assert (solver.snapshot().current == start.current).all()
    weights = start.details["weights"]
    least = min(penalised(wide, flipped(start.current, j), weights)[0] for j in range(4000))
    end = solver.snapshot()
    assert end.steps > 1 and (end.cost, end.evaluations) == (least, 4000)


@pytest.mark.parametrize(("name", "parameters"), SETUPS)
def test_a_run_is_the_same_in_slices_and_after_a_rewind(name, parameters):
    problem = HARD if name == "auto" else MEDIUM
    whole = run(problem, name, 600, seed=4, **parameters)
    solver, rng, marks = SOLVERS.build(name, problem, parameters, 4), random.Random(0), []
    solver.prepare()
    while solver.steps < 600:
        marks.append(solver.checkpoint(10**8))
        solver.advance(min(rng.choice([1, 2, 31]), 600 - solver.steps), rng.choice(list(Until)))
    assert whole_state(solver.snapshot()) == whole_state(whole)
    for mark in (marks[1], marks[-10]):
        solver.restore(mark)
        solver.advance(600 - mark.step)
        assert whole_state(solver.snapshot()) == whole_state(whole)
    assert json.loads(json.dumps(whole.details, allow_nan=False)) == whole.details


def test_the_crews_need_weights_that_adapt_or_are_heavy():
    stuck = run(CREWS, "local-search", adapt=False)
    assert stuck.finished and math.isinf(stuck.best_cost) and not stuck.details["infeasible"]
    assert run(CREWS, "local-search", 30).best_cost == brute_force(CREWS) == 68
    assert 68 <= run(CREWS, "local-search", adapt=False, weight=100).best_cost < math.inf


@pytest.mark.parametrize("name", SOLVERS.entries)
def test_a_row_that_no_column_covers_ends_the_run_at_once(name):
    end = run(Subsets.of(3, [[0], [0, 2]], [1, 1]), name)
    assert end.finished and end.steps == 0 and end.details["infeasible"] and not end.optimal


@pytest.mark.parametrize("name", SOLVERS.entries)
def test_starts(name):
    assert (run(CREWS, name, 0, seed=9).current == CREWS.random_start(9)).all()
    optimal = run(CREWS).best
    assert run(CREWS, name, 0, start=optimal).best_cost == 68
    for start in (np.zeros(20, bool), np.ones(20, int)):
        assert run(CREWS, name, 2000, start=start).best_cost == 68
    with pytest.raises(SettingError, match="each of 20 columns"):
        run(CREWS, name, start=optimal[1:])


def test_the_heaviest_weights_and_costs_do_not_overflow():
    problem = Subsets.of(3, [[0, 1], [1, 2], [0, 2]] * 50, [10**12, 1 / 3, 7] * 50)
    end = run(problem, "local-search", 3000, start=np.ones(150, bool), weight=10**12)
    assert end.cost == pytest.approx(penalised(problem, end.current, end.details["weights"])[0])
    assert run(problem).details["infeasible"]
