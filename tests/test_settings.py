from dataclasses import dataclass

import pytest

from lopviz.errors import SettingError
from lopviz.settings import Settings, setting


@dataclass(frozen=True)
class Sample(Settings):
    count: int = setting(1, "", "", low=1, high=10**7)
    share: float = setting(0.5, "", "", high=1)
    dont_look: bool = setting(False, "", "")
    kind: str = setting("a", "", "", choices=("a", "b"))


def test_text_is_converted():
    typed = {"count": "1e6", "share": "1", "dont-look": "Yes", "kind": "B"}
    assert Sample.of(typed, "x") == Sample(10**6, 1.0, True, "b")


@pytest.mark.parametrize(
    ("key", "value", "cure"),
    [
        ("count", "1.5", "a whole number from 1 to 10,000,000"),
        ("count", True, "a whole number"),
        ("share", "nan", "a number from 0 to 1"),
        ("dont_look", "maybe", "true or false"),
        ("kind", "c", "a or b"),
        ("colour", "red", "use count, share, dont_look or kind"),
    ],
)
def test_a_bad_value_names_the_cure(key, value, cure):
    with pytest.raises(SettingError, match=f"{key}.*{cure}"):
        Sample.of({key: value}, "x")
