"""Every generator, by name."""

from typing import Any

from lopviz.problems.generators import dags, judges, median, random_graph, tournament
from lopviz.problems.generators.generator import Generator

GENERATORS: dict[str, Generator[Any]] = {
    generator.name: generator
    for generator in (
        tournament.GENERATOR,
        random_graph.GENERATOR,
        median.GENERATOR,
        judges.GENERATOR,
        *dags.GENERATORS,
    )
}
