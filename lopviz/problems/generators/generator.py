"""What a generator of problems declares, for `lopviz generate` and the Generate dialog."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from lopviz.settings import Settings

T = TypeVar("T")


@dataclass(frozen=True)
class Generator(Generic[T]):
    """A named way to make data from parameters and a seed."""

    name: str
    summary: str
    Parameters: type[Settings]
    make: Callable[[Any, int], T]


def numbered_names(size: int) -> tuple[str, ...]:
    """Name items "1" to "n"."""
    return tuple(str(item + 1) for item in range(size))
