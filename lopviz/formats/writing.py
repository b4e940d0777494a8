"""Writing files so that nothing is lost, and CSV that a spreadsheet opens as it was meant."""

import csv
import io
import os
import re
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from lopviz.errors import InputError

_RISKY = re.compile(r"'*(?:[=+\-@\s]|# )")
"""Text that a spreadsheet would run as a formula, or our reader pass over as a comment."""


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Write a file. If that fails, raise `InputError` and leave any earlier file whole."""
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)  # A pipe or a device cannot be replaced.
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise InputError(
            f"{os.fspath(path)} cannot be written ({error.strerror or error}): choose another place"
        ) from None


def _replace(target: Path, data: bytes) -> None:
    if target.exists():
        target.open("ab").close()  # A rename would get round a file's write protection.
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """Write rows as UTF-8 CSV with a byte-order mark. Pass numbers as numbers, not as text.

    Text that would be a formula gets a leading apostrophe, which `unguarded` takes off again.
    """
    text = io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")


def _cell(value: object) -> object:
    if isinstance(value, str):
        return "'" + value if _RISKY.match(value) else value
    return plain_number(value) if isinstance(value, float) else value


def unguarded(cell: str) -> str:
    """Take off the apostrophe that keeps a cell from being a formula."""
    return cell[1:] if cell.startswith("'") and _RISKY.match(cell) else cell


def plain_number(value: float) -> str:
    """Write a number so that it reads back exactly, with no ".0"."""
    return repr(float(value)).removesuffix(".0")
