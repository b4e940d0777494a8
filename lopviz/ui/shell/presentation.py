"""Presentation mode: the full screen, large type and thick lines, driven by keys alone."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QFont, QKeyEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QMainWindow, QSizePolicy, QWidget

from lopviz.ui.shell.workspace import Workspace
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.layouts import flush_layouts
from lopviz.ui.widgets.text import plain_label
from lopviz.ui.widgets.theme import set_line_weight

_KEYS = "1–7 enlarge · 0 all · F9 controls · F1 keys · Esc leaves"
_GROWTH = 1.25
"""How much larger type is on a screen of 1280×720. Other screens show the same picture."""
_LEAST_GROWTH = 1.1


class Presentation(QObject):
    """The controller of presentation mode, with the banner that replaces the menus and tab bars."""

    def __init__(self, window: QMainWindow, workspace: Workspace) -> None:
        super().__init__(window)
        self._window, self._workspace = window, workspace
        self._growth = 1.0
        self._before = window.windowState()
        self.toggle = action(
            self,
            "&Presentation",
            "Fill the screen, with large type and thick lines",
            "F5 F11",
            lambda: self.leave() if self.active else self.enter(),
            checkable=True,
        )
        self.banner, self.caption = QWidget(), plain_label(bold=True)
        self._lay_out_banner()
        workspace.page_shown.connect(self._follow)

    @property
    def active(self) -> bool:
        """Whether the window is presenting."""
        return self._growth != 1

    def enter(self) -> None:
        """Begin to present."""
        window = self._window
        self._before = window.windowState()
        screen = window.screen().geometry()
        self._grow(max(_LEAST_GROWTH, _GROWTH * min(screen.width() / 1280, screen.height() / 720)))
        self._workspace.hide_sidebar(self)
        self._swap_bars()
        window.showFullScreen()
        window.installEventFilter(self)

    def leave(self) -> None:
        """Put the window back as it was."""
        if self.active:
            self._window.removeEventFilter(self)
            self._grow(1.0)
            self._workspace.restore_sidebar(self)
            self._swap_bars()
            flush_layouts()
            self._window.setWindowState(self._before)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Take Esc before a page's own use of it."""
        asks = event.type() == QEvent.Type.ShortcutOverride
        if asks and isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape:
            event.accept()
            self.leave()
            return True
        return False

    def _lay_out_banner(self) -> None:
        self.caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        row = QHBoxLayout(self.banner)
        row.setContentsMargins(10, 4, 10, 2)
        row.addWidget(self.caption, 1)
        row.addWidget(plain_label(_KEYS, muted=True))
        self.banner.hide()

    def _swap_bars(self) -> None:
        window = self._window
        self.toggle.setChecked(self.active)
        # The keys of a hidden menu bar would stop working.
        window.menuBar().setMaximumHeight(0 if self.active else window.maximumHeight())
        self.banner.setVisible(self.active)
        self._workspace.show_page(self._workspace.tab.key)

    def _follow(self) -> None:
        self._workspace.tab.area.number_panes(self.active)
        self._workspace.tab.narrated.connect(self._show_caption, Qt.ConnectionType.UniqueConnection)
        self._show_caption()

    def _show_caption(self) -> None:
        if self.active:
            self.caption.setText(self._workspace.tab.caption)

    def _grow(self, growth: float) -> None:
        """Scale all type. A widget with a size of its own does not follow the application's."""
        factor, self._growth = growth / self._growth, growth
        set_line_weight(1.0 if growth == 1 else 1.4 * growth)
        own = [
            (widget, widget.font())
            for widget in self._window.findChildren(QWidget)
            if widget.testAttribute(Qt.WidgetAttribute.WA_SetFont)
        ]
        QApplication.setFont(_grown(QApplication.font(), factor))
        # The window would hear of it only later, and meanwhile keep the least sizes of large type.
        QApplication.sendEvent(self._window, QEvent(QEvent.Type.ApplicationFontChange))
        for widget, font in own:
            widget.setFont(_grown(font, factor))
        for widget in self._window.findChildren(QWidget):
            # Views that keep pens or pictures make them anew when the colours change.
            QApplication.sendEvent(widget, QEvent(QEvent.Type.PaletteChange))


def _grown(font: QFont, factor: float) -> QFont:
    result = QFont(font)
    result.setPointSizeF(font.pointSizeF() * factor)
    return result
