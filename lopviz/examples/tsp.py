"""Cities to visit."""

from functools import partial

from lopviz.examples.example import Example, example_bytes
from lopviz.formats.labs.tsp import read_data
from lopviz.problems.generators.tsp import CitiesParameters, cities
from lopviz.problems.labs.tsp import Cities


def _towns() -> Cities:
    return read_data(example_bytes("towns.tsp"), "towns.tsp")


def _generated(size: int) -> Example:
    return Example(
        f"cities-{size}",
        f"Generated map, {size:,} cities",
        "Generated: spread evenly over a square.",
        partial(cities, CitiesParameters(cities=size), 1),
    )


EXAMPLES = (
    Example(
        "towns", "A tour of Europe", "As the crow flies, in km.", _towns, solver="local-search"
    ),
    *map(_generated, (12, 200, 1000)),
)
