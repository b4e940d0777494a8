"""What a right-click offers for the selected task, block or break point."""

from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from lopviz.ui.page.protocols import EditTarget
from lopviz.ui.partition.controllers.drag import DragController
from lopviz.ui.partition.controllers.variant import VariantController
from lopviz.ui.partition.explanation import move_text
from lopviz.ui.partition.model.placement import Placement
from lopviz.ui.partition.model.view_model import FocusKind, PartitionViewModel
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.text import menu_text
from lopviz.words import sentence

_MOVES_LISTED = 6


class ItemMenu:
    """The controller that fills a context menu with what can be done to the selection."""

    def __init__(
        self,
        page: EditTarget,
        model: PartitionViewModel,
        drags: DragController,
        variants: VariantController,
        zoom: QAction,
    ) -> None:
        self._zoom = zoom
        self._page, self._model, self._drags, self._variants = page, model, drags, variants

    def fill(self, menu: QMenu) -> None:
        """Add the entries, and a separator after any."""
        model, selected = self._model, self._model.selection.selected
        if selected is None or model.drag is not None:
            return
        if selected.kind is FocusKind.VERTEX:
            self._offer_moves(menu, selected.which)
            self._variants.offer_pins(menu, selected.which)
            position = int(model.solution.positions[selected.which])
            if position not in model.solution.bounds:
                self._offer_break(menu, "Start a new block here", position)
            menu.addAction(self._zoom)
        elif selected.kind is FocusKind.BLOCKS:
            look = partial(model.open_blocks, selected.which, selected.last)
            tip = "Draw the tasks in here, and their edges to other blocks"
            menu.addAction(action(menu, "Look inside", tip, "", look))
            if not model.incomplete:
                start, stop = model.solution.bounds[[selected.which, selected.last + 1]].tolist()
                self._offer_break(menu, "Merge with the block before", start)
                self._offer_break(menu, "Merge with the block after", stop)
        elif selected.kind is FocusKind.BREAK:
            self._offer_break(menu, "Remove this break point", selected.which)
            menu.addActions(self._drags.nudge_actions)
        menu.addSeparator()

    def _offer_moves(self, menu: QMenu, task: int) -> None:
        model = self._model
        if model.incomplete or model.why_held(task):
            return
        place = Placement(model.problem, model.solution, task)
        others = (block for block in place.open_blocks if block != place.block)
        nearest = sorted(others, key=lambda block: abs(block - place.block))[:_MOVES_LISTED]
        doing = f"moving {menu_text(model.problem.dag.names[task][:40])}"
        for move in map(place.move_to, sorted(nearest)):
            effect = move_text(move, model.problem.objective)
            text, make = (
                f"Move to block {move.block + 1:,}",
                partial(self._page.edit, doing, move.after),
            )
            menu.addAction(action(menu, f"{text}: {effect}", sentence(effect), "", make))
        if not nearest:
            tip = (
                "Another block would put it before a task that it needs, or after one that needs it"
            )
            menu.addAction(held := action(menu, "Its edges hold it in this block", tip, "", object))
            held.setEnabled(False)

    def _offer_break(self, menu: QMenu, text: str, position: int) -> None:
        """Offer to add or remove a break point, where the number of blocks is free."""
        problem = self._model.problem
        if not problem.parts and 0 < position < problem.dag.size:
            toggle = partial(self._drags.toggle_break, position)
            menu.addAction(action(menu, text, "This changes the number of blocks", "", toggle))
