"""The numbers that a lesson can state, and their check against the run."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from lopviz.analysis.head_to_head import head_to_head
from lopviz.api import landscape
from lopviz.api.kinds import kind_of
from lopviz.api.racing import LETTERS, Lineup
from lopviz.api.trials import run_trial
from lopviz.errors import SettingError
from lopviz.lessons.headless_run import Heartbeat, headless_run
from lopviz.lessons.lesson import Claim, Lesson, MarkLink, Page, error_at
from lopviz.lessons.marks import CheckedMark, check_nodes, marks_of
from lopviz.lessons.scenes import errors_at, locating_errors
from lopviz.problems.ranking import RankingProblem
from lopviz.scene import Scene
from lopviz.solvers.snapshot import Snapshot
from lopviz.words import listed, number

_DECIMALS = 3


@dataclass(frozen=True)
class CheckedClaim:
    """A claim, with the value that the run gives for it."""

    claim: Claim
    value: float
    step: int

    @property
    def holds(self) -> bool:
        """Whether the stated number is the value, to as many decimals as it has."""
        stated = self.claim.stated.replace(",", "").replace("−", "-")
        return stated == f"{self.value:.{len(stated.partition('.')[2])}f}"

    @property
    def text(self) -> str:
        """The number to show."""
        return self.claim.stated if self.holds else number(round(self.value, _DECIMALS))

    @property
    def is_wrong(self) -> bool:
        """Whether another number was stated. A question mark states none."""
        return not self.holds and self.claim.stated != "?"


@dataclass(frozen=True)
class CheckedPage:
    """A page's scene at the step that it opens on, and what the run says to its links."""

    scene: Scene | None = None
    claims: tuple[CheckedClaim, ...] = ()
    marks: tuple[CheckedMark, ...] = ()


def check(
    lesson: Lesson, page: Page, scene: Scene | None, heartbeat: Heartbeat = lambda: None
) -> CheckedPage:
    """Run a page's scene as far as its text looks."""
    if scene is None:
        for claim in page.claims:
            raise error_at(lesson.path, claim.line, "no run gives this number: add settings above")
        return CheckedPage()
    opening = page.settings.get("step", 0)

    def time_of(link: Claim | MarkLink) -> Any:
        return opening if link.when is None else link.when

    wanted = {
        *map(time_of, page.claims),
        *map(time_of, page.marks),
        *[opening] * (opening == "end"),
    }
    with locating_errors(lesson, page, "step", "solver"), headless_run(scene, heartbeat) as run:
        seen = {when: run.at(when) for when in sorted(wanted, key=lambda t: (t == "end", t))}
    with locating_errors(lesson, page, "page"):
        of_data = _of_data(scene) if page.claims else {}
        if scene.page == "race" and any(one.figure.startswith("wins") for one in page.claims):
            of_data["wins"] = _wins(scene, heartbeat)
    claims, marks = [], []
    for claim in page.claims:
        now = seen[time_of(claim)]
        with errors_at(lesson, claim.line):
            claims.append(CheckedClaim(claim, _figure(of_data, now, claim.figure), now.steps))
    for link in page.marks:
        now = seen[time_of(link)]
        with errors_at(lesson, link.line):
            marks.append(CheckedMark(link, marks_of(link, scene), now.steps))
            check_nodes(marks[-1].marks, scene.problem, now)
    step = seen["end"].steps if opening == "end" else opening
    return CheckedPage(replace(scene, step=step), tuple(claims), tuple(marks))


def _figure(of_data: Mapping[str, Any], now: Snapshot[Any], name: str) -> float:
    figures = dict(_numbers({**of_data, **_of_run(now)}))
    if name not in figures:
        raise SettingError(f"the run has no figure {name!r} here: use {listed([*figures][:40])}")
    return figures[name]


def _of_data(scene: Scene) -> dict[str, Any]:
    problem, choice = scene.problem, scene.choice
    if scene.page == "landscape":
        return landscape.figures(problem, landscape.neighbourhood_of(choice), choice.seed)
    if isinstance(problem, RankingProblem):
        return {"items": problem.size, "unavoidable": problem.unavoidable}
    return {}


def _wins(scene: Scene, heartbeat: Heartbeat) -> dict[str, dict[str, int]]:
    """Repeat a race as its page does, and count the seeds on which each lane beats each other."""
    lineup = Lineup.of(kind_of(scene.problem), scene.options)
    if not lineup.seeds:
        raise SettingError("wins are counted over seeds: add seeds = 30 to the options")

    def proceed(_: object) -> bool:
        heartbeat()
        return True

    trial = partial(run_trial, limit=lineup.trial_limit, common_start=True, proceed=proceed)
    costs = {
        letter: [trial(scene.problem, lane, seed).cost for seed in range(lineup.seeds)]
        for letter, lane in zip(LETTERS, lineup.lanes, strict=False)
    }
    return {
        one: {other: head_to_head(costs[one], costs[other]).wins for other in costs if other != one}
        for one in costs
    }


def _of_run(now: Snapshot[Any]) -> dict[str, Any]:
    return {
        "cost": now.cost,
        "best": now.best_cost,
        "bound": now.bound,
        "steps": now.steps,
        "best_step": now.best_step,
        "evaluations": now.evaluations,
        "stages": now.stage,
        **now.details,
    }


def _numbers(data: Any, path: str = "") -> Iterator[tuple[str, float]]:
    """Name each number in nested data by its keys, joined with full stops."""
    if isinstance(data, Mapping | list | tuple):
        for key, value in data.items() if isinstance(data, Mapping) else enumerate(data):
            yield from _numbers(value, f"{path}.{key}" if path else str(key))
    elif isinstance(data, int | float) and math.isfinite(data):
        yield path, data
