"""The Lessons menu. The rest loads when it is asked for."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QMenu, QPushButton, QSplitter

from lopviz.errors import LopvizError
from lopviz.formats.core.source import head_of
from lopviz.ui.shell.workspace import Workspace
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.text import show_error

if TYPE_CHECKING:
    from lopviz.ui.shell.lessons.controller import LessonController

_SETTINGS = re.compile(r"(```|~~~)[ \t]*lopviz", re.IGNORECASE)
_HEADING = re.compile(r"^(#+) .*", re.MULTILINE)
_TABLE = re.compile(r"^[^|\n]*\|.*(?:\n[^|\n]*\|.*)+", re.MULTILINE)
_FILTER = "Lessons (*.md);;All files (*)"


class LessonMenu(QObject):
    """The ways into a lesson: the menu and the Classroom's button."""

    page_keys_taken = Signal(bool)
    """Whether Page Down and Page Up turn a lesson's pages, as a presenter's clicker expects."""

    def __init__(self, workspace: Workspace, splitter: QSplitter) -> None:
        super().__init__(workspace)
        self._workspace, self._splitter = workspace, splitter
        self._controller: LessonController | None = None
        self.contents = action(
            workspace, "All &lessons", "List the lessons, or put them away", "Ctrl+L", self._toggle
        )
        self.page_actions = [
            action(workspace, text, tip, keys, slot)
            for text, tip, keys, slot in (
                ("&Previous page", "Turn back, as Page Up does", ",", partial(self._turn, -1)),
                ("&Next page", "Turn the page, as Page Down does", ".", partial(self._turn, 1)),
                ("&Reload page", "Read the file and set the page up again", "F6", self._reload),
                ("Save a &copy…", "Copy the lesson's file, to edit it", "F8", self._ask_for_copy),
            )
        ]
        self.opening = action(
            workspace, "&Open a lesson…", "Open a lesson of your own", "F7", self._ask_for_file
        )
        self.menu = QMenu("&Lessons", workspace, toolTipsVisible=True)
        self.menu.addActions([self.contents, self.opening])
        self.menu.addSeparator()
        self.menu.addActions(self.page_actions)
        for one in self.page_actions:
            one.setEnabled(False)
        self.button = _button("Lessons", self.contents.trigger)

    @property
    def controller(self) -> "LessonController":
        """The controller, which is imported and built at its first use."""
        if self._controller is None:
            from lopviz.ui.shell.lessons.controller import LessonController

            self._controller = LessonController(
                self._workspace, self._splitter, self.contents, self.page_actions
            )
            self._controller.lesson_open.connect(self.page_keys_taken)
            exercise = self._controller.exercise
            self.menu.addActions([exercise.watch, exercise.score])
            self.menu.addActions([self._controller.onward, self._controller.closing])
        return self._controller

    def open_path(self, path: str) -> bool:
        """Open a file if it is a lesson, and tell whether it is. Markdown may also be a table."""
        is_lesson = path.lower().endswith((".md", ".markdown")) and _has_pages(head_of(path) or "")
        if is_lesson:
            self.controller.open(Path(path))
        return is_lesson

    def _toggle(self) -> None:
        self.controller.toggle_contents()

    def _turn(self, pages: int) -> None:
        self.controller.turn(pages)

    def _reload(self) -> None:
        self.controller.reload()

    def _ask_for_file(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self._workspace, "Open a lesson", "", _FILTER)
        if path:
            self.controller.open(Path(path))

    def _ask_for_copy(self) -> None:
        from lopviz.formats.core.source import load_bytes
        from lopviz.formats.core.writing import write_atomically

        if (lesson := self.controller.lesson) is None:
            return
        path, _ = QFileDialog.getSaveFileName(
            self._workspace, "Save a copy", lesson.path.name, _FILTER
        )
        try:
            if path:
                write_atomically(path, load_bytes(lesson.path))
                self.controller.open(Path(path), self.controller.index)
        except LopvizError as error:
            show_error(self._workspace, "The lesson was not copied.", error.message)


def _has_pages(head: str) -> bool:
    """Tell a lesson from a table of results, which may stand under headings too."""
    if _SETTINGS.search(head):
        return True
    tables = sum(map(len, _TABLE.findall(head)))
    prose = len("".join(_HEADING.sub("", _TABLE.sub("", head)).split()))
    return not tables or (prose > tables and {"#", "##"} <= set(_HEADING.findall(head)))


def _button(text: str, slot: Callable[[], object]) -> QPushButton:
    button = QPushButton(text)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.clicked.connect(lambda: slot())
    return button
