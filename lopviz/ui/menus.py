"""The menu bar. A tab's own entries are there, and their keys work, only while it is in front."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from lopviz.examples import EXAMPLES
from lopviz.examples.example import Example
from lopviz.ui.actions import action
from lopviz.ui.canvas import ZOOM_STEP, Canvas
from lopviz.ui.help import help_actions
from lopviz.ui.pages import PAGES
from lopviz.ui.tab import Tab
from lopviz.ui.text import menu_text
from lopviz.ui.theme import MODES
from lopviz.ui.trace import TraceView

if TYPE_CHECKING:
    from lopviz.ui.window import Window


class Menus:
    """Builds the menus of a window."""

    def __init__(self, window: "Window") -> None:
        self._window = window
        self._menus = {name: self._menu(f"&{name}") for name in ("File", "Edit", "Run", "View")}
        self.examples, go, helping = map(self._menu, ("E&xamples", "&Go", "&Help"))
        self._fill_go(go)
        helping.addActions(help_actions(window))
        for menu in (*self._menus.values(), go, self.examples, window.lessons.menu, helping):
            window.menuBar().addMenu(menu)
        self._slots: dict[str, QAction] = {}
        self._lent: list[tuple[QMenu, QAction]] = []
        self._fill_file()
        self._fill_edit()
        self._add_slot("Run")
        self._menus["Run"].addActions(window.transport.run_actions())
        self._fill_view()
        self._fill_examples()

    def show_tab(self, tab: Tab) -> None:
        """Swap in the entries of the tab in front."""
        for menu, entry in self._lent:
            menu.removeAction(entry)
        self._lent = [
            (menu, entry) for name, menu in self._menus.items() for entry in tab.menu_actions(name)
        ]
        for name, menu in self._menus.items():
            menu.insertActions(self._slots[name], tab.menu_actions(name))

    def _menu(self, title: str) -> QMenu:
        return QMenu(title, self._window, toolTipsVisible=True)

    def _add_slot(self, name: str) -> None:
        self._slots[name] = self._menus[name].addSeparator()

    def _fill_file(self) -> None:
        window, menu = self._window, self._menus["File"]
        menu.addAction(
            action(
                window,
                "&Open…",
                "Open a file; or drop it on the window",
                "Ctrl+O",
                window.ask_for_file,
            )
        )
        menu.addMenu(window.recent)
        menu.addAction(
            action(window, "&Generate…", "Make random data", "Ctrl+G", window.ask_what_to_generate)
        )
        self._add_slot("File")
        menu.addActions([*window.documents.actions, *window.exporter.actions])
        menu.addSeparator()
        menu.addAction(action(window, "&Quit", "Close lopviz", "Ctrl+Q", window.close))

    def _fill_edit(self) -> None:
        window, menu = self._window, self._menus["Edit"]
        undo = window.undo.createUndoAction(window, "&Undo")
        undo.setShortcuts(QKeySequence.StandardKey.Undo)
        redo = window.undo.createRedoAction(window, "&Redo")
        redo.setShortcuts(QKeySequence.StandardKey.Redo)
        menu.addActions([undo, redo])
        menu.addSeparator()
        self._add_slot("Edit")

    def _fill_view(self) -> None:
        window, menu = self._window, self._menus["View"]
        self._add_slot("View")
        for text, tip, keys, slot in (
            (
                "Zoom &in",
                "Or turn the wheel over a view",
                "Ctrl++ Ctrl+=",
                partial(self._zoom, ZOOM_STEP),
            ),
            (
                "Zoom &out",
                "Or turn the wheel over a view",
                "Ctrl+-",
                partial(self._zoom, 1 / ZOOM_STEP),
            ),
            ("Show &all", "Undo every zoom; or double-click a view", "Ctrl+0", self._reset_zoom),
            (
                "&Enlarge view",
                "Fill the tab with one view, or go back",
                "Ctrl+E",
                lambda: window.tab.area.toggle_focused(),
            ),
            (
                "&Reset layout",
                "Give every view its usual size",
                "Ctrl+Shift+E",
                lambda: window.tab.area.reset(),
            ),
        ):
            menu.addAction(action(window, text, tip, keys, slot))
        menu.addMenu(self._enlarging_menu())
        menu.addSeparator()
        menu.addActions([window.room.controls, window.presentation.toggle])
        menu.addSeparator()
        group = QActionGroup(window)
        for number, mode in enumerate(MODES, 1):
            choose = partial(window.set_theme, mode)
            entry = action(
                window,
                f"&{mode.capitalize()} theme",
                f"Use the {mode} colours",
                f"Ctrl+Alt+{number}",
                choose,
                checkable=True,
            )
            entry.setChecked(mode == window.theme_mode)
            menu.addAction(group.addAction(entry))

    def _enlarging_menu(self) -> QMenu:
        """Number the views of the page in front, so that keys alone can choose one."""
        menu = self._menu("Enlarge by &number")
        menu.setProperty("keys", "1 to 7, 0")
        self._numbered = [
            action(
                self._window,
                f"View {number}" if number else "All views",
                "Fill the tab with this view, or go back" if number else "Show every view again",
                str(number),
                partial(self._enlarge, number),
            )
            for number in range(8)
        ]
        menu.addActions(self._numbered)
        menu.aboutToShow.connect(self._name_views)
        return menu

    def _name_views(self) -> None:
        panes = list(self._window.tab.area.panes().values())
        for index, entry in enumerate(self._numbered[1:]):
            # A hidden entry would lose its key, which a change of layout may need.
            entry.setText(menu_text(panes[index].title.text()) if index < len(panes) else "–")

    def _enlarge(self, number: int) -> None:
        area = self._window.tab.area
        if number == 0:
            area.narrow_to(())
            area.enlarge(None)
        for pane in list(area.panes().values())[number - 1 : number] if number else []:
            area.toggle(pane)

    def _fill_go(self, menu: QMenu) -> None:
        for number, (key, page) in enumerate(PAGES.items(), 1):
            show = partial(self._window.show_page, key)
            menu.addAction(action(self._window, page.title, page.tip, f"Ctrl+{number}", show))

    def _fill_examples(self) -> None:
        for key, examples in EXAMPLES.items():
            self.examples.addSection(PAGES[key].title)
            for example in examples:
                show = partial(self._open_example, key, example)
                self.examples.addAction(
                    action(self._window, menu_text(example.title), example.credit, "", show)
                )

    def _open_example(self, key: str, example: Example) -> None:
        self._window.show_page(key).open_example(example)

    def _zoomable(self) -> list[Canvas | TraceView]:
        views = self._window.tab.findChildren(QWidget)
        return [view for view in views if isinstance(view, Canvas | TraceView) and view.isVisible()]

    def _zoom(self, factor: float) -> None:
        """Zoom the view under the pointer, or else the one with the focus, or else the first."""
        views, focus = self._zoomable(), QApplication.focusWidget()
        pointed = [view for view in views if view.underMouse()]
        focused = [view for view in views if focus is not None and view.isAncestorOf(focus)]
        for view in (pointed or focused or views)[:1]:
            view.zoom_by(factor)

    def _reset_zoom(self) -> None:
        for view in self._zoomable():
            view.reset_zoom()
