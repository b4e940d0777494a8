"""From a page's settings to the scene that they ask for."""

from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import numpy as np

from lopviz.api.kinds import KINDS, Kind, kind_named, kind_of, plain_kind_of
from lopviz.api.racing import Lineup
from lopviz.errors import LopvizError, SettingError
from lopviz.examples import EXAMPLES
from lopviz.lessons.exercise import Exercise
from lopviz.lessons.lesson import Lesson, Page, error_at
from lopviz.lessons.marks import marks_of
from lopviz.lessons.questions import check_question
from lopviz.own_search import is_own
from lopviz.problems.generators.catalogue import GENERATORS
from lopviz.problems.partition import OPTIONS
from lopviz.problems.randomness import checked_seed
from lopviz.scene import Choice, Scene
from lopviz.words import listed

_SUITS = {kind.option: kind.name for kind in KINDS.values() if kind.option}
_SUITS |= dict.fromkeys(OPTIONS, "partition")


@contextmanager
def errors_at(lesson: Lesson, line: int) -> Iterator[None]:
    """Give an error a line of the lesson."""
    try:
        yield
    except LopvizError as error:
        raise error_at(lesson.path, line, error.message) from None


def locating_errors(lesson: Lesson, page: Page, *keys: str) -> AbstractContextManager[None]:
    """Give an error the line of the first of these settings that the page has."""
    line = next((page.lines[key] for key in keys if key in page.settings), page.line)
    return errors_at(lesson, line)


def build_scene(lesson: Lesson, page: Page) -> Scene | None:
    """Load a page's data and check its solver. The scene is at step 0; a page of text has none."""
    settings = page.settings
    if not settings:
        for link in page.marks:
            raise error_at(lesson.path, link.line, "there is no data to mark: add settings above")
        return None
    _refuse_idle_settings(lesson, page)
    problem, note = _data(lesson, page)
    kind = kind_of(problem)
    with locating_errors(lesson, page, "page"):
        shown = settings.get("page", kind.name)
        allowed = [kind.name, "race", *["landscape"] * (kind.name == "ranking")]
        if shown not in allowed:
            raise SettingError(f"this data cannot be on the page {shown!r}: use {listed(allowed)}")
    name = settings.get("solver", "hill-climbing" if shown == "landscape" else "auto")
    with locating_errors(lesson, page, "solver"):
        if is_own(name):
            raise SettingError(f"a lesson never runs {name}: set an exercise, or name a solver")
        solver = kind.solvers.find(name)
    with locating_errors(lesson, page, "parameters"):
        parameters = vars(solver.Parameters.of(settings.get("parameters", {}), name))
    with locating_errors(lesson, page, "seed"):
        choice = Choice(name, parameters, checked_seed(settings.get("seed", 0)))
    with locating_errors(lesson, page, "start"):
        start = _start(kind, problem, settings["start"]) if "start" in settings else None
    if "neighbourhood" in settings.get("options", {}):
        cure = 'give it to hill-climbing, as in parameters = { neighbourhood = "swap" }'
        raise error_at(
            lesson.path, page.lines["options"], f"the neighbourhood is no option: {cure}"
        )
    if shown == "race":
        with locating_errors(lesson, page, "options"):
            Lineup.of(kind, settings.get("options", {}))
    options = {"workings": True, **settings.get("options", {})}
    scene = Scene(shown, problem, choice, start, 0, note, options)
    for link in page.marks:
        with errors_at(lesson, link.line):
            marks_of(link, scene)
    if "exercise" in settings:
        with locating_errors(lesson, page, "exercise"):
            Exercise.of(settings["exercise"], scene)
    if "predict" in settings:
        with locating_errors(lesson, page, "predict"):
            check_question(settings["predict"], scene)
    return scene


def _refuse_idle_settings(lesson: Lesson, page: Page) -> None:
    """Refuse a setting that the page itself gives, but that would do nothing."""
    settings = page.settings
    cures = {
        key: f"it goes with {source}"
        for key, source in (("generate", "generator"), ("problem", "file"))
        if source not in settings
    }
    if settings.get("page") == "race":
        cures |= dict.fromkeys(("solver", "parameters"), "give it to one of the options' lanes")
    for key, cure in cures.items():
        if key in settings and page.lines[key] > page.line:
            raise error_at(lesson.path, page.lines[key], f"{key} does nothing here: {cure}")


def _data(lesson: Lesson, page: Page) -> tuple[Any, str]:
    settings = page.settings
    if "file" in settings:
        path = lesson.path.absolute().parent / settings["file"]
        with locating_errors(lesson, page, "problem"):
            named = kind_named(settings["problem"]) if "problem" in settings else None
        with locating_errors(lesson, page, "file"):
            if "\0" in str(path) or not path.is_file():
                raise SettingError(
                    f"there is no file {settings['file']!r}: put it beside the lesson"
                )
            kind = named or plain_kind_of(str(path)) or KINDS.get(settings.get("page", ""))
        options = _options(lesson, page, kind or KINDS["ranking"])
        with locating_errors(lesson, page, "file"):
            return (kind or KINDS["ranking"]).read(str(path), **options), ""
    data, title, note, usual = (_example if "example" in settings else _generated)(lesson, page)
    options = _options(lesson, page, kind_of(data))
    if "objective" not in options:
        options = {**usual, **options}
    with locating_errors(lesson, page, *options):
        return kind_of(data).problem_of(data, title, **options), note


def _options(lesson: Lesson, page: Page, kind: Kind) -> dict[str, Any]:
    options = {key: page.settings[key] for key in _SUITS if key in page.settings}
    for key in options:
        if _SUITS[key] != kind.name:
            raise error_at(
                lesson.path, page.lines[key], f"{key} is for {_SUITS[key]}: leave it out"
            )
    return options


def _example(lesson: Lesson, page: Page) -> tuple[Any, str, str, Mapping[str, Any]]:
    examples = {one.key: one for some in EXAMPLES.values() for one in some}
    with locating_errors(lesson, page, "example"):
        if (key := page.settings["example"]) not in examples:
            raise SettingError(f"there is no example {key!r}: use {listed(examples)}")
    example = examples[key]
    return example.make(), example.title, example.credit, example.options


def _generated(lesson: Lesson, page: Page) -> tuple[Any, str, str, Mapping[str, Any]]:
    with locating_errors(lesson, page, "generator"):
        if (name := page.settings["generator"]) not in GENERATORS:
            raise SettingError(f"there is no generator {name!r}: use {listed(GENERATORS)}")
    generator, values = GENERATORS[name], dict(page.settings.get("generate", {}))
    with locating_errors(lesson, page, "generate", "generator"):
        seed = checked_seed(values.pop("seed", 0))
        data = generator.make(generator.Parameters.of(values, name), seed)
    return data, f"Generated {name}", generator.summary, {}


def _start(kind: Kind, problem: Any, names: list[str]) -> Any:
    if kind.name != "ranking":
        raise SettingError("only a ranking takes a start: choose one by the seed")
    if sorted(names) != sorted(problem.ids):
        raise SettingError(
            f"the start is no order: list once each of {listed(problem.ids[:12], 'and')}"
        )
    return np.array([problem.ids.index(name) for name in names], np.int32)
