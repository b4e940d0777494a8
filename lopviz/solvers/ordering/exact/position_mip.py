"""Driving the position MIP.

HiGHS's own branch and cut can go for seconds without asking whether to stop. So it runs in a
process, which is suspended between steps where the system allows that, and killed at the end.
"""

import math
import os
import pickle
import signal
import subprocess
import sys
from contextlib import closing, suppress
from queue import Empty, SimpleQueue
from threading import Thread

import numpy as np

from lopviz.problems.arrays import positions_of
from lopviz.solvers.ordering.exact import position_mip_process
from lopviz.solvers.ordering.exact.component import Component
from lopviz.solvers.ordering.exact.position_mip_process import Progress, Task
from lopviz.solvers.ordering.exact.subproblem import WAITING, Report, Reports
from lopviz.solvers.running.run import SLICE_SECONDS

_WORK_PER_REPORT = 10_000
_TOLERANCE = 1e-6
"""The share of the total weight by which HiGHS's bound is distrusted."""


class _Process:
    """The child process in which HiGHS solves the program."""

    def __init__(self, task: Task) -> None:
        # In a group of its own it gets no Ctrl-C, and a hang-up should it be left suspended.
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-m", position_mip_process.__name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            process_group=0 if os.name == "posix" else None,
        )
        self._inbox: SimpleQueue[Progress] = SimpleQueue()
        self._requests: SimpleQueue[bytes] = SimpleQueue()
        self._requests.put(pickle.dumps(task))
        self._awaited = True
        self._thread = Thread(target=self._converse, name="positions", daemon=True)
        self._thread.start()

    def _converse(self) -> None:
        pipe_in, pipe_out = self._child.stdin, self._child.stdout
        assert pipe_in is not None and pipe_out is not None
        with suppress(OSError, EOFError, pickle.UnpicklingError), pipe_in, pipe_out:
            while request := self._requests.get():
                pipe_in.write(request)
                pipe_in.flush()
                self._inbox.put(pickle.load(pipe_out))
        self._inbox.put((-math.inf, 0, [], True))

    def _signal(self, name: str) -> None:
        if hasattr(signal, name):
            self._child.send_signal(getattr(signal, name))

    def poll(self) -> Progress | None:
        """Let it work until its next report, for a slice of time at most."""
        if not self._awaited:
            self._requests.put(b".")
        self._signal("SIGCONT")
        try:
            progress = self._inbox.get(timeout=SLICE_SECONDS)
        except Empty:
            progress = None
        self._signal("SIGSTOP")
        self._awaited = progress is None
        return progress

    def close(self) -> None:
        self._child.kill()
        self._requests.put(b"")
        self._thread.join()
        self._child.wait()


def prove_by_positions(scc: Component) -> Reports[None]:
    """Run the MIP to its end. With very large weights, that may still leave a gap."""
    graph, over = scc.graph, False
    margin = _TOLERANCE * (1 + float(graph.weights.sum()))
    task = graph.tails, graph.heads, graph.weights, positions_of(scc.order)
    with closing(_Process(task)) as process:
        while not (over or scc.proven):
            progress = process.poll()
            if progress is None:
                yield WAITING
                continue
            bound, nodes, positions, over = progress
            scc.nodes = max(scc.nodes, nodes)
            if positions:
                scc.offer(np.argsort(positions, kind="stable"))
            if math.isfinite(bound):
                scc.raise_bound(math.ceil(bound - margin))
            yield Report("positions", _WORK_PER_REPORT)
