"""The Race page."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMenu

from lopviz.api.kinds import Kind, kind_of
from lopviz.api.racing import LETTERS, Lineup
from lopviz.errors import SettingError
from lopviz.examples import EXAMPLES
from lopviz.examples.example import Example
from lopviz.scene import Choice, Scene
from lopviz.solvers.race.standings import RaceSnapshot, RaceTrace
from lopviz.ui.classroom.context_menu import MenuEntry, add_entries, point_within
from lopviz.ui.classroom.race.data_panel import DataPanel
from lopviz.ui.classroom.race.distribution_view import DistributionView
from lopviz.ui.classroom.race.lane_names import LaneName, lane_names
from lopviz.ui.classroom.race.lanes_view import LanesView
from lopviz.ui.classroom.race.lineup_editor import LineupEditor
from lopviz.ui.classroom.race.model import Distribution, RaceViewModel
from lopviz.ui.classroom.race.narration import (
    caveats,
    lead_sentence,
    repeat_lines,
    rules_sentence,
    verdict_sentence,
)
from lopviz.ui.classroom.race.repeat import RepeatRunner
from lopviz.ui.classroom.race.scoreboard import Scoreboard
from lopviz.ui.classroom.race.solution_views import solution_view
from lopviz.ui.classroom.race.trace_view import RaceTraceView
from lopviz.ui.importing.importer import Imported
from lopviz.ui.importing.source import Origin
from lopviz.ui.page.tab import Tab
from lopviz.ui.page.undo import RunPosition
from lopviz.ui.partition.model.problem import with_layout
from lopviz.ui.partition.opening import Opener
from lopviz.ui.playback.frame import Frame, Mode
from lopviz.ui.widgets.actions import action, set_checked
from lopviz.ui.widgets.panes import Pane, PaneArea, Splitter
from lopviz.ui.widgets.sidebar import Sidebar
from lopviz.ui.widgets.task import cancel_tasks
from lopviz.words import listed

_RUN, _STOP = "R&un", "St&op"
_LARGER_EXAMPLES = ("cities-200", "rectangles-50")
"""Examples that tell lanes apart, where a kind's first is too small for that."""


def _usual_example(kind: str) -> Example:
    """Give the example that a race takes while its kind's page is empty."""
    return next((one for one in EXAMPLES[kind] if one.key in _LARGER_EXAMPLES), EXAMPLES[kind][0])


class RaceTab(Tab):
    """The page on which two to four solvers or settings run on the same data, from one start."""

    key = "race"
    opens_any_kind = True

    def __init__(self) -> None:
        model = RaceViewModel()
        editor = LineupEditor(model)
        super().__init__(editor.panel)
        self.model = model
        model.setParent(self)
        self.data, self.editor, self.repeat = (
            DataPanel(self.importer.preview),
            editor,
            RepeatRunner(self),
        )
        self._graph_opener = Opener(self, self.importer, parent=self)
        self.lanes_view = LanesView(lambda kind, parent: solution_view(self.pages, kind, parent))
        self.trace_view = RaceTraceView()
        self.scoreboard, self.distribution_view = Scoreboard(), DistributionView()
        self._followed: Any = None
        """The problem of another page, while the race is on that."""
        self._lineups: dict[Kind, Lineup] = {}
        self._names: list[LaneName] = []
        tip = "Run all lanes at full speed, or stop that"
        self.find_best = action(self, _RUN, tip, "Ctrl+Return", self._run_or_stop)
        self.repeating = action(
            self,
            "&Repeat from many starts",
            "Run the lanes from many random starts, or stop that",
            "R",
            self._start_or_stop,
        )
        self.show_work = self.add_toggle(
            "work",
            "Show the &work of each start",
            "Show the steps, evaluations or time that each repeated run used, instead of its cost",
            "W",
            self._show_repeat,
            button="Work used",
        )
        self.editor.show_lineup(self.model.kind, Lineup.of(self.model.kind, {}), 0)
        self.add_to_menu("Edit", editor.add, editor.remove, *editor.cycle_actions)
        self.add_to_menu("Edit", self.data.next_kind)
        self.add_to_menu("Run", self.repeating)
        self.add_to_menu("View", self.show_work)
        self.how_it_works.setChecked(True)
        self._lay_out()
        self._connect()
        self._show_repeat()

    def activate(self) -> None:
        followed, on_page = self._followed, self.pages.problem_in(self.model.kind.name)
        if self.problem is None or (followed is not None and followed is not on_page):
            self.take_from_page(self.model.kind.name)

    def take_from_page(self, kind: str) -> None:
        """Race on the data of a kind's own page, or on an example while that is empty."""
        problem = self.pages.problem_in(kind)
        if problem is None:
            self.open_example(_usual_example(kind))
        else:
            self.replace_data(problem, Origin())
            self._followed = problem

    def open_example(self, example: Example) -> None:
        self.read(
            f"Loading {example.title}",
            lambda _: with_layout(example.load()),
            lambda problem: self.replace_data(problem, Origin(example.credit)),
        )

    def open_imported(self, imported: Imported) -> None:
        kind, then = imported.kind, partial(self.finish_opening, imported)
        if kind.name == "partition":
            self._graph_opener.open_imported(imported)
        else:
            self.read(
                f"Preparing {imported.title}",
                lambda _: kind.problem_of(imported.data, imported.title),
                lambda problem: self.replace_data(problem, imported.origin, then=then),
            )

    def open_data(self, data: Any, title: str, note: str, solver: str | None = None) -> None:
        self.replace_data(kind_of(data).problem_of(data, title), Origin(note))

    def adopt(self, problem: Any, origin: Origin) -> Any:
        self._followed = None
        return super().adopt(with_layout(problem), origin)

    @property
    def kind(self) -> Kind:
        return self.model.kind

    def prepare_scene(self, scene: Scene) -> Scene:
        return replace(scene, problem=with_layout(scene.problem))

    def options(self) -> dict[str, Any]:
        results = self.repeat.results
        lineup = replace(self.editor.lineup(), seeds=0) if results is None else results.lineup
        return {**super().options(), **lineup.options()}

    def present(self, scene: Scene) -> None:
        lineup = Lineup.of(kind_of(scene.problem), scene.options)
        self._check_views(scene.options, lineup)
        self._show_lineup(kind_of(scene.problem), lineup, scene.choice.seed)
        super().present(replace(scene, moment=None))
        if lineup.seeds:
            self.repeat.start(self.problem, lineup)

    def set_problem(self, problem: Any, solver: str | None = None) -> None:
        """Race on other data, with the lanes that its kind last had if they can solve it."""
        cancel_tasks(self)
        kind, shown = kind_of(problem), self.editor.lineup()
        last = shown if kind is self.model.kind else self._lineups.get(kind) or Lineup.of(kind, {})
        if (lineup := last.suited_to(problem)) is not shown:
            self._show_lineup(kind, lineup, self.editor.seed)
        super().set_problem(problem)

    def go_to(self, position: RunPosition) -> None:
        """The lanes are the editor's, so a place's own solver counts for nothing."""
        self.repeat.clear()
        super().go_to(replace(position, choice=self.panel.choice()))

    def position(self) -> RunPosition:
        first = self.editor.lineup().lanes[0]
        choice = Choice(first.solver, first.parameters, self.editor.seed)
        return replace(super().position(), choice=choice)

    def show_problem(self) -> None:
        self.data.show_problem(self.problem, self.note)

    def restart(self) -> None:
        lineup, seed, results = self.editor.lineup(), self.editor.seed, self.repeat.results
        if results and (results.lineup.lanes, results.lineup.clock) != (lineup.lanes, lineup.clock):
            self.repeat.clear()
        start = (
            self.model.kind.common_start(self.problem, seed) if self.start is None else self.start
        )
        self._names = names = lane_names(self.model.kind, lineup.lanes)
        self.lanes_view.set_lanes(self.problem, lineup.lanes, start)
        self.trace_view.set_lanes(names, lineup.clock)
        self.scoreboard.set_lanes(names, lineup.clock, caveats(self.model.kind, lineup.lanes))
        self.distribution_view.set_lanes(names, seed if self.start is None else -1)
        self._trace_pane.title.setText(f"Cost over {lineup.clock}")
        self.player.step_name = "step" if lineup.clock == "steps" else "round"
        self.player.load(partial(lineup.race, self.problem, seed, start))

    def show_frame(self, frame: Frame) -> None:
        if isinstance(race := frame.snapshot, RaceSnapshot):
            self.lanes_view.show_race(race, self.show_best.isChecked(), frame.hurried)

    def show_trace(self, frame: Frame) -> None:
        if isinstance(frame.snapshot, RaceSnapshot) and isinstance(frame.trace, RaceTrace):
            self.trace_view.show_race(frame.snapshot, frame.trace)

    def show_step(self, frame: Frame) -> str:
        self._show_headline()
        if not isinstance(race := frame.snapshot, RaceSnapshot):
            return ""
        self.scoreboard.show_race(race)
        return lead_sentence(race, self.editor.clock.currentData(), self._cost_text)

    def _cost_text(self, cost: float) -> str:
        return kind_of(self.problem).cost_text(self.problem, cost)

    def _show_headline(self) -> None:
        """Tell how the race stands, or before it begins what came of many starts."""
        frame, clock = self.player.frame, self.editor.clock.currentData()
        race, distribution = frame.snapshot, self.distribution_view.distribution
        if not isinstance(race, RaceSnapshot):
            cure = "This race cannot be run. Choose other solvers, or other data."
            lines = "", cure if frame.mode is Mode.FAILED else "The lanes are getting ready."
        elif distribution.seeds and not race.steps:
            lines = repeat_lines(distribution, self._cost_text)
        else:
            found = math.isfinite(race.best_cost)
            total = self._cost_text(race.best_cost).capitalize() if found else "Not valid"
            lines = total, verdict_sentence(race, clock, self._names)
        self.headline.set_lines(*lines, rules_sentence(self.model.kind, clock))

    def show_workings(self, shown: bool) -> None:
        self.editor.show_settings(shown)
        self.lanes_view.show_workings(shown)
        self.scoreboard.show_workings(shown)

    def fill_context_menu(self, menu: QMenu, pane: Pane, point: QPoint) -> None:
        inside = point_within(self.lanes_view, pane, point)
        if inside is None or (lane := self.lanes_view.lane_at(inside.toPoint())) is None:
            return
        self.editor.tabs.setCurrentIndex(lane)
        model, name = self.model, f"lane {LETTERS[lane]}"
        entries = [
            MenuEntry(f"Change {name}", "Go to its solver and its settings", self._edit_lane),
            MenuEntry(f"Copy {name}", "Add a lane like it", model.add_lane, model.can_add),
            MenuEntry(f"Remove {name}", "Race without it", model.remove_lane, model.can_remove),
        ]
        add_entries(menu, entries)

    def _lay_out(self) -> None:
        lanes = Pane(
            "lanes",
            "Side by side",
            "Each lane's solution, after the same work from the same start.",
            self.lanes_view,
            [self.show_best],
        )
        tip = "Each lane's cost against its work. The lower curve is ahead."
        self._trace_pane = trace = Pane("trace", "Cost over steps", tip, self.trace_view)
        scores = Pane(
            "scores",
            "Scoreboard",
            "Each lane's best cost and its work. "
            "Time is that of a run at full speed on one thread.",
            self.scoreboard,
        )
        seeds = Pane(
            "seeds",
            "From many starts",
            "Each dot is one run; click it to watch that race. p is the chance of a score so "
            "uneven if neither lane is better, by the two-sided sign test.",
            self.distribution_view,
            [self.show_work, self.repeating],
        )
        figures = Splitter("race/figures", (scores, 110), (seeds, 180), stacked=True)
        bottom = Splitter("race/bottom", (trace, 420), (figures, 610))
        main = Splitter("race/main", (lanes, 320), (bottom, 295), stacked=True)
        sidebar = Sidebar(self.data, self.editor)
        self.set_area(PaneArea(Splitter("race/root", (sidebar, 226), (main, 1040))))

    def _connect(self) -> None:
        self.data.page_chosen.connect(self.take_from_page)
        self.data.example_chosen.connect(self.open_example)
        self.editor.changed.connect(self.restart)
        self.editor.entered.connect(self.area.setFocus)
        self.player.changed.connect(self._word_main_button)
        self.repeat.changed.connect(self._show_repeat)
        self.distribution_view.seed_clicked.connect(self._watch_seed)

    def _show_lineup(self, kind: Kind, lineup: Lineup, seed: int) -> None:
        self._lineups[self.model.kind] = self.editor.lineup()
        self.editor.show_lineup(kind, lineup, seed)

    def _check_views(self, options: Mapping[str, Any], lineup: Lineup) -> None:
        known, views = [*lineup.options(), *super().options(), "legend"], self.area.panes()
        for key in options:
            if key not in known:
                raise SettingError(f"a race has no option {key!r}: use {listed(known)}")
        if (view := options.get("view", "")) not in ("", *views):
            raise SettingError(f"a race has no view {view!r}: use {listed(views)}")

    def _run_or_stop(self) -> None:
        if self.player.running_flat_out:
            self.player.pause()
        else:
            self.player.run_flat_out()

    def _word_main_button(self) -> None:
        self.find_best.setText(_STOP if self.player.running_flat_out else _RUN)

    def _edit_lane(self) -> None:
        set_checked(self.how_it_works, True)
        self.area.enlarge(None)
        self.panel.solver.setFocus()

    def _start_or_stop(self) -> None:
        if self.repeat.running:
            self.repeat.stop()
        elif self.problem is not None:
            self.repeat.start(self.problem, self.editor.lineup())

    def _show_repeat(self) -> None:
        distribution = Distribution(self.repeat.results, self.show_work.isChecked())
        self.distribution_view.show_distribution(distribution)
        self.repeating.setIconText("Stop" if self.repeat.running else "Repeat")
        if distribution.seeds:
            self._show_headline()

    def _watch_seed(self, seed: int) -> None:
        self.start = None
        self.editor.show_seed(seed)
        self.restart()
