"""Getting data into the Ranking tab: files, examples, and another weighting."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction

from lopviz.errors import LopvizError
from lopviz.examples import RANKING_EXAMPLES, RankingExample
from lopviz.formats.reading import Reading, read_file
from lopviz.problems.comparisons import Comparisons
from lopviz.problems.ranking import RankingProblem
from lopviz.ui.tab import Example
from lopviz.ui.task import Progress, Task, cancel_tasks
from lopviz.ui.text import show_error

if TYPE_CHECKING:
    from lopviz.ui.ranking.tab import RankingTab


class Opener:
    """The latest request wins, and one that fails leaves the tab as it was."""

    def __init__(self, tab: "RankingTab") -> None:
        self._tab = tab
        self.actions: dict[str, list[QAction]] = {}
        """Menu entries, by the menu's name."""
        tab.data.weighting_chosen.connect(self._reweigh)

    def examples(self) -> list[Example]:
        """List the entries of the Examples menu."""
        return [
            Example(one.title, one.credit, partial(self._open_example, one))
            for one in RANKING_EXAMPLES
        ]

    def open_path(self, path: str, play: bool) -> None:
        """Read a file in the background."""

        def read(progress: Progress) -> tuple[Reading, RankingProblem]:
            reading = read_file(path, progress=progress)
            return reading, _ready(RankingProblem.of(reading.comparisons, title=reading.title))

        def show(result: tuple[Reading, RankingProblem]) -> None:
            reading, problem = result
            self._tab.set_problem(problem)
            self._tab.data.show_note(" ".join(reading.notes))
            self._tab.opened.emit(path)
            if play:
                self._tab.player.play()

        cancel_tasks(self._tab)
        Task(self._tab, f"Reading {Path(path).name}", read, show, self._refuse)

    def open_comparisons(self, comparisons: Comparisons, title: str, note: str) -> None:
        """Weigh data that is already in memory, in the background."""

        def show(problem: RankingProblem) -> None:
            self._tab.set_problem(problem)
            self._tab.data.show_note(note)

        def weigh(_: Progress) -> RankingProblem:
            return _ready(RankingProblem.of(comparisons, title=title))

        cancel_tasks(self._tab)
        Task(self._tab, f"Weighing {title}", weigh, show, self._refuse)

    def _open_example(self, example: RankingExample) -> None:
        cancel_tasks(self._tab)
        self._tab.set_problem(example.load(), example.solver)
        self._tab.data.show_note(example.credit)

    def _reweigh(self, weighting: str) -> None:
        tab = self._tab
        before: RankingProblem = tab.problem

        def show(problem: RankingProblem) -> None:
            searched = tab.player.frame.furthest > 0
            tab.edit(f"weighting by {weighting}", tab.start, problem)
            if searched:
                tab.find_best.trigger()

        def weigh(_: Progress) -> RankingProblem:
            return _ready(RankingProblem.of(before.comparisons, weighting, before.title))

        cancel_tasks(tab)
        Task(tab, f"Weighing by {weighting}", weigh, show, self._refuse)

    def _refuse(self, error: LopvizError) -> None:
        self._tab.data.show_problem(self._tab.problem)
        show_error(self._tab, "That could not be done. Your current work is kept.", str(error))


def _ready(problem: RankingProblem) -> RankingProblem:
    """Fill the caches that the views read, while still off the window's thread."""
    _ = problem.units, problem.counts_upsets, problem.arcs.opposite, problem.arcs.starts
    return problem
