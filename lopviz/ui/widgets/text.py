"""Showing text that may come from a file. Qt would read it as HTML or as a menu accelerator."""

from collections.abc import Iterable
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel, QMessageBox, QWidget

from lopviz.ui.widgets.type_scale import sized

_MAX_TOOLTIP_LINE = 160


def plain_label(
    text: str = "", *, muted: bool = False, bold: bool = False, wrap: bool = False
) -> QLabel:
    """Make a label that shows its text as it is."""
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    if muted:
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    if bold:
        label.setFont(sized(label.font(), bold=True))
    return label


def tooltip(lines: Iterable[str]) -> str:
    """Make a tooltip of plain lines, the first of them bold."""
    cut = (
        line if len(line) <= _MAX_TOOLTIP_LINE else line[:_MAX_TOOLTIP_LINE] + "…" for line in lines
    )
    first, *rest = [escape(line) for line in cut] or [""]
    return f"<p style='white-space:pre'>{'<br>'.join([f'<b>{first}</b>', *rest])}</p>"


def wrapping_tooltip(text: str) -> str:
    """Make a tooltip of one plain paragraph."""
    return f"<qt>{escape(text)}</qt>" if text else ""


def menu_text(text: str) -> str:
    """Keep an ampersand or a tab from being read as part of a shortcut."""
    return text.replace("&", "&&").replace("\t", " ")


def message_box(parent: QWidget, icon: QMessageBox.Icon, heading: str, message: str) -> QMessageBox:
    """Make a box of plain text, which is deleted once it is closed."""
    box = QMessageBox(icon, "lopviz", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{heading}\n\n{message}".strip())
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def show_error(parent: QWidget, heading: str, message: str) -> None:
    """Tell of a failure without blocking the event loop."""
    message_box(parent, QMessageBox.Icon.Warning, heading, message).open()
