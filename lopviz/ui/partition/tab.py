"""The Partition tab, which wires the model, the views and the controllers together."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from math import inf
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QPoint
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from lopviz.errors import LopvizError
from lopviz.examples import EXAMPLES
from lopviz.examples.example import Example
from lopviz.problems.arrays import Ints
from lopviz.problems.partition import Objective, Partition
from lopviz.scene import Choice, MarkedPaths, Scene
from lopviz.solvers.partition import SOLVERS
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.importing.importer import Imported
from lopviz.ui.importing.source import Origin
from lopviz.ui.page.marks import Marks
from lopviz.ui.page.search_tab import SearchTab
from lopviz.ui.partition.controllers.block_size import BlockSizeController
from lopviz.ui.partition.controllers.drag import DragController
from lopviz.ui.partition.controllers.item_menu import ItemMenu
from lopviz.ui.partition.controllers.navigation import NavigationController
from lopviz.ui.partition.controllers.obstacles import ObstacleController
from lopviz.ui.partition.controllers.variant import VariantController
from lopviz.ui.partition.explanation import HINT, explanation
from lopviz.ui.partition.headline import meaning_text, total_text, verdict_text
from lopviz.ui.partition.model.orders import (
    LazyPartition,
    OrderHistory,
    orders_from_scene,
    scene_with_orders,
)
from lopviz.ui.partition.model.problem import LaidOutProblem, problem_from_graph, with_layout
from lopviz.ui.partition.model.view_model import PartitionViewModel
from lopviz.ui.partition.narration import (
    AIMS,
    TRACE_TITLES,
    StepContext,
    overload_text,
    proof_text,
    step_sentence,
)
from lopviz.ui.partition.opening import Opener
from lopviz.ui.partition.views.block_list import BlockList
from lopviz.ui.partition.views.data_panel import DataPanel
from lopviz.ui.partition.views.drawing import PartitionCanvas
from lopviz.ui.partition.views.layered import LayeredView
from lopviz.ui.partition.views.line import LineView
from lopviz.ui.partition.views.load_chart import LoadChart
from lopviz.ui.partition.views.order_chart import OrderChart
from lopviz.ui.partition.views.step_view import StepSummary, StepView, summarise_step
from lopviz.ui.partition.views.why_view import WhyView
from lopviz.ui.playback.frame import Frame
from lopviz.ui.widgets.actions import action, push_button
from lopviz.ui.widgets.layouts import column_of
from lopviz.ui.widgets.panes import Pane, PaneArea, Splitter
from lopviz.ui.widgets.sidebar import Sidebar
from lopviz.words import sentence

if TYPE_CHECKING:
    from lopviz.api.exporting.findings import Findings

_AT_ONCE = 2000
"""Once Kernighan's method is compiled, it cuts so many vertices without the worker."""
_TIPS = {
    "graph": "An arrow leads from a task to one that needs it, and never to an earlier block.",
    "line": "The tasks, lined up so that every edge points right. The dividers are break points.",
    "blocks": "Each block with its load, which is what its tasks weigh, and its tasks in order.",
    "why": "What holds the selected task in its block, and what moving it would do.",
    "loads": "What each block weighs. Idle is the room that is left under the limit.",
    "result": "For each order that you have tried, the best that its break points can do.",
    "step": "What the step weighed, and the line of the method that decided it.",
}
_NO_STEP = StepSummary("Each step shows here what it weighed.")


class PartitionTab(SearchTab):
    """The page on which a DAG is cut into blocks, by a solver or by hand."""

    key = "partition"
    problem: LaidOutProblem
    start: Partition | LazyPartition | None

    def __init__(self) -> None:
        super().__init__(SOLVERS)
        self.model = model = PartitionViewModel(self)
        self.orders = OrderHistory(model.problem)
        self.data = DataPanel()
        self._drags = DragController(self, model, self.headline)
        self._sizes = BlockSizeController(self, self.data, self._order_on_show)
        self.variants = VariantController(self, model, self.data, self._order_on_show)
        self.obstacles = ObstacleController(self, parent=self)
        self._opener = Opener(self, self.importer, parent=self)
        self.data.add_buttons(self.importer.preview)
        self.layered, self.line = LayeredView(model), LineView(model)
        self.loads, self.block_list, self.why = LoadChart(model), BlockList(model), WhyView(HINT)
        self.navigation = NavigationController(model, self.layered, self.line)
        zoom = self.navigation.to_names
        self._item_menu = ItemMenu(self, model, self._drags, self.variants, zoom)
        self.order_chart, self.step_view = OrderChart(), StepView()
        self._compiled: set[bool] = set()
        """The values of `is_sequential` for which Kernighan's method is compiled."""

        tip = "Draw the blocks and the flow between them instead of the tasks"
        self.as_blocks = self.add_toggle(
            "blocks", "Blocks in a &ring", tip, "C", self._show_ring, button="Ring"
        )
        tip = "Line the tasks up in another order, drawn at random, and set its best break points"
        self.another_order = action(self, "Another &order", tip, "O", self._try_another_order)
        tip = "Keep the order on show, and set its best break points"
        best_breaks = action(self, "Best brea&k points", tip, "K", self._set_best_breaks)
        starts = self.start_actions("partition", lambda: model.solution)
        self.add_to_menu("Edit", *self._drags.edit_actions, *self._drags.selection_actions)
        self.add_to_menu("Edit", *self._sizes.actions, self.another_order, best_breaks, *starts)
        asks = self._submenu("&What to ask for", *self.variants.actions, self.obstacles.use_size)
        self.add_to_menu("Edit", asks, *self.variants.pin_actions)
        self.add_to_menu("View", self.as_blocks, *self.navigation.actions)

        self.line.break_toggled.connect(self._drags.toggle_break)
        self._drags.moved_to.connect(self.line.reveal)
        self._sizes.committed.connect(self._resume_find_best)
        self.variants.committed.connect(self._resume_find_best)
        self.variants.side_effect.connect(self.obstacles.tell_side_effect)
        model.selection.picked.connect(self._explain)
        self.order_chart.picked.connect(self._go_back_to_order)
        self.panel.form.edited.connect(self._honour_the_order)
        self.set_area(self._arrange(), self.obstacles.notice)

    def _submenu(self, title: str, *entries: QAction) -> QAction:
        menu = QMenu(title, self, toolTipsVisible=True)
        menu.addActions(entries)
        return menu.menuAction()

    def _arrange(self) -> PaneArea:
        """Put the views into panes. Beside the graph stands either the result or the workings."""

        def pane(key: str, title: str, view: QWidget, *buttons: QAction) -> Pane:
            return Pane(key, title, _TIPS[key], view, buttons)

        buttons = self.navigation.close, self.navigation.to_names, self.as_blocks
        layered = pane("graph", "Which task needs which", self.layered, *buttons)
        layered.add_bar(self.navigation.search)
        line = pane("line", "The tasks in order, cut into blocks", self.line, self.show_best)
        self._trace_pane = self.trace_pane()
        self._result_panes = blocks, why = (
            pane("blocks", "The blocks, with their loads and tasks", self.block_list),
            pane("why", "Why it stands there", self.why),
        )
        chart, another = self.order_chart, push_button(self.another_order)
        self._workings_panes = loads, orders, step = (
            pane("loads", "Loads", self.loads),
            pane("result", "Orders tried", column_of(chart, another, growing=chart)),
            pane("step", "This step", self.step_view),
        )
        figures = Splitter("partition/small", (loads, 330), (orders, 230))
        left = Splitter("partition/graph", (layered, 275), (figures, 120), stacked=True)
        result = Splitter("partition/result", (blocks, 180), (why, 100), stacked=True)
        either = Splitter("partition/either", (result, 280), (step, 280))
        self._side = Splitter("partition/aside", stacked=True)
        self._views = Splitter("partition/views", stacked=True)
        top = Splitter("partition/above", (left, 545), (self._side, 485))
        self._rows = {self._side: (either, self._trace_pane), self._views: (top, line)}
        self._share_heights(workings=False)
        sidebar = Sidebar(self.data, self.panel)
        return PaneArea(Splitter("partition/page", (sidebar, 226), (self._views, 1035)))

    def _share_heights(self, *, workings: bool) -> None:
        """Give the trace and the line more room for a temperature and for Kernighan's table."""
        heights = ((240, 140), (380, 220)) if workings else ((300, 110), (425, 175))
        for (split, parts), sizes in zip(self._rows.items(), heights, strict=True):
            split.arrange(split.key + "/workings" * workings, *zip(parts, sizes, strict=True))

    def show_workings(self, shown: bool) -> None:
        self._share_heights(workings=shown)
        self.area.leave_out(self._result_panes if shown else self._workings_panes)

    def fill_context_menu(self, menu: QMenu, pane: Pane, point: QPoint) -> None:
        if isinstance(pane.view, PartitionCanvas | WhyView):
            self._item_menu.fill(menu)

    def show_marks(self, marks: MarkedPaths) -> None:
        self.model.show_marks(Marks(marks.paths))
        self._explain()

    def options(self) -> dict[str, Any]:
        return super().options() | self.model.marks.options()

    def set_options(self, options: Mapping[str, Any]) -> None:
        super().set_options(options)
        self.show_marks(MarkedPaths(Marks.of(options.get("marked"), self.problem.dag.size).paths))

    def open_imported(self, imported: Imported) -> None:
        self._opener.open_imported(imported)

    def activate(self) -> None:
        if self.problem is None:
            first = EXAMPLES["partition"][0]
            self.replace_data(problem_from_graph(first.make()), Origin(first.credit), first.solver)

    def open_example(self, example: Example) -> None:
        self._opener.open_example(example)

    def open_data(self, data: Any, title: str, note: str, solver: str | None = None) -> None:
        self._opener.open_graph(data, title, note, solver)

    def scene(self) -> Scene:
        return scene_with_orders(super().scene(), self.orders.tried)

    def prepare_scene(self, scene: Scene) -> Scene:
        ready = replace(scene, problem=with_layout(scene.problem))
        orders_from_scene(ready)  # Any fault is found while the current work is untouched.
        return ready

    def present(self, scene: Scene) -> None:
        scene = replace(scene, problem=with_layout(scene.problem))
        start, tried = orders_from_scene(scene)
        self.orders.restore(tried)
        super().present(replace(scene, start=start))

    def annotate(self, findings: "Findings", export: str) -> "Findings":
        source, told = self.origin.source, findings.provenance
        told = replace(told, note=self.note, own_start=self.start is not None)
        if source is not None and source.path is not None:
            dropped = self.problem.cycles_dropped
            told = replace(told, path=source.path, options=self.origin.options, drop_cycles=dropped)
        return replace(findings, provenance=told)

    def solution_to_export(self, now: Snapshot[Partition]) -> Partition:
        if self.problem.overfull(self.model.solution).any():
            first = (
                "find the best or raise the block size"
                if self.problem.parts
                else "press K for the best break points"
            )
            cure = f"{first}, and export again"
            raise LopvizError(f"In the partition on show, {overload_text(self.model)}: {cure}.")
        return self.model.solution

    def show_problem(self) -> None:
        self.panel.load_solver()
        self.as_blocks.setEnabled(self.problem.layers is not None)
        self.model.set_problem(self.problem)
        self.data.show_problem(self.problem)
        self.data.note.set_text(self.note)
        self.orders.set_problem(self.problem)
        self.known.note(None, inf, self.problem.lower_bound or None)
        self._trace_pane.title.setText(TRACE_TITLES[self.problem.objective])

    def restart(self) -> None:
        self._give_way_to_auto()
        choice, problem, start = self.choice, self.problem, self.start
        recorded = tuple(self.orders.tried)
        self.model.set_drag(None)
        quick = problem.is_sequential in self._compiled and problem.dag.size <= _AT_ONCE
        if quick and isinstance(start, LazyPartition):
            start.compute()

        def build() -> Any:
            for entry in recorded:
                entry.compute()
            first = start.compute() if isinstance(start, LazyPartition) else start
            return SOLVERS.build(choice.solver, problem, choice.parameters, choice.seed, first)

        self.player.load(build, self.solver_class.stage_name)

    def show_frame(self, frame: Frame) -> None:
        now, model = frame.snapshot, self.model
        if model.drag is not None:
            return
        model.with_table = self._cuts_one_order and self.how_it_works.isChecked()
        if now is None or not now.steps:
            model.show(self._first_partition(now))
        elif self.show_best.isChecked():
            model.show(now.best, None, frame.hurried)
        else:
            model.show(now.current, now.last, frame.hurried)
        # The solver counts in units, which may round the value on show.
        value = self.problem.units.decode(self.problem.whole_value(model.partition))
        recut = isinstance(self.start, LazyPartition)
        verdict = verdict_text(
            model, self.standing(value), recut=recut, one_order=self._cuts_one_order
        )
        self.headline.set_lines(total_text(model), verdict, meaning_text(model))
        self.obstacles.show_frame(frame)

    def show_step(self, frame: Frame) -> str:
        if self.model.drag is not None:
            return self.narration
        now = frame.snapshot
        step = now.last if now else None
        self._explain()
        self.block_list.update()
        self.order_chart.show_orders(self.orders.tried, self.start)
        code = self._solver_class.pseudocode_for(self.problem)
        if now is None or step is None:
            self.step_view.show_step(_NO_STEP, code, None)
            return "" if now is None else self._first_sentence(now)
        after = StepContext(
            self.problem.dag.names, now.current.order, now.cost, self.problem.objective
        )
        self.step_view.show_step(summarise_step(step, after), code, step.line)
        told = self.in_place_of_step(frame) or step_sentence(step, after)
        return f"{told} {self._proof(now)}".strip()

    @property
    def _solver_class(self) -> Any:
        return self.solver_class

    @property
    def _cuts_one_order(self) -> bool:
        return self.choice.solver == "kernighan"

    def _explain(self) -> None:
        self.why.show_lines(explanation(self.model))

    def _give_way_to_auto(self) -> None:
        """Put auto in the place of a solver that refuses the variant, and say so."""
        choice, objective = self.choice, self.problem.objective
        self.obstacles.refusal = ""
        if not self._solver_class.supports(self.problem):
            by_cut = objective is Objective.CUT
            task = "make a fixed number of blocks" if by_cut else f"minimise {AIMS[objective]}"
            title = SOLVERS.entries[choice.solver].title
            self.obstacles.refusal = f"{title} cannot {task}, so the automatic solver takes over."
            self.panel.show_choice(Choice("auto", seed=choice.seed))

    def _proof(self, now: Snapshot[Partition]) -> str:
        return sentence(proof_text(self.problem.objective)) if now.optimal else ""

    def _show_ring(self) -> None:
        self.layered.show_blocks(self.as_blocks.isChecked())

    def _resume_find_best(self) -> None:
        if self.show_best.isChecked() and self.choice.solver == "auto":
            self.player.run_flat_out()

    def _order_on_show(self) -> Callable[[], Ints]:
        """Give a way to get the order on show, or the one that the worker is about to show."""
        if isinstance(self.start, LazyPartition) and not self.player.step:
            return self.start.order
        return self.model.solution.order.copy

    def _record_order_on_show(self) -> LazyPartition:
        if self.start in self.orders.tried and not self.player.step:
            return self.start
        return self.orders.add(self._order_on_show())

    def _set_best_breaks(self) -> None:
        self.edit("setting the best break points", self._record_order_on_show())

    def _try_another_order(self) -> None:
        if not self.orders.tried:
            self._record_order_on_show()
        self.edit("drawing another order", self.orders.add_random(self.choice.seed))

    def _go_back_to_order(self, entry: LazyPartition) -> None:
        self.edit(f"going back to order {entry.name}", entry)

    def _honour_the_order(self) -> None:
        """Let go of the start, which would overrule the order chosen for Kernighan's method."""
        if self._cuts_one_order and self.start is not None:
            self.start_afresh()

    def _first_partition(self, now: Snapshot[Partition] | None) -> Partition:
        """Give the start as the user left it, overloads and all, or what is known of it."""
        start = self.start.partition if isinstance(self.start, LazyPartition) else self.start
        if isinstance(self.start, LazyPartition) and start is not None:
            self._compiled.add(self.problem.is_sequential)
        return start or (self.model.solution if now is None else now.current)

    def _first_sentence(self, now: Snapshot[Partition]) -> str:
        problem = self.problem
        if not problem.dag.size:
            return "The graph has no tasks, so there is nothing to cut."
        if (overload := overload_text(self.model)) and problem.parts:
            return f"As the order is cut now, {overload}. Find best looks for blocks that fit."
        if overload:
            return (
                f"In your partition, {overload}. Press K for the best break points of this order."
            )
        if isinstance(self.start, LazyPartition):
            opening = "This order has its best break points."
        elif self.start is not None:
            opening = "The search will start from this partition."
        elif problem.parts:
            opening = "The tasks were lined up and shared out evenly."
        else:
            opening = "The tasks were lined up, and each block filled in turn."
        if now.finished:
            return f"{opening} {self._proof(now)}".strip()
        hint = " Press Space to watch the search, or → for one step."
        return opening if self.in_lesson else opening + hint
