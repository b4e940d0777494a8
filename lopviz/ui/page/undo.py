"""A position in a run, and the undoable edit that leads from one to another."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtGui import QUndoCommand

from lopviz.scene import Choice, Moment


@dataclass(frozen=True, eq=False)
class RunPosition:
    """A step of a run, with all that is needed to get there again."""

    problem: Any
    choice: Choice
    start: Any = None
    step: int = 0
    moment: Moment | None = None
    """What a saved file says of that step, as long as no replay has arrived there."""
    chosen: Choice | None = None
    """The user's solver, where the run is one that "Find best" made in its stead."""


class EditCommand(QUndoCommand):
    """An entry of the undo stack. Undo and redo each return to the step where a run was left."""

    def __init__(
        self,
        text: str,
        after: RunPosition,
        position: Callable[[], RunPosition],
        go_to: Callable[[RunPosition], None],
    ) -> None:
        super().__init__(text)
        self._position, self._go_to = position, go_to
        self._before, self._after = position(), after
        self._undone = False

    def redo(self) -> None:
        if self._undone:
            self._before = self._position()
        self._go_to(self._after)

    def undo(self) -> None:
        self._after, self._undone = self._position(), True
        self._go_to(self._before)
