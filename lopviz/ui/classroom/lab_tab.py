"""The base of the labs' pages."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, ClassVar

from PySide6.QtCore import QPoint, QPointF
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from lopviz.api.kinds import LABS
from lopviz.formats.saved import ENDING
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.classroom.context_menu import MenuEntry, add_entries, point_within
from lopviz.ui.classroom.lab_model import LabViewModel
from lopviz.ui.classroom.lab_view import LabView
from lopviz.ui.importing.importer import Imported
from lopviz.ui.importing.source import Origin
from lopviz.ui.page.search_tab import SearchTab
from lopviz.ui.page.verdict import Verdict
from lopviz.ui.playback.frame import Frame
from lopviz.ui.widgets.data_heading import DataHeading
from lopviz.ui.widgets.layouts import column_of
from lopviz.ui.widgets.panes import Pane, PaneArea, Splitter
from lopviz.ui.widgets.pseudocode import Pseudocode, code_pane
from lopviz.ui.widgets.readouts import FactList
from lopviz.ui.widgets.sidebar import Sidebar
from lopviz.words import number

Facts = list[tuple[str, str]]

_WORDING = {
    Verdict.START: "This {noun} is random.",
    Verdict.LOCAL_OPTIMUM: "No single move improves this {noun}: a local optimum.",
}


class LabTab(SearchTab):
    """The page of a lab. A subclass makes its model, view and actions, and calls `lay_out`."""

    solution_noun: ClassVar[str]
    """What the lab calls a solution, such as "tour"."""
    trace_title: ClassVar[str]
    wording: ClassVar[Mapping[Verdict, str]] = {}
    """The verdicts that the lab says its own way."""

    def __init__(self, view: LabView[Any]) -> None:
        self.lab = LABS[self.key]
        super().__init__(self.lab.solvers)
        self.view, self.data = view, DataHeading()
        self.data.add_buttons(self.importer.preview)
        self.model: LabViewModel = view.model
        self.facts, self.code = FactList(), Pseudocode()
        self.file_filter = self.file_filter.replace("(", f"(*{ENDING} ", 1)

    @staticmethod
    def make_view() -> LabView[Any]:
        """Make a view that edits nothing, with a model of its own. The race shows one a lane."""
        raise NotImplementedError

    def lay_out(
        self, title: str, tip: str, actions: Sequence[QAction] = (), content: QWidget | None = None
    ) -> None:
        """Lay the page out round the view, or round `content` that holds it."""
        starts = self.start_actions(self.solution_noun, lambda: self.model.solution)
        self.add_to_menu("Edit", *starts)
        self._starts = starts
        main = Pane("picture", title, tip, content or self.view, actions)
        result = Pane(
            "result",
            "In figures",
            "Figures on what is on show. “How it works” adds the work that the search has done.",
            column_of(self.facts, QWidget()),
            [self.show_best],
        )
        self._step_pane, trace = code_pane(self.code), self.trace_pane(self.trace_title)
        self._side_panes = result, self._step_pane, trace
        self._side = Splitter(f"{self.key}/side", *self._side_parts(True), stacked=True)
        sidebar = Sidebar(self.data, self.panel)
        whole = Splitter(self.key, (sidebar, 226), (main, 680), (self._side, 350))
        self.set_area(PaneArea(whole))

    def goal(self) -> str:
        """Say in a sentence what the problem is."""
        raise NotImplementedError

    def menu_entries(self, view: LabView[Any], point: QPointF) -> list[MenuEntry]:
        """List what one can do with the item at a point of a view."""
        raise NotImplementedError

    def describe_step(self, now: Snapshot[Any]) -> str:
        """Put the last step into words, or the start where there is none."""
        raise NotImplementedError

    def figures(self, now: Snapshot[Any]) -> Facts:
        """List two or three figures on the solution on show."""
        raise NotImplementedError

    def counters(self, now: Snapshot[Any]) -> Facts:
        """List up to four counters of the solver's work, below the evaluations."""
        raise NotImplementedError

    def format_cost(self, cost: float) -> str:
        """Write a cost as a bare number."""
        return number(cost)

    def show_verdict(self, cost: float) -> None:
        """Put a cost into the headline, with what is known about it."""
        standing, wording = self.standing(cost), {**_WORDING, **self.wording}
        verdict = standing.text(self.solution_noun, wording, self.format_cost)
        total = self.problem.cost_text(cost).capitalize()
        self.show_headline(total, verdict, settled=standing.verdict is Verdict.PROVEN)

    def show_headline(self, total: str, verdict: str, *, settled: bool = False) -> None:
        """Fill the headline. Until a search has begun, it also says what to press."""
        waiting = not (settled or self.player.step)
        hint = " Press Find best, or Space to watch." * waiting
        self.headline.set_lines(total, verdict, self.goal() + hint)

    def show_workings(self, shown: bool) -> None:
        self.model.set_workings(shown)
        self._side.arrange(f"{self.key}/side" + "-plain" * (not shown), *self._side_parts(shown))
        self.area.leave_out([] if shown else [self._step_pane])

    def fill_context_menu(self, menu: QMenu, pane: Pane, point: QPoint) -> None:
        for view in pane.findChildren(LabView):
            inside = point_within(view, pane, point)
            if inside is not None and self.model.solution is not None:
                add_entries(menu, self.menu_entries(view, inside))
                menu.addActions(self._starts)
                menu.addSeparator()

    def open_imported(self, imported: Imported) -> None:
        problem = self.lab.problem_of(imported.data, imported.title)
        self.replace_data(problem, imported.origin, then=partial(self.finish_opening, imported))

    def open_data(self, data: Any, title: str, note: str, solver: str | None = None) -> None:
        self.stop_reading()
        self.replace_data(self.lab.problem_of(data, title), Origin(note), solver)

    def show_problem(self) -> None:
        self.data.describe(self.problem.title, self.problem.summary(), self.note)
        self.model.set_problem(self.problem)

    def show_frame(self, frame: Frame) -> None:
        now = frame.snapshot
        if now is None:
            seed = self.choice.seed
            start = self.problem.random_start(seed) if self.start is None else self.start
            self.model.show_solution(start)
            return
        best = (self.show_best.isChecked() or now.finished) and math.isfinite(now.best_cost)
        if best and (self.show_best.isChecked() or now.cost != now.best_cost):
            self.model.show_solution(now.best, None, frame.hurried)
        else:
            self.model.show_solution(now.current, now, frame.hurried)
        self.show_verdict(now.best_cost if best else now.cost)

    def show_step(self, frame: Frame) -> str:
        now = frame.snapshot
        line = now.last.line if now and now.last else None
        self.code.mark(self.solver_class.pseudocode, line)
        if now is None:
            return ""
        rows = self.figures(now)
        if self.model.workings:
            evaluated = f"{self.solution_noun.capitalize()}s evaluated", number(now.evaluations)
            rows += [evaluated, *self.counters(now)]
        self.facts.show_rows(rows)
        return self.in_place_of_step(frame) or self.describe_step(now)

    def _side_parts(self, workings: bool) -> list[tuple[QWidget, int]]:
        heights = (165, 215, 210) if workings else (100, 215, 490)
        return list(zip(self._side_panes, heights, strict=True))
