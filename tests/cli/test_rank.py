import json
import os
import signal
import subprocess
import sys

import pytest

from lopviz.cli.main import main
from lopviz.cli.running import ProgressMonitor
from lopviz.examples.example import example_bytes
from lopviz.solvers.ordering import SOLVERS

GAMES = "home,away,home_score,away_score\nA,B,1,0\nB,C,5,0\nC,A,3,0\nA,D,2,2\n"


@pytest.fixture
def games(tmp_path):
    path = tmp_path / "games.csv"
    path.write_text(GAMES)
    return str(path)


def as_json(capsys, *arguments):
    assert main([*arguments, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_json_has_the_promised_keys(games, capsys):
    result = as_json(capsys, "rank", games, "--steps", "200", "--seed", "4", "--threads", "1")
    assert result.keys() >= {
        "solver",
        "seed",
        "steps",
        "seconds",
        "optimal",
        "details",
        "lower_bound",
    }
    assert (result["cost"], result["agreement"], sorted(result["order"])) == (1, 2, [*"ABCD"])
    assert result["input"] == {"items": 4, "decided": 3, "draws": 1, "skipped": 0}


def test_margin_sacrifices_the_narrowest_win(games, capsys):
    result = as_json(capsys, "rank", games, "--weighting", "margin", "--steps", "200")
    assert ([name for name in result["order"] if name != "D"], result["cost"]) == ([*"BCA"], 1)


def test_only_draws_cost_nothing(tmp_path, capsys):
    (tmp_path / "draws.csv").write_text("home,away,home_score,away_score\nA,B,1,1\nB,C,0,0\n")
    result = as_json(capsys, "rank", str(tmp_path / "draws.csv"))
    assert (result["cost"], result["optimal"], result["input"]["draws"]) == (0, True, 2)


def test_the_ranking_goes_to_stdout_and_to_a_file(games, tmp_path, capsys):
    assert main(["rank", games, "--steps", "200", "-o", str(tmp_path / "out.csv")]) == 0
    out, err = capsys.readouterr()
    assert "1 upset," in out and "4 teams, 4 games, 1 draw" in err
    saved = (tmp_path / "out.csv").read_text("utf-8-sig").splitlines()
    assert [line.replace(",", "  ") for line in saved[1:]] == out.splitlines()[:4]


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        (["--solver", "magic"], "hill-climbing"),
        (["--solver", "rls", "--set", "p=2"], "from 0 to 1"),
        (["--set", "p"], "KEY=VALUE"),
        (["--weighting", "luck"], "margin"),
        (["--steps", "-4"], "0 or more"),
        (["--steps", "many"], "--steps"),
        (["--threads", "0"], "1 or more"),
        (["-o", "out.doc"], ".json"),
    ],
)
def test_a_bad_request_exits_2_with_one_line(games, capsys, flags, named):
    try:
        code = main(["rank", games, *flags])
    except SystemExit as stop:
        code = stop.code
    out, err = capsys.readouterr()
    assert (code, out, err.count("\n")) == (2, "", 1) and named in err


def test_ctrl_c_prints_the_best_so_far(games, capsys, monkeypatch):
    proceed = ProgressMonitor.proceed

    def interrupt(watch, run):
        if run.solver.steps > 1000:
            signal.raise_signal(signal.SIGINT)
        return proceed(watch, run)

    monkeypatch.setattr(ProgressMonitor, "proceed", interrupt)
    assert main(["rank", games, "--solver", "rls", "--time-limit", "100", "--json"]) == 130
    assert json.loads(capsys.readouterr().out)["cost"] == 1


def test_solvers_lists_every_solver_and_parameter(capsys):
    assert main(["solvers"]) == 0
    out = capsys.readouterr().out
    assert all(f"  {name}\n" in out for name in SOLVERS.entries) and "p=0.01" in out
    assert [one["name"] for one in as_json(capsys, "solvers")["rank"]] == [*SOLVERS.entries]


def test_generated_data_reads_back(tmp_path, capsys):
    path = str(tmp_path / "made.csv")
    assert main(["generate", "tournament", "--set", "items=9", "--set", "luck=0", "-o", path]) == 0
    result = as_json(capsys, "rank", path)
    assert (result["input"]["decided"], result["cost"], result["optimal"]) == (36, 0, True)


def launch(*arguments, **options):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {key: value for key, value in os.environ.items() if key not in hidden}
    return subprocess.run(
        [sys.executable, "-m", "lopviz", *arguments],
        env=environment,
        capture_output=True,
        check=True,
        **options,
    )


def test_a_dash_reads_stdin():
    done = launch("rank", "-", "--json", "--steps", "99", input=example_bytes("four-teams.csv"))
    assert json.loads(done.stdout)["order"] == [*"BACD"]


@pytest.mark.skipif(
    not sys.platform.startswith("linux"), reason="other systems always have a display"
)
def test_with_no_display_the_example_is_ranked():
    done = launch(text=True)
    assert "no display" in done.stderr and "66 upsets" in done.stdout
