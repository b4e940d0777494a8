import pytest

from tests.ui.driving import settle


@pytest.fixture
def tab(window):
    """The Partition tab in front, on the bicycle."""
    window.show_page("partition")
    settle(window)
    return window.pages["partition"]
