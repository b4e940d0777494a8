"""The base of the labs' pages."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, ClassVar

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from lopviz.api.kinds import LABS
from lopviz.formats.saved import ENDING
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.classroom.lab_model import LabViewModel
from lopviz.ui.classroom.lab_view import LabView
from lopviz.ui.importing.importer import Imported
from lopviz.ui.importing.source import Origin
from lopviz.ui.page.search_tab import SearchTab
from lopviz.ui.playback.frame import Frame
from lopviz.ui.widgets.data_heading import DataHeading
from lopviz.ui.widgets.layouts import column_of
from lopviz.ui.widgets.panes import Pane, PaneArea, Splitter
from lopviz.ui.widgets.pseudocode import Pseudocode, code_pane
from lopviz.ui.widgets.readouts import FactList
from lopviz.ui.widgets.sidebar import Sidebar
from lopviz.words import number


class LabTab(SearchTab):
    """The page of a lab. A subclass makes its model, view and actions, and calls `lay_out`."""

    solution_noun: ClassVar[str]
    """What the lab calls a solution, such as "tour"."""
    trace_title = "Cost over steps"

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
        main = Pane("picture", title, tip, content or self.view, actions)
        result = Pane(
            "result",
            "Result",
            "The cost on show, and the work that the search has done.",
            column_of(self.facts, QWidget()),
            [self.show_best],
        )
        step, trace = code_pane(self.code), self.trace_pane(self.trace_title)
        side = Splitter(f"{self.key}/side", (result, 190), (step, 190), (trace, 210), stacked=True)
        sidebar = Sidebar(self.data, self.panel)
        self.set_area(PaneArea(Splitter(self.key, (sidebar, 226), (main, 680), (side, 350))))

    def describe_step(self, now: Snapshot[Any]) -> str:
        """Put the last step into words, or the start where there is none."""
        raise NotImplementedError

    def counters(self, now: Snapshot[Any]) -> list[tuple[str, str]]:
        """List up to four counters of the lab's own, below the evaluations."""
        return []

    def format_cost(self, cost: float) -> str:
        """Write a cost as a bare number."""
        return number(cost)

    def show_verdict(self, frame: Frame, cost: float) -> None:
        """Put a cost into the headline, with what is known about it."""
        verdict = self.standing(cost).text(self.solution_noun, format_cost=self.format_cost)
        self.headline.set_lines(self.problem.cost_text(cost).capitalize(), verdict)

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
        self.show_verdict(frame, now.best_cost if best else now.cost)

    def show_step(self, frame: Frame) -> str:
        now = frame.snapshot
        line = now.last.line if now and now.last else None
        self.code.mark(self.solver_class.pseudocode, line)
        if now is None:
            return ""
        self.facts.show_rows([("Evaluations", number(now.evaluations)), *self.counters(now)])
        return self.describe_step(now)
