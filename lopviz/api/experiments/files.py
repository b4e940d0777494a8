"""Which files an experiment is run on, and what kind of problem each one holds."""

import os
import re
import stat
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from lopviz.api.kinds import Kind, Lab, plain_kind_of
from lopviz.errors import InputError
from lopviz.formats.core.source import head_of
from lopviz.formats.experiments.journal import is_journal
from lopviz.formats.experiments.references import is_reference_table

_NO_DATA = re.compile(
    r"(readme|licen[cs]e|copying)(\..*)?|.*\.(md|svg|png|jpe?g|gif|pdf|docx?|pptx?|lopviz|py)"
    r"|.*\.(lnk|url|webloc)"  # Shortcuts
    r"|.*(~|\.(bak|xlk|tmp|part|crdownload))|#.*#",  # Backups and unfinished files
    re.I,
)
_HIDDEN = re.compile(
    r"\..*|~\$.*|desktop\.ini|(eh)?thumbs\.db|.*[:\uf03a]zone\.identifier|icon\r"
    r"|__macosx|__pycache__|\$recycle\.bin|system volume information",
    re.I,
)
"""What systems and Office leave in folders. A copy keeps such a name, but not the hidden flag."""


def find_files(
    paths: Iterable[str], kind: Kind | None, own: Collection[str]
) -> tuple[list[str], list[str]]:
    """List each file once, and those in folders that were passed over as no data.

    `own` are the experiment's other files, which are passed over without a word.
    """
    found: dict[str, str] = {}
    passed, taken = [], {os.path.realpath(path) for path in own}
    for path in paths:
        if not Path(path).is_dir():
            if path == "-" or (Path(path).exists() and not Path(path).is_file()):
                raise InputError(f"{path} can be read only once: save it as a file, and give that")
            found.setdefault(os.path.realpath(path), path)
            continue
        inside = [file for file in _walk(path) if os.path.realpath(file) not in taken]
        data = dict.fromkeys(file for file in inside if _holds_data(file, kind))
        if not data:
            raise InputError(f"{path}: this folder holds no data: choose another one")
        passed += [file for file in inside if file not in data]
        for file in data:
            found.setdefault(os.path.realpath(file), file)
    return list(found.values()), [file for file in passed if os.path.realpath(file) not in found]


def _walk(top: str) -> Iterator[str]:
    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename} cannot be read: {error.strerror}")

    for folder, folders, names in os.walk(top, onerror=refuse):
        folders[:] = sorted(name for name in folders if not _is_hidden(Path(folder, name)))
        files = (Path(folder, name) for name in sorted(names))
        yield from (str(file) for file in files if not _is_hidden(file) and file.is_file())


def _is_hidden(path: Path) -> bool:
    """Tell by the name, or by the flag that Windows or macOS keeps."""
    if _HIDDEN.fullmatch(path.name):
        return True
    try:
        status = path.lstat()
    except OSError:
        return False
    on_windows = getattr(status, "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_HIDDEN
    return bool(on_windows or getattr(status, "st_flags", 0) & stat.UF_HIDDEN)


def _holds_data(file: str, kind: Kind | None) -> bool:
    head = head_of(file) or ""
    if _NO_DATA.fullmatch(Path(file).name) or is_journal(head.encode()) or is_reference_table(head):
        return False
    plain = plain_kind_of(file)
    return kind is None or not isinstance(plain, Lab) or plain is kind
