"""Colours, names, search and opened blocks: what keeps a large graph readable."""

from collections import Counter
from itertools import combinations, pairwise

import numpy as np
import pytest
from PySide6.QtCore import QSizeF
from PySide6.QtGui import QColor, QFont
from PySide6.QtTest import QTest

from lopviz.problems.dag import Dag
from lopviz.problems.generators.dags import RandomParameters, random_dag
from lopviz.problems.partition import PartitionProblem
from lopviz.ui.partition.model.colouring import COLOURS, colour_blocks
from lopviz.ui.partition.model.interior import Opened, interior_of
from lopviz.ui.partition.model.problem import LaidOutProblem
from lopviz.ui.partition.model.view_model import Focus, FocusKind, PartitionViewModel
from lopviz.ui.partition.views.drawing import DARK_BLOCKS, LIGHT_BLOCKS, Flows
from lopviz.ui.partition.views.names import fit_names
from lopviz.ui.widgets.theme import DARK, LIGHT
from tests.ui.driving import LEFT, PLAIN, press, settle, wait_until

# Full protanopia, deuteranopia and tritanopia, after Machado, Oliveira and Fernandes (2009).
VISIONS = (
    np.eye(3),
    [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
)
XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


def linear(colour):
    rgb = np.array(QColor(colour).getRgbF()[:3])
    return np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)


def lab(colour, vision):
    x, y, z = np.cbrt(XYZ @ np.clip(vision @ linear(colour), 0, 1) / XYZ.sum(1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize(("fills", "colours"), [(LIGHT_BLOCKS, LIGHT), (DARK_BLOCKS, DARK)])
def test_block_colours_differ_to_every_eye_and_text_can_be_read_on_them(fills, colours):
    assert len(fills) == COLOURS
    for one, other in combinations(fills, 2):
        assert min(np.linalg.norm(lab(one, eye) - lab(other, eye)) for eye in VISIONS) > 10
    for fill in fills:
        dark, light = sorted(XYZ[1] @ linear(one) + 0.05 for one in (fill, colours.ink))
        assert light / dark >= 4.5


@pytest.mark.parametrize("joined", [6, 30])
def test_neighbouring_blocks_get_different_colours(joined):
    rng = np.random.default_rng(joined)
    heads = np.repeat(np.arange(1, 60), joined)
    tails = rng.integers(0, heads)
    colours = np.array(colour_blocks(60, tails, heads))
    assert all(one != other for one, other in pairwise(colours))
    assert joined > 6 or (colours[tails] != colours[heads]).all()


@pytest.mark.parametrize("room", [(8, 14), (40, 14), (70, 40), (140, 14)])
def test_names_never_shorten_to_the_same_text(qapp, room):
    names = [
        f"model.encoder.layers.{layer}.self_attention.{part}_projection.weight"
        for layer in range(13)
        for part in ("query", "key")
    ]
    names += ["x" * 300 + end for end in "ab"] + ["a  b", "a b", "#1", "Paint"]
    labels = fit_names(names, QFont(), QSizeF(*room))
    assert len(set(labels)) == len(names)
    if room[0] >= 70:
        assert labels[-1] == ("Paint",) and "12" in "".join(labels[24])


@pytest.mark.parametrize("opened", [Opened(1, 1), Opened(1, 1, (2,)), Opened(0, 2), Opened(3, 3)])
def test_an_open_block_accounts_for_every_cut_edge_that_touches_it(opened):
    dag = Dag.of(random_dag(RandomParameters(vertices=1500, reach=400), 1))
    partition = PartitionProblem(dag, dag.usual_block_size).filled(dag.order)
    interior = interior_of(dag, partition, opened)
    node_of = {partition.order[at]: n for n, node in enumerate(interior.nodes) for at in node}
    inside = set(partition.order[interior.span.start : interior.span.stop])
    expected = Counter()
    for tail, head, cost in zip(dag.tails, dag.heads, dag.costs, strict=True):
        if {tail, head} & inside and node_of[tail] != node_of[head]:
            cut = partition.block_of[tail] != partition.block_of[head]
            expected[node_of[tail], node_of[head], cut] += cost
    graph = interior.graph
    edges = zip(graph.tails, graph.heads, interior.is_cut, strict=True)
    assert dict(zip(edges, graph.costs, strict=True)) == expected


def test_the_sums_of_a_coarse_picture_account_for_every_edge():
    dag = Dag.of(random_dag(RandomParameters(vertices=1500, reach=400), 1))
    model = PartitionViewModel()
    model.set_problem(LaidOutProblem(dag, dag.usual_block_size / 3))
    block_of, firsts = model.solution.block_of, np.array([0, 4, 8, len(model.loads)])
    flows, cut = Flows.of(model, firsts), block_of[dag.tails] != block_of[dag.heads]
    assert flows.costs.sum() + flows.within.sum() == dag.costs[cut].sum()
    assert flows.uncut[0] == dag.costs[~cut & (block_of[dag.tails] < 4)].sum()
    assert flows.uncut.sum() == dag.costs[~cut].sum()


@pytest.mark.parametrize("vertices", [200, 3000])
def test_search_brings_a_vertex_into_both_drawings_with_its_name(window, tab, vertices):
    tab.open_data(random_dag(RandomParameters(vertices=vertices, reach=20), 1), "Large", "")
    settle(window)
    QTest.keyClicks(tab.navigation.search.field, tab.problem.dag.names[177])
    layout, wanted = tab.layered.layout_now(), Focus(FocusKind.VERTEX, 177)
    boxes = layout.boxes_in(tab.layered.viewport()).values()
    assert layout.named and wanted in [tab.layered.item_at(box.center()) for box in boxes]
    assert tab.model.solution.positions[177] in tab.line.layout_now().visible
    assert tab.model.focus == wanted and (tab.model.interior is None) == (vertices == 200)


def test_a_block_opens_and_closes_with_the_mouse_and_the_keys(window, tab):
    tab.open_data(random_dag(RandomParameters(vertices=1500, reach=20), 1), "Large", "")
    settle(window)
    tab.data.box.setValue(1000)
    settle(window)
    window.activateWindow()  # A slow layout shows its progress in another window.
    wait_until(window.isActiveWindow)
    press(window, "I")
    bounds = tab.model.solution.bounds
    assert tab.model.interior.span == range(bounds[1])
    second = tab.model.interior.nodes[1]
    QTest.mouseDClick(
        tab.layered, LEFT, PLAIN, tab.layered.layout_now().box_of(1).center().toPoint()
    )
    assert tab.model.interior.span == second and tab.layered.grab()
    press(window, "Shift+I Shift+I")
    assert tab.model.interior is None and tab.undo.count() == 1
