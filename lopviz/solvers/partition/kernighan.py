"""Kernighan's method, an entry of the table at a time.

Kernighan, "Optimal sequential partitions of graphs", Journal of the ACM 18(1), 34–40, 1971.
"""

from dataclasses import dataclass

import numpy as np

from lopviz.errors import LimitError
from lopviz.problems.arrays import Floats, Ints, frozen
from lopviz.problems.partition import Objective, Partition, PartitionProblem
from lopviz.settings import Settings, setting
from lopviz.solvers.contract import State
from lopviz.solvers.partition.base import PartitionSolver
from lopviz.solvers.partition.break_points import (
    FIRST,
    Rows,
    Table,
    chain_for,
    fill,
    fill_row,
    new_rows,
    new_table,
    trace_rows,
)
from lopviz.solvers.partition.graph import Graph
from lopviz.solvers.partition.steps import (
    CountedTable,
    CountedTableStep,
    CountedTraceBackStep,
    TableStep,
    TraceBackStep,
)
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.snapshot import Outcome, Step
from lopviz.solvers.tally import Log, Tally, end_stage, end_step, integers, note_best
from lopviz.words import number

_NEW_BEST = int(Outcome.NEW_BEST)

_SHOWN_ENTRIES = 10_000
"""A table up to this size also has the entries from which the other blocks cannot reach the end."""

_MAX_ENTRIES = 5_000_000
_BY_CUT = -1


@dataclass(frozen=True)
class KernighanParameters(Settings):
    order: str = setting(
        "depth-first",
        "Order",
        "The order in which the tasks are lined up, unless a start is given. "
        "That of the file is kept as far as the edges allow.",
        choices=("depth-first", "file", "random"),
        titles={"depth-first": "chain by chain", "file": "as in the file", "random": "at random"},
    )


@kernel
def _advance(
    graph: Graph, capacity: int, order: Ints, table: Table, log: Log, steps: int, until: int
) -> None:
    tally: Tally = log.tally[0]
    size = len(order)
    for _ in range(steps):
        if tally.step < size:
            fill(graph, capacity, order, table, table.best, tally.step, tally.step + 1)
            tally.evaluations += tally.step + 1 - table.window[FIRST]
            tally.line, tally.traced = 3, size
            if tally.step + 1 == size:
                end_stage(tally)
        else:
            tally.line, tally.traced = 4, table.choices[tally.traced]
        if tally.traced == 0:
            tally.delta, tally.cost = table.best[size] - tally.cost, table.best[size]
            if tally.delta < 0:
                tally.outcome = _NEW_BEST
                note_best(tally, tally.cost)
            tally.finished = 1
            end_stage(tally)
        if end_step(log, until):
            break


@kernel
def _advance_rows(
    graph: Graph,
    goal: tuple[int, int, bool],
    order: Ints,
    tables: tuple[Table, Rows],
    log: Log,
    steps: int,
    until: int,
) -> None:
    """`goal` has the capacity, the objective's value at it or `_BY_CUT`, and whether that fits."""
    tally: Tally = log.tally[0]
    (capacity, value, fits), (table, rows) = goal, tables
    for _ in range(steps):
        entry = tally.step + 1
        if entry < len(rows.best):
            tally.row += entry == rows.offsets[tally.row + 1]
            fill_row(graph, capacity, order, table, rows, tally.row, range(entry, entry + 1))
            end = rows.lows[tally.row] + entry - rows.offsets[tally.row]
            tally.evaluations += end - table.window[FIRST]
            tally.line = 3
            if entry + 1 == rows.offsets[tally.row + 1]:
                end_stage(tally)
        else:
            tally.line, tally.traced = 4, tally.traced + 1
        if tally.traced == len(rows.lows) - 1:
            cost = rows.best[-1] if value == _BY_CUT else value
            tally.delta, tally.cost = cost - tally.cost, cost
            if fits and cost < tally.best:
                tally.outcome = _NEW_BEST
                note_best(tally, cost)
            tally.finished = 1
            end_stage(tally)
        if end_step(log, until):
            break


class Kernighan(PartitionSolver):
    """Kernighan's dynamic program, one entry of its table a step."""

    name = "kernighan"
    summary = "Keeps the tasks in one order, and finds the best places to cut it into blocks."
    Parameters = KernighanParameters
    pseudocode = (
        "for each task, from left to right:",
        "  try each block that ends with it and fits",
        "  add the edges into it to the least cut before it",
        "  keep the smallest sum, and note that block",
        "follow the noted blocks back from the last task",
    )
    stage_name = "pass"
    own_fields = integers("traced", "row")

    @classmethod
    def pseudocode_for(cls, problem: PartitionProblem) -> tuple[str, ...]:
        counted = (
            "for 1 block, then 2, and so on, and for each task:",
            cls.pseudocode[1],
            "  add the edges into it to the least cut one row up",
            *cls.pseudocode[3:],
        )
        return cls.pseudocode if problem.is_sequential else counted

    def _first_order(self) -> Ints:
        dag = self.problem.dag
        if self.parameters.order == "random":
            return self.problem.random_order(self.seed)
        return dag.order_from(range(dag.size)) if self.parameters.order == "file" else dag.order

    def _set_up(self) -> None:
        self.order = np.array(self.start.order, np.int32)
        self.table = new_table(len(self.order))
        self.rows = None if self.problem.is_sequential or self.finished else self._new_rows()

    def _new_rows(self) -> Rows:
        """Under `load` and `blocks`, a greedy pass gives the best value, and the table the cut."""
        problem = self.problem
        chain, capacity = chain_for(problem, self.order)
        ranges = chain.reachable(capacity)
        if ranges is None or sum(ranges.highs) - sum(ranges.lows) > _SHOWN_ENTRIES:
            ranges = chain.viable(capacity)
        if (entries := sum(ranges.highs) - sum(ranges.lows)) > _MAX_ENTRIES:
            raise LimitError(
                f"the table would have {number(entries)} entries, and kernighan keeps at most "
                f"{number(_MAX_ENTRIES)}: use the solver auto"
            )
        values = {Objective.LOAD: capacity, Objective.BLOCKS: len(ranges.lows) - 1}
        self._goal = capacity, values.get(problem.objective, _BY_CUT), capacity <= problem.capacity
        return new_rows(ranges)

    def _advance(self, steps: int, until: int) -> None:
        graph, order, log = self.graph, self.order, self.log
        if self.rows is None:
            _advance(graph, self.problem.capacity, order, self.table, log, steps, until)
        else:
            _advance_rows(graph, self._goal, order, (self.table, self.rows), log, steps, until)

    def _state(self) -> State:
        return *self.table, *(self.rows or ())

    def _solutions(self) -> tuple[Partition, Partition]:
        traced = self.finished and self.steps
        partition = Partition.of(self.order, self._traced_bounds()) if traced else self.start
        return partition, partition

    def _last_step(self) -> Step:
        if self.rows is not None:
            return self._last_counted_step(self.rows)
        end = min(self.steps, len(self.order))
        best = self.table.best / self.problem.dag.cost_units.scale
        best[end + 1 :] = np.nan
        table = frozen(best), frozen(self.table.choices.copy())
        if self.steps > end:
            return TraceBackStep(*self._verdict(), *table, self._traced_bounds())
        first = int(self.table.window[FIRST])
        offers = self._offers(self.table.best, first, end)
        return TableStep(*self._verdict(), *table, end, first, offers)

    def _last_counted_step(self, rows: Rows) -> Step:
        problem, row, capacity = self.problem, int(self.tally["row"]), self._goal[0]
        best = rows.best / problem.dag.cost_units.scale
        best[self.steps + 1 :] = np.nan
        lows, offsets, choices = (frozen(one.copy()) for one in (*rows[:2], rows.choices))
        table = CountedTable(problem.size_of(capacity), lows, offsets, frozen(best), choices)
        if traced := int(self.tally["traced"]):
            bounds = self._traced_bounds()
            return CountedTraceBackStep(*self._verdict(), table, row + 1 - traced, bounds)
        end, first = int(rows.lows[row] + self.steps - rows.offsets[row]), self.table.window[FIRST]
        offers = self._offers(rows.above, first, end)[: table.ends(row - 1).stop - first]
        return CountedTableStep(*self._verdict(), table, row, end, int(first), offers)

    def _traced_bounds(self) -> tuple[int, ...]:
        if self.rows is not None:
            return tuple(trace_rows(self.rows, int(self.tally["traced"])))
        bounds = [len(self.order)]
        while bounds[-1] > self.tally["traced"]:
            bounds.append(int(self.table.choices[bounds[-1]]))
        return tuple(reversed(bounds))

    def _offers(self, above: Ints, first: int, end: int) -> Floats:
        dag, positions = self.problem.dag, self.start.positions
        seen = positions[dag.heads] < end
        changes = np.zeros(end + 1, np.int64)
        np.add.at(changes, positions[dag.tails[seen]] + 1, dag.whole_costs[seen])
        np.subtract.at(changes, positions[dag.heads[seen]] + 1, dag.whole_costs[seen])
        offers = above[first:end] + np.cumsum(changes)[first:end]
        return frozen(offers / dag.cost_units.scale)
