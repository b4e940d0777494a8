"""The EXIOBASE files and their published costs, with a check that uses none of the product."""

import csv
import gzip
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from benchmarks.common import shared_data


def path_of(name: str) -> Path:
    """Find a file such as "os300_us_2022_n300"."""
    return shared_data() / "hard" / "exiobase" / f"{name}.txt.gz"


@cache
def references() -> dict[str, dict[str, str]]:
    """Give each file's row of reference.csv."""
    rows = csv.DictReader((shared_data() / "hard" / "reference.csv").read_text().splitlines())
    return {
        Path(row["file"]).name.removesuffix(".txt.gz"): row
        for row in rows
        if row["file"].startswith("exiobase/")
    }


def recomputed_cost(name: str, order: Sequence[str]) -> int:
    """Add up, from the file's text, the entries that an order of row numbers from 1 contradicts."""
    size, *entries = map(int, gzip.decompress(path_of(name).read_bytes()).split())
    rows = [int(item) - 1 for item in order]
    assert len(entries) == size * size and sorted(rows) == list(range(size))
    return sum(
        entries[lower * size + upper] for place, lower in enumerate(rows) for upper in rows[:place]
    )
