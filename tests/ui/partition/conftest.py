import pytest

from tests.ui.driving import settle


@pytest.fixture
def tab(window):
    """The Partition tab in front, on the bicycle."""
    window.bring_forward(window.partition)
    settle(window)
    return window.partition
