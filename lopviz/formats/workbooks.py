"""Excel and OpenDocument workbooks (xlsx, xlsb, xls, ods), read by python-calamine."""

import datetime
import io
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import TypeVar

from lopviz.formats.job import Job
from lopviz.formats.limits import MAX_BYTES, MAX_CELLS, check_limit
from lopviz.formats.tables.table import Row

T = TypeVar("T")

_ADDRESS = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,7})(\d{1,12})"[^>]*(?<!/)>')
_ODS = re.compile(
    rb"<table:table-(row|cell)(?=[ >/])([^>]*)>|<table:(table) ",
)


def workbook_sheets(data: bytes, job: Job) -> dict[str, Callable[[], Iterator[Row]]]:
    """Give a way to walk each visible sheet. A sheet is loaded when it is first walked."""
    from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    job.show(format="workbook")
    if data.startswith(b"PK"):
        _check_size(data, job)
    with _damage_reported(job):
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    shown = [each for each in sheets if each.visible == SheetVisibleEnum.Visible] or sheets

    @cache
    def load(name: str) -> CalamineSheet:
        with _damage_reported(job):
            return book.get_sheet_by_name(name)

    def rows(name: str) -> Iterator[Row]:
        sheet = load(name)
        if sheet.start is None:
            return
        margin = [""] * sheet.start[1]
        for line, values in enumerate(_guarded(sheet.iter_rows(), job), 1):
            cells = [_text(value) for value in values]
            if "".join(cells).strip():
                yield line, margin + cells
            if not line % 1024:
                job.advance(0.85 * min(line / sheet.height, 1) * (line > 1024))

    return {each.name: partial(rows, each.name) for each in shown}


def _guarded(parts: Iterator[T], job: Job) -> Iterator[T]:
    """Report damage that a library finds, but let through what the caller raises between parts."""
    while True:
        with _damage_reported(job):
            part = next(parts, None)
        if part is None:
            return
        yield part


@contextmanager
def _damage_reported(job: Job) -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the Rust library is no `Exception`.
        locked = "password" in str(error).lower()
        cause = (
            "the workbook has a password"
            if locked
            else "it is damaged, or is an archive but no workbook"
        )
        raise job.error(f"{cause}: open it and save the table as xlsx or CSV") from None


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime.time):
        return f"{value.hour}:{value.minute:02}"
    return str(value)


def _check_size(data: bytes, job: Job) -> None:
    """Refuse a small archive that would unpack, or spread its cells, past the limits.

    The library fills the whole rectangle between a sheet's outermost cells.
    """
    with _damage_reported(job):
        archive = zipfile.ZipFile(io.BytesIO(data))
    parts = archive.infolist()
    check_limit(job.name, sum(part.file_size for part in parts), MAX_BYTES, "unpacked bytes")
    for part in parts:
        pieces, cells = _guarded(_unpacked(archive, part), job), 0
        if part.filename == "content.xml":
            cells = _ods_cells(b"".join(pieces), job)
        elif re.search(r"worksheets/[^/]*\.xml$", part.filename):
            cells = _xlsx_cells(pieces, job)
        check_limit(job.name, cells, MAX_CELLS // 2, "cells between a sheet's corners")


def _unpacked(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> Iterator[bytes]:
    with archive.open(part) as stream:
        yield from iter(partial(stream.read, 1 << 18), b"")


def _xlsx_cells(pieces: Iterator[bytes], job: Job) -> int:
    rows = columns = 0
    tail = b""
    for piece in pieces:
        job.advance()
        if found := _ADDRESS.findall(tail + piece):
            letters = max({letters for letters, _ in found}, key=lambda text: (len(text), text))
            columns = max(columns, sum((c - 64) * 26**k for k, c in enumerate(reversed(letters))))
            rows = max(rows, *(int(number) for _, number in found))
        tail = piece[-200:]
    return rows * columns


def _ods_cells(content: bytes, job: Job) -> int:
    most = row = column = rows = columns = 0
    for tag in _ODS.finditer(content):
        repeated = re.search(rb'(?:rows|columns)-repeated="(\d{1,18})', tag[2] or b"")
        step = int(repeated[1]) if repeated else 1
        if tag[3]:
            row = rows = columns = 0
        elif tag[1] == b"row":
            row, column = row + step, 0
            job.advance()
        else:
            column += step
            if b"value-type" in tag[2]:
                rows, columns = row, max(columns, column)
                most = max(most, rows * columns)
    return most
