"""Pairs of numbers as a program prints them: `(1, 2)` on each line, or `[[1, 2], [3, 4]]`."""

import re

_NUMBER = r"([-+.\d][-+.\deE]*)"
_PAIR = re.compile(rf"[(\[]\s*{_NUMBER}\s*,\s*{_NUMBER}\s*[)\]]")


def pairs_as_table(text: str) -> str:
    """Put each pair on a line of its own. Text that has anything else in it stays as it is."""
    if not text.lstrip().startswith(("(", "[")) or _PAIR.sub("", text).strip("()[], \t\n"):
        return text
    return "".join(f"{first} {second}\n" for first, second in _PAIR.findall(text))
