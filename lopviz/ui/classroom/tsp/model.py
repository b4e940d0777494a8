"""The view model of the travelling salesman lab."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Signal

from lopviz.problems.arrays import Bools, Floats, Ints
from lopviz.problems.labs.tsp import Cities
from lopviz.solvers.labs.tsp.steps import TourSnapshot, TourStep
from lopviz.ui.classroom.lab_model import LabViewModel


@dataclass
class Layers:
    """The switches for what the map shows beside the tour."""

    edges: bool = True
    lists: bool = True
    all_lists: bool = False
    bits: bool = True
    names: bool = True


class CityDrag(NamedTuple):
    """A city that is being dragged, and where it is now, in the file's coordinates."""

    city: int
    point: Floats


class TspViewModel(LabViewModel):
    """The tour on show, the layers over it, and the city that is being dragged."""

    dragged = Signal()

    problem: Cities

    def __init__(self) -> None:
        super().__init__()
        self.layers = Layers()
        self.drag: CityDrag | None = None

    @property
    def step(self) -> TourStep | None:
        """The step to draw, if the run is slow enough to follow."""
        last = None if self.now is None or self.hurried else self.now.last
        return last if isinstance(last, TourStep) else None

    @property
    def edges(self) -> Ints:
        """The tour, as rows of two cities."""
        return np.column_stack([self.solution, np.roll(self.solution, -1)])

    @property
    def lists(self) -> Ints | None:
        """The neighbour lists, if the search has any and they are on show."""
        return self.now.lists if self.workings and isinstance(self.now, TourSnapshot) else None

    @property
    def asleep(self) -> Bools | None:
        """The don't-look bits, if the search has any and they are on show."""
        return self.now.asleep if self.workings and isinstance(self.now, TourSnapshot) else None

    def neighbour_list(self, city: int) -> Ints:
        """Give a city's candidates, nearest first."""
        lists = self.lists
        return np.zeros(0, np.int64) if lists is None else lists[city][lists[city] >= 0]

    def along_tour(self, city: int, shift: int) -> int:
        """Give the city so many places after another."""
        tour = self.solution
        return int(tour[(np.argmax(tour == city) + shift) % len(tour)])

    def with_city(self, point: Floats) -> tuple[Ints, Cities]:
        """Give the tour and the cities with a new city, put in where it adds least."""
        tour, cities = self.solution, self.problem.with_city(point)
        new, following = np.full_like(tour, len(tour)), np.roll(tour, -1)
        detours = cities.lengths(tour, new) + cities.lengths(new, following)
        gap = int(np.argmin(detours - cities.lengths(tour, following)))
        return np.insert(tour, gap + 1, len(tour)), cities

    def without_city(self, city: int) -> tuple[Ints, Cities]:
        """Give the tour and the cities with one left out, and those after it renumbered."""
        rest = self.solution[self.solution != city]
        return rest - (rest > city), self.problem.without_city(city)

    def begin_drag(self, city: int) -> None:
        """Pick a city up. The step is put away, as its edges will no longer be true."""
        self.drag = CityDrag(city, self.problem.points[city])
        self.show_solution(self.solution)

    def drag_to(self, point: Floats) -> None:
        """Move the city that is being dragged, if any."""
        if self.drag is not None:
            self.drag = CityDrag(self.drag.city, point)
            self.selection.hover(self.drag.city)
            self.dragged.emit()

    def end_drag(self) -> CityDrag | None:
        """Give the drag that was in progress."""
        drag, self.drag = self.drag, None
        return drag

    def is_edit(self, problem: Cities) -> bool:
        return self.problem is not None and _differ_in_one_city(self.problem, problem)

    def set_problem(self, problem: Cities) -> None:
        self.drag = self.selection.hovered = None
        self.selection.retain(lambda city: city < problem.size)
        super().set_problem(problem)


def _differ_in_one_city(old: Cities, new: Cities) -> bool:
    if (old.title, old.metric) != (new.title, new.metric) or abs(old.size - new.size) > 1:
        return False
    shared = min(old.size, new.size)
    from_the_front = (old.points[:shared] == new.points[:shared]).all(axis=1)
    from_the_back = (old.points[-shared:] == new.points[-shared:]).all(axis=1)
    return int((~(from_the_front | from_the_back)).sum()) <= (old.size == new.size)
