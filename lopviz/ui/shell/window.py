"""The main window."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt
from PySide6.QtGui import (
    QAction,
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
    QKeySequence,
    QUndoGroup,
)
from PySide6.QtWidgets import (
    QFileDialog,
    QMainWindow,
    QSplitter,
)

from lopviz.api.kinds import kind_of
from lopviz.own_search import is_own
from lopviz.problems.generators.catalogue import GENERATORS
from lopviz.scene import Scene
from lopviz.ui.page.tab import Tab
from lopviz.ui.playback.transport import Transport
from lopviz.ui.shell.exporting.menu import ExportMenu
from lopviz.ui.shell.generate_dialog import GenerateDialog
from lopviz.ui.shell.help import app_icon
from lopviz.ui.shell.lessons.menu import LessonMenu
from lopviz.ui.shell.menus import Entries, Marker, Menus
from lopviz.ui.shell.presentation import Presentation
from lopviz.ui.shell.recent_files import RecentFiles
from lopviz.ui.shell.saving.documents import Documents
from lopviz.ui.shell.tab_bars import TabBars
from lopviz.ui.shell.view_menu import ViewActions, theme_actions
from lopviz.ui.shell.welcome import Welcome
from lopviz.ui.shell.workspace import Workspace
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.layouts import column_of
from lopviz.ui.widgets.task import Task, cancel_tasks
from lopviz.ui.widgets.text import show_error
from lopviz.ui.widgets.theme import MODES, apply_theme

if TYPE_CHECKING:
    from lopviz.ui.ranking.tab import RankingTab

_SMALLEST_SIZE, _LARGEST_SIZE, _SHARE_OF_SCREEN = QSize(1280, 720), QSize(1760, 1040), 0.88
_TITLE_BAR = 40


def size_for(screen: QSize) -> QSize:
    """Choose the size of a first window. On a small screen it is then maximised."""
    return (screen * _SHARE_OF_SCREEN).expandedTo(_SMALLEST_SIZE).boundedTo(_LARGEST_SIZE)


class Window(QMainWindow):
    """The main window, which builds the workspace and the parts round it and connects them.

    No part is given the window to reach into: each gets the workspace and what else it uses.
    """

    def __init__(self, settings: QSettings) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.setWindowIcon(app_icon())
        self._settings = settings
        stored = settings.value("theme")
        self.theme_mode = str(stored) if stored in MODES else "system"
        apply_theme(self.theme_mode)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system)
        self.workspace, self.undo = Workspace(), QUndoGroup(self)
        self.pages = self.workspace.pages
        self.generate_dialog: GenerateDialog | None = None
        self._generating: Task | None = None
        self.recent = RecentFiles(self, settings, self.open_path)
        self.welcome = Welcome(self._ways_on())
        self.workspace.for_each_tab(self._connect_tab)
        self.workspace.page_shown.connect(self._follow_page)
        self.transport = Transport(self.ranking.player)
        self.documents = Documents(self.workspace, self.recent, settings)
        self.documents.closing_allowed.connect(self.close)
        self.documents.modified.connect(self.setWindowModified)
        self.exports = ExportMenu(self.workspace)
        splitter = QSplitter(childrenCollapsible=False, handleWidth=5)
        self.lessons = LessonMenu(self.workspace, splitter)
        self.lessons.page_keys_taken.connect(self.transport.give_up_page_keys)
        self.presentation = Presentation(self, self.workspace)
        self.presentation.toggle.toggled.connect(self.welcome.hide)
        self.bars = TabBars(self, self.lessons.button)
        self.bars.chosen.connect(self.show_page)
        self._lay_out(splitter)
        self.menus = Menus(self.menuBar(), self.workspace, self._menu_entries(), self.lessons.menu)
        self.show_page("ranking")
        self._restore_geometry()
        self.ranking.replacing.connect(self.welcome.hide)
        self.workspace.page_shown.connect(self.welcome.hide)

    @property
    def tab(self) -> Tab:
        """The tab in front."""
        return self.workspace.tab

    @property
    def ranking(self) -> "RankingTab":
        """The Ranking tab."""
        return cast("RankingTab", self.pages["ranking"])

    def show_page(self, key: str) -> Tab:
        """Bring a page to the front, and give it."""
        return self.workspace.show_page(key)

    def present(self, scene: Scene) -> Tab:
        """Set a page up, and bring it to the front."""
        return self.workspace.present(scene)

    def open_path(self, path: str, *, play: bool = False) -> None:
        """Open a file on the page in front, unless it is plainly one for another."""
        if is_own(path):
            cure = "To run it as a search, choose “Your own search…” in Ranking's Run menu."
            show_error(self, "A Python file is never run by opening it.", cure)
            return
        if self.documents.open_path(path) or self.lessons.open_path(path):
            return
        for tab in self.pages:
            tab.stop_reading()
        self.tab.open_path(path, play=play)

    def ask_for_file(self) -> None:
        """Show the Open dialog."""
        folder = self.recent.folder()
        path, _ = QFileDialog.getOpenFileName(self, "Open", folder, self.tab.file_filter)
        if path:
            self.open_path(path)

    def ask_what_to_generate(self) -> None:
        """Show the Generate dialog, as it was last left."""
        if self.generate_dialog is None:
            self.generate_dialog = GenerateDialog(self, GENERATORS)
            self.generate_dialog.accepted.connect(partial(self._generate, self.generate_dialog))
        self.generate_dialog.open()

    def set_theme(self, mode: str) -> None:
        """Switch the colours and remember the choice."""
        self.theme_mode = mode
        self._settings.setValue("theme", mode)
        apply_theme(mode)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        for url in [url for url in event.mimeData().urls() if url.isLocalFile()][:1]:
            self.open_path(url.toLocalFile())

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.documents.may_close():
            event.ignore()
            return
        self.presentation.leave()
        self._settings.setValue("geometry", self.saveGeometry())
        for tab in self.pages:
            if tab.problem is not None:
                tab.area.save_sizes(self._settings)
        # A compile cannot be interrupted, so the window goes before the wait for its threads.
        self.hide()
        cancel_tasks(self, wait=True)
        for tab in self.pages:
            tab.player.shut_down()
        super().closeEvent(event)

    def _menu_entries(self) -> Entries:
        """List what File, Edit, Run and View hold on every page."""
        line, own = Marker.SEPARATOR, Marker.TAB_ENTRIES
        tip = "Open a file; or drop it on the window"
        return {
            "File": [
                action(self, "&Open…", tip, "Ctrl+O", self.ask_for_file),
                self.recent.menuAction(),
                action(self, "&Generate…", "Make random data", "Ctrl+G", self.ask_what_to_generate),
                own,
                *self.documents.actions,
                self.exports.menu.menuAction(),
                line,
                action(self, "&Quit", "Close lopviz", "Ctrl+Q", self.close),
            ],
            "Edit": [*self._undo_actions(), line, own],
            "Run": [own, *self.transport.run_actions()],
            "View": [
                own,
                *ViewActions(self.workspace).entries,
                line,
                self.workspace.sidebar_toggle,
                self.presentation.toggle,
                line,
                *theme_actions(self, self.theme_mode, self.set_theme),
            ],
        }

    def _ways_on(self) -> list[tuple[str, Callable[[], object]]]:
        """List what the first screen offers besides its example."""
        ways: list[tuple[str, Callable[[], object]]] = [("Open your own file…", self.ask_for_file)]
        for path in self.recent.paths()[:1]:
            ways.append((f"Reopen {Path(path).name}", partial(self.open_path, path)))
        return [*ways, ("Take the first lesson", lambda: self.lessons.controller.open_first())]

    def _undo_actions(self) -> list[QAction]:
        undo = self.undo.createUndoAction(self, "&Undo")
        undo.setShortcuts(QKeySequence.StandardKey.Undo)
        redo = self.undo.createRedoAction(self, "&Redo")
        redo.setShortcuts(QKeySequence.StandardKey.Redo)
        return [undo, redo]

    def _generate(self, dialog: GenerateDialog) -> None:
        request = dialog.request()

        def show(data: object) -> None:
            self.show_page(kind_of(data).name).open_data(data, request.title, request.note)

        self._stop_generating()
        self._generating = Task(
            self,
            "Generating",
            request,
            show,
            lambda error: show_error(self, "Nothing was generated.", error.message),
        )

    def _stop_generating(self) -> None:
        """Keep data that is still being made from replacing what the user has turned to."""
        if self._generating is not None:
            self._generating.cancel()

    def _connect_tab(self, tab: Tab) -> None:
        tab.area.restore_sizes(self._settings)
        self.undo.addStack(tab.undo)
        tab.opened.connect(self._remember)
        tab.importer.file_pasted.connect(self.open_path)
        tab.narrated.connect(self._show_narration)
        tab.playback_changed.connect(self._attach_transport)
        tab.retitled.connect(self._show_title)
        tab.retitled.connect(self._stop_generating)

    def _remember(self, path: str) -> None:
        if path:
            self.recent.remember(path)

    def _follow_page(self, tab: Tab) -> None:
        self.bars.show_page(tab.key, presenting=self.presentation.active)
        self.undo.setActiveStack(tab.undo)
        self._attach_transport()
        self.menus.show_tab(tab)
        self._show_narration()
        self._show_title()

    def _attach_transport(self) -> None:
        self.transport.attach(self.tab.playback)

    def _lay_out(self, splitter: QSplitter) -> None:
        # A native menu bar, as on macOS, would have no corner for the tabs.
        self.menuBar().setNativeMenuBar(False)
        self.menuBar().setCornerWidget(self.bars.tabs, Qt.Corner.TopRightCorner)
        splitter.addWidget(self.workspace)  # A lesson's panel goes to its left.
        above = self.welcome, self.presentation.banner, self.bars.classroom
        centre = column_of(*above, splitter, self.transport, growing=splitter)
        self.setCentralWidget(centre)

    def _restore_geometry(self) -> None:
        geometry = self._settings.value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(size_for(self.screen().availableGeometry().size()))

    def show_on_screen(self) -> None:
        """Show the window, maximised where its title bar would push the transport out of sight."""
        room = self.screen().availableGeometry()
        if self.width() > room.width() or self.height() + _TITLE_BAR > room.height():
            self.resize(self.size().boundedTo(room.size()))
            self.showMaximized()
        else:
            self.show()

    def _show_narration(self) -> None:
        self.transport.sentence.set_text(self.tab.narration)

    def _show_title(self) -> None:
        title = self.tab.data_title
        # Qt reads [*] as the place for a modified mark, and a doubled one as itself.
        self.setWindowTitle(title.replace("[*]", "[*][*]") + "[*] – lopviz")

    def _follow_system(self) -> None:
        apply_theme(self.theme_mode)
