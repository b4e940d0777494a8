import os
import subprocess
import sys

PROGRAM = """
from lopviz.solvers.chance import below, new_dice
print(below(new_dice(1), 1000), sum(below.stats.cache_hits.values()))
"""


def launch(cache):
    done = subprocess.run(
        [sys.executable, "-W", "error", "-c", PROGRAM],
        env=os.environ | {"LOPVIZ_CACHE_DIR": str(cache)},
        capture_output=True,
        text=True,
        check=True,
    )
    return done.stdout.split()


def test_kernels_are_cached_and_work_without_a_cache(tmp_path):
    (tmp_path / "file").touch()
    number, hits = launch(tmp_path / "cache")
    assert hits == "0"
    assert launch(tmp_path / "cache") == [number, "1"]
    assert launch(tmp_path / "file" / "cache") == [number, "0"]
