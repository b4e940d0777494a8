"""The LOLIB files and their best-known values, with a check that uses none of the product."""

import csv
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.common import shared_data


def path_of(name: str) -> Path:
    """Find a file such as "IO/be75eec"."""
    return shared_data() / "lolib" / name


@cache
def best_known() -> dict[str, int]:
    """Give each file's best-known agreement."""
    rows = csv.DictReader(path_of("best_known.csv").read_text().splitlines())
    return {row["file"]: int(row["best_agreement"]) for row in rows}


def gap_of(name: str, order: Sequence[int], solver: str = "lopviz") -> float:
    """Give the percentage by which an order's agreement, added up afresh, is below the record."""
    size, *entries = map(int, path_of(name).read_text().split())
    assert sorted(order) == list(range(size))
    agreement = int(np.triu(np.reshape(entries, (size, size))[np.ix_(order, order)], 1).sum())
    if agreement > best_known()[name]:
        print(f"{name}: {solver} beats the record with {agreement}, by the order {list(order)}")
    return 100 * (best_known()[name] - agreement) / best_known()[name]
