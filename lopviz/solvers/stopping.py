"""When a run ends, other than at a proof or its natural end."""

import math
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Self

from lopviz.errors import SettingError

DEFAULT_SECONDS = 10.0
ENDLESS = 2**62


@dataclass(frozen=True)
class Budget:
    """A run stops at whichever limit it reaches first."""

    steps: int = ENDLESS
    seconds: float = math.inf
    evaluations: int = ENDLESS
    """Heeded only by a solver that can end within a step. A trial stops the others after one."""

    @property
    def is_timed(self) -> bool:
        """Whether time is the only limit. No other run may depend on a clock."""
        return self.seconds < math.inf and self.steps == self.evaluations == ENDLESS

    @classmethod
    def of(cls, steps: int | None, time_limit: float | None) -> Self:
        """Check a user's limits. With neither, a run gets `DEFAULT_SECONDS`."""
        if steps is not None and (not isinstance(steps, Integral) or steps < 0):
            raise SettingError(f"steps cannot be {steps!r}: give a whole number, 0 or more")
        if time_limit is not None and not (isinstance(time_limit, Real) and time_limit >= 0):
            raise SettingError(f"the time limit cannot be {time_limit!r}: give seconds, 0 or more")
        if time_limit is None:
            time_limit = DEFAULT_SECONDS if steps is None else math.inf
        return cls(ENDLESS if steps is None else min(int(steps), ENDLESS), float(time_limit))
