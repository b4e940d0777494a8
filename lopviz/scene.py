"""What a page of the window shows, as data. Lessons and saved files both set pages up by it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from lopviz.settings import Value


@dataclass(frozen=True)
class Choice:
    """A solver, its parameters and its seed."""

    solver: str = "auto"
    parameters: Mapping[str, Value] = field(default_factory=dict)
    seed: int = 0


@dataclass(frozen=True, eq=False)
class Scene:
    """One step of one run, on one page."""

    page: str
    """The name of a kind of problem, "race" or "landscape"."""
    problem: Any
    choice: Choice = field(default_factory=Choice)
    start: Any = None
    """The solution that the run starts from, or None for the solver's own."""
    step: int = 0
    note: str = ""
    """Where the data comes from, in words."""
    options: Mapping[str, Any] = field(default_factory=dict)
    """The page's own switches, ready for JSON. What is left out takes its default."""
