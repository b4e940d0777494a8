"""The values that a column has anywhere in a table. The preview holds only the first rows."""

from collections import Counter
from functools import partial

from lopviz.formats.delimited import split_text
from lopviz.formats.html_tables import html_sheets
from lopviz.formats.job import Job
from lopviz.formats.json_records import json_table
from lopviz.formats.names import clean_name
from lopviz.formats.pgn import pgn_table
from lopviz.formats.tables.mending import mended
from lopviz.formats.tables.table import Table, cell, is_comment
from lopviz.formats.text import decode
from lopviz.formats.workbooks import workbook_sheets
from lopviz.ui.ranking.importing.source import Attempt
from lopviz.ui.task import Progress

MAX_VALUES = 5_000
_BATCH = 2_000


def column_values(attempt: Attempt, column: int, progress: Progress) -> dict[str, int]:
    """Count the rows of each of a column's first `MAX_VALUES` values."""
    counts: Counter[str] = Counter()
    for index, (line, cells) in enumerate(mended(_table(attempt, progress)).rows()):
        if not index % _BATCH:
            progress(0)
        if line > attempt.preview.header and not is_comment(cells):
            value = clean_name(cell(cells, column))
            if len(counts) < MAX_VALUES or value in counts:
                counts[value] += 1
    return counts


def _table(attempt: Attempt, progress: Progress) -> Table:
    source, shown = attempt.source, attempt.preview
    job = Job(source.name, attempt.options, progress)
    if shown.format == "workbook":
        return Table(workbook_sheets(source.data, job)[shown.sheet or ""], job)
    text = decode(source.data, source.name, attempt.options.encoding).text
    if shown.format == "HTML":
        return Table(partial(iter, html_sheets(text, job)[shown.sheet or ""]), job)
    split = {"PGN": pgn_table, "JSON": json_table, "JSON Lines": json_table}
    return split.get(shown.format, split_text)(text, job)
