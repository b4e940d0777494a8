"""Following limited discrepancy search through its tree and its levels."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.lds.tree import NodeStep, PartialOrder
from lopviz.ui.playback.player import Player
from lopviz.ui.ranking.model.tree_model import TreeModel
from lopviz.ui.ranking.model.view_model import RankingViewModel
from lopviz.ui.ranking.tree_narration import names_text, node_sentences
from lopviz.ui.ranking.views.levels import LevelsView
from lopviz.ui.ranking.views.search_tree import SearchTreeView


class _Pick(NamedTuple):
    """A node, by the items chosen on its path, and the step of the run at which it was picked."""

    run: int
    step: int
    path: tuple[int, ...]


class SearchTreeController(QObject):
    """The controller of the search tree and the table of levels.

    The node on show is the one that was picked, until the run moves; else the current one. At
    the end of a level, with none picked, the page shows the best order.
    """

    changed = Signal()

    def __init__(
        self, player: Player, model: RankingViewModel, view: SearchTreeView, levels: LevelsView
    ) -> None:
        super().__init__(player)
        self._player, self._model = player, model
        self._view, self._levels = view, levels
        self.node_html = ""
        """The node on show, described in HTML."""
        view.picked.connect(self.pick)
        levels.level_asked.connect(self._go_to_level)
        self._pick: _Pick | None = None
        self._marked: tuple[int, list[tuple[int, ...]]] = (0, [])
        """A run, and the paths of the nodes that are marked throughout it."""
        self._latest: TreeModel | None = None

    @property
    def picked(self) -> int | None:
        """The node that was picked at this step."""
        pick, here = self._pick, (self._player.frame.run, self._player.step)
        if pick is None or (pick.run, pick.step) != here or (tree := self._tree()) is None:
            return None
        return tree.find(pick.path)

    @property
    def level_ended(self) -> bool:
        """Whether this step is the last of a level."""
        tree = self._tree()
        return tree is not None and tree.tree.complete

    def pick(self, node: int | None) -> None:
        """Show a node of the tree on show, or with None the current one again."""
        self._pick = None
        if node is not None and (shown := self._view.model) is not None:
            # In a hurried run the tree on show is a little behind, so go back to it.
            step = int(shown.tree.step[-1])
            self._pick = _Pick(self._player.frame.run, step, shown.path_to(node))
            if step != self._player.step or not self._player.idle:
                self._player.seek(step)
        self.changed.emit()

    def options(self) -> dict[str, Any]:
        """Name the picked node and the marked ones by the items chosen on their paths."""
        ids, pick = self._model.page_problem.ids, self._pick
        here = self._player.frame.run, self._player.destination
        picked = pick is not None and (pick.run, pick.step) == here
        return {
            "node": [ids[item] for item in pick.path] if pick and picked else None,
            "marked_nodes": [[ids[item] for item in path] for path in self._marked_paths()],
        }

    def set_options(self, options: Mapping[str, Any]) -> None:
        """Pick and mark nodes as `options` told, in the run and at the step under way."""
        problem, run = self._model.page_problem, self._player.frame.run
        path, marked = _path(problem, options.get("node")), options.get("marked_nodes")
        self._pick = None if path is None else _Pick(run, self._player.destination, path)
        paths = [_path(problem, one) for one in marked] if isinstance(marked, list) else []
        self._marked = run, [one for one in paths if one is not None]

    def mark(self, paths: Sequence[tuple[int, ...]]) -> None:
        """Mark nodes, each by the items chosen on its path, for as long as this run lasts."""
        self._marked = self._player.frame.run, [*paths]
        self.changed.emit()

    def partial_order(self) -> PartialOrder | None:
        """Give the node on show as an order."""
        tree = self._tree()
        return None if tree is None else tree.partial_order(self._node(tree))

    def show_step(self) -> str | None:
        """Show the player's frame. Give a sentence on the picked node, if there is one."""
        now, tree, picked = self._player.frame.snapshot, self._tree(), self.picked
        self._view.show_tree(tree, picked, self._marked_paths())
        if now is None or tree is None:
            self._levels.show_levels([])
            self.node_html = "The box that the search is at, or that you click, is explained here."
            return None
        self._levels.show_levels(now.details["levels"])
        self.node_html = _node_html(tree, self._node(tree))
        return None if picked is None else " ".join(node_sentences(tree, picked))

    def _tree(self) -> TreeModel | None:
        now = self._player.frame.snapshot
        if now is None or not isinstance(now.last, NodeStep):
            return None
        if self._latest is None or self._latest.tree is not now.last.tree:
            self._latest = TreeModel(self._model.page_problem, now.last.tree, now)
        return self._latest

    def _marked_paths(self) -> Sequence[tuple[int, ...]]:
        run, paths = self._marked
        return paths if run == self._player.frame.run else ()

    def _node(self, tree: TreeModel) -> int:
        picked = self.picked
        return len(tree.tree) - 1 if picked is None else picked

    def _go_to_level(self, level: int) -> None:
        ends = self._player.frame.stage_ends
        if level < len(ends):
            self._player.seek(ends[level])


def _path(problem: RankingProblem, ids: object) -> tuple[int, ...] | None:
    if not isinstance(ids, list) or not all(one in problem.ids for one in ids):
        return None
    return tuple(map(problem.ids.index, ids))


def _node_html(tree: TreeModel, node: int) -> str:
    problem, partial, committed = tree.problem, tree.partial_order(node), tree.committed(node)
    rows = [("Discrepancies so far", f"{partial.discrepancy} of {tree.tree.level} allowed")]
    if len(partial.remaining):
        rows.append(("Left to place", names_text(problem, partial.remaining)))
        certain = "a broken rule" if committed is None else problem.cost_text(committed)
        rows.append(("Certain already", certain))
    lines = [f"<b>{label}:</b> {escape(text)}" for label, text in rows]
    return "<br>".join([escape(" ".join(node_sentences(tree, node))), *lines])
