"""The `state` that a user's search is given. Its public names are a promise: add none."""

import operator
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.problems.units import Units
from lopviz.solvers.ordering.own.costing import CostedOrder
from lopviz.words import listed

_NAMES = ("size", "order", "cost", "best_cost", "delta", "move", "swap_delta", "swap")
_MAX_REMEMBERED = 1 << 20

Move = tuple[int, int, bool]
"""Two positions, and whether their items are swapped."""


class MisuseError(Exception):
    """A wrong use of `state`. Its message holds the cure."""


class _PositionError(MisuseError, IndexError):
    """A position outside the order."""


class _NoPositionError(MisuseError, TypeError):
    """Something other than a whole number in the place of a position."""


class _NameError(MisuseError, AttributeError):
    """A name that `state` lacks, or that cannot be set."""


class Ledger:
    """The books behind a `State`: the order, its costs in units, and the evaluations."""

    def __init__(
        self,
        costed: CostedOrder,
        cost: int,
        allowance: int,
        on_move: Callable[[Move, int, bool], None],
        on_spent: Callable[[], NoReturn],
    ) -> None:
        """`on_move` hears of a move, its change in cost, and whether it gave a new best.

        `on_spent` is called in place of the first evaluation beyond `allowance`.
        """
        self._costed, self._allowance = costed, allowance
        self._on_move, self._on_spent = on_move, on_spent
        self.size = len(costed.order)
        self.cost = self.best_cost = cost
        self.evaluations = 0
        self.last_weighed: tuple[Move, int] | None = None
        self._known: dict[Move, int] = {}
        """The moves that were evaluated since the order last changed."""
        self._copy: Ints | None = None

    @property
    def order(self) -> Ints:
        """A copy of the order. As it lies in `bytes`, no flag can make it writable."""
        if self._copy is None:
            self._copy = np.frombuffer(self._costed.order.tobytes(), np.int64)
        return self._copy.view()

    def weigh(self, move: Move) -> int:
        """Evaluate a move."""
        if self.evaluations >= self._allowance:
            self._on_spent()
        if len(self._known) >= _MAX_REMEMBERED:
            self._known.clear()
        self.evaluations += 1
        self._known[move] = delta = self._costed.delta(*move)
        self.last_weighed = move, delta
        return delta

    def make(self, move: Move) -> None:
        """Make a move. Its new cost is an evaluation, unless the search has paid for that."""
        source, target, swap = move
        if source == target:
            return
        delta = self._known.get(move)
        if delta is None and swap:
            delta = self._known.get((target, source, swap))
        if delta is None:
            delta = self.weigh(move)
        self._costed.change(*move)
        self._known.clear()
        self._copy = None
        self.cost += delta
        is_best = self.cost < self.best_cost
        if is_best:
            self.best_cost = self.cost
        self._on_move(move, delta, is_best)


class State:
    """The order that a search works on. Positions count from 0, which is the top."""

    __slots__ = ("_ledger", "_units")
    _ledger: Ledger
    _units: Units

    def __init__(self, ledger: Ledger, units: Units) -> None:
        object.__setattr__(self, "_ledger", ledger)
        object.__setattr__(self, "_units", units)

    @property
    def size(self) -> int:
        """The number of items."""
        return self._ledger.size

    @property
    def order(self) -> Ints:
        """The number of the item at each position, as a read-only copy."""
        return self._ledger.order

    @property
    def cost(self) -> float:
        """The cost of the order."""
        return self._units.decode(self._ledger.cost)

    @property
    def best_cost(self) -> float:
        """The least cost so far."""
        return self._units.decode(self._ledger.best_cost)

    def delta(self, i: int, j: int) -> float:
        """Give the change in cost if the item at position i moved to position j."""
        return self._units.decode(self._ledger.weigh(self._checked("delta", i, j, False)))

    def move(self, i: int, j: int) -> None:
        """Move the item at position i to position j. Those between close up."""
        self._ledger.make(self._checked("move", i, j, False))

    def swap_delta(self, i: int, j: int) -> float:
        """Give the change in cost if the items at positions i and j changed places."""
        return self._units.decode(self._ledger.weigh(self._checked("swap_delta", i, j, True)))

    def swap(self, i: int, j: int) -> None:
        """Let the items at positions i and j change places."""
        self._ledger.make(self._checked("swap", i, j, True))

    def __repr__(self) -> str:
        return f"<state: size {self.size}, cost {self.cost}, best_cost {self.best_cost}>"

    def __getattr__(self, name: str) -> NoReturn:
        raise _NameError(f"state has no {name!r}: use {listed(_NAMES)}")

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise _NameError(
            f"state.{name} cannot be set: change the order with state.move or state.swap, "
            "and keep what is your own in variables"
        )

    def __reduce__(self) -> NoReturn:
        raise MisuseError("state cannot be copied: keep state.order, which is a copy")

    def _checked(self, method: str, i: Any, j: Any, swap: bool) -> Move:
        return self._position(method, i), self._position(method, j), swap

    def _position(self, method: str, given: Any) -> int:
        try:
            position = operator.index(given)
        except TypeError:
            raise _NoPositionError(
                f"state.{method} was given {_shown(given)}, which is no position: "
                "give a whole number, such as // or int() makes"
            ) from None
        if not 0 <= position < self._ledger.size:
            raise _PositionError(
                f"state.{method} was given the position {position}: "
                f"give one from 0 to {self.size - 1}, which is state.size - 1"
            )
        return position


def _shown(value: object) -> str:
    text = repr(value.item() if isinstance(value, np.generic) else value)
    return text if len(text) <= 40 else f"{text[:40]}…"
