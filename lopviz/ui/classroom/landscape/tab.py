"""The Landscape page."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu, QPushButton

from lopviz.analysis.landscape import MAX_ITEMS, NEIGHBOURHOODS, neighbour_count
from lopviz.analysis.leaders import leaders
from lopviz.api.kinds import KINDS, Kind
from lopviz.api.landscape import neighbourhood_of
from lopviz.errors import InputError, LimitError
from lopviz.examples import EXAMPLES
from lopviz.problems.arrays import Ints
from lopviz.problems.ranking import RankingProblem
from lopviz.scene import Choice, Scene
from lopviz.solvers.ordering.multistart import check_size
from lopviz.solvers.ordering.steps import MoveStep
from lopviz.solvers.ordering.tracking import PathSnapshot, Visit
from lopviz.ui.classroom.context_menu import MenuEntry, add_entries, point_within
from lopviz.ui.classroom.landscape import narration, scenes
from lopviz.ui.classroom.landscape.map_model import MapViewModel
from lopviz.ui.classroom.landscape.map_view import MapView
from lopviz.ui.classroom.landscape.model import LandscapeViewModel
from lopviz.ui.classroom.landscape.order_list import OrderList
from lopviz.ui.classroom.landscape.plot_panel import NeighbourhoodChooser, PlotPanel
from lopviz.ui.classroom.landscape.survey_model import SurveyViewModel
from lopviz.ui.classroom.landscape.survey_runner import SurveyRunner
from lopviz.ui.classroom.landscape.survey_view import SurveyView
from lopviz.ui.importing.importer import Imported
from lopviz.ui.importing.source import Origin
from lopviz.ui.page.search_tab import SearchTab
from lopviz.ui.playback.frame import Frame
from lopviz.ui.ranking.narration import step_sentence
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.data_heading import DataHeading
from lopviz.ui.widgets.panes import Pane, PaneArea, Splitter
from lopviz.ui.widgets.pseudocode import Pseudocode, code_pane
from lopviz.ui.widgets.sidebar import Sidebar
from lopviz.ui.widgets.text import menu_text
from lopviz.words import counted

_FIRST_EXAMPLE = "five-teams"
_DIRECTIONS = {"Left": (-1, 0), "Right": (1, 0), "Up": (0, 1), "Down": (0, -1)}


class LandscapeTab(SearchTab):
    """The page that shows where a search gets stuck. Plot and solver share one neighbourhood."""

    key = "landscape"
    problem: RankingProblem

    def __init__(self) -> None:
        super().__init__(scenes.SOLVERS)
        self.neighbourhood = NEIGHBOURHOODS[0]
        self._news = self._solver = ""
        self._news_step = self._random_starts = 0
        self._opening: tuple[Visit, ...] = ()
        """The path to show until the solver is built."""
        self.map, self.survey = MapViewModel(self), SurveyViewModel(self)
        self.map_view, self.survey_view = MapView(self.map), SurveyView(self.survey)
        self.view: MapView | SurveyView = self.map_view
        self.runner = SurveyRunner(self, self.survey)
        self.chooser, self.data = NeighbourhoodChooser(), DataHeading()
        self.data.add_buttons(self.importer.preview)
        self.plots = PlotPanel(self.chooser, self.map_view, self.survey_view)
        self.order, self.code = OrderList(), Pseudocode()
        self._make_switches()
        self._make_edit_actions()
        self._make_data_menu()
        self._lay_out()
        for view in (self.map_view, self.survey_view):
            view.selection.changed.connect(self._describe)
            view.start_requested.connect(self._start_here)
        self.chooser.chosen.connect(self.choose_neighbourhood)
        self.runner.progressed.connect(self.refresh)
        self.runner.failed.connect(self.refuse)
        self.player.navigated.connect(lambda: self.model.selection.hover(None))

    @property
    def model(self) -> LandscapeViewModel:
        """The model of the plot on show."""
        return self.view.model

    def choose_neighbourhood(self, name: str) -> None:
        """Show another neighbourhood. Hill climbing takes it too, and goes back to its start."""
        self.neighbourhood, choice = name, self.choice
        if (wanted := scenes.with_neighbourhood(choice, name)) is choice:
            self._update_plot(self.player.destination)
            self.refresh()
        else:
            self.go_to(replace(self.position(), choice=wanted, step=0))

    def begin(self, problem: RankingProblem, origin: Origin) -> bool:
        """Begin on new data with the solver that is chosen, unless the data is too large."""
        try:
            self.set_problem(self.adopt(problem, origin))
        except LimitError as error:
            self.refuse(error)
            return False
        return True

    def activate(self) -> None:
        if self.problem is None:
            self.open_example(next(one for one in EXAMPLES["ranking"] if one.key == _FIRST_EXAMPLE))

    def usual_choice(self) -> Choice:
        return scenes.with_neighbourhood(super().usual_choice(), self.neighbourhood)

    def open_imported(self, imported: Imported) -> None:
        def begin(problem: RankingProblem) -> None:
            if self.begin(problem, imported.origin):
                self.finish_opening(imported)

        data, title = imported.data, imported.title
        self.read(f"Weighing {title}", lambda _: RankingProblem.of(data, title=title), begin)

    def open_data(self, data: Any, title: str, note: str, solver: str | None = None) -> None:
        self.begin(RankingProblem.of(data, title=title), Origin(note))

    def adopt(self, problem: RankingProblem, origin: Origin) -> RankingProblem:
        check_size(problem)
        self.stop_reading()
        super().adopt(problem, origin)
        return problem.unconstrained()  # A map of all orders has no place for rules on them.

    @property
    def kind(self) -> Kind:
        return KINDS["ranking"]

    @property
    def unsaved(self) -> bool:
        """Never: the data cannot be edited here, and a start is a single click."""
        return False

    def options(self) -> dict[str, Any]:
        return {**super().options(), "neighbourhood": self.neighbourhood}

    def set_options(self, options: Mapping[str, Any]) -> None:
        scenes.check_options(options, self.toggles(), self.area.panes())
        super().set_options(options)
        own = neighbourhood_of(self.choice)
        self.choose_neighbourhood(options.get("neighbourhood", own))

    def check_scene(self, scene: Scene) -> None:
        scenes.validated(scene)

    def present(self, scene: Scene) -> None:
        scenes.check_options(scene.options, self.toggles(), self.area.panes())
        scene = scenes.validated(scene)
        self.survey.close()
        super().present(scene)

    def restart(self) -> None:
        choice = self.choice
        if choice.solver == scenes.HILL_CLIMBING or choice.solver != self._solver:
            self.neighbourhood = neighbourhood_of(choice)
        self._solver = choice.solver
        order = self.problem.random_order(choice.seed) if self.start is None else self.start
        self._opening = (Visit(0, order, self.problem.cost(order)),)
        self._update_plot(0)
        super().restart()

    def show_problem(self) -> None:
        small = self.problem.size <= MAX_ITEMS
        self.view = self.map_view if small else self.survey_view
        # Hiding the view under the pointer asks at once for a description of the order on show.
        self.model.clear_search()
        self.survey.close()
        self.plots.show_plot(self.view)
        self.steepest.setEnabled(small)
        self.compare.setEnabled(not small)
        self.close_up.setEnabled(not small)

    def show_frame(self, frame: Frame) -> None:
        now = frame.snapshot if isinstance(frame.snapshot, PathSnapshot) else None
        path = self._opening if now is None else now.path
        wanted = self.show_best.isChecked()
        best = Visit(now.best_step, now.best, now.best_cost) if now and wanted else None
        self.model.best_visit = best
        self.model.show_search(path, now, hurried=frame.hurried, idle=self.player.idle)
        self._describe()

    def show_step(self, frame: Frame) -> str:
        now = frame.snapshot
        self.code.mark(self.solver_class.pseudocode, now.last.line if now and now.last else None)
        self._show_counts()
        if not isinstance(now, PathSnapshot):
            return ""
        if self._news and self._news_step == now.steps:
            return self._news
        self._news = ""
        gesture = "" if self.in_lesson else "click a point to start there"
        sentence = step_sentence(self.problem, now, "The start", gesture)
        return sentence + self.model.remark(now)

    def show_workings(self, shown: bool) -> None:
        self.map.workings = shown
        self.area.leave_out([] if shown else [self._step_pane])

    def fill_context_menu(self, menu: QMenu, pane: Pane, point: QPoint) -> None:
        if (inside := point_within(self.view, pane, point)) is None:
            return
        entries = [MenuEntry("Start at random", "Start from a random order", self._start_anywhere)]
        if (item := self.view.item_at(inside)) is not None:
            # The pointer leaves the plot for the menu, so each entry holds its own order.
            entries[:0] = [
                MenuEntry(text, tip, partial(self._start_from, "Start from another order", order))
                for text, tip, order in self._starts_at(item)
            ]
        add_entries(menu, entries)

    def _starts_at(self, point: int) -> list[tuple[str, str, Ints]]:
        """List the orders that a point offers as a start, each with a menu text and a tooltip."""
        here = "Start the search here", "Let the search begin at this order"
        if self.model is self.survey:
            return [(*here, self.survey.describe_point(point).order)]
        land = self.map.land
        bottom = land.orders[land.plateaus[land.basins[point]][0]]
        below = "Start at the bottom of this bowl", "See whether a solver gets out of it", bottom
        return [(*here, land.orders[point]), *[below] * (not land.is_optimum[point])]

    def _update_plot(self, step: int) -> None:
        """Bring the plot up to date, and narrate the change while the run is at `step`."""
        self.chooser.mark(self.neighbourhood)
        self.data.describe(self.problem.title, self.problem.comparisons.summary(), self.note)
        self._news = self.model.set_run(self.problem, self.choice, self.neighbourhood)
        self._news_step = step

    def _show_counts(self) -> None:
        self._plot_pane.title.setText(self.model.title())
        self.plots.meaning.setText(self.model.meaning())
        for name, button in self.chooser.buttons.items():
            size = counted(neighbour_count(self.problem.size, name), "move")
            button.set_counts(size, self.model.summary(name))

    def _describe(self) -> None:
        """Write out the order that is pointed at, or else the one that the search is at."""
        if (shown := self.model.shown) is None:
            return
        problem, point, now = self.problem, self.model.selection.hovered, self.player.frame.snapshot
        about, best = self.model.describe(shown), self.show_best.isChecked()
        title = "Best so far" if best else "The order now"
        self._order_pane.title.setText(title if point is None else "Pointed at")
        total = problem.cost_text(about.cost).capitalize()
        self.headline.set_lines(total, about.status, self.model.introduction())
        step = now.last if now and point is None and not best else None
        active = step.candidates[0].item if isinstance(step, MoveStep) else None
        letters = narration.letters_of(problem.names) if self.model is self.map else []
        self.order.show_order(problem.names, letters, about.order, active, about.detail)

    def _apply_switches(self) -> None:
        self.map.all_joins = not self.steepest.isChecked()
        self.survey.compare = self.compare.isChecked()
        self.survey.close_up = self.close_up.isChecked()
        self.refresh()

    def _point_at(self, point: int | None) -> None:
        if point is not None:
            self.model.selection.hover(point)
            self.view.reveal(point)

    def _nudge(self, across: int, up: int) -> None:
        self._point_at(self.model.next_point(across, up))

    def _point_at_optimum(self) -> None:
        self._point_at(self.model.next_optimum())

    def _start_here(self) -> None:
        """Start from the order that is pointed at, or else from the one on show."""
        if (shown := self.model.shown) is not None:
            self._start_from("Start from another order", self.model.describe(shown).order)

    def _start_anywhere(self) -> None:
        self._random_starts += 1
        order = self.problem.random_order(self.choice.seed + self._random_starts)
        self._start_from("Start from a random order", order)

    def _start_from(self, text: str, order: Ints) -> None:
        self.model.selection.hover(None)
        self.edit(text, order)

    def _take_ranking(self, top: bool = False) -> None:
        problem = self.pages.problem_in("ranking")
        if problem is None:
            self.refuse(InputError("The Ranking tab has no data: open some there first."))
        elif top and problem.size > MAX_ITEMS:
            note = "The six with the most wins less losses, and the results among them."
            self.begin(leaders(problem, MAX_ITEMS), Origin(note))
        else:
            self.begin(problem, Origin("From the Ranking tab."))

    def _make_switches(self) -> None:
        steepest = "Draw only each order's best move (steepest descent), instead of all moves"
        self.steepest, self.compare, self.close_up = switches = [
            self.add_toggle(*entry, self._apply_switches)
            for entry in (
                ("steepest", "Best moves only", steepest, "J"),
                ("compare", "All three", "Plot the local optima of all three kinds of move", "C"),
                ("close-up", "Close up", "Fit the axes to the local optima alone", "Z"),
            )
        ]
        self.add_to_menu("View", *self.chooser.group.actions(), *switches)
        self.add_to_menu("Run", self.runner.pause)

    def _make_edit_actions(self) -> None:
        optima = "Go through the local optima, the cheapest first"
        entries: list[tuple[str, str, str, Callable[[], object]]] = [
            ("Start &here", "Start from the order pointed at", "H", self._start_here),
            ("Start at r&andom", "Start from a random order", "R", self._start_anywhere),
            ("Point at the next local &optimum", optima, "O", self._point_at_optimum),
        ]
        for key, direction in _DIRECTIONS.items():
            way, nudge = key.lower(), partial(self._nudge, *direction)
            entries.append((f"Point {way}", f"Point at the next order {way}", f"Ctrl+{key}", nudge))
        self.add_to_menu("Edit", *(action(self, *entry) for entry in entries))

    def _make_data_menu(self) -> None:
        button = QPushButton("Choose data")
        button.setAccessibleName("Choose data")
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.setToolTip("Take the Ranking tab's data or an example; or open a file (D)")
        button.setMenu(menu := QMenu(button, toolTipsVisible=True))
        self.data.column.addWidget(button)
        whole = "Show the landscape of the data in the Ranking tab"
        top = "Keep the Ranking tab's six items with the most wins less losses"
        taking = [
            action(self, "Take the Ranking &tab's data", whole, "T", self._take_ranking),
            action(self, "Take its top si&x", top, "Shift+T", partial(self._take_ranking, True)),
        ]
        menu.addActions(taking)
        menu.addSeparator()
        for example in EXAMPLES["ranking"]:
            show = partial(self.open_example, example)
            menu.addAction(action(self, menu_text(example.title), example.credit, "", show))

        def pop_up() -> None:
            menu.popup(self.mapToGlobal(self.rect().topLeft()))

        choose = action(self, "Choose &data…", "List data for the landscape", "D", pop_up)
        self.add_to_menu("File", *taking, choose)

    def _lay_out(self) -> None:
        switches = [self.runner.pause, self.steepest, self.compare, self.close_up]
        self._plot_pane = Pane("picture", "Landscape", narration.DEFINITIONS, self.plots, switches)
        self._order_pane = Pane(
            "order",
            "Order",
            "The ranking that is pointed at, or else the one that the search is at.",
            self.order,
            [self.show_best],
        )
        self._step_pane, trace = code_pane(self.code), self.trace_pane()
        parts = (self._order_pane, 200), (self._step_pane, 190), (trace, 190)
        side = Splitter(f"{self.key}/side", *parts, stacked=True)
        sidebar = Sidebar(self.data, self.panel)
        whole = Splitter(self.key, (sidebar, 226), (self._plot_pane, 750), (side, 284))
        self.set_area(PaneArea(whole))
