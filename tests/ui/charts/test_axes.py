import numpy as np
import pytest

from lopviz.ui.charts.axes import Axis
from lopviz.ui.widgets.scale import Scale


@pytest.mark.parametrize("scale", [Scale(), Scale(1.0), Scale(300.0)])
def test_a_pixel_leads_back_to_its_value(scale):
    axis = Axis(40, 9040, 500, 20, scale)
    values = np.array([40, 41, 777, 9040])
    assert axis.pixel(values)[[0, -1]] == pytest.approx([500, 20])
    assert [axis.value(one) for one in axis.pixel(values)] == pytest.approx(values)


def test_ticks_are_round_and_keep_to_the_part_in_view():
    zoomed = Axis(0, 100, -400, 600)
    assert zoomed.ticks(0, 300, 100) == [(0, "40"), (100, "50"), (200, "60"), (300, "70")]


def test_an_axis_of_one_value_puts_it_at_the_start():
    assert Axis(3, 3, 10, 90).pixel(3) == 10
