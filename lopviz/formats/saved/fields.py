"""Taking values out of JSON that may hold anything."""

import math
from typing import Any, TypeVar

T = TypeVar("T")

MAX_COUNT = 2**63 - 1

_TYPE_NAMES = {str: "text", bool: "true or false", dict: "an object", list: "a list"}


class DamageError(Exception):
    """A saved file breaks the format. The message says how, and leaves the file's name out."""


def require(holds: object, fault: str) -> None:
    """Raise `DamageError` unless something holds."""
    if not holds:
        raise DamageError(fault)


class Fields:
    """A JSON object whose getters check types, and name the key where that fails."""

    def __init__(self, values: dict[str, Any], place: str = "") -> None:
        self._values, self._place = values, place

    def has(self, key: str) -> bool:
        """Tell whether a key is there and not null."""
        return self._values.get(key) is not None

    def of_type(self, key: str, kind: type[T]) -> T:
        """Give text, a truth value, a list or an object."""
        value = self._values.get(key)
        if not isinstance(value, kind):
            raise self._fault(key, _TYPE_NAMES[kind])
        return value

    def part(self, key: str) -> "Fields":
        """Go into an object."""
        return Fields(self.of_type(key, dict), f"{self._place}{key}.")

    def count(self, key: str, most: int = MAX_COUNT) -> int:
        """Give a whole number from 0 to `most`."""
        value = self._values.get(key)
        if type(value) is not int or not 0 <= value <= most:
            raise self._fault(key, f"a whole number from 0 to {most:,}")
        return value

    def number(self, key: str) -> float:
        """Give a finite number. A whole one stays an `int`."""
        value: Any = self._values.get(key)
        if type(value) not in (int, float) or not abs(value) < 1e308 or math.isnan(value):
            raise self._fault(key, "a finite number")
        return value

    def _fault(self, key: str, wanted: str) -> DamageError:
        return DamageError(f"{self._place}{key} is not {wanted}")
