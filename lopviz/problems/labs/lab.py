"""What the problems of all labs have in common."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

S = TypeVar("S")


class Answer(NamedTuple):
    """A solution as `lopviz lab` reports it."""

    cost: float | None
    """None where the solution is not feasible."""
    solution: Any
    """Ready for JSON, and numbered as in the file."""
    feasible: bool


class LabProblem(ABC, Generic[S]):
    """Immutable data whose solutions are of type `S`, an array."""

    kind: ClassVar[str]
    title: str

    @abstractmethod
    def summary(self) -> str:
        """Say what there is, as in "52 cities"."""

    @abstractmethod
    def random_start(self, seed: int) -> S:
        """Give the solution that solvers start from."""

    @abstractmethod
    def check_start(self, start: S) -> None:
        """Raise `SettingError` unless a search can start from this."""

    @abstractmethod
    def cost_text(self, cost: float) -> str:
        """Put a cost into the user's words, as in "length 7,542"."""

    @abstractmethod
    def answer(self, solution: S) -> Answer:
        """Judge a solution afresh."""

    @abstractmethod
    def solution_text(self, solution: S) -> str:
        """Write a solution for people, in one or more lines."""
