"""The view model of the map: every order of a few items, in the basin of its local optimum."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QObject, Signal

from lopviz.analysis.basin_layout import BasinLayout
from lopviz.analysis.landscape import NEIGHBOURHOODS, Landscape
from lopviz.api.landscape import landscapes_of
from lopviz.problems.arrays import Bools, Floats, Ints, moved
from lopviz.problems.ranking import RankingProblem
from lopviz.scene import Choice
from lopviz.solvers.ordering.steps import MoveStep
from lopviz.solvers.ordering.tracking import RECENT_MOVES, PathSnapshot, Visit
from lopviz.solvers.snapshot import Outcome
from lopviz.ui.classroom.landscape import narration
from lopviz.ui.classroom.landscape.model import LandscapeViewModel, OrderDescription
from lopviz.ui.classroom.landscape.scenes import HILL_CLIMBING
from lopviz.words import counted

BOLD_MOVES = 7


@dataclass(frozen=True, eq=False)
class BasinMap:
    """A landscape laid out for drawing."""

    land: Landscape
    layout: BasinLayout
    vanished: Bools
    """Marks the orders that are local optima only under a smaller neighbourhood."""
    labels: list[str]
    """Each order, with a letter for an item."""

    @property
    def places(self) -> Floats:
        """Where the points stand."""
        return np.column_stack([self.layout.xs, self.layout.heights])


class MapViewModel(LandscapeViewModel):
    """Every order of up to six items, each in the basin of its local optimum."""

    neighbourhood_changed = Signal(BasinMap)
    """The argument is the map that was on show before."""

    basin_map: BasinMap

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.all_joins = self.climbing = self.workings = True
        self._steepest = False
        """Whether the search always makes the best move."""
        self.moves = RECENT_MOVES
        """The most moves that the path holds."""
        self.tried: Ints | None = None
        """The order that the last step weighed and did not move to."""
        self._lands: dict[str, Landscape] = {}

    @property
    def land(self) -> Landscape:
        """The landscape on show."""
        return self.basin_map.land

    def set_run(self, problem: RankingProblem, choice: Choice, neighbourhood: str) -> str:
        self.climbing = choice.solver == HILL_CLIMBING
        given = choice.parameters
        self._steepest = (
            self.climbing
            and given.get("improvement") == "best"
            and given.get("neighbourhood", "insert") == neighbourhood
            and not given.get("dont_look")
        )
        if problem is not self.problem:
            self._lands, self.tried = landscapes_of(problem), None
            self._set_problem(problem)
            self._lay_out(self._lands[neighbourhood])
        elif self.land is not self._lands[neighbourhood]:
            before = self.basin_map
            self._lay_out(self._lands[neighbourhood])
            self.neighbourhood_changed.emit(before)
            return narration.change_sentence(before.land, self.land)
        return ""

    def show_search(
        self, path: Sequence[Visit], now: PathSnapshot | None, *, hurried: bool, idle: bool
    ) -> None:
        # Each call to the painter may wait for the solver's thread, so a rush draws few moves.
        self.moves = BOLD_MOVES if hurried else RECENT_MOVES
        self.path = path[-self.moves - 1 :]
        self.tried = None if now is None or hurried or not self.workings else _tried(now)
        self.search_changed.emit()

    def crossings(self) -> list[tuple[int, int]]:
        """List the moves by which hill climbing has left a basin, each from a point to a point."""
        land = self.land
        points = [land.point_of(visit.order) for visit in self.path] if self.climbing else []
        return [move for move in pairwise(points) if land.basins[move[0]] != land.basins[move[1]]]

    def optimum_points(self) -> list[int]:
        return [point for plateau in self.land.plateaus for point in plateau]

    def describe(self, shown: Visit) -> OrderDescription:
        land, hovered = self.land, self.selection.hovered
        point = land.point_of(shown.order) if hovered is None else hovered
        facts = narration.status_text(land, point), narration.outlook_text(land, point)
        return OrderDescription(land.orders[point], land.cost(point), *facts)

    def tooltip(self, point: int) -> list[str]:
        return narration.point_tooltip(self.land, point)

    def title(self) -> str:
        return f"All {counted(len(self.land), 'order')}" if len(self.land) > 1 else "The only order"

    def summary(self, neighbourhood: str) -> str:
        return narration.optima_text(int(self._lands[neighbourhood].is_optimum.sum()))

    def remark(self, now: PathSnapshot) -> str:
        if now.finished:
            return narration.ending_text(self.land, now)
        just_moved = bool(self.path) and self.path[-1].step == now.steps
        for source, target in self.crossings()[-1:]:
            if just_moved and target == self.land.point_of(now.current):
                return f" {narration.crossing_sentence(self.land, source, target)}"
        return ""

    def introduction(self) -> str:
        return f"Each point is one ranking, {narration.cost_meaning(self.problem)}."

    def meaning(self) -> str:
        return narration.basins_sentence(climbing=self.climbing, steepest=self._steepest)

    def home(self) -> int:
        return self.land.point_of(self.path[-1].order) if self.path else 0

    def _lay_out(self, land: Landscape) -> None:
        letters = narration.letters_of(land.problem.names)
        labels = ["".join(letters[item] for item in order) for order in land.orders.tolist()]
        vanished = self._lands[NEIGHBOURHOODS[0]].is_optimum & ~land.is_optimum
        self.basin_map = BasinMap(land, BasinLayout.of(land), vanished, labels)
        self.places, self.rows = self.basin_map.places, self.basin_map.layout.rows
        self._set_cost_axis(land.costs.min(), land.costs.max())


def _tried(now: PathSnapshot) -> Ints | None:
    """Give the order that the last step weighed, if the search did not move there."""
    step = now.last
    if not isinstance(step, MoveStep) or step.outcome not in (Outcome.REJECTED, Outcome.NEUTRAL):
        return None
    source, target = step.candidates[0].source, step.candidates[0].target
    if step.partner is None:
        return moved(now.current, source, target)
    order = now.current.copy()
    order[[source, target]] = order[[target, source]]
    return order
