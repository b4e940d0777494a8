"""What every partition solver promises."""

import json

import numpy as np
import pytest

from lopviz.errors import SettingError
from lopviz.problems.partition import Partition
from lopviz.solvers.partition import SOLVERS
from lopviz.solvers.running.playback import RewindableRun
from tests.solvers.partition.checking import checked_cut, digraph, problem_of, random_graph

pytestmark = pytest.mark.parametrize("name", SOLVERS.entries)

GRAPH = random_graph(1, 26)
ODD_GRAPHS = {
    "empty": (digraph([], []), 1, 0),
    "one vertex": (digraph([3], []), 3, 0),
    "edgeless": (digraph([2] * 40, []), 5, 0),
    "disconnected": (digraph([1] * 5, [(0, 3, 4), (1, 4, 2)]), 2, 0),
    "parallel edges": (digraph([1] * 3, [(0, 1, 2), (0, 1, 2), (1, 2, 3)]), 2, 3),
    "decimals": (digraph([0.3, 0.1, 0.2], [(0, 1, 0.25), (1, 2, 0.5)]), 0.3, 0.25),
    "no room to share": (digraph([2] * 3, [(0, 1, 1), (0, 2, 10**15)]), 3, 10**15 + 1),
}


def view(solver):
    shot = solver.snapshot()
    arrays = [
        array.tolist() for one in (shot.current, shot.best) for array in (one.order, one.breaks)
    ]
    return shot.steps, shot.cost, shot.best_cost, shot.finished, repr(shot.last), arrays


@pytest.mark.parametrize("seed", range(4))
def test_the_best_is_valid_at_every_step(name, seed):
    graph, block_size = random_graph(seed, 14 + 4 * seed), 5 + 3 * seed
    solver = SOLVERS.build(name, problem_of(graph, block_size), seed=seed)
    for _ in range(120):
        shot = solver.snapshot()
        assert checked_cut(graph, block_size, shot.best.blocks) == shot.best_cost <= shot.cost
        assert shot.last is None or 0 <= shot.last.line < len(solver.pseudocode_for(solver.problem))
        json.dumps(dict(shot.details), allow_nan=False)
        solver.advance(1)


@pytest.mark.parametrize("case", ODD_GRAPHS)
def test_odd_graphs(name, case):
    graph, block_size, cut = ODD_GRAPHS[case]
    solver = SOLVERS.build(name, problem_of(graph, block_size))
    solver.prepare()
    solver.advance(100)
    shot = solver.snapshot()
    assert checked_cut(graph, block_size, shot.best.blocks) == shot.best_cost == cut


def test_slices_do_not_change_the_run(name):
    whole, sliced = (SOLVERS.build(name, problem_of(GRAPH, 9), seed=5) for _ in range(2))
    whole.advance(420)
    for steps in [1] * 70 + [7] * 50:
        sliced.advance(steps)
        sliced.snapshot()
    assert view(whole) == view(sliced)


def test_a_rewind_shows_the_same_steps(name):
    run, seen = RewindableRun(SOLVERS.build(name, problem_of(GRAPH, 9), seed=2)), {}
    for steps in (1, 8, 11, 60, 90):
        run.solver.prepare()
        while not run.seek(max(seen, default=0) + steps):
            pass
        seen[run.solver.steps] = view(run.solver)
    for step in [*reversed(seen), *seen]:
        while not run.seek(step):
            pass
        assert view(run.solver) == seen[step]


def test_a_start_is_kept_or_refilled_to_fit(name):
    problem = problem_of(GRAPH, 9)
    order = problem.random_order(3)
    singles = Partition.of(order, range(len(order)))
    assert SOLVERS.build(name, problem, start=singles).snapshot().cost == GRAPH.edge_weights.sum()
    refilled = SOLVERS.build(name, problem, start=Partition.of(order, [])).snapshot()
    assert np.array_equal(refilled.best.order, order)
    assert checked_cut(GRAPH, 9, refilled.best.blocks) == refilled.cost
    with pytest.raises(SettingError, match="before"):
        SOLVERS.build(name, problem, start=Partition.of(order[::-1], []))
