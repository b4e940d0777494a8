import json

import pytest

from lopviz.cli.main import main


def lab(capsys, path, *flags):
    assert main(["lab", "tsp", str(path), "--json", *flags]) == 0
    return json.loads(capsys.readouterr().out)


def test_a_tour_is_numbered_as_in_its_file(tmp_path, capsys):
    path = tmp_path / "square.tsp"
    path.write_text("EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n7 0 0\n3 3 4\n9 3 0\n5 0 4\n")
    printed = lab(capsys, path)
    assert printed["solution"] in ([7, 9, 3, 5], [7, 5, 3, 9])
    assert (printed["cost"], printed["feasible"], printed["optimal"]) == (14, True, True)


def test_a_table_has_real_lengths_and_rows_from_one(tmp_path, capsys):
    path = tmp_path / "kite.csv"
    path.write_text("name,x,y\nN,0,1\nS,0,-1\nE,1,0\nW,-1,0\n")
    printed = lab(capsys, path, "--solver", "local-search", "--set", "neighbourhood=swap")
    assert printed["solution"] in ([1, 3, 2, 4], [1, 4, 2, 3])
    assert printed["cost"] == pytest.approx(4 * 2**0.5, rel=1e-15)
    assert printed["details"]["local_optimum"] == "swap"


def test_generated_cities_give_the_same_tour_for_the_same_seed(tmp_path, capsys):
    path = tmp_path / "made.tsp"
    assert main(["generate", "cities", "--set", "layout=clustered", "-o", str(path)]) == 0
    first, again = (lab(capsys, path, "--steps", "500", "--seed", "4") for _ in range(2))
    assert first["solution"] == again["solution"]
    assert sorted(first["solution"]) == list(range(1, 51))


def test_a_broken_file_gets_one_line(tmp_path, capsys):
    path = tmp_path / "broken.csv"
    path.write_text("x,y\n1,2\n3,?\n")
    assert main(["lab", "tsp", str(path)]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "broken.csv, line 3" in line
