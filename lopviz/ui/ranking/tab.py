"""The Ranking tab, which wires the model, the views and the controllers together."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QPoint, QPointF
from PySide6.QtWidgets import QMenu

from lopviz.examples.example import Example
from lopviz.problems.arrays import Ints
from lopviz.problems.ranking import RankingProblem
from lopviz.scene import MarkedPaths, Scene
from lopviz.solvers.ordering import SOLVERS
from lopviz.solvers.ordering.lagrangian.steps import BoundStep
from lopviz.solvers.ordering.lds.tree import PartialOrder
from lopviz.solvers.ordering.steps import MoveStep
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.importing.importer import Imported
from lopviz.ui.importing.source import Origin
from lopviz.ui.page.marks import Marks
from lopviz.ui.page.search_tab import SearchTab
from lopviz.ui.page.verdict import Verdict
from lopviz.ui.playback.frame import Frame
from lopviz.ui.playback.protocol import Playback
from lopviz.ui.ranking.controllers.csv_export import CsvExporter
from lopviz.ui.ranking.controllers.drag import DragController
from lopviz.ui.ranking.controllers.editing import EditingController
from lopviz.ui.ranking.controllers.explanation import ExplanationController
from lopviz.ui.ranking.controllers.headline import HeadlineController
from lopviz.ui.ranking.controllers.item_menu import ItemMenu
from lopviz.ui.ranking.controllers.own_search import show_trouble, trouble_of
from lopviz.ui.ranking.controllers.price import PriceController
from lopviz.ui.ranking.controllers.results import ResultsController, warning_on, with_caches
from lopviz.ui.ranking.controllers.rules import RulesController
from lopviz.ui.ranking.controllers.search_tree import SearchTreeController
from lopviz.ui.ranking.controllers.stability import StabilityController
from lopviz.ui.ranking.controllers.timeline import TimelineController
from lopviz.ui.ranking.model.rules import carried_over, highest_real_cost
from lopviz.ui.ranking.model.timeline import TimelineModel
from lopviz.ui.ranking.model.view_model import RankingViewModel
from lopviz.ui.ranking.narration import reduction_sentence
from lopviz.ui.ranking.opening import Opener
from lopviz.ui.ranking.views.bump_chart import BumpChart
from lopviz.ui.ranking.views.data_panel import DataPanel
from lopviz.ui.ranking.views.digraph import DigraphView
from lopviz.ui.ranking.views.find_bar import FindBar
from lopviz.ui.ranking.views.heatmap import HeatmapView
from lopviz.ui.ranking.views.levels import LevelsView
from lopviz.ui.ranking.views.optima_pager import OptimaPager
from lopviz.ui.ranking.views.pane_layout import PaneLayout, titled_pane
from lopviz.ui.ranking.views.relaxation_overlay import RelaxationOverlay
from lopviz.ui.ranking.views.rules import RuleList
from lopviz.ui.ranking.views.search_tree import SearchTreeView
from lopviz.ui.ranking.views.slope_chart import SlopeChart
from lopviz.ui.ranking.views.stability_chart import StabilityChart
from lopviz.ui.ranking.views.step_view import StepView
from lopviz.ui.ranking.views.table import RankingTable
from lopviz.ui.ranking.views.timeline import TimelinePanel, TimelineView
from lopviz.ui.widgets.actions import action, set_checked
from lopviz.ui.widgets.data_heading import ShortLabel
from lopviz.ui.widgets.layouts import column_of
from lopviz.ui.widgets.panes import Pane
from lopviz.ui.widgets.sidebar import Sidebar
from lopviz.ui.widgets.text import menu_text

if TYPE_CHECKING:
    from lopviz.api.exporting.findings import Findings

_OVERLAYS = ("pegged", "triangles")
_ABOUT_THE_RUN = ("report", "trace")
"""The exports that cover all results, whichever period is on show."""


class RankingTab(SearchTab):
    """The page on which items are ranked, by a solver or by hand."""

    key = "ranking"
    problem: RankingProblem

    def __init__(self) -> None:
        super().__init__(SOLVERS)
        self.model = model = RankingViewModel(self)
        self.data, self.step_view = DataPanel(), StepView()
        self.digraph, self.heatmap = DigraphView(model), HeatmapView(model)
        self.slope, self.table = SlopeChart(model), RankingTable(model)
        self.find_bar, self.pager = FindBar(model), OptimaPager()
        self.tree, self.levels = SearchTreeView(), LevelsView()
        self.bump_chart = BumpChart(model, TimelineModel(self))
        self.timeline_view, self.timeline_panel = TimelineView(self.bump_chart), TimelinePanel()
        self.stability_chart, self.rule_list = StabilityChart(model), RuleList()
        self.warning, self.reductions = ShortLabel(6), ShortLabel(5)

        self.results = ResultsController(model, self.data, parent=self)
        self.csv_exporter = CsvExporter(model, self.results, parent=self)
        self.editing = EditingController(
            model, self.results, self.undo, self.csv_exporter.save, parent=self
        )
        self.rules = RulesController(model, self.rule_list, self.results.set_rules, parent=self)
        self.timeline = TimelineController(
            model, self.timeline_view, self.timeline_panel, self.results, parent=self
        )
        self.stability = StabilityController(model, self.stability_chart, parent=self)
        self._price = PriceController(self)
        self.opener = Opener(self)
        self.lds = SearchTreeController(self.player, model, self.tree, self.levels)
        self._drags = DragController(self, model)
        self._answer = HeadlineController(
            model, self.headline, self.standing, self._price.price_for
        )
        self._item_menu = ItemMenu(model, self.rules, self._show_why, self._edit_results)
        self._explanation = ExplanationController(model, self.step_view, self.lds)
        self._changed_at: int | None = None
        """Where the undo stack stood when it last changed the problem."""

        self._make_view_toggles()
        self._make_commands()
        self._connect()
        self.data.column.addWidget(self.rule_list)
        sidebar = Sidebar(self.data, column_of(self.panel, self.timeline_panel))
        self.data.column.addWidget(self.reductions)
        self.timeline_panel.hide()
        self._layout = PaneLayout(self._make_panes(), sidebar, self.pager)
        self.set_area(self._layout.area)

    def _make_view_toggles(self) -> None:
        add, tip = self.add_toggle, "Draw the items on a circle"
        self.circle = add("circle", "On a &circle", tip, "C", self._show_circle, "Circle")
        text = "Compare with a &familiar ranking"
        tip = "Set the order beside league points, win rate, Borda or Bradley–Terry"
        self.compare = add("compare", text, tip, "F", self._show_slope_chart, "Compare")
        tip = "Mark the pairs that stand this way in every best order (pegged pairs)"
        self.pegged = add("pegged", "Settled &pairs", tip, "P", self._show_overlay, "Settled")
        text = "Cycles of &three"
        tip = "Join the cells of each cycle that is left when every pair is ordered on its own"
        self.triangles = add("triangles", text, tip, "T", self._show_overlay, "Cycles")
        tip = "Rank the results up to each week or round, and play the season"
        self.show_timeline = add("timeline", "Time&line", tip, "S", self._show_timeline, "Timeline")
        text, tip = "&How firm is each place?", "Estimate how far luck could have moved each item"
        self.show_stability = add("stability", text, tip, "H", self._show_stability, "How firm?")
        self.data.add_questions(self.rules.ask, self.show_timeline, self.show_stability)
        self.add_to_menu("View", self.show_timeline, self.show_stability)
        self.add_to_menu("View", self.circle, self.compare, self.pegged, self.triangles)
        self._show_overlay()

    def _make_commands(self) -> None:
        new = action(self, "&New table", "Enter teams and results", "Ctrl+N", self._new_table)
        tip = "Change teams and results"
        edit = action(self, "&Edit results…", tip, "Ctrl+D", self._edit_results)
        edit.setIconText("Edit results…")
        clear = action(self, "&Clear selection", "Mark nothing", "Esc", self._clear_selection)
        starts = self.start_actions("order", lambda: self.model.order)
        self.data.add_buttons(self.importer.preview, edit)
        self.add_to_menu("File", new, self.csv_exporter.save)
        self.add_to_menu("Edit", edit, self.rules.menu.menuAction(), *self._drags.actions, *starts)
        self.add_to_menu("Edit", self.find_bar.find_action, clear)
        self.add_to_menu("Run", self.pager.seek, *self.pager.turns)

    def _connect(self) -> None:
        self.model.selection.picked.connect(self._explain_selection)
        self.player.navigated.connect(self.pager.close_page)
        self.player.navigated.connect(self.model.cancel_drag)
        self.player.navigated.connect(self._explanation.follow_steps)
        self.pager.changed.connect(self.refresh)
        self.lds.changed.connect(self.refresh)
        self.results.edited.connect(self._change_problem)
        self.results.rebuilt.connect(self._change_all_but_the_results)
        self._price.changed.connect(self.refresh)
        self.timeline_panel.entered.connect(lambda: self.area.setFocus())
        self.timeline.changed.connect(self.refresh)
        self.timeline.cancelled.connect(self._leave_timeline)
        self.stability.cancelled.connect(self._leave_stability)
        self.find_best.triggered.connect(self._leave_timeline)
        self.replacing.connect(self._forget_questions)
        self.editing.save_asked.connect(self.save)
        self.results.failed.connect(self.refuse)
        self.csv_exporter.saved.connect(self._tell_of_csv)
        self.replacing.connect(self.csv_exporter.forget_path)
        self.retitled.connect(self._on_data_changed)
        self.undo.indexChanged.connect(self._on_undo_moved)

    def _make_panes(self) -> list[Pane]:
        table, warning = self.table, column_of(self.warning)
        warning.setContentsMargins(6, 0, 6, 0)
        standings = column_of(warning, self.find_bar, table, self.pager, growing=table)
        step = titled_pane("step", self.step_view)
        self.step_view.retitled.connect(step.title.setText)
        return [
            titled_pane("digraph", self.digraph, self.circle),
            titled_pane("matrix", self.heatmap, self.pegged, self.triangles),
            titled_pane("slope", self.slope),
            titled_pane("stability", self.stability_chart),
            titled_pane("timeline", self.timeline_view),
            titled_pane("table", standings, self.compare, self.show_best),
            titled_pane("tree", self.tree),
            titled_pane("levels", self.levels),
            self.trace_pane(),
            step,
        ]

    def open_example(self, example: Example) -> None:
        self.opener.open_example(example)

    def open_imported(self, imported: Imported) -> None:
        self.opener.open_imported(imported)

    def open_data(self, data: Any, title: str, note: str, solver: str | None = None) -> None:
        self.opener.open_comparisons(data, title, note)

    def adopt(self, problem: RankingProblem, origin: Origin) -> RankingProblem:
        self.results.record(problem.all_comparisons, origin)
        return problem

    @property
    def origin(self) -> Origin:
        return self.results.origin

    @property
    def playback(self) -> Playback:
        return self.timeline.player if self.timeline.wanted else self.player

    def options(self) -> dict[str, Any]:
        own = {"selected": list(map(int, self.model.selected)), "paged": self.pager.number}
        own |= self.model.marks.options()
        own |= self.lds.options()
        return {**super().options(), **own, **self.timeline.options(), **self.stability.options()}

    def set_options(self, options: Mapping[str, Any]) -> None:
        self.timeline.set_options(options)
        self.stability.set_options(options)
        self.lds.set_options(options)
        if "workings" not in options and any(map(options.get, _OVERLAYS)):
            options = {**options, "workings": True}
        super().set_options(options)
        self.model.show_marks(Marks.of(options.get("marked"), self.problem.size))
        items = options.get("selected")
        is_item = range(self.problem.size).__contains__
        if isinstance(items, list) and 0 < len(items) <= 2 and all(map(is_item, items)):
            self.model.select(tuple(map(int, items)))
        if type(page := options.get("paged")) is int and page > 0:
            self.pager.turn_to(page)

    def show_marks(self, marks: MarkedPaths) -> None:
        self.model.show_marks(Marks(marks.paths))
        self.lds.mark(marks.nodes)

    def views_for(self, scene: Scene) -> set[str]:
        on = scene.options.get
        absent = {"matrix", "slope", "stability"} - {_second_view(on("compare"), on("stability"))}
        absent |= {"trace", "step"} if on("timeline") else {"timeline"}
        if scene.choice.solver != "lds" or on("timeline"):
            absent |= {"tree", "levels"}
        return super().views_for(scene) - absent

    def solution_to_export(self, now: Snapshot[Ints]) -> Ints:
        return now.best if self.timeline.result is not None else self.model.order

    def fill_context_menu(self, menu: QMenu, pane: Pane, point: QPoint) -> None:
        charts = self.digraph, self.heatmap, self.slope, self.bump_chart, self.stability_chart
        for view in (self.table, *charts):
            if not (pane.isAncestorOf(view) and view.isVisible()):
                continue
            inside = view.mapFrom(pane, point)
            if view.rect().contains(inside) and (focus := view.item_at(QPointF(inside))):
                self._item_menu.fill(menu, focus)

    def annotate(self, findings: "Findings", export: str) -> "Findings":
        from lopviz.ui.ranking.findings import with_origin, with_ranges

        if self.timeline.result is not None and export not in _ABOUT_THE_RUN:
            return replace(findings, problem=self.model.problem, solution=self.model.order)
        findings = replace(
            findings, timeline=self.timeline.result, stability=self.stability.estimate
        )
        findings = with_origin(findings, self.origin, own_start=self.start is not None)
        return with_ranges(findings, self.model)

    @contextmanager
    def without_hindsight(self) -> Iterator[None]:
        with super().without_hindsight(), self.pager.withheld():
            yield

    def prepare_scene(self, scene: Scene) -> Scene:
        with_caches(scene.problem)
        if scene.moment is not None:
            _ = scene.problem.unavoidable  # The headline reads it before any solver has.
        return scene

    def present(self, scene: Scene) -> None:
        super().present(scene)
        if scene.moment is not None:  # There is nothing to glide from.
            self.digraph.skip_animation()

    def restart(self) -> None:
        self.pager.close_page()
        super().restart()

    def refresh(self) -> None:
        super().refresh()
        shows_run = self.model.drag is None and not self.timeline.wanted
        trouble = trouble_of(self.choice.solver, self.player.frame) if shows_run else None
        show_trouble(trouble, self.headline, self.step_view)
        if trouble is not None:
            self.narrate(trouble.cause)

    def show_workings(self, shown: bool) -> None:
        self._explanation.workings = shown
        self._explanation.follow_steps()

    def show_problem(self) -> None:
        self.model.set_problem(self.problem)
        self.data.show_problem(self.problem)
        self.trace.ceiling = highest_real_cost(self.problem)
        self.warning.set_text(warning_on(self.problem))

    def show_frame(self, frame: Frame) -> None:
        now, model = frame.snapshot, self.model
        if model.drag is not None:
            return
        self._show_overlay()
        if self._show_period(frame):
            return
        model.show_part(self.problem)
        self.pager.follow(self.problem, now, self.player.idle)
        is_result = now is not None and (now.optimal or now.finished or self.show_best.isChecked())
        self._price.follow(self.problem, now if is_result and self.player.idle else None)
        model.earlier_positions = None
        level_ended = not frame.hurried and self.lds.level_ended
        if now is None:
            self._show_start(frame)
        elif self.pager.paged is not None and (optima := self.pager.optima) is not None:
            self._show(frame, self.pager.paged, optima.cost)
        elif (
            self.show_best.isChecked() or now.finished or level_ended
        ) and self.lds.picked is None:
            self._show(frame, now.best, now.best_cost)
        elif not frame.hurried and (node := self.lds.partial_order()) is not None:
            cost = self.problem.cost(node.order) if self.problem.precedence else node.cost
            self._show(frame, node.order, cost, node=node)
        else:
            step = None if frame.hurried else now.last
            moving = step.candidates if isinstance(step, MoveStep) else ()
            cost = self.problem.cost(now.current) if self.problem.precedence else now.cost
            self._show(frame, now.current, cost, tuple(one.item for one in moving))

    def show_step(self, frame: Frame) -> str:
        if self.model.drag is not None:
            return self.narration
        self.reductions.set_text(reduction_sentence(self.problem, frame.snapshot))
        if self.timeline.wanted:
            return self.timeline.narration()
        origin = "Your order" if self.has_own_start else "The start"
        code = self.solver_class.pseudocode
        return self._explanation.explain(
            frame,
            code,
            origin,
            self._layout.with_tree,
            hint=not self.in_lesson,
            instead=self.in_place_of_step(frame),
        )

    def _show_period(self, frame: Frame) -> bool:
        """Show the timeline's period in place of the run, if there is one."""
        if (period := self.timeline.show_period(frame.hurried)) is None:
            return False
        self.pager.follow(self.problem, None, False)
        self._price.follow(self.problem, None)
        self._answer.announce_period(self.timeline.label(), period.games, period.optimal)
        return True

    def _show_start(self, frame: Frame) -> None:
        """Show the start at once, while the worker builds the solver."""
        choice = self.choice
        self._layout.make_room_for_tree(choice.solver == "lds")
        order = self.problem.random_order(choice.seed) if self.start is None else self.start
        order = self.problem.repaired(order)
        self._show(frame, order, self.problem.cost(order))

    def _show(
        self,
        frame: Frame,
        order: Ints,
        cost: float,
        active: tuple[int, ...] = (),
        node: PartialOrder | None = None,
    ) -> None:
        optima = self.pager.optima
        is_among = optima is not None and cost <= optima.cost and self.problem.allows(order)
        if optima is not None and is_among:
            self.known.note(order, cost, cost if optima.optimal else None)
        self.model.optima = optima if is_among else None
        paged = self.pager.paged is not None
        self.model.is_random = not paged and self.standing(cost).verdict is Verdict.START
        self.model.show_order(order, cost, active, frame.hurried, node)
        self._answer.announce(paged=paged)

    def _show_circle(self) -> None:
        self.digraph.set_on_circle(self.circle.isChecked())

    def _clear_selection(self) -> None:
        self.model.cancel_drag()
        self.model.show_marks(Marks())
        self.model.select(())
        self.lds.pick(None)

    def _show_overlay(self) -> None:
        is_wanted = self.how_it_works.isChecked() and not self.timeline.wanted
        now = self.player.frame.snapshot if is_wanted else None
        relaxed = now.last.relaxed if now is not None and isinstance(now.last, BoundStep) else None
        self.pegged.setEnabled(relaxed is not None and relaxed.pegged_bits is not None)
        self.triangles.setEnabled(relaxed is not None)
        wanted = (one.isEnabled() and one.isChecked() for one in (self.pegged, self.triangles))
        self.heatmap.show_overlay(RelaxationOverlay(relaxed, *wanted))

    def _show_slope_chart(self) -> None:
        if self.compare.isChecked():
            self._leave_stability()
        self._show_second_view()

    def _show_stability(self) -> None:
        if wanted := self.show_stability.isChecked():
            set_checked(self.compare, False)
            self._rank_if_unranked()
        self._show_second_view()
        self.stability.set_wanted(wanted)

    def _show_second_view(self) -> None:
        self._layout.show_second(
            _second_view(self.compare.isChecked(), self.show_stability.isChecked())
        )

    def _show_timeline(self) -> None:
        wanted = self.show_timeline.isChecked()
        self.model.cancel_drag()
        if wanted:
            if self.player.playing and not self.show_best.isChecked():
                self.player.pause_on_shown_step()
            self.editing.hide()
            self._rank_if_unranked()
        self._layout.make_room_for_timeline(wanted)
        self._layout.make_room_for_tree(self.choice.solver == "lds")
        self.panel.setVisible(not wanted)
        self.timeline_panel.setVisible(wanted)
        self.show_best.setEnabled(not wanted)
        self.timeline.set_wanted(wanted)
        self.playback_changed.emit()
        self.refresh()

    def _leave_timeline(self) -> None:
        set_checked(self.show_timeline, False)

    def _leave_stability(self) -> None:
        set_checked(self.show_stability, False)

    def _forget_questions(self) -> None:
        self._leave_timeline()
        self._leave_stability()
        self.timeline.set_options({})
        self.stability.set_options({})

    def _explain_selection(self) -> None:
        self._explanation.follow_selection()
        self.refresh()

    def _show_why(self) -> None:
        """Explain the selection, and bring the explanation into view."""
        if not self.step_view.isVisible():
            self.area.enlarge(None)
            self.area.narrow_to(())
        self._explain_selection()

    def _new_table(self) -> None:
        self.opener.open_empty_table(then=self._edit_results)

    def _edit_results(self) -> None:
        self._leave_timeline()
        self.editing.open(self.table)

    def _tell_of_csv(self, path: str) -> None:
        self.opened.emit(path)
        self.narrate(f"The results are in {Path(path).name}.")

    def _change_problem(self, text: str, problem: RankingProblem, start: Ints | None) -> None:
        self.edit(menu_text(text), start, problem)
        self._rank_again()

    def _change_all_but_the_results(self, text: str, problem: RankingProblem) -> None:
        start = (
            None if self.start is None else carried_over(self.start, self.problem.names, problem)
        )
        self._change_problem(text, problem, start)

    def _rank_if_unranked(self) -> None:
        """Keep the random order that `auto` starts from out of charts and reports."""
        if self.start is None and not self.player.destination and self.choice.solver == "auto":
            self._rank_again()

    def _rank_again(self) -> None:
        if not self.player.playing:
            self._find_best()

    def _on_data_changed(self) -> None:
        self._changed_at = self.undo.index() if self.undo.count() else None

    def _on_undo_moved(self, index: int) -> None:
        """Rank again after undo or redo. Only a run of another solver is resumed at its step."""
        before, self._changed_at = self._changed_at, None
        if before is not None and (index > before or self.choice.solver == "auto"):
            self._rank_again()


def _second_view(compare: object, stability: object) -> str:
    """Give the key of the view beside the digraph, from the two switches."""
    return "stability" if stability else "slope" if compare else "matrix"
