"""The sentences that tell what to press, which a picture and a lesson's page do without."""

import re

_VERBS = "Press|Space|Click|Double-click|Right-click|Drag|Zoom in|Turn the wheel"
_HINT = re.compile(rf"(?:^|(?<=\.) )(?:{_VERBS}) [^.]*\.")


def without_hints(text: str) -> str:
    """Drop each sentence that begins with something to do.

    >>> without_hints("This order is random. Press Find best to rank the teams.")
    'This order is random.'
    """
    return _HINT.sub("", " ".join(text.split())).strip()
