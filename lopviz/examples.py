"""The data that lopviz ships with."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from importlib.resources import files

from lopviz.formats.dags import read_dag_data
from lopviz.formats.reading import read_data
from lopviz.problems.comparisons import Comparisons
from lopviz.problems.digraph import Digraph
from lopviz.problems.generators.dags import (
    ParallelParameters,
    RandomParameters,
    parallel,
    random_dag,
)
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


@dataclass(frozen=True)
class PartitionExample:
    """An entry of the Examples menu that is a DAG."""

    title: str
    credit: str
    make: Callable[[], Digraph]
    solver: str | None = None


def _bundled_dag(name: str) -> Digraph:
    return read_dag_data(example_bytes(name), name)


def _two_chains() -> Digraph:
    shape = ParallelParameters(chains=2)
    links = (f"{chain}{place + 1}" for chain in "AB" for place in range(shape.length))
    return replace(parallel(shape, 1), names=("Start", *links, "End"))


PARTITION_EXAMPLES = (
    PartitionExample(
        "Building a bicycle",
        "Invented. A block is a work station; edges cost carrying.",
        partial(_bundled_dag, "bicycle.dot"),
        solver="kernighan",
    ),
    PartitionExample(
        "Two chains for annealing",
        "Generated: a 2-parallel graph, as in Kaji's paper.",
        _two_chains,
        solver="annealing",
    ),
    PartitionExample(
        "A sky survey's pipeline",
        "Invented. A block is a batch of jobs; edges cost storage.",
        partial(_bundled_dag, "sky-survey.dot"),
        solver="auto",
    ),
    PartitionExample(
        "Generated DAG, 10,000 vertices",
        "Generated: each vertex needs two of the 300 before it.",
        partial(random_dag, RandomParameters(vertices=10_000, reach=300), 1),
        solver="auto",
    ),
)
"""The Partition tab opens on the first."""
