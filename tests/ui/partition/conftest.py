import pytest

from tests.ui.driving import settle


@pytest.fixture
def tab(window):
    """The Partition tab in front, on the bicycle, with Kernighan's method chosen."""
    window.show_page("partition").panel.choose("kernighan")
    settle(window)
    return window.pages["partition"]
