"""What all the runs on one problem have shown. It outlives each of them."""

from dataclasses import dataclass
from math import inf
from typing import Any

from lopviz.ui.playback.frame import Frame


@dataclass(eq=False)
class Knowledge:
    """The best solution that any search has found, and the highest lower bound."""

    best: Any = None
    best_cost: float = inf
    bound: float | None = None

    @property
    def proven(self) -> bool:
        """Whether `best` is optimal. The bound may come from another run than the solution."""
        return self.bound is not None and self.best_cost <= self.bound

    def note(self, solution: Any, cost: float, bound: float | None = None) -> None:
        """Take in a feasible solution, and perhaps a lower bound."""
        if cost < self.best_cost:
            self.best, self.best_cost = solution, cost
        if bound is not None and (self.bound is None or bound > self.bound):
            self.bound = bound

    def learn(self, frame: Frame) -> None:
        """Take in what a run has reached. A saved bound counts only once a replay confirms it."""
        now = frame.snapshot
        if now is not None and (now.steps or now.optimal):
            bound = now.best_cost if now.optimal else now.bound
            self.note(now.best, now.best_cost, bound if frame.saved is None else None)
