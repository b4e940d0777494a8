"""The sentences that tell what to press, which a picture and a lesson's page do without."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_VERBS = "Press|Space|Click|Double-click|Right-click|Drag|Zoom in|Turn the wheel"
_HINT = re.compile(rf"(?:^|(?<=\.) )(?:{_VERBS}) [^.]*\.")
_PICTURING = ContextVar("picturing", default=False)


def without_hints(text: str) -> str:
    """Drop each sentence that begins with something to do.

    >>> without_hints("This order is random. Press Find best to rank the teams.")
    'This order is random.'
    """
    return _HINT.sub("", " ".join(text.split())).strip()


@contextmanager
def picturing() -> Iterator[None]:
    """Have the views leave their hints out for a while, since a picture takes no clicks."""
    token = _PICTURING.set(True)
    try:
        yield
    finally:
        _PICTURING.reset(token)


def as_shown(text: str) -> str:
    """Give a view's text whole on the screen, and without its hints in a picture.

    >>> with picturing():
    ...     as_shown("Each goes to the lowest place. Drag a tile to change the order.")
    'Each goes to the lowest place.'
    """
    return without_hints(text) if _PICTURING.get() else text
