"""Every generator, by name."""

from typing import Any

from lopviz.problems.generators import (
    dags,
    judges,
    median,
    random_graph,
    set_partition,
    strip_packing,
    tournament,
    tsp,
)
from lopviz.problems.generators.generator import Generator

_ALL: tuple[Generator[Any], ...] = (
    tournament.GENERATOR,
    random_graph.GENERATOR,
    median.GENERATOR,
    judges.GENERATOR,
    *dags.GENERATORS,
    *tsp.GENERATORS,
    *set_partition.GENERATORS,
    *strip_packing.GENERATORS,
)
GENERATORS = {generator.name: generator for generator in _ALL}
