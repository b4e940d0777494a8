from types import SimpleNamespace

import numpy as np
import pytest

from lopviz.solvers.snapshot import Trace
from lopviz.ui.charts.downsampling import downsample
from lopviz.ui.charts.trace import TraceView
from lopviz.ui.charts.trace_range import cost_range, step_scale
from lopviz.ui.playback.frame import Frame, Mode

STEPS, NONE = np.arange(100.0), np.full(100, np.nan)


def test_a_huge_opening_is_cut_off_and_all_the_rest_is_shown():
    cost = np.append([10_000, 2000], np.linspace(1750, 1680, 98))
    low, high, clipped = cost_range(STEPS, cost, cost, NONE, opening=4)
    assert clipped and low == 1680 and cost[4] <= high < 2000
    assert cost_range(STEPS, cost, cost, NONE, opening=0) == (1680, 10_000, False)


@pytest.mark.parametrize("cost", [np.linspace(121, 66, 100), np.append(121, np.full(99, 66.0))])
def test_an_opening_that_hides_nothing_is_shown(cost):
    assert cost_range(STEPS, cost, cost, NONE, opening=4) == (66, 121, False)


def test_a_bound_is_in_view_if_it_rises_or_lies_near():
    cost = np.linspace(1010, 1000, 100)
    bounds = np.full(100, 995.0), np.full(100, 10.0), np.linspace(10, 900, 100)
    assert [cost_range(STEPS, cost, cost, one, 0).low for one in bounds] == [995, 1000, 10]


def test_steps_are_even_unless_every_gain_came_at_once():
    runs = (10**6, 500_000), (10**6, 0), (300, 2), (10**6, 40)
    assert [step_scale(*run).unit is None for run in runs] == [True, True, True, False]


def test_a_long_curve_is_thinned_but_keeps_its_extremes():
    y = np.random.default_rng(0).normal(size=50_000)
    _, kept = downsample(np.arange(len(y)), y)
    assert len(kept) <= 1400 and (kept.min(), kept.max()) == (y.min(), y.max())


def test_neither_a_penalty_nor_a_bound_of_zero_flattens_the_costs(qapp):
    best = np.linspace(100, 60, 100)
    cost = np.where(STEPS == 50, 5000, best)
    trace = Trace(STEPS, STEPS, cost, best, np.zeros(100), {})
    now = SimpleNamespace(steps=99, bound=0, evaluations=0)
    view = TraceView()
    view.ceiling = 300
    view.show_frame(Frame(1, Mode.PAUSED, snapshot=now, trace=trace, furthest=99))
    assert view.costs == (60, 100, False)
