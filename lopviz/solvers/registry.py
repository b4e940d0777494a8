"""Solvers by name. A solver's module, and numba with it, loads only when it is asked for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, Any

from lopviz.errors import SettingError
from lopviz.own_search import is_own
from lopviz.problems.randomness import checked_seed
from lopviz.words import listed

if TYPE_CHECKING:
    from lopviz.solvers.contract import Solver


@dataclass(frozen=True)
class Entry:
    """What is known of a solver before its module is loaded."""

    place: str
    """Its class, as "module.Class" within the registry's package."""
    title: str
    """Its name for people."""
    teaching: bool = True
    """Whether it is there to be watched at work, rather than for its result alone."""


class _Entries(dict[str, Entry]):
    """The listed solvers. A user's own search is not listed, but has an entry too."""

    def __missing__(self, name: str) -> Entry:
        if not is_own(name):
            raise KeyError(name)
        return Entry("own.solver.OwnSolver", str(name))


@dataclass(frozen=True)
class Registry:
    """The solvers of one kind of problem."""

    package: str
    entries: Mapping[str, Entry]
    takes_own: bool = field(default=False, kw_only=True)
    """Whether a user's own search can be its solver. The package then has `own.solver`."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "entries", _Entries(self.entries))

    def find(self, name: str) -> "type[Solver[Any, Any]]":
        """Load a solver's class."""
        if is_own(name):
            if not self.takes_own:
                cure = f"use {listed(self.entries)}"
                raise SettingError(f"a search of your own, as {name} is, can only rank: {cure}")
            return import_module(f"{self.package}.own.solver").solver_for(name)
        if name not in self.entries:
            raise SettingError(f"there is no solver {name!r}: use {listed(self.entries)}")
        module, _, attribute = self.entries[name].place.rpartition(".")
        return getattr(import_module(f"{self.package}.{module}"), attribute)

    def build(
        self,
        name: str,
        problem: Any,
        parameters: Mapping[str, Any] | None = None,
        seed: int = 0,
        start: Any = None,
    ) -> "Solver[Any, Any]":
        """Build a solver from parameters as a user gives them."""
        solver = self.find(name)
        return solver(
            problem, solver.Parameters.of(parameters or {}, name), checked_seed(seed), start
        )
