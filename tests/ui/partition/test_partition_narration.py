import pytest

from lopviz.solvers.partition.steps import ShiftStep
from lopviz.solvers.snapshot import Outcome
from lopviz.ui.partition.narration import StepContext, step_sentence


@pytest.mark.parametrize(
    ("outcome", "rightwards", "source", "target", "barred", "reason"),
    [
        (Outcome.NEUTRAL, True, 1, 1, 0, "already just before a task that needs it"),
        (Outcome.NEUTRAL, True, 2, 2, 0, "already last"),
        (Outcome.NEUTRAL, False, 1, 1, 0, "already just after a task that it needs"),
        (Outcome.NEUTRAL, False, 0, 0, 0, "already first"),
        (Outcome.REJECTED, True, 0, 2, 1, "every move right is banned"),
    ],
)
def test_a_vertex_that_stays_is_given_the_true_reason(
    outcome, rightwards, source, target, barred, reason
):
    step = ShiftStep(outcome, 0, 0, rightwards, 0, source, source, target, 0, 0, None, barred)
    assert reason in step_sentence(step, StepContext(("a", "b", "c"), [0, 1, 2], 0))
