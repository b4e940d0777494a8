"""The bytes that data was read from, kept so that they can be read again in another way."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from PySide6.QtCore import QMimeData

from lopviz.errors import LopvizError
from lopviz.formats.job import Job
from lopviz.formats.limits import MAX_BYTES, check_limit
from lopviz.formats.options import ReadOptions
from lopviz.formats.reading import Preview, Reading, TableError, read_job
from lopviz.formats.text import load_bytes
from lopviz.ui.task import Progress

_PASTED = "Pasted table"
_WEB_TABLE = re.compile(r"<table\b", re.IGNORECASE)
_SPREADSHEET = re.compile(r"schemas-microsoft-com:office:excel|LibreOffice|google-sheets-html")


@dataclass(frozen=True, eq=False)
class Source:
    """A file as it was when it was opened, or what was pasted."""

    name: str
    data: bytes = field(repr=False)
    path: str | None = None

    @classmethod
    def of_file(cls, path: str) -> Self:
        """Load a file."""
        if path == "-":
            return cls("standard input", load_bytes(path))
        return cls(Path(path).name, load_bytes(path), path)

    @classmethod
    def of_clipboard(cls, copied: QMimeData) -> Self | None:
        """Take a web page's table as markup, which keeps joined cells, and all else as text."""
        page, text = copied.html(), copied.text()
        if _WEB_TABLE.search(page) and not (text and _SPREADSHEET.search(page)):
            text = f"<html>{page}"
        return cls(_PASTED, text.encode("utf-8-sig", "replace")) if text.strip() else None

    def read(self, options: ReadOptions, progress: Progress) -> "Attempt":
        """Read the bytes. The path serves only to find a file of names beside them."""
        check_limit(self.name, len(self.data), MAX_BYTES, "bytes")
        job = Job(self.name, options, progress, Path(self.path) if self.path else None)
        try:
            reading = read_job(self.data, job)
        except LopvizError as error:
            shown = error.preview if isinstance(error, TableError) else job.preview()
            return Attempt(self, options, shown, fault=str(error))
        return Attempt(self, options, reading.preview, reading)


@dataclass(frozen=True, eq=False)
class Attempt:
    """What came of reading a source with some options: a reading, or else a fault."""

    source: Source
    options: ReadOptions
    preview: Preview
    reading: Reading | None = None
    fault: str = ""

    @property
    def curable(self) -> bool:
        """Whether a choice in the preview may mend the fault. None turns binary data into text."""
        names_an_option = "--" in self.fault and b"\0" not in self.source.data[:4096]
        return bool(self.preview.columns or self.preview.sheets) or names_an_option


@dataclass(frozen=True)
class Origin:
    """Where the data on show comes from."""

    note: str = ""
    source: Source | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    unsaved: bool = False
    saved_as: str = ""
