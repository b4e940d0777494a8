"""Limited discrepancy search in plain Python: the yardstick for `lds`, and a check on it.

It shares no code with the solver, and visits the same nodes in the same order.
"""

from collections.abc import Iterator, Sequence
from itertools import count, permutations
from typing import NamedTuple

Items = tuple[int, ...]


class Node(NamedTuple):
    level: int
    placed: Items
    order: Items
    committed: int
    ending: str
    cut: int


class PlainLds:
    """A search of the matrix `weights`, whose rows beat its columns."""

    def __init__(
        self,
        weights: Sequence[Sequence[int]],
        guide: Sequence[int],
        sources_and_sinks: bool = True,
        dominance: bool = True,
        last_three: bool = True,
    ) -> None:
        items = range(len(guide))
        self.guide = tuple(guide)
        self.stripping, self.dominance, self.last_three = sources_and_sinks, dominance, last_three
        self.lost = [[max(0, weights[v][u] - weights[u][v]) for v in items] for u in items]
        self.above = [{v for v in items if self.lost[u][v]} for u in items]
        self.below = [{v for v in items if self.lost[v][u]} for u in items]
        self.unavoidable = sum(min(weights[u][v], weights[v][u]) for u in items for v in range(u))
        self.best = self.unavoidable + self._upsets(self.guide)
        self.table: dict[frozenset[int], list[tuple[int, int, Items]]] = {}

    def nodes(self) -> Iterator[Node]:
        """Visit the nodes of all levels, up to a proof."""
        for level in count():
            cut = 0
            for node in self._visit(level, (), (), self.guide, (), self.unavoidable, level):
                yield node
                cut += node.cut
                if self.best == self.unavoidable:
                    return
            if not cut:
                return

    def _visit(
        self,
        level: int,
        placed: Items,
        front: Items,
        rest: Items,
        back: Items,
        committed: int,
        budget: int,
    ) -> Iterator[Node]:
        if self.last_three and len(front) >= 3 and self._improvable(front[-3:]):
            yield Node(level, placed, front + rest + back, committed, "LAST_THREE", 0)
            return
        if self.stripping:
            sources, rest = self._peel(rest, self.above)
            sinks, rest = self._peel(rest[::-1], self.below)
            front, rest, back = front + sources, rest[::-1], sinks[::-1] + back
        order = front + rest + back
        if not rest:
            ending = "NEW_BEST" if committed < self.best else "LEAF"
            self.best = min(self.best, committed)
            yield Node(level, placed, order, committed, ending, 0)
        elif self.dominance and self._dominated(placed, rest, committed, level - budget):
            yield Node(level, placed, order, committed, "DOMINATED", 0)
        else:
            yield Node(level, placed, order, committed, "OPEN", max(0, len(rest) - budget - 1))
            for rank, item in enumerate(rest[: budget + 1]):
                others, lost = rest[:rank] + rest[rank + 1 :], self.lost[item]
                cost = committed + sum(lost[other] for other in others)
                yield from self._visit(
                    level, (*placed, item), (*front, item), others, back, cost, budget - rank
                )

    def _upsets(self, order: Items) -> int:
        return sum(self.lost[u][v] for at, u in enumerate(order) for v in order[at + 1 :])

    def _improvable(self, three: Items) -> bool:
        lost = self.lost
        costs = [lost[a][b] + lost[a][c] + lost[b][c] for a, b, c in permutations(three)]
        return min(costs) < costs[0]

    @staticmethod
    def _peel(rest: Items, neighbours: list[set[int]]) -> tuple[Items, Items]:
        """Take away items with no neighbour left, in sweeps. Give those taken and those left."""
        left, taken, before = set(rest), [], -1
        while len(taken) != before:
            before = len(taken)
            for item in rest:
                if item in left and left.isdisjoint(neighbours[item]):
                    left.remove(item)
                    taken.append(item)
        return tuple(taken), tuple(item for item in rest if item in left) if taken else rest

    def _dominated(self, placed: Items, rest: Items, committed: int, discrepancy: int) -> bool:
        rivals = self.table.setdefault(frozenset(rest), [])
        for cost, spent, prefix in rivals:
            if cost <= committed and spent <= discrepancy and prefix != placed:
                return True
        if (committed, discrepancy, placed) not in rivals:
            rivals.append((committed, discrepancy, placed))
        return False
