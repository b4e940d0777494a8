import os
import subprocess
import sys
import threading
import time
from contextlib import closing, contextmanager
from pathlib import Path
from queue import SimpleQueue

import pytest

from lopviz.api.preparing import launching, stamp
from lopviz.api.preparing.stamp import is_prepared, write_stamp
from lopviz.cli.main import main
from lopviz.solvers.runtime.kernel_cache import write_entry


@pytest.fixture
def cache(tmp_path, monkeypatch):
    # A module's folder is settled when it is imported, and must not become this one.
    list(launching.load_solvers())
    monkeypatch.setenv("LOPVIZ_CACHE_DIR", str(tmp_path))
    return tmp_path


@pytest.fixture
def code(cache):
    """The one file of a prepared cache."""
    write_entry(file := cache / "rls-0123456789ab" / "one.kernel", b"code")
    write_stamp([file])
    return file


def test_the_stamp_holds_only_for_whole_files_and_the_same_source(code, monkeypatch):
    assert is_prepared()
    code.write_bytes(code.read_bytes().replace(b"code", b"mode"))
    assert not is_prepared()
    code.unlink()
    assert not is_prepared()
    write_entry(code, b"code")
    assert is_prepared()
    monkeypatch.setattr(stamp, "solvers_digest", lambda: "another release")
    assert not is_prepared()


def test_the_command_starts_nothing_when_all_is_done(code, monkeypatch, capsys):
    monkeypatch.delattr(launching, "_child")
    assert main(["prepare"]) == 0 and "already" in capsys.readouterr().out


def test_the_command_names_the_cure_where_it_cannot_write(cache, monkeypatch, capsys):
    (cache / "file").touch()
    monkeypatch.setenv("LOPVIZ_CACHE_DIR", str(cache / "file" / "below"))
    assert main(["prepare"]) == 2 and "LOPVIZ_CACHE_DIR" in capsys.readouterr().err


def test_a_second_window_prepares_only_once_the_first_is_closed(cache, monkeypatch):
    started, refused = SimpleQueue(), threading.Event()
    real_child, real_lock = launching._child, launching._try_to_lock

    @contextmanager
    def child(output, *, idle):
        with real_child(output, idle=idle) as process:
            started.put(process)
            yield process

    monkeypatch.setattr(launching, "_child", child)
    monkeypatch.setattr(launching, "_try_to_lock", lambda file: real_lock(file) or refused.set())
    monkeypatch.setattr(launching, "_POLL_SECONDS", 0.01)
    with closing(launching.BackgroundPreparation(0)) as first:
        children = [started.get(timeout=60)]
        assert os.name == "nt" or os.getpriority(os.PRIO_PROCESS, children[0].pid) == 19
        with closing(launching.BackgroundPreparation(0)):
            assert refused.wait(60) and started.empty()
            first.close()
            children.append(started.get(timeout=60))
    assert all(process.wait(60) != 0 for process in children)


PARENT = """
import subprocess, sys
from lopviz.api.preparing.launching import _child

with _child(subprocess.PIPE, idle=False) as child:
    child.stdout.readline()
    print(child.pid, flush=True)
    sys.stdin.read()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_the_child_ends_with_a_parent_that_is_killed(cache):
    def is_running(process):
        try:
            return "zombie" not in Path(f"/proc/{process}/status").read_text()
        except OSError:
            return False

    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", PARENT], **pipes) as parent:
        child = int(parent.stdout.readline())
        assert is_running(child)
        parent.kill()
    while is_running(child):
        time.sleep(0.02)
    # Left alone, it would have finished the first solver, and only then met the closed pipe.
    assert not list(cache.glob("*/_advance*"))
