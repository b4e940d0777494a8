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


@dataclass(frozen=True)
class MarkedPaths:
    """What a lesson's text points at in the views. Items are given by their numbers."""

    paths: tuple[tuple[int, ...], ...] = ()
    """Items, and the arc from each to the next of its path."""
    nodes: tuple[tuple[int, ...], ...] = ()
    """Nodes of a search tree, each by the items that were placed on the way from the root."""


@dataclass(frozen=True, eq=False)
class Moment:
    """What a run showed at one step, kept so that it can be shown again without a replay."""

    step: int
    current: Any
    cost: float
    best: Any
    best_cost: float
    """Infinite while no feasible solution has been found."""
    best_step: int
    bound: float | None
    proven: bool
    """Whether the run had proven its best. Nothing here lets that be checked."""
    evaluations: int
    stage: int
    finished: bool
    details: Mapping[str, Any]
    furthest: int
    """The furthest step that the run had reached. The fields below go up to there."""
    seconds: float
    stage_ends: tuple[int, ...]
    trace: Mapping[str, Any]
    """An array for each of `steps`, `evaluations`, `cost`, `best` and `bound`."""
    series: Mapping[str, Any]
    """An array for each of the solver's own curves, by its label."""


@dataclass(frozen=True, eq=False)
class Original:
    """The file that data was read from, kept so that it can be read again in another way."""

    name: str
    data: bytes = field(repr=False)
    options: Mapping[str, Any]
    """How it was read, ready for JSON."""
    names: tuple[str, bytes] | None = field(default=None, repr=False)
    """The name and the content of a second file that names its numbered items."""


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
    moment: Moment | None = None
    """What the run showed at `step`. Without it, a replay has to get there."""
    original: Original | None = None
