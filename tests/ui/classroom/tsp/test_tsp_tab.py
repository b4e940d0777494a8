import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest

from lopviz.problems.labs.tsp import Cities
from lopviz.scene import Choice, Scene
from lopviz.ui.classroom.tsp.model import TspViewModel
from lopviz.ui.classroom.tsp.projection import projection_of
from lopviz.ui.classroom.tsp.tour_view import TourView
from lopviz.ui.widgets.theme import theme
from tests.solvers.labs.tsp.checking import checked_length, least_length, random_cities
from tests.ui.driving import LEFT, choose, click, dismiss_message, drag, press, settle


@pytest.fixture
def lab(window):
    tab = window.show_page("tsp")
    settle(window)
    yield tab
    tab.undo.setClean()


def pixels_in(view, colour):
    image = view.grab().toImage()
    return int((np.frombuffer(image.constBits(), np.uint32) == QColor(colour).rgba()).sum())


def test_a_move_is_drawn_and_told_and_the_run_ends_at_a_local_optimum(window, lab):
    before = checked_length(lab.problem, lab.model.solution)
    press(window, "Right")
    after = checked_length(lab.problem, lab.model.solution)
    assert lab.narration.endswith(f"{before - after:,} km shorter.")
    assert lab.headline.total == f"Length {after:,} km"
    assert pixels_in(lab.view, theme().best) > 50 < pixels_in(lab.view, theme().upset)
    press(window, "M")
    assert pixels_in(lab.view, theme().best) == 0
    assert "removed" not in lab.view.legend.text()
    lab.player.seek(1000)
    settle(window)
    assert "local optimum of 2-opt with neighbour lists" in lab.narration
    assert dict(lab.facts.rows)["Cities to check"] == f"0 of {lab.problem.size}"
    hollow = pixels_in(lab.view, theme().ink)
    press(window, "D")
    assert pixels_in(lab.view, theme().ink) > hollow + 500


def test_the_mouse_adds_moves_and_removes_a_city_with_undo(window, lab):
    towns, spot, fixed = lab.problem, lab.view.emptiest_spot(), lab.view.pixel_of(0)
    click(lab.view, spot)
    assert (lab.view.pixel_of(towns.size) - spot).manhattanLength() < 3
    assert lab.view.pixel_of(0) == fixed
    target = spot + QPointF(40, 30)
    drag(lab.view, spot, target)
    settle(window)
    assert (lab.view.pixel_of(towns.size) - target).manhattanLength() < 3
    assert lab.player.frame.snapshot.cost == checked_length(lab.problem, lab.model.solution)
    order = [lab.problem.label(city) for city in lab.model.solution if city != 0]
    choose(lab.view, fixed, f"Remove {towns.called(0)}")
    assert [lab.problem.label(city) for city in lab.model.solution if city != towns.size - 1] == [
        name for name in order if name in towns.names
    ]
    press(window, "Ctrl+Z Ctrl+Z Ctrl+Z")
    assert lab.problem is towns and lab.start is None


def test_a_double_click_adds_no_city(window, lab):
    towns, spot = lab.problem, lab.view.emptiest_spot()
    QTest.mouseDClick(window.windowHandle(), LEFT, pos=lab.view.mapTo(window, spot.toPoint()))
    assert lab.problem is towns and lab.undo.canRedo()


def test_the_keys_edit_down_to_one_city_and_up_again(window, lab):
    window.present(Scene("tsp", Cities([[0, 0], [90, 0], [0, 60]])))
    press(window, "Ctrl+Right Alt+Up")
    assert lab.problem.points[0, 1] > 0 == lab.problem.points[0, 0]
    press(window, "Del Ctrl+Right Del Ctrl+Right Del")
    assert lab.problem.size == 1
    press(window, "A A A A Ctrl+Return")
    assert checked_length(lab.problem, lab.model.solution) == pytest.approx(
        least_length(lab.problem)
    )
    assert lab.problem.size == 5


@pytest.mark.parametrize(
    "choice",
    [
        Choice("auto"),
        Choice("local-search", {"neighbourhood": "3-opt", "improvement": "best"}),
        Choice("local-search", {"neighbourhood": "insert", "neighbour_lists": False}),
        Choice("local-search", {"neighbourhood": "swap", "dont_look": False}),
    ],
)
def test_every_step_has_a_sentence_and_a_picture(window, lab, choice):
    window.present(Scene("tsp", random_cities(14, 1, "REAL"), choice, options={"all_lists": True}))
    assert lab.options() == {**lab.options(), "all_lists": True, "edges": True, "best": False}
    for _ in range(20):
        press(window, "Right")
        assert lab.narration.endswith(".")
        assert pixels_in(lab.view, theme().paper) < lab.view.width() * lab.view.height()


def test_a_broken_file_keeps_the_map(window, lab, tmp_path):
    towns, path = lab.problem, tmp_path / "broken.tsp"
    path.write_text("TYPE: TSP\nEDGE_WEIGHT_TYPE: EXPLICIT\n")
    window.open_path(str(path))
    settle(window)
    assert "line 2" in dismiss_message(window)
    assert lab.problem is towns


def test_an_edge_over_the_date_line_does_not_cross_the_world(qtbot):
    view = TourView(TspViewModel())
    qtbot.addWidget(view)
    view.resize(600, 300)
    view.model.set_problem(Cities([[60, 120], [60, -120], [-60, -120], [-60, 120]], "GEO"))
    view.model.show_solution(np.arange(4))
    view.model.layers.names = False
    image = view.grab().toImage()

    def crossed(x):
        return any(image.pixelColor(x, y) == QColor(theme().agree) for y in range(300))

    assert crossed(20) and crossed(580) and not crossed(310)


def test_a_crowded_picture_says_what_it_leaves_out(qtbot):
    view, problem = TourView(TspViewModel()), random_cities(30_000, 0)
    qtbot.addWidget(view)
    view.resize(400, 400)
    view.model.set_problem(problem)
    view.model.show_solution(problem.random_start(0))
    view.grab()
    assert "1 edge in" in view.legend.note and "see the cities" in view.legend.note


@pytest.mark.parametrize(
    "points",
    [
        [[48.51, 2.21], [38.43, -9.08], [59.59, 18.04]],
        [[-17.45, 177.27], [-13.5, -171.45], [-0.3, 179.0]],
        [[51.3, -0.08], [-33.52, 151.13], [-34.36, -58.23]],
        [[85.0, 0.0], [80.0, 120.0], [82.0, -120.0]],
    ],
)
def test_a_place_on_the_globe_leads_back_to_its_city(points):
    cities = Cities(points, "GEO")
    globe = projection_of(cities)
    assert [globe.back(place, 1.0).tolist() for place in globe.forward(cities.points)] == points
