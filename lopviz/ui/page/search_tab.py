"""What the pages of one search by one solver add to a `Tab`. That is all but the race."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from math import inf
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from PySide6.QtGui import QAction

from lopviz.scene import Choice, Scene
from lopviz.solvers.registry import Registry
from lopviz.solvers.running.resuming import ReplayStatus
from lopviz.solvers.snapshot import Snapshot
from lopviz.solvers.stopping import DEFAULT_SECONDS
from lopviz.ui.charts.trace import TraceView
from lopviz.ui.page.knowledge import Knowledge
from lopviz.ui.page.tab import Tab
from lopviz.ui.page.undo import RunPosition
from lopviz.ui.page.verdict import Standing
from lopviz.ui.playback.frame import Frame, Mode, moment_of
from lopviz.ui.widgets.actions import action, set_checked, set_tip
from lopviz.ui.widgets.panes import Pane
from lopviz.ui.widgets.solver_panel import SolverPanel
from lopviz.words import number

if TYPE_CHECKING:
    from lopviz.solvers.contract import Solver

_AUTOMATIC = "auto"
_FIND = "Find &best", f"Search at full speed for up to {DEFAULT_SECONDS:g} s, and show the best"
_STOP = "St&op", "Stop the search, and keep the best so far"
_GO_ON = "&Keep searching", "Go on with this search until it has a proof, or you stop it"


class SearchTab(Tab):
    """A tab that runs one solver at a time. It adds the solver's form, the trace and Find best."""

    def __init__(self, registry: Registry) -> None:
        super().__init__(SolverPanel(registry))
        self.registry = registry
        self.trace = TraceView()
        self.how_it_works.toggled.connect(self.trace.count_work)
        self.find_best = action(self, "", "", "Ctrl+Return", self._press_main_button)
        tip = "Return to the best solution that any run has found for this data"
        self.back_to_best = action(self, "Back to the best &known", tip, "", self._go_back_to_best)
        self.add_to_menu("Edit", self.back_to_best)
        self._knowledge: WeakKeyDictionary[Any, Knowledge] = WeakKeyDictionary()
        self._outdated_run = 0
        """The run whose frame stays on show while the next is set up, perhaps on other data."""
        self._stand_in: Choice | None = None
        """The solver that "Find best" runs while the panel keeps the user's."""
        self._picked = self.panel.choice()
        """What the user last picked. An example, a lesson or a saved file does not change it."""
        self._workings_wanted: dict[str, bool] = {}
        """For each solver, what the user has made of "How it works"."""
        self._best_shown_unasked, self._last_solver = False, ""
        self._connect_search()
        self._word_main_button()

    def _connect_search(self) -> None:
        self.panel.switched.connect(self._note_pick)
        self.panel.chosen.connect(self._take_choice)
        self.panel.entered.connect(lambda: self.area.setFocus())
        self.player.navigated.connect(self._follow_the_search)
        self.player.restart_needed.connect(
            lambda: self.go_to(self._fresh_position(self.panel.choice()))
        )
        self.player.changed.connect(self._word_main_button)
        self.show_best.triggered.connect(self._leave_the_switch_alone)
        self.how_it_works.triggered.connect(self._note_workings)
        self.replacing.connect(self._forget_runs)

    @property
    def caption(self) -> str:
        return f"{self.data_title} · {self.registry.entries[self.choice.solver].title}"

    @property
    def choice(self) -> Choice:
        return self._stand_in or self.panel.choice()

    @property
    def solver_class(self) -> "type[Solver[Any, Any]]":
        """The solver of the run on show."""
        stand_in = self._stand_in
        return self.panel.solver_class if stand_in is None else self.registry.find(stand_in.solver)

    @property
    def known(self) -> Knowledge:
        """What all runs have shown of the problem. Undo brings it back with its problem."""
        return self._knowledge.setdefault(self.problem, Knowledge())

    def standing(self, cost: float) -> Standing:
        """Set the cost on show against what is known."""
        player, own = self.player, self.has_own_start
        given = self.start is not None and not own
        return Standing(cost, player.frame, self.known, own, player.out_of_time, given)

    def best_sentence(self, now: Snapshot[Any]) -> str:
        """Say what the run's best solution costs, and when it was found."""
        cost = self.kind.cost_text(self.problem, now.best_cost)
        best = "The best possible" if now.optimal else "The best found"
        return f"{best}, from step {number(now.best_step)}: {cost}."

    def in_place_of_step(self, frame: Frame) -> str:
        """Tell of the best, where a paused run shows that and not its last step. Else be blank."""
        now = frame.snapshot
        if now is None or frame.mode is Mode.PLAYING or not self.show_best.isChecked():
            return ""
        # A single move may lead to another solution of the same cost.
        moved_on = self.teaches(self.choice) and now.best_step < now.steps and not now.finished
        if now.optimal or now.best_cost == inf or not (moved_on or now.cost != now.best_cost):
            return ""
        return f"{self.best_sentence(now)} Press B to see where the search is now."

    def teaches(self, choice: Choice) -> bool:
        return self.registry.entries[choice.solver].teaching

    def usual_choice(self) -> Choice:
        return self._picked

    def position(self) -> RunPosition:
        chosen = None if self._stand_in is None else self.panel.choice()
        return replace(super().position(), chosen=chosen)

    def go_to(self, position: RunPosition) -> None:
        self._outdated_run = self.player.frame.run
        self._set_stand_in(None if position.chosen is None else position.choice)
        super().go_to(position)
        self._follow_solver()

    def set_options(self, options: Mapping[str, Any]) -> None:
        wanted = dict(self._workings_wanted)
        super().set_options(options)
        self._workings_wanted = wanted

    def refresh(self) -> None:
        if self.problem is not None and self.player.frame.run != self._outdated_run:
            self.known.learn(self.player.frame)
            self.back_to_best.setEnabled(self.known.best is not None)
        super().refresh()

    @contextmanager
    def without_hindsight(self) -> Iterator[None]:
        kept, self._knowledge = self._knowledge, WeakKeyDictionary()
        try:
            yield
        finally:
            self._knowledge = kept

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

    def show_trace(self, frame: Frame) -> None:
        self.trace.show_frame(frame, self.player.stage_name)

    def _press_main_button(self) -> None:
        if self.player.running_flat_out:
            self.player.pause()
        elif self.player.out_of_time:
            self.player.run_flat_out(inf)
        else:
            self._find_best()

    def _word_main_button(self) -> None:
        player = self.player
        text, tip = _STOP if player.running_flat_out else _GO_ON if player.out_of_time else _FIND
        if text != self.find_best.text():
            self.find_best.setText(text)
            set_tip(self.find_best, tip)

    def _find_best(self) -> None:
        """Run the automatic solver flat out. The panel keeps the solver that the user chose."""
        chosen = self.panel.choice()
        position = self._fresh_position(chosen)
        if chosen.solver != _AUTOMATIC:
            position = replace(position, choice=Choice(_AUTOMATIC, seed=chosen.seed), chosen=chosen)
        self._best_shown_unasked = self._best_shown_unasked or not self.show_best.isChecked()
        self.show_best.setChecked(True)
        self.go_to(position)
        self.player.run_flat_out()

    def _go_back_to_best(self) -> None:
        self.edit("going back to the best known", self.known.best)

    def _set_stand_in(self, choice: Choice | None) -> None:
        self._stand_in, self.player.result_only = choice, choice is not None
        self.panel.show_stand_in(self.registry.entries[choice.solver].title if choice else "")

    def _note_pick(self) -> None:
        self._picked = self.panel.choice()

    def _take_choice(self) -> None:
        if self.panel.choice().solver == self._picked.solver:
            self._note_pick()
        self._set_stand_in(None)
        self.restart()
        self._follow_solver()

    def _follow_solver(self) -> None:
        """Set "How it works" for a solver that has just come on show."""
        solver = self.choice.solver
        if solver != self._last_solver:
            self._last_solver = solver
            wanted = self._workings_wanted.get(solver, self.teaches(self.choice))
            set_checked(self.how_it_works, wanted)

    def _note_workings(self) -> None:
        self._workings_wanted[self.choice.solver] = self.how_it_works.isChecked()

    def _forget_runs(self) -> None:
        self._knowledge.clear()
        self._last_solver = ""
        self._follow_the_search(refresh=False)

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
