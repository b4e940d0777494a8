"""The steps of the ordering solvers in plain sentences."""

from functools import singledispatch

from lopviz.analysis.terms import terms_of
from lopviz.problems.arrays import Ints
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.lagrangian.steps import BoundStep
from lopviz.solvers.ordering.lds.tree import GuideStep, NodeStep
from lopviz.solvers.ordering.memetic.steps import GenerationStep
from lopviz.solvers.ordering.own.steps import OwnStep
from lopviz.solvers.ordering.steps import EventStep, MoveStep
from lopviz.solvers.snapshot import Outcome, Snapshot, Step
from lopviz.ui.ranking.model.rules import without_penalties
from lopviz.ui.ranking.tree_narration import guide_sentence, visit_sentence
from lopviz.words import counted, number, ordinal

_MOVES = {"insert": "move of one item", "swap": "swap", "adjacent": "swap of neighbours"}
_EVENTS = {
    "local optimum": "No {move} improves this order: it is a local optimum.",
    "larger neighbourhood": "No {move} improves this order, so larger moves are tried.",
    "keep": "No move improves this order. It is no worse than the last such order, so it is kept.",
    "go back": "No move improves this order, and the kept one is better: back to that{change}.",
    "restart": "Random moves no longer help, so the search starts afresh from a random order.",
    "give up": "Many fresh starts have found nothing better, so the search ends on its best order.",
    "sorted": "Turning the order upside down gained nothing, so the search stops here.",
    "reverse": "No item has a better place above it, so the order is turned upside down{change}.",
}
_LARGE = 100
_PHASES = {
    "search": "The search for a better order goes on, many moves at a time",
    "split": "Exact shortcuts shrink the problem, and split it into groups to rank apart",
    "subsets": "A group of {items} is small enough to be solved outright",
    "multipliers": "Each pair is ordered on its own, and the cycles that result are penalised",
    "pool": "More cycles are taken into the proof, which now uses {pool}",
    "peg": "Pairs that can stand only one way in a best order are settled: {pegged} so far",
    "program": "A linear program finds the least cost of breaking {pool} cycles",
    "branch": "An open pair is tried both ways round, {nodes} so far",
    "prefixes": "Orders are built from the top, and dropped once they cannot win: {nodes} so far",
    "positions": "An integer program gives each item a numbered place",
}
_PACKING = "Every cycle holds an upset, so the results are shared out among many cycles"


def step_sentence(problem: RankingProblem, now: Snapshot[Ints], origin: str, gesture: str) -> str:
    """Tell of the last step. Before the first, name the `origin` and any `gesture` to try."""
    if now.last is not None:
        return narrate_step(now.last, problem, now)
    hint = f" Press Space to watch the search, → for one step, or {gesture}."
    is_wanted = bool(gesture) and not (now.finished or now.optimal)
    return f"{origin}: {problem.cost_text(now.cost)}." + hint * is_wanted


def reduction_sentence(problem: RankingProblem, now: Snapshot[Ints] | None) -> str:
    """Say how much of large data the exact reductions settled, or nothing where they have not."""
    if now is None or problem.size < _LARGE or not (removed := now.details.get("arcs_removed")):
        return ""
    left = now.details.get("arcs_left", 0)
    if not left:
        return f"Exact shortcuts settled all {number(removed)} pairs that have a winner."
    return (
        f"Exact shortcuts settled {number(removed)} of the {number(removed + left)} pairs that "
        f"have a winner, which leaves {number(left)} to search."
    )


@singledispatch
def narrate_step(step: Step, problem: RankingProblem, now: Snapshot[Ints]) -> str:
    """Tell of the step that led to a snapshot. Each type of step registers its sentence."""
    raise NotImplementedError(f"{type(step).__name__} has no narration")


def subject(problem: RankingProblem, item: int, *, first: bool = False) -> str:
    """Name an item in a sentence, perhaps `first`. A bare number would pass for a place."""
    name, noun = problem.names[item], terms_of(problem).item
    return f"{noun.capitalize() if first else noun} {name}" if name.isdigit() else name


def change_text(problem: RankingProblem, delta: float) -> str:
    """Put a change in cost into words, as in "2 fewer upsets"."""
    if delta == 0:
        return "no change"
    if not problem.counts_upsets:
        return f"{number(abs(delta))} {'less' if delta < 0 else 'more'} upset weight"
    return f"{number(abs(delta))} {'fewer' if delta < 0 else 'more'} upset{'s' * (abs(delta) != 1)}"


@narrate_step.register
def _event_sentence(step: EventStep, problem: RankingProblem, now: Snapshot[Ints]) -> str:
    """Tell of a step that moved no single item."""
    # Under rules, the solver's figure may hold the penalty for a broken one.
    change = "" if problem.precedence else f" ({change_text(problem, step.delta)})"
    return _EVENTS[step.event].format(move=_MOVES[step.neighbourhood], change=change)


@narrate_step.register
def _move_sentence(step: MoveStep, problem: RankingProblem, now: Snapshot[Ints]) -> str:
    """Tell what was tried, what it changes, and what came of it."""
    step, broken = without_penalties(problem, step, now.current)
    chosen, change = step.candidates[0], change_text(problem, step.delta)
    if broken:
        change += ", against your rules" if broken > 0 else ", and closer to your rules"
    name = subject(problem, chosen.item, first=not step.kick)
    source, target = ordinal(chosen.source + 1), ordinal(chosen.target + 1)
    if step.partner is None:
        made, tried = f"moves from {source} to {target}", f"moving to {target}"
    else:
        partner = f"{subject(problem, step.partner)} ({target})"
        made, tried = f"swaps with {partner}", f"swapping with {partner}"
    odds = "" if step.chance is None else f"a chance of {_percent(step.chance)}"
    if step.outcome is Outcome.NEUTRAL:
        return f"{name} has the best move so far, which is remembered: {tried} would give {change}."
    if step.outcome is Outcome.REJECTED and step.delta < 0 and broken <= 0:
        return f"{name} waits: {tried} would give {change}, but the remembered move is no worse."
    if step.outcome is Outcome.REJECTED:
        had = f" (it had {odds})" if odds else ""
        return f"{name} stays {source}: {tried} would give {change}{had}."
    if step.kick:
        return f"A random move, to get unstuck: {name} {made}, {change}."
    if step.outcome is Outcome.ACCEPTED:
        return f"{name} {made}: {change}" + (f", made anyway on {odds}." if odds else ".")
    record = ", a new best" if step.outcome is Outcome.NEW_BEST else ""
    return f"{name} {made}: {change}{record}."


@narrate_step.register
def _own_sentence(step: OwnStep, problem: RankingProblem, now: Snapshot[Ints]) -> str:
    """Tell of a step of the user's search, which may have made any number of moves."""
    weighed = counted(step.evaluations, "evaluation")
    if not step.candidates:
        return "This step evaluates nothing and moves nothing."
    if step.moves > 1:
        record = ", passing a new best" * (step.outcome is Outcome.NEW_BEST)
        change = change_text(problem, step.delta)
        return f"This step makes {counted(step.moves, 'move')} with {weighed}: {change}{record}."
    if step.moves:
        return f"After {weighed}: " * (step.evaluations > 1) + _move_sentence(step, problem, now)
    chosen, change = step.candidates[0], change_text(problem, step.delta)
    way = "moving to" if step.partner is None else f"swapping with {problem.names[step.partner]} in"
    return f"No move in {weighed}. The last: " * (step.evaluations > 1) + (
        f"{problem.names[chosen.item]} stays {ordinal(chosen.source + 1)}: "
        f"{way} {ordinal(chosen.target + 1)} would give {change}."
    )


@narrate_step.register
def _generation_sentence(step: GenerationStep, problem: RankingProblem, now: Snapshot[Ints]) -> str:
    """Tell of a step of the population search."""
    if not step.complete:
        done = f"The {'children' if step.generation else 'random orders'} are being improved."
    elif step.generation == 1:
        done = f"{step.members} improved orders start {'a new' if step.era else 'the'} population."
    else:
        done = (
            f"Generation {number(step.generation - 1)}: of {step.members} orders and their "
            f"children, the best are kept that differ by {step.spacing:.1f} places an item."
        )
    if step.outcome is Outcome.NEW_BEST:
        return f"{done} A new best: {problem.cost_text(now.best_cost)}."
    return done


def _percent(chance: float) -> str:
    return "under 0.01%" if 0 < chance < 1e-4 else f"{100 * chance:.3g}%"


@narrate_step.register
def _bound_sentence(step: BoundStep, problem: RankingProblem, now: Snapshot[Ints]) -> str:
    """Tell what the step did, and where that leaves the proof."""
    if step.phase == "proven":
        return f"The proof is complete, at {problem.cost_text(now.best_cost)}."
    if step.phase == "stalled":
        return f"This method can prove no more: an order up to {number(step.gap)} better may exist."
    packing = step.phase == "multipliers" and step.relaxed is None
    done = (_PACKING if packing else _PHASES[step.phase]).format(
        items=counted(step.items, "item"),
        pool=number(step.pool),
        pegged=f"{step.pegged_share:.0%}",
        nodes=counted(step.nodes, "case"),
    )
    if step.outcome is Outcome.NEW_BEST:
        return f"{done}. A new best: {problem.cost_text(now.best_cost)}."
    if step.rise > 0:
        return f"{done}. The lower bound rises by {number(step.rise)}."
    return f"{done}. At most {number(step.gap)} is left to gain."


narrate_step.register(GuideStep, guide_sentence)
narrate_step.register(NodeStep, visit_sentence)
