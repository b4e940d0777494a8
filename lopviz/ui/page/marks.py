"""What a scene points at, so that a lesson can say "follow B → C → D → B" and show it."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self


@dataclass(frozen=True)
class Marks:
    """Paths of items. A path of one marks that item, and a longer one the results along it.

    >>> marks = Marks.of([[0], [1, 2, 3, 1]], size=5)
    >>> marks.lone, marks.arcs, marks.dims(4)
    ((0,), ((1, 2), (2, 3), (3, 1)), True)
    """

    paths: tuple[tuple[int, ...], ...] = ()

    @classmethod
    def of(cls, option: object, size: int) -> Self:
        """Read a scene's option. What is not a path among `size` items is left out."""
        paths = option if isinstance(option, list) else []
        return cls(
            tuple(
                tuple(path)
                for path in paths
                if isinstance(path, list)
                and path
                and all(type(item) is int and 0 <= item < size for item in path)
            )
        )

    def __bool__(self) -> bool:
        return bool(self.paths)

    @cached_property
    def items(self) -> frozenset[int]:
        """The items on any path."""
        return frozenset(item for path in self.paths for item in path)

    @cached_property
    def lone(self) -> tuple[int, ...]:
        """The items that are marked by themselves. All their results stay in full colour."""
        return tuple(dict.fromkeys(path[0] for path in self.paths if len(path) == 1))

    @cached_property
    def arcs(self) -> tuple[tuple[int, int], ...]:
        """The winner and the loser of each step along the paths."""
        return tuple(dict.fromkeys(pair for path in self.paths for pair in pairwise(path)))

    def dims(self, item: int) -> bool:
        """Tell whether an item steps back, because others are marked and it is not."""
        return bool(self) and item not in self.items

    def options(self) -> dict[str, list[list[int]]]:
        """Give the option of a scene, if anything is marked."""
        return {"marked": [list(path) for path in self.paths]} if self else {}
