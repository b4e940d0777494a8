import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = """
import lopviz.examples
print(lopviz.__file__, lopviz.examples.EXAMPLES["ranking"][0].load().size)
"""


def test_the_wheel_has_its_command_and_resources(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    (entry_points,) = (tmp_path / "site").glob("*.dist-info/entry_points.txt")
    assert "lopviz = lopviz.cli.main:main" in entry_points.read_text()
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    printed = subprocess.check_output(
        [sys.executable, "-c", PROGRAM], cwd=tmp_path, env=environment, text=True
    )
    assert printed.startswith(str(tmp_path / "site")) and printed.endswith(" 20\n")
