import threading
import tracemalloc
from collections import Counter
from contextlib import closing
from importlib.resources import files
from itertools import count

import numpy as np
import pytest

import lopviz
from lopviz.problems.arcs import Arcs
from lopviz.problems.comparisons import Weights
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering import SOLVERS, auto
from lopviz.solvers.ordering.memetic.solver import Memetic
from lopviz.solvers.ordering.steps import MoveStep
from lopviz.solvers.stopping import Budget
from tests.samples import cost_of, problem_of
from tests.solvers.ordering.proof_cases import last_snapshot, snapshots, sparse_matrix, tournament


def test_the_season_sorts_itself_move_by_move_and_is_proven_within_a_minute_of_play():
    problem = lopviz.read(files("lopviz") / "resources/examples/premier-league-2015-16.csv")
    for seed in range(5):
        shown = snapshots("auto", problem, seed=seed)
        assert all(isinstance(snapshot.last, MoveStep) for snapshot in shown[1:11])
        assert (shown[-1].best_cost, shown[-1].optimal) == (66, True)
        assert shown[-1].steps <= 4 * 60
        assert len({snapshot.bound for snapshot in shown}) > 2
        assert shown[-1].last.relaxed.pegged().sum() > 0


def test_it_starts_from_the_order_given():
    for matrix in (tournament(12, 0), sparse_matrix(300, 0)):
        start = np.arange(len(matrix))[::-1]
        assert np.array_equal(snapshots("auto", matrix, start=start, steps=0)[0].current, start)


def test_slices_do_not_change_the_run():
    matrix = tournament(45, 1, 9)
    single, whole = (
        snapshots("auto", matrix, steps=300)[-1],
        last_snapshot("auto", matrix, steps=300),
    )
    assert (single.steps, single.bound, single.details) == (300, whole.bound, whole.details)
    assert np.array_equal(single.best, whole.best)


def test_it_mostly_searches_where_a_proof_is_out_of_reach():
    shown = snapshots("auto", tournament(90, 0, 99), steps=400)
    phases = Counter(snapshot.last.phase for snapshot in shown[-100:])
    assert phases["search"] > 60 and 0 < shown[-1].bound < shown[-1].best_cost


def run_on_a_clock(monkeypatch, size, budget, tick):
    """Run `auto` with no opening for 30 steps, which seem to take about `tick` seconds each."""
    monkeypatch.setattr(auto, "_MAX_OPENING_STEPS", 0)
    monkeypatch.setattr(auto, "_FAR_OFF_PROOF", 0.05)
    monkeypatch.setattr(auto.Auto, "proof_shares", (0.05, 0.1, 0.15))
    with closing(SOLVERS.build("auto", problem_of(tournament(size, 0, 99)))) as solver:
        monkeypatch.setattr(auto, "perf_counter", count(0, tick / 3).__next__)
        solver.plan(budget, 1)
        solver.prepare()
        while solver.steps < 30:
            solver.advance(int(solver.ready()))
        return solver.snapshot()


@pytest.mark.parametrize("size", [90, 160], ids=["as a whole", "by components"])
def test_the_search_ends_with_the_time_limit_where_a_proof_is_out_of_reach(monkeypatch, size):
    progress, end_in = [], Memetic.end_in

    def watched(search, seconds):
        end_in(search, seconds)
        search.advance(1)
        progress.append((seconds, float(search.tally["progress"])))

    monkeypatch.setattr(Memetic, "end_in", watched)
    now = run_on_a_clock(monkeypatch, size, Budget(seconds=3), 0.1)
    left, done = np.transpose(progress)
    assert now.details["paced_by_clock"] and left[-1] < left[0] / 2
    assert done == pytest.approx(1 - left / left[0], abs=0.1)
    assert now.bound < now.best_cost == cost_of(tournament(size, 0, 99), now.best)


@pytest.mark.parametrize("limit", [{"steps": 30}, {"evaluations": 10**12}])
def test_the_clock_has_no_say_under_a_counted_budget(monkeypatch, limit):
    slow, fast = (
        run_on_a_clock(monkeypatch, 90, Budget(seconds=3, **limit), tick) for tick in (0.1, 0)
    )
    assert (slow.evaluations, slow.bound) == (fast.evaluations, fast.bound)
    assert np.array_equal(slow.best, fast.best) and not slow.details["paced_by_clock"]


def test_a_graph_past_the_dense_limit_takes_memory_linear_in_its_arcs():
    """Rings of 30 items, each joined one way to the next: one upset a ring."""
    size = 12_000
    items = np.arange(size)
    heads = np.concatenate([items - items % 30 + (items + 1) % 30, items[30:]])
    arcs = Arcs.summed(size, np.concatenate([items, items[:-30]]), heads, np.ones(len(heads)))
    problem = RankingProblem.of(Weights(tuple(map(str, items)), arcs))
    lopviz.rank(problem, steps=2)
    tracemalloc.start()
    result = lopviz.rank(problem, steps=1_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (result.cost, result.optimal) == (size // 30, True)
    assert peak < 2_000 * len(arcs)


def test_the_opening_goes_on_while_later_kernels_compile():
    compiled = threading.Event()

    def slow_warm_up():
        yield compiled.wait(60)

    with closing(SOLVERS.build("auto", problem_of(tournament(12, 0)))) as solver:
        solver._precompiler.start([slow_warm_up])
        while solver.advance(1):
            pass
        assert solver.steps > 5 and not solver.ready() and not solver.finished
        compiled.set()
        while not solver.finished:
            solver.advance(1)
    assert "compiling" not in {thread.name for thread in threading.enumerate()}
