"""What the Landscape page's two view models share: orders as points, and a path among them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from lopviz.problems.arrays import Floats, Ints
from lopviz.problems.ranking import RankingProblem
from lopviz.scene import Choice
from lopviz.solvers.ordering.tracking import PathSnapshot, Visit
from lopviz.ui.charts.axes import Axis
from lopviz.ui.charts.selection import Selection


class OrderDescription(NamedTuple):
    """An order, and what there is to say about it."""

    order: Ints
    cost: float
    status: str
    """A sentence on how good it is."""
    detail: str
    """A sentence on where it lies, or none."""


class LandscapeViewModel(QObject):
    """Orders as points, the point that the user is at, and the search's path among them."""

    problem_changed = Signal()
    search_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.selection: Selection[int] = Selection(self)
        """The keys move the hovered point, as the pointer does. None is ever selected."""
        self.problem: Any = None
        self.places: Floats = np.zeros((0, 2))
        """From (0, 0) at the bottom left to (1, 1)."""
        self.rows: Ints = np.zeros(0, np.intp)
        """The rows through which the keys move."""
        self.cost_axis = Axis(0, 1, 0, 1)
        """From costs to the heights of `places`."""
        self.path: Sequence[Visit] = ()
        self.best_visit: Visit | None = None
        """The best order of the search, where that is to be marked."""

    @property
    def shown(self) -> Visit | None:
        """The order of the search that is on show, if there is one yet."""
        return self.best_visit or (self.path[-1] if self.path else None)

    def clear_search(self) -> None:
        """Forget the path."""
        self.path, self.best_visit = (), None

    def set_run(self, problem: RankingProblem, choice: Choice, neighbourhood: str) -> str:
        """Take the data, the solver and the neighbourhood. Tell of what that changed."""
        raise NotImplementedError

    def show_search(
        self, path: Sequence[Visit], now: PathSnapshot | None, *, hurried: bool, idle: bool
    ) -> None:
        """Show the search. There is no snapshot while a solver is being built."""
        raise NotImplementedError

    def optimum_points(self) -> list[int]:
        """List the points that are local optima, the cheapest first."""
        raise NotImplementedError

    def describe(self, shown: Visit) -> OrderDescription:
        """Describe the hovered point, or else the order on show."""
        raise NotImplementedError

    def tooltip(self, point: int) -> list[str]:
        """Give the lines of a point's tooltip."""
        raise NotImplementedError

    def title(self) -> str:
        """Name the plot."""
        raise NotImplementedError

    def summary(self, neighbourhood: str) -> str:
        """Sum a neighbourhood's local optima up in a few words."""
        raise NotImplementedError

    def remark(self, now: PathSnapshot) -> str:
        """Add what the plot knows to the sentence about the last step."""
        raise NotImplementedError

    def introduction(self) -> str:
        """Say what a point of the plot is."""
        raise NotImplementedError

    def meaning(self) -> str:
        """Say what there is to learn from the plot."""
        raise NotImplementedError

    def home(self) -> int:
        """Give the point from which the keys set out."""
        return 0

    def next_optimum(self) -> int | None:
        """Give the local optimum after the hovered one, or else the cheapest, if there is any."""
        optima, here = self.optimum_points(), self.selection.hovered
        index = optima.index(here) + 1 if here in optima else 0
        return optima[index % len(optima)] if optima else None

    def next_point(self, across: int, up: int) -> int | None:
        """Give the next point in reading order, or the nearest one in the next row."""
        if not len(self.places):
            return None
        xs, hovered = self.places[:, 0], self.selection.hovered
        here = self.home() if hovered is None else hovered
        if across:
            sequence = np.lexsort((xs, -self.rows)).tolist()
            return int(sequence[(sequence.index(here) + across) % len(sequence)])
        beyond = np.flatnonzero((self.rows - self.rows[here]) * up > 0)
        gaps = np.abs(self.rows[beyond] - self.rows[here]) + np.abs(xs[beyond] - xs[here]) * 20
        return int(beyond[gaps.argmin()]) if len(beyond) else here

    def _set_problem(self, problem: RankingProblem) -> None:
        self.problem = problem
        self.selection.reset()
        self.clear_search()
        self.problem_changed.emit()

    def _set_cost_axis(self, low: float, high: float) -> None:
        self.cost_axis = Axis(low, high, 0, 1, whole=self.problem.units.scale == 1)
