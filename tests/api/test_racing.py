"""The options of a race: what they leave out, what they refuse, and the race that they build."""

import json
from contextlib import closing
from pathlib import Path

import pytest

from lopviz.api.kinds import KINDS
from lopviz.api.racing import Lineup, race_of
from lopviz.api.trials import Limit, run_trial
from lopviz.errors import SettingError
from lopviz.examples import EXAMPLES
from lopviz.lessons.settings_block import read_block
from lopviz.scene import Choice, Scene
from lopviz.solvers.running.run import Run
from lopviz.solvers.stopping import Budget

RANKING = KINDS["ranking"]
RLS = {"solver": "rls"}


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_each_kind_has_distinct_lanes_that_survive_json(kind):
    usual = Lineup.of(kind, {})
    assert len({lane.label for lane in usual.lanes}) == len(usual.lanes) >= 2
    assert Lineup.of(kind, json.loads(json.dumps(usual.options()))) == usual


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lanes": [RLS]}, "2 to 4 lanes"),
        ({"lanes": [RLS] * 5}, "2 to 4 lanes"),
        ({"lanes": "ab"}, "2 to 4 lanes"),
        ({"lanes": [RLS, "rls"]}, "lane B cannot be read"),
        ({"lanes": [RLS, {"solver": ["rls"]}]}, "lane B cannot be read"),
        ({"lanes": [RLS, {**RLS, "p": 0.1}]}, "lane B cannot be read"),
        ({"lanes": [{"solver": "tabu"}, RLS]}, "lane A: there is no solver 'tabu'"),
        ({"lanes": [RLS, {**RLS, "parameters": {"p": 7}}]}, "lane B: p cannot be 7"),
        ({"clock": "sundial"}, "use steps, evaluations or time"),
        ({"clock": ["time"]}, "no clock"),
        ({"seeds": -1}, "seeds cannot be -1"),
        ({"seeds": 2.5}, "whole number"),
        ({"seeds": True}, "seeds cannot be True"),
        ({"limit": 0}, "limit cannot be 0"),
        ({"clock": "time", "limit": float("nan")}, "give seconds"),
    ],
)
def test_bad_options_are_refused_with_the_cure(options, message):
    with pytest.raises(SettingError, match=message):
        Lineup.of(RANKING, options)


def test_the_manuals_lesson_page_sets_up_its_race():
    manual = Path(__file__).parents[2] / "docs/reference/lessons.md"
    block = manual.read_text(encoding="utf-8").partition("```lopviz")[2].partition("```")[0]
    lineup = Lineup.of(RANKING, read_block(manual, block, 1)[0]["options"])
    assert [lane.parameters["improvement"] for lane in lineup.lanes] == ["first", "best"]


def test_the_limit_is_on_the_clock():
    limits = [
        Lineup.of(RANKING, {"clock": clock, "limit": 5}).trial_limit
        for clock in ("steps", "evaluations", "time")
    ]
    assert limits == [Limit(steps=5), Limit(evaluations=5), Limit(seconds=5)]


def test_a_scenes_race_gives_the_figures_of_its_seeds_trials():
    problem = EXAMPLES["ranking"][0].load()
    with closing(race_of(Scene("race", problem, Choice(seed=4)))) as race:
        Run(race).complete(Budget(300))
        figures = race.snapshot().details
    assert figures["clock"] == 300
    for letter, lane in zip("ABC", Lineup.of(RANKING, {}).lanes, strict=True):
        trial = run_trial(problem, lane, 4, Limit(steps=300), common_start=True)
        shown = [figures[letter][name] for name in ("best", "steps", "evaluations")]
        assert shown == [trial.cost, trial.steps, trial.evaluations]
