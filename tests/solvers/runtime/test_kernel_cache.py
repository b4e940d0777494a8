import os
import time
from concurrent.futures import ThreadPoolExecutor

from lopviz.solvers.runtime.kernel_cache import read_entry, remove_unused, write_entry


def test_a_file_that_many_write_at_once_is_always_whole(tmp_path):
    path, contents = tmp_path / "new" / "one.kernel", [bytes([n]) * 9_000 * n for n in range(1, 9)]

    def write_and_read(content):
        write_entry(path, content)
        return read_entry(path)

    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(write_and_read, contents * 10)) <= set(contents)
    assert list(path.parent.iterdir()) == [path]


def test_only_our_own_files_go_and_only_after_a_month(tmp_path, monkeypatch):
    monkeypatch.setenv("LOPVIZ_CACHE_DIR", str(tmp_path))
    kept = {
        "rls-0123456789ab/_advance-0.kernel": 20,
        "thesis/chapter.kernel": 40,
        "photos-0123456789ab/cat.png": 40,
    }
    gone = {"rls-ba9876543210/_advance-0.kernel": 40, "rng-ba9876543210/runtime_5e/rng.nbi": 40}
    for name, days in (kept | gone).items():
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).touch()
        os.utime(tmp_path / name.split("/")[0], (time.time() - days * 24 * 3600,) * 2)
    remove_unused()
    assert all((tmp_path / name).exists() for name in kept)
    assert len(list(tmp_path.iterdir())) == len(kept)
