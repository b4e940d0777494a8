"""Laying the window out comes to rest at every size."""

import random

import pytest
from PySide6.QtCore import QSize
from PySide6.QtWidgets import QApplication, QScrollArea, QSplitter, QWidget

from lopviz.ui.shell.pages import PAGES
from lopviz.ui.widgets.data_heading import DataHeading
from lopviz.ui.widgets.sidebar import Sidebar

SIZES = 15
NOTE = "Results of the season, with a note so long that a narrow sidebar cannot show it all. " * 3


@pytest.fixture
def heading(qapp):
    made = DataHeading()
    made.describe("The title of some data", "20 teams, 380 games", NOTE)
    return made


def test_a_heading_s_height_for_a_width_does_not_depend_on_its_size(qtbot, heading):
    qtbot.addWidget(heading)
    heading.show()
    answers = set()
    for width in (120, 200, 600):
        heading.resize(width, 400)
        QApplication.processEvents()
        answers.add(tuple(heading.heightForWidth(one) for one in range(150, 330, 10)))
    (heights,) = answers
    assert list(heights) == sorted(heights, reverse=True) and heights[0] > heights[-1]


def test_a_sidebar_that_only_just_fits_scrolls_or_shows_all(qtbot, heading):
    sidebar = Sidebar(heading)
    qtbot.addWidget(sidebar)
    sidebar.show()
    area = sidebar.findChild(QScrollArea)
    for width in range(190, 330, 5):
        fitting = area.widget().heightForWidth(width) + sidebar.height() - area.height()
        for height in range(fitting - 20, fitting + 30, 7):
            sidebar.resize(width, height)
            QApplication.processEvents()
            assert heading.height() >= heading.heightForWidth(heading.width())
            assert area.verticalScrollBar().isVisible() or height >= fitting


@pytest.mark.parametrize("text", [NOTE, "x" * 900, "🏆東京 " * 200, "Short"])
def test_a_long_text_is_elided_within_its_lines(heading, text):
    heading.note.set_text(text)
    shown = heading.note.shown_text(150)
    lines = shown.split("\n")
    assert len(lines) <= 8 and text.startswith("".join(lines).removesuffix("…"))
    assert shown.endswith("…") == (text != "Short")
    assert max(heading.fontMetrics().horizontalAdvance(line.strip()) for line in lines) <= 150


def comes_to_rest(window):
    """Tell whether some turn of the event loop soon leaves every widget where it was."""
    before = None
    for _ in range(12):
        QApplication.processEvents()
        now = [one.geometry() for one in window.findChildren(QWidget) if one.isVisible()]
        if now == before:
            return True
        before = now
    return False


@pytest.mark.parametrize("key", PAGES)
def test_a_small_window_comes_to_rest_wherever_its_splitters_are(window, key):
    tab, rng = window.show_page(key), random.Random(0)
    for _ in range(SIZES):
        window.resize(size := QSize(rng.randint(700, 1100), rng.randint(440, 560)))
        for splitter in tab.findChildren(QSplitter):
            if splitter.isVisible() and splitter.count() > 1:
                splitter.moveSplitter(rng.randint(190, 330), 1)
        assert comes_to_rest(window), size
