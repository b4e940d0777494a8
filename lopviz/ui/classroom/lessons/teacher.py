"""Gives a lesson: sets each page's scene up, checks its numbers and asks its question."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lopviz.errors import LopvizError, SettingError
from lopviz.lessons.catalogue import bundled_lessons
from lopviz.lessons.figures import Finding, check
from lopviz.lessons.lesson import Lesson, Page
from lopviz.lessons.questions import ask, asker
from lopviz.lessons.reading import read_lesson
from lopviz.lessons.staging import blaming, stage
from lopviz.scene import Scene
from lopviz.ui.actions import action
from lopviz.ui.classroom.lessons.panel import LessonPanel
from lopviz.ui.player import SPEEDS
from lopviz.ui.tab import Tab
from lopviz.ui.task import Progress, Task, cancel_tasks
from lopviz.ui.text import show_error
from lopviz.words import listed

if TYPE_CHECKING:
    from lopviz.ui.classroom.lessons.course import Lessons
    from lopviz.ui.window import Window

_HINT = "Click a lesson, or choose it with Tab and Enter. The keys `,` and `.` turn its pages."
_USUAL_SPEED = 4
_WIDTH_IN_LINES = 23


class Teacher:
    """The latest request wins, and a lesson that is broken leaves all as it was."""

    def __init__(self, window: "Window", lessons: "Lessons") -> None:
        self._window, self._lessons = window, lessons
        self.bundled = bundled_lessons()
        self.lesson: Lesson | None = None
        self.index = 0
        self.findings: list[Finding] = []
        self._scenes: list[Scene | None] = []
        self._tab: Tab | None = None
        self._asked_at = (0, 0)
        self.closing = action(window, "Clo&se the lesson", "Put the panel away", "F4", self.close)
        lessons.menu.addAction(self.closing)
        self.panel = LessonPanel(lessons, self.closing)
        self.panel.prose.followed.connect(self._follow)
        self.panel.quiz.answered.connect(self._seek)
        self.panel.quiz.another.clicked.connect(lambda: self._ask())
        window.beside.insertWidget(0, self.panel)
        window.beside.setStretchFactor(1, 1)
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
            f"{number + 1}. [**{one.title}**](#{number} ({one.summary}))"
            for number, one in enumerate(self.bundled)
        ]
        self._open_panel()
        self.panel.show_text(("Classroom", "Lessons"), "\n\n".join([*entries, _HINT]))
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
                scenes.append(stage(lesson, page))
                with blaming(lesson, page, "predict"):
                    asker(page.settings.get("predict", "change"))
            return lesson, scenes

        def begin(prepared: tuple[Lesson, list[Scene | None]]) -> None:
            self.lesson, self._scenes = prepared
            self._open_panel()
            self._show(min(index, len(self._scenes) - 1))

        self.panel.tell(f"Opening {path.name}…")
        self._run(prepare, begin)

    def reload(self) -> None:
        """Read the file again, as a teacher does after each edit."""
        if self.lesson is not None:
            self.open(self.lesson.path, self.index)

    def turn(self, pages: int) -> None:
        """Turn forward or back. After the last page comes the next lesson, or the list."""
        if self.lesson is None:
            return
        paths = [one.path for one in self.bundled]
        if self.index + pages < len(self.lesson.pages):
            self._show(max(0, self.index + pages))
        elif self.lesson.path in paths[:-1]:
            self.open(paths[paths.index(self.lesson.path) + 1])
        else:
            self.toggle_contents()

    def close(self) -> None:
        """Put the panel away, and leave the last scene to play with."""
        self._drop_lesson()
        if self.panel.isVisible():
            self.panel.hide()
            self._window.room.give_back(self)
            self._window.tab.area.setFocus()

    def _open_panel(self) -> None:
        window = self._window
        if not self.panel.isVisible():
            window.room.take(self)
            self.panel.show()
            width = _WIDTH_IN_LINES * self.panel.fontMetrics().height()
            window.beside.setSizes([width, window.width() - width])

    def _drop_lesson(self) -> None:
        cancel_tasks(self.panel)
        self._leave_tab()
        self.lesson = None
        for one in self._lessons.page_actions:
            one.setEnabled(False)

    def _leave_tab(self) -> None:
        if self._tab is not None:
            self._tab.player.changed.disconnect(self._watch)
            self._tab.area.narrow_to(())
        self._tab = None

    def _run(self, work: Callable[[Progress], Any], done: Callable[[Any], None]) -> None:
        cancel_tasks(self.panel)
        Task(self.panel, None, work, done, self._refuse)

    def _refuse(self, error: LopvizError) -> None:
        self.panel.tell("")
        show_error(self._window, "The lesson has a fault.", str(error))

    def _show(self, index: int) -> None:
        assert self.lesson is not None
        self.index, self.findings = index, []
        lesson, page, scene = self.lesson, self.page, self._scenes[index]
        self._window.tab.area.setFocus()
        for one in self._lessons.page_actions:
            one.setEnabled(one is not self._lessons.back or index > 0)
        self._write()
        self.panel.tell("Setting the page up…" if scene else "")
        self._run(
            lambda progress: check(lesson, page, scene, partial(progress, 0)), self._take_checked
        )

    def _take_checked(self, checked: tuple[Scene | None, list[Finding]]) -> None:
        scene, self.findings = checked
        self._write()
        if scene is not None:
            self._window.pages[scene.page].when_safe(partial(self._set_up, self.page, scene))

    def _write(self) -> None:
        assert self.lesson is not None
        place = f"{self.index + 1} of {len(self.lesson.pages)}"
        text = _with_numbers(self.page, self.findings)
        self.panel.show_text((self.lesson.title, self.page.title), text, place)
        self.panel.tell(
            " ".join(
                f"Line {one.claim.line} says {one.claim.stated}, but the run gives {one.text}."
                for one in self.findings
                if one.is_wrong
            )
        )

    def _set_up(self, page: Page, scene: Scene) -> None:
        if self.lesson is None or page is not self.page:
            return
        self._leave_tab()
        try:
            with blaming(self.lesson, page, "options", "solver"):
                self._tab = tab = self._window.present(scene)
            tab.player.changed.connect(self._watch)
            with blaming(self.lesson, page, "views"):
                _narrow(tab, page.settings.get("views", ()))
        except LopvizError as error:
            self._refuse(error)
            return
        speed = page.settings.get("speed", _USUAL_SPEED)
        tab.player.set_speed(next(index for index, one in enumerate(SPEEDS) if one >= speed))
        if "predict" in page.settings:
            self._ask()

    def _ask(self) -> None:
        """Ask about the run as it stands, whatever the student has changed."""
        if (tab := self._tab) is None:
            return
        if tab.player.playing:
            tab.player.hold()
        name, scene = self.page.settings["predict"], self._window.show_page(tab.key).scene()
        self._asked_at = (tab.player.frame.run, scene.step)

        def pose(question: Any) -> None:
            self.panel.quiz.pose(question)
            self._watch()

        self._run(lambda progress: ask(name, scene, partial(progress, 0)), pose)

    def _watch(self) -> None:
        player = self._tab.player if self._tab else None
        if player and (player.playing or (player.frame.run, player.destination) != self._asked_at):
            self.panel.quiz.withdraw()

    def _seek(self, step: int) -> None:
        if self._tab is not None:
            self._window.show_page(self._tab.key).player.seek(step)

    def _follow(self, number: int) -> None:
        if self.lesson is not None:
            self._seek(number)
        else:
            self.open(self.bundled[number].path)


def _narrow(tab: Tab, views: Sequence[str]) -> None:
    panes = tab.area.panes()
    for view in views:
        if view not in panes:
            raise SettingError(f"there is no view {view!r} here: use {listed(panes)}")
    tab.area.narrow_to([panes[view] for view in views])


def _with_numbers(page: Page, findings: Sequence[Finding]) -> str:
    """Give each claim the run's own number, as a link to its step where it names one."""
    found, text = {one.claim: one for one in findings}, page.text
    for claim in reversed(page.claims):
        shown = f"**{found[claim].text if claim in found else claim.stated}**"
        if claim in found and claim.when is not None:
            shown = f"[{shown}](#{found[claim].step})"
        text = text[: claim.span[0]] + shown + text[claim.span[1] :]
    return text
