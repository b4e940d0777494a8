"""Whatever a ranking or partition solver can report has a sentence of its own."""

from dataclasses import dataclass, replace
from typing import get_args, get_type_hints

import pytest

from lopviz.solvers import ordering, partition
from lopviz.solvers.ordering.lagrangian.steps import BoundStep
from lopviz.solvers.ordering.steps import EventStep
from lopviz.solvers.partition.steps import BalanceStep, Phase, PhaseStep, Plan
from lopviz.solvers.snapshot import Outcome, Step
from lopviz.ui.partition import narration as partition_narration
from lopviz.ui.ranking import narration as ranking_narration
from tests.samples import problem_of, random_matrix

PROBLEM = problem_of(random_matrix(4, 0))
NEUTRAL = Outcome.NEUTRAL, 0, 0


def descendants(kind):
    return {one for child in kind.__subclasses__() for one in (child, *descendants(child))}


def choices(kind, field):
    return get_args(get_type_hints(kind)[field])


def ranking_sentence(step):
    now = ordering.SOLVERS.build("hill-climbing", PROBLEM).snapshot()
    return ranking_narration.step_sentence(PROBLEM, replace(now, last=step), "The start", "drag")


def partition_sentence(step):
    return partition_narration.step_sentence(
        step, partition_narration.StepContext(("a", "b"), [0, 1], 0)
    )


@pytest.mark.parametrize(
    ("solvers", "narrator"),
    [(ordering, ranking_narration.narrate_step), (partition, partition_narration.step_sentence)],
    ids=["ranking", "partition"],
)
def test_every_type_of_step_is_narrated(solvers, narrator):
    for name in solvers.SOLVERS.entries:
        solvers.SOLVERS.find(name)
    types = {one for one in descendants(Step) if one.__module__.startswith(solvers.__name__)}
    assert types == set(narrator.registry) - {object}


@pytest.mark.parametrize("sentence", [ranking_sentence, partition_sentence])
def test_an_unknown_step_is_not_passed_off_as_another(sentence):
    @dataclass(frozen=True, eq=False)
    class NovelStep(Step):
        pass

    with pytest.raises(NotImplementedError, match="NovelStep"):
        sentence(NovelStep(*NEUTRAL))


def test_every_event_and_phase_has_its_own_words():
    steps = [EventStep(*NEUTRAL, event) for event in choices(EventStep, "event")]
    steps += [
        BoundStep(*NEUTRAL, phase, 4, 0, 1, 0, 0, 0, 0, None)
        for phase in choices(BoundStep, "phase")
    ]
    assert len({ranking_sentence(step) for step in steps}) == len(steps) > 10
    balancing = {Phase.FILL, Phase.BRANCH}
    for plan in set(Plan) - {Plan.BALANCE}:
        steps = [PhaseStep(*NEUTRAL, plan, phase, 0, 1, 2) for phase in set(Phase) - balancing]
        steps += [BalanceStep(*NEUTRAL, phase, 2, 5, 9, None) for phase in balancing]
        steps += [BalanceStep(*NEUTRAL, Phase.BRANCH, 2, 5, 9, fits) for fits in (True, False)]
        assert len({partition_sentence(step) for step in steps}) == len(Phase) + 2
