import subprocess
import sys

import pytest

PROGRAM = """
from importlib import import_module
from pkgutil import walk_packages

import lopviz.solvers
from lopviz.api.preparing.warm_ups import usual_warm_ups
from lopviz.solvers.runtime.compiling import Kernel

for warm_up in usual_warm_ups():
    warm_up.run()

def kernels_in(names):
    return {one for one in names if isinstance(one, Kernel)}

def named_by(kernel):
    names, known = kernel.py_func.__code__.co_names, kernel.py_func.__globals__
    found = [known[name] for name in names if name in known]
    modules = [one for one in found if isinstance(one, type(lopviz))]
    return kernels_in([*found, *(vars(one).get(name) for one in modules for name in names)])

listed = walk_packages(lopviz.solvers.__path__, "lopviz.solvers.")
modules = [import_module(one.name) for one in listed]
kernels = kernels_in(one for module in modules for one in vars(module).values())
reached = {one for one in kernels if one.signatures}
while more := set().union(*map(named_by, reached)) - reached:
    reached |= more
print(len(kernels), *sorted(f"{one.__module__}.{one.__name__}" for one in kernels - reached))
"""


@pytest.mark.timeout(600)
def test_preparing_reaches_every_kernel():
    """In a fresh process, where no other test has called any."""
    command = [sys.executable, "-W", "error", "-c", PROGRAM]
    count, *missed = subprocess.check_output(command, text=True).split()
    assert int(count) > 100 and missed == []
