"""Actions, each with a menu text, a tooltip and a key, and their buttons."""

from collections.abc import Callable
from html import escape

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QCheckBox, QPushButton, QSizePolicy, QToolButton, QWidget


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


def tool_button(default: QAction, *, flat: bool = False) -> QToolButton:
    """Make a small button that follows an action's text, icon and state."""
    button = QToolButton(autoRaise=flat)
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
