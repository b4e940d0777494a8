"""The entries of the View menu that every page has."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QWidget

from lopviz.ui.charts.canvas import ZOOM_STEP, Canvas
from lopviz.ui.shell.workspace import Workspace
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.panes import in_use
from lopviz.ui.widgets.text import menu_text
from lopviz.ui.widgets.theme import MODES


def theme_actions(parent: QWidget, current: str, choose: Callable[[str], None]) -> list[QAction]:
    """Make an entry for each theme."""
    group = QActionGroup(parent)
    for mode, letter in zip(MODES, "ABN", strict=True):  # Automatic, bright and night.
        text, tip = f"&{mode.capitalize()} theme", f"Use the {mode} colours"
        keys = f"Ctrl+Shift+{letter}"
        entry = action(parent, text, tip, keys, partial(choose, mode), checkable=True)
        entry.setChecked(mode == current)
        group.addAction(entry)
    return group.actions()


class ViewActions(QObject):
    """The actions that zoom, enlarge and rearrange the views of the page in front."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        enlarging = self._enlarging_menu().menuAction()
        self.entries = [*self._zoom_actions(), *self._layout_actions(), enlarging]

    def _zoom_actions(self) -> list[QAction]:
        workspace, wheel = self._workspace, "Or turn the wheel over a view"
        undoing = "Undo every zoom; or double-click a view"
        return [
            action(workspace, "Zoom &in", wheel, "Ctrl++ Ctrl+=", partial(self._zoom, ZOOM_STEP)),
            action(workspace, "Zoom &out", wheel, "Ctrl+-", partial(self._zoom, 1 / ZOOM_STEP)),
            action(workspace, "Show &all", undoing, "Ctrl+0", self._reset_zoom),
        ]

    def _layout_actions(self) -> list[QAction]:
        workspace = self._workspace
        fill, usual = "Fill the tab with one view, or go back", "Give every view its usual size"
        return [
            action(
                workspace,
                "&Enlarge view",
                fill,
                "Ctrl+E",
                lambda: workspace.tab.area.toggle_focused(),
            ),
            action(
                workspace,
                "&Reset layout",
                usual,
                "Ctrl+Shift+E",
                lambda: workspace.tab.area.reset(),
            ),
        ]

    def _enlarging_menu(self) -> QMenu:
        """Number the views of the page in front, so that keys alone can choose one."""
        menu = QMenu("Enlarge by &number", self._workspace, toolTipsVisible=True)
        menu.setProperty("keys", "1 to 7, 0")
        self._numbered = [
            action(
                self._workspace,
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
        panes = self._workspace.tab.area.numbered_panes()
        for index, entry in enumerate(self._numbered[1:]):
            # A hidden entry would lose its key, which a change of layout may need.
            entry.setText(menu_text(panes[index].title.text()) if index < len(panes) else "–")

    def _enlarge(self, number: int) -> None:
        area = self._workspace.tab.area
        if number == 0:
            area.narrow_to(())
            area.enlarge(None)
        for pane in area.numbered_panes()[number - 1 : number] if number else []:
            area.toggle(pane)

    def _zoomable(self) -> list[Canvas]:
        views = self._workspace.tab.findChildren(QWidget)
        return [view for view in views if isinstance(view, Canvas) and view.isVisible()]

    def _zoom(self, factor: float) -> None:
        """Zoom the view under the pointer, or else the one with the focus, or else the first."""
        views = self._zoomable()
        for view in (in_use(views) or views)[:1]:
            view.zoom_by(factor)

    def _reset_zoom(self) -> None:
        for view in self._zoomable():
            view.reset_zoom()
