"""The state that the Ranking page's views share."""

from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QObject, Signal

from lopviz.analysis.places import insertion_deltas
from lopviz.analysis.terms import terms_of
from lopviz.problems.arcs import Arcs
from lopviz.problems.arrays import Floats, Ints, moved, positions_of
from lopviz.problems.comparisons import Weights
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.lds.tree import PartialOrder
from lopviz.solvers.ordering.optima.optima import Optima
from lopviz.ui.page.marks import Marks
from lopviz.ui.page.view_model import DraggableViewModel
from lopviz.ui.ranking.model.rules import allowed_positions
from lopviz.words import number, ordinal

Focus = tuple[int, ...]
"""Nothing, one item, or the winner and the loser of an arc."""

_TOOLTIP_GAMES = 8


@dataclass(frozen=True, eq=False)
class Drag:
    """A drag in progress, of the item at position `source` to `target`."""

    order: Ints
    """The order before the drag."""
    cost: float
    source: int
    target: int
    deltas: Floats


@dataclass(frozen=True, eq=False)
class OtherPlaces:
    """What moving one item alone would change."""

    item: int
    source: int
    deltas: Floats
    allowed: range
    """The positions that the rules leave it."""
    target: int
    """The cheapest of those other than its own, if there is another. Among equals, the nearest."""

    @property
    def improves(self) -> bool:
        """Whether that move lowers the cost."""
        return bool(self.deltas[self.target] < 0)

    @property
    def free(self) -> range:
        """The unbroken run of allowed positions, round its own, at which the cost is the same."""
        changing = np.flatnonzero(self.deltas)
        first = changing[changing < self.source].max(initial=self.allowed.start - 1) + 1
        return range(first, changing[changing > self.source].min(initial=self.allowed.stop))


class RankingViewModel(DraggableViewModel[Focus, Drag]):
    """The order on show, the selection and the drag in progress.

    Views read it, redraw on its signals, and tell it what the user does.
    """

    problem_changed = Signal()
    part_changed = Signal()
    """Other results of the same items are on show, such as those up to another week."""
    order_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.set_problem(RankingProblem.of(Weights((), Arcs.summed(0, [], [], []))))

    def set_problem(self, problem: RankingProblem) -> None:
        """Begin on new data."""
        self.page_problem = problem
        """The problem of all the results, which is the one that is edited and solved."""
        self.problem = problem
        """The problem on show."""
        self.records = problem.comparisons.records()
        self.order: Ints = np.arange(problem.size)
        self.positions: Ints = self.order
        self.earlier_positions: Ints | None = None
        """The positions in the period before, while a timeline is on show."""
        self.is_random = False
        """Whether the order on show is the random one that a search starts from."""
        self.active: tuple[int, ...] = ()
        """The items that the solver looked at in this step."""
        self.cost: float = 0
        self.hurried = False
        self.optima: Optima | None = None
        """The ranges, while the order on show is one of those that they are about."""
        self.cycle: tuple[int, ...] = ()
        """A cycle that the selected upset closes."""
        self.marks = Marks()
        self.node: PartialOrder | None = None
        """The node of a search tree that the order stands for."""
        self.selection.reset()
        self.set_drag(None)
        self.problem_changed.emit()

    def show_part(self, part: RankingProblem) -> None:
        """Show some of the results, or with `page_problem` all of them. The selection stays."""
        if part is not self.problem:
            self.problem, self.records = part, part.comparisons.records()
            self.part_changed.emit()

    def show_order(
        self,
        order: Ints,
        cost: float,
        active: tuple[int, ...] = (),
        hurried: bool = False,
        node: PartialOrder | None = None,
    ) -> None:
        """Put an order on show."""
        self.order, self.positions, self.cost = order, positions_of(order), cost
        self.active, self.hurried, self.node = active, hurried, node
        self.order_changed.emit()

    @property
    def focus(self) -> Focus:
        """What the views mark."""
        return self.selection.focus or ()

    @property
    def selected(self) -> Focus:
        """What is selected."""
        return self.selection.selected or ()

    @property
    def undecided(self) -> range:
        """The positions of the items that a node has yet to place."""
        node = self.node
        return (
            range(0) if node is None else range(len(node.prefix), len(self.order) - len(node.sinks))
        )

    def badge(self, item: int) -> str:
        """Give the sign that marks an item as placed or stripped at a node."""
        node, position = self.node, self.positions[item]
        if node is None or position in self.undecided:
            return ""
        return "✓ " if item in node.placed else "» "

    def select(self, focus: Focus) -> None:
        """Keep something marked, or with no items nothing."""
        self.selection.select(focus or None)

    def show_cycle(self, cycle: tuple[int, ...]) -> None:
        """Mark a cycle along with the selection."""
        if cycle != self.cycle:
            self.cycle = cycle
            self.selection.changed.emit()

    def show_marks(self, marks: Marks) -> None:
        """Point at some items and results, and dim all others."""
        if marks != self.marks:
            self.marks = marks
            self.selection.changed.emit()

    def begin_drag(self, item: int) -> None:
        """Start dragging an item, unless only a part of the results is on show."""
        if self.problem is not self.page_problem:
            return
        source = int(self.positions[item])
        self.selection.hovered = None
        deltas = insertion_deltas(self.problem, self.order, source)
        self.set_drag(Drag(self.order, self.cost, source, source, deltas))
        self.select((item,))
        self.dragged.emit(self.drag)

    def drag_to(self, target: int) -> None:
        """Show the order with the dragged item at another position."""
        drag, target = self.drag, min(max(target, 0), self.problem.size - 1)
        if drag is not None and target != drag.target:
            self.set_drag(replace(drag, target=target))
            self.optima, self.is_random, delta = None, False, float(drag.deltas[target])
            self.show_order(moved(drag.order, drag.source, target), drag.cost + delta)
            self.dragged.emit(self.drag)

    def cancel_drag(self) -> None:
        """End any drag as if it had not begun."""
        if self.drag is not None:
            self.drag_to(self.drag.source)
            self.end_drag()

    def move(self, item: int, target: int) -> None:
        """Move an item to a position, as a whole drag would."""
        if self.drag is None:
            self.begin_drag(item)
            self.drag_to(target)
            self.end_drag()

    def nudge(self, shift: int) -> None:
        """Move the selected item by some places."""
        if len(self.selected) == 1:
            self.move(self.selected[0], int(self.positions[self.selected[0]]) + shift)

    def other_places(self, item: int) -> OtherPlaces:
        """Work out what an item would cost at every position."""
        source = int(self.positions[item])
        deltas = insertion_deltas(self.problem, self.order, source)
        allowed = allowed_positions(self.problem, self.order, item)
        others = deltas[allowed.start : allowed.stop].copy()
        others[source - allowed.start] = np.inf
        cheapest = allowed.start + np.flatnonzero(others == others.min())
        target = int(cheapest[np.abs(cheapest - source).argmin()])
        return OtherPlaces(item, source, deltas, allowed, target)

    def range_text(self, item: int) -> list[str]:
        """Tell an item's range of places, as far as it is known."""
        optima = self.optima
        if optima is None:
            return []

        def span(best: Ints, worst: Ints) -> str:
            return " to ".join(dict.fromkeys(ordinal(end[item] + 1) for end in (best, worst)))

        seen, limits = span(optima.best, optima.worst), span(optima.best_limit, optima.worst_limit)
        anywhere = "anywhere from " * bool(optima.best[item] != optima.worst[item])
        if not optima.optimal:
            return [f"In equally good orders it was seen {anywhere}{seen}."]
        if seen != limits:
            return [
                f"In the best orders it was seen {anywhere}{seen}. None has it outside {limits}."
            ]
        return [
            f"When others move too, it can be {anywhere}{seen} at no cost."
            if anywhere
            else f"It is {seen} in every best order."
        ]

    def describe(self, focus: Focus) -> list[str]:
        """Tell of an item's record, or of the games behind a pair, in lines of plain text."""
        names = self.problem.names
        placed = [f"{names[item]} ({ordinal(self.positions[item] + 1)})" for item in focus]
        if len(focus) == 1:
            tallies = zip(terms_of(self.problem).tallies, self.records, strict=True)
            record = ", ".join(
                f"{word.lower()} {number(column[focus[0]])}"
                for word, column in tallies
                if column is not self.records.drawn or column[focus[0]]
            )
            return [placed[0], record, *self.range_text(focus[0])]
        winner, loser = focus
        games = self.problem.comparisons.between(winner, loser, _TOOLTIP_GAMES)
        lines = [" and ".join(placed), *(games or ["No result between them."])]
        upper, lower = sorted(focus, key=lambda item: self.positions[item])
        if weight := self.problem.arcs.weight(lower, upper):
            lines.append(f"With {names[upper]} above: {self.problem.cost_text(weight)}")
        return lines
