"""The view model of the survey: the local optima that many descents reach."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QObject, Signal

from lopviz.analysis.landscape import NEIGHBOURHOODS
from lopviz.api.landscape import LocalOptima, local_optima_of
from lopviz.problems.arrays import Floats, Ints
from lopviz.problems.ranking import RankingProblem
from lopviz.scene import Choice
from lopviz.solvers.ordering.multistart import MAX_ITEMS, Descent, MultiStart, distances
from lopviz.solvers.ordering.tracking import PathSnapshot, Visit
from lopviz.ui.classroom.landscape import narration
from lopviz.ui.classroom.landscape.model import LandscapeViewModel, OrderDescription
from lopviz.words import counted, number, sentence

_SURVEY_ROWS = 60
_HEADROOM = 4
"""The axis of costs reaches the search's path, up to so many times the spread of the optima."""


class SurveyViewModel(LandscapeViewModel):
    """The local optima that descents from random starts reach, by cost and distance from the best.

    The best is that of the descents, or the search's where it stops on a better one. The axes hold
    the start of the search too, unless that would flatten the optima.
    """

    survey_changed = Signal()
    """There are other descents to make, or none."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.survey: MultiStart | None = None
        self.neighbourhood = NEIGHBOURHOODS[0]
        self.compare = self.paused = self.proven = False
        self.close_up = False
        """The axes fit the local optima alone."""
        self.optima: dict[str, LocalOptima] = {}
        """Those of the neighbourhoods on show."""
        self.best: Descent | None = None
        self.walk: Floats = np.zeros((0, 2))
        """The distance and the cost of each visit of the path."""
        self.max_distance = 1.0
        self._all_optima: dict[str, LocalOptima] = {}
        self._members: list[tuple[str, int]] = []
        """Each point's neighbourhood, and its index among that one's optima."""
        self._distances: dict[int, tuple[Visit, int]] = {}
        self._search_best: Descent | None = None
        self._bound: float | None = None
        self._collected: object = None

    @property
    def best_name(self) -> str:
        """The name of the order that distances are from."""
        return "proven best" if self.proven else "best found"

    def close(self) -> None:
        """Drop the survey."""
        self.survey = self._collected = None
        self.survey_changed.emit()

    def set_run(self, problem: RankingProblem, choice: Choice, neighbourhood: str) -> str:
        self.neighbourhood = neighbourhood
        if self.survey is None or problem is not self.problem or choice.seed != self.survey.seed:
            self.survey = MultiStart(problem, choice.seed)
            self._search_best = self._bound = self._collected = None
            self.survey_changed.emit()
        if problem is not self.problem:
            self._set_problem(problem)
        self._collect()
        self._place_points()
        return ""

    def show_search(
        self, path: Sequence[Visit], now: PathSnapshot | None, *, hurried: bool, idle: bool
    ) -> None:
        if now is None or idle:
            self._search_best = Descent(now.best, now.best_cost) if now else None
        self._bound = (now.best_cost if now.optimal else now.bound) if now else None
        self.path = path
        self._collect()
        self._place_points()
        self.search_changed.emit()

    def places_of(self, values: Floats) -> Floats:
        """Turn rows of a distance and a cost into places."""
        heights = self.cost_axis.pixel(values[:, 1])
        return np.column_stack([values[:, 0] / self.max_distance, heights])

    def describe_point(self, point: int) -> OrderDescription:
        """Give a point's cost, what it is, and how far it lies from the best."""
        name, index = self._members[point]
        optima = self.optima[name]
        descents = counted(optima.hits[index], "descent")
        reached = f"{descents} with “{narration.TITLES[name]}” got stuck here."
        apart = self._distance_text(optima.distances[index])
        return OrderDescription(optima.orders[index], float(optima.costs[index]), reached, apart)

    def optimum_points(self) -> list[int]:
        return list(np.argsort(self.places[:, 1], kind="stable").tolist())

    def describe(self, shown: Visit) -> OrderDescription:
        if self.selection.hovered is not None:
            return self.describe_point(self.selection.hovered)
        if self.best is None:
            return OrderDescription(shown.order, shown.cost, "The search is at this order.", "")
        best = f"The search is here. The {self.best_name} has {number(self.best.cost)}."
        if shown.cost < self.best.cost:
            best = "This order is better than the end of every descent."
        elif shown.cost == self.best.cost:
            best = "Proven: no order does better." if self.proven else "No better order was found."
        apart = self._distance_text(distances([shown.order], self.best.order)[0])
        return OrderDescription(shown.order, shown.cost, best, apart)

    def tooltip(self, point: int) -> list[str]:
        order, cost, *facts = self.describe_point(point)
        lines = [sentence(self.problem.cost_text(cost)), *facts, "Click to start the search here."]
        return [narration.order_text(self.problem, order, 4), *lines]

    def title(self) -> str:
        return "Where descents get stuck"

    def summary(self, neighbourhood: str) -> str:
        assert self.survey is not None
        if neighbourhood not in self.survey.found:
            return f"up to {MAX_ITEMS[neighbourhood]} items"
        if neighbourhood not in self._all_optima:
            return "…"
        mean = self._all_optima[neighbourhood].mean_cost
        return f"{number(round(mean) if abs(mean) >= 1000 else float(f'{mean:.4g}'))} on average"

    def remark(self, now: PathSnapshot) -> str:
        return " No order can do better." if now.finished and now.optimal else ""

    def introduction(self) -> str:
        return (
            "Each point is a local optimum: a ranking, reached from a random start, that no "
            "single move improves."
        )

    def meaning(self) -> str:
        assert self.survey is not None
        name = self.neighbourhood
        if name not in self.survey.found:
            return (
                f"These moves would take too long beyond {MAX_ITEMS[name]} items: "
                "choose another kind above."
            )
        if name not in self._all_optima:
            return "The first descents are to come."
        return narration.trend_sentence(self._all_optima[name])

    def progress(self) -> str:
        """Say how far the descents have come."""
        assert self.survey is not None
        done, total, starts = self.survey.done, self.survey.total, self.survey.starts
        if done < total:
            return f"{'Paused at ' * self.paused}{done} of {total} descents."
        if (optima := self._all_optima.get(self.neighbourhood)) is None:
            return ""
        return f"{starts} starts led to {narration.optima_text(len(optima.orders))}."

    def _distance_text(self, distance: float) -> str:
        if not distance:
            return f"It is the {self.best_name}."
        return f"It ranks {counted(distance, 'pair')} differently from the {self.best_name}."

    def _collect(self) -> None:
        """Take in the descents that have ended, and keep the hovered point on its optimum."""
        survey = self.survey
        assert survey is not None
        done, best, searched = survey.done, survey.best(), self._search_best
        if best is not None and searched is not None and searched.cost < best.cost:
            best = searched
        self.proven = best is not None and self._bound is not None and best.cost <= self._bound
        names = list(survey.found) if self.compare else [self.neighbourhood]
        state = (done, best and best.order.tobytes(), names)
        if state == self._collected:
            return
        if best is None or self.best is None or best.order is not self.best.order:
            self._distances = {}
        self._collected, self.best = state, best
        self._all_optima = local_optima_of(survey, best) if best else {}
        self.optima = {name: one for name, one in self._all_optima.items() if name in names}
        point = self.selection.hovered
        member = None if point is None else self._members[point]
        self._members = [
            (name, index) for name, one in self.optima.items() for index in range(len(one.orders))
        ]
        self.selection.hovered = self._members.index(member) if member in self._members else None

    def _place_points(self) -> None:
        self.walk, self.places = np.zeros((0, 2)), np.zeros((0, 2))
        if self.best is not None:
            self.walk = self._measure_path(self.best.order)
            parts = [np.column_stack([one.distances, one.costs]) for one in self.optima.values()]
            values = np.vstack([self.places, *parts])
            self._fit_axes(np.vstack([values, [(0, self.best.cost)]]))
            self.places = self.places_of(values)
        self.rows = np.rint(self.places[:, 1] * _SURVEY_ROWS).astype(np.intp)

    def _measure_path(self, best: Ints) -> Floats:
        path, known = self.path, self._distances
        new = [visit for visit in path if id(visit) not in known]
        far = distances([visit.order for visit in new], best).tolist()
        known |= {id(visit): (visit, one) for visit, one in zip(new, far, strict=True)}
        self._distances = {id(visit): known[id(visit)] for visit in path}
        return np.array([(known[id(visit)][1], visit.cost) for visit in path]).reshape(-1, 2)

    def _fit_axes(self, optima: Floats) -> None:
        values = np.vstack([optima, self.walk[:0] if self.close_up else self.walk])
        low, high = values[:, 1].min(), values[:, 1].max()
        if spread := optima[:, 1].max() - low:
            high = min(high, low + _HEADROOM * spread)
        self._set_cost_axis(low, high)
        self.max_distance = max(values[:, 0].max(), 1.0)
