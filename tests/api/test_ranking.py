import csv
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import lopviz
from lopviz.examples import EXAMPLES
from tests.samples import cost_of, least_cost, random_matrix


def test_a_matrix_a_graph_and_a_file_give_the_same_ranking(tmp_path):
    matrix = random_matrix(7, 3)
    graph = nx.relabel_nodes(nx.DiGraph(matrix), lambda item: item + 1)
    path = tmp_path / "matrix"
    path.write_text("7\n" + "\n".join(" ".join(map(str, row)) for row in matrix))
    for source in (matrix, matrix.tolist(), graph, path, str(path), lopviz.read(path)):
        result = lopviz.rank(source, steps=5000)
        order = [int(name) - 1 for name in result.order]
        assert result.cost == cost_of(matrix, order) == least_cost(matrix)
        assert result.cost + result.agreement == matrix.sum() - matrix.trace()
        assert isinstance(result, lopviz.RankResult)


def test_a_start_is_given_by_names():
    assert lopviz.rank(np.ones((3, 3)), start=["3", "1", "2"], steps=0).order == ("3", "1", "2")


@pytest.mark.parametrize(
    "source",
    [None, 3, [[1, 2, 3]], [[1], [1, 2]], [["a"]], [[1j]], nx.Graph([(1, 2)]), "no such file"],
)
def test_bad_input_raises_our_error(source):
    with pytest.raises(lopviz.InputError):
        lopviz.rank(source)


@pytest.mark.parametrize(
    "options",
    [
        {"solver": "x"},
        {"seed": -1},
        {"weighting": "margin"},
        {"parameters": {"x": 1}},
        {"start": ["9"]},
    ],
)
def test_bad_settings_raise_our_error(options):
    with pytest.raises(lopviz.SettingError):
        lopviz.rank([[0, 1], [1, 0]], **options)


def test_the_bundled_examples_have_their_published_optima():
    season, four = (example.load() for example in EXAMPLES["ranking"][:2])
    assert season.comparisons.summary() == "20 teams, 380 games, 107 draws"
    assert lopviz.rank(season, steps=5000).cost == 66
    assert lopviz.rank(four, steps=100).order == ("B", "A", "C", "D")


def test_auto_reaches_the_optimum_of_every_input_output_table(shared):
    with (shared / "lolib" / "best_known.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["file"].startswith("IO/")]
    assert rows
    for row in rows:
        result = lopviz.rank(shared / "lolib" / row["file"], steps=100_000)
        assert (result.cost, result.agreement) == (
            int(row["best_cost"]),
            int(row["best_agreement"]),
        )


@pytest.mark.parametrize(
    "code", ["import lopviz", "from lopviz.cli.main import main; main(['--help'])"]
)
def test_neither_qt_nor_numba_is_loaded_up_front(code):
    check = "import atexit, sys; heavy = {'numba', 'PySide6'}; "
    check += "atexit.register(lambda: print(heavy & set(sys.modules)))"
    done = subprocess.run(
        [sys.executable, "-c", f"{check}; {code}"], capture_output=True, text=True, check=True
    )
    assert done.stdout.endswith("set()\n")
