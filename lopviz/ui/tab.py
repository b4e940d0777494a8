"""What every tab does with a problem: choose a solver, play its run, and undo edits."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from time import monotonic
from typing import Any, ClassVar

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QUndoCommand, QUndoStack
from PySide6.QtWidgets import QVBoxLayout, QWidget

from lopviz.errors import LopvizError
from lopviz.examples import EXAMPLES
from lopviz.examples.example import Example
from lopviz.scene import Choice, Scene
from lopviz.solvers.registry import Registry
from lopviz.ui.actions import action
from lopviz.ui.panes import PaneArea
from lopviz.ui.player import Player
from lopviz.ui.solver_panel import SolverPanel
from lopviz.ui.task import cancel_tasks
from lopviz.ui.text import show_error
from lopviz.ui.trace import TraceView
from lopviz.ui.worker import Frame, Mode

PREPARING = "Preparing the solver. It is compiled once, which takes a few seconds the first time."
_UNDO_LIMIT = 100
_READABLE_SECONDS = 0.25


@dataclass(frozen=True, eq=False)
class Place:
    """A step of a run, with all that is needed to get there again."""

    problem: Any
    choice: Choice
    start: Any = None
    step: int = 0


class Tab(QWidget):
    """A subclass lays out `area`, and shows problems and frames in its views."""

    key: ClassVar[str]
    """Its name in `PAGES`."""
    file_filter: ClassVar[str] = "All files (*)"

    narrated = Signal(str)
    retitled = Signal()
    opened = Signal(str)
    """A file was read; the argument is its path."""

    area: PaneArea
    problem_in: Callable[[str], Any]
    """Gives the problem on another page, or None."""

    def __init__(self, registry: Registry) -> None:
        super().__init__()
        self.problem: Any = None
        self.start: Any = None
        """The solution that runs start from, or None for the solver's own."""
        self.narration = ""
        self._registry = registry
        self.undo = QUndoStack(self, undoLimit=_UNDO_LIMIT)
        self.trace = TraceView()
        self.panel = SolverPanel(registry)
        self.panel.chosen.connect(self.restart)
        self.panel.entered.connect(lambda: self.area.setFocus())
        self.player = Player(self)
        self.player.framed.connect(self.refresh)
        self.player.driven.connect(self._follow_the_search)
        self.player.failed.connect(
            partial(show_error, self, "The solver stopped. Your data is kept.")
        )
        self.find_best = action(
            self,
            "Find &best",
            "Run auto flat out and show its best",
            "Ctrl+Return",
            self._find_best,
        )
        self.show_best = action(
            self,
            "Show the &best so far",
            "Show the best solution so far instead of the one that the search is at",
            "B",
            self._choose_what_to_show,
            checkable=True,
        )
        self.show_best.setIconText("Best")
        self._best_shown_unasked = False
        self._read = 0.0

    def come_forward(self) -> None:
        """Hear that the tab is being shown. An empty one opens its first example."""
        if self.problem is None:
            self.open_example(EXAMPLES[self.key][0])

    def open_example(self, example: Example) -> None:
        """Begin on an example."""
        self.open_data(example.make(), example.title, example.credit, example.solver)

    def open_path(self, path: str, *, play: bool = False) -> None:
        """Read a file in the background. If that fails, say why and keep the current work."""
        raise NotImplementedError

    def open_data(self, data: Any, title: str, note: str, solver: str | None = None) -> None:
        """Begin on what a generator made."""
        raise NotImplementedError

    def adopt(self, problem: Any, note: str) -> Any:
        """Give a problem in the form that the tab works on, and remember the note about it."""
        raise NotImplementedError

    @property
    def note(self) -> str:
        """Where the data on show comes from, in words."""
        raise NotImplementedError

    @property
    def data_title(self) -> str:
        """The title of the data on show."""
        return "" if self.problem is None else str(self.problem.title)

    def toggles(self) -> dict[str, QAction]:
        """Name the checkable actions that belong to a scene."""
        return {"best": self.show_best}

    def options(self) -> dict[str, Any]:
        """Tell how the views are set, for a scene."""
        enlarged = self.area.enlarged
        switches = {name: one.isChecked() for name, one in self.toggles().items()}
        return {**switches, "view": enlarged.key if enlarged else ""}

    def set_options(self, options: Mapping[str, Any]) -> None:
        """Set the views as `options` told. What is left out takes its default."""
        for name, one in self.toggles().items():
            if one.isChecked() != bool(options.get(name)):
                one.trigger()
        self.area.enlarge(self.area.panes().get(options.get("view", "")))

    def scene(self) -> Scene:
        """Tell all that the tab shows."""
        at = self.place()
        return Scene(self.key, at.problem, at.choice, at.start, at.step, self.note, self.options())

    def present(self, scene: Scene) -> None:
        """Show a scene in place of the current work."""
        cancel_tasks(self)
        self.undo.clear()
        self._follow_the_search(refresh=False)
        problem = self.adopt(scene.problem, scene.note)
        self.go_to(Place(problem, scene.choice, scene.start, scene.step))
        self.set_options(scene.options)

    def show_problem(self) -> None:
        """Set the views up for `problem`, which has just changed."""
        raise NotImplementedError

    def show_frame(self, frame: Frame) -> None:
        """Show a frame's solution. There is no snapshot while a solver is being built."""
        raise NotImplementedError

    def show_step(self, frame: Frame) -> str:
        """Show what is there to be read, and narrate it. A hurried run skips most of these."""
        raise NotImplementedError

    def menu_actions(self, menu: str) -> list[QAction]:
        """List what this tab adds to the "File", "Edit", "Run" or "View" menu."""
        return {"Run": [self.find_best], "View": [self.show_best]}.get(menu, [])

    def fill_with(self, area: PaneArea) -> None:
        """Take the panes that make up the tab."""
        self.area = area
        whole = QVBoxLayout(self)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.addWidget(area)

    def set_problem(self, problem: Any, solver: str | None = None) -> None:
        """Begin on new data."""
        self.undo.clear()
        self._follow_the_search(refresh=False)
        self.go_to(Place(problem, self.panel.choice() if solver is None else Choice(solver)))

    def place(self) -> Place:
        """Tell where the tab is."""
        return Place(self.problem, self.panel.choice(), self.start, self.player.destination)

    def go_to(self, place: Place) -> None:
        """Set up a run and replay it to a step."""
        changed = place.problem is not self.problem
        self.problem, self.start = place.problem, place.start
        if place.choice != self.panel.choice():
            self.panel.show_choice(place.choice)
        if changed:
            self.show_problem()
            self.retitled.emit()
        self.restart()
        if place.step:
            self.player.seek(place.step)

    def edit(self, text: str, start: Any, problem: Any = None) -> None:
        """Start the search from another solution, perhaps of a changed problem, with undo."""
        before = self.place()
        problem = self.problem if problem is None else problem
        self.undo.push(_Edit(self, text, before, Place(problem, before.choice, start)))

    def restart(self) -> None:
        """Build the chosen solver afresh, paused at its start."""
        choice = self.panel.choice()
        build = partial(
            self._registry.build,
            choice.solver,
            self.problem,
            choice.parameters,
            choice.seed,
            self.start,
        )
        self.player.load(build, self.panel.solver_class.stage_name)

    def refresh(self) -> None:
        """Show the player's frame."""
        frame = self.player.frame
        if frame.snapshot is not None:
            self.panel.wake()
        self.show_frame(frame)
        if frame.hurried and monotonic() - self._read < _READABLE_SECONDS:
            return
        self._read = monotonic()
        self.trace.show_frame(frame, self.player.stage_name)
        sentence = self.show_step(frame)
        if frame.mode is Mode.FAILED:
            sentence = frame.error
        self.narrate(PREPARING if frame.mode is Mode.PREPARING else self.player.remark or sentence)

    def refuse(self, error: LopvizError) -> None:
        """Say why a request failed."""
        show_error(self, "That could not be done. Your current work is kept.", str(error))

    def narrate(self, sentence: str) -> None:
        """Put a sentence on the transport bar."""
        self.narration = sentence
        self.narrated.emit(sentence)

    def _find_best(self) -> None:
        choice = self.panel.choice()
        if choice.solver != "auto":
            choice = Choice("auto", seed=choice.seed)
        self._best_shown_unasked = self._best_shown_unasked or not self.show_best.isChecked()
        self.show_best.setChecked(True)
        self.go_to(replace(self.place(), choice=choice, step=0))
        self.player.rush()

    def _choose_what_to_show(self) -> None:
        self._best_shown_unasked = False
        self.refresh()

    def _follow_the_search(self, *, refresh: bool = True) -> None:
        """Go back to showing the current solution, if it was "Find best" that switched."""
        if self._best_shown_unasked:
            self._best_shown_unasked = False
            self.show_best.setChecked(False)
            if refresh:
                self.refresh()


class _Edit(QUndoCommand):
    def __init__(self, tab: Tab, text: str, before: Place, after: Place) -> None:
        super().__init__(text)
        self._tab, self._before, self._after = tab, before, after

        self._undone = False

    def redo(self) -> None:
        if self._undone:
            self._before = self._tab.place()
        self._tab.go_to(self._after)

    def undo(self) -> None:
        self._after, self._undone = self._tab.place(), True
        self._tab.go_to(self._before)
