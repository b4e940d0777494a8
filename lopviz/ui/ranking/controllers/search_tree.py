"""Following limited discrepancy search through its tree and its levels."""

from html import escape
from typing import Any

from PySide6.QtCore import QObject, Signal

from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.lds.tree import NodeStep, PartialOrder, SearchTree
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.playback.player import Player
from lopviz.ui.ranking.tree_narration import names_text, node_sentence
from lopviz.ui.ranking.views.levels import LevelsView
from lopviz.ui.ranking.views.search_tree import SearchTreeView


class SearchTreeController(QObject):
    """The controller of the search tree and the table of levels.

    The node on show is the one that the user picked, until the run moves; else the current one.
    """

    changed = Signal()

    def __init__(self, player: Player, view: SearchTreeView, levels: LevelsView) -> None:
        super().__init__(player)
        self._player = player
        self._view, self._levels = view, levels
        self.node_html = ""
        """The node on show, described in HTML."""
        view.picked.connect(self.pick)
        levels.level_asked.connect(self._go_to_level)
        self._picked: tuple[tuple[int, int], int] | None = None

    @property
    def picked(self) -> int | None:
        """The node that the user chose at this step."""
        here = self._player.frame.run, self._player.step
        return self._picked[1] if self._picked is not None and self._picked[0] == here else None

    def pick(self, node: int | None) -> None:
        """Show a node of the tree on show, or with None the current one again."""
        self._picked = None
        if node is not None and (tree := self._view.tree) is not None:
            # In a hurried run the tree on show is a little behind, so go back to it.
            step = int(tree.step[-1])
            self._picked = (self._player.frame.run, step), node
            if step != self._player.step or not self._player.idle:
                self._player.seek(step)
        self.changed.emit()

    def partial_order(self) -> PartialOrder | None:
        """Give the node on show as an order."""
        tree = _tree_of(self._player.frame.snapshot)
        return None if tree is None else tree.partial_order(self._node(tree))

    def show_step(self, problem: RankingProblem) -> str | None:
        """Show the player's frame. Give a sentence on the picked node, if there is one."""
        now = self._player.frame.snapshot
        tree = _tree_of(now)
        self._view.show_tree(problem, tree, self.picked)
        if now is None or tree is None:
            self._levels.show_levels([])
            self.node_html = "The node that the search is at, or that you click, is explained here."
            return None
        self._levels.show_levels(now.details["levels"])
        self.node_html = _node_html(problem, tree, self._node(tree))
        return None if self.picked is None else node_sentence(problem, tree, self.picked)

    def _node(self, tree: SearchTree) -> int:
        return len(tree) - 1 if self.picked is None else self.picked

    def _go_to_level(self, level: int) -> None:
        ends = self._player.frame.stage_ends
        if level < len(ends):
            self._player.seek(ends[level])


def _node_html(problem: RankingProblem, tree: SearchTree, node: int) -> str:
    partial = tree.partial_order(node)
    rows = [
        (label, names_text(problem, items))
        for label, items in (
            ("Placed", partial.placed),
            ("Sources", partial.sources),
            ("Remaining", partial.remaining),
            ("Sinks", partial.sinks),
        )
        if len(items)
    ]
    rows.append(("Committed", problem.cost_text(partial.committed)))
    rows.append(("Discrepancies", f"{partial.discrepancy} of {tree.level}"))
    lines = [f"<b>{label}:</b> {escape(text)}" for label, text in rows]
    return "<br>".join([escape(node_sentence(problem, tree, node)), *lines[-2:], *lines[:-2]])


def _tree_of(now: Snapshot[Any] | None) -> SearchTree | None:
    return now.last.tree if now is not None and isinstance(now.last, NodeStep) else None
