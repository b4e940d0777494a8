"""The data that lopviz ships with."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib.resources import files

from lopviz.formats.reading import read_data
from lopviz.problems.comparisons import Comparisons
from lopviz.problems.generators.tournament import TournamentParameters, tournament
from lopviz.problems.ranking import RankingProblem


@dataclass(frozen=True)
class RankingExample:
    """An entry of the Examples menu."""

    title: str
    credit: str
    make: Callable[[], Comparisons]
    solver: str | None = None
    """The solver that the example is made to show."""

    def load(self) -> RankingProblem:
        """Read or generate the data."""
        return RankingProblem.of(self.make(), title=self.title)


def example_bytes(name: str) -> bytes:
    """Give a bundled file."""
    return (files("lopviz") / "resources" / "examples" / name).read_bytes()


def _bundled(name: str) -> Comparisons:
    return read_data(example_bytes(name), name).comparisons


def _generated(items: int) -> RankingExample:
    return RankingExample(
        f"Generated tournament, {items} teams",
        "Generated: a round robin between teams of hidden strength.",
        partial(tournament, TournamentParameters(items=items), 1),
    )


RANKING_EXAMPLES = (
    RankingExample(
        "Premier League 2015-16",
        "Results: OpenFootball (public domain), by way of vega-datasets.",
        partial(_bundled, "premier-league-2015-16.csv"),
    ),
    RankingExample(
        "Four teams",
        "Figure 1.1 of Daitou and Yamaguchi, “Efficient local search for the linear ordering "
        "problem”.",
        partial(_bundled, "four-teams.csv"),
    ),
    RankingExample(
        "Seven teams for LDS",
        "Invented, so that the search tree fits on a projector.",
        partial(_bundled, "lds.csv"),
        solver="lds",
    ),
    *map(_generated, (12, 50, 300)),
)
"""The window opens on the first."""
