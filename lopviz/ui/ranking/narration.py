"""A step of a search on an order, in one plain sentence."""

from lopviz.problems.arrays import Ints
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.lagrangian.steps import BoundStep
from lopviz.solvers.ordering.memetic.steps import GenerationStep
from lopviz.solvers.ordering.steps import EventStep, MoveStep
from lopviz.solvers.snapshot import Outcome, Snapshot
from lopviz.ui.ranking.proof.words import bound_sentence
from lopviz.words import number, ordinal

_MOVES = {"insert": "move of one item", "swap": "swap", "adjacent": "swap of neighbours"}
_EVENTS = {
    "local optimum": "No {move} improves this order: it is a local optimum.",
    "larger neighbourhood": "No {move} improves this order, so larger moves are tried.",
    "keep": "No move improves this order. It is no worse than the last such order, so it is kept.",
    "go back": "No move improves this order, and the kept one is better: back to that ({change}).",
    "restart": "Kicks have stopped paying, so the search starts afresh from a random order.",
    "give up": "Many fresh starts have found nothing better, so the search ends on its best order.",
    "sorted": "The last reversal gained nothing, so sort stops here.",
    "reverse": "No pass improves this order, so it is turned upside down ({change}).",
}


def step_sentence(problem: RankingProblem, now: Snapshot[Ints], origin: str, hand: str) -> str:
    """Tell of the last step. Before the first, name the `origin` and what to do by `hand`."""
    step = now.last
    if isinstance(step, MoveStep):
        return move_sentence(problem, step)
    if isinstance(step, EventStep):
        return event_sentence(problem, step)
    if isinstance(step, BoundStep):
        return bound_sentence(problem, step, now.best_cost)
    if isinstance(step, GenerationStep):
        return generation_sentence(problem, step, now.best_cost)
    hint = f" Press Space to play, → for one step, or {hand}."
    return f"{origin}: {problem.cost_text(now.cost)}." + hint * (not (now.finished or now.optimal))


def change_text(problem: RankingProblem, delta: float) -> str:
    """Put a change in cost into words, as in "2 fewer upsets"."""
    if delta == 0:
        return "no change"
    if not problem.counts_upsets:
        return f"{number(abs(delta))} {'less' if delta < 0 else 'more'} upset weight"
    return f"{number(abs(delta))} {'fewer' if delta < 0 else 'more'} upset{'s' * (abs(delta) != 1)}"


def event_sentence(problem: RankingProblem, step: EventStep) -> str:
    """Tell of a step that moved no single item."""
    change = change_text(problem, step.delta)
    return _EVENTS[step.event].format(move=_MOVES[step.neighbourhood], change=change)


def move_sentence(problem: RankingProblem, step: MoveStep) -> str:
    """Tell what was tried, what it changes, and what came of it."""
    chosen, change = step.candidates[0], change_text(problem, step.delta)
    name = problem.names[chosen.item]
    source, target = ordinal(chosen.source + 1), ordinal(chosen.target + 1)
    if step.partner is None:
        made, tried = f"moves from {source} to {target}", f"moving to {target}"
    else:
        partner = f"{problem.names[step.partner]} ({target})"
        made, tried = f"swaps with {partner}", f"swapping with {partner}"
    odds = "" if step.chance is None else f"a chance of {_percent(step.chance)}"
    if step.outcome is Outcome.NEUTRAL:
        return f"{name} is noted as the best move so far: {tried} would give {change}."
    if step.outcome is Outcome.REJECTED and step.delta < 0:
        return f"{name} waits: {tried} would give {change}, but the noted move is no worse."
    if step.outcome is Outcome.REJECTED:
        return f"{name} stays {source}: {tried} would give {change}" + (
            f" (it had {odds})." if odds else "."
        )
    if step.kick:
        return f"A kick at random: {name} {made}, {change}."
    if step.outcome is Outcome.ACCEPTED:
        return f"{name} {made}: {change}" + (f", accepted on {odds}." if odds else ".")
    return f"{name} {made}: {change}" + (
        ", a new best." if step.outcome is Outcome.NEW_BEST else "."
    )


def generation_sentence(problem: RankingProblem, step: GenerationStep, best: float) -> str:
    """Tell of a step of the population search."""
    if not step.complete:
        done = f"{'Children' if step.generation else 'Founders'} descend towards local optima."
    elif step.generation == 1:
        done = f"{step.members} local optima start {'a new' if step.era else 'the'} population."
    else:
        done = (
            f"Generation {number(step.generation - 1)}: of {step.members} members and their "
            f"children, the best survive, {step.spacing:.1f} places apart if enough are."
        )
    return (
        f"{done} A new best: {problem.cost_text(best)}."
        if step.outcome is Outcome.NEW_BEST
        else done
    )


def _percent(chance: float) -> str:
    return "under 0.01%" if 0 < chance < 1e-4 else f"{100 * chance:.3g}%"
