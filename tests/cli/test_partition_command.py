import json
import zipfile

import pytest

from lopviz.api.kinds import KINDS
from lopviz.api.partitioning import partition
from lopviz.cli.main import main
from lopviz.errors import SettingError
from lopviz.examples.example import example_bytes
from lopviz.formats.dag.reading import read_dag
from lopviz.formats.saved.scenes import read_scene, scene_bytes
from lopviz.scene import Scene
from lopviz.solvers.partition import SOLVERS
from tests.solvers.partition.checking import checked_cut


@pytest.fixture
def bicycle(tmp_path):
    path = tmp_path / "bicycle.dot"
    path.write_bytes(example_bytes("bicycle.dot"))
    return str(path)


@pytest.mark.parametrize("solver", SOLVERS.entries)
def test_the_command_and_the_api_agree(bicycle, capsys, solver):
    run = ["--solver", solver, "--seed", "3", "--steps", "200"]
    assert main(["partition", bicycle, "--block-size", "12", *run, "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    result, graph = partition(bicycle, 12, solver=solver, seed=3, steps=200), read_dag(bicycle)
    assert printed.keys() >= {"solver", "seed", "steps", "seconds", "optimal", "details"}
    assert printed["blocks"] == [list(block) for block in result.blocks]
    blocks = [map(graph.names.index, block) for block in printed["blocks"]]
    assert (printed["cut"], printed["block_size"]) == (checked_cut(graph, 12, blocks), 12)


@pytest.mark.parametrize(
    ("ending", "opening"),
    [("csv", "block,name,weight"), ("json", '{"solver"'), ("dot", "digraph"), ("txt", "Block 1")],
)
def test_the_ending_chooses_the_export(bicycle, tmp_path, capsys, ending, opening):
    output = tmp_path / f"out.{ending}"
    assert main(["partition", bicycle, "-o", str(output)]) == 0
    assert "of 17): " in (printed := capsys.readouterr().out) and "proven the least" in printed
    assert output.read_text("utf-8-sig").startswith(opening)


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("a -> b -> a", ["--block-size", "1"], "g.dot: the graph has the cycle a → b → a"),
        ("a [weight=7]", ["--block-size", "5"], "g.dot: vertex 'a' weighs 7"),
        ("a", [], "g.dot: no block size is given"),
        ("a", ["--block-size", "1", "-o", "out.png"], "end the name with"),
    ],
)
def test_bad_input_is_one_line(tmp_path, capsys, text, flags, message):
    (tmp_path / "g.dot").write_text(f"digraph {{ {text} }}")
    assert main(["partition", str(tmp_path / "g.dot"), *flags]) == 2
    out, err = capsys.readouterr()
    assert not out and message in err and err.count("\n") == 1


def test_dropped_edges_are_reported(tmp_path, capsys):
    (tmp_path / "g.csv").write_text("a,b,3\nb,a,1\n")
    assert main(["partition", str(tmp_path / "g.csv"), "--block-size", "2", "--drop-cycles"]) == 0
    assert "weighing 1 in all: b → a" in capsys.readouterr().err


def test_with_no_display_a_dag_is_partitioned(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("lopviz.ui.shell.display.why_no_window", lambda: "there is no display")
    (tmp_path / "g.dot").write_text("digraph { a -> b -> c -> d -> e -> f -> g -> h }")
    assert main([str(tmp_path / "g.dot")]) == 0
    out, err = capsys.readouterr()
    assert "printing the partition" in err and "Block 4 (2 of 2): g, h" in out


@pytest.fixture
def chain(tmp_path):
    path = tmp_path / "chain.dot"
    path.write_text(
        'digraph { block_size=99; a [weight=4]; b [weight=3]; "c=d" [label=Cure, weight=2];'
        'e [weight=1]; a -> b [weight=5]; b -> "c=d"; "c=d" -> e [weight=2] }'
    )
    return str(path)


@pytest.mark.parametrize(
    ("flags", "value", "block_size", "loads"),
    [
        ("--parts 2 --imbalance 0.4", 1, 7, [7, 3]),
        ("--parts 2 --imbalance 0.2", 5, 6, [4, 6]),
        ("--parts 2 --block-size 9 --pin c=d=1", 2, 9, [9, 1]),
        ("--parts 2 --objective load", 6, 6, [4, 6]),
        ("--parts 2 --objective load --pin Cure=1", 9, 9, [9, 1]),
        ("--objective blocks --block-size 5", 3, 5, [4, 3, 3]),
    ],
)
def test_the_flags_choose_the_variant(chain, capsys, flags, value, block_size, loads):
    assert main(["partition", chain, *flags.split(), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["value"] == printed["lower_bound"] == value and printed["optimal"]
    assert (printed["block_size"], printed["loads"]) == (block_size, loads)


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        ("--parts 2", ["is proven", "5.15", "--block-size 6"]),
        ("--parts 2 --solver kernighan", ["not proven", "--block-size 6"]),
        ("--parts 5", ["at most 4"]),
        ("--parts 0", ["1 or more"]),
        ("--parts 2 --pin a=2 --pin e=1", ["a → b → Cure → e"]),
        ("--parts 3 --pin Cure=1", ["no vertex for block 3"]),
        ("--parts 2 --pin a=3", ["from 1 to 2"]),
        ("--parts 2 --pin z=1", ["'z'"]),
        ("--parts 2 --pin a", ["NAME=BLOCK"]),
        ("--parts 2 --pin a=1 --pin a=2", ["keep one"]),
        ("--parts 2 --imbalance -1", ["0.03"]),
        ("--parts 2 --objective blocks", ["leave"]),
        ("--parts 2 --solver tabu", ["--solver auto"]),
        ("--pin a=1", ["--parts"]),
        ("--objective load", ["--parts"]),
        ("--objective speed", ["cut, load or blocks"]),
    ],
)
def test_what_cannot_be_done_is_told_with_its_cure(chain, capsys, flags, told):
    assert main(["partition", chain, *flags.split()]) == 2
    printed = capsys.readouterr()
    assert not printed.out and all(words in printed.err for words in told), printed.err


def test_a_pin_on_a_shared_label_is_told_to_use_an_id(tmp_path, capsys):
    (tmp_path / "g.dot").write_text("digraph { a [label=Weld]; b [label=Weld]; a -> b }")
    assert main(["partition", str(tmp_path / "g.dot"), "--parts", "2", "--pin", "Weld=1"]) == 2
    assert "several vertices are named 'Weld'" in capsys.readouterr().err


def test_a_saved_file_keeps_the_variant_from_readers_of_version_1(chain, tmp_path):
    path = tmp_path / "stages.lopviz"
    for options, version in (
        ({"block_size": 7}, 1),
        ({"parts": 2, "imbalance": 0.4}, 2),
        ({"block_size": 5, "objective": "blocks"}, 2),
        ({"parts": 2, "objective": "load", "pins": {"c=d": 1}}, 2),
    ):
        problem = KINDS["partition"].read(chain, **options)
        path.write_bytes(scene_bytes(Scene("partition", problem), "lopviz"))
        assert json.loads(zipfile.Path(path, "lopviz.json").read_bytes())["version"] == version
        assert read_scene(path).problem.options == options
        assert partition(path).blocks == partition(chain, **options).blocks
    assert partition(path, pins={}).value == 6
    with pytest.raises(SettingError, match="no block size is given"):
        partition(path, objective="blocks")


def test_compare_takes_variants_from_flags_and_from_references(chain, tmp_path, capsys):
    table = tmp_path / "known.csv"
    table.write_text(
        "file,objective,block_size,parts,optimum\nchain.dot,blocks,5,,3\n"
        "chain.dot,load,,2,6\nchain.dot,,7,,1\n"
    )
    command = ["compare", chain, "--solvers", "auto,kernighan", "--steps", "50", "--json"]
    assert main([*command, "--reference", str(table)]) == 0
    cases = json.loads(capsys.readouterr().out)["cases"]
    assert [case["reference"] for case in cases] == [3, 6, 1]
    assert main([*command, "--parts", "2", "--objective", "load", "--pin", "b=1"]) == 0
    assert json.loads(capsys.readouterr().out)["cases"][0]["options"]["pins"] == "b=1"
