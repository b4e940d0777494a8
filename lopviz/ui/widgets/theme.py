"""Colours, each with one meaning. The hues follow Okabe and Ito's colour-blind-safe set."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette, QPen
from PySide6.QtWidgets import QApplication

MODES = ("system", "light", "dark")


@dataclass(frozen=True)
class Theme:
    """Colours by meaning, as hex strings."""

    window: str
    paper: str
    """Behind every view."""
    ink: str
    muted: str
    """Secondary text, and the current cost."""
    rule: str
    agree: str
    """Results that the order agrees with; edges inside a block."""
    upset: str
    """What is paid for: upsets and cut edges."""
    split: str
    """Upsets that no order can avoid."""
    best: str
    """The best so far, and changes for the better."""
    active: str
    """What the solver is looking at in this step."""
    dominated: str
    improvable: str
    """With `dominated`, the two rules by which a search tree is pruned."""
    marked: str
    """What the user points at or has selected."""


LIGHT = Theme(
    window="#eef0f3",
    paper="#ffffff",
    ink="#1b1f24",
    muted="#636c76",
    rule="#d0d5dc",
    agree="#0072b2",
    upset="#d04a00",
    split="#e69f00",
    best="#00855f",
    active="#a2418c",
    dominated="#5b3fc4",
    improvable="#8a6a1f",
    marked="#ffe866",
)
DARK = Theme(
    window="#23272e",
    paper="#16191d",
    ink="#e8eaed",
    muted="#9aa3ad",
    rule="#3b424b",
    agree="#56b4e9",
    upset="#ff7433",
    split="#c9a040",
    best="#2fc79a",
    active="#e08fcb",
    dominated="#a08cff",
    improvable="#e8d9a0",
    marked="#6b5f10",
)

_current = LIGHT
_line_weight = 1.0


def theme() -> Theme:
    """Give the colours in use. Widgets hear of a change through `QEvent.PaletteChange`."""
    return _current


def line_weight() -> float:
    """Give the factor on the width of every line, which is above 1 in a presentation."""
    return _line_weight


def set_line_weight(weight: float) -> None:
    """Make all lines thicker, or with 1 as they were."""
    global _line_weight
    _line_weight = weight


def pen(
    colour: str | QColor, width: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine
) -> QPen:
    """Make a pen that follows the line weight. A width of 0 is a hairline, which is quickest."""
    heavy = max(width, 0.75) * _line_weight
    return QPen(QColor(colour), width if _line_weight == 1 else heavy, style)


def faded(colour: str, alpha: float) -> QColor:
    """Make a colour translucent."""
    result = QColor(colour)
    result.setAlphaF(min(1.0, max(0.0, alpha)))
    return result


def tint(colour: str, share: float) -> QColor:
    """Mix a share of a colour into the paper, which gives an opaque fill."""
    top, base = QColor(colour), QColor(_current.paper)
    return QColor(
        round(base.red() + share * (top.red() - base.red())),
        round(base.green() + share * (top.green() - base.green())),
        round(base.blue() + share * (top.blue() - base.blue())),
    )


def apply_theme(mode: str) -> None:
    """Switch to one of `MODES`."""
    global _current
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _current = DARK if mode == "dark" or (mode == "system" and system_is_dark) else LIGHT
    palette = _palette(_current)
    QApplication.setPalette(palette)
    for field, share in (("QCheckBox", 0.45), ("QLineEdit", 0.22), ("QAbstractSpinBox", 0.22)):
        if _current is DARK:  # An empty box of paper, with its dark outline, would not be seen.
            palette.setColor(QPalette.ColorRole.Base, tint(DARK.muted, share))
        QApplication.setPalette(palette, field)  # type: ignore[arg-type]  # The stub says bytes.


def _palette(colours: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(
        QColor(colours.window).lighter(104 if colours is LIGHT else 140), QColor(colours.window)
    )
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for colour, roles in (
        (colours.ink, texts),
        (colours.paper, (role.Base, role.ToolTipBase, role.HighlightedText)),
        (colours.window, (role.AlternateBase,)),
        (colours.muted, (role.PlaceholderText,)),
        (colours.agree, (role.Highlight, role.Link, role.Accent)),
    ):
        for one in roles:
            palette.setColor(one, QColor(colour))
    for one in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, one, tint(colours.muted, 0.8))
    return palette
