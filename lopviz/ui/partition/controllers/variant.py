"""Changing what is asked: the number of blocks, the objective and the pins."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QInputDialog, QMenu

from lopviz.errors import LopvizError
from lopviz.problems.arrays import Ints
from lopviz.problems.partition import Objective, PartitionProblem
from lopviz.ui.page.protocols import EditTarget
from lopviz.ui.partition.model.orders import LazyPartition
from lopviz.ui.partition.model.view_model import PartitionViewModel
from lopviz.ui.partition.narration import AIMS
from lopviz.ui.partition.views.data_panel import DataPanel
from lopviz.ui.partition.views.prompts import offer_choices
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.text import menu_text, show_error
from lopviz.words import counted, sentence

_BLOCKS_LISTED = 16
_AIM_TIPS = {
    Objective.CUT: "Make the edges between blocks cost the least",
    Objective.LOAD: "Make the heaviest of a given number of blocks as light as possible",
    Objective.BLOCKS: "Make the fewest blocks that fit the block size",
}


class VariantController(QObject):
    """The controller that makes each change of the problem an edit.

    The order on show is kept as far as the pins allow, and gets its best break points.
    """

    committed = Signal()
    side_effect = Signal(object, str)
    """The problem that is about to be set, and what it changes beyond what was asked, in words."""

    def __init__(
        self,
        page: EditTarget,
        model: PartitionViewModel,
        panel: DataPanel,
        order_on_show: Callable[[], Callable[[], Ints]],
    ) -> None:
        super().__init__(panel)
        self._page, self._model, self._panel = page, model, panel
        self._order_on_show = order_on_show
        panel.shape.currentIndexChanged.connect(lambda index: self._fix_parts(bool(index)))
        panel.aim.currentIndexChanged.connect(lambda index: self._minimise([*Objective][index]))
        panel.parts.valueChanged.connect(self._set_parts)
        panel.imbalance.valueChanged.connect(
            lambda percent: self._change("another imbalance", imbalance=round(percent / 100, 9))
        )
        free, fixed = (partial(self._fix_parts, wanted) for wanted in (False, True))
        fewer, more = (partial(self._step_parts, way) for way in (-1, 1))
        self.actions = [
            action(
                self, "Any number of blocks", "Give the blocks' size, not their number", "", free
            ),
            action(self, "A fixed number of blocks", "Give the number of blocks", "", fixed),
            action(self, "Fewer blocks", "Ask for exactly one block fewer", "", fewer),
            action(self, "More blocks", "Ask for exactly one block more", "", more),
            *(
                action(self, f"Minimise {AIMS[one]}", tip, "", partial(self._minimise, one))
                for one, tip in _AIM_TIPS.items()
            ),
        ]
        tip = "Keep the selected task in its block, or let it go"
        self._toggle = action(self, "Pin or unpin", tip, "P", self._toggle_pin)
        tip = "Keep the selected task in a block of your choice"
        self._choose = action(self, "Pin to a block…", tip, "Shift+P", self._ask_for_block)
        tip = "Let every task go to any block"
        self._unpin_all = action(self, "Remove all pins", tip, "", self._remove_pins)
        self.pin_actions: list[QAction] = [self._toggle, self._choose, self._unpin_all]
        model.changed.connect(lambda: self._unpin_all.setEnabled(bool(model.problem.pins)))

    def offer_pins(self, menu: QMenu, vertex: int) -> None:
        """Add the entries that pin a vertex or let it go."""
        here, pinned = int(self._model.solution.block_of[vertex]), self._model.pin_of(vertex)
        if pinned is not None:
            text, free = f"Unpin from block {pinned + 1:,}", partial(self._pin, vertex, None)
            menu.addAction(action(menu, text, "Let this task go to any block", "", free))
        blocks = QMenu("Pin to", menu, toolTipsVisible=True)
        tip = "Keep this task in that block. This fixes the number of blocks."
        first = max(0, min(here - _BLOCKS_LISTED // 2, self._count - _BLOCKS_LISTED))
        for block in range(first, min(self._count, first + _BLOCKS_LISTED)):
            text = f"Block {block + 1:,}" + ", where it is" * (block == here)
            blocks.addAction(action(menu, text, tip, "", partial(self._pin, vertex, block)))
        if self._count > _BLOCKS_LISTED:
            blocks.addAction(self._choose)
        menu.addMenu(blocks)
        if self._model.problem.pins:
            menu.addAction(self._unpin_all)

    @property
    def _count(self) -> int:
        return self._model.problem.parts or max(len(self._model.solution.bounds) - 1, 1)

    def _fix_parts(self, wanted: bool) -> None:
        problem = self._model.problem
        if wanted and not problem.parts:
            self._set_parts(self._count)
        elif problem.parts and not wanted:
            self._change("a free number of blocks", parts=None, block_size=self._working_size())

    def _working_size(self) -> float:
        """Give the limit on show, or the least that lets every vertex fit."""
        problem = self._model.problem
        size = min(problem.block_size_of(self._model.solution), problem.plain_size)
        return max(size, float(problem.dag.weights.max(initial=0))) or 1

    def _step_parts(self, way: int) -> None:
        self._set_parts(self._count + way)

    def _set_parts(self, parts: int) -> None:
        self._change(f"exactly {counted(parts, 'block')}", parts=parts, block_size=None)

    def _minimise(self, objective: Objective) -> None:
        problem, text = self._model.problem, f"minimising {AIMS[objective]}"
        if objective is problem.objective:
            return
        options: dict[str, Any] = {}
        if objective is Objective.LOAD:
            options = {"parts": self._count, "block_size": None, "imbalance": None}
        elif objective is Objective.BLOCKS:
            options = {"block_size": self._working_size()}
        self._change(text, objective=objective, **options)

    def _selected(self) -> int | None:
        if (vertex := self._model.selected_vertex) is None:
            self._page.narrate("Select a task first: click it, or press Ctrl+→.")
        return vertex

    def _toggle_pin(self) -> None:
        if (vertex := self._selected()) is not None:
            free = self._model.pin_of(vertex) is None
            self._pin(vertex, int(self._model.solution.block_of[vertex]) if free else None)

    def _ask_for_block(self) -> None:
        if (vertex := self._selected()) is None:
            return
        dialog, dag = QInputDialog(self._panel), self._model.problem.dag
        dialog.setWindowTitle("Pin to a block")
        dialog.setLabelText(f"Keep the selected task in block (1 to {self._count:,}):")
        dialog.setIntRange(1, self._count)
        dialog.setIntValue(int(self._model.solution.block_of[vertex]) + 1)
        dialog.intValueSelected.connect(
            lambda block: self._pin(vertex, block - 1) if self._model.problem.dag is dag else None
        )
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _pin(self, vertex: int, block: int | None) -> None:
        problem = self._model.problem
        key, name = problem.dag.ids[vertex], menu_text(problem.dag.names[vertex][:40])
        pins = {one: there for one, there in problem.pins.items() if one != key}
        if block is None:
            self._change(f"unpinning {name}", keep=True, pins=pins)
            return
        fixed = {} if problem.parts else {"parts": self._count, "block_size": problem.block_size}
        self._change(f"pinning {name}", keep=True, pins=pins | {key: block + 1}, **fixed)

    def _remove_pins(self) -> None:
        self._change("removing the pins", keep=True, pins=None)

    def _change(self, text: str, *, keep: bool = False, **options: Any) -> None:
        """Edit the options. With `keep`, a partition that suits them stays as it is."""
        before, solution = self._model.problem, self._model.solution
        try:
            problem = before.with_options(**options)
        except LopvizError as error:
            self._panel.show_problem(before)
            self._refuse(error, before, text, options)
            return
        stays = keep and problem.has_shape(solution)
        start = solution if stays else LazyPartition(problem, "", self._order_on_show())
        self.side_effect.emit(problem, _side_effect(before, problem, options))
        self._page.edit(text, start, problem)
        self.committed.emit()

    def _refuse(
        self, error: LopvizError, before: PartitionProblem, text: str, options: dict[str, Any]
    ) -> None:
        if "pins" in options:
            show_error(self._panel, "That pin cannot be kept.", sentence(error.message))
        elif before.pins and 0 < options.get("parts", 0) <= before.dag.size:
            ways = {"Remove the pins": partial(self._change, text, pins=None, **options)}
            offer_choices(self._panel, "The pins are in the way.", sentence(error.message), ways)
        else:
            show_error(self._panel, "Those blocks cannot be made.", sentence(error.message))


def _side_effect(before: PartitionProblem, after: PartitionProblem, asked: dict[str, Any]) -> str:
    """Tell what a change of the problem took with it, if anything."""
    changes = []
    if after.pins and not before.parts:
        changes.append(f"A pin needs a fixed number of blocks, so there are now {after.parts:,}.")
    if before.pins and not after.pins and "pins" not in asked:
        changes.append("The pins are gone, as they need a fixed number of blocks.")
    if after.objective is not before.objective and "objective" not in asked:
        old, new = AIMS[before.objective], AIMS[after.objective]
        changes.append(f"The search now minimises {new} instead of {old}.")
    return " ".join([*changes, "Undo takes this back."]) if changes else ""
