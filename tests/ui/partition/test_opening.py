import subprocess
import sys

import pytest

from lopviz.problems.generators.dags import LayeredParameters, layered
from tests.ui.driving import dismiss_message, open_example, pick_card, settle
from tests.ui.partition.using import answer, blocks, headline_figure, open_text, shown_cut

CYCLE = "digraph { a -> b [weight=5]; b -> c [weight=4]; c -> a [weight=1] }"
UNSHOWN = """
import sys
from PySide6.QtCore import QSettings
from lopviz.ui.shell.application import Window, dispose, set_up_application
set_up_application()
dispose(Window(QSettings(sys.argv[1], QSettings.Format.IniFormat)))
print(*sys.modules)
"""


def test_nothing_slow_is_loaded_before_the_tab_is_shown(tmp_path):
    command = [sys.executable, "-c", UNSHOWN, str(tmp_path / "settings.ini")]
    loaded = set(subprocess.check_output(command, text=True, timeout=120).split())
    assert "lopviz.ui.ranking.tab" in loaded and "lopviz.ui.partition.tab" not in loaded
    assert not loaded & {
        "networkx",
        "lopviz.solvers.partition.base",
        "lopviz.ui.partition.model.sugiyama",
    }


def test_a_plain_dag_goes_to_partition_with_a_block_size(window, tmp_path):
    for name, text, size in (
        ("plain.txt", "digraph { a -> b -> c -> d -> e -> f -> g -> h }", 2),
        ("heavy.dot", "digraph { a [weight=9]; a -> b -> c }", 9),
        ("new.txt", "<number of tasks>\n2\n<cycle time>\n7\n<task times>\n1 4\n2 5\n<end>", 7),
    ):
        open_text(window, tmp_path / name, text)
        assert (window.tab, window.tab.problem.block_size) == (window.pages["partition"], size)
        assert window.recent.paths()[0] == str(tmp_path / name)


def test_other_files_go_to_the_tab_in_front(window, tmp_path):
    open_text(window, tmp_path / "matrix", "2\n0\n3\n1\n0\n")
    assert (window.tab, window.tab.problem.size) == (window.ranking, 2)
    window.show_page("partition")
    open_text(window, tmp_path / "edges.csv", "source,target\na,b\nb,c\n")
    assert (window.tab, window.tab.problem.dag.names) == (
        window.pages["partition"],
        ("a", "b", "c"),
    )


@pytest.mark.parametrize(
    "text",
    [
        "winner,loser\nx,y\ny,z\n",
        "home,away,home goals,away goals\nx,y,2,1\ny,z,3,0\n",
    ],
)
def test_results_are_offered_to_ranking(window, tab, tmp_path, text):
    open_text(window, tmp_path / "games.csv", text)
    assert "results to rank" in pick_card(window, "results to rank")
    assert (window.tab, window.tab.problem.size, tab.problem.dag.size) == (window.ranking, 3, 20)


def test_a_cycle_is_named_and_can_be_kept_out_dropped_or_ranked(window, tab, tmp_path):
    open_text(window, tmp_path / "loop.dot", CYCLE)
    assert "a → b → c → a" in answer(window, "Cancel") and tab.problem.dag.size == 20
    open_text(window, tmp_path / "loop.dot", CYCLE)
    answer(window, "Drop")
    assert sorted(tab.problem.dag.costs) == [4, 5] and "c → a" in tab.data.note.text()
    open_text(window, tmp_path / "loop.dot", CYCLE)
    answer(window, "Rank it instead")
    assert (window.tab, window.tab.problem.size) == (window.ranking, 3)


def test_an_overweight_vertex_is_named_with_the_size_that_works(window, tab, tmp_path):
    tab.data.box.setValue(2)
    assert "Weld frame" in answer(window, "Cancel") and tab.data.box.value() == 17
    open_text(window, tmp_path / "g.dot", 'digraph { block_size=3; "<b>x</b>" [weight=8]; y }')
    assert "<b>x</b>" in answer(window, "Use block size 8")
    assert (tab.problem.block_size, len(blocks(tab))) == (8, 2)


def test_a_bad_file_gives_a_message_and_the_work_stays(window, tab, tmp_path):
    for text in ("digraph { a -> }", "digraph { a [weight=-1] }"):
        open_text(window, tmp_path / "bad.dot", text)
        assert "bad.dot" in dismiss_message(window) and tab.problem.dag.size == 20


def test_a_generated_graph_survives_the_first_showing(window):
    window.show_page("partition").open_data(layered(LayeredParameters(), 1), "Layers", "")
    settle(window)
    assert (window.windowTitle(), window.tab.problem.dag.size) == ("Layers[*] – lopviz", 24)


def test_examples_open_from_the_menu(window):
    open_example(window, "Two chains")
    tab = window.tab
    assert (tab.key, tab.panel.choice().solver) == ("partition", "annealing")
    assert headline_figure(tab) == shown_cut(tab)
