"""The steps and the nodes of limited discrepancy search in plain sentences."""

from lopviz.problems.arrays import Ints, positions_of
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.lds.tree import GuideStep, NodeStatus, NodeStep, PartialOrder
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.ranking.model.tree_model import LEAVES, TreeModel
from lopviz.words import counted, listed, number, ordinal

_NAMED = 5


def discrepancies(count: int) -> str:
    """Write "no discrepancy", "1 discrepancy" or "2 discrepancies"."""
    return counted(count, "discrepancy", "discrepancies") if count else "no discrepancy"


def budget_sentence(level: int) -> str:
    """Say what a level allows."""
    return f"Level {level} allows {'up to ' * (level > 0)}{discrepancies(level)} on a path."


def names_text(problem: RankingProblem, items: Ints) -> str:
    """List items, with the middle of a long list left out."""
    if len(items) > _NAMED + 1:
        return f"{names_text(problem, items[:2])}, … {names_text(problem, items[-3:])}"
    return ", ".join(problem.names[item] for item in items)


def guide_sentence(step: GuideStep, problem: RankingProblem, now: Snapshot[Ints]) -> str:
    """Tell of the work before level 0."""
    cost = problem.cost_text(problem.cost(now.current) if problem.precedence else now.cost)
    if not step.ready:
        return f"A quick sort is looking for an order to guide the search: {cost} so far."
    return (
        f"The guide is {names_text(problem, now.current)}: {cost}. The search will follow it first."
    )


def visit_sentence(step: NodeStep, problem: RankingProblem, now: Snapshot[Ints]) -> str:
    """Tell of the node just visited, or sum up the level that it ends."""
    tree = step.tree
    if not tree.complete:
        return " ".join(node_sentences(TreeModel(problem, tree, now), len(tree) - 1))
    best = problem.cost_text(now.best_cost)
    found = f"a new best, {best}" if now.best_step >= tree.step[0] else f"the best stays at {best}"
    done = f"Level {tree.level} is done: {found}."
    if now.optimal:
        left_over = now.details["levels"][-1]["prunes"]["over_budget"]
        return done if left_over else f"{done} No choice was over the budget."
    why = "It was the last level asked for" if now.finished else "Some choices were over the budget"
    return f"{done} {why}, so a better order may remain."


def node_sentences(model: TreeModel, node: int) -> list[str]:
    """Tell how the search got to a node, what else it placed there, and how the branch ends."""
    parts = _arrival(model, node), *_placed_at_once(model, node), _ending(model, node)
    return [sentence for sentence in parts if sentence]


def untaken_sentence(model: TreeModel, node: int, choices: range) -> str:
    """Tell why some of a node's choices, counted from 0 in the guide's order, are not taken."""
    items = model.partial_order(node).remaining[choices.start : choices.stop]
    total = int(model.tree.discrepancy[node]) + choices.start
    when = f"That waits for level {total}." if total > model.tree.level else "That is still to try."
    return (
        f"Choosing {_few(model.problem, items, 'or')} here would bring the path to "
        f"{discrepancies(total)}{' or more' * (len(items) > 1)}. {when}"
    )


def _few(problem: RankingProblem, items: Ints, last: str, at: PartialOrder | None = None) -> str:
    """Name the first few items, each with its place if `at` gives an order."""
    shown = items if len(items) <= _NAMED else items[:3]
    words = [problem.names[item] for item in shown]
    if at is not None:
        places = positions_of(at.order)[shown] + 1
        words = [f"{word} ({ordinal(place)})" for word, place in zip(words, places, strict=True)]
    return listed(words + [f"{len(items) - len(shown):,} more"] * (len(items) > _NAMED), last)


def _arrival(model: TreeModel, node: int) -> str:
    tree, problem = model.tree, model.problem
    if node == 0:
        return budget_sentence(tree.level)
    item = tree.item[node]
    place = ordinal(positions_of(model.partial_order(node).order)[item] + 1)
    chosen = f"{problem.names[item]} took {place} place"
    if not tree.edge[node]:
        return f"{chosen}, passing over none."
    passed = _few(problem, model.passed_over(node), "and")
    return f"{chosen}, passing over {passed}: {discrepancies(int(tree.edge[node]))}."


def _placed_at_once(model: TreeModel, node: int) -> list[str]:
    """Say which items found their place at a node with no choice being made."""
    (sources, sinks), sentences = model.stripped(node), []
    rose = "followed" if node else "went to the top"
    for items, verb, reason in ((sources, rose, "lost to"), (sinks, "went to the bottom", "beat")):
        if len(items):
            named = _few(model.problem, items, "and", model.partial_order(node))
            subject = "it" if len(items) == 1 else "each in turn"
            ruled = ", once your rules are counted" * (model.problem.precedence is not None)
            sentences.append(f"{named} {verb}, since {subject} {reason} none of those left{ruled}.")
    return sentences


def _ending(model: TreeModel, node: int) -> str:
    """Say why a branch ends at a node, or what it has to leave out."""
    tree, problem, committed = model.tree, model.problem, model.committed(node)
    if (better := tree.improvement(node)) is not None:
        three = names_text(problem, model.partial_order(node).prefix[-3:])
        others = ", ".join(problem.names[item] for item in better.items)
        gain = "do better" if committed is None else f"save {problem.cost_text(better.saving)}"
        ended = "The order is complete, but dropped" if model.is_full(node) else "Pruned"
        return f"{ended}: the last three ({three}) would {gain} as {others}."
    if (rival := tree.beaten_by(node)) is not None:
        start = names_text(problem, rival.prefix)
        costs = "no worse"
        if committed is not None and not model.breaks_rule(rival):
            costs = f"with {problem.cost_text(rival.committed)} against {number(committed)} here"
        return f"Pruned: the branch {start} left the same ones to place, {costs}."
    if tree.ending[node] in LEAVES:
        if committed is None:
            return "The order is complete, but your rules forbid it."
        record = ", a new best" if tree.ending[node] == NodeStatus.NEW_BEST else ""
        spent = discrepancies(int(tree.discrepancy[node]))
        return (
            f"The order is complete, with {spent} in all: {problem.cost_text(committed)}{record}."
        )
    cut = int(tree.cut[node])
    return f"{counted(cut, 'choice')} after it would go over the budget." if cut and node else ""
