"""The solver that spends its time on the proof.

It combines methods that each cite their source: see `methods.py`. The formulation over pairs is
that of Grötschel, Jünger and Reinelt, "A cutting plane algorithm for the linear ordering problem",
Operations Research 32(6), 1195–1220, 1984.
"""

import sys
from dataclasses import dataclass
from types import MappingProxyType

from lopviz.settings import Settings, setting
from lopviz.solvers.ordering.exact.base import ProvingSolver
from lopviz.solvers.ordering.exact.methods import (
    Method,
    by_cycles,
    by_positions,
    by_triangles,
)
from lopviz.solvers.ordering.exact.precompiling import WarmUp, warm_ups_for

_METHODS: dict[str, Method] = {
    "triangles": by_triangles,
    "cycles": by_cycles,
    "positions": by_positions,
}


@dataclass(frozen=True)
class ExactParameters(Settings):
    formulation: str = setting(
        "automatic",
        "Prove by",
        "How the proof rules out cycles, such as A over B over C over A: three items at a time,"
        " along cycles of any length, or by giving each item a numbered place.",
        choices=("automatic", *_METHODS),
        titles={
            "automatic": "what suits the data",
            "triangles": "cycles of three",
            "cycles": "cycles of any length",
            "positions": "numbered places",
        },
    )


class Exact(ProvingSolver):
    """The solver that goes on until its order is proven optimal."""

    name = "exact"
    summary = "Goes on until it has proven that no order is better, however long that takes."
    Parameters = ExactParameters
    pseudocode = (
        "search for a good order, now and then again",
        "split into groups that can be ranked apart",
        "solve a small group outright",
        "raise the lower bound by penalising cycles",
        "take in the cycles that were missed",
        "settle pairs that can stand only one way",
        "solve a linear program for the open pairs",
        "split what is left into cases, and try each",
        "when the bound meets the cost: it is proven",
    )
    lines = MappingProxyType(
        {
            "search": 0,
            "split": 1,
            "subsets": 2,
            "multipliers": 3,
            "pool": 4,
            "peg": 5,
            "program": 6,
            "positions": 6,
            "branch": 7,
            "prefixes": 7,
            "proven": 8,
            "stalled": 8,
        }
    )
    proof_shares = (0.93, 0.93, 0.93)

    def _warm_ups(self) -> list[WarmUp]:
        forced = self.parameters.formulation != "automatic"
        return warm_ups_for(sys.maxsize) if forced else super()._warm_ups()

    def _lookahead(self) -> int:
        """The position MIP answers when it is ready, so its slices cannot be made ahead."""
        return 0 if self.parameters.formulation == "positions" else super()._lookahead()

    def _method(self) -> Method:
        return _METHODS.get(self.parameters.formulation) or super()._method()
