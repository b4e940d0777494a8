"""Asking "what if": the actions that add and remove rules."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QInputDialog, QMenu, QWidget

from lopviz.api.rules import left_out_text
from lopviz.problems.rules import NO_RULES, RankingRules, Rule
from lopviz.ui.ranking.model.view_model import Focus, RankingViewModel
from lopviz.ui.ranking.views.rules import ABOVE, FIRST, LAST, LEFT_OUT, RuleDialog, RuleList
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.painted_text import abbreviate
from lopviz.ui.widgets.text import menu_text

_MAX_IN_SUBMENU = 30
_NAME_WIDTH = 240
_TIPS = {
    FIRST: "Find the best ranking with this one on top, and what that costs",
    LAST: "Find the best ranking with this one at the bottom, and what that costs",
    ABOVE: "Find the best ranking with this one somewhere above the other, and what that costs",
    LEFT_OUT: "Rank the others as if this one had never played",
}


class RulesController(QObject):
    """The controller of the rules' list, their menu, and their entries in context menus."""

    def __init__(
        self,
        model: RankingViewModel,
        view: RuleList,
        set_rules: Callable[[str, RankingRules], None],
        parent: QWidget,
    ) -> None:
        """`set_rules` takes the words for Undo, and the rules to put in force."""
        super().__init__(parent)
        self._model, self._view, self._set_rules, self._parent = model, view, set_rules, parent
        tip = "Keep an item first, last or above another, or leave it out"
        self.ask = action(self, "Add a &rule…", tip, "W", self._ask)
        self.ask.setIconText("What if…")
        self._on_selection = [
            action(self, text, _TIPS[kind], "", partial(self._add_for_selection, kind))
            for text, kind in (
                ("Keep the selected item &first", FIRST),
                ("Keep the selected item &last", LAST),
                ("Keep the selected item &above…", ABOVE),
                ("Leave the selected item &out", LEFT_OUT),
            )
        ]
        tip = "Rank only the items that have played at least some number of games"
        few = action(self, "Leave out those with few &games…", tip, "", self._ask_min_games)
        clear = partial(set_rules, "removing all rules", NO_RULES)
        self.clear = action(self, "Remove all r&ules", "Rank by the results alone", "", clear)
        self.menu = QMenu("&What if", parent, toolTipsVisible=True)
        self.menu.addActions([self.ask, *self._on_selection, few, self.clear])
        view.removed.connect(self._remove)
        model.problem_changed.connect(self._on_problem_changed)
        model.selection.picked.connect(self._on_selection_changed)

    def add(self, name: str, kind: str, other: str = "") -> None:
        """Add a rule of one of the dialog's kinds."""
        rules = self._model.page_problem.rules
        changed = {
            FIRST: replace(rules, first=name),
            LAST: replace(rules, last=name),
            ABOVE: replace(rules, above=(*rules.above, (name, other))),
            LEFT_OUT: replace(rules, exclude=(*rules.exclude, name)),
        }[kind]
        text = {FIRST: "first", LAST: "last", ABOVE: f"above {other}", LEFT_OUT: "out"}[kind]
        self._set_rules(f"keeping {name} {text}", changed)

    def fill_context_menu(self, menu: QMenu, focus: Focus) -> None:
        """Offer the rules for an item, or for the two of a pair."""
        model = self._model
        name, shown = model.problem.names[focus[0]], self.shown_name(focus[0])

        def offer(where: QMenu, text: str, name: str, kind: str, other: str = "") -> None:
            where.addAction(
                action(where, text, _TIPS[kind], "", partial(self.add, name, kind, other))
            )

        for upper, lower in (focus, focus[::-1]) if len(focus) == 2 else ():
            text = f"Keep {self.shown_name(upper)} above {self.shown_name(lower)}"
            offer(menu, text, model.problem.names[upper], ABOVE, model.problem.names[lower])
        offer(menu, f"Keep {shown} first", name, FIRST)
        offer(menu, f"Keep {shown} last", name, LAST)
        if model.problem.size > _MAX_IN_SUBMENU:
            ask = partial(self._ask, ABOVE, focus)
            menu.addAction(action(menu, f"Keep {shown} above…", _TIPS[ABOVE], "", ask))
        elif model.problem.size > 1:
            others = QMenu(f"Keep {shown} above", menu, toolTipsVisible=True)
            menu.addMenu(others)
            for item in model.order[model.order != focus[0]].tolist():
                offer(others, self.shown_name(item), name, ABOVE, model.problem.names[item])
        offer(menu, f"Leave {shown} out", name, LEFT_OUT)
        menu.addSeparator()

    def shown_name(self, item: int) -> str:
        """Make an item's name fit for a menu."""
        name = self._model.problem.names[item]
        return menu_text(abbreviate(name, self._parent.font(), _NAME_WIDTH))

    def _add_for_selection(self, kind: str) -> None:
        if kind == ABOVE:
            self._ask(kind)
        elif self._model.selected:
            self.add(self._model.problem.names[self._model.selected[0]], kind)

    def _ask(self, kind: str = FIRST, focus: Focus = ()) -> None:
        model = self._model
        items = model.problem.by_name().tolist()
        names = [model.problem.names[item] for item in items]
        selected = [items.index(item) for item in focus or model.selected]
        dialog = RuleDialog(self._parent, names, selected, kind)
        dialog.chosen.connect(self.add)
        model.problem_changed.connect(dialog.reject)
        dialog.open()

    def _ask_min_games(self) -> None:
        question = QInputDialog(self._parent)
        question.setWindowTitle("What if")
        question.setLabelText("Leave out those with fewer games than:")
        question.setIntRange(0, 1_000_000)
        question.setIntValue(self._model.page_problem.rules.min_games)
        question.intValueSelected.connect(self._set_min_games)
        question.finished.connect(question.deleteLater)
        question.open()

    def _set_min_games(self, games: int) -> None:
        rules = replace(self._model.page_problem.rules, min_games=games)
        self._set_rules("leaving out those with few games", rules)

    def _remove(self, rule: Rule) -> None:
        self._set_rules(f"removing the rule {rule.text}", rule.others)

    def _on_problem_changed(self) -> None:
        problem = self._model.page_problem
        self._view.show_rules(problem.rules, left_out_text(problem) * bool(problem.rules.min_games))
        self.ask.setEnabled(problem.size > 1)
        self.clear.setEnabled(bool(problem.rules))
        self._on_selection_changed()

    def _on_selection_changed(self) -> None:
        for one in self._on_selection:
            one.setEnabled(bool(self._model.selected))
