"""The items, arcs and tree nodes that a lesson's text marks, checked against its data and run."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from lopviz.errors import SettingError
from lopviz.lessons.lesson import MarkLink
from lopviz.scene import MarkedPaths, Scene
from lopviz.solvers.ordering.lds.tree import NodeStatus, NodeStep, SearchTree
from lopviz.solvers.snapshot import Snapshot
from lopviz.words import listed

_ARROW = re.compile(r"→|->")
_NAMED = 12


@dataclass(frozen=True)
class CheckedMark:
    """A link, with what it marks and the step at which that was found."""

    link: MarkLink
    marks: MarkedPaths
    step: int


def marks_of(link: MarkLink, scene: Scene) -> MarkedPaths:
    """Look a link's names up in the data. Each arrow of a `#mark` has to be one of its arcs."""
    if scene.page not in ("ranking", "partition"):
        raise SettingError("this page shows no marks: use them on a ranking or a partition")
    data = scene.problem if scene.page == "ranking" else scene.problem.dag
    numbers = {name: item for names in (data.ids, data.names) for item, name in enumerate(names)}
    paths = _paths(link.names, numbers)
    if link.is_node:
        return MarkedPaths(nodes=paths)
    if not all(paths):
        raise SettingError("this mark names nothing: write it as in [A→B](#mark)")
    arcs = data.arcs if scene.page == "ranking" else data
    for tail, head in (pair for path in paths for pair in pairwise(path)):
        if not ((arcs.tails == tail) & (arcs.heads == head)).any():
            raise SettingError(
                f"no arrow runs from {data.names[tail]} to {data.names[head]}: "
                "turn it round, or part the names with a comma"
            )
    return MarkedPaths(paths=paths)


def check_nodes(marks: MarkedPaths, problem: Any, now: Snapshot[Any]) -> None:
    """Refuse a node that the search tree does not have at this step, even as a choice not taken."""
    for placed in marks.nodes:
        if not isinstance(now.last, NodeStep):
            raise SettingError("there is no search tree here: use lds, at a step that has a node")
        tree, node = now.last.tree, 0
        for depth, item in enumerate(placed, 1):
            (children,) = ((tree.parent == node) & (tree.item == item)).nonzero()
            if not len(children):
                if depth == len(placed) and _is_choice(tree, node, item):
                    break
                path = "→".join(problem.names[one] for one in placed)
                raise SettingError(
                    f"the tree has no node {path} at step {now.steps}: "
                    "name its step, as in #node@12"
                )
            node = children[0]


def _is_choice(tree: SearchTree, node: int, item: int) -> bool:
    branches = tree.ending[node] in (NodeStatus.OPEN, NodeStatus.INNER)
    return branches and item in tree.partial_order(node).remaining


def _paths(text: str, numbers: dict[str, int]) -> tuple[tuple[int, ...], ...]:
    """Split at arrows and commas. A comma within a name, as in "Korea, South", does not split."""
    paths: list[list[int]] = [[]]
    for part in _ARROW.split(text) if text.strip() else ():
        names = [part] if part.strip() in numbers else part.split(",")
        for index, name in enumerate(map(str.strip, names)):
            if name not in numbers:
                known = listed([*numbers][:_NAMED])
                raise SettingError(f"there is no {name!r} to mark: use a name such as {known}")
            if index:
                paths.append([])
            paths[-1].append(numbers[name])
    return tuple(map(tuple, paths))
