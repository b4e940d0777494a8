"""The state that the Partition page's views share."""

import math
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from lopviz.problems.arrays import Bools
from lopviz.problems.chain import FREE
from lopviz.problems.dag import Dag
from lopviz.problems.partition import Objective, Partition
from lopviz.solvers.partition.steps import (
    CountedTableStep,
    CountedTraceBackStep,
    ShiftStep,
    TableStep,
    TraceBackStep,
)
from lopviz.solvers.snapshot import Step
from lopviz.ui.page.marks import Marks
from lopviz.ui.page.view_model import DraggableViewModel
from lopviz.ui.partition.model import moves
from lopviz.ui.partition.model.colouring import colour_blocks
from lopviz.ui.partition.model.interior import Interior, Opened, interior_of
from lopviz.ui.partition.model.problem import LaidOutProblem
from lopviz.words import counted, number, ordinal


class FocusKind(Enum):
    """The kinds of thing that can be hovered or selected."""

    VERTEX = auto()
    EDGE = auto()
    BLOCKS = auto()
    BREAK = auto()


class Focus(NamedTuple):
    """A vertex, an edge, the blocks from `which` to `last`, or a break point by its position."""

    kind: FocusKind
    which: int
    last: int = 0


@dataclass(frozen=True, eq=False)
class Drag:
    """A drag in progress, of a vertex or a break point."""

    held: Focus
    before: Partition
    first: int
    last: int
    """With `first`, the positions that it may take."""
    blocks: range
    """The blocks that a vertex may go to."""


class PartitionViewModel(DraggableViewModel[Focus, Drag]):
    """The partition on show, the selection and the drag in progress.

    Views read it, redraw on its signals, and tell it what the user does.
    """

    graph_changed = Signal()
    changed = Signal()
    drag_begun = Signal()
    opened_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        nothing = np.zeros(0, np.int32)
        self.opened: Opened | None = None
        self._interior: Interior | None = None
        self.still = False
        """Whether the views are pictures, whose legends should not tell what to click."""
        self.marks = Marks()
        """The tasks and edges that a lesson points at."""
        self._marked_edges: Bools | None = None
        self.with_table = False
        """Whether room is kept for Kernighan's table."""
        self.problem = LaidOutProblem(Dag((), np.zeros(0), nothing, nothing, np.zeros(0)), 1)
        self.show(Partition.of([], []))

    def set_problem(self, problem: LaidOutProblem) -> None:
        """Take another graph, or another block size."""
        other_graph, self.problem = problem.dag is not self.problem.dag, problem
        self.set_drag(None)
        if other_graph:
            self.selection.reset()
            self.marks, self._marked_edges = Marks(), None
            self._open(None)
            self._update(problem.filled(problem.dag.order), None, False)
            self.graph_changed.emit()
        self.show(self.solution)

    def show(self, partition: Partition, step: Step | None = None, hurried: bool = False) -> None:
        """Put a partition on show, and the step that led to it."""
        self._update(partition, step, hurried)
        self.selection.retain(self._exists)
        if self.opened and self.opened.last >= len(partition.bounds) - 1:
            self._open(None)
        self.changed.emit()

    def show_marks(self, marks: Marks) -> None:
        """Mark lone tasks with all their edges, and the edges along paths."""
        dag, size = self.problem.dag, self.problem.dag.size
        pairs = [tail * size + head for tail, head in marks.arcs]
        edges = np.isin(dag.tails.astype(np.int64) * size + dag.heads, pairs)
        edges |= np.isin(dag.tails, marks.lone) | np.isin(dag.heads, marks.lone)
        self.marks, self._marked_edges = marks, edges if marks else None
        self.selection.changed.emit()

    def _update(self, partition: Partition, step: Step | None, hurried: bool) -> None:
        problem, dag = self.problem, self.problem.dag
        self.step, self.hurried = step, hurried
        self.solution = partition
        """The whole partition. `partition` is what is drawn of it, which may be incomplete."""
        self.partition, self.decided = _partial_partition(partition, step)
        """While Kernighan's method runs, only the positions in `decided` have a block."""
        reached = self.partition.positions[dag.heads]
        self.settled: Bools = (reached >= self.decided.start) & (reached < self.decided.stop)
        self.is_cut = problem.cut_edges(self.partition) & self.settled
        self.cut = dag.cost_of(self.is_cut)
        self.loads = problem.loads(self.partition)
        starts = self.partition.bounds[:-1]
        self.known: Bools = (starts >= self.decided.start) & (starts < self.decided.stop)
        self.overfull = problem.overfull(self.partition) & self.known
        by_load = problem.objective is Objective.LOAD
        self.limit = problem.block_size_of(partition) if by_load else problem.plain_size
        """What the loads are shown against: the block size, or the load that is minimised."""
        if by_load and isinstance(step, CountedTableStep | CountedTraceBackStep):
            self.limit = min(step.table.block_size, problem.block_size)
        ends = (self.partition.block_of[end[self.is_cut]] for end in (dag.tails, dag.heads))
        self.colours = colour_blocks(len(self.loads), *ends)

    def _exists(self, focus: Focus) -> bool:
        if focus.kind is FocusKind.BLOCKS:
            return focus.last < len(self.loads)
        return focus.kind is not FocusKind.BREAK or focus.which in self.partition.breaks

    @property
    def incomplete(self) -> bool:
        """Whether some vertices have no block yet."""
        return len(self.decided) < self.problem.dag.size

    @property
    def focus(self) -> Focus | None:
        """What the views mark."""
        return self.selection.focus

    @property
    def active(self) -> int | None:
        """The vertex that the solver looked at in this step."""
        if isinstance(self.step, TableStep | CountedTableStep):
            return int(self.partition.order[self.step.end - 1])
        return self.step.vertex if isinstance(self.step, ShiftStep) and not self.hurried else None

    @property
    def interior(self) -> Interior | None:
        """The inside of what is open. It is not drawn while the blocks change too fast."""
        if self.opened is None or self.hurried or self.incomplete or self.drag:
            return None
        known, partition = self._interior, self.partition
        if known is None or not moves.same_partition(known.partition, partition):
            self._interior = interior_of(self.problem.dag, partition, self.opened)
        return self._interior

    def open_blocks(self, first: int, last: int) -> None:
        """Show the inside of a block, or of a run of blocks."""
        if last < len(self.solution.bounds) - 1:
            self._open(Opened(first, last))

    def open_section(self, position: int) -> bool:
        """Go into the section that holds a position, and tell whether one does."""
        section = self.interior.section_at(position) if self.interior else None
        if self.opened and section is not None:
            self._open(self.opened.within(section))
        return section is not None

    def open_at(self, vertex: int) -> None:
        """Open a vertex's block, and its sections until the vertex is drawn."""
        position, block = int(self.solution.positions[vertex]), int(self.solution.block_of[vertex])
        if not (self.interior and position in self.interior.span):
            self.open_blocks(block, block)
        while self.open_section(position):
            pass

    def close_one_level(self) -> None:
        """Go back to what the open section is part of, or to the whole graph."""
        self._open(self.opened and self.opened.outer())

    def _open(self, opened: Opened | None) -> None:
        self.opened, self._interior = opened, None
        self.opened_changed.emit()

    def block_of(self, vertex: int) -> int | None:
        """Give a vertex's block, if it has one yet."""
        block = int(self.partition.block_of[vertex])
        return block if self.known[block] else None

    def pin_of(self, vertex: int) -> int | None:
        """Give the block that a vertex is pinned to, if it is."""
        block = int(self.problem.pinned.blocks[vertex]) if self.problem.pins else FREE
        return None if block == FREE else block

    def why_held(self, vertex: int) -> str:
        """Tell why a vertex cannot leave its block by hand, if it cannot."""
        block, bounds = int(self.solution.block_of[vertex]), self.solution.bounds
        if self.pin_of(vertex) is not None:
            return f"it is pinned to block {block + 1:,}"
        alone = self.problem.parts and bounds[block + 1] - bounds[block] == 1
        return "no block may be empty" if alone else ""

    def legal_range(self, vertex: int) -> tuple[int, int]:
        """Give the first and the last position that a vertex's edges and its pin leave it."""
        first, last = self.problem.legal_range(self.solution, vertex)
        if not self.why_held(vertex):
            return first, last
        start, stop = self.solution.bounds[self.solution.block_of[vertex] :][:2].tolist()
        return max(first, start), min(last, stop - 1)

    def _break_range(self, position: int) -> tuple[int, int]:
        """Give where a break point may go. A fixed number of blocks keeps its blocks and pins."""
        bounds = self.solution.bounds
        index = int(np.searchsorted(bounds, position))
        first, last = int(bounds[index - 1]), int(bounds[index + 1])
        if not self.problem.parts:
            return first, last
        pinned = np.flatnonzero(self.problem.pinned.blocks[self.solution.order] != FREE)
        left, right = pinned[pinned < position], pinned[pinned >= position]
        return int(left.max(initial=first)) + 1, int(right.min(initial=last - 1))

    @property
    def table_rows(self) -> int:
        """The rows of Kernighan's table: none, one, or one for each number of blocks."""
        if not self.with_table or self.problem.is_sequential:
            return int(self.with_table)
        if isinstance(self.step, CountedTableStep | CountedTraceBackStep):
            return self.step.table.parts
        return self.problem.parts or max(len(self.solution.bounds) - 1, 1)

    def select(self, focus: Focus | None) -> None:
        """Keep something marked, in place of what is hovered too."""
        self.selection.hovered = None
        self.selection.select(focus if focus is not None and self._exists(focus) else None)

    @property
    def selected_vertex(self) -> int | None:
        """The vertex that is selected, if one is."""
        focus = self.selection.selected
        return focus.which if focus is not None and focus.kind is FocusKind.VERTEX else None

    @property
    def selected_position(self) -> int | None:
        """Where the selected vertex or break point stands."""
        focus = self.selection.selected
        if focus is not None and focus.kind is FocusKind.VERTEX:
            return int(self.solution.positions[focus.which])
        return focus.which if focus is not None and focus.kind is FocusKind.BREAK else None

    def select_next(self, way: int) -> int:
        """Select the vertex or break point to the right (1) or left (−1). Give its position."""
        order, breaks = self.partition.order, () if self.incomplete else self.solution.breaks
        # Even stops are the gaps, and odd ones the vertices.
        stop, selected, position = way, self.selection.selected, self.selected_position
        if selected is not None and position is not None:
            stop += 2 * position + (selected.kind is FocusKind.VERTEX)
        if stop % 2 == 0 and stop // 2 not in breaks:
            stop += way
        position = stop // 2 % len(order)
        vertex = Focus(FocusKind.VERTEX, int(order[position]))
        self.select(vertex if stop % 2 else Focus(FocusKind.BREAK, position))
        return position

    def begin_drag(self, focus: Focus | None) -> Drag | None:
        """Start dragging what is in focus, if that is a vertex or a break point."""
        before = self.solution
        blocks = range(len(before.bounds))
        if focus is not None and focus.kind is FocusKind.VERTEX:
            first, last = self.legal_range(focus.which)
            if self.why_held(focus.which):
                blocks = blocks[before.block_of[focus.which] :][:1]
        elif focus is not None and focus.kind is FocusKind.BREAK and focus.which in before.breaks:
            first, last = self._break_range(focus.which)
        else:
            return None
        self.set_drag(drag := Drag(focus, before, first, last, blocks))
        self.drag_begun.emit()
        self._preview(drag, before, focus)
        return drag

    def drag_to(self, spot: float) -> None:
        """Take what is held to a position, given with its fraction, as far as it may go."""
        if (drag := self.drag) is None:
            return
        if drag.held.kind is FocusKind.BREAK:
            self._preview_break(drag, round(spot))
            return
        source = int(drag.before.positions[drag.held.which])
        target = min(max(math.floor(spot), drag.first), drag.last)
        earliest, latest = moves.blocks_open_at(drag.before, source, target)
        # At a break point, the half of the position that is pointed at decides the block.
        block = earliest if spot - target < 0.5 else latest
        if abs(spot - source - 0.5) < 0.4 or block not in drag.blocks:
            block = int(drag.before.block_of[drag.held.which])
        self._preview(drag, moves.with_vertex_at(drag.before, source, target, block), drag.held)

    def drag_by_one(self, way: int) -> None:
        """Take what is held one place on. A vertex first steps over a break point beside it."""
        if (drag := self.drag) is None:
            return
        before, held = drag.before, drag.held
        if held.kind is FocusKind.BREAK:
            self._preview_break(drag, held.which + way)
            return
        source, block = int(before.positions[held.which]), int(before.block_of[held.which])
        earliest, latest = moves.blocks_open_at(before, source, source)
        if earliest <= block + way <= latest and block + way in drag.blocks:
            self._preview(drag, moves.with_vertex_at(before, source, source, block + way), held)
        elif drag.first <= source + way <= drag.last:
            self._preview(drag, moves.with_vertex_at(before, source, source + way, block), held)

    def _preview_break(self, drag: Drag, target: int) -> None:
        target = min(max(target, drag.first), drag.last)
        after = moves.with_break_at(drag.before, drag.held.which, target)
        self._preview(drag, after, Focus(FocusKind.BREAK, target))

    def _preview(self, drag: Drag, after: Partition, held: Focus) -> None:
        self.show(after)
        self.select(held)
        self.dragged.emit(drag)

    def marked_vertices(self) -> list[int]:
        """List the vertex in focus, or the ends of the edge in focus, or else those marked."""
        focus, dag = self.focus, self.problem.dag
        if focus is None:
            return [*self.marks.items]
        if focus.kind is FocusKind.EDGE:
            return [int(dag.tails[focus.which]), int(dag.heads[focus.which])]
        return [focus.which] if focus.kind is FocusKind.VERTEX else []

    def marked_edges(self) -> Bools | None:
        """Tell which edges stand out: those of what is in focus, or else those marked, if any."""
        return self._marked_edges if self.focus is None else self.edges_of(self.focus)

    def marks_blocks(self, first: int, last: int) -> bool:
        """Tell whether any of these blocks is in focus."""
        focus = self.focus
        if focus is None or focus.kind is not FocusKind.BLOCKS:
            return False
        return focus.which <= last and first <= focus.last

    def edges_of(self, focus: Focus) -> Bools:
        """Tell which edges touch a vertex or some blocks, or cross a break point."""
        dag, partition = self.problem.dag, self.partition
        if focus.kind is FocusKind.EDGE:
            return np.arange(len(dag.tails)) == focus.which
        if focus.kind is FocusKind.VERTEX:
            return (dag.tails == focus.which) | (dag.heads == focus.which)
        if focus.kind is FocusKind.BREAK:
            before = partition.positions < focus.which
            return before[dag.tails] & ~before[dag.heads]
        inside = (partition.block_of >= focus.which) & (partition.block_of <= focus.last)
        return inside[dag.tails] | inside[dag.heads]

    def describe(self, focus: Focus | None) -> list[str]:
        """Tell of something in lines of plain text."""
        if focus is None:
            return []
        dag, which = self.problem.dag, focus.which
        paid = self.edges_of(focus) & self.is_cut
        cost = number(dag.cost_of(paid))
        edges = f"{counted(int(paid.sum()), 'edge')} between blocks, costing {cost}"
        if focus.kind is FocusKind.EDGE:
            ends = f"{dag.names[dag.tails[which]]} → {dag.names[dag.heads[which]]}"
            if paid.any():
                return [ends, f"it runs between blocks, and costs {cost}"]
            return [ends, f"it costs {number(dag.costs[which])} only if it runs between blocks"]
        if focus.kind is FocusKind.VERTEX:
            return [*self._place_of(which), edges]
        if focus.kind is FocusKind.BREAK:
            name = dag.names[self.partition.order[which]]
            return [f"Break point before {name}", f"crossed by {edges}", "Drag it to move it."]
        return [*self._load_of(which, focus.last), edges]

    def _place_of(self, vertex: int) -> list[str]:
        dag, block = self.problem.dag, self.block_of(vertex)
        (first, last), pin = self.legal_range(vertex), self.pin_of(vertex)
        room = f"it may stand {ordinal(first + 1)} to {ordinal(last + 1)}"
        return [
            dag.names[vertex],
            f"weight {number(dag.weights[vertex])}, "
            + ("no block yet" if block is None else f"block {number(block + 1)}")
            + ("" if pin is None else f", pinned to block {number(pin + 1)}"),
            f"{ordinal(self.partition.positions[vertex] + 1)} in the order; "
            + (room if first < last else self.why_held(vertex) or "its edges hold it there"),
        ]

    def _load_of(self, first: int, last: int) -> list[str]:
        bounds = self.partition.bounds
        tasks = counted(int(bounds[last + 1] - bounds[first]), "task")
        load = f"{number(self.loads[first : last + 1].max())} of {number(self.limit)}"
        if first == last:
            return [f"Block {number(first + 1)}", f"{tasks}, weighing {load}"]
        return [
            f"Blocks {number(first + 1)} to {number(last + 1)}",
            f"{tasks}, and loads of up to {load}",
        ]


def _partial_partition(partition: Partition, step: Step | None) -> tuple[Partition, range]:
    """Give the blocks that a step of Kernighan's method stands for, and where they lie."""
    size = len(partition.order)
    if isinstance(step, CountedTableStep | CountedTraceBackStep):
        if isinstance(step, CountedTableStep):
            row, bounds, decided = step.row, [step.end], range(step.end)
        else:
            row, bounds, decided = step.row - 1, [*step.bounds[::-1]], range(step.bounds[0], size)
        for above in range(row, 0, -1):
            bounds.append(step.table.entry(above, bounds[-1])[1])
        return Partition.of(partition.order, bounds), decided
    if not isinstance(step, TableStep | TraceBackStep):
        return partition, range(size)
    decided = range(step.end) if isinstance(step, TableStep) else range(step.bounds[0], size)
    bounds = [decided.stop]
    while bounds[-1]:
        bounds.append(int(step.choices[bounds[-1]]))
    return Partition.of(partition.order, bounds), decided
