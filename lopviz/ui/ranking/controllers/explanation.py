"""Explains the step on show, or why an item or an upset stands where it does."""

from collections.abc import Sequence

import numpy as np

from lopviz.analysis.terms import terms_of
from lopviz.problems.arrays import Ints
from lopviz.solvers.ordering.lagrangian.steps import BoundStep
from lopviz.solvers.ordering.memetic.steps import GenerationStep
from lopviz.solvers.ordering.steps import Candidate, MoveStep
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.playback.frame import Frame, Mode
from lopviz.ui.ranking.controllers.search_tree import SearchTreeController
from lopviz.ui.ranking.model.rules import broken_rule, without_penalties
from lopviz.ui.ranking.model.view_model import Drag, Focus, RankingViewModel
from lopviz.ui.ranking.narration import step_sentence, subject
from lopviz.ui.ranking.views import story
from lopviz.ui.ranking.views.series_chart import SeriesRow, bound_rows, population_rows
from lopviz.ui.ranking.views.step_view import StepView
from lopviz.ui.widgets.hints import as_shown
from lopviz.words import number, ordinal

_STEP, _WHY = "This step", "Why it stands here"
_LIVE_ARCS = 10_000
"""A story takes a pass over all results. With more, it waits until the search pauses."""
_BEFORE_THE_FIRST_STEP = "Press → for a step. This chart will show the places that it weighed."


class ExplanationController:
    """The controller that fills the explaining pane, and words the narration.

    With the workings on show, a fresh selection is explained until the user moves through the run,
    and otherwise the step is. Without them the selection is, or else the leader.
    """

    def __init__(self, model: RankingViewModel, view: StepView, lds: SearchTreeController) -> None:
        self._model, self._view, self._lds = model, view, lds
        self.workings = False
        self._asked_why = False
        model.dragged.connect(self._show_drag)
        view.pair_chosen.connect(self._select_pair)

    def follow_selection(self) -> None:
        """Explain the selection from now on, while there is one."""
        self._asked_why = True

    def follow_steps(self) -> None:
        """Narrate the step on show from now on."""
        self._asked_why = False

    def explain(
        self,
        frame: Frame,
        code: Sequence[str],
        origin: str,
        with_tree: bool,
        *,
        hint: bool,
        instead: str,
    ) -> str:
        """Fill the pane, and give the sentence. `origin` is what to call the run's start.

        With `hint`, the sentence before the first step also says what to press. `instead` takes the
        place of the step's sentence, unless it is blank.
        """
        model, lds, now = self._model, self._lds, frame.snapshot
        step = now.last if now else None
        self._view.code.mark(code, step.line if step and lds.picked is None else None)
        sentence = lds.show_step() if with_tree else None
        if self._asked_why and model.selected and lds.picked is None:
            return self._explain(model.selected)
        if self.workings:
            model.show_cycle(())
            self._show_step(frame, with_tree)
        else:
            self._show_reasons(frame)
        if now is None:
            return ""
        gesture = f"drag any {terms_of(model.problem).item}" * hint
        sentence = sentence or instead or step_sentence(model.problem, now, origin, gesture)
        if broken := broken_rule(model.problem, model.order):
            return f"{sentence} For the moment this breaks your rule “{broken}”."
        rival = "order that obeys your rules" if model.problem.precedence else "order"
        return sentence + f" No {rival} can do better." * (now.optimal and lds.picked is None)

    def _show_step(self, frame: Frame, with_tree: bool) -> None:
        view, now = self._view, frame.snapshot
        step = now.last if now else None
        if with_tree:
            view.left_text.write(self._lds.node_html)
            view.present(_STEP, view.left_text, view.code)
        elif isinstance(step, BoundStep):
            self._show_series("The proof so far", bound_rows(step), frame)
        elif isinstance(step, GenerationStep):
            self._show_series("The orders kept", population_rows(step), frame)
        elif isinstance(step, MoveStep) and now is not None:
            self._show_move(step, now)
        else:
            notice = "This step moves no single item." if step else _BEFORE_THE_FIRST_STEP
            view.chart.show_notice(notice)
            view.present(_STEP, view.chart, view.code)

    def _show_move(self, step: MoveStep, now: Snapshot[Ints]) -> None:
        view = self._view
        candidates = without_penalties(self._model.problem, step, now.current).step.candidates
        view.chart.show_candidates(candidates, [*map(self._move_caption, candidates)], "tried")
        view.present(_STEP, view.chart, view.code)

    def _move_caption(self, move: Candidate) -> tuple[str, str]:
        delta = float(move.deltas[move.target])
        change = (
            f"{number(abs(delta))} {'better' if delta < 0 else 'worse'}" if delta else "the same"
        )
        name = subject(self._model.problem, move.item, first=True)
        return name, f" tried {ordinal(move.target + 1)}: {change}"

    def _show_series(self, title: str, rows: list[SeriesRow], frame: Frame) -> None:
        assert frame.snapshot is not None and frame.trace is not None
        view = self._view
        view.series.show_rows(rows, frame.trace, frame.snapshot.steps)
        view.present(title, view.series, view.code)

    def _show_reasons(self, frame: Frame) -> None:
        """Explain the selection, or else the leader."""
        model, view = self._model, self._view
        is_large = len(model.problem.arcs) > _LIVE_ARCS
        is_busy = frame.hurried or (is_large and frame.mode is Mode.PLAYING)
        if model.selected and not is_busy:
            self._explain(model.selected)
            return
        model.show_cycle(())
        click = f"Click any {terms_of(model.problem).item} to see why it stands where it does"
        if is_busy or model.problem.size < 2:
            view.left_text.write(story.plain_html(f"{click}." * is_busy))
            view.present(_WHY, view.left_text)
        else:
            self._explain_item(int(model.order[0]), as_shown(f"{click}, or right-click for more."))

    def _explain(self, focus: Focus) -> str:
        model, view = self._model, self._view
        if len(focus) == 1:
            model.show_cycle(())
            return self._explain_item(focus[0])
        cycle, sentence = story.pair_cycle(model, focus)
        model.show_cycle(cycle)
        view.left_text.write(story.pair_html(model, focus))
        view.right_text.write(story.plain_html(sentence))
        title = "Why this upset stays" if cycle else "This pair"
        view.present(title, view.left_text, view.right_text)
        return sentence

    def _explain_item(self, item: int, hint: str = "") -> str:
        model, view = self._model, self._view
        places, name = model.other_places(item), subject(model.problem, item)
        target = places.target if places.improves else places.source
        allowed = np.full(len(places.deltas), np.nan)
        allowed[places.allowed] = places.deltas[places.allowed]
        move = Candidate(item, places.source, target, allowed)
        caption = subject(model.problem, item, first=True), ", if it alone moved"
        view.chart.show_candidates([move], [caption], "best place")
        view.left_text.write(story.item_html(model, places))
        title = f"Why {name} is {ordinal(places.source + 1)}"
        view.present(title, view.left_text, view.chart, hint=hint)
        return story.place_sentence(model, places)

    def _show_drag(self, drag: Drag) -> None:
        model, view, item = self._model, self._view, int(drag.order[drag.source])
        move = Candidate(item, drag.source, drag.target, drag.deltas)
        view.chart.show_candidates([move], [self._move_caption(move)], "your move")
        view.left_text.write(story.results_html(model, item))
        view.present("Your move", view.left_text, view.chart)

    def _select_pair(self, winner: int, loser: int) -> None:
        if max(winner, loser) < self._model.problem.size:
            self._model.select((winner, loser))
