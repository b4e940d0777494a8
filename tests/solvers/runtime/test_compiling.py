import os
import subprocess
import sys

import pytest

PROGRAM = """
from lopviz.solvers.runtime.rng import new_rng, randbelow
print(randbelow(new_rng(1), 1000), sum(randbelow.stats.cache_hits.values()))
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


HARM = """
from pathlib import Path
import os
from lopviz.solvers.runtime.compiling import kernel

def plus(one, other):
    return one + other

def double(number):
    return callee(number, number)

def launch(number=21):
    "Give the result, and whether the code came from the cache."
    global callee
    callee, compiled = kernel(plus), kernel(double)
    return compiled(number), bool(compiled.stats.cache_hits)

def files(name=""):
    return sorted(Path(os.environ["LOPVIZ_CACHE_DIR"]).glob(f"*/{name}*"))
"""

DAMAGE = """
def zeroed(data):
    third = len(data) // 3
    return data[:third] + bytes(200) + data[third + 200 :]

assert launch() == (42, False)
for damage in (lambda data: b"", lambda data: data[: len(data) // 2], zeroed):
    for file in files():
        file.write_bytes(damage(file.read_bytes()))
    assert [launch(), launch()] == [(42, False), (42, True)], damage

# A new caller links in the callee that is in the cache.
(caller,), (stored,) = files("double"), files("plus")
caller.unlink()
written = stored.stat().st_ino
assert launch() == (42, False) and stored.stat().st_ino == written
"""

FULL_DISK = """
import resource

def leave_room(size):
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

leave_room(0)
assert launch() == (42, False)
leave_room(resource.RLIM_INFINITY)
assert [launch(), launch()] == [(42, False), (42, True)]

# Half a file is not left behind, and the code for integers is not taken for that for floats.
before = files()
leave_room(100)
assert [launch(0.25), launch(0.25)] == [(0.5, False), (0.5, False)] and files() == before
"""


def run_script(text, folder):
    (folder / "script.py").write_text(text)
    environment = os.environ | {"LOPVIZ_CACHE_DIR": str(folder / "cache")}
    command = [sys.executable, "-W", "error", folder / "script.py"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    return done.returncode, done.stderr


def test_a_damaged_cache_is_compiled_and_written_again(tmp_path):
    assert run_script(HARM + DAMAGE, tmp_path) == (0, "")


@pytest.mark.skipif(os.name == "nt", reason="there is no limit on the size of files to set")
def test_a_full_disk_costs_only_the_cache(tmp_path):
    assert run_script(HARM + FULL_DISK, tmp_path) == (0, "")
