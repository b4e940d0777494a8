"""The pane that says why the selected task stands where it does."""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import QFrame, QTextEdit

from lopviz.ui.widgets.hints import as_shown
from lopviz.ui.widgets.theme import theme


class WhyView(QTextEdit):
    """A heading and a few sentences of plain text, or a hint while there are none."""

    def __init__(self, hint: str) -> None:
        super().__init__(readOnly=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.document().setDocumentMargin(5)
        self._hint = self._shown_hint = hint
        self.lines: tuple[str, ...] = ()
        self._write()

    def show_lines(self, lines: Sequence[str]) -> None:
        """Show the lines, the first of them bold."""
        hint = as_shown(self._hint)
        if (tuple(lines), hint) != (self.lines, self._shown_hint):
            self.lines, self._shown_hint = tuple(lines), hint
            self._write()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "lines"):
            self._write()
        super().changeEvent(event)

    def _write(self) -> None:
        first, *rest = map(escape, self.lines or [self._shown_hint])
        style = "font-weight:bold" if self.lines else f"color:{theme().muted}"
        texts = f"<span style='{style}'>{first}</span>", *rest
        self.setHtml("".join(f"<p style='margin:0'>{text}</p>" for text in texts))

    def minimumSizeHint(self) -> QSize:
        return QSize(140, 3 * self.fontMetrics().height())
