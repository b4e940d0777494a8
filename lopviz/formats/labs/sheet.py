"""What the labs' tables take from spreadsheets: a first sheet, and perhaps a row of sums."""

from collections.abc import Iterator

from lopviz.formats.job import Job
from lopviz.formats.tables.table import Row

TOTALS = ("total", "totals", "sum")
"""What a last row of sums is called."""
_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def is_workbook(data: bytes) -> bool:
    """Tell a workbook, new or old, from text."""
    return data.startswith(_SIGNATURES)


def first_sheet(data: bytes, job: Job) -> Iterator[Row]:
    """Walk the first sheet that is not empty."""
    from lopviz.formats.workbooks import workbook_sheets

    walks = workbook_sheets(data, job).values()
    return next((rows() for rows in walks if next(rows(), None)), iter(()))
