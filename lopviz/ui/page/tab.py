"""What every page does with a problem: open it, play its run, undo edits, and tell its scene."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial
from math import isfinite
from time import monotonic
from typing import TYPE_CHECKING, Any, ClassVar, Protocol

from PySide6.QtCore import QPoint, Signal
from PySide6.QtGui import QAction, QUndoStack
from PySide6.QtWidgets import QMenu, QWidget

from lopviz.api.kinds import KINDS, Kind
from lopviz.errors import LopvizError
from lopviz.examples import EXAMPLES
from lopviz.examples.example import Example
from lopviz.scene import Choice, MarkedPaths, Scene
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.charts.legend import narrow_legends
from lopviz.ui.importing.importer import Imported, Importer
from lopviz.ui.importing.source import Origin
from lopviz.ui.page.undo import EditCommand, RunPosition
from lopviz.ui.playback.frame import Frame, Mode
from lopviz.ui.playback.player import Player
from lopviz.ui.playback.protocol import Playback
from lopviz.ui.widgets.actions import action, set_checked
from lopviz.ui.widgets.answer_bar import AnswerBar, Headline
from lopviz.ui.widgets.layouts import stack
from lopviz.ui.widgets.panes import Pane, PaneArea
from lopviz.ui.widgets.solver_panel import SolverPanel
from lopviz.ui.widgets.task import Progress, Task, cancel_tasks
from lopviz.ui.widgets.text import show_error

if TYPE_CHECKING:
    from lopviz.api.exporting.findings import Findings

PREPARING = "Preparing the solver. If it is not compiled yet, that takes a few seconds, once."
_UNDO_LIMIT = 100
_READABLE_SECONDS = 0.25


class DocumentHandler(Protocol):
    """What a tab may ask of the shell's saving of files."""

    def when_safe(self, tab: "Tab", then: Callable[[], object]) -> None:
        """Call `then` now, or once the user has saved a tab's edits or given them up."""

    def save(self, tab: "Tab") -> None:
        """Save a tab."""


class PageDirectory(Protocol):
    """What a page may know of the window's other pages."""

    def problem_in(self, key: str) -> Any:
        """Give the problem on a page, or None if it has none yet."""

    def tab_class(self, key: str) -> Any:
        """Import a page's class, without building the page."""


class Tab(QWidget):
    """The base of every page: it holds a problem, a run on it, and the undo stack.

    A subclass builds its model and views, wires them, and calls `set_area`. It fills in
    `open_imported`, `open_data`, `restart` and the `show_` methods. Lessons, saved files and
    `lopviz render` reach a page only through `scene` and `present`.
    """

    key: ClassVar[str]
    """Its name in `PAGES`."""
    file_filter = "All files (*)"
    opens_any_kind: ClassVar[bool] = False
    """Whether it takes data of other kinds than `kind`, rather than pass that on."""

    narrated = Signal(str)
    retitled = Signal()
    playback_changed = Signal()
    opened = Signal(str)
    """Data was read: from the file at this path, or from no file if that is blank."""
    passed_on = Signal(Imported)
    """Data was read that is for the page of another kind."""
    replacing = Signal()
    """Other data is about to take the place of the current work."""

    area: PaneArea
    find_best: QAction
    pages: PageDirectory
    documents: DocumentHandler | None = None

    def __init__(self, panel: SolverPanel) -> None:
        super().__init__()
        self.problem: Any = None
        self.start: Any = None
        """The solution that runs start from, or None for the solver's own."""
        self.lesson_start: Any = None
        """The start that a lesson last gave, which the user did not choose."""
        self._in_lesson = False
        self.narration = ""
        self.panel, self.headline = panel, Headline()
        self.undo = QUndoStack(self, undoLimit=_UNDO_LIMIT)
        self.player = Player(self)
        self.player.frame_changed.connect(self.refresh)
        self.player.failed.connect(
            partial(show_error, self, "The solver stopped. Your data is kept.")
        )
        self._toggles: dict[str, QAction] = {}
        self._menu_entries: dict[str, list[QAction]] = defaultdict(list)
        self.add_to_menu("Run", panel.solver.ask_for_own)
        self.show_best = self.add_toggle(
            "best",
            "Show the &best so far",
            "Show the best solution so far instead of the one that the search is at",
            "B",
            self.refresh,
            button="Best",
        )
        self.how_it_works = self.add_toggle(
            "workings",
            "How it wor&ks",
            "Show the solver's settings, its pseudo-code and what each step weighed",
            "Ctrl+U",
            self._show_workings,
            button="How it works",
        )
        self._origin = Origin()
        self.importer = Importer(self, lambda: self.kind)
        self.importer.started.connect(self.stop_reading)
        self.importer.imported.connect(self._take_or_pass_on)
        self.importer.failed.connect(self.refuse)
        self._reading: Task | None = None
        self._narrated_at = 0.0

    def add_toggle(
        self,
        name: str,
        text: str,
        tip: str,
        keys: str,
        slot: Callable[[], object],
        button: str = "",
    ) -> QAction:
        """Make a checkable action that scenes keep under `name`. `button` is its short label."""
        self._toggles[name] = toggle = action(self, text, tip, keys, slot, checkable=True)
        toggle.setIconText(button)
        return toggle

    def add_to_menu(self, menu: str, *entries: QAction) -> None:
        """Put entries into "File", "Edit", "Run" or "View" while this tab is in front."""
        self._menu_entries[menu] += entries

    def activate(self) -> None:
        """Hear that the tab is being shown. An empty one opens its first example."""
        if self.problem is None:
            self.open_example(EXAMPLES[self.key][0])

    def open_example(self, example: Example) -> None:
        """Begin on an example."""
        self.open_data(example.make(), example.title, example.credit, example.solver)

    def open_path(self, path: str, *, play: bool = False) -> None:
        """Read a file in the background. If that fails, say why and keep the current work."""
        self.importer.open_path(path, play)

    def open_imported(self, imported: Imported) -> None:
        """Begin on what was read from a file or the clipboard, and call `finish_opening`."""
        raise NotImplementedError

    def _take_or_pass_on(self, imported: Imported) -> None:
        if self.opens_any_kind or imported.kind is self.kind:
            self.open_imported(imported)
        else:
            self.passed_on.emit(imported)

    def open_data(self, data: Any, title: str, note: str, solver: str | None = None) -> None:
        """Begin on what a generator made."""
        raise NotImplementedError

    def read(self, label: str, work: Callable[[Progress], Any], done: Callable[..., None]) -> None:
        """Get data in the background. The latest request wins, and one that fails is refused."""
        self.stop_reading()
        self._reading = Task(self, label, work, done, self.refuse)

    def stop_reading(self) -> None:
        """Drop the data that is on its way."""
        self.importer.stop()
        if self._reading is not None:
            self._reading.cancel()

    def replace_data(
        self,
        problem: Any,
        origin: Origin,
        solver: str | None = None,
        then: Callable[[], object] | None = None,
    ) -> None:
        """Begin on new data and call `then`, once no unsaved edit would go without a question."""

        def begin() -> None:
            self.set_problem(self.adopt(problem, origin), solver)
            if then is not None:
                then()

        self.when_safe(begin)

    def finish_opening(self, imported: Imported) -> None:
        """Tell that data has been read, and perhaps play."""
        source = imported.origin.source
        self.opened.emit(source.path if source and source.path else "")
        if imported.play:
            self.player.play()

    def adopt(self, problem: Any, origin: Origin) -> Any:
        """Give a problem in the form that the tab works on, and remember where it comes from."""
        self._origin = origin
        return problem

    @property
    def kind(self) -> Kind:
        """The kind of problem that a file is read as, unless it is plainly of another."""
        return KINDS[self.key]

    @property
    def choice(self) -> Choice:
        """The solver, the parameters and the seed of the run on show."""
        return self.panel.choice()

    @property
    def in_lesson(self) -> bool:
        """Whether a lesson's text says what to do next, so that the page need not."""
        return self._in_lesson

    @in_lesson.setter
    def in_lesson(self, inside: bool) -> None:
        self._in_lesson = inside
        self.headline.show_hints(not inside)

    @property
    def has_own_start(self) -> bool:
        """Whether runs start from a solution that the user made."""
        return self.start is not None and self.start is not self.lesson_start

    @property
    def playback(self) -> Playback:
        """What the transport drives: the run, unless the page has turned to something else."""
        return self.player

    @property
    def origin(self) -> Origin:
        """Where the data on show comes from."""
        return self._origin

    @property
    def note(self) -> str:
        """Where the data on show comes from, in words."""
        return self.origin.note

    @property
    def data_title(self) -> str:
        """The title of the data on show."""
        return "" if self.problem is None else str(self.problem.title)

    @property
    def caption(self) -> str:
        """What is on show, for an audience that cannot see the controls."""
        return self.data_title

    @property
    def unsaved(self) -> bool:
        """Whether there are edits that no saved file holds. Playing a run is no edit."""
        return not self.undo.isClean()

    def when_safe(self, then: Callable[[], object]) -> None:
        """Call `then` now, or once the user has saved the tab's edits or given them up."""
        if self.documents is None:
            then()
        else:
            self.documents.when_safe(self, then)

    def save(self) -> None:
        """Save the tab to its file, or ask for one."""
        if self.documents is not None:
            self.documents.save(self)

    def toggles(self) -> dict[str, QAction]:
        """Name the checkable actions that belong to a scene."""
        return dict(self._toggles)

    def options(self) -> dict[str, Any]:
        """Tell how the views are set, for a scene."""
        enlarged = self.area.enlarged
        switches = {name: one.isChecked() for name, one in self.toggles().items()}
        return {**switches, "view": enlarged.key if enlarged else ""}

    def set_options(self, options: Mapping[str, Any]) -> None:
        """Set the views as `options` told. What is left out takes its default."""
        usual = {"workings": self.teaches(self.choice) or options.get("view") == "step"}
        for name, one in self.toggles().items():
            set_checked(one, bool(options.get(name, usual.get(name))))
        narrow_legends(self.area.findChildren(Pane), options.get("legend"))
        self.area.enlarge(self.area.panes().get(str(options.get("view", ""))))

    def scene(self) -> Scene:
        """Tell all that the tab shows."""
        at = self.position()
        return Scene(self.key, at.problem, at.choice, at.start, at.step, self.note, self.options())

    def scene_to_save(self) -> Scene:
        """Add to `scene` what a saved file holds as well, so that it needs no replay."""
        return replace(self.scene(), original=self.origin.original())

    def views_for(self, scene: Scene) -> set[str]:
        """Give the keys of the views that a scene would have."""
        return {pane.key for pane in self.area.findChildren(Pane)}

    def check_scene(self, scene: Scene) -> None:
        """Raise a `LopvizError` for data or a run that this page cannot show. Change nothing."""

    def annotate(self, findings: "Findings", export: str) -> "Findings":
        """Add what only this page knows to the findings that the named export is made from."""
        return findings

    def solution_to_export(self, now: Snapshot[Any]) -> Any:
        """Give the solution on show, or raise a `LopvizError` if it is not fit for a file."""
        shows_best = (self.show_best.isChecked() or now.finished) and isfinite(now.best_cost)
        return now.best if shows_best else now.current

    def without_hindsight(self) -> AbstractContextManager[None]:
        """Hide for a while what is known only from later in the run."""
        return nullcontext()

    def prepare_scene(self, scene: Scene) -> Scene:
        """Do the slow part of `present` ahead of it. Any thread may call this."""
        return scene

    def present(self, scene: Scene) -> None:
        """Show a scene in place of the current work. `when_safe` is for the caller to ask."""
        cancel_tasks(self)
        self.stop_reading()
        self.replacing.emit()
        self.undo.clear()
        self.player.reset_speed()
        problem = self.adopt(scene.problem, Origin.of(scene.note, scene.original))
        self.go_to(RunPosition(problem, scene.choice, scene.start, scene.step, scene.moment))
        self.set_options(scene.options)

    def teaches(self, choice: Choice) -> bool:
        """Tell whether a run is one to watch at work, so that "How it works" starts switched on."""
        return True

    def show_marks(self, marks: MarkedPaths) -> None:
        """Mark what a lesson's text points at, in place of the marks before."""

    def show_workings(self, shown: bool) -> None:
        """Show the views of a solver's internals, or give their room to the result."""

    def _show_workings(self) -> None:
        shown = self.how_it_works.isChecked()
        self.panel.show_settings(shown)
        self.show_workings(shown)
        if self.problem is not None:
            self.refresh()

    def show_problem(self) -> None:
        """Set the views up for `problem`, which has just changed."""
        raise NotImplementedError

    def show_frame(self, frame: Frame) -> None:
        """Show a frame's solution. There is no snapshot while a solver is being built."""
        raise NotImplementedError

    def show_trace(self, frame: Frame) -> None:
        """Chart the run so far. A hurried run skips most of these."""
        raise NotImplementedError

    def show_step(self, frame: Frame) -> str:
        """Show what is there to be read, and narrate it. A hurried run skips most of these."""
        raise NotImplementedError

    def menu_actions(self, menu: str) -> list[QAction]:
        """List what this tab adds to the "File", "Edit", "Run" or "View" menu."""
        first = {
            "File": self.importer.preview,
            "Edit": self.importer.paste,
            "Run": self.find_best,
            "View": self.show_best,
        }
        return [first[menu], *[self.how_it_works] * (menu == "View"), *self._menu_entries[menu]]

    def fill_context_menu(self, menu: QMenu, pane: Pane, point: QPoint) -> None:
        """Begin a pane's context menu with entries for what lies at a point of the pane."""

    def set_area(self, area: PaneArea, *above: QWidget) -> None:
        """Take the panes that make up the tab, and any strips above them."""
        self.area = area
        self.replacing.connect(lambda: narrow_legends(area.findChildren(Pane)))
        self.answer_bar = AnswerBar(self.headline, self.how_it_works, self.find_best)
        stack(self, self.answer_bar, *above, area, spacing=3, growing=[area])
        self._show_workings()

    def set_problem(self, problem: Any, solver: str | None = None) -> None:
        """Begin on new data."""
        self.replacing.emit()
        self.undo.clear()
        self.player.reset_speed()
        self.go_to(RunPosition(problem, self.usual_choice() if solver is None else Choice(solver)))

    def usual_choice(self) -> Choice:
        """Give the solver for new data that comes with none."""
        return self.panel.choice()

    def position(self) -> RunPosition:
        """Tell where the tab is."""
        saved, step = self.player.frame.saved, self.player.destination
        moment = None if saved is None else saved.moment
        return RunPosition(self.problem, self.choice, self.start, step, moment)

    def go_to(self, position: RunPosition) -> None:
        """Set up a run and replay it to a step."""
        changed = position.problem is not self.problem
        self.problem, self.start = position.problem, position.start
        if (chosen := position.chosen or position.choice) != self.panel.choice():
            self.panel.show_choice(chosen)
        if changed:
            self.show_problem()
            self.retitled.emit()
        self.importer.show_origin(self.origin)
        self.restart()
        if position.moment is not None and position.moment.step == position.step:
            self.player.resume(position.moment)
        elif position.step:
            self.player.seek(position.step)

    def edit(self, text: str, start: Any, problem: Any = None) -> None:
        """Start the search from another solution, perhaps of a changed problem, with undo."""
        problem = self.problem if problem is None else problem
        before = self.position()
        after = RunPosition(problem, before.chosen or before.choice, start)
        self.undo.push(EditCommand(text, after, self.position, self.go_to))

    def restart(self) -> None:
        """Build the run afresh, paused at its start."""
        raise NotImplementedError

    def refresh(self) -> None:
        """Show the player's frame."""
        frame = self.player.frame
        if frame.snapshot is not None:
            self.panel.load_solver()
        self.show_frame(frame)
        if frame.hurried and monotonic() - self._narrated_at < _READABLE_SECONDS:
            return
        self._narrated_at = monotonic()
        self.show_trace(frame)
        sentence = self.show_step(frame)
        if frame.mode is Mode.FAILED:
            sentence = frame.error
        waiting = frame.mode is Mode.PREPARING and frame.saved is None
        self.narrate(PREPARING if waiting else self.player.remark or sentence)

    def refuse(self, error: LopvizError) -> None:
        """Say why a request failed."""
        show_error(self, "That could not be done. Your current work is kept.", error.message)

    def narrate(self, sentence: str) -> None:
        """Put a sentence on the transport bar."""
        self.narration = sentence
        self.narrated.emit(sentence)
