"""Rearranging the order with the mouse, the keys or a menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject

from lopviz.problems.arrays import moved
from lopviz.ui.page.protocols import EditTarget
from lopviz.ui.ranking.model.rules import broken_rule
from lopviz.ui.ranking.model.view_model import Drag, RankingViewModel
from lopviz.ui.ranking.narration import change_text
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.text import menu_text
from lopviz.words import ordinal


class DragController(QObject):
    """The controller that tells what a drag would cost, and starts the next run from the drop."""

    def __init__(self, page: EditTarget, model: RankingViewModel) -> None:
        super().__init__(model)
        self._page, self._model = page, model
        model.dragged.connect(self._show_drag)
        model.dropped.connect(self._finish_drag)
        moves: tuple[tuple[str, str, str, Callable[[], object]], ...] = (
            ("&up", "one place higher", "Alt+Up", partial(model.nudge, -1)),
            ("&down", "one place lower", "Alt+Down", partial(model.nudge, 1)),
            ("to the t&op", "in first place", "Alt+Home", lambda: model.nudge(-len(model.order))),
            ("to the botto&m", "in last place", "Alt+End", lambda: model.nudge(len(model.order))),
            ("to its best pl&ace", "where it costs least", "", self._move_to_best_place),
        )
        self.actions = [
            action(self, f"Move item {text}", f"Try the selected item {where}", keys, move)
            for text, where, keys, move in moves
        ]

    def _move_to_best_place(self) -> None:
        model = self._model
        if len(model.selected) == 1 and (move := model.other_places(model.selected[0])).improves:
            model.move(move.item, move.target)

    def _show_drag(self, drag: Drag) -> None:
        if self._page.player.playing:
            self._page.player.pause_on_shown_step()
        problem, item = self._model.problem, int(drag.order[drag.source])
        change = change_text(problem, float(drag.deltas[drag.target]))
        if broken := broken_rule(problem, self._model.order):
            change += f", but that breaks your rule “{broken}”"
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
