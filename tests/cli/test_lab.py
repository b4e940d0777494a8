"""What `lopviz lab` does alike for every lab. No test here needs a search."""

import json

import pytest

from lopviz.cli.main import main


@pytest.mark.parametrize(
    ("lab", "text"),
    [
        ("tsp", "name,x,y\nЖук,1,2\n"),
        ("set-partition", "1 1\n5 1 1\n# row 1: Жук\n"),
        ("strip-packing", "name,width,height\nЖук,1,2\n"),
    ],
)
def test_an_encoding_can_be_named(tmp_path, capsys, lab, text):
    (path := tmp_path / "data.txt").write_bytes(text.encode("koi8-r"))
    flags = ["--encoding", "koi8-r", "--solver", "local-search", "--steps", "0"]
    assert main(["lab", lab, str(path), *flags]) == 0
    assert "Жук" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("lab", "text", "cost"),
    [
        ("tsp", "(0, 0)\n(3, 0)\n(3,4.0)\n", 12),
        ("tsp", "[[0, 0], [3, 0],\n [3, 4]]", 12),
        ("tsp", "1 0 0\n2 3 0\n3 3 4\nEOF\n", 12),
        ("tsp", "name,x,y\nA,0,0\nB,3,0\nC,3,4\nTotal,6,4\n", 12),
        ("tsp", "name,x,y\nA,0,0\nB,3,0\nSum,3,4\n", 12),
        ("strip-packing", "[(3, 4), (5, 6)]", 10),
    ],
)
def test_pasted_data_is_read_without_its_brackets_and_footers(tmp_path, capsys, lab, text, cost):
    (path := tmp_path / "pasted.txt").write_text(text)
    assert main(["lab", lab, str(path), "--json", "--solver", "local-search", "--steps", "0"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["cost"], printed["optimal"]) == (cost, True)
