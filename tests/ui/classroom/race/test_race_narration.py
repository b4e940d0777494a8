"""What the race says, where a lane has no feasible solution or lanes draw."""

import math
from types import SimpleNamespace

import pytest

from lopviz.solvers.race.standings import Standing
from lopviz.ui.classroom.race.lane_names import LaneName
from lopviz.ui.classroom.race.model import Distribution, RepeatResults
from lopviz.ui.classroom.race.narration import (
    duration,
    lead_sentence,
    repeat_lines,
    verdict_sentence,
)


@pytest.mark.parametrize(
    ("costs", "finished", "ending"),
    [
        ([9, 4, 6], False, "B leads with cost 4; C is 2 behind."),
        ([4, 9, 4], True, "A and C draw at cost 4."),
        ([0.1 + 0.2, 0.3], False, "A and B are level at cost 0.3."),
        ([math.inf, 4], True, "B wins with cost 4; no other lane has found a valid solution."),
        ([math.inf, math.inf], False, "no lane has found a valid solution."),
    ],
)
def test_the_sentence_names_the_lead(costs, finished, ending):
    lanes = [Standing(SimpleNamespace(best_cost=cost), 0, "") for cost in costs]
    race = SimpleNamespace(lanes=lanes, steps=3, reading=1200, finished=finished)
    said = lead_sentence(race, "evaluations", lambda cost: f"cost {cost}")
    assert said.endswith(f"1,200 evaluations: {ending}")


def test_times_take_the_unit_that_suits_them():
    written = list(map(duration, (0, 4e-8, 0.00099999, 0.0123, 75)))
    assert written == ["0", "40 ns", "1 ms", "12.3 ms", "75 s"]


NAMES = [LaneName("", brief=brief) for brief in ("slow", "quick")]


def test_a_winner_is_credited_with_its_own_work_and_not_the_slowest_lanes():
    lanes = [
        Standing(SimpleNamespace(best_cost=cost, evaluations=work, finished=True), 0, "")
        for cost, work in ((9, 777), (4, 25))
    ]
    race = SimpleNamespace(lanes=lanes, steps=3, reading=777, finished=True)
    said = verdict_sentence(race, "evaluations", NAMES)
    assert "quick" in said and "25" in said and "777" not in said


@pytest.mark.parametrize(("first", "doubted"), [(70, False), (None, False), (68, True)])
def test_many_starts_are_told_by_the_lowest_median_and_a_close_score_is_doubted(first, doubted):
    costs = [(first, 68)] * 8 + [(71, 60), (71, 90), (71, 60)] * 3
    trials = {
        seed: tuple(SimpleNamespace(cost=cost) for cost in pair) for seed, pair in enumerate(costs)
    }
    total, said = repeat_lines(Distribution(RepeatResults(None, trials)), str)
    assert total == "68" and " B " in said and ("luck" in said) == doubted
