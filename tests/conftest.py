import os
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["LOPVIZ_NO_PREPARE"] = "1"

TESTS = Path(__file__).parent
SHARED = TESTS.resolve().parents[1] / "shared" / "data"
FIRST = ("formats/", "problems/", "analysis/", "solvers/ordering/")
NOT_FIRST = ("formats/labs/", "analysis/test_landscape.py")
"""These run solvers that are compiled late."""


@pytest.fixture(scope="session")
def shared():
    """The folder of public test data."""
    if not SHARED.is_dir():
        pytest.skip("../shared/data is absent")
    return SHARED


def pytest_collection_modifyitems(items):
    """Order the tests so that two workers never compile the same kernel, and neither ends up idle.

    The two long tests have a timeout of their own, and each leads its part. One compiles all the
    solvers, while the other worker takes the tests that need none, or only those compiled first.
    The window's tests come last.
    """

    def turn(item):
        path = Path(os.path.relpath(item.path, TESTS)).as_posix()
        first = [path.startswith(NOT_FIRST) or not path.startswith(start) for start in FIRST]
        return path.startswith("ui/"), not item.get_closest_marker("timeout"), first

    items.sort(key=turn)
