"""Every generator, by name."""

from typing import Any

from lopviz.problems.generators import dags, random_graph, tournament
from lopviz.problems.generators.generator import Generator

GENERATORS: dict[str, Generator[Any]] = {
    generator.name: generator
    for generator in (tournament.GENERATOR, random_graph.GENERATOR, *dags.GENERATORS)
}
