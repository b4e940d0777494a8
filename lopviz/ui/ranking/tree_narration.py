"""The steps and the nodes of limited discrepancy search in plain sentences."""

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.lds.tree import GuideStep, NodeStatus, NodeStep, SearchTree
from lopviz.solvers.snapshot import Snapshot
from lopviz.words import counted, number, ordinal

_NAMED = 6


def names_text(problem: RankingProblem, items: Ints) -> str:
    """List items, with the middle of a long list left out."""
    if len(items) > _NAMED:
        return f"{names_text(problem, items[:2])}, … {names_text(problem, items[-3:])}"
    return ", ".join(problem.names[item] for item in items)


def guide_sentence(step: GuideStep, problem: RankingProblem, now: Snapshot[Ints]) -> str:
    """Tell of the work before level 0."""
    cost = problem.cost_text(now.cost)
    if not step.ready:
        return f"sort is at work on the guiding order: {cost} so far."
    return f"This is the guiding order, with {cost}. Level 0 will follow it."


def _arrival_sentence(problem: RankingProblem, tree: SearchTree, node: int) -> str:
    """Say how the search got to a node."""
    if node == 0:
        return f"Level {tree.level} starts with a budget of {_discrepancies(tree.level)}."
    name, edge = problem.names[tree.item[node]], int(tree.edge[node])
    if not edge:
        return f"{name} goes next (as the guide says)."
    return f"{name} goes next (the guide's {ordinal(edge + 1)} choice, {_discrepancies(edge)})."


def stripped_at(tree: SearchTree, node: int) -> tuple[Ints, Ints]:
    """Give the sources and the sinks that were stripped at a node, and not above it."""
    here = tree.partial_order(node)
    if node == 0:
        return here.sources, here.sinks
    above = tree.partial_order(int(tree.parent[node]))
    sources = here.sources[~np.isin(here.sources, above.sources)]
    return sources, here.sinks[~np.isin(here.sinks, above.sinks)]


def _stripping_sentence(problem: RankingProblem, tree: SearchTree, node: int) -> str:
    """Say which items found their place at a node with no choice being made."""
    parts = [
        names_text(problem, items)
        + (f" joins {where} as a {noun}" if len(items) == 1 else f" join {where} as {noun}s")
        for items, noun, where in zip(
            stripped_at(tree, node), ("source", "sink"), ("in front", "at the back"), strict=True
        )
        if len(items)
    ]
    return f"For free, {' and '.join(parts)}." if parts else ""


def _ending_sentence(problem: RankingProblem, tree: SearchTree, node: int) -> str:
    """Say why a branch ended at a node, or how it goes on."""
    ending, committed = NodeStatus(tree.ending[node]), float(tree.committed[node])
    if (better := tree.improvement(node)) is not None:
        three = ", ".join(problem.names[item] for item in better.items)
        return f"Pruned: the last three in line would cost {number(better.saving)} less as {three}."
    if (rival := tree.beaten_by(node)) is not None:
        return (
            f"Dominated: the prefix {names_text(problem, rival.prefix) or 'of the root'} left the "
            f"same items at a cost of {number(rival.committed)}; "
            f"at {number(committed)}, this one cannot beat it."
        )
    if ending is NodeStatus.NEW_BEST:
        return f"The order is complete: {problem.cost_text(committed)}, a new best."
    if ending is NodeStatus.LEAF:
        return f"The order is complete: {problem.cost_text(committed)}, no better than the best."
    cut = int(tree.cut[node])
    over = f"{counted(cut, 'choice')} here {'is' if cut == 1 else 'are'} over the budget."
    return over if cut else "Every choice here is within the budget."


def node_sentences(problem: RankingProblem, tree: SearchTree, node: int) -> list[str]:
    """Tell how the search got to a node, what it stripped there, and how the branch goes on."""
    parts = _arrival_sentence, _stripping_sentence, _ending_sentence
    return [sentence for part in parts if (sentence := part(problem, tree, node))]


def node_sentence(problem: RankingProblem, tree: SearchTree, node: int) -> str:
    """Tell of a node in one line."""
    return " ".join(node_sentences(problem, tree, node))


def visit_sentence(step: NodeStep, problem: RankingProblem, now: Snapshot[Ints]) -> str:
    """Tell of the node just visited, or sum up the level that it ends."""
    tree = step.tree
    if not tree.complete:
        return node_sentence(problem, tree, len(tree) - 1)
    visited = counted(len(tree) + tree.left_out, "node")
    found = "a new best of" if now.best_step >= tree.step[0] else "the best still has"
    best = problem.cost_text(now.best_cost)
    done = f"Level {tree.level} is done after {visited}: {found} {best}."
    why = "It was the last level asked for" if now.finished else "Some choices were over the budget"
    return done if now.optimal else f"{done} {why}, so better orders may remain."


def _discrepancies(count: int) -> str:
    return counted(count, "discrepancy", "discrepancies")
