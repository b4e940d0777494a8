"""The command that repeats a run, and how far it can be trusted to."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any, NamedTuple

from lopviz.api.exporting.findings import Findings, Provenance
from lopviz.api.kinds import kind_of
from lopviz.errors import arguments_of, shell_line
from lopviz.formats.core.options import SEPARATORS, ReadOptions
from lopviz.formats.core.writing import plain_number
from lopviz.problems.ranking import RankingProblem
from lopviz.problems.rules import RankingRules

_THREADED = ("auto", "exact", "multilevel")
_SEPARATOR_NAMES = {separator: name for name, separator in SEPARATORS.items()}


class RepeatCommand(NamedTuple):
    """A command that repeats a run. With no caveats, it gives the very same solution."""

    arguments: list[str]
    caveats: list[str]

    @property
    def line(self) -> str:
        """The command as this system's shell reads it."""
        return shell_line(self.arguments)


def repeat_command(findings: Findings) -> RepeatCommand:
    """Put the command together."""
    problem, choice, source = findings.problem, findings.choice, findings.provenance
    arguments = ["lopviz", "rank", _path(source)]
    arguments += arguments_of(_reading_options(source.options))
    arguments += arguments_of({"weighting": problem.weighting, "solver": choice.solver})
    arguments += [word for each in _assignments(findings) for word in ("--set", each)]
    is_timed = _rests_on_the_clock(findings)
    limit = {"time_limit": _text(source.time_limit)} if is_timed else {"steps": findings.now.steps}
    arguments += arguments_of({"seed": choice.seed, **limit})
    arguments += ["--ranges"] * (findings.ranges is not None)
    arguments += _rule_arguments(problem.rules)
    if findings.stability is not None:
        arguments += ["--bootstrap", str(findings.stability.resamples)]
    return RepeatCommand(arguments, list(_caveats(findings, "order")))


def partition_command(findings: Findings) -> RepeatCommand:
    """Put the command for a partition together."""
    choice, source, asked = findings.choice, findings.provenance, findings.problem.options
    pins = {name: str(block) for name, block in asked.pop("pins", {}).items()}
    arguments = ["lopviz", "partition", _path(source), *["--drop-cycles"] * source.drop_cycles]
    arguments += arguments_of(_reading_options(source.options) | asked)
    arguments += arguments_of({"pin": pins, "solver": choice.solver})
    arguments += [word for each in _assignments(findings) for word in ("--set", each)]
    arguments += arguments_of({"seed": choice.seed, "steps": findings.now.steps})
    caveats = list(_caveats(findings, "partition"))
    if choice.solver in _THREADED and not findings.now.finished:
        caveats.append(
            "A search on several threads is not repeated step for step. If this one had several, "
            "the command may end on another partition."
        )
    return RepeatCommand(arguments, caveats)


def timeline_command(problem: RankingProblem, source: Provenance, **options: Any) -> str:
    """Give the command that repeats a timeline. `options` are its own flags, or None."""
    given = {key: value for key, value in options.items() if value is not None}
    given = _reading_options(source.options) | {"weighting": problem.weighting} | given
    arguments = [*arguments_of(given), *_rule_arguments(problem.rules)]
    return shell_line(["lopviz", "timeline", _path(source), *arguments])


def _path(source: Provenance) -> str:
    path = "FILE" if source.path is None else source.path
    return f"./{path}" if path.startswith("-") and path != "-" else path


def _rule_arguments(rules: RankingRules) -> Iterator[str]:
    for pair in rules.above:
        yield from ("--above", *pair)
    for name in rules.exclude:
        yield from arguments_of({"exclude": name})
    single = {"first": rules.first, "last": rules.last, "min_games": rules.min_games}
    yield from arguments_of({key: value for key, value in single.items() if value})


def _reading_options(options: ReadOptions) -> dict[str, Any]:
    given = {
        option.name: value
        for option in fields(options)
        if (value := getattr(options, option.name)) != option.default
    }
    if options.separator in _SEPARATOR_NAMES:
        given["separator"] = _SEPARATOR_NAMES[options.separator]
    return given


def _assignments(findings: Findings) -> Iterator[str]:
    choice = findings.choice
    parameters = (
        kind_of(findings.problem)
        .solvers.find(choice.solver)
        .Parameters.of(choice.parameters, choice.solver)
    )
    for setting in parameters.describe():
        if (value := getattr(parameters, setting.name)) != setting.default:
            yield f"{setting.name}={_text(value)}"


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return plain_number(value) if isinstance(value, float) else str(value)


def _rests_on_the_clock(findings: Findings) -> bool:
    """Tell whether no step budget repeats the run."""
    return bool(findings.now.details.get("paced_by_clock"))


def _caveats(findings: Findings, noun: str) -> Iterator[str]:
    source = findings.provenance
    saving = "Save the page as a .lopviz file, and put its name in place of FILE."
    if source.edited:
        yield f"The data was edited in the window, so no file that was read holds it. {saving}"
    elif source.path is None:
        yield (
            "The data was not read from a data file: it was pasted or generated, or it comes from "
            f"an example or a saved page. {saving}"
        )
    elif source.path == "-":
        yield "The data came from standard input, so the command needs the same data there."
    if source.own_start:
        yield (
            f"The search went on from the {noun} in the window, whereas the command starts from "
            f"the seed's. It may end on another {noun}."
        )
    if not findings.is_best:
        yield (
            f"The {noun} in this report is the one that was on show. The command gives the best "
            f"{noun} that the search had found by then, which is another."
        )
    if findings.stability is not None and findings.choice.seed:
        yield (
            "The window resamples with the seed 0, and the command with its own. So intervals that "
            "come from the window may differ a little from the command's."
        )
    if _rests_on_the_clock(findings):
        yield (
            f"With a time limit and no step budget, {findings.choice.solver} paces itself by the "
            "clock, so each run differs. Give --steps for a run that can be repeated exactly."
        )
