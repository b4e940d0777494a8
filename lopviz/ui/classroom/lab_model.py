"""The base of each lab's view model."""

from typing import Any

from PySide6.QtCore import QObject, Signal

from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.charts.selection import Selection


class LabViewModel(QObject):
    """What a lab's views show: a problem, a solution with its last step, and the selection."""

    problem_changed = Signal(bool)
    """The argument tells whether the problem is an edit of the one before."""
    solution_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.problem: Any = None
        self.solution: Any = None
        self.now: Snapshot[Any] | None = None
        """The snapshot whose current solution is on show, or None for a start or a best."""
        self.hurried = False
        self.workings = True
        """Whether the views show what the solver remembers and tries, beside the solution."""
        self.selection: Selection[int] = Selection(self)
        """Of a city, a column or a rectangle, by its number."""

    def is_edit(self, problem: Any) -> bool:
        """Tell whether a problem is so like the one on show that selection and zoom can stay."""
        return False

    def set_problem(self, problem: Any) -> None:
        """Take new data. A solution follows before the next paint."""
        edited = self.is_edit(problem)
        self.problem, self.solution, self.now = problem, None, None
        if not edited:
            self.selection.reset()
        self.problem_changed.emit(edited)

    def set_workings(self, shown: bool) -> None:
        """Show the solver's internals, or the solution alone."""
        self.workings = shown
        if self.solution is not None:
            self.show_solution(self.solution, self.now, self.hurried)

    def show_solution(
        self, solution: Any, now: Snapshot[Any] | None = None, hurried: bool = False
    ) -> None:
        """Show a solution, and with `now` the step that led to it."""
        self.solution, self.now, self.hurried = solution, now, hurried
        self.solution_changed.emit()
