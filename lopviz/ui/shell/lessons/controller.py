"""Gives a lesson: sets each page's scene up, checks its numbers and asks its question."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter

from lopviz.errors import LopvizError
from lopviz.lessons.catalogue import bundled_lessons
from lopviz.lessons.figures import CheckedPage, check
from lopviz.lessons.lesson import Lesson, Page
from lopviz.lessons.questions import Question, ask
from lopviz.lessons.reading import read_lesson
from lopviz.lessons.scenes import build_scene, locating_errors
from lopviz.own_search import OwnSearch
from lopviz.scene import MarkedPaths, Scene
from lopviz.ui.page.tab import PREPARING, Tab
from lopviz.ui.playback.player import SPEEDS
from lopviz.ui.shell.lessons.exercise_box import ExerciseBox
from lopviz.ui.shell.lessons.panel import LessonPanel
from lopviz.ui.shell.lessons.validation import validate_page
from lopviz.ui.shell.workspace import Workspace
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.task import Progress, Task, cancel_tasks
from lopviz.ui.widgets.text import show_error

_HINT = "Click a lesson to begin. Page Down and Page Up, or a clicker, turn its pages."
_PAGE_KEYS = re.compile(r"Page\s*(Down|Up)|Pg(Down|Dn|Up)", re.IGNORECASE)
_USUAL_SPEED = 4
_PATIENCE_MILLISECONDS = 400
_KEPT = "Your changes are kept, so the views are not this page's. F6 sets it up."


class LessonController(QObject):
    """The controller of the lesson panel and of the page that a lesson sets up.

    The latest request wins, and a lesson that is broken leaves all as it was.
    """

    lesson_open = Signal(bool)

    def __init__(
        self,
        workspace: Workspace,
        splitter: QSplitter,
        contents: QAction,
        page_actions: Sequence[QAction],
    ) -> None:
        """`page_actions` need a page on show. The first two turn back and forward."""
        super().__init__(workspace)
        self._workspace, self._page_actions = workspace, page_actions
        self.bundled = bundled_lessons()
        self.lesson: Lesson | None = None
        self.index = 0
        self.checked = CheckedPage()
        self._scenes: list[Scene | None] = []
        self._tab: Tab | None = None
        self._marks = MarkedPaths()
        """What stays marked while no link is pointed at."""
        self._problem: Any = None
        self._own_run = 0
        """The problem and the run that the page gave its tab, to tell what the student changed."""
        self._asked_at = (0, 0)
        self._carried: OwnSearch | None = None
        """The student's search that was on show as the page turned, until the next is set up."""
        self.closing = action(
            workspace, "Clo&se the lesson", "Put the panel away", "F4", self.close
        )
        tip = "Go on to the lesson that follows this one"
        self.onward = action(workspace, "&Begin the next lesson", tip, "", self._open_sequel)
        self.onward.setEnabled(False)
        self._clicker = [
            action(workspace, "", "", key, partial(self._click, pages))
            for key, pages in (("PgUp", -1), ("PgDown", 1))
        ]
        back, forward, *_ = page_actions
        self.exercise = ExerciseBox(workspace)
        self.panel = LessonPanel(contents, self.closing, back, forward, self.onward, self.exercise)
        self.panel.prose.followed.connect(self._follow)
        self.panel.prose.mark_pointed.connect(self._point_at)
        self.panel.prose.mark_clicked.connect(self._keep_mark)
        self.panel.quiz.answered.connect(self._seek)
        self.panel.quiz.another.clicked.connect(lambda: self._ask())
        self._patience = QTimer(self.panel, singleShot=True, interval=_PATIENCE_MILLISECONDS)
        self._patience.timeout.connect(self._show_data_early)
        self.panel.dock_in(splitter)
        self.panel.hide()

    @property
    def page(self) -> Page:
        """The page on show."""
        assert self.lesson is not None
        return self.lesson.pages[self.index]

    def toggle_contents(self) -> None:
        """List the lessons, or put the list away."""
        if self.panel.isVisible() and self.lesson is None:
            self.close()
            return
        self._drop_lesson()
        entries = [
            f"{number + 1}. [{one.title}](#{number} ({one.aim}))"
            for number, one in enumerate(self.bundled)
        ]
        self._open_panel()
        self.panel.show_text(("Classroom", "Lessons"), "\n".join([*entries, "", _HINT]))
        self.panel.prose.setFocus()

    def open_first(self) -> None:
        """Begin the course."""
        self.open(self.bundled[0].path)

    def open(self, path: Path, index: int = 0) -> None:
        """Read a lesson and check all its pages' settings in the background, then show one."""

        def prepare(progress: Progress) -> tuple[Lesson, list[Scene | None]]:
            lesson, scenes = read_lesson(path), []
            for page in lesson.pages:
                progress(0)
                scenes.append(build_scene(lesson, page))
            return lesson, scenes

        def begin(prepared: tuple[Lesson, list[Scene | None]]) -> None:
            lesson, scenes = prepared
            try:
                for page, scene in zip(lesson.pages, scenes, strict=True):
                    if scene is not None:
                        validate_page(lesson, page, scene, self._workspace.pages[scene.page])
            except LopvizError as error:
                self._refuse(error)
                return
            self.lesson, self._scenes = prepared
            self._carried = None
            self._open_panel()
            self._take_page_keys(True)
            self._show(min(index, len(self._scenes) - 1))

        self.panel.tell(f"Opening {path.name}…")
        self._run(prepare, begin)

    def reload(self) -> None:
        """Read the file again, as a teacher does after each edit."""
        if self.lesson is not None:
            self.open(self.lesson.path, self.index)

    def turn(self, pages: int) -> None:
        """Turn forward or back, within the lesson."""
        if self.lesson is not None and 0 <= self.index + pages < len(self.lesson.pages):
            if self._tab is not None and isinstance(self._tab.choice.solver, OwnSearch):
                self._carried = self._tab.choice.solver
            self._show(self.index + pages)

    def close(self) -> None:
        """Put the panel away, and leave the last scene to play with."""
        self._drop_lesson()
        if self.panel.isVisible():
            self.panel.hide()
            self._workspace.restore_sidebar(self)
            self._workspace.tab.area.setFocus()

    def _click(self, pages: int) -> None:
        """Turn the page, unless its text gives the key to the run and that has a stage to go."""
        if self._tab is not None and self.checked.scene is not None and self._keys_run_stages():
            player = self._tab.player
            if pages > 0 and not player.at_end:
                return player.next_stage()
            if pages < 0 and player.destination > self.checked.scene.step:
                return player.previous_stage()
        return self.turn(pages)

    def _keys_run_stages(self) -> bool:
        has_stages = self._tab is not None and self._tab.player.stage_name
        return bool(has_stages and _PAGE_KEYS.search(self.page.text))

    def _take_page_keys(self, taken: bool) -> None:
        for one in self._clicker:
            (self.panel.addAction if taken else self.panel.removeAction)(one)
        self.lesson_open.emit(taken)

    def _sequel(self) -> Lesson | None:
        """Give the lesson of the course that follows the open one."""
        pairs = pairwise(self.bundled)
        return next((b for a, b in pairs if self.lesson and a.path == self.lesson.path), None)

    def _open_sequel(self) -> None:
        if sequel := self._sequel():
            self.open(sequel.path)

    def _open_panel(self) -> None:
        if not self.panel.isVisible():
            self._workspace.hide_sidebar(self)
            self.panel.show()

    def _drop_lesson(self) -> None:
        cancel_tasks(self.panel)
        self._leave_tab()
        self.lesson = None
        self.exercise.pose(None, {})
        self._take_page_keys(False)
        for one in (*self._page_actions, self.onward):
            one.setEnabled(False)

    def _leave_tab(self) -> None:
        if self._tab is not None:
            self._tab.player.changed.disconnect(self._watch)
            self._tab.in_lesson = False
            self._tab.area.narrow_to(())
            self._tab.show_marks(MarkedPaths())
            self._tab.player.reset_speed()
        self._tab = None

    def _run(self, work: Callable[[Progress], Any], done: Callable[[Any], None]) -> None:
        cancel_tasks(self.panel)
        self._patience.stop()
        Task(self.panel, None, work, done, self._refuse)

    def _refuse(self, error: LopvizError) -> None:
        self._patience.stop()
        self.panel.tell("")
        show_error(self._workspace, "The lesson has a fault.", error.message)

    def _show(self, index: int) -> None:
        assert self.lesson is not None
        self.index, self.checked, self._own_run = index, CheckedPage(), 0
        self._marks = MarkedPaths()
        lesson, page, scene = self.lesson, self.page, self._scenes[index]
        self._workspace.tab.area.setFocus()
        self.exercise.pose(scene, page.settings)
        back, forward, *others = self._page_actions
        back.setEnabled(index > 0)
        forward.setEnabled(page is not lesson.pages[-1])
        self.onward.setEnabled(page is lesson.pages[-1] and self._sequel() is not None)
        for one in others:
            one.setEnabled(True)
        self._write()
        self.panel.tell("Setting the page up…" if scene else "")
        self._run(
            lambda progress: check(lesson, page, scene, partial(progress, 0)), self._take_checked
        )
        if scene is not None:
            self._patience.start()

    def _show_data_early(self) -> None:
        """While the solver is compiled, the text should not stand beside another page's picture."""
        if self.lesson is None or self.checked.scene is not None:
            return
        scene = self._scenes[self.index]
        if scene is not None and not self._workspace.pages[scene.page].unsaved:
            self._present(self.page, scene)
            self.panel.tell(PREPARING)

    def _take_checked(self, checked: CheckedPage) -> None:
        self.checked = checked
        self._marks = next(
            (one.marks for one in checked.marks if one.link.when is None), MarkedPaths()
        )
        self._write()
        if checked.scene is not None:
            self._replace_work(checked.scene)

    def _replace_work(self, scene: Scene) -> None:
        """Ask about edits first. Rearranging a solution of the lesson's data is only play."""
        if self._tab is not None and self._tab.problem is self._problem:
            self._tab.undo.setClean()
        tab = self._workspace.pages[scene.page]
        if tab.unsaved:
            self.panel.tell(_KEPT)
        tab.when_safe(partial(self._set_up, self.page, scene))

    def _write(self) -> None:
        assert self.lesson is not None
        place = f"{self.index + 1} of {len(self.lesson.pages)}"
        text = _with_links(self.page, self.checked)
        folder = self.lesson.path.absolute().parent
        self.panel.show_text((self.lesson.title, self.page.title), text, place, folder)
        self.panel.show_ends("" if self.index else self.lesson.aim, self._footnote())
        self.panel.tell(
            " ".join(
                f"Line {one.claim.line} says {one.claim.stated}, but the run gives {one.text}."
                for one in self.checked.claims
                if one.is_wrong
            )
        )

    def _footnote(self) -> str:
        if self._tab is not None and self._keys_run_stages():
            stage = self._tab.player.stage_name
            return f"Here Page Down runs a {stage}. Once the run has ended, it turns the page."
        if self.lesson is None or self.page is not self.lesson.pages[-1]:
            return ""
        sequel = self._sequel()
        return "That ends this lesson." + (f" The next is “{sequel.title}”." if sequel else "")

    def _set_up(self, page: Page, scene: Scene) -> None:
        if self.lesson is None or page is not self.page:
            return
        presented = self._present(page, scene)
        self._write()
        carried, self._carried = self._carried, None
        if presented and "predict" in page.settings:
            self._ask()
        elif presented and "exercise" in page.settings and carried is not None:
            self.exercise.put_on_show(carried)

    def _present(self, page: Page, scene: Scene) -> bool:
        """Put a scene into its tab, and tell whether the tab took it."""
        assert self.lesson is not None
        self._leave_tab()
        try:
            with locating_errors(self.lesson, page, "options", "solver"):
                self._tab = tab = self._workspace.present(scene)
        except LopvizError as error:
            self._refuse(error)
            return False
        self._problem, self._own_run = tab.problem, tab.player.frame.run
        tab.in_lesson, tab.lesson_start = True, tab.start
        tab.player.changed.connect(self._watch)
        views = page.settings.get("views", ())
        panes = tab.area.panes()
        tab.area.narrow_to([panes[view] for view in views if view in panes])
        self._point_at(None)
        speed = page.settings.get("speed", _USUAL_SPEED)
        tab.player.lend_speed(next(index for index, one in enumerate(SPEEDS) if one >= speed))
        return True

    def _ask(self) -> None:
        """Ask about the run as it stands, whatever the student has changed."""
        if (tab := self._tab) is None or (lesson := self.lesson) is None:
            return
        if tab.player.playing:
            tab.player.pause_on_shown_step()
        page, scene = self.page, self._workspace.show_page(tab.key).scene()
        self._asked_at = (tab.player.frame.run, scene.step)

        def find(progress: Progress) -> Question | None:
            with locating_errors(lesson, page, "predict"):
                return ask(page.settings["predict"], scene, partial(progress, 0))

        def pose(question: Question | None) -> None:
            self.panel.quiz.pose(question)
            self._watch()

        self._run(find, pose)

    def _watch(self) -> None:
        player = self._tab.player if self._tab else None
        if player and (player.playing or (player.frame.run, player.destination) != self._asked_at):
            self.panel.quiz.withdraw()

    def _seek(self, step: int) -> None:
        if self._tab is not None:
            self._workspace.show_page(self._tab.key).player.seek(step)

    def _follow(self, number: int) -> None:
        """Open a lesson of the list, or show a step of the page's own run."""
        if self.lesson is None:
            self.open(self.bundled[number].path)
        elif self._tab is not None and self._tab.player.frame.run == self._own_run:
            self._seek(number)
        elif self.checked.scene is not None:
            self._replace_work(replace(self.checked.scene, step=number))

    def _point_at(self, number: int | None) -> None:
        """Show a link's marks, or with None those that stay. Other data has other items."""
        if self._tab is not None and self._tab.problem is self._problem and self.checked.marks:
            links = dict(enumerate(self.checked.marks))
            self._tab.show_marks(links[number].marks if number in links else self._marks)

    def _keep_mark(self, number: int) -> None:
        """Let a link's marks stay, and go to the step that they belong to, if there is one."""
        for one in self.checked.marks[number : number + 1]:
            self._marks = one.marks
            has_step = one.link.is_node or one.link.when is not None
            if has_step or (self._tab is not None and self._tab.problem is not self._problem):
                self._follow(one.step)
            self._point_at(None)


def _with_links(page: Page, checked: CheckedPage) -> str:
    """Number the marks, and give each claim the run's number, as a link if it names a step."""
    shown = {one.span: f"[{one.words}](#mark-{index})" for index, one in enumerate(page.marks)}
    shown |= {claim.span: f"**{claim.stated}**" for claim in page.claims}
    for one in checked.claims:
        figure = f"**{one.text}**"
        shown[one.claim.span] = figure if one.claim.when is None else f"[{figure}](#{one.step})"
    text = page.text
    for (start, end), words in sorted(shown.items(), reverse=True):
        text = text[:start] + words + text[end:]
    return text
