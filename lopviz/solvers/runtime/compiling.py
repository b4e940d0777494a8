"""The decorator that every kernel is compiled through."""

import hashlib
import itertools
import os
import pickle
import re
import secrets
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, Self, TypeVar, cast

import numba
from numba.core.bytecode import FunctionIdentity
from numba.core.caching import CompileResultCacheImpl, FunctionCache, IndexDataCacheFile
from numba.core.serialize import dumps
from platformdirs import user_cache_path

F = TypeVar("F", bound=Callable[..., Any])

_ROOT = Path(__file__).parents[3]
_IMPORT = re.compile(r"^from (lopviz[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)

# numba tells compiled variants of a function apart by counters that every process starts afresh.
# Kernels cached by two processes could so share a symbol while their records differ.
FunctionIdentity._unique_ids = itertools.count(secrets.randbits(48) << 12)


def kernel(function: F) -> F:
    """Compile a function that releases the GIL and allocates no arrays.

    Such a function needs no reference counts, which would otherwise cost more than a short step.
    """
    return _compile(function, inlined=False)


def inlined_kernel(function: F) -> F:
    """Compile a `kernel` into its callers, where a call would be much of a short step."""
    return _compile(function, inlined=True)


def _compile(function: F, *, inlined: bool) -> F:
    compiled = numba.njit(
        nogil=True, error_model="numpy", no_cfunc_wrapper=True, _nrt=False, forceinline=inlined
    )(function)
    if compiled is not function:  # It is the same under NUMBA_DISABLE_JIT.
        # With no writable folder, kernels compile on each launch and all else works.
        with suppress(OSError, RuntimeError):
            compiled._cache = _KernelCache(function)
    return cast(F, compiled)


class _SourceLocator:
    """Where numba keeps a kernel's code. That goes by the text of the source, and not by its path
    or date, so that the code outlives a new installation."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._folder = _cache_folder(function.__module__)
        self._line = function.__code__.co_firstlineno

    @classmethod
    def from_function(cls, function: Callable[..., Any], _path: str) -> Self:
        return cls(function)

    def ensure_cache_path(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._folder.name

    def get_disambiguator(self) -> str:
        return str(self._line)


class _LocatedBySource(CompileResultCacheImpl):
    _locator_classes = (_SourceLocator,)


class _KernelCache(FunctionCache):
    """numba's cache of one function, in which a damaged file or a full disk is only a miss."""

    _impl_class = _LocatedBySource

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file: IndexDataCacheFile = _CheckedFiles(self._cache_file)

    def save_overload(self, signature: object, compiled: object) -> None:
        with suppress(OSError):
            super().save_overload(signature, compiled)


class _CheckedFiles:
    """numba's index and data files, with each entry's key and checksum stored beside its code.

    Damaged machine code would crash the process. And since numba writes the index first, a write
    that fails can leave it pointing at the code for other types of argument.
    """

    def __init__(self, files: IndexDataCacheFile) -> None:
        self._files, self.flush = files, files.flush

    def load(self, key: object) -> object:
        with suppress(Exception):  # Unpickling damaged bytes can raise anything.
            stored_key, checksum, code = self._files.load(key)
            if stored_key == key and checksum == zlib.crc32(code):
                return pickle.loads(code)
        return None

    def save(self, key: object, data: object) -> None:
        code = dumps(data)
        entry = key, zlib.crc32(code), code
        try:
            self._files.save(key, entry)
        except OSError:
            raise
        except Exception:  # The index is damaged.
            self.flush()
            self._files.save(key, entry)


@cache
def _cache_folder(module: str) -> Path:
    """Name a module's cache after its source and all the solver source that it imports.

    numba alone would not notice a change in a callee from another file.
    """
    digest = hashlib.sha256()
    pending, seen = [module], set()
    while pending:
        name = pending.pop()
        path = _ROOT.joinpath(*name.split(".")).with_suffix(".py")
        if name in seen or not name.startswith("lopviz.solvers.") or not path.is_file():
            continue
        seen.add(name)
        source = path.read_text("utf-8")
        digest.update(source.encode())
        for package, imported in _IMPORT.findall(source):
            pending += [package, *(f"{package}.{word}" for word in re.findall(r"\w+", imported))]
    base = os.environ.get("LOPVIZ_CACHE_DIR") or user_cache_path("lopviz", appauthor=False)
    folder = Path(base) / f"{module.rpartition('.')[2]}-{digest.hexdigest()[:12]}"
    folder.mkdir(parents=True, exist_ok=True)
    if not os.access(folder, os.W_OK):
        raise PermissionError(folder)
    return folder
