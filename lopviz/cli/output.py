"""What every command prints: results on stdout, and all else on stderr."""

import dataclasses
import json
import re
import sys
from typing import Any

BAD_INPUT = 2
INTERRUPTED = 130

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Keep text from a file to one line, and from steering the terminal."""
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], text)


def warn(message: str) -> None:
    """Print one line on stderr."""
    print(f"lopviz: {printable(message)}", file=sys.stderr)


def as_json(result: Any) -> str:
    """Write a result dataclass as one JSON object."""
    return json.dumps(dataclasses.asdict(result), allow_nan=False) + "\n"
