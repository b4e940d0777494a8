"""Explains the step on show, or why the selected item or upset stands where it does."""

from collections.abc import Sequence
from html import escape

import numpy as np

from lopviz.analysis.cycles import closed_cycle, cycle_text
from lopviz.analysis.places import insertion_deltas
from lopviz.analysis.standing import Side, standing_of
from lopviz.problems.arrays import Floats, Ints
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.lagrangian.steps import BoundStep
from lopviz.solvers.ordering.memetic.steps import GenerationStep
from lopviz.solvers.ordering.steps import Candidate, MoveStep
from lopviz.ui.playback.frame import Frame
from lopviz.ui.ranking.controllers.search_tree import SearchTreeController
from lopviz.ui.ranking.model.rules import allowed_positions, broken_rule
from lopviz.ui.ranking.model.view_model import RankingViewModel
from lopviz.ui.ranking.narration import change_text, step_sentence
from lopviz.ui.ranking.views.series_chart import SeriesRow, bound_rows, population_rows
from lopviz.ui.ranking.views.step_view import StepView
from lopviz.ui.widgets.theme import theme
from lopviz.words import number, ordinal

_BEFORE_THE_FIRST_STEP = (
    "Each step shows here what an item would cost at every position. "
    "Click an item or an upset to see why it is there."
)
_NAMED = 4


class ExplanationController:
    """The controller that fills the pane for this step, and words the narration.

    A fresh selection is explained until the user moves through the run; otherwise the step is.
    """

    def __init__(self, model: RankingViewModel, view: StepView, lds: SearchTreeController) -> None:
        self._model, self._view, self._lds = model, view, lds
        self._asked_why = False

    def follow_selection(self) -> None:
        """Explain the selection from now on, while there is one."""
        self._asked_why = True

    def follow_steps(self) -> None:
        """Explain the step on show from now on."""
        self._asked_why = False

    def explain(self, frame: Frame, code: Sequence[str], origin: str, with_tree: bool) -> str:
        """Fill the pane, and give the sentence. `origin` is what to call the run's start."""
        model, view, lds, now = self._model, self._view, self._lds, frame.snapshot
        step = now.last if now else None
        view.code.mark(code, step.line if step and lds.picked is None else None)
        model.show_cycle(())
        sentence = lds.show_step() if with_tree else None
        if self._asked_why and model.selected and lds.picked is None:
            return self._explain_selection(model.selected)
        if with_tree:
            view.left_text.write(lds.node_html)
            view.present("This step", view.left_text, view.code)
        elif isinstance(step, BoundStep):
            self._show_series("Bounds", bound_rows(step), frame)
        elif isinstance(step, GenerationStep):
            self._show_series("Population", population_rows(step), frame)
        else:
            otherwise = "This step moves no single item." if step else _BEFORE_THE_FIRST_STEP
            candidates = step.candidates if isinstance(step, MoveStep) else ()
            view.show_candidates(candidates, model.problem.names, otherwise)
        if now is None:
            return ""
        proven = now.optimal and lds.picked is None
        sentence = sentence or step_sentence(model.problem, now, origin, "drag an item")
        if broken := broken_rule(model.problem, model.order):
            return f"{sentence} For the moment this breaks your rule “{broken}”."
        rival = "order that obeys your rules" if model.problem.precedence else "order"
        return sentence + f" No {rival} can do better." * proven

    def _show_series(self, title: str, rows: list[SeriesRow], frame: Frame) -> None:
        assert frame.snapshot is not None and frame.trace is not None
        view = self._view
        view.series.show_rows(rows, frame.trace, frame.snapshot.steps)
        view.present(title, view.series, view.code)

    def _explain_selection(self, selected: tuple[int, ...]) -> str:
        model, view = self._model, self._view
        if len(selected) == 1:
            places = _other_places(model, selected[0])
            view.chart.show_candidates([places], model.problem.names, target="cheapest")
            view.right_text.write(_item_html(model, selected[0]))
            view.present("Why it stands here", view.chart, view.right_text)
            return _item_sentence(model, places)
        cycle, sentence = _pair_cycle(model, selected)
        model.show_cycle(cycle)
        first, *games = map(escape, model.describe(selected))
        view.left_text.write("<br>".join([f"<b>{first}</b>", *games]))
        view.right_text.write(escape(sentence))
        view.present(
            "Why this upset stays" if cycle else "This pair", view.left_text, view.right_text
        )
        return sentence


def _other_places(model: RankingViewModel, item: int) -> Candidate:
    """Give the cost of every other place, with the cheapest that the rules allow as the target."""
    source = int(model.positions[item])
    deltas = insertion_deltas(model.problem, model.order, source)
    allowed = np.array(allowed_positions(model.problem, model.order, item))
    others = np.where(allowed == source, np.inf, deltas[allowed])
    return Candidate(item, source, int(allowed[others.argmin()]), deltas)


def _item_sentence(model: RankingViewModel, places: Candidate) -> str:
    """Say whether the item could stand elsewhere."""
    problem, delta = model.problem, float(places.deltas[places.target])
    here = f"{problem.names[places.item]} is {ordinal(places.source + 1)}"
    if places.source == places.target:
        return f"{here}, where your rules hold it." if problem.precedence else f"{here}."
    if delta == 0:
        return f"{here}, and could as well be {ordinal(places.target + 1)}."
    if delta < 0:
        return f"{here}, but {ordinal(places.target + 1)} would give {change_text(problem, delta)}."
    return f"{here}: moving it alone would give at least {change_text(problem, delta)}."


def _item_html(model: RankingViewModel, item: int) -> str:
    """Write, as HTML, the item's results against those above and below."""
    standing = standing_of(model.problem, model.order, item)
    parts = [
        _side_html(model.problem, side, where)
        for side, where in ((standing.above, "above"), (standing.below, "below"))
        if len(side.opponents)
    ]
    return "<br>".join(
        [*(parts or ["No wins and no losses."]), *map(escape, model.range_text(item))]
    )


def _side_html(problem: RankingProblem, side: Side, where: str) -> str:
    won, lost = number(side.won.sum()), number(side.lost.sum())
    totals = f"<b>Against those {where}:</b> won {won}, lost {lost}"
    verb, upsets = ("beat", side.won) if where == "above" else ("lost to", side.lost)
    if not upsets.any():
        return totals
    named = escape(_heaviest_names(problem, side.opponents, upsets))
    return f"{totals}<br><span style='color:{theme().upset}'>Upsets: {verb} {named}</span>"


def _heaviest_names(problem: RankingProblem, opponents: Ints, weights: Floats) -> str:
    slots = np.argsort(-np.abs(weights), kind="stable")[: np.count_nonzero(weights)]
    names = [
        problem.names[opponents[slot]]
        + ("" if weights[slot] == 1 else f" ({number(weights[slot])})")
        for slot in slots[:_NAMED]
    ]
    return ", ".join(names) + (f" and {len(slots) - _NAMED:,} more" if len(slots) > _NAMED else "")


def _pair_cycle(model: RankingViewModel, pair: tuple[int, ...]) -> tuple[tuple[int, ...], str]:
    """Find a cycle that the pair's upset closes, and say so."""
    problem = model.problem
    upper, lower = sorted(pair, key=lambda item: model.positions[item])
    upset, agreed = problem.arcs.weight(lower, upper), problem.arcs.weight(upper, lower)
    if upset <= 0:
        return (), f"{problem.names[upper]} above {problem.names[lower]} contradicts no result."
    cycle = closed_cycle(problem, model.order, lower, upper, on_balance=upset > agreed)
    return cycle or (), cycle_text(problem, cycle)
