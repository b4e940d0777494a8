import re
from types import SimpleNamespace

import pytest

from lopviz.ui.page.knowledge import Knowledge
from lopviz.ui.page.verdict import Standing, Verdict


def frame(saved_proof=False, **facts):
    now = {"steps": 9, "best": "abc", "best_cost": 5, "bound": None, "optimal": False}
    now |= {"finished": False, "details": {}} | facts
    moment = SimpleNamespace(proven=True, best_cost=now["best_cost"])
    saved = SimpleNamespace(moment=moment) if saved_proof else None
    return SimpleNamespace(snapshot=SimpleNamespace(**now), saved=saved, seconds=10.02)


def standing(cost, *frames, **more):
    known = Knowledge()
    for one in frames:
        known.learn(one)
    return Standing(cost, frames[-1], known, **more)


@pytest.mark.parametrize(
    ("shown", "cost", "verdict"),
    [
        (frame(optimal=True, steps=0), 5, Verdict.PROVEN),
        (frame(optimal=True), 6, Verdict.NOT_BEST),
        (frame(saved_proof=True, optimal=True, bound=5), 5, Verdict.PROVEN_WHEN_SAVED),
        (frame(saved_proof=True), 6, Verdict.NOT_BEST),
        (frame(steps=0), 5, Verdict.START),
        (frame(details={"local_optimum": "2-opt"}), 5, Verdict.LOCAL_OPTIMUM),
        (frame(finished=True), 5, Verdict.BEST_FOUND),
        (frame(), 5, Verdict.BEST_SO_FAR),
    ],
)
def test_a_proof_is_claimed_only_for_the_cost_that_it_is_about(shown, cost, verdict):
    assert standing(cost, shown).verdict is verdict


def figures(one):
    return re.findall(r"\d+(?:\.\d+)?", one.text("order"))


def test_a_proof_outlives_its_run():
    proof, dragged = frame(best_cost=66, optimal=True), frame(steps=0, best_cost=90, bound=51)
    after = standing(90, proof, dragged, own_start=True)
    assert (after.verdict, figures(after)) == (Verdict.OWN, ["66", "24"])
    assert standing(90, proof, dragged, given_start=True).verdict is Verdict.GIVEN
    assert standing(66, proof, frame(best_cost=66)).verdict is Verdict.PROVEN


def test_one_run_s_bound_proves_another_run_s_solution():
    assert standing(5, frame(best_cost=7, bound=5), frame()).verdict is Verdict.PROVEN


def test_when_time_runs_out_the_verdict_has_the_time_and_the_gap():
    late = standing(5, frame(bound=3), out_of_time=True)
    assert (late.verdict, figures(late)) == (Verdict.OUT_OF_TIME, ["10", "3", "5"])


def test_a_difference_of_decimals_has_no_noise():
    assert figures(standing(0.3, frame(best_cost=0.1))) == ["0.1", "0.2"]
    assert figures(standing(0.1 + 0.2, frame(best_cost=0.3))) == []
