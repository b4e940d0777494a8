from functools import partial

import numpy as np

from lopviz.api.ranking import load
from lopviz.api.trials import Entrant
from lopviz.ui.classroom.race.lanes_view import LanesView
from lopviz.ui.classroom.race.solution_views import solution_view


def test_the_shared_legend_follows_the_lanes_size_and_zoom(qtbot):
    problem = load(np.eye(280, k=1))
    qtbot.addWidget(view := LanesView(partial(solution_view, None)))
    lanes = [Entrant("rls", {"p": chance}) for chance in (0.1, 0.5)]
    view.set_lanes(problem, lanes, problem.random_order(0))
    view.resize(600, 300)
    view.show()
    assert view.legend.keys and "×" in view.legend.note
    for card in view.cards:
        assert not card.view.legend.isVisible()
        card.view.zoom_by(8)
    assert "×" not in view.legend.note
    view.cards[0].view.reset_zoom()
    assert "×" in view.legend.note
    view.resize(1400, 800)
    assert "×" not in view.legend.note
