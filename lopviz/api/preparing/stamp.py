"""The record that all is compiled, which lists the files that it vouches for."""

from collections.abc import Iterable
from pathlib import Path

from lopviz.solvers.runtime.kernel_cache import (
    cache_root,
    digest_of,
    folder_named,
    mark_as_used,
    read_entry,
    solvers_digest,
    write_entry,
)


def _stamp_file() -> Path:
    """Name it after the solvers, the warm-ups, the compilers and the processor."""
    from lopviz.solvers.runtime.compiling import toolchain

    warm_ups = Path(__file__).with_name("warm_ups.py").read_text("utf-8")
    digest = digest_of([solvers_digest(), warm_ups, *toolchain()])
    return folder_named("prepared", digest) / "all.stamp"


def write_stamp(files: Iterable[Path]) -> None:
    """Record that these files of the cache are all that the solvers need."""
    names = sorted(file.relative_to(cache_root()).as_posix() for file in files)
    write_entry(_stamp_file(), "\n".join(names).encode())


def is_prepared() -> bool:
    """Tell whether there is a stamp, and every file that it lists is still there and whole."""
    if (stamp := read_entry(_stamp_file())) is None:
        return False
    files = [cache_root() / name for name in stamp.decode().splitlines()]
    for folder in {file.parent for file in files}:
        mark_as_used(folder)
    return all(read_entry(file) for file in files)
