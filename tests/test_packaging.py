import os
import subprocess
import sys
import zipfile
from importlib.metadata import distributions
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

from lopviz.cli.main import main

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = """
import lopviz
from PySide6.QtCore import QTimer
from lopviz.examples import EXAMPLES
from lopviz.lessons.catalogue import bundled_lessons
from lopviz.ui.shell.application import run_window, set_up_application

def look():
    window = application.activeWindow()
    if window and window.lessons.controller.checked.scene and window.tab.player.idle:
        sizes = window.tab.problem.size, window.windowIcon().pixmap(16).width()
        print(lopviz.__file__, len(bundled_lessons()), window.tab.model.cost, *sizes)
        timer.stop()
        window.close()

assert all(examples[0].load() for examples in EXAMPLES.values())
application, timer = set_up_application(), QTimer(interval=100)
timer.timeout.connect(look)
timer.start()
raise SystemExit(run_window(str(bundled_lessons()[0].path)))
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def test_the_wheel_has_its_command_and_a_launcher_with_no_console(site):
    (wheel,) = distributions(path=[str(site)])
    assert {(one.group, one.name, one.load()) for one in wheel.entry_points} == {
        ("console_scripts", "lopviz", main),
        ("gui_scripts", "lopviz-gui", main),
    }


def test_a_lesson_runs_from_the_wheel_with_nowhere_to_write(site, tmp_path):
    """Below a plain file nobody can make a folder, not even root."""
    (tmp_path / "file").touch()
    nowhere = str(tmp_path / "file" / "below")
    places = ("HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "LOPVIZ_CACHE_DIR")
    environment = os.environ | dict.fromkeys(places, nowhere) | {"PYTHONPATH": str(site)}
    before = sorted(site.rglob("*"))
    done = subprocess.run(
        [sys.executable, "-B", "-c", PROGRAM],
        cwd=tmp_path,
        env=environment,
        text=True,
        capture_output=True,
        timeout=200,
    )
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr
    assert done.stdout.startswith(str(site)) and done.stdout.endswith(" 11 4 4 16\n")
    assert sorted(site.rglob("*")) == before and list(tmp_path.iterdir()) == [tmp_path / "file"]
