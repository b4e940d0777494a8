"""Actions, each with a menu text, a tooltip and a key, and their buttons."""

from collections.abc import Callable
from html import escape

from PySide6.QtCore import QObject, QRectF, Qt
from PySide6.QtGui import QAction, QColor, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QPushButton, QSizePolicy, QToolButton, QWidget

from lopviz.ui.widgets.painted_text import CENTRE, draw_text
from lopviz.ui.widgets.theme import theme, tint


def action(
    parent: QObject,
    text: str,
    tip: str,
    keys: str,
    slot: Callable[[], object],
    *,
    checkable: bool = False,
) -> QAction:
    """Make an action. `keys` has spaces between its shortcuts; the tooltip names the first."""
    made = QAction(text, parent, checkable=checkable)
    made.setShortcuts([QKeySequence(key) for key in keys.split()])
    set_tip(made, tip)
    made.triggered.connect(lambda: slot())
    return made


def set_tip(target: QAction, tip: str) -> None:
    """Give an action a tooltip of plain text, which ends with its key."""
    key = target.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    target.setToolTip(f"<qt>{escape(f'{tip} ({key})' if key else tip)}</qt>")


def set_checked(toggle: QAction, on: bool) -> None:
    """Set a checkable action as the user would, even while it is disabled and ignores a trigger."""
    if toggle.isChecked() != on:
        toggle.toggle()
        toggle.triggered.emit()


class _ToolButton(QToolButton):
    """A small button that shows plainly when it is on. The style's own shading is too faint."""

    def paintEvent(self, event: QPaintEvent) -> None:
        if not (self.isChecked() and self.isEnabled() and self.icon().isNull()):
            super().paintEvent(event)
            return
        box = QRectF(self.rect()).adjusted(0.5, 1.5, -0.5, -1.5)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(theme().ink if self.hasFocus() else theme().agree))
            painter.setBrush(tint(theme().agree, 0.25))
            painter.drawRoundedRect(box, 3, 3)
            draw_text(painter, box, self.defaultAction().iconText(), align=CENTRE)


def tool_button(default: QAction, *, flat: bool = False) -> QToolButton:
    """Make a small button that follows an action's text, icon and state."""
    button = _ToolButton(autoRaise=flat)
    button.setDefaultAction(default)
    return button


def button_while_enabled(default: QAction, parent: QWidget) -> QToolButton:
    """Make a small button that fills its row, and is hidden while its action is disabled."""
    button = tool_button(default)
    button.setParent(parent)
    button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    button.setVisible(default.isEnabled())
    default.enabledChanged.connect(button.setVisible)
    return button


def push_button(trigger: QAction) -> QPushButton:
    """Make a large button with an action's words."""
    button = QPushButton(trigger.iconText())
    button.setToolTip(trigger.toolTip())
    button.clicked.connect(trigger.trigger)
    return button


def check_box(toggle: QAction) -> QCheckBox:
    """Make a box that follows a checkable action. A click leaves the keys with the transport."""
    box = QCheckBox(toggle.iconText())
    box.setToolTip(toggle.toolTip())
    box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    box.setChecked(toggle.isChecked())
    box.clicked.connect(toggle.trigger)
    toggle.toggled.connect(box.setChecked)
    return box
