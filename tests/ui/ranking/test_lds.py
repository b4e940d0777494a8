from dataclasses import replace
from itertools import combinations

import pytest

import lopviz
from lopviz.solvers.ordering import SOLVERS
from lopviz.solvers.ordering.lds.tree import NodeStatus
from lopviz.ui.ranking.model.tree_layout import lay_out_tree
from tests.samples import cost_of, problem_of, random_matrix
from tests.ui.driving import click, open_example, press, settle, wait_until


@pytest.fixture
def view(window, tab):
    open_example(window, "Seven teams")
    return tab.tree


def test_next_level_runs_exactly_one_level_and_previous_goes_back(window, tab, view):
    levels = lopviz.rank(tab.problem, solver="lds").details["levels"]
    for level in levels:
        press(window, "PgDown")
        assert (view.tree.level, view.tree.complete) == (level["discrepancy"], True)
        assert sum(not box.cell.stub for box in view.picture().boxes) == level["nodes"]
        assert tab.levels.item(view.tree.level, 5).text() == str(level["nodes"])
        assert tab.model.cost == tab.player.frame.snapshot.best_cost and tab.model.node is None
    assert "No order can do better" in tab.narration and tab.headline.total == "1 upset"
    press(window, "PgUp PgUp")
    assert (view.tree.level, view.tree.complete) == (len(levels) - 3, True)
    press(window, "Home")
    press(window, "PgDown PgDown")
    assert (view.tree.level, view.tree.complete) == (1, True)


def test_single_steps_go_node_by_node(window, tab, view):
    press(window, "PgDown PgDown")
    sizes = []
    for key in ["Right"] * 4 + ["Left"] * 3:
        press(window, key)
        sizes.append(len(view.tree))
        assert tab.model.cost == cost_of(tab.problem.arcs.matrix(), tab.model.order)
    assert sizes == [1, 2, 3, 4, 3, 2, 1]


def test_a_dominated_node_shows_its_partial_order_and_names_its_rival(window, tab, view):
    press(window, "PgDown " * 4)
    box = next(one for one in view.picture().boxes if one.ending is NodeStatus.DOMINATED)
    click(view, box.rect.center())
    spot = box.cell
    node, names = view.tree.partial_order(spot.node), tab.problem.names
    assert [*tab.model.order] == [*node.order]
    assert {tab.model.order[place] for place in tab.model.undecided} == {*node.remaining}
    assert ", ".join(names[item] for item in view.tree.beaten_by(spot.node).prefix) in tab.narration
    assert tab.problem.cost_text(node.committed) in tab.step_view.left_text.toPlainText()
    press(window, "Right")
    assert view.selected is None


def test_a_scene_picks_and_marks_nodes_by_the_names_on_their_paths(window, tab, view):
    options = {"node": ["Cedar", "Elm"], "marked_nodes": [["Pine"], ["Nobody"], 7]}
    tab.present(replace(tab.scene(), step=13, options=options))
    settle(window)
    assert [tab.problem.names[item] for item in tab.model.node.placed] == options["node"]
    assert tab.options()["node"] == options["node"] and tab.options()["marked_nodes"] == [["Pine"]]
    press(window, "Right")
    assert view.selected is None and tab.options()["node"] is None


def test_a_large_tree_says_what_it_leaves_out_and_other_solvers_get_their_layout_back(
    window, tab, view
):
    tab.set_problem(problem_of(random_matrix(90, 0)))
    tab.panel.choose("lds")
    tab.player.seek(300_000)
    settle(window)
    boxes = [box.rect for box in view.picture().boxes]
    assert len(boxes) < 600 and not any(
        one.intersects(other) for one, other in combinations(boxes, 2)
    )
    assert view.picture().left_out and not window.grab().isNull()
    tab.panel.choose("rls")
    settle(window)
    assert not view.isVisible() and tab.digraph.width() > 300


@pytest.mark.parametrize("steps", [3, 40, 700, 20_000])
@pytest.mark.parametrize("room", [(5, 4), (25, 30), (10_000, 100)])
def test_no_two_nodes_share_a_place_and_every_node_is_accounted_for(steps, room):
    solver = SOLVERS.build("lds", problem_of(random_matrix(16, 1)))
    solver.advance(steps)
    now = solver.snapshot()
    layout = lay_out_tree(now.last.tree, *room)
    assert len({(spot.row, spot.column) for spot in layout.cells}) == len(layout.cells)
    assert max(spot.column for spot in layout.cells) < room[1]
    drawn = [spot.node for spot in layout.cells if not spot.stub]
    assert len(drawn) + layout.left_out == now.details["levels"][-1]["nodes"]
    assert now.last.tree.complete or len(now.last.tree) - 1 in drawn


def test_the_generate_dialog_makes_the_papers_graph(window, tab):
    press(window, "Ctrl+G")
    dialog = window.generate_dialog
    dialog.name.setCurrentText("random-graph")
    dialog.form.fields["items"].setValue(12)
    dialog.accept()
    wait_until(lambda: tab.problem.size == 12)
    assert len(tab.problem.arcs) == 33 and "Generated" in tab.data.title.text()
