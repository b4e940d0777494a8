"""The bottom-left rule in plain Python, for checking answers and for views that cannot wait.

Free space is kept as the list of all maximal free rectangles, called spaces. They overlap, and
holes are among them. Every free place lies in a space, so the lowest and then leftmost place for
a rectangle is the lower left corner of a space that is large enough.
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate

Space = tuple[int, int, int, int]
"""Bottom, left, top and right, so that the least of several is the lowest and then leftmost."""

SKY = 2**62
"""The top of a space that is open upwards."""


def bottom_left(sizes: Sequence[tuple[int, int]], strip: int) -> list[tuple[int, int]]:
    """Give the lower left corner of each rectangle, when they are placed in the order given."""
    smallest = list(accumulate(reversed(sizes), lambda a, b: (min(a[0], b[0]), min(a[1], b[1]))))
    spaces, corners = [(0, 0, SKY, strip)], []
    for width, height in sizes:
        y, x, _, _ = min(fitting(spaces, width, height))
        corners.append((x, y))
        spaces = _occupied(spaces, (y, x, y + height, x + width), smallest.pop())
    return corners


def spaces_around(placed: Iterable[Space], strip: int, smallest: tuple[int, int]) -> list[Space]:
    """List the spaces that placed rectangles leave, but for those under a width or a height."""
    spaces = [(0, 0, SKY, strip)]
    for one in placed:
        spaces = _occupied(spaces, one, smallest)
    return spaces


def fitting(spaces: Iterable[Space], width: int, height: int) -> list[Space]:
    """Keep the spaces that can hold a rectangle."""
    return [one for one in spaces if one[3] - one[1] >= width and one[2] - one[0] >= height]


def _occupied(spaces: list[Space], taken: Space, smallest: tuple[int, int]) -> list[Space]:
    """Cut each space that a rectangle overlaps into its parts below, left, above and right."""
    bottom, left, top, right = taken
    kept, touching, parts = [], [], set()
    for space in spaces:
        low, start, high, end = space
        if high < bottom or low > top or start > right or end < left:
            kept.append(space)
        elif high == bottom or low == top or start == right or end == left:
            touching.append(space)
        else:
            parts |= {(low, start, bottom, end), (low, start, high, left)}
            parts |= {(top, start, high, end), (low, right, high, end)}
    new = fitting(parts, *smallest)
    rivals = new + touching
    return kept + touching + [one for one in new if not any(_within(one, o) for o in rivals)]


def _within(inner: Space, outer: Space) -> bool:
    return (
        inner is not outer
        and outer[0] <= inner[0]
        and outer[1] <= inner[1]
        and outer[2] >= inner[2]
        and outer[3] >= inner[3]
    )
