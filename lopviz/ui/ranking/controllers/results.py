"""Changes to the page's problem: edited results, another weighting, rules, and other periods."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from lopviz.analysis.groups import groups_warning
from lopviz.api.kinds import KINDS
from lopviz.errors import LopvizError, SettingError
from lopviz.problems.arrays import Ints
from lopviz.problems.ballots import Ballots
from lopviz.problems.comparisons import Comparisons
from lopviz.problems.ranking import RankingProblem
from lopviz.problems.rules import NO_RULES, RankingRules
from lopviz.ui.importing.source import EDITED, Origin
from lopviz.ui.ranking.model.rules import carried_over
from lopviz.ui.ranking.model.view_model import RankingViewModel
from lopviz.ui.ranking.views.data_panel import DataPanel
from lopviz.ui.widgets.task import LatestTask, Progress

_warnings: WeakKeyDictionary[RankingProblem, str] = WeakKeyDictionary()


def weighted_problem(
    comparisons: Comparisons, weighting: str, title: str, rules: RankingRules = NO_RULES
) -> RankingProblem:
    """Weigh by `weighting` if it suits, and put rules in force."""
    suited = weighting if weighting in comparisons.weightings else None
    return with_caches(RankingProblem.of(comparisons, suited, title).with_rules(rules))


def weighted_like(before: RankingProblem | None, data: Comparisons, title: str) -> RankingProblem:
    """Weigh data as an earlier reading of it was, under those of its rules that can still hold."""
    if before is None:
        return weighted_problem(data, "", title)
    rules = before.rules.renamed({name: name for name in data.names}.get)
    with suppress(SettingError):
        return weighted_problem(data, before.weighting, title, rules)
    return weighted_problem(data, before.weighting, title)


def with_caches(problem: RankingProblem) -> RankingProblem:
    """Fill the caches that the views read."""
    _ = problem.units, problem.counts_upsets, problem.input, warning_on(problem)
    _ = problem.arcs.opposite, problem.arcs.starts, problem.left_out
    return problem


def warning_on(problem: RankingProblem) -> str:
    """Give the warning about groups that never met, which is worked out once."""
    if problem not in _warnings:
        _warnings[problem] = groups_warning(problem)
    return _warnings[problem]


class ResultsController(QObject):
    """The controller that changes the page's problem, and knows where its data comes from.

    Every version of the data has its own `Origin`, so undo brings back the notes that fit.
    """

    edited = Signal(str, RankingProblem, object)
    """The words for Undo, the changed problem, and the order to go on from."""
    rebuilt = Signal(str, RankingProblem)
    """The words for Undo, and a problem of the same results."""
    failed = Signal(LopvizError)

    def __init__(self, model: RankingViewModel, panel: DataPanel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model, self._panel = model, panel
        self._origins: WeakKeyDictionary[Comparisons, Origin] = WeakKeyDictionary()
        self._task = LatestTask(parent)
        self._task.abandoned.connect(self._reset_fields)
        self.failed.connect(self._reset_fields)
        panel.weighting_chosen.connect(self._reweigh)
        model.problem_changed.connect(self._on_problem_changed)

    @property
    def origin(self) -> Origin:
        """Where the data on show comes from."""
        return self._origins.get(self._model.page_problem.all_comparisons, Origin())

    def record(self, comparisons: Comparisons, origin: Origin) -> None:
        """Remember where data comes from."""
        self._origins[comparisons] = origin
        self._panel.note.set_text(self.origin.note)

    def edit(self, text: str, comparisons: Comparisons, start: Ints) -> None:
        """Have changed results ranked, going on from the order `start`. Rules follow a new name."""
        before, names = self._model.page_problem, comparisons.names
        earlier = before.names if before.size == len(names) else names
        rules = before.rules.renamed(dict(zip(earlier, names, strict=True)).get)
        problem = weighted_problem(comparisons, before.weighting, before.title, rules)
        self.record(comparisons, replace(self.origin, note=EDITED))
        self.edited.emit(text, problem, carried_over(start, names, problem))

    def set_rules(self, text: str, rules: RankingRules) -> None:
        """Put other rules in force. `text` has the words for Undo."""
        before = self._model.page_problem
        if rules != before.rules:
            self._rebuild(text, self.origin, lambda _: with_caches(before.with_rules(rules)))

    def go_by(self, column: str) -> None:
        """Read the file again for the periods in a column, or with a blank for the usual ones."""
        before, origin = self._model.page_problem, self.origin
        source, options = origin.source, replace(origin.options, by=column or None)
        if source is None or origin.edited or options == origin.options:
            return

        def read(progress: Progress) -> RankingProblem:
            data = source.read(KINDS["ranking"].reader(), options, progress).data
            return weighted_like(before, data, before.title)

        self._rebuild("going by another column", replace(origin, options=options), read)

    def _reweigh(self) -> None:
        before, origin = self._model.page_problem, self.origin
        weighting, alpha = self._panel.weighting.currentData(), self._panel.alpha.value()
        data, text = before.all_comparisons, f"weighting by {weighting}"
        if isinstance(data, Ballots) and alpha != data.alpha:
            data, text = replace(data, alpha=alpha), f"setting α to {alpha:g}"
            origin = replace(origin, options=replace(origin.options, alpha=alpha))
        self._rebuild(
            text, origin, lambda _: weighted_problem(data, weighting, before.title, before.rules)
        )

    def _rebuild(
        self, text: str, origin: Origin, make: Callable[[Progress], RankingProblem]
    ) -> None:
        def take(problem: RankingProblem) -> None:
            self.record(problem.all_comparisons, origin)
            self.rebuilt.emit(text, problem)

        self._task.start(text[:1].upper() + text[1:], make, take, self.failed.emit)

    def _reset_fields(self) -> None:
        """After a cancel or a failure, the fields must not go on showing what was asked for."""
        self._panel.show_problem(self._model.page_problem)

    def _on_problem_changed(self) -> None:
        self._task.stop()
        self._panel.note.set_text(self.origin.note)
