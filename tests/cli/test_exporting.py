"""What `rank -o` and `partition -o` write, read back by other parsers than ours."""

import csv
import json
import os
import re

import networkx as nx
import numpy as np
import pytest

import lopviz
from lopviz.cli.main import main
from lopviz.examples.example import example_bytes
from tests.awkward import NAMES, WEIGHTS, cost_of, write_awkward

QUICK = ["--solver", "hill-climbing", "--json"]


@pytest.fixture
def export(tmp_path, capsys):
    """Rank the awkward names. Give the printed result, and the file that was written."""
    data = write_awkward(tmp_path / "data.json")

    def run(name, *flags):
        assert main(["rank", data, *QUICK, "-o", str(tmp_path / name), *flags]) == 0
        result = json.loads(capsys.readouterr().out)
        assert result["cost"] == cost_of(result["order"]) > 0
        return result, tmp_path / name

    return run


def rows_of(path):
    """Read CSV as a spreadsheet does, where an apostrophe marks text."""
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    with path.open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.reader(stream))
    assert not [cell for row in rows for cell in row if cell.startswith("=")]
    return [[cell.removeprefix("'") for cell in row] for row in rows]


def records_of(path, table):
    if path.suffix == ".json":
        return json.loads(path.read_text())[table]
    header, *rows = rows_of(path)
    return [dict(zip(header, row, strict=True)) for row in rows]


@pytest.mark.parametrize("ending", ["csv", "json"])
def test_the_tables_tell_the_same_result(export, ending):
    result, path = export(f"out.{ending}", "--table", "ranking")
    order = result["order"]
    assert [row["name"] for row in records_of(path, "ranking")] == order

    upsets = records_of(export(f"out.{ending}", "--table", "upsets")[1], "upsets")
    upward = {(u, v): w for (u, v), w in WEIGHTS.items() if order.index(u) > order.index(v)}
    assert {(row["winner"], row["loser"]): float(row["weight"]) for row in upsets} == upward
    assert all(order[int(row["winner_rank"]) - 1] == row["winner"] for row in upsets)

    trace = records_of(export(f"out.{ending}", "--table", "trace")[1], "trace")
    assert [int(row["step"]) for row in trace] == list(range(result["steps"] + 1))
    assert float(trace[0]["cost"]) > float(trace[-1]["best"]) == result["cost"]


def test_the_cost_lies_below_the_matrixs_diagonal(export):
    result, path = export("out.csv", "--table", "matrix")
    (_, *across), *rows = rows_of(path)
    matrix = np.array([row[1:] for row in rows], float)
    assert across == [row[0] for row in rows] == result["order"]
    assert matrix.tolist() == [[WEIGHTS.get((u, v), 0) for v in across] for u in across]
    saved = json.loads(export("out.json", "--table", "matrix")[1].read_text())
    assert np.tril(saved["matrix"]).sum() == saved["cost"] == result["cost"]


@pytest.mark.parametrize("steps", [0, 1234])
def test_a_trace_ends_on_the_last_step(export, steps):
    flags = ["--table", "trace", "--solver", "rls", "--steps", str(steps)]
    result, path = export("out.csv", *flags)
    last = records_of(path, "trace")[-1]
    assert (int(last["step"]), float(last["best"])) == (steps, result["cost"])


def test_graphml_marks_a_feedback_arc_set(export):
    result, path = export("out.graphml")
    graph = nx.relabel_nodes(nx.read_graphml(path), {"bell␇": "bell\x07"})
    assert nx.get_edge_attributes(graph, "weight") == WEIGHTS
    assert sorted(graph, key=lambda name: graph.nodes[name]["place"]) == result["order"]
    feedback = [(u, v) for u, v, marked in graph.edges(data="feedback") if marked]
    assert sum(map(WEIGHTS.get, feedback)) == result["cost"]
    graph.remove_edges_from(feedback)
    assert nx.is_directed_acyclic_graph(graph)


def test_dot_marks_the_same_arcs(export):
    result, path = export("out.dot")
    text = path.read_text("utf-8").replace("␇", "\x07")
    name = r'"((?:[^"\\]|\\.)*)"'
    edges = re.findall(rf"{name} -> {name} \[weight=([\d.]+)(.*?)\];", text)
    read = {
        tuple(re.sub(r"\\(.)", r"\1", end) for end in edge[:2]): float(edge[2]) for edge in edges
    }
    assert read == WEIGHTS
    assert sum(float(w) for *_, w, style in edges if "feedback=true" in style) == result["cost"]


def test_lolib_numbers_the_items_as_the_file_does(export):
    size, *numbers = export("out.lolib")[1].read_text().split()
    assert int(size) == len(NAMES)
    assert list(map(float, numbers)) == [WEIGHTS.get((u, v), 0) for u in NAMES for v in NAMES]


def test_json_with_no_table_is_still_the_whole_result(export):
    for name in ("out.json", "out.any"):
        result, path = export(name)
        assert json.loads(path.read_text()) == result


def test_a_partitions_graphml_gives_its_cut(tmp_path, capsys):
    (tmp_path / "g.dot").write_bytes(example_bytes("bicycle.dot"))
    command = ["partition", str(tmp_path / "g.dot"), "--solver", "kernighan", "--json", "-o"]
    assert main([*command, str(tmp_path / "out.graphml")]) == 0
    cut, graph = (
        json.loads(capsys.readouterr().out)["cut"],
        nx.read_graphml(tmp_path / "out.graphml"),
    )
    block = nx.get_node_attributes(graph, "block")
    assert all(edge["cut"] == (block[u] < block[v]) for u, v, edge in graph.edges(data=True))
    assert sum(edge["weight"] for *_, edge in graph.edges(data=True) if edge["cut"]) == cut
    assert main([*command, str(tmp_path / "out.csv"), "--table", "trace"]) == 0
    assert float(records_of(tmp_path / "out.csv", "trace")[-1]["best"]) == cut


@pytest.mark.parametrize("command", ["rank", "partition", "render"])
@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-o g.dot", "is the file that is being read"),
        ("-o link.dot", "is the file that is being read"),
        ("-o nowhere/out.csv", "cannot be written"),
        ("-o folder.csv", "is a folder"),
        ("-o out.doc", "end the name with"),
        ("-o out.csv --table luck", "trace"),
        ("-o out.dot --table trace", "end the name with .csv or .json"),
        ("--table trace", "add -o"),
    ],
)
def test_a_bad_output_is_refused_before_the_run(
    tmp_path, monkeypatch, capsys, command, flags, message
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.dot").write_text(text := "digraph { block_size=1; a -> b }")
    (tmp_path / "folder.csv").mkdir()
    os.link("g.dot", "link.dot")
    monkeypatch.setattr("lopviz.solvers.registry.Registry.build", None)
    assert main([command, "g.dot", *flags.split()]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1) and message in err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["folder.csv", "g.dot", "link.dot"]
    assert (tmp_path / "g.dot").read_text() == text


def test_a_full_disk_leaves_the_earlier_file_whole(export, tmp_path, monkeypatch, capsys):
    def fail(_):
        raise OSError(28, "No space left on device")

    earlier = (path := export("out.graphml")[1]).read_bytes()
    monkeypatch.setattr(os, "fsync", fail)
    assert main(["rank", str(tmp_path / "data.json"), *QUICK, "--seed", "1", "-o", str(path)]) == 2
    assert "No space left" in capsys.readouterr().err
    assert path.read_bytes() == earlier and len(list(tmp_path.iterdir())) == 2


def test_a_name_like_an_entity_is_drawn_and_read_as_it_is(tmp_path):
    data, dot = tmp_path / "games.csv", tmp_path / "out.dot"
    data.write_text("winner,loser\na&lt;b,R&D\n")
    assert main(["rank", str(data), "--solver", "rls", "--steps", "0", "-o", str(dot)]) == 0
    assert dot.read_text().count("label=") == 2 and 'label="a&amp;lt;b"' in dot.read_text()
    assert set(lopviz.read(dot).names) == {"a&lt;b", "R&D"}
