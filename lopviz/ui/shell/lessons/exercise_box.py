"""The part of a lesson's page in which a student's own search is picked, watched and scored."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from lopviz.errors import shell_line
from lopviz.lessons.exercise import Exercise
from lopviz.own_search import OwnSearch
from lopviz.scene import Scene
from lopviz.solvers.runtime.threads import usable_cores
from lopviz.ui.shell.workspace import Workspace
from lopviz.ui.widgets.actions import action, tool_button
from lopviz.ui.widgets.layouts import stack
from lopviz.ui.widgets.task import LatestTask, Progress
from lopviz.ui.widgets.text import plain_label
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import counted, number


class ExerciseBox(QWidget):
    """The goal of an exercise, and the student's score. It runs only what the student picks."""

    _ran = Signal(int)
    """So many runs of a scoring have ended. It comes from the scoring's thread."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._files = workspace, workspace.pages.search_files
        self._posed: tuple[Exercise, Scene, Mapping[str, Any]] | None = None
        self._scoring = LatestTask(self)
        self._scoring.abandoned.connect(self._show)
        self._ran.connect(self._show_progress)
        self._files.changed.connect(self._forget_score)
        self.goal, self.result = plain_label(wrap=True, bold=True), plain_label(wrap=True)
        self.commands = plain_label(wrap=True, muted=True)
        self.commands.setFont(sized(self.font(), TypeSize.SMALL))
        self.commands.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        tip = "Start from a template, or pick the file of your search"
        self.pick = action(self, "Your own search…", tip, "", self._pick)
        tip = "Put your search in the place of the page's solver"
        self.watch = action(self, "&Watch your search", tip, "", self._watch)
        tip = "Run your search from every seed of the exercise, or stop that"
        self.score = action(self, "Score &your search", tip, "", self._score_or_stop)
        self.pick.setIconText(self.pick.text())
        self.watch.setIconText("Watch")
        row = QHBoxLayout()
        for one in (self.pick, self.watch, self.score):
            button = tool_button(one)
            button.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            row.addWidget(button)
        stack(self, self.goal, row, self.result, self.commands, spacing=6)
        self.pose(None, {})

    def pose(self, scene: Scene | None, settings: Mapping[str, Any]) -> None:
        """Show a page's exercise, or go away if it has none."""
        self._posed = None
        if scene is not None and "exercise" in settings:
            self._posed = Exercise.of(settings["exercise"], scene), scene, settings
        self.setVisible(self._posed is not None)
        self._forget_score()

    def put_on_show(self, search: OwnSearch) -> None:
        """Let a search that the student has picked take the place of the page's solver."""
        self._workspace.show_page("ranking").panel.choose(search)

    def _forget_score(self) -> None:
        self._scoring.stop()
        self._show()

    def _show(self, result: str = "") -> None:
        search = self._files.last
        for one in (self.watch, self.score):
            one.setEnabled(self._posed is not None and search is not None)
        self.score.setIconText("Stop" if self._scoring.running else "Score")
        if self._posed is None:
            return
        exercise, _, settings = self._posed
        self.goal.setText(
            f"Score to beat: {number(exercise.beat)}. That is the mean best cost from "
            f"{counted(exercise.seeds, 'random start')}, with {number(exercise.evaluations)} "
            "evaluations for each."
        )
        self.result.setText(result or (f"Your search is in {search.path}." if search else ""))
        self.result.setVisible(search is not None)
        commands = exercise.commands(settings, str(search or "my_search.py"))
        lines = [shell_line(["lopviz", *words]) for words in commands]
        self.commands.setText("\n\n".join(["The same in a terminal:", *lines] if lines else []))

    def _show_progress(self, runs: int) -> None:
        if self._scoring.running and self._posed is not None:
            self._show(
                f"Scoring {self._files.last}: {runs} of {self._posed[0].seeds} runs are done…"
            )

    def _pick(self) -> None:
        self._files.ask(self.window(), self.put_on_show)

    def _watch(self) -> None:
        if self._files.last is not None:
            self.put_on_show(self._files.last)

    def _score_or_stop(self) -> None:
        search = self._files.last
        if self._scoring.running or self._posed is None or search is None:
            self._forget_score()
            return
        exercise, scene, _ = self._posed

        def work(progress: Progress) -> float:
            def cancelled() -> bool:
                progress(0)  # It raises once the task is cancelled.
                return False

            threads = max(1, usable_cores() - 1)
            return exercise.score(scene.problem, search, cancelled, threads, self._ran.emit)

        def tell(score: float) -> None:
            verdict = "That beats it." if score < exercise.beat else "That does not beat it yet."
            self._show(f"{search} scores {number(round(score, 2))}. {verdict}")

        self._scoring.start(None, work, tell, lambda error: self._show(f"{error.message}."))
        self._show_progress(0)
