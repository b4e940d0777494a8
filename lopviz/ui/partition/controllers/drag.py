"""Changing the partition with the mouse or the keys."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from lopviz.ui.page.marks import Marks
from lopviz.ui.page.protocols import EditTarget
from lopviz.ui.partition.headline import meaning_text, total_text
from lopviz.ui.partition.model.moves import same_partition, with_break_toggled
from lopviz.ui.partition.model.view_model import Drag, FocusKind, PartitionViewModel
from lopviz.ui.partition.narration import change_text, overload_text, task_name
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.answer_bar import Headline
from lopviz.ui.widgets.text import menu_text
from lopviz.words import ordinal

_SELECT_FIRST = "Select a task or a break point first: click it, or press Ctrl+→."


class DragController(QObject):
    """The controller that tells what a drag would cut, and starts the next run from the drop.

    Its actions let the keys do all that the mouse does.
    """

    moved_to = Signal(int)
    """The keys have taken the selection to this position."""

    def __init__(self, page: EditTarget, model: PartitionViewModel, headline: Headline) -> None:
        super().__init__(model)
        self._page, self._model, self._headline = page, model, headline
        model.drag_begun.connect(self._pause)
        model.dragged.connect(self._show_drag)
        model.dropped.connect(self._finish_drag)
        move = "Move the selected task or break point"
        toggle = "Add one before the selected task, or remove the selected one"
        self.nudge_actions = [
            action(self, "Move &left", move, "Alt+Left", partial(self._nudge, -1)),
            action(self, "Move ri&ght", move, "Alt+Right", partial(self._nudge, 1)),
        ]
        self.edit_actions = [
            *self.nudge_actions,
            action(self, "Add or remove &break point", toggle, "Ctrl+B Ins Del", self._toggle),
        ]
        left, right = (f"Select the task or break point to the {way}" for way in ("left", "right"))
        self.selection_actions = [
            action(self, "Select &previous", left, "Ctrl+Left", partial(self._select_next, -1)),
            action(self, "Select &next", right, "Ctrl+Right", partial(self._select_next, 1)),
            action(
                self, "&Clear selection", "Mark nothing, and give up a drag", "Esc", self._clear
            ),
        ]

    def toggle_break(self, position: int) -> None:
        """Add the break point before a position, or remove it."""
        before = self._model.solution
        if not 0 < position < len(before.order):
            self._page.narrate("A break point needs a task on either side.")
        elif parts := self._model.problem.parts:
            self._page.narrate(
                f"The number of blocks is fixed at {parts:,}: move a break point instead."
            )
        elif self._model.drag is None:
            doing = "removing" if position in before.breaks else "adding"
            self._page.edit(f"{doing} a break point", with_break_toggled(before, position))

    def _toggle(self) -> None:
        if (position := self._model.selected_position) is None:
            self._page.narrate(_SELECT_FIRST)
        else:
            self.toggle_break(position)

    def _nudge(self, way: int) -> None:
        model, source = self._model, self._model.selected_position
        if model.drag is not None:
            return
        if source is None or (drag := model.begin_drag(model.selection.selected)) is None:
            self._page.narrate(_SELECT_FIRST)
            return
        model.drag_by_one(way)
        stuck = same_partition(drag.before, model.solution)
        model.end_drag()
        self.moved_to.emit(source + way)
        if stuck and drag.held.kind is FocusKind.BREAK:
            self._page.narrate("The break point stays: it would empty a block or break a pin.")
        elif stuck:
            name = task_name(model.problem.dag.names[drag.held.which], opening=True)
            why = model.why_held(drag.held.which)
            self._page.narrate(f"{name} can go no further: {why or 'its edges hold it there'}.")

    def _select_next(self, way: int) -> None:
        model = self._model
        if model.problem.dag.size and model.drag is None:
            self.moved_to.emit(model.select_next(way))
            lines = model.describe(model.selection.selected)[:3]
            self._page.narrate("; ".join(lines).removesuffix(".") + ".")

    def _clear(self) -> None:
        self._model.set_drag(None)
        self._model.select(None)
        self._model.show_marks(Marks())
        self._page.refresh()

    def _pause(self) -> None:
        if self._page.player.playing:
            self._page.player.pause()

    def _show_drag(self, drag: Drag) -> None:
        model, problem = self._model, self._model.problem
        after, held, names = model.solution, model.selection.selected, problem.dag.names
        units = problem.whole_value(after) - problem.whole_value(drag.before)
        change = change_text(problem.units.decode(units), problem.objective)
        overload = overload_text(model)
        effect = f"{change}, but {overload}" if overload else change
        verdict = f"If you drop it here, {effect}."
        self._headline.set_lines(total_text(model), verdict, meaning_text(model))
        if held is not None and held.kind is FocusKind.VERTEX:
            name, place = task_name(names[held.which], opening=True), after.positions[held.which]
            what = f"{name} goes {ordinal(place + 1)}, in block {after.block_of[held.which] + 1}"
        elif held is None or len(after.breaks) < len(drag.before.breaks):
            what = "The break point is removed"
        else:
            what = f"The break point goes before {task_name(names[after.order[held.which]])}"
        self._page.narrate(f"{what}: {effect}.")

    def _finish_drag(self, drag: Drag) -> None:
        after, names = self._model.solution, self._model.problem.dag.names
        if same_partition(drag.before, after):
            self._page.refresh()
        elif drag.held.kind is FocusKind.BREAK:
            self._page.edit("moving a break point", after)
        else:
            self._page.edit(f"moving {menu_text(names[drag.held.which][:40])}", after)
