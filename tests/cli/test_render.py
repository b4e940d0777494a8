import json
import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from PIL import Image

from lopviz.analysis.familiar import METHODS
from lopviz.api.kinds import LABS
from lopviz.cli.main import main
from lopviz.examples import EXAMPLES
from lopviz.formats.saved.scenes import scene_bytes
from lopviz.scene import Choice, Scene
from lopviz.solvers.contract import Solver
from lopviz.solvers.ordering import SOLVERS
from tests.awkward import cost_of, write_awkward

CLIMB = ["--solver", "hill-climbing"]


@pytest.fixture
def data(tmp_path, monkeypatch, qapp):
    monkeypatch.chdir(tmp_path)
    return write_awkward(tmp_path / "data.json")


def texts_in(path):
    return set(ElementTree.parse(path).getroot().itertext())


def test_it_needs_no_display_and_leaves_no_trace(data, tmp_path):
    home = tmp_path / "home"
    places = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"), str(home))
    desktop = {"QT_QPA_PLATFORM": "xcb", "DISPLAY": "", "QT_SCALE_FACTOR": "3"}
    done = subprocess.run(
        [sys.executable, "-m", "lopviz", "render", data, "-o", "out.png", *CLIMB],
        env=os.environ | places | desktop,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (0, "", 1)
    assert done.stderr.startswith("lopviz: wrote out.png") and not home.exists()
    with Image.open("out.png") as image:
        assert image.size == (2560, 1440)


def test_the_picture_is_of_the_run_that_rank_makes(data, tmp_path, capsys):
    run = ["--solver", "rls", "--set", "p=0.3", "--seed", "4", "--steps", "9", "--json"]
    assert main(["rank", data, *run]) == 0
    ranked = json.loads(capsys.readouterr().out)
    assert main(["render", data, *run, "-o", "out.svg", "--view", "table", "--show", "best"]) == 0
    assert json.loads(capsys.readouterr().out)["steps"] == 9
    assert f"Upset weight {cost_of(ranked['order']):g}" in texts_in("out.svg")
    assert main(["render", data, *run, "-o", "out.json"]) == 0
    assert json.loads((tmp_path / "out.json").read_text())["order"] == ranked["order"]


def test_size_and_theme_are_as_asked(data):
    flags = ["--view", "table", "--size", "400x220", "--theme", "dark", *CLIMB]
    for name in ("out.png", "out.gif"):
        assert main(["render", data, "-o", name, "--frames", "4", *flags]) == 0
        with Image.open(name) as image:
            assert image.size == (400, 220) and getattr(image, "n_frames", 1) <= 4
            assert image.convert("RGB").getpixel((399, 1)) == (0x16, 0x19, 0x1D)


def test_a_saved_file_is_shown_as_it_was_saved(data, tmp_path, capsys):
    problem = EXAMPLES["ranking"][0].load()
    scene = Scene("ranking", problem, Choice("rls"), step=7, options={"view": "matrix"})
    (tmp_path / "a.lopviz").write_bytes(scene_bytes(scene, "test"))
    assert main(["render", "a.lopviz", "-o", "out.svg"]) == 0
    assert "Results in rank order" in texts_in("out.svg") and "Ranking" not in texts_in("out.svg")
    assert main(["render", "a.lopviz", "-o", "out.svg", "--view", "page"]) == 0
    assert {"step 7", f"{problem.title} · {SOLVERS.entries['rls'].title}"} <= texts_in("out.svg")
    assert main(["render", "a.lopviz", "-o", "out.svg", "--seed", "0"]) == 2
    assert "leave out --seed" in capsys.readouterr().err


@pytest.mark.parametrize("lab", LABS)
def test_a_labs_data_and_solution_read_back(data, tmp_path, capsys, lab):
    problem = EXAMPLES[lab][0].load()
    (tmp_path / "in").write_bytes(content := LABS[lab].format.file_bytes(problem))
    command = ["render", "in", "--problem", lab, "--steps", "30", "-o"]
    assert main([*command, "out.json"]) == 0
    assert main(["lab", lab, "in", "--steps", "30", "--json"]) == 0
    solved, saved = (
        json.loads(capsys.readouterr().out),
        json.loads((tmp_path / "out.json").read_text()),
    )
    assert saved["cost"] == solved["cost"]
    assert saved["solution"] == solved["solution"] or not solved["feasible"]
    name = {"tsp": "out.tsp", "set-partition": "out.txt", "strip-packing": "out.csv"}[lab]
    assert main([*command, name, "--table", "problem"]) == 0
    assert (tmp_path / name).read_bytes().splitlines()[-5:] == content.splitlines()[-5:]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--view tree", "use page, "),
        ("--show stars", "circle"),
        ("--size 100x100", "too small: give "),
        ("--size big", "1280x720"),
        ("--size 9000x9000 --scale 2", "lower --size"),
        ("--frames 1", "2 to"),
        ("--solver magic", "hill-climbing"),
        ("--solver rls --set p=2", "from 0 to 1"),
        ("--seed 9999999999", "seed"),
        ("--problem chess", "strip-packing"),
        ("--problem tsp --weighting wins", "--weighting is for ranking"),
        ("--block-size 3", "cycle"),
    ],
)
def test_bad_input_exits_2_with_one_line(data, tmp_path, capsys, flags, message):
    try:
        code = main(["render", data, "-o", "out.png", *flags.split()])
    except SystemExit as stop:
        code = stop.code
    out, err = capsys.readouterr()
    assert (code, out, err.count("\n")) == (2, "", 1) and message in err
    assert not (tmp_path / "out.png").exists()


def test_it_keeps_to_the_threads_asked_for(data, monkeypatch):
    planned = []
    monkeypatch.setattr("lopviz.solvers.runtime.threads.usable_cores", lambda: 8)
    monkeypatch.setattr(Solver, "plan", lambda self, budget, threads: planned.append(threads))
    assert main(["render", data, "-o", "out.svg", *CLIMB, "--threads", "2"]) == 0
    assert set(planned) == {2}


def test_the_step_view_shows_the_step_also_under_auto(data):
    assert main(["render", data, "--steps", "1", "--view", "step", "-o", "out.svg"]) == 0
    assert SOLVERS.find("auto").pseudocode[0].strip() in texts_in("out.svg")


def test_a_picture_names_both_rankings_and_asks_for_no_click(data):
    assert main(["render", data, "--steps", "1", "--show", "compare", "-o", "out.svg"]) == 0
    texts = texts_in("out.svg")
    assert {method.label for method in METHODS.values()} & texts
    assert not [text for text in texts if text.startswith(("Click", "Press"))]
