"""The default: the multilevel method, and the exact one wherever a proof is within reach."""

from types import MappingProxyType

from lopviz.solvers.partition.exact.solver import Exact
from lopviz.solvers.partition.listings import AUTO


class Auto(Exact):
    """The default solver: the multilevel method, with a proof where one is in reach."""

    name = "auto"
    summary = "Picks the search that suits what is minimised, and proves the best where it can."
    listing = AUTO
    pseudocode = tuple(listing)
    attempts = MappingProxyType({2: 50, 300: 1500, 3000: 0})

    def _past_the_limit(self) -> None:
        """Go without a proof."""
