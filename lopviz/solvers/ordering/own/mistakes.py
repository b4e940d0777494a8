"""What is wrong with a user's search, as a line, a cause and a cure."""

import dis
import inspect
import re
import traceback
from collections.abc import Callable
from itertools import pairwise
from types import CodeType
from typing import Any, NamedTuple

from lopviz.solvers.ordering.own.state import MisuseError

_LONGEST_CAUSE = 300
_HEAD = "def search(state, rng):"
NO_YIELD = "search has no yield: put one at the end of each step, inside its loop"
_CURES: dict[type[BaseException], str] = {
    IndentationError: "indent the lines of each block alike, by four spaces",
    SyntaxError: "mend this line, or an open bracket above it",
    NameError: "check the spelling, or give it a value or import it before this line",
    ImportError: "check the spelling, or install it in the Python that runs lopviz",
    RecursionError: "a function calls itself without end: give it a case that stops, or use a loop",
    ZeroDivisionError: "keep the divisor away from 0",
    OverflowError: "keep the number smaller, as by calling exp only for a move that is worse",
    EOFError: "a search cannot ask for input: put the value into the file",
    MemoryError: "keep less in memory",
}
_CURES_BY_CAUSE = {
    "read-only": "state.order is a read-only copy: change the order with state.move or state.swap",
    "Generator' object has no": "use rng.integers(n), rng.random() or rng.permutation(n)",
    "ndarray' object has no": "this is a numpy array, of which list(...) makes a list",
    "'State'": "the items are in state.order, and state.size is their number",
    "'(int|float|numpy.ndarray)' object is not callable": "this is a value: leave out the ()",
}
"""Patterns in Python's own message. They say more than the type of the error does."""


class Mistake(NamedTuple):
    """A fault in a user's search."""

    line: int
    """Counted from 1, or 0 where it is no one line's."""
    text: str
    """The cause and the cure."""

    def at(self, file: str) -> str:
        """Word it with its place."""
        return f"{file}, line {self.line}: {self.text}" if self.line else f"{file}: {self.text}"


class MistakeError(Exception):
    """A mistake that was found by looking at the search, rather than by running it."""

    def __init__(self, line: int, text: str) -> None:
        super().__init__(line, text)
        self.mistake = Mistake(line, text)


def code_of(search: Any) -> CodeType | None:
    """Find the code of a function, also behind a decorator, a `partial` or an object."""
    function = inspect.unwrap(getattr(search, "func", search))
    code = getattr(function, "__code__", None)
    return code or getattr(type(function).__call__, "__code__", None)


def checked_search(search: object, line: int) -> Callable[..., Any]:
    """Refuse what cannot be a search, without calling it. `line` is where it is defined."""
    if not callable(search):
        raise MistakeError(line, f"there is no function named search: begin one with `{_HEAD}`")
    try:
        given = inspect.signature(search).bind("state", "rng").arguments
    except (TypeError, ValueError):
        raise MistakeError(line, f"search must take two arguments: write `{_HEAD}`") from None
    if given.get("state") == "rng":
        raise MistakeError(line, f"search is given the state first: write `{_HEAD}`")
    if inspect.iscoroutinefunction(search) or inspect.isasyncgenfunction(search):
        raise MistakeError(line, f"search cannot be async: write `{_HEAD}`")
    if inspect.isfunction(search) and not _may_give_a_generator(search.__code__):
        raise MistakeError(line, NO_YIELD)
    return search


def _may_give_a_generator(code: CodeType) -> bool:
    """A function that forgot its `yield` would never come back from the call, so look first."""
    return bool(code.co_flags & inspect.CO_GENERATOR) or any(
        last.opname == "RETURN_VALUE" and before.opname != "LOAD_CONST"
        for before, last in pairwise(dis.get_instructions(code))
    )


def mistake_of(error: BaseException, file: str) -> Mistake:
    """Put an error into words, at the last line of the user's file that led to it."""
    if isinstance(error, MistakeError):
        return error.mistake
    if isinstance(error, RuntimeError) and isinstance(error.__cause__, StopIteration):
        error = error.__cause__
    frames = traceback.walk_tb(error.__traceback__)
    line = [0, *(at for frame, at in frames if frame.f_code.co_filename == file)][-1]
    if isinstance(error, MisuseError):
        return Mistake(line, str(error))
    if isinstance(error, SystemExit):
        return Mistake(line, "this would end the program: end a search with return")
    cause = str(error)
    if isinstance(error, SyntaxError) and error.filename == file:
        line, cause = error.lineno or 0, error.msg
    cure, *_ = (
        *(cure for pattern, cure in _CURES_BY_CAUSE.items() if re.search(pattern, cause)),
        *(cure for kind, cure in _CURES.items() if isinstance(error, kind)),
        "mend this line, or the values that reach it",
    )
    cause = " ".join(cause.split())[:_LONGEST_CAUSE].rstrip(".")
    return Mistake(line, ": ".join(filter(None, (type(error).__name__, cause, cure))))
