"""What the race says, where a lane has no feasible solution or lanes draw."""

import math
from types import SimpleNamespace

import pytest

from lopviz.solvers.race.standings import Standing
from lopviz.ui.classroom.race.narration import duration, lead_sentence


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
