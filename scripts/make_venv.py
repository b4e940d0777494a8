"""Make the virtual environment, also where the system's Python comes without `ensurepip`."""

import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("lopviz needs Python 3.11 or later: run `make PYTHON=python3.11 run`, or the like")

import subprocess
from importlib.util import find_spec

from packages import install

if find_spec("ensurepip") is None:
    package = f"python{sys.version_info.major}.{sys.version_info.minor}-venv"
    if not install("virtual environments", {"apt-get": [package]}):
        sys.exit(1)
sys.exit(subprocess.call([sys.executable, "-m", "venv", sys.argv[1]]))
