import os
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["LOPVIZ_NO_PREPARE"] = "1"

SHARED = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def shared():
    """The folder of public test data."""
    if not SHARED.is_dir():
        pytest.skip("../shared/data is absent")
    return SHARED


def pytest_collection_modifyitems(items):
    """Run the window's tests last, when the solvers are compiled, and the longest of them first.

    A long test at the very end would leave the other workers idle.
    """
    window = Path(__file__).with_name("ui")
    items.sort(key=lambda one: (window in one.path.parents, not one.get_closest_marker("timeout")))
