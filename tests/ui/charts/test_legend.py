import pytest
from PySide6.QtGui import QFontMetricsF

from lopviz.ui.charts.legend import Key, Legend


@pytest.mark.parametrize("width", [130, 250, 900])
def test_every_word_is_written_within_the_width(qtbot, width):
    qtbot.addWidget(legend := Legend())
    keys = [
        Key("■", "upset", "upset"),
        Key("●", "best", "a meaning that is far too long for a line"),
    ]
    legend.show_keys(keys, "A note with <b>markup</b> in it.")
    runs, metrics = legend.runs(width), QFontMetricsF(legend.font())
    wanted = " ".join([*(f"{key.symbol} {key.meaning}" for key in keys), legend.note])
    assert " ".join(run.text for run in runs) == wanted
    assert all(run.x + metrics.horizontalAdvance(run.text) <= width for run in runs)
    assert legend.heightForWidth(width) >= (runs[-1].line + 1) * legend.fontMetrics().height()
    height = legend.heightForWidth(width)
    legend.show_keys([keys[0], keys[1]._replace(on_show=False)], legend.note)
    assert "meaning" not in legend.text() and legend.heightForWidth(width) == height
