"""What the pages of one search by one solver add to a `Tab`. That is all but the race."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import inf
from typing import TYPE_CHECKING, Any

from PySide6.QtGui import QAction

from lopviz.scene import Choice, Scene
from lopviz.solvers.registry import Registry
from lopviz.solvers.running.resuming import ReplayStatus
from lopviz.ui.charts.trace import TraceView
from lopviz.ui.page.tab import Tab
from lopviz.ui.page.undo import RunPosition
from lopviz.ui.playback.frame import Frame, moment_of
from lopviz.ui.widgets.actions import action, set_checked
from lopviz.ui.widgets.panes import Pane
from lopviz.ui.widgets.solver_panel import SolverPanel

if TYPE_CHECKING:
    from lopviz.solvers.contract import Solver


class SearchTab(Tab):
    """A tab that runs one solver at a time. It adds the solver's form, the trace and Find best."""

    def __init__(self, registry: Registry) -> None:
        super().__init__(SolverPanel(registry))
        self.registry = registry
        self.trace = TraceView()
        tip = "Run auto flat out and show its best"
        self.find_best = action(self, "Find &best", tip, "Ctrl+Return", self._find_best)
        self._best_shown_unasked, self._last_solver = False, ""
        self.panel.chosen.connect(self.restart)
        self.panel.entered.connect(lambda: self.area.setFocus())
        self.player.navigated.connect(self._follow_the_search)
        self.player.restart_needed.connect(
            lambda: self.go_to(self._fresh_position(self.panel.choice()))
        )
        self.show_best.triggered.connect(self._leave_the_switch_alone)
        self.replacing.connect(partial(self._follow_the_search, refresh=False))

    @property
    def caption(self) -> str:
        return f"{self.data_title} · {self.panel.choice().solver}"

    @property
    def solver_class(self) -> "type[Solver[Any, Any]]":
        """The solver of the run on show."""
        return self.panel.solver_class

    def teaches(self, choice: Choice) -> bool:
        return self.registry.entries[choice.solver].teaching

    def trace_pane(self, title: str = "Cost over steps") -> Pane:
        """Frame the trace."""
        return Pane("trace", title, "The objective value over iterations.", self.trace)

    def start_actions(self, noun: str, on_show: Callable[[], Any]) -> list[QAction]:
        """Make the entries that set the start, in a page's own word for a solution."""
        return [
            action(
                self,
                f"Start from &this {noun}",
                f"Let any solver go on from the {noun} on show",
                "Ctrl+T",
                lambda: self.edit(f"starting from this {noun}", on_show()),
            ),
            action(
                self,
                "Start afr&esh",
                "Go back to the start that the solver and the seed give",
                "Ctrl+R",
                self.start_afresh,
            ),
        ]

    def start_afresh(self) -> None:
        """Let go of the user's start, with undo."""
        self.edit("starting afresh", None)

    def scene_to_save(self) -> Scene:
        scene, moment = super().scene_to_save(), moment_of(self.player.frame)
        # A run that shows its start may be on its way to the scene's step.
        if moment is None or (scene.step and not moment.step):
            return scene
        return replace(scene, step=moment.step, moment=moment)

    def restart(self) -> None:
        choice = self.choice
        build = partial(
            self.registry.build,
            choice.solver,
            self.problem,
            choice.parameters,
            choice.seed,
            self.start,
        )
        self.player.load(build, self.solver_class.stage_name)
        if choice.solver != self._last_solver:
            self._last_solver = choice.solver
            set_checked(self.how_it_works, self.teaches(choice))

    def show_trace(self, frame: Frame) -> None:
        self.trace.show_frame(frame, self.player.stage_name)

    def _find_best(self) -> None:
        choice = self.panel.choice()
        if choice.solver != "auto":
            choice = Choice("auto", seed=choice.seed)
        self._best_shown_unasked = self._best_shown_unasked or not self.show_best.isChecked()
        self.show_best.setChecked(True)
        self.go_to(self._fresh_position(choice))
        self.player.run_flat_out()

    def _fresh_position(self, choice: Choice) -> RunPosition:
        """Begin a new run. A saved best that it might not find again becomes its start."""
        saved = self.player.frame.saved
        if saved is None or (saved.replay is ReplayStatus.UNDER_WAY and not saved.moment.step):
            return RunPosition(self.problem, choice, self.start)
        moment = saved.moment
        return RunPosition(
            self.problem, choice, moment.best if moment.best_cost < inf else moment.current
        )

    def _leave_the_switch_alone(self) -> None:
        self._best_shown_unasked = False

    def _follow_the_search(self, *, refresh: bool = True) -> None:
        """Go back to showing the current solution, if it was "Find best" that switched."""
        if self._best_shown_unasked:
            self._best_shown_unasked = False
            self.show_best.setChecked(False)
            if refresh:
                self.refresh()
