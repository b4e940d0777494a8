import json
import signal

import pytest

from lopviz.cli.main import main
from lopviz.solvers.ordering.optima import enumeration

GAMES = "winner,loser\nA,B\nA,B\nA,B\nB,A\nB,C\nB,C\nC,A\nD,C\n"


@pytest.fixture
def command(tmp_path):
    (tmp_path / "games.csv").write_text(GAMES)
    return ["rank", str(tmp_path / "games.csv"), "--steps", "500", "--ranges"]


def test_text_and_csv_give_the_ranges(command, tmp_path, capsys):
    assert main([*command, "--upsets", "-o", str(tmp_path / "out.csv")]) == 0
    out = capsys.readouterr().out
    assert "[1-3]  D\n" in out and ": 1, 1 unavoidable\n" in out
    assert (
        "2 upsets, proven the fewest possible\n"
        "1 comes from two teams beating each other, and 1 from cycles of three or more\n"
        "3 optimal orders; the ranges are exact\n"
    ) in out
    saved = (tmp_path / "out.csv").read_text("utf-8-sig")
    assert saved.startswith("rank,name,best,worst,") and ",A,1,2,1,2\n" in saved


def test_json_gives_the_upsets_and_the_ranges(command, capsys):
    assert main([*command, "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["unavoidable"], result["upset_pairs"]) == (1, 2)
    assert result["upsets"][0].keys() == {"winner", "loser", "weight", "unavoidable"}
    places = result["ranges"].pop("places")
    assert places["B"] == {"best": 2, "worst": 3, "best_limit": 2, "worst_limit": 3}
    assert result["ranges"] == {
        "summary": "3 optimal orders; the ranges are exact",
        "cost": 2,
        "optimal": True,
        "count": 3,
        "count_exact": True,
        "places_exact": True,
    }


def test_a_count_too_long_for_json_is_null(tmp_path, capsys):
    path = tmp_path / "pairs.csv"
    path.write_text("winner,loser\n" + "".join(f"w{pair},l{pair}\n" for pair in range(120)))
    assert main(["rank", str(path), "--ranges", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)["ranges"]
    assert found["count"] is None and "× 10^432 optimal orders" in found["summary"]


def test_ctrl_c_during_the_ranges_still_prints_the_ranking(command, capsys, monkeypatch):
    search = enumeration.optimal_prefixes

    def interrupt(*arguments):
        signal.raise_signal(signal.SIGINT)
        return search(*arguments)

    monkeypatch.setattr(enumeration, "optimal_prefixes", interrupt)
    assert main([*command, "--json"]) == 130
    out, err = capsys.readouterr()
    assert (json.loads(out)["cost"], json.loads(out)["ranges"]) == (2, None) and "stopped" in err
