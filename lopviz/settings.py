"""Frozen dataclasses that describe themselves.

The parameters of a solver or a generator are declared once, with `setting`. The form in the
window, `--set KEY=VALUE` and `lopviz solvers` are all made from that declaration.
"""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, Self, TypeVar

from lopviz.errors import SettingError
from lopviz.words import listed, number

Value = bool | int | float | str
V = TypeVar("V", bool, int, float, str)

_TRUTH = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(
    ("false", "no", "off", "0"), False
)


@dataclass(frozen=True)
class Setting:
    """One parameter. Its type is the type of its default."""

    name: str
    default: Value
    label: str
    help: str
    low: float
    high: float
    choices: tuple[str, ...]
    at_low: str
    """What the lowest value stands for where it is no plain number, such as "automatic"."""
    titles: tuple[str, ...] = ()
    """What the window calls each of the choices."""

    def title_of(self, value: Value) -> str:
        """Write a value for people."""
        if self.choices:
            return self.titles[self.choices.index(str(value))]
        if isinstance(value, bool):
            return "on" if value else "off"
        return self.at_low if self.at_low and value == self.low else number(float(value))

    def allowed(self) -> str:
        """Say which values are valid."""
        if self.choices:
            return listed(self.choices)
        if isinstance(self.default, bool):
            return "true or false"
        kind = "a whole number" if isinstance(self.default, int) else "a number"
        span = f"from {number(self.low)} to {number(self.high)}"
        return f"{kind} {span}" + (f" ({number(self.low)}: {self.at_low})" if self.at_low else "")

    def check(self, value: object) -> Value:
        """Turn a value, or its text, into this parameter's type, or raise `SettingError`."""
        checked = self._convert(value)
        if checked is None:
            raise SettingError(f"{self.name} cannot be {value!r}: give {self.allowed()}")
        return checked

    def _convert(self, value: object) -> Value | None:
        text = str(value).strip().lower()
        if self.choices:
            return text if text in self.choices else None
        if isinstance(self.default, bool):
            return _TRUTH.get(text)
        if isinstance(value, bool) or not isinstance(value, Real | str):
            return None
        try:
            real = float(value)
        except (ValueError, OverflowError):
            return None
        if not self.low <= real <= self.high:
            return None
        if isinstance(self.default, float):
            return real
        if isinstance(value, Integral):
            return int(value)
        return int(real) if real.is_integer() else None


def setting(
    default: V,
    label: str,
    help: str,
    *,
    low: float = 0,
    high: float = 10**9,
    choices: Sequence[str] = (),
    titles: Mapping[str, str] | None = None,
    at_low: str = "",
) -> V:
    """Declare a field of a `Settings` dataclass. `label` is for the form, so keep it short.

    `titles` has readable words for those of the `choices` that need them.
    """
    assert math.isfinite(low) and math.isfinite(high)
    shown = tuple((titles or {}).get(choice, choice) for choice in choices)
    about = Setting("", default, label, help, low, high, tuple(choices), at_low, shown)
    return dataclasses.field(default=default, metadata={"setting": about})


@dataclass(frozen=True)
class Settings:
    """Base of every parameters dataclass. Values are checked, and text is converted, on entry."""

    def __post_init__(self) -> None:
        for about in self.describe():
            object.__setattr__(self, about.name, about.check(getattr(self, about.name)))

    @classmethod
    def describe(cls) -> tuple[Setting, ...]:
        """List the parameters in the order of their declaration."""
        return tuple(
            dataclasses.replace(field.metadata["setting"], name=field.name)
            for field in dataclasses.fields(cls)
        )

    @classmethod
    def of(cls, values: Mapping[str, Any], owner: str) -> Self:
        """Build from keys that a user typed. `owner` names the solver or generator in errors."""
        known = [field.name for field in dataclasses.fields(cls)]
        named = {str(key).replace("-", "_"): value for key, value in values.items()}
        for key in named:
            if key not in known:
                cure = f"use {listed(known)}" if known else "it takes none"
                raise SettingError(f"{owner} has no parameter {key!r}: {cure}")
        return cls(**named)
