"""Asking what the solver does next. Every answer, and its reason, comes from a run of it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lopviz.api.kinds import kind_of
from lopviz.api.racing import LETTERS
from lopviz.errors import SettingError
from lopviz.lessons.headless_run import HeadlessRun, Heartbeat, headless_run
from lopviz.problems.randomness import shuffled
from lopviz.scene import Scene
from lopviz.solvers.ordering.lds.tree import NodeStep, SearchTree
from lopviz.solvers.ordering.steps import MoveStep
from lopviz.solvers.partition.steps import CountedTableStep, TableStep
from lopviz.solvers.race.standings import RaceSnapshot
from lopviz.solvers.snapshot import TAKEN, Snapshot
from lopviz.words import counted, listed, number, ordinal

_CHOICES = 4
_LOOK_AHEAD = 1000
_RANKINGS = ("ranking", "landscape")
_PAGES = {"move": _RANKINGS, "item": _RANKINGS, "entry": ("partition",), "winner": ("race",)}
"""The pages that a question suits, unless it suits all."""


class Answer(NamedTuple):
    """One of the choices of a question."""

    text: str
    reason: str
    """What the run says of this choice, in sentences. Blank if the right one's reason says all."""


@dataclass(frozen=True)
class Question:
    """A question with one right answer, which the run shows at `step`."""

    text: str
    answers: tuple[Answer, ...]
    right: int
    step: int

    def explain(self, given: int) -> str:
        """Set what the given answer would have led to against what the right one does."""
        reasons = dict.fromkeys(self.answers[one].reason for one in (given, self.right))
        return " ".join(reasons).strip()


def check_question(name: str, scene: Scene) -> None:
    """Refuse a kind of question that does not exist, or that the scene's page never gives."""
    if name not in _ASKERS:
        raise SettingError(f"there is no question {name!r}: use {listed(_ASKERS)}")
    suited = [one for one in _ASKERS if scene.page in _PAGES.get(one, (scene.page,))]
    if name not in suited:
        raise SettingError(f"the question {name!r} does not suit this page: use {listed(suited)}")


def ask(name: str, scene: Scene, heartbeat: Heartbeat = lambda: None) -> Question | None:
    """Ask about what follows the scene's step. Give None where the run has nothing like it next."""
    with headless_run(scene, heartbeat) as run:
        return _ASKERS[name](scene, run)


def _next(scene: Scene, run: HeadlessRun) -> Snapshot[Any] | None:
    after = run.at(scene.step + 1)
    return after if after.steps > scene.step else None


def _move(scene: Scene, run: HeadlessRun) -> Question | None:
    before, after = run.at(scene.step), _next(scene, run)
    if after is None or not isinstance(step := after.last, MoveStep):
        return None
    looked = step.candidates[0]
    name, deltas = scene.problem.names[looked.item], looked.deltas.copy()
    deltas[looked.source] = 0
    lands = looked.target if step.outcome in TAKEN else looked.source

    def answer(place: int) -> Answer:
        stays, cost = place == looked.source, _cost_text(scene, before.cost + deltas[place])
        where = ordinal(place + 1)
        if place == lands:
            reason = f"{name} {'stays' if stays else 'moves to'} {where}, which gives {cost}."
        else:
            reason = f"{'Staying' if stays else 'Moving to'} {where} would give {cost}"
            cheaper = deltas[place] < deltas[lands]
            reason += ", but this step does not take the best place." if cheaper else "."
        return Answer(f"Still {where}" if stays else where, reason)

    # A place as cheap as the solver's choice would be as good an answer.
    others = np.flatnonzero(np.isfinite(deltas) & (deltas != deltas[lands]))
    return _question(
        f"The search looks at {name}, now {ordinal(looked.source + 1)}. "
        "Where is it after this step?",
        lands,
        [looked.source, *_mixed(others, scene.step)],
        answer,
        after.steps,
    )


def _item(scene: Scene, run: HeadlessRun) -> Question | None:
    left: dict[int, float] = {}
    """The cost after the move that was weighed for an item, and not made."""
    for step in range(scene.step + 1, scene.step + _LOOK_AHEAD):
        last = (after := run.at(step)).last
        if after.steps < step:
            break
        if isinstance(last, NodeStep) and last.tree.item[-1] >= 0:
            return _item_placed(scene, last.tree, step)
        if isinstance(last, MoveStep):
            taken = last.outcome in TAKEN
            for one in last.candidates:
                left[one.item] = after.cost - last.delta * taken + one.deltas[one.target]
            if taken:
                return _item_moved(scene, last, after, left)
    return None


def _item_moved(
    scene: Scene, step: MoveStep, after: Snapshot[Any], left: dict[int, float]
) -> Question:
    moved = step.candidates[0]

    def answer(item: int) -> Answer:
        name = scene.problem.names[item]
        if item == moved.item:
            way = f"from {ordinal(moved.source + 1)} to {ordinal(moved.target + 1)}"
            return Answer(name, f"{name} moves {way}, which gives {_cost_text(scene, after.cost)}.")
        if item in left and np.isfinite(left[item]):
            cost = _cost_text(scene, left[item])
            return Answer(name, f"The search weighs {name}, whose move would give {cost}.")
        return Answer(name, f"The search makes a move before it comes to {name}.")

    others = _mixed(np.arange(scene.problem.size), after.steps)
    return _question("Which moves next?", moved.item, others, answer, after.steps)


def _item_placed(scene: Scene, tree: SearchTree, step: int) -> Question:
    placed, parent = int(tree.item[-1]), tree.partial_order(int(tree.parent[-1]))
    waiting = list(map(int, parent.remaining))
    spare, place = tree.level - parent.discrepancy, ordinal(len(parent.prefix) + 1)

    def answer(item: int) -> Answer:
        name = scene.problem.names[item]
        if item not in waiting:
            return Answer(name, f"{name} stays put, as the search is choosing for {place} place.")
        rank = waiting.index(item)
        price = counted(rank, "discrepancy", "discrepancies")
        if item == placed and not rank:
            reason = f"{name} is the first in the guide of those left, so it costs {price}."
        elif item == placed:
            skipped = listed([scene.problem.names[one] for one in waiting[:rank]], "and")
            reason = f"{name} takes {place} place. It passes over {skipped}, which costs {price}."
        elif rank > spare:
            reason = f"{name} would cost {price}, and this branch has {spare} to spend."
        elif rank < waiting.index(placed):
            reason = f"{name} has been tried in {place} place already."
        else:
            reason = f"{name} would cost {price}, and cheaper branches come first."
        return Answer(name, reason)

    others = [*_mixed(parent.remaining, step), *_mixed(parent.order, step)]
    return _question("Which does the search place next?", placed, others, answer, step)


def _change(scene: Scene, run: HeadlessRun) -> Question | None:
    before, after = run.at(scene.step), _next(scene, run)
    if after is None:
        return None
    right = 1 + int(np.sign(after.cost - before.cost))
    was, now = number(before.cost), number(after.cost)
    reason = (
        f"The cost falls from {was} to {now}.",
        f"The cost stays at {was}.",
        f"The cost rises from {was} to {now}.",
    )[right]
    if isinstance(after.last, MoveStep):
        reason = f"{_move_weighed(scene, after.last)} {reason}"
    answers = tuple(
        Answer(text, reason if index == right else "")
        for index, text in enumerate(("It falls", "It stays", "It rises"))
    )
    return Question("What does the next step do to the cost?", answers, right, after.steps)


def _move_weighed(scene: Scene, step: MoveStep) -> str:
    looked, size = step.candidates[0], number(abs(step.delta))
    effect = f"{'worse' if step.delta > 0 else 'better'} by {size}" if step.delta else "no better"
    move = f"Moving {scene.problem.names[looked.item]} to {ordinal(looked.target + 1)} is {effect}"
    made = "made" if step.outcome in TAKEN else "not made"
    if step.chance is None or not step.delta:
        return f"{move}, and the move is {made}."
    chance = f"{step.chance:.0%}" if step.chance >= 0.01 else "under 1%"
    return f"{move}. Its chance was {chance}, and this time it is {made}."


def _entry(scene: Scene, run: HeadlessRun) -> Question | None:
    after = _next(scene, run)
    if after is None or not isinstance(step := after.last, TableStep | CountedTableStep):
        return None
    least, blocks = step.offers.min(), ""
    if isinstance(step, TableStep):
        before = step.best[step.end - 1]
    else:
        before, blocks = least, f" in {counted(step.row, 'block')}"

    def answer(cut: float) -> Answer:
        (starts,) = np.nonzero(step.offers == cut)
        if not len(starts):
            reason = f"No last block that fits gives {number(cut)}"
            reason += ": that is the entry before." if cut == before else "."
            return Answer(number(cut), reason)
        name = scene.problem.dag.names[after.current.order[step.first + starts[0]]]
        gives = "gives the least," if cut == least else "would give"
        return Answer(number(cut), f"A last block that begins at {name} {gives} {number(cut)}.")

    return _question(
        f"What does the cheapest way to cut the first {counted(step.end, 'task')}{blocks} cost?",
        least,
        [before, *np.sort(step.offers[np.isfinite(step.offers)]), least + 1],
        answer,
        after.steps,
    )


def _winner(scene: Scene, run: HeadlessRun) -> Question | None:
    end = run.at("end")
    if not isinstance(end, RaceSnapshot) or end.steps <= scene.step:
        return None
    costs = dict(zip(LETTERS, (lane.best_cost for lane in end.lanes), strict=False))
    least = min(costs.values())
    winners = [letter for letter, cost in costs.items() if cost == least]

    def result(cost: float) -> str:
        return _cost_text(scene, cost) if np.isfinite(cost) else "nothing feasible"

    answers = []
    for letter, cost in costs.items():
        behind = f", {number(cost - least)} more than the winner" * bool(least < cost < np.inf)
        answers.append(Answer(f"Lane {letter}", f"Lane {letter} ends with {result(cost)}{behind}."))
    if len(winners) > 1:
        tie, right = f"Lanes {listed(winners, 'and')} each end with {result(least)}.", len(costs)
    else:
        second = result(sorted(costs.values())[1])
        tie, right = f"The runner-up ends with {second}.", LETTERS.index(winners[0])
    text = "Which lane ends with the least cost?"
    return Question(text, (*answers, Answer("They tie", tie)), right, end.steps)


def _question(
    text: str, right: Any, wrong: Iterable[Any], answer: Callable[[Any], Answer], step: int
) -> Question:
    """Offer the right value among the first few wrong ones, in their natural order."""
    values = sorted([*dict.fromkeys([right, *wrong])][:_CHOICES])
    return Question(text, tuple(map(answer, values)), values.index(right), step)


def _cost_text(scene: Scene, cost: float) -> str:
    return kind_of(scene.problem).cost_text(scene.problem, float(cost))


def _mixed(values: Any, seed: int) -> list[int]:
    return list(map(int, values[shuffled(len(values), seed)]))


_ASKERS = {"move": _move, "item": _item, "change": _change, "entry": _entry, "winner": _winner}
