"""Places on a grid for the nodes of a search tree.

The tree runs from left to right. A node's first child, which costs no discrepancy, stays in its
row, so following the guide is a straight line and every discrepancy is a step down. Each branch
ends in a row of its own.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import NamedTuple

from lopviz.solvers.ordering.lds.tree import NodeStatus, SearchTree


class TreeCell(NamedTuple):
    """The place on the grid of a node, or of a stub for choices that it has not taken."""

    node: int
    row: int
    column: int
    parent_row: int
    ends_row: bool
    """The rest of its row is free, for the branch's result."""
    stub: range = range(0)
    """The choices that a stub stands for, by the discrepancies that each would cost."""
    folded: int = 0
    """How many nodes below it are not drawn."""
    hides_best: bool = False
    skipped: int = 0
    """How many nodes that only follow the guide are left out before it."""
    waiting: bool = False
    """The stub's choice is within the budget, and the search has yet to come to it."""


@dataclass(frozen=True)
class TreeLayout:
    """A search tree on a grid, in which no two cells share a row and a column."""

    cells: list[TreeCell]
    rows: int
    columns: int
    left_out: int
    """Nodes of the level that have no cell."""


def lay_out_tree(
    tree: SearchTree, rows: int, columns: int, selected: int | None = None
) -> TreeLayout:
    """Fit a tree into about `rows` and at most `columns`, by folding finished subtrees.

    The current path is always open. In a tree that is too deep, stretches that only follow the
    guide shrink to one edge. If that is not enough, the picture starts part of the way in. Where
    there is room to spare, each choice that is over the budget or still to try gets a cell too.
    """
    builder = _LayoutBuilder(tree, rows, columns, selected)
    layout = builder.layout(each_choice=False)
    branches = sum(cell.ends_row for cell in layout.cells)
    if layout.left_out or branches + tree.cut.sum() > rows:
        return layout
    full = builder.layout(each_choice=True, waiting=_waiting_choices(tree))
    fits = full.rows <= rows and full.columns <= columns
    return full if fits else builder.layout(each_choice=True)


def _waiting_choices(tree: SearchTree) -> dict[int, range]:
    """Give the choices within the budget that the nodes of the current path have yet to try."""
    waiting = {}
    for node in tree.path.tolist():
        if tree.ending[node] == NodeStatus.OPEN:
            affordable = len(tree.partial_order(node).remaining) - int(tree.cut[node])
            waiting[node] = range(int((tree.parent == node).sum()), affordable)
    return waiting


class _LayoutBuilder:
    """The working state of `lay_out_tree`."""

    def __init__(self, tree: SearchTree, rows: int, columns: int, selected: int | None) -> None:
        self._cut: list[int] = tree.cut.tolist()
        self._affordable: list[int] = (tree.level - tree.discrepancy + 1).tolist()
        self._depth: list[int] = tree.depth.tolist()
        self._parent: list[int] = tree.parent.tolist()
        self._children: list[list[int]] = [[] for _ in self._parent]
        self._unrecorded = (tree.hidden.sum(1) - tree.hidden[:, NodeStatus.OVER_BUDGET]).tolist()
        self._below: list[int] = list(self._unrecorded)
        self._best_below: list[bool] = (tree.hidden[:, NodeStatus.NEW_BEST] > 0).tolist()
        is_best = (tree.ending == NodeStatus.NEW_BEST).tolist()
        for node in range(len(tree) - 1, 0, -1):
            parent = self._parent[node]
            self._children[parent].insert(0, node)
            self._below[parent] += 1 + self._below[node]
            self._best_below[parent] |= self._best_below[node] or is_best[node]
        self._skipped = [0] * len(tree)
        path = tree.path.tolist()
        if (tree.depth + (tree.cut > 0)).max() >= columns:
            dropped = self._drop_straight_stretches(tree.edge.tolist(), selected)
            path = [node for node in path if node not in dropped]
        self._root = path[max(0, len(path) + (self._cut[path[-1]] > 0) - columns)]
        self._deepest = self._depth[self._root] + columns - 1
        self._open = self._choose_open(rows, {*path, *self._ancestry(selected)})
        self._free: list[int] = []
        """The first free row of each column."""
        self._cells: list[TreeCell] = []
        self._waiting: Mapping[int, range] = {}

    def layout(self, each_choice: bool, waiting: Mapping[int, range] | None = None) -> TreeLayout:
        self._waiting = waiting or {}
        self._free, self._cells = [0] * (self._deepest - self._depth[self._root] + 2), []
        pending = [(self._root, 0, False)]
        while pending:
            node, parent_row, stub = pending.pop()
            if stub:
                self._place_stubs(node, parent_row, each_choice)
            else:
                pending += self._place_chain(node, parent_row)
        drawn = sum(not cell.stub for cell in self._cells)
        columns = 1 + max(cell.column for cell in self._cells)
        return TreeLayout(self._cells, max(self._free), columns, 1 + self._below[0] - drawn)

    def _drop_straight_stretches(self, edges: list[int], selected: int | None) -> set[int]:
        """Take out each node that is reached for free and has one child. Give those nodes."""
        dropped = set()
        for node in range(1, len(edges)):
            parent, children = self._parent[node], self._children[node]
            self._depth[node] = self._depth[parent] + 1
            if (
                len(children) == 1
                and not edges[node]
                and not edges[children[0]]
                and node != selected
            ):
                dropped.add(node)
                self._children[parent][0], self._parent[children[0]] = children[0], parent
                self._skipped[children[0]] = self._skipped[node] + 1
        return dropped

    def _ancestry(self, node: int | None) -> list[int]:
        chain = []
        while node is not None and node >= 0:
            chain.append(node)
            node = self._parent[node]
        return chain

    def _choose_open(self, rows: int, wanted: set[int]) -> set[int]:
        """Open the wanted nodes, then those above a new best, then those nearest the root."""
        opened: set[int] = set()
        used = 1.0
        queue = [(False, False, 0, -self._root)]
        while queue:
            node = -heappop(queue)[-1]
            children = self._children[node]
            # A stub often finds room beside a subtree, so it counts for less than a row.
            needed = max(len(children) - 1, 0) + 0.75 * (self._cut[node] > 0)
            if self._depth[node] >= self._deepest or (self._unrecorded[node] and not children):
                continue
            if node in wanted or used + needed <= rows:
                opened.add(node)
                used += needed
                for one in children:
                    priority = one not in wanted, not self._best_below[one], self._depth[one]
                    heappush(queue, (*priority, -one))
        return opened

    def _place_chain(self, head: int, parent_row: int) -> list[tuple[int, int, bool]]:
        """Put a node and its line of first children in a row. List what hangs below, last first."""
        chain = [head]
        while chain[-1] in self._open and self._children[chain[-1]]:
            chain.append(self._children[chain[-1]][0])
        first = self._depth[head] - self._depth[self._root]
        row, later = max(self._free), []
        for column, node in enumerate(chain, first):
            opened, waiting = node in self._open, self._waiting.get(node, range(0))
            self._cells.append(
                TreeCell(
                    node,
                    row,
                    column,
                    parent_row=parent_row if node == head else row,
                    ends_row=node == chain[-1] and 0 not in waiting,
                    folded=0 if opened else self._below[node],
                    hides_best=self._best_below[node] and not opened,
                    skipped=self._skipped[node],
                )
            )
            if 0 in waiting:
                self._cells.append(
                    TreeCell(node, row, column + 1, row, True, range(1), waiting=True)
                )
            if opened:
                later += [(node, row, True)] * bool(self._cut[node] or waiting)
                later += [(child, row, False) for child in self._children[node][:0:-1]]
        self._free[first:] = [row + 1] * len(self._free[first:])
        return later

    def _place_stubs(self, node: int, parent_row: int, each_choice: bool) -> None:
        column = self._depth[node] - self._depth[self._root] + 1
        choices = range(self._affordable[node], self._affordable[node] + self._cut[node])
        waiting = self._waiting.get(node, range(0))
        # The free choice has its cell in the node's own row.
        singles = [range(one, one + 1) for one in (*waiting, *choices) if one]
        for stub in singles if each_choice else [choices]:
            # The next column must be clear too, or a cousin there would look like a child.
            row = max(self._free if each_choice else self._free[column : column + 2])
            cell = TreeCell(node, row, column, parent_row, each_choice, stub)
            self._cells.append(cell._replace(waiting=stub.start in waiting))
            self._free[column] = row + 1
