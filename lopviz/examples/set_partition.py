"""Set partitioning problems."""

from functools import partial

from lopviz.examples.example import Example, example_bytes
from lopviz.formats.labs.set_partition import read_data
from lopviz.problems.generators.set_partition import SubsetsParameters, subsets

EXAMPLES = (
    Example(
        "crews",
        "Crews for eight flights",
        "Invented. Each flight needs one crew. A column is a day's duty, with its pay.",
        lambda: read_data(example_bytes("crews.spp"), "crews.spp"),
        solver="local-search",
    ),
    Example(
        "subsets-300",
        "Generated subsets, 300 columns",
        "Generated: random subsets of 20 rows, with a partition among them.",
        partial(subsets, SubsetsParameters(), 1),
        solver="local-search",
    ),
)
