"""Rectangles to pack."""

from functools import partial

from lopviz.examples.example import Example, example_bytes
from lopviz.formats.labs.strip_packing import read_data
from lopviz.problems.generators.strip_packing import RectanglesParameters, rectangles
from lopviz.problems.labs.strip_packing import Rectangles


def _bundled(name: str) -> Rectangles:
    return read_data(example_bytes(name), name)


EXAMPLES = (
    Example(
        "boxes",
        "Ten boxes",
        "Invented. They fit a square of 12 by 12 exactly.",
        partial(_bundled, "boxes.csv"),
        solver="local-search",
    ),
    Example(
        "rectangles-50",
        "50 pieces of a square",
        "Generated: cut from a sheet of 100 by 100.",
        partial(rectangles, RectanglesParameters(), 1),
        solver="auto",
    ),
    Example(
        "rectangles-500",
        "500 pieces of a square",
        "Generated: cut from a sheet of 300 by 300.",
        partial(rectangles, RectanglesParameters(500, 300, 300), 1),
        solver="auto",
    ),
)
