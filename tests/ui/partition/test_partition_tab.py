import random
from functools import partial

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from lopviz.api.partitioning import partition
from lopviz.examples.example import example_bytes
from lopviz.scene import MarkedPaths
from lopviz.solvers.partition import SOLVERS
from lopviz.solvers.partition.steps import BreakPointsStep, ShiftStep
from lopviz.solvers.snapshot import Outcome
from lopviz.ui.page.verdict import Verdict
from lopviz.ui.partition.model.view_model import Focus, FocusKind
from lopviz.ui.widgets.text import tooltip
from tests.ui.driving import LEFT, PLAIN, click, drag, open_example, press, settle
from tests.ui.partition.using import (
    blocks,
    headline_figure,
    least_cut,
    on_gauge,
    on_line,
    open_text,
    pick,
    shown_cut,
    verdict,
)

SMALL = """digraph { block_size=3; a -> b [weight=5]; b -> e [weight=2]; c -> d [weight=7];
    d -> e [weight=1]; e -> f [weight=4] }"""


@pytest.fixture
def small(window, tab, tmp_path):
    open_text(window, tmp_path / "small.dot", SMALL)
    assert (spelled(tab), headline_figure(tab)) == ("abc def", 9)
    return tab


def spelled(tab):
    return " ".join(map("".join, blocks(tab)))


def test_kernighans_table_fills_in_and_is_traced_back(window, small):
    press(window, "Right Right Right Right")
    step = small.model.step
    assert (step.best[:5].tolist(), step.first, step.offers.tolist()) == ([0] * 5, 1, [5, 0, 7])
    assert small.narration.endswith("at c.")
    assert [*map(small.model.block_of, small.model.solution.order)] == [0, 0, 1, 1, None, None]
    press(window, "PgDown")
    press(window, "Right")
    assert small.model.step.bounds == (4, 6)
    press(window, "PgDown")
    assert (spelled(small), headline_figure(small)) == ("ab cd ef", least_cut(small))
    assert verdict(small) is Verdict.BEST_FOUND


@pytest.mark.parametrize("solver", ["annealing", "tabu"])
def test_moves_are_told_with_estimate_and_verdict(window, tab, solver):
    tab.panel.choose(solver)
    kinds = set()
    for _ in range(14):
        before = tab.model.solution.order.tolist()
        press(window, "Right")
        step, summary = tab.model.step, tab.step_view.chart.summary
        kinds.add(type(step))
        assert headline_figure(tab) == shown_cut(tab)
        if isinstance(step, ShiftStep) and step.source != step.target:
            made = tab.model.solution.order.tolist() != before
            assert (
                made
                == (step.outcome is not Outcome.REJECTED)
                == (" moves " in tab.narration.split(",")[0])
            )
            assert tab.problem.dag.names[before[step.source]] in tab.narration
            assert ("not" not in summary.heading.split()) == made
    assert kinds == {ShiftStep, BreakPointsStep}
    readings = tab.trace.tooltip_at(tab.trace.viewport().center())
    assert ("Acceptance rate" in str(readings)) == (solver == "annealing")


def test_find_best_agrees_with_the_api_and_goes_on_at_another_size(window, tab, tmp_path):
    path = tmp_path / "bicycle.dot"
    path.write_bytes(example_bytes("bicycle.dot"))
    tab.panel.choose("auto")
    press(window, "Ctrl+Return")
    assert blocks(tab) == [list(block) for block in partition(path).blocks]
    assert "Proven" in tab.headline.verdict
    press(window, "] ]")
    assert (tab.problem.block_size, shown_cut(tab)) == (19, partition(path, 19).cut)


def test_a_vertex_is_dragged_within_its_range_with_the_live_cut_and_undo(window, small):
    drag(small.line, on_line(small, 2.5), on_line(small, 0.4), release=False)
    assert (spelled(small), headline_figure(small)) == ("cab def", 9)
    assert any(key.colour == "marked" for key in small.line.grab() and small.line.legend.keys)
    QTest.mouseMove(small.line, on_line(small, 5.5).toPoint())
    assert (spelled(small), headline_figure(small)) == ("ab cdef", 2)
    QTest.mouseRelease(small.line, LEFT, PLAIN, on_line(small, 5.5).toPoint())
    settle(window)
    assert (spelled(small), small.model.overfull.tolist()) == ("ab cdef", [False, True])
    assert "Block 2 is too heavy by 1" in small.headline.verdict
    press(window, "Ctrl+Z")
    assert spelled(small) == "abc def"


def test_the_page_opens_on_its_result_and_the_workings_take_its_place(window):
    tab = window.show_page("partition")
    settle(window)
    panes = tab.area.panes()

    def on_show():
        return {key for key, pane in panes.items() if pane.isVisible()} - {"graph", "line", "trace"}

    assert (tab.choice.solver, on_show()) == ("auto", {"blocks", "why"})
    names = tab.problem.dag.names
    listed = [[names[word.task] for word in row.words] for row in tab.block_list.rows()]
    assert listed == blocks(tab)
    tab.area.narrow_to([panes["step"], panes["result"]])
    assert on_show() == {"step", "result"}
    tab.area.narrow_to(())
    tab.panel.choose("kernighan")
    settle(window)
    assert on_show() == {"loads", "result", "step"} and tab.model.with_table
    tab.how_it_works.trigger()
    assert on_show() == {"blocks", "why"} and not tab.model.with_table


def test_a_move_from_the_menu_is_the_users_and_is_set_against_the_proof(window, small):
    press(window, "Ctrl+Return")
    best = headline_figure(small)
    pick(window, small.line, on_line(small, 1.5), "Move to block 2")
    assert verdict(small) is Verdict.OWN and headline_figure(small) == shown_cut(small) > best
    assert f" {best:.0f}," in small.headline.verdict
    count = len(blocks(small))
    pick(window, small.line, on_gauge(small, 0.5), "Merge with the block after")
    assert len(blocks(small)) == count - 1


def test_marks_pick_out_edges_and_stay_in_the_scene(window, small):
    dag, (a, b, c) = small.problem.dag, map(small.problem.dag.names.index, "abc")
    small.show_marks(MarkedPaths(((a, b), (c,))))
    small.present(small.scene())
    settle(window)
    marked = small.model.marked_edges()
    ends = zip(dag.tails[marked], dag.heads[marked], strict=True)
    assert {dag.names[tail] + dag.names[head] for tail, head in ends} == {"ab", "cd"}
    assert small.why.lines[0].startswith("c ")
    press(window, "Esc")
    assert (small.model.marked_edges(), small.why.lines) == (None, ())


def test_escape_gives_a_drag_up(window, small):
    drag(small.line, on_line(small, 2.5), on_line(small, 0.4), release=False)
    press(window, "Esc")
    QTest.mouseRelease(small.line, LEFT, PLAIN, on_line(small, 0.4).toPoint())
    assert (spelled(small), small.undo.count()) == ("abc def", 0)


def test_break_points_are_dragged_added_and_removed(window, small):
    drag(small.line, on_gauge(small, 3), on_gauge(small, 2.1))
    assert spelled(small) == "ab cdef"
    QTest.mouseDClick(small.line, LEFT, PLAIN, on_gauge(small, 4.2).toPoint())
    assert (spelled(small), headline_figure(small)) == ("ab cd ef", 3)
    drag(small.line, on_gauge(small, 2), on_gauge(small, 5.5))
    assert spelled(small) == "abcd ef"
    press(window, "Ctrl+Z Ctrl+Z Ctrl+Z")
    assert spelled(small) == "abc def"


def test_the_keys_do_what_the_mouse_does(window, small):
    for keys, expected in (
        ("Ctrl+Right Ctrl+Right Ctrl+Right Alt+Left", "acb def"),
        ("Alt+Right Alt+Right", "ab cdef"),
        ("Alt+Right", "ab cdef"),
        ("Ctrl+Right Ctrl+B", "ab c def"),
        ("Ctrl+Left Alt+Right", "ab cd ef"),
        ("Del", "ab cdef"),
        ("K", "ab cd ef"),
        ("Ctrl+R", "abc def"),
    ):
        press(window, keys)
        assert spelled(small) == expected, keys


def test_the_slider_repartitions_at_once_and_is_undone_in_one_step(window, tab):
    slider, before = tab.data.slider, blocks(tab)
    slider.setSliderDown(True)
    for notch in (170, 230, 200):
        slider.setValue(notch)
        settle(window)
        assert tab.data.box.value() == tab.problem.block_size != 17
        assert not tab.model.overfull.any()
    slider.setSliderDown(False)
    settle(window)
    assert shown_cut(tab) == least_cut(tab)
    press(window, "Ctrl+Z")
    assert (tab.data.box.value(), blocks(tab), tab.undo.canUndo()) == (17, before, False)


def test_other_orders_are_recorded_and_can_be_gone_back_to(window, tab):
    press(window, "O O")
    second = blocks(tab)
    assert shown_cut(tab) == least_cut(tab) == tab.order_chart.bars()[2][0].value
    press(window, "O")
    assert blocks(tab) != second and len(tab.order_chart.bars()) == 4
    click(tab.order_chart, tab.order_chart.bars()[2][1].center())
    assert blocks(tab) == second
    press(window, "]")
    assert tab.order_chart.bars() == []


def test_another_order_is_new_after_a_change_of_size_and_the_form_can_take_over(window, tab):
    press(window, "O ]")
    drawn = tab.model.solution.order.tolist()
    assert drawn != tab.problem.dag.order.tolist()
    press(window, "O")
    assert tab.model.solution.order.tolist() != drawn
    tab.panel.form.fields["order"].setCurrentIndex(1)
    settle(window)
    assert tab.model.solution.order.tolist() == list(range(20))


def test_views_are_linked_and_names_stay_text(window, tab, tmp_path):
    open_text(window, tmp_path / "g.dot", 'digraph { "<b>x</b>" -> "東京 タワー" [weight=3] }')
    point = tab.layered.layout_now().box_of(0).center()
    assert "&lt;b&gt;x" in tooltip(tab.layered.tooltip_at(point))
    assert tab.layered.tooltip_at(point) == tab.line.tooltip_at(on_line(tab, 0.5))
    tab.layered.hover(point)
    assert tab.model.focus == Focus(FocusKind.VERTEX, 0)
    click(tab.line, on_line(tab, 1.5))
    assert tab.model.focus == Focus(FocusKind.VERTEX, 1)
    assert tab.line.tooltip_at(on_gauge(tab, 1))[:2] == [
        "Break point before 東京 タワー",
        "crossed by 1 edge between blocks, costing 3",
    ]


@pytest.mark.parametrize("body", ["", "a", "node [weight=0]; a -> b; c"])
def test_graphs_with_nothing_to_cut(window, tab, tmp_path, body):
    open_text(window, tmp_path / "g.dot", f"digraph {{ {body} }}")
    for solver in SOLVERS.entries:
        tab.panel.choose(solver)
        press(window, "Right O K ] [ [ Ctrl+Right Alt+Right C")
        for view in (tab.line, tab.layered):
            view.tooltip_at(QPointF(view.rect().center()))
            view.repaint()
        assert (headline_figure(tab), tab.player.frame.error) == (0, "")


def test_a_large_graph_shows_blocks_and_then_vertices_on_zoom(window, tab):
    open_example(window, "10,000 vertices")
    for size in (2000, 12):
        tab.data.box.setValue(size)
        settle(window)
        window.grab()
        cut = sum(tab.problem.cut_edges(tab.model.solution))
        for view in (tab.layered, tab.line):
            counts = [int(key.meaning.split()[0].replace(",", "")) for key in view.legend.keys[:2]]
            assert counts == [cut, len(tab.problem.dag.costs) - cut]
        assert len(tab.line.layout_now().groups()) < 60
    assert len(tab.model.loads) > 2000 and "several blocks" in tab.line.legend.note
    tab.line.zoom_by(400)
    middle = on_line(tab, 5000.5)
    assert tab.line.item_at(middle) == Focus(FocusKind.VERTEX, tab.model.solution.order[5000])


def test_random_use_keeps_the_picture_true(window, tab):
    rng = random.Random(4)
    keys = "Right Right Left Home End PgDown Space O K [ ] B C Esc Del Ctrl+Z Ctrl+Z Ctrl+Shift+Z"
    keys += (
        " Ctrl+Left Ctrl+Right Alt+Left Alt+Right Ctrl+T Ctrl+R Ctrl+E Ctrl++ Ctrl+0 Ctrl+Return"
    )

    def somewhere(view):
        return QPointF(rng.uniform(1, view.width()), rng.uniform(1, view.height()))

    actions = [partial(press, window, key, wait=False) for key in keys.split()] + 3 * [
        lambda: drag(tab.line, on_line(tab, rng.randrange(40) / 2), somewhere(tab.line)),
        lambda: click(
            view := rng.choice([tab.line, tab.layered, tab.order_chart]), somewhere(view)
        ),
        lambda: (view := rng.choice([tab.line, tab.layered])).tooltip_at(somewhere(view)),
        lambda: tab.panel.choose(rng.choice(list(SOLVERS.entries))),
        lambda: tab.data.slider.setValue(rng.randrange(301)),
    ]
    for _ in range(120):
        rng.choice(actions)()
        QTest.qWait(rng.choice([0, 0, 0, 30]))
        assert tab.model.incomplete or headline_figure(tab) == shown_cut(tab)
        assert tab.player.frame.error == ""
