"""A part of a problem that is proven on its own, and the reports of the work on it."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterable
from typing import NamedTuple, TypeVar, cast

from lopviz.solvers.ordering.lagrangian.steps import Phase

T = TypeVar("T")


class Report(NamedTuple):
    """What a slice of a proof did."""

    phase: Phase
    work: int
    """Estimated microseconds. Schedules rest on this, so that they do not depend on a clock."""


WAITING = Report("search", 0)
"""Another thread or process is at work. That is no step, or step counts would hang on timing."""

Reports = Generator[Report, None, T]


def reported(phase: Phase, slices: Iterable[int] | Generator[int, None, T]) -> Reports[T]:
    """Report slices of work as one phase, and give their result."""
    remaining = iter(slices)
    while True:
        try:
            work = next(remaining)
        except StopIteration as end:
            return cast(T, end.value)
        yield Report(phase, work)


class Subproblem(ABC):
    """A part of a problem that is proven on its own, with its best cost and its bound."""

    def __init__(self, cost: int) -> None:
        self.cost, self.bound = cost, 0
        self.nodes = self.pool = 0
        self.within_reach = True
        """False once all that is left is a method that raises the bound without branching."""

    @property
    def proven(self) -> bool:
        """Whether the bound has met the cost."""
        return self.bound >= self.cost

    @property
    @abstractmethod
    def mean_weight(self) -> float:
        """The mean weight of an arc."""

    def raise_bound(self, bound: int) -> None:
        """Take a bound that holds for all solutions better than the best so far."""
        self.bound = max(self.bound, min(bound, self.cost))
