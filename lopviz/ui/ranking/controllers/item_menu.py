"""What a right-click on an item, or on a pair, offers."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu

from lopviz.problems.ballots import Ballots
from lopviz.ui.ranking.controllers.rules import RulesController
from lopviz.ui.ranking.model.view_model import Focus, RankingViewModel
from lopviz.ui.ranking.narration import change_text
from lopviz.ui.widgets.actions import action
from lopviz.words import ordinal


class ItemMenu:
    """The controller that fills a context menu: explain, move, make a rule, and edit."""

    def __init__(
        self,
        model: RankingViewModel,
        rules: RulesController,
        explain: Callable[[], None],
        edit: Callable[[], None],
    ) -> None:
        """`explain` and `edit` act on the selection."""
        self._model, self._rules, self._explain, self._edit = model, rules, explain, edit

    def fill(self, menu: QMenu, focus: Focus) -> None:
        """Select what was clicked, and offer what can be done with it."""
        model = self._model
        model.select(focus)
        names = " and ".join(map(self._rules.shown_name, focus))
        if model.problem is model.page_problem:
            place = ordinal(model.positions[focus[0]] + 1)
            why = f"Why is {names} {place}?" if len(focus) == 1 else f"Explain {names}"
            _offer(menu, why, "Show the results that put it there", self._explain)
            menu.addSeparator()
            if len(focus) == 1:
                self._offer_moves(menu, focus[0])
        self._rules.fill_context_menu(menu, focus)
        if not isinstance(model.problem.comparisons, Ballots):
            _offer(menu, f"Edit the results of {names}…", "Open the editor there", self._edit)
        menu.addSeparator()

    def _offer_moves(self, menu: QMenu, item: int) -> None:
        """Offer the moves that the rules allow, each with what it would change."""
        model, places = self._model, self._model.other_places(item)
        targets = {"the top": 0, "the bottom": model.problem.size - 1}
        if places.improves:
            targets = {f"its best place, {ordinal(places.target + 1)}": places.target} | targets
        for where, target in targets.items():
            if target != places.source and target in places.allowed:
                change = change_text(model.problem, float(places.deltas[target]))
                tip = "Move this one alone. Undo takes it back"
                _offer(menu, f"Move to {where} ({change})", tip, partial(model.move, item, target))
        menu.addSeparator()


def _offer(menu: QMenu, text: str, tip: str, slot: Callable[[], object]) -> None:
    menu.addAction(action(menu, text, tip, "", slot))
