"""Rearranging the order with the mouse or the keys."""

from functools import partial

from PySide6.QtCore import QObject

from lopviz.problems.arrays import moved
from lopviz.solvers.ordering.steps import Candidate
from lopviz.ui.page.protocols import EditTarget
from lopviz.ui.ranking.model.rules import broken_rule
from lopviz.ui.ranking.model.view_model import Drag, RankingViewModel
from lopviz.ui.ranking.narration import change_text
from lopviz.ui.ranking.views.step_view import StepView
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.answer_bar import Headline
from lopviz.ui.widgets.text import menu_text
from lopviz.words import ordinal


class DragController(QObject):
    """The controller that tells what a drag would cost, and starts the next run from the drop."""

    def __init__(
        self, page: EditTarget, model: RankingViewModel, headline: Headline, view: StepView
    ) -> None:
        super().__init__(model)
        self._page, self._model, self._headline, self._view = page, model, headline, view
        model.dragged.connect(self._show_drag)
        model.dropped.connect(self._finish_drag)
        up, down = (f"Try the selected item one place {way}" for way in ("higher", "lower"))
        self.actions = [
            action(self, "Move item &up", up, "Alt+Up", partial(model.nudge, -1)),
            action(self, "Move item &down", down, "Alt+Down", partial(model.nudge, 1)),
        ]

    def _show_drag(self, drag: Drag) -> None:
        if self._page.player.playing:
            self._page.player.pause_on_shown_step()
        problem, item = self._model.problem, int(drag.order[drag.source])
        change = change_text(problem, float(drag.deltas[drag.target]))
        if broken := broken_rule(problem, self._model.order):
            change += f", but that breaks your rule “{broken}”"
        self._headline.set_lines(problem.cost_text(self._model.cost), f"your move: {change}")
        candidate = Candidate(item, drag.source, drag.target, drag.deltas)
        self._view.show_candidates([candidate], problem.names)
        source, target = ordinal(drag.source + 1), ordinal(drag.target + 1)
        self._page.narrate(f"{problem.names[item]} from {source} to {target}: {change}.")

    def _finish_drag(self, drag: Drag) -> None:
        problem, order = self._model.problem, moved(drag.order, drag.source, drag.target)
        name = problem.names[drag.order[drag.source]]
        if drag.source == drag.target:
            self._page.refresh()
        elif broken := broken_rule(problem, order):
            self._page.refresh()
            self._page.narrate(f"That order breaks your rule “{broken}”, so {name} goes back.")
        else:
            self._page.edit(f"moving {menu_text(name)}", order)
