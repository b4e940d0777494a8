"""Checkpoints of a run, in bounded memory."""

from bisect import bisect_right, insort
from operator import attrgetter

from lopviz.solvers.contract import Checkpoint

MAX_BYTES = 48 << 20
MAX_CHECKPOINTS = 256

_STEP = attrgetter("step")


class History:
    """Checkpoints that lie densest near the step in view. The first is never dropped."""

    def __init__(self, first: Checkpoint) -> None:
        self._checkpoints = [first]
        self._bytes = 0

    def __len__(self) -> int:
        return len(self._checkpoints)

    def before(self, step: int) -> Checkpoint:
        """Find the latest checkpoint at or before a step."""
        return self._checkpoints[bisect_right(self._checkpoints, step, key=_STEP) - 1]

    def add(self, checkpoint: Checkpoint) -> None:
        """Keep a checkpoint, and drop those that are missed least to make room."""
        if self.before(checkpoint.step).step == checkpoint.step:
            return
        insort(self._checkpoints, checkpoint, key=_STEP)
        self._bytes += checkpoint.nbytes
        while len(self) > MAX_CHECKPOINTS or (self._bytes > MAX_BYTES and len(self) > 2):
            self._bytes -= self._checkpoints.pop(self._least_missed(checkpoint.step)).nbytes

    def _least_missed(self, focus: int) -> int:
        """Pick the checkpoint whose loss leaves the least gap for its distance from the focus."""
        steps = [checkpoint.step for checkpoint in self._checkpoints]
        steps.append(2 * steps[-1])
        return min(
            (index for index in range(1, len(self)) if steps[index] != focus),
            key=lambda index: (
                (steps[index + 1] - steps[index - 1]) / abs(steps[index] - focus) ** 0.5
            ),
        )
