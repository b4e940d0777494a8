"""The controls of a race: its clock, its seed, its lanes and its repeat."""

from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QTabBar, QWidget

from lopviz.api.kinds import Kind
from lopviz.api.racing import (
    CLOCKS,
    LETTERS,
    MAX_LIMIT,
    MAX_SECONDS,
    MAX_SEEDS,
    Lineup,
    usual_limit,
)
from lopviz.api.trials import Entrant
from lopviz.scene import Choice
from lopviz.ui.classroom.race.model import RaceViewModel
from lopviz.ui.classroom.race.narration import CLOCK_TITLES
from lopviz.ui.widgets.actions import action, tool_button
from lopviz.ui.widgets.layouts import stack
from lopviz.ui.widgets.parameter_form import IntegerBox, add_field, compact_form
from lopviz.ui.widgets.solver_panel import SolverPanel
from lopviz.ui.widgets.text import plain_label

_USUAL_SEEDS = 30


class LineupEditor(QWidget):
    """The form for a race's clock, seed and repeat, and for the model's selected lane."""

    changed = Signal()
    """The lanes, the clock or the seed."""
    entered = Signal()
    """The user is done typing a number, so the keys can go back to the transport."""

    def __init__(self, model: RaceViewModel) -> None:
        super().__init__()
        self._model = model
        model.lanes_changed.connect(self._follow_lanes)
        self.panel = SolverPanel(model.kind.solvers, seed_row=False)
        self.panel.chosen.connect(self._take_lane)
        self.panel.entered.connect(self.entered)
        self.panel.solver.files_changed.connect(self._follow_files)
        self.clock = QComboBox()
        for clock in CLOCKS:
            self.clock.addItem(CLOCK_TITLES[clock], clock)
        self.clock.currentIndexChanged.connect(self._take_clock)
        self.tabs = QTabBar(usesScrollButtons=False, drawBase=False)
        self.tabs.setAccessibleName("Lane to edit")
        self.tabs.setToolTip("The lane whose solver is shown below (L)")
        self.tabs.currentChanged.connect(self._select_lane)
        self.seeds = IntegerBox(minimum=1, maximum=MAX_SEEDS, value=_USUAL_SEEDS)
        self.limit = IntegerBox(minimum=1)
        self.limit.setStepType(IntegerBox.StepType.AdaptiveDecimalStepType)
        self.limit.setGroupSeparatorShown(True)
        self.add = action(self, "&Add a lane", "Copy the chosen lane", "A", model.add_lane)
        self.remove = action(
            self, "&Remove the lane", "Take the chosen lane out", "X", model.remove_lane
        )
        self.cycle_actions = [
            action(self, "Next &lane", "Edit the next lane", "L", self._next_lane),
            action(
                self,
                "&Compare by other work",
                "Hold steps, evaluations or time equal",
                "C",
                self._next_clock,
            ),
            action(
                self,
                "Another random &start",
                "Race from the start of the next seed",
                "S",
                self.panel.seed.stepUp,
            ),
        ]
        self._repeat_settings = QWidget()
        self._lay_out()

    @property
    def seed(self) -> int:
        """The seed of the race."""
        return self.panel.seed.value()

    def lineup(self) -> Lineup:
        """Give what the controls show."""
        clock, count = self.clock.currentData(), self.limit.value()
        limit = count / 1000 if clock == "time" else count
        return Lineup(tuple(self._model.lanes), clock, limit, self.seeds.value())

    def show_lineup(self, kind: Kind, lineup: Lineup, seed: int) -> None:
        """Set the model and the controls, without a signal."""
        self._model.set_lanes(kind, lineup.lanes)
        with QSignalBlocker(self.clock):
            self.clock.setCurrentIndex(CLOCKS.index(lineup.clock))
        self.show_seed(seed)
        self.seeds.setValue(lineup.seeds or self.seeds.value())
        self._show_limit(lineup.limit)
        self._show_lanes()

    def show_seed(self, seed: int) -> None:
        """Set the seed, without a signal."""
        with QSignalBlocker(self.panel.seed):
            self.panel.seed.setValue(seed)

    def show_settings(self, shown: bool) -> None:
        """Show the repeat's settings, or leave them as they are, out of sight."""
        self._repeat_settings.setVisible(shown)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.panel.keyPressEvent(event)

    def _lay_out(self) -> None:
        shared, repeat, lanes = compact_form(), compact_form(), QHBoxLayout()
        fair = "What every lane gets the same of. An evaluation works out one solution's cost."
        add_field(shared, "Compare at", fair, self.clock)
        seed = "The seed: each number gives another random start, and the same race again"
        add_field(shared, "Random start", seed, self.panel.seed)
        add_field(repeat, "Starts", "Repeat runs the race from so many random starts", self.seeds)
        add_field(repeat, "Up to", "Repeat stops each run after this much work", self.limit)
        lanes.setSpacing(2)
        lanes.addWidget(self.tabs, 1)
        for sign, one in (("+", self.add), ("−", self.remove)):
            one.setIconText(sign)
            button = tool_button(one)
            button.setAccessibleName(one.text().replace("&", ""))
            lanes.addWidget(button)
        stack(self._repeat_settings, plain_label("Repeat", bold=True), repeat, spacing=4)
        column = stack(self, shared, plain_label("Lanes", bold=True), lanes, self.panel, spacing=4)
        column.addSpacing(4)
        column.addWidget(self._repeat_settings)
        fields = (self.clock, self.panel.seed, self.tabs)
        for first, second in pairwise(fields):
            self.setTabOrder(first, second)

    def _show_limit(self, limit: float) -> None:
        clock = self.clock.currentData()
        self.limit.setSuffix(" ms" if clock == "time" else f" {clock}")
        self.limit.setMaximum(MAX_SECONDS * 1000 if clock == "time" else MAX_LIMIT)
        self.limit.setValue(round(limit * 1000 if clock == "time" else limit))

    def _follow_lanes(self) -> None:
        # Building the form anew would take the focus from a field that is being edited.
        if self.tabs.count() != len(self._model.lanes):
            self._show_lanes()
        self.changed.emit()

    def _show_lanes(self) -> None:
        with QSignalBlocker(self.tabs):
            while self.tabs.count():
                self.tabs.removeTab(0)
            for letter in LETTERS[: len(self._model.lanes)]:
                self.tabs.addTab(letter)
            self.tabs.setCurrentIndex(self._model.selected)
        self.add.setEnabled(self._model.can_add)
        self.remove.setEnabled(self._model.can_remove)
        self._select_lane(self._model.selected)

    def _select_lane(self, index: int) -> None:
        self._model.selected, lane = index, self._model.lanes[index]
        self.panel.set_registry(self._model.kind.solvers)
        self.panel.show_choice(Choice(lane.solver, lane.parameters, self.seed))

    def _take_lane(self) -> None:
        choice = self.panel.choice()
        self._model.replace_lane(Entrant(choice.solver, choice.parameters))

    def _follow_files(self) -> None:
        """Let every lane run its search as its file was last saved."""
        latest = self.panel.solver.latest
        lanes = [replace(lane, solver=latest(lane.solver)) for lane in self._model.lanes]
        if lanes != self._model.lanes:
            self._model.lanes = lanes
            self.changed.emit()

    def _take_clock(self) -> None:
        self._show_limit(usual_limit(self._model.kind, self.clock.currentData()))
        self.changed.emit()

    def _next_lane(self) -> None:
        self.tabs.setCurrentIndex((self.tabs.currentIndex() + 1) % self.tabs.count())

    def _next_clock(self) -> None:
        self.clock.setCurrentIndex((self.clock.currentIndex() + 1) % self.clock.count())
