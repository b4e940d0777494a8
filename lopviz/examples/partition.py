"""DAGs to partition."""

from dataclasses import replace
from functools import partial

from lopviz.examples.example import Example, example_bytes
from lopviz.formats.dag.reading import read_dag_data
from lopviz.problems.digraph import Digraph
from lopviz.problems.generators.dags import (
    ParallelParameters,
    RandomParameters,
    parallel,
    random_dag,
)


def _bundled(name: str) -> Digraph:
    return read_dag_data(example_bytes(name), name)


def _two_chains() -> Digraph:
    shape = ParallelParameters(chains=2)
    links = (f"{chain}{place + 1}" for chain in "AB" for place in range(shape.length))
    return replace(parallel(shape, 1), names=("Start", *links, "End"))


EXAMPLES = (
    Example(
        "bicycle",
        "Building a bicycle",
        "Invented. A block is a work station, a weight is minutes, and parts cost carrying.",
        partial(_bundled, "bicycle.dot"),
        solver="auto",
    ),
    Example(
        "two-chains",
        "Two chains for annealing",
        "Generated: a 2-parallel graph, as in Kaji's paper.",
        _two_chains,
        solver="annealing",
    ),
    Example(
        "sky-survey",
        "A sky survey's pipeline",
        "Invented. A block is a batch of jobs; edges cost storage.",
        partial(_bundled, "sky-survey.dot"),
        solver="auto",
    ),
    Example(
        "assembly-line",
        "An assembly line for kettles",
        "Invented. A block is a station, with 60 seconds a kettle.",
        partial(_bundled, "kettle.dot"),
        solver="auto",
        options={"objective": "blocks"},
    ),
    Example(
        "neural-network",
        "A neural network in four stages",
        "Invented. A block is a stage; the slowest sets the pace.",
        partial(_bundled, "network.dot"),
        solver="auto",
        options={"parts": 4, "objective": "load"},
    ),
    Example(
        "large-dag",
        "Generated DAG, 10,000 vertices",
        "Generated: each vertex needs two of the 300 before it.",
        partial(random_dag, RandomParameters(vertices=10_000, reach=300), 1),
        solver="auto",
    ),
)
