"""The decorator that every kernel is compiled through.

A kernel is compiled in one of two roles. As an entry it is called from Python, through a wrapper
that unpacks its arguments. As a callee it is only linked into another kernel. Most kernels are only
ever callees, and a wrapper would take longer to compile than they do.
"""

import itertools
import pickle
import secrets
import sys
from collections.abc import Callable
from functools import cache, cached_property
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite
import numba
from numba.core.bytecode import FunctionIdentity
from numba.core.compiler import CompileResult
from numba.core.registry import CPUDispatcher, cpu_target
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from lopviz.solvers.runtime.kernel_cache import digest_of, folder_of, read_entry, write_entry

F = TypeVar("F", bound=Callable[..., Any])
Signature = tuple[Any, ...]

_OPTIONS = {
    "nopython": True,
    "nogil": True,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "_nrt": False,
}

entry_files: dict[Path, bool] = {}
"""The file of each entry that this process has asked for, and whether the code was there."""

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
    if numba.config.DISABLE_JIT:
        return function
    return cast(F, Kernel(function, _OPTIONS | {"forceinline": inlined}))


@cache
def toolchain() -> tuple[object, ...]:
    """Give what machine code depends on besides its source: the compilers and the processor."""
    versions = sys.implementation.cache_tag, getattr(sys, "abiflags", ""), numba.__version__
    return *versions, llvmlite.__version__, *cpu_target.target_context.codegen().magic_tuple()


class Kernel(CPUDispatcher):
    """A kernel as Python calls it. Another kernel that names it gets its `callee`."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        super().__init__(function, targetoptions=options)
        self._cache = _Cache(function, is_entry=True)

    @cached_property
    def callee(self) -> Any:
        """The same function with no wrapper, which Python must never call."""
        options = self.targetoptions | {"no_cpython_wrapper": True}
        callee = CPUDispatcher(self.py_func, targetoptions=options)
        callee._cache = _Cache(self.py_func, is_entry=False)
        return callee

    @property
    def _numba_type_(self) -> Any:
        return self.callee._numba_type_


class _Cache:
    """The machine code of a function in one role, behind the face of numba's own cache."""

    def __init__(self, function: Callable[..., Any], *, is_entry: bool) -> None:
        self._function, self._is_entry = function, is_entry
        self.cache_path = folder_of(function.__module__)

    def load_overload(self, signature: Signature, context: Any) -> Any:
        path = self._file_for(signature)
        stored = read_entry(path)
        if self._is_entry:
            entry_files[path] = stored is not None
        if stored is None:
            return None
        # numba would load all of its compiler here, which takes longer than loading a solver.
        rtsys.initialize(context)
        return CompileResult._rebuild(context, *pickle.loads(stored))

    def save_overload(self, signature: Signature, compiled: Any) -> None:
        if not compiled.library.has_dynamic_globals:  # Those are addresses in this process.
            stored = dumps(compiled._replace(type_annotation=None)._reduce())
            write_entry(self._file_for(signature), stored)

    def _file_for(self, signature: Signature) -> Path:
        code = self._function.__code__
        closure = [cell.cell_contents for cell in self._function.__closure__ or ()]
        variant = self._is_entry, code.co_firstlineno, code.co_code, closure, *signature
        return self.cache_path / f"{code.co_name}-{digest_of(toolchain() + variant)[:20]}.kernel"
