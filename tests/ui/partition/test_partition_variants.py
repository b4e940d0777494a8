"""A fixed number of blocks, the other objectives and pins, as the window offers them."""

import random
from itertools import combinations, pairwise

import pytest
from PySide6.QtWidgets import QFileDialog

from lopviz.examples import EXAMPLES
from lopviz.formats.saved.scenes import scene_bytes
from lopviz.solvers.partition.steps import CountedTableStep
from lopviz.ui.page.verdict import Verdict
from lopviz.ui.partition.model.problem import with_layout
from lopviz.ui.partition.model.view_model import Focus, FocusKind, PartitionViewModel
from tests.ui.driving import dismiss_message, open_example, press, settle, wait_until
from tests.ui.monkey import entries
from tests.ui.partition.using import answer, blocks, cut_of, on_line, open_text, pick, verdict

CHAIN = """digraph { block_size=7; a [weight=4]; b [weight=3]; c [weight=2]; d [weight=5];
    e [weight=1]; f [weight=3]; a -> b [weight=5]; b -> c; c -> d [weight=7]; d -> e [weight=2];
    e -> f [weight=4] }"""


@pytest.fixture
def chain(window, tab, tmp_path):
    open_text(window, tmp_path / "chain.dot", CHAIN)
    return tab


def spelled(tab):
    return " ".join(map("".join, blocks(tab)))


def choose(window, box, text):
    box.setCurrentText(text)
    settle(window)


def right_click(window, tab, position, entry):
    pick(window, tab.line, on_line(tab, position + 0.5), entry)


def test_the_choices_recut_the_order_and_are_undone(window, chain):
    choose(window, chain.data.aim, "the heaviest load")
    chain.data.parts.setValue(2)
    settle(window)
    assert (spelled(chain), chain.headline.total) == ("abc def", "Heaviest load 9")
    assert verdict(chain) is Verdict.PROVEN and chain.known.bound == 9
    choose(window, chain.data.aim, "the number of blocks")
    assert (chain.problem.options, chain.headline.total) == (
        {"block_size": 9, "objective": "blocks"},
        "2 blocks",
    )
    press(window, "Ctrl+Z Ctrl+Z Ctrl+Z")
    assert chain.problem.options == {"block_size": 7} and chain.data.aim.currentText() == "the cut"
    chain.loads.grab()
    meanings = [key.meaning for key in chain.loads.legend.keys]
    assert meanings == ["limit 7", "heaviest: block 1", "idle 14.3%"]


def test_parts_that_cannot_fit_offer_a_size_that_works(window, chain):
    choose(window, chain.data.shape, "a fixed number")
    press(window, "Ctrl+Return")
    notice = chain.obstacles.notice
    assert notice.isVisible() and "proven that the graph does not fit" in notice.label.text()
    assert notice.button.text() == "Use block size 7"
    notice.button.click()
    settle(window)
    assert (spelled(chain), chain.problem.block_size, notice.isVisible()) == ("ab cd ef", 7, False)


def test_pins_are_set_refused_kept_in_scenes_and_undone(window, chain):
    right_click(window, chain, 2, "Block 1")
    assert (chain.problem.parts, chain.problem.pins, blocks(chain)[0]) == (3, {"c": 1}, [*"abc"])
    right_click(window, chain, 0, "Block 2")
    assert "a → b → c" in dismiss_message(window) and chain.problem.pins == {"c": 1}
    right_click(window, chain, 5, "Block 3")
    chain.data.parts.setValue(2)
    answer(window, "Remove the pins")
    assert (chain.problem.parts, chain.problem.pins) == (2, {})
    press(window, "Ctrl+Z")
    right_click(window, chain, 2, "Unpin")
    chain.present(chain.prepare_scene(chain.scene()))
    settle(window)
    assert (chain.problem.parts, chain.problem.pins) == (3, {"f": 3})


def test_a_pin_that_changes_the_objective_says_so_until_it_is_undone(window, chain):
    choose(window, chain.data.aim, "the number of blocks")
    right_click(window, chain, 0, "Block 1")
    notice = chain.obstacles.notice
    assert chain.problem.objective == "cut" and "instead of the number of" in notice.label.text()
    press(window, "Ctrl+Z")
    assert chain.problem.objective == "blocks" and not notice.isVisible()


def test_a_solver_that_refuses_gives_way_to_one_that_is_named(window, chain):
    chain.panel.choose("tabu")
    choose(window, chain.data.aim, "the number of blocks")
    assert "Tabu search cannot" in chain.obstacles.notice.label.text()
    assert (chain.panel.choice().solver, chain.player.frame.error) == ("auto", "")
    press(window, "Ctrl+Z")
    assert chain.panel.choice().solver == "tabu" and not chain.obstacles.notice.isVisible()


def test_each_entry_of_the_counted_table_is_drawn_as_its_best_blocks(window, chain):
    right_click(window, chain, 0, "Block 1")
    chain.data.box.setValue(10)
    dag, rows = chain.problem.dag, set()
    press(window, "Right")
    while isinstance(step := chain.model.step, CountedTableStep):
        least = min(
            cut_of(dag, range(6), breaks)
            for breaks in combinations(range(1, step.end), step.row - 1)
            if all(dag.weights[i:j].sum() <= 10 for i, j in pairwise((0, *breaks, step.end)))
        )
        assert (chain.model.cut, chain.model.known.sum()) == (least, step.row)
        rows.add(step.row)
        window.grab()
        press(window, "Right")
    press(window, "End")
    window.grab()
    assert rows == {1, 2, 3} and len(blocks(chain)) == 3


def test_no_drag_changes_the_number_of_blocks_or_breaks_a_pin(qapp):
    problem = with_layout(EXAMPLES["partition"][0].load(parts=8, pins={"Paint": 3, "Fit chain": 7}))
    model, rng, seen = PartitionViewModel(), random.Random(0), set()
    model.set_problem(problem)
    for _ in range(400):
        vertex = Focus(FocusKind.VERTEX, rng.randrange(20))
        model.begin_drag(
            rng.choice([vertex, Focus(FocusKind.BREAK, rng.choice(model.solution.breaks))])
        )
        if rng.random() < 0.5:
            model.drag_to(rng.uniform(-1, 21))
        else:
            model.drag_by_one(rng.choice([-1, 1]))
        model.end_drag()
        problem.check_order(model.solution.order)
        assert problem.has_shape(model.solution)
        seen.add(model.solution.block_of.tobytes())
    assert len(seen) > 50


@pytest.mark.parametrize(
    ("title", "total"), [("assembly line", "7 blocks"), ("four stages", "Heaviest load 43")]
)
def test_the_examples_open_with_their_objective_and_are_proven(window, tab, title, total):
    open_example(window, title)
    assert tab.headline.total != total
    press(window, "Ctrl+Return")
    assert (tab.headline.total, verdict(tab)) == (total, Verdict.PROVEN)


def test_a_variant_is_exported_as_a_report_and_saved(window, chain, tmp_path, monkeypatch):
    right_click(window, chain, 2, "Block 2")
    path = tmp_path / "report.html"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    next(one for one in entries(window.menuBar()) if one.text() == "&Report…").trigger()
    wait_until(path.exists)
    assert "chain.dot --block-size 7 --parts 3 --pin c=2" in path.read_text("utf-8")
    saved = tmp_path / "chain.lopviz"
    saved.write_bytes(scene_bytes(chain.scene_to_save(), "test"))
    press(window, "Ctrl+Z")
    window.open_path(str(saved))
    wait_until(lambda: chain.problem.pins == {"c": 2})
    assert (chain.data.parts.value(), spelled(chain)) == (3, "ab cd ef")
