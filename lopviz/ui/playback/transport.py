"""The bar that plays a run: buttons, scrubber, speed, and the step in one sentence."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QAction, QColor, QKeySequence, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QHBoxLayout, QSlider, QToolButton, QVBoxLayout, QWidget

from lopviz.ui.playback.protocol import Playback
from lopviz.ui.playback.worker import FLAT_OUT
from lopviz.ui.widgets.actions import action, set_tip, tool_button
from lopviz.ui.widgets.icons import icon
from lopviz.ui.widgets.readouts import NarrationLine
from lopviz.ui.widgets.scale import Scale
from lopviz.ui.widgets.text import plain_label
from lopviz.ui.widgets.theme import theme, tint
from lopviz.words import brief

_SCRUB_NOTCHES = 10_000


class Transport(QWidget):
    """The bar of playback controls. One serves every tab: `attach` gives it a player to drive.

    While the steps are not a solver's, the bar is tinted and bears the player's banner.
    """

    def __init__(self, player: Playback) -> None:
        super().__init__()
        self._player = player
        self.buttons = self._make_actions()
        """The actions that have an icon, by its name."""
        self.previous_stage = self._action("", "", "", lambda p: p.previous_stage())
        self.next_stage = self._action("", "", "", lambda p: p.next_stage())
        self.give_up_page_keys(False)
        self.slower = self._action(
            "S&lower", "Lower the speed", "-", lambda p: p.set_speed(p.speed - 1)
        )
        self.faster = self._action(
            "&Faster", "Raise the speed", "+ =", lambda p: p.set_speed(p.speed + 1)
        )
        self.scrubber = _slider("Step", "", _SCRUB_NOTCHES)
        self.scrubber.valueChanged.connect(self._scrub)
        self.speed = _slider("Speed", "How fast it plays (+ and −)", 1)
        self.speed.valueChanged.connect(lambda index: self._player.set_speed(index))
        self.status, self._speed_text = plain_label(muted=True), plain_label(muted=True)
        self.sentence = NarrationLine()
        self.banner = plain_label(bold=True)
        self.banner.setForegroundRole(QPalette.ColorRole.Base)
        self.banner.setContentsMargins(8, 0, 8, 0)
        self._wording: tuple[str, str] | None = None
        self._stage_buttons = [tool_button(one) for one in (self.previous_stage, self.next_stage)]
        self._icon_buttons = {name: tool_button(one) for name, one in self.buttons.items()}
        self._icon_buttons["play"].setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._lay_out()
        self._fit_type()
        self._draw_icons()
        player.changed.connect(self._refresh)
        self._refresh()

    def run_actions(self) -> list[QAction]:
        """List the actions for the Run menu."""
        return [
            *self.buttons.values(),
            self.previous_stage,
            self.next_stage,
            self.slower,
            self.faster,
        ]

    def attach(self, player: Playback) -> None:
        """Drive another player."""
        self._player.changed.disconnect(self._refresh)
        self._player = player
        player.changed.connect(self._refresh)
        self._refresh()

    def give_up_page_keys(self, taken: bool) -> None:
        """Leave Page Down and Page Up to a lesson, or step through stages with them again."""
        for one, keys in (
            (self.previous_stage, ["PgUp", "Shift+Up"]),
            (self.next_stage, ["PgDown", "Shift+Down"]),
        ):
            one.setShortcuts([QKeySequence(key) for key in keys[taken:]])
        self._explain_stages()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._player.banner:
            with QPainter(self) as painter:
                painter.fillRect(self.rect(), tint(theme().dominated, 0.2))
                painter.fillRect(self.banner.geometry(), QColor(theme().dominated))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._draw_icons()
        elif event.type() == QEvent.Type.FontChange:
            self._fit_type()
        super().changeEvent(event)

    def _action(self, text: str, tip: str, keys: str, order: Callable[[Playback], None]) -> QAction:
        return action(self, text, tip, keys, lambda: order(self._player))

    def _make_actions(self) -> dict[str, QAction]:
        return {
            "restart": self._action(
                "&Restart", "Go back to the start", "Home", lambda p: p.seek(0)
            ),
            "back": self._action("Step &back", "", "Left", lambda p: p.step_by(-1)),
            "play": self._action("&Play", "Play or pause", "Space", lambda p: p.toggle()),
            "forward": self._action("&Step", "", "Right", lambda p: p.step_by(1)),
            "improvement": self._action(
                *self._player.milestone, "Shift+Right", lambda p: p.skip_to_milestone()
            ),
            "latest": self._action("", "", "End", lambda p: p.seek(p.furthest)),
        }

    def _fit_type(self) -> None:
        """Fix the sizes, so that changing text lays nothing out again."""
        metrics = self.fontMetrics()
        line = metrics.height()
        for label, widest in (
            (self.status, "step 8,888,888,888 · 888.8 s"),
            (self._speed_text, "100k steps/s"),
        ):
            label.setFixedSize(metrics.horizontalAdvance(widest) + 6, line + 4)
        self.speed.setFixedWidth(5 * line)
        self._icon_buttons["play"].setFixedWidth(metrics.horizontalAdvance("Pause") + 2 * line + 6)
        for button in self.findChildren(QToolButton):
            button.setIconSize(QSize(line + 3, line + 3))

    def _lay_out(self) -> None:
        row = QHBoxLayout()
        row.setSpacing(5)
        row.addWidget(self.banner)
        for button in (*self._icon_buttons.values(), *self._stage_buttons):
            row.addWidget(button)
        row.addSpacing(8)
        row.addWidget(self.scrubber, 1)
        for widget in (self.status, plain_label("Speed"), self.speed, self._speed_text):
            row.addWidget(widget)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 2, 8, 4)
        column.setSpacing(0)
        column.addWidget(self.sentence)
        column.addLayout(row)

    def _draw_icons(self) -> None:
        for name, one in self.buttons.items():
            one.setIcon(icon("pause" if name == "play" and self._player.playing else name))

    def _scrub(self, notch: int) -> None:
        furthest = self._player.furthest
        scale = Scale.for_steps(furthest)
        step = round(scale.back(scale.forward(furthest) * notch / _SCRUB_NOTCHES))
        self._player.seek(furthest if notch == _SCRUB_NOTCHES else step)

    def _refresh(self) -> None:
        player = self._player
        speed = player.speeds[player.speed]
        self._name_steps()
        text = "&Pause" if player.playing else "&Play"
        if self.buttons["play"].text() != text:
            self.buttons["play"].setText(text)
            self._draw_icons()
        self._name_stages(player.stage_name)
        over = player.at_end
        for one in (self.buttons["forward"], self.buttons["improvement"]):
            one.setEnabled(not over)
        self.next_stage.setEnabled(bool(player.stage_name) and not over)
        self.status.setText(player.status)
        self._speed_text.setText(
            "flat out"
            if speed == FLAT_OUT
            else f"1 {player.step_name}/s"
            if speed == 1
            else f"{brief(speed)} {player.step_name}s/s"
        )
        with QSignalBlocker(self.speed), QSignalBlocker(self.scrubber):
            self.speed.setMaximum(len(player.speeds) - 1)
            self.speed.setValue(player.speed)
            if not self.scrubber.isSliderDown() and not player.seeking:
                scale = Scale.for_steps(player.furthest)
                share = scale.forward(player.step) / scale.forward(max(player.furthest, 1))
                self.scrubber.setValue(round(share * _SCRUB_NOTCHES))

    def _name_steps(self) -> None:
        player, step = self._player, self._player.step_name
        if self._wording == (step, player.banner):
            return
        self._wording = step, player.banner
        self.banner.setText(player.banner)
        self.banner.setVisible(bool(player.banner))
        self.buttons["improvement"].setText(player.milestone[0])
        self.buttons["latest"].setText(f"Lat&est {step}")
        for name, tip in (
            ("back", f"Go back one {step}"),
            ("forward", f"Go on one {step}"),
            ("improvement", player.milestone[1]),
            ("latest", f"Go to the furthest {step} reached"),
        ):
            set_tip(self.buttons[name], tip)
        self.scrubber.setToolTip(f"Drag to any {step} that has been reached")
        self.update()

    def _name_stages(self, name: str) -> None:
        if self.next_stage.data() == name:
            return
        self.next_stage.setData(name)
        self.previous_stage.setText(f"Previous {name}")
        self.next_stage.setText(f"Next {name}")
        self._explain_stages()
        for one, button in zip(
            (self.previous_stage, self.next_stage), self._stage_buttons, strict=True
        ):
            one.setVisible(bool(name))
            button.setVisible(bool(name))

    def _explain_stages(self) -> None:
        name = self.next_stage.data()
        set_tip(self.previous_stage, f"Go back to the end of the {name} before")
        set_tip(self.next_stage, f"Run exactly one {name}, and pause")


def _slider(name: str, tip: str, maximum: int) -> QSlider:
    slider = QSlider(Qt.Orientation.Horizontal)
    slider.setMaximum(maximum)
    slider.setPageStep(max(1, maximum // 20))
    slider.setAccessibleName(name)
    slider.setToolTip(tip)
    return slider
