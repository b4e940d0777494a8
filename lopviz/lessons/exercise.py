"""An exercise: a mean cost that the student's own search is to get below."""

from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass
from statistics import fmean
from typing import Any, Self

from lopviz.api.racing import MAX_LIMIT, MAX_SEEDS
from lopviz.api.trials import Entrant, Limit, run_trials
from lopviz.errors import SettingError, arguments_of
from lopviz.own_search import OwnSearch
from lopviz.problems.ranking import RankingProblem
from lopviz.scene import Scene

EXAMPLE = "{ beat = 70, evaluations = 3000, seeds = 10 }"
_DATA_FILE = "exercise.csv"


@dataclass(frozen=True)
class Exercise:
    """A page's `exercise`. A score is the mean of the best costs, over the seeds from 0 up."""

    beat: float
    evaluations: int
    seeds: int = 10

    @classmethod
    def of(cls, values: Mapping[str, Any], scene: Scene) -> Self:
        """Check a page's setting."""
        if scene.page != "ranking":
            raise SettingError("an exercise needs the page for rankings: leave one of them out")
        try:
            made = cls(**values)
        except TypeError:
            made = None
        if not (
            made is not None
            and type(made.beat) in (int, float)
            and type(made.evaluations) is type(made.seeds) is int
            and 0 < made.evaluations <= MAX_LIMIT
            and 0 < made.seeds <= MAX_SEEDS
        ):
            raise SettingError(f"the exercise cannot be read: write it as in exercise = {EXAMPLE}")
        return made

    def score(
        self,
        problem: RankingProblem,
        search: OwnSearch,
        cancelled: Callable[[], bool] = lambda: False,
        threads: int | None = None,
        on_run: Callable[[int], None] = lambda _: None,
    ) -> float:
        """Make the runs that `lopviz compare` makes, and tell `on_run` how many have ended.

        `cancelled` is there to raise.
        """
        limit, seeds = Limit(evaluations=self.evaluations), range(self.seeds)
        runs = run_trials(
            problem, [Entrant(search)], seeds, limit, threads=threads, cancelled=cancelled
        )
        costs = []
        with closing(runs):
            for run in runs:
                costs.append(run.trial.cost or 0)
                on_run(len(costs))
        return fmean(costs)

    def commands(self, settings: Mapping[str, Any], search: str) -> list[list[str]]:
        """Give the commands that print the same score. An example has no file, and so none."""
        if "example" in settings:
            return []
        options = {"solver": search, "seeds": self.seeds, "evaluations": self.evaluations}
        options |= {key: settings[key] for key in ("weighting",) if key in settings}
        compare = ["compare", settings.get("file", _DATA_FILE), *arguments_of(options)]
        if "file" in settings:
            return [compare]
        values = {key: str(value) for key, value in settings.get("generate", {}).items()}
        flags = arguments_of({"seed": values.pop("seed", 0), "set": values, "output": _DATA_FILE})
        return [["generate", settings["generator"], *flags], compare]
