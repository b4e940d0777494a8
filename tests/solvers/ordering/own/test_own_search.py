"""A user's own search, given as a function. The command line's tests give it as a file."""

import random
import sys
import threading
from contextlib import closing

import numpy as np
import pytest

import lopviz
from lopviz.api.trials import Entrant, Limit, run_trial
from lopviz.own_search import OwnSearch
from lopviz.problems.rules import RankingRules
from lopviz.solvers.ordering import SOLVERS
from lopviz.solvers.ordering.own import costing
from lopviz.solvers.ordering.own import solver as own_solver
from lopviz.solvers.running.playback import playback_of
from lopviz.solvers.running.run import Run
from lopviz.solvers.stopping import Budget
from tests.samples import cost_of, neighbour, problem_of, random_matrix

MATRIX = random_matrix(9, 1)


def climb(state, rng):
    while True:
        i, j = rng.integers(state.size, size=2)
        if state.delta(i, j) < 0:
            state.move(i, j)
        yield


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("kind", ["negative", "huge", "decimal", "real"])
def test_state_agrees_with_costs_worked_out_in_full(kind, sparse, monkeypatch):
    if sparse:
        monkeypatch.setattr(costing, "_ALWAYS_DENSE", 0)
        monkeypatch.setattr(costing, "_CELLS_PER_ARC", 0)
    matrix = random_matrix(9, 2, kind) * (random_matrix(9, 3) < 3)
    costs = []

    def search(state, rng):
        costs.append(cost_of(matrix, state.order))
        for i, j, swap in rng.integers([9, 9, 2], size=(60, 3)):
            before = state.order
            after = neighbour(before, i, j, "swap" if swap else "insert")
            costs.append(cost_of(matrix, after))
            delta = (state.swap_delta if swap else state.delta)(i, j)
            (state.swap if swap else state.move)(i, j)
            assert delta == pytest.approx(costs[-1] - cost_of(matrix, before))
            assert list(state.order) == after
            assert (state.cost, state.best_cost) == pytest.approx((costs[-1], min(costs)))
        yield

    result = lopviz.rank(problem_of(matrix), solver=search)
    assert (result.steps, len(costs), result.cost) == (1, 61, pytest.approx(min(costs)))
    assert not result.optimal and result.lower_bound is None


def test_state_has_the_promised_names_and_cannot_be_written():
    def search(state, rng):
        names = {name for name in dir(state) if not name.startswith("_")}
        assert names == {
            "size",
            "order",
            "cost",
            "best_cost",
            "delta",
            "move",
            "swap_delta",
            "swap",
        }
        with pytest.raises(ValueError):
            state.order.setflags(write=True)
        with pytest.raises(AttributeError):
            state.best_cost = 0
        yield

    assert lopviz.rank(MATRIX, solver=search).steps == 1


def test_a_move_is_an_evaluation_unless_it_was_weighed_in_this_order():
    def search(state, rng):
        state.delta(0, 3), state.delta(1, 4), state.move(0, 3)
        yield
        state.move(1, 4)
        yield
        state.swap_delta(2, 5), state.swap(5, 2), state.move(6, 6)
        yield
        state.delta(2, 5), state.swap(2, 5)

    results = [lopviz.rank(MATRIX, solver=search, steps=steps) for steps in (1, 2, 3, 99)]
    assert [result.details["evaluations"] for result in results] == [2, 3, 4, 6]
    assert results[-1].steps == 4


def test_a_limit_on_evaluations_holds_within_a_step_and_ends_a_search_that_makes_none():
    def greedy(state, rng):
        for _ in climb(state, rng):
            pass
        yield

    def idle(state, rng):
        yield from iter(int, 1)

    hidden, honest, none = (
        run_trial(problem_of(MATRIX), Entrant(OwnSearch.of_function(one)), 0, Limit(evaluations=20))
        for one in (greedy, climb, idle)
    )
    assert (hidden.evaluations, hidden.cost, none.evaluations) == (20, honest.cost, 0)


def test_a_seed_repeats_the_run_from_the_start_of_the_built_in_solvers():
    first, again, other = (lopviz.rank(MATRIX, solver=climb, steps=9, seed=n) for n in (3, 3, 4))
    assert first.order == again.order != other.order
    starts = {lopviz.rank(MATRIX, solver=one, steps=0, seed=3).order for one in (climb, "rls")}
    assert len(starts) == 1


@pytest.mark.parametrize("size", [0, 1])
def test_with_nothing_to_move_the_search_is_over(size):
    assert lopviz.rank(problem_of(np.zeros((size, size))), solver=climb).steps == 0


def test_the_result_obeys_the_rules_though_the_search_does_not():
    def shuffle(state, rng):
        while True:
            yield state.swap(*rng.integers(state.size, size=2))

    for seed in range(3):
        problem = problem_of(MATRIX).with_rules(RankingRules(first="item 4"))
        solver = SOLVERS.build(OwnSearch.of_function(shuffle), problem, seed=seed)
        with closing(solver):
            Run(solver).complete(Budget(200))
        assert solver.snapshot().best[0] == 4
        assert solver.best_cost == cost_of(MATRIX, solver.snapshot().best)


def test_rewinding_shows_the_same_steps_even_of_a_search_that_never_repeats():
    def search(state, rng):
        while True:
            for _ in range(random.randrange(3)):
                random.choice([state.move, state.delta, state.swap])(*random.sample(range(9), 2))
            yield

    def at(step):
        while not run.seek(step):
            pass
        now = run.snapshot()
        assert now.cost == cost_of(MATRIX, now.current)
        return list(now.current), list(now.best), now.evaluations, now.last and now.last.line

    with closing(SOLVERS.build(OwnSearch.of_function(search), problem_of(MATRIX))) as solver:
        run = playback_of(solver)
        steps = [*range(20), 700, 701, 1500]
        forwards = [at(step) for step in steps]
        assert [at(step) for step in reversed(steps)] == forwards[::-1]


def _recurse():
    _recurse()


@pytest.mark.parametrize(
    ("fault", "word"),
    [
        (lambda state: state.move(-1, 0), "-1"),
        (lambda state: state.swap_delta(0, 9), "0 to 8"),
        (lambda state: state.delta(np.float64(1), 0), "1.0"),
        (lambda state: state.order.sort(), "state.move"),
        (lambda state: state.costs, "best_cost"),
        (lambda state: len(state), "state.size"),
        (lambda state: state.cost(), "()"),
        (lambda state: state.order.index(0), "list("),
        (lambda state: np.random.default_rng(0).randint(3), "rng.integers"),
        (lambda state: sys.exit(0), "return"),
        (lambda state: next(iter(())), "StopIteration"),
    ],
)
def test_a_mistake_is_told_with_its_line(fault, word):
    def search(state, rng):
        yield
        fault(state)

    with pytest.raises(lopviz.InputError) as caught:
        lopviz.rank(MATRIX, solver=search)
    assert f"{__file__}, line {fault.__code__.co_firstlineno}: " in str(caught.value)
    assert word in str(caught.value)


def test_what_is_no_search_is_refused_without_a_call():
    def no_yield(state, rng):
        while True:
            pass

    def no_rng(state):
        yield

    def reversed_arguments(rng, state):
        yield

    def no_generator(state, rng):
        return state.order

    for search in (no_yield, no_rng, reversed_arguments, no_generator):
        with pytest.raises(lopviz.InputError, match=f"line {search.__code__.co_firstlineno}: "):
            lopviz.rank(MATRIX, solver=search)
    with pytest.raises(lopviz.InputError, match="RecursionError"):
        lopviz.rank(MATRIX, solver=lambda state, rng: _recurse())
    with pytest.raises(lopviz.SettingError):
        lopviz.rank(MATRIX, solver=climb(None, None))
    assert lopviz.rank(MATRIX, solver=lambda state, rng: climb(state, rng), steps=3).steps == 3


def test_a_function_that_never_yields_is_ended_by_the_time_limit_or_else_as_a_mistake(monkeypatch):
    def search(state, rng):
        threads.append(threading.current_thread())
        while True:
            pass
        yield

    threads = []
    monkeypatch.setattr(own_solver, "_OVERDUE_SECONDS", 0)
    with pytest.warns(UserWarning, match="yield"):
        assert lopviz.rank(MATRIX, solver=search, time_limit=0.05).steps == 0
    monkeypatch.setattr(own_solver, "DEFAULT_SECONDS", 0.1)
    with pytest.raises(lopviz.InputError, match="yield"):
        lopviz.rank(MATRIX, solver=search, steps=1)
    for thread in threads:
        thread.join()
