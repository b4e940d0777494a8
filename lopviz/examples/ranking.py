"""Results to rank."""

from functools import cache, partial

from lopviz.examples.example import Example, example_bytes
from lopviz.formats.ranking.reading import read_data
from lopviz.problems.comparisons import Comparisons
from lopviz.problems.generators.tournament import TournamentParameters, tournament


@cache
def _bundled(name: str) -> Comparisons:
    return read_data(example_bytes(name), name).data


def _generated(items: int) -> Example:
    return Example(
        f"tournament-{items}",
        f"Generated tournament, {items} teams",
        "Generated: a round robin between teams of hidden strength.",
        partial(tournament, TournamentParameters(items=items), 1),
    )


def _with_traps(count: str) -> Example:
    return Example(
        f"{count}-teams",
        f"{count.capitalize()} teams with traps",
        "Invented, so that each larger neighbourhood has fewer local optima.",
        partial(_bundled, f"{count}-teams.csv"),
        solver="hill-climbing",
    )


EXAMPLES = (
    Example(
        "premier-league",
        "Premier League 2015-16",
        "Results: OpenFootball (public domain), by way of vega-datasets.",
        partial(_bundled, "premier-league-2015-16.csv"),
    ),
    Example(
        "four-teams",
        "Four teams",
        "Figure 1.1 of Daitou and Yamaguchi, “Efficient local search for the linear ordering "
        "problem”.",
        partial(_bundled, "four-teams.csv"),
    ),
    Example(
        "animal-league",
        "Animal league for LDS",
        "Invented, so that the table by wins is two discrepancies from the best order.",
        partial(_bundled, "animal-league.csv"),
        solver="lds",
    ),
    Example(
        "seven-teams",
        "Seven teams for LDS",
        "Invented, so that the search tree fits on a projector.",
        partial(_bundled, "lds.csv"),
        solver="lds",
    ),
    *map(_generated, (12, 50, 300)),
    *map(_with_traps, ("five", "six")),
)
