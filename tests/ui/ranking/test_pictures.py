"""The digraph and the heatmap tell the truth: about shares, about who met whom, and about draws."""

import numpy as np
import pytest
from PySide6.QtGui import QColor, QImage

from lopviz.api.kinds import KINDS
from lopviz.problems.arcs import Arcs
from lopviz.problems.comparisons import Weights
from lopviz.problems.games import Games
from lopviz.problems.ranking import RankingProblem
from lopviz.ui.page.marks import Marks
from lopviz.ui.ranking.model.excerpt import Excerpt
from lopviz.ui.ranking.model.raster import Raster, Totals
from lopviz.ui.ranking.model.view_model import RankingViewModel
from lopviz.ui.ranking.views.digraph import DigraphView
from lopviz.ui.ranking.views.heatmap import HeatmapView
from lopviz.ui.widgets.theme import theme
from tests.samples import problem_of, random_matrix
from tests.ui.driving import click, drag


def league(size, games, upsets):
    """Make results of which about a share contradicts the order 0, 1, 2 and so on."""
    rng = np.random.default_rng(0)
    ends = np.sort(rng.integers(0, size, (2, games)), 0)
    tails, heads = np.where(rng.random(games) < upsets, ends[::-1], ends)
    arcs = Arcs.summed(size, tails, heads, np.ones(games))
    return RankingProblem.of(Weights(tuple(f"T{item}" for item in range(size)), arcs))


@pytest.fixture
def show(qtbot):
    def make(view_class, problem):
        model = RankingViewModel()
        view = view_class(model)
        model.setParent(view)
        view.legend.setParent(view)
        view.legend.hide()
        qtbot.addWidget(view)
        view.resize(420, 420)
        model.set_problem(problem)
        model.show_order(np.arange(problem.size), 0)
        view.show()
        return view

    return make


def orange_share(view):
    """Take what the results add to each pixel apart into orange and blue, and compare the sums."""

    def pixels():
        image = view.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
        return np.frombuffer(image.constBits(), np.uint8).reshape(-1, 4)[:, 2::-1].astype(float)

    drawn, model, order = pixels(), view.model, view.model.order
    model.show_part(
        RankingProblem.of(Weights(model.problem.names, Arcs.summed(len(order), [], [], [])))
    )
    model.show_order(order, 0)
    paper, *inks = (
        np.array(QColor(colour).getRgb()[:3], float)
        for colour in (theme().paper, theme().upset, theme().agree)
    )
    orange, blue = np.linalg.pinv((inks - paper).T) @ (drawn - pixels()).sum(0)
    return orange / (orange + blue)


@pytest.mark.parametrize("view_class", [DigraphView, HeatmapView])
@pytest.mark.parametrize(
    ("size", "games", "upsets"), [(350, 5000, 0.2), (350, 5000, 0.5), (20_000, 35_000, 0.03)]
)
def test_upsets_get_their_share_of_the_ink(show, view_class, size, games, upsets):
    assert orange_share(show(view_class, league(size, games, upsets))) == pytest.approx(
        upsets, rel=0.25
    )


@pytest.mark.parametrize("name", ["results/ncaa/2009games.txt", "sparse/s5378.csv"])
def test_real_upsets_get_their_share_of_the_ribbons(show, shared, name):
    problem = KINDS["ranking"].read(str(shared / name))
    won, _, lost = problem.comparisons.records()
    view, order = show(DigraphView, problem), np.argsort(lost - won, kind="stable")
    view.model.show_order(order, 0)
    share = problem.cost(order) / problem.arcs.weights.sum()
    assert orange_share(view) == pytest.approx(share, rel=0.15)


def test_upsets_and_agreements_are_drawn_by_one_rule(show):
    beats = np.triu(np.random.default_rng(0).random((20, 20)) < 0.6, 1)
    one, other = (beats & (np.add(*np.indices(beats.shape)) % 2 == odd) for odd in (0, 1))
    shares = [
        orange_share(show(DigraphView, problem_of((down + up.T).astype(float))))
        for down, up in ((one, other), (other, one))
    ]
    assert sum(shares) == pytest.approx(1, abs=0.04)


@pytest.mark.parametrize("step", [1, 7])
def test_totals_are_sums_over_the_permuted_matrix(step):
    matrix, order = random_matrix(40, 1), np.random.default_rng(0).permutation(40)
    rows, columns = range(7, 40, step), range(0, 28, step)
    totals = Raster(problem_of(matrix)).totals(order, np.argsort(order), rows, columns)
    permuted = matrix[np.ix_(order, order)]
    for sums, half in (
        (totals.agreeing, np.triu(permuted, 1)),
        (totals.upsets, np.tril(permuted, -1)),
    ):
        assert sums.tolist() == [
            [half[row : row + step, column : column + step].sum() for column in columns]
            for row in rows
        ]


def test_a_sample_keeps_the_totals():
    problem, order, bands = league(1500, 200_000, 0.1), np.arange(1500), range(0, 1000, 500)
    exact, hurried = (Raster(problem).totals(order, order, bands, bands, one) for one in (0, 1))
    assert hurried.sampled and not exact.sampled
    assert hurried.upsets == pytest.approx(exact.upsets, rel=0.1)
    assert hurried.agreeing == pytest.approx(exact.agreeing, rel=0.1)


def test_a_selected_item_of_many_is_drawn_with_all_its_results(show):
    problem = league(350, 2500, 0.2)
    view, matrix = show(DigraphView, problem), problem.arcs.matrix()
    assert isinstance(view.content(), Totals)
    view.model.select((60,))
    items, arrows, left_out = view.content()
    assert items.tolist() == sorted({60, *np.flatnonzero(matrix[60] + matrix[:, 60])})
    drawn = Arcs.summed(350, arrows.tails, arrows.heads, arrows.weights).matrix()
    assert np.array_equal(drawn[60], matrix[60]) and np.array_equal(drawn[:, 60], matrix[:, 60])
    assert drawn.sum() == matrix[60].sum() + matrix[:, 60].sum() and not left_out
    label = view.layout_now().label
    drag(view, label(items.tolist().index(60)).center(), label(0).center(), release=False)
    assert view.model.positions[60] == items[0]


def test_a_band_opens_into_names_and_marks_are_named(show):
    view = show(DigraphView, league(350, 2500, 0.2))
    for _ in range(2):
        if isinstance(totals := view.content(), Totals):
            first = totals.rows[1]
            click(view, view._ribbons(totals).label(1, losers=False).center())
    assert isinstance(view.content(), Excerpt) and view.content().items[0] == first
    view.model.show_marks(Marks.of([[300, 2, 150]], 350))
    assert view.content().items.tolist() == [2, 150, 300]


def test_wins_draws_and_games_not_played_all_look_different(show):
    first, second, outcomes = np.array([(0, 1, 1), (0, 2, 0), (0, 3, 1), (0, 3, 0)]).T
    names = tuple(f"A long name {letter}" for letter in "ABCDE")
    view = show(HeatmapView, RankingProblem.of(Games(names, first, second, outcomes)))
    image = view.grab().toImage()

    def look(row, column):
        cell = view.cell(row, column)
        points = cell.center(), cell.adjusted(0, 0, -3, -3).bottomRight()
        return tuple(image.pixel(point.toPoint()) for point in points)

    won, drew, both, not_played = (look(0, column) for column in range(1, 5))
    assert len({won, drew, both, not_played, look(1, 0)}) == 5 and look(2, 0) == drew
