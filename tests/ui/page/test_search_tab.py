from lopviz.examples import EXAMPLES
from lopviz.ui.page.verdict import Verdict
from lopviz.ui.playback import player
from tests.ui.driving import settle


def example(solver):
    return next(one for one in EXAMPLES["ranking"] if one.solver == solver)


def test_find_best_leaves_the_user_s_solver_and_what_it_proves_outlives_it(window, tab):
    tab.panel.choose("annealing")
    assert tab.how_it_works.isChecked()
    tab.find_best.trigger()
    settle(window)
    assert (tab.panel.choice().solver, tab.scene().choice.solver) == ("annealing", "auto")
    assert (tab.known.best_cost, tab.known.proven, tab.how_it_works.isChecked()) == (
        66,
        True,
        False,
    )

    best = tab.known.best
    tab.edit("a drag", best[::-1].copy())
    settle(window)
    after = tab.standing(tab.model.cost)
    assert (tab.choice.solver, after.verdict) == ("annealing", Verdict.OWN)
    assert f"{tab.problem.cost(best[::-1]) - 66:g}" in tab.headline.verdict

    tab.undo.undo()
    settle(window)
    assert (tab.panel.choice().solver, tab.choice.solver) == ("annealing", "auto")
    tab.player.step_by(1)
    settle(window)
    assert (tab.choice.solver, tab.player.step) == ("annealing", 1)
    tab.back_to_best.trigger()
    settle(window)
    assert tab.standing(tab.model.cost).verdict is Verdict.PROVEN


def test_a_search_that_ran_out_of_time_goes_on_where_it_was(window, tab):
    tab.panel.choose("rls")
    usual = tab.find_best.text()
    tab.player.run_flat_out(0.02)
    settle(window)
    run, step = tab.player.frame.run, tab.player.step
    assert tab.standing(tab.player.frame.snapshot.best_cost).verdict is Verdict.OUT_OF_TIME
    assert tab.find_best.text() != usual
    tab.find_best.trigger()
    assert tab.player.running_flat_out
    tab.find_best.trigger()
    settle(window)
    assert (tab.player.frame.run, tab.find_best.text()) == (run, usual)
    assert tab.player.step >= step


def test_only_the_user_s_own_solver_carries_over_to_other_data(window, tab):
    speed = tab.player.speed
    for usual in ("auto", "rls"):
        tab.open_example(example("lds"))
        tab.player.lend_speed(player.SPEEDS.index(100_000))
        tab.open_example(example(None))
        assert (tab.choice.solver, tab.player.speed, tab.known.best) == (usual, speed, None)
        tab.panel.choose("rls")
