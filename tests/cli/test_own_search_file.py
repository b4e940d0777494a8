"""A user's own search as a file, which runs in a process of its own."""

import json
import pickle
import random
import subprocess
import sys
from dataclasses import replace

import pytest
from numpy.random import RandomState

import lopviz
from lopviz.api.experiments.experiment import Experiment
from lopviz.api.experiments.plan import Design, make_plan
from lopviz.api.trials import Entrant, Limit, run_trial
from lopviz.cli.compare_flags import entrants_of
from lopviz.cli.main import main
from lopviz.examples.example import example_bytes
from lopviz.formats.experiments.journal import Ending, Journal
from lopviz.own_search import OwnSearch
from lopviz.solvers.ordering.own import guardian

CLIMB = """\
def search(state, rng):
    while True:
        i, j = rng.integers(state.size, size=2)
        if state.delta(i, j) < 0:
            state.move(i, j)
        yield
"""


@pytest.fixture
def league(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "league.csv").write_bytes(example_bytes("premier-league-2015-16.csv"))
    return tmp_path


def test_a_file_gives_the_run_of_its_function_and_its_prints_stay_out_of_the_json(league, capsys):
    (league / "helper.py").write_text("WORD = 'héllo'", "utf-8")
    (league / "mine.py").write_text(f"import helper\nprint(helper.WORD)\n{CLIMB}", "utf-8-sig")
    assert main(["rank", "league.csv", "--solver", "mine.py", "--steps", "300", "--json"]) == 0
    out, err = capsys.readouterr()
    exec(CLIMB, names := {})
    expected, result = lopviz.rank("league.csv", solver=names["search"], steps=300), json.loads(out)
    assert (result["order"], result["solver"]) == (list(expected.order), "mine.py")
    assert "héllo" in err


def test_the_seed_also_holds_for_a_file_that_draws_from_the_global_generators(league, capsys):
    draws = "import random, numpy\nprint(random.random(), numpy.random.rand())\n"
    (league / "mine.py").write_text(draws + CLIMB)
    lopviz.rank("league.csv", solver="mine.py", steps=1, seed=7)
    assert f"{random.Random(7).random()} {RandomState(7).rand()}" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("source", "place"),
    [
        (b"x = 1\ndef search(state, rng)\n", ", line 2: "),
        (b"x = 1", ": "),
        (b"x = 1\n# \xe9\xe9\n", ", line 2: "),
    ],
)
def test_a_mistake_is_one_line_with_its_place(league, capsys, source, place):
    (league / "mine.py").write_bytes(source)
    assert main(["rank", "league.csv", "--solver", "mine.py"]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1) and f"mine.py{place}" in err


def test_ctrl_c_keeps_the_best_of_a_search_that_is_stuck_in_c(league, capsys, monkeypatch):
    def proceed(monitor, run):
        return run.solver.best_cost >= start

    start = lopviz.rank("league.csv", steps=0, solver="rls").cost
    stuck = CLIMB.replace("        yield", "            10**10**state.size\n    yield")
    (league / "mine.py").write_text(stuck)
    monkeypatch.setattr("lopviz.cli.running.ProgressMonitor.proceed", proceed)
    main(["rank", "league.csv", "--solver", "mine.py", "--json"])
    assert json.loads(capsys.readouterr().out)["cost"] < start


def test_the_guardian_kills_a_stuck_process_once_its_own_parent_has_gone():
    stuck = "print(flush=True); n = 10; n**n**n"
    command = [sys.executable, "-S", guardian.__file__, sys.executable, "-S", "-c", stuck]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline()
        process.stdin.close()
        assert process.stdout.read() == b""


def test_compare_takes_files_among_its_solvers_and_tells_their_versions_apart(league):

    def setup(source):
        (league / "mine.py").write_text(source)
        entrants = entrants_of(["mine.py,rls:p=0.5"])
        assert [entrant.label for entrant in entrants] == ["mine.py", "rls:p=0.5"]
        assert pickle.loads(pickle.dumps(entrants[0])).solver.source == source
        return replace(plan, entrants=entrants).setup(next(plan.run_keys())).key

    plan = _idle_plan()
    assert setup(CLIMB) != setup(CLIMB.replace("< 0", "<= 0"))


def test_a_name_in_a_file_of_results_never_runs_the_file_of_that_name(league):
    (league / "mine.py").write_text(f"open('ran', 'w')\n{CLIMB}")
    plan = _idle_plan()
    with Journal("runs.csv") as journal:
        setup = replace(plan.setup(next(plan.run_keys())), solver="mine.py")
        journal.add(setup, Ending(70, 1, 1, 0.1, False))
    with Journal("runs.csv") as journal:
        assert not Experiment(plan, journal).endings
        name = journal.runs[0][0].solver
    with pytest.raises(lopviz.InputError, match="pick"):
        run_trial(plan.cases[0].problem(), Entrant(name), 0, Limit(steps=1))
    assert not (league / "ran").exists()


def _idle_plan():
    idle = Entrant(OwnSearch.of_function(lambda state, rng: iter(())))
    return make_plan(Design(["league.csv"], [idle], [0], Limit(steps=1)))
