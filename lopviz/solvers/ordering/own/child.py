"""The program in which a user's file runs. Requests come on stdin, and reports go to stdout."""

import os
import pickle
import random
import sys
from pathlib import Path
from types import ModuleType
from typing import BinaryIO

import numpy as np

from lopviz.solvers.ordering.own.messages import Report
from lopviz.solvers.ordering.own.runner import Runner


def _private_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Move the pipes out of the way of `input` and `print`, which then writes to stderr."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return pipes


def _seed_globals(seed: int) -> None:
    """Make a run repeat even if the file draws from `random` or `np.random` in place of `rng`."""
    random.seed(seed)
    np.random.seed(seed % 2**32)


def _load(path: str, source: str) -> object:
    """Run the file as a module that can import its neighbours, and give its `search`."""
    sys.argv, sys.dont_write_bytecode = [path], True
    sys.path.insert(0, str(Path(path).parent))
    module = sys.modules["__search__"] = ModuleType("__search__")
    module.__file__ = path
    exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    return vars(module).get("search")


def _main() -> None:
    requests, reports = _private_pipes()

    def send(report: Report) -> None:
        try:
            pickle.dump(report, reports)
            reports.flush()
        except OSError:
            os._exit(0)

    def receive() -> int:
        try:
            return int(pickle.load(requests))
        except EOFError:
            os._exit(0)

    job, path, source = pickle.load(requests)
    _seed_globals(job.seed)
    Runner(job, path, send, receive).run(lambda: _load(path, source))


if __name__ == "__main__":
    _main()
