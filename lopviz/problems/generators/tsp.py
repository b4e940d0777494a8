"""Generators of the lab."""

from typing import Any

from lopviz.problems.generators.generator import Generator

GENERATORS: tuple[Generator[Any], ...] = ()
