"""The Race page in the real window."""

import json
from dataclasses import replace

import pytest

from lopviz.analysis.head_to_head import head_to_head
from lopviz.api.kinds import KINDS
from lopviz.api.trials import Limit, run_trial
from lopviz.errors import LimitError, SettingError
from lopviz.examples import EXAMPLES
from lopviz.scene import Choice, Scene
from lopviz.solvers.ordering.local_search.rls import Rls
from tests.ui.driving import choose, click, dismiss_message, open_example, press, settle, wait_until

LEAGUE = EXAMPLES["ranking"][0].load()


@pytest.fixture
def race(window):
    tab = window.show_page("race")
    settle(window)
    return tab


def present(window, problem=LEAGUE, seed=0, step=0, **options):
    tab = window.present(Scene("race", problem, Choice(seed=seed), step=step, options=options))
    settle(window)
    return tab


def climb(**parameters):
    return {"solver": "hill-climbing", "parameters": parameters}


def lanes_of(tab):
    return tab.player.frame.snapshot.lanes


def labels_of(tab):
    return [card.heading.name.full for card in tab.lanes_view.cards]


def test_it_opens_on_the_ranking_pages_data_and_plays(window, race):
    assert race.problem is window.ranking.problem
    start = LEAGUE.cost(LEAGUE.random_order(0))
    assert f"same start: {start} upsets" in race.narration
    press(window, "Right Right Right Left")
    assert [lane.now.steps for lane in lanes_of(race)] == [2, 2, 2]
    for card, lane, row in zip(
        race.lanes_view.cards, lanes_of(race), race.scoreboard.rows, strict=True
    ):
        assert card.view.model.order.tolist() == lane.now.current.tolist()
        assert row[:3] == (str(LEAGUE.cost(lane.now.best)), "2", str(lane.now.evaluations))
    press(window, "Ctrl+Return", wait=False)
    wait_until(lambda: race.player.step > 20_000)
    press(window, "Space")
    stuck = ["stuck" in card.heading.state for card in race.lanes_view.cards]
    assert stuck == [True, True, False]
    assert race.headline.total == "66 upsets" and race.headline.verdict.startswith("C ")
    costs = race.trace_view.costs
    assert costs.low == 66 and costs.high >= lanes_of(race)[0].best_cost
    assert "C leads with 66 upsets" in race.narration


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_races_and_repeats_as_its_solvers_do_alone(window, race, kind):
    race.data.kind.activated.emit(race.data.kind.findData(kind))
    settle(window)
    assert race.data_title in [example.title for example in EXAMPLES[kind]]
    assert len(set(labels_of(race))) == len(race.lanes_view.cards)
    for clock in ("time", "evaluations", "steps"):
        race.editor.clock.setCurrentIndex(race.editor.clock.findData(clock))
        for tick in (0, 1, 150):
            race.player.seek(tick)
            settle(window)
            window.grab()
    race.editor.seeds.setValue(4)
    race.editor.limit.setValue(150)
    press(window, "R")
    alone = [
        [
            run_trial(race.problem, lane, seed, Limit(150), common_start=True).cost
            for seed in range(4)
        ]
        for lane in race.editor.lineup().lanes
    ]
    assert (
        race.distribution_view.distribution.values == alone
        and race.distribution_view.distribution.head_to_heads[0, 1]
        == head_to_head(alone[0], alone[1])
    )
    shown = [lane.best_cost if lane.best_cost < float("inf") else None for lane in lanes_of(race)]
    assert shown == pytest.approx([costs[0] for costs in alone])
    for pane in race.area.panes().values():
        race.area.enlarge(pane)
        assert window.grab().size() == window.size()


def test_lanes_are_added_edited_and_removed(window):
    tab = present(window, lanes=[climb(improvement="first"), climb(improvement="best")])
    assert len(set(labels_of(tab))) == 2 and not tab.editor.remove.isEnabled()
    press(window, "A")
    tab.panel.choose("rls")
    tab.panel.form.fields["p"].setValue(0.5)
    press(window, "L L X Right")
    climbing, random = (card.heading.name for card in tab.lanes_view.cards)
    assert random.solver == KINDS["ranking"].solvers.entries["rls"].title
    assert "first" in climbing.settings and random.settings.endswith("0.5")
    assert [lane.now.steps for lane in lanes_of(tab)] == [1, 1]
    press(window, "A A A")
    assert len(lanes_of(tab)) == len(tab.lanes_view.cards) == 4
    choose(tab.lanes_view, tab.lanes_view.cards[0].geometry().center(), "Remove")
    assert [lane.solver for lane in tab.model.lanes] == ["rls", *["hill-climbing"] * 2]


def test_each_kind_keeps_its_lanes(window, race):
    press(window, "X")
    kept = race.editor.lineup()
    press(window, "K")
    assert [lane.solver for lane in race.model.lanes] == ["kernighan", "annealing", "tabu"]
    assert "keeps the order of the start" in race.scoreboard.legend.note
    race.take_from_page("ranking")
    assert race.editor.lineup() == kept


def test_it_follows_a_page_until_it_is_given_data_of_its_own(window, race):
    open_example(window, "Four teams")
    assert window.show_page("race").problem is window.ranking.problem
    present(window)
    open_example(window, "12 teams")
    assert window.show_page("race").problem is LEAGUE


def test_a_scene_comes_back_as_it_was(window):
    lanes = [climb(improvement="first"), {"solver": "annealing"}]
    options = {"clock": "evaluations", "seeds": 3, "limit": 900, "view": "trace", "work": True}
    tab = present(window, seed=7, step=60, lanes=lanes, **options)
    scene, rows, values = (
        tab.scene(),
        [row[:3] for row in tab.scoreboard.rows],
        tab.distribution_view.distribution.values,
    )
    assert (scene.step, scene.choice.seed) == (60, 7) and options.items() <= scene.options.items()
    present(window, EXAMPLES["partition"][0].load())
    assert tab.repeat.results is None and tab.area.enlarged is None
    window.present(replace(scene, options=json.loads(json.dumps(scene.options))))
    settle(window)
    assert [
        row[:3] for row in tab.scoreboard.rows
    ] == rows and tab.distribution_view.distribution.values == values


@pytest.mark.parametrize("options", [{"lanes": []}, {"lane": []}, {"view": "map"}, {"view": []}])
def test_bad_options_change_nothing(window, race, options):
    press(window, "Right")
    before = race.scene()
    with pytest.raises(SettingError):
        race.present(Scene("race", EXAMPLES["partition"][0].load(), options=options))
    after = race.scene()
    assert (after.problem, after.step, after.options) == (before.problem, 1, before.options)


def test_a_dot_leads_to_its_race_and_an_edit_drops_the_dots(window):
    tab = present(window, lanes=[climb(neighbourhood="adjacent"), climb()], seeds=8)
    worst = max(range(8), key=tab.distribution_view.distribution.values[0].__getitem__)
    dot = next(one for one in tab.distribution_view.dot_plot().dots() if one[:2] == (0, worst))
    assert tab.distribution_view.tooltip_at(dot.centre)[0].endswith(f" {worst}")
    click(tab.distribution_view, dot.centre)
    tab.player.seek(10**6)
    settle(window)
    assert [lane.best_cost for lane in lanes_of(tab)] == [
        one[worst] for one in tab.distribution_view.distribution.values
    ]
    assert tab.narration.startswith("The race is over") and "B wins" in tab.narration
    press(window, "W")
    assert [lane.now.steps for lane in lanes_of(tab)] == [
        one[worst] for one in tab.distribution_view.distribution.values
    ]
    press(window, "C")
    assert tab.distribution_view.distribution.values == []


def test_a_repeat_can_be_stopped_and_keeps_what_it_has(window, race):
    race.editor.seeds.setValue(1000)
    race.editor.limit.setValue(200_000)
    press(window, "R", wait=False)
    wait_until(lambda: race.distribution_view.distribution.seeds)
    assert race.repeating.iconText() == "Stop"
    press(window, "R")
    assert not race.repeat.running and 0 < len(race.distribution_view.distribution.seeds) < 1000
    assert (
        f"{len(race.distribution_view.distribution.seeds)} of 1,000 starts"
        in race.distribution_view.legend.note
    )
    race.editor.limit.setValue(10**9)
    press(window, "R", wait=False)
    assert race.repeat.running  # The window closes on it.


def test_a_lane_that_is_refused_says_why_while_the_others_run(window, monkeypatch):
    def refuse(*_):
        raise LimitError("<b>too many</b> items")

    monkeypatch.setattr(Rls, "__init__", refuse)
    tab = present(window, step=5, lanes=[{"solver": "rls"}, climb()], seeds=2)
    refused, running = tab.lanes_view.cards
    assert refused.refusal.text() == "<b>too many</b> items" and not refused.view.isVisible()
    assert running.view.isVisible() and "B leads" in tab.narration
    assert not tab.repeat.results.error and not tab.repeat.running
    assert (
        list(map(len, tab.distribution_view.distribution.values)) == [0, 2]
        and not tab.distribution_view.distribution.head_to_heads
    )
    window.grab()


def test_files_open_by_their_kind_and_a_bad_one_keeps_the_race(window, race, tmp_path):
    for name, text in (
        ("one.csv", "winner,loser\nA,B\n"),
        ("chain.dot", "digraph { a -> b -> c -> d }"),
        ("bad.dot", "digraph { a -> b -> a }"),
    ):
        (tmp_path / name).write_text(text)
    for name, kind in (("one.csv", "ranking"), ("chain.dot", "partition")):
        window.open_path(str(tmp_path / name))
        settle(window)
        press(window, "Right R")
        window.grab()
        assert (
            window.tab is race and race.model.kind.name == kind and name.startswith(race.data_title)
        )
    window.open_path(str(tmp_path / "bad.dot"))
    settle(window)
    assert "cycle" in dismiss_message(window) and race.data_title == "chain"


def test_lanes_that_cannot_solve_the_data_give_way_to_those_that_can(window, race):
    open_example(window, "assembly line")
    window.show_page("race").take_from_page("partition")
    settle(window)
    assert [lane.solver for lane in race.editor.lineup().lanes] == ["auto", "kernighan", "exact"]
    race.player.seek(1)
    settle(window)
    assert [lane.now.steps for lane in lanes_of(race)] == [1, 1, 1]
