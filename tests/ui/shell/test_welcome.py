import pytest
from PySide6.QtCore import QSize

from lopviz.ui.shell.window import size_for
from tests.ui.driving import settle


@pytest.fixture
def settings(settings, tmp_path):
    path = tmp_path / "cup & league.csv"
    path.write_text("winner,loser\nAsh,Birch\nBirch,Cedar\nAsh,Cedar\n")
    settings.setValue("recent", [str(path)])
    return settings


def test_the_first_screen_offers_the_last_file_and_then_makes_way(qtbot, window):
    (link,) = [one for one in window.welcome.links if "cup & league.csv" in one.words]
    assert link.isVisible()
    link.click()
    qtbot.waitUntil(lambda: window.ranking.problem.size == 3)
    settle(window)
    assert not window.welcome.isVisible()


def test_a_first_window_grows_with_the_screen_and_stays_on_it():
    screens = [QSize(1440, 900), QSize(1920, 1080), QSize(3840, 2160)]
    sizes = [size_for(screen) for screen in screens]
    assert all(size == size.boundedTo(screen) for size, screen in zip(sizes, screens, strict=True))
    assert sizes[0].width() < sizes[1].width() < sizes[2].width()
