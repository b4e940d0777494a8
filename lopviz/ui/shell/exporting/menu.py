"""The Export menu, and the views' context menus. The code that exports loads at its first use."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu, QTextEdit

from lopviz.api.kinds import LABS
from lopviz.ui.page.tab import Tab
from lopviz.ui.shell.workspace import Workspace
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.panes import Pane, in_use
from lopviz.ui.widgets.text import menu_text

if TYPE_CHECKING:
    from lopviz.ui.shell.exporting.exporter import Exporter


class _DataEntry(NamedTuple):
    """A menu entry that exports a table, a graph, the problem or the report."""

    text: str
    tip: str
    keys: str
    pages: tuple[str, ...] = ()
    """Where it is offered, if not everywhere."""


class _PictureEntry(NamedTuple):
    """A submenu that exports a picture of a view or of the page."""

    text: str
    of_view: str
    """Its words in a view's context menu."""
    ellipsis: str
    tip: str
    keys: str
    method: Callable[["Exporter"], Callable[[Pane | Tab], None]]


_PICTURES = (
    _PictureEntry(
        "&Picture",
        "Save as a &picture",
        "…",
        "Save a picture as PNG, SVG or PDF",
        "Ctrl+Shift+X",
        lambda exporter: exporter.save_picture,
    ),
    _PictureEntry(
        "&Copy picture",
        "&Copy as a picture",
        "",
        "Put a picture on the clipboard",
        "Ctrl+Shift+C",
        lambda exporter: exporter.copy_picture,
    ),
    _PictureEntry(
        "&Animation",
        "Save as an &animation",
        "…",
        "Save the run, or the timeline while that is on, as an animated GIF",
        "Ctrl+Shift+G",
        lambda exporter: exporter.save_animation,
    ),
)

_RANKING, _LABS = ("ranking",), tuple(LABS)
_DATA = {
    "report": _DataEntry(
        "&Report…", "The whole result as one web page", "Ctrl+Shift+R", (*_RANKING, "partition")
    ),
    "ranking": _DataEntry(
        "Ran&king…", "The order on show, as CSV or JSON", "Ctrl+Shift+J", _RANKING
    ),
    "blocks": _DataEntry(
        "&Blocks…", "The partition on show, as CSV or JSON", "Ctrl+Shift+J", ("partition",)
    ),
    "solution": _DataEntry(
        "&Solution…", "The solution on show, as JSON or text", "Ctrl+Shift+J", _LABS
    ),
    "upsets": _DataEntry("&Upsets…", "Every upset, as CSV or JSON", "Ctrl+Shift+F", _RANKING),
    "matrix": _DataEntry(
        "&Matrix…", "The results in rank order, as CSV or JSON", "Ctrl+Shift+M", _RANKING
    ),
    "trace": _DataEntry("&Trace…", "The cost over steps, as CSV or JSON", "Ctrl+Shift+T"),
    "digraph": _DataEntry(
        "&Digraph…",
        "The graph with its upsets or cut edges marked, as DOT or GraphML",
        "Ctrl+Shift+D",
        ("ranking", "partition"),
    ),
    "problem": _DataEntry(
        "Prob&lem…",
        "The data for other programs: a LOLIB matrix, or the lab's own format",
        "Ctrl+Shift+L",
        (*_RANKING, *_LABS),
    ),
}
"""By the name of the export."""


class ExportMenu:
    """The Export submenu and the views' context menus, which offer what suits the page in front."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.menu = QMenu("&Export", workspace, toolTipsVisible=True)
        for picture in _PICTURES:
            self._add_submenu(picture)
        self.menu.addSeparator()
        self._data = {
            name: action(workspace, *entry[:3], partial(self._save_data, name))
            for name, entry in _DATA.items()
        }
        self.menu.addActions(list(self._data.values()))
        workspace.for_each_tab(self._offer_context_menus)
        workspace.page_shown.connect(self._follow_page)

    @cached_property
    def _exporter(self) -> "Exporter":
        from lopviz.ui.shell.exporting.exporter import Exporter

        return Exporter(self._workspace)

    def _export(self, entry: _PictureEntry, widget: Pane | Tab | None = None) -> None:
        entry.method(self._exporter)(widget or self._in_use())

    def _save_data(self, name: str) -> None:
        self._exporter.save_data(name)

    def _in_use(self) -> Pane | Tab:
        """Give the enlarged view, or the one under the pointer or with the focus, or the page."""
        tab = self._workspace.tab
        return tab.area.enlarged or next(iter(in_use(_shown_panes(tab))), tab)

    def _add_submenu(self, entry: _PictureEntry) -> None:
        submenu, dots = self.menu.addMenu(entry.text), entry.ellipsis
        submenu.setToolTipsVisible(True)
        tip = f"{entry.tip}: the view under the pointer or with the focus, or else the whole page"
        submenu.addActions(
            [
                action(
                    submenu, f"&View in use{dots}", tip, entry.keys, partial(self._export, entry)
                ),
                action(
                    submenu, f"&Whole page{dots}", entry.tip, "", partial(self._export_page, entry)
                ),
            ]
        )
        submenu.addSeparator()
        submenu.aboutToShow.connect(
            partial(self._list_views, submenu, entry, len(submenu.actions()))
        )

    def _export_page(self, entry: _PictureEntry) -> None:
        self._export(entry, self._workspace.tab)

    def _list_views(self, submenu: QMenu, entry: _PictureEntry, fixed: int) -> None:
        for stale in submenu.actions()[fixed:]:
            submenu.removeAction(stale)
            stale.deleteLater()
        for pane in _shown_panes(self._workspace.tab):
            text, slot = (
                menu_text(pane.title.text()) + entry.ellipsis,
                partial(self._export, entry, pane),
            )
            submenu.addAction(action(submenu, text, entry.tip, "", slot))

    def _follow_page(self, tab: Tab) -> None:
        for name, one in self._data.items():
            one.setVisible(tab.key in (_DATA[name].pages or [tab.key]))

    def _offer_context_menus(self, tab: Tab) -> None:
        for pane in tab.findChildren(Pane):
            pane.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            pane.customContextMenuRequested.connect(partial(self._pop_up, pane))
            for text in pane.findChildren(QTextEdit):  # It would show a menu of its own.
                text.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)

    def _pop_up(self, pane: Pane, point: QPoint) -> None:
        menu = QMenu(self._workspace, toolTipsVisible=True)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace.tab.fill_context_menu(menu, pane, point)
        if menu.isEmpty():  # No item lies there, so the menu is about the view.
            self._offer_for_view(menu, pane)
        menu.popup(pane.mapToGlobal(point))

    def _offer_for_view(self, menu: QMenu, pane: Pane) -> None:
        area = self._workspace.tab.area
        text = "Show all views" if area.enlarged is pane else "Enlarge this view"
        tip = "Fill the page with this view, or go back"
        menu.addAction(action(menu, f"{text}\tCtrl+E", tip, "", partial(area.toggle, pane)))
        menu.addSeparator()
        for entry in _PICTURES:
            text = f"{entry.of_view}{entry.ellipsis}\t{entry.keys}"
            menu.addAction(action(menu, text, entry.tip, "", partial(self._export, entry, pane)))


def _shown_panes(tab: Tab) -> list[Pane]:
    shown = (pane for pane in tab.area.panes().values() if pane.isVisible())
    return sorted(shown, key=lambda pane: pane.mapTo(tab, QPoint()).toTuple()[::-1])
