import numpy as np

from lopviz.problems.arcs import Arcs
from lopviz.problems.comparisons import Weights
from lopviz.problems.ranking import RankingProblem
from tests.samples import cost_of, problem_of, random_matrix
from tests.ui.driving import press, settle


def test_a_large_sparse_graph_is_drawn_and_searched(window, tab):
    size, rng = 20_000, np.random.default_rng(0)
    arcs = Arcs.summed(size, *rng.integers(0, size, (2, 50_000)), rng.permutation(50_000) + 1)
    tab.set_problem(RankingProblem.of(Weights(tuple(f"Node {k}" for k in range(size)), arcs)))
    settle(window)
    assert tab.heatmap.cells().totals.rows.step > 1 and not window.grab().isNull()
    tab.find_bar.field.setText("node 1234")
    assert (tab.model.selected, tab.find_bar.count.text()) == ((1234,), "1 of 11")
    tab.find_bar.field.returnPressed.emit()
    assert 12340 <= tab.model.selected[0] < 12350
    tab.find_bar.upsets.aboutToShow.emit()
    tab.find_bar.upsets.actions()[1].trigger()
    upward = tab.model.positions[arcs.tails] > tab.model.positions[arcs.heads]
    assert arcs.weight(*tab.model.selected) == arcs.weights[upward].max()


def test_the_population_is_shown_and_can_be_rewound(window, tab):
    matrix = random_matrix(70, 0)
    tab.set_problem(problem_of(matrix), "memetic")
    press(window, "Right Right Right")
    order = [*tab.model.order]
    assert tab.step_view.series.rows[2].value == tab.player.frame.snapshot.last.diversity > 0
    assert "Generation 2" in tab.narration and tab.model.cost == cost_of(matrix, order)
    press(window, "Right Right Left Left")
    assert [*tab.model.order] == order and not window.grab().isNull()
