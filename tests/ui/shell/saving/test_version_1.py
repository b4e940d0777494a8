"""The files in `version-1` are permanent: every later release must show these facts for them."""

import pytest

from lopviz.formats.saved.scenes import read_scene
from lopviz.solvers.running import resuming
from lopviz.ui.shell.pages import PAGES
from tests.formats.saved.files import VERSION_1
from tests.ui.shell.saving.using import questions, reopen

FACTS = {
    "games": ("ranking", "cup.csv", "auto", 0, 14, "Upset weight 1"),
    "ballots": ("ranking", "votes.txt", "rls", 5, 0, "Upset weight 10.25"),
    "weights": ("ranking", "sample", "annealing", 3, 12, "Upset weight 65"),
    "recut": ("partition", "Building a bicycle", "tabu", 2, 0, "Cut costs 45"),
    "overloaded": ("partition", "Building a bicycle", "tabu", 2, 0, "Cut costs 9"),
    "tsp": ("tsp", "A tour of Europe", "local-search", 1, 25, "Length 17,608 km"),
    "set-partition": (
        "set-partition",
        "Crews for eight flights",
        "local-search",
        1,
        25,
        "Best valid: 90",
    ),
    "strip-packing": ("strip-packing", "Ten boxes", "local-search", 1, 6, "Height 12"),
    "race": ("race", "Generated tournament, 12 teams", "hill-climbing", 0, 20, None),
    "landscape": ("landscape", "Five teams with traps", "hill-climbing", 0, 3, "12 upsets"),
}


def check_games(tab):
    assert tab.problem.names == ("浦和", "=1+1", "<b>x</b>", 'a"b')
    assert tab.problem.comparisons.between(0, 1, 9) == ["浦和 2–1 =1+1 (1 May)"]
    assert tab.data.summary.text() == "4 teams, 5 games, 1 draw; 1 row skipped"
    assert (tab.problem.weighting, tab.digraph.on_circle) == ("margin", True)
    assert "proven" in tab.headline.verdict.lower() and tab.importer.preview.isEnabled()


def check_ballots(tab):
    assert tab.data.summary.text() == "3 candidates, 9 voters, α = 0.75"
    assert [tab.problem.names[item] for item in tab.model.order] == ["Cy", "Bo", "Ann"]


def check_weights(tab):
    assert (tab.area.enlarged.key, tab.player.frame.furthest) == ("matrix", 60)
    assert tab.panel.choice().parameters["final_share"] == 0.01


def check_recut(tab):
    assert [one.name for one in tab.orders.tried] == ["1", "2", "3"]
    assert tab.start is tab.orders.tried[-1]
    assert len(tab.model.loads) == 4


def check_overloaded(tab):
    assert tab.model.solution.breaks.tolist() == [2]
    assert tab.model.loads[1] - tab.problem.block_size == 35 and "35" in tab.headline.verdict


def check_tsp(tab):
    assert (tab.problem.metric, tab.panel.choice().parameters["neighbours"]) == ("GEO", 20)


def check_set_partition(tab):
    assert tab.problem.rows == 8 and tab.problem.answer(tab.player.frame.snapshot.best).feasible


def check_strip_packing(tab):
    assert tab.problem.size == 10 and "proven" in tab.headline.verdict.lower()


def check_race(tab):
    lineup = tab.editor.lineup()
    assert [lane.solver for lane in lineup.lanes] == [*["hill-climbing"] * 2, "two-candidate"]
    assert (lineup.clock, lineup.limit) == ("steps", 10_000)


def check_landscape(tab):
    assert tab.neighbourhood == "adjacent"


@pytest.mark.parametrize("name", FACTS)
def test_a_file_shows_its_facts_with_a_replay_or_without(window, name, monkeypatch):
    check(window, name)
    if read_scene(VERSION_1 / f"{name}.lopviz").moment is not None:
        monkeypatch.setattr(resuming, "REPLAY_SECONDS", -1)
        check(window, name)
        assert window.tab.player.frame.saved.replay is resuming.ReplayStatus.TOO_LONG


def check(window, name):
    tab = reopen(window, VERSION_1 / f"{name}.lopviz")
    choice, total = tab.position().choice, FACTS[name][-1] and tab.headline.total
    assert not questions(window) and not window.isWindowModified()
    assert (tab.key, tab.data_title, choice.solver, choice.seed, tab.player.step, total) == FACTS[
        name
    ]
    globals()[f"check_{name.replace('-', '_')}"](tab)


def test_every_page_has_a_file():
    assert {facts[0] for facts in FACTS.values()} == set(PAGES)
    assert {path.stem for path in VERSION_1.iterdir()} == set(FACTS)
