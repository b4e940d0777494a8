"""`.lopviz` files, each one page of the window, as docs/reference/saved-files.md defines them."""

import os
from pathlib import Path

ENDING = ".lopviz"
MANIFEST = "lopviz.json"
VERSION = 2
"""The latest version of the format. A file gets the earliest that can hold it."""

_FIRST_NAME_AT = 30
"""Where a zip file has the name of its first member."""


def is_saved(path: str | os.PathLike[str]) -> bool:
    """Tell by its ending, or else by its first bytes, whether a file is meant to be a saved one."""
    file = Path(path)
    if file.suffix.lower() == ENDING:
        return True
    try:
        if not file.is_file():  # Reading from a pipe would use it up.
            return False
        with file.open("rb") as stream:
            head = stream.read(_FIRST_NAME_AT + len(MANIFEST))
    except (OSError, ValueError):
        return False
    return head.startswith(b"PK") and head[_FIRST_NAME_AT:] == MANIFEST.encode()
