from dataclasses import replace

import pytest

from lopviz.ui.page.marks import Marks
from tests.ui.driving import press, settle


@pytest.mark.parametrize("option", [None, "B", [1, 2], [[]], [[0, 4]], [[-1]], [[True]], [["B"]]])
def test_what_is_no_path_marks_nothing(option):
    marks = Marks.of(option, 4)
    assert not marks and not marks.dims(0) and not marks.options()


def test_a_scene_marks_a_cycle_and_narrows_a_legend(window, tab):
    plain, options = tab.scene(), {"marked": [[1, 2, 3, 1]], "legend": {"matrix": ["upset"]}}
    whole = tab.heatmap.legend.text()
    tab.present(replace(plain, options=options))
    settle(window)
    assert tab.model.marks.items == {1, 2, 3} and tab.options()["marked"] == [[1, 2, 3, 1]]
    assert 0 < len(tab.heatmap.legend.text()) < len(whole)
    press(window, "Esc")
    assert not tab.model.marks
    tab.present(plain)
    assert tab.heatmap.legend.text() == whole
