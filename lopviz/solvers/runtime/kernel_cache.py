"""The folder in which compiled kernels are kept. Importing this does not load numba.

Each variant of a kernel is one file, named after all that its code depends on and put in place
whole. There is no index, so any number of processes can write at once.
"""

import hashlib
import os
import re
import secrets
import time
import zlib
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

_ROOT = Path(__file__).parents[3]
_IMPORT = re.compile(r"^from (lopviz[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_READ_BY_KERNELS = ("lopviz.solvers.", "lopviz.problems.")
_OUR_FOLDER = re.compile(r"\w+-[0-9a-f]{12}")
_OUR_FILE = re.compile(r".+\.(kernel|stamp|nbi|nbc)(\.tmp\.[0-9a-f]{16})?")
"""Earlier releases left numba's own files, `nbi` and `nbc`."""
_KEPT_SECONDS = 30 * 24 * 3600
_CHECKSUM_BYTES = 4


def cache_root() -> Path:
    """Give the folder that holds it all, which may not exist yet."""
    return Path(os.environ.get("LOPVIZ_CACHE_DIR") or user_cache_path("lopviz", appauthor=False))


def digest_of(parts: Iterable[object]) -> str:
    """Give a name that changes with the text of any part."""
    return hashlib.sha256("\0".join(map(str, parts)).encode()).hexdigest()


def solvers_digest() -> str:
    """Give a name that changes with the source of any solver or problem."""
    folders = (_ROOT.joinpath(*package.split(".")) for package in _READ_BY_KERNELS)
    paths = sorted(path for folder in folders for path in folder.rglob("*.py"))
    return digest_of(path.read_text("utf-8") for path in paths)


@cache
def folder_of(module: str) -> Path:
    """Name a module's folder after its source and all the source that its kernels can read.

    That goes by the text, and not by path or date, so the code outlives a new installation.
    """
    pending, sources = [module], {}
    while pending:
        name = pending.pop()
        if name not in sources:
            sources[name], imported = _source_of(name)
            pending += imported
    return folder_named(module.rpartition(".")[2], digest_of(filter(None, sources.values())))


def folder_named(name: str, digest: str) -> Path:
    """Give a folder of the cache, and mark it as in use."""
    folder = cache_root() / f"{name}-{digest[:12]}"
    mark_as_used(folder)
    return folder


def mark_as_used(folder: Path) -> None:
    """Keep a folder from `remove_unused` for another month."""
    with suppress(OSError):
        os.utime(folder)


@cache
def _source_of(module: str) -> tuple[str, list[str]]:
    """Give the digest of a module that kernels can read, and the names that it imports."""
    path = _ROOT.joinpath(*module.split(".")).with_suffix(".py")
    if module == __name__ or not module.startswith(_READ_BY_KERNELS) or not path.is_file():
        return "", []
    source, names = path.read_text("utf-8"), []
    for package, imported in _IMPORT.findall(source):
        names.append(package)
        if _ROOT.joinpath(*package.split(".")).is_dir():
            names += [f"{package}.{word}" for word in re.findall(r"\w+", imported)]
    # Compiled code names its module, so a file that has only moved needs code of its own.
    return digest_of([module, source]), names


def read_entry(path: Path) -> bytes | None:
    """Read a file back. Give None if it is absent or damaged: bad machine code would crash."""
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    return content if content and checksum == _checksum(content) else None


def write_entry(path: Path, content: bytes) -> None:
    """Put a file in place whole. With a full disk or a read-only folder, do nothing."""
    unfinished = path.with_name(f"{path.name}.tmp.{secrets.token_hex(8)}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished.write_bytes(_checksum(content) + content)
        unfinished.replace(path)
    except OSError:
        with suppress(OSError):
            unfinished.unlink()


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(_CHECKSUM_BYTES)


def remove_unused() -> None:
    """Delete the folders that no installation has used for a month.

    The user may have named a folder that holds other things too, so only our own files go.
    """
    for folder in cache_root().iterdir():
        with suppress(OSError):
            unused = time.time() - folder.stat().st_mtime > _KEPT_SECONDS
            if unused and _OUR_FOLDER.fullmatch(folder.name):
                _remove_our_files(folder)


def _remove_our_files(folder: Path) -> None:
    if folder.is_symlink():
        return
    for path in folder.iterdir():
        if path.is_dir():
            _remove_our_files(path)
        elif _OUR_FILE.fullmatch(path.name):
            path.unlink()
    folder.rmdir()
