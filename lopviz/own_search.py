"""A search that the user wrote, in the place of a solver's name."""

import hashlib
import os
from collections.abc import Callable
from importlib.util import decode_source
from pathlib import Path
from typing import Any, Self

from lopviz.errors import InputError, SettingError

_MAX_BYTES = 1 << 20


class SourceLines(tuple[str, ...]):
    """The lines of a Python file, in the place of a solver's pseudo-code."""


class OwnSearch(str):
    """A solver's name that carries its code: the text of a file, or a function.

    Only a user's own choice makes one. Whatever is read from a lesson, a saved file or a journal
    is a plain string, which has no code. So nothing that is opened can make lopviz run any.
    """

    path = source = ""
    function: Callable[..., Any] | None = None

    @classmethod
    def read(cls, path: str | os.PathLike[str], name: str | None = None) -> Self:
        """Take a file as it is now, without running it. By default its path is its name."""
        search, file = cls(name or os.fspath(path)), Path(path)
        try:
            if not file.is_file():
                raise InputError(f"{search}: there is no such file: check the path")
            if file.stat().st_size > _MAX_BYTES:
                raise InputError(f"{search} is too large for a search: check the path")
            data = file.read_bytes()
        except OSError as error:
            raise InputError(f"{search} cannot be read: {error.strerror or error}") from None
        try:
            search.path, search.source = str(file.absolute()), decode_source(data)
        except (SyntaxError, UnicodeError, LookupError):
            text = data.decode(errors="replace")
            line = text.count("\n", 0, max(text.find("\ufffd"), 0)) + 1
            raise InputError(f"{search}, line {line}: this is not UTF-8: save it as that") from None
        return search

    @classmethod
    def of_function(cls, function: Callable[..., Any]) -> Self:
        """Take a function under its own name."""
        search = cls(getattr(function, "__name__", "search"))
        search.function = function
        return search

    @property
    def lines(self) -> SourceLines:
        """The file's lines, as Python counts them."""
        return SourceLines(self.source.removesuffix("\n").split("\n"))

    @property
    def digest(self) -> str:
        """What tells one version of a file from another."""
        return hashlib.sha256(self.source.encode()).hexdigest()[:12]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OwnSearch) and (str(self), vars(self)) == (str(other), vars(other))

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


def is_own(name: str) -> bool:
    """Tell whether a solver's name is that of a user's search, with its code or without."""
    return isinstance(name, OwnSearch) or name.lower().endswith(".py")


def chosen_solver(given: object) -> str:
    """Take the solver that a user gave in a command or a call: a name, a path or a function."""
    if isinstance(given, str) and (isinstance(given, OwnSearch) or not is_own(given)):
        return given
    if isinstance(given, str | os.PathLike):
        return OwnSearch.read(given)
    if callable(given):
        return OwnSearch.of_function(given)
    raise SettingError(
        f"the solver cannot be {given!r}: give a name, the path of a .py file, "
        "or a function without calling it"
    )
